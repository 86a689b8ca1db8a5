//! Approximate congruences: of a solid with itself, and with the solids of the catalogue.
//!
//! Two point sets are alike if an orthogonal map takes one near the other. Such a map is fixed by the
//! images of two points and a handedness, so all candidates can be tried.

use super::outline::{Point, unit_vertices};
use crate::algebra::number::vector::{
    Matrix, add, apply, compose, cross, det, dot, norm, scaled, sub, transpose, unit,
};
use crate::solid::{Solid, catalogue};
use itertools::{Itertools, iproduct};
use std::collections::HashSet;

/// A series is compared with up to this many sides.
const MAX_SIDES: usize = 24;

/// Each step of `best_fit` at least halves the error.
const POLAR_STEPS: usize = 30;

/// The numbers of vertices and of symmetries of each entry of the catalogue, so that only the few
/// that could match are built. A test keeps it current.
pub const SIZES: &str = "
    4:24 8:48 6:48 20:120 12:120 12:24 12:48 24:48 24:48 24:48 48:48 24:24 30:120 60:120 60:120
    60:120 120:120 60:60 8:24 14:48 14:48 14:48 26:48 26:48 38:24 32:120 32:120 32:120 62:120
    62:120 92:60 5:8 6:10 9:6 12:8 15:10 20:10 7:6 9:8 11:10 9:8 11:10 5:12 7:20 8:12 10:16 12:20
    10:16 15:6 20:8 25:10 30:10 15:6 20:8 25:10 30:10 8:8 12:12 16:16 16:16 20:20 20:20 25:10
    25:10 30:20 18:12 18:12 24:16 30:20 30:20 35:10 35:10 40:20 40:20 18:6 24:8 30:10 35:5 40:10
    7:4 8:4 9:12 11:4 12:4 13:4 14:8 14:4 15:12 21:10 22:20 22:4 23:6 10:4 9:6 10:6 15:6 28:8
    32:16 65:10 70:20 70:4 75:6 60:10 60:20 60:4 60:6 55:10 55:10 55:2 55:2 50:20 50:4 50:2 45:6
    8:8 16:16 10:4 11:2 12:4 14:4 16:8 14:8 18:6 90:30 90:30 7:6 7:6 7:6 19:6 60:120";

/// An orthonormal frame, as rows, that starts along `a` and goes on towards `b`.
pub fn frame(a: &Point, b: &Point, hand: f64) -> [Point; 3] {
    let (first, third) = (unit(a), unit(&cross(a, b)));
    [first, cross(&third, &first), scaled(&third, &hand)]
}

/// A way to lay one set of points on another.
pub struct Match {
    pub matrix: Matrix<f64>,
    /// The point that each comes to lie near.
    pub images: Vec<usize>,
    /// The farthest that a point is off.
    pub gap: f64,
}

impl Match {
    pub fn is_rotation(&self) -> bool {
        det(&self.matrix[0], &self.matrix[1], &self.matrix[2]) > 0.0
    }
}

/// The orthogonal matrix that takes the first points nearest the second, in the sense of least squares. It is
/// the polar factor of their moments, by Newton's method. `None` if the points are too flat for that.
fn best_fit<'a>(pairs: impl Iterator<Item = (&'a Point, &'a Point)>) -> Option<Matrix<f64>> {
    let mut m =
        pairs.fold([[0.0; 3]; 3], |m, (p, q)| [0, 1, 2].map(|i| add(&m[i], &scaled(p, &q[i]))));
    for _ in 0..POLAR_STEPS {
        let share = det(&m[0], &m[1], &m[2]).recip();
        let inverse = |i: usize| scaled(&cross(&m[(i + 1) % 3], &m[(i + 2) % 3]), &share);
        m = [0, 1, 2].map(|i| scaled(&add(&m[i], &inverse(i)), &0.5));
    }
    m.iter().all(|row| (norm(row) - 1.0).abs() < 1e-12).then_some(m)
}

