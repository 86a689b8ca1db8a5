//! From a pose in floating point to a solution of Lagrange's equations.
//!
//! A climb in floating point gets near the top. Two choices then turn its end into a problem. The
//! *chart* fixes three coordinates, since the lengths of the view and the quaternion, and the shift
//! along the view, do not matter. The *silhouette* says which faces are seen. It is in doubt when
//! the view is along an edge or in a face plane, so these cases get attempts of their own.

use super::active::settle;
use super::condition::{INVERSE_SCALE, Point, QUATERNION, SHIFT, VIEW};
use super::lagrange::Candidate;
use super::linear::smallness;
use super::problem::{Geometry, Label, Problem, to_moderate_length};
use super::tuning::{
    CLIMB_ERROR, FIXED_VIEW_CLIMB_ERROR, FIXED_VIEW_RADIUS, GENERIC_DIRECTION, MAX_CLIMBS,
    NEAR_EDGE_ANGLE, NEARLY_LARGEST, PARALLEL_FACES, VIEW_NUDGE,
};
use crate::algebra::number::vector::{add, cross, dot, neg, norm, scaled, sub, unit};
use crate::algebra::number::{Real, Vec3, floats};
use crate::budget::Budget;
use crate::search::{self, Pose, Shape, direction, shadow};
use itertools::Itertools;
use rug::Float;
use std::array::from_fn;

/// A problem, and a candidate that is a top of it.
#[derive(Clone)]
pub struct Solution {
    pub problem: Problem,
    pub candidate: Candidate,
}

/// The top that a climb from `start` reaches; see [`super::Top::above`].
pub fn approach(
    floor: Option<&Real>,
    vertices: &[Vec3],
    shape: &Shape,
    walls: &[Vec3],
    fixed_view: Option<&Vec3>,
    start: &Pose,
    budget: Budget,
) -> Option<Solution> {
    let geometry = Geometry::new(vertices, shape, walls);
    let cell = match fixed_view {
        Some(view) => tiny_cell(&direction(view)),
        None => walls.iter().map(direction).collect(),
    };
    let mut pose = Pose { view: fixed_view.map_or(start.view, direction), ..*start };
    (0..MAX_CLIMBS).take_while(|_| !budget.is_spent()).find_map(|_| {
        pose = search::improve(shape, &pose, &cell);
        let end = ClimbEnd { geometry: &geometry, shape, pose, floor, budget };
        match fixed_view {
            _ if !(pose.scale > 0.0 && pose.scale.is_finite()) => None,
            Some(view) => end.at_view(view, FIXED_VIEW_CLIMB_ERROR),
            None => end.along_an_edge().or_else(|| end.with_free_view()),
        }
    })
}

/// The walls of a tiny cell around a unit view.
fn tiny_cell(view: &[f64; 3]) -> Vec<[f64; 3]> {
    let [a, b, _] = shadow::frame(view);
    [a, b, neg(&a), neg(&b)]
        .iter()
        .map(|wall| add(wall, &scaled(view, &FIXED_VIEW_RADIUS)))
        .collect()
}

/// The position of the largest entry, or of the first that nearly ties with it.
pub fn largest(vector: &[f64]) -> usize {
    let most = vector.iter().fold(0.0, |a: f64, b| a.max(b.abs()));
    vector.iter().position(|x| x.abs() > NEARLY_LARGEST * most).unwrap_or(0)
}

/// The end of a climb in floating point. Its methods are the attempts to find a top from there.
struct ClimbEnd<'a> {
    geometry: &'a Geometry,
    shape: &'a Shape,
    pose: Pose,
    floor: Option<&'a Real>,
    budget: Budget,
}

