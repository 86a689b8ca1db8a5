//! A better passage to draw than the first that was found.

use super::contacts::contacts;
use super::nesting::Nesting;
use super::svg::Captions;
use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::kernel::certificate::ExactPose;
use crate::prove::touching::top::Top;
use crate::search::{self, Shape};
use crate::solid::Solid;

/// The top of the passage's hill, and the tops of higher and higher hills that a short
/// search finds. Each is higher by at least this share of its distance from scale 1.
fn tops(
    shape: &Shape,
    passage: &ExactPose,
    (seed, share): (u64, f64),
    budget: Budget,
) -> impl Iterator<Item = search::Pose> {
    let view = search::direction(&passage.view.clone().map(Real::from));
    let quaternion = search::direction(&passage.quaternion.clone().map(Real::from));
    let start = search::improve(shape, &search::fit(shape, view, quaternion), &[]);
    let better = move |best: &search::Pose| {
        let goal = best.scale + share * (best.scale - 1.0).abs() + 1e-12;
        search::prefilter(shape, goal, &[], seed, budget)
    };
    std::iter::successors(Some(start), better)
}

/// The passage of the largest scale that a short search finds: it leaves the thickest walls.
pub fn widest(solid: &Solid, passage: &ExactPose, seed: u64, budget: Budget) -> ExactPose {
    let best = tops(&Shape::new(solid), passage, (seed, 0.01), budget).take(8).last();
    let top = best.and_then(|best| search::exact_at_top(solid, &best));
    top.filter(|top| top.scale > passage.scale).unwrap_or_else(|| passage.clone())
}

/// The picture of the highest of the [`tops`], if its contacts are found.
pub fn best_pose(
    solid: &Solid,
    passage: &ExactPose,
    captions: &Captions,
    seed: u64,
    budget: Budget,
) -> Option<String> {
    let shape = Shape::new(solid);
    let top = tops(&shape, passage, (seed, 0.0), budget).last()?;
    let mut top = Top::near(solid.centred(), &shape, &[], None, &top, Budget::default())?;
    let below = Real::from_f64(top.pose().scale * (1.0 - 1e-15));
    let nesting = Nesting::new(solid, &top.passage(solid, &below)?, None);
    Some(contacts(&nesting, &top.contacts(), captions))
}
