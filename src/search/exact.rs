//! From a pose in floating point to a passage in short rationals that the checker accepts.
//!
//! The view and the quaternion may have any length, so each becomes the shortest integer vector
//! found with which the pose keeps a good part of its margin. The shift is fitted again, and taken
//! to the frame of the input in exact arithmetic.

use super::contact::{Pose, fit};
use super::shadow::{Shadow, frame};
use super::shape::Shape;
use super::tuning::{
    GENERIC_DIRECTION, KEPT_MARGIN, MAX_SCALE_EXCESS, SCALE_ERROR, SMALL_ENTRY, WALL_CLEARANCE,
};
use super::views::Views;
use crate::algebra::number::Real;
use crate::algebra::number::vector::{add, apply, dot, norm, rotation, scaled, sub, unit};
use crate::kernel::certificate::ExactPose;
use crate::kernel::check;
use crate::solid::Solid;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;
use malachite::base::num::conversion::traits::ExactFrom;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use std::array::from_fn;

/// A checked passage near `pose`, at `scale` if that is rational and else at a rational just
/// above. Its view has the silhouette of the pose's view; if that lies on a wall, then of a cell
/// next to it.
pub fn exact(solid: &Solid, pose: &Pose, scale: &Real) -> Option<ExactPose> {
    let shape = Shape::new(solid);
    let best = fit(&shape, pose.view, pose.quaternion);
    let margin = best.scale - scale.to_f64();
    if !(margin > 0.0 && margin.is_finite()) {
        return None;
    }
    let rational_scale = scale.as_rational().unwrap_or_else(|| {
        let room = Rational::exact_from((margin / 16.0).min(MAX_SCALE_EXCESS));
        let above = bounds_within(scale, &room).1;
        Rational::simplest_rational_in_closed_interval(&above, &(&above + room))
    });
    let keeps = |share: f64, view: &[f64; 3], turn: &[f64; 4]| {
        fit(&shape, *view, *turn).scale - scale.to_f64() > share * margin
    };
    let (views, turns) =
        (views_in_cell(&shape, &best.view), by_size(approximations(&best.quaternion)));
    // Each view gets its shortest turn. Should the checker refuse that, the best turn is tried.
    let candidates = views
        .iter()
        .filter(|view| keeps(KEPT_MARGIN.sqrt(), view, &best.quaternion))
        .flat_map(|view| {
            let turn = turns.iter().find(|turn| keeps(KEPT_MARGIN, view, turn));
            turn.into_iter().chain([&best.quaternion]).map(|turn| (*view, *turn))
        });
    let candidates = candidates.chain([(best.view, best.quaternion)]);
    let mut passages = candidates.filter_map(|(view, quaternion)| {
        let pose = fit(&shape, view, quaternion);
        let kept = pose.scale - scale.to_f64();
        if !(kept > KEPT_MARGIN * margin && kept.is_finite()) {
            return None;
        }
        let clearance = kept * Shadow::new(&shape.vertices, &frame(&pose.view)).inradius();
        let slack = Rational::try_from(clearance / 8.0).ok().filter(|x| *x > 0)?;
        let quaternion = quaternion.map(Rational::exact_from);
        let shift = scaled(&pose.shift.map(Rational::exact_from), &shape.radius);
        let slack = slack * &shape.radius;
        Some(ExactPose {
            view: view.map(Rational::exact_from),
            shift: input_shift(solid, &rational_scale, &quaternion, &shift, &slack),
            quaternion,
            scale: rational_scale.clone(),
        })
    });
    passages.find(|passage| check::passage(solid.vertices(), passage).is_ok())
}

/// Floating point holds integers up to this exactly.
const LARGEST: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

fn size<const N: usize>(vector: &[f64; N]) -> f64 {
    vector.iter().fold(0.0, |a: f64, b| a.max(b.abs()))
}

