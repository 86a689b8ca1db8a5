//! Binary STL, checked as a reader will see it: in single precision, with vertices known only by
//! their coordinates.

use crate::algebra::number::vector::{add, cross, dot, norm, sub, unit};
use crate::search::shadow::around;
use std::collections::HashSet;

type Triangle = [[f32; 3]; 3];

const GRID: f64 = (1 << 28) as f64;

/// The STL file of a surface of convex polygons, counter-clockwise from outside, enlarged by
/// `factor`. Gives `None` unless the rounded surface is closed, has no triangle turned over, and
/// has the Euler characteristic of the `genus`.
pub fn encode(polygons: &[Vec<[f64; 3]>], factor: f64, genus: usize) -> Option<Vec<u8>> {
    let mut triangles = Vec::new();
    for polygon in polygons {
        triangles.extend(triangulate(polygon, factor)?);
    }
    let bits = |triangle: &Triangle| triangle.map(|vertex| vertex.map(f32::to_bits));
    let mut edges = HashSet::new();
    for [a, b, c] in triangles.iter().map(bits) {
        for edge in [[a, b], [b, c], [c, a]] {
            edges.insert(edge).then_some(())?;
        }
    }
    let vertices: HashSet<_> = edges.iter().map(|[a, _]| a).collect();
    let is_closed = edges.iter().all(|&[a, b]| edges.contains(&[b, a]));
    if !is_closed || vertices.len() + triangles.len() + 2 * genus != 2 + edges.len() / 2 {
        return None;
    }

    let mut file = format!("{:80}", "rupert model, in millimetres").into_bytes();
    file.extend(u32::try_from(triangles.len()).ok()?.to_le_bytes());
    for triangle in &triangles {
        let normal = unit(&normal(triangle)).map(|x| x as f32);
        let numbers = normal.iter().chain(triangle.as_flattened());
        file.extend(numbers.flat_map(|x| x.to_le_bytes()));
        file.extend([0, 0]);
    }
    Some(file)
}

fn normal(triangle: &Triangle) -> [f64; 3] {
    let [a, b, c] = triangle.map(|vertex| vertex.map(f64::from));
    cross(&sub(&b, &a), &sub(&c, &a))
}

/// Cuts off the fattest ear until none is left. Gives `None` if rounding has spoilt one.
fn triangulate(polygon: &[[f64; 3]], factor: f64) -> Option<Vec<Triangle>> {
    let first = polygon.first()?;
    let fan = around(polygon).map(|(a, b)| cross(&sub(a, first), &sub(b, first)));
    let outward = unit(&fan.fold([0.0; 3], |sum, part| add(&sum, &part)));
    // The grid welds near 0 what single precision welds elsewhere. Adding 0 turns −0 into 0.
    let round = |x: f64| ((x * GRID).round() / GRID * factor) as f32 + 0.0;
    let mut left: Vec<[f32; 3]> = polygon.iter().map(|vertex| vertex.map(round)).collect();
    left.dedup();
    if left.first() == left.last() {
        left.pop();
    }
    let mut triangles = Vec::new();
    while left.len() >= 3 {
        let count = left.len();
        let ear = |i: usize| [count - 1, 0, 1].map(|k| left[(i + k) % count]);
        let height = |i: usize| {
            let corners = ear(i).map(|vertex| vertex.map(f64::from));
            let length: f64 = around(&corners).map(|(a, b)| norm(&sub(a, b))).sum();
            dot(&normal(&ear(i)), &outward) / length
        };
        // Of four corners, an ear settles the opposite one too.
        let worth = |i: usize| {
            if count == 4 { height(i).min(height(i + 2)) } else { height(i) }
        };
        let best = (0..count).max_by(|&i, &j| worth(i).total_cmp(&worth(j)))?;
        (height(best) > 0.0).then_some(())?;
        triangles.push(ear(best));
        left.remove(best);
    }
    Some(triangles)
}
