//! Convex polyhedra: their vertices, hull and symmetries.

pub mod catalogue;
mod cycles;
pub mod filter;
mod hull;
pub mod rounding;
mod similar;
mod symmetry;
#[cfg(test)]
pub mod tests;

pub use cycles::{cycle, sides, start_at_least};
pub use similar::are_similar;
pub use symmetry::Symmetry;

use crate::algebra::number::vector::{add, cross, dot, neg, scaled, sub};
use crate::algebra::number::{Embedding, Field, Real, Vec3};
use crate::{Error, Result};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// A convex polyhedron with exact vertices.
///
/// Every vertex is a corner of the hull, the hull has volume, and all numbers lie in one field.
#[derive(Clone, Debug)]
pub struct Solid {
    name: String,
    notes: Vec<String>,
    vertices: Vec<Vec3>,
    centroid: Vec3,
    centred: Vec<Vec3>,
    faces: Vec<Vec<usize>>,
    edges: Vec<[usize; 2]>,
    normals: Vec<Vec3>,
    symmetries: Vec<Symmetry>,
}

impl Solid {
    /// The convex hull of the points. Its vertices keep their order; points that repeat or are no
    /// corner of the hull are dropped, with a note.
    ///
    /// # Errors
    /// If the hull has no volume, or no field within the limits holds all coordinates.
    pub fn new(name: &str, mut points: Vec<Vec3>) -> Result<Self> {
        if points.is_empty() {
            return Err(Error::input("the solid is empty: it has no vertices"));
        }
        Real::unify(points.iter_mut().flatten())?;
        let mut seen = BTreeSet::new();
        let distinct = Vec::from_iter(points.iter().filter(|&p| seen.insert(p)).cloned());
        let mut faces = hull::faces(&distinct)?;
        let corners = faces.iter().flatten().copied().sorted().dedup();
        let corners = corners.collect_vec();
        for index in faces.iter_mut().flatten() {
            *index = corners.partition_point(|corner| corner < index);
        }
        let vertices = corners.iter().map(|&i| distinct[i].clone()).collect_vec();

        let mut notes = Vec::new();
        match points.len() - distinct.len() {
            0 => {}
            1 => notes.push("dropped 1 repeated point".into()),
            count => notes.push(format!("dropped {count} repeated points")),
        }
        let place = "in the interior of the hull, of a face or of an edge";
        match distinct.len() - vertices.len() {
            0 => {}
            1 => notes.push(format!("dropped 1 point {place}")),
            count => notes.push(format!("dropped {count} points {place}")),
        }

        let centroid = mean(&vertices);
        let centred = vertices.iter().map(|v| sub(v, &centroid)).collect_vec();
        let sides = faces.iter().flat_map(|face| sides(face));
        let normal = |face: &Vec<usize>| {
            let [a, b, c] = [0, 1, 2].map(|i| &vertices[face[i]]);
            cross(&sub(b, a), &sub(c, b))
        };
        Ok(Self {
            name: name.to_owned(),
            notes,
            edges: sides.filter(|[a, b]| a < b).sorted().collect(),
            normals: faces.iter().map(normal).collect(),
            symmetries: symmetry::group(&centred, &faces),
            vertices,
            centroid,
            centred,
            faces,
        })
    }

    /// The vertices of the polar dual: the poles of the faces in the unit sphere about the centroid.
    pub fn poles(&self) -> Vec<Vec3> {
        // Congruent regular faces share their offset, so there are few divisions.
        let mut reciprocals = BTreeMap::new();
        let pole = |(face, normal): (&Vec<usize>, &Vec3)| {
            let reciprocal = reciprocals.entry(dot(normal, &self.centred[face[0]]));
            scaled(normal, reciprocal.or_insert_with_key(|x| &Real::one() / x))
        };
        self.faces.iter().zip(&self.normals).map(pole).collect()
    }

    pub fn renamed(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// The name in the catalogue, or where the solid was read from.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the user should know about how the input was taken.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Adds to the notes.
    pub fn add_note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// The vertices, in the frame of the input.
    pub fn vertices(&self) -> &[Vec3] {
        &self.vertices
    }

    /// The mean of the vertices, which every symmetry fixes.
    pub fn centroid(&self) -> &Vec3 {
        &self.centroid
    }

    /// The vertices less their mean.
    pub fn centred(&self) -> &[Vec3] {
        &self.centred
    }

    /// The vertices of each face, counter-clockwise from outside.
    pub fn faces(&self) -> &[Vec<usize>] {
        &self.faces
    }

    /// The ends of each edge, the lesser index first.
    pub fn edges(&self) -> &[[usize; 2]] {
        &self.edges
    }

    /// An outward normal of each face, of any length.
    pub fn normals(&self) -> &[Vec3] {
        &self.normals
    }

    /// The whole symmetry group in O(3) of the centred vertices, the identity first.
    pub fn symmetries(&self) -> &[Symmetry] {
        &self.symmetries
    }

    /// Whether the reflection in the centroid is a symmetry.
    pub fn is_centrally_symmetric(&self) -> bool {
        let opposite = crate::algebra::number::vector::identity().map(|row: Vec3| neg(&row));
        self.symmetries.iter().any(|g| g.matrix == opposite)
    }

    /// The field of the coordinates, unless they are rational.
    pub fn field(&self) -> Option<&Arc<Field>> {
        self.vertices.iter().flatten().find_map(Real::field)
    }

    /// The same solid, with the same indices, in one field with `numbers`.
    ///
    /// # Errors
    /// If that field is past the limits.
    pub fn with_numbers(&self, numbers: &mut [Real]) -> Result<Self> {
        let mut solid = self.clone();
        Real::unify(solid.numbers_mut().chain(numbers))?;
        Ok(solid)
    }

    /// The same solid, with the same indices, in a field around its own.
    pub fn lifted(&self, embedding: &Embedding) -> Self {
        let mut solid = self.clone();
        solid.numbers_mut().for_each(|number| *number = embedding.lift(number));
        solid
    }

    fn numbers_mut(&mut self) -> impl Iterator<Item = &mut Real> {
        let vectors = itertools::chain!(
            &mut self.vertices,
            [&mut self.centroid],
            &mut self.centred,
            &mut self.normals,
            self.symmetries.iter_mut().flat_map(|g| &mut g.matrix),
        );
        vectors.flatten()
    }
}

/// The mean of one or more points.
fn mean(points: &[Vec3]) -> Vec3 {
    let sum = points[1..].iter().fold(points[0].clone(), |sum, p| add(&sum, p));
    scaled(&sum, &(Real::one() / Real::from(points.len() as i64)))
}
