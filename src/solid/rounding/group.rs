//! From an approximate group of symmetries to an exact one, in a standard frame.
//!
//! Up to sign, the matrices of a finite group are rotations. Either those have one main axis, which
//! becomes z, with any axis of a half turn across it as x: then every entry is the cosine or sine of a
//! multiple of the least turn. Or they are those of a Platonic solid, with three perpendicular axes of
//! half turns: in that frame every entry is 0, 1, 1/2, φ/2 or 1/2φ, up to sign.

use super::matching::{Match, frame};
use super::outline::Point;
use crate::Result;
use crate::algebra::number::vector::{Matrix, compose, dot, identity, neg, norm, transpose, unit};
use crate::algebra::number::{Real, parse};
use crate::solid::catalogue::circle;
use itertools::{Itertools, iproduct};
use std::f64::consts::TAU;

/// Unit axes are parallel, or perpendicular, if their product is this near to 1, or to 0. The axes of
/// the Platonic solids are at least 0.3 from perpendicular and 0.06 from parallel.
const ALIGNED: f64 = 0.03;

/// The rotation that is the matrix or its negative.
fn proper(g: &Match) -> Matrix<f64> {
    if g.is_rotation() { g.matrix } else { g.matrix.map(|row| neg(&row)) }
}

/// The order and the axis of each rotation but the identity.
fn axes(group: &[Match]) -> Vec<(usize, Point)> {
    let axis = |g: &Match| {
        // An odd power of a reflection is no rotation, but may be the inversion.
        let mut power = (g.images.clone(), g.matrix, g.is_rotation());
        let mut order = 1;
        let is_unit =
            |(images, matrix, is_rotation): &(Vec<usize>, Matrix<f64>, bool)| match is_rotation {
                true => images.iter().copied().eq(0..images.len()),
                false => {
                    (0..3).all(|i| matrix[i][i] < ALIGNED - 1.0)
                        && images.iter().enumerate().all(|(i, j)| images[*j] == i)
                }
            };
        while !is_unit(&power) && order <= group.len() {
            power = (
                power.0.iter().map(|i| g.images[*i]).collect(),
                compose(&g.matrix, &power.1),
                power.2 == g.is_rotation(),
            );
            order += 1;
        }
        // The sum of the powers of a rotation is a multiple of the projection on its axis.
        let powers = std::iter::successors(Some(identity()), |m| Some(compose(&proper(g), m)));
        let sum = powers.take(order).fold([[0.0; 3]; 3], |sum, m: Matrix<f64>| {
            [0, 1, 2].map(|i| crate::algebra::number::vector::add(&sum[i], &m[i]))
        });
        let longest = sum.into_iter().max_by(|a, b| norm(a).total_cmp(&norm(b)))?;
        (order > 1).then(|| (order, unit(&longest)))
    };
    group.iter().filter_map(axis).collect()
}

/// The standard frame that is nearest the present one, as rows, and the group's matrices in it.
pub fn exact(group: &[Match]) -> Result<(Matrix<f64>, Vec<Matrix<Real>>)> {
    let axes = axes(group);
    let (turns, main) =
        axes.iter().copied().max_by_key(|(order, _)| *order).unwrap_or((1, [0.0, 0.0, 1.0]));
    let is_platonic =
        axes.iter().any(|(order, axis)| *order > 2 && dot(axis, &main).abs() < 1.0 - ALIGNED);
    let of_order = |wanted: usize| {
        let found = axes.iter().filter(move |(order, _)| *order == wanted);
        found.flat_map(|(_, axis)| [*axis, neg(axis)]).collect_vec()
    };
    let (along, across) = match turns {
        1 => (vec![main], Vec::new()),
        4 if is_platonic => (of_order(4), of_order(4)),
        _ => (of_order(if is_platonic { 2 } else { turns }), of_order(2)),
    };
    let mut pairs =
        iproduct!(along.clone(), across).filter(|(z, x)| dot(z, x).abs() < ALIGNED).collect_vec();
    if pairs.is_empty() {
        pairs = along.iter().map(|z| (*z, identity()[usize::from(z[0].abs() > 0.9)])).collect();
    }
    let frames = pairs.iter().map(|(z, x)| frame(z, x, 1.0)).map(|[z, x, y]| [x, y, z]);
    let trace = |m: &Matrix<f64>| m[0][0] + m[1][1] + m[2][2];
    let frame = frames.max_by(|a, b| trace(a).total_cmp(&trace(b))).unwrap_or_else(identity);

    let turned = group.iter().map(|g| compose(&compose(&frame, &g.matrix), &transpose(&frame)));
    let mut matrices = if is_platonic {
        let golden = if turns == 5 { vec![parse("phi/2")?] } else { Vec::new() };
        let half = Real::one() / Real::from(2);
        let golden = golden.into_iter().flat_map(|x| [&x - &half, x, half.clone()]);
        let sizes = golden.chain([Real::zero(), Real::one()]).flat_map(|x| [-&x, x]).collect_vec();
        let nearest = |entry: f64| {
            let gap = |x: &&Real| (x.to_f64() - entry).abs();
            sizes.iter().min_by(|x, y| gap(x).total_cmp(&gap(y))).cloned().unwrap_or_default()
        };
        turned.map(|m| m.map(|row| row.map(nearest))).collect_vec()
    } else {
        // With the sign, an odd number of turns doubles.
        let steps = if turns % 2 == 1 { 2 * turns } else { turns };
        let (circle, zero) = (circle(steps)?, Real::zero);
        let exact = |m: Matrix<f64>| {
            let step =
                (m[1][0].atan2(m[0][0]) / TAU * steps as f64).round().rem_euclid(steps as f64);
            let [cos, sin] = circle[step as usize].clone();
            let hand = Real::from((m[0][0] * m[1][1] - m[0][1] * m[1][0]).signum() as i64);
            let second = [-&sin * &hand, &cos * &hand];
            let [right, below] = second;
            [
                [cos, right, zero()],
                [sin, below, zero()],
                [zero(), zero(), Real::from(m[2][2].signum() as i64)],
            ]
        };
        turned.map(exact).collect_vec()
    };
    Real::unify(matrices.iter_mut().flatten().flatten())?;
    Ok((frame, matrices))
}
