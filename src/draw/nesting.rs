//! The hole and the plug of a passage, seen along its view.

use crate::algebra::number::vector::{
    add, apply, compose, dot, identity, norm, rotation, scaled, sub,
};
use crate::algebra::number::{Real, floats};
use crate::kernel::certificate::ExactPose;
use crate::search::shadow::{Shadow, around, frame, in_frame};
use crate::search::{Shape, direction};
use crate::solid::Solid;

/// Coordinates have `z` along the view and the hole's centroid at the origin; the hole's radius is 1.
pub struct Nesting<'a> {
    pub(super) solid: &'a Solid,
    pub(super) hole: Vec<[f64; 3]>,
    /// The turned plug, at scale 1 about its own centroid.
    pub(super) turned: Vec<[f64; 3]>,
    /// Where that centroid is.
    pub(super) centre: [f64; 3],
    pub(super) scale: f64,
}

impl<'a> Nesting<'a> {
    /// A passage, with the plug shrunk about its centroid to `at_most` if it is larger.
    pub fn new(solid: &'a Solid, passage: &ExactPose, at_most: Option<&Real>) -> Self {
        let shape = Shape::new(solid);
        let factor = &passage.scale / dot(&passage.quaternion, &passage.quaternion);
        let map = rotation(&passage.quaternion).map(|row| scaled(&row, &factor).map(Real::from));
        let image = add(&apply(&map, solid.centroid()), &passage.shift.clone().map(Real::from));
        let offset = sub(&image, solid.centroid());

        // The part of the offset along the view may be of any size, so it is removed exactly.
        let view = passage.view.clone().map(Real::from);
        let across = sub(&offset, &scaled(&view, &(dot(&offset, &view) / dot(&view, &view))));
        let across = floats(&across.map(|x| x / Real::from(shape.radius.clone())));

        let frame = level(&shape, &direction(&view));
        let turn = rotation(&direction(&passage.quaternion.clone().map(Real::from)));
        let scale = Real::from(passage.scale.clone()).to_f64();
        Self {
            solid,
            hole: in_frame(&shape.vertices, &frame),
            turned: in_frame(&shape.vertices, &compose(&frame, &turn)),
            centre: apply(&frame, &across),
            scale: at_most.map_or(scale, |limit| scale.min(limit.to_f64())),
        }
    }

    /// The vertices of the plug at some scale.
    pub(super) fn plug(&self, scale: f64) -> Vec<[f64; 3]> {
        let place = |v| add(&scaled(v, &scale), &self.centre);
        self.turned.iter().map(place).collect()
    }

    pub(super) fn rim(&self) -> Shadow {
        Shadow::new(&self.hole, &identity())
    }

    /// The scale at which the plug, grown about its centroid, touches the rim.
    pub(super) fn limit(&self) -> f64 {
        let plug = Shadow::new(&self.turned, &identity());
        let [x, y, _] = self.centre;
        let limit = |side: &[f64; 2]| (1.0 - dot(side, &[x, y])) / plug.support(side);
        self.rim().sides.iter().map(limit).fold(f64::INFINITY, f64::min)
    }
}

/// The frame of a view in which the shadow stands on its longest side.
pub(super) fn level(shape: &Shape, view: &[f64; 3]) -> [[f64; 3]; 3] {
    let frame = frame(view);
    let shadow = Shadow::new(&shape.vertices, &frame);
    let sides = around(&shadow.corners).map(|(a, b)| sub(b, a));
    let longest = sides.max_by(|a, b| norm(a).total_cmp(&norm(b))).filter(|side| norm(side) > 0.0);
    let [cos, sin] = longest.map_or([1.0, 0.0], |side| scaled(&side, &norm(&side).recip()));
    compose(&[[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]], &frame)
}
