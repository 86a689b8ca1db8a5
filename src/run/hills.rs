//! Finds the highest hill among some views, and a passage just below its top.

use crate::algebra::number::vector::{add, dot, scaled, unit};
use crate::algebra::number::words::{FLOAT_PLACES, cut, tenth};
use crate::algebra::number::{Real, Vec3, float_to_rational};
use crate::budget::Budget;
use crate::kernel::certificate::ExactPose;
use crate::prove::touching::top::Top;
use crate::search::{self, Pose, Prefilter, Shape, Views};
use crate::solid::Solid;
use itertools::{Itertools, iproduct};
use malachite::Rational;

/// A hill has to be this much higher than the best so far for the search to count it as another.
const HIGHER: f64 = 1e-11;
/// A top on a wall is moved into its cell by the first of these angles that works.
const NUDGES: [f64; 3] = [0.0, 1e-13, 1e-9];

/// The poses of a solid whose views lie within some walls. With no walls those are all.
#[derive(Clone, Copy)]
pub struct Hills<'a> {
    pub solid: &'a Solid,
    pub shape: &'a Shape,
    pub walls: &'a [Vec3],
}

impl Hills<'_> {
    fn rough_walls(&self) -> Vec<[f64; 3]> {
        self.walls.iter().map(search::direction).collect_vec()
    }

    /// The highest top above scale 1 that a search finds. `effort` may depend on the scale to beat.
    pub fn highest(
        &self,
        seed: u64,
        effort: impl Fn(&Shape, f64) -> u64,
        budget: Budget,
    ) -> Option<Pose> {
        let mut prefilter = Prefilter::new(self.shape, &self.rough_walls(), seed);
        let mut beyond = |scale: f64| {
            let top = prefilter.beyond(scale, effort(self.shape, scale), budget);
            top.filter(|top| top.scale > scale)
        };
        let first = beyond(1.0);
        std::iter::successors(first, |best| beyond(best.scale + HIGHER)).last()
    }

    /// The top of the hill of `pose`, in floating point.
    pub fn climb(&self, pose: &Pose) -> Pose {
        let top = search::improve(self.shape, pose, &self.rough_walls());
        if top.scale > pose.scale { top } else { *pose }
    }

    /// The same in as much precision as is asked of it later.
    pub fn top(&self, pose: &Pose, budget: Budget) -> Option<Top> {
        Top::near(self.solid.centred(), self.shape, self.walls, None, pose, budget)
    }

    /// A passage near the top of the hill of `pose`, with a scale of so many decimal places, if that
    /// beats `lower`.
    pub fn passage(
        &self,
        pose: &Pose,
        lower: &Rational,
        places: u64,
        budget: Budget,
    ) -> Option<ExactPose> {
        let (solid, top) = (self.solid, self.climb(pose));
        let below = |height: Rational, places: u64| {
            Some(cut(height - tenth(places), places)).filter(|scale| scale > lower)
        };
        let is_inside = |passage: &ExactPose| {
            let view = passage.view.clone().map(Real::from);
            self.walls.iter().all(|wall| dot(wall, &view).sign().is_ge())
        };
        let rough = || {
            let height = Rational::try_from(top.scale).ok()?;
            let scales =
                (8..=FLOAT_PLACES).rev().filter_map(|places| below(height.clone(), places));
            let inward = Views::new(&self.rough_walls())?.centre;
            let nudges = &NUDGES[..if self.walls.is_empty() { 1 } else { NUDGES.len() }];
            iproduct!(scales, nudges).find_map(|(scale, nudge)| {
                let view = if *nudge == 0.0 {
                    top.view
                } else {
                    add(&unit(&top.view), &scaled(&inward, nudge))
                };
                search::exact(solid, &Pose { view, ..top }, &scale.into()).filter(is_inside)
            })
        };
        let fine = || {
            let mut precise = self.top(&top, budget)?;
            let height = float_to_rational(&precise.scale(4 * places as u32 + 16))?;
            precise.passage(solid, &below(height, places)?.into()).filter(is_inside)
        };
        // A rough passage has shorter numbers.
        if places > FLOAT_PLACES { fine().or_else(rough) } else { rough().or_else(fine) }
    }
}
