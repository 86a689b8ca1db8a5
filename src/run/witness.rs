//! Makes a floating-point pose into a passage that the checker accepts for the question at hand.

use super::journal::Journal;
use crate::Result;
use crate::algebra::number::vector::{add, scaled, unit};
use crate::algebra::number::{Real, floats};
use crate::budget::Budget;
use crate::kernel::certificate::{ExactPose, Record};
use crate::prove;
use crate::prove::touching::top::Top;
use crate::search::{self, Pose, Shape};
use crate::solid::Solid;
use itertools::{Itertools, iproduct};

/// Records a passage near `pose`, with its view in `cell` if the atlas has cells, and returns
/// whether there was one.
///
/// A pose on a wall is nudged into the cell. A short rounding may fit only along its own view,
/// which does not do for a slice; one made for a larger scale is finer. What floating point cannot
/// tell from the scale is taken from the top of its hill, in higher precision.
pub fn record_near(
    journal: &mut Journal,
    solid: &Solid,
    pose: &Pose,
    cell: usize,
    budget: Budget,
) -> Result<bool> {
    let atlas = journal.checker.atlas().cloned();
    let views = atlas.as_ref().and_then(|atlas| atlas.cells.get(cell));
    let (cell, corners) = (views.map(|_| cell), views.map_or(&[][..], |views| &views.corners));
    let middle = corners.iter().fold([0.0; 3], |sum, corner| add(&sum, &unit(&floats(corner))));
    let scale = journal.checker.scale().clone();
    let between =
        |share: f64| Real::from_f64(scale.to_f64() + share * (pose.scale - scale.to_f64()));
    let scales = [scale.clone(), between(0.5), between(0.99), between(0.9999)];
    for (scale, nudge) in iproduct!(&scales, [0.0, 1e-9, 1e-13]) {
        let view = add(&unit(&pose.view), &scaled(&middle, &nudge));
        let Some(passage) = search::exact(solid, &Pose { view, ..*pose }, scale) else { continue };
        if record(journal, passage, cell)? {
            return Ok(true);
        }
    }
    let (walls, fixed) =
        (views.map(prove::walls).unwrap_or_default(), corners.iter().exactly_one().ok());
    // A floor passes over a touching pose beside the top. But it misses a top that is very near it.
    let passage = [None, Some(&scale)].into_iter().find_map(|floor| {
        let shape = &Shape::new(solid);
        Top::above(floor, solid.centred(), shape, &walls, fixed, pose, budget)?
            .passage(solid, &scale)
    });
    passage.map_or(Ok(false), |passage| record(journal, passage, cell))
}

/// Records the passage if the checker accepts it, with the very hole view if that is rational.
pub fn record(journal: &mut Journal, mut passage: ExactPose, cell: Option<usize>) -> Result<bool> {
    if let Some(view) = &journal.checker.statement().hole_view {
        let view = journal.checker.numbers().vector(view)?;
        if let Some(view) = view.iter().filter_map(Real::as_rational).collect_array() {
            passage.view = view;
        }
    }
    journal.offer(Record::Passage { passage: Box::new(passage), cell })
}
