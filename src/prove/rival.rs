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
#[inline(always)]
pub fn find_winner(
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
    for position in inherited {
        let rival = &rivals[live[position] as usize];
        let (mut above, mut below, mut anywhere) = (f64::MAX, f64::MAX, f64::MIN);
        for view in &views[..if rival.is_fold { 3 } else { 1 }] {
            let axis = rival.at(view);
            for q in corners {
                let (s, goal) = (dot(q, &axis), rival.nearness.unwrap_or(q[0]));
                (above, below) = (above.min(s - goal), below.min(-s - goal));
                anywhere = anywhere.max(s.abs() - goal);
            }
        }
        if above.max(below) > RIVAL_LEAD {
            return Some(rival.code);
        }
        let slack = 2.0 * bulge * f64::from(rival.is_fold)
            + rival.nearness.map_or(0.0, |_| 0.1 * size * size);
        if anywhere > -slack {
            live.push(live[position]);
        }
    }
    None
}
