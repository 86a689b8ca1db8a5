//! Chooses how to bisect a region that has a touching pose for a corner. That corner stays in one
//! half for ever, so the aim is a half whose shape suits a leaf, and not just a smaller one.

use super::corner::{Retry, TouchingCorner};
use super::exact_leaf::{Site, Weights};
use super::open_region::OpenRegion;
use super::stop::Stop;
use super::tuning::{
    FIRST_ORDER_LOSS, LONGEST_CORNER, LONGEST_TURN, LONGEST_TURN_AT_FAR_FACE, RETRY_SHARE,
    SHORTEST_CORNER, SHORTEST_TURN, SHRUNK_COPIES, UNMIXED_AT_ANCHOR, VIEW_WEIGHT,
};
use super::{arc_leaf, mirror_leaf};
use crate::kernel::certificate::tree::SIDES;
use crate::prove::region::{Corner, Split, longest, shrunk};

/// The split of a region in which the plug rests at the anchor, after the pins have lost their game.
///
/// That game has two errors. One of first order is the product of the triangle's size and the angle
/// that the tetrahedron subtends at the anchor. One of second order is the tetrahedron's length. A
/// loss that the first cannot explain is mended only by a shorter tetrahedron.
pub fn at_anchor(open: &OpenRegion) -> Split {
    let OpenRegion { board, lengths, loss, .. } = open;
    let mut seen = lengths.seen_from(board.unit_region, Corner { view: 0, turn: 0 });
    seen[..SIDES].copy_from_slice(&lengths.0[..SIDES]);
    // The first three edges of the tetrahedron end at the anchor, and the others span its far face.
    let (view, length, angle) = (lengths.view(), longest(&seen[3..6]), longest(&seen[6..]));
    let is_second_order = -loss.value > FIRST_ORDER_LOSS * view * (angle + view);
    let shorten = if is_second_order {
        // Near the anchor, ordinary leaves beside this region would be lost to threats or the shift.
        let may_dive = board.scene.threats.is_empty() || board.scene.plug.shift_vanishes;
        may_dive || length > SHORTEST_TURN * view
    } else {
        let weight_at_anchor: f64 = loss.pairs[4..7].iter().sum();
        length
            > view
                * if weight_at_anchor < 0.5 {
                    LONGEST_TURN_AT_FAR_FACE * angle
                } else {
                    LONGEST_TURN
                }
    };
    let split = loss.best_split(|edge, a, b| {
        let weight = match (edge, shorten) {
            (3..6, true) => b + 0.5,
            (..3, false) => (a * b + UNMIXED_AT_ANCHOR) * VIEW_WEIGHT,
            (6.., false) if !is_second_order => a * b + UNMIXED_AT_ANCHOR,
            _ => 0.0,
        };
        weight * seen[edge] * seen[edge]
    });
    Split { first_half: if shorten { 0 } else { split.first_half }, ..split }
}

/// The split of a region that has no leaf at a touching corner.
///
/// Either its angle is too wide, or it is too large for the terms of lowest order to dominate. A
/// shrunk copy with the same angle tells which: if that has a leaf, the region need only get shorter.
pub fn at_corner(open: &mut OpenRegion, at: &TouchingCorner) -> Result<Split, Stop> {
    let TouchingCorner { corner, view, turn, size, angle, .. } = *at;
    open.memory.is_on_arc = at.is_arc();
    if !at.is_ripe {
        return Ok(at.shorter);
    }
    let (site, exact) = (open.site(), open.root.exact);
    if at.is_exhausted() {
        let cause =
            "the shadows touch at this pose, and no leaf closes the narrow corner beside it";
        return Err(Stop::Stalled(site.scene.fit(view, &turn), cause));
    }
    let quadratic = arc_leaf::weights(open).or_else(|| mirror_leaf::weights(open));
    // A shorter arc does not help if its other end needs a narrower angle, so both ends are asked.
    let ends =
        at.all.iter().filter(|&&end| end == corner || at.is_arc() && end.turn == corner.turn);
    let has_leaf = |share: &&f64| {
        ends.clone().map(|&end| shrunk(site.region, end, **share)).all(|ref region| {
            let mut kinds = [Weights::Linear].into_iter().chain(quadratic);
            kinds.any(|kind| exact.may_close(Site { region, ..site }, &at.all, kind))
        })
    };
    let shares = &SHRUNK_COPIES[..if site.scene.pins.is_empty() { 2 } else { 1 }];
    let standing = at.retry.map(|retry| retry.promised_size).filter(|&promised| size > promised);
    let promised = standing.or_else(|| match size {
        _ if size < SHORTEST_CORNER * angle => None,
        _ if size > LONGEST_CORNER * angle => Some(size),
        _ => shares.iter().find(has_leaf).map(|share| share * size),
    });
    let next_size = RETRY_SHARE * size;
    open.memory.retry =
        promised.map(|promised_size| Retry { view, turn, next_size, promised_size });
    Ok(if promised.is_some() { at.shorter } else { at.narrower })
}
