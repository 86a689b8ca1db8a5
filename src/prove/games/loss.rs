//! What a lost game says about its region.

use super::payoff::BLOCKS;
use super::tuning::LEAST_PRICES;
use crate::algebra::number::vector::{apply, transpose, unit};
use crate::kernel::certificate::tree::{EDGES, SIDES};
use crate::kernel::check::{PAIRS, Region};
use crate::prove::region::Split;

/// The opponent's best strategy in a game that we have lost. It mixes the rows of the game, each of
/// which belongs to one or two view corners and a pair of quaternion corners.
#[derive(Clone, Copy)]
pub struct Loss {
    /// A bound from above on the value of the game, which is not positive.
    pub value: f64,
    /// The opponent's weight on each view corner.
    pub views: [f64; 3],
    /// Its weight on each of the [`PAIRS`] of quaternion corners.
    pub pairs: [f64; 10],
}

impl Loss {
    /// For a region about which no game has said anything.
    pub const UNIFORM: Self = Self { value: 0.0, views: [1.0 / 3.0; 3], pairs: [0.1; 10] };

    /// From the prices of the rows, which come in blocks of `pairs`.
    pub(super) fn new(value: f64, prices: &[f64], pairs: usize) -> Self {
        let total: f64 = prices.iter().map(|price| price.max(0.0)).sum();
        if total < LEAST_PRICES {
            return Self::UNIFORM;
        }
        let mut loss = Self { value, views: [0.0; 3], pairs: [0.0; 10] };
        for (row, price) in prices.iter().enumerate().filter(|(_, price)| **price > 0.0) {
            let ((i, j), share) = (BLOCKS[row / pairs], price / total);
            loss.views[i] += 0.5 * share;
            loss.views[j] += 0.5 * share;
            loss.pairs[row % pairs] += share;
        }
        loss
    }

    /// The opponent's weight on each quaternion corner.
    fn corners(&self) -> [f64; 4] {
        let mut corners = [0.0; 4];
        for ((k, l), weight) in PAIRS.into_iter().zip(self.pairs) {
            corners[k] += 0.5 * weight;
            corners[l] += 0.5 * weight;
        }
        corners
    }

    /// The opponent's mean view in a region with unit corners. With its mean turn, that is about the
    /// pose of the region in which the largest plug fits.
    pub fn mean_view(&self, region: &Region<f64>) -> [f64; 3] {
        unit(&apply(&transpose(&region.views), &self.views))
    }

    pub fn mean_turn(&self, region: &Region<f64>) -> [f64; 4] {
        let corners = self.corners();
        unit(&std::array::from_fn(|c| (0..4).map(|k| corners[k] * region.corners[k][c]).sum()))
    }

    /// Bisects the edge with the highest `score`, which gets the edge and the opponent's weights on
    /// its two ends. The half with the heavier end comes first.
    pub fn best_split(&self, score: impl Fn(usize, f64, f64) -> f64) -> Split {
        let corners = self.corners();
        let (mut best, mut highest) = (Split { edge: SIDES, first_half: 0 }, 0.0);
        for (edge, (i, j)) in EDGES.into_iter().enumerate() {
            let weights = if edge < SIDES { &self.views[..] } else { &corners[..] };
            let score = score(edge, weights[i], weights[j]);
            if score > highest {
                best = Split { edge, first_half: usize::from(weights[j] > weights[i]) };
                highest = score;
            }
        }
        best
    }
}
