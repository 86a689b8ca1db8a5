//! Remedy: looks for a passage in a region that stays open.
//!
//! Think of the largest scale that fits as a landscape over the poses. The opponent's strategy in a
//! lost game points to the highest pose of the region, and a local search climbs on from there. If it
//! rises above the scale of the claim, that is a passage. If not, later remedies get the top that it
//! reached. Climbing is dear, so it is done once each time that the region has shrunk to a quarter.

use super::open_region::{Climbed, Cure, OpenRegion};
use super::stop::Stop;
use super::tuning::{CLEARANCE, CLIMB_EARLIER_AT_REST, FLATTEST_AT_REST};
use crate::search::{self, Pose};

/// The size that a region counts as.
fn size(OpenRegion { lengths, rests, .. }: &OpenRegion) -> f64 {
    match *rests && lengths.view() > 0.0 {
        true => lengths.size().min(FLATTEST_AT_REST * lengths.rotation()),
        false => lengths.size(),
    }
}

fn is_due(open: &OpenRegion) -> bool {
    size(open) < open.memory.next_climb * if open.rests { CLIMB_EARLIER_AT_REST } else { 1.0 }
}

pub fn applies(open: &OpenRegion) -> bool {
    // Curvature alone does not lose a game by as much as the square of the size.
    let is_badly_lost = !open.rests && -open.loss.value >= size(open) * size(open);
    (is_due(open) || is_badly_lost) && open.touching_corner().is_none()
}

pub fn apply_to(open: &mut OpenRegion) -> Option<Cure> {
    let (scene, setting, size) = (open.root.scene, open.root.scene.setting, size(open));
    let (view, turn) =
        (open.loss.mean_view(open.board.unit_region), open.loss.mean_turn(open.board.unit_region));
    let start = scene.fit(view, &turn);
    let is_passage = |pose: &Pose| pose.scale - 1.0 > setting.excess + CLEARANCE;
    if !is_due(open) && !is_passage(&start) {
        return None;
    }
    let top = match setting.fixed_view {
        Some(_) => start,
        None => search::improve(setting.shape, &start, &setting.unit_walls()),
    };
    open.memory.next_climb = open.memory.next_climb.min(size) / 4.0;
    open.findings.climbed = Some(Climbed { view, turn, start, top, size });
    [top, start].into_iter().find(is_passage).map(|pose| Cure::Stop(Stop::Passage(pose)))
}
