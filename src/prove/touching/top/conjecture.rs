//! Guessing the minimal polynomial of a scale from its digits.
//!
//! This serves where the whole pose cannot be recognised. A lattice proposes a polynomial, which is
//! kept if its root agrees with the scale to twice as many digits as the lattice saw. That is
//! evidence, not a proof.

use super::linear::smallness;
use super::relations::{Relations, root_near, sizes};
use super::tuning::LATTICE_GUARD_BITS;
use crate::algebra::number::Real;
use crate::algebra::number::field::MAX_DEGREE;
use crate::algebra::number::vector::Scalar;
use crate::budget::Budget;
use itertools::Itertools;
use malachite::Integer;
use rug::Float;

/// An algebraic number that agrees with many digits of a real one.
#[derive(Clone, Debug)]
pub struct Conjecture {
    pub value: Real,
    /// The decimal places that were compared. They are at least twice as many as the search saw.
    pub digits: usize,
}

/// A guess at the scale, if its polynomial is short. `approximate` gives the scale and then some
/// other numbers, to the bits that it is asked for.
///
/// A scale is a ratio of lengths, so its square often has half its degree, and is tried alone. The
/// other numbers are likely to lie in its field. Where the square does not help, they reduce the
/// digits that are needed.
pub fn conjecture(
    mut approximate: impl FnMut(u32) -> Option<Vec<Float>>,
    budget: Budget,
) -> Option<Conjecture> {
    let count = approximate(LATTICE_GUARD_BITS)?.len();
    let (alone, together) = (sizes(1, 1..=MAX_DEGREE / 2), sizes(count, 2 * count..=MAX_DEGREE));
    for size in alone.merge(together).take_while(|_| !budget.is_spent()) {
        let numbers = approximate(size.bits + LATTICE_GUARD_BITS)?;
        let others = &numbers[1..size.rank];
        let gamma =
            if others.is_empty() { numbers[0].clone().square() } else { numbers[0].clone() };
        let Some(mut p) =
            Relations::find(&gamma, others, size, budget).and_then(|m| m.polynomial())
        else {
            continue;
        };
        if others.is_empty() {
            p = Itertools::intersperse(p.into_iter(), Integer::from(0)).collect();
        }
        let bits = 2 * size.bits;
        let x = approximate(bits + LATTICE_GUARD_BITS)?.swap_remove(0);
        let agrees = |value: &Real| smallness(&x.minus(&value.to_float(x.prec()))) >= bits as i32;
        if let Some(value) = root_near(p, &x).filter(agrees) {
            let digits = (f64::from(bits) * std::f64::consts::LOG10_2) as usize;
            return Some(Conjecture { value, digits });
        }
    }
    None
}