/// Integer vectors near the direction of `vector`: roundings to small sizes and to powers of two,
/// and the convergents of Brun's continued fraction, which are far shorter for their accuracy.
fn approximations<const N: usize>(vector: &[f64; N]) -> Vec<[f64; N]> {
    let sizes = (1..SMALL_ENTRY)
        .map(f64::from)
        .chain((SMALL_ENTRY.ilog2()..=56).map(|bits| 2f64.powi(bits as i32)));
    let rounded = |to: f64| vector.map(|x| (x / size(vector) * to).round());
    let mut found: Vec<_> = sizes.map(rounded).collect();
    // `vector` stays the sum of the weights times their vectors.
    let axis = |i: usize| from_fn(|k| if k == i { vector[i].signum() } else { 0.0 });
    let mut basis: [(f64, [f64; N]); N] = from_fn(|i| (vector[i].abs(), axis(i)));
    loop {
        basis.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (heaviest, second) = (basis[0], basis[1]);
        let remainder = heaviest.0 % second.0;
        let quotient = ((heaviest.0 - remainder) / second.0).round();
        let convergent = add(&second.1, &scaled(&heaviest.1, &quotient));
        if !quotient.is_finite() || size(&convergent) >= LARGEST {
            return found;
        }
        (basis[0].0, basis[1].1) = (remainder, convergent);
        found.push(convergent);
    }
}

fn by_size<const N: usize>(mut vectors: Vec<[f64; N]>) -> Vec<[f64; N]> {
    vectors.sort_by(|a, b| size(a).total_cmp(&size(b)));
    vectors.dedup();
    vectors
}

/// Integer views strictly inside the cell of `view`, each nearer to it than all shorter ones. As
/// it may lie on a wall, they are also sought around points that are ever less far inside.
fn views_in_cell(shape: &Shape, view: &[f64; 3]) -> Vec<[f64; 3]> {
    let cell = cell_of(shape, view);
    let depths = (0..=26).map(|step| 0.25f64.powi(step)).chain([0.0]);
    let around = |depth: f64| approximations(&unit(&add(view, &scaled(&cell.centre, &depth))));
    let mut views = by_size(depths.flat_map(around).collect());
    let mut least = f64::INFINITY;
    views.retain(|other| {
        let distance = norm(&sub(&unit(other), view));
        // Multiples of one vector differ by rounding alone.
        let is_kept = distance < least - f64::EPSILON && cell.contains(&unit(other));
        least = if is_kept { distance } else { least };
        is_kept
    });
    views
}

/// The views that see the same faces as `view`.
fn cell_of(shape: &Shape, view: &[f64; 3]) -> Views {
    let walls = shape.normals.iter().map(|normal| {
        let side = match dot(normal, view) {
            side if side.abs() > WALL_CLEARANCE / 4.0 => side,
            _ => dot(normal, &GENERIC_DIRECTION),
        };
        scaled(normal, &side.signum())
    });
    Views::new(&walls.collect::<Vec<_>>()).unwrap_or_default()
}

/// The simplest shift within about `slack` of `shift + c − scale·R c`, where `c` is the centroid.
fn input_shift(
    solid: &Solid,
    scale: &Rational,
    quaternion: &[Rational; 4],
    shift: &[Rational; 3],
    slack: &Rational,
) -> [Rational; 3] {
    let error = slack / (Rational::from(8) * (scale + Rational::from(1)));
    let centre = solid.centroid().each_ref().map(|x| bounds_within(x, &error).0);
    let factor = scale / dot(quaternion, quaternion);
    let image = scaled(&apply(&rotation(quaternion), &centre), &factor);
    add(shift, &sub(&centre, &image))
        .map(|x| Rational::simplest_rational_in_closed_interval(&(&x - slack), &(&x + slack)))
}

/// Rational bounds on `value` that are at most the positive `width` apart.
pub fn bounds_within(value: &Real, width: &Rational) -> (Rational, Rational) {
    let mut bits = 64;
    loop {
        let (low, high) = value.bounds(bits);
        if &high - &low <= *width {
            return (low, high);
        }
        bits *= 2;
    }
}

/// A checked passage at nearly the scale of `pose`: that scale, cut to 12 decimals if it allows.
pub fn exact_at_top(solid: &Solid, pose: &Pose) -> Option<ExactPose> {
    [12, 9, 6].into_iter().find_map(|places| {
        let unit = Rational::from(10u64.pow(places));
        let top = Rational::try_from(pose.scale * (1.0 - SCALE_ERROR)).ok()?;
        let scale = Rational::from((top * &unit).floor()) / unit;
        exact(solid, pose, &Real::from(scale))
    })
}
