//! Exact real algebraic numbers: rationals, and polynomials in the generator `θ` of a [`Field`].
//!
//! Arithmetic is that of polynomials modulo the polynomial of `θ`. Every comparison comes down to
//! [`Field::evaluate`], whose result each number remembers as a floating-point enclosure.

use super::bracket::fraction;
use super::dense::{self, Division};
use super::field::Field;
use super::vector::Scalar;
use malachite::base::num::arithmetic::traits::{DivExact, Gcd, Lcm, Reciprocal, Sign};
use malachite::base::num::basic::traits::{One, Two, Zero};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::{Ceiling, Floor};
use malachite::{Integer, Natural, Rational};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::{Arc, OnceLock};

/// An exact real algebraic number.
///
/// Put numbers from different sources in one field first. An operator or a comparison that meets
/// two fields asks [`Shortcuts::in_one_field`] each time, and panics if that has no answer.
/// Division by zero panics, as it does for integers.
#[derive(Clone)]
pub enum Real {
    Rational(Rational),
    Algebraic(Arc<Element>),
}

/// What the rest of a program may do for the arithmetic. The checker needs none of it.
pub trait Shortcuts {
    /// The same two values in one field.
    fn in_one_field(_: [&Real; 2]) -> Option<[Real; 2]> {
        None
    }

    /// A guess at the reciprocal, which is verified. In a large field Euclid's algorithm is slow.
    fn guess_reciprocal(_: &Real) -> Option<Real> {
        None
    }
}

/// `numerator(θ) / denominator` in lowest terms. The denominator is positive, and the degree of the
/// numerator is at least 1 and below that of the field.
pub struct Element {
    pub field: Arc<Field>,
    pub numerator: Vec<Integer>,
    pub denominator: Integer,
    enclosure: OnceLock<Interval>,
}

/// The real numbers from `lo` to `hi`. An end that is infinite or NaN bounds nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub lo: f64,
    pub hi: f64,
}

impl Interval {
    /// The narrowest interval that holds `lo` and `hi`.
    pub fn around(lo: &Rational, hi: &Rational) -> Self {
        Self { lo: f64::rounding_from(lo, Floor).0, hi: f64::rounding_from(hi, Ceiling).0 }
    }

    /// The sign that all its members have, if there is one.
    #[inline]
    pub fn sign(&self) -> Option<Ordering> {
        let sign = self.lo.partial_cmp(&0.0)?;
        (self.hi.partial_cmp(&0.0)? == sign).then_some(sign)
    }
}

impl Element {
    /// Bounds whose distance is at most `2^-bits` times the absolute value.
    pub fn bounds(&self, bits: u64) -> (Rational, Rational) {
        let size = self.denominator.significant_bits();
        let loss = dense::length_bits(&self.numerator).saturating_sub(size);
        let Some((value, exponent)) = self.field.evaluate(&self.numerator, bits + 8, loss) else {
            return (Rational::ZERO, Rational::ZERO);
        };
        // The quotient has from bits + 5 to bits + 6 bits. So the error of the value moves it by
        // less than 1/2, and the two roundings by less than 3/2.
        let shift = (bits + 5 + size) as i64 - value.significant_bits() as i64;
        let quotient = ((value << (shift + 2)) / &self.denominator) >> 2u32;
        let scaled = |n: Integer| Rational::from(n) >> (shift + exponent as i64);
        (scaled(&quotient - Integer::TWO), scaled(quotient + Integer::TWO))
    }
}

impl Real {
    pub const fn zero() -> Self {
        Self::Rational(Rational::ZERO)
    }

    pub const fn one() -> Self {
        Self::Rational(Rational::ONE)
    }

