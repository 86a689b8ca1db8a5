//! Looks at the regions that stay open as they shrink. They hold a passage, or lie at the top of a
//! hill of the scale, which then has to become a corner.

use super::anchor::{mirror, quaternion};
use super::game::Loss;
use super::guide::Guide;
use super::scene::Scene;
use super::setting::Setting;
use super::special;
use super::split::{self, Corner, Lengths};
use super::top_layer as top;
use crate::algebra::number::floats;
use crate::algebra::number::vector::{
    add, apply, compose, cross, dot, norm, rotation, scaled, sub, transpose, unit,
};
use crate::kernel::certificate::Stall;
use crate::kernel::check::Region;
use crate::prove::touching::top::{Top, Touch};
use crate::search::{self, Pose, shadow};
use itertools::{Itertools, iproduct};

/// The size at which a region is first looked at closely.
pub const FIRST_CHECKPOINT: f64 = 4e-3;
/// At an anchor the tetrahedron shrinks much faster than the triangle. So a region there counts as at
/// most so many times its turn, and is looked at when it is so many times larger than others.
const FLATTEST: f64 = 1e3;
const EARLIER: f64 = 8.0;
/// A region that is still open at this size is a stall.
const SMALLEST: f64 = 1e-8;
/// A pose has to beat the scale by this much for floating point to be sure of it.
const CLEARANCE: f64 = 2e-14;
/// A hill whose top is less than this below the scale is too near for plain leaves to be cheap.
pub const TIGHT: f64 = 1e-10;
/// A climb stops this far short of shadows that coincide, and in a slice there is none. Then the
/// top is sought in high precision from regions that have become this small.
const SNUG: f64 = 2e-7;
const SMALL: f64 = 1e-4;
/// A top is that of a region's own hill if it is within this many times the region's size.
const REACH: f64 = 40.0;
/// How well a climb in floating point places the top of a hill.
const TOP: f64 = 1e-5;
/// The precisions at which the top of a hill is compared with the scale, before they count as equal.
const BITS: [u32; 3] = [128, 512, 2048];
/// By how many bits a rounded top is more accurate than its distance from the scale.
const SPARE_BITS: u32 = 64;
/// The degree up to which a top is recognised, unless the scale suggests more.
const LARGEST_FIELD: usize = 32;
/// A vertex touches an edge of a stall when it is this near, in units of the solid's radius.
const TOUCHING: f64 = 1e-5;

/// Why a tree was not finished.
pub enum Stop {
    /// A pose that beats the scale, or whose hill does.
    Passage(Pose),
    /// The patch needs a layer for this pose, which is so far from the tree's anchor.
    Touch(Box<Touch>, Pose, f64),
    /// The tree needs these guides.
    Guides(Vec<Guide>),
    Stalled(Pose),
    TooLarge,
    Halted,
}

/// Looks at a region with unit corners whose game was lost, now and then, and stops the tree if it
/// should. `rests` says that the anchor is a touching pose of the region.
pub fn inspect(
    (scene, guides): (&Scene, &[Guide]),
    (region, lengths, rests): (&Region<f64>, &Lengths, bool),
    loss: &Loss,
    checkpoint: &mut f64,
) -> Result<(), Stop> {
    let size = if rests && lengths.view() > 0.0 {
        lengths.size().min(FLATTEST * lengths.rotation())
    } else {
        lengths.size()
    };
    let is_due = size < *checkpoint * if rests { EARLIER } else { 1.0 };
    // Curvature alone does not lose a game by this much.
    if !is_due && (rests || -loss.value < size * size) {
        return Ok(());
    }
    let (setting, (view, turn)) = (scene.setting, loss.pose(region));
    let pose = scene.fit(view, &turn);
    let beats = |pose: &Pose| pose.scale - 1.0 > setting.excess + CLEARANCE;
    if !is_due && !beats(&pose) {
        return Ok(());
    }
    let walls = setting.walls.iter().map(|wall| unit(&floats(wall))).collect_vec();
    let top = if setting.fixed_view.is_some() {
        pose
    } else {
        search::improve(setting.shape, &pose, &walls)
    };
    if let Some(better) = [top, pose].into_iter().find(beats) {
        return Err(Stop::Passage(better));
    }
    *checkpoint = checkpoint.min(size) / 4.0;
    let is_small = size < SMALL;
    let lack = 1.0 + setting.excess - top.scale;
    let is_snug = is_small && setting.excess < TIGHT && lack < SNUG;
    if rests && setting.excess < TIGHT {
        let guide = special::guide(scene, &region.corners, (&view, 4.0 * lengths.view()), guides);
        guide.map_or(Ok(()), |guide| Err(Stop::Guides(vec![guide])))?;
    } else if lack < TIGHT || is_snug || is_small && setting.fixed_view.is_some() {
        hilltop((scene, guides), (&view, &turn, size), &top)?;
    }
    if size < SMALLEST { Err(Stop::Stalled(pose)) } else { Ok(()) }
}

/// Stops at a passage that begins at a touching corner of a region with unit corners.
pub fn probe(scene: &Scene, region: &Region<f64>, corner: Corner) -> Result<(), Stop> {
    let Setting { shape, walls, fixed_view, excess, .. } = *scene.setting;
    let walls = walls.iter().map(|wall| unit(&floats(wall))).collect_vec();
    for share in [1.0, 0.125] {
        let (view, turn) = Loss::BLIND.pose(&split::shrunk(region, corner, share));
        let pose = scene.fit(view, &turn);
        let top = match fixed_view {
            Some(_) => pose,
            None if scene.plug.shift_vanishes => search::improve_tilted(shape, &pose, &walls),
            None => search::improve(shape, &pose, &walls),
        };
        if top.scale - 1.0 > excess + CLEARANCE {
            return Err(Stop::Passage(top));
        }
    }
    Ok(())
}

