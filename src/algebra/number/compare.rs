//! Compares numbers of any two fields, also when no field within the limits holds both.
//!
//! Bounds tell different numbers apart in the end. To know when to stop we take a polynomial that
//! has the first number as a root. If the second is a root too, and nearer to the first than two of
//! its roots can be, they are equal.

use super::root::evaluate;
use crate::kernel::arithmetic::real::over_one_denominator;
use crate::kernel::arithmetic::{Field, Real};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use std::cell::LazyCell;
use std::cmp::Ordering;

/// Up to this precision, bounds are cheaper than the polynomial.
const CHEAP_BITS: u64 = 512;

pub fn compare(a: &Real, b: &Real) -> Ordering {
    let Some((field, _)) = a.field().zip(b.field()).filter(|(ours, theirs)| ours != theirs) else {
        return a.cmp(b);
    };
    let least_distance = LazyCell::new(|| {
        let polynomial = characteristic_polynomial(a, field);
        evaluate(&polynomial, b).is_zero().then(|| root_separation(&polynomial))
    });
    let mut bits = 64;
    loop {
        let ((a_low, a_high), (b_low, b_high)) = (a.bounds(bits), b.bounds(bits));
        if a_high < b_low {
            return Ordering::Less;
        }
        if b_high < a_low {
            return Ordering::Greater;
        }
        let spread = a_high.max(b_high) - a_low.min(b_low);
        if bits >= CHEAP_BITS && least_distance.as_ref().is_some_and(|least| spread < *least) {
            return Ordering::Equal;
        }
        bits *= 2;
    }
}

/// The polynomial, from low to high, whose roots are `x` with each root of the field's polynomial
/// in place of `θ`. Newton's identities lead from a polynomial to the power sums of its roots and back.
fn characteristic_polynomial(x: &Real, field: &Field) -> Vec<Integer> {
    let (degree, own) = (field.degree(), field.polynomial());
    let monic = |k: usize| Rational::from_integers_ref(&own[degree - k], &own[degree]);
    let mut theta_sums = vec![Rational::from(degree)];
    for k in 1..degree {
        let earlier: Rational = (1..k).map(|i| monic(i) * &theta_sums[k - i]).sum();
        theta_sums.push(-(earlier + monic(k) * Rational::from(k)));
    }
    let trace = |numerator: &[Integer], denominator: &Integer| {
        let terms = numerator.iter().zip(&theta_sums).map(|(c, sum)| Rational::from(c) * sum);
        terms.sum::<Rational>() / Rational::from(denominator)
    };
    let powers = std::iter::successors(Some(Real::one()), |power| Some(power * x));
    let sums = Vec::from_iter(powers.take(degree + 1).map(|power| power.with_parts(trace)));
    let mut from_high = vec![Rational::from(1)];
    for k in 1..=degree {
        let earlier: Rational = (0..k).map(|i| &from_high[i] * &sums[k - i]).sum();
        from_high.push(-earlier / Rational::from(k));
    }
    from_high.reverse();
    over_one_denominator(&from_high).0
}

/// Less than the distance between any two different roots: that exceeds `1 / (2 d^(d/2+2) (s+1)^d)`
/// for degree `d` and the sum `s` of the absolute coefficients (Rump, "Polynomial minimum root
/// separation", 1979).
fn root_separation(polynomial: &[Integer]) -> Rational {
    let length = polynomial.len() as u64;
    let height = polynomial.iter().map(|c| c.significant_bits()).max().unwrap_or(0);
    Rational::from(1) >> ((length + 2) * (height + 2 * length.significant_bits() + 1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::number::parse;

    #[test]
    fn numbers_of_two_fields_are_told_apart_or_found_equal() {
        let number = |text| parse(text).unwrap();
        let (plain, roundabout) =
            (number("sqrt(2)"), number("(sqrt(2)+sqrt(3))") - number("sqrt(3)"));
        assert!(plain.field() != roundabout.field());
        let tiny = number("1/10^400");
        for [a, b] in [[&plain, &roundabout], [&roundabout, &plain]] {
            assert_eq!(compare(a, b), Ordering::Equal);
            assert_eq!(compare(a, &(b + &tiny)), Ordering::Less);
            assert_eq!(compare(a, &(b - &tiny)), Ordering::Greater);
        }
        // Two roots of one polynomial, nearer than the cheap bounds can tell.
        assert_eq!(compare(&(&plain * &tiny), &(-roundabout * &tiny)), Ordering::Greater);
    }
}
