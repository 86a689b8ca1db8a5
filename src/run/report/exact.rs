//! A Nieuwland number as an algebraic number.

use crate::algebra::number::words::{cut, decimal, tenth};
use crate::algebra::number::{Field, Number, Real, terms_text};
use crate::prove::touching::top;
use malachite::{Integer, Rational};

/// The decimal places of the intervals that are tried for isolating a root.
const ISOLATING_PLACES: [u64; 5] = [6, 12, 30, 100, 1000];

/// A number with its names, each of which has been verified exactly to have this value.
#[derive(Clone, Debug)]
pub struct Named {
    pub value: Real,
    /// The minimal polynomial, from the constant term up.
    pub polynomial: Vec<Integer>,
    /// Two decimals that have this root between them, and no other.
    pub interval: [Rational; 2],
    pub radicals: Option<String>,
}

impl Named {
    pub fn new(value: &Real) -> Option<Self> {
        let polynomial = top::minimal_polynomial(value)?;
        let interval = ISOLATING_PLACES.into_iter().find_map(|places| {
            let below = cut(value.bounds(4 * places + 16).0 - tenth(places + 3), places);
            let above = &below + tenth(places);
            let above =
                if Real::from(above.clone()) > *value { above } else { above + tenth(places) };
            let holds = Real::from(below.clone()) < *value && *value < Real::from(above.clone());
            let isolates = Field::new(polynomial.clone(), below.clone(), above.clone()).is_ok();
            (holds && isolates).then_some([below, above])
        })?;
        Some(Self { value: value.clone(), polynomial, interval, radicals: top::radicals(value) })
    }

    pub fn polynomial_text(&self) -> String {
        terms_text(self.polynomial.iter().enumerate().rev(), "x")
    }

    /// An expression that parses to the number.
    pub fn text(&self) -> String {
        let [low, high] = self.interval.clone().map(|end| decimal(&end).expect("it is one"));
        let root = || format!("root({}, {low}, {high})", self.polynomial_text());
        self.radicals.clone().unwrap_or_else(root)
    }
}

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
    pub(crate) fn new(named: Named, digits: Option<usize>) -> Self {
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
