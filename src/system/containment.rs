//! What a system asks, whatever its variables: which vertices of the plug must be inside which
//! edges of the hole, and inside which walls the view must stay.

use super::slice::{Slice, axis};
use crate::algebra::number::vector::{dot, neg};
use crate::algebra::number::{Real, Vec3};
use crate::kernel::check::outline;
use crate::silhouette::Silhouette;
use crate::solid::Solid;
use crate::{Error, Result};

/// Which views a silhouette stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Those of its cell and of all the cell's symmetric images.
    Class,
    /// Those of its cell alone.
    Cell,
}

/// All the numbers lie in one field.
#[derive(Clone)]
pub struct Containment {
    /// The vertices, measured from `origin`.
    pub points: Vec<Vec3>,
    pub origin: Vec3,
    pub scale: Real,
    pub slice: Slice,
    /// The hole's outline. It is empty if no view of the silhouette fits the slice.
    pub cycle: Vec<usize>,
    /// The view must have a positive product with each of these.
    pub walls: Vec<Vec3>,
    /// A vector that has a positive product with all the cell: an axis if one will do.
    pub pole: Vec3,
    /// Whether the views include the opposite cell, in which every inequality is reversed.
    pub opposite_too: bool,
    /// Whether the solid lacks a centre of symmetry, so that the plug may need a shift.
    pub needs_shift: bool,
}

impl Containment {
    pub fn new(
        solid: &Solid,
        silhouette: &Silhouette,
        reach: Reach,
        scale: &Real,
        slice: &Slice,
        confine: bool,
    ) -> Result<Self> {
        slice.validate()?;
        if scale.sign().is_le() {
            return Err(Error::input("the scale must be positive"));
        }
        let (meets, opposite_too) = match reach {
            Reach::Cell => (slice.meets_cell(silhouette)?, false),
            Reach::Class => {
                (slice.meets(solid, silhouette)?, slice.needs_opposite_cell(solid, silhouette)?)
            }
        };
        let mut question = Self {
            points: solid.centred().to_vec(),
            origin: solid.centroid().clone(),
            scale: scale.clone(),
            slice: slice.clone(),
            cycle: silhouette.cycle.clone(),
            walls: silhouette.walls.clone(),
            pole: pole(silhouette),
            opposite_too,
            needs_shift: !solid.is_centrally_symmetric(),
        };
        question.adjoin(&mut [])?;
        if !confine || slice.hole_view.is_some() {
            question.walls.clear();
        }
        match &question.slice.hole_view {
            // On a wall the cell's cycle has edges seen end-on, and no vertex is inside those.
            Some(view) if meets => question.cycle = outline(&question.points, view)?,
            Some(view) => (question.cycle, question.walls) = (Vec::new(), vec![neg(view)]),
            None => {}
        }
        Ok(question)
    }

    /// Moves the question and `numbers` to one field.
    pub fn adjoin(&mut self, numbers: &mut [Real]) -> Result<()> {
        let vectors = (self.points.iter_mut().chain(&mut self.walls))
            .chain([&mut self.origin, &mut self.pole])
            .chain(&mut self.slice.hole_view)
            .chain(&mut self.slice.plug_view);
        Real::unify(vectors.flatten().chain([&mut self.scale]).chain(numbers))
    }

    /// Every edge of the hole, and every vertex of the plug.
    pub fn all_pairs(&self) -> (Vec<[usize; 2]>, Vec<usize>) {
        let next = self.cycle.iter().cycle().skip(1);
        let edges = self.cycle.iter().zip(next).map(|(&a, &b)| [a, b]);
        (edges.collect(), (0..self.points.len()).collect())
    }

    /// Edges and vertices that say as much. With a centre of symmetry the second half of the cycle
    /// repeats the inequalities of the first, and a fixed shadow is inside once its corners are.
    pub fn needed_pairs(&self) -> (Vec<[usize; 2]>, Vec<usize>) {
        let (mut edges, mut plug) = self.all_pairs();
        if !self.needs_shift {
            edges.truncate(edges.len() / 2);
        }
        if let Some(view) = &self.slice.plug_view {
            plug = outline(&self.points, view).expect("the view is not zero");
        }
        (edges, plug)
    }
}

fn pole(silhouette: &Silhouette) -> Vec3 {
    let axes = (0..3).map(axis);
    let candidates = axes.flat_map(|axis| [neg(&axis), axis]).filter_map(|pole| {
        let heights = silhouette.corners.iter();
        let heights = heights.map(|corner| dot(corner, &pole));
        let lowest = heights.min().filter(|height| height.sign().is_ge())?;
        Some((lowest, pole))
    });
    let best = candidates.max_by(|a, b| a.0.cmp(&b.0));
    best.map_or_else(|| silhouette.walls[0].clone(), |(_, pole)| pole)
}
