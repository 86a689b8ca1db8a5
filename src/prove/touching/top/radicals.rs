//! Writing an algebraic number as a short expression in square roots, for people to read.
//!
//! If another root `y` of the minimal polynomial of `x` lies in the field of `x`, then `x = a ± √b`
//! with `a = (x + y)/2` and `b = (x − a)²`. Where `a` and `b` have lower degrees, they are written
//! in the same way. Of all such towers of square roots, the shortest text is taken.

use super::relations::root_near;
use super::tuning::{MAX_RADICAL_DEGREE, MAX_RADICAL_LENGTH, MAX_TRIAL_DIVISOR};
use crate::algebra::number::{Real, dense, evaluate, isolated_roots, minimal_polynomial, parse};
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::{Abs, CheckedSqrt, DivisibleBy, Pow};
use malachite::{Integer, Natural, Rational};

/// A short expression that parses to the number, if it is a tower of square roots.
pub fn radicals(x: &Real) -> Option<String> {
    let polynomial = minimal_polynomial(x)?;
    let text = shortest(x, &polynomial)?;
    let (value, own) = (parse(&text).ok()?, generator(x, &polynomial)?.0);
    let is_inside = own
        .field()
        .map(|field| field.isolating_interval())
        .is_none_or(|(lo, hi)| Real::from(lo) < value && value < Real::from(hi));
    (is_inside && evaluate(&polynomial, &value).is_zero()).then_some(text)
}

/// `x` as the generator of its own field, and enough bits to recognise its conjugates there.
fn generator(x: &Real, polynomial: &[Integer]) -> Option<(Real, u64)> {
    let bits = polynomial.len() as u64 * (3 * dense::length_bits(polynomial) + 32) + 128;
    Some((root_near(polynomial.to_vec(), &x.to_float(bits as u32))?, bits))
}

/// The shorter of a tower for `x`, and one for an algebraic integer over a denominator.
fn shortest(x: &Real, polynomial: &[Integer]) -> Option<String> {
    let degree = polynomial.len() - 1;
    if degree == 1 {
        return Some((-Rational::from_integers_ref(&polynomial[0], &polynomial[1])).to_string());
    }
    if !degree.is_power_of_two() || degree > MAX_RADICAL_DEGREE {
        return None;
    }
    let times = |factor: &Integer| {
        let terms = polynomial.iter().zip((0..=degree as u64).rev());
        dense::primitive(terms.map(|(c, power)| c * factor.pow(power)).collect())
    };
    let mut below = polynomial[degree].clone();
    for divisor in (2..MAX_TRIAL_DIVISOR).map(Integer::from) {
        while (&below).divisible_by(&divisor) && times(&(&below / &divisor))[degree] == 1 {
            below /= &divisor;
        }
    }
    let over = || {
        let above = tower(&(x * Real::from(below.clone())), &times(&below))?;
        let mut depth = 0;
        let is_sum = above.chars().skip(1).any(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0 && "+-".contains(c)
        });
        Some(if is_sum { format!("({above})/{below}") } else { format!("{above}/{below}") })
    };
    let texts = [(below > 1).then(over).flatten(), tower(x, polynomial)];
    texts
        .into_iter()
        .flatten()
        .filter(|text| text.len() <= MAX_RADICAL_LENGTH)
        .min_by_key(String::len)
}

/// The shortest `a ± √b` for an irrational `x`.
fn tower(x: &Real, polynomial: &[Integer]) -> Option<String> {
    let (x, bits) = generator(x, polynomial)?;
    let roots = isolated_roots(&polynomial.iter().cloned().map(Real::from).collect_vec()).ok()?;
    let lower = |part: &Real| {
        shortest(part, &minimal_polynomial(part).filter(|p| p.len() < polynomial.len())?)
    };
    let texts = roots.ascending.iter().filter_map(|root| {
        let y = x.field()?.recognise(&root.approximate(bits)).filter(|y| *y != x)?;
        let half = (&x - y) / Real::from(2);
        let (a, b) = (&x - &half, &half * &half);
        let root = match b.as_rational() {
            Some(b) => square_root(&b),
            None => format!("sqrt({})", lower(&b)?),
        };
        Some(match (a.is_zero(), half.sign().is_gt()) {
            (true, true) => root,
            (true, false) => format!("-{root}"),
            (false, true) if a.sign().is_lt() => match lower(&a)? {
                a if a.starts_with('-') => format!("{root}{a}"),
                a => format!("{root}+{a}"),
            },
            (false, true) => format!("{}+{root}", lower(&a)?),
            (false, false) => format!("{}-{root}", lower(&a)?),
        })
    });
    texts.min_by_key(String::len)
}

/// `c*sqrt(n)/d`, for a positive rational that is no square.
fn square_root(value: &Rational) -> String {
    let mut inside = value.numerator_ref() * value.denominator_ref();
    let mut factor = Rational::from_naturals(1u32.into(), value.to_denominator());
    let whole = [value.numerator_ref(), value.denominator_ref()].map(CheckedSqrt::checked_sqrt);
    for root in whole.into_iter().flatten().chain((2..MAX_TRIAL_DIVISOR).map(Natural::from)) {
        while root > 1u32 && (&inside).divisible_by(&root * &root) {
            inside /= &root * &root;
            factor *= Rational::from(&root);
        }
    }
    let (above, below) = factor.abs().into_numerator_and_denominator();
    let above = if above == 1u32 { String::new() } else { format!("{above}*") };
    let below = if below == 1u32 { String::new() } else { format!("/{below}") };
    format!("{above}sqrt({inside}){below}")
}
