//! Remedy: looks for a passage that begins at a touching corner.
//!
//! A corner may have no leaf because the claim is false there: the scale rises as the plug moves
//! away from the touching pose. Such passages are thin, and a random search misses them. This climbs
//! from the middle of the region, and from a point nearer the corner.

use super::open_region::{Cure, OpenRegion};
use super::stop::Stop;
use super::tuning::{CLEARANCE, CLIMB_FROM_CORNER};
use crate::prove::games::Loss;
use crate::prove::region::shrunk;
use crate::prove::setting::Setting;
use crate::search;

pub fn applies(open: &OpenRegion) -> bool {
    open.ripe_corner().is_some()
}

pub fn apply_to(open: &mut OpenRegion) -> Option<Cure> {
    let (scene, corner) = (open.root.scene, open.ripe_corner()?.corner);
    let Setting { shape, fixed_view, excess, .. } = *scene.setting;
    let walls = scene.setting.unit_walls();
    let climb = |share| {
        let part = &shrunk(open.board.units, corner, share);
        let middle = scene.fit(Loss::UNIFORM.mean_view(part), &Loss::UNIFORM.mean_turn(part));
        match fixed_view {
            Some(_) => middle,
            // A plain climb would slide back to the identity.
            None if scene.plug.shift_vanishes => search::improve_tilted(shape, &middle, &walls),
            None => search::improve(shape, &middle, &walls),
        }
    };
    let passage =
        CLIMB_FROM_CORNER.into_iter().map(climb).find(|top| top.scale - 1.0 > excess + CLEARANCE);
    passage.map(|pose| Cure::Stop(Stop::Passage(pose)))
}
