//! Expands a system one inequality at a time, with integer coefficients. The generator of the
//! number field, if there is one, becomes one more variable.
//!
//! The coefficient of a monomial is a linear form in an inequality's weights. The thousands of
//! monomials of the paper's system share a few hundred forms, up to a multiple. So an inequality
//! costs one evaluation of each form, and its terms can be counted without being made.

use super::inequalities::{Inequalities, Poly, Weights};
use crate::algebra::number::bracket::fraction;
use crate::algebra::number::real::over_one_denominator;
use crate::algebra::number::{Field, Real};
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::{DivExactAssign, Gcd};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// The name of the variable that stands for the generator of the number field.
pub const GENERATOR: &str = "r";

/// A coefficient, times a power of the generator, times a monomial in the unknowns.
pub struct Term {
    pub coefficient: Integer,
    pub power: usize,
    /// An index into [`Expansion::monomials`].
    pub monomial: usize,
}

/// The size of a system as it is written out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    pub inequalities: usize,
    /// The highest total degree in the unknowns.
    pub degree: u32,
    pub terms: usize,
}

/// A linear form, as the non-zero coefficient of each part.
type LinearForm = Vec<(usize, Integer)>;

pub struct Expansion {
    pub system: Inequalities,
    pub field: Option<Arc<Field>>,
    /// Lists of exponents, one for each unknown, in descending order; the last is the constant.
    pub monomials: Vec<Vec<u32>>,
    /// For each monomial, its form and the multiple of it.
    shares: Vec<(usize, Integer)>,
    forms: Vec<LinearForm>,
    /// A part is a weight, given by its index, times a number of the field.
    parts: Vec<(usize, Real)>,
    /// Whether each inequality is divided by the common factor of its coefficients.
    primitive: bool,
}

impl Expansion {
    pub fn new(system: Inequalities, primitive: bool) -> Self {
        let numbers = || (system.basis.iter()).flat_map(|p| p.terms().map(|(_, c)| c));
        let field = (numbers().find_map(Real::field).cloned()).or_else(|| system.field().cloned());
        let mut keys = cleared(numbers().map(Real::coefficients)).into_iter();
        let mut parts = HashMap::new();
        let mut columns = BTreeMap::from([(Vec::new(), LinearForm::new())]);
        for (index, polynomial) in system.basis.iter().enumerate() {
            for ((exponents, _), mut key) in polynomial.terms().zip(&mut keys) {
                let multiple = take_common_factor(key.iter_mut().collect());
                let fresh = parts.len();
                let part = *parts.entry((index, key)).or_insert(fresh);
                let column = columns.entry(exponents.to_vec()).or_default();
                column.push((part, multiple));
            }
        }
        let (mut monomials, mut shares, mut forms) = (Vec::new(), Vec::new(), HashMap::new());
        for (mut exponents, mut form) in columns.into_iter().rev() {
            let multiple = take_common_factor(form.iter_mut().map(|p| &mut p.1).collect());
            let fresh = forms.len();
            shares.push((*forms.entry(form).or_insert(fresh), multiple));
            exponents.resize(system.variables.len(), 0);
            monomials.push(exponents);
        }
        let part = |(index, key): (usize, Vec<Integer>)| {
            let coefficients = key.into_iter().map(Rational::from).collect();
            (index, Real::from_coefficients(field.as_ref(), coefficients))
        };
        Self {
            parts: in_order(parts).map(part).collect(),
            forms: in_order(forms).collect(),
            system,
            field,
            monomials,
            shares,
            primitive,
        }
    }

    pub fn unknowns(&self) -> &[String] {
        &self.system.variables
    }

    /// All the variables in the order written: the field's generator, if any, then the unknowns.
    pub fn variables(&self) -> Vec<&str> {
        let generator = self.field.as_ref().map(|_| GENERATOR);
        let unknowns = self.unknowns().iter().map(String::as_str);
        generator.into_iter().chain(unknowns).collect()
    }