/// The ways to lay `from` on `to` within the tolerance.
fn matches(from: &[Point], to: &[Point], tolerance: f64) -> Vec<Match> {
    let best = |score: &dyn Fn(&Point) -> f64| {
        from.iter().max_by(|p, q| score(p).total_cmp(&score(q))).copied().unwrap_or_default()
    };
    let a = best(&norm);
    let b = best(&|p| norm(&cross(&a, p)));
    let local = from.iter().map(|p| apply(&frame(&a, &b, 1.0), p)).collect_vec();
    let like =
        |p: Point| to.iter().filter(|q| (norm(q) - norm(&p)).abs() <= tolerance).collect_vec();
    let sorted = (0..to.len()).sorted_by(|i, j| to[*i][0].total_cmp(&to[*j][0])).collect_vec();
    // A frame from two points magnifies their errors, so points are paired within a wider reach.
    let reach = 3.0 * tolerance;
    let nearest = |p: Point| {
        let start = sorted.partition_point(|i| to[*i][0] < p[0] - reach);
        let band = sorted[start..].iter().take_while(|i| to[**i][0] <= p[0] + reach);
        let distances = band.map(|i| (*i, norm(&sub(&p, &to[*i]))));
        distances
            .min_by(|x, y| x.1.total_cmp(&y.1))
            .filter(|found| found.1 <= reach)
            .map(|found| found.0)
    };
    let pairs = iproduct!(like(a), like(b))
        .filter(|(c, d)| (dot(c, d) - dot(&a, &b)).abs() <= 2.0 * tolerance);
    let maps = pairs.cartesian_product([1.0, -1.0]).filter_map(|((c, d), hand)| {
        let back = transpose(&frame(c, d, hand));
        let mut is_taken = vec![false; to.len()];
        let image =
            |p| nearest(apply(&back, p)).filter(|&i| !std::mem::replace(&mut is_taken[i], true));
        let images: Vec<_> = local.iter().map(image).collect::<Option<_>>()?;
        let gap = |matrix: &Matrix<f64>| {
            from.iter()
                .zip(&images)
                .map(|(p, &i)| norm(&sub(&apply(matrix, p), &to[i])))
                .fold(0.0, f64::max)
        };
        let rough = compose(&back, &frame(&a, &b, 1.0));
        let fitted = best_fit(from.iter().zip(images.iter().map(|&i| &to[i])));
        let matrix = fitted.filter(|fitted| gap(fitted) < gap(&rough)).unwrap_or(rough);
        let gap = gap(&matrix);
        (gap <= tolerance).then_some(Match { matrix, images, gap })
    });
    // A flat solid has the same images from both hands.
    maps.unique_by(|map| map.images.clone()).take(4 * from.len() + 120).collect()
}

/// The symmetries within the tolerance. Those that only just fit are left out until the rest is a group.
pub fn symmetries(points: &[Point], tolerance: f64) -> Vec<Match> {
    let mut all = matches(points, points, tolerance);
    all.sort_by(|g, h| g.gap.total_cmp(&h.gap));
    // A large group is a stack of turns about one axis, which a few products put to the test.
    let is_closed = |all: &[Match]| {
        let known: HashSet<_> = all.iter().map(|g| &g.images).collect();
        let factors = all.iter().rev().take(if all.len() <= 120 { 120 } else { 4 });
        iproduct!(all, factors)
            .all(|(g, h)| known.contains(&h.images.iter().map(|i| g.images[*i]).collect_vec()))
    };
    while !is_closed(&all) {
        let limit = 0.9 * all[all.len() - 1].gap;
        all.retain(|g| g.gap < limit);
    }
    all
}

/// The catalogue's solid that the points are near, given their number of symmetries.
pub fn in_catalogue(points: &[Point], symmetries: usize, tolerance: f64) -> Option<(Solid, Match)> {
    candidates(points.len(), symmetries).into_iter().find_map(|name| {
        let other = catalogue::get(&name)?.ok()?;
        let all = matches(&unit_vertices(&other), points, tolerance);
        let best = all
            .into_iter()
            .min_by(|g, h| h.is_rotation().cmp(&g.is_rotation()).then(g.gap.total_cmp(&h.gap)))?;
        Some((other, best))
    })
}

/// The catalogue's solids with these numbers of vertices and symmetries.
fn candidates(vertices: usize, symmetries: usize) -> Vec<String> {
    let size = format!("{vertices}:{symmetries}");
    let entries = catalogue::entries().into_iter().zip(SIZES.split_whitespace());
    let mut names =
        entries.filter(|(_, known)| *known == size).map(|(entry, _)| entry.name).collect_vec();
    let n = symmetries / 4;
    let series = [
        ("prism", 2 * n),
        ("antiprism", 2 * n),
        ("dipyramid", n + 2),
        ("trapezohedron", 2 * n + 2),
    ];
    if symmetries == 4 * n && (3..=MAX_SIDES).contains(&n) {
        names.extend(
            series
                .iter()
                .filter(|(_, count)| *count == vertices)
                .map(|(name, _)| format!("{name}-{n}")),
        );
    }
    names
}
