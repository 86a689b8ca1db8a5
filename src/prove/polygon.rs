//! Convex polygons of views, in floating point.

use super::tuning::SAME;
use crate::algebra::number::vector::{add, dot, scaled, sub};
use itertools::Itertools;

/// The part of a convex polygon of views with `wall · u ≤ SAME` for all walls.
pub fn behind(polygon: &[[f64; 3]], walls: impl Iterator<Item = [f64; 3]>) -> Vec<[f64; 3]> {
    let mut polygon = polygon.to_vec();
    for wall in walls {
        let height = |u: &[f64; 3]| dot(&wall, u) - SAME;
        if polygon.iter().all(|u| height(u) <= 0.0) {
            continue;
        }
        let mut kept = Vec::new();
        for (a, b) in polygon.iter().circular_tuple_windows() {
            let (here, there) = (height(a), height(b));
            kept.extend((here <= 0.0).then_some(*a));
            if here * there < 0.0 {
                kept.push(add(a, &scaled(&sub(b, a), &(here / (here - there)))));
            }
        }
        polygon = kept;
        if polygon.is_empty() {
            break;
        }
    }
    polygon
}
