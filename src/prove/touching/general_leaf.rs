//! Remedy: closes a large region that has touching poses anywhere inside it.
//!
//! The contacts that hold the plug along a family of touching poses mostly obey an identity
//! `Σ λ_j(u, q) gap_j(u, q) = 0` with positive polynomials `λ_j`. So a leaf with such weights has a sum
//! that is zero, and the poses need not be recognised, nor be made a corner. Where they fit at just
//! below the scale, the same leaf has a small margin, and may need squares.
//!
//! The remedy has two steps. A small region that stays open beside such a pose sends the walk back
//! up, and the large region that it comes back to is offered the leaf. `offers` says which that is.

use super::creases;
use super::exact_leaf::{ExactLeaves, Near, Weights};
use super::height::{Height, compare, top_near};
use super::open_region::{Cure, OpenRegion};
use super::stop::Stop;
use super::tuning::{
    CLEARANCE, CLIMB_SHORTFALL, FAMILY_PROBES, FLATTEST_OFFER, LARGEST_CREASED, LEADING_SHARE,
    NEARBY_REACH, NEARBY_STRIDE, NEARLY_ACTIVE, NEARLY_TOUCHES, OFFER_AGAIN, QUADRATIC_SIZES,
    SAME_HEIGHT, SAME_TOP, SPARE_BITS, STUCK, TIGHT,
};
use crate::algebra::number::vector::{add, dot, norm, scaled, sub};
use crate::algebra::number::{Real, float_to_rational};
use crate::kernel::certificate::tree::Leaf;
use crate::prove::setting::Setting;
use crate::search::{self, Pose};

/// By how much a top falls short of the scale.
fn lack(setting: &Setting, top: &Pose) -> f64 {
    1.0 + setting.excess - top.scale
}

/// The size that a region counts as. At a touching corner, the turns may shrink while the views do not.
fn size(open: &OpenRegion) -> f64 {
    match open.rests || open.touching_corner().is_some() {
        true => open.board.size.min(FLATTEST_OFFER * open.lengths.rotation()),
        false => open.board.size,
    }
}

/// Whether the region has a touching corner that is narrow, and yet has no leaf and no promise of one.
fn is_stuck(open: &OpenRegion) -> bool {
    open.ripe_corner().is_some_and(|at| at.angle < STUCK && at.retry.is_none())
}

pub fn applies(open: &OpenRegion) -> bool {
    let (offers, climbed) = (&open.memory.offers, open.findings.climbed.as_ref());
    let may_be_family = |top: &Pose| {
        let is_single = |height: f64| (top.scale - height).abs() < SAME_HEIGHT;
        !open.rests
            && lack(open.root.scene.setting, top) < NEARLY_TOUCHES
            && !open.memory.single_top.is_some_and(is_single)
    };
    let may_touch = offers.is_wary() || climbed.is_some_and(|climbed| may_be_family(&climbed.top));
    open.findings.came_back_for.is_some()
        || may_touch && offers.is_due(size(open))
        || offers.has_return_point() && is_stuck(open)
}

pub fn apply_to(open: &mut OpenRegion) -> Option<Cure> {
    match open.findings.came_back_for {
        None => look(open).map(Cure::Stop),
        Some(top) => offer(open, &top),
    }
}

/// Sends the walk back, if a small region is open for a pose that touches or nearly does.
fn look(open: &mut OpenRegion) -> Option<Stop> {
    let (scene, unit_region, top) = (open.root.scene, open.board.unit_region, nearby_top(open));
    open.memory.offers.have_looked(size(open));
    let lack = lack(scene.setting, &top);
    if lack < -CLEARANCE {
        return Some(Stop::Passage(top));
    }
    let turn = scene.turn_of(&top);
    let turn = scaled(&turn, &dot(&turn, &unit_region.corners[0]).signum());
    let distance =
        norm(&sub(&top.view, &unit_region.views[0])) + norm(&sub(&turn, &unit_region.corners[0]));
    if lack >= NEARLY_TOUCHES || distance >= NEARBY_REACH * open.board.size {
        return None;
    }
    // Ordinary leaves close in quickly on a single top, and `hilltop` makes it a corner if it touches.
    let is_needed = lack < CLIMB_SHORTFALL && scene.setting.has_stalled
        || open.memory.offers.is_wary() && lack < TIGHT
        || is_stuck(open)
        || is_in_family(scene.setting, &top);
    open.memory.single_top = (!is_needed).then_some(top.scale);
    is_needed.then_some(Stop::GoBack(top))
}

