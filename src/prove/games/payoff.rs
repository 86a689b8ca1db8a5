//! The Bernstein coefficients of the gaps on a region, which are the rows of its games.
//!
//! A gap is linear in the view and quadratic in the quaternion, so it has 3 × 10 coefficients: its
//! polar form at a view corner and two quaternion corners. Lane `P i + pair` is for view corner
//! `i`. With 16 lanes `P` is 4, and only the values at the twelve corners are there: a mixture of
//! gaps is nearly always concave in the quaternion, so that those are the least.

use super::lanes::{Aligned, axpy};
use super::sides::{Prices, Side};
use crate::algebra::number::vector::{self, Matrix};
use crate::kernel::check::{PAIRS, Region};

/// The pairs of view corners, in the order of the blocks of rows. A game with constant weights has
/// only the first three.
pub const BLOCKS: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0)];

/// The rows of all gaps of a region. For the edge `d` with the heights `h_i`, and the plug point `p`,
/// they are `Σ d_x (Σ p_y turned[x][y] + shifted[x]) − Σ h_i still[i]`.
pub struct Payoff<const M: usize> {
    turned: [[Aligned<M>; 3]; 3],
    shifted: [Aligned<M>; 3],
    still: [Aligned<M>; 3],
    /// 1 in the lanes that count.
    pub live: Aligned<M>,
    /// The same once more, as the opponent mixes it. For each pair of quaternion corners, three rows of
    /// four have the plug's turn and its shift, and then comes `|q|²`.
    motions: [Aligned<16>; 10],
    views: [[f64; 3]; 3],
}

/// The polar form of `|q|² R(q)`.
#[inline(always)]
pub fn polar_rotation(p: &[f64; 4], q: &[f64; 4]) -> Matrix<f64> {
    let both = |i: usize, j: usize| p[i] * q[j] + p[j] * q[i];
    let [w, x, y, z] = [p[0] * q[0], p[1] * q[1], p[2] * q[2], p[3] * q[3]];
    [
        [w + x - y - z, both(1, 2) - both(0, 3), both(1, 3) + both(0, 2)],
        [both(1, 2) + both(0, 3), w - x + y - z, both(2, 3) - both(0, 1)],
        [both(1, 3) - both(0, 2), both(2, 3) + both(0, 1), w - x - y + z],
    ]
}

#[expect(clippy::needless_range_loop, reason = "plain loops over lanes are what compiles to SIMD")]
impl<const M: usize> Payoff<M> {
    pub const PAIRS: usize = if M == 16 { 4 } else { 10 };

    /// The gaps of a region with unit corners when the plug is shifted by `shift`, with each pair
    /// of quaternion corners times its `factor`.
    #[inline(always)]
    pub fn new(
        region: &Region<f64>,
        shift: &[f64; 3],
        factor: impl Fn(usize, usize) -> f64,
    ) -> Self {
        let zero = Aligned([0.0; M]);
        let (mut turns, mut lengths, mut views) = ([[zero; 3]; 3], zero, [zero; 3]);
        let mut payoff = Self {
            turned: [[zero; 3]; 3],
            shifted: [zero; 3],
            still: [zero; 3],
            live: zero,
            motions: [Aligned([0.0; 16]); 10],
            views: region.views,
        };
        for (pair, (k, l)) in PAIRS.into_iter().enumerate().take(Self::PAIRS) {
            let (p, factor) = (&region.corners[k], factor(k, l));
            let q = vector::scaled(&region.corners[l], &factor);
            let (turn, length) = (polar_rotation(p, &q), vector::dot(p, &q));
            for x in 0..3 {
                payoff.motions[pair][4 * x..][..3].copy_from_slice(&turn[x]);
                payoff.motions[pair][4 * x + 3] = shift[x] * length;
            }
            payoff.motions[pair][12] = length;
            for (i, u) in region.views.iter().enumerate() {
                let lane = Self::PAIRS * i + pair;
                for x in 0..3 {
                    for y in 0..3 {
                        turns[x][y][lane] = turn[x][y];
                    }
                    views[x][lane] = u[x];
                }
                (lengths[lane], payoff.still[i][lane]) = (length, length);
                payoff.live[lane] = f64::from(factor > 0.0);
            }
        }
        // `(d × u) · p` is `d · (u × p)`.
        for x in 0..3 {
            let (next, last) = ((x + 1) % 3, (x + 2) % 3);
            for (y, turned) in payoff.turned[x].iter_mut().enumerate() {
                for lane in 0..M {
                    turned[lane] = views[next][lane] * turns[last][y][lane]
                        - views[last][lane] * turns[next][y][lane];
                }
            }
            for lane in 0..M {
                payoff.shifted[x][lane] = (views[next][lane] * shift[last]
                    - views[last][lane] * shift[next])
                    * lengths[lane];
            }
        }
        payoff
    }

    /// The stretched gap of a side with this direction, and a plug point.
    #[inline(always)]
    pub fn gap(&self, side: &Side, direction: &[f64; 3], point: &[f64; 3]) -> [f64; M] {
        let mut gap = [0.0; M];
        for x in 0..3 {
            let mut along = *self.shifted[x];
            for (coordinate, lanes) in point.iter().zip(&self.turned[x]) {
                axpy(&mut along, *coordinate, lanes);
            }
            axpy(&mut gap, side.stretch * direction[x], &along);
            axpy(&mut gap, -side.stretch * side.heights[x], &self.still[x]);
        }
        gap
    }

    /// What contacts pay against these weights on the lanes, less `charge` times their direction.
    #[inline(always)]
    pub fn prices(&self, weights: &[f64; M], charge: &[f64; 3]) -> Prices {
        let (mut rows, mut heights) = ([[0.0; 4]; 3], [0.0; 3]);
        for (i, u) in self.views.iter().enumerate() {
            let mut mixed = [0.0; 16];
            for pair in 0..Self::PAIRS {
                axpy(&mut mixed, weights[Self::PAIRS * i + pair], &self.motions[pair]);
            }
            let (motion, _) = mixed.as_chunks::<4>();
            for x in 0..3 {
                let (next, last) = ((x + 1) % 3, (x + 2) % 3);
                axpy(&mut rows[x], u[next], &motion[last]);
                axpy(&mut rows[x], -u[last], &motion[next]);
            }
            heights[i] = mixed[12];
        }
        let mut prices = Prices { heights, ..Prices::default() };
        for (x, [a, b, c, drift]) in rows.into_iter().enumerate() {
            (prices.turn[x], prices.drift[x]) = ([a, b, c], drift - charge[x]);
        }
        prices
    }
}
