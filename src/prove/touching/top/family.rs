//! A maximum that is attained on a family of poses: a simple point inside it, and its lines.
//!
//! The conditions with positive multipliers are zero on the whole family, and the tangents of their
//! equations span it. A linear program finds the way along those that leaves the other conditions.
//! If there is none, or the maximum does not follow, the conditions in the way are held too.

use super::condition::{NEED, Point, QUATERNION, VIEW, part};
use super::lagrange::Stance;
use super::linear::{Rows, combination, echelon, kernel, smallness};
use super::site::Site;
use crate::algebra::number::vector::{Scalar, add, dot, quaternion_product, scaled};
use crate::algebra::number::{Real, float_to_rational};
use crate::budget::Budget;
use crate::search::{Affine, minimax};
use itertools::Itertools;
use malachite::Rational;
use malachite::base::num::conversion::traits::ExactFrom;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use rug::Float;
use std::array::from_fn;

/// How far to go into a family; the later distances serve where it is small or bent.
const DEPTHS: [f64; 3] = [1.0 / 32.0, 1.0 / 256.0, 1.0 / 8192.0];
/// A slope or a depth below this is zero, to floating point.
const FLAT: f64 = 1e-10;
/// How often conditions in the way are added.
const MAX_ROUNDS: usize = 8;
/// A line is tested at `2^-PROBE_BITS` from its point.
const PROBE_BITS: u32 = 12;

/// The tangents, each with the coordinate that measures it. Families tend to be lines in the
/// quaternion, so simple values of its coordinates need the smallest field.
fn directions(site: &Site, stance: &Stance) -> Vec<(usize, Vec<Float>)> {
    let weight = |i: usize| match i {
        _ if QUATERNION.contains(&i) => 8.0,
        _ if VIEW.contains(&i) => 1.0,
        _ => 0.125,
    };
    echelon(stance.tangents(site), weight, stance.noise())
}

/// A maximum with the same need that its equations isolate, and the coordinates that were pinned
/// to make it so. There are none unless it lies in a family.
pub fn isolate(site: &Site, stance: Stance, budget: Budget) -> (Stance, Vec<usize>) {
    let top = stance.shaken(site, budget);
    let mut stance = top.clone();
    stance.held.retain(|(_, multiplier)| smallness(multiplier) <= top.noise());
    for _ in 0..MAX_ROUNDS {
        let directions = directions(site, &stance);
        if directions.is_empty() {
            return (stance, Vec::new());
        }
        let obstacles = match enter(site, &stance, &directions, budget) {
            Ok(inside) => return (inside, directions.iter().map(|(i, _)| *i).collect()),
            Err(obstacles) if obstacles.is_empty() => break,
            Err(obstacles) => obstacles,
        };
        obstacles.iter().for_each(|&index| stance.hold(index, 0.0));
        stance = stance.shaken(site, budget);
    }
    // The solution is a multiple one, or families cross there. All that touches stays so.
    let tight = stance.survey(site).0.into_iter().filter(|&i| !stance.holds(i)).collect_vec();
    tight.into_iter().for_each(|index| stance.hold(index, 0.0));
    (stance.solved(site, budget).map_or(top, |stance| stance.shaken(site, budget)), Vec::new())
}

fn is_level(a: &Stance, b: &Stance) -> bool {
    smallness(&a.x[NEED].minus(&b.x[NEED])) > a.noise().min(b.noise())
}

/// A point inside the family, with simple values pinned; or the conditions in the way.
fn enter(
    site: &Site,
    stance: &Stance,
    directions: &[(usize, Vec<Float>)],
    budget: Budget,
) -> Result<Stance, Vec<usize>> {
    let x = stance.rough();
    let rough = |(_, d): &(usize, Vec<Float>)| -> Point<f64> { from_fn(|i| d[i].to_f64()) };
    let tangents = directions.iter().map(rough).collect_vec();
    let speeds = tangents.iter().map(|t| t.iter().fold(0.0, |a: f64, b| a.max(b.abs())));
    let speeds = speeds.collect_vec();
    // Each row is about the distance beyond its condition.
    let row = |index: usize| {
        let (condition, count) = (&site.rough()[index], tangents.len());
        let gradient = condition.gradient(&x);
        let slope: [f64; 7] =
            from_fn(|i| if i < count { dot(&gradient, &tangents[i]) / speeds[i] } else { 0.0 });
        let factor = slope.iter().map(|s| s.abs()).sum::<f64>().recip();
        let row = Affine { value: condition.value(&x) * factor, slope: scaled(&slope, &factor) };
        (factor * FLAT < 1.0 && !stance.holds(index)).then_some((index, row))
    };
    let (indices, rows): (Vec<_>, Vec<_>) = (0..site.rough().len()).filter_map(row).unzip();
    let tight = stance.survey(site).0.into_iter().filter(|&i| !stance.holds(i)).collect_vec();
    let mut obstacle = None;
    for radius in DEPTHS {
        let room = rows.iter().map(|row| -row.value).fold(radius, f64::min);
        let (point, depth) = if room > radius / 2.0 {
            ([0.0; 7], room)
        } else {
            let radii = from_fn(|i| if i < tangents.len() { radius } else { 0.0 });
            let Some(best) = minimax(&rows, rows.len(), &radii) else { continue };
            if best.height > -FLAT {
                return Err(best.support.iter().map(|&(row, _)| indices[row]).collect());
            }
            (best.point, radius.min(-best.height))
        };
        let mut moved = stance.clone();
        for (i, (coordinate, tangent)) in directions.iter().enumerate() {
            let end = |side: f64| x[*coordinate] + (point[i] + side * depth / 2.0) / speeds[i];
            let [low, high] = [end(-1.0), end(1.0)].map(Rational::exact_from);
            let value = Real::from(Rational::simplest_rational_in_closed_interval(&low, &high));
            let by = value.to_f64() - x[*coordinate];
            moved.x.iter_mut().zip(tangent).for_each(|(x, t)| *x += t.clone() * by);
            moved.pins[*coordinate] = Some(value);
        }
        if let Some(moved) = moved.solved(site, budget).filter(|moved| is_level(stance, moved)) {
            match moved.survey(site).1 {
                None => return Ok(moved.shaken(site, budget)),
                violated => obstacle = violated.filter(|index| tight.contains(index)).or(obstacle),
            }
        }
    }
    let crossing = tight.iter().find(|index| indices.contains(index));
    Err(Vec::from_iter(obstacle.or(crossing.or(tight.first()).copied())))
}

