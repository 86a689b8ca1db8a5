//! Rupertness (Steininger and Yurkevich, arXiv:2112.13754, section 3.4): the probability that of
//! two independent uniform shadows of a centrally symmetric solid, the first can be turned to lie
//! inside the second.
//!
//! No hull is computed. The sides of a shadow are the edges between a front and a back face, and
//! one of each opposite pair is enough. Area, perimeter, diameter and width reject most pairs.

use super::containment::Arcs;
use super::sample::Sampler;
use super::shadow::{Point, flat, frame, polar, wedge};
use super::shape::{Edge, Shape};
use super::tuning::{GENERIC_DIRECTION, PAIRS_PER_STREAM};
use crate::algebra::number::vector::{add, apply, dot, norm, sub};
use crate::budget::Budget;
use rayon::prelude::*;
use statrs::function::beta::beta_reg;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub pairs: u64,
    pub hits: u64,
}

impl Tally {
    /// Tries `pairs` pairs of views of a centrally symmetric shape, or as many as the budget allows.
    pub fn sample(shape: &Shape, pairs: u64, seed: u64, budget: Budget) -> Self {
        let is_chosen = |edge: &&Edge| {
            let [a, b] = edge.ends.map(|i| shape.vertices[i]);
            dot(&add(&a, &b), &GENERIC_DIRECTION) > 0.0
        };
        let edges: Vec<Edge> = shape.edges.iter().filter(is_chosen).copied().collect();
        let count = |index: u64| {
            let mut random = Sampler::new(seed, index);
            let (mut plug, mut hole, mut arcs) = <(Outline, Outline, Arcs)>::default();
            let mut tally = Self::default();
            while tally.pairs < PAIRS_PER_STREAM.min(pairs - index * PAIRS_PER_STREAM) {
                if tally.pairs % 256 == 0 && budget.is_spent() {
                    break;
                }
                plug.trace(shape, &edges, &random.direction());
                hole.trace(shape, &edges, &random.direction());
                let is_smaller = plug.sizes.iter().zip(&hole.sizes).all(|(a, b)| a < b);
                tally.pairs += 1;
                tally.hits +=
                    u64::from(is_smaller && arcs.turn(&plug.corners, &hole.sides).is_some());
            }
            tally
        };
        let (chunks, wave) = (pairs.div_ceil(PAIRS_PER_STREAM), 64 * rayon::current_num_threads());
        let waves = (0..chunks).step_by(wave).take_while(|_| !budget.is_spent());
        let tallies = waves.map(|start| {
            let indices = (start..chunks.min(start + wave as u64)).into_par_iter();
            indices.map(count).reduce(Self::default, Self::plus)
        });
        tallies.fold(Self::default(), Self::plus)
    }

    fn plus(self, other: Self) -> Self {
        Self { pairs: self.pairs + other.pairs, hits: self.hits + other.hits }
    }

    /// The two-sided interval of Clopper and Pearson, at a confidence from 1/2 to below 1.
    pub fn interval(self, confidence: f64) -> [f64; 2] {
        let tail = (1.0 - confidence) / 2.0;
        let (hits, misses) = (self.hits as f64, (self.pairs - self.hits) as f64);
        // `beta_reg` does not converge near the mean of a large sample. Both ends are further out
        // than half a standard deviation.
        let mean = hits / (hits + misses);
        let core = (mean * (1.0 - mean) / (hits + misses)).sqrt() / 2.0;
        let low = match self.hits {
            0 => 0.0,
            _ => threshold(|p| p > mean - core || beta_reg(hits, misses + 1.0, p) > tail),
        };
        let high = match self.pairs - self.hits {
            0 => 1.0,
            _ => threshold(|p| p > mean + core && beta_reg(hits + 1.0, misses, p) > 1.0 - tail),
        };
        [low, high]
    }
}

