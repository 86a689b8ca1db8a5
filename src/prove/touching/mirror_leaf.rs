//! Remedy: closes a region in which the plug rests at every view, and one view corner looks along
//! the normal of a mirror of the solid.
//!
//! At that view, every turn casts the same shadow as its mirror image, so the fold that tells the
//! two apart is zero. Near there it can outweigh the pins only if their weights are zero too. This is
//! a corner leaf with such weights.

use super::corner_leaf;
use super::exact_leaf::Weights;
use super::open_region::{Cure, OpenRegion};
use super::tuning::WIDE;
use crate::prove::rival::Rival;
use crate::prove::technique::Remedy;
use crate::prove::tuning::SAME;

/// The weights to try, if the region can be of that kind.
pub fn weights(open: &OpenRegion) -> Option<Weights> {
    let techniques = open.root.scene.setting.techniques;
    let at = open.ripe_corner().filter(|_| techniques.is_on(Remedy::MirrorLeaf))?;
    let rests_throughout =
        at.touching_views == 3 && at.corner.turn == 0 && !open.root.scene.pins.is_empty();
    // Such a mirror is a fold whose quaternion is that of a half-turn about the view.
    let is_mirror = |rival: &Rival| rival.is_fold && rival.at(&at.view)[0].abs() > 1.0 - SAME;
    (rests_throughout && at.angle < WIDE && open.root.scene.plug.rivals.iter().any(is_mirror))
        .then_some(Weights::ZeroAt(at.corner.view))
}

pub fn applies(open: &OpenRegion) -> bool {
    weights(open).is_some()
}

pub fn apply_to(open: &mut OpenRegion) -> Option<Cure> {
    corner_leaf::with_weights(open, weights(open)?)
}
