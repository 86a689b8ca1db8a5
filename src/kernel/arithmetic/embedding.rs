//! One number field inside another, given by the image of its generator.
//!
//! A number that satisfies the polynomial of a field and lies in its isolating interval is the
//! generator. That one test makes every lifted number equal to the original, whether or not either
//! polynomial is irreducible.

use super::dense;
use super::field::Field;
use super::real::{Real, over_one_denominator};
use malachite::base::num::basic::traits::One;
use malachite::{Integer, Rational};
use std::sync::Arc;

/// Rewrites the numbers of a field, with the same values, in a field around it.
#[derive(Clone)]
pub struct Embedding {
    pub subfield: Subfield,
    /// `None` if the image is rational.
    large: Option<Arc<Field>>,
}

/// An embedding without its large field, so that the large field can own it.
#[derive(Clone)]
pub struct Subfield {
    pub field: Arc<Field>,
    /// The powers of the generator's image, as numerators over `denominator`.
    powers: Vec<Vec<Integer>>,
    denominator: Integer,
}

impl Embedding {
    /// The embedding of `small` in the field of `image`, if `image` equals its generator.
    pub fn new(small: &Arc<Field>, image: &Real) -> Option<Self> {
        let (lo, hi) = small.isolating_interval();
        if *image <= lo.into() || *image >= hi.into() {
            return None;
        }
        let mut powers = vec![Real::one()];
        for i in 0..small.degree() {
            powers.push(&powers[i] * image);
        }
        let reciprocal = |x: &Real| x.with_parts(|_, d| Rational::from_integers_ref(&1.into(), d));
        let (factors, denominator) =
            over_one_denominator(&powers.iter().map(reciprocal).collect::<Vec<_>>());
        let numerator = |(x, factor): (&Real, _)| x.with_parts(|p, _| dense::product(p, &[factor]));
        let powers = powers.iter().zip(factors).map(numerator).collect();
        let subfield = Subfield { field: Arc::clone(small), powers, denominator };
        let value = subfield.at_image(small.polynomial(), &Integer::ONE, image.field());
        value.is_zero().then(|| Self { subfield, large: image.field().cloned() })
    }

    /// A number of the small field, written in the large one. Any other number stays as it is.
    pub fn lift(&self, x: &Real) -> Real {
        if x.field() == Some(&self.subfield.field) {
            x.with_parts(|p, d| self.subfield.at_image(p, d, self.large.as_ref()))
        } else {
            x.clone()
        }
    }
}

impl Subfield {
    /// `p(image) / d` in `large`, the field of the image. `p` has at most the subfield's degree.
    pub fn at_image(&self, p: &[Integer], d: &Integer, large: Option<&Arc<Field>>) -> Real {
        let add = |sum: Vec<_>, (c, power): (_, &Vec<_>)| {
            dense::combination(&Integer::ONE, &sum, c, power)
        };
        let mut sum = p.iter().zip(&self.powers).fold(Vec::new(), add);
        let denominator = d * &self.denominator;
        match large {
            Some(large) => Real::fraction(large, sum, denominator),
            None => Rational::from_integers(sum.pop().unwrap_or_default(), denominator).into(),
        }
    }
}
