//! Turns a winning mixture into the shortest leaf that the checker will accept.
//!
//! The weights are rounded to whole numbers of ever more bits, until the checker's rule holds for
//! them in floating point, with a margin. Rounding spoils the cancelling of the shift. So where it
//! can, a leaf leaves out three weights at each view corner, which the checker solves for.

use super::game::{Board, Mixture, WeightedContact};
use super::rule::{Rule, Sum};
use super::tuning::{BITS, CANCELLED, COARSE, FLAT, LEAST_SOLVED, MARGIN};
use crate::algebra::number::vector::{add, cross, dot, norm, scaled, sub, unit};
use crate::kernel::certificate::tree::KAPPA_UNIT;
use crate::kernel::check::{Contact, shift_bound, solve};
use crate::prove::encode;
use std::array::from_fn;

/// A contact as the checker sees it.
struct Gap {
    code: usize,
    contact: Contact<f64>,
    /// Its weight for each of the region's true view corners, and that rounded.
    weights: [f64; 3],
    whole: [f64; 3],
}

/// A mixture, and the buffers for rounding it.
#[derive(Default)]
pub struct Rounder {
    pub mixture: Mixture,
    gaps: Vec<Gap>,
}

/// Changes constant weights, which cancel the shift at the middle view, as little as will make them
/// cancel it at each corner. Returns whether they need no change, as when the edges sum to zero.
#[inline(always)]
fn spread(board: &Board, mixture: &mut Mixture) -> bool {
    let (mut moments, mut sum, mut total) = ([[0.0; 3]; 3], [0.0; 3], 0.0);
    for WeightedContact { contact, weights: [weight, ..] } in mixture.iter() {
        let direction = &board.scene.edge(*contact).direction;
        let weighted = scaled(direction, weight);
        moments = from_fn(|x| add(&moments[x], &scaled(direction, &weighted[x])));
        (sum, total) = (add(&sum, &weighted), total + weight);
    }
    if norm(&sum) < CANCELLED * total {
        return true;
    }
    (0..3).for_each(|x| moments[x][x] += CANCELLED * total);
    let views = &board.unit_region.views;
    let kappa = dot(&sum, &unit(&add(&add(&views[0], &views[1]), &views[2])));
    for (i, u) in views.iter().enumerate() {
        let pull = solve(moments.each_ref(), &sub(&scaled(u, &kappa), &sum)).unwrap_or_default();
        for WeightedContact { contact, weights } in mixture.iter_mut() {
            weights[i] *= (1.0 + dot(&board.scene.edge(*contact).direction, &pull)).max(0.0);
        }
    }
    false
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn write(rounder: &mut Rounder, board: &Board<'_>, is_linear: bool, out: &mut Vec<u8>) -> bool {
    rounder.round(board, is_linear, out)
}

impl Rounder {
    /// Writes the leaf of the mixture, if some precision keeps the game won. `is_linear` says
    /// whether its weights were found for each view corner.
    pub fn write(&mut self, board: &Board, is_linear: bool, out: &mut Vec<u8>) -> bool {
        write(self, board, is_linear, out)
    }

    #[inline(always)]
    fn round(&mut self, board: &Board, is_linear: bool, out: &mut Vec<u8>) -> bool {
        let scene = board.scene;
        let is_central = scene.setting.body.is_central;
        let is_constant = is_central || (!is_linear && spread(board, &mut self.mixture));
        let lengths = board.region.views.each_ref().map(norm);
        self.gaps.clear();
        for &WeightedContact { contact, weights } in &self.mixture {
            let (edge, Some(side)) = (scene.edge(contact), board.sides.get(contact.edge)) else {
                return false;
            };
            self.gaps.push(Gap {
                code: scene.code(contact),
                contact: Contact {
                    direction: scaled(&edge.direction, &edge.length),
                    point: *scene.point(contact),
                    heights: from_fn(|i| side.heights[i] * lengths[i] * edge.length),
                },
                weights: from_fn(|i| {
                    weights[i] / edge.length * if is_constant { 1.0 } else { lengths[i] }
                }),
                whole: [0.0; 3],
            });
        }
        let bases = if is_constant { None } else { self.bases() };
        // The checker knows the zeros of pins only if the shift is zero at the anchor, or cancels.
        if board.only_pins && !(is_central || bases.is_some() || scene.plug.shift_vanishes) {
            return false;
        }
        let largest = self.gaps.iter().flat_map(|gap| gap.weights).fold(0.0, f64::max);
        let precisions = match bases {
            Some(_) => &BITS[1..4],
            None => &BITS[if is_constant { 0 } else { 2 }..],
        };
        let (reach, shrink) = (scene.setting.skeleton.reach, (1.0 + scene.setting.excess).recip());
        let shift = (!is_central && bases.is_none())
            .then(|| shift_bound(board.region, &reach, &shrink, scene.plug.shift_vanishes));
        let rule = &Rule::new(board.region, shift, board.only_pins);
        for &bits in precisions {
            let stretch = ((1u64 << bits) - 2) as f64 / largest;
            for gap in &mut self.gaps {
                gap.whole = gap.weights.map(|weight| (weight * stretch + 0.5).floor());
            }
            let kappa = bases.map(|bases| self.balance(board, stretch, &bases));
            let Some(wins) = self.wins(rule, is_constant, kappa.is_some()) else { continue };
            if !wins {
                if bits >= 21 && board.size > COARSE { break } else { continue }
            }
            let used = self.gaps.iter().enumerate().filter(|(_, gap)| gap.whole != [0.0; 3]);
            match kappa.zip(bases) {
                Some((kappa, bases)) => {
                    let given = |(n, gap): (usize, &Gap)| {
                        (
                            gap.code,
                            from_fn(|i| (!bases[i].contains(&n)).then_some(gap.whole[i] as u64)),
                        )
                    };
                    encode::put_solved(out, kappa, &used.map(given).collect::<Vec<_>>());
                }
                None => {
                    let given = used.map(|(_, gap)| (gap.code, gap.whole.map(|w| w as u64)));
                    encode::put_contacts(out, &given.collect::<Vec<_>>(), !is_constant);
                }
            }
            return true;
        }
        false
    }

    #[inline(always)]
    fn bases(&self) -> Option<[[usize; 3]; 3]> {
        Some([self.basis(0)?, self.basis(1)?, self.basis(2)?])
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
        for (n, Gap { contact, weights, .. }) in self.gaps.iter().enumerate() {
            let score = square(&contact.direction) * weights[corner] * weights[corner];
            (best, most) = if score > most { (Some(n), score) } else { (best, most) };
        }
        best.map(|n| (n, unit(&self.gaps[n].contact.direction)))
    }

    /// Rounds `κ`, and solves for the weights of the bases as the checker will.
    #[inline(always)]
    fn balance(&mut self, board: &Board, stretch: f64, bases: &[[usize; 3]; 3]) -> i32 {
        let region = board.region;
        let (u, step) =
            (&region.views[0], board.scene.setting.skeleton.reach / f64::from(KAPPA_UNIT));
        let along: f64 =
            self.gaps.iter().map(|gap| gap.weights[0] * dot(&gap.contact.direction, u)).sum();
        let kappa = (along * stretch / dot(u, u) / step).round() as i32;
        for (i, basis) in bases.iter().enumerate() {
            basis.iter().for_each(|&n| self.gaps[n].whole[i] = 0.0);
            let mut rest = scaled(&region.views[i], &(f64::from(kappa) * step));
            for Gap { contact, whole, .. } in &self.gaps {
                rest = sub(&rest, &scaled(&contact.direction, &whole[i]));
            }
            let solved =
                solve(basis.map(|n| &self.gaps[n].contact.direction), &rest).unwrap_or([-1.0; 3]);
            basis.iter().zip(solved).for_each(|(&n, w)| {
                self.gaps[n].whole[i] = if w > LEAST_SOLVED { w } else { -1.0 }
            });
        }
        kappa
    }

    /// The checker's rule for the whole weights, or `None` if one is negative.
    #[inline(always)]
    fn wins(&self, rule: &Rule, is_constant: bool, is_solved: bool) -> Option<bool> {
        let (mut sums, mut total) = ([Sum::default(); 3], 0.0);
        for Gap { contact, whole, .. } in &self.gaps {
            for (sum, &weight) in sums.iter_mut().zip(whole).take(if is_constant { 1 } else { 3 }) {
                (weight >= 0.0).then_some(())?;
                sum.add(weight, contact);
                total += weight;
            }
        }
        let margin = MARGIN * total * if is_solved { 0.1 / FLAT } else { 1.0 };
        Some(match is_constant {
            true => rule.holds(&sums[0], margin),
            false => rule.holds_linear(&sums, margin),
        })
    }
}
