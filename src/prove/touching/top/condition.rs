//! What a pose has to satisfy, as polynomials in its coordinates.
//!
//! A pose has eleven coordinates: the view `u`, the quaternion `q`, the shift `t`, and the need
//! `h`, which is the reciprocal of the scale. A plug vertex `p` stays behind the side of the hole
//! that leaves the corner `a` along the edge `e` when `(e × u)·(R̂(q) p + |q|² (t − h a)) ≤ 0`.

use crate::algebra::number::vector::{
    Scalar, add, apply, cross, dot, identity, neg, quadratic_form,
};
use crate::algebra::number::vector::{quaternion_product, rotation, scaled, sub};
use std::array::from_fn;
use std::ops::Range;

pub const COORDINATES: usize = 11;
pub const VIEW: Range<usize> = 0..3;
pub const QUATERNION: Range<usize> = 3..7;
pub const SHIFT: Range<usize> = 7..10;
pub const NEED: usize = 10;

pub type Point<T> = [T; COORDINATES];

/// The view, the quaternion or the shift of a point.
pub fn part<T: Clone, const N: usize>(x: &[T], range: Range<usize>) -> [T; N] {
    from_fn(|i| x[range.start + i].clone())
}

/// The rotation followed by a half turn about the view. That takes the opposite of a plug to its
/// mirror image.
pub fn half_turned<T: Scalar>(view: &[T; 3], quaternion: &[T; 4]) -> [T; 4] {
    let [x, y, z] = view.clone();
    quaternion_product(&[T::integer(0), x, y, z], quaternion)
}

/// A function of the pose that must not be positive.
#[derive(Clone, Debug)]
pub enum Condition<T> {
    Contact {
        edge: [T; 3],
        corner: [T; 3],
        vertex: [T; 3],
    },
    /// `−wall·u`.
    Wall([T; 3]),
}

impl<T: Scalar> Condition<T> {
    pub fn value(&self, x: &Point<T>) -> T {
        let view = part(x, VIEW);
        match self {
            Self::Wall(wall) => dot(wall, &view).negated(),
            Self::Contact { edge, corner, vertex } => {
                dot(&cross(edge, &view), &arm(corner, vertex, x))
            }
        }
    }

    pub fn gradient(&self, x: &Point<T>) -> Point<T> {
        let (mut gradient, by_view) = match self {
            Self::Wall(wall) => (from_fn(|_| T::integer(0)), neg(wall)),
            Self::Contact { edge, corner, vertex } => (
                pressure(&cross(edge, &part(x, VIEW)), corner, vertex, x),
                cross(&arm(corner, vertex, x), edge),
            ),
        };
        gradient[VIEW].clone_from_slice(&by_view);
        gradient
    }

    /// Adds `weight` times the second derivatives to `sum`, on and above its diagonal.
    pub fn add_curvature(&self, x: &Point<T>, weight: &T, sum: &mut Point<Point<T>>) {
        let Self::Contact { edge, corner, vertex } = self else { return };
        let mut put = |i: usize, j: usize, value: T| sum[i][j] = sum[i][j].plus(&value);
        let edge = scaled(edge, weight);
        for (i, axis) in identity().iter().enumerate() {
            let row = pressure(&cross(&edge, axis), corner, vertex, x);
            row.into_iter().enumerate().skip(VIEW.end).for_each(|(j, value)| put(i, j, value));
        }
        let twice = scaled(&cross(&edge, &part(x, VIEW)), &T::integer(2));
        for (i, row) in QUATERNION.zip(form(&twice, corner, vertex, x)) {
            QUATERNION.zip(row).filter(|(j, _)| *j >= i).for_each(|(j, value)| put(i, j, value));
            SHIFT.zip(&twice).for_each(|(j, n)| put(i, j, x[i].times(n)));
            put(i, NEED, x[i].times(&dot(&twice, corner)).negated());
        }
    }
}

/// `t − h a`.
fn offset<T: Scalar>(corner: &[T; 3], x: &Point<T>) -> [T; 3] {
    sub(&part(x, SHIFT), &scaled(corner, &x[NEED]))
}

/// From the hole's corner to the plug's vertex, times `|q|²`.
fn arm<T: Scalar>(corner: &[T; 3], vertex: &[T; 3], x: &Point<T>) -> [T; 3] {
    let q = part(x, QUATERNION);
    add(&apply(&rotation(&q), vertex), &scaled(&offset(corner, x), &dot(&q, &q)))
}

/// `normal·arm` as a quadratic form in the quaternion.
fn form<T: Scalar>(normal: &[T; 3], corner: &[T; 3], vertex: &[T; 3], x: &Point<T>) -> [[T; 4]; 4] {
    let outer = normal.each_ref().map(|n| scaled(vertex, n));
    quadratic_form(&outer, &dot(normal, &offset(corner, x)))
}

/// The gradient of `normal·arm` for a constant normal.
fn pressure<T: Scalar>(
    normal: &[T; 3],
    corner: &[T; 3],
    vertex: &[T; 3],
    x: &Point<T>,
) -> Point<T> {
    let q = part(x, QUATERNION);
    let (twice, push) = (add(&q, &q), scaled(normal, &dot(&q, &q)));
    let mut gradient: Point<T> = from_fn(|_| T::integer(0));
    gradient[QUATERNION]
        .clone_from_slice(&form(normal, corner, vertex, x).map(|r| dot(&r, &twice)));
    gradient[NEED] = dot(&push, corner).negated();
    gradient[SHIFT].clone_from_slice(&push);
    gradient
}
