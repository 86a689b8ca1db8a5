//! The symmetry group of a solid, from its vertices.
//!
//! A symmetry is fixed by the image of one flag: a directed edge and a face beside it. For each
//! flag, a walk over the surface gives the only permutation that could belong to it, and gives up
//! as soon as intervals show two lengths to differ. What survives is checked exactly. Products of
//! symmetries need no check, so only a few generators are ever verified.

use super::filter::{self, IntervalVec3};
use crate::algebra::number::vector::{
    Matrix, apply, compose, cross, dot, identity, scaled, sub, transpose,
};
use crate::algebra::number::{Interval, Real, Vec3};
use itertools::Itertools;
use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};

/// An orthogonal map of a centred solid onto itself.
#[derive(Clone, Debug)]
pub struct Symmetry {
    pub matrix: Matrix<Real>,
    /// `matrix · centred[i] == centred[permutation[i]]`.
    pub permutation: Vec<usize>,
    /// Whether the determinant is 1.
    pub is_rotation: bool,
}

impl Symmetry {
    fn after(&self, first: &Self) -> Self {
        let images = first.permutation.iter().map(|&i| self.permutation[i]);
        Self {
            matrix: compose(&self.matrix, &first.matrix),
            permutation: images.collect(),
            is_rotation: self.is_rotation == first.is_rotation,
        }
    }
}

/// All symmetries of a solid whose vertices have their mean at the origin, the identity first.
pub fn group(vertices: &[Vec3], faces: &[Vec<usize>]) -> Vec<Symmetry> {
    let surface = Surface::new(&filter::enclose_all(vertices), faces);
    // The origin is inside, so three vertices of a face are a basis.
    let basis = [0, 1, 2].map(|i| faces[0][i]);
    let columns = |indices: [usize; 3]| transpose(&indices.map(|i| vertices[i].clone()));
    let inverse = LazyCell::new(|| inverse(&columns(basis)));
    let mut group = Group::trivial(vertices.len(), basis);
    for (is_rotation, edge) in itertools::iproduct!([true, false], 0..surface.edges.len()) {
        let images = surface.corner(edge, is_rotation);
        if group.images.contains(&images) {
            continue;
        }
        let Some(permutation) = surface.walk(edge, is_rotation) else {
            continue;
        };
        let product = |of: [usize; 3], i: usize, j: usize| dot(&vertices[of[i]], &vertices[of[j]]);
        let is_orthogonal =
            (0..3).all(|i| (0..=i).all(|j| product(basis, i, j) == product(images, i, j)));
        if !is_orthogonal {
            continue;
        }
        let matrix = compose(&columns(images), &inverse);
        let mut pairs = vertices.iter().zip(&permutation);
        if pairs.all(|(vertex, &image)| apply(&matrix, vertex) == vertices[image]) {
            group.extend(Symmetry { matrix, permutation, is_rotation });
        }
    }
    group.elements
}

fn inverse(matrix: &Matrix<Real>) -> Matrix<Real> {
    let [a, b, c] = matrix;
    let cofactors = [cross(b, c), cross(c, a), cross(a, b)];
    let factor = Real::one() / dot(a, &cofactors[0]);
    transpose(&cofactors.map(|row| scaled(&row, &factor)))
}

/// A group of symmetries, each known by where it sends a basis of vertices.
struct Group {
    basis: [usize; 3],
    generators: Vec<Symmetry>,
    elements: Vec<Symmetry>,
    images: HashSet<[usize; 3]>,
}

impl Group {
    fn trivial(vertices: usize, basis: [usize; 3]) -> Self {
        let unit = Symmetry {
            matrix: identity(),
            permutation: (0..vertices).collect(),
            is_rotation: true,
        };
        Self { basis, generators: Vec::new(), elements: vec![unit], images: HashSet::from([basis]) }
    }

    fn extend(&mut self, generator: Symmetry) {
        self.generators.push(generator);
        let mut next = 0;
        while next < self.elements.len() {
            for generator in &self.generators {
                let element = &self.elements[next];
                let image = |i: usize| generator.permutation[element.permutation[i]];
                if self.images.insert(self.basis.map(image)) {
                    self.elements.push(generator.after(element));
                }
            }
            next += 1;
        }
    }
}

/// A directed edge, with the face to its left. `next`, `previous` and `reverse` are other edges.
struct Edge {
    ends: [usize; 2],
    next: usize,
    previous: usize,
    reverse: usize,
    squared_length: Interval,
}

struct Surface {
    /// Face by face, so that edge 0 starts the first face.
    edges: Vec<Edge>,
    squared_radii: Vec<Interval>,
}

impl Surface {
    fn new(vertices: &[IntervalVec3], faces: &[Vec<usize>]) -> Self {
        let paths = || {
            let around = faces.iter().map(|face| face.iter().copied());
            around.flat_map(Itertools::circular_tuple_windows::<(_, _, _)>)
        };
        let index: HashMap<_, _> = paths().map(|(a, b, ..)| [a, b]).zip(0..).collect();
        let square = |v: &IntervalVec3| dot(v, v);
        let mut edges = Vec::from_iter(paths().map(|(a, b, c)| Edge {
            ends: [a, b],
            next: index[&[b, c]],
            previous: 0,
            reverse: index[&[b, a]],
            squared_length: square(&sub(&vertices[a], &vertices[b])),
        }));
        for edge in 0..edges.len() {
            let next = edges[edge].next;
            edges[next].previous = edge;
        }
        Self { edges, squared_radii: vertices.iter().map(square).collect() }
    }

    /// The ends of an edge and the edge after it, going round its face forwards or backwards.
    fn step(&self, edge: usize, forwards: bool) -> ([usize; 2], usize) {
        let edge = &self.edges[edge];
        let [a, b] = edge.ends;
        if forwards { ([a, b], edge.next) } else { ([b, a], edge.previous) }
    }

    /// Three vertices in a row on a face, from `edge` on.
    fn corner(&self, edge: usize, forwards: bool) -> [usize; 3] {
        let ([a, b], next) = self.step(edge, forwards);
        [a, b, self.step(next, forwards).0[1]]
    }

    /// The automorphism that takes edge 0 to `image`, unless there is none or it surely changes
    /// a length.
    fn walk(&self, image: usize, forwards: bool) -> Option<Vec<usize>> {
        let mut images = HashMap::new();
        let mut open = vec![(0, image)];
        while let Some((edge, image)) = open.pop() {
            if let Some(earlier) = images.insert(edge, image) {
                if earlier != image {
                    return None;
                }
                continue;
            }
            let (from, to) = (&self.edges[edge], &self.edges[image]);
            let ([start, _], next) = self.step(image, forwards);
            let radii = self.squared_radii[from.ends[0]] - self.squared_radii[start];
            let lengths = from.squared_length - to.squared_length;
            if !filter::may_vanish(radii) || !filter::may_vanish(lengths) {
                return None;
            }
            open.extend([(from.next, next), (from.reverse, to.reverse)]);
        }
        let mut permutation = vec![0; self.squared_radii.len()];
        for (edge, image) in images {
            permutation[self.edges[edge].ends[0]] = self.step(image, forwards).0[0];
        }
        Some(permutation)
    }
}
