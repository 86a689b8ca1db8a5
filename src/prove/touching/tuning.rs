//! The thresholds of the remedies. Lengths are for a solid of radius 1, and angles in radians.

// Comparing scales in floating point.

/// A pose is taken for a passage if it beats the scale by this much.
pub const CLEARANCE: f64 = 2e-14;
/// One that beats it by this much is looked at in high precision.
pub const ROUNDING: f64 = 1e-15;
/// A pose that fits at less than this below the scale counts as touching. Ordinary leaves would have
/// to be too small there.
pub const TIGHT: f64 = 1e-10;
/// Floating point cannot be trusted with a solid that is thinner than this share of its radius.
pub const THINNEST: f64 = 1e-6;
/// A stall lists the contacts whose vertex is this near its edge.
pub const TOUCHES_AT_STALL: f64 = 1e-5;
/// A region this small is a stall, if a climb from it has led to nothing.
pub const SMALLEST_REGION: f64 = 1e-8;

// Chords.

/// A triangle that no chord closes at this size lies at a view with a shortest shadow.
pub const NEAR_SHORTEST_SHADOW: f64 = 0.02;
/// The most splits on one way down, and in all.
pub const DEEPEST_CHORDS: usize = 40;
pub const MOST_CHORD_NODES: usize = 4000;
/// Only so many chords are tried, the longest. That bounds the memory.
pub const MOST_CHORDS: usize = 1 << 14;
/// Squares of lengths that differ by less than this may be equal.
pub const EQUAL_SQUARES: f64 = 1e-12;

// Layers and pieces.

/// Below this excess of the scale over 1, the copies that rest in the hole get a layer.
pub const RESTING_EXCESS: f64 = 2e-4;
/// The depths of the layers of resting copies, of a single top and of a family of tops. Depth 3
/// reaches about 0.16 from the anchors, and depth 5 about 0.04.
pub const RESTING_DEPTH: usize = 3;
pub const TOP_DEPTH: usize = 5;
pub const FAMILY_DEPTH: usize = 3;
/// Each piece repeats the trees of an inner layer. With at most so many, the resting copies take a layer
/// that is twice as wide, which spares the outer one its smallest regions. After a stall they do not.
pub const FEW_PIECES: usize = 4;
/// A patch that needs more tops than this is a stall.
pub const MOST_TOPS: usize = 48;
/// A triangle with more pieces than this is bisected.
pub const MOST_PIECES: usize = 2000;
/// A view that is further than this from a wall is on the side that floating point says.
pub const SURE_SIDE: f64 = 1e-13;

// Resting copies.

/// Copies whose fingerprints are closer than this are the same.
pub const SAME_COPY: f64 = 1e-10;
/// Views at which a copy rests are one view if they are closer than this.
pub const ONE_VIEW: f64 = 1e-7;
/// How much the fingerprint of a mirror image can change with that error of its view.
pub const SAME_IMAGE: f64 = 1e2 * ONE_VIEW;
/// A copy that shares most vertices with the solid gets an anchor even if it sticks out, by up to
/// this times the length of an edge. The outer trees would need very small regions near it.
pub const NEARLY_RESTS: f64 = 1e-3;
/// The most points that are placed in all. Copies beyond that are left to be found as tops.
pub const MOST_PLACED_POINTS: usize = 100_000_000;
/// The direction along which fingerprints are taken. No solid is likely to have it as an axis.
pub const PROBE: [f64; 3] = [0.319_381_530, 0.781_477_937, 0.535_964_218];

// Guides.

/// Directions closer than this are the same guide.
pub const SAME_GUIDE: f64 = 1e-9;
/// A corner that lies on a guide is this near it, after all rounding.
pub const ON_GUIDE: f64 = 3e-14;
/// A point this near a side is taken to lie on it. It is a top that has been rounded off the side.
pub const ON_SIDE: f64 = 1e-20;

// Pins, and splits at a resting anchor.

/// A view is loose if some turn pushes the pins out by less than this for each radian.
pub const LOOSE: f64 = 1e-10;
/// How much more a side of the triangle counts than an angle of the tetrahedron.
pub const VIEW_WEIGHT: f64 = 16.0;
/// What an edge counts for if the opponent does not mix its ends. An even mix adds 1/4 to this.
pub const UNMIXED_AT_ANCHOR: f64 = 0.1;
/// The error of first order explains a loss of up to this times the triangle's size times the angle.
pub const FIRST_ORDER_LOSS: f64 = 0.1;
/// While threats remain, a tetrahedron is not made shorter than this share of the triangle's size.
pub const SHORTEST_TURN: f64 = 0.1;
/// A tetrahedron is shortened if it is this many times longer than the triangle.
pub const LONGEST_TURN: f64 = 4.0;
/// The same, for each radian of its angle, if the opponent mostly plays its far face.
pub const LONGEST_TURN_AT_FAR_FACE: f64 = 0.3;

