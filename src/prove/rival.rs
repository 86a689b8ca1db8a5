//! Discards the regions whose poses other trees answer for.
//!
//! Many orientations cast the same shadow: those that differ by a symmetry of the solid, and their
//! mirror images in the plane across the view. A proof need treat only the one that is nearest to an
//! anchor. So a region is closed if all its poses have an equivalent that is nearer to an anchor of
//! this layer, or is near an anchor of a prior layer. How near it is shows in the scalar part of its
//! quaternion. That is linear in the view and in the turn, so it is enough to look at the corners.

use super::orientation::{float_matrix, quaternion};
use super::tuning::RIVAL_LEAD;
use crate::algebra::number::vector::{Matrix, compose, dot, transpose};
use crate::kernel::check::{Problem, Region};
use std::ops::Range;

/// An anchor `B` with a symmetry `g`. It competes with the tree's own anchor `A` for each pose,
/// through the matrix `Y = B gᵀ Aᵀ`.
pub struct Rival {
    /// Its number in a certificate.
    pub code: usize,
    /// The unit quaternion of `±Y`.
    pub quaternion: [f64; 4],
    /// Whether `det Y = −1`, so that the equivalent is a mirror image and depends on the view.
    pub is_fold: bool,
    /// For a rival of a prior layer, the scalar part above which an equivalent is near it.
    pub nearness: Option<f64>,
}

impl Rival {
    /// The rivals of one anchor, without the anchor itself.
    pub fn all(problem: Problem, symmetries: &[Matrix<f64>]) -> Vec<Self> {
        let own = &problem.anchor().isometry;
        let undo = |g| transpose(&compose(&float_matrix(&own.matrix), g));
        let undoings = symmetries.iter().map(undo).collect::<Vec<_>>();
        let (mut rivals, mut code) = (Vec::new(), 0);
        for (n, layer) in problem.layers.iter().enumerate() {
            let nearness = problem.comes_after(n).then(|| layer.nearness().to_f64().sqrt());
            for other in layer.anchors.iter().map(|anchor| &anchor.isometry) {
                let floats = float_matrix(&other.matrix);
                for (undoing, g) in undoings.iter().zip(&problem.body.symmetries) {
                    let is_fold = (other.is_rotation == own.is_rotation) != g.is_rotation;
                    let quaternion = quaternion(&compose(&floats, undoing), !is_fold);
                    if nearness.is_some()
                        || n == problem.place.layer && (is_fold || quaternion[0] < 1.0 - RIVAL_LEAD)
                    {
                        rivals.push(Self { code, quaternion, is_fold, nearness });
                    }
                    code += 1;
                }
            }
        }
        rivals
    }

    /// The quaternion of the orientation that this rival stands for, at a unit view.
    #[inline(always)]
    pub fn at(&self, &[a, b, c]: &[f64; 3]) -> [f64; 4] {
        let [w, x, y, z] = self.quaternion;
        let folded = [
            -a * x - b * y - c * z,
            a * w + b * z - c * y,
            b * w + c * x - a * z,
            c * w + a * y - b * x,
        ];
        if self.is_fold { folded } else { self.quaternion }
    }
}

/// The code of a rival that wins on the whole of a region with unit corners and this `size`.
///
/// `live` is a stack of indices into `rivals`, and `live[inherited]` are those that could win
/// somewhere in the parent region. If none wins here, those that still can are pushed on it.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn find_winner(
    rivals: &[Rival],
    region: &Region<f64>,
    size: f64,
    live: &mut Vec<u32>,
    inherited: Range<usize>,
) -> Option<usize> {
    if inherited.is_empty() { None } else { compare(rivals, region, size, live, inherited) }
}

#[inline(always)]
fn compare(
    rivals: &[Rival],
    region: &Region<f64>,
    size: f64,
    live: &mut Vec<u32>,
    inherited: Range<usize>,
) -> Option<usize> {
    let Region { views, corners, .. } = region;
    // A lead is concave in the view of a fold, and in the quaternion for a prior layer, and so can
    // be larger between the corners.
    let bulge = 1.0 - (0..3).map(|i| dot(&views[i], &views[(i + 1) % 3])).fold(1.0, f64::min);
    // The four quaternions, coordinate by coordinate. For a fold, `q · (0, u) y` is `(0, −u) q · y`.
    let plain @ [w, x, y, z] = [0, 1, 2, 3].map(|c| corners.each_ref().map(|q| q[c]));
    let mut folded = [[[0.0; 4]; 4]; 3];
    for (product, &[a, b, c]) in folded.iter_mut().zip(views) {
        for k in 0..4 {
            product[0][k] = a * x[k] + b * y[k] + c * z[k];
            product[1][k] = c * y[k] - b * z[k] - a * w[k];
            product[2][k] = a * z[k] - c * x[k] - b * w[k];
            product[3][k] = b * x[k] - a * y[k] - c * w[k];
        }
    }
    for position in inherited {
        let rival = &rivals[live[position] as usize];
        let goals = rival.nearness.map_or(w, |nearness| [nearness; 4]);
        let slack = 2.0 * bulge * f64::from(rival.is_fold)
            + rival.nearness.map_or(0.0, |_| 0.1 * size * size);
        let (mut is_above, mut is_below, mut may_win) = (true, true, false);
        for turns in if rival.is_fold { &folded[..] } else { std::slice::from_ref(&plain) } {
            for k in 0..4 {
                let s =
                    dot(&rival.quaternion, &[turns[0][k], turns[1][k], turns[2][k], turns[3][k]]);
                is_above &= s - goals[k] > RIVAL_LEAD;
                is_below &= -s - goals[k] > RIVAL_LEAD;
                may_win |= s.abs() - goals[k] > -slack;
            }
        }
        if is_above | is_below {
            return Some(rival.code);
        }
        if may_win {
            live.push(live[position]);
        }
    }
    None
}
