//! One attempt on a triangle of views, from the first remedy to the record that comes of it.

use super::region::longest_side;
use super::setting::{Setting, Skeleton};
use super::technique::Techniques;
use super::touching::{self, Advice, Layers, RestingCopies, Stop};
use super::tuning::{LONGEST_SIDE, MOST_SPLITS};
use super::walk::{self, Cancel};
use crate::algebra::number::{Real, Vec3};
use crate::budget::Budget;
use crate::kernel::certificate::{Address, NumberText, Numbers, Record, Stall};
use crate::kernel::check::{Atlas, AtlasCell, Triangle};
use crate::search::{Pose, Shape};
use crate::solid::Solid;
use itertools::Itertools;
use rand::distr::weighted::WeightedIndex;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

/// What has come of an attempt.
pub enum Attempted {
    /// A patch that closes the triangle, a split, or a stall.
    Record(Record),
    /// A pose that beats the scale or whose hill does, and the stall to report if that cannot be
    /// made exact.
    Passage(Pose, Stall),
    /// The budget ended, or the work was cancelled.
    Halted,
}

/// All that the attempts on one solid share.
pub struct Prover {
    pub shape: Shape,
    /// About how many leaves have been grown, wasted ones too.
    pub leaves: AtomicU64,
    solid: Solid,
    skeleton: Skeleton,
    atlas: Arc<Atlas>,
    numbers: Numbers,
    copies: RestingCopies,
    techniques: Arc<Techniques>,
}

/// The inward normals of a cell's sides; none for a single view.
pub fn walls(cell: &AtlasCell) -> Vec<Vec3> {
    cell.walls().filter(|_| cell.corners.len() > 1).collect()
}

impl Prover {
    pub fn new(
        solid: &Solid,
        atlas: Arc<Atlas>,
        numbers: Numbers,
        advice: Advice,
        techniques: Arc<Techniques>,
    ) -> Self {
        let shape = Shape::new(solid);
        Self {
            skeleton: Skeleton::new(solid, &shape),
            solid: solid.clone(),
            copies: RestingCopies::new(advice),
            leaves: AtomicU64::new(0),
            shape,
            atlas,
            numbers,
            techniques,
        }
    }

    /// The split of a triangle that is too large to be attempted, if it is.
    pub fn first_split(&self, at: &Address, triangle: &Triangle) -> Option<Record> {
        let longest = LONGEST_SIDE / (self.shape.vertices.len() as f64).sqrt();
        (self.atlas.cells.is_empty() && longest_side(triangle).length > longest)
            .then(|| bisection(at, triangle))
    }

    /// Tries to show that the triangle has no passage at `scale`.
    pub fn attempt(
        &self,
        at: &Address,
        triangle: &Triangle,
        scale: &Real,
        budget: Budget,
        cancel: &Cancel,
    ) -> Attempted {
        let walls = self.walls(at);
        let setting = &self.setting(at, &walls, scale, budget);
        if let Some(chords) = touching::chords::prove(setting, self.atlas.domain()) {
            return Attempted::Record(Record::Chords(chords));
        }
        let cycle = self.atlas.cells.get(at.cell).map(|cell| &cell.cycle[..]);
        let mut patch = self.patch(setting, at, triangle, cancel);
        if matches!(patch, Err(Stop::Stalled(..))) {
            // The second walk offers the general leaf at any touching pose, and seeks thin passages.
            patch = self.patch(&Setting { has_stalled: true, ..*setting }, at, triangle, cancel);
        }
        match patch {
            // An exact leaf that was given up for lack of time may have changed the outcome.
            _ if budget.is_spent() => Attempted::Halted,
            Ok(patch) => Attempted::Record(patch),
            Err(Stop::Halted) => Attempted::Halted,
            Err(Stop::TooLarge) => Attempted::Record(bisection(at, triangle)),
            Err(Stop::Passage(pose)) => {
                let cause = "a passage seems to lie here, and was not made exact";
                Attempted::Passage(pose, touching::stall(setting, cycle, &pose, cause))
            }
            Err(Stop::Stalled(pose, cause)) => {
                let stall = touching::stall(setting, cycle, &pose, cause);
                Attempted::Record(Record::Stall { at: at.clone(), stall })
            }
            Err(Stop::NeedsGuides(..) | Stop::GoBack(_) | Stop::NeedsAnchor(_)) => {
                unreachable!("`grow_with_guides`, `subtree` and `patch` answer these requests")
            }
        }
    }

    /// Grows all the trees of a triangle, and adds each layer that they turn out to need.
    fn patch(
        &self,
        setting: &Setting,
        at: &Address,
        triangle: &Triangle,
        cancel: &Cancel,
    ) -> Result<Record, Stop> {
        let mut layers = self.layers(setting, at, triangle);
        self.copies.add_layer(&mut layers)?;
        loop {
            match walk::grow(&mut layers, cancel) {
                Ok(()) => return Ok(layers.into_record(at.clone())),
                Err(Stop::NeedsAnchor(top)) => touching::hilltop::add_anchor(*top, &mut layers)?,
                Err(stop) => return Err(stop),
            }
        }
    }

    /// About how many leaves the triangles need, which come with their areas. It samples until the
    /// budget ends.
    pub fn estimate(
        &self,
        triangles: &[(&Address, &Triangle)],
        areas: &[f64],
        scale: &Real,
        budget: Budget,
    ) -> Option<f64> {
        let (choice, scale) = (WeightedIndex::new(areas).ok()?, &walk::sampled_scale(scale));
        let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
        let (mut density, mut samples) = (0.0, 0.0);
        while !budget.is_spent() {
            let chosen = random.sample(&choice);
            let (at, triangle) = triangles[chosen];
            let (walls, leaves) = (self.walls(at), &AtomicU64::new(0));
            let setting = &Setting { leaves, ..self.setting(at, &walls, scale, budget) };
            let layers = self.layers(setting, at, triangle);
            density += walk::estimate_leaves(&layers, &mut random) / areas[chosen];
            samples += 1.0;
        }
        (samples > 0.0).then(|| density / samples * choice.total_weight())
    }

    fn walls(&self, at: &Address) -> Vec<Vec3> {
        self.atlas.cells.get(at.cell).map(walls).unwrap_or_default()
    }

    fn setting<'a>(
        &'a self,
        at: &Address,
        walls: &'a [Vec3],
        scale: &'a Real,
        budget: Budget,
    ) -> Setting<'a> {
        let cell = self.atlas.cells.get(at.cell);
        let fixed_view = cell.and_then(|cell| cell.corners.iter().exactly_one().ok());
        Setting {
            shape: &self.shape,
            skeleton: &self.skeleton,
            body: &self.atlas.body,
            excess: (scale - &Real::one()).to_f64(),
            leaves: &self.leaves,
            techniques: &self.techniques,
            may_bisect: at.path.len() < MOST_SPLITS && fixed_view.is_none(),
            has_stalled: false,
            walls,
            fixed_view,
            scale,
            budget,
        }
    }

    /// The outer layer of a triangle, with no tree grown yet.
    fn layers<'a>(
        &'a self,
        setting: &'a Setting,
        at: &Address,
        triangle: &'a Triangle,
    ) -> Layers<'a> {
        Layers::new(setting, &self.solid, &self.numbers, triangle, &self.atlas.edges[at.cell])
    }
}

fn bisection(at: &Address, triangle: &Triangle) -> Record {
    let ratio = NumberText::from(&Real::one());
    Record::Split { at: at.clone(), side: longest_side(triangle).index, ratio }
}
