//! Remedy: looks for a passage that begins at a touching corner.
//!
//! A corner may have no leaf because the claim is false there: the scale rises as the plug moves
//! away from the touching pose. Such passages are thin, and a random search misses them. This climbs
//! from the middle of the region, and from a point nearer the corner. Before the corner is given up,
//! it climbs from ever nearer, and seeks a top above the scale in high precision.

use super::height::thin_passage;
use super::open_region::{Cure, OpenRegion};
use super::stop::Stop;
use super::tuning::{CLEARANCE, CLIMB_FROM_CORNER, THIN_PASSAGE_STARTS};
use crate::prove::games::Loss;
use crate::prove::region::shrunk;
use crate::prove::setting::Setting;
use crate::search::{self, Effort};

pub fn applies(open: &OpenRegion) -> bool {
    open.ripe_corner().is_some()
}

pub fn apply_to(open: &mut OpenRegion) -> Option<Cure> {
    let (scene, corner) = (open.root.scene, open.ripe_corner()?.corner);
    let Setting { shape, fixed_view, excess, .. } = *scene.setting;
    let walls = scene.setting.unit_walls();
    let middle = |share| {
        let part = &shrunk(open.board.unit_region, corner, share);
        scene.fit(Loss::UNIFORM.mean_view(part), &Loss::UNIFORM.mean_turn(part))
    };
    let climb = |start| match fixed_view {
        Some(_) => start,
        // A plain climb would slide back to the identity.
        None if scene.plug.shift_vanishes => {
            search::improve_tilted(shape, &start, &walls, Effort::Usual)
        }
        None => search::improve(shape, &start, &walls),
    };
    let mut tops = CLIMB_FROM_CORNER.into_iter().map(middle).map(climb);
    let passage = tops.find(|top| top.scale - 1.0 > excess + CLEARANCE);
    let precise = |halvings: i32| {
        let start = middle(0.5f64.powi(halvings));
        let start = &match fixed_view {
            Some(_) => start,
            None => search::improve_tilted(shape, &start, &walls, Effort::Full),
        };
        thin_passage(scene.setting, start)
    };
    let is_last_chance = scene.setting.has_stalled && open.ripe_corner()?.is_exhausted();
    let passage =
        passage.or_else(|| (0..THIN_PASSAGE_STARTS).filter(|_| is_last_chance).find_map(precise));
    passage.map(|pose| Cure::Stop(Stop::Passage(pose)))
}
