//! The real roots of a polynomial over one field, before they are numbers of any field.

use super::float::rational_to_float;
use crate::algebra::polynomial::gcd::Divisors;
use crate::algebra::polynomial::meter::{Meter, Metered};
use crate::algebra::polynomial::recursive::Recursive;
use crate::algebra::polynomial::resultant::exact_quotient;
use crate::algebra::polynomial::roots::isolate;
use crate::kernel::arithmetic::bracket::Bracket;
use crate::kernel::arithmetic::field::MAX_DEGREE;
use crate::kernel::arithmetic::real::over_one_denominator;
use crate::kernel::arithmetic::{Field, Real};
use crate::{Error, Result};
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::Floor;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use rug::Float;
use std::cmp::Ordering;
use std::sync::Arc;

/// The most work that goes into parting the roots of one polynomial, over the integers and over a
/// field: a few seconds each.
const MAX_WORK: [u64; 2] = [1 << 32, 1 << 28];

/// The value at `x` of the polynomial with these coefficients, low to high.
pub fn evaluate(p: &[impl Clone + Into<Real>], x: &Real) -> Real {
    p.iter().rev().fold(Real::zero(), |sum, c| sum * x + c.clone().into())
}

/// The field of the only root within about `2^-bits` of `near`, with a simple interval.
pub fn field_near(polynomial: &[Integer], near: &Rational, bits: u64) -> Result<Arc<Field>> {
    let cell = Rational::from((near << bits).floor());
    let (lo, hi) = (&cell - Rational::ONE, cell + Rational::from(2));
    Field::new(polynomial.to_vec(), lo >> bits, hi >> bits)
}

fn monic(p: &[Real]) -> Vec<Real> {
    let scale = p.last().and_then(Real::recip).unwrap_or_default();
    p.iter().map(|c| c * &scale).collect()
}

/// A positive multiple of `p` without denominators.
pub fn integral(p: &[Real]) -> Vec<Real> {
    let denominator = |x: Real| x.with_parts(|_, d| Real::from(d.clone()));
    let scale = p.iter().fold(Real::one(), |scale, c| denominator(c * &scale) * scale);
    p.iter().map(|c| c * &scale).collect()
}

fn integers(p: &[Real]) -> Option<Vec<Integer>> {
    p.iter().map(|c| Integer::try_from(c.as_rational()?).ok()).collect()
}

/// The only root of the monic, squarefree `polynomial` from `lo` to `hi`, and neither of them.
#[derive(Clone)]
pub struct Root {
    pub polynomial: Vec<Real>,
    pub lo: Rational,
    pub hi: Rational,
}

impl Root {
    /// The generator of a field.
    pub fn generator(field: &Field) -> Self {
        let polynomial = field.polynomial().iter().cloned().map(Real::from).collect_vec();
        let (lo, hi) = field.isolating_interval();
        Self { polynomial: monic(&polynomial), lo, hi }
    }

    pub fn rational(value: &Rational) -> Self {
        let polynomial = vec![(-value).into(), Real::one()];
        Self { polynomial, lo: value - Rational::ONE, hi: value + Rational::ONE }
    }

    pub fn equals(&self, x: &Real) -> bool {
        let inside = Real::from(self.lo.clone()) < *x && *x < Real::from(self.hi.clone());
        inside && evaluate(&self.polynomial, x).is_zero()
    }

    /// How the root compares with `x`.
    pub fn compare(&self, x: &Real) -> Ordering {
        let (lo, hi) = (Real::from(self.lo.clone()), Real::from(self.hi.clone()));
        let sign = |x| evaluate(&self.polynomial, x).sign();
        match sign(x.clamp(&lo, &hi)) {
            Ordering::Equal => Ordering::Equal,
            here if here == sign(&lo) => Ordering::Greater,
            _ => Ordering::Less,
        }
    }

