//! The arrangement of the great circles `normal · u = 0`, one for each face, on the sphere of views.
//!
//! A cell is known by the faces that it sees. The edges between seen and hidden faces are its
//! silhouette, and only the faces beside those edges can bound it: wherever they keep their sides,
//! the cycle is still the silhouette. So a cell is found by clipping a cone with a few planes, and
//! all that this needs is the sign of the determinant of three normals.

use crate::algebra::number::vector::{cross, det, neg, norm, unit};
use crate::algebra::number::{Real, Vec3};
use crate::solid::filter::{self, IntervalVec3};
use crate::solid::{self, Solid, Symmetry};
use itertools::Itertools;
use std::cell::{OnceCell, RefCell};
use std::cmp::Ordering;
use std::collections::HashMap;

/// The half of the views from which a face is seen, or the half from which it is hidden.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    pub face: usize,
    pub is_seen: bool,
}

/// A cell, by indices alone.
pub struct IndexedCell {
    /// The silhouette, counter-clockwise, from its least index on.
    pub cycle: Vec<usize>,
    /// Counter-clockwise, and none redundant.
    pub walls: Vec<Wall>,
}

pub struct Arrangement<'a> {
    solid: &'a Solid,
    normals: Vec<IntervalVec3>,
    /// The face to the left of each directed edge.
    left_of: HashMap<[usize; 2], usize>,
    /// The faces to the left and to the right of each edge of the solid.
    beside: Vec<[usize; 2]>,
    opposite: Vec<OnceCell<Option<usize>>>,
    /// The determinants that intervals left open, by ascending faces.
    exact_signs: RefCell<HashMap<[usize; 3], Ordering>>,
}

impl<'a> Arrangement<'a> {
    pub fn new(solid: &'a Solid) -> Self {
        let faces = solid.faces().iter().enumerate();
        let left_of: HashMap<_, _> = faces
            .flat_map(|(index, face)| solid::sides(face).map(move |side| (side, index)))
            .collect();
        let beside = |&[a, b]: &[usize; 2]| [left_of[&[a, b]], left_of[&[b, a]]];
        Self {
            solid,
            normals: solid.normals().iter().map(filter::enclose).collect(),
            beside: solid.edges().iter().map(beside).collect(),
            left_of,
            opposite: vec![OnceCell::new(); solid.faces().len()],
            exact_signs: RefCell::default(),
        }
    }

    /// The faces seen from `(1, ε, ε²)`, which lies on no great circle.
    pub fn first_seen(&self) -> Vec<bool> {
        let leading = |normal: &Vec3| normal.iter().map(Real::sign).find(|sign| sign.is_ne());
        let normals = self.solid.normals().iter();
        normals.map(|normal| leading(normal) == Some(Ordering::Greater)).collect()
    }

    /// Changes the faces that are seen to those seen across a wall.
    pub fn step_across(&self, wall: Wall, seen: &mut [bool]) {
        for face in self.opposite(wall.face).into_iter().chain([wall.face]) {
            seen[face] = !seen[face];
        }
    }

    /// The silhouette of the cell that sees these faces.
    pub fn cycle(&self, seen: &[bool]) -> Vec<usize> {
        let edges = self.solid.edges().iter().zip(&self.beside);
        let successor = edges
            .filter(|&(_, &[left, right])| seen[left] != seen[right])
            .map(|(&[a, b], &[left, _])| if seen[left] { (a, b) } else { (b, a) });
        solid::cycle(&successor.collect())
    }

    /// The cell that has this silhouette.
    pub fn cell(&self, cycle: Vec<usize>) -> IndexedCell {
        let wall = |side, is_seen| Wall { face: self.left_of[&side], is_seen };
        let candidates = solid::sides(&cycle)
            .flat_map(|[a, b]| [wall([a, b], true), wall([b, a], false)])
            .unique_by(|wall| self.circle(wall.face))
            .collect_vec();
        let (a, b) = (candidates[0], candidates[1]);
        let (third, orientation) = (2..candidates.len())
            .map(|i| (i, self.orientation([a, b, candidates[i]])))
            .find(|(_, orientation)| orientation.is_ne())
            .expect("the normals of a solid span space, so a cell holds no line");
        let mut walls = vec![a, b, candidates[third]];
        if orientation.is_lt() {
            walls.swap(0, 1);
        }
        for i in (2..candidates.len()).filter(|&i| i != third) {
            self.clip(&mut walls, candidates[i]);
        }
        IndexedCell { cycle, walls }
    }

