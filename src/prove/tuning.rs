//! The thresholds of the files that the prover's parts share. They decide how quickly a proof is
//! found, and never whether it is true. Lengths are for a solid of radius 1, and angles in radians.

/// Points that are closer than this are taken to be equal. It is far above rounding, and far below
/// any distance that floating point can find a proof for.
pub const SAME: f64 = 1e-11;

// Triangles of views.

/// A triangle that has been bisected this often is not bisected again.
pub const MOST_SPLITS: usize = 40;
/// A triangle of a domain is bisected until no side is longer than this over the square root of the
/// number of vertices. Leaves are some times smaller than that, so little work is repeated.
pub const LONGEST_SIDE: f64 = 6.0;

// Regions.

/// A rival closes a region if it leads by this much, which is well above the checker's rounding.
pub const RIVAL_LEAD: f64 = 1e-12;
/// Near scale 1, ordinary leaves fail at a resting anchor, so we use the leaves that are exactly zero
/// there. "Near" is `μ − 1` below this fraction of the region's angle of rotation.
pub const NEAR_SCALE_ONE: f64 = 0.05;

/// An edge counts as one of the shadow if the shadow reaches less than this beyond it.
pub const NEARLY_ON_RIM: f64 = 1e-3;

// The support function.

/// The cells of directions along an axis: so many for the square root of the number of vertices, at
/// which few cells have more than four that can lead, and at most so many.
pub const CELLS_PER_ROOT: f64 = 4.0;
pub const MOST_CELLS_ACROSS: usize = 64;

// The atlas.

/// Points to try as the centre of a domain. The last is too long for a symmetry to be likely to fix.
pub const CENTRES: [[i32; 3]; 8] = [
    [0, 0, 1],
    [1, 0, 0],
    [0, 1, 1],
    [1, 0, 2],
    [1, 2, 3],
    [2, 1, 9],
    [9, 2, 1],
    [1009, 317, 4999],
];
/// A centre that a symmetry moves by less than this would give an ill-defined wall.
pub const LEAST_MOVE: f64 = 1e-4;
/// A shorter side of a domain in floating point is a corner that rounding has split.
pub const SHORTEST_SIDE: f64 = 1e-6;
/// Three unit walls with a smaller determinant would bound a cone that is nearly flat.
pub const FLATTEST_FRAME: f64 = 1e-2;
/// A view that is further than this from a wall, or from the middle of a side, is plainly not on it.
pub const CLOSE: f64 = 1e-9;

// Files.

/// A record with fewer bytes is not worth packing.
pub const SHORTEST_PACKED: usize = 2048;
/// The lowest level of DEFLATE that packs trees well.
pub const PACKING_LEVEL: u8 = 3;
