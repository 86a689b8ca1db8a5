//! A single generator for `K(α)`, or for the subfield that some numbers generate.
//!
//! The powers of a candidate `γ = a + bα` are vectors in the basis `θ^i α^j`. The first linear
//! dependence among them is the polynomial of `γ`, and solving for another vector writes that
//! number in terms of `γ`. Both are done modulo primes. Of a few candidates, the one with the
//! shortest polynomial is taken, since every later operation pays for its length.

use super::float::float_to_rational;
use super::modular::{Fractions, reconstruct};
use super::root::{Root, evaluate, field_near};
use crate::algebra::polynomial::factor::factors;
use crate::algebra::polynomial::prime::Prime;
use crate::algebra::polynomial::reduction::Reduction;
use crate::algebra::polynomial::span::Orbit;
use crate::kernel::arithmetic::{Field, Real, dense};
use crate::{Error, Result};
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::{Floor, Pow};
use malachite::base::num::basic::traits::One;
use malachite::base::num::factorization::traits::IsPrime;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use std::sync::Arc;

/// The most primes that go into one reconstruction.
const MAX_PRIMES: usize = 1 << 12;

/// The number `a + bα`, as `[a, b]`.
pub type Linear = [Real; 2];

/// `K[α]`, where `α` is a root of a polynomial over `K`.
pub struct Algebra<'a> {
    pub field: Option<&'a Arc<Field>>,
    pub root: &'a Root,
}

