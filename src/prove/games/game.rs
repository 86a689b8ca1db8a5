//! Solves the matrix game of one region, by the simplex method with column generation.
//!
//! The columns are contacts, and the rows coefficients of their gaps. There are far too many contacts
//! to list. So a game starts from those that the parent region used, and each round takes in the ones
//! that do best against the opponent's current strategy. There are three sizes of game:
//!
//! | Lanes | Rows | Weights | The shift |
//! | --- | --- | --- | --- |
//! | 16 | the 12 corners | constant | cancels at the middle view, by 2 equations |
//! | 32 | all 30 coefficients | constant | none: the solid is centrally symmetric |
//! | 72 | 60 coefficients | linear in the view | cancels for all views, by 8 equations |
//!
//! The shift cancels when, at each view corner `u_i`, the weighted edges sum to `κ u_i`.

use super::loss::Loss;
use super::payoff::Payoff;
use super::sides::{Offer, Side, Sides, frame};
use super::tableau::Tableau;
use super::tuning::{HINTS, LEAST_PRICES, MOST_ROUNDS, NOISE, ROUGH_VALUE, TELLING_PRICES, TRIFLE};
use crate::algebra::number::vector::{
    Matrix, add, apply, cross, dot, norm, scaled, transpose, unit,
};
use crate::kernel::check::Region;
use crate::prove::scene::{Contact, Scene};

/// The share of `κ_i` in the equations `κ₀ − κ₁ = 0` and `κ₀ − κ₂ = 0`.
const TIES: [[f64; 2]; 3] = [[1.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];

/// A contact with a weight for each unit view corner, on the gap of an edge of length 1.
#[derive(Clone, Copy)]
pub struct WeightedContact {
    pub contact: Contact,
    pub weights: [f64; 3],
}

/// Our strategy in a game.
pub type Mixture = Vec<WeightedContact>;

/// What a parent's game found, which its children start from.
#[derive(Clone, Copy, Default)]
pub struct Hint {
    contacts: [Contact; HINTS],
    count: usize,
    /// The shift at which the plug fits best, as far as the games so far can tell.
    shift: [f64; 3],
}

impl Hint {
    pub fn learn(&mut self, mixture: &Mixture) {
        self.count = mixture.len().min(HINTS);
        self.contacts.iter_mut().zip(mixture).for_each(|(slot, entry)| *slot = entry.contact);
    }
}

/// A region, and the edges that can matter in it.
#[derive(Clone, Copy)]
pub struct Board<'a> {
    pub scene: &'a Scene<'a>,
    /// The region with the corners that the checker sees, and with those at length 1.
    pub region: &'a Region<f64>,
    pub unit_region: &'a Region<f64>,
    pub size: f64,
    pub sides: &'a Sides,
    /// Whether only the pins play. Then the rows at the anchor are left out, since they are zero,
    /// and the others are divided by their distance from it.
    pub only_pins: bool,
}

/// What a column of the tableau stands for.
#[derive(Clone, Copy)]
struct Column {
    contact: Contact,
    /// The view corner whose weight it is, if the weights are linear in the view.
    corner: usize,
    /// The factor by which its gap was multiplied.
    stretch: f64,
}

/// The buffers of a game with `L` lanes.
pub struct Table<const L: usize> {
    tableau: Tableau<L>,
    columns: Vec<Column>,
    /// In a game of pins, those whose edges are sides.
    pins: Vec<(Contact, Side)>,
}

impl<const L: usize> Table<L> {
    pub fn new(is_central: bool) -> Self {
        let tableau = match L {
            16 => Tableau::new(12, if is_central { 0 } else { 2 }),
            32 => Tableau::new(30, 0),
            _ => Tableau::new(60, 8),
        };
        Self { tableau, columns: Vec::new(), pins: Vec::new() }
    }
}

/// A game under way, on gaps of `M` lanes.
pub struct Game<'a, const M: usize, const L: usize> {
    board: Board<'a>,
    table: &'a mut Table<L>,
    payoff: Payoff<M>,
    /// The frame of each view corner or, with constant weights, thrice that of the middle view.
    frames: [Matrix<f64>; 3],
    /// The gap that counts as 1 in the tableau. A column is `1 − gap / unit_value`.
    unit_value: f64,
}

/// The block of `a_corner a_i`, and the share that `a_corner · gap` has in it.
#[inline(always)]
fn block(corner: usize, i: usize) -> (usize, f64) {
    if i == corner { (i, 1.0) } else { (3 + (4 - corner - i) % 3, 0.5) }
}

impl<'a, const M: usize, const L: usize> Game<'a, M, L> {
    pub const IS_LINEAR: bool = L == 72;
    const WEIGHTS: usize = if Self::IS_LINEAR { 3 } else { 1 };

    #[inline(always)]
    pub fn new(board: Board<'a>, table: &'a mut Table<L>, hint: &Hint) -> Self {
        let Region { views, corners, .. } = board.unit_region;
        let unit_value = if board.only_pins { 2.0 } else { 2.0 * board.size.min(1.0) };
        let distance = |k: usize| norm(&[corners[k][1], corners[k][2], corners[k][3]]);
        let factor = |k, l| match board.only_pins {
            true if l == 0 => 0.0,
            true => (unit_value * (distance(k) + distance(l))).recip(),
            false => unit_value.recip(),
        };
        let shift = if board.only_pins { [0.0; 3] } else { hint.shift };
        let frames = match Self::IS_LINEAR {
            true => views.each_ref().map(frame),
            false => [frame(&unit(&add(&add(&views[0], &views[1]), &views[2]))); 3],
        };
        table.tableau.clear();
        table.columns.clear();
        if board.only_pins {
            let with_side = |&pin: &Contact| Some((pin, board.sides.get(pin.edge)?));
            table.pins = board.scene.pins.iter().filter_map(with_side).collect();
        }
        let payoff = Payoff::new(board.unit_region, &shift, factor);
        let mut game = Self { board, table, payoff, frames, unit_value };
        for &contact in &hint.contacts[..hint.count] {
            if (!board.only_pins || board.scene.pins.binary_search(&contact).is_ok())
                && let Some(side) = board.sides.get(contact.edge)
            {
                game.admit(contact, &side, 0..Self::WEIGHTS);
            }
        }
        game
    }

