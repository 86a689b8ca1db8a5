//! Closes one region with a leaf, or says how to split it.

use super::corner::{ExactLeaves, Site};
use super::game::{Board, Game, Hint, Loss, Mixture, Table};
use super::guide::Guide;
use super::product::Weights;
use super::rounding::Rounder;
use super::scene::Scene;
use super::special;
use super::split::{self, Choice, Corner, Lengths};
use super::watch::{self, Stop};
use crate::kernel::check::Region;
use crate::prove::encode;
use itertools::{Itertools, iproduct};
use std::sync::OnceLock;

/// A game is played until it is won by this share of the region's size, which mostly survives
/// rounding, and only then to its end.
const LEADS: [f64; 2] = [2e-4, f64::INFINITY];
/// The pins play while the scale's excess over 1 is below this share of the region's turn.
const PINNED: f64 = 0.05;
/// A corner touches if it fits at this near the scale of the layer's touching poses.
const TOUCHES: f64 = 1e-12;
/// The largest region for which a corner leaf is worth its cost.
const CORNER_SIZE: f64 = 0.15;
/// The smaller copies of a region that are tried. Among pins, the games of the second are too near
/// a draw to tell anything.
const COPIES: [f64; 2] = [1.0 / 8.0, 1.0 / 64.0];
/// A corner that has no leaf within this angle is taken to be degenerate. It gets the guides of a
/// chord, and along an arc, quadratic weights.
const NARROW: f64 = 0.1;
/// The same for a corner of a triangle in which the anchor rests, whose loose turns fill a wide cone.
const WIDE: f64 = 0.5;
/// The size of a corner is kept between these shares of its angle.
const SHORTEST_CORNER: f64 = 3e-4;
const LONGEST_CORNER: f64 = 0.5;
/// A corner that is being shortened is tried again at this share of its size.
const RETRY: f64 = 0.6;
/// A corner that has no leaf at this size and angle is a stall.
const SMALLEST_CORNER: f64 = 4e-3;

/// What all regions of a tree share.
#[derive(Clone, Copy)]
pub struct Task<'a, 'e> {
    pub scene: &'a Scene<'e>,
    pub guides: &'a [Guide],
    pub root: usize,
    /// The scale at which the layer's poses touch, and the maker of their leaves.
    pub touching: &'e crate::algebra::number::Real,
    pub exact: &'a OnceLock<ExactLeaves<'e>>,
}

/// What a region takes over from its parent.
#[derive(Clone, Copy)]
pub struct Memory {
    hint: Hint,
    /// The size below which the watch looks at the region again.
    checkpoint: f64,
    /// Half of a size that the region had, and the ordinary splits since then.
    goal: (f64, usize),
    /// A touching corner whose angles are narrow enough, the size at which to try it again, and
    /// the size at which a copy had a leaf.
    waiting: Option<([f64; 3], [f64; 4], f64, f64)>,
    /// Whether the last region with a touching corner had a whole side of them.
    is_on_arc: bool,
}

impl Default for Memory {
    fn default() -> Self {
        Self {
            hint: Hint::default(),
            checkpoint: watch::FIRST_CHECKPOINT,
            goal: (f64::INFINITY, 0),
            waiting: None,
            is_on_arc: false,
        }
    }
}

/// Room to play in.
pub struct Room {
    quick: Table<16>,
    constant: Table<32>,
    linear: Table<72>,
    mixture: Mixture,
    rounder: Rounder,
}

impl Room {
    pub fn new(is_central: bool) -> Self {
        let (quick, constant, linear) =
            (Table::new(is_central), Table::new(is_central), Table::new(is_central));
        Self { quick, constant, linear, mixture: Vec::new(), rounder: Rounder::default() }
    }
}