/// The turn from the scene's anchor that casts the shadow of a pose.
fn turn_of(scene: &Scene, pose: &Pose) -> [f64; 4] {
    let turn = compose(&rotation(&pose.quaternion), &transpose(&scene.plug.turn));
    let is_rotation = scene.plug.problem.anchor().isometry.is_rotation;
    quaternion(&if is_rotation { turn } else { compose(&mirror(&pose.view), &turn) }, true)
}

/// Stops at the top of the region's hill, unless the tree is prepared for it.
fn hilltop(
    (scene, guides): (&Scene, &[Guide]),
    (view, turn, size): (&[f64; 3], &[f64; 4], f64),
    start: &Pose,
) -> Result<(), Stop> {
    let is_inner = scene.plug.problem.place.0 > 0;
    let is_near = |top: &Pose| {
        norm(&sub(&top.view, view)) + norm(&sub(&turn_of(scene, top), turn)) < REACH * size
    };
    let is_known = |top: &Pose| {
        let own @ [_, x, y, z] = turn_of(scene, top);
        let on_axis = |guide: &Guide| matches!(guide, Guide::Axis(w) if norm(&cross(&unit(&floats(w)), &[x, y, z])) < TOP);
        let mut rivals =
            scene.plug.rivals.iter().filter(|rival| is_inner || rival.nearness.is_some());
        rivals.any(|rival| dot(&rival.at(&top.view), &own).abs() > 1.0 - TOP * TOP)
            || is_inner && (norm(&[x, y, z]) < TOP || guides.iter().any(on_axis))
    };
    let Setting { shape, body, walls, fixed_view, scale, budget, .. } = *scene.setting;
    let climb = |start| Top::near(&body.vertices, shape, walls, fixed_view, start, budget);
    let summit = (is_near(start) && !is_known(start)).then(|| climb(start));
    let Some(mut summit) = summit.flatten() else { return Ok(()) };
    let top = summit.pose();
    // How many bits of the top and of the scale agree, if the top is lower.
    let mut agreement = None;
    for bits in BITS {
        let lack = scale.to_float(bits + 8) - summit.scale(bits);
        if let Some(exponent) = lack.get_exp().filter(|&exponent| exponent > 16 - bits as i32) {
            if lack < 0 {
                return Err(Stop::Passage(top));
            }
            agreement = Some(exponent.min(0).unsigned_abs());
            break;
        }
    }
    if is_known(&top)
        || fixed_view.is_some() && !is_near(&top)
        || scale.to_f64() - top.scale > TIGHT
    {
        return Ok(());
    }
    let degree = LARGEST_FIELD.max(scale.field().map_or(0, |field| 2 * field.degree()));
    let pose = |summit: &mut Top| match agreement {
        Some(bits) => summit.rounded(bits + SPARE_BITS),
        None => summit.exact_up_to(degree, budget),
    };
    let mut touch = pose(&mut summit).ok_or(Stop::Stalled(top))?;
    // From well inside a family, its mirror image may turn out to be the straight one.
    if !is_straight(&touch) {
        touch =
            climb(&top).as_mut().and_then(pose).filter(is_straight).ok_or(Stop::Stalled(top))?;
    }
    let [_, x, y, z] = turn_of(scene, &top);
    // A family of turns through the anchor needs no layer of its own.
    let leads_here = |axis| norm(&cross(&unit(&floats(axis)), &[x, y, z])) < TOP;
    if is_inner && touch.theta.is_none() && touch.axes.iter().any(leads_here) {
        let lifted = |guide: &Guide| guide.map(|x| scene.plug.problem.lift(x));
        return Err(Stop::Guides(top::guides(&touch).iter().map(lifted).collect()));
    }
    Err(Stop::Touch(Box::new(touch), top, norm(&[x, y, z])))
}

/// Whether the family of a pose is a product of lines, as the faces of regions are.
fn is_straight(touch: &Touch) -> bool {
    touch.slides.len() + touch.axes.len() >= touch.freedom
}

/// A pose, with the contacts that hold the plug there. `cycle` is its silhouette, if that is known.
pub fn stall(setting: &Setting, cycle: Option<&[usize]>, pose: &Pose) -> Stall {
    let vertices = &setting.shape.vertices;
    let outline = || shadow::hull(&shadow::in_frame(vertices, &shadow::frame(&pose.view)));
    let (cycle, turn) =
        (cycle.map_or_else(outline, <[usize]>::to_vec), rotation(&unit(&pose.quaternion)));
    let touches = |&((&a, &b), plug): &((&usize, &usize), usize)| {
        let normal = unit(&cross(&sub(&vertices[b], &vertices[a]), &pose.view));
        let point = add(&scaled(&apply(&turn, &vertices[plug]), &pose.scale), &pose.shift);
        dot(&normal, &sub(&point, &vertices[a])) > -TOUCHING
    };
    let contacts =
        iproduct!(cycle.iter().circular_tuple_windows(), 0..vertices.len()).filter(touches);
    Stall {
        view: pose.view,
        quaternion: pose.quaternion,
        scale: if pose.scale.is_finite() { pose.scale } else { 0.0 },
        contacts: contacts.map(|((&a, &b), plug)| [a, b, plug]).collect(),
    }
}
