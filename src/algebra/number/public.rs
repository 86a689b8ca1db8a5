//! The exact numbers of the library's interface.

use super::compare::compare;
use super::expression;
use super::words::{self, short_decimal, spelled};
use crate::algebra::scalar::vector::{dot, neg, rotation, scaled};
use crate::kernel::arithmetic::Real;
use crate::{Error, Result};
use std::array::from_fn;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::str::FromStr;

/// An exact real algebraic number, parsed from text such as `1.07`, `107/100` or `3*sqrt(2)/4`.
///
/// ```
/// use rupert::Number;
///
/// let number: Number = "3*sqrt(2)/4".parse()?;
/// assert_eq!(&number * &number, "9/8".parse()?);
/// assert!(number > "1.06066".parse()? && number.to_f64() < 1.06067);
/// # Ok::<(), rupert::Error>(())
/// ```
///
/// Operators and comparisons are exact. Any two numbers can be compared. Operators panic on division
/// by zero, and if no number field within the limits holds both sides; [`Number::unify`] reports that
/// as an error beforehand.
#[derive(Clone)]
pub struct Number {
    pub(crate) value: Real,
    /// The text that it was parsed from, unless a decimal says it better.
    pub(crate) typed: Option<String>,
}

impl Number {
    pub(crate) fn new(value: Real) -> Self {
        Self { value, typed: None }
    }

    /// A number in the smallest field that holds it, where it has its plainest spelling.
    pub(crate) fn plain(value: Real) -> Self {
        let mut tight = value.clone();
        Self::new(if Real::tighten([&mut tight]).is_ok() { tight } else { value })
    }

    pub(crate) fn array<const N: usize>(values: &[Real; N]) -> [Self; N] {
        values.clone().map(Self::new)
    }

    /// Three numbers with commas between them.
    pub(crate) fn parse_vector(text: &str) -> Result<[Self; 3]> {
        Ok(expression::parse_vector(text)?.map(Self::new))
    }

    /// The matrix of a quaternion `W,X,Y,Z`, of a reflection `mirror:X,Y,Z`, or of nine entries.
    pub(crate) fn parse_matrix(text: &str) -> Result<[[Self; 3]; 3]> {
        let turn = |q: [Real; 4]| {
            let share = dot(&q, &q).recip().ok_or_else(|| Error::input("it must not be zero"))?;
            Ok::<_, Error>(rotation(&q).map(|row| scaled(&row, &share)))
        };
        if let Some(normal) = text.strip_prefix("mirror:") {
            let [x, y, z] = expression::parse_vector(normal)?;
            return Ok(turn([Real::zero(), x, y, z])?.map(|row| Self::array(&neg(&row))));
        }
        let mut numbers = text.split(',').map(expression::parse).collect::<Result<Vec<_>>>()?;
        Real::unify(&mut numbers)?;
        let cause = "expected a quaternion W,X,Y,Z, mirror:X,Y,Z, or nine entries of a matrix";
        match numbers.len() {
            4 => Ok(turn(from_fn(|i| numbers[i].clone()))?.each_ref().map(Self::array)),
            9 => Ok(from_fn(|i| from_fn(|j| Self::new(numbers[3 * i + j].clone())))),
            _ => Err(Error::input(cause)),
        }
    }

    pub(crate) fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.value.as_rational()?).ok()
    }

    /// The number for people: exactly, and roughly too unless it is a short decimal.
    pub(crate) fn words(&self) -> String {
        spelled(&self.value, self.typed.as_deref())
    }

    /// A decimal if it has a short one, and else an expression. Either parses to the number.
    pub(crate) fn brief(&self) -> String {
        short_decimal(&self.value).unwrap_or_else(|| self.to_string())
    }

    /// Four numbers with commas between them, perhaps in brackets.
    pub(crate) fn parse_quaternion(text: &str) -> Result<[Self; 4]> {
        let mut scope = expression::Scope::new();
        let inner =
            text.trim().strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
        let numbers = scope
            .evaluate_list(text)
            .or_else(|error| inner.map_or(Err(error), |inner| scope.evaluate_list(inner)))?;
        let numbers: [Real; 4] =
            numbers.try_into().map_err(|_| Error::input("expected four numbers, W,X,Y,Z"))?;
        Ok(numbers.map(Self::new))
    }

    /// The exact value of a floating-point number, if it is finite.
    pub fn from_f64(value: f64) -> Option<Self> {
        value.is_finite().then(|| Self::new(Real::from_f64(value)))
    }

    /// The nearest floating-point number, to within one unit in the last place.
    pub fn to_f64(&self) -> f64 {
        self.value.to_f64()
    }

    /// The number rounded to so many significant digits, with no exponent.
    pub fn to_decimal(&self, digits: usize) -> String {
        self.value.decimal(digits)
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        Self::new(self.value.abs())
    }

    /// The square root.
    ///
    /// # Errors
    /// If the number is negative, or its root is past the limits of number fields.
    pub fn sqrt(&self) -> Result<Self> {
        self.value.sqrt().map(Self::new)
    }

    /// Writes the numbers in one field. Their values stay, and computing with them gets faster.
    ///
    /// # Errors
    /// If that field is past the limits.
    pub fn unify(numbers: &mut [Self]) -> Result<()> {
        Real::unify(numbers.iter_mut().map(|number| &mut number.value))
    }
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let value = expression::parse(text)?;
        let typed = words::expression(text).filter(|_| short_decimal(&value).is_none());
        Ok(Self { value, typed })
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self::new(value.into())
    }
}

/// Writes the number exactly: as a fraction or with one square root, or else as it was typed, or
/// else through the root of a polynomial.
impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let usual = self.value.to_string();
        out.pad(self.typed.as_ref().filter(|_| usual.contains("root(")).unwrap_or(&usual))
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Number").field(&format_args!("{self}")).finish()
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        compare(&self.value, &other.value)
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}

/// Implements operators for numbers and references to them, on either side.
macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        operators!(@ $trait $method: Number, Number; Number, &Number; &Number, Number; &Number, &Number);
    )*};
    (@ $trait:ident $method:ident: $($left:ty, $right:ty);*) => {$(
        impl $trait<$right> for $left {
            type Output = Number;

            fn $method(self, other: $right) -> Number {
                Number::new((&self.value).$method(&other.value))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        Number::new(-&self.value)
    }
}

impl Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}
