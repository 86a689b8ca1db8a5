//! The remedies for a region that no ordinary leaf closes, in the order in which they are tried.
//!
//! The first that succeeds closes the region, has it divided at an exact view, or ends the tree with a
//! [`Stop`]. If none does, the region is bisected, or is a stall if it is tiny. Two more remedies are
//! called by `prover`: `chords` for the whole domain, and `resting_copies` for a whole triangle.

use super::open_region::{Cure, OpenRegion};
use super::stop::Stop;
use super::tuning::SMALLEST_REGION;
use super::{arc_leaf, chord_axis, climb, corner_leaf, corner_passage, hilltop, mirror_leaf, pins};
use super::{general_leaf, special_view, split};
use crate::algebra::number::Real;
use crate::prove::region::Split;
use crate::prove::technique::Remedy;

struct Entry {
    remedy: Remedy,
    /// Whether it is worth trying on a region. This is quick.
    applies: fn(&OpenRegion) -> bool,
    apply_to: fn(&mut OpenRegion) -> Option<Cure>,
}

#[rustfmt::skip]
const REMEDIES: [Entry; 10] = [
    // The plug rests in its hole at the anchor.
    Entry { remedy: Remedy::Pins,          applies: pins::applies,           apply_to: pins::apply_to },
    // A corner of the region is a touching pose that the pins do not settle.
    Entry { remedy: Remedy::CornerLeaf,    applies: corner_leaf::applies,    apply_to: corner_leaf::apply_to },
    Entry { remedy: Remedy::ArcLeaf,       applies: arc_leaf::applies,       apply_to: arc_leaf::apply_to },
    Entry { remedy: Remedy::MirrorLeaf,    applies: mirror_leaf::applies,    apply_to: mirror_leaf::apply_to },
    Entry { remedy: Remedy::CornerPassage, applies: corner_passage::applies, apply_to: corner_passage::apply_to },
    Entry { remedy: Remedy::ChordAxis,     applies: chord_axis::applies,     apply_to: chord_axis::apply_to },
    // The region may hold a passage, or a touching pose that is no corner.
    Entry { remedy: Remedy::Climb,         applies: climb::applies,          apply_to: climb::apply_to },
    Entry { remedy: Remedy::GeneralLeaf,   applies: general_leaf::applies,   apply_to: general_leaf::apply_to },
    Entry { remedy: Remedy::SpecialView,   applies: special_view::applies,   apply_to: special_view::apply_to },
    Entry { remedy: Remedy::Hilltop,       applies: hilltop::applies,        apply_to: hilltop::apply_to },
];

/// What the remedies have made of a region.
pub enum Treated {
    /// Its leaf has been written.
    Closed,
    /// It has to be bisected. If it has a touching corner, this is the split that suits that.
    Bisect(Option<Split>),
    /// It has to be divided at a new view, given as weights on the triangle's corners.
    InsertView(Vec<Real>),
}

pub fn treat(open: &mut OpenRegion) -> Result<Treated, Stop> {
    let techniques = open.root.scene.setting.techniques;
    for Entry { remedy, applies, apply_to } in REMEDIES {
        // When the walk comes back to a region, only the pins have to say again how to split it.
        if open.findings.came_back_for.is_some()
            && !matches!(remedy, Remedy::Pins | Remedy::GeneralLeaf)
        {
            continue;
        }
        match applies(open).then(|| techniques.remedy(remedy, || apply_to(open))).flatten() {
            Some(Cure::Closed) => return Ok(Treated::Closed),
            Some(Cure::InsertView(weights)) => return Ok(Treated::InsertView(weights)),
            Some(Cure::Stop(stop)) => return Err(stop),
            None => {}
        }
    }
    if let Some(climbed) = open.findings.climbed.as_ref().filter(|c| c.size < SMALLEST_REGION) {
        let cause = "no leaf closes the tiny region around this pose, which nearly fits";
        return Err(Stop::Stalled(climbed.start, cause));
    }
    Ok(Treated::Bisect(match open.touching_corner().cloned() {
        Some(corner) => Some(split::at_corner(open, &corner)?),
        None => (open.rests && !open.has_loose_view()).then(|| split::at_anchor(open)),
    }))
}
