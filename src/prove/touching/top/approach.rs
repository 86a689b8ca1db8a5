//! From a pose in floating point to the equations of a maximum: the chart, and the silhouette.

use super::active::settle;
use super::condition::{NEED, Point, QUATERNION, SHIFT, VIEW};
use super::lagrange::Stance;
use super::linear::smallness;
use super::site::{Body, Limit, Site, moderate};
use crate::algebra::number::vector::{add, cross, dot, neg, norm, scaled, sub, unit};
use crate::algebra::number::{Real, Vec3, floats};
use crate::budget::Budget;
use crate::search::{self, Pose, Shape, direction, shadow};
use itertools::Itertools;
use rug::Float;
use std::array::from_fn;

/// A climb may run out of steps on a long plateau, and is then taken up again.
const CLIMBS: usize = 4;
/// A view this near an edge's direction is first tried as that direction. The edge casts no side
/// there, so its contacts have no limit that Newton's method could find.
const ALONG: f64 = 1e-4;
/// The radius of the cell in which floating point climbs in place of a fixed view.
const PINHOLE: f64 = 1e-10;
/// How much the need of the maximum may exceed that of the climb, by rounding alone.
const ROUNDING: f64 = 1e-13;
/// The same at a fixed view, where the climb also gains from the room in its cell.
const PINHOLE_GAIN: f64 = 1e3 * PINHOLE;
/// Unit normals of parallel faces have a product shorter than this, by rounding alone.
const PARALLEL: f64 = 1e-14;
/// A coordinate with this share of the largest ties with it, so that rounding chooses no chart.
const TIE: f64 = 0.99;
/// A view moves by `NUDGE` along `ASIDE`, just beyond rounding, to break the tie for a face that is
/// seen edge on.
const NUDGE: f64 = 1e-15;
const ASIDE: [f64; 3] = [0.412_454_033, 0.660_161_815, 0.624_329_988];

/// The maximum that a climb from `start` reaches; see [`super::Top::near`].
pub fn approach(
    vertices: &[Vec3],
    shape: &Shape,
    walls: &[Vec3],
    fixed_view: Option<&Vec3>,
    start: &Pose,
    budget: Budget,
) -> Option<(Site, Stance)> {
    let body = Body::new(vertices, shape, walls);
    let rough = match fixed_view {
        Some(view) => pinhole(&direction(view)),
        None => walls.iter().map(direction).collect(),
    };
    let mut pose = Pose { view: fixed_view.map_or(start.view, direction), ..*start };
    (0..CLIMBS).take_while(|_| !budget.is_spent()).find_map(|_| {
        pose = search::improve(shape, &pose, &rough);
        let landing = Landing { body: &body, shape, pose, budget };
        match fixed_view {
            _ if !(pose.scale > 0.0 && pose.scale.is_finite()) => None,
            Some(view) => landing.along(view, PINHOLE_GAIN),
            None => landing.along_an_edge().or_else(|| landing.free()),
        }
    })
}

/// The walls of a tiny cell around a unit view.
fn pinhole(view: &[f64; 3]) -> Vec<[f64; 3]> {
    let [a, b, _] = shadow::frame(view);
    [a, b, neg(&a), neg(&b)].iter().map(|wall| add(wall, &scaled(view, &PINHOLE))).collect()
}

/// The position of the largest entry, or of the first that nearly ties with it.
pub fn largest(vector: &[f64]) -> usize {
    let most = vector.iter().fold(0.0, |a: f64, b| a.max(b.abs()));
    vector.iter().position(|x| x.abs() > TIE * most).unwrap_or(0)
}

/// The end of a climb in floating point, and the ways on from there.
struct Landing<'a> {
    body: &'a Body,
    shape: &'a Shape,
    pose: Pose,
    budget: Budget,
}

