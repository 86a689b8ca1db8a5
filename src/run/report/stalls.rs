//! Prepares stalls for a report. Those of a file are only its word, so they are measured again.

use crate::algebra::number::floats;
use crate::algebra::number::vector::{add, apply, cross, det, dot, norm, rotation, scaled, sub};
use crate::kernel::certificate::Stall;
use crate::search::{self, Shape};
use crate::silhouette::Silhouettes;
use crate::solid::{self, Solid};
use itertools::{Itertools, iproduct};

/// A vertex touches an edge of a stall when it is this near, in units of the solid's radius. That
/// is twice what the prover allows, so that no contact of its own is lost to rounding.
const TOUCHING: f64 = 2e-5;

/// The class of a stall's view, and the stall's image in the cell that stands for that class.
pub fn in_class(stall: &Stall, solid: &Solid, all: &Silhouettes) -> Option<(usize, Stall)> {
    let maps = iproduct!(solid.symmetries(), [1.0, -1.0]).map(|(symmetry, sign)| {
        let matrix = symmetry.matrix.each_ref().map(floats);
        (scaled(&apply(&matrix, &stall.view), &sign), symmetry, matrix, sign)
    });
    let maps = maps.collect_vec();
    let depths = all.classes.iter().enumerate().flat_map(|(index, class)| {
        let walls = class.walls.iter().map(search::direction).collect_vec();
        let depth = move |view| walls.iter().map(|wall| dot(wall, view)).fold(f64::MAX, f64::min);
        maps.iter().map(move |map| (depth(&map.0), index, map))
    });
    let (_, index, &(view, symmetry, matrix, sign)) = depths.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let ([w, x, y, z], hand) = (stall.quaternion, det(&matrix[0], &matrix[1], &matrix[2]).signum());
    let [x, y, z] = scaled(&apply(&matrix, &[x, y, z]), &hand);
    let contacts = stall.contacts.iter().filter_map(|contact| {
        let [a, b, plug] = contact.map(|v| symmetry.permutation.get(v).copied());
        Some(if hand == sign { [a?, b?, plug?] } else { [b?, a?, plug?] })
    });
    Some((index, Stall { view, quaternion: [w, x, y, z], contacts: contacts.collect(), ..*stall }))
}

/// A stall with its scale computed again, and only the contacts that really touch. `None` if its
/// view does not have this silhouette.
pub fn measured(mut stall: Stall, cycle: &[usize], shape: &Shape) -> Option<Stall> {
    if !norm(&stall.view).is_normal() || !norm(&stall.quaternion).is_normal() {
        return None;
    }
    let (pose, vertices) = (search::fit(shape, stall.view, stall.quaternion), &shape.vertices);
    let height = |[a, b]: [usize; 2], point: &[f64; 3]| {
        dot(&cross(&sub(&vertices[b], &vertices[a]), &pose.view), &sub(point, &vertices[a]))
    };
    let slack = |[a, b]: [usize; 2]| TOUCHING * norm(&sub(&vertices[b], &vertices[a]));
    let supports = |edge| vertices.iter().all(|vertex| height(edge, vertex) <= slack(edge));
    let turn = rotation(&pose.quaternion);
    stall.scale = pose.scale;
    stall.contacts.retain(|&[a, b, plug]| {
        let placed = |vertex| add(&scaled(&apply(&turn, vertex), &pose.scale), &pose.shift);
        solid::sides(cycle).contains(&[a, b])
            && vertices.get(plug).is_some_and(|v| height([a, b], &placed(v)) >= -slack([a, b]))
    });
    (pose.scale.is_finite() && solid::sides(cycle).all(supports)).then_some(stall)
}
