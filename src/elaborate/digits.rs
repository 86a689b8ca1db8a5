//! Tells the verified checker where each root is.
//!
//! It needs an interval so short that the polynomial's slope plainly keeps its sign. And it is given the
//! root's digits, which it only has to verify.

use super::roots::{Root, Roots};
use super::text::{Text, exponent_above};
use crate::algebra::number::{Real, dense};
use crate::kernel::check::account::Account;
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::{Floor, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};

/// The digits come at this precision, and then at four times as much each time.
const FEWEST_BITS: u64 = 128;
/// They go up to this precision, or to this multiple of the bits of the statement's longest number.
const MOST_BITS: u64 = 8192;
const BITS_PER_HEIGHT: u64 = 32;

pub fn write(text: &mut Text, roots: &Roots, account: &Account) {
    let numbers = account.vertices.as_flattened().iter().chain([&account.scale]);
    let most_bits = MOST_BITS.max(BITS_PER_HEIGHT * numbers.map(Real::height).max().unwrap_or(0));
    text.lines("root", &roots.0, |text, root| {
        let denominator = root.denominator();
        let below = root.digits(&denominator);
        let (low, high) = (&below - Integer::from(1), below + Integer::from(2));
        text.list_of_words(&root.polynomial).words([&low, &high, &denominator]);
        let precisions = std::iter::successors(Some(FEWEST_BITS), |&bits| {
            (bits < most_bits).then_some(4 * bits)
        });
        let units =
            precisions.map(|bits| Integer::from(1) << (bits + denominator.significant_bits()));
        text.list(units.collect_vec(), |text, unit| text.words([root.digits(&unit), unit]))
            .list(&root.first_root, |text, image| text.number(image))
    });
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
