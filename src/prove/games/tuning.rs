//! The thresholds of the games. Lengths are for a solid of radius 1, and angles in radians.

// Playing.

/// A game is first played until it is won by this share of the region's size, which mostly survives
/// rounding, and only then to its end.
pub const LEADS: [f64; 2] = [2e-4, f64::INFINITY];
/// The most contacts that a region hands down to its halves.
pub const HINTS: usize = 12;
/// The most rounds in which a game takes in further contacts.
pub const MOST_ROUNDS: usize = 40;
/// A game on the corners ends once it is lost, and no contact would gain this share of the loss.
pub const ROUGH_VALUE: f64 = 0.5;
/// A contact's pay below this, in the units of the tableau, is rounding noise.
pub const NOISE: f64 = 1e-12;
/// The opponent's weights are no strategy if they sum to less than this.
pub const LEAST_PRICES: f64 = 1e3 * NOISE;
/// They say where to shift the plug only if they sum to more than this.
pub const TELLING_PRICES: f64 = 1e6 * NOISE;
/// A weight or a gain below this is dropped.
pub const TRIFLE: f64 = 0.1 * NOISE;

// The edges that take part.

/// A face that is seen by less than this, all over a triangle, is taken to be unseen.
pub const EDGE_ON: f64 = 1e-13;
/// The least square of a normal, which keeps the stretch of an edge along the view finite.
pub const SHORTEST_NORMAL: f64 = 1e-8;

// The simplex method.

/// Entries and costs below these are taken for rounding noise.
pub const SMALLEST_PIVOT: f64 = 1e-10;
pub const SMALLEST_GAIN: f64 = 1e-14;
/// The size of the perturbation that keeps degenerate pivots from cycling.
pub const NUDGE: f64 = 1e-11;
/// The ratio test takes a row to have at least this room, so that it never divides by zero.
pub const LEAST_ROOM: f64 = 1e-15;
/// An equation moves with a column whose entry is above this. Noise must not make it leave.
pub const MOVES: f64 = 1e3 * SMALLEST_PIVOT;
/// How far an unbounded direction is followed.
pub const RAY: f64 = 1e3;

// Rounding a mixture.

/// The lengths of weights that are tried. Most are whole bytes of a varint; the first packs well.
pub const BITS: [u32; 8] = [4, 7, 14, 21, 28, 35, 42, 49];
/// The least coefficient, for each unit of weight, that rounding errors cannot have made positive.
pub const MARGIN: f64 = 2e-14;
/// Three unit edges with a smaller determinant are not solved for: that would magnify errors.
pub const FLAT: f64 = 2e-3;
/// What is left of a sum of unit edges that cancel, for each unit of weight.
pub const CANCELLED: f64 = 1e-9;
/// A solved weight below this, beside whole ones, is too small to be sure of. It counts as negative.
pub const LEAST_SOLVED: f64 = 1e-3;
/// In a region larger than this, rounding to 21 bits seldom costs a game that is won.
pub const COARSE: f64 = 1e-2;
