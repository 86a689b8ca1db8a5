//! Cuts a triangle of views into pieces: polygons that have one silhouette each.
//!
//! A pin needs an edge that is on the silhouette for all views of its tree. The silhouette changes
//! at the wall of a face, the great circle of the views that see it edge on. So we cut along those.

use super::tuning::SURE_SIDE;
use crate::algebra::number::vector::{cross, dot, sub, unit};
use crate::algebra::number::{Vec3, floats};
use crate::kernel::certificate::Piece;
use crate::kernel::check::Cone;
use crate::prove::setting::Setting;
use crate::solid;
use itertools::Itertools;
use std::collections::HashMap;

/// A convex polygon of views, and its silhouette.
pub struct Polygon {
    pub corners: Vec<Vec3>,
    pub cycle: Vec<usize>,
}

#[derive(Default)]
pub struct Pieces {
    /// The cuts and cycles, as a certificate has them.
    pub record: Vec<Piece>,
    pub polygons: Vec<Polygon>,
}

/// A polygon that may have to be cut further.
struct Uncut {
    cone: Cone,
    /// The faces whose walls may cross it.
    unknown: Vec<usize>,
    /// The face at whose wall it was cut off, and whether it sees that face.
    last_cut: Option<(usize, bool)>,
}

impl Pieces {
    /// `faces` has three vertices of each face, counter-clockwise. `None` if the budget ends, or
    /// there are more than `most` polygons.
    pub fn new(
        setting: &Setting,
        faces: &[[usize; 3]],
        triangle: &[Vec3],
        most: usize,
    ) -> Option<Self> {
        let (mut pieces, mut seen) = (Self::default(), vec![false; faces.len()]);
        let (cone, unknown) = (Cone::new(triangle.to_vec()), (0..faces.len()).collect());
        let mut pending = vec![Uncut { cone, unknown, last_cut: None }];
        while let Some(Uncut { cone, unknown, last_cut }) = pending.pop() {
            if setting.budget.is_spent() || pieces.polygons.len() >= most {
                return None;
            }
            if let Some((face, is_seen)) = last_cut {
                seen[face] = is_seen;
            }
            let rough = cone.corners.iter().map(|corner| unit(&floats(corner))).collect_vec();
            // The faces whose walls cross the polygon, with how evenly they divide it.
            let mut crossing = Vec::new();
            for face in unknown {
                let heights =
                    rough.iter().map(|u| dot(&setting.shape.normals[face], u)).collect_vec();
                let (low, high) = heights.iter().copied().minmax().into_option()?;
                let reaches = |sign: f64, furthest: f64| {
                    let [a, b, c] = faces[face].map(|v| &setting.body.vertices[v]);
                    let normal = std::cell::LazyCell::new(|| cross(&sub(b, a), &sub(c, a)));
                    let exactly = |u| f64::from(dot(&normal, u).sign() as i8) == sign;
                    furthest > SURE_SIDE
                        || heights
                            .iter()
                            .zip(&cone.corners)
                            .any(|(h, u)| h.abs() <= SURE_SIDE && exactly(u))
                };
                seen[face] = reaches(1.0, high);
                if seen[face] && reaches(-1.0, -low) {
                    crossing.push((face, high.min(-low)));
                }
            }
            let Some(&(face, _)) = crossing.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else {
                let cycle = silhouette(setting, &seen);
                pieces.record.push(Piece::Cycle(cycle.clone()));
                pieces.polygons.push(Polygon { corners: cone.corners, cycle });
                continue;
            };
            pieces.record.push(Piece::Cut(faces[face]));
            let others =
                crossing.iter().map(|entry| entry.0).filter(|&other| other != face).collect_vec();
            let [front, back] = cone.cut(setting.body, faces[face]).ok()?;
            pending.extend([
                Uncut { cone: back, unknown: others.clone(), last_cut: Some((face, false)) },
                Uncut { cone: front, unknown: others, last_cut: Some((face, true)) },
            ]);
        }
        Some(pieces)
    }
}

/// The rim of the faces that are seen.
fn silhouette(setting: &Setting, seen: &[bool]) -> Vec<usize> {
    let rim = setting.shape.edges.iter().filter(|edge| seen[edge.faces[0]] != seen[edge.faces[1]]);
    let directed = rim.map(|edge| match edge.ends {
        [v, w] if seen[edge.faces[0]] => (v, w),
        [v, w] => (w, v),
    });
    solid::cycle(&directed.collect::<HashMap<_, _>>())
}
