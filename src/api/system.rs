//! Polynomial systems as data.

use crate::algebra::number::Number;
use crate::algebra::number::Real;
use crate::system::Export;
use crate::{Error, Result};

/// Strict inequalities whose solutions are the passages of one silhouette. They are those that
/// [`Question::export`](crate::Question::export) writes, each up to a positive factor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct System {
    /// The names of the unknowns.
    pub variables: Vec<String>,
    /// The polynomials that must all be positive.
    pub inequalities: Vec<Polynomial>,
}

impl System {
    pub(super) fn new(export: &Export) -> Self {
        let variables = export.unknowns().to_vec();
        let term = |(exponents, coefficient): (&[u32], &Real)| {
            let mut exponents = exponents.to_vec();
            exponents.resize(variables.len(), 0);
            (exponents, Number::new(coefficient.clone()))
        };
        let inequalities = export.polynomials().map(|polynomial| Polynomial {
            variables: variables.len(),
            terms: polynomial.terms().map(term).collect(),
        });
        Self { inequalities: inequalities.collect(), variables }
    }

    /// Whether every inequality holds at `point`, exactly.
    ///
    /// # Errors
    /// As for [`Polynomial::evaluate`].
    pub fn holds_at(&self, point: &[Number]) -> Result<bool> {
        for polynomial in &self.inequalities {
            if polynomial.evaluate(point)?.value.sign().is_le() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// A polynomial in the variables of a [`System`], with exact coefficients.
#[derive(Clone, Debug)]
pub struct Polynomial {
    variables: usize,
    terms: Vec<(Vec<u32>, Number)>,
}

impl Polynomial {
    /// For each term, the exponent of each variable, and the coefficient.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[u32], &Number)> {
        self.terms.iter().map(|(exponents, coefficient)| (&exponents[..], coefficient))
    }

    /// The highest total degree of a term.
    pub fn degree(&self) -> u32 {
        self.terms().map(|(exponents, _)| exponents.iter().sum()).max().unwrap_or(0)
    }

    /// The exact value at `point`.
    ///
    /// # Errors
    /// If the point does not have one number for each variable, or no field within the limits
    /// holds them and the coefficients.
    pub fn evaluate(&self, point: &[Number]) -> Result<Number> {
        if point.len() != self.variables {
            let (wanted, given) = (self.variables, point.len());
            return Err(Error::input(format!("the point needs {wanted} numbers, and has {given}")));
        }
        let numbers = point.iter().chain(self.terms().map(|(_, coefficient)| coefficient));
        let mut numbers: Vec<Real> = numbers.map(|number| number.value.clone()).collect();
        Real::unify(&mut numbers)?;
        let (point, coefficients) = numbers.split_at(self.variables);
        let terms = self.terms().zip(coefficients).map(|((exponents, _), coefficient)| {
            let powers = point.iter().zip(exponents);
            let factors = powers.flat_map(|(x, &power)| std::iter::repeat_n(x, power as usize));
            factors.fold(coefficient.clone(), |product, factor| product * factor)
        });
        Ok(Number::new(terms.fold(Real::zero(), |sum, term| sum + term)))
    }
}
