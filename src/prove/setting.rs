//! What all the trees of one attempt share: the solid in floating point, the scale and the limits.

use super::orientation::float_matrix;
use super::support::Support;
use super::technique::Techniques;
use crate::algebra::number::vector::{Matrix, identity, neg, unit};
use crate::algebra::number::{Real, Vec3, floats};
use crate::budget::Budget;
use crate::kernel::check::{Arithmetic, Body};
use crate::search::Shape;
use crate::solid::Solid;
use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;

/// The checker's formulas in plain floating point, for proposing leaves.
impl Arithmetic for f64 {
    fn of(value: &Real) -> Self {
        value.to_f64()
    }

    fn whole(value: u64) -> Self {
        value as f64
    }

    fn half() -> Self {
        0.5
    }

    fn magnitude(&self) -> Self {
        self.abs()
    }

    fn reciprocal(&self) -> Option<Self> {
        (*self != 0.0).then(|| self.recip())
    }

    fn known_sign(&self) -> Option<Ordering> {
        self.partial_cmp(&0.0)
    }
}

/// How the vertices, edges and faces of a [`Shape`] hang together.
pub struct Skeleton {
    pub symmetries: Vec<Matrix<f64>>,
    /// The normals of the faces to the left and to the right of each directed edge.
    pub faces: HashMap<[usize; 2], [[f64; 3]; 2]>,
    /// The vertex opposite each, if the solid is centrally symmetric.
    opposites: Option<Vec<usize>>,
    /// Made when the first tree needs it.
    pub support: OnceLock<Support>,
    /// The checker's `r`: the largest `|x| + |y| + |z|` of a vertex.
    pub reach: f64,
}

impl Skeleton {
    pub fn new(solid: &Solid, shape: &Shape) -> Self {
        let Shape { vertices, normals, edges, .. } = shape;
        let mut faces = HashMap::new();
        for edge in edges {
            let ([v, w], [f, g]) = (edge.ends, edge.faces.map(|face| normals[face]));
            faces.extend([([v, w], [f, g]), ([w, v], [g, f])]);
        }
        Self {
            symmetries: solid.symmetries().iter().map(|g| float_matrix(&g.matrix)).collect(),
            opposites: opposites(solid),
            support: OnceLock::new(),
            reach: vertices.iter().map(|v| v.iter().map(|x| x.abs()).sum()).fold(0.0, f64::max),
            faces,
        }
    }

    pub fn opposite(&self, vertex: usize) -> Option<usize> {
        self.opposites.as_ref().map(|opposites| opposites[vertex])
    }

    pub fn is_first(&self, ends: [usize; 2]) -> bool {
        is_first(self.opposites.as_deref(), ends)
    }
}

/// The vertex opposite each, if the solid is centrally symmetric.
pub fn opposites(solid: &Solid) -> Option<Vec<usize>> {
    let inversion = identity::<Real>().each_ref().map(neg);
    solid.symmetries().iter().find(|g| g.matrix == inversion).map(|g| g.permutation.clone())
}

/// Whether a directed edge comes before the one opposite, or there is none.
pub fn is_first(opposites: Option<&[usize]>, ends: [usize; 2]) -> bool {
    opposites.is_none_or(|opposites| ends < ends.map(|v| opposites[v]))
}

/// The circumstances of one attempt on a triangle of views.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub shape: &'a Shape,
    pub skeleton: &'a Skeleton,
    pub body: &'a Body,
    /// The inward normals of the cell that the views are confined to, if any.
    pub walls: &'a [Vec3],
    /// The one view of a slice.
    pub fixed_view: Option<&'a Vec3>,
    pub scale: &'a Real,
    /// `μ − 1`.
    pub excess: f64,
    pub budget: Budget,
    /// Counts the leaves that are grown, wasted ones too.
    pub leaves: &'a AtomicU64,
    pub techniques: &'a Techniques,
    /// Whether the triangle can still be bisected, if its proof grows too large.
    pub may_bisect: bool,
    /// Whether the triangle has stalled once, and is being tried again with the slowest means too.
    pub has_stalled: bool,
}

impl Setting<'_> {
    /// The walls, at length 1 in floating point.
    pub fn unit_walls(&self) -> Vec<[f64; 3]> {
        self.walls.iter().map(|wall| unit(&floats(wall))).collect()
    }
}
