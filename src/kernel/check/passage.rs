//! Verifies a pose exactly: a passage, or one that may touch.
//!
//! A point strictly to the left of every edge of a closed polygon is wound around by it, and so
//! lies in the interior of the hull of its corners. The polygon here is made of hole vertices, so
//! the verdict does not depend on its being their hull. For a pose that may touch it does.

use super::ball::Ball;
use super::body::{Isometry, centred};
use super::region::Arithmetic;
use super::rejection::{Checked, Rejection, require};
use crate::kernel::arithmetic::vector::{
    Scalar, add, apply, cross, dot, identity, rotation, scaled, sub,
};
use crate::kernel::arithmetic::{Real, Vec3};
use crate::kernel::certificate::{ExactPose, Numbers, Touch};
use itertools::Itertools;
use std::cmp::Ordering;

/// Accepts `passage` if its plug's shadow lies strictly inside the shadow of `vertices`.
pub fn passage(vertices: &[Vec3], passage: &ExactPose) -> Checked {
    along(&passage.view.clone().map(Real::from), vertices, passage)
}

/// The same, with another view in place of the passage's own.
pub fn along(view: &Vec3, vertices: &[Vec3], passage: &ExactPose) -> Checked {
    require(passage.scale > 0, Rejection::ScaleNotPositive)?;
    let q = passage.quaternion.clone().map(Real::from);
    let share = dot(&q, &q).recip().ok_or(Rejection::NoPose)?;
    let factor = &Real::from(passage.scale.clone()) * &share;
    let turn = rotation(&q).map(|row| scaled(&row, &factor));
    let shift = passage.shift.clone().map(Real::from);
    let placed = |vertex: &Vec3| add(&apply(&turn, vertex), &shift);
    outlier(view, vertices, placed, Ordering::Greater)?
        .map_or(Ok(()), |v| Err(Rejection::SticksOut(v)))
}

/// Accepts a pose that fits at `scale` with touching allowed. The origin is inside the centred
/// hole, so the pose is a passage at every smaller scale.
pub(super) fn touch(vertices: &[Vec3], numbers: &Numbers, scale: &Real, touch: &Touch) -> Checked {
    let turn = Isometry::new(numbers.matrix(&touch.turn)?).ok_or(Rejection::FalseAnchor(0))?.matrix;
    let (view, shift) = (numbers.vector(&touch.view)?, numbers.vector(&touch.shift)?);
    let placed = |vertex: &Vec3| scaled(&add(&apply(&turn, vertex), &shift), scale);
    let outlier = outlier(&view, &centred(vertices)?, placed, Ordering::Equal)?;
    outlier.map_or(Ok(()), |vertex| Err(Rejection::TouchSticksOut(vertex)))
}

/// A vertex that, once `placed`, has less than the sign `least` against an edge of the shadow.
fn outlier(
    view: &Vec3,
    vertices: &[Vec3],
    placed: impl Fn(&Vec3) -> Vec3,
    least: Ordering,
) -> Checked<Option<usize>> {
    let (rows, corners) = (flattening(view)?, outline(vertices, view)?);
    let rim = corners.iter().map(|&index| Point::new(&rows, &vertices[index])).collect_vec();
    require(rim.len() >= 3, Rejection::Flat)?;
    Ok(vertices.iter().position(|vertex| {
        let point = Point::new(&rows, &placed(vertex));
        rim.iter().circular_tuple_windows().any(|(a, b)| side([a, b, &point]) < least)
    }))
}

/// The shadow of a point.
struct Point {
    exact: [Real; 2],
    rough: [Ball; 2],
}

impl Point {
    fn new(flattening: &[Vec3; 2], point: &Vec3) -> Self {
        let exact = flattening.each_ref().map(|row| dot(row, point));
        Self { rough: exact.each_ref().map(Ball::of), exact }
    }
}

/// Positive when the third point is to the left of the line from the first to the second.
fn side(points: [&Point; 3]) -> Ordering {
    fn area<T: Scalar>([a, b, c]: [&[T; 2]; 3]) -> T {
        let (edge, arm) = (sub(b, a), sub(c, a));
        edge[0].times(&arm[1]).minus(&edge[1].times(&arm[0]))
    }
    let exactly = || area(points.map(|point| &point.exact)).sign();
    area(points.map(|point| &point.rough)).known_sign().unwrap_or_else(exactly)
}

/// The rows of a linear map to the plane whose kernel is the view, and which keeps the sense of
/// rotation as seen from the view's tip.
fn flattening(view: &Vec3) -> Checked<[Vec3; 2]> {
    let mut across = identity().into_iter().map(|axis| cross(view, &axis));
    let first = across.find(|axis| !axis.iter().all(Real::is_zero)).ok_or(Rejection::NoPose)?;
    let second = cross(view, &first);
    Ok([first, second])
}

/// The vertices at the corners of the shadow, counter-clockwise (Andrew's monotone chain).
pub fn outline(vertices: &[Vec3], view: &Vec3) -> Checked<Vec<usize>> {
    let rows = flattening(view)?;
    let points = vertices.iter().map(|vertex| Point::new(&rows, vertex)).collect_vec();
    let mut order = (0..points.len()).sorted_by_key(|&index| &points[index].exact).collect_vec();
    let mut rim = Vec::new();
    for _ in 0..2 {
        let mut chain: Vec<usize> = Vec::new();
        for &next in &order {
            let turns_left = |a, b| side([a, b, next].map(|index| &points[index])).is_gt();
            while matches!(chain[..], [.., a, b] if !turns_left(a, b)) {
                chain.pop();
            }
            chain.push(next);
        }
        chain.pop();
        rim.append(&mut chain);
        order.reverse();
    }
    Ok(rim)
}
