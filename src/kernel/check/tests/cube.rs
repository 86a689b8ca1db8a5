//! Leaves written by hand, for the cube `(±1, ±1, ±1)` seen along z.
//!
//! Vertex `4 i + 2 j + k` has a plus in x if `i` is 1, and so on. Edge 0 has `x = 1`, and edge 2
//! has `x = −1`. Symmetry 1 is the reflection in the plane across the view, and symmetry 2 is `−I`.

use super::*;
use crate::algebra::number::vector::identity;
use crate::kernel::check::Place;
use crate::kernel::check::{Body, Edges, Judge, Problem, Scratch, Step};
use itertools::{Itertools, iproduct};

pub struct Cube {
    /// Whether symmetry 2 is listed.
    pub is_central: bool,
    pub scale: Real,
    pub layers: Vec<Layer>,
    pub place: Place,
    pub edges: Edges,
}

impl Default for Cube {
    fn default() -> Self {
        let (layers, edges) = (vec![layer(0, [identity()])], Edges::around(&[5, 7, 3, 1]));
        Self {
            is_central: true,
            scale: Real::one(),
            layers,
            place: Place { layer: 0, anchor: 0 },
            edges,
        }
    }
}

impl Cube {
    /// The verdict on a leaf below root 0.
    pub fn judge(&self, path: &[Step], leaf: &Leaf) -> Result<(), Rejection> {
        let corners =
            iproduct!([-1, 1], [-1, 1], [-1, 1]).map(|(x, y, z)| [x, y, z].map(Real::from));
        let inversion = self.is_central.then(|| (0..8).rev().collect());
        let symmetries = [(0..8).collect_vec(), (0..8).map(|vertex| vertex ^ 1).collect()];
        let symmetries = symmetries.into_iter().chain(inversion).collect_vec();
        let body = &Body::new(&corners.collect_vec(), &symmetries).unwrap();
        let problem = Problem { body, scale: &self.scale, layers: &self.layers, place: self.place };
        let triangle = [0; 3].map(|_| [0, 0, 1].map(Real::from));
        let (region, exactly) =
            (problem.region(&triangle, 0, path), || problem.region(&triangle, 0, path));
        Judge::new(problem).leaf(leaf, (&self.edges, &region), exactly, &mut Scratch::default())
    }
}

/// The path that keeps the first end of each of these edges.
pub fn shortened(edges: &[usize]) -> Vec<Step> {
    edges.iter().map(|&edge| Step::Half(edge, 0)).collect()
}

/// The tetrahedron at the anchor, shortened `times` times.
pub fn near_the_anchor(times: usize) -> Vec<Step> {
    shortened(&[3, 4, 5].repeat(times))
}
