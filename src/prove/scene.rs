//! The hole's edges and the plug's vertices as one tree sees them: in floating point, with the plug
//! placed at the tree's anchor, and scaled so that the solid has radius 1.

use super::orientation::{float_matrix, rotation_with_shadow};
use super::polygon::behind;
use super::region::Lengths;
use super::rival::Rival;
use super::setting::Setting;
use super::support::Support;
use super::tuning::{NEAR_SCALE_ONE, NEARLY_ON_RIM, SAME};
use crate::algebra::number::vector::{
    Matrix, add, apply, compose, cross, dot, norm, rotation, scaled, sub, transpose, unit,
};
use crate::algebra::number::{Real, floats};
use crate::kernel::check::{Edges, Problem, Region, Triangle};
use crate::search::{self, Pose};
use itertools::{Itertools, iproduct};

/// A hole edge, by its number in the tree, and a plug vertex. Its gap says how far that vertex
/// sticks out beyond that edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Contact {
    pub edge: u32,
    pub vertex: u32,
}

/// A hole edge `(v, w)`. Its gaps are divided by its length.
pub struct Edge {
    /// `w − v`, at length 1.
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
    /// The anchor's matrix, and the vertices turned by it.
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
        let turn = float_matrix(&anchor.isometry.matrix);
        Self {
            points: setting.shape.vertices.iter().map(|v| apply(&turn, v)).collect(),
            offset: floats(&anchor.shift.each_ref().map(|x| x / &radius)),
            rivals: Rival::all(problem, &setting.skeleton.symmetries),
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
    pub support: &'a Support,
    pub triangle: &'a Triangle,
    pub exact_edges: &'a Edges,
    pub edges: Vec<Edge>,
    /// The numbers of the edges, less one of each two opposite ones of a centrally symmetric solid,
    /// which have the same gaps.
    pub distinct_edges: Vec<u32>,
    /// The *pins*: contacts whose vertex the anchor puts exactly on an end of the edge. At scale 1
    /// their gaps are zero at the anchor, whatever the view. Only inner layers have any.
    pub pins: Vec<Contact>,
    /// The *threats*: other contacts whose vertex reaches the edge at the anchor, for some view of
    /// the triangle. They bound the views at which the plug rests in the hole.
    pub threats: Vec<Contact>,
}

impl<'a> Scene<'a> {
    pub fn new(
        setting: &'a Setting,
        plug: &'a Plug,
        triangle: &'a Triangle,
        exact: &'a Edges,
    ) -> Self {
        let (hole, skeleton) = (&setting.shape.vertices, setting.skeleton);
        let edge = |&[v, w]: &[usize; 2]| {
            let length = norm(&sub(&hole[w], &hole[v]));
            let direction = scaled(&sub(&hole[w], &hole[v]), &length.recip());
            let faces = if exact.support { [[0.0; 3]; 2] } else { skeleton.faces[&[v, w]] };
            Edge { direction, moment: cross(&hole[v], &direction), length, faces }
        };
        let is_first = |ends: &[usize; 2]| !exact.support || skeleton.is_first(*ends);
        let mut scene = Self {
            edges: exact.ends.iter().map(edge).collect(),
            distinct_edges: exact.ends.iter().positions(is_first).map(|e| e as u32).collect(),
            pins: Vec::new(),
            threats: Vec::new(),
            exact_edges: exact,
            support: skeleton.support.get_or_init(|| Support::new(hole)),
            setting,
            plug,
            triangle,
        };
        if scene.is_inner() && setting.excess >= 0.0 {
            let corners = triangle.each_ref().map(|u| unit(&floats(u)));
            let all = iproduct!(scene.distinct_edges.clone(), 0..hole.len() as u32);
            for contact in all.map(|(edge, vertex)| Contact { edge, vertex }) {
                let point = plug.placed(contact.vertex as usize);
                if exact.ends[contact.edge as usize].iter().any(|&v| near(&hole[v], &point)) {
                    scene.pins.push(contact);
                } else if corners.iter().any(|u| dot(&scene.gap_at_anchor(contact), u) > -SAME) {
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
    pub fn gap_at_anchor(&self, contact: Contact) -> [f64; 3] {
        let edge = self.edge(contact);
        sub(&cross(&self.plug.placed(contact.vertex as usize), &edge.direction), &edge.moment)
    }

    /// Whether the anchor *rests* in the hole for some view between these: it has pins, and no vertex
    /// sticks out at scale 1.
    pub fn rests(&self, views: &[[f64; 3]]) -> bool {
        !self.pins.is_empty() && !self.resting_views(views).is_empty()
    }

    /// The part of a polygon of views in which no vertex sticks out at the anchor.
    pub fn resting_views(&self, views: &[[f64; 3]]) -> Vec<[f64; 3]> {
        behind(views, self.threats.iter().map(|&contact| self.gap_at_anchor(contact)))
    }

    /// Whether a region with unit corners holds the anchor as a pose that touches, or all but does.
    #[inline(always)]
    pub fn rests_in(&self, region: &Region<f64>, lengths: &Lengths) -> bool {
        region.at_anchor
            && self.setting.excess < NEAR_SCALE_ONE * lengths.rotation()
            && self.rests(&region.views)
    }

    /// Whether the anchor is one of an inner layer.
    pub fn is_inner(&self) -> bool {
        self.plug.problem.place.layer > 0
    }

    /// How far the hole's shadow reaches along the normal of an edge.
    pub fn height(&self, edge: &Edge, view: &[f64; 3]) -> f64 {
        if self.exact_edges.support {
            return dot(&edge.moment, view);
        }
        let normal = cross(&edge.direction, view);
        self.setting.shape.vertices.iter().map(|v| dot(&normal, v)).fold(f64::MIN, f64::max)
    }

    /// The contacts that are within `tolerance` of touching, in a pose that just fits the hole of size
    /// `shrink`. The view and the turn from the anchor have length 1.
    pub fn touching_contacts(
        &self,
        view: &[f64; 3],
        turn: &[f64; 4],
        shrink: f64,
        tolerance: f64,
    ) -> Vec<Contact> {
        let pose = self.fit(*view, turn);
        let (turn, shift) = (rotation(turn), scaled(&pose.shift, &pose.scale.recip()));
        let points = self.plug.points.iter().map(|p| add(&apply(&turn, p), &shift)).collect_vec();
        let touches = |&contact: &Contact| {
            let (edge, point) = (self.edge(contact), &points[contact.vertex as usize]);
            dot(&cross(&edge.direction, view), point) - shrink * dot(&edge.moment, view)
                > -tolerance
        };
        let is_on_rim = |&&edge: &&u32| self.is_on_rim(edge, view, tolerance);
        let all = iproduct!(self.distinct_edges.iter().filter(is_on_rim), 0..points.len() as u32);
        all.map(|(&edge, vertex)| Contact { edge, vertex }).filter(touches).collect()
    }

    /// For each edge of the shadow, the contacts within `tolerance` of the plug's furthest vertex.
    pub fn leading_contacts(
        &self,
        view: &[f64; 3],
        turn: &[f64; 4],
        tolerance: f64,
    ) -> Vec<Contact> {
        let points = self.plug.points.iter().map(|p| apply(&rotation(turn), p)).collect_vec();
        let of_edge = |&edge: &u32| {
            let normal = cross(&self.edges[edge as usize].direction, view);
            let reaches = points.iter().map(|p| dot(&normal, p)).collect_vec();
            let least = reaches.iter().copied().fold(f64::MIN, f64::max) - tolerance;
            let leading = reaches.into_iter().positions(move |reach| reach > least);
            leading.map(move |vertex| Contact { edge, vertex: vertex as u32 })
        };
        self.distinct_edges
            .iter()
            .filter(|&&edge| self.is_on_rim(edge, view, NEARLY_ON_RIM))
            .flat_map(of_edge)
            .collect()
    }

    fn is_on_rim(&self, edge: u32, view: &[f64; 3], tolerance: f64) -> bool {
        let edge = &self.edges[edge as usize];
        self.height(edge, view) - dot(&edge.moment, view) < tolerance
    }

    /// The turn from the anchor that casts the shadow of a pose.
    pub fn turn_of(&self, pose: &Pose) -> [f64; 4] {
        let turn = compose(&rotation(&pose.quaternion), &transpose(&self.plug.turn));
        rotation_with_shadow(&pose.view, &turn, self.plug.problem.anchor().isometry.is_rotation)
    }

    /// The best pose at the first corner of a region with unit corners.
    pub fn first_corner(&self, region: &Region<f64>) -> Pose {
        self.fit(region.views[0], &region.corners[0])
    }

    /// The best pose with this view and this turn from the anchor.
    pub fn fit(&self, view: [f64; 3], turn: &[f64; 4]) -> Pose {
        let orientation = compose(&rotation(&unit(turn)), &self.plug.turn);
        let is_rotation = self.plug.problem.anchor().isometry.is_rotation;
        search::fit(
            self.setting.shape,
            view,
            rotation_with_shadow(&view, &orientation, is_rotation),
        )
    }
}

pub fn near(a: &[f64; 3], b: &[f64; 3]) -> bool {
    norm(&sub(a, b)) < SAME
}
