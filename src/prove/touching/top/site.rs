//! The conditions near a pose: the sides of one silhouette against the vertices of the plug, and
//! the walls within which that silhouette holds.

use super::condition::{Condition, NEED, Point, VIEW, part};
use crate::algebra::number::vector::{Scalar, cross, dot, neg, norm, scaled, sub};
use crate::algebra::number::{Real, Vec3, floats};
use crate::search::{Shape, direction};
use crate::solid::filter::unit_scale;
use itertools::Itertools;
use rug::Float;

/// A condition with more slack than this at the start stays out of reach.
const REACH: f64 = 0.4;

/// A condition with less slack than this may be mistaken for a tight one at the end of a climb.
const CLOSE: f64 = 1e-7;

/// A side with no more area than this under it is an edge seen end on, blurred by rounding.
const END_ON: f64 = 1e-14;

/// Planes at a larger angle are plainly not parallel, and are spared the exact test.
const MAYBE_PARALLEL: f64 = 1e-9;

/// A condition, by the indices of its vertices or of its wall.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Contact { side: [usize; 2], vertex: usize },
    Wall(usize),
}

/// A solid and the walls around its views, brought to a size of about 1.
#[derive(Clone)]
pub struct Body {
    /// The power of two by which the vertices were multiplied.
    pub size: Real,
    pub vertices: Vec<Vec3>,
    /// The given walls, and then the normal of each face.
    pub planes: Vec<Vec3>,
    pub given: usize,
}

impl Body {
    pub fn new(vertices: &[Vec3], shape: &Shape, walls: &[Vec3]) -> Self {
        let size = unit_scale(vertices);
        let vertices = vertices.iter().map(|v| scaled(v, &size)).collect_vec();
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
        let planes = walls.iter().cloned().chain(normals).map(moderate).collect();
        Self { size, vertices, planes, given: walls.len() }
    }
}

/// The vector times the power of two that brings its length between 1/2 and 2.
pub fn moderate(vector: Vec3) -> Vec3 {
    if (0.5..=2.0).contains(&norm(&floats(&vector))) {
        return vector;
    }
    scaled(&vector, &unit_scale(std::slice::from_ref(&vector)))
}

/// The conditions of one silhouette that are within reach of a pose.
#[derive(Clone)]
pub struct Site {
    pub body: Body,
    /// Whether the plug is made of the opposites of the vertices.
    pub is_mirrored: bool,
    /// Each with the factor that gives it a slope of about 1, and for a wall its sign.
    pub limits: Vec<(Limit, f64)>,
    rough: Vec<Condition<f64>>,
}

impl Site {
    /// The site of the silhouette in which each face is seen or not. A view that `is_fixed` needs
    /// no walls, and the edges along it drop out.
    pub fn new(body: &Body, shape: &Shape, seen: &[bool], x: &Point<f64>, is_fixed: bool) -> Self {
        let (view, vertices) = (part(x, VIEW), body.vertices.iter().map(floats).collect_vec());
        let mut limits = Vec::new();
        for edge in shape.edges.iter().filter(|edge| seen[edge.faces[0]] != seen[edge.faces[1]]) {
            let [a, b] = edge.ends;
            let side = if seen[edge.faces[0]] { [a, b] } else { [b, a] };
            let [from, to] = side.map(|i| vertices[i]);
            let height = dot(&cross(&sub(&to, &from), &view), &from);
            if height > END_ON {
                let contact = |vertex| (Limit::Contact { side, vertex }, height.recip());
                limits.extend((0..vertices.len()).map(contact));
            }
        }
        let planes = body.planes.iter().map(direction).collect_vec();
        for (i, plane) in planes.iter().enumerate().filter(|_| !is_fixed) {
            let repeats = |j: usize| {
                norm(&cross(plane, &planes[j])) < MAYBE_PARALLEL
                    && cross(&body.planes[i], &body.planes[j]).iter().all(Real::is_zero)
            };
            if i < body.given || !(0..i).any(repeats) {
                let is_inward = i < body.given || seen[i - body.given];
                limits.push((Limit::Wall(i), if is_inward { 1.0 } else { -1.0 }));
            }
        }
        let mut site = Self { body: body.clone(), is_mirrored: false, limits, rough: Vec::new() };
        site.round();
        let near = site.limits.iter().zip(site.rough).filter(|(_, c)| c.value(x) > -REACH);
        (site.limits, site.rough) = near.map(|(limit, condition)| (*limit, condition)).unzip();
        site
    }

    /// The site with the opposite plug.
    pub fn mirrored(&self) -> Self {
        let mut site = Self { is_mirrored: !self.is_mirrored, ..self.clone() };
        site.round();
        site
    }

    fn round(&mut self) {
        let vertices = self.body.vertices.iter().map(floats).collect_vec();
        let rough =
            |index: usize| self.condition(index, |i| vertices[i], floats, &self.limits[index].1);
        self.rough = (0..self.limits.len()).map(rough).collect();
    }

    fn condition<T: Scalar>(
        &self,
        index: usize,
        vertex_at: impl Fn(usize) -> [T; 3],
        convert: impl Fn(&Vec3) -> [T; 3],
        factor: &T,
    ) -> Condition<T> {
        match self.limits[index].0 {
            Limit::Wall(i) => Condition::Wall(scaled(&convert(&self.body.planes[i]), factor)),
            Limit::Contact { side: [a, b], vertex } => {
                let (corner, vertex) = (vertex_at(a), vertex_at(vertex));
                let edge = scaled(&sub(&vertex_at(b), &corner), factor);
                let vertex = if self.is_mirrored { neg(&vertex) } else { vertex };
                Condition::Contact { edge, corner, vertex }
            }
        }
    }

    pub fn rough(&self) -> &[Condition<f64>] {
        &self.rough
    }

    pub fn precise(&self, index: usize, precision: u32) -> Condition<Float> {
        let convert = |v: &Vec3| v.each_ref().map(|x| x.to_float(precision));
        let factor = Float::with_val(53, self.limits[index].1);
        self.condition(index, |i| convert(&self.body.vertices[i]), convert, &factor)
    }

    /// A condition up to a factor, with the numbers that `lift` makes of the solid's.
    pub fn exact(&self, index: usize, lift: impl Fn(&Vec3) -> Vec3) -> Condition<Real> {
        self.condition(index, |i| lift(&self.body.vertices[i]), &lift, &Real::one())
    }

    /// The conditions that floating point cannot tell to have slack, with their values.
    pub fn close(&self, x: &Point<Float>) -> Vec<(usize, Float)> {
        let point = x.each_ref().map(Float::to_f64);
        let close = (0..self.rough.len()).filter(|&i| self.rough[i].value(&point) > -CLOSE);
        close.map(|i| (i, self.precise(i, x[NEED].prec()).value(x))).collect()
    }
}
