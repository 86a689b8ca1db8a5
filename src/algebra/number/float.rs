//! Exact numbers to and from MPFR numbers.

use crate::kernel::arithmetic::Real;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::PowerOf2Digits;
use malachite::{Integer, Natural, Rational};
use rug::integer::Order;

/// The nearest MPFR number of that precision.
pub fn rational_to_float(value: &Rational, precision: u32) -> rug::Float {
    let convert =
        |n: &Natural| rug::Integer::from_digits::<u64>(&n.to_power_of_2_digits_asc(64), Order::Lsf);
    let numerator = convert(value.numerator_ref());
    let exact = rug::Float::with_val(numerator.significant_bits().max(1), numerator);
    let size = rug::Float::with_val(precision, &exact / &convert(value.denominator_ref()));
    if *value < 0 { -size } else { size }
}

/// The exact value of an MPFR number, if it is finite.
pub fn float_to_rational(value: &rug::Float) -> Option<Rational> {
    if value.is_zero() {
        return Some(Rational::ZERO);
    }
    let (mantissa, exponent) = value.to_integer_exp()?;
    let size =
        Natural::from_power_of_2_digits_asc(64, mantissa.to_digits::<u64>(Order::Lsf).into_iter())?;
    Some(Rational::from(Integer::from_sign_and_abs(mantissa >= 0, size)) << exponent)
}

impl Real {
    /// The number to within an ulp of that precision.
    pub fn to_float(&self, precision: u32) -> rug::Float {
        rational_to_float(&self.bounds(u64::from(precision) + 8).0, precision)
    }
}
