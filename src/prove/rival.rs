//! Discards regions whose poses all have an equivalent that other trees answer for: one nearer to
//! an anchor of this layer, or one near an anchor of a prior layer.
//!
//! The scalar part of that equivalent is linear in the view and in the quaternion, so it is enough
//! to look at the corners.

use super::anchor::{matrix, quaternion};
use crate::algebra::number::vector::{Matrix, compose, dot, transpose};
use crate::kernel::check::{Problem, Region};
use std::ops::Range;

/// The lead that a rival needs, well above the checker's rounding.
const LEAD: f64 = 1e-12;

pub struct Rival {
    /// Its number in a certificate.
    pub code: usize,
    /// The unit quaternion of `±Y`.
    pub quaternion: [f64; 4],
    /// Whether `det Y = −1`.
    pub is_fold: bool,
    /// For a rival of a prior layer, the scalar part above which an equivalent is near it.
    pub nearness: Option<f64>,
}

impl Rival {
    /// The rivals of one anchor, without the anchor itself.
    pub fn all(problem: Problem, symmetries: &[Matrix<f64>]) -> Vec<Self> {
        let own = &problem.anchor().isometry;
        let undo = |g| transpose(&compose(&matrix(&own.matrix), g));
        let undoings = symmetries.iter().map(undo).collect::<Vec<_>>();
        let (mut rivals, mut code) = (Vec::new(), 0);
        for (n, layer) in problem.layers.iter().enumerate() {
            let nearness = problem.comes_after(n).then(|| layer.nearness().to_f64().sqrt());
            for other in layer.anchors.iter().map(|anchor| &anchor.isometry) {
                let floats = matrix(&other.matrix);
                for (undoing, g) in undoings.iter().zip(&problem.body.symmetries) {
                    let is_fold = (other.is_rotation == own.is_rotation) != g.is_rotation;
                    let quaternion = quaternion(&compose(&floats, undoing), !is_fold);
                    if nearness.is_some()
                        || n == problem.place.0 && (is_fold || quaternion[0] < 1.0 - LEAD)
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
/// Failing that, appends to `live` those of `live[inherited]` that may win on a part of it.
#[inline(always)]
pub fn refine(
    rivals: &[Rival],
    (region, size): (&Region<f64>, f64),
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
        if above.max(below) > LEAD {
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
