//! Remedy: closes a region in which the shadows touch all along one side of the triangle of views.
//!
//! The mixture that cancels the terms of first order changes along that arc, and weights that are
//! linear in the view may not be able to follow it. This is a corner leaf with quadratic ones. Those
//! make a larger game, so they are tried only once the corner's angle is narrow.

use super::corner_leaf;
use super::exact_leaf::Weights;
use super::open_region::{Cure, OpenRegion};
use super::tuning::NARROW;
use crate::prove::technique::Remedy;

/// The weights to try, if the region has such an arc.
pub fn weights(open: &OpenRegion) -> Option<Weights> {
    let techniques = open.root.scene.setting.techniques;
    let corner = open.ripe_corner().filter(|_| techniques.is_on(Remedy::ArcLeaf))?;
    (corner.is_arc() && corner.angle < NARROW).then_some(Weights::Quadratic)
}

pub fn applies(open: &OpenRegion) -> bool {
    weights(open).is_some()
}

pub fn apply_to(open: &mut OpenRegion) -> Option<Cure> {
    corner_leaf::with_weights(open, weights(open)?)
}
