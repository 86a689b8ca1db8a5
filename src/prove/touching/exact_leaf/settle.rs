//! Turns weights that cancel in floating point into weights that cancel exactly.
//!
//! Where a coefficient or the shift has to vanish, rounded weights will not do. Those rows are
//! linear equations in the weights. Floating point picks a square part of them, the other weights
//! are rounded, and the square system is solved in the number field.

use super::elimination::solve;
use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::prove::touching::tuning::{DEPENDENT, LARGEST_WEIGHT, PIVOT_NOISE};
use itertools::Itertools;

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