impl Landing<'_> {
    /// The pose in the chart where the largest coordinates of the view and the quaternion are ±1,
    /// and the shift has none along the first of those.
    fn stance(&self, fixed_view: Option<&Vec3>) -> Stance {
        let Pose { view, quaternion, shift, scale } = self.pose;
        let (axis, lead) = (largest(&view), largest(&quaternion));
        let radius = (Real::from(self.shape.radius.clone()) * &self.body.size).to_f64();
        let shift = sub(&shift, &scaled(&view, &(shift[axis] / view[axis])));
        let mut x: Point<f64> = from_fn(|_| scale.recip());
        x[VIEW]
            .copy_from_slice(&fixed_view.map_or(scaled(&view, &view[axis].abs().recip()), floats));
        x[QUATERNION].copy_from_slice(&scaled(&quaternion, &quaternion[lead].recip()));
        x[SHIFT].copy_from_slice(&scaled(&shift, &(radius / scale)));
        let mut pins: Point<Option<Real>> = Default::default();
        match fixed_view {
            Some(view) => pins[VIEW].clone_from_slice(&view.clone().map(Some)),
            None => pins[VIEW.start + axis] = Some(Real::from(view[axis].signum() as i32)),
        }
        pins[QUATERNION.start + lead] = Some(Real::one());
        pins[SHIFT.start + axis] = Some(Real::zero());
        if self.shape.is_centrally_symmetric {
            pins[SHIFT].fill(Some(Real::zero()));
        }
        Stance::new(x.map(|x| Float::with_val(53, x)), pins)
    }

    fn settle(&self, seen: &[bool], start: &Stance, error: f64) -> Option<(Site, Stance)> {
        let is_fixed = start.pins[VIEW].iter().all(Option::is_some);
        let site = Site::new(self.body, self.shape, seen, &start.rough(), is_fixed);
        let stance = settle(&site, start, self.pose.scale.recip() + error, self.budget)?;
        Some((site, stance))
    }

    /// The maximum at an exact view.
    fn along(&self, view: &Vec3, error: f64) -> Option<(Site, Stance)> {
        let faces = self.body.planes[self.body.given..].iter().zip(&self.shape.normals);
        let is_seen = |(exact, rough): (&Vec3, &[f64; 3])| {
            dot(exact, view).sign().then(dot(rough, &ASIDE).total_cmp(&0.0)).is_gt()
        };
        let start = self.stance(Some(&moderate(view.clone())));
        self.settle(&faces.map(is_seen).collect_vec(), &start, error)
    }

    fn along_an_edge(&self) -> Option<(Site, Stance)> {
        let (Body { vertices, planes, given, .. }, view) = (self.body, &self.pose.view);
        let mut edges = self.shape.edges.iter().flat_map(|edge| {
            let [a, b] = edge.ends;
            [[a, b], [b, a]]
        });
        let [a, b] = edges.find(|&[a, b]| {
            let edge = unit(&sub(&self.shape.vertices[b], &self.shape.vertices[a]));
            dot(&edge, view) > 0.0 && norm(&cross(&edge, view)) < ALONG
        })?;
        let edge = sub(&vertices[b], &vertices[a]);
        let is_inside = planes[..*given].iter().all(|wall| dot(wall, &edge).sign().is_ge());
        let edge = scaled(&edge, &edge[largest(view)].abs().recip()?);
        is_inside.then(|| self.along(&edge, ROUNDING))?
    }

    /// The maximum with a free view. Where a face plane that is no wall holds it up, the silhouette
    /// beyond that plane is tried too.
    fn free(&self) -> Option<(Site, Stance)> {
        let normals = &self.shape.normals;
        let seen_from = |view: [f64; 3]| {
            let view = add(&view, &scaled(&ASIDE, &NUDGE));
            normals.iter().map(|normal| dot(normal, &view) > 0.0).collect_vec()
        };
        let (start, mut seen) = (self.stance(None), seen_from(self.pose.view));
        let (site, stance) = self.settle(&seen, &start, ROUNDING)?;
        let face = stance.held.iter().find_map(|(index, _)| match site.limits[*index].0 {
            Limit::Wall(plane) => plane.checked_sub(self.body.given),
            Limit::Contact { .. } => None,
        });
        let beyond = face.and_then(|face| {
            let is_parallel = |other: &[f64; 3]| norm(&cross(other, &normals[face])) < PARALLEL;
            seen.iter_mut().zip(normals).for_each(|(seen, normal)| *seen ^= is_parallel(normal));
            self.settle(&seen, &start, ROUNDING)
        });
        let is_better = |(_, other): &(Site, Stance)| {
            let gain = stance.x[NEED].clone() - &other.x[NEED];
            gain > 0 && smallness(&gain) < stance.noise().min(other.noise())
        };
        beyond.filter(is_better).or(Some((site, stance)))
    }
}
