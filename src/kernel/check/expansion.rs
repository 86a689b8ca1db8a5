//! Expands the weighted sum of a leaf in the coordinates `a, b` of its region.
//!
//! With the edge `d`, the plug point `p`, the hole's heights `h_i`, and `R` for `|q|² R(q)`,
//!
//! ```text
//! gap   = n · R p − |q|² Σ a_i h_i               n = d × u
//! rival = ⟨Y − I, R⟩                             if det Y = +1
//! rival = ⟨|u|² (Y − I) − 2 u (Yᵀ u)ᵀ, R⟩        if det Y = −1
//! ```
//!
//! where `⟨M, R⟩ = Σ M_xy R_xy`. At the passage that a proof supposes, every `gap + |q|² n · t` is
//! negative and no rival is positive.

use super::region::{Arithmetic, Region};
use crate::kernel::arithmetic::vector::{Matrix, add, apply, cross, dot, identity};
use crate::kernel::arithmetic::vector::{quadratic_form, scaled, sub, transpose};
use crate::kernel::certificate::tree::Monomial;
use std::array::from_fn;

/// The pairs `k ≤ l` of quaternion corners.
pub const PAIRS: [(usize, usize); 10] =
    [(0, 0), (1, 1), (2, 2), (3, 3), (0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];

/// The monomial `b_k b_l` of an entry of [`PAIRS`].
pub const fn pair_monomial(pair: usize) -> Monomial {
    Monomial::quaternion(PAIRS[pair].0).times(Monomial::quaternion(PAIRS[pair].1))
}

/// What a gap is made of.
#[derive(Clone, Copy)]
pub struct Contact<T> {
    pub direction: [T; 3],
    pub point: [T; 3],
    /// How far the shadow of `V/μ` reaches along `direction × u`, at each view corner.
    pub heights: [T; 3],
}

/// The polynomial `⟨matrix, R⟩ + |q|² (constant + normal · t)`.
#[derive(Clone)]
struct Quadratic<T> {
    matrix: Matrix<T>,
    constant: T,
    normal: [T; 3],
}

impl<T: Arithmetic> Quadratic<T> {
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        Self {
            matrix: from_fn(|row| add(&self.matrix[row], &other.matrix[row])),
            constant: self.constant.plus(&other.constant),
            normal: add(&self.normal, &other.normal),
        }
    }

    fn rival(matrix: Matrix<T>) -> Self {
        Self { matrix, constant: T::integer(0), normal: [0; 3].map(T::integer) }
    }
}

/// Sums `value` into the entry of `key`.
#[inline(always)]
fn gather<T: Arithmetic>(
    sums: &mut Vec<(Monomial, Quadratic<T>)>,
    key: Monomial,
    value: Quadratic<T>,
) {
    match sums.iter_mut().find(|(other, _)| *other == key) {
        Some((_, sum)) => *sum = sum.plus(&value),
        None => sums.push((key, value)),
    }
}

/// A sum of terms. It is empty at first, and again after [`Self::drain`].
pub struct Expansion<T> {
    /// For each multiplier, the weighted sums of `d p_x`, `d p_y`, `d p_z`, `h` and `d`.
    gaps: Vec<(Monomial, [[T; 3]; 5])>,
    forms: Vec<(Monomial, Quadratic<T>)>,
}

impl<T> Default for Expansion<T> {
    fn default() -> Self {
        Self { gaps: Vec::new(), forms: Vec::new() }
    }
}

impl<T: Arithmetic> Expansion<T> {
    #[inline(always)]
    pub fn add_gap(&mut self, weight: &T, monomial: Monomial, contact: &Contact<T>) {
        let (d, [x, y, z]) = (scaled(&contact.direction, weight), &contact.point);
        let parts =
            [scaled(&d, x), scaled(&d, y), scaled(&d, z), scaled(&contact.heights, weight), d];
        let Some((_, sums)) = self.gaps.iter_mut().find(|(other, _)| *other == monomial) else {
            return self.gaps.push((monomial, parts));
        };
        for (sum, part) in sums.as_flattened_mut().iter_mut().zip(parts.as_flattened()) {
            *sum = sum.plus(part);
        }
    }

