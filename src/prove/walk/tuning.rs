//! The thresholds of the walk. Angles are in radians.

// Trees.

/// The most bytes in a tree of the outer layer. It bounds the memory, and the work that is lost if
/// the run is killed.
pub const MOST_BYTES: usize = 3 << 19;
/// A region this deep is a stall. It bounds the stack, and keeps within the limit of the format.
pub const DEEPEST: usize = 300;
/// A tree is given up once remedies have asked for this many guides.
pub const MOST_GUIDES: usize = 12;
/// Leaves are counted, and the clock is read, once in so many.
pub const BATCH: u64 = 64;

// Splits. These were chosen by measuring the proofs of the classical solids.

/// What an edge counts for if the opponent does not mix its ends. An even mix adds 1/4 to this.
pub const UNMIXED: f64 = 0.15;
/// A mix of two views counts this many times as much as one of two turns.
pub const VIEW_MIXING: f64 = 2.0;
/// Mixing turns about the view shrinks the plug's shadow all round, and mixing tilts only across their
/// axis. So that part of an edge's square counts this much more.
pub const SPIN_WEIGHT: f64 = 0.4;
/// After this many splits that have not halved a region's size, its longest edge is bisected.
pub const PATIENCE: usize = 12;

// Estimates.

/// The scale is sampled at least this far above 1, where the outer layer closes without any other.
pub const LEAST_EXCESS: f64 = 1e-3;
/// How many paths are followed from each root. Several share the cost of setting up a triangle.
pub const PATHS: usize = 4;
