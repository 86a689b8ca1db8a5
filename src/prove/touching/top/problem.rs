//! The optimisation problem near one pose: minimise the inverse scale, subject to a list of
//! conditions.
//!
//! While the view stays in one cell, the same edges cast the sides of the hole's shadow. Each of
//! those sides gives a contact with each vertex of the plug, and each face plane gives a wall that
//! keeps the view in the cell. Only the conditions with little slack at the pose are kept. Each can
//! be had in floating point, to any precision, or exactly.

use super::condition::{Condition, INVERSE_SCALE, Point, VIEW, part};
use super::tuning::{END_ON_AREA, MAX_SLACK, MAYBE_PARALLEL, NEARLY_TIGHT};
use crate::algebra::number::vector::{Scalar, cross, dot, neg, norm, scaled, sub};
use crate::algebra::number::{Real, Vec3, floats};
use crate::search::{Shape, direction};
use crate::solid::filter::unit_scale;
use itertools::Itertools;
use rug::Float;

/// Says which condition is meant, by the indices of its vertices or of its plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Label {
    Contact { side: [usize; 2], vertex: usize },
    Wall(usize),
}

/// A condition of a problem, before its numbers are filled in.
#[derive(Clone, Copy)]
pub struct Entry {
    pub label: Label,
    /// Gives the condition a slope of about 1. For a wall, its sign says which side is inside.
    factor: f64,
}

/// The value of a problem's condition at a pose.
pub struct Evaluated {
    pub index: usize,
    pub value: Float,
}

/// The exact solid and the planes that bound its views, scaled to a size of about 1.
#[derive(Clone)]
pub struct Geometry {
    /// The power of two by which the vertices were multiplied.
    pub magnification: Real,
    pub vertices: Vec<Vec3>,
    /// The normals of the walls that the caller gave, and then the outward normal of each face.
    pub planes: Vec<Vec3>,
    /// How many of the planes are the caller's walls.
    pub wall_count: usize,
}

impl Geometry {
    pub fn new(vertices: &[Vec3], shape: &Shape, walls: &[Vec3]) -> Self {
        let magnification = unit_scale(vertices);
        let vertices = vertices.iter().map(|v| scaled(v, &magnification)).collect_vec();
        let mut sides = vec![Vec::new(); shape.normals.len()];
        for edge in &shape.edges {
            edge.faces.iter().for_each(|&face| sides[face].push(edge.ends));
        }
        let normals = sides.iter().zip(&shape.normals).map(|(sides, outward)| {
            let [a, b] = sides[0];
            let c = *sides[1].iter().find(|&&c| c != a && c != b).expect("the sides differ");
            let [a, b, c] = [a, b, c].map(|i| &vertices[i]);
            let normal = cross(&sub(b, a), &sub(c, a));
            if dot(&direction(&normal), outward) > 0.0 { normal } else { neg(&normal) }
        });
        let planes = walls.iter().cloned().chain(normals).map(to_moderate_length).collect();
        Self { magnification, vertices, planes, wall_count: walls.len() }
    }
}

/// The vector times the power of two that brings its length between 1/2 and 2.
pub fn to_moderate_length(vector: Vec3) -> Vec3 {
    if (0.5..=2.0).contains(&norm(&floats(&vector))) {
        return vector;
    }
    scaled(&vector, &unit_scale(std::slice::from_ref(&vector)))
}

/// The conditions of one silhouette that have little slack at a pose. Other files refer to a
/// condition by its index in `entries`.
#[derive(Clone)]
pub struct Problem {
    pub geometry: Geometry,
    /// Whether the plug is `−V`, where `V` are the vertices of the hole.
    pub is_mirrored: bool,
    pub entries: Vec<Entry>,
    /// The conditions of the entries, in floating point.
    rough: Vec<Condition<f64>>,
}

