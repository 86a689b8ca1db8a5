//! Cuts a triangle of views along the walls, into polygons that have one silhouette each.

use super::setting::Setting;
use crate::algebra::number::vector::{cross, dot, sub, unit};
use crate::algebra::number::{Vec3, floats};
use crate::kernel::certificate::Piece;
use crate::kernel::check::Cone;
use crate::solid;
use itertools::Itertools;
use std::collections::HashMap;

/// A view that is further than this from a wall is on the side that floating point says.
const SURE: f64 = 1e-13;

/// A convex polygon of views, and its silhouette.
pub struct Polygon {
    pub corners: Vec<Vec3>,
    pub cycle: Vec<usize>,
}

#[derive(Default)]
pub struct Pieces {
    pub record: Vec<Piece>,
    pub polygons: Vec<Polygon>,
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
        let mut pending =
            vec![(Cone::new(triangle.to_vec()), (0..faces.len()).collect_vec(), None)];
        while let Some((cone, unknown, known)) = pending.pop() {
            if setting.budget.is_spent() || pieces.polygons.len() >= most {
                return None;
            }
            known.into_iter().for_each(|(face, is_seen): (usize, bool)| seen[face] = is_seen);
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
                    furthest > SURE
                        || heights
                            .iter()
                            .zip(&cone.corners)
                            .any(|(h, u)| h.abs() <= SURE && exactly(u))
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
                (back, others.clone(), Some((face, false))),
                (front, others, Some((face, true))),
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
