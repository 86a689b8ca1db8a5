//! Remedy: guides the tree along the turns about a chord between two pinned vertices.
//!
//! Such a turn keeps both vertices in place. If the chord is also perpendicular to the view, the
//! plug is held only to the third order, or not at all. A corner leaf then exists only if those turns
//! run along an edge of the tetrahedron, and those views along a side of the triangle.

use super::guide::Guide;
use super::open_region::{Cure, OpenRegion};
use super::pins::pinned_vertices;
use super::tuning::NARROW;
use crate::algebra::number::Real;
use crate::algebra::number::vector::{apply, cross, sub, unit};
use crate::kernel::check::Atoms;
use crate::prove::tuning::SAME;
use itertools::Itertools;

pub fn applies(open: &OpenRegion) -> bool {
    open.board.unit_region.at_anchor
        && open.ripe_corner().is_some_and(|at| at.angle < NARROW && at.corner.turn == 0)
}

pub fn apply_to(open: &mut OpenRegion) -> Option<Cure> {
    let (scene, region, at) = (open.root.scene, open.board.unit_region, open.ripe_corner()?);
    // The axes of the tetrahedron's turns fill the cone on these three.
    let axes = [1, 2, 3].map(|k| [1, 2, 3].map(|c| region.corners[k][c]));
    let walls = [0, 1, 2].map(|k| unit(&cross(&axes[k], &axes[(k + 1) % 3])));
    let has_both_signs =
        |values: [f64; 3]| values.iter().any(|&x| x > SAME) && values.iter().any(|&x| x < -SAME);
    let atoms = Atoms::<Real>::new(scene.plug.problem);
    let guides = pinned_vertices(scene).into_iter().array_combinations().find_map(|[a, b]| {
        let chord = unit(&sub(&scene.plug.points[a], &scene.plug.points[b]));
        let is_axis = !has_both_signs(apply(&walls, &chord));
        let depths = apply(&region.views, &chord);
        let is_across = has_both_signs(depths) || depths.iter().any(|x| x.abs() < SAME);
        let chord = (is_axis && is_across).then(|| sub(atoms.plug(a), atoms.plug(b)))?;
        let guides = vec![Guide::Axis(chord.clone()), Guide::Circle(chord)];
        (!guides[0].is_among(open.root.guides)).then_some(guides)
    })?;
    Some(open.ask_for(guides, at.view, &at.turn))
}
