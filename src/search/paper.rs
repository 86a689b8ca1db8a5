//! Algorithms 1 to 3 of Steininger and Yurkevich (arXiv:2112.13754, section 3.1): random poses;
//! random pairs of shadows with polygon containment; and batches of shadows whose pairs are first
//! compared by area, perimeter and diameter.
//!
//! Tries are numbered, and come in chunks with a random stream each. The answer is the first hit
//! in that order, whichever thread finds it.

use super::angles::projection;
use super::contact::{Pose, fit};
use super::containment::{Arcs, turn_with_shift};
use super::exact::exact;
use super::sample::Sampler;
use super::shadow::{Point, Shadow, flat, frame, orientation, turned};
use super::shape::Shape;
use crate::algebra::number::Real;
use crate::algebra::number::vector::{Matrix, add, apply, dot, scaled};
use crate::budget::Budget;
use crate::kernel::certificate::ExactPose;
use crate::solid::Solid;
use itertools::Itertools;
use rayon::prelude::*;
use std::f64::consts::{PI, TAU};
use std::sync::atomic::{AtomicU64, Ordering};

#[derive(Clone, Copy, Debug)]
pub enum Algorithm {
    Poses,
    Pairs,
    /// With the number of shadows in a batch, at least 2.
    Batches(u32),
}

pub struct Tried {
    /// Poses or ordered pairs of shadows, up to and with the hit.
    pub tries: u64,
    /// The pose that was hit, with its best shift, and a checked passage near it.
    pub found: Option<(Pose, ExactPose)>,
}

/// Looks for a passage at `scale` in at most `limit` tries.
pub fn random_search(
    solid: &Solid,
    scale: &Real,
    algorithm: Algorithm,
    limit: u64,
    seed: u64,
    budget: Budget,
) -> Tried {
    let shape = Shape::new(solid);
    let size = scale.to_f64();
    let search = Search {
        plug: shape.vertices.iter().map(|v| scaled(v, &size)).collect(),
        shape,
        solid,
        scale,
        budget,
    };
    let chunk = match algorithm {
        Algorithm::Poses => 4096,
        Algorithm::Pairs => 256,
        Algorithm::Batches(shadows) => u64::from(shadows) * u64::from(shadows - 1),
    };
    let (chunks, done) = (limit.div_ceil(chunk), AtomicU64::new(0));
    let run = |index: u64| {
        let mut random = Sampler::new(seed, index);
        let count = chunk.min(limit - index * chunk);
        let outcome = match algorithm {
            Algorithm::Poses => search.first(count, || search.pose(&mut random)),
            Algorithm::Pairs => search.first(count, || search.pair(&mut random)),
            Algorithm::Batches(shadows) => search.batch(count, shadows, &mut random),
        };
        done.fetch_add(outcome.tries, Ordering::Relaxed);
        let tries = index * chunk + outcome.tries;
        outcome.found.is_some().then_some(Tried { tries, ..outcome })
    };
    let wave = 2 * rayon::current_num_threads();
    let mut waves = (0..chunks).step_by(wave).take_while(|_| !budget.is_spent());
    let hit = waves.find_map(|start| {
        let indices = start..chunks.min(start + wave as u64);
        indices.into_par_iter().find_map_first(run)
    });
    hit.unwrap_or(Tried { tries: done.into_inner(), found: None })
}

struct Search<'a> {
    solid: &'a Solid,
    scale: &'a Real,
    shape: Shape,
    /// The vertices of the shape, scaled.
    plug: Vec<[f64; 3]>,
    budget: Budget,
}

/// A shadow in both of its roles.
struct Projection {
    frame: Matrix<f64>,
    hole: Shadow,
    plug: Shadow,
}

impl Search<'_> {
    /// Makes up to `count` tries, until the checker accepts one.
    fn first(&self, count: u64, mut attempt: impl FnMut() -> Option<Pose>) -> Tried {
        for tries in 0..count {
            if tries % 16 == 0 && self.budget.is_spent() {
                return Tried { tries, found: None };
            }
            let checked = |pose| Some((pose, exact(self.solid, &pose, self.scale)?));
            if let found @ Some(_) = attempt().and_then(checked) {
                return Tried { tries: tries + 1, found };
            }
        }
        Tried { tries: count, found: None }
    }

    /// Algorithm 1: all seven parameters at random, or five if no shift is needed.
    fn pose(&self, random: &mut Sampler) -> Option<Pose> {
        let reach = f64::from(!self.shape.is_centrally_symmetric);
        let shift = [(); 2].map(|_| random.between(-reach, reach));
        let [plug, hole] =
            [(); 2].map(|_| projection(random.between(0.0, TAU), random.between(0.0, PI)));
        let (sin, cos) = random.between(0.0, TAU).sin_cos();
        let place = |v| add(&turned(&flat(&apply(&plug, v)), &[cos, sin]), &shift);
        // Most poses leave the unit disc, and need no hull.
        if self.plug.iter().map(place).any(|p| dot(&p, &p) >= 1.0) {
            return None;
        }
        let sides = Shadow::new(&self.shape.vertices, &hole).sides;
        let is_inside = |p: Point| sides.iter().all(|side| dot(side, &p) < 1.0);
        let fits = self.plug.iter().map(place).all(is_inside);
        fits.then(|| self.fitted(&plug, &hole, [cos, sin]))
    }

    /// Algorithm 2: two uniform views.
    fn pair(&self, random: &mut Sampler) -> Option<Pose> {
        let [plug, hole] = [(); 2].map(|_| frame(&random.direction()));
        let inner = Shadow::new(&self.plug, &plug);
        let turn = self.contain(&inner, &Shadow::new(&self.shape.vertices, &hole))?;
        Some(self.fitted(&plug, &hole, turn))
    }

    /// Algorithm 3: the ordered pairs of a batch of uniform views.
    fn batch(&self, count: u64, shadows: u32, random: &mut Sampler) -> Tried {
        let project = |_| {
            let frame = frame(&random.direction());
            let hole = Shadow::new(&self.shape.vertices, &frame);
            let plug = Shadow::new(&self.plug, &frame);
            (plug.sizes(), hole.sizes(), Projection { frame, hole, plug })
        };
        let indices = (0..shadows).take_while(|_| !self.budget.is_spent());
        let batch: Vec<_> = indices.map(project).collect();
        let indices = 0..batch.len();
        let mut pairs = indices.clone().cartesian_product(indices).filter(|(j, k)| j != k);
        self.first(count, || {
            let (j, k) = pairs.next()?;
            let ((small, _, inner), (_, large, outer)) = (&batch[j], &batch[k]);
            if small.iter().zip(large).any(|(small, large)| small >= large) {
                return None;
            }
            let turn = self.contain(&inner.plug, &outer.hole)?;
            Some(self.fitted(&inner.frame, &outer.frame, turn))
        })
    }

    fn contain(&self, plug: &Shadow, hole: &Shadow) -> Option<Point> {
        if self.shape.is_centrally_symmetric {
            Arcs::default().turn(&plug.corners, &hole.sides)
        } else {
            turn_with_shift(plug, hole)
        }
    }

    fn fitted(&self, plug: &Matrix<f64>, hole: &Matrix<f64>, turn: Point) -> Pose {
        fit(&self.shape, hole[2], orientation(plug, hole, turn))
    }
}
