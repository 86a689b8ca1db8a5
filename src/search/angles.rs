//! The seven parameters of Steininger and Yurkevich (arXiv:2112.13754, section 2): the shadow
//! `T(x, y) R(α) M(θ1, φ1)` of the scaled plug lies inside the shadow `M(θ2, φ2)` of the hole.

use super::shadow::flat;
use super::shape::direction;
use crate::algebra::number::vector::{Matrix, apply, rotation, transpose};
use crate::algebra::number::{Real, floats};
use crate::kernel::certificate::ExactPose;
use std::f64::consts::TAU;

/// The parameters in radians; `x` and `y` are in the unit of the input.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Angles {
    pub x: f64,
    pub y: f64,
    pub alpha: f64,
    pub theta1: f64,
    pub phi1: f64,
    pub theta2: f64,
    pub phi2: f64,
}

/// The rows of `M(θ, φ)`, and below them the view `X(θ, φ)`.
pub fn projection(theta: f64, phi: f64) -> Matrix<f64> {
    let ((sin_theta, cos_theta), (sin_phi, cos_phi)) = (theta.sin_cos(), phi.sin_cos());
    [
        [-sin_theta, cos_theta, 0.0],
        [-cos_theta * cos_phi, -sin_theta * cos_phi, sin_phi],
        [cos_theta * sin_phi, sin_theta * sin_phi, cos_phi],
    ]
}

/// The angle of the point `(x, y)`, in `[0, 2π)`.
fn argument(x: f64, y: f64) -> f64 {
    y.atan2(x).rem_euclid(TAU).abs() % TAU
}

/// The angles `θ` and `φ` of a view.
fn spherical([x, y, z]: [f64; 3]) -> (f64, f64) {
    (argument(x, y), x.hypot(y).atan2(z))
}

impl Angles {
    /// The parameters of a unit view, a unit quaternion and a shift.
    pub fn new(view: &[f64; 3], quaternion: &[f64; 4], shift: &[f64; 3]) -> Self {
        let turn = rotation(quaternion);
        let (theta1, phi1) = spherical(apply(&transpose(&turn), view));
        let (theta2, phi2) = spherical(*view);
        let hole = projection(theta2, phi2);
        let [cos, sin, _] = apply(&hole, &apply(&turn, &projection(theta1, phi1)[0]));
        let [x, y] = flat(&apply(&hole, shift));
        let alpha = argument(cos, sin);
        Self { x: x + 0.0, y: y + 0.0, alpha, theta1, phi1, theta2, phi2 }
    }

    pub fn of(passage: &ExactPose) -> Self {
        Self::new(
            &direction(&passage.view.clone().map(Real::from)),
            &direction(&passage.quaternion.clone().map(Real::from)),
            &floats(&passage.shift.clone().map(Real::from)),
        )
    }
}