    /// `numerator(θ) / denominator`, for any polynomial and any denominator but zero.
    pub fn fraction(field: &Arc<Field>, numerator: Vec<Integer>, denominator: Integer) -> Self {
        let Division { scale, remainder: mut numerator, .. } =
            dense::divide(numerator, field.polynomial());
        let mut denominator = denominator * scale;
        if numerator.len() <= 1 {
            return Rational::from_integers(numerator.pop().unwrap_or_default(), denominator)
                .into();
        }
        let common = dense::content(&numerator, denominator.unsigned_abs_ref().clone());
        let common = Integer::from_sign_and_abs(denominator > 0, common);
        dense::divide_exactly(&mut numerator, &common);
        dense::divide_exactly(std::slice::from_mut(&mut denominator), &common);
        Self::reduced(field, numerator, denominator)
    }

    fn reduced(field: &Arc<Field>, numerator: Vec<Integer>, denominator: Integer) -> Self {
        let (field, enclosure) = (Arc::clone(field), OnceLock::new());
        Self::Algebraic(Arc::new(Element { field, numerator, denominator, enclosure }))
    }

    /// The sum of `coefficients[i]·θ^i`. Without a field, `θ` is taken to be 0.
    pub fn from_coefficients(field: Option<&Arc<Field>>, coefficients: Vec<Rational>) -> Self {
        let Some(field) = field else {
            return coefficients.into_iter().next().unwrap_or_default().into();
        };
        let (numerator, denominator) = over_one_denominator(&coefficients);
        Self::fraction(field, numerator, denominator)
    }

    /// The field that the number is written in; `None` for a rational.
    pub fn field(&self) -> Option<&Arc<Field>> {
        match self {
            Real::Rational(_) => None,
            Real::Algebraic(a) => Some(&a.field),
        }
    }

    /// An interval around the number, at most two ulps wide. Zero gives `[0, 0]`.
    pub fn enclosure(&self) -> Interval {
        match self {
            Real::Rational(value) => Interval::around(value, value),
            Real::Algebraic(a) => *a.enclosure.get_or_init(|| {
                let (lo, hi) = a.bounds(56);
                Interval::around(&lo, &hi)
            }),
        }
    }

