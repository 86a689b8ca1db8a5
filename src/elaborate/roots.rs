//! The fields of a certificate, as the verified checker wants them.
//!
//! It knows a number to be zero only if all its coefficients are, so each polynomial is replaced by
//! its irreducible factor. It needs an interval so short that the slope plainly keeps its sign. And
//! it is told the root's digits, which it only has to verify.

use super::survey::Survey;
use super::text::{Text, exponent_above};
use crate::algebra::number::{Field, Real, dense};
use crate::algebra::polynomial::factor::factors;
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::{Floor, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use std::sync::Arc;

/// The digits come at this precision, and then at four times as much each time.
const FEWEST_BITS: u64 = 128;
/// They go up to this precision, or to this multiple of the bits of the statement's longest number.
const MOST_BITS: u64 = 8192;
const BITS_PER_HEIGHT: u64 = 32;

struct Root {
    field: Arc<Field>,
    /// The factor of the field's polynomial that is zero at its generator.
    polynomial: Vec<Integer>,
    /// The statement's generator, in a layer's field.
    first_root: Option<Real>,
}

/// The statement's field, if it has one, and then those of the layers.
pub struct Roots {
    roots: Vec<Root>,
    most_bits: u64,
}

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
        let account = survey.account();
        let numbers = account.vertices.as_flattened().iter().chain([&account.scale]);
        let height = numbers.map(Real::height).max().unwrap_or(0);
        Self {
            roots: survey.fields.iter().map(root).collect(),
            most_bits: MOST_BITS.max(BITS_PER_HEIGHT * height),
        }
    }

    /// The number of the root that `x` is written in, its numerator and its denominator.
    pub fn parts(&self, x: &Real) -> (usize, Vec<Integer>, Integer) {
        let own =
            x.field().and_then(|field| self.roots.iter().find_position(|r| r.field == *field));
        x.with_parts(|numerator, denominator| match own {
            Some((index, root)) if numerator.len() >= root.polynomial.len() => {
                let mut division = dense::divide(numerator.to_vec(), &root.polynomial);
                division.remainder.resize(division.remainder.len().max(1), 0.into());
                (index, division.remainder, denominator * division.scale)
            }
            _ => (own.map_or(0, |(index, _)| index), numerator.to_vec(), denominator.clone()),
        })
    }

    pub fn write(&self, text: &mut Text) {
        text.lines("root", &self.roots, |text, root| {
            let denominator = root.denominator();
            let below = root.digits(&denominator);
            let (low, high) = (&below - Integer::from(1), below + Integer::from(2));
            text.list_of_words(&root.polynomial).words([&low, &high, &denominator]);
            let precisions = std::iter::successors(Some(FEWEST_BITS), |&bits| {
                (bits < self.most_bits).then_some(4 * bits)
            });
            let units =
                precisions.map(|bits| Integer::from(1) << (bits + denominator.significant_bits()));
            text.list(units.collect_vec(), |text, unit| text.words([root.digits(&unit), unit]))
                .list(&root.first_root, |text, image| text.number(image))
        });
    }
}

impl Root {
    /// `unit · θ` rounded down, or perhaps one less if that is all but whole.
    fn digits(&self, unit: &Integer) -> Integer {
        let (low, _) = Real::generator(&self.field).bounds(unit.significant_bits() + 8);
        (low * Rational::from(unit)).floor()
    }

    /// A power of ten, such that over a few steps of its reciprocal the slope changes but little.
    fn denominator(&self) -> Integer {
        let theta = Real::generator(&self.field);
        let slope = self.polynomial.iter().zip(0u64..).skip(1).map(|(c, i)| c * Integer::from(i));
        let slope = Real::fraction(&self.field, slope.collect(), 1.into());
        let degree = self.polynomial.len() as i64;
        let bend = dense::length_bits(&self.polynomial) as i64
            + 2 * i64::from(degree.ilog2() + 1)
            + degree * (exponent_above(&theta).max(0) + 1);
        let bits = (bend + 10 - exponent_above(&slope)).max(50);
        Integer::from(10).pow(bits.unsigned_abs().div_ceil(3))
    }
}
