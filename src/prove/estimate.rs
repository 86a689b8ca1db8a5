//! Estimates the size of a proof from random paths down its trees: a path that ends at depth `d`
//! stands for `2^d` leaves (Knuth, "Estimating the efficiency of backtrack programs", 1975).
//!
//! Only the outer layer is sampled, and rare deep paths are missed, so it tends to be low.

use super::anchor::rest;
use super::prover::{Prover, walls};
use super::scene::{Plug, Scene};
use super::setting::Setting;
use super::tree;
use super::visit::Task;
use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::kernel::check::{Layer, Problem, Triangle};
use rand::distr::weighted::WeightedIndex;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;

/// The scale is sampled at least this far above 1, where the outer layer closes without any other.
const LEAST_EXCESS: f64 = 1e-3;
/// How many paths are followed from each root of a triangle, since setting one up costs some.
const PATHS: usize = 4;

impl Prover {
    /// About how many leaves the triangles need, which come with their cell and their area. It
    /// samples until the budget ends.
    pub fn estimate(
        &self,
        triangles: &[(usize, &Triangle, f64)],
        scale: &Real,
        budget: Budget,
    ) -> Option<f64> {
        let scale = &Real::from_f64(scale.to_f64().max(1.0 + LEAST_EXCESS));
        let numbers = self.numbers.clone();
        let layers = &[Layer { depth: 0, anchors: vec![rest()], numbers, embedding: None }];
        let choice = WeightedIndex::new(triangles.iter().map(|part| part.2)).ok()?;
        let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
        let (mut density, mut samples) = (0.0, 0.0);
        while !budget.is_spent() {
            let (cell, triangle, area) = triangles[random.sample(&choice)];
            let setting = &Setting {
                shape: &self.shape,
                outline: &self.outline,
                body: &self.atlas.body,
                walls: &self.atlas.cells.get(cell).map(walls).unwrap_or_default(),
                fixed_view: None,
                excess: scale.to_f64() - 1.0,
                leaves: &AtomicU64::new(0),
                scale,
                budget,
            };
            let problem = Problem { body: setting.body, scale, layers, place: (0, 0) };
            let plug = Plug::new(setting, problem);
            let exact = &OnceLock::new();
            let scene = &Scene::new(setting, &plug, triangle, &self.atlas.edges[cell]);
            for root in (0..8).cycle().take(8 * PATHS) {
                let task = Task { scene, guides: &[], root, touching: scale, exact };
                density += tree::sample(task, random.random()) / (PATHS as f64 * area);
            }
            samples += 1.0;
        }
        (samples > 0.0).then(|| density / samples * choice.total_weight())
    }
}
