//! The floating-point data of a tree, scaled so that the solid has radius 1.

use super::anchor::{matrix, upright};
use super::rival::Rival;
use super::setting::{SAME, Setting};
use crate::algebra::number::vector::{
    Matrix, add, apply, compose, cross, dot, norm, rotation, scaled, sub, unit,
};
use crate::algebra::number::{Real, floats};
use crate::kernel::check::{Edges, Problem, Triangle};
use crate::search::{self, Pose};
use itertools::{Itertools, iproduct};

/// A hole edge, by its number in the tree, and a plug vertex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Contact {
    pub edge: u32,
    pub vertex: u32,
}

/// A hole edge `(v, w)`. Its gaps are divided by its length.
pub struct Edge {
    pub direction: [f64; 3],
    /// `v × direction`, whose product with a view is the height of the edge.
    pub moment: [f64; 3],
    pub length: f64,
    /// It supports the shadow when the first of these faces is seen and the second is not.
    pub faces: [[f64; 3]; 2],
}

/// The plug as one anchor places it.
pub struct Plug<'a> {
    pub problem: Problem<'a>,
    pub turn: Matrix<f64>,
    pub points: Vec<[f64; 3]>,
    /// The anchor's shift.
    pub offset: [f64; 3],
    pub rivals: Vec<Rival>,
    /// Whether the checker's bound on the shift vanishes at the anchor.
    pub shift_vanishes: bool,
}

impl<'a> Plug<'a> {
    pub fn new(setting: &Setting, problem: Problem<'a>) -> Self {
        let (anchor, radius) = (problem.anchor(), Real::from(setting.shape.radius.clone()));
        let turn = matrix(&anchor.isometry.matrix);
        Self {
            points: setting.shape.vertices.iter().map(|v| apply(&turn, v)).collect(),
            offset: floats(&anchor.shift.each_ref().map(|x| x / &radius)),
            rivals: Rival::all(problem, &setting.outline.symmetries),
            shift_vanishes: problem.shift_vanishes(),
            problem,
            turn,
        }
    }

    /// A vertex, with the anchor's shift.
    pub fn placed(&self, vertex: usize) -> [f64; 3] {
        add(&self.points[vertex], &self.offset)
    }
}

/// One triangle, with the edges and the plug of its eight trees.
pub struct Scene<'a> {
    pub setting: &'a Setting<'a>,
    pub plug: &'a Plug<'a>,
    pub triangle: &'a Triangle,
    pub exact_edges: &'a Edges,
    pub edges: Vec<Edge>,
    /// The edges that take part. Opposite ones of a centrally symmetric solid have the same gaps.
    pub players: Vec<u32>,
    /// The contacts whose vertex the anchor puts on an end of the edge. Only inner layers have any.
    pub pins: Vec<Contact>,
    /// The other contacts that reach their edge at the anchor for some view of the triangle.
    pub threats: Vec<Contact>,
}

impl<'a> Scene<'a> {
    pub fn new(
        setting: &'a Setting,
        plug: &'a Plug,
        triangle: &'a Triangle,
        exact: &'a Edges,
    ) -> Self {
        let (hole, outline) = (&setting.shape.vertices, setting.outline);
        let edge = |&[v, w]: &[usize; 2]| {
            let length = norm(&sub(&hole[w], &hole[v]));
            let direction = scaled(&sub(&hole[w], &hole[v]), &length.recip());
            let faces = if exact.support { [[0.0; 3]; 2] } else { outline.faces[&[v, w]] };
            Edge { direction, moment: cross(&hole[v], &direction), length, faces }
        };
        let is_first = |ends: &[usize; 2]| !exact.support || outline.is_first(*ends);
        let mut scene = Self {
            edges: exact.ends.iter().map(edge).collect(),
            players: exact.ends.iter().positions(is_first).map(|e| e as u32).collect(),
            pins: Vec::new(),
            threats: Vec::new(),
            exact_edges: exact,
            setting,
            plug,
            triangle,
        };
        if plug.problem.place.0 > 0 && setting.excess >= 0.0 {
            let corners = triangle.each_ref().map(|u| unit(&floats(u)));
            let all = iproduct!(scene.players.clone(), 0..hole.len() as u32);
            for contact in all.map(|(edge, vertex)| Contact { edge, vertex }) {
                let point = plug.placed(contact.vertex as usize);
                if exact.ends[contact.edge as usize].iter().any(|&v| near(&hole[v], &point)) {
                    scene.pins.push(contact);
                } else if corners.iter().any(|u| dot(&scene.resting(contact), u) > -SAME) {
                    scene.threats.push(contact);
                }
            }
        }
        scene
    }