    pub fn sign(&self) -> Ordering {
        match self {
            Real::Rational(value) => value.sign(),
            Real::Algebraic(a) => self.enclosure().sign().unwrap_or_else(|| a.bounds(1).0.sign()),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.sign().is_eq()
    }

    pub fn abs(&self) -> Self {
        if self.sign().is_lt() { -self } else { self.clone() }
    }

    /// The reciprocal, unless the number is zero.
    pub fn recip(&self) -> Option<Self> {
        let a = match self {
            _ if self.is_zero() => return None,
            Real::Rational(value) => return Some(value.reciprocal().into()),
            Real::Algebraic(a) => a,
        };
        if let Some(guess) = Self::guess_reciprocal(self).filter(|x| x * self == Self::one()) {
            return Some(guess);
        }
        let mut modulus = a.field.polynomial().to_vec();
        loop {
            let (mut gcd, cofactor) = dense::euclid(&a.numerator, &modulus);
            if gcd.len() == 1 {
                let numerator = cofactor.into_iter().map(|c| c * &a.denominator).collect();
                return Some(Self::fraction(&a.field, numerator, gcd.swap_remove(0)));
            }
            // The polynomial was reducible. θ is no root of this factor, as the number is not zero.
            modulus = dense::primitive(dense::divide(modulus, &gcd).quotient);
        }
    }

    /// `self + sign·other`.
    fn sum(&self, sign: i32, other: &Self) -> Self {
        match (self, other) {
            (Real::Rational(a), Real::Rational(b)) => if sign > 0 { a + b } else { a - b }.into(),
            (_, Real::Rational(b)) if *b == 0 => self.clone(),
            _ => self.combine(other, &|p, d, q, e| {
                let common = Integer::from(d.unsigned_abs_ref().gcd(e.unsigned_abs_ref()));
                let (left, right) = (e.div_exact(&common), d.div_exact(&common));
                (dense::combination(&left, p, &(right * Integer::from(sign)), q), left * d)
            }),
        }
    }

    /// Calls `f` with the numerator, as a polynomial in `θ`, and the denominator.
    pub fn with_parts<T>(&self, f: impl FnOnce(&[Integer], &Integer) -> T) -> T {
        match self {
            Real::Algebraic(a) => f(&a.numerator, &a.denominator),
            Real::Rational(value) => {
                let (numerator, denominator) = fraction(value);
                f(&[numerator], &denominator)
            }
        }
    }

    /// Applies a rule for the fractions `p / d` and `q / e` to two numbers.
    fn combine(
        &self,
        other: &Self,
        rule: &impl Fn(&[Integer], &Integer, &[Integer], &Integer) -> (Vec<Integer>, Integer),
    ) -> Self {
        if self.field().zip(other.field()).is_some_and(|(a, b)| a != b) {
            let pair = Self::in_one_field([self, other]);
            let [a, b] = pair.expect("the two numbers have a common field");
            return a.combine(&b, rule);
        }
        let (numerator, denominator) =
            self.with_parts(|p, d| other.with_parts(|q, e| rule(p, d, q, e)));
        match self.field().or(other.field()) {
            Some(field) => Self::fraction(field, numerator, denominator),
            None => Rational::from_integers(
                numerator.into_iter().next().unwrap_or_default(),
                denominator,
            )
            .into(),
        }
    }
}

/// Integer numerators, and their least common denominator.
pub fn over_one_denominator(values: &[Rational]) -> (Vec<Integer>, Integer) {
    let denominator = values.iter().fold(Natural::ONE, |lcm, c| lcm.lcm(c.denominator_ref()));
    let scaled = |c: &Rational| {
        Integer::from_sign_and_abs(
            *c >= 0,
            (&denominator).div_exact(c.denominator_ref()) * c.numerator_ref(),
        )
    };
    (values.iter().map(scaled).collect(), denominator.into())
}

impl From<Rational> for Real {
    fn from(value: Rational) -> Self {
        Self::Rational(value)
    }
}

impl Add for &Real {
    type Output = Real;
    fn add(self, other: Self) -> Real {
        self.sum(1, other)
    }
}

impl Sub for &Real {
    type Output = Real;
    fn sub(self, other: Self) -> Real {
        self.sum(-1, other)
    }
}

impl Mul for &Real {
    type Output = Real;
    fn mul(self, other: Self) -> Real {
        match (self, other) {
            (Real::Rational(a), Real::Rational(b)) => (a * b).into(),
            (Real::Rational(a), _) | (_, Real::Rational(a)) if *a == 0 => Real::zero(),
            _ => self.combine(other, &|p, d, q, e| (dense::product(p, q), d * e)),
        }
    }
}

impl Div for &Real {
    type Output = Real;
    fn div(self, other: Self) -> Real {
        self.mul(&other.recip().expect("division by zero"))
    }
}

impl Neg for &Real {
    type Output = Real;
    fn neg(self) -> Real {
        match self {
            Real::Rational(value) => (-value).into(),
            Real::Algebraic(a) => Real::reduced(
                &a.field,
                a.numerator.iter().map(Neg::neg).collect(),
                a.denominator.clone(),
            ),
        }
    }
}

impl Scalar for Real {
    fn integer(value: i32) -> Self {
        Self::Rational(value.into())
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn negated(&self) -> Self {
        -self
    }
}

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Real::Rational(a), Real::Rational(b)) => a.cmp(b),
            (Real::Algebraic(a), Real::Algebraic(b))
                if a.numerator == b.numerator
                    && a.denominator == b.denominator
                    && a.field == b.field =>
            {
                Ordering::Equal
            }
            _ if self.enclosure().hi < other.enclosure().lo => Ordering::Less,
            _ if self.enclosure().lo > other.enclosure().hi => Ordering::Greater,
            _ => (self - other).sign(),
        }
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}
