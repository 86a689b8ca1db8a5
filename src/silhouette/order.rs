//! Which cell stands for a class, and the order of the classes.
//!
//! Users refer to a class by its index, so the order rests on measures that do not change when the
//! solid is turned, scaled, moved or renumbered. They are rounded floating-point numbers, which is
//! harmless: any choice of cells in any order is correct.

use super::arrangement::{Arrangement, IndexedCell};
use crate::algebra::number::floats;
use crate::algebra::number::vector::{
    Matrix, add, apply, cross, det, dot, neg, norm, scaled, sub, unit,
};
use crate::solid::{self, Solid, filter};
use itertools::Itertools;

/// Ties are broken towards this direction, which lies on no mirror of a usual frame.
const FRONT: [f64; 3] = [0.231_741, 0.412_359, 0.881_047];

/// Classes are sorted by this.
pub type Rank = [i64; 12];

pub struct Order<'a> {
    solid: &'a Solid,
    arrangement: &'a Arrangement<'a>,
    /// Centred, the longest of length 1.
    vertices: Vec<[f64; 3]>,
    matrices: Vec<Matrix<f64>>,
}

impl<'a> Order<'a> {
    pub fn new(solid: &'a Solid, arrangement: &'a Arrangement<'a>) -> Self {
        let enclosures = filter::enclose_all(solid.centred());
        let vertices = enclosures.iter().map(filter::middle).collect_vec();
        let radius = vertices.iter().map(norm).fold(0.0, f64::max);
        let matrices = solid.symmetries().iter().map(|g| &g.matrix);
        Self {
            solid,
            arrangement,
            vertices: Vec::from_iter(vertices.iter().map(|v| scaled(v, &radius.recip()))),
            matrices: matrices.map(|m| m.each_ref().map(floats)).collect(),
        }
    }

    /// The cell of this class that is farthest to the front.
    pub fn representative(&self, cell: &IndexedCell) -> IndexedCell {
        let centre = centre(&self.arrangement.rough_corners(cell));
        let images = self.matrices.iter().map(|matrix| apply(matrix, &centre));
        let best = foremost(&images.flat_map(|u| [u, neg(&u)]).collect_vec());
        let symmetry = &self.solid.symmetries()[best / 2];
        self.arrangement.image(cell, symmetry, best % 2 == 1)
    }

    /// Shorter cycles come first, then smaller orbits, then larger cells.
    pub fn rank(&self, cell: &IndexedCell, orbit_size: usize) -> Rank {
        let corners = self.arrangement.rough_corners(cell);
        let centre = centre(&corners);
        let (mut area, mut perimeter) = (0.0, 0.0);
        for (a, b) in corners.iter().circular_tuple_windows() {
            let cosines = dot(a, b) + dot(a, &centre) + dot(b, &centre);
            area += 2.0 * det(a, b, &centre).atan2(1.0 + cosines);
            perimeter += norm(&sub(a, b));
        }
        let (mut length, mut shadow, mut depth, mut sum) = (0.0, 0.0, 0.0, [0.0; 3]);
        for side in solid::sides(&cell.cycle) {
            let [a, b] = side.map(|i| &self.vertices[i]);
            length += norm(&sub(a, b));
            shadow += dot(&cross(a, b), &centre);
            depth += dot(a, &centre).powi(2);
            sum = add(&sum, a);
        }
        // Cells can agree in all of the above when the solid differs only away from their cycles.
        let heights = self.vertices.iter().map(|v| dot(v, &centre));
        let moment = |power: i32| heights.clone().map(|h| h.powi(power)).sum::<f64>().abs();
        let round = |x: f64| (x * f64::from(1 << 26)).round() as i64;
        [
            cell.cycle.len() as i64,
            orbit_size as i64,
            round(-area),
            round(perimeter),
            round(length),
            round(shadow),
            round(depth),
            round(norm(&sum)),
            round(dot(&sum, &centre).abs()),
            round(moment(5)),
            round(moment(8)),
            round(-dot(&centre, &FRONT)),
        ]
    }
}

/// A unit vector in the middle of a cell, from its unit corners.
pub fn centre(corners: &[[f64; 3]]) -> [f64; 3] {
    unit(&corners.iter().fold([0.0; 3], |sum, c| add(&sum, c)))
}

/// The index of the direction that is farthest to the front.
pub fn foremost(directions: &[[f64; 3]]) -> usize {
    let heights = directions.iter().map(|u| dot(u, &FRONT));
    heights.position_max_by(f64::total_cmp).unwrap_or(0)
}
