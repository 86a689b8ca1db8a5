//! The exact convex hull.
//!
//! Quickhull (Barber, Dobkin and Huhdanpaa) grows a triangulated hull: each triangle keeps some of
//! the points strictly above it, and the farthest of them replaces the triangles that it sees by a
//! cone. Floating point only picks that point; every side test is exact. Coplanar neighbours are
//! then merged, and a point is a vertex exactly when three or more of the merged faces meet in it.

use super::cycles::{cycle, start_at_least};
use super::filter::{self, IntervalVec3};
use crate::algebra::number::vector::{cross, dot, sub};
use crate::algebra::number::{Interval, Real, Vec3};
use crate::{Error, Result};
use std::cell::OnceCell;
use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

/// The faces of the hull of distinct points, as indices, counter-clockwise from outside.
/// Each face starts at its least index, and the faces are sorted.
pub fn faces(points: &[Vec3]) -> Result<Vec<Vec<usize>>> {
    let relative: Vec<Vec3> = points.iter().map(|p| sub(p, &points[0])).collect();
    let mut hull = Hull {
        points,
        enclosures: filter::enclose_all(&relative),
        triangles: Vec::new(),
        left_of: HashMap::new(),
    };
    hull.start()?;
    let mut next = 0;
    while next < hull.triangles.len() {
        hull.grow_over(next);
        next += 1;
    }
    Ok(without_straight_corners(hull.merged(), points.len()))
}

struct Triangle {
    corners: [usize; 3],
    normal: IntervalVec3,
    exact_normal: OnceCell<Box<Vec3>>,
    /// Points strictly above. Each point outside the hull is kept by one triangle.
    above: Vec<usize>,
    is_on_hull: bool,
}

impl Triangle {
    fn sides(&self) -> [[usize; 2]; 3] {
        let [a, b, c] = self.corners;
        [[a, b], [b, c], [c, a]]
    }
}

struct Hull<'a> {
    points: &'a [Vec3],
    enclosures: Vec<IntervalVec3>,
    triangles: Vec<Triangle>,
    /// The triangle to the left of each directed edge of the hull.
    left_of: HashMap<[usize; 2], usize>,
}

impl Hull<'_> {
    fn triangle(&self, corners: [usize; 3]) -> Triangle {
        let [a, b, c] = corners.map(|i| &self.enclosures[i]);
        Triangle {
            corners,
            normal: cross(&sub(b, a), &sub(c, a)),
            exact_normal: OnceCell::new(),
            above: Vec::new(),
            is_on_hull: true,
        }
    }

    fn exact_normal<'t>(&self, triangle: &'t Triangle) -> &'t Vec3 {
        let [a, b, c] = triangle.corners.map(|i| &self.points[i]);
        let normal = || Box::new(cross(&sub(b, a), &sub(c, a)));
        triangle.exact_normal.get_or_init(normal)
    }

    fn height(&self, triangle: &Triangle, point: usize) -> Interval {
        let base = &self.enclosures[triangle.corners[0]];
        dot(&triangle.normal, &sub(&self.enclosures[point], base))
    }

    /// `Greater` if the point is strictly above the plane of the triangle.
    fn side(&self, triangle: &Triangle, point: usize) -> Ordering {
        filter::sign(self.height(triangle, point), || {
            let base = &self.points[triangle.corners[0]];
            dot(self.exact_normal(triangle), &sub(&self.points[point], base))
        })
    }

    /// Makes a first tetrahedron.
    fn start(&mut self) -> Result<()> {
        let count = self.points.len();
        let flat = |why: &str| Error::input(format!("the solid is flat: {why}"));
        if count < 2 {
            return Err(flat("it is a single point"));
        }
        let base = (2..count)
            .map(|c| self.triangle([0, 1, c]))
            .find(|base| !self.exact_normal(base).iter().all(Real::is_zero))
            .ok_or_else(|| flat("all its points lie on one line"))?;
        let d = (2..count)
            .find(|&d| self.side(&base, d).is_ne())
            .ok_or_else(|| flat("all its points lie in one plane"))?;
        let [mut a, mut b, c] = base.corners;
        if self.side(&base, d).is_gt() {
            std::mem::swap(&mut a, &mut b);
        }
        let others = (2..count).filter(|&i| i != c && i != d).collect();
        self.add(&[[a, b, c], [b, a, d], [c, b, d], [a, c, d]], others);
        Ok(())
    }

    /// Adds triangles, and gives each of the points to the first of them that it sees.
    fn add(&mut self, triangles: &[[usize; 3]], points: Vec<usize>) {
        let first = self.triangles.len();
        for &corners in triangles {
            let triangle = self.triangle(corners);
            for side in triangle.sides() {
                self.left_of.insert(side, self.triangles.len());
            }
            self.triangles.push(triangle);
        }
        for point in points {
            let mut new = first..self.triangles.len();
            if let Some(t) = new.find(|&t| self.side(&self.triangles[t], point).is_gt()) {
                self.triangles[t].above.push(point);
            }
        }
    }

    /// Takes in the farthest point that a triangle keeps, if it keeps any.
    fn grow_over(&mut self, first: usize) {
        let height = |point: usize| self.height(&self.triangles[first], point).hi;
        let above = self.triangles[first].above.iter().copied();
        let Some(apex) = above.max_by(|&p, &q| height(p).total_cmp(&height(q))) else {
            return;
        };
        let (mut cone, mut orphans, mut seen) = (Vec::new(), Vec::new(), vec![first]);
        self.triangles[first].is_on_hull = false;
        while let Some(t) = seen.pop() {
            orphans.extend(std::mem::take(&mut self.triangles[t].above));
            self.triangles[t].exact_normal.take();
            for [a, b] in self.triangles[t].sides() {
                let neighbour = self.left_of[&[b, a]];
                if !self.triangles[neighbour].is_on_hull {
                    continue;
                }
                if self.side(&self.triangles[neighbour], apex).is_gt() {
                    self.triangles[neighbour].is_on_hull = false;
                    seen.push(neighbour);
                } else {
                    cone.push([a, b, apex]);
                }
            }
        }
        orphans.retain(|&point| point != apex);
        self.add(&cone, orphans);
    }

    /// The boundaries of the maximal sets of coplanar triangles.
    fn merged(&self) -> Vec<Vec<usize>> {
        let mut taken = HashSet::new();
        let mut faces = Vec::new();
        for (first, plane) in self.triangles.iter().enumerate() {
            if !plane.is_on_hull || !taken.insert(first) {
                continue;
            }
            let (mut members, mut open) = (HashSet::from([first]), vec![first]);
            let mut successor = HashMap::new();
            while let Some(t) = open.pop() {
                for [a, b] in self.triangles[t].sides() {
                    let neighbour = self.left_of[&[b, a]];
                    if members.contains(&neighbour) {
                        continue;
                    }
                    let far = self.triangles[neighbour].corners.iter().sum::<usize>() - a - b;
                    if !taken.contains(&neighbour) && self.side(plane, far).is_eq() {
                        taken.insert(neighbour);
                        members.insert(neighbour);
                        open.push(neighbour);
                    } else {
                        successor.insert(a, b);
                    }
                }
            }
            faces.push(cycle(&successor));
        }
        faces
    }
}

fn without_straight_corners(mut faces: Vec<Vec<usize>>, points: usize) -> Vec<Vec<usize>> {
    let mut faces_at = vec![0; points];
    for &point in faces.iter().flatten() {
        faces_at[point] += 1;
    }
    for face in &mut faces {
        face.retain(|&point| faces_at[point] >= 3);
        start_at_least(face);
    }
    faces.sort_unstable();
    faces
}
