//! Remedy: closes a region around an anchor at which the plug rests in its hole.
//!
//! The gap of a pin is zero at the anchor for every view, and so is any mixture of pins. The
//! coefficients that belong to the anchor then vanish by themselves, and a game among the pins has
//! only the others to make positive. It is won if each turn from the anchor pushes some pin outward
//! to first order. A view at which some turn does not is *loose*, and needs a corner leaf.

use super::open_region::{Cure, OpenRegion};
use super::tuning::LOOSE;
use crate::algebra::number::vector::{apply, cross, scaled, unit};
use crate::prove::games::{Board, Failure, Tableau, frame};
use crate::prove::scene::Scene;
use itertools::Itertools;

pub fn applies(open: &OpenRegion) -> bool {
    open.rests
}

pub fn apply_to(open: &mut OpenRegion) -> Option<Cure> {
    let Board { scene, unit_region, .. } = open.board;
    let board = Board { only_pins: true, ..open.board };
    let Err(failure) = open.player.full_game(&board, open.hint, open.out) else {
        return Some(Cure::Closed);
    };
    // Rounded weights may fail to cancel the shift, where exact ones do.
    if matches!(failure, Failure::NotRounded)
        && !scene.setting.body.is_central
        && let Some(leaf) = open.root.exact.balanced(open.site(), open.player.mixture())
    {
        return Some(open.close_with(&leaf));
    }
    open.findings.loose_views =
        unit_region.views.each_ref().map(|view| is_loose(scene, &unit_region.corners, view));
    // Along an arc the loose turns vary with the view, and may pass between the corners.
    if !open.has_loose_view() && open.memory.is_on_arc {
        let touching = open.touching_corners(true);
        if touching.len() > 1 {
            touching.iter().for_each(|corner| open.findings.loose_views[corner.view] = true);
        }
    }
    if !open.has_loose_view() {
        open.loss = failure.loss().unwrap_or(open.loss);
    }
    None
}

/// Whether, at this unit view, the plug can begin to turn towards the tetrahedron of these corners
/// with no pin moving outward. That is so if no mixture of pins moves outward for all three of the
/// tetrahedron's edges at the anchor, which is a small game.
pub fn is_loose(scene: &Scene, corners: &[[f64; 4]; 4], view: &[f64; 3]) -> bool {
    let axes = [1, 2, 3].map(|k| unit(&[corners[k][1], corners[k][2], corners[k][3]]));
    let (across, shifts) = (frame(view), !scene.setting.body.is_central);
    let mut tableau = Tableau::<8>::new(3, 2 * usize::from(shifts));
    tableau.clear();
    for (name, &pin) in scene.pins.iter().enumerate() {
        let direction = &scene.edge(pin).direction;
        let speeds = apply(&axes, &cross(scene.point(pin), &cross(direction, view)));
        let [a, b, c] = speeds.map(|speed| 1.0 - 0.5 * speed);
        let [x, y, _] = scaled(&apply(&across, direction), &f64::from(shifts));
        tableau.add(name, [a, b, c, x, y, 0.0, 0.0, 0.0]);
    }
    tableau.optimise(1.0 + LOOSE) && tableau.objective() <= 1.0 + LOOSE
}

/// The vertices of the plug that are in some pin, each once.
pub fn pinned_vertices(scene: &Scene) -> Vec<usize> {
    let vertices = scene.pins.iter().map(|pin| pin.vertex as usize);
    let with_opposites = vertices.flat_map(|v| [Some(v), scene.setting.skeleton.opposite(v)]);
    with_opposites.flatten().sorted().dedup().collect()
}
