//! Recognising real numbers as elements of one number field, from their digits.
//!
//! Each number is first looked for among the rationals and in the given field. For the rest we need
//! a larger field. An integer combination `γ` of them and of the given field's generator usually
//! generates it, and lattices of growing size look for each number as a polynomial in `γ`. The
//! result is only a guess, which the caller has to verify.

use super::linear::smallness;
use super::relations::{LatticeSize, Relations, sizes};
use super::tuning::LATTICE_GUARD_BITS;
use crate::algebra::number::lattice::SPARE_BITS;
use crate::algebra::number::vector::Scalar;
use crate::algebra::number::{Field, Real, evaluate, float_to_rational};
use crate::budget::Budget;
use itertools::Itertools;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::PowerOf2;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use rug::Float;
use std::sync::Arc;

/// Offers guesses at some numbers to `accept`, until it takes one. `approximate` gives the numbers
/// to the bits that it is asked for.
///
/// They are looked for in `field`, and in its extensions of at most about this degree over the
/// rationals. A guess in an extension comes with the generator of `field` as a number of that
/// extension.
pub fn recognise<T>(
    field: Option<&Arc<Field>>,
    degree: usize,
    mut approximate: impl FnMut(u32) -> Option<Vec<Float>>,
    mut accept: impl FnMut(Option<Real>, Vec<Real>) -> Option<T>,
    budget: Budget,
) -> Option<T> {
    let width = field.map_or(1, |field| field.degree());
    let mut inner_bits = 24 * width as u32 + 128;
    let values = approximate(inner_bits + LATTICE_GUARD_BITS)?;
    let mut known = values.iter().map(|x| element(field, x, inner_bits)).collect_vec();
    let count = known.iter().filter(|x| x.is_none()).count() + usize::from(field.is_some());
    let mut weights = vec![0; count];
    for size in sizes(count.max(1), width..=degree.max(width)) {
        let bits = size.bits;
        let values =
            approximate(bits + LATTICE_GUARD_BITS).filter(|values| values.len() == known.len())?;
        if bits >= 2 * inner_bits && known.contains(&None) {
            inner_bits = bits;
            for (known, x) in known.iter_mut().zip(&values).filter(|(known, _)| known.is_none()) {
                *known = element(field, x, bits);
                if known.is_none() {
                    break;
                }
            }
        }
        if !known.contains(&None) {
            return accept(None, known.into_iter().flatten().collect());
        }
        let unknown = values.iter().zip(&known).filter(|(_, known)| known.is_none());
        let theta = field.map(|field| Real::generator(field).to_float(bits + LATTICE_GUARD_BITS));
        let numbers = unknown.map(|(x, _)| x).chain(&theta);
        let numbers = numbers.map(|x| Float::with_val(bits + LATTICE_GUARD_BITS, x)).collect_vec();
        let found = generate(&numbers, &mut weights, size, budget);
        let is_larger = |found: &Vec<Real>| {
            found.iter().find_map(Real::field).is_some_and(|field| field.degree() > width)
        };
        if let Some(mut found) = found.filter(is_larger) {
            Real::tighten(&mut found).ok()?;
            let theta = field.and_then(|_| found.pop());
            let lift = |x: &Real| evaluate(&x.coefficients(), &theta.clone().unwrap_or_default());
            let mut found = found.into_iter();
            let values = known.iter().map(|x| x.as_ref().map(lift).or_else(|| found.next()));
            let values = values.collect::<Option<_>>()?;
            if let Some(accepted) = accept(theta, values) {
                return Some(accepted);
            }
        }
        if budget.is_spent() {
            break;
        }
    }
    None
}

/// The rational or the number of the field that agrees with `x` to this many bits, if there is one
/// that is too short to do so by chance.
fn element(field: Option<&Arc<Field>>, x: &Float, bits: u32) -> Option<Real> {
    let (near, error) = (float_to_rational(x)?, Rational::power_of_2(-i64::from(bits)));
    let simplest =
        Rational::simplest_rational_in_closed_interval(&(&near - &error), &(near + error));
    if 2 * simplest.denominator_ref().significant_bits() + SPARE_BITS < u64::from(bits) {
        return Some(simplest.into());
    }
    let guess = field?.recognise(&Float::with_val(bits, x))?;
    (smallness(&x.minus(&guess.to_float(bits + LATTICE_GUARD_BITS))) > bits as i32).then_some(guess)
}

/// The numbers as elements of the field of `γ`, which is the first of them plus the others times
/// their weights. If one turns out to lie outside that field, its weight is raised and the search
/// repeated.
fn generate(
    numbers: &[Float],
    weights: &mut [i32],
    size: LatticeSize,
    budget: Budget,
) -> Option<Vec<Real>> {
    let (first, others) = numbers.split_first()?;
    for _ in 0..numbers.len() {
        let terms = others.iter().zip(&*weights).map(|(x, weight)| x.clone() * weight);
        let gamma = terms.fold(first.clone(), |sum, term| sum + term);
        match Relations::find(&gamma, others, size, budget)?.solve(&gamma) {
            Ok(found) => {
                let (gamma, others) = found.split_first()?;
                let terms = others.iter().zip(&*weights).map(|(x, weight)| x * Real::from(*weight));
                let first = terms.fold(gamma.clone(), |rest, term| rest - term);
                return Some(std::iter::once(first).chain(others.iter().cloned()).collect());
            }
            Err(outside) => weights[outside?] += 1,
        }
    }
    None
}