impl Problem {
    /// The problem near `x`, for the silhouette of the faces that are `seen`. If the view
    /// `is_fixed`, it needs no walls, and the edges along it cast no side.
    pub fn new(
        geometry: &Geometry,
        shape: &Shape,
        seen: &[bool],
        x: &Point<f64>,
        is_fixed: bool,
    ) -> Self {
        let (view, vertices) = (part(x, VIEW), geometry.vertices.iter().map(floats).collect_vec());
        let mut entries = Vec::new();
        for edge in shape.edges.iter().filter(|edge| seen[edge.faces[0]] != seen[edge.faces[1]]) {
            let [a, b] = edge.ends;
            let side = if seen[edge.faces[0]] { [a, b] } else { [b, a] };
            let [from, to] = side.map(|i| vertices[i]);
            let height = dot(&cross(&sub(&to, &from), &view), &from);
            if height > END_ON_AREA {
                let contact = |vertex| Entry {
                    label: Label::Contact { side, vertex },
                    factor: height.recip(),
                };
                entries.extend((0..vertices.len()).map(contact));
            }
        }
        let planes = geometry.planes.iter().map(direction).collect_vec();
        for (i, plane) in planes.iter().enumerate().filter(|_| !is_fixed) {
            let repeats = |j: usize| {
                norm(&cross(plane, &planes[j])) < MAYBE_PARALLEL
                    && cross(&geometry.planes[i], &geometry.planes[j]).iter().all(Real::is_zero)
            };
            if i < geometry.wall_count || !(0..i).any(repeats) {
                let is_inward = i < geometry.wall_count || seen[i - geometry.wall_count];
                entries.push(Entry {
                    label: Label::Wall(i),
                    factor: if is_inward { 1.0 } else { -1.0 },
                });
            }
        }
        let mut problem =
            Self { geometry: geometry.clone(), is_mirrored: false, entries, rough: Vec::new() };
        problem.fill_rough();
        let near =
            problem.entries.iter().zip(problem.rough).filter(|(_, c)| c.value(x) > -MAX_SLACK);
        (problem.entries, problem.rough) =
            near.map(|(entry, condition)| (*entry, condition)).unzip();
        problem
    }

    /// The same problem with the plug reflected in the origin.
    pub fn mirrored(&self) -> Self {
        let mut problem = Self { is_mirrored: !self.is_mirrored, ..self.clone() };
        problem.fill_rough();
        problem
    }

    /// Computes the conditions in floating point from the entries.
    fn fill_rough(&mut self) {
        let vertices = self.geometry.vertices.iter().map(floats).collect_vec();
        let rough = |index: usize| {
            self.condition(index, |i| vertices[i], floats, &self.entries[index].factor)
        };
        self.rough = (0..self.entries.len()).map(rough).collect();
    }

    /// A condition times `factor`, in the kind of number that `vertex_at` and `convert` give.
    fn condition<T: Scalar>(
        &self,
        index: usize,
        vertex_at: impl Fn(usize) -> [T; 3],
        convert: impl Fn(&Vec3) -> [T; 3],
        factor: &T,
    ) -> Condition<T> {
        match self.entries[index].label {
            Label::Wall(i) => Condition::Wall(scaled(&convert(&self.geometry.planes[i]), factor)),
            Label::Contact { side: [a, b], vertex } => {
                let (corner, vertex) = (vertex_at(a), vertex_at(vertex));
                let edge = scaled(&sub(&vertex_at(b), &corner), factor);
                let vertex = if self.is_mirrored { neg(&vertex) } else { vertex };
                Condition::Contact { edge, corner, vertex }
            }
        }
    }

    /// All conditions in floating point.
    pub fn rough(&self) -> &[Condition<f64>] {
        &self.rough
    }

    /// A condition with this many bits.
    pub fn precise(&self, index: usize, precision: u32) -> Condition<Float> {
        let convert = |v: &Vec3| v.each_ref().map(|x| x.to_float(precision));
        let factor = Float::with_val(53, self.entries[index].factor);
        self.condition(index, |i| convert(&self.geometry.vertices[i]), convert, &factor)
    }

    /// A condition in exact numbers, up to a factor. `lift` takes the solid's numbers to the field
    /// of the pose.
    pub fn exact(&self, index: usize, lift: impl Fn(&Vec3) -> Vec3) -> Condition<Real> {
        self.condition(index, |i| lift(&self.geometry.vertices[i]), &lift, &Real::one())
    }

    /// The conditions that may be tight or violated at `x`, as far as floating point can tell, with
    /// their precise values.
    pub fn nearly_tight(&self, x: &Point<Float>) -> Vec<Evaluated> {
        let point = x.each_ref().map(Float::to_f64);
        let nearly_tight =
            (0..self.rough.len()).filter(|&i| self.rough[i].value(&point) > -NEARLY_TIGHT);
        let value = |index| self.precise(index, x[INVERSE_SCALE].prec()).value(x);
        nearly_tight.map(|index| Evaluated { index, value: value(index) }).collect()
    }
}