impl Algebra<'_> {
    fn width(&self) -> usize {
        self.field.map_or(1, |field| field.degree())
    }

    pub fn dimension(&self) -> usize {
        self.width() * (self.root.polynomial.len() - 1)
    }

    /// The multiplication by `a + bα` modulo the prime.
    fn times(&self, prime: Prime, [a, b]: &Linear) -> Option<impl Fn(&[u64]) -> Vec<u64>> {
        let (reduction, width) = (Reduction::new(prime, self.field)?, self.width());
        let q: Vec<_> =
            self.root.polynomial.iter().map(|c| reduction.number(c)).collect::<Option<_>>()?;
        let (a, minus_b) = (reduction.number(a)?, reduction.number(&-b)?);
        Some(move |x: &[u64]| {
            let x = x.chunks(width).collect_vec();
            let minus_top = reduction.remainder(prime.product(&minus_b, x[x.len() - 1]));
            let entry = |j: usize| {
                let carried =
                    j.checked_sub(1).map_or(Vec::new(), |j| prime.product(&minus_b, x[j]));
                let moved = prime.difference(carried, &prime.product(&minus_top, &q[j]));
                let entry = reduction.remainder(prime.difference(prime.product(&a, x[j]), &moved));
                entry.into_iter().pad_using(width, |_| 0)
            };
            (0..x.len()).flat_map(entry).collect()
        })
    }

    fn one(&self, prime: Prime) -> Vec<u64> {
        [prime.one].into_iter().pad_using(self.dimension(), |_| 0).collect()
    }

    fn powers(&self, prime: Prime, gamma: &Linear) -> Option<Orbit> {
        Some(Orbit::new(prime, self.one(prime), self.times(prime, gamma)?))
    }

    /// The likely degree of `gamma`, as each prime in turn shows it. None shows too much.
    pub fn degrees(&self, gamma: &Linear) -> impl Iterator<Item = usize> {
        Prime::large().filter_map(|prime| Some(self.powers(prime, gamma)?.polynomial.len() - 1))
    }

    /// The rationals whose images `part` takes from the powers of `gamma`, if at most so many
    /// primes show them. A prime that loses a degree is refused.
    fn solve(
        &self,
        gamma: &Linear,
        degree: usize,
        most: usize,
        part: impl Fn(Prime, Orbit) -> Option<Vec<u64>>,
    ) -> Option<Fractions> {
        reconstruct(most, |prime| {
            part(prime, self.powers(prime, gamma).filter(|p| p.polynomial.len() == degree + 1)?)
        })
    }

    /// The polynomial of a rational multiple of `gamma` for which it is short, and that multiple.
    fn polynomial(&self, gamma: &Linear, degree: usize) -> Option<(Vec<Integer>, Linear)> {
        let (polynomial, _) = self.solve(gamma, degree, MAX_PRIMES, |_, p| Some(p.polynomial))?;
        let (mut polynomial, mut scale) = (dense::primitive(polynomial), Rational::ONE);
        for (prime, up) in (2..100u64).filter(IsPrime::is_prime).cartesian_product([true, false]) {
            let factor = Integer::from(prime);
            loop {
                let power = |i: usize| (&factor).pow(if up { degree - i } else { i } as u64);
                let scaled = dense::primitive(
                    polynomial.iter().enumerate().map(|(i, c)| c * power(i)).collect(),
                );
                if cost(&scaled) >= cost(&polynomial) {
                    break;
                }
                polynomial = scaled;
                scale *= Rational::from(&factor).pow(if up { 1i64 } else { -1 });
            }
        }
        Some((polynomial, gamma.each_ref().map(|c| c * Real::from(scale.clone()))))
    }

    /// The best few candidates of this degree are compared; gives the polynomial and the generator.
    pub fn choose(
        &self,
        candidates: impl Iterator<Item = Linear>,
        degree: usize,
    ) -> Option<(Vec<Integer>, Linear)> {
        let generators = candidates
            .filter(|gamma| self.degrees(gamma).next() == Some(degree))
            .take(if degree > 64 { 2 } else { 8 });
        generators
            .filter_map(|gamma| self.polynomial(&gamma, degree))
            .min_by_key(|(polynomial, _)| cost(polynomial))
    }

    /// The field of `gamma`, and unchecked guesses at `others` in it.
    pub fn build(
        &self,
        (polynomial, gamma): (Vec<Integer>, Linear),
        others: &[Linear],
    ) -> Result<(Arc<Field>, Vec<Real>)> {
        let degree = polynomial.len() - 1;
        let field = self.locate(polynomial, &gamma)?;
        let expressed = |prime, powers: Orbit| {
            let other = |x| powers.express(self.times(prime, x)?(&self.one(prime)));
            Some(others.iter().map(other).collect::<Option<Vec<_>>>()?.concat())
        };
        let (numerators, denominator) =
            self.solve(&gamma, degree, MAX_PRIMES, expressed).ok_or_else(too_large)?;
        let number = |c: &[Integer]| Real::fraction(&field, c.to_vec(), denominator.clone());
        let numbers = numerators.chunks(degree).map(number).collect();
        Ok((field, numbers))
    }

    /// The field whose generator is the root `a + bα` of the polynomial, in a simple interval.
    fn locate(&self, polynomial: Vec<Integer>, [a, b]: &Linear) -> Result<Arc<Field>> {
        let mut outcome = Err(too_large());
        // `b` magnifies the error of `α`. In a field with a large generator, a short `b` is large.
        let guard = 64 + b.abs().bounds(0).1.floor().significant_bits();
        for bits in (1..14).map(|level| 1u64 << level) {
            let alpha =
                float_to_rational(&self.root.approximate(bits + guard)).ok_or_else(too_large)?;
            let value = (a + b * Real::from(alpha)).bounds(bits + 8).0;
            outcome = field_near(&polynomial, &value, bits);
            if outcome.is_ok() {
                break;
            }
        }
        outcome
    }
}

/// The minimal polynomial: primitive, from low to high, with a positive leading coefficient. It is
/// verified to vanish, and proved irreducible; `None` if that proof would take too long.
pub fn minimal_polynomial(x: &Real) -> Option<Vec<Integer>> {
    let algebra = Algebra { field: x.field(), root: &Root::rational(&Rational::default()) };
    let gamma = [x.clone(), Real::zero()];
    let degree = algebra.degrees(&gamma).take(3).max()?;
    let (multiple, _) = algebra.solve(&gamma, degree, usize::MAX, |_, p| Some(p.polynomial))?;
    factors(multiple)?.into_iter().find(|factor| evaluate(factor, x).is_zero())
}

pub fn too_large() -> Error {
    Error::input("the numbers are too long to be put in one number field")
}

/// What a polynomial costs in use. Each reduction multiplies by the leading coefficient.
pub fn cost(polynomial: &[Integer]) -> u64 {
    let leading = polynomial.last().map_or(0, |c| c.significant_bits());
    polynomial.iter().map(|c| c.significant_bits()).sum::<u64>()
        + leading * polynomial.len() as u64 / 2
}
