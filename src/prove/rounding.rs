//! Turns a winning mixture into the shortest leaf that the checker will accept.

use super::game::{Board, Mixture};
use crate::algebra::number::vector::{add, cross, dot, norm, scaled, sub, unit};
use crate::kernel::certificate::tree::{KAPPA_UNIT, Monomial};
use crate::kernel::check::{Contact, Expansion, Region, shift_bound, solve};
use crate::prove::encode;
use std::array::from_fn;

/// The least coefficient, for each unit of weight, that rounding errors cannot have made positive.
const MARGIN: f64 = 2e-14;
/// Three unit edges with a smaller determinant are not solved for: that would magnify errors.
const FLAT: f64 = 2e-3;
/// What is left of a sum of unit edges that cancel, for each unit of weight.
const CANCELLED: f64 = 1e-9;
/// A solved weight below this, beside whole ones, is too small to be sure of. It counts as negative.
const LEAST_SOLVED: f64 = 1e-3;
/// In a region larger than this, rounding to 21 bits seldom costs a game that is won.
const COARSE: f64 = 1e-2;

/// The lengths of weights that are tried. Most are whole bytes of a varint; the first packs well.
const BITS: [u32; 8] = [4, 7, 14, 21, 28, 35, 42, 49];

/// Room to round in.
#[derive(Default)]
pub struct Rounder {
    /// The checker's contacts, with their weights for the true view corners.
    contacts: Vec<(Contact<f64>, [f64; 3])>,
    whole: Vec<[f64; 3]>,
    sum: Expansion<f64>,
}

/// Changes constant weights, which cancel the shift at the middle view, as little as will make them
/// cancel it at each corner. Returns whether they need no change, as when the edges sum to zero.
#[inline(always)]
fn spread(board: &Board, mixture: &mut Mixture) -> bool {
    let (mut moments, mut sum, mut total) = ([[0.0; 3]; 3], [0.0; 3], 0.0);
    for (contact, [weight, ..]) in mixture.iter() {
        let direction = &board.scene.edge(*contact).direction;
        let weighted = scaled(direction, weight);
        moments = from_fn(|x| add(&moments[x], &scaled(direction, &weighted[x])));
        (sum, total) = (add(&sum, &weighted), total + weight);
    }
    if norm(&sum) < CANCELLED * total {
        return true;
    }
    (0..3).for_each(|x| moments[x][x] += CANCELLED * total);
    let views = &board.region.views;
    let kappa = dot(&sum, &unit(&add(&add(&views[0], &views[1]), &views[2])));
    for (i, u) in views.iter().enumerate() {
        let pull = solve(moments.each_ref(), &sub(&scaled(u, &kappa), &sum)).unwrap_or_default();
        for (contact, weights) in mixture.iter_mut() {
            weights[i] *= (1.0 + dot(&board.scene.edge(*contact).direction, &pull)).max(0.0);
        }
    }
    false
}

impl Rounder {
    /// Writes the leaf of a mixture, if some precision keeps the game won. `region` has its true
    /// corners, and `is_linear` says whether the weights were found for each of them.
    #[inline(never)]
    pub fn write(
        &mut self,
        (board, region): (&Board, &Region<f64>),
        (mixture, is_linear): (&mut Mixture, bool),
        out: &mut Vec<u8>,
    ) -> bool {
        let scene = board.scene;
        let is_central = scene.setting.body.is_central;
        let is_constant = is_central || (!is_linear && spread(board, mixture));
        let lengths = region.views.each_ref().map(norm);
        self.contacts.clear();
        for (contact, weights) in mixture.iter() {
            let (edge, Some(side)) = (scene.edge(*contact), board.sides.get(contact.edge)) else {
                return false;
            };
            let heights = from_fn(|i| side.heights[i] * lengths[i] * edge.length);
            let weights =
                from_fn(|i| weights[i] / edge.length * if is_constant { 1.0 } else { lengths[i] });
            let direction = scaled(&edge.direction, &edge.length);
            self.contacts
                .push((Contact { direction, point: *scene.point(*contact), heights }, weights));
        }
        let bases = (!is_constant)
            .then(|| Some([self.basis(0)?, self.basis(1)?, self.basis(2)?]))
            .flatten();
        // The checker knows the zeros of pins only if the shift is zero at the anchor, or cancels.
        if board.is_pinned && !(is_central || bases.is_some() || scene.plug.shift_vanishes) {
            return false;
        }
        let largest = self.contacts.iter().flat_map(|entry| entry.1).fold(0.0, f64::max);
        let precisions = match bases {
            Some(_) => &BITS[1..4],
            None => &BITS[if is_constant { 0 } else { 2 }..],
        };
        for &bits in precisions {
            let stretch = ((1u64 << bits) - 2) as f64 / largest;
            self.whole.clear();
            self.whole.extend(
                self.contacts.iter().map(|entry| entry.1.map(|w| (w * stretch + 0.5).floor())),
            );
            let kappa = bases.map(|bases| self.balance(board, region, stretch, &bases));
            let Some(wins) = self.wins(board, region, is_constant, kappa.is_some()) else {
                continue;
            };
            if !wins {
                if bits >= 21 && board.size > COARSE { break } else { continue }
            }
            let entries = mixture
                .iter()
                .zip(&self.whole)
                .enumerate()
                .filter(|(_, entry)| *entry.1 != [0.0; 3]);
            let entries = entries.map(|(n, ((contact, _), whole))| {
                (n, scene.code(*contact), whole.map(|w| w as u64))
            });
            match kappa.zip(bases) {
                Some((kappa, bases)) => {
                    let given = |n, whole: [u64; 3]| {
                        from_fn(|i| (!bases[i].contains(&n)).then_some(whole[i]))
                    };
                    encode::put_solved(
                        out,
                        kappa,
                        &entries
                            .map(|(n, code, whole)| (code, given(n, whole)))
                            .collect::<Vec<_>>(),
                    );
                }
                None => encode::put_contacts(
                    out,
                    &entries.map(|(_, code, whole)| (code, whole)).collect::<Vec<_>>(),
                    !is_constant,
                ),
            }
            return true;
        }
        false
    }

