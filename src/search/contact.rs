//! The scale of a pose, as a maximum of smooth functions.
//!
//! Keep the plug at size 1 and ask how large the hole must be. A side `(a, b)` of its shadow, with
//! the normal `n = (b − a) × view`, holds the plug's vertex `p` when the hole is enlarged by
//! `n·(p + shift) / n·a`. That is the *need* of the contact. The need of a pose is the largest of
//! them, and its scale is the reciprocal.
//!
//! A *move* has seven coordinates in the frame of the view: two add to the view, three are a
//! rotation vector for the plug, and two add to the shift.

use super::shadow::{Point, around, flat, frame, hull, in_frame, polar, wedge};
use super::shape::Shape;
use super::simplex::{Affine, minimax};
use super::tuning::{MOST_CONTACTS, POLISH_RADIUS};
use super::views::Views;
use crate::algebra::number::vector::{
    Matrix, add, apply, compose, cross, dot, rotation, scaled, sub,
};
use crate::algebra::number::vector::{quaternion_product, transpose, unit};
use itertools::Itertools;
use std::array::from_fn;

pub type Move = [f64; 7];

/// The shadow along `view` of `scale · R(quaternion) v + shift` just fits in that of the vertices
/// `v` of a [`Shape`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub view: [f64; 3],
    pub quaternion: [f64; 4],
    pub shift: [f64; 3],
    pub scale: f64,
}

/// The best shift and scale for a view and a quaternion of any length. The scale is 0 if the
/// shadow is too thin for floating point.
pub fn fit(shape: &Shape, view: [f64; 3], quaternion: [f64; 4]) -> Pose {
    Scene::fitted(shape, view, quaternion).pose()
}

/// Where the plug is: a unit view, a unit quaternion, and the shift of the plug at size 1.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub frame: Matrix<f64>,
    pub quaternion: [f64; 4],
    shift: Point,
}

/// A side of the hole's shadow and a vertex of the plug, as indices of vertices.
#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub side: [usize; 2],
    pub vertex: usize,
}

impl Place {
    pub fn moved(&self, by: &Move, cell: &Views) -> Self {
        let back = transpose(&self.frame);
        let frame = frame(&cell.admit(&apply(&back, &[by[0], by[1], 1.0])));
        let [x, y, z] = apply(&back, &[by[2], by[3], by[4]]);
        let shift = [self.shift[0] + by[5], self.shift[1] + by[6], 0.0];
        Self {
            frame,
            quaternion: unit(&quaternion_product(&[2.0, x, y, z], &self.quaternion)),
            shift: flat(&apply(&frame, &apply(&back, &shift))),
        }
    }

    pub fn plug_frame(&self) -> Matrix<f64> {
        compose(&self.frame, &rotation(&self.quaternion))
    }

    /// The need of a contact, to first order in a move.
    pub fn need(&self, shape: &Shape, contact: &Contact) -> Affine<7> {
        let [a, b, p] = self.points(shape, contact);
        linearise(&a, &b, &p, &self.shift)
    }

    /// The second derivatives of the need of a contact.
    pub fn curvature(&self, shape: &Shape, contact: &Contact) -> [Move; 7] {
        let [a, b, p] = self.points(shape, contact);
        let slope = linearise(&a, &b, &p, &self.shift).slope;
        let [n, by_view @ ..] = normals(&a, &b);
        let mut half = [[0.0; 7]; 7];
        for (k, dn) in by_view.iter().enumerate() {
            let torque = cross(&p, dn);
            let mixed = [0.0, 0.0, torque[0], torque[1], torque[2], dn[0], dn[1]];
            half[k] = sub(&mixed, &scaled(&slope, &dot(dn, &a)));
        }
        for i in 0..3 {
            for j in 0..3 {
                half[2 + i][2 + j] = (n[i] * p[j] - f64::from(i == j) * dot(&n, &p)) / 2.0;
            }
        }
        from_fn(|i| from_fn(|j| half[i][j] + half[j][i]))
    }

    fn points(&self, shape: &Shape, contact: &Contact) -> [[f64; 3]; 3] {
        let [a, b] = contact.side.map(|i| apply(&self.frame, &shape.vertices[i]));
        let p = apply(&self.plug_frame(), &shape.vertices[contact.vertex]);
        [a, b, p]
    }
}

/// The normal of a side and its two derivatives by the view, all divided by `n·a`.
fn normals(a: &[f64; 3], b: &[f64; 3]) -> [[f64; 3]; 3] {
    let [x, y, z] = sub(b, a);
    let factor = (y * a[0] - x * a[1]).recip();
    [[y, -x, 0.0], [0.0, z, -y], [-z, 0.0, x]].map(|n| scaled(&n, &factor))
}

fn linearise(a: &[f64; 3], b: &[f64; 3], p: &[f64; 3], shift: &Point) -> Affine<7> {
    let [n, by_x, by_y] = normals(a, b);
    let shifted = [p[0] + shift[0], p[1] + shift[1], p[2]];
    let value = dot(&n, &shifted);
    let arm = sub(&shifted, &scaled(a, &value));
    let [x, y, z] = cross(p, &n);
    let slope = [dot(&by_x, &arm), dot(&by_y, &arm), x, y, z, n[0], n[1]];
    Affine { value, slope }
}

/// A side of the hole's shadow, with the plug's vertex that presses on it most.
struct Side {
    contact: Contact,
    polar: Point,
    need: f64,
}

/// Both solids in the frame of a place, and its need.
pub struct Scene {
    pub place: Place,
    pub need: f64,
    hole: Vec<[f64; 3]>,
    plug: Vec<[f64; 3]>,
    sides: Vec<Side>,
}