    /// Adds the columns of a contact's weights at these view corners.
    #[inline(always)]
    fn admit(&mut self, contact: Contact, side: &Side, corners: std::ops::Range<usize>) {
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
            self.table.tableau.add(self.table.columns.len(), column);
            self.table.columns.push(Column { contact, corner, stretch: side.stretch });
        }
    }

    /// What the equations of the shift charge for an edge, as a linear function of its direction.
    #[inline(always)]
    fn direction_price(&self, prices: &[f64; L], corner: usize) -> [f64; 3] {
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

    /// Some contacts whose weight at this corner pays more than `least` against `prices`, the best of
    /// all among them.
    #[inline(always)]
    fn offers(&self, prices: &[f64; L], corner: usize, least: f64) -> [Offer; 4] {
        let mut weights = [0.0; M];
        for i in 0..3 {
            let (block, share) = if Self::IS_LINEAR { block(corner, i) } else { (i, 1.0) };
            let pairs = Payoff::<M>::PAIRS;
            for pair in 0..pairs {
                weights[pairs * i + pair] = share * prices[pairs * block + pair];
            }
        }
        let prices = self.payoff.prices(&weights, &self.direction_price(prices, corner));
        let Board { scene, sides, .. } = self.board;
        if !self.board.only_pins {
            return sides.offers(scene, &prices, least);
        }
        let mut offers = [Offer::default(); 4];
        for (number, &(contact, side)) in self.table.pins.iter().enumerate() {
            let point = add(&apply(&prices.turn, scene.point(contact)), &prices.drift);
            let pay =
                dot(&scene.edge(contact).direction, &point) - dot(&prices.heights, &side.heights);
            let (gain, best) =
                (side.stretch * pay - least, &mut offers[4 * number / self.table.pins.len()]);
            if gain > best.gain {
                *best = Offer { gain, contact, side };
            }
        }
        offers
    }

    /// Plays on until the game is won by `lead`, in the units of the tableau, or is at its value.
    /// Leaves our best mixture in `mixture`, and the opponent's shift in `hint`.
    #[inline(always)]
    pub fn play(&mut self, lead: f64, mixture: &mut Mixture, hint: &mut Hint) -> Result<(), Loss> {
        let mut result = Err(Loss::UNIFORM);
        for _ in 0..MOST_ROUNDS {
            let tableau = &mut self.table.tableau;
            if !tableau.optimise(1.0 + lead) {
                break;
            }
            let total = tableau.objective();
            if total > 1.0 + lead || tableau.is_unbounded() {
                result = Ok(());
                break;
            }
            // A contact improves the mixture if it pays more than `least`.
            let (prices, least) = (tableau.prices(), total - 1.0 + TRIFLE);
            let (mut offers, mut gain) = ([[Offer::default(); 4]; 3], 0.0);
            for (corner, offers) in offers.iter_mut().enumerate().take(Self::WEIGHTS) {
                *offers = self.offers(&prices, corner, least);
                for offer in offers {
                    gain = if offer.gain > gain { offer.gain } else { gain };
                }
            }
            if gain <= NOISE && total > 1.0 + NOISE {
                result = Ok(());
                break;
            }
            let best = least + gain;
            // A lost game is played on until its value is roughly known, since only a good strategy of
            // the opponent's splits well.
            if gain <= NOISE || L == 16 && gain < -ROUGH_VALUE * best {
                let share = self.unit_value / total.max(LEAST_PRICES);
                let rows = &prices[..Payoff::<M>::PAIRS * if Self::IS_LINEAR { 6 } else { 3 }];
                result =
                    Err(Loss::new(Self::WEIGHTS as f64 * best * share, rows, Payoff::<M>::PAIRS));
                if L == 16 && total > TELLING_PRICES {
                    let more = cross(&self.frames[0][2], &self.direction_price(&prices, 0));
                    hint.shift = add(&hint.shift, &scaled(&more, &share));
                }
                break;
            }
            if self.table.tableau.width() > L / 2 + 8 {
                self.table.tableau.prune_to(0);
            }
            for (corner, offers) in offers.iter().enumerate().take(Self::WEIGHTS) {
                for offer in offers.iter().filter(|offer| offer.gain > 0.0) {
                    self.admit(offer.contact, &offer.side, corner..corner + 1);
                }
            }
        }
        mixture.clear();
        for (name, weight) in self.table.tableau.weights().filter(|(_, weight)| *weight > TRIFLE) {
            let Column { contact, corner, stretch } = self.table.columns[name];
            let slot =
                mixture.iter().position(|entry| entry.contact == contact).unwrap_or_else(|| {
                    mixture.push(WeightedContact { contact, weights: [0.0; 3] });
                    mixture.len() - 1
                });
            let weights =
                &mut mixture[slot].weights[if Self::IS_LINEAR { corner..corner + 1 } else { 0..3 }];
            weights.iter_mut().for_each(|sum| *sum += weight * stretch);
        }
        result
    }
}
