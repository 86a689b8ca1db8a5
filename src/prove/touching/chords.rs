//! Remedy: shows that every shadow of the plug is longer than the hole's diameter.
//!
//! Where that bound is sharp, the hole can spin about its diameter while the plug stays: a curve of
//! touching poses that no region can have as an edge. In the plug's frame it is a single view. So
//! this proof is over views alone, and closes each triangle of them with one chord of the plug.

use super::tuning::{
    DEEPEST_CHORDS, EQUAL_SQUARES, MOST_CHORD_NODES, MOST_CHORDS, NEAR_SHORTEST_SHADOW,
};
use crate::algebra::number::vector::{add, cross, det, dot, neg, norm, sub, unit};
use crate::algebra::number::{Real, Vec3, floats};
use crate::kernel::certificate::tree::{EDGES, SIDES};
use crate::kernel::certificate::{Chord, NumberText};
use crate::kernel::check::{self, Triangle, halves};
use crate::prove::region::{TriangleSide, longest_side};
use crate::prove::setting::Setting;
use crate::prove::technique::Remedy;
use itertools::Itertools;
use std::cell::OnceCell;

/// A chord that is long enough to serve.
struct LongChord {
    ends: [usize; 2],
    vector: [f64; 3],
}

/// The exact `μ²` and `D²`, for the scale and the diameter.
struct Squares {
    scale: Real,
    diameter: Real,
}

struct Search<'a> {
    setting: &'a Setting<'a>,
    chords: Vec<LongChord>,
    /// `(D / μ)²`, which the square of a chord's shadow has to reach.
    needed: f64,
    squares: OnceCell<Squares>,
    nodes: Vec<Chord>,
}

/// The trees of the domain's triangles, if the bound holds.
pub fn prove(setting: &Setting, domain: &[Triangle]) -> Option<Vec<Chord>> {
    if domain.is_empty() {
        return None;
    }
    setting.techniques.remedy(Remedy::Chords, || {
        let mut search = Search::new(setting);
        let is_hopeful = domain.iter().flatten().all(|u| search.reaches(&unit(&floats(u))));
        let holds = is_hopeful && domain.iter().all(|triangle| search.close(triangle, 0).is_some());
        holds.then_some(search.nodes)
    })
}

impl<'a> Search<'a> {
    fn new(setting: &'a Setting) -> Self {
        let points = &setting.shape.vertices;
        let chord =
            |[v, w]: [usize; 2]| LongChord { ends: [v, w], vector: sub(&points[v], &points[w]) };
        let all = (0..points.len()).array_combinations().map(chord);
        let square = |chord: &LongChord| dot(&chord.vector, &chord.vector);
        let diameter = all.clone().map(|chord| square(&chord)).fold(0.0, f64::max);
        let needed = diameter / (1.0 + setting.excess).powi(2);
        let long = all.filter(|chord| square(chord) > needed - EQUAL_SQUARES);
        let by_length = |a: &LongChord, b: &LongChord| square(a).total_cmp(&square(b));
        let chords = long.k_largest_by(MOST_CHORDS, by_length).collect();
        Self { setting, chords, needed, squares: OnceCell::new(), nodes: Vec::new() }
    }

    /// By how much the product of a chord's shadows along two unit views exceeds what is needed.
    fn spare(
        &self,
        LongChord { vector: chord, .. }: &LongChord,
        a: &[f64; 3],
        b: &[f64; 3],
    ) -> f64 {
        dot(&cross(chord, a), &cross(chord, b)) - self.needed * dot(a, b)
    }

    /// Whether some chord is long enough at a unit view.
    fn reaches(&self, view: &[f64; 3]) -> bool {
        self.chords.iter().any(|chord| self.spare(chord, view, view) > -EQUAL_SQUARES)
    }

    fn exact(&self, [v, w]: [usize; 2]) -> Vec3 {
        sub(&self.setting.body.vertices[v], &self.setting.body.vertices[w])
    }

    /// Writes the tree of a triangle, if it can.
    fn close(&mut self, triangle: &Triangle, depth: usize) -> Option<()> {
        let views = triangle.each_ref().map(|u| unit(&floats(u)));
        let is_hopeful = depth < DEEPEST_CHORDS
            && self.nodes.len() < MOST_CHORD_NODES
            && !self.setting.budget.is_spent();
        (is_hopeful && views.iter().all(|view| self.reaches(view))).then_some(())?;
        let squares = || Squares {
            scale: self.setting.scale * self.setting.scale,
            diameter: check::squared_diameter(self.setting.body),
        };
        let is_long = |chord: &&LongChord| {
            views.iter().all(|a| views.iter().all(|b| self.spare(chord, a, b) > -EQUAL_SQUARES))
                && {
                    let Squares { scale, diameter } = self.squares.get_or_init(squares);
                    check::is_long(&self.exact(chord.ends), triangle, scale, diameter)
                }
        };
        if let Some(&LongChord { ends: [v, w], .. }) = self.chords.iter().find(is_long) {
            self.nodes.push(Chord::Ends(v, w));
            return Some(());
        }
        let TriangleSide { index: longest, length: size } = longest_side(triangle);
        let natural = (size < NEAR_SHORTEST_SHADOW)
            .then(|| self.natural_split(triangle, &views[0], size))
            .flatten();
        let (side, ratio) = natural.unwrap_or((longest, Real::one()));
        self.nodes.push(Chord::Split(side, NumberText::from(&ratio)));
        halves(triangle, side, &ratio).ok()?.iter().try_for_each(|half| self.close(half, depth + 1))
    }

    /// The shortest shadow is seen along the line through the ends of two chords that share their
    /// other end, and they tie on a plane through that view. This splits along the plane, and then
    /// at the view. It gives the side to split, and the ratio.
    fn natural_split(
        &self,
        triangle: &Triangle,
        view: &[f64; 3],
        size: f64,
    ) -> Option<(usize, Real)> {
        let near =
            self.chords.iter().filter(|chord| self.spare(chord, view, view).abs() < 8.0 * size);
        let pairs = near.array_combinations().filter(|[a, b]| {
            (dot(&a.vector, &a.vector) - dot(&b.vector, &b.vector)).abs() < EQUAL_SQUARES
        });
        pairs.flat_map(|[a, b]| [(a, b, false), (a, b, true)]).find_map(|(a, b, flips)| {
            let other = if flips { neg(&b.vector) } else { b.vector };
            let apart = sub(&a.vector, &other);
            (norm(&apart) > EQUAL_SQUARES && norm(&cross(&unit(&apart), view)) < 4.0 * size)
                .then_some(())?;
            let (a, b) = (
                self.exact(a.ends),
                if flips { neg(&self.exact(b.ends)) } else { self.exact(b.ends) },
            );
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
