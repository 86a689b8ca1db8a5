//! A Nieuwland number as an algebraic number.

use super::number::Number;
use crate::run::exact::Named;

/// A Nieuwland number with its minimal polynomial. Unless it is `proved`, it is only a conjecture.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exact {
    /// The number.
    pub value: Number,
    /// Its minimal polynomial, irreducible and primitive: integers, from the constant term up.
    pub polynomial: Vec<Number>,
    /// Two rationals that have this root of the polynomial between them, and no other.
    pub interval: [Number; 2],
    /// The number in radicals, where those are short.
    pub expression: Option<String>,
    /// Whether the checker has accepted that it is the Nieuwland number.
    pub proved: bool,
    /// For a conjecture, the decimal places to which it agrees with the scale of the best pose found.
    pub digits: Option<usize>,
    pub(crate) polynomial_text: String,
}

impl Exact {
    /// A conjecture comes with its digits.
    pub(super) fn new(named: Named, digits: Option<usize>) -> Self {
        let (typed, polynomial_text) = (Some(named.text()), named.polynomial_text());
        Self {
            value: Number { value: named.value, typed },
            polynomial: named.polynomial.into_iter().map(|c| Number::new(c.into())).collect(),
            interval: named.interval.map(|end| Number::new(end.into())),
            expression: named.radicals,
            proved: digits.is_none(),
            digits,
            polynomial_text,
        }
    }
}