/// Plays one game, and writes its leaf. `Ok(false)` is a win that gave none.
#[inline(always)]
fn play<const M: usize, const L: usize>(
    (board, region): (&Board, &Region<f64>),
    (table, mixture, rounder): (&mut Table<L>, &mut Mixture, &mut Rounder),
    hint: &mut Hint,
    out: &mut Vec<u8>,
) -> Result<bool, Loss> {
    let mut game = Game::<M, L>::new(*board, table, hint);
    for lead in LEADS {
        let outcome = game.play(lead, mixture, hint);
        hint.learn(mixture);
        outcome?;
        if rounder.write((board, region), (mixture, L == 72), out) {
            return Ok(true);
        }
    }
    Ok(false)
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn quick_game(
    place: (&Board<'_>, &Region<f64>),
    room: &mut Room,
    hint: &mut Hint,
    out: &mut Vec<u8>,
) -> Result<bool, Loss> {
    play::<16, 16>(place, (&mut room.quick, &mut room.mixture, &mut room.rounder), hint, out)
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn full_game(
    place: (&Board<'_>, &Region<f64>),
    room: &mut Room,
    hint: &mut Hint,
    out: &mut Vec<u8>,
) -> Result<bool, Loss> {
    match place.0.scene.setting.body.is_central {
        true => play::<32, 32>(
            place,
            (&mut room.constant, &mut room.mixture, &mut room.rounder),
            hint,
            out,
        ),
        false => play::<32, 72>(
            place,
            (&mut room.linear, &mut room.mixture, &mut room.rounder),
            hint,
            out,
        ),
    }
}

impl<'e> Task<'_, 'e> {
    fn exact(&self) -> &ExactLeaves<'e> {
        self.exact.get_or_init(|| ExactLeaves::new(self.scene.plug, self.touching))
    }

    /// Writes a leaf to `out`, or gives the split and leaves in `memory` what its halves inherit.
    pub fn visit(
        &self,
        (board, site, lengths): (Board, Site, &Lengths),
        memory: &mut Memory,
        room: &mut Room,
        out: &mut Vec<u8>,
    ) -> Result<Option<Choice>, Stop> {
        let (scene, units, excess) = (self.scene, board.region, self.scene.setting.excess);
        let rests =
            units.at_anchor && excess < PINNED * lengths.rotation() && scene.rests(&units.views);
        let mut loss = Loss::BLIND;
        if !rests || excess > 0.0 {
            let place = (&board, site.region);
            let outcome = match quick_game(place, room, &mut memory.hint, out) {
                Ok(false) => full_game(place, room, &mut memory.hint, out),
                outcome => outcome,
            };
            match outcome {
                Ok(true) => return Ok(None),
                Ok(false) => {}
                Err(lost) => loss = lost,
            }
        }
        let mut loose = [false; 3];
        if rests {
            let place = (&Board { is_pinned: true, ..board }, site.region);
            let outcome = full_game(place, room, &mut memory.hint, out);
            let is_unbalanced = matches!(outcome, Ok(false)) && !scene.setting.body.is_central;
            let exact = is_unbalanced.then(|| self.exact().balanced(site, &room.mixture)).flatten();
            exact.iter().for_each(|terms| encode::put_terms(out, terms));
            if matches!(outcome, Ok(true)) || exact.is_some() {
                return Ok(None);
            }
            loose =
                units.views.each_ref().map(|view| special::is_loose(scene, &units.corners, view));
            // Along an arc the loose turns vary with the view, and may pass between the corners.
            if !loose.contains(&true) && memory.is_on_arc {
                let touching = self.touching(units, Some([true; 3]));
                if touching.len() > 1 {
                    touching.iter().for_each(|corner| loose[corner.0] = true);
                }
            }
            if !loose.contains(&true) {
                loss = outcome.err().unwrap_or(loss);
            }
        }
        let touching = self.touching(units, rests.then_some(loose));
        if let Some(&corner) = touching.iter().find(|&&(i, k)| !rests || k > 0 || loose[i]) {
            return self.at_corner((site, units, lengths), (corner, &touching), memory, out);
        }
        watch::inspect(
            (scene, self.guides),
            (units, lengths, rests),
            &loss,
            &mut memory.checkpoint,
        )?;
        if rests && !loose.contains(&true) {
            let may_dive = scene.threats.is_empty() || scene.plug.shift_vanishes;
            return Ok(Some(split::at_anchor(units, lengths, &loss, may_dive)));
        }
        let (goal, splits) = memory.goal;
        memory.goal = if board.size < goal { (0.5 * board.size, 0) } else { (goal, splits + 1) };
        Ok(Some(split::ordinary(lengths, &loss, memory.goal.1)))
    }

    /// The corners that are touching poses, if the region can have any that plain leaves fail at.
    fn touching(&self, units: &Region<f64>, loose: Option<[bool; 3]>) -> Vec<Corner> {
        let has_axis = self.guides.iter().any(|guide| matches!(guide, Guide::Axis(_)));
        let is_due =
            units.at_anchor && loose.map_or(!self.guides.is_empty(), |loose| loose.contains(&true));
        if !is_due && !has_axis {
            return Vec::new();
        }
        let scale = self.touching.to_f64();
        let is_tight = 1.0 + self.scene.setting.excess - scale < 2.0 * watch::TIGHT;
        let is_family = has_axis && self.scene.pins.is_empty();
        let touches = |&(i, k): &Corner| {
            let (view, turn) = (units.views[i], &units.corners[k]);
            // Beyond the end of a family, its contacts still touch.
            is_family && self.guides.iter().all(|guide| guide.holds(&view, turn))
                || (self.scene.fit(view, turn).scale - scale).abs() < TOUCHES
        };
        iproduct!(0..3, 0..if has_axis { 4 } else { 1 })
            .filter(|corner| is_tight && touches(corner))
            .collect_vec()
    }

    /// Whether a leaf exists at a touching corner depends on the angles there, and on the region
    /// being small enough for the lowest terms to rule. A smaller copy tells which is lacking.
    fn at_corner(
        &self,
        (site, units, lengths): (Site, &Region<f64>, &Lengths),
        (corner, touching): (Corner, &[Corner]),
        memory: &mut Memory,
        out: &mut Vec<u8>,
    ) -> Result<Option<Choice>, Stop> {
        let (view, turn) = (units.views[corner.0], units.corners[corner.1]);
        let views = touching.iter().filter(|other| other.1 == corner.1).count();
        let (is_arc, has_pins) = (views == 2, !self.scene.pins.is_empty());
        memory.is_on_arc = is_arc;
        let (shorter, size) = split::at_corner(units, lengths, (corner, is_arc), true);
        let waiting = memory.waiting.filter(|waiting| (waiting.0, waiting.1) == (view, turn));
        if size > waiting.map_or(CORNER_SIZE, |waiting| waiting.2) {
            return Ok(Some(shorter));
        }
        let (narrower, angle) = split::at_corner(units, lengths, (corner, is_arc), false);
        let quadratic = match views {
            2 if angle < NARROW => Some(Weights::Quadratic),
            3 if angle < WIDE && corner.1 == 0 && has_pins => Some(Weights::ZeroAt(corner.0)),
            _ => None,
        };
        let kinds = || [Weights::Linear].into_iter().chain(quadratic);
        if let Some(terms) = kinds().find_map(|kind| self.exact().corner(site, touching, kind)) {
            encode::put_terms(out, &terms);
            return Ok(None);
        }
        watch::probe(self.scene, units, corner)?;
        if angle < NARROW && corner.1 == 0 && units.at_anchor {
            special::chord(self.scene, units, self.guides)
                .map_or(Ok(()), |guides| Err(Stop::Guides(guides)))?;
        }
        // An arc that has to be this short has a view inside it at which the weights jump.
        if is_arc && size < watch::FIRST_CHECKPOINT && units.at_anchor {
            let guide =
                special::guide(self.scene, &units.corners, (&view, 2.0 * size), self.guides);
            guide.map_or(Ok(()), |guide| Err(Stop::Guides(vec![guide])))?;
        }
        if size.max(angle) < SMALLEST_CORNER {
            return Err(Stop::Stalled(self.scene.fit(view, &turn)));
        }
        // A shorter arc does not help if its other end needs a narrower angle.
        let closes = |share: &&f64| {
            let ends = touching.iter().filter(|&&end| end == corner || is_arc && end.1 == corner.1);
            ends.map(|&end| split::shrunk(site.region, end, **share)).all(|ref region| {
                kinds().any(|kind| self.exact().may_close(Site { region, ..site }, touching, kind))
            })
        };
        let copies = &COPIES[..if has_pins { 1 } else { 2 }];
        let promised = waiting.map(|waiting| waiting.3).filter(|&promised| size > promised);
        let promised = promised.or_else(|| match size {
            _ if size < SHORTEST_CORNER * angle => None,
            _ if size > LONGEST_CORNER * angle => Some(size),
            _ => copies.iter().find(closes).map(|share| share * size),
        });
        memory.waiting = promised.map(|promised| (view, turn, RETRY * size, promised));
        Ok(Some(if promised.is_some() { shorter } else { narrower }))
    }
}
