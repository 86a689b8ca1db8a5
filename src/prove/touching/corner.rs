//! Finds the corners of a region that are touching poses, and measures the region from there.
//!
//! Seen from a corner, a region has a *size*, the longest of the edges that end there, and an
//! *angle*, the widest that any other edge subtends. A leaf that vanishes at the corner needs both
//! to be small enough, and bisection can reduce either.

use super::guide::Guide;
use super::tuning::{CORNER_TOUCHES, FLAT_TRIANGLE, SMALLEST_CORNER, TIGHT};
use crate::algebra::number::Real;
use crate::kernel::certificate::tree::{EDGES, SIDES};
use crate::kernel::check::Region;
use crate::prove::games::Loss;
use crate::prove::region::{Corner, Lengths, Split};
use crate::prove::scene::Scene;
use itertools::iproduct;

/// The corners of a region with unit corners at which the plug just fits at `touching_scale`. They
/// are looked for only where one can be: at an anchor that is suspect, or along an axis guide.
pub fn touching(
    scene: &Scene,
    guides: &[Guide],
    touching_scale: &Real,
    unit_region: &Region<f64>,
    anchor_is_suspect: bool,
) -> Vec<Corner> {
    let has_axis = guides.iter().any(|guide| matches!(guide, Guide::Axis(_)));
    if !anchor_is_suspect && !has_axis {
        return Vec::new();
    }
    let scale = touching_scale.to_f64();
    let is_tight = 1.0 + scene.setting.excess - scale < 2.0 * TIGHT;
    let is_family = has_axis && scene.pins.is_empty();
    let touches = |corner: &Corner| {
        let (view, turn) = (unit_region.views[corner.view], &unit_region.corners[corner.turn]);
        // Beyond the end of a family of tops, its contacts still touch, although others stick out.
        is_family && guides.iter().all(|guide| guide.holds(&view, turn))
            || (scene.fit(view, turn).scale - scale).abs() < CORNER_TOUCHES
    };
    let corners = iproduct!(0..3, 0..if has_axis { 4 } else { 1 });
    corners.map(|(view, turn)| Corner { view, turn }).filter(|c| is_tight && touches(c)).collect()
}

/// A touching corner of a region.
#[derive(Clone)]
pub struct TouchingCorner {
    pub corner: Corner,
    /// Its pose, at length 1.
    pub view: [f64; 3],
    pub turn: [f64; 4],
    /// All touching corners of the region.
    pub all: Vec<Corner>,
    /// How many view corners touch with this turn. Two make an *arc* of touching poses, and three
    /// a whole triangle of them.
    pub touching_views: usize,
    pub size: f64,
    pub angle: f64,
    /// The splits that halve the size, and the angle.
    pub shorter: Split,
    pub narrower: Split,
    /// What a larger region has found out about this corner.
    pub retry: Option<Retry>,
    /// Whether the region is small enough to try a leaf.
    pub is_ripe: bool,
}

/// A corner whose angle is known to be narrow enough, so that its regions need only get smaller.
#[derive(Clone, Copy)]
pub struct Retry {
    pub view: [f64; 3],
    pub turn: [f64; 4],
    /// The size at which to try a leaf again.
    pub next_size: f64,
    /// The size at which a shrunk copy of the region had one.
    pub promised_size: f64,
}

impl TouchingCorner {
    pub fn new(
        unit_region: &Region<f64>,
        lengths: &Lengths,
        corner: Corner,
        all: Vec<Corner>,
        retry: Option<Retry>,
        ripe_size: f64,
    ) -> Self {
        let (view, turn) = (unit_region.views[corner.view], unit_region.corners[corner.turn]);
        let touching_views = all.iter().filter(|other| other.turn == corner.turn).count();
        let seen = lengths.seen_from(unit_region, corner);
        // Along an arc, a narrower triangle is no help. But the part that a split cuts off has such
        // a corner again, so we shorten the far side before that part becomes a sliver.
        let is_far_side = |edge| touching_views == 2 && edge < SIDES && !corner.is_on(edge);
        let size_of = |edge: usize| match is_far_side(edge) {
            true => lengths.0[edge] * f64::from(seen[edge] > FLAT_TRIANGLE),
            false => seen[edge] * f64::from(corner.is_on(edge)),
        };
        let angle_of =
            |edge: usize| seen[edge] * f64::from(!corner.is_on(edge) && !is_far_side(edge));
        let (shorter, narrower) = (halving(corner, size_of), halving(corner, angle_of));
        let (size, angle) = (size_of(shorter.edge), angle_of(narrower.edge));
        let retry = retry.filter(|retry| retry.view == view && retry.turn == turn);
        let is_ripe = size <= retry.map_or(ripe_size, |retry| retry.next_size);
        Self {
            corner,
            view,
            turn,
            all,
            touching_views,
            size,
            angle,
            shorter,
            narrower,
            retry,
            is_ripe,
        }
    }

    /// Whether it is so small and so narrow that no further split will give it a leaf.
    pub fn is_exhausted(&self) -> bool {
        self.size.max(self.angle) < SMALLEST_CORNER
    }

    pub fn is_arc(&self) -> bool {
        self.touching_views == 2
    }
}

/// The split of the edge with the largest `measure`. The half with the corner comes first.
fn halving(corner: Corner, measure: impl Fn(usize) -> f64) -> Split {
    let edge = Loss::UNIFORM.best_split(|edge, _, _| measure(edge)).edge;
    Split { edge, first_half: usize::from(EDGES[edge].1 == corner.end_for(edge)) }
}