impl Scene {
    pub fn new(shape: &Shape, place: Place) -> Self {
        let hole = in_frame(&shape.vertices, &place.frame);
        let plug = in_frame(&shape.vertices, &place.plug_frame());
        let mut is_sound = true;
        let side = |(&a, &b): (&usize, &usize)| {
            let (from, to) = (flat(&hole[a]), flat(&hole[b]));
            let polar = polar(&from, &to);
            is_sound &= wedge(&from, &sub(&to, &from)) > 0.0;
            let (mut vertex, mut need) = (0, f64::MIN);
            for (j, p) in plug.iter().enumerate() {
                let reach = polar[0] * p[0] + polar[1] * p[1];
                if reach > need {
                    (vertex, need) = (j, reach);
                }
            }
            Side {
                contact: Contact { side: [a, b], vertex },
                polar,
                need: need + dot(&polar, &place.shift),
            }
        };
        let sides: Vec<Side> = around(&hull(&hole)).map(side).collect();
        let need = sides.iter().map(|side| side.need).fold(0.0, f64::max);
        let is_sound = is_sound && sides.len() > 2 && need > 0.0;
        Self { place, need: if is_sound { need } else { f64::INFINITY }, hole, plug, sides }
    }

    /// The scene with the best shift.
    pub fn fitted(shape: &Shape, view: [f64; 3], quaternion: [f64; 4]) -> Self {
        let place =
            Place { frame: frame(&unit(&view)), quaternion: unit(&quaternion), shift: [0.0; 2] };
        let mut scene = Self::new(shape, place);
        if !shape.is_centrally_symmetric && scene.need.is_finite() {
            scene.shift_within(scene.need);
            scene.shift_within(POLISH_RADIUS);
        }
        scene
    }

    fn shift_within(&mut self, radius: f64) {
        let rows = self.sides.iter().map(|side| Affine { value: side.need, slope: side.polar });
        let rows: Vec<_> = rows.collect();
        let Some(best) = minimax(&rows, rows.len(), &[radius; 2]) else {
            return;
        };
        self.place.shift = add(&self.place.shift, &best.point);
        for (side, row) in self.sides.iter_mut().zip(&rows) {
            side.need = row.at(&best.point);
        }
        self.need = self.sides.iter().map(|side| side.need).fold(0.0, f64::max);
    }

    pub fn pose(&self) -> Pose {
        let scale = self.need.recip();
        let [x, y] = scaled(&self.place.shift, &scale);
        Pose {
            view: self.place.frame[2],
            quaternion: self.place.quaternion,
            shift: apply(&transpose(&self.place.frame), &[x, y, 0.0]),
            scale,
        }
    }

    /// The contacts that can lead their side after a turn of the plug by about `radius`, with
    /// their needs. Where those are too many, the leader and an even sample of the others stand for them.
    pub fn contacts(&self, radius: f64) -> (Vec<Contact>, Vec<Affine<7>>) {
        let mut contacts = Vec::with_capacity(4 * self.sides.len());
        let mut needs = Vec::with_capacity(4 * self.sides.len());
        let (most, mut near) = ((MOST_CONTACTS / self.sides.len()).max(2), Vec::new());
        for Side { contact, polar, .. } in &self.sides {
            let [a, b] = contact.side.map(|i| &self.hole[i]);
            let leader = &self.plug[contact.vertex];
            let reach = 4.0 * radius * radius * dot(polar, polar);
            let can_lead = |p: &[f64; 3]| {
                let apart = [leader[0] - p[0], leader[1] - p[1], leader[2] - p[2]];
                let behind = polar[0] * apart[0] + polar[1] * apart[1];
                behind * behind <= reach * dot(&apart, &apart)
            };
            near.clear();
            near.extend(self.plug.iter().positions(can_lead));
            let stride = near.len().div_ceil(most);
            for (place, &vertex) in near.iter().enumerate() {
                if stride == 1 || place % stride == 0 || vertex == contact.vertex {
                    contacts.push(Contact { vertex, ..*contact });
                    needs.push(linearise(a, b, &self.plug[vertex], &self.place.shift));
                }
            }
        }
        (contacts, needs)
    }

    /// Whether every side is touched, to within `tolerance`, as when the shadows coincide.
    pub fn is_snug(&self, tolerance: f64) -> bool {
        let touched = |side: &Side| side.need > self.need - tolerance;
        self.sides.iter().all(touched)
    }

    /// The work of building this scene and stepping from it, in about nanoseconds.
    pub fn cost(&self) -> u64 {
        let (sides, vertices) = (self.sides.len(), self.plug.len());
        (4000 + 200 * sides + (60 + 3 * sides) * vertices) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_solid_has_a_bounded_list_of_contacts_with_the_leader_of_each_side() {
        let corner = |n: u32| {
            let (sin, cos) = (f64::from(n) * std::f64::consts::TAU / 2000.0).sin_cos();
            [0.4, -0.4].map(|z| [0.8 * cos, 0.8 * sin, z])
        };
        let shape = Shape {
            vertices: (0..2000).flat_map(corner).collect(),
            radius: 1.into(),
            normals: Vec::new(),
            edges: Vec::new(),
            is_centrally_symmetric: true,
            symmetries: 1,
        };
        let scene = Scene::fitted(&shape, [0.1, 0.0, 1.0], [1.0, 0.1, 0.0, 0.0]);
        let (contacts, needs) = scene.contacts(0.2);
        assert!((MOST_CONTACTS / 2..2 * MOST_CONTACTS).contains(&contacts.len()));
        let most = needs.iter().map(|need| need.value).fold(0.0, f64::max);
        assert!((most - scene.need).abs() < 1e-12);
    }
}