impl ClimbEnd<'_> {
    /// The pose in its chart: the largest coordinates of the view and the quaternion are ±1, and
    /// the shift is zero in the view's largest coordinate. A fixed view is taken as it is.
    fn first_guess(&self, fixed_view: Option<&Vec3>) -> Candidate {
        let Pose { view, quaternion, shift, scale } = self.pose;
        let (axis, lead) = (largest(&view), largest(&quaternion));
        let radius =
            (Real::from(self.shape.radius.clone()) * &self.geometry.magnification).to_f64();
        let shift = sub(&shift, &scaled(&view, &(shift[axis] / view[axis])));
        let mut x: Point<f64> = from_fn(|_| scale.recip());
        x[VIEW]
            .copy_from_slice(&fixed_view.map_or(scaled(&view, &view[axis].abs().recip()), floats));
        x[QUATERNION].copy_from_slice(&scaled(&quaternion, &quaternion[lead].recip()));
        x[SHIFT].copy_from_slice(&scaled(&shift, &(radius / scale)));
        let mut fixed: Point<Option<Real>> = Default::default();
        match fixed_view {
            Some(view) => fixed[VIEW].clone_from_slice(&view.clone().map(Some)),
            None => fixed[VIEW.start + axis] = Some(Real::from(view[axis].signum() as i32)),
        }
        fixed[QUATERNION.start + lead] = Some(Real::one());
        fixed[SHIFT.start + axis] = Some(Real::zero());
        if self.shape.is_centrally_symmetric {
            fixed[SHIFT].fill(Some(Real::zero()));
        }
        Candidate::new(x.map(|x| Float::with_val(53, x)), fixed)
    }

    /// The top for the silhouette of the faces that are `seen`, unless its inverse scale is more
    /// than `error` above the climb's.
    fn settle(&self, seen: &[bool], start: &Candidate, error: f64) -> Option<Solution> {
        let is_fixed = start.fixed[VIEW].iter().all(Option::is_some);
        let problem = Problem::new(self.geometry, self.shape, seen, &start.rough(), is_fixed);
        let is_high_enough = |candidate: &Candidate| {
            let inverse = &candidate.x[INVERSE_SCALE];
            let is_above = |floor: &Real| {
                let margin: Float = 1 - floor.to_float(inverse.prec()) * inverse;
                margin > 0 && smallness(&margin) < candidate.zero_bits()
            };
            *inverse <= self.pose.scale.recip() + error && self.floor.is_none_or(is_above)
        };
        let candidate = settle(&problem, start, is_high_enough, self.budget)?;
        Some(Solution { problem, candidate })
    }

    /// The top with the view fixed at this exact vector.
    fn at_view(&self, view: &Vec3, error: f64) -> Option<Solution> {
        let faces =
            self.geometry.planes[self.geometry.wall_count..].iter().zip(&self.shape.normals);
        let is_seen = |(exact, rough): (&Vec3, &[f64; 3])| {
            dot(exact, view).sign().then(dot(rough, &GENERIC_DIRECTION).total_cmp(&0.0)).is_gt()
        };
        let start = self.first_guess(Some(&to_moderate_length(view.clone())));
        self.settle(&faces.map(is_seen).collect_vec(), &start, error)
    }

    /// The top with the view exactly along an edge, if the climb ended near such a view.
    fn along_an_edge(&self) -> Option<Solution> {
        let (Geometry { vertices, planes, wall_count, .. }, view) =
            (self.geometry, &self.pose.view);
        let mut edges = self.shape.edges.iter().flat_map(|edge| {
            let [a, b] = edge.ends;
            [[a, b], [b, a]]
        });
        let [a, b] = edges.find(|&[a, b]| {
            let edge = unit(&sub(&self.shape.vertices[b], &self.shape.vertices[a]));
            dot(&edge, view) > 0.0 && norm(&cross(&edge, view)) < NEAR_EDGE_ANGLE
        })?;
        let edge = sub(&vertices[b], &vertices[a]);
        let is_inside = planes[..*wall_count].iter().all(|wall| dot(wall, &edge).sign().is_ge());
        let edge = scaled(&edge, &edge[largest(view)].abs().recip()?);
        is_inside.then(|| self.at_view(&edge, CLIMB_ERROR))?
    }

    /// The top with a view that may move. If a face plane stops the view and is none of the
    /// caller's walls, the silhouette beyond that plane is tried too.
    fn with_free_view(&self) -> Option<Solution> {
        let normals = &self.shape.normals;
        let seen_from = |view: [f64; 3]| {
            let view = add(&view, &scaled(&GENERIC_DIRECTION, &VIEW_NUDGE));
            normals.iter().map(|normal| dot(normal, &view) > 0.0).collect_vec()
        };
        let (start, mut seen) = (self.first_guess(None), seen_from(self.pose.view));
        let Solution { problem, candidate } = self.settle(&seen, &start, CLIMB_ERROR)?;
        let face = candidate.active.iter().find_map(|a| match problem.entries[a.index].label {
            Label::Wall(plane) => plane.checked_sub(self.geometry.wall_count),
            Label::Contact { .. } => None,
        });
        let beyond = face.and_then(|face| {
            let is_parallel =
                |other: &[f64; 3]| norm(&cross(other, &normals[face])) < PARALLEL_FACES;
            seen.iter_mut().zip(normals).for_each(|(seen, normal)| *seen ^= is_parallel(normal));
            self.settle(&seen, &start, CLIMB_ERROR)
        });
        let is_better = |Solution { candidate: other, .. }: &Solution| {
            let gain = candidate.x[INVERSE_SCALE].clone() - &other.x[INVERSE_SCALE];
            gain > 0 && smallness(&gain) < candidate.zero_bits().min(other.zero_bits())
        };
        beyond.filter(is_better).or(Some(Solution { problem, candidate }))
    }
}