// Touching corners.

/// A corner touches if the plug fits there at this near the layer's touching scale.
pub const CORNER_TOUCHES: f64 = 1e-12;
/// The largest size at which a corner leaf is worth its cost, and the same after a stall. A corner that
/// fails is narrowed, which can spoil its games, and a smaller one fails less often.
pub const RIPE_CORNER: [f64; 2] = [0.3, 0.15];
/// A corner that has no leaf within this angle needs quadratic weights, or a chord for an axis.
pub const NARROW: f64 = 0.1;
/// One that has none within this sends the walk back for the general leaf.
pub const STUCK: f64 = 0.05;
/// One that has none within this may need a mirror leaf, whose loose turns fill a wide cone.
pub const WIDE: f64 = 0.5;
/// The chord of the angle beyond which a triangle is nearly flat, about 160 degrees.
pub const FLAT_TRIANGLE: f64 = 1.97;
/// The sizes of the shrunk copies of a corner that are tried. Among pins only the first is, since
/// the games of the second are too near a draw to tell anything.
pub const SHRUNK_COPIES: [f64; 2] = [1.0 / 8.0, 1.0 / 64.0];
/// The size of a corner is kept between these shares of its angle.
pub const SHORTEST_CORNER: f64 = 3e-4;
pub const LONGEST_CORNER: f64 = 0.5;
/// A corner that is being shortened is tried again at this share of its size.
pub const RETRY_SHARE: f64 = 0.6;
/// A corner that has no leaf at this size and angle is a stall.
pub const SMALLEST_CORNER: f64 = 4e-3;
/// A search for a passage starts in the middle of the corner's region shrunk to each of these shares.
pub const CLIMB_FROM_CORNER: [f64; 2] = [1.0, 0.125];
/// Before a corner is given up, it starts from so many more, each half of the last, in high precision.
pub const THIN_PASSAGE_STARTS: i32 = 12;

// Special views.

/// Circles whose normals differ by less than this are one, and a shorter normal gives no circle.
pub const ONE_CIRCLE: f64 = 1e-6;
/// How many of the nearest crossings of circles are tried.
pub const MOST_CROSSINGS: usize = 24;

// Climbing.

/// The size at which a region is first climbed from.
pub const FIRST_CLIMB: f64 = 4e-3;
/// Around a resting anchor the tetrahedron shrinks much faster than the triangle. So a region there
/// counts as no larger than this many times its tetrahedron.
pub const FLATTEST_AT_REST: f64 = 1e3;
/// Such a region is climbed from when it is still this many times larger than others.
pub const CLIMB_EARLIER_AT_REST: f64 = 8.0;

// Hilltops.

/// A climb in floating point stops up to this far below a top at which the shadows coincide.
pub const CLIMB_SHORTFALL: f64 = 2e-7;
/// It places the top of a hill to within this distance.
pub const TOP_ERROR: f64 = 1e-5;
/// Where such a climb is no guide, the top is sought in high precision from regions this small.
pub const SMALL_REGION: f64 = 1e-4;
/// A top is that of a region's own hill if it is within this many times the region's size.
pub const HILL_REACH: f64 = 40.0;
/// The precisions at which the top of a hill is compared with the scale, before they count as equal.
pub const COMPARED_BITS: [u32; 3] = [128, 512, 1024];
/// By how many bits a rounded top is more accurate than its distance from the scale.
pub const SPARE_BITS: u32 = 64;
/// The degree up to which a top is recognised, unless the scale suggests more.
pub const LARGEST_FIELD: usize = 32;

// The general leaf.

