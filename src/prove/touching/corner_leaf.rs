//! Remedy: closes a region that has a touching pose for a corner.
//!
//! Where the gaps' terms of first order cancel, no constant mixture wins however small the region
//! is. But a weight `a_i b_k` can differ with the direction from that corner. The leaf may also use
//! a fold, which rules out the directions that only lead to the mirror image of the same pose.

use super::exact_leaf::Weights;
use super::open_region::{Cure, OpenRegion};

pub fn applies(open: &OpenRegion) -> bool {
    open.ripe_corner().is_some()
}

pub fn apply_to(open: &mut OpenRegion) -> Option<Cure> {
    with_weights(open, Weights::Linear)
}

pub fn with_weights(open: &mut OpenRegion, weights: Weights) -> Option<Cure> {
    let leaf = open.root.exact.at_corners(open.site(), &open.ripe_corner()?.all, weights)?;
    Some(open.close_with(&leaf))
}
