//! Every way in which the prover closes a region. Each has a name and a counter, and each remedy
//! has a switch, so that a test or a benchmark can show what it is needed for.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

/// The leaves that close a region in which the shadows do not touch, in the order in which they
/// are tried.
#[derive(Clone, Copy)]
pub enum LeafKind {
    /// Another tree answers for the region's poses.
    Rival,
    /// A mixture of gaps, found from their values at the region's twelve corners.
    CornerGame,
    /// A mixture of gaps, found from all their coefficients. It is tried only if the corner game
    /// was won, and its weights could not be rounded.
    FullGame,
}

const LEAF_NAMES: [&str; 3] = ["rival", "corner-game", "full-game"];

/// What the prover does about touching poses. Each remedy has the file of its name in `touching`,
/// which says when it applies and why it works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    Chords,
    RestingCopies,
    Pins,
    CornerLeaf,
    ArcLeaf,
    MirrorLeaf,
    CornerPassage,
    ChordAxis,
    Climb,
    GeneralLeaf,
    SpecialView,
    Hilltop,
}

impl Remedy {
    /// All remedies, in the order in which they are tried. The first two come before the walk over a
    /// triangle's regions. The others are for a region that is open.
    pub const ALL: [(Self, &str); 12] = [
        (Self::Chords, "chords"),
        (Self::RestingCopies, "resting-copies"),
        (Self::Pins, "pins"),
        (Self::CornerLeaf, "corner-leaf"),
        (Self::ArcLeaf, "arc-leaf"),
        (Self::MirrorLeaf, "mirror-leaf"),
        (Self::CornerPassage, "corner-passage"),
        (Self::ChordAxis, "chord-axis"),
        (Self::Climb, "climb"),
        (Self::GeneralLeaf, "general-leaf"),
        (Self::SpecialView, "special-view"),
        (Self::Hilltop, "hilltop"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}

/// How often a run has tried one kind of leaf or one remedy for touching poses. It includes work
/// that was thrown away, and so can vary with the number of threads.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Counter {
    /// Which one it is. The prover's techniques may differ from release to release.
    pub name: &'static str,
    /// How often it was tried.
    pub tries: u64,
    /// How often it closed a region, found a passage, or changed the plan of the proof.
    pub successes: u64,
    /// The time that it took, summed over the threads.
    pub seconds: f64,
}

#[derive(Default)]
struct Tally {
    tries: AtomicU64,
    successes: AtomicU64,
    nanoseconds: AtomicU64,
}

/// The switches and the counters of one run.
#[derive(Default)]
pub struct Techniques {
    switched_off: Vec<Remedy>,
    /// Those of the leaves and then those of the remedies. Empty unless they are wanted, since
    /// reading the clock for each region has a cost.
    tallies: Vec<Tally>,
}

impl Techniques {
    pub fn new(switched_off: &[Remedy], is_counting: bool) -> Self {
        let count = if is_counting { LEAF_NAMES.len() + Remedy::ALL.len() } else { 0 };
        let tallies = std::iter::repeat_with(Tally::default).take(count).collect();
        Self { switched_off: switched_off.to_vec(), tallies }
    }

    pub fn is_on(&self, remedy: Remedy) -> bool {
        !self.switched_off.contains(&remedy)
    }

    /// Tries a kind of leaf. `work` gives `Ok` if it closes the region.
    #[inline(always)]
    pub fn leaf<T, E>(&self, kind: LeafKind, work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        self.counted(kind as usize, work, Result::is_ok)
    }

    /// Tries a remedy, unless it is switched off. `work` gives `Some` if it succeeds.
    pub fn remedy<T>(&self, remedy: Remedy, work: impl FnOnce() -> Option<T>) -> Option<T> {
        let index = LEAF_NAMES.len() + remedy as usize;
        self.is_on(remedy).then(|| self.counted(index, work, Option::is_some))?
    }

    #[inline(always)]
    fn counted<T>(&self, index: usize, work: impl FnOnce() -> T, succeeded: fn(&T) -> bool) -> T {
        let started = self.tallies.get(index).map(|tally| (tally, Instant::now()));
        let result = work();
        if let Some((tally, start)) = started {
            tally.tries.fetch_add(1, Ordering::Relaxed);
            tally.successes.fetch_add(succeeded(&result).into(), Ordering::Relaxed);
            tally.nanoseconds.fetch_add(start.elapsed().as_nanos() as u64, Ordering::Relaxed);
        }
        result
    }

    /// The counts so far; none unless they were asked for.
    pub fn counters(&self) -> Vec<Counter> {
        let names = LEAF_NAMES.into_iter().chain(Remedy::ALL.map(|(_, name)| name));
        let counter = |(name, tally): (_, &Tally)| Counter {
            name,
            tries: tally.tries.load(Ordering::Relaxed),
            successes: tally.successes.load(Ordering::Relaxed),
            seconds: tally.nanoseconds.load(Ordering::Relaxed) as f64 / 1e9,
        };
        names.zip(&self.tallies).map(counter).collect()
    }
}
