//! Turns weights that cancel in floating point into weights that cancel exactly.
//!
//! Where a coefficient or the shift has to vanish, rounded weights will not do. Those rows are
//! linear equations in the weights. Floating point picks a square part of them, the other weights
//! are rounded, and the square system is solved in the number field.

use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::kernel::arithmetic::dense;
use crate::prove::touching::tuning::{DEPENDENT, LARGEST_WEIGHT, PIVOT_NOISE};
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::{DivExact, LcmAssign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};

/// An unknown: about `value`, with `factor` times that for the weight that the checker sees.
pub struct Unknown {
    pub value: f64,
    pub factor: f64,
    /// How much it is preferred as a pivot. A heavy weight can take a correction without turning negative.
    pub slack: f64,
}

/// Exact values near those of the unknowns for which all rows vanish. The rows are given in floating
/// point, the simplest first; `exactly` gives those with these numbers in the field.
pub fn settle(
    unknowns: &[Unknown],
    rows: Vec<Vec<f64>>,
    exactly: impl FnOnce(&[usize]) -> Vec<Vec<Real>>,
    budget: Budget,
) -> Option<Vec<Real>> {
    let (chosen, solved): (Vec<_>, Vec<_>) = square_part(unknowns, rows).into_iter().unzip();
    let largest = unknowns.iter().map(|unknown| unknown.value.abs()).fold(0.0, f64::max);
    let step = largest * unknowns.iter().map(|unknown| unknown.factor).fold(f64::MAX, f64::min)
        / LARGEST_WEIGHT;
    let rounded = |unknown: &Unknown| {
        Some((unknown.value * unknown.factor / step).round())
            .filter(|x| x.is_finite())
            .map(Real::from_f64)
    };
    let mut values: Vec<Real> = unknowns.iter().map(rounded).collect::<Option<_>>()?;
    solved.iter().for_each(|&column| values[column] = Real::zero());
    let equation = |row: Vec<Real>| {
        let rest =
            row.iter().zip(&values).fold(Real::zero(), |rest, (entry, value)| rest - entry * value);
        solved.iter().map(|&column| row[column].clone()).chain([rest]).collect_vec()
    };
    let system = exactly(&chosen).into_iter().map(equation).collect();
    solved.iter().zip(solve(system, budget)?).for_each(|(&column, value)| values[column] = value);
    Some(values)
}

/// Independent rows, each with the unknown to solve it for.
fn square_part(unknowns: &[Unknown], mut rows: Vec<Vec<f64>>) -> Vec<(usize, usize)> {
    let size = |row: &Vec<f64>| row.iter().fold(0.0, |size: f64, entry| size.max(entry.abs()));
    let floors = rows.iter().map(|row| (DEPENDENT * size(row)).max(PIVOT_NOISE)).collect_vec();
    let mut pivots = Vec::new();
    for row in 0..rows.len() {
        let (done, later) = rows.split_at_mut(row + 1);
        let pivot = &done[row];
        let merit = |&column: &usize| pivot[column].abs() * unknowns[column].slack;
        let columns = (0..unknowns.len()).filter(|&column| pivot[column].abs() > floors[row]);
        let Some(column) = columns.max_by(|a, b| merit(a).total_cmp(&merit(b))) else { continue };
        for other in later.iter_mut().filter(|other| other[column] != 0.0) {
            let factor = other[column] / pivot[column];
            other.iter_mut().zip(pivot).for_each(|(entry, by)| *entry -= factor * by);
        }
        pivots.push((row, column));
    }
    pivots
}

/// Solves a square system with its right side as the last column, pivoting on the diagonal. The rows are
/// kept whole, since reducing a fraction for each entry would take most of the time.
fn solve(system: Vec<Vec<Real>>, budget: Budget) -> Option<Vec<Real>> {
    let (size, mut system) = (system.len(), system.into_iter().map(whole).collect_vec());
    for step in 0..size {
        let share = system[step][step].recip().filter(|_| !budget.is_spent())?;
        // With a rational pivot, a row's common factor stays a whole number, which `whole` removes.
        let pivot = whole(system[step].iter().map(|entry| entry * &share).collect());
        for equation in system[step + 1..].iter_mut().filter(|equation| !equation[step].is_zero()) {
            let eliminated =
                |(own, other): (&Real, &Real)| own * &pivot[step] - other * &equation[step];
            *equation = whole(equation.iter().zip(&pivot).map(eliminated).collect());
        }
        system[step] = pivot;
    }
    let mut solution = vec![Real::zero(); size];
    for (step, equation) in system.iter().enumerate().rev() {
        let known = (step + 1..size).map(|column| &equation[column] * &solution[column]);
        solution[step] =
            known.fold(equation[size].clone(), |rest, term| rest - term) / &equation[step];
    }
    Some(solution)
}

/// The rational multiple of a row whose coefficients are whole numbers with no common factor.
fn whole(mut row: Vec<Real>) -> Vec<Real> {
    let is_used = |entry: &Real| entry.field().is_some() || !entry.is_zero();
    let (mut multiple, mut divisor) = (Natural::ONE, Natural::ZERO);
    for entry in row.iter().filter(|entry| is_used(entry)) {
        entry.with_parts(|numerator, denominator| {
            multiple.lcm_assign(denominator.unsigned_abs_ref());
            divisor = dense::content(numerator, std::mem::take(&mut divisor));
        });
    }
    if multiple == 1 && divisor <= 1 {
        return row;
    }
    let (multiple, divisor) = (Integer::from(multiple), Integer::from(divisor));
    for entry in row.iter_mut().filter(|entry| is_used(entry)) {
        let mut coefficients = entry.with_parts(|numerator, denominator| {
            let factor = (&multiple).div_exact(denominator);
            numerator.iter().map(|part| part.div_exact(&divisor) * &factor).collect_vec()
        });
        *entry = match entry.field() {
            Some(field) => Real::fraction(field, coefficients, Integer::ONE),
            None => Rational::from(coefficients.swap_remove(0)).into(),
        };
    }
    row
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
