//! The one argument that needs no pose: every shadow of the plug is too long for the hole.
//!
//! At a passage, `μ` times the shadow of any chord `d` of the plug is shorter than the solid's
//! diameter `D`. That depends only on the view `u` in the plug's own frame, which can be taken in
//! the domain. So there is no passage if each triangle has a chord for which no coefficient of
//! `μ² |d × u|² − D² |u|²` is negative.

use super::atlas::Atlas;
use super::body::Body;
use super::cone::halves;
use super::region::Triangle;
use super::rejection::{Checked, Rejection, item, require};
use crate::kernel::arithmetic::Real;
use crate::kernel::arithmetic::vector::{Scalar, cross, dot, sub};
use crate::kernel::certificate::tree::DEEPEST;
use crate::kernel::certificate::{Chord, Numbers};
use itertools::Itertools;

/// The square of the solid's diameter. A chord is left out only if another is surely longer.
pub fn squared_diameter(body: &Body) -> Real {
    fn squared<T: Scalar>(points: &[[T; 3]], [v, w]: [usize; 2]) -> T {
        let chord = sub(&points[v], &points[w]);
        dot(&chord, &chord)
    }
    let pairs = || (0..body.vertices.len()).array_combinations();
    let rough = |pair| squared(&body.enclosures, pair);
    let long = pairs().map(rough).max_by(|a, b| a.middle.total_cmp(&b.middle)).unwrap_or_default();
    let candidates = pairs().filter(|&pair| !long.minus(&rough(pair)).is_positive());
    candidates.map(|pair| squared(&body.vertices, pair)).fold(Real::zero(), Real::max)
}

/// Whether the shadow of the chord, times `√squared_scale`, is nowhere shorter than `√length`.
pub fn is_long(chord: &[Real; 3], views: &Triangle, squared_scale: &Real, length: &Real) -> bool {
    let shadows = views.each_ref().map(|u| cross(chord, u));
    let holds = |i: usize, j: usize| {
        squared_scale * &dot(&shadows[i], &shadows[j]) >= length * &dot(&views[i], &views[j])
    };
    (0..3).all(|i| (i..3).all(|j| holds(i, j)))
}

/// Verifies one tree for each triangle of the domain, and returns the number of leaves.
pub(super) fn verify(
    atlas: &Atlas,
    scale: &Real,
    numbers: &Numbers,
    nodes: &[Chord],
) -> Checked<u64> {
    let (body, domain) = (&atlas.body, atlas.domain());
    require(!domain.is_empty(), Rejection::malformed("chords need a domain"))?;
    let (squared_scale, length) = (scale * scale, squared_diameter(body));
    let (mut pending, mut leaves) = (domain.iter().rev().map(|t| (t.clone(), 0)).collect_vec(), 0);
    for node in nodes {
        let (triangle, depth) = pending.pop().ok_or(Rejection::BrokenTree)?;
        match node {
            Chord::Split(side, ratio) => {
                require(depth < DEEPEST, Rejection::BrokenTree)?;
                let [first, second] = halves(&triangle, *side, &numbers.read(ratio)?)?;
                pending.extend([(second, depth + 1), (first, depth + 1)]);
            }
            &Chord::Ends(v, w) => {
                let chord = sub(item(&body.vertices, v)?, item(&body.vertices, w)?);
                let serves = is_long(&chord, &triangle, &squared_scale, &length);
                require(serves, Rejection::ShortChord)?;
                leaves += 1;
            }
        }
    }
    require(pending.is_empty(), Rejection::BrokenTree).map(|()| leaves)
}
