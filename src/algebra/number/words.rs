//! Numbers as people read them.

use crate::kernel::arithmetic::Real;
use itertools::Itertools;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Floor, Pow};
use malachite::base::num::conversion::string::options::ToSciOptions;
use malachite::base::num::conversion::traits::ToSci;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;

/// The most characters in an expression that is worth showing in place of its value.
const LONGEST_EXPRESSION: usize = 200;

/// An expression on one line, unless it is too long to show.
pub fn expression(text: &str) -> Option<String> {
    Some(text.split_whitespace().join(" ")).filter(|text| text.len() <= LONGEST_EXPRESSION)
}

/// A number exactly: as a decimal if it has a short one, and otherwise with its approximate value.
pub fn words(value: &Real) -> String {
    spelled(value, None)
}

/// The same, with an expression that is known to have this value.
pub fn spelled(value: &Real, expression: Option<&str>) -> String {
    short_decimal(value).unwrap_or_else(|| {
        let long = value.as_rational().and_then(|value| decimal(&value));
        if let Some(long) = long.filter(|long| expression.is_none() && long.len() <= LONGEST_BOUND)
        {
            return long;
        }
        let exact = expression.map_or_else(|| value.to_string(), str::to_owned);
        let rounded = value.decimal(12);
        if rounded.len() > LONGEST_DECIMAL { exact } else { format!("{exact} (about {rounded})") }
    })
}

/// The most places that are read more easily than an expression.
const LONGEST_DECIMAL: usize = 40;

/// The most characters that are read more easily than a fraction. Bounds have up to about 100.
const LONGEST_BOUND: usize = 120;

/// The decimal that is exactly this number, if it has a short one.
pub fn short_decimal(value: &Real) -> Option<String> {
    let value = value.as_rational()?;
    let places = value.length_after_point_in_small_base(10)?;
    (places <= LONGEST_DECIMAL as u64).then(|| decimal(&value))?
}

/// The decimal that is exactly this number, if there is one.
pub fn decimal(value: &Rational) -> Option<String> {
    let mut options = ToSciOptions::default();
    options.set_scale(value.length_after_point_in_small_base(10)?);
    options.set_neg_exp_threshold(i64::MIN);
    Some(value.to_sci_with_options(options).to_string())
}

/// The decimal places of a scale that floating point gets right.
pub const FLOAT_PLACES: u64 = 12;

/// `10^-places`.
pub fn tenth(places: u64) -> Rational {
    Rational::from(10).pow(-(places as i64))
}

/// The largest multiple of `10^-places` that is at most `value`.
pub fn cut(value: Rational, places: u64) -> Rational {
    Rational::from((value / tenth(places)).floor()) * tenth(places)
}

/// The precisions to which irrational numbers are rounded, in turn.
pub fn precisions() -> impl Iterator<Item = u64> {
    (4..16).map(|level| 1 << level)
}

/// A short rational within so many bits of a number.
pub fn rounded(number: &Real, bits: u64) -> Rational {
    let (low, high) = number.bounds(bits);
    Rational::simplest_rational_in_closed_interval(&low, &high)
}
