//! Finds the great circles of views along which the scale has a crease, inside a region.
//!
//! On the two sides of a crease, different edges hold the plug. No one polynomial is exact on both,
//! so a region whose touching poses lie on a crease has to be cut along it. Each function gives the
//! weights of the corner to insert.

use super::guide::Guide;
use super::open_region::OpenRegion;
use super::tuning::MOST_CREASES;
use crate::algebra::number::vector::{apply, cross, dot, norm, sub, unit};
use crate::algebra::number::{Real, Vec3};
use crate::prove::scene::Contact;
use crate::prove::tuning::SAME;
use itertools::Itertools;

/// The views that see two chords as parallel. Each is given by its two vertices.
type Crease = [[usize; 2]; 2];

/// Where the edge of a contact leaves the silhouette. Only the regions of a domain reach across that.
pub fn at_walls(open: &OpenRegion, contacts: &[Contact]) -> Option<Vec<Real>> {
    let (scene, points) = (open.root.scene, &open.root.scene.setting.shape.vertices);
    let walls = edges(open, contacts).flat_map(|edge| {
        let [v, w] = scene.exact_edges.ends[edge];
        let spans = move |face: &[f64; 3], p: usize| {
            let normal = cross(&sub(&points[w], &points[v]), &sub(&points[p], &points[v]));
            p != v && p != w && dot(&unit(&normal), face).abs() > 1.0 - SAME
        };
        let faces = scene.edges[edge].faces.iter().filter(|face| is_crossed(open, face));
        faces.filter_map(move |face| {
            Some([[v, w], [v, (0..points.len()).find(|&p| spans(face, p))?]])
        })
    });
    cut(open, walls)
}

/// Where the edges of two contacts face each other, so that they alone keep the plug from shifting
/// across. On either side a third edge has to help, and not the same one.
pub fn at_parallel_edges(open: &OpenRegion, contacts: &[Contact]) -> Option<Vec<Real>> {
    let (scene, view) = (open.root.scene, &open.board.unit_region.views[0]);
    let are_opposite = |&[a, b]: &[usize; 2]| {
        let [a, b] = [a, b].map(|edge| &scene.edges[edge].direction);
        dot(&cross(a, view), &cross(b, view)) < 0.0 && is_crossed(open, &cross(a, b))
    };
    let pairs =
        edges(open, contacts).collect_vec().into_iter().array_combinations().filter(are_opposite);
    cut(open, pairs.map(|pair| pair.map(|edge| scene.exact_edges.ends[edge])))
}

/// Those of the contacts that are on the silhouette somewhere in the region.
fn edges(open: &OpenRegion, contacts: &[Contact]) -> impl Iterator<Item = usize> {
    let edges = contacts.iter().map(|contact| contact.edge).dedup();
    edges.filter(|&edge| open.board.sides.get(edge).is_some()).map(|edge| edge as usize)
}

/// Whether the region has views on both sides of the circle with this normal.
fn is_crossed(open: &OpenRegion, normal: &[f64; 3]) -> bool {
    let heights = apply(&open.board.unit_region.views, normal);
    norm(normal) > SAME
        && heights.iter().any(|&height| height > SAME)
        && heights.iter().any(|&height| height < -SAME)
}

/// Cuts along the first crease. If there are many, the region had better be bisected.
fn cut(open: &OpenRegion, creases: impl Iterator<Item = Crease>) -> Option<Vec<Real>> {
    let scene = open.root.scene;
    let vertex = |v: usize| -> Vec3 {
        scene.setting.body.vertices[v].each_ref().map(|x| scene.plug.problem.lift(x))
    };
    let mut circles = Vec::new();
    for crease in creases {
        let [first, second] = crease.map(|[v, w]| sub(&vertex(w), &vertex(v)));
        let circle = Guide::Circle(cross(&first, &second));
        if !circle.is_among(&circles) {
            (circles.len() < MOST_CREASES).then_some(())?;
            circles.push(circle);
        }
    }
    circles.first()?.insertion(&open.root.region(open.path))
}
