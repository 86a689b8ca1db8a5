//! The thresholds, limits and tolerances for finding tops, by topic.
//!
//! None of them bears on soundness, since the checker verifies whatever is built on a top. They
//! decide whether a top is found, how soon, and which pose stands for a family. Lengths refer to a
//! solid of size about 1.

// From a climb in floating point to a first guess (`approach`).

/// A climb may run out of steps on a long plateau. It is run up to this often, each time from where
/// it stopped.
pub const MAX_CLIMBS: usize = 4;
/// A view within this angle of an edge is first tried exactly along it. The edge casts no side
/// there, so its contacts have no limit that Newton's method could find.
pub const NEAR_EDGE_ANGLE: f64 = 1e-4;
/// A climb cannot keep its view fixed, so it is confined to a cell of this radius instead.
pub const FIXED_VIEW_RADIUS: f64 = 1e-10;
/// A top is accepted if its inverse scale exceeds the climb's by at most this, which is rounding.
pub const CLIMB_ERROR: f64 = 1e-13;
/// The same allowance at a fixed view, where the climb also gains from the room in its cell.
pub const FIXED_VIEW_CLIMB_ERROR: f64 = 1e3 * FIXED_VIEW_RADIUS;
/// Two faces count as parallel if the cross product of their unit normals is shorter than this.
pub const PARALLEL_FACES: f64 = 1e-14;
/// A coordinate above this fraction of the largest ties with it, so that rounding does not choose
/// the chart.
pub const NEARLY_LARGEST: f64 = 0.99;
/// To put a face that is seen edge on to one side, the view moves this far, just beyond rounding.
pub const VIEW_NUDGE: f64 = 1e-15;
/// The direction of that move, which is in no special position to any likely solid.
pub const GENERIC_DIRECTION: [f64; 3] = [0.412_454_033, 0.660_161_815, 0.624_329_988];

// Which conditions are looked at (`problem`).

/// A condition with more slack than this at the first guess is left out of the problem.
pub const MAX_SLACK: f64 = 0.4;
/// A condition with less slack than this in floating point may be tight, so it is evaluated
/// precisely.
pub const NEARLY_TIGHT: f64 = 1e-7;
/// An edge counts as seen end on, and casts no side, if its shadow spans at most this area with the
/// centre.
pub const END_ON_AREA: f64 = 1e-14;
/// Planes at a larger angle are plainly not parallel, and are spared the exact test.
pub const MAYBE_PARALLEL: f64 = 1e-9;

// Solving Lagrange's equations (`lagrange`, `linear`).

/// The equations are solved to this many bits while the active conditions are being chosen.
pub const TRIAL_BITS: i32 = 256;
/// A solution is refined with this many bits more than are asked for.
pub const NEWTON_GUARD_BITS: i32 = 96;
/// Newton's method gives up at a step of `2^-MIN_STEP_SMALLNESS` or more, which would leave the
/// neighbourhood.
pub const MIN_STEP_SMALLNESS: i32 = 2;
/// It also gives up if the residual does not halve within this many steps.
pub const MAX_IDLE_STEPS: u32 = 4;
/// Multipliers that are not unique are moved by about this much, to make them generic.
pub const MULTIPLIER_PERTURBATION: f64 = 1.0 / 256.0;
/// A pivot replaces the best so far only if it is this many times as large, so that rounding breaks
/// no tie.
pub const CLEARLY_LARGER: f64 = 1.001;

// Choosing the active conditions (`active`).

/// The most sets of active conditions that are tried.
pub const MAX_ACTIVE_SETS: usize = 120;
/// The most conditions that are tried in place of one that was dropped.
pub const MAX_EXCHANGES: usize = 6;
/// The radii of the boxes in which linear programs propose active sets. They vary because, along a
/// ridge, a climb finds the top only to the square root of its precision, or worse.
pub const PROPOSAL_RADII: [f64; 5] = [1e-6, 1e-9, 1e-4, 1e-2, 1e-12];
/// A smaller multiplier probably comes from the error of the climb, so a proposed set is first
/// tried without its condition.
pub const DOUBTFUL_MULTIPLIER: f64 = 1e-4;
/// A solution is refused if one of its coordinates is this far from the first guess.
pub const MAX_DISTANCE: f64 = 0.1;

// Families of tops (`family`).

/// How far to move into a family. The shorter distances are tried where it is small or curved.
pub const FAMILY_DEPTHS: [f64; 3] = [1.0 / 32.0, 1.0 / 256.0, 1.0 / 8192.0];
/// In the linear program for that move, a slope or a depth below this counts as zero.
pub const NEGLIGIBLE: f64 = 1e-10;
/// How often conditions that block the move are made active, before the move is given up.
pub const MAX_OBSTACLE_ROUNDS: usize = 8;
/// To test whether a family contains a line, the pose moves `2^-PROBE_BITS` along it.
pub const PROBE_BITS: u32 = 12;

// Rounding a top to rationals (`exact`).

/// The coordinates have this many more correct bits than the pose that is computed from them.
pub const ROUNDING_GUARD_BITS: u32 = 12;
/// A vector that is further from a plane is plainly not in it, and is spared the precise test.
pub const MAYBE_IN_PLANE: f64 = 1e-12;

// Recognising algebraic numbers (`relations`).

/// The degrees of polynomials for which lattices are sized.
pub const LATTICE_DEGREES: [usize; 12] = [2, 4, 8, 12, 18, 26, 36, 48, 58, 72, 96, 128];
/// The heights for which they are sized: the bits of a coefficient, divided by the degree.
pub const LATTICE_HEIGHTS: [usize; 5] = [8, 24, 72, 216, 648];
/// The limit on a lattice's bits times the cube of its dimension, which is a minute or two of work.
/// It applies to the least height, and shrinks in proportion for the others.
pub const MAX_LATTICE_EFFORT: usize = 1 << 36;
/// The numbers that go into a lattice have this many more correct bits than it uses.
pub const LATTICE_GUARD_BITS: u32 = 64;

// Writing numbers with square roots (`radicals`).

/// The most characters of an expression. A longer one says less than the minimal polynomial does.
pub const MAX_RADICAL_LENGTH: usize = 80;
/// The highest degree that is tried. Beyond it, an expression would be long and slow to find.
pub const MAX_RADICAL_DEGREE: usize = 16;
/// Divisors below this are taken out of a square root or a denominator.
pub const MAX_TRIAL_DIVISOR: u32 = 2000;
