//! Exact numbers as text, for stating what is proved.

use super::field::Field;
use super::real::Real;
use malachite::Integer;
use std::fmt::{self, Display};

impl Real {
    /// An expression for the number in which `theta` stands for the generator of its field.
    pub fn in_terms_of(&self, theta: &str) -> String {
        let a = match self {
            Self::Rational(value) => return value.to_string(),
            Self::Algebraic(a) => a,
        };
        let sum = polynomial_text(&a.numerator, theta);
        match a.numerator.iter().filter(|c| **c != 0).count() {
            _ if a.denominator == 1 => sum,
            1 => format!("{sum}/{}", a.denominator),
            _ => format!("({sum})/{}", a.denominator),
        }
    }
}

fn polynomial_text(p: &[Integer], variable: &str) -> String {
    terms_text(p.iter().enumerate(), variable)
}

/// The sum of these powers of the variable with their coefficients, as an expression.
pub fn terms_text<'a>(terms: impl Iterator<Item = (usize, &'a Integer)>, variable: &str) -> String {
    let mut text = String::new();
    for (power, c) in terms.filter(|(_, c)| **c != 0) {
        text += match (text.is_empty(), *c < 0) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let size = c.unsigned_abs_ref();
        let factor = if *size == 1u32 { String::new() } else { format!("{size}*") };
        text += &match power {
            0 => size.to_string(),
            1 => format!("{factor}{variable}"),
            _ => format!("{factor}{variable}^{power}"),
        };
    }
    text
}

/// An expression for the generator `θ`.
impl Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (lo, hi) = self.isolating_interval();
        match self.polynomial() {
            [c, b, a] if *b == 0 && *a == 1 && lo >= 0 => write!(f, "sqrt({})", -c),
            p => write!(f, "root({}, {lo}, {hi})", polynomial_text(p, "x")),
        }
    }
}

/// An expression that parses to the same number.
impl Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let theta = self.field().map(ToString::to_string);
        f.pad(&self.in_terms_of(&theta.unwrap_or_default()))
    }
}
