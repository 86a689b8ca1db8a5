//! The inequalities that say that the plug fits, as polynomials in the coordinates of a pose.
//!
//! A pose has eleven coordinates: the view `u`, the quaternion `q`, the shift `t`, and the inverse
//! scale `h` (the "need" of `search`). The plug keeps its size and the hole is multiplied by `h`,
//! so a top is a local minimum of `h`.
//!
//! A *condition* is a polynomial that must not be positive. There are two kinds. A *contact* keeps
//! the plug's vertex `p` behind the side of the hole that leaves the corner `a` along the edge `e`:
//! `(e × u)·(R̂(q) p + |q|² (t − h a)) ≤ 0`, where `R̂(q)` is `|q|²` times the rotation. A *wall*
//! keeps the view on one side of a plane through the origin.

use crate::algebra::number::vector::{
    Scalar, add, apply, cross, dot, identity, neg, quadratic_form,
};
use crate::algebra::number::vector::{quaternion_product, rotation, scaled, sub};
use std::array::from_fn;
use std::ops::Range;

/// The number of coordinates of a pose. The next four constants say where its parts are.
pub const COORDINATES: usize = 11;
pub const VIEW: Range<usize> = 0..3;
pub const QUATERNION: Range<usize> = 3..7;
pub const SHIFT: Range<usize> = 7..10;
pub const INVERSE_SCALE: usize = 10;

/// The coordinates of a pose, or a gradient with respect to them.
pub type Point<T> = [T; COORDINATES];

/// The view, the quaternion or the shift of a point.
pub fn part<T: Clone, const N: usize>(x: &[T], range: Range<usize>) -> [T; N] {
    from_fn(|i| x[range.start + i].clone())
}

/// The rotation, followed by a half turn about the view. This takes the plug `−V` to the mirror
/// image of the plug `V` in the plane across the view, which casts the same shadow.
pub fn half_turned<T: Scalar>(view: &[T; 3], quaternion: &[T; 4]) -> [T; 4] {
    let [x, y, z] = view.clone();
    quaternion_product(&[T::integer(0), x, y, z], quaternion)
}

/// A function of the pose that must not be positive.
#[derive(Clone, Debug)]
pub enum Condition<T> {
    /// The contact with `e`, `a` and `p` in this order.
    Contact { edge: [T; 3], corner: [T; 3], vertex: [T; 3] },
    /// `−wall·u`, for the inward normal of a wall.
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
                gradient_along(&cross(edge, &part(x, VIEW)), corner, vertex, x),
                cross(&arm(corner, vertex, x), edge),
            ),
        };
        gradient[VIEW].clone_from_slice(&by_view);
        gradient
    }

    /// Adds `weight` times the Hessian to `sum`, on and above its diagonal.
    pub fn add_curvature(&self, x: &Point<T>, weight: &T, sum: &mut Point<Point<T>>) {
        let Self::Contact { edge, corner, vertex } = self else { return };
        let mut put = |i: usize, j: usize, value: T| sum[i][j] = sum[i][j].plus(&value);
        let edge = scaled(edge, weight);
        for (i, axis) in identity().iter().enumerate() {
            let row = gradient_along(&cross(&edge, axis), corner, vertex, x);
            row.into_iter().enumerate().skip(VIEW.end).for_each(|(j, value)| put(i, j, value));
        }
        let twice = scaled(&cross(&edge, &part(x, VIEW)), &T::integer(2));
        for (i, row) in QUATERNION.zip(form_in_quaternion(&twice, corner, vertex, x)) {
            QUATERNION.zip(row).filter(|(j, _)| *j >= i).for_each(|(j, value)| put(i, j, value));
            SHIFT.zip(&twice).for_each(|(j, n)| put(i, j, x[i].times(n)));
            put(i, INVERSE_SCALE, x[i].times(&dot(&twice, corner)).negated());
        }
    }
}

/// `t − h a`.
fn offset<T: Scalar>(corner: &[T; 3], x: &Point<T>) -> [T; 3] {
    sub(&part(x, SHIFT), &scaled(corner, &x[INVERSE_SCALE]))
}

/// The vector from the hole's corner to the plug's vertex, times `|q|²`.
fn arm<T: Scalar>(corner: &[T; 3], vertex: &[T; 3], x: &Point<T>) -> [T; 3] {
    let q = part(x, QUATERNION);
    add(&apply(&rotation(&q), vertex), &scaled(&offset(corner, x), &dot(&q, &q)))
}

/// `normal·arm` as a quadratic form in the quaternion.
fn form_in_quaternion<T: Scalar>(
    normal: &[T; 3],
    corner: &[T; 3],
    vertex: &[T; 3],
    x: &Point<T>,
) -> [[T; 4]; 4] {
    let outer = normal.each_ref().map(|n| scaled(vertex, n));
    quadratic_form(&outer, &dot(normal, &offset(corner, x)))
}

/// The gradient of `normal·arm`, with the normal treated as a constant.
fn gradient_along<T: Scalar>(
    normal: &[T; 3],
    corner: &[T; 3],
    vertex: &[T; 3],
    x: &Point<T>,
) -> Point<T> {
    let q = part(x, QUATERNION);
    let (twice, push) = (add(&q, &q), scaled(normal, &dot(&q, &q)));
    let mut gradient: Point<T> = from_fn(|_| T::integer(0));
    gradient[QUATERNION]
        .clone_from_slice(&form_in_quaternion(normal, corner, vertex, x).map(|r| dot(&r, &twice)));
    gradient[INVERSE_SCALE] = dot(&push, corner).negated();
    gradient[SHIFT].clone_from_slice(&push);
    gradient
}