    pub fn add_rival(
        &mut self,
        weight: &T,
        monomial: Monomial,
        (y, is_rotation): &(Matrix<T>, bool),
        views: &[[T; 3]; 3],
    ) {
        let one = identity();
        let change: Matrix<T> = from_fn(|row| scaled(&sub(&y[row], &one[row]), weight));
        if *is_rotation {
            return gather(&mut self.forms, monomial, Quadratic::rival(change));
        }
        for (j, second) in views.iter().enumerate() {
            let image = scaled(&apply(&transpose(y), second), &weight.plus(weight));
            for (i, first) in views.iter().enumerate() {
                let length = dot(first, second);
                let row = |x: usize| sub(&scaled(&change[x], &length), &scaled(&image, &first[x]));
                let key = monomial.times(Monomial::view(i)).times(Monomial::view(j));
                gather(&mut self.forms, key, Quadratic::rival(from_fn(row)));
            }
        }
    }

    /// Calls `visit` with each part of the `wanted` coefficients of `S` and `E`. Several parts can
    /// have one monomial. `shift` has the coefficients of `T`, or is `None` if `E` is zero.
    #[inline(always)]
    pub fn drain(
        &mut self,
        region: &Region<T>,
        shift: Option<&[T; 10]>,
        wanted: impl Fn(Monomial) -> bool,
        mut visit: impl FnMut(Monomial, T, T),
    ) {
        let is_wanted = |key: Monomial, pair| wanted(key.times(pair_monomial(pair)));
        for (monomial, [x, y, z, heights, direction]) in self.gaps.drain(..) {
            for (i, u) in region.views.iter().enumerate() {
                let key = monomial.times(Monomial::view(i));
                if (0..10).any(|pair| is_wanted(key, pair)) {
                    let form = Quadratic {
                        matrix: transpose(&[cross(&x, u), cross(&y, u), cross(&z, u)]),
                        constant: heights[i].negated(),
                        normal: shift.map_or([0; 3].map(T::integer), |_| cross(&direction, u)),
                    };
                    gather(&mut self.forms, key, form);
                }
            }
        }
        for (key, Quadratic { matrix, constant, normal: [x, y, z] }) in self.forms.drain(..) {
            let form = quadratic_form(&matrix, &constant);
            let residue = x.magnitude().plus(&y.magnitude()).plus(&z.magnitude());
            let mut images = [const { None }; 4];
            for (pair, (k, l)) in PAIRS.into_iter().enumerate() {
                if is_wanted(key, pair) {
                    let q = &region.corners[k];
                    let image = match &mut images[k] {
                        Some(image) => image,
                        none => none.insert([
                            dot(&form[0], q),
                            dot(&form[1], q),
                            dot(&form[2], q),
                            dot(&form[3], q),
                        ]),
                    };
                    let polar = dot(&region.corners[l], image);
                    let coefficient = if k == l { polar } else { polar.plus(&polar) };
                    let loss = shift.map_or(T::integer(0), |bound| residue.times(&bound[pair]));
                    visit(key.times(pair_monomial(pair)), coefficient, loss);
                }
            }
        }
    }
}

/// The coefficients of a quadratic form `T(b)` that is at least `|q|² |t|`.
///
/// The plug's centre is inside the hole, so `|t| ≤ r / μ`. If the anchor is `I` and `μ ≥ 1`, the
/// shift `vanishes`: the plug cannot shift further than its vertices have turned, so that
/// `|q|² |t| ≤ 2 r |q| |Im q|`. At every corner `|q| ≤ 1` and `|Im q| ≤ 1 − w`.
#[inline(always)]
pub fn shift_bound<T: Arithmetic>(
    region: &Region<T>,
    r: &T,
    shrink: &T,
    vanishes: bool,
) -> [T; 10] {
    let turned = |k: usize| T::integer(1).minus(&region.corners[k][0]);
    PAIRS.map(|(k, l)| {
        let polar = r.times(&if vanishes { turned(k).plus(&turned(l)) } else { shrink.clone() });
        if k == l { polar } else { polar.plus(&polar) }
    })
}

/// The weights with which three directions sum to `target`, if they are independent.
#[inline(always)]
pub fn solve<T: Arithmetic>([a, b, c]: [&[T; 3]; 3], target: &[T; 3]) -> Option<[T; 3]> {
    let adjugate = [cross(b, c), cross(c, a), cross(a, b)];
    Some(scaled(&apply(&adjugate, target), &dot(a, &adjugate[0]).reciprocal()?))
}
