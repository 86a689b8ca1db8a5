//! Cutting caps off a solid and putting caps on, as Johnson's names do (Canad. J. Math. 18, 1966).
//!
//! Every cap is made in the same way: its top is laid out in the plane of the face, and is raised
//! until the edges to the face have the face's own length. That takes one square root, in whatever
//! frame the solid has, and so the field grows only when it must.

use crate::algebra::number::vector::{add, cross, det, dot, norm, scaled, sub};
use crate::algebra::number::{Real, Vec3, floats};
use crate::solid::mean;
use crate::{Error, Result};
use itertools::Itertools;

/// What can be put on a regular face.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cap {
    Pyramid,
    Prism,
    Antiprism,
    Cupola,
    Rotunda,
}

/// Points count as equally far if they differ by less than this share of the solid's extent, so
/// that a direction need not lie in the solid's field.
const EQUALLY_FAR: f64 = 1e-9;

/// Removes and returns the points that are farthest in a direction.
pub fn take_farthest(points: &mut Vec<Vec3>, direction: [f64; 3]) -> Vec<Vec3> {
    let height = |point: &Vec3| dot(&floats(point), &direction);
    let top = points.iter().map(height).fold(f64::MIN, f64::max);
    let extent = points.iter().map(|point| norm(&floats(point))).fold(0.0, f64::max);
    let is_on_top =
        |point: &mut Vec3| height(point) >= top - EQUALLY_FAR * extent * norm(&direction);
    points.extract_if(.., is_on_top).collect()
}

/// Gives the farthest face a half turn about its centre.
pub fn gyrate(points: &mut Vec<Vec3>, direction: [f64; 3]) {
    let face = take_farthest(points, direction);
    let centre = mean(&face);
    points.extend(face.iter().map(|p| add(&centre, &sub(&centre, p))));
}

/// Puts a cap on the farthest face. A cupola or a rotunda has a triangle on the edge whose middle
/// is greatest in lexicographic order, unless it is `turned`.
pub fn attach(points: &mut Vec<Vec3>, direction: [f64; 3], cap: Cap, turned: bool) -> Result<()> {
    // An antiprism needs a root before its height, a rotunda one besides its height.
    let face = Face::farthest(points, direction, turned)?;
    let radius = square(&face.ring[0]);
    let count = face.ring.len();
    let is_regular = (0..count).map(|i| [square(&face.ring[i]), square(&face.edge(i))]).all_equal();
    let fits = match cap {
        Cap::Pyramid => count <= 5,
        Cap::Cupola => [6, 8, 10].contains(&count),
        Cap::Rotunda => count == 10,
        Cap::Prism | Cap::Antiprism => true,
    };
    if !is_regular || !fits {
        return Err(Error::input(format!(
            "the face, with {count} sides, takes no such cap with regular faces"
        )));
    }
    let mut ratio = match cap {
        Cap::Antiprism => (radius / square(&face.middle(0))).sqrt()?,
        Cap::Rotunda => (radius / square(&face.edge(0))).sqrt()?,
        _ => Real::one(),
    };
    Real::unify(points.iter_mut().flatten().chain([&mut ratio]))?;

    let face = Face::farthest(points, direction, turned)?;
    let sides = 0..face.ring.len();
    let mut top = match cap {
        Cap::Pyramid => vec![[0, 0, 0].map(Real::from)],
        Cap::Prism => face.ring.clone(),
        Cap::Antiprism => sides.map(|i| scaled(&face.middle(i), &ratio)).collect(),
        Cap::Cupola | Cap::Rotunda => face.top_of_cupola(),
    };
    let mut normal = cross(&face.edge(0), &face.edge(1));
    let rise = square(&face.edge(0)) - square(&sub(&top[0], &face.ring[0]));
    let mut factor = (rise / square(&normal)).sqrt()?;
    let mut centre = face.centre;
    let vectors = itertools::chain!(&mut *points, &mut top, [&mut normal, &mut centre]);
    Real::unify(vectors.flatten().chain([&mut factor, &mut ratio]))?;

    let up = scaled(&normal, &factor);
    let mut raised = top.iter().map(|p| add(p, &up)).collect_vec();
    if cap == Cap::Rotunda {
        // With the golden ratio φ: the cupola's top enlarged by φ, then that top reversed, at φ²
        // times its height.
        let higher = scaled(&up, &(&ratio * &ratio));
        raised = raised.iter().map(|p| scaled(p, &ratio)).collect();
        raised.extend(top.iter().map(|p| sub(&higher, p)));
    }
    points.extend(raised.iter().map(|p| add(p, &centre)));
    Ok(())
}

fn square(vector: &Vec3) -> Real {
    dot(vector, vector)
}

/// A regular polygon.
struct Face {
    centre: Vec3,
    /// The corners less the centre, counter-clockwise from outside.
    ring: Vec<Vec3>,
}

impl Face {
    fn farthest(points: &[Vec3], direction: [f64; 3], turned: bool) -> Result<Self> {
        let corners = take_farthest(&mut points.to_vec(), direction);
        if corners.len() < 3 {
            return Err(Error::input("no face lies in that direction"));
        }
        let centre = mean(&corners);
        let mut ring = corners.iter().map(|p| sub(p, &centre)).collect_vec();
        let first = floats(&ring[0]);
        let angle = |p: &Vec3| det(&direction, &first, &floats(p)).atan2(dot(&first, &floats(p)));
        ring.sort_by(|p, q| angle(p).total_cmp(&angle(q)));
        let mut face = Self { centre, ring };
        let count = face.ring.len();
        let greatest = (0..count).max_by_key(|&i| face.middle(i)).unwrap_or(0);
        face.ring.rotate_left((greatest + usize::from(turned)) % count);
        Ok(face)
    }

    fn ends(&self, i: usize) -> [Vec3; 2] {
        [i, i + 1].map(|i| self.ring[i % self.ring.len()].clone())
    }

    fn edge(&self, i: usize) -> Vec3 {
        let [from, to] = self.ends(i);
        sub(&to, &from)
    }

    fn middle(&self, i: usize) -> Vec3 {
        mean(&self.ends(i))
    }

    /// The centred polygon whose edges are the odd edges of this one. It starts over edge 0.
    fn top_of_cupola(&self) -> Vec<Vec3> {
        let mut top = vec![self.ring[0].clone()];
        for j in 1..self.ring.len() / 2 {
            top.push(add(&top[j - 1], &self.edge(2 * j - 1)));
        }
        let centre = mean(&top);
        top.iter().map(|p| sub(p, &centre)).collect()
    }
}
