//! Chooses the edge at which to bisect an ordinary region.
//!
//! If gaps were linear, some mixture would close any region that has no passage. So a game is lost
//! only through their curvature, which the opponent exploits by mixing distant corners. We cut
//! between the corners that it mixes, but always a fairly long edge, so that regions shrink.

use super::tuning::{PATIENCE, UNMIXED};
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

    pub fn choose(&mut self, lengths: &Lengths, loss: &Loss) -> Split {
        if lengths.size() < self.goal {
            *self = Self { goal: 0.5 * lengths.size(), splits_since: 0 };
        } else {
            self.splits_since += 1;
        }
        let heed = f64::from(self.splits_since < PATIENCE);
        loss.best_split(|edge, a, b| (heed * a * b + UNMIXED) * lengths.0[edge] * lengths.0[edge])
    }
}
