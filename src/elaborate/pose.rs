//! The evidence for a lower bound: a pose that fits with touching allowed, and for each plug vertex a
//! triangle of hole vertices that hides it.

use super::body::SmallBody;
use super::text::{Text, power_of_two};
use crate::Result;
use crate::algebra::number::vector::{
    Matrix, add, apply, compose, cross, det, dot, identity, rotation, scaled, sub,
};
use crate::algebra::number::{Real, Vec3};
use crate::kernel::certificate::{ExactPose, Numbers, Touch};
use crate::kernel::check::{along, outline};
use itertools::Itertools;
use std::array::from_fn;

/// The shadow of `scale · turn · v + shift` is in that of the vertices `v` of a [`SmallBody`].
#[derive(Clone)]
pub struct Pose {
    pub scale: Real,
    pub view: Vec3,
    turn: Matrix<Real>,
    shift: Vec3,
}

impl Pose {
    /// The solid in its own shadow.
    pub fn at_rest(view: Vec3) -> Self {
        Self { scale: Real::one(), view, turn: identity(), shift: Vec3::default() }
    }

    /// A passage along `view`, which has room for a slightly larger scale.
    pub fn of_passage(passage: &ExactPose, view: Vec3, points: &[Vec3], body: &SmallBody) -> Self {
        let grown = |doublings: u32| {
            let room = &passage.scale >> (16u64 << doublings);
            ExactPose { scale: &passage.scale + room, ..passage.clone() }
        };
        let fits = |pose: &ExactPose| along(&view, points, pose).is_ok();
        let pose = (0..).map(grown).find(fits).expect("the passages form an open set");
        let (q, scale) = (pose.quaternion.map(Real::from), Real::from(pose.scale));
        let turn = rotation(&q).map(|row| scaled(&row, &(Real::one() / dot(&q, &q))));
        let moved = scaled(&pose.shift.map(Real::from), &power_of_two(body.exponent));
        let shift = add(&moved, &sub(&body.offset, &scaled(&apply(&turn, &body.offset), &scale)));
        Self { scale, view, turn, shift }
    }

    pub fn of_touch(
        touch: &Touch,
        scale: Real,
        numbers: &Numbers,
        body: &SmallBody,
    ) -> Result<Self> {
        let (view, mut turn) = (numbers.vector(&touch.view)?, numbers.matrix(&touch.turn)?);
        if det(&turn[0], &turn[1], &turn[2]).sign().is_lt() {
            // The mirror image across the view has the same shadow.
            let twice = scaled(&view, &(Real::from(2) / dot(&view, &view)));
            turn = compose(&from_fn(|i| sub(&identity()[i], &scaled(&view, &twice[i]))), &turn);
        }
        let shift = scaled(&numbers.vector(&touch.shift)?, &(&scale * power_of_two(body.exponent)));
        Ok(Self { scale, view, turn, shift })
    }

    pub fn write(&self, text: &mut Text, body: &SmallBody) -> Result<()> {
        let (vertices, rim) = (&body.vertices, outline(&body.vertices, &self.view)?);
        let diagonals =
            rim.iter().map(|&v| cross(&self.view, &body.chord([rim[0], v]))).collect_vec();
        let hiding = |vertex: &Vec3| {
            let placed = add(&scaled(&apply(&self.turn, vertex), &self.scale), &self.shift);
            let arm = sub(&placed, &vertices[rim[0]]);
            let passed =
                diagonals[2..rim.len() - 1].partition_point(|left| dot(left, &arm).sign().is_gt());
            [rim[0], rim[passed + 1], rim[passed + 2]]
        };
        text.number(&self.scale).vector(&self.view).matrix(&self.turn).vector(&self.shift);
        text.list(vertices, |text, vertex| text.words(hiding(vertex)));
        Ok(())
    }
}
