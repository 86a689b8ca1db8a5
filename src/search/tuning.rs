//! The thresholds, limits and tolerances of the search, by topic.
//!
//! None of them bears on soundness, since every passage goes through the checker. They decide which
//! passages are found, and how soon. Lengths refer to a solid in the unit ball. The *need* of a
//! pose is the reciprocal of its scale, and *effort* is counted work, in units of about a
//! nanosecond.

// How long to search before a proof (`prefilter`).

/// The effort of a thorough search, for a solid of up to 120 vertices.
pub const THOROUGH_EFFORT: u64 = 200_000_000;
/// A proof at scale 1 costs in proportion to (vertices / symmetries)². The search before it gets
/// this times that square, a small share of the proof, or a third as much with central symmetry.
pub const EFFORT_BEFORE_PROOF: f64 = 1.5e7;
/// The search before a proof gets at least this effort.
pub const LEAST_EFFORT: u64 = 5_000_000;
/// The least effort for a lower bound alone.
pub const EFFORT_WITHOUT_PROOF: u64 = 10_000_000;
/// It gets at most this effort, or that of a thorough search if that is more.
pub const MOST_EFFORT: u64 = 1_000_000_000;
/// A proof at this much above scale 1 costs about half as much, so the search is halved too.
pub const HALVING_EXCESS: f64 = 0.005;
/// The proof for one cell is a small part of the whole, so its search effort is divided by this.
pub const CELL_EFFORT_DIVISOR: u64 = 50;
/// The effort, per vertex, that is spent on one stream of random numbers: a few climbs.
pub const STREAM_EFFORT: u64 = 20_000;
/// A climb beats a scale only if it exceeds it by this fraction, which is more than its rounding
/// error.
pub const LEAST_GAIN: f64 = 2e-14;

// Random choices (`sample`, `prefilter`, `rupertness`).

/// A shorter random vector is drawn again, since it has too few digits to give a uniform direction.
pub const SHORTEST_RANDOM_VECTOR: f64 = 1e-3;
/// A special view is often a cross product of unit vectors. If it is no longer than this, they
/// count as parallel, and a face normal is used instead.
pub const SHORTEST_SPECIAL_VIEW: f64 = 1e-9;
/// How many pairs of shadows are drawn from one random stream, when Rupertness is estimated.
pub const PAIRS_PER_STREAM: u64 = 4096;

// Climbing to a locally best pose (`climb`).

/// A climb ends after this many steps, even if it still gains.
pub const MAX_CLIMB_STEPS: usize = 300;
/// It also ends after this effort, which only solids with thousands of vertices reach.
pub const MOST_CLIMB_EFFORT: u64 = 10_000_000_000;
/// One that has to stay nearby takes at most so many, and ends once a step promises less than this.
pub const NEARBY_STEPS: usize = 30;
pub const NEARBY_GAIN: f64 = 1e-11;
/// A plug that is barely turned from the hole first takes this many steps with its tilt kept.
pub const TILTED_STEPS: usize = 20;
/// The largest radius of the trust region, about in radians.
pub const MAX_TRUST_RADIUS: f64 = 0.2;
/// A climb ends below this radius, where a step changes only the last bits of a unit vector.
pub const MIN_TRUST_RADIUS: f64 = 1e-15;
/// A climb ends when the linear model promises to lower the need by less than this fraction, which
/// is within rounding.
pub const LEAST_PROMISE: f64 = 4e-16;
/// A climb that only makes the shadows coincide converges slowly, to no passage. It ends when the
/// need is this near 1, the plug is snug, and no step promises to get far below 1.
pub const COINCIDING_NEED: f64 = 1e-7;
/// The plug is snug when it comes this near to every side of the hole.
pub const SNUG_GAP: f64 = 1e-6;
/// The least damping of Newton's step. It keeps the system regular on a level, straight ridge.
pub const LEAST_DAMPING: f64 = 1e-12;

// Linear programs (`simplex`, `contact`).

/// A step of a climb looks at about this many contacts at most, which bounds its memory.
pub const MOST_CONTACTS: usize = 1 << 17;
/// The simplex method stops after this many pivots.
pub const MAX_PIVOTS: usize = 200;
/// A violation below this fraction of the box, or a multiplier below this, may be rounding alone.
pub const SIMPLEX_ROUNDING: f64 = 1e-13;
/// Ties can make the method cycle on violations that hardly matter. So after half the pivots, the
/// tolerance for violations is multiplied by this.
pub const CYCLING_LENIENCE: f64 = 1e6;
/// A smaller multiplier counts as zero, so its constraint is not reported as binding.
pub const LEAST_MULTIPLIER: f64 = 1e-11;
/// A smaller pivot is refused. It would magnify rounding beyond what a climb can correct.
pub const LEAST_PIVOT: f64 = 1e-10;
/// The error of a linear program grows with its box. So the best shift is corrected by a second
/// program in a box of this radius, which is wider than the error of the first.
pub const POLISH_RADIUS: f64 = 1e-9;

// Geometry in floating point (`shape`, `shadow`, `views`, `containment`).

/// A solid is scaled with this many bits, so that only the last rounding, to `f64`, counts.
pub const NORMALISING_BITS: u32 = 96;
/// A direction that breaks ties, being in no special position to any likely solid.
pub const GENERIC_DIRECTION: [f64; 3] = [0.319_381_530, 0.781_477_937, 0.535_964_218];
/// How far rounding can move the shadow of a point. A corner that sticks out no further is dropped.
pub const SHADOW_ROUNDING: f64 = 1e-15;
/// How far views keep from the walls of their cell: more than rounding, yet too little to show in a
/// scale.
pub const WALL_CLEARANCE: f64 = 3e-15;
/// The sweep over turns goes this far past each arc that it rules out, so that rounding cannot keep
/// it at the arc's end.
pub const SWEEP_STRIDE: f64 = 1e-10;

// From floating point to exact numbers (`exact`, `enclose`).

/// The margin of a pose is its scale minus the scale asked for. Rounding the view and then the
/// quaternion has to keep this fraction of it.
pub const KEPT_MARGIN: f64 = 0.5;
/// An irrational scale is rounded up by at most twice this, so that it still reads as the one asked
/// for.
pub const MAX_SCALE_EXCESS: f64 = 1e-9;
/// The fraction by which a scale in floating point may exceed the true scale of its pose.
pub const SCALE_ERROR: f64 = 5e-14;
/// A direction is rounded to integers with every largest entry up to this. Beyond it, only powers
/// of two and the convergents of a continued fraction are tried.
pub const SMALL_ENTRY: u32 = 64;
/// The enclosure of a scale is refined up to this precision, even if it is then wider than asked.
pub const MAX_ENCLOSURE_BITS: u64 = 1 << 14;