/// The lines of a family through one of its points; see [`super::Touch`].
#[derive(Default)]
pub struct Lines {
    pub slides: Vec<[Float; 3]>,
    pub axes: Vec<[Float; 3]>,
    pub freedom: usize,
}

impl Lines {
    /// The lines at a stance whose `loose` coordinates were pinned by [`isolate`].
    pub fn new(site: &Site, stance: &Stance, loose: &[usize]) -> Self {
        if loose.is_empty() {
            return Self::default();
        }
        let mut released = stance.clone();
        loose.iter().for_each(|&i| released.pins[i] = None);
        let q: [_; 4] = part(&stance.x, QUATERNION);
        let conjugate = from_fn(|i| if i == 0 { q[0].clone() } else { q[i].negated() });
        let factor = dot(&q, &q).recip();
        // A motion is the change of the view, then the `w` by which `(1, w)` changes the turn.
        let motion = |(_, tangent): (usize, Vec<Float>)| {
            let turn = quaternion_product(&part(&tangent, QUATERNION), &conjugate);
            [&tangent[VIEW], &scaled(&turn, &factor)[1..]].concat()
        };
        let span = |rows: Rows| echelon(rows, |_| 1.0, stance.noise()).into_iter().map(|(_, r)| r);
        let motions = span(directions(site, &released).into_iter().map(motion).collect());
        let motions = motions.collect_vec();
        let (slide, axis) = (|m: &[Float]| part(m, 0..3), |m: &[Float]| part(m, 3..6));
        type Measure<'a> = &'a dyn Fn(&[Float]) -> [Float; 3];
        let lines = |zero: Measure, kept: Measure, slides: bool| {
            let images = motions.iter().map(|motion| zero(motion)).collect_vec();
            let rows = (0..3).map(|i| images.iter().map(|image| image[i].clone()).collect());
            let factors = kernel(rows.collect(), motions.len(), stance.noise());
            let vectors = factors.iter().map(|f| kept(&combination(f, &motions)).to_vec());
            let vectors = span(vectors.collect()).map(|vector| part(&vector, 0..3));
            vectors.filter(|v| is_straight(site, stance, &released, v, slides)).collect_vec()
        };
        let (slides, axes) = (lines(&axis, &slide, true), lines(&slide, &axis, false));
        Self { slides, axes, freedom: motions.len() }
    }

    pub fn vectors(&self) -> impl Iterator<Item = &[Float; 3]> {
        self.slides.iter().chain(&self.axes)
    }
}

/// Whether the need stays level when the view `slides` a little along `vector`, or else the plug
/// turns about it.
fn is_straight(
    site: &Site,
    stance: &Stance,
    released: &Stance,
    vector: &[Float; 3],
    slides: bool,
) -> bool {
    let step = vector.clone().map(|x| x >> PROBE_BITS);
    let (mut moved, view) = (released.clone(), part(&stance.x, VIEW));
    let turn = from_fn(|i| if i == 0 { Float::integer(1) } else { step[i - 1].clone() });
    if slides {
        moved.x[VIEW].clone_from_slice(&add(&view, &step));
    } else {
        let q = quaternion_product(&turn, &part(&stance.x, QUATERNION));
        moved.x[QUATERNION].clone_from_slice(&q);
    }
    for i in VIEW.chain(QUATERNION) {
        moved.pins[i] = float_to_rational(&moved.x[i]).map(Real::from);
    }
    moved.solved(site, Budget::default()).is_some_and(|moved| is_level(stance, &moved))
}
