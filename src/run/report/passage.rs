//! A passage, and how much room it leaves.

use crate::algebra::number::vector::{add, apply, cross, dot, rotation, scaled, sub};
use crate::algebra::number::{Number, Real, Vec3};
use crate::kernel::certificate;
use crate::kernel::check::outline;
use crate::search::Angles;
use crate::solid::sides;
use itertools::Itertools;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// The shadow along `view` of `scale · R(quaternion) v + shift`, over the vertices `v`, lies
/// strictly inside the shadow of the vertices. All its numbers are rational.
#[derive(Clone)]
#[non_exhaustive]
pub struct Passage {
    /// The direction of the hole.
    pub view: [Number; 3],
    /// The turn of the plug: w, x, y, z, of any length.
    pub quaternion: [Number; 4],
    /// The shift of the plug.
    pub shift: [Number; 3],
    /// The size of the plug.
    pub scale: Number,
    /// What the checker accepted, whatever becomes of the fields above.
    pub(crate) checked: Arc<certificate::ExactPose>,
    vertices: Arc<[Vec3]>,
    room: Arc<OnceLock<Room>>,
}

/// What a passage has to spare. Both numbers are computed exactly and then rounded.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Room {
    /// The least distance from the plug's shadow to the rim of the hole, in the unit of the input.
    pub gap: f64,
    /// The share by which the plug can grow about its centre before it touches the rim.
    pub growth: f64,
}

impl Passage {
    /// `checked` is a passage of the hull of `vertices`.
    pub(crate) fn new(checked: &certificate::ExactPose, vertices: Arc<[Vec3]>) -> Self {
        let exact = |value: malachite::Rational| Number::new(value.into());
        Self {
            view: checked.view.clone().map(exact),
            quaternion: checked.quaternion.clone().map(exact),
            shift: checked.shift.clone().map(exact),
            scale: exact(checked.scale.clone()),
            checked: Arc::new(checked.clone()),
            vertices,
            room: Arc::default(),
        }
    }

    /// Whether it stays a passage if each vertex moves by up to `distance`. The rim of the hole then
    /// moves in by at most that, and the plug out by its scale times that.
    pub(crate) fn outlasts(&self, distance: f64) -> bool {
        self.room().gap > distance * (1.0 + self.scale.to_f64())
    }

    pub(crate) fn angles(&self) -> Angles {
        Angles::of(&self.checked)
    }

    /// What it has to spare.
    pub fn room(&self) -> Room {
        *self.room.get_or_init(|| self.measure())
    }

    fn measure(&self) -> Room {
        let certificate::ExactPose { view, quaternion, shift, scale } = &*self.checked;
        let factor = scale / dot(quaternion, quaternion);
        let turn = rotation(quaternion).map(|row| scaled(&row, &factor).map(Real::from));
        let (view, shift) = (view.clone().map(Real::from), shift.clone().map(Real::from));
        let plug = self.vertices.iter().map(|v| add(&apply(&turn, v), &shift)).collect_vec();
        let sum = plug.iter().fold(Vec3::default(), |sum, point| add(&sum, point));
        let centre = scaled(&sum, &(Real::one() / Real::from(plug.len() as i64)));
        let rough = plug.iter().map(|point| point.each_ref().map(Real::enclosure)).collect_vec();

        let mut room = Room { gap: f64::INFINITY, growth: f64::INFINITY };
        let rim = outline(&self.vertices, &view).expect("the view of a passage is not zero");
        for [a, b] in sides(&rim).map(|side| side.map(|i| &self.vertices[i])) {
            let normal = cross(&sub(b, a), &view);
            // Intervals leave few vertices that can be the nearest to this edge.
            let near = normal.each_ref().map(Real::enclosure);
            let heights = rough.iter().map(|point| dot(&near, point)).collect_vec();
            let floor = heights.iter().map(|height| height.lo).fold(f64::MIN, f64::max);
            let rivals = plug.iter().zip(&heights).filter(|(_, h)| h.hi >= floor || h.hi.is_nan());
            let reach = rivals.map(|(point, _)| dot(&normal, point)).max().unwrap_or_default();
            let float = |value: Real| value.to_float(f64::MANTISSA_DIGITS);
            let spare = float(dot(&normal, a) - &reach);
            let gap = spare.clone() / float(dot(&normal, &normal)).sqrt();
            let growth = spare / float(reach - dot(&normal, &centre));
            room =
                Room { gap: room.gap.min(gap.to_f64()), growth: room.growth.min(growth.to_f64()) };
        }
        room
    }
}

impl fmt::Debug for Passage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Passage")
            .field("view", &self.view)
            .field("quaternion", &self.quaternion)
            .field("shift", &self.shift)
            .field("scale", &self.scale)
            .finish()
    }
}
