//! Chooses the edge to bisect.
//!
//! A mixture is exact for gaps that are linear, so a game is lost only through their curvature,
//! which the opponent exploits by mixing distant corners. We cut between the corners that it
//! mixes, but always a fairly long edge, so that regions shrink.

use super::game::Loss;
use crate::algebra::number::floats;
use crate::algebra::number::vector::{add, dot, norm, scaled, sub, unit};
use crate::kernel::certificate::tree::{EDGES, SIDES};
use crate::kernel::check::{Region, Triangle};

// These were chosen by measuring the size of the proofs of the classical solids.

/// How much an edge counts that the opponent does not mix, where one that it mixes counts 1/4.
const UNMIXED: f64 = 0.15;
/// The opponent is followed for this many splits that do not halve the region.
const PATIENCE: usize = 12;
/// At an anchor, how much more a side of the triangle counts than an angle of the tetrahedron.
const VIEW_WEIGHT: f64 = 16.0;
/// At an anchor, the share of the first kind of error that a game can lose by through that alone.
const FIRST_KIND: f64 = 0.1;
/// Beside the triangle's size: how short a tetrahedron gets while threats remain, and how long it
/// may be, for each radian of its angle, if the opponent plays its far face, or else outright.
const SHORTEST_TURN: f64 = 0.1;
const LONGEST_TURNS: [f64; 2] = [0.3, 4.0];
/// [`UNMIXED`], at an anchor.
const UNMIXED_AT_ANCHOR: f64 = 0.1;
/// The chord of the angle beyond which a triangle is nearly flat, about 160 degrees.
const FLAT: f64 = 1.97;

/// An index into [`EDGES`], and the half to try first.
pub type Choice = (usize, usize);

/// The length of each edge of a region, as an angle: of the view, or of the rotation.
#[derive(Clone, Copy)]
pub struct Lengths([f64; 9]);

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

    pub fn view(&self) -> f64 {
        longest(&self.0[..SIDES])
    }

    /// The longest side of the triangle, and its length.
    pub fn longest_side(&self) -> (usize, f64) {
        let side = (0..SIDES).find(|&side| self.0[side] == self.view());
        (side.unwrap_or(0), self.view())
    }

    pub fn rotation(&self) -> f64 {
        longest(&self.0[SIDES..])
    }

    pub fn size(&self) -> f64 {
        longest(&self.0)
    }
}

/// A triangle's longest side, and its length.
pub fn bisection(triangle: &Triangle) -> (usize, f64) {
    Lengths::of(&normalised(&Region::root(triangle.each_ref().map(floats), 0, 0))).longest_side()
}

fn longest(lengths: &[f64]) -> f64 {
    lengths.iter().copied().fold(0.0, |a, b| if a > b { a } else { b })
}

/// The edge with the highest score, and the half that holds more of the opponent's weight.
fn best(loss: &Loss, score: impl Fn(usize, f64, f64) -> f64) -> Choice {
    let corners = loss.corners();
    let (mut step, mut highest) = ((SIDES, 0), 0.0);
    for (edge, (i, j)) in EDGES.into_iter().enumerate() {
        let weights = if edge < SIDES { &loss.views[..] } else { &corners[..] };
        let score = score(edge, weights[i], weights[j]);
        if score > highest {
            (step, highest) = ((edge, usize::from(weights[j] > weights[i])), score);
        }
    }
    step
}

/// The split of an ordinary region, and the half to try first, after `splits` that have not halved
/// its size. Following the opponent can fall into a cycle of slivers, which the longest edge ends.
pub fn ordinary(lengths: &Lengths, loss: &Loss, splits: usize) -> Choice {
    let heed = f64::from(splits < PATIENCE);
    best(loss, |edge, a, b| (heed * a * b + UNMIXED) * lengths.0[edge] * lengths.0[edge])
}

