//! How far a proof has come, and how long the rest will take.
//!
//! Work is measured by the area of the triangles. Until much of it is done the pace says little, so
//! a long proof has its leaves estimated by sampling.

use crate::algebra::number::floats;
use crate::algebra::number::vector::{det, dot, unit};
use crate::budget::Budget;
use crate::kernel::certificate::Address;
use crate::kernel::check::{Checker, Triangle};
use crate::prove::Prover;
use itertools::Itertools;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

const BETWEEN_REPORTS: Duration = Duration::from_millis(200);
/// A proof is sampled if less than this share of it is done after this time, and for so long.
const SAMPLED_BELOW: f64 = 0.05;
const SAMPLED_AFTER: Duration = Duration::from_secs(2);
const SAMPLING: Duration = Duration::from_secs(1);
/// From this share on, the estimate rests on the pace alone.
const TELLING_SHARE: f64 = 0.25;

/// How far a proof has come.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the work that is done, from 0 to 1.
    pub fraction: f64,
    /// How many silhouettes are done, and of how many, if the proof goes by silhouettes.
    pub silhouettes: Option<(usize, usize)>,
    /// How fast regions are being closed.
    pub leaves_per_second: f64,
    /// An estimate, once there is one.
    pub time_left: Option<Duration>,
}

/// A caller's function, which hears of progress a few times a second.
pub struct Listener(pub Box<dyn Fn(&Progress) + Send + Sync>);

// A panic in the caller's function passes through the run, which keeps nothing of it.
impl std::panic::RefUnwindSafe for Listener {}

/// The solid angle of a triangle of views (Van Oosterom and Strackee). A single view gets a little.
pub fn area(triangle: &Triangle) -> f64 {
    let [a, b, c] = &triangle.each_ref().map(|view| unit(&floats(view)));
    let angle = det(a, b, c).abs().atan2(1.0 + dot(a, b) + dot(b, c) + dot(c, a));
    (2.0 * angle).max(f64::EPSILON)
}

pub(super) struct ProgressMeter<'a> {
    prover: &'a Prover,
    listener: Option<&'a Listener>,
    start: Instant,
    due: Instant,
    leaves_before: u64,
    /// The area that there was to do.
    work: f64,
    /// The leaves for each unit of area, once they are sampled; `Some(None)` if that failed.
    density: Option<Option<f64>>,
}

impl<'a> ProgressMeter<'a> {
    pub fn new<'c>(
        prover: &'a Prover,
        listener: Option<&'a Listener>,
        left: impl Iterator<Item = (&'c Address, &'c Triangle)>,
    ) -> Self {
        let (start, leaves_before) = (Instant::now(), prover.leaves.load(Ordering::Relaxed));
        let (due, work) = (start + BETWEEN_REPORTS, left.map(|(_, triangle)| area(triangle)).sum());
        Self { prover, listener, start, due, leaves_before, work, density: None }
    }

    /// Tells the listener, if that is due.
    pub fn tick<'c>(
        &mut self,
        checker: &Checker,
        left: impl Iterator<Item = (&'c Address, &'c Triangle)>,
        budget: Budget,
    ) {
        let now = Instant::now();
        let Some(Listener(listener)) = self.listener.filter(|_| now >= self.due) else { return };
        let left = left.collect_vec();
        let areas = left.iter().map(|(_, triangle)| area(triangle)).collect_vec();
        // Adding up very many triangles must not take a noticeable share of the time.
        self.due = now + BETWEEN_REPORTS.max(50 * now.elapsed());
        let (area, elapsed) = (areas.iter().sum::<f64>(), now - self.start);
        let fraction = (1.0 - area / self.work).clamp(0.0, 1.0);
        let leaves = self.prover.leaves.load(Ordering::Relaxed) - self.leaves_before;
        let leaves_per_second = leaves as f64 / elapsed.as_secs_f64();
        if self.density.is_none() && fraction < SAMPLED_BELOW && elapsed >= SAMPLED_AFTER {
            let leaves =
                self.prover.estimate(&left, &areas, checker.scale(), budget.at_most(SAMPLING));
            self.density = Some(leaves.map(|leaves| leaves / area));
        }
        let by_pace =
            (fraction > 1e-6).then(|| elapsed.as_secs_f64() * (1.0 - fraction) / fraction);
        let by_sample = self.density.flatten().map(|density| density * area / leaves_per_second);
        // The sample does not see slow leaves, but the time that they have taken shows them.
        let by_sample = by_sample.map(|seconds| seconds.max(elapsed.as_secs_f64()));
        let seconds = match (by_pace, by_sample) {
            (Some(pace), Some(sample)) => {
                let trust = (fraction / TELLING_SHARE).min(1.0);
                Some(pace.powf(trust) * sample.powf(1.0 - trust))
            }
            (pace, None) => pace.filter(|_| fraction >= SAMPLED_BELOW || self.density.is_some()),
            (None, sample) => sample,
        };
        let cells = checker.atlas().map_or(0, |atlas| atlas.cells.len());
        let done = cells.saturating_sub(left.iter().map(|(at, _)| at.cell).dedup().count());
        listener(&Progress {
            silhouettes: (cells > 0).then_some((done, cells)),
            leaves_per_second,
            fraction,
            time_left: seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
        });
    }
}
