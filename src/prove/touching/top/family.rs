//! Choosing one pose where a whole *family* of poses attains the top.
//!
//! Digits can be recognised only if the equations isolate the pose. So we move to the inside of the
//! family, and fix one coordinate for each of its dimensions at a simple rational. These
//! coordinates are the family's *parameters*.
//!
//! The conditions with positive multipliers are zero on the whole family, and the tangents of their
//! equations span it. A linear program finds a move along the tangents that gives the other
//! conditions slack. If there is none, or the scale changes on the way, the conditions that block
//! the move are made active too, and we try again.
//!
//! The prover also needs the straight lines that the family contains; see [`FamilyLines`].

use super::approach::Solution;
use super::condition::{INVERSE_SCALE, Point, QUATERNION, VIEW, part};
use super::lagrange::Candidate;
use super::linear::{PivotRow, Rows, combination, echelon, kernel, smallness};
use super::problem::Problem;
use super::tuning::{FAMILY_DEPTHS, MAX_OBSTACLE_ROUNDS, NEGLIGIBLE, PROBE_BITS};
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

/// A basis of the family's tangents, whose pivot columns become its parameters. Coordinates of the
/// quaternion are preferred: families tend to be lines in it, so simple values there need the
/// smallest field.
fn directions(problem: &Problem, candidate: &Candidate) -> Vec<PivotRow> {
    let weight = |i: usize| match i {
        _ if QUATERNION.contains(&i) => 8.0,
        _ if VIEW.contains(&i) => 1.0,
        _ => 0.125,
    };
    echelon(candidate.tangents(problem), weight, candidate.zero_bits())
}

/// A top that is an isolated solution of its equations, and so can be refined to any precision.
#[derive(Clone)]
pub struct Isolated {
    pub problem: Problem,
    pub candidate: Candidate,
    /// The coordinates that were fixed to choose one pose of a family. Without one it is empty.
    pub parameters: Vec<usize>,
}

impl Isolated {
    /// A top with the same scale as the solution, and in the same family if there is one.
    pub fn new(Solution { problem, candidate }: Solution, budget: Budget) -> Self {
        let (candidate, parameters) = isolate(&problem, candidate, budget);
        Self { problem, candidate, parameters }
    }

    pub fn lines(&self) -> FamilyLines {
        FamilyLines::new(&self.problem, &self.candidate, &self.parameters)
    }
}

/// The candidate and the parameters of an [`Isolated`].
fn isolate(problem: &Problem, candidate: Candidate, budget: Budget) -> (Candidate, Vec<usize>) {
    let top = candidate.with_generic_multipliers(problem, budget);
    let mut candidate = top.clone();
    candidate.active.retain(|a| smallness(&a.multiplier) <= top.zero_bits());
    for _ in 0..MAX_OBSTACLE_ROUNDS {
        let directions = directions(problem, &candidate);
        if directions.is_empty() {
            return (candidate, Vec::new());
        }
        let obstacles = match enter(problem, &candidate, &directions, budget) {
            Ok(inside) => return (inside, directions.iter().map(|d| d.column).collect()),
            Err(obstacles) if obstacles.is_empty() => break,
            Err(obstacles) => obstacles,
        };
        obstacles.iter().for_each(|&index| candidate.activate(index, 0.0));
        candidate = candidate.with_generic_multipliers(problem, budget);
    }
    // The solution is a multiple one, or families cross there. Make every tight condition active.
    let tight = candidate
        .survey(problem)
        .tight
        .into_iter()
        .filter(|&i| !candidate.is_active(i))
        .collect_vec();
    tight.into_iter().for_each(|index| candidate.activate(index, 0.0));
    (
        candidate
            .solved(problem, budget)
            .map_or(top, |candidate| candidate.with_generic_multipliers(problem, budget)),
        Vec::new(),
    )
}

/// Whether two candidates have the same scale, as far as their accuracy tells.
fn have_same_scale(a: &Candidate, b: &Candidate) -> bool {
    smallness(&a.x[INVERSE_SCALE].minus(&b.x[INVERSE_SCALE])) > a.zero_bits().min(b.zero_bits())
}

