//! Guesses, from the digits of a number, at its polynomial over a field or at its place in one.

use super::lattice::relations;
use crate::kernel::arithmetic::{Field, Real};
use malachite::Integer;
use rug::Float;
use std::sync::Arc;

/// An integer vector `c` with `c·values ≈ 0`. Values too far from 1 for machine numbers to span are
/// first scaled by powers of two.
fn find(values: &[Float], bits: u64) -> Option<Vec<Integer>> {
    let excess =
        |value: &Float| value.get_exp().filter(|exponent| exponent.abs() > 400).unwrap_or(0);
    let moderate: Vec<_> = values.iter().map(|value| value.clone() >> excess(value)).collect();
    let most = values.iter().map(excess).max()?;
    let shortest = relations(&moderate, bits as u32, |found| !found.is_empty()).pop()?;
    Some(shortest.into_iter().zip(values).map(|(c, value)| c << (most - excess(value))).collect())
}

/// A guess at a polynomial of at most this degree over `field` that vanishes at `x`, from `bits`
/// bits of `x`. Its top coefficient is an integer times `leading`; the others lie in `Z[θ]`.
pub fn vanishing_polynomial(
    field: Option<&Arc<Field>>,
    x: &Float,
    degree: usize,
    leading: &Real,
    bits: u64,
) -> Option<Vec<Real>> {
    let precision = bits as u32 + 16;
    let theta = field.map_or_else(Real::one, Real::generator).to_float(precision);
    let width = field.map_or(1, |field| field.degree());
    let (mut values, mut power) = (Vec::new(), Float::with_val(precision, 1));
    for _ in 0..degree {
        values.extend(
            std::iter::successors(Some(power.clone()), |v| Some(v.clone() * &theta)).take(width),
        );
        power *= x;
    }
    values.push(power * leading.to_float(precision));
    let mut relation = find(&values, bits)?;
    let top = Real::from(relation.pop()?) * leading;
    let element =
        |c: &[Integer]| Real::from_coefficients(field, c.iter().map(Into::into).collect());
    Some(relation.chunks(width).map(element).chain([top]).collect())
}

impl Field {
    /// `f'(θ)`. Times this, every algebraic integer of the field has integer coefficients, so it
    /// takes the large denominators out of a search.
    pub(super) fn different(self: &Arc<Self>) -> Real {
        let terms = self.polynomial().iter().zip(0..).skip(1);
        Real::fraction(self, terms.map(|(c, i)| c * Integer::from(i)).collect(), 1.into())
    }

    /// A guess at the element of the field that `x` approximates to its full precision. That must
    /// exceed the degree times the bits of a coefficient. The caller has to check the guess.
    pub fn recognise(self: &Arc<Self>, x: &Float) -> Option<Real> {
        [Real::one(), self.different()].iter().find_map(|leading| {
            let line = vanishing_polynomial(
                Some(self),
                x,
                1,
                leading,
                u64::from(x.prec()).checked_sub(4)?,
            )?;
            Some(-&line[0] * line[1].recip()?)
        })
    }
}
