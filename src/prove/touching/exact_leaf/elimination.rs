//! Gaussian elimination in a number field, on whole numbers.
//!
//! Reducing a fraction for each entry would take most of the time. So an equation is kept as the whole
//! coefficients of its entries, and a pivot's row is multiplied so that the pivot is a whole number.

use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::kernel::arithmetic::{Field, dense};
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::{DivExact, LcmAssign, SubMulAssign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};
use std::sync::Arc;

/// Solves a square system with its right side as the last column, pivoting on the diagonal.
pub fn solve(mut system: Vec<Vec<Real>>, budget: Budget) -> Option<Vec<Real>> {
    Real::unify(system.iter_mut().flatten()).ok()?;
    let field = system.iter().flatten().find_map(Real::field).cloned();
    let layout = Layout { degree: field.as_ref().map_or(1, |field| field.degree()), field };
    let mut equations = system.iter().map(|row| layout.whole(row)).collect_vec();
    for step in 0..system.len() {
        let row = layout.numbers(&equations[step]);
        let share = row[step].recip().filter(|_| !budget.is_spent())?;
        let share = &share * &denominator(&share);
        let (pivot, row) = layout.pivot(row.iter().map(|entry| entry * &share).collect(), step);
        equations[step + 1..].iter_mut().for_each(|equation| pivot.eliminate(equation, step));
        system[step] = row;
    }
    Some(substitute_back(&system))
}

/// Solves a triangular system of whole numbers, with the unknowns over one denominator until the end.
fn substitute_back(system: &[Vec<Real>]) -> Vec<Real> {
    let size = system.len();
    let (mut numerators, mut common) = (vec![Real::zero(); size], Real::one());
    for (step, row) in system.iter().enumerate().rev() {
        let known = (step + 1..size).map(|column| &row[column] * &numerators[column]);
        numerators[step] = known.fold(&row[size] * &common, |rest, term| rest - term) / &row[step];
        let factor = denominator(&numerators[step]);
        if factor != Real::one() {
            numerators[step..].iter_mut().chain([&mut common]).for_each(|x| *x = &*x * &factor);
        }
    }
    numerators.iter().map(|numerator| numerator / &common).collect()
}

fn denominator(number: &Real) -> Real {
    number.with_parts(|_, denominator| Rational::from(denominator).into())
}

fn remove_common_factor(coefficients: &mut [Integer]) {
    let common = dense::content(coefficients, Natural::ZERO);
    if common > 1 {
        dense::divide_exactly(coefficients, &common.into());
    }
}

/// How a row is stored: entry after entry, each as its coefficients of `1, θ, θ², …`.
struct Layout {
    field: Option<Arc<Field>>,
    degree: usize,
}

/// A row whose pivot is a positive whole number, with its products with the powers of `θ`.
struct Pivot {
    /// For each power, the places and values of the coefficients that are not zero.
    multiples: Vec<Vec<(usize, Integer)>>,
    value: Natural,
}

impl Layout {
    /// The multiple of a row whose coefficients are whole, and have no common factor.
    fn whole(&self, row: &[Real]) -> Vec<Integer> {
        let is_used = |entry: &Real| entry.field().is_some() || !entry.is_zero();
        let mut denominator = Natural::ONE;
        for entry in row.iter().filter(|entry| is_used(entry)) {
            entry.with_parts(|_, own| denominator.lcm_assign(own.unsigned_abs_ref()));
        }
        let mut coefficients = vec![Integer::ZERO; row.len() * self.degree];
        let places = row.iter().zip(coefficients.chunks_mut(self.degree));
        for (entry, places) in places.filter(|(entry, _)| is_used(entry)) {
            entry.with_parts(|numerator, own| {
                let factor = Integer::from((&denominator).div_exact(own.unsigned_abs_ref()));
                places.iter_mut().zip(numerator).for_each(|(place, part)| *place = part * &factor);
            });
        }
        remove_common_factor(&mut coefficients);
        coefficients
    }

    fn numbers(&self, coefficients: &[Integer]) -> Vec<Real> {
        let number = |parts: &[Integer]| match &self.field {
            Some(field) if parts[1..].iter().any(|part| *part != 0) => {
                Real::fraction(field, parts.to_vec(), Integer::ONE)
            }
            _ => Rational::from(&parts[0]).into(),
        };
        coefficients.chunks(self.degree).map(number).collect()
    }

    /// Prepares a row that has a positive rational in this column. Also gives it as whole numbers.
    fn pivot(&self, mut products: Vec<Real>, column: usize) -> (Pivot, Vec<Real>) {
        let (theta, length) = (self.field.as_ref().map(Real::generator), products.len());
        for place in 0..length * (self.degree - 1) {
            products.extend(theta.as_ref().map(|theta| theta * &products[place]));
        }
        let (coefficients, length) = (self.whole(&products), length * self.degree);
        let used = |multiple: &[Integer]| {
            multiple.iter().cloned().enumerate().filter(|(_, value)| *value != 0).collect()
        };
        let multiples = coefficients.chunks(length).map(used).collect();
        let value = coefficients[column * self.degree].unsigned_abs_ref().clone();
        (Pivot { multiples, value }, self.numbers(&coefficients[..length]))
    }
}

impl Pivot {
    /// Makes an equation's entry in the pivot's column zero, and removes any common factor.
    fn eliminate(&self, equation: &mut [Integer], column: usize) {
        let degree = self.multiples.len();
        let mut entry = equation[column * degree..][..degree].to_vec();
        if entry.iter().all(|part| *part == 0) {
            return;
        }
        let common = dense::content(&entry, self.value.clone());
        let factor = Integer::from((&self.value).div_exact(&common));
        dense::divide_exactly(&mut entry, &common.into());
        if factor != 1 {
            equation.iter_mut().filter(|part| **part != 0).for_each(|part| *part *= &factor);
        }
        for (part, multiple) in entry.iter().zip(&self.multiples) {
            multiple.iter().for_each(|(place, value)| equation[*place].sub_mul_assign(part, value));
        }
        remove_common_factor(equation);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::number::parse;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn a_solution_meets_its_equations_in_any_field() {
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for generator in ["1", "sqrt(5)", "root(3*x^3-x-7,1,2)"].map(|text| parse(text).unwrap()) {
            let mut part =
                || Real::from(random.random_range(1..99)) / Real::from(random.random_range(1..9));
            let mut row = || (0..7).map(|_| part() + part() * &generator).collect_vec();
            let system = (0..6).map(|_| row()).collect_vec();
            let solution = solve(system.clone(), Budget::default()).unwrap();
            for equation in system {
                let terms = equation.iter().zip(&solution).map(|(entry, value)| entry * value);
                assert!(terms.fold(Real::zero(), |sum, term| sum + term) == equation[6]);
            }
        }
    }
}