    /// Cuts a cone by one more wall, which leaves some of its interior.
    fn clip(&self, walls: &mut Vec<Wall>, wall: Wall) {
        let count = walls.len();
        let before = |i: usize| (i + count - 1) % count;
        // Corner i lies between wall i − 1 and wall i.
        let side = |i: usize| self.orientation([walls[before(i)], walls[i], wall]);
        let sides = (0..count).map(side).collect_vec();
        if sides.iter().all(|side| side.is_ge()) {
            return;
        }
        let first_inside = (0..count)
            .find(|&i| sides[i].is_gt() && sides[before(i)].is_le())
            .expect("a cell is not empty");
        walls.rotate_left(before(first_inside));
        walls.truncate(sides.iter().filter(|side| side.is_gt()).count() + 1);
        walls.push(wall);
    }

    /// The image of a cell under a symmetry, followed by `u ↦ −u` if `negate` is set.
    pub fn image(&self, cell: &IndexedCell, symmetry: &Symmetry, negate: bool) -> IndexedCell {
        let map = |vertex: usize| symmetry.permutation[vertex];
        let wall = |wall: &Wall| {
            let [a, b] = [0, 1].map(|i| map(self.solid.faces()[wall.face][i]));
            Wall {
                face: self.left_of[&if symmetry.is_rotation { [a, b] } else { [b, a] }],
                is_seen: wall.is_seen != negate,
            }
        };
        let mut cycle = cell.cycle.iter().copied().map(map).collect_vec();
        let mut walls = cell.walls.iter().map(wall).collect_vec();
        if symmetry.is_rotation == negate {
            cycle.reverse();
            walls.reverse();
        }
        solid::start_at_least(&mut cycle);
        IndexedCell { cycle, walls }
    }

    /// The corners of a cell as unit vectors; corner `i` lies between walls `i − 1` and `i`.
    pub fn rough_corners(&self, cell: &IndexedCell) -> Vec<[f64; 3]> {
        let corner = |(&a, &b): (&Wall, &Wall)| {
            let mut corner = cross(&self.enclosure(a), &self.enclosure(b));
            if norm(&filter::middle(&corner)) < 1e-3 {
                corner = filter::enclose(&cross(&self.normal(a), &self.normal(b)));
            }
            unit(&filter::middle(&corner))
        };
        let pairs = cell.walls.iter().circular_tuple_windows();
        let mut corners = pairs.map(corner).collect_vec();
        corners.rotate_right(1);
        corners
    }

    /// The inward normal of a wall.
    pub fn normal(&self, wall: Wall) -> Vec3 {
        let normal = &self.solid.normals()[wall.face];
        if wall.is_seen { normal.clone() } else { neg(normal) }
    }

    fn enclosure(&self, wall: Wall) -> IntervalVec3 {
        let normal = self.normals[wall.face];
        if wall.is_seen { normal } else { neg(&normal) }
    }

    /// The other face that is parallel to this one, if there is one.
    fn opposite(&self, face: usize) -> Option<usize> {
        let (rough, exact) = (&self.normals, self.solid.normals());
        let is_parallel = |other: usize| {
            let product = cross(&rough[face], &rough[other]);
            product.into_iter().all(filter::may_vanish)
                && cross(&exact[face], &exact[other]).iter().all(Real::is_zero)
        };
        let find = || (0..rough.len()).find(|&other| other != face && is_parallel(other));
        *self.opposite[face].get_or_init(find)
    }

    /// The first face with the same great circle.
    fn circle(&self, face: usize) -> usize {
        self.opposite(face).map_or(face, |other| other.min(face))
    }

    /// The sign of the determinant of the inward normals.
    fn orientation(&self, walls: [Wall; 3]) -> Ordering {
        let [a, b, c] = walls.map(|wall| self.enclosure(wall));
        if let Some(sign) = det(&a, &b, &c).sign() {
            return sign;
        }
        let mut faces = walls.map(|wall| self.circle(wall.face));
        let negated = |wall: &&Wall| wall.is_seen != (self.circle(wall.face) == wall.face);
        let [a, b, c] = faces;
        let swaps = [a > b, a > c, b > c].into_iter().filter(|&swap| swap);
        let changes = walls.iter().filter(negated).count() + swaps.count();
        faces.sort_unstable();
        let exact = || {
            let [a, b, c] = faces.map(|face| &self.solid.normals()[face]);
            det(a, b, c).sign()
        };
        let mut known = self.exact_signs.borrow_mut();
        let sign = *known.entry(faces).or_insert_with(exact);
        if changes % 2 == 0 { sign } else { sign.reverse() }
    }
}