    /// The proper monic factor of its polynomial that has the root, if a factor is shared with `other`.
    pub fn factor_by(&self, other: &[Real]) -> Option<Vec<Real>> {
        let meter = &Meter::default();
        let divisors =
            Divisors::new(other.iter().chain(&self.polynomial).find_map(Real::field), meter);
        let [p, q] = [&self.polynomial[..], other].map(Recursive::univariate);
        q.variable()?;
        let common = divisors.primitive_gcd(&p, &q).ok()?;
        let sign = |x: &Rational| evaluate(&common.to_univariate(), &x.clone().into()).sign();
        let factor = match sign(&self.lo) == sign(&self.hi) {
            true => exact_quotient(&p, &common, meter).ok()?,
            false => common,
        };
        (factor.degree() < p.degree()).then(|| monic(&factor.to_univariate()))
    }

    /// Bounds at most `2^-bits` apart.
    pub fn bounds(&self, bits: u64) -> (Rational, Rational) {
        let mut bracket = Bracket::new(&self.lo, &self.hi);
        let p = integral(&self.polynomial);
        // Horner's rule without division gives the value times a power of the denominator.
        let values = |part: &Bracket| {
            let value = |x: Integer| {
                let (x, denominator) = (Real::from(x), Real::from(part.denominator.clone()));
                let (mut sum, mut power) = (Real::zero(), Real::one());
                for c in p.iter().rev() {
                    sum = sum * &x + c * &power;
                    power = power * &denominator;
                }
                let accuracy = part.denominator.significant_bits() + 8;
                sum.element().map_or_else(|| sum.bounds(0), |a| a.bounds(accuracy)).0
            };
            let ends = [part.start.clone(), &part.start + &part.width].map(value);
            let scaled = over_one_denominator(&ends).0;
            [scaled[0].clone(), scaled[1].clone()]
        };
        match integers(&p) {
            Some(p) => bracket.narrow(|part| part.values(&p), bits),
            None => bracket.narrow(values, bits),
        }
        bracket.ends()
    }

    /// The root, to within `2^-bits`.
    pub fn approximate(&self, bits: u64) -> Float {
        let value = self.bounds(bits + 1).0;
        let whole_bits = (value.numerator_ref() / value.denominator_ref()).significant_bits();
        rational_to_float(&value, (bits + whole_bits + 2) as u32)
    }
}

/// The distinct real roots of a polynomial.
pub struct Roots {
    pub ascending: Vec<Root>,
    /// Whether any root, real or not, is multiple.
    pub has_repeats: bool,
}

/// The roots of a polynomial (low to high) whose coefficients lie in one field.
pub fn isolated_roots(polynomial: &[Real]) -> Result<Roots> {
    let p = Recursive::univariate(polynomial);
    if p.is_zero() {
        return Err(Error::input("every number is a root of the zero polynomial"));
    }
    if p.degree() > MAX_DEGREE {
        return Err(Error::input(format!("the degree of a polynomial is limited to {MAX_DEGREE}")));
    }
    let roots =
        roots_of(&p, &Divisors::new(polynomial.iter().find_map(Real::field), &Meter::default()));
    roots.map_err(|_| Error::input("the roots of the polynomial lie too close together"))
}

fn roots_of(p: &Recursive<Real>, divisors: &Divisors) -> Metered<Roots> {
    let (meter, repeated) = (divisors.meter, divisors.repeated_part(p)?);
    let mut simple = exact_quotient(p, &repeated, meter)?.normalised(meter)?;
    let [for_integers, for_field] = MAX_WORK.map(|units| Meter::default().allowing(units));
    let found = match integers(&simple.to_univariate()) {
        Some(p) => isolate(&p, &for_integers)?,
        None => isolate(&simple.to_univariate(), &for_field)?,
    };
    // A root that a cut has hit need not be searched for as a factor.
    for root in found.iter().filter(|root| root.is_exact()) {
        let line = Recursive::univariate(&Root::rational(&root.lo.to_rational()).polynomial);
        simple = exact_quotient(&simple, &line, meter)?;
    }
    let polynomial = monic(&simple.to_univariate());
    let ascending =
        found.iter().map(|root| match [&root.lo, &root.hi].map(|end| end.to_rational()) {
            [lo, hi] if lo == hi => Root::rational(&lo),
            [lo, hi] => Root { polynomial: polynomial.clone(), lo, hi },
        });
    Ok(Roots { ascending: ascending.collect(), has_repeats: repeated.variable().is_some() })
}
