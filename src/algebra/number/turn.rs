//! Cosines and sines of rational parts of a turn.
//!
//! With `θ = 2cos(2π/n)`, the number `2cos(2πk/n)` is the Chebyshev polynomial `C_k(θ)`, where
//! `C_0 = 2`, `C_1 = x` and `C_(k+1) = x C_k − C_(k−1)`. The polynomial of `θ` is the cyclotomic
//! polynomial `Φ_n(z)`, which is palindromic, written in `x = z + 1/z`.

use super::float::float_to_rational;
use crate::kernel::arithmetic::field::MAX_DEGREE;
use crate::kernel::arithmetic::{Field, Real, dense};
use crate::{Error, Result};
use malachite::base::num::arithmetic::traits::{Gcd, Lcm};
use malachite::base::num::basic::traits::{NegativeOne, One, Two, Zero};
use malachite::{Integer, Rational};
use std::sync::Arc;

/// No larger `n` has a field within the limit on the degree.
const MAX_PARTS: u64 = 10 * MAX_DEGREE as u64;
/// An estimate of `n` that is further from a whole number is spared the exact test.
const MAYBE_WHOLE: f64 = 1e-6;

fn degree(n: u64) -> usize {
    (1..=n).filter(|k| k.gcd(n) == 1).count().div_ceil(2)
}

fn chebyshev() -> impl Iterator<Item = Vec<Integer>> {
    let x = vec![Integer::ZERO, Integer::ONE];
    let pairs = std::iter::successors(Some((vec![Integer::TWO], x.clone())), move |(a, b)| {
        Some((
            b.clone(),
            dense::combination(&Integer::ONE, &dense::product(&x, b), &Integer::NEGATIVE_ONE, a),
        ))
    });
    pairs.map(|pair| pair.0)
}

fn cyclotomic(n: u64) -> Vec<Integer> {
    let mut known: Vec<(u64, Vec<Integer>)> = Vec::new();
    for d in (1..=n).filter(|d| n.is_multiple_of(*d)) {
        let mut p = vec![Integer::ZERO; d as usize + 1];
        (p[0], p[d as usize]) = (Integer::NEGATIVE_ONE, Integer::ONE);
        let factors = known.iter().filter(|(e, _)| d.is_multiple_of(*e));
        known.push((d, factors.fold(p, |p, (_, factor)| dense::divide(p, factor).quotient)));
    }
    known.pop().unwrap_or_default().1
}

/// The field of `2cos(2π/n)`, for `n ≥ 3`.
fn field(n: u64) -> Result<Arc<Field>> {
    let phi = cyclotomic(n);
    let upper = &phi[phi.len() / 2..];
    let terms = upper.iter().zip(chebyshev()).skip(1);
    let polynomial = terms.fold(vec![upper[0].clone()], |sum, (c, term)| {
        dense::combination(&Integer::ONE, &sum, c, &term)
    });
    // θ is the largest root, and the next is at most 2cos(4π/n). Cut about halfway, by angle.
    let bits = 2 * n.ilog2() + 2;
    let cut = (rug::Float::with_val(64, 3).cos_u(2 * n as u32) << (bits + 1)).floor() >> bits;
    Field::new(polynomial, float_to_rational(&cut).unwrap_or_default(), Rational::TWO)
}

/// `2cos(2πk/n)` in the field of `2cos(2π/n)`.
fn twice_cosine(field: &Arc<Field>, k: u64, n: u64) -> Real {
    Real::fraction(field, chebyshev().nth(k.min(n - k) as usize).unwrap_or_default(), Integer::ONE)
}

/// The `n` for which the generator is `2cos(2π/n)`, if there is one.
fn parts(candidate: &Arc<Field>) -> Option<u64> {
    let estimate = std::f64::consts::TAU / (Real::generator(candidate).to_f64() / 2.0).acos();
    let n = estimate.round() as u64;
    let plausible = (5..=MAX_PARTS).contains(&n) && (estimate - n as f64).abs() < MAYBE_WHOLE;
    (plausible && field(n).ok()? == *candidate).then_some(n)
}

/// The generators of two fields of cosines in a third, if that is no larger than it need be.
pub fn join(first: &Arc<Field>, second: &Arc<Field>) -> Option<[Real; 2]> {
    let (a, b) = (parts(first)?, parts(second)?);
    let n = a.lcm(b);
    let fixes = |k: u64, m: u64| k % m == 1 || k % m == m - 1;
    if n > MAX_PARTS || (2..n - 1).any(|k| fixes(k, a) && fixes(k, b)) {
        return None;
    }
    let field = field(n).ok()?;
    Some([a, b].map(|m| twice_cosine(&field, n / m, n)))
}

impl Real {
    /// `cos(2πk/n)`. For one `n`, every `k` gives a number in the same field.
    pub fn cos_turn(k: i64, n: i64) -> Result<Self> {
        cosine(k.into(), n.into())
    }

    /// `sin(2πk/n)`. For one `n`, every `k` gives a number in the same field.
    pub fn sin_turn(k: i64, n: i64) -> Result<Self> {
        let common = i128::from(n.unsigned_abs().gcd(4));
        cosine((i128::from(n) - 4 * i128::from(k)) / common, 4 * i128::from(n) / common)
    }
}

fn cosine(k: i128, n: i128) -> Result<Real> {
    if n == 0 {
        return Err(Error::input("division by zero"));
    }
    let (mut k, mut n) = (k.rem_euclid(n).unsigned_abs(), n.unsigned_abs());
    let fits = |n: u128| n <= u128::from(MAX_PARTS) && degree(n as u64) <= MAX_DEGREE;
    if !fits(n) {
        let common = k.gcd(n);
        (k, n) = (k / common, n / common);
    }
    match n {
        1 | 2 => Ok(Real::from(if k == 0 { 1 } else { -1 })),
        _ if fits(n) => Ok(twice_cosine(&field(n as u64)?, k as u64, n as u64) / Real::from(2)),
        _ => Err(Error::input(format!(
            "the cosine of 1/{n} of a turn needs a field of a degree above the limit of {MAX_DEGREE}"
        ))),
    }
}
