//! A solid in floating point: centred, and scaled into the unit ball before anything is rounded,
//! so that its size and its distance from the origin cost no accuracy.

use super::shadow::around;
use super::tuning::NORMALISING_BITS;
use crate::algebra::number::Real;
use crate::algebra::number::vector::unit;
use crate::solid::Solid;
use malachite::Rational;
use malachite::base::num::conversion::traits::ExactFrom;
use rug::Float;
use std::collections::HashMap;

/// What the searches need of a solid. Indices are the solid's.
#[derive(Clone, Debug)]
pub struct Shape {
    /// The centred vertices, divided by `radius`.
    pub vertices: Vec<[f64; 3]>,
    /// The distance of the farthest vertex from the centroid, to 53 bits.
    pub radius: Rational,
    /// The outward unit normals of the faces.
    pub normals: Vec<[f64; 3]>,
    pub edges: Vec<Edge>,
    pub is_centrally_symmetric: bool,
    /// The order of the symmetry group.
    pub symmetries: usize,
}

/// An edge, which runs counter-clockwise around the first of its two faces.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub ends: [usize; 2],
    pub faces: [usize; 2],
}

impl Shape {
    pub fn new(solid: &Solid) -> Self {
        let (vertices, radius) = normalised(solid.centred());
        let normals = solid.normals().iter().map(direction);
        let mut face_of = HashMap::new();
        for (face, cycle) in solid.faces().iter().enumerate() {
            face_of.extend(around(cycle).map(|(&a, &b)| ([a, b], face)));
        }
        let edges = solid
            .edges()
            .iter()
            .map(|&[a, b]| Edge { ends: [a, b], faces: [face_of[&[a, b]], face_of[&[b, a]]] });
        Self {
            vertices,
            radius,
            normals: normals.collect(),
            edges: edges.collect(),
            is_centrally_symmetric: solid.is_centrally_symmetric(),
            symmetries: solid.symmetries().len(),
        }
    }
}

/// The unit vector along a non-zero vector of any length.
pub fn direction<const N: usize>(vector: &[Real; N]) -> [f64; N] {
    unit(&normalised(std::slice::from_ref(vector)).0[0])
}

/// The points divided by the largest of their lengths, and that length.
fn normalised<const N: usize>(points: &[[Real; N]]) -> (Vec<[f64; N]>, Rational) {
    let widen = |point: &[Real; N]| point.each_ref().map(|x| x.to_float(NORMALISING_BITS));
    let points: Vec<_> = points.iter().map(widen).collect();
    let squares = points
        .iter()
        .map(|point| Float::with_val(NORMALISING_BITS, Float::dot(point.iter().zip(point))));
    let largest = squares.fold(Float::new(NORMALISING_BITS), |a, b| a.max(&b));
    let (mantissa, exponent) = largest.sqrt().to_f64_exp();
    let divide = |x: Float| ((x >> exponent) / mantissa).to_f64();
    let points = points.into_iter().map(|point| point.map(divide));
    let radius = Rational::exact_from(mantissa) << exponent;
    (points.collect(), radius)
}