/// The best pose in or beside a region.
fn nearby_top(open: &OpenRegion) -> Pose {
    let (scene, unit_region) = (open.root.scene, open.board.unit_region);
    if let Some(corner) = open.touching_corner() {
        return scene.fit(corner.view, &corner.turn);
    }
    if open.rests {
        let middle = scene
            .resting_views(&unit_region.views)
            .iter()
            .fold([0.0; 3], |sum, view| add(&sum, view));
        return scene.fit(middle, &unit_region.corners[0]);
    }
    let start = scene.fit(open.loss.mean_view(unit_region), &open.loss.mean_turn(unit_region));
    let stride = NEARBY_STRIDE * open.board.size;
    match scene.setting.fixed_view {
        Some(_) => start,
        None => {
            search::improve_nearby(scene.setting.shape, &start, &scene.setting.unit_walls(), stride)
        }
    }
}

/// Whether a climb from beside a top ends at another of the same height.
fn is_in_family(setting: &Setting, top: &Pose) -> bool {
    FAMILY_PROBES.iter().filter(|_| setting.fixed_view.is_none()).any(|(view, turn)| {
        let start = search::fit(setting.shape, add(&top.view, view), add(&top.quaternion, turn));
        let other = search::improve(setting.shape, &start, &setting.unit_walls());
        let distance =
            norm(&sub(&other.view, &top.view)) + norm(&sub(&other.quaternion, &top.quaternion));
        (other.scale - top.scale).abs() < SAME_HEIGHT && distance > SAME_TOP
    })
}

/// Closes the region that the walk has come back to, or cuts it along a crease.
fn offer(open: &mut OpenRegion, top: &Pose) -> Option<Cure> {
    let scene = open.root.scene;
    let tight = Near::new(scene, &top.view, &scene.turn_of(top), top.scale.recip(), NEARLY_ACTIVE);
    let mut cut = creases::at_walls(open, &tight.contacts);
    if cut.is_none() {
        if let Some(leaf) = leaf(open, top, &tight) {
            return Some(open.close_with(&leaf));
        }
        cut = creases::at_parallel_edges(open, &tight.contacts)
            .filter(|_| open.board.size < LARGEST_CREASED);
    }
    open.memory.offers.pass_on(if cut.is_some() { 1 } else { OFFER_AGAIN });
    cut.map(Cure::InsertView)
}

/// Tries the kinds of leaf, the cheapest first.
fn leaf(open: &OpenRegion, top: &Pose, tight: &Near) -> Option<Leaf> {
    let (scene, site, size) = (open.root.scene, open.site(), open.board.size);
    // The tight contacts may not be able to cancel the shift at other views. Then each edge takes part.
    let tolerance = LEADING_SHARE * size.min(QUADRATIC_SIZES.end) + NEARLY_ACTIVE;
    let mut leading = scene.leading_contacts(&top.view, &scene.turn_of(top), tolerance);
    leading.retain(|contact| open.board.sides.get(contact.edge).is_some());
    let all = &tight.with_contacts(leading);

    let has_margin = lack(scene.setting, top) > CLIMB_SHORTFALL;
    let scale = &if has_margin { scene.setting.scale.clone() } else { touching_scale(open, top) };
    let exact = ExactLeaves::new(scene.plug.problem, scale);
    let linear =
        [tight, all].into_iter().find_map(|near| exact.around(site, near, Weights::Linear));
    linear.or_else(|| match has_margin {
        true => [tight, all].into_iter().find_map(|near| exact.with_squares(site, near)),
        // These are slow to make exact, and so are kept for anchors and for stalls.
        false
            if (scene.setting.has_stalled || scene.is_inner())
                && QUADRATIC_SIZES.contains(&size) =>
        {
            [Weights::Quadratic, Weights::QuadraticInTurn]
                .into_iter()
                .find_map(|kind| exact.around(site, all, kind))
        }
        false => None,
    })
}

/// The scale to make a leaf for, if floating point cannot tell the top from the claim. For a top below
/// the claim, that is a rational so near the top that the excess covers the error.
fn touching_scale(open: &OpenRegion, top: &Pose) -> Real {
    let setting @ &Setting { scale, excess, .. } = open.root.scene.setting;
    let below = || {
        let mut top = top_near(setting, top)?;
        let Height::Below { agreeing_bits } = compare(&mut top, scale) else { return None };
        float_to_rational(&top.scale(agreeing_bits + SPARE_BITS)).map(Real::from)
    };
    (excess != 0.0).then(below).flatten().unwrap_or_else(|| scale.clone())
}
