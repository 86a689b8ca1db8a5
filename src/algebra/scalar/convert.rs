//! Exact numbers to and from machine numbers, decimals and their parts.

use crate::kernel::arithmetic::bracket::Bracket;
use crate::kernel::arithmetic::real::Element;
use crate::kernel::arithmetic::{Field, Real, dense};
use malachite::base::num::arithmetic::traits::{Abs, FloorLogBase, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Integer, Rational};
use std::fmt::{self, Display};
use std::sync::Arc;

impl From<i32> for Real {
    fn from(value: i32) -> Self {
        Self::Rational(value.into())
    }
}

impl From<i64> for Real {
    fn from(value: i64) -> Self {
        Self::Rational(value.into())
    }
}

impl From<Integer> for Real {
    fn from(value: Integer) -> Self {
        Self::Rational(value.into())
    }
}

impl Default for Real {
    fn default() -> Self {
        Self::zero()
    }
}

impl Real {
    /// The generator `θ` of a field.
    pub fn generator(field: &Arc<Field>) -> Self {
        Self::fraction(field, vec![Integer::ZERO, Integer::ONE], Integer::ONE)
    }

    /// The coefficients in powers of `θ`: as many as the field's degree, or one for a rational.
    pub fn coefficients(&self) -> Vec<Rational> {
        match self {
            Real::Rational(value) => vec![value.clone()],
            Real::Algebraic(a) => {
                let over = |c| Rational::from_integers_ref(c, &a.denominator);
                let mut coefficients: Vec<_> = a.numerator.iter().map(over).collect();
                coefficients.resize(a.field.degree(), Rational::ZERO);
                coefficients
            }
        }
    }

    pub fn element(&self) -> Option<&Element> {
        match self {
            Real::Rational(_) => None,
            Real::Algebraic(a) => Some(a),
        }
    }

    pub fn as_rational(&self) -> Option<Rational> {
        match self {
            Real::Rational(value) => Some(value.clone()),
            Real::Algebraic(_) => None,
        }
    }

    /// The bits of the longest integer that the number is written with.
    pub fn height(&self) -> u64 {
        self.with_parts(|p, d| dense::length_bits(p).max(d.significant_bits()))
    }

    /// A lower and an upper bound, at most `2^-bits · min(1, |self|)` apart.
    pub fn bounds(&self, bits: u64) -> (Rational, Rational) {
        match self {
            Real::Rational(value) => (value.clone(), value.clone()),
            Real::Algebraic(a) => {
                let size = a.bounds(1).0;
                let whole_bits = (size.numerator_ref() / size.denominator_ref()).significant_bits();
                a.bounds(bits + whole_bits + 1)
            }
        }
    }

    /// The exact value of a finite floating-point number.
    pub fn from_f64(value: f64) -> Self {
        Rational::try_from(value).expect("the number is finite").into()
    }

    /// The number to within an ulp; infinite if it is too large.
    pub fn to_f64(&self) -> f64 {
        let enclosure = self.enclosure();
        let (lo, hi) = (enclosure.lo, enclosure.hi);
        if lo.is_infinite() || hi.is_infinite() {
            return lo + hi;
        }
        if lo.next_up() < hi {
            return lo.next_up();
        }
        let nearby = self.as_rational().unwrap_or_else(|| self.bounds(60).0);
        f64::rounding_from(&nearby, Nearest).0
    }

    /// The number rounded to so many significant digits, with no exponent. Zero is `0`.
    pub fn decimal(&self, significant_digits: usize) -> String {
        let digits = significant_digits.max(1);
        let value = self.bounds(4 * digits as u64 + 64).0;
        if value == 0 {
            return "0".into();
        }
        let (size, ten) = ((&value).abs(), Rational::from(10));
        let mut exponent = (&size).floor_log_base(&ten);
        let scaled = size * ten.pow(digits as i64 - 1 - exponent);
        let mut text = Integer::rounding_from(scaled, Nearest).0.to_string();
        if text.len() > digits {
            text.pop();
            exponent += 1;
        }
        match usize::try_from(exponent) {
            Err(_) => text = format!("0.{}{text}", "0".repeat((-1 - exponent) as usize)),
            Ok(last) if last + 1 < digits => text.insert(last + 1, '.'),
            Ok(last) => text += &"0".repeat(last + 1 - digits),
        }
        if value < 0 { format!("-{text}") } else { text }
    }
}

/// The nearest floating-point numbers, to within an ulp.
pub fn floats<const N: usize>(numbers: &[Real; N]) -> [f64; N] {
    numbers.each_ref().map(Real::to_f64)
}

impl Bracket {
    pub fn ends(&self) -> (Rational, Rational) {
        let over = |n: &Integer| Rational::from_integers_ref(n, &self.denominator);
        (over(&self.start), over(&(&self.start + &self.width)))
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Eq for Field {}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (lo, hi) = self.isolating_interval();
        write!(f, "root of {:?} in ({lo}, {hi})", self.polynomial())
    }
}
