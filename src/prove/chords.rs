//! Tries to show that every shadow of the plug is longer than the hole's diameter.
//!
//! Where that bound is sharp, the hole can spin about its diameter while the plug stays: a curve of
//! touching poses that no region can have as an edge. In the plug's frame it is a single view.

use super::setting::Setting;
use super::split::bisection;
use crate::algebra::number::vector::{add, cross, det, dot, neg, norm, sub, unit};
use crate::algebra::number::{Real, Vec3, floats};
use crate::kernel::certificate::tree::{EDGES, SIDES};
use crate::kernel::certificate::{Chord, Number};
use crate::kernel::check::{self, Triangle, halves};
use itertools::Itertools;

/// A triangle that is still open at this size lies at a view with a shortest shadow.
const SMALL: f64 = 0.02;
/// The most splits on one way down, and in all.
const DEEPEST: usize = 40;
const MOST_NODES: usize = 4000;
/// Squares of lengths that differ by less than this may be equal.
const EQUAL: f64 = 1e-12;

struct Search<'a> {
    setting: &'a Setting<'a>,
    /// The chords that are long enough to serve, with their ends.
    chords: Vec<([usize; 2], [f64; 3])>,
    /// `(D / μ)²`, and exactly `μ²` and `D²`.
    needed: f64,
    squares: std::cell::OnceCell<(Real, Real)>,
    nodes: Vec<Chord>,
}

/// The trees of the domain's triangles, if the bound holds.
pub fn prove(setting: &Setting, domain: &[Triangle]) -> Option<Vec<Chord>> {
    let points = &setting.shape.vertices;
    let pairs =
        (0..points.len()).array_combinations().map(|[v, w]| ([v, w], sub(&points[v], &points[w])));
    let needed = pairs.clone().map(|(_, d)| dot(&d, &d)).fold(0.0, f64::max)
        / (1.0 + setting.excess).powi(2);
    let chords = pairs.filter(|(_, d)| dot(d, d) > needed - EQUAL).collect();
    let mut search =
        Search { setting, chords, needed, squares: Default::default(), nodes: Vec::new() };
    let is_hopeful = domain.iter().flatten().all(|u| search.reaches(&unit(&floats(u))));
    (is_hopeful
        && !domain.is_empty()
        && domain.iter().all(|triangle| search.close(triangle, 0).is_some()))
    .then_some(search.nodes)
}

impl Search<'_> {
    /// By how much the product of a chord's shadows along two unit views exceeds what is needed.
    fn spare(&self, chord: &[f64; 3], a: &[f64; 3], b: &[f64; 3]) -> f64 {
        dot(&cross(chord, a), &cross(chord, b)) - self.needed * dot(a, b)
    }

    fn reaches(&self, view: &[f64; 3]) -> bool {
        self.chords.iter().any(|(_, chord)| self.spare(chord, view, view) > -EQUAL)
    }

    fn exact(&self, [v, w]: [usize; 2]) -> Vec3 {
        sub(&self.setting.body.vertices[v], &self.setting.body.vertices[w])
    }

    fn close(&mut self, triangle: &Triangle, depth: usize) -> Option<()> {
        let views = triangle.each_ref().map(|u| unit(&floats(u)));
        let is_hopeful =
            depth < DEEPEST && self.nodes.len() < MOST_NODES && !self.setting.budget.is_spent();
        (is_hopeful && views.iter().all(|view| self.reaches(view))).then_some(())?;
        let is_long = |&&(ends, ref chord): &&([usize; 2], _)| {
            let squares = || {
                (
                    self.setting.scale * self.setting.scale,
                    check::squared_diameter(self.setting.body),
                )
            };
            views.iter().all(|a| views.iter().all(|b| self.spare(chord, a, b) > -EQUAL)) && {
                let (scale, length) = self.squares.get_or_init(squares);
                check::is_long(&self.exact(ends), triangle, scale, length)
            }
        };
        if let Some(&([v, w], _)) = self.chords.iter().find(is_long) {
            self.nodes.push(Chord::Ends(v, w));
            return Some(());
        }
        let (longest, size) = bisection(triangle);
        let natural =
            (size < SMALL).then(|| self.natural_split(triangle, &views[0], size)).flatten();
        let (side, ratio) = natural.unwrap_or((longest, Real::one()));
        self.nodes.push(Chord::Split(side, Number::from(&ratio)));
        halves(triangle, side, &ratio).ok()?.iter().try_for_each(|half| self.close(half, depth + 1))
    }

    /// The shortest shadow is seen along the line through the ends of two chords that share their
    /// other end, and they tie on a plane through that view. This splits along the plane, and then
    /// at the view.
    fn natural_split(
        &self,
        triangle: &Triangle,
        view: &[f64; 3],
        size: f64,
    ) -> Option<(usize, Real)> {
        let near = self
            .chords
            .iter()
            .filter(|(_, chord)| self.spare(chord, view, view).abs() < 8.0 * size);
        let pairs = near
            .array_combinations()
            .filter(|[a, b]| (dot(&a.1, &a.1) - dot(&b.1, &b.1)).abs() < EQUAL);
        pairs.flat_map(|[a, b]| [(a, b, false), (a, b, true)]).find_map(|(a, b, flips)| {
            let other = if flips { neg(&b.1) } else { b.1 };
            let apart = sub(&a.1, &other);
            (norm(&apart) > EQUAL && norm(&cross(&unit(&apart), view)) < 4.0 * size)
                .then_some(())?;
            let (a, b) =
                (self.exact(a.0), if flips { neg(&self.exact(b.0)) } else { self.exact(b.0) });
            let (tie, line) = (add(&a, &b), sub(&a, &b));
            let heights = triangle.each_ref().map(|u| dot(&tie, u));
            (0..SIDES).find_map(|side| {
                let (i, j) = EDGES[side];
                let is_tied = heights[i].is_zero() && heights[j].is_zero();
                let [here, there] = [i, j].map(|n| {
                    if is_tied { det(&tie, &line, &triangle[n]) } else { heights[n].clone() }
                });
                (here.sign().is_ne() && here.sign() == there.sign().reverse())
                    .then(|| (side, (here / there).abs()))
            })
        })
    }
}