    /// Any polynomial in the unknowns, as an expression in the variables.
    pub fn expression(&self, p: &Poly) -> String {
        let mut text = String::new();
        for (exponents, c) in p.terms().sorted_by_key(|(e, _)| (e.iter().sum::<u32>(), e.len())) {
            let number = match c.abs() {
                size if size.field().is_none() => size.to_string(),
                size if size.field() == self.field.as_ref() => {
                    format!("({})", size.in_terms_of(GENERATOR))
                }
                size => format!("({size})"),
            };
            let powers = self.unknowns().iter().zip(exponents).filter(|(_, e)| **e > 0);
            let powers =
                powers.map(|(name, &e)| if e == 1 { name.clone() } else { format!("{name}^{e}") });
            let number = Some(number).filter(|number| number != "1" || exponents.is_empty());
            text += match (text.is_empty(), c.sign().is_lt()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            text += &number.into_iter().chain(powers).join("*");
        }
        if text.is_empty() { "0".into() } else { text }
    }

    /// The value of each form in powers of the generator, all times one positive number.
    fn values(&self, weights: &Weights) -> Vec<Vec<Integer>> {
        let weights = weights.as_flattened();
        let part = |(index, number): &(usize, Real)| (&weights[*index] * number).coefficients();
        let parts = cleared(self.parts.iter().map(part));
        let degree = self.field.as_ref().map_or(1, |field| field.degree());
        let value = |form: &LinearForm| {
            let mut sum = vec![Integer::ZERO; degree];
            for (part, factor) in form {
                for (total, c) in sum.iter_mut().zip(&parts[*part]) {
                    *total += factor * c;
                }
            }
            sum
        };
        self.forms.iter().map(value).collect()
    }

    /// The non-zero terms of each polynomial that must be positive.
    pub fn inequalities(&self) -> impl Iterator<Item = Vec<Term>> {
        self.system.weights().map(|weights| {
            let values = self.values(&weights);
            let mut terms = Vec::new();
            for (monomial, (form, multiple)) in self.shares.iter().enumerate() {
                let powers = values[*form].iter().enumerate().rev();
                terms.extend(powers.filter(|(_, c)| **c != 0).map(|(power, c)| Term {
                    coefficient: c * multiple,
                    power,
                    monomial,
                }));
            }
            if self.primitive {
                let common = Integer::from(content(terms.iter().map(|term| &term.coefficient)));
                for term in &mut terms {
                    term.coefficient.div_exact_assign(&common);
                }
            }
            terms
        })
    }

    /// What defines the generator: a polynomial that is zero there, and two linear ones that are
    /// positive there and at no other of its roots.
    pub fn generator(&self) -> Option<[Vec<Term>; 3]> {
        let field = self.field.as_ref()?;
        let terms = |coefficients: &[Integer]| {
            let powers = coefficients.iter().enumerate().rev();
            let term = |(power, c): (usize, &Integer)| Term {
                coefficient: c.clone(),
                power,
                monomial: self.monomials.len() - 1,
            };
            powers.filter(|(_, c)| **c != 0).map(term).collect()
        };
        let side = |bound: Rational, sign: Integer| {
            let (above, below) = fraction(&bound);
            terms(&[-above * &sign, sign * below])
        };
        let (lo, hi) = field.isolating_interval();
        let minimal = terms(field.polynomial());
        Some([minimal, side(lo, Integer::ONE), side(hi, -Integer::ONE)])
    }

    /// The size of each inequality alone.
    pub fn sizes(&self) -> impl Iterator<Item = Size> {
        let mut uses = vec![(0, 0); self.forms.len()];
        for ((form, _), exponents) in self.shares.iter().zip(&self.monomials) {
            let (count, degree) = uses[*form];
            uses[*form] = (count + 1, exponents.iter().sum::<u32>().max(degree));
        }
        self.system.weights().map(move |weights| {
            let mut size = Size::default();
            for (value, (count, degree)) in self.values(&weights).iter().zip(&uses) {
                for _ in value.iter().filter(|c| **c != 0) {
                    size.terms += count;
                    size.degree = size.degree.max(*degree);
                }
            }
            size.inequalities = 1;
            size
        })
    }
}

impl Size {
    pub fn and(self, other: Self) -> Self {
        Self {
            inequalities: self.inequalities + other.inequalities,
            degree: self.degree.max(other.degree),
            terms: self.terms + other.terms,
        }
    }
}

/// The keys of a map, sorted by the numbers given to them.
fn in_order<K>(numbered: HashMap<K, usize>) -> impl Iterator<Item = K> {
    let sorted: BTreeMap<_, _> = numbered.into_iter().map(|(key, i)| (i, key)).collect();
    sorted.into_values()
}

/// The coefficients of each number, all times their least common denominator.
fn cleared(numbers: impl Iterator<Item = Vec<Rational>>) -> Vec<Vec<Integer>> {
    let numbers = numbers.collect_vec();
    let mut all = over_one_denominator(&numbers.concat()).0.into_iter();
    numbers.iter().map(|number| all.by_ref().take(number.len()).collect()).collect()
}

/// Divides the numbers by their common factor, with the sign of the first, and returns that.
fn take_common_factor(numbers: Vec<&mut Integer>) -> Integer {
    let first = numbers.iter().find(|n| ***n != 0);
    let size = content(numbers.iter().map(|n| &**n));
    let factor = Integer::from_sign_and_abs(first.is_none_or(|n| **n > 0), size);
    numbers.into_iter().for_each(|n| n.div_exact_assign(&factor));
    factor
}

fn content<'a>(numbers: impl Iterator<Item = &'a Integer>) -> Natural {
    let mut common = Natural::ZERO;
    for number in numbers {
        common = common.gcd(number.unsigned_abs_ref());
        if common == 1u32 {
            break;
        }
    }
    common
}
