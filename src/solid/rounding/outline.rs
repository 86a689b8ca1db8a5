//! A solid in floating point, as it is once the traces of rounding are wiped off: vertices that
//! almost coincide are one, faces that almost lie in one plane are one, and a vertex within such a
//! face or within an edge is none.

use crate::algebra::number::floats;
use crate::algebra::number::vector::{add, cross, dot, norm, scaled, sub, unit};
use crate::solid::{Solid, sides};
use itertools::Itertools;
use std::collections::HashMap;

pub type Point = [f64; 3];

/// No edge that bends by more than this angle is flat, however short it is.
const MAX_FLAT_BEND: f64 = 0.02;
/// No vertices that are farther apart, in radii, are one, however few digits they have.
const MAX_MERGED: f64 = 1e-3;

pub struct Outline {
    /// The corners less their mean, in radii.
    pub points: Vec<Point>,
    pub radius: f64,
    /// The corners of each face, in ascending order, and its unit normal.
    pub faces: Vec<(Vec<usize>, Point)>,
    /// The edges of the solid that are flat well within the tolerance.
    pub flat_edges: usize,
    /// How many vertices were merged into others, and how far the farthest of them was.
    pub merged: (usize, f64),
    /// How far a vertex lies from the plane of its face at most.
    pub warp: f64,
}

/// The vertices less their mean, the farthest at distance 1.
pub fn unit_vertices(solid: &Solid) -> Vec<Point> {
    let factor = radius(solid).recip();
    solid.centred().iter().map(|v| scaled(&floats(v), &factor)).collect()
}

pub fn unit_normals(solid: &Solid) -> Vec<Point> {
    let direction = |normal| {
        let normal: Point = floats(normal);
        let largest = normal.iter().fold(f64::MIN_POSITIVE, |largest, c| c.abs().max(largest));
        unit(&normal.map(|c| c / largest))
    };
    solid.normals().iter().map(direction).collect()
}

pub fn radius(solid: &Solid) -> f64 {
    solid.centred().iter().map(|v| norm(&floats(v))).fold(0.0, f64::max)
}

impl Outline {
    /// Wipes off what is smaller than the tolerance, in radii.
    pub fn of(solid: &Solid, tolerance: f64) -> Self {
        let points = unit_vertices(solid);
        let distance = |i: usize, j: usize| norm(&sub(&points[i], &points[j]));
        let twin = |i: usize| {
            (0..i)
                .map(|j| distance(i, j))
                .filter(|d| *d < tolerance.min(MAX_MERGED))
                .reduce(f64::min)
        };
        let twins = (0..points.len()).map(twin).collect_vec();
        let kept = twins
            .iter()
            .positions(Option::is_none)
            .map(|i| solid.vertices()[i].clone())
            .collect_vec();
        let fewer = (kept.len() < points.len()).then(|| Solid::new("", kept).ok()).flatten();
        let mut outline = Self::with_whole_faces(fewer.as_ref().unwrap_or(solid), tolerance);
        if fewer.is_some() {
            outline.merged =
                (twins.iter().flatten().count(), twins.into_iter().flatten().fold(0.0, f64::max));
        }
        outline
    }

    fn with_whole_faces(solid: &Solid, tolerance: f64) -> Self {
        let (points, normals) = (unit_vertices(solid), unit_normals(solid));
        let owners: HashMap<_, _> = (0..)
            .zip(solid.faces())
            .flat_map(|(i, face)| sides(face).map(move |side| (side, i)))
            .collect();
        // The neighbour across a side, and the angle between them.
        let across = |[a, b]: [usize; 2]| {
            let [here, there]: [usize; 2] = [owners[&[a, b]], owners[&[b, a]]];
            Some((there, norm(&sub(&normals[here], &normals[there]))))
                .filter(|(_, bend)| *bend < MAX_FLAT_BEND)
        };
        let area = |face: &Vec<usize>| {
            sides(face).fold([0.0; 3], |sum, [a, b]| add(&sum, &cross(&points[a], &points[b])))
        };
        let areas = solid.faces().iter().map(area).collect_vec();
        let (mut faces, mut is_taken, mut warp) = (Vec::new(), vec![false; areas.len()], 0.0f64);
        // A face grows from its largest piece, since the normal of a sliver is unsure.
        for first in
            (0..areas.len()).sorted_by(|i, j| norm(&areas[*j]).total_cmp(&norm(&areas[*i])))
        {
            let (mut corners, mut area, mut open) = (Vec::new(), [0.0; 3], vec![first]);
            while let Some(piece) = open.pop() {
                let (more, larger) = (&solid.faces()[piece], add(&area, &areas[piece]));
                let heights = corners.iter().chain(more).map(|i| dot(&unit(&larger), &points[*i]));
                let spread = heights.minmax().into_option().map_or(0.0, |(low, high)| high - low);
                if !is_taken[piece] && (piece == first || spread < tolerance) {
                    warp = warp.max(if piece == first { 0.0 } else { spread });
                    (is_taken[piece], area) = (true, larger);
                    corners.extend(more);
                    open.extend(sides(more).filter_map(across).map(|(next, _)| next));
                }
            }
            if !corners.is_empty() {
                faces.push((corners.into_iter().sorted().dedup().collect_vec(), unit(&area)));
            }
        }
        let is_flat = |&&[a, b]: &&[usize; 2]| {
            across([a, b]).is_some_and(|(_, bend)| {
                bend * norm(&sub(&points[a], &points[b])) < tolerance / 3.0
            })
        };
        let counts = faces.iter().flat_map(|face| face.0.clone()).counts();
        let mut corners = (0..points.len()).filter(|i| counts[i] >= 3).collect_vec();
        if corners.len() < 4 {
            corners = (0..points.len()).collect();
        }
        for (face, _) in &mut faces {
            *face = face.iter().filter_map(|i| corners.binary_search(i).ok()).collect();
        }
        let sum = corners.iter().fold([0.0; 3], |sum, i| add(&sum, &points[*i]));
        let mean = scaled(&sum, &(corners.len() as f64).recip());
        let size = corners.iter().map(|i| norm(&sub(&points[*i], &mean))).fold(0.0, f64::max);
        Self {
            points: corners
                .iter()
                .map(|i| scaled(&sub(&points[*i], &mean), &size.recip()))
                .collect(),

            radius: radius(solid) * size,
            faces,
            flat_edges: solid.edges().iter().filter(is_flat).count(),
            merged: (0, 0.0),
            warp,
        }
    }
}
