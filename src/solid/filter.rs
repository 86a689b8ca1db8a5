//! Signs that try intervals first and exact arithmetic second.
//!
//! The sign of a homogeneous expression does not change with the size of its vectors. So vectors
//! are brought near length 1 before they are enclosed, and the intervals neither overflow nor
//! underflow, whatever the size of the solid.

use crate::algebra::number::vector::scaled;
use crate::algebra::number::{Interval, Real, Vec3};
use malachite::Rational;
use std::cmp::Ordering;

/// An enclosure of a vector, or of a positive multiple of it.
pub type IntervalVec3 = [Interval; 3];

/// The sign of a number, from its enclosure if that is sure and from `exact` if not.
pub fn sign(enclosure: Interval, exact: impl FnOnce() -> Real) -> Ordering {
    enclosure.sign().unwrap_or_else(|| exact().sign())
}

/// Whether the enclosed number may be zero.
pub fn may_vanish(enclosure: Interval) -> bool {
    enclosure.sign().is_none_or(Ordering::is_eq)
}

/// The power of two that brings the largest coordinate to about 1/2 to 1.
pub fn unit_scale(vectors: &[Vec3]) -> Real {
    let exponent = |x: &Real| match x.enclosure().hi {
        near if near.is_normal() && near > f64::MIN => Some(near.abs().log2().floor() as i64 + 1),
        _ => x.to_float(32).get_exp().map(i64::from),
    };
    let nonzero = vectors.iter().flatten().filter(|x| !x.is_zero());
    let largest = nonzero.filter_map(exponent).max().unwrap_or(0);
    Real::from(Rational::from(1) >> largest)
}

/// Encloses the vectors, all multiplied by one power of two that makes them of moderate size.
pub fn enclose_all(vectors: &[Vec3]) -> Vec<IntervalVec3> {
    let scale = unit_scale(vectors);
    let enclosure = |v: &Vec3| v.each_ref().map(Real::enclosure);
    match scale.to_f64() {
        near if (1e-100..1e100).contains(&near) => {
            let scale = scale.enclosure();
            let each = vectors.iter().map(|v| scaled(&enclosure(v), &scale));
            each.collect()
        }
        _ => vectors.iter().map(|v| enclosure(&scaled(v, &scale))).collect(),
    }
}

/// Encloses a positive multiple of the vector, of moderate size.
pub fn enclose(vector: &Vec3) -> IntervalVec3 {
    enclose_all(std::slice::from_ref(vector))[0]
}

/// The middle of an enclosure.
pub fn middle(enclosure: &IntervalVec3) -> [f64; 3] {
    enclosure.map(|x| x.lo.midpoint(x.hi))
}