    /// The number of a contact in a certificate.
    pub fn code(&self, contact: Contact) -> usize {
        contact.edge as usize * self.plug.points.len() + contact.vertex as usize
    }

    #[inline(always)]
    pub fn edge(&self, contact: Contact) -> &Edge {
        &self.edges[contact.edge as usize]
    }

    #[inline(always)]
    pub fn point(&self, contact: Contact) -> &[f64; 3] {
        &self.plug.points[contact.vertex as usize]
    }

    /// The gap of a contact at the anchor itself and at scale 1, as a linear function of the view.
    pub fn resting(&self, contact: Contact) -> [f64; 3] {
        let edge = self.edge(contact);
        sub(&cross(&self.plug.placed(contact.vertex as usize), &edge.direction), &edge.moment)
    }

    /// Whether for some view between these no vertex sticks out at the anchor.
    pub fn rests(&self, views: &[[f64; 3]]) -> bool {
        let walls = self.threats.iter().map(|&contact| self.resting(contact));
        !self.pins.is_empty() && !behind(views, walls).is_empty()
    }

    /// The contacts that touch in a pose that just fits the hole of size `shrink`. The view and
    /// the turn from the anchor have length 1.
    pub fn touching(&self, view: &[f64; 3], turn: &[f64; 4], shrink: f64) -> Vec<Contact> {
        let pose = self.fit(*view, turn);
        let (turn, shift) = (rotation(turn), scaled(&pose.shift, &pose.scale.recip()));
        let points = self.plug.points.iter().map(|p| add(&apply(&turn, p), &shift)).collect_vec();
        let touches = |&contact: &Contact| {
            let (edge, point) = (self.edge(contact), &points[contact.vertex as usize]);
            dot(&cross(&edge.direction, view), point) - shrink * dot(&edge.moment, view) > -SAME
        };
        let all = iproduct!(&self.players, 0..points.len() as u32);
        all.map(|(&edge, vertex)| Contact { edge, vertex }).filter(touches).collect()
    }

    /// The best pose with this view and this turn from the anchor.
    pub fn fit(&self, view: [f64; 3], turn: &[f64; 4]) -> Pose {
        let orientation = compose(&rotation(&unit(turn)), &self.plug.turn);
        let is_rotation = self.plug.problem.anchor().isometry.is_rotation;
        search::fit(self.setting.shape, view, upright(&view, &orientation, is_rotation))
    }
}

pub fn near(a: &[f64; 3], b: &[f64; 3]) -> bool {
    norm(&sub(a, b)) < SAME
}

/// The part of a convex polygon of views with `wall · u ≤ SAME` for all walls.
pub fn behind(polygon: &[[f64; 3]], walls: impl Iterator<Item = [f64; 3]>) -> Vec<[f64; 3]> {
    let mut polygon = polygon.to_vec();
    for wall in walls {
        let height = |u: &[f64; 3]| dot(&wall, u) - SAME;
        if polygon.iter().all(|u| height(u) <= 0.0) {
            continue;
        }
        let mut kept = Vec::new();
        for (a, b) in polygon.iter().circular_tuple_windows() {
            let (here, there) = (height(a), height(b));
            kept.extend((here <= 0.0).then_some(*a));
            if here * there < 0.0 {
                kept.push(add(a, &scaled(&sub(b, a), &(here / (here - there)))));
            }
        }
        polygon = kept;
        if polygon.is_empty() {
            break;
        }
    }
    polygon
}
