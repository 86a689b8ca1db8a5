//! Why a tree is left unfinished, and the report of a stall.

use super::guide::Guide;
use super::top::Touch;
use super::tuning::{THINNEST, TOUCHES_AT_STALL};
use crate::algebra::number::vector::{add, apply, cross, dot, rotation, scaled, sub, unit};
use crate::kernel::certificate::Stall;
use crate::prove::setting::Setting;
use crate::search::{Pose, shadow};
use itertools::{Itertools, iproduct};

pub enum Stop {
    /// A pose that beats the scale, or whose hill does.
    Passage(Pose),
    /// The tree has to be grown again with these guides, for the sake of this pose.
    NeedsGuides(Vec<Guide>, Pose),
    /// A larger region above has to be offered the general leaf, for the sake of this pose.
    GoBack(Pose),
    /// The patch needs an anchor at this top.
    NeedsAnchor(Box<FoundTop>),
    /// The triangle has to be bisected.
    TooLarge,
    /// Nothing closes the regions at this pose, for this cause.
    Stalled(Pose, &'static str),
    /// The budget ended, or the work was cancelled.
    Halted,
}

/// The top of a hill that a tree has come upon.
pub struct FoundTop {
    pub exact: Touch,
    pub pose: Pose,
    /// The layer of that tree.
    pub finder: usize,
    /// From the tree's anchor: the sine of half the angle.
    pub distance: f64,
}

impl Stop {
    /// For a patch that outgrows a limit at some pose. That is a stall only if the triangle cannot
    /// be bisected.
    pub fn too_large(setting: &Setting, cause: &'static str, pose: impl FnOnce() -> Pose) -> Self {
        if setting.may_bisect { Self::TooLarge } else { Self::Stalled(pose(), cause) }
    }
}

/// A pose, with the contacts that hold the plug there. `cycle` is its silhouette, if that is known.
pub fn stall(
    setting: &Setting,
    cycle: Option<&[usize]>,
    pose: &Pose,
    cause: &'static str,
) -> Stall {
    let vertices = &setting.shape.vertices;
    let reach = |normal: &[f64; 3]| vertices.iter().map(|v| dot(normal, v)).fold(0.0, f64::max);
    let is_thin = setting.shape.normals.iter().any(|normal| reach(normal) < THINNEST);
    let limit = "the solid is over a million times as long as it is thick, which is past the prover's limit";
    let outline = || shadow::hull(&shadow::in_frame(vertices, &shadow::frame(&pose.view)));
    let cycle = cycle.map_or_else(outline, <[usize]>::to_vec);
    let turn = rotation(&unit(&pose.quaternion));
    let touches = |&[a, b, plug]: &[usize; 3]| {
        let normal = unit(&cross(&sub(&vertices[b], &vertices[a]), &pose.view));
        let point = add(&scaled(&apply(&turn, &vertices[plug]), &pose.scale), &pose.shift);
        dot(&normal, &sub(&point, &vertices[a])) > -TOUCHES_AT_STALL
    };
    let contacts = iproduct!(cycle.iter().circular_tuple_windows(), 0..vertices.len());
    Stall {
        view: pose.view,
        quaternion: pose.quaternion,
        scale: if pose.scale.is_finite() { pose.scale } else { 0.0 },
        contacts: contacts.map(|((&a, &b), plug)| [a, b, plug]).filter(touches).collect(),
        cause: Some(if is_thin { limit } else { cause }),
    }
}
