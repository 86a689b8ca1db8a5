//! Estimates the size of a proof from random paths down its trees: a path that ends at depth `d`
//! stands for `2^d` leaves (Knuth, "Estimating the efficiency of backtrack programs", 1975).
//!
//! Only the outer layer is sampled, and rare deep paths are missed, so it tends to be low.

use super::tree;
use super::tuning::{LEAST_EXCESS, PATHS};
use crate::algebra::number::Real;
use crate::kernel::check::Place;
use crate::prove::scene::{Plug, Scene};
use crate::prove::touching::{ExactLeaves, Layers, ROOTS, Root};
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

/// The scale to sample in place of `scale`.
pub fn sampled_scale(scale: &Real) -> Real {
    Real::from_f64(scale.to_f64().max(1.0 + LEAST_EXCESS))
}

/// About how many leaves the outer layer of a triangle has.
pub fn estimate_leaves(layers: &Layers, random: &mut Xoshiro256PlusPlus) -> f64 {
    let Layers { setting, triangle, edges, .. } = *layers;
    let plug = &Plug::new(setting, layers.problem(Place { layer: 0, anchor: 0 }));
    let exact = &ExactLeaves::new(plug.problem, setting.scale);
    let scene = &Scene::new(setting, plug, triangle, edges);
    let path = |index| tree::sample(Root { scene, index, guides: &[], exact }, random.random());
    (0..ROOTS).cycle().take(ROOTS * PATHS).map(path).sum::<f64>() / PATHS as f64
}
