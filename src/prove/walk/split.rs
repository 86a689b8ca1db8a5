//! Chooses the edge at which to bisect an ordinary region.
//!
//! If gaps were linear, some mixture would close any region that has no passage. So a game is lost
//! only through their curvature, which the opponent exploits by mixing distant corners. We cut
//! between the corners that it mixes, but always a fairly long edge, so that regions shrink.

use super::tuning::{PATIENCE, SPIN_WEIGHT, UNMIXED, VIEW_MIXING};
use crate::algebra::number::vector::{dot, quaternion_product, sub};
use crate::kernel::certificate::tree::{EDGES, SIDES};
use crate::kernel::check::Region;
use crate::prove::games::Loss;
use crate::prove::region::{Lengths, Split};

/// What the splits on the way to a region have achieved. Following the opponent can cut off slivers
/// for ever, and this notices when it does.
#[derive(Clone, Copy)]
pub struct Splitter {
    /// Half of a size that the region once had.
    goal: f64,
    splits_since: usize,
}

impl Splitter {
    pub const AT_ROOT: Self = Self { goal: f64::INFINITY, splits_since: 0 };

    pub fn choose(&mut self, unit_region: &Region<f64>, lengths: &Lengths, loss: &Loss) -> Split {
        if lengths.size() < self.goal {
            *self = Self { goal: 0.5 * lengths.size(), splits_since: 0 };
        } else {
            self.splits_since += 1;
        }
        let heed = f64::from(self.splits_since < PATIENCE);
        // The way in which the quaternion moves as the plug spins about the view.
        let [x, y, z] = loss.mean_view(unit_region);
        let spin =
            quaternion_product(&[0.0, 2.0 * x, 2.0 * y, 2.0 * z], &loss.mean_turn(unit_region));
        loss.best_split(|edge, a, b| {
            let (square, (k, l)) = (lengths.0[edge] * lengths.0[edge], EDGES[edge]);
            if edge < SIDES {
                return (heed * VIEW_MIXING * a * b + UNMIXED) * square;
            }
            let spun = dot(&sub(&unit_region.corners[k], &unit_region.corners[l]), &spin);
            (heed * a * b + UNMIXED) * (square + SPIN_WEIGHT * spun * spun)
        })
    }
}