/// A pose inside the family, with its parameters fixed at simple rationals. The error lists the
/// conditions that block the move there.
fn enter(
    problem: &Problem,
    candidate: &Candidate,
    directions: &[PivotRow],
    budget: Budget,
) -> Result<Candidate, Vec<usize>> {
    let x = candidate.rough();
    let rough = |d: &PivotRow| -> Point<f64> { from_fn(|i| d.entries[i].to_f64()) };
    let tangents = directions.iter().map(rough).collect_vec();
    let speeds = tangents.iter().map(|t| t.iter().fold(0.0, |a: f64, b| a.max(b.abs())));
    let speeds = speeds.collect_vec();
    // Each row is scaled to be about the distance by which a move violates its condition.
    let row = |index: usize| {
        let (condition, count) = (&problem.rough()[index], tangents.len());
        let gradient = condition.gradient(&x);
        let slope: [f64; 7] =
            from_fn(|i| if i < count { dot(&gradient, &tangents[i]) / speeds[i] } else { 0.0 });
        let factor = slope.iter().map(|s| s.abs()).sum::<f64>().recip();
        let row = Affine { value: condition.value(&x) * factor, slope: scaled(&slope, &factor) };
        (factor * NEGLIGIBLE < 1.0 && !candidate.is_active(index)).then_some((index, row))
    };
    let (indices, rows): (Vec<_>, Vec<_>) = (0..problem.rough().len()).filter_map(row).unzip();
    let tight = candidate
        .survey(problem)
        .tight
        .into_iter()
        .filter(|&i| !candidate.is_active(i))
        .collect_vec();
    let mut obstacle = None;
    for radius in FAMILY_DEPTHS {
        let room = rows.iter().map(|row| -row.value).fold(radius, f64::min);
        let (point, depth) = if room > radius / 2.0 {
            ([0.0; 7], room)
        } else {
            let radii = from_fn(|i| if i < tangents.len() { radius } else { 0.0 });
            let Some(best) = minimax(&rows, rows.len(), &radii) else { continue };
            if best.height > -NEGLIGIBLE {
                return Err(best.support.iter().map(|&(row, _)| indices[row]).collect());
            }
            (best.point, radius.min(-best.height))
        };
        let mut moved = candidate.clone();
        for (i, PivotRow { column: coordinate, entries: tangent }) in directions.iter().enumerate()
        {
            let end = |side: f64| x[*coordinate] + (point[i] + side * depth / 2.0) / speeds[i];
            let [low, high] = [end(-1.0), end(1.0)].map(Rational::exact_from);
            let value = Real::from(Rational::simplest_rational_in_closed_interval(&low, &high));
            let by = value.to_f64() - x[*coordinate];
            moved.x.iter_mut().zip(tangent).for_each(|(x, t)| *x += t.clone() * by);
            moved.fixed[*coordinate] = Some(value);
        }
        if let Some(moved) =
            moved.solved(problem, budget).filter(|moved| have_same_scale(candidate, moved))
        {
            match moved.survey(problem).most_violated {
                None => return Ok(moved.with_generic_multipliers(problem, budget)),
                violated => obstacle = violated.filter(|index| tight.contains(index)).or(obstacle),
            }
        }
    }
    let crossing = tight.iter().find(|index| indices.contains(index));
    Err(Vec::from_iter(obstacle.or(crossing.or(tight.first()).copied())))
}

/// The straight lines that a family contains through one of its poses.
#[derive(Default)]
pub struct FamilyLines {
    /// The directions in which the view can move while the turn stays the same.
    pub slides: Vec<[Float; 3]>,
    /// The axes about which the plug can turn while the view stays the same.
    pub axes: Vec<[Float; 3]>,
    /// The dimension of the family, counting views and turns but not shifts.
    pub freedom: usize,
}

impl FamilyLines {
    /// The lines through a candidate whose `parameters` were fixed by [`isolate`].
    pub fn new(problem: &Problem, candidate: &Candidate, parameters: &[usize]) -> Self {
        if parameters.is_empty() {
            return Self::default();
        }
        let mut released = candidate.clone();
        parameters.iter().for_each(|&i| released.fixed[i] = None);
        let q: [_; 4] = part(&candidate.x, QUATERNION);
        let conjugate = from_fn(|i| if i == 0 { q[0].clone() } else { q[i].negated() });
        let factor = dot(&q, &q).recip();
        // A motion is the change of the view, then the `w` by which `(1, w)` changes the turn.
        let motion = |PivotRow { entries: tangent, .. }| {
            let turn = quaternion_product(&part(&tangent, QUATERNION), &conjugate);
            [&tangent[VIEW], &scaled(&turn, &factor)[1..]].concat()
        };
        let span = |rows: Rows| {
            echelon(rows, |_| 1.0, candidate.zero_bits()).into_iter().map(|r| r.entries)
        };
        let motions = span(directions(problem, &released).into_iter().map(motion).collect());
        let motions = motions.collect_vec();
        let (slide, axis) = (|m: &[Float]| part(m, 0..3), |m: &[Float]| part(m, 3..6));
        type Measure<'a> = &'a dyn Fn(&[Float]) -> [Float; 3];
        // Of the motions whose part `zero` vanishes, the part `kept`, where it is a true line.
        let lines = |zero: Measure, kept: Measure, slides: bool| {
            let images = motions.iter().map(|motion| zero(motion)).collect_vec();
            let rows = (0..3).map(|i| images.iter().map(|image| image[i].clone()).collect());
            let factors = kernel(rows.collect(), motions.len(), candidate.zero_bits());
            let vectors = factors.iter().map(|f| kept(&combination(f, &motions)).to_vec());
            let vectors = span(vectors.collect()).map(|vector| part(&vector, 0..3));
            vectors.filter(|v| is_straight(problem, candidate, &released, v, slides)).collect_vec()
        };
        let (slides, axes) = (lines(&axis, &slide, true), lines(&slide, &axis, false));
        Self { slides, axes, freedom: motions.len() }
    }

    /// The slides, and then the axes.
    pub fn vectors(&self) -> impl Iterator<Item = &[Float; 3]> {
        self.slides.iter().chain(&self.axes)
    }
}

/// Whether the scale stays the same when the view `slides` a little along `vector`, or else when
/// the plug turns a little about it. `released` is the candidate with its parameters free again.
fn is_straight(
    problem: &Problem,
    candidate: &Candidate,
    released: &Candidate,
    vector: &[Float; 3],
    slides: bool,
) -> bool {
    let step = vector.clone().map(|x| x >> PROBE_BITS);
    let (mut moved, view) = (released.clone(), part(&candidate.x, VIEW));
    let turn = from_fn(|i| if i == 0 { Float::integer(1) } else { step[i - 1].clone() });
    if slides {
        moved.x[VIEW].clone_from_slice(&add(&view, &step));
    } else {
        let q = quaternion_product(&turn, &part(&candidate.x, QUATERNION));
        moved.x[QUATERNION].clone_from_slice(&q);
    }
    for i in VIEW.chain(QUATERNION) {
        moved.fixed[i] = float_to_rational(&moved.x[i]).map(Real::from);
    }
    moved.solved(problem, Budget::default()).is_some_and(|moved| have_same_scale(candidate, &moved))
}