/// A family of tops gets general leaves if it is less than this below the scale.
pub const NEARLY_TOUCHES: f64 = 3e-5;
/// A contact takes part if its vertex is this near its edge at the top.
pub const NEARLY_ACTIVE: f64 = 1e-3;
/// No leaf is tried with more contacts than this.
pub const MOST_ACTIVE: usize = 64;
/// A region that more creases cross than this is bisected first.
pub const MOST_CREASES: usize = 3;
/// The moves of the view and of the quaternion with which a top is tested for a family.
pub const FAMILY_PROBES: [([f64; 3], [f64; 4]); 2] = [
    ([0.011, -0.023, 0.017], [0.007, 0.013, -0.005, 0.011]),
    ([-0.019, 0.007, -0.013], [-0.011, 0.003, 0.012, -0.008]),
];
/// Two tops have the same height, or are the same pose, if they differ by less than these.
pub const SAME_HEIGHT: f64 = 1e-9;
pub const SAME_TOP: f64 = 1e-3;
/// A wary tree looks for touching poses in regions of this size, and again at each half of it.
pub const WARY_LOOK: f64 = 0.05;
/// At a touching corner, a region counts as no larger than this many times its tetrahedron.
pub const FLATTEST_OFFER: f64 = 10.0;
/// The steps of the climb from a region, and how far its top may be, beside the region's size.
pub const NEARBY_STRIDE: f64 = 0.25;
pub const NEARBY_REACH: f64 = 4.0;
/// After an offer has failed, the next are made so many splits further down.
pub const OFFER_AGAIN: usize = 3;
/// A smaller region gets no offer, since its game is ill-conditioned.
pub const SMALLEST_RETURN_POINT: f64 = 0.01;
/// The sizes at which quadratic weights are tried.
pub const QUADRATIC_SIZES: std::ops::Range<f64> = 0.03..0.3;
/// A vertex leads an edge if it is within this share of the region's size of the furthest.
pub const LEADING_SHARE: f64 = 0.3;
/// A larger region is not cut where two edges are parallel, since it may fail for its size alone.
pub const LARGEST_CREASED: f64 = 0.5;

// Squares.

/// The program seeks no larger margin than the first, and gives up below the second.
pub const AMPLE_MARGIN: f64 = 1e-3;
pub const LEAST_MARGIN: f64 = 1e-12;
/// A margin has to be this many times what the shift and the rounding can take from it.
pub const MARGIN_OVER_ERROR: f64 = 16.0;
/// The interior-point method takes at most so many steps.
pub const MOST_CONIC_STEPS: usize = 40;
/// Each goes this share of the way to the rim of the cone, which is found by shortening by the other.
pub const TO_THE_BOUNDARY: f64 = 0.97;
pub const BACKTRACK: f64 = 0.85;
/// Prices count as feasible once their error is below this.
pub const FEASIBLE: f64 = 1e-10;
/// A pivot that has shrunk by this much in Cholesky's method is rounding noise.
pub const DEPENDENT_PIVOT: f64 = 1e-15;

// Exact leaves: the game.

/// The least share of the weight that each corner of the region gets, unless it touches.
pub const LEAST_SHARE: f64 = 0.005;
/// A game is won if its value is above this, and otherwise drawn or lost.
pub const DRAW: f64 = 1e-9;
/// It is played on no further than to this value.
pub const LEAD: f64 = 1e-3;
/// A game begins with so many columns. Each round adds some, and keeps some that have no weight.
pub const FIRST_COLUMNS: usize = 48;
pub const NEW_COLUMNS: usize = 14;
pub const SPARE_COLUMNS: usize = 16;
/// A column comes in if it gains more than this.
pub const LEAST_GAIN: f64 = 1e-14;
/// A tableau whose results are off by more than this is made again, at most so many times.
pub const SPOILED: f64 = 3e-10;
pub const MOST_RESTARTS: usize = 6;
/// Prices and costs above this are not rounding noise.
pub const PLAYED: f64 = 1e-5;
/// The entries of a game have about this error, and its value ten times that of its rows.
pub const ENTRY_NOISE: f64 = 1e-15;
/// A row is not zero if it is this many times longer than its error.
pub const SIGNAL: f64 = 1e3;

// Exact leaves: from floating point to the field.

/// A weight below this share of the largest is rounding noise.
pub const NO_WEIGHT: f64 = 1e-11;
/// The slack of a coefficient of `κ`, beside that of the largest weight. So it is solved for last.
pub const KAPPA_SLACK: f64 = 1e-6;
/// A row that has shrunk by this much in elimination depends on those before it.
pub const DEPENDENT: f64 = 1e-8;
/// In elimination, an entry below this is rounding noise, however short its row.
pub const PIVOT_NOISE: f64 = 1e-13;
/// The weights that are not solved for are whole numbers below this.
pub const LARGEST_WEIGHT: f64 = (1u64 << 42) as f64;
