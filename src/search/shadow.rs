//! Shadows as convex polygons in the plane across a view.

use super::tuning::SHADOW_ROUNDING;
use crate::algebra::number::vector::{Matrix, apply, compose, cross, dot, norm, scaled, sub};
use crate::algebra::number::vector::{quaternion_square, transpose, unit};

pub type Point = [f64; 2];

/// A right-handed orthonormal frame whose last row is the unit vector `view`.
pub fn frame(view: &[f64; 3]) -> Matrix<f64> {
    let other = if view[0].abs() < 0.6 { [1.0, 0.0, 0.0] } else { [0.0, 1.0, 0.0] };
    let first = unit(&cross(&other, view));
    [first, cross(view, &first), *view]
}

/// The unit quaternion that takes the frame `plug` to the frame `hole` and then turns it about
/// the view by the angle whose cosine and sine are `turn`.
pub fn orientation(plug: &Matrix<f64>, hole: &Matrix<f64>, turn: Point) -> [f64; 4] {
    let [cos, sin] = turn;
    let turn = [[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]];
    let square = quaternion_square(&compose(&transpose(hole), &compose(&turn, plug)));
    let largest = (1..4).fold(0, |i, j| if square[j][j] > square[i][i] { j } else { i });
    unit(&square[largest])
}

/// The points in the coordinates of a frame: the shadow's two, then the depth.
pub fn in_frame(points: &[[f64; 3]], frame: &Matrix<f64>) -> Vec<[f64; 3]> {
    points.iter().map(|point| apply(frame, point)).collect()
}

pub fn flat(point: &[f64; 3]) -> Point {
    [point[0], point[1]]
}

/// Positive when `b` points to the left of `a`.
pub fn wedge(a: &Point, b: &Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

/// The product of two points as complex numbers: `point` turned by the angle of `turn`.
pub fn turned(point: &Point, turn: &Point) -> Point {
    [point[0] * turn[0] - point[1] * turn[1], point[0] * turn[1] + point[1] * turn[0]]
}

/// The corners of the convex hull of the points' shadows, counter-clockwise (Andrew's monotone
/// chain). A corner that stands out by no more than rounding is left out: the side between two
/// points that nearly coincide would have an arbitrary direction. This is the hull of all floating
/// point work; exact work uses the checker's `outline`.
pub fn hull(points: &[[f64; 3]]) -> Vec<usize> {
    let mut order: Vec<(Point, usize)> = points.iter().map(flat).zip(0..).collect();
    order.sort_unstable_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let at = |i: usize| flat(&points[i]);
    let bend = |a: usize, b: usize, c: usize| wedge(&sub(&at(b), &at(a)), &sub(&at(c), &at(b)));
    let mut cycle = Vec::with_capacity(points.len() + 1);
    for _ in 0..2 {
        let floor = cycle.len() + 2;
        for &(_, next) in &order {
            while cycle.len() >= floor
                && bend(cycle[cycle.len() - 2], cycle[cycle.len() - 1], next) <= 0.0
            {
                cycle.pop();
            }
            cycle.push(next);
        }
        cycle.pop();
        order.reverse();
    }
    let mut i = 0;
    while i < cycle.len() && cycle.len() > 3 {
        let count = cycle.len();
        let (a, b, c) = (cycle[(i + count - 1) % count], cycle[i], cycle[(i + 1) % count]);
        let chord = sub(&at(c), &at(a));
        if bend(a, b, c) <= SHADOW_ROUNDING * (chord[0].abs() + chord[1].abs()) {
            cycle.remove(i);
        } else {
            i += 1;
        }
    }
    cycle
}

/// The vector `m` such that the side from `a` to `b` of a polygon around the origin is `m·x = 1`.
pub fn polar(a: &Point, b: &Point) -> Point {
    let side = sub(b, a);
    scaled(&[side[1], -side[0]], &wedge(a, &side).recip())
}

/// A convex polygon around the origin.
#[derive(Clone, Debug)]
pub struct Shadow {
    /// Counter-clockwise.
    pub corners: Vec<Point>,
    /// The [`polar`] of the side that leaves each corner.
    pub sides: Vec<Point>,
}

impl Shadow {
    pub fn new(vertices: &[[f64; 3]], frame: &Matrix<f64>) -> Self {
        let points = in_frame(vertices, frame);
        let corners: Vec<Point> = hull(&points).iter().map(|&i| flat(&points[i])).collect();
        let sides = around(&corners).map(|(a, b)| polar(a, b)).collect();
        Self { corners, sides }
    }

    pub fn perimeter(&self) -> f64 {
        around(&self.corners).map(|(a, b)| norm(&sub(b, a))).sum()
    }

    /// Area, perimeter and diameter. Each is smaller for a polygon that fits inside this one.
    pub fn sizes(&self) -> [f64; 3] {
        let corners = &self.corners;
        let area = around(corners).map(|(a, b)| wedge(a, b)).sum::<f64>() / 2.0;
        let chords = corners.iter().flat_map(|a| corners.iter().map(move |b| sub(a, b)));
        let diameter = chords.map(|chord| dot(&chord, &chord)).fold(0.0, f64::max);
        [area, self.perimeter(), diameter.sqrt()]
    }

    /// The distance from the origin to the nearest side.
    pub fn inradius(&self) -> f64 {
        self.sides.iter().map(norm).fold(0.0, f64::max).recip()
    }

    /// The largest value of `direction·x`.
    pub fn support(&self, direction: &Point) -> f64 {
        let values = self.corners.iter().map(|corner| dot(corner, direction));
        values.fold(f64::MIN, |a, b| if b > a { b } else { a })
    }
}

/// Each item of a cycle with the next.
pub fn around<T>(cycle: &[T]) -> impl Iterator<Item = (&T, &T)> {
    cycle.iter().zip(cycle.iter().skip(1).chain(cycle.first()))
}
