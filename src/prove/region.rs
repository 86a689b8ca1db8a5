//! The shape of a region in floating point.
//!
//! A region is a triangle of views times a tetrahedron of quaternions. It has nine edges, which
//! [`EDGES`] numbers: three sides of the triangle, and six edges of the tetrahedron.

use crate::algebra::number::floats;
use crate::algebra::number::vector::{add, dot, norm, scaled, sub, unit};
use crate::kernel::certificate::tree::{EDGES, SIDES};
use crate::kernel::check::{Region, Triangle};

/// One of the twelve corners of a region: a corner of its triangle with one of its tetrahedron.
#[derive(Clone, Copy, PartialEq)]
pub struct Corner {
    /// An index into the region's `views`.
    pub view: usize,
    /// An index into its `corners`, which are the four quaternions.
    pub turn: usize,
}

impl Corner {
    /// Whether an edge of the region ends here.
    pub fn is_on(self, edge: usize) -> bool {
        [EDGES[edge].0, EDGES[edge].1].contains(&self.end_for(edge))
    }

    /// Its number in the triangle or in the tetrahedron, whichever has the edge.
    pub fn end_for(self, edge: usize) -> usize {
        if edge < SIDES { self.view } else { self.turn }
    }
}

/// The bisection of a region.
#[derive(Clone, Copy)]
pub struct Split {
    pub edge: usize,
    /// The half that is likelier to hold a passage or a stall, which the walk takes first.
    pub first_half: usize,
}

/// The length of each edge of a region, as an angle: of the view, or of the rotation.
#[derive(Clone, Copy)]
pub struct Lengths(pub [f64; 9]);

impl Lengths {
    /// For a region with unit corners.
    #[inline(always)]
    pub fn of(Region { views, corners, .. }: &Region<f64>) -> Self {
        let squares = std::array::from_fn(|edge| match EDGES[edge] {
            (i, j) if edge < SIDES => dot(&sub(&views[i], &views[j]), &sub(&views[i], &views[j])),
            (k, l) => 4.0 * dot(&sub(&corners[k], &corners[l]), &sub(&corners[k], &corners[l])),
        });
        Self(squares.map(f64::sqrt))
    }

    /// The longest side of the triangle.
    pub fn view(&self) -> f64 {
        longest(&self.0[..SIDES])
    }

    /// The longest edge of the tetrahedron.
    pub fn rotation(&self) -> f64 {
        longest(&self.0[SIDES..])
    }

    /// The longest edge of all, which we call the size of the region.
    pub fn size(&self) -> f64 {
        longest(&self.0)
    }

    /// The edges as seen from a corner: the length of each that ends there, and for each other the
    /// angle that it subtends there.
    pub fn seen_from(&self, region: &Region<f64>, corner: Corner) -> [f64; 9] {
        fn angle<const N: usize>(points: &[[f64; N]], apex: usize, (i, j): (usize, usize)) -> f64 {
            let towards = |end: usize| unit(&sub(&points[end], &points[apex]));
            norm(&sub(&towards(i), &towards(j)))
        }
        std::array::from_fn(|edge| match edge {
            _ if corner.is_on(edge) || self.0[edge] == 0.0 => self.0[edge],
            ..SIDES => angle(&region.views, corner.view, EDGES[edge]),
            _ => angle(&region.corners, corner.turn, EDGES[edge]),
        })
    }
}

pub fn longest(lengths: &[f64]) -> f64 {
    lengths.iter().copied().fold(0.0, |a, b| if a > b { a } else { b })
}

/// A side of a triangle of views.
pub struct TriangleSide {
    pub index: usize,
    pub length: f64,
}

pub fn longest_side(triangle: &Triangle) -> TriangleSide {
    let lengths = Lengths::of(&normalised(&Region::root(triangle.each_ref().map(floats), 0, 0)));
    let index = (0..SIDES).find(|&side| lengths.0[side] == lengths.view());
    TriangleSide { index: index.unwrap_or(0), length: lengths.view() }
}

/// The region with the same angles at a corner, and `share` of its size.
pub fn shrunk(region: &Region<f64>, corner: Corner, share: f64) -> Region<f64> {
    fn towards<const N: usize>(points: &[[f64; N]; N], apex: usize, share: f64) -> [[f64; N]; N] {
        points.map(|point| add(&points[apex], &scaled(&sub(&point, &points[apex]), &share)))
    }
    let views = towards(&region.views, corner.view, share);
    Region { views, corners: towards(&region.corners, corner.turn, share), ..*region }
}

/// The same region, with corners of length 1.
#[inline(always)]
pub fn normalised(region: &Region<f64>) -> Region<f64> {
    let Region { views, corners, at_anchor } = region;
    Region {
        views: views.each_ref().map(unit),
        corners: corners.each_ref().map(unit),
        at_anchor: *at_anchor,
    }
}
