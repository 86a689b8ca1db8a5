//! The matrix games of a region: we mix gaps, and the opponent picks the worst coefficient.
//!
//! Contacts are taken in as they pay, starting from those of the parent. There are three games:
//!
//! | Lanes | Rows | Weights | The shift |
//! | --- | --- | --- | --- |
//! | 16 | the 12 corners | constant | cancels at the middle view, by 2 equations |
//! | 32 | all 30 coefficients | constant | none: the solid is centrally symmetric |
//! | 72 | 60 coefficients | linear in the view | cancels for all views, by 8 equations |
//!
//! The shift cancels when, at each view corner `u_i`, the weighted edges sum to `κ u_i`.

use super::payoff::{Payoff, frame};
use super::scene::{Contact, Scene};
use super::sides::{Offers, Sides, Vertex};
use super::tableau::Tableau;
use crate::algebra::number::vector::{
    Matrix, add, apply, cross, dot, norm, scaled, transpose, unit,
};
use crate::kernel::check::{PAIRS, Region};

/// The pairs of view corners, in the order of a linear game's blocks of ten rows.
const BLOCKS: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0)];
/// The share of `κ_i` in the equations `κ₀ − κ₁ = 0` and `κ₀ − κ₂ = 0`.
const TIES: [[f64; 2]; 3] = [[1.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
/// The most contacts in a hint.
const HINTS: usize = 12;
const MOST_ROUNDS: usize = 40;
/// Pay below this, in the units of the tableau, is rounding noise.
const NOISE: f64 = 1e-12;
/// Prices that sum to less than this are no strategy, and a shift needs a thousand times more.
const LEAST_PRICES: f64 = 1e3 * NOISE;
const TELLING_PRICES: f64 = 1e6 * NOISE;
/// A weight or a gain below this is dropped.
const TRIFLE: f64 = 0.1 * NOISE;

/// Contacts with a weight for each unit view corner, on the gaps of edges of length 1.
pub type Mixture = Vec<(Contact, [f64; 3])>;

/// What a parent's game found, which its children start from.
#[derive(Clone, Copy, Default)]
pub struct Hint {
    contacts: [Contact; HINTS],
    count: usize,
    shift: [f64; 3],
}

impl Hint {
    pub fn learn(&mut self, mixture: &Mixture) {
        self.count = mixture.len().min(HINTS);
        self.contacts.iter_mut().zip(mixture).for_each(|(slot, entry)| *slot = entry.0);
    }
}

/// What a lost game says about its region.
#[derive(Clone, Copy)]
pub struct Loss {
    /// A bound from above on the value of the game.
    pub value: f64,
    /// The opponent's weight on each view corner, and on each pair of quaternion corners.
    pub views: [f64; 3],
    pub pairs: [f64; 10],
}

impl Loss {
    pub const BLIND: Self = Self { value: 0.0, views: [1.0 / 3.0; 3], pairs: [0.1; 10] };

    /// The opponent's weight on each quaternion corner.
    pub fn corners(&self) -> [f64; 4] {
        let mut corners = [0.0; 4];
        for ((k, l), weight) in PAIRS.into_iter().zip(self.pairs) {
            corners[k] += 0.5 * weight;
            corners[l] += 0.5 * weight;
        }
        corners
    }

    /// The opponent's mean pose, which is about the best one in a region with unit corners.
    pub fn pose(&self, region: &Region<f64>) -> ([f64; 3], [f64; 4]) {
        let corners = self.corners();
        let quaternion =
            std::array::from_fn(|c| (0..4).map(|k| corners[k] * region.corners[k][c]).sum());
        (unit(&apply(&transpose(&region.views), &self.views)), unit(&quaternion))
    }

    fn new(value: f64, prices: &[f64], pairs: usize) -> Self {
        let total: f64 = prices.iter().map(|price| price.max(0.0)).sum();
        if total < LEAST_PRICES {
            return Self::BLIND;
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
}

/// A region with unit corners, and who may play in it.
#[derive(Clone, Copy)]
pub struct Board<'a> {
    pub scene: &'a Scene<'a>,
    pub region: &'a Region<f64>,
    pub size: f64,
    pub sides: &'a Sides,
    pub vertices: &'a [Vertex],
    /// Whether only the pins play. Then the rows at the anchor are left out, since they are zero,
    /// and the others are divided by their distance from it.
    pub is_pinned: bool,
}

/// Room to play a game with `L` lanes in.
pub struct Table<const L: usize> {
    tableau: Tableau<L>,
    /// The contact, the view corner and the stretch of each column.
    names: Vec<(Contact, usize, f64)>,
}

impl<const L: usize> Table<L> {
    pub fn new(is_central: bool) -> Self {
        let tableau = match L {
            16 => Tableau::new(12, if is_central { 0 } else { 2 }),
            32 => Tableau::new(30, 0),
            _ => Tableau::new(60, 8),
        };
        Self { tableau, names: Vec::new() }
    }
}

/// A game under way, on gaps of `M` lanes.
pub struct Game<'a, const M: usize, const L: usize> {
    board: Board<'a>,
    table: &'a mut Table<L>,
    payoff: Payoff<M>,
    /// The frame of each view corner or, with constant weights, thrice that of the middle view.
    frames: [Matrix<f64>; 3],
    /// What 1 in the tableau is worth. A column is `1 − gap / worth`.
    worth: f64,
}

/// The block of `a_corner a_i`, and the share that `a_corner · gap` has in it.
#[inline(always)]
fn block(corner: usize, i: usize) -> (usize, f64) {
    if i == corner { (i, 1.0) } else { (3 + (4 - corner - i) % 3, 0.5) }
}

impl<'a, const M: usize, const L: usize> Game<'a, M, L> {
    const IS_LINEAR: bool = L == 72;
    const WEIGHTS: usize = if Self::IS_LINEAR { 3 } else { 1 };

    #[inline(always)]
    pub fn new(board: Board<'a>, table: &'a mut Table<L>, hint: &Hint) -> Self {
        let Region { views, corners, .. } = board.region;
        let worth = if board.is_pinned { 2.0 } else { 2.0 * board.size.min(1.0) };
        let distance = |k: usize| norm(&[corners[k][1], corners[k][2], corners[k][3]]);
        let factor = |k, l| match board.is_pinned {
            true if l == 0 => 0.0,
            true => (worth * (distance(k) + distance(l))).recip(),
            false => worth.recip(),
        };
        let shift = if board.is_pinned { [0.0; 3] } else { hint.shift };
        let frames = match Self::IS_LINEAR {
            true => views.each_ref().map(frame),
            false => [frame(&unit(&add(&add(&views[0], &views[1]), &views[2]))); 3],
        };
        table.tableau.clear();
        table.names.clear();
        let payoff = Payoff::new(board.region, &shift, factor);
        let mut game = Self { board, table, payoff, frames, worth };
        for &contact in &hint.contacts[..hint.count] {
            if !board.is_pinned || board.scene.pins.binary_search(&contact).is_ok() {
                game.admit(contact, 0..Self::WEIGHTS);
            }
        }
        game
    }

    #[inline(always)]
    fn admit(&mut self, contact: Contact, corners: std::ops::Range<usize>) {
        let Some(side) = self.board.sides.get(contact.edge) else { return };
        let (scene, live) = (self.board.scene, &self.payoff.live);
        let direction = &scene.edge(contact).direction;
        let gap = self.payoff.gap(side, direction, scene.point(contact));
        for corner in corners {
            let [x, y, kappa] = scaled(&apply(&self.frames[corner], direction), &side.stretch);
            let mut column = [0.0; L];
            if Self::IS_LINEAR {
                for block in 0..6 {
                    column[10 * block..][..10].copy_from_slice(&live[..10]);
                }
                for i in 0..3 {
                    let (block, share) = block(corner, i);
                    for pair in 0..10 {
                        column[10 * block + pair] -= share * gap[10 * i + pair];
                    }
                }
                (column[60 + 2 * corner], column[61 + 2 * corner]) = (x, y);
                (column[66], column[67]) = (TIES[corner][0] * kappa, TIES[corner][1] * kappa);
            } else {
                for lane in 0..M {
                    column[lane] = live[lane] - gap[lane];
                }
                if L == 16 && !scene.setting.body.is_central {
                    (column[12], column[13]) = (x, y);
                }
            }
            self.table.tableau.add(self.table.names.len(), column);
            self.table.names.push((contact, corner, side.stretch));
        }
    }

    /// The price of an edge's direction, in the equations of the shift.
    #[inline(always)]
    fn toll(&self, prices: &[f64; L], corner: usize) -> [f64; 3] {
        let along = match L {
            16 => [prices[12], prices[13], 0.0],
            32 => [0.0; 3],
            _ => {
                let tie = TIES[corner][0] * prices[66] + TIES[corner][1] * prices[67];
                [prices[60 + 2 * corner], prices[61 + 2 * corner], tie]
            }
        };
        apply(&transpose(&self.frames[corner]), &along)
    }

    /// The contacts whose weight at this corner pays most against `prices`, the best first.
    #[inline(always)]
    fn offers(&self, prices: &[f64; L], corner: usize, least: f64) -> Offers {
        let mut weights = [0.0; M];
        for i in 0..3 {
            let (block, share) = if Self::IS_LINEAR { block(corner, i) } else { (i, 1.0) };
            let pairs = Payoff::<M>::PAIRS;
            for pair in 0..pairs {
                weights[pairs * i + pair] = share * prices[pairs * block + pair];
            }
        }
        let prices = self.payoff.prices(&weights, &self.toll(prices, corner));
        let mut offers = Offers::above(least);
        let Board { scene, sides, vertices, .. } = self.board;
        if self.board.is_pinned {
            for (&pin, side) in
                scene.pins.iter().filter_map(|pin| Some((pin, sides.get(pin.edge)?)))
            {
                let point = add(&apply(&prices.turn, scene.point(pin)), &prices.drift);
                let pay =
                    dot(&scene.edge(pin).direction, &point) - dot(&prices.heights, &side.heights);
                offers.consider(side.stretch * pay, pin);
            }
        } else {
            sides.offer(&prices, vertices, &mut offers);
        }
        offers
    }

    /// Plays on until the game is won by `lead`, in the units of the tableau, or is at its value.
    /// Leaves our best mixture in `mixture`, and the opponent's shift in `hint`.
    #[inline(always)]
    pub fn play(&mut self, lead: f64, mixture: &mut Mixture, hint: &mut Hint) -> Result<(), Loss> {
        let mut outcome = Err(Loss::BLIND);
        for _ in 0..MOST_ROUNDS {
            let tableau = &mut self.table.tableau;
            if !tableau.optimise(1.0 + lead) {
                break;
            }
            let total = tableau.objective();
            if total > 1.0 + lead || tableau.is_unbounded() {
                outcome = Ok(());
                break;
            }
            // A contact improves the mixture if it pays more than `least`.
            let (prices, least) = (tableau.prices(), total - 1.0 + TRIFLE);
            let (mut offers, mut best) = ([Offers::above(least); 3], least);
            for (corner, offers) in offers.iter_mut().enumerate().take(Self::WEIGHTS) {
                *offers = self.offers(&prices, corner, least);
                best = best.max(offers.0[0].0);
            }
            if best <= least + NOISE && total > 1.0 + NOISE {
                outcome = Ok(());
                break;
            }
            // A lost game is played to its end, since the opponent's best strategy splits best.
            if best <= least + NOISE {
                let share = self.worth / total.max(LEAST_PRICES);
                let rows = &prices[..Payoff::<M>::PAIRS * if Self::IS_LINEAR { 6 } else { 3 }];
                outcome =
                    Err(Loss::new(Self::WEIGHTS as f64 * best * share, rows, Payoff::<M>::PAIRS));
                if L == 16 && total > TELLING_PRICES {
                    let more = cross(&self.frames[0][2], &self.toll(&prices, 0));
                    hint.shift = add(&hint.shift, &scaled(&more, &share));
                }
                break;
            }
            if self.table.tableau.width() > L / 2 + 8 {
                self.table.tableau.prune();
            }
            for (corner, offers) in offers.iter().enumerate() {
                for &(_, contact) in offers.0.iter().filter(|(pay, _)| *pay > least) {
                    self.admit(contact, corner..corner + 1);
                }
            }
        }
        mixture.clear();
        for (name, weight) in self.table.tableau.weights().filter(|(_, weight)| *weight > TRIFLE) {
            let (contact, corner, stretch) = self.table.names[name];
            let slot = mixture.iter().position(|entry| entry.0 == contact).unwrap_or_else(|| {
                mixture.push((contact, [0.0; 3]));
                mixture.len() - 1
            });
            let weights =
                &mut mixture[slot].1[if Self::IS_LINEAR { corner..corner + 1 } else { 0..3 }];
            weights.iter_mut().for_each(|sum| *sum += weight * stretch);
        }
        outcome
    }
}