    /// Three contacts that are heavy at this corner, and whose edges are far from one plane.
    #[inline(always)]
    fn basis(&self, corner: usize) -> Option<[usize; 3]> {
        let (a, first) = self.heaviest(corner, |d| dot(d, d))?;
        let (b, second) = self.heaviest(corner, |d| dot(d, d) - dot(&first, d).powi(2))?;
        let across = cross(&first, &second);
        let (c, third) = self.heaviest(corner, |d| dot(&across, d).powi(2))?;
        (dot(&across, &third).abs() > FLAT).then_some([a, b, c])
    }

    /// The contact whose weighted edge has the largest `square`, and its direction.
    #[inline(always)]
    fn heaviest(
        &self,
        corner: usize,
        square: impl Fn(&[f64; 3]) -> f64,
    ) -> Option<(usize, [f64; 3])> {
        let (mut best, mut most) = (None, 0.0);
        for (n, (contact, weights)) in self.contacts.iter().enumerate() {
            let score = square(&contact.direction) * weights[corner] * weights[corner];
            (best, most) = if score > most { (Some(n), score) } else { (best, most) };
        }
        best.map(|n| (n, unit(&self.contacts[n].0.direction)))
    }

    /// Rounds `κ`, and solves for the weights of the bases as the checker will.
    #[inline(always)]
    fn balance(
        &mut self,
        board: &Board,
        region: &Region<f64>,
        stretch: f64,
        bases: &[[usize; 3]; 3],
    ) -> i32 {
        let (u, step) =
            (&region.views[0], board.scene.setting.outline.reach / f64::from(KAPPA_UNIT));
        let along: f64 = self
            .contacts
            .iter()
            .map(|(contact, weights)| weights[0] * dot(&contact.direction, u))
            .sum();
        let kappa = (along * stretch / dot(u, u) / step).round() as i32;
        for (i, basis) in bases.iter().enumerate() {
            basis.iter().for_each(|&n| self.whole[n][i] = 0.0);
            let mut rest = scaled(&region.views[i], &(f64::from(kappa) * step));
            for ((contact, _), whole) in self.contacts.iter().zip(&self.whole) {
                rest = sub(&rest, &scaled(&contact.direction, &whole[i]));
            }
            let solved =
                solve(basis.map(|n| &self.contacts[n].0.direction), &rest).unwrap_or([-1.0; 3]);
            basis
                .iter()
                .zip(solved)
                .for_each(|(&n, w)| self.whole[n][i] = if w > LEAST_SOLVED { w } else { -1.0 });
        }
        kappa
    }

    /// The checker's rule for the whole weights, or `None` if one is negative.
    #[inline(always)]
    fn wins(
        &mut self,
        board: &Board,
        region: &Region<f64>,
        is_constant: bool,
        is_solved: bool,
    ) -> Option<bool> {
        if self.whole.as_flattened().iter().any(|&weight| weight < 0.0) {
            return None;
        }
        let mut total = 0.0;
        for ((contact, _), whole) in self.contacts.iter().zip(&self.whole) {
            for i in (0..if is_constant { 1 } else { 3 }).filter(|&i| whole[i] > 0.0) {
                let monomial = if is_constant { Monomial::ONE } else { Monomial::view(i) };
                self.sum.add_gap(&whole[i], monomial, contact);
                total += whole[i];
            }
        }
        let (setting, plug) = (board.scene.setting, board.scene.plug);
        let (reach, shrink) = (setting.outline.reach, (1.0 + setting.excess).recip());
        let shifts = !setting.body.is_central && !is_solved;
        let shift = shifts.then(|| shift_bound(region, &reach, &shrink, plug.shift_vanishes));
        let margin = MARGIN * total * if is_solved { 0.1 / FLAT } else { 1.0 };
        let mut wins = total > 0.0;
        let counts = |key: Monomial| !board.is_pinned || key.exponents()[3] < 2;
        self.sum.drain(region, shift.as_ref(), counts, |_, sum, loss| wins &= sum - loss > margin);
        Some(wins)
    }
}
