//! Convex cones of views, and the ways to cut them up.

use super::body::{Body, enclose};
use super::region::{Arithmetic, Triangle};
use super::rejection::{Checked, Rejection, item, require};
use crate::kernel::arithmetic::vector::{add, cross, dot, neg, scaled};
use crate::kernel::arithmetic::{Real, Vec3};
use crate::kernel::certificate::tree::{EDGES, SIDES};
use itertools::Itertools;
use std::cmp::Ordering;

/// The positive multiple of `view` whose largest coordinate is ±1.
pub(super) fn normalised(view: &Vec3) -> Checked<Vec3> {
    let share = view.iter().map(Real::abs).max().and_then(|largest| largest.recip());
    Ok(scaled(view, &share.ok_or_else(|| Rejection::malformed("a view is zero"))?))
}

pub fn same_view(a: &Vec3, b: &Vec3) -> bool {
    cross(a, b).iter().all(Real::is_zero) && dot(a, b).sign().is_gt()
}

/// The two triangles on either side of the point `u_i + ratio · u_j` of side `(i, j)`.
pub fn halves(triangle: &Triangle, side: usize, ratio: &Real) -> Checked<[Triangle; 2]> {
    let &(i, j) = item(&EDGES[..SIDES], side)?;
    require(ratio.sign().is_gt(), Rejection::SplitOutside)?;
    let point = normalised(&add(&triangle[i], &scaled(&triangle[j], ratio)))?;
    Ok([j, i].map(|moved| {
        let mut half = triangle.clone();
        half[moved] = point.clone();
        half
    }))
}

/// The triangles from the first corner of a convex polygon.
pub fn fan(polygon: &[Vec3]) -> impl Iterator<Item = Triangle> {
    let sides = polygon.iter().skip(1).tuple_windows();
    sides.map(|(b, c)| [polygon[0].clone(), b.clone(), c.clone()])
}

/// The views that are perpendicular to `normal`.
#[derive(Clone)]
struct Plane {
    normal: Vec3,
    /// Three vertices, in ascending order, that all those views are known to see on a line.
    aligned: Option<[usize; 3]>,
}

/// The non-negative combinations of some views, which are listed in their order around it.
#[derive(Default)]
pub struct Cone {
    pub corners: Vec<Vec3>,
    /// For each corner, a plane that holds it and the next.
    sides: Vec<Plane>,
}

impl Cone {
    pub fn new(corners: Vec<Vec3>) -> Self {
        let side = |(a, b)| Plane { normal: cross(a, b), aligned: None };
        Self { sides: corners.iter().circular_tuple_windows().map(side).collect(), corners }
    }

    /// Whether a cut has put this corner on the wall of three vertices.
    pub fn is_cut_by(&self, corner: usize, mut vertices: [usize; 3]) -> bool {
        vertices.sort_unstable();
        let before = (corner + self.sides.len() - 1) % self.sides.len();
        [before, corner].iter().any(|&side| self.sides[side].aligned == Some(vertices))
    }

    /// The parts on the positive and on the negative side of the wall of three vertices.
    pub fn cut(&self, body: &Body, mut vertices: [usize; 3]) -> Checked<[Self; 2]> {
        vertices.iter().try_for_each(|&v| item(&body.vertices, v).map(drop))?;
        let normal = body.wall(vertices);
        vertices.sort_unstable();
        let [front, back] = self.parts(&Plane { normal, aligned: Some(vertices) })?;
        let is_proper =
            front.corners.len() >= 3 && back.corners.len() >= 3 && front.corners != back.corners;
        require(is_proper, Rejection::FalsePieces).map(|()| [front, back])
    }

    /// The part with `normal · u ≥ 0`.
    pub(super) fn clip(&self, normal: Vec3) -> Checked<Self> {
        self.parts(&Plane { normal, aligned: None }).map(|[kept, _]| kept)
    }

    /// The parts with `normal · u ≥ 0` and with `normal · u ≤ 0`.
    fn parts(&self, wall: &Plane) -> Checked<[Self; 2]> {
        let (mut parts, rough) = (<[Self; 2]>::default(), enclose(&wall.normal));
        let exactly = |u| dot(&wall.normal, u).sign();
        let sign = |u| dot(&rough, &enclose(u)).known_sign().unwrap_or_else(|| exactly(u));
        let corners = self.corners.iter().map(|u| (u, sign(u))).collect_vec();
        let sides = corners.iter().circular_tuple_windows().zip(&self.sides);
        for ((&(a, here), &(b, there)), side) in sides {
            let crosses = here.is_ne() && there == here.reverse();
            let crossing =
                crosses.then(|| crossing([a, b], &side.normal, &wall.normal)).transpose()?;
            for (part, outside) in parts.iter_mut().zip([Ordering::Less, Ordering::Greater]) {
                // From where its rim meets the wall on the way out, a part goes along the wall.
                let onward = if there == outside { wall } else { side };
                if here != outside {
                    part.push(a, if crosses { side } else { onward });
                }
                crossing.iter().for_each(|crossing| part.push(crossing, onward));
            }
        }
        Ok(parts)
    }

    fn push(&mut self, corner: &Vec3, side: &Plane) {
        self.corners.push(corner.clone());
        self.sides.push(side.clone());
    }
}

/// The view `|wall · b| a + |wall · a| b`, normalised, for `a` and `b` on either side of the wall.
///
/// It is perpendicular to `side` and to `wall`, and so a multiple of their cross product, unless
/// that is zero. The product has far shorter numbers, and balls tell the sign of the multiple.
fn crossing([a, b]: [&Vec3; 2], side: &Vec3, wall: &Vec3) -> Checked<Vec3> {
    fn between<T: Arithmetic>([a, b, wall]: [&[T; 3]; 3]) -> [T; 3] {
        add(&scaled(a, &dot(wall, b).magnitude()), &scaled(b, &dot(wall, a).magnitude()))
    }
    let (axis, rough) = (cross(side, wall), between([a, b, wall].map(enclose).each_ref()));
    normalised(&match dot(&enclose(&axis), &rough).known_sign() {
        Some(Ordering::Greater) => axis,
        Some(Ordering::Less) => neg(&axis),
        _ => between([a, b, wall]),
    })
}
