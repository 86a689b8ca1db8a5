//! Seeded random choices. Each piece of work draws from a stream of its own, so that results do
//! not depend on the number of threads.

use super::tuning::SHORTEST_RANDOM_VECTOR;
use crate::algebra::number::vector::{norm, unit};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub struct Sampler(Xoshiro256PlusPlus);

impl Sampler {
    pub fn new(seed: u64, stream: u64) -> Self {
        let key: u64 = Xoshiro256PlusPlus::seed_from_u64(seed).random();
        Self(Xoshiro256PlusPlus::seed_from_u64(key ^ stream))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.random::<f64>()
    }

    /// A number whose logarithm is uniform.
    pub fn magnitude(&mut self, low: f64, high: f64) -> f64 {
        self.between(low.ln(), high.ln()).exp()
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.0.random_range(0..items.len())]
    }

    /// A uniform unit vector.
    pub fn direction<const N: usize>(&mut self) -> [f64; N] {
        loop {
            let point = std::array::from_fn(|_| self.between(-1.0, 1.0));
            if (SHORTEST_RANDOM_VECTOR..1.0).contains(&norm(&point)) {
                return unit(&point);
            }
        }
    }
}
