//! The fields of a certificate, as the verified checker numbers them.
//!
//! It knows a number to be zero only if all its coefficients are, so each polynomial is replaced by
//! its irreducible factor.

use super::survey::Survey;
use crate::algebra::number::{Field, Real, dense};
use crate::algebra::polynomial::factor::factors;
use itertools::Itertools;
use malachite::Integer;
use std::sync::Arc;

pub struct Root {
    pub field: Arc<Field>,
    /// The factor of the field's polynomial that is zero at its generator.
    pub polynomial: Vec<Integer>,
    /// The statement's generator, in a layer's field.
    pub first_root: Option<Real>,
}

/// The statement's field, if it has one, and then those of the layers.
pub struct Roots(pub Vec<Root>);

impl Roots {
    pub fn of(survey: &Survey) -> Self {
        let root = |(field, first_root): &(Arc<Field>, Option<Real>)| {
            let vanishes = |p: &Vec<Integer>| Real::fraction(field, p.clone(), 1.into()).is_zero();
            let own = field.polynomial().to_vec();
            let factor = factors(own.clone()).and_then(|all| all.into_iter().find(vanishes));
            Root {
                field: field.clone(),
                polynomial: factor.unwrap_or(own),
                first_root: first_root.clone(),
            }
        };
        Self(survey.fields.iter().map(root).collect())
    }

    /// The number of the root that `x` is written in, its numerator and its denominator.
    pub fn parts(&self, x: &Real) -> (usize, Vec<Integer>, Integer) {
        let own = x.field().and_then(|field| self.0.iter().find_position(|r| r.field == *field));
        x.with_parts(|numerator, denominator| match own {
            Some((index, root)) if numerator.len() >= root.polynomial.len() => {
                let mut division = dense::divide(numerator.to_vec(), &root.polynomial);
                division.remainder.resize(division.remainder.len().max(1), 0.into());
                (index, division.remainder, denominator * division.scale)
            }
            _ => (own.map_or(0, |(index, _)| index), numerator.to_vec(), denominator.clone()),
        })
    }
}
