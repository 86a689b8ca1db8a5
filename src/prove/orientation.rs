//! Orientations of the plug: as anchors, and as matrices and quaternions in floating point.

use crate::algebra::number::vector::{
    Matrix, compose, dot, identity, neg, quaternion_square, scaled, unit,
};
use crate::algebra::number::{Real, floats};
use crate::kernel::check::{Anchor, Isometry};

/// The anchor of an orthogonal matrix that keeps the centre.
pub fn linear_anchor(matrix: Matrix<Real>) -> Option<Anchor> {
    Isometry::new(matrix).map(|isometry| Anchor { isometry, shift: Default::default() })
}

pub fn identity_anchor() -> Anchor {
    linear_anchor(identity()).expect("the identity is orthogonal")
}

pub fn float_matrix(exact: &Matrix<Real>) -> Matrix<f64> {
    exact.each_ref().map(floats)
}

/// The reflection `S_u`, which leaves shadows along `view` as they are.
pub fn mirror(view: &[f64; 3]) -> Matrix<f64> {
    let share = 2.0 / dot(view, view);
    std::array::from_fn(|i| std::array::from_fn(|j| f64::from(i == j) - share * view[i] * view[j]))
}

/// A unit quaternion of the rotation that casts the same shadow as `orientation`.
pub fn rotation_with_shadow(
    view: &[f64; 3],
    orientation: &Matrix<f64>,
    is_rotation: bool,
) -> [f64; 4] {
    quaternion(&if is_rotation { *orientation } else { compose(&mirror(view), orientation) }, true)
}

/// A unit quaternion of the rotation `±matrix`.
pub fn quaternion(matrix: &Matrix<f64>, is_rotation: bool) -> [f64; 4] {
    let square = quaternion_square(&if is_rotation { *matrix } else { matrix.each_ref().map(neg) });
    let row = (0..4).max_by(|&i, &j| square[i][i].total_cmp(&square[j][j])).unwrap_or(0);
    scaled(&unit(&square[row]), &square[row][0].signum())
}
