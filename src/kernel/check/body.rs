//! The solid as the checker sees it: centred vertices, and symmetries that it has verified.

use super::ball::Ball;
use super::region::Arithmetic;
use super::rejection::{Checked, Rejection, item, require};
use crate::kernel::arithmetic::vector::{
    Matrix, Scalar, add, apply, compose, cross, det, identity, neg,
};
use crate::kernel::arithmetic::vector::{scaled, sub, transpose};
use crate::kernel::arithmetic::{Real, Vec3};
use itertools::Itertools;
use std::collections::HashSet;

/// A point group needs few generators. Repeated vertices allow any number, at a cubic cost.
const MOST_GENERATORS: usize = 8;

/// An orthogonal matrix.
#[derive(Clone)]
pub struct Isometry {
    pub matrix: Matrix<Real>,
    pub is_rotation: bool,
}

impl Isometry {
    /// `None` unless the matrix is orthogonal.
    pub fn new(matrix: Matrix<Real>) -> Option<Self> {
        (compose(&matrix, &transpose(&matrix)) == identity()).then(|| Self {
            is_rotation: det(&matrix[0], &matrix[1], &matrix[2]).sign().is_gt(),
            matrix,
        })
    }
}

pub fn enclose(vector: &Vec3) -> [Ball; 3] {
    vector.each_ref().map(Ball::of)
}

/// The vertices have their mean at the origin and span space, so the origin is inside their hull.
pub struct Body {
    pub vertices: Vec<Vec3>,
    pub enclosures: Vec<[Ball; 3]>,
    /// The largest `|x| + |y| + |z|` of a vertex, which bounds every vertex's length.
    pub radius: Real,
    pub symmetries: Vec<Isometry>,
    /// Whether `−I` is among the symmetries, so that a passage needs no shift.
    pub is_central: bool,
}

impl Body {
    pub fn new(points: &[Vec3], permutations: &[Vec<usize>]) -> Checked<Self> {
        let vertices = centred(points)?;
        let symmetries = symmetries(&vertices, permutations)?;
        let inversion = identity().each_ref().map(neg);
        let lengths = vertices.iter().map(|[x, y, z]| &(&x.abs() + &y.abs()) + &z.abs());
        Ok(Self {
            enclosures: vertices.iter().map(enclose).collect(),
            radius: lengths.max().ok_or(Rejection::Flat)?,
            is_central: symmetries.iter().any(|g| g.matrix == inversion),
            symmetries,
            vertices,
        })
    }

    /// The normal of the views that see three vertices on a line.
    pub(super) fn wall(&self, vertices: [usize; 3]) -> Vec3 {
        let [a, b, c] = vertices.map(|v| &self.vertices[v]);
        cross(&sub(b, a), &sub(c, a))
    }
}

/// The points less their mean.
pub(super) fn centred(points: &[Vec3]) -> Checked<Vec<Vec3>> {
    let share = Real::whole(points.len() as u64).recip().ok_or(Rejection::Flat)?;
    let total = points.iter().fold([0, 0, 0].map(Real::integer), |sum, v| add(&sum, v));
    let mean = scaled(&total, &share);
    Ok(points.iter().map(|v| sub(v, &mean)).collect())
}

pub(super) fn spans_space(points: &[Vec3]) -> bool {
    frame(&points.iter().map(|point| sub(point, &points[0])).collect_vec()).is_some()
}

/// The indices of three independent vertices.
pub fn frame(vertices: &[Vec3]) -> Option<[usize; 3]> {
    let is_vector = |v: &Vec3| !v.iter().all(Real::is_zero);
    let a = vertices.iter().position(is_vector)?;
    let b = vertices.iter().position(|v| is_vector(&cross(&vertices[a], v)))?;
    let c = vertices.iter().position(|v| !det(&vertices[a], &vertices[b], v).is_zero())?;
    Some([a, b, c])
}

/// The matrix of each permutation, which is fixed by what it does to three independent vertices.
/// A permutation that is a product of verified ones needs no test on the other vertices.
fn symmetries(vertices: &[Vec3], permutations: &[Vec<usize>]) -> Checked<Vec<Isometry>> {
    let frame = frame(vertices).ok_or(Rejection::Flat)?;
    let [a, b, c] = frame.map(|index| &vertices[index]);
    let share = det(a, b, c).recip().ok_or(Rejection::Flat)?;
    let inverse = [cross(b, c), cross(c, a), cross(a, b)].map(|row| scaled(&row, &share));
    require(permutations.iter().all_unique(), Rejection::malformed("a symmetry is listed twice"))?;
    let mut generators = Vec::new();
    let mut verified = HashSet::new();
    let mut symmetries = Vec::new();
    for (index, permutation) in permutations.iter().enumerate() {
        let refusal = || Rejection::FalseSymmetry(index);
        require(permutation.iter().copied().sorted().eq(0..vertices.len()), refusal())?;
        let images = frame.map(|vertex| vertices[permutation[vertex]].clone());
        let g = Isometry::new(compose(&transpose(&images), &inverse)).ok_or_else(refusal)?;
        if !verified.contains(permutation) {
            for (vertex, &image) in vertices.iter().zip(permutation) {
                require(apply(&g.matrix, vertex) == *item(vertices, image)?, refusal())?;
            }
            if generators.len() < MOST_GENERATORS {
                generators.push(permutation);
                verified = products(&generators, 2 * permutations.len());
            }
        }
        symmetries.push(g);
    }
    Ok(symmetries)
}

/// Products of the generators, until there are no more or there are `enough`.
fn products(generators: &[&Vec<usize>], enough: usize) -> HashSet<Vec<usize>> {
    let mut found = HashSet::new();
    let mut fresh = generators.iter().map(|&g| g.clone()).collect_vec();
    while let Some(next) = fresh.pop().filter(|_| found.len() < enough) {
        if !found.contains(&next) {
            fresh.extend(generators.iter().map(|g| next.iter().map(|&i| g[i]).collect()));
            found.insert(next);
        }
    }
    found
}