/// The split of a region at its anchor, after a game among the pins.
///
/// There the error of first order is the product of the triangle's size and the angle that the
/// tetrahedron's far face subtends, and that of second order is the tetrahedron's length. A loss
/// beyond the first kind is mended only by a shorter tetrahedron.
pub fn at_anchor(region: &Region<f64>, lengths: &Lengths, loss: &Loss, may_dive: bool) -> Choice {
    let blown = blown_up(region, lengths, (0, 0));
    let blown: [f64; 9] =
        std::array::from_fn(|edge| if edge < SIDES { lengths.0[edge] } else { blown[edge] });
    let (view, length, angle) =
        (lengths.view(), longest(&blown[SIDES..SIDES + 3]), longest(&blown[SIDES + 3..]));
    let first_order: f64 = loss.pairs[4..7].iter().sum();
    let hopeless = -loss.value > FIRST_KIND * view * (angle + view);
    let shorten = match hopeless {
        true => may_dive || length > SHORTEST_TURN * view,
        false => {
            length
                > view * if first_order < 0.5 { LONGEST_TURNS[0] * angle } else { LONGEST_TURNS[1] }
        }
    };
    let (edge, half) = best(loss, |edge, a, b| {
        let weight = match (edge, shorten) {
            (3..6, true) => b + 0.5,
            (..3, false) => (a * b + UNMIXED_AT_ANCHOR) * VIEW_WEIGHT,
            (6.., false) if !hopeless => a * b + UNMIXED_AT_ANCHOR,
            _ => 0.0,
        };
        weight * blown[edge] * blown[edge]
    });
    (edge, if shorten { 0 } else { half })
}

/// A view corner and a quaternion corner.
pub type Corner = (usize, usize);

/// Whether an edge ends at the corner.
fn is_radial(edge: usize, (view, turn): Corner) -> bool {
    [EDGES[edge].0, EDGES[edge].1].contains(if edge < SIDES { &view } else { &turn })
}

/// The lengths, with each edge that does not end at the corner as the angle that it subtends there.
fn blown_up(region: &Region<f64>, lengths: &Lengths, corner: Corner) -> [f64; 9] {
    fn angle<const N: usize>(points: &[[f64; N]], apex: usize, (i, j): (usize, usize)) -> f64 {
        norm(&sub(&unit(&sub(&points[i], &points[apex])), &unit(&sub(&points[j], &points[apex]))))
    }
    std::array::from_fn(|edge| match edge {
        _ if is_radial(edge, corner) || lengths.0[edge] == 0.0 => lengths.0[edge],
        ..SIDES => angle(&region.views, corner.0, EDGES[edge]),
        _ => angle(&region.corners, corner.1, EDGES[edge]),
    })
}

/// The split that shortens a region towards a corner or else narrows its angles there, with the
/// length or the angle that it halves. Along an arc the triangle's angle is no help. But the part
/// that is cut off has such a corner again, so the far side is shortened before that makes a sliver.
pub fn at_corner(
    region: &Region<f64>,
    lengths: &Lengths,
    (corner, is_arc): (Corner, bool),
    shorten: bool,
) -> (Choice, f64) {
    let blown = blown_up(region, lengths, corner);
    let size = |edge: usize| match is_radial(edge, corner) {
        false if is_arc && edge < SIDES => {
            lengths.0[edge] * f64::from(shorten && blown[edge] > FLAT)
        }
        is_radial => blown[edge] * f64::from(is_radial == shorten),
    };
    let (edge, _) = best(&Loss::BLIND, |edge, _, _| size(edge));
    let own = if edge < SIDES { corner.0 } else { corner.1 };
    ((edge, usize::from(EDGES[edge].1 == own)), size(edge))
}

/// The region with the same angles at a corner, and `share` of its size.
pub fn shrunk(region: &Region<f64>, (view, turn): Corner, share: f64) -> Region<f64> {
    fn towards<const N: usize>(points: &[[f64; N]; N], apex: usize, share: f64) -> [[f64; N]; N] {
        points.map(|point| add(&points[apex], &scaled(&sub(&point, &points[apex]), &share)))
    }
    let (views, corners) =
        (towards(&region.views, view, share), towards(&region.corners, turn, share));
    Region { views, corners, ..*region }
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
