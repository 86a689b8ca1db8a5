//! Integer polynomials in one variable, as coefficients from low to high with no leading zero.

use malachite::base::num::arithmetic::traits::{
    AddMulAssign, DivExact, DivExactAssign, DivRem, DivisibleBy, Gcd, Pow, SubMulAssign,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural};

pub fn trimmed(mut p: Vec<Integer>) -> Vec<Integer> {
    while p.last().is_some_and(|c| *c == 0) {
        p.pop();
    }
    p
}

/// A number of bits `b` such that the absolute values of the coefficients sum to at most `2^b`.
pub fn length_bits(p: &[Integer]) -> u64 {
    let largest = p.iter().map(|c| c.significant_bits()).max().unwrap_or(0);
    largest + p.len().significant_bits()
}

/// The greatest common divisor of `start` and the coefficients.
pub fn content(p: &[Integer], start: Natural) -> Natural {
    p.iter()
        .map(Integer::unsigned_abs_ref)
        .fold(start, |gcd, c| if gcd == 1u32 || c.divisible_by(&gcd) { gcd } else { gcd.gcd(c) })
}

pub fn divide_exactly(p: &mut [Integer], divisor: &Integer) {
    if *divisor != 1 {
        p.iter_mut().for_each(|c| c.div_exact_assign(divisor));
    }
}

/// The multiple of `p` with coprime coefficients and a positive leading one.
pub fn primitive(p: Vec<Integer>) -> Vec<Integer> {
    let mut p = trimmed(p);
    if let Some(leading) = p.last() {
        let divisor = Integer::from_sign_and_abs(*leading > 0, content(&p, Natural::ZERO));
        divide_exactly(&mut p, &divisor);
    }
    p
}

/// `a·p + b·q`.
pub fn combination(a: &Integer, p: &[Integer], b: &Integer, q: &[Integer]) -> Vec<Integer> {
    let mut sum = Vec::with_capacity(p.len().max(q.len()));
    sum.extend(p.iter().map(|c| a * c));
    sum.resize(p.len().max(q.len()), Integer::ZERO);
    for (sum, c) in sum.iter_mut().zip(q) {
        sum.add_mul_assign(b, c);
    }
    trimmed(sum)
}

pub fn product(p: &[Integer], q: &[Integer]) -> Vec<Integer> {
    if p.len().min(q.len()) > 8 {
        let whole = |p: &[Integer]| IntegerPolynomial::from_coefficients_asc(p.to_vec());
        return (whole(p) * whole(q)).into_coefficients_asc();
    }
    let mut product = vec![Integer::ZERO; (p.len() + q.len()).saturating_sub(1)];
    for (i, a) in p.iter().enumerate().filter(|(_, a)| **a != 0) {
        for (sum, b) in product[i..].iter_mut().zip(q) {
            sum.add_mul_assign(a, b);
        }
    }
    trimmed(product)
}

/// The outcome of dividing `p` by `q`: `scale·p = quotient·q + remainder`, with `scale ≠ 0`.
pub struct Division {
    pub scale: Integer,
    pub quotient: Vec<Integer>,
    pub remainder: Vec<Integer>,
}

/// Pseudo-division by `q ≠ 0`. The scale is 1 if the quotient over the rationals is integral.
pub fn divide(mut p: Vec<Integer>, q: &[Integer]) -> Division {
    let (leading, lower) = q.split_last().expect("the divisor is not zero");
    let mut scale = Integer::ONE;
    // As in long division by hand, each digit of the quotient replaces the term that it cancels.
    for top in (lower.len()..p.len()).rev() {
        let (mut digit, rest) = (&p[top]).div_rem(leading);
        if rest != 0 {
            // With this many factors of the leading coefficient, every later division is exact.
            scale = leading.pow((top + 1 - lower.len()) as u64);
            p.iter_mut().for_each(|c| *c *= &scale);
            digit = (&p[top]).div_exact(leading);
        }
        if digit != 0 {
            for (c, factor) in p[top - lower.len()..].iter_mut().zip(lower) {
                c.sub_mul_assign(&digit, factor);
            }
        }
        p[top] = digit;
    }
    let quotient = p.split_off(lower.len().min(p.len()));
    Division { scale, quotient, remainder: trimmed(p) }
}

/// Euclid's algorithm: a greatest common divisor `g` of `p ≠ 0` and `modulus` over the rationals,
/// and a cofactor `u` with `u·p ≡ g`.
pub fn euclid(p: &[Integer], modulus: &[Integer]) -> (Vec<Integer>, Vec<Integer>) {
    let mut previous = (modulus.to_vec(), Vec::new());
    let mut last = (p.to_vec(), vec![Integer::ONE]);
    while last.0.len() > 1 {
        let Division { scale, quotient, mut remainder } = divide(previous.0, &last.0);
        if remainder.is_empty() {
            break;
        }
        let mut cofactor =
            combination(&scale, &previous.1, &Integer::from(-1), &product(&quotient, &last.1));
        let common = content(&cofactor, content(&remainder, Natural::ZERO)).into();
        divide_exactly(&mut remainder, &common);
        divide_exactly(&mut cofactor, &common);
        previous = std::mem::replace(&mut last, (remainder, cofactor));
    }
    last
}