/// Where in `[0, 1]` a condition starts to hold, by bisection.
fn threshold(holds: impl Fn(f64) -> bool) -> f64 {
    let halve = |[low, high]: [f64; 2], _| match (low + high) / 2.0 {
        middle if holds(middle) => [low, middle],
        middle => [middle, high],
    };
    (0..160).fold([0.0, 1.0], halve)[1]
}

/// Half of a centrally symmetric shadow, in no order.
#[derive(Default)]
struct Outline {
    corners: Vec<Point>,
    sides: Vec<Point>,
    /// Numbers that grow with the area, the perimeter, the diameter and the width.
    sizes: [f64; 4],
    is_front: Vec<bool>,
    rim: Vec<usize>,
}

impl Outline {
    fn trace(&mut self, shape: &Shape, edges: &[Edge], view: &[f64; 3]) {
        let frame = frame(view);
        self.is_front.clear();
        self.is_front.extend(shape.normals.iter().map(|normal| dot(normal, view) > 0.0));
        // Written without a branch, which would be taken at random.
        self.rim.resize(edges.len(), 0);
        let mut length = 0;
        for (i, Edge { faces, .. }) in edges.iter().enumerate() {
            self.rim[length] = i;
            length += usize::from(self.is_front[faces[0]] != self.is_front[faces[1]]);
        }
        self.corners.clear();
        self.sides.clear();
        let [mut area, mut perimeter, mut diameter, mut narrowness] = [0.0; 4];
        for Edge { ends, faces } in self.rim[..length].iter().map(|&i| &edges[i]) {
            let last = usize::from(self.is_front[faces[0]]);
            let [a, b] = [1 - last, last].map(|k| flat(&apply(&frame, &shape.vertices[ends[k]])));
            let side = polar(&a, &b);
            area += wedge(&a, &b);
            perimeter += norm(&sub(&b, &a));
            diameter = dot(&a, &a).max(diameter);
            narrowness = dot(&side, &side).max(narrowness);
            self.corners.push(a);
            self.sides.push(side);
        }
        self.sizes = [area, perimeter, diameter, -narrowness];
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::containment::turn_with_shift;
    use crate::search::shadow::Shadow;
    use crate::search::tests::shape;

    #[test]
    fn counts_as_hulls_and_the_general_test_do() {
        for name in ["cube", "truncated-octahedron", "prism-10"] {
            let (shape, mut random) = (shape(name), Sampler::new(5, 0));
            let mut shadow = || Shadow::new(&shape.vertices, &frame(&random.direction()));
            let hits = (0..2000).filter_map(|_| turn_with_shift(&shadow(), &shadow())).count();
            let tally = Tally::sample(&shape, 2000, 5, Budget::default());
            assert!(hits > 0);
            assert_eq!((tally.pairs, tally.hits), (2000, hits as u64), "{name}");
        }
    }

    #[test]
    fn intervals_have_their_known_ends() {
        let cases = [
            (10_000_000, 7583, 0.99, [0.000736, 0.000781], 5e-7),
            (10_000_000, 7583, 0.999, [0.000730, 0.000787], 5e-7),
            (100_000_000, 0, 0.99, [0.0, 1.0 - 0.005f64.powf(1e-8)], 1e-12),
            (20, 20, 0.95, [0.025f64.powf(0.05), 1.0], 1e-12),
            (2, 1, 0.62, [0.1, 0.9], 1e-12),
            (10_000_000_000, 5_000_000_000, 0.95, [0.4999902, 0.5000098], 1e-9),
            (10_000_000_000, 5_000_000_000, 0.5, [0.4999966275, 0.5000033725], 1e-9),
            (0, 0, 0.95, [0.0, 1.0], 1e-12),
        ];
        for (pairs, hits, confidence, expected, tolerance) in cases {
            let interval = Tally { pairs, hits }.interval(confidence);
            assert!(norm(&sub(&interval, &expected)) < 1.5 * tolerance, "{interval:?}");
        }
    }
}
