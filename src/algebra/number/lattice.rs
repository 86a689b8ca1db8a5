//! Integer relations among real numbers, by LLL reduction with gradual feeding (van Hoeij and
//! Novocin): the lattice of `(c, 2^s · c·x)` is reduced again each time `s` has grown by a few
//! bits, so that each reduction fits in machine floating point. A relation is only a guess.
//!
//! In a large lattice the exact rows cost more than their reduction. So the reductions of many
//! steps are gathered in machine numbers and applied at once. A relation leaves the lattice as soon
//! as it is found: the other rows are reduced against it, so those to come stay about as short.

use super::float::float_to_rational;
use itertools::Itertools;
use malachite::Integer;
use malachite::base::num::arithmetic::traits::{AddMulAssign, Floor};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use rug::Float;

/// The bits fed before each reduction.
const STEP: usize = 22;
/// The bits that are never fed. A relation that holds in these too is no accident.
pub const SPARE_BITS: u64 = 48;
/// The largest multiple of one row that the floating-point reduction takes from another.
const LARGEST_FACTOR: f64 = (1 << 26) as f64;
/// A row is shortened beyond this share of a diagonal entry: a half, and room for rounding.
const SIZE_BOUND: f64 = 0.51;
/// Lovász's condition: rows are swapped when that shortens the first to this share.
const SWAP_BOUND: f64 = 0.9;
/// The largest entry of the gathered reductions. The rough rows lose about as many bits.
const MAX_GATHERED: f64 = (1 << 14) as f64;
/// The bits of the longest rough entry, which leave its square within machine numbers.
const ROUGH_BITS: u64 = 400;

type Matrix = Vec<Vec<f64>>;

struct Lattice {
    /// The coefficients of the rows are `gathered · exact`, and about `rough · 2^scale`.
    exact: Vec<Vec<Integer>>,
    gathered: Matrix,
    rough: Matrix,
    scale: u64,
    /// What is left of the values under each row, as a matrix of one column.
    residuals: Vec<Vec<Integer>>,
}

fn largest<'a>(entries: impl IntoIterator<Item = &'a f64>) -> f64 {
    entries.into_iter().fold(0.0, |a, b| a.max(b.abs()))
}

fn product(left: &Matrix, right: &Matrix) -> Matrix {
    let combination = |weights: &Vec<f64>| {
        let mut sum = vec![0.0; right[0].len()];
        for (weight, row) in weights.iter().zip(right).filter(|(weight, _)| **weight != 0.0) {
            sum.iter_mut().zip(row).for_each(|(sum, c)| *sum += weight * c);
        }
        sum
    };
    left.iter().map(combination).collect()
}

impl Lattice {
    fn new(exact: Vec<Vec<Integer>>, residuals: Vec<Vec<Integer>>) -> Self {
        let longest = exact.iter().flatten().map(|c| c.significant_bits()).max().unwrap_or(0);
        let scale = longest.saturating_sub(ROUGH_BITS);
        let rough =
            exact.iter().map(|row| row.iter().map(|c| scaled(c, scale)).collect()).collect();
        Self { gathered: identity(exact.len()), exact, rough, scale, residuals }
    }

    /// The same lattice, with nothing gathered.
    fn settled(self) -> Self {
        Self::new(mix(&self.gathered, &self.exact), self.residuals)
    }

    fn transformed(mut self, transform: Matrix) -> Self {
        self.residuals = mix(&transform, &self.residuals);
        if largest(transform.iter().flatten()) > MAX_GATHERED {
            return Self { gathered: transform, ..self.settled() }.settled();
        }
        self.gathered = product(&transform, &self.gathered);
        if largest(self.gathered.iter().flatten()) > MAX_GATHERED {
            return self.settled();
        }
        Self { rough: product(&transform, &self.rough), ..self }
    }

    /// The rows with all but `unfed` bits of their residuals, turned to be lower triangular.
    fn triangle(&self, unfed: u64) -> Matrix {
        let row = |(rough, residual): (&Vec<f64>, &Vec<Integer>)| {
            [&rough[..], &[scaled(&residual[0], self.scale + unfed)]].concat()
        };
        let mut rows = self.rough.iter().zip(&self.residuals).map(row).collect_vec();
        let (height, width) = (rows.len(), rows[0].len());
        for i in 0..height {
            (i + 1..width).for_each(|j| rotate(&mut rows[i..], i, j));
        }
        rows.iter_mut().for_each(|row| row.truncate(height));
        rows
    }

    /// Whether the residual of a row is no more than the rounding of the values explains.
    fn holds(&self, row: usize) -> bool {
        let length = largest(&self.rough[row]) * self.rough[row].len() as f64;
        (self.residuals[row][0].significant_bits() as f64) < length.log2() + self.scale as f64 + 4.0
    }
}

/// Short, independent vectors `c` with `c·values = 0` to within `2^-bits` of the largest value.
/// After each reduction, `is_enough` sees those found so far, and may end the search. Of those
/// that one reduction finds, the first row of the lattice comes last.
pub fn relations(
    values: &[Float],
    bits: u32,
    mut is_enough: impl FnMut(&[Vec<Integer>]) -> bool,
) -> Vec<Vec<Integer>> {
    let shift = bits as i32 - values.iter().filter_map(Float::get_exp).max().unwrap_or(0);
    let whole =
        |x: &Float| vec![float_to_rational(&(x.clone() << shift)).unwrap_or_default().floor()];
    let unit = |i| (0..values.len()).map(|j| Integer::from(u8::from(i == j))).collect();
    let units = (0..values.len()).map(unit).collect();
    let (mut lattice, mut found) =
        (Lattice::new(units, values.iter().map(whole).collect()), vec![]);
    for unfed in (SPARE_BITS..bits.into()).rev().step_by(STEP) {
        let mut shape = lattice.triangle(unfed);
        if let Some(transform) = shorten(&shape) {
            lattice = lattice.transformed(transform);
            shape = lattice.triangle(unfed);
        }
        lattice = lattice.transformed(reduce(shape));
        let holding = (0..lattice.exact.len()).filter(|&row| lattice.holds(row)).collect_vec();
        if !holding.is_empty() {
            let Lattice { mut exact, mut residuals, .. } = lattice.settled();
            for &row in holding.iter().rev() {
                found.push(exact.remove(row));
                residuals.remove(row);
            }
            lattice = Lattice::new(exact, residuals);
        }
        if is_enough(&found) || lattice.exact.len() < 2 {
            break;
        }
    }
    found
}

/// About `c / 2^shift`.
fn scaled(c: &Integer, shift: u64) -> f64 {
    let dropped = c.significant_bits().saturating_sub(62);
    i64::try_from(&(c >> dropped)).map_or(0.0, |top| top as f64)
        * (dropped as f64 - shift as f64).exp2()
}

/// The product of a matrix of whole floating-point numbers and the rows.
fn mix(transform: &[Vec<f64>], rows: &[Vec<Integer>]) -> Vec<Vec<Integer>> {
    let combination = |weights: &Vec<f64>| {
        let mut sum = vec![Integer::ZERO; rows[0].len()];
        for (weight, row) in weights.iter().zip(rows).filter(|(weight, _)| **weight != 0.0) {
            let weight = Integer::try_from(*weight).unwrap_or_default();
            sum.iter_mut().zip(row).for_each(|(sum, c)| sum.add_mul_assign(c, &weight));
        }
        sum
    };
    transform.iter().map(combination).collect()
}

/// Turns columns `i` and `j` so that the first row has zero in column `j`.
fn rotate(rows: &mut [Vec<f64>], i: usize, j: usize) {
    let length = rows[0][i].hypot(rows[0][j]);
    if length > 0.0 {
        let (cos, sin) = (rows[0][i] / length, rows[0][j] / length);
        for row in rows {
            (row[i], row[j]) = (cos * row[i] + sin * row[j], cos * row[j] - sin * row[i]);
        }
    }
}

fn subtract(rows: &mut [Vec<f64>], target: usize, factor: f64, source: usize) {
    let (below, above) = rows.split_at_mut(target);
    above[0].iter_mut().zip(&below[source]).for_each(|(a, b)| *a -= factor * b);
}

fn identity(size: usize) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| f64::from(i == j)).collect()).collect()
}

/// If some rows are far longer than those before them, the matrix that takes those off. It is
/// triangular, so it stays unimodular however its large entries are rounded.
fn shorten(rows: &[Vec<f64>]) -> Option<Matrix> {
    let mut transform = identity(rows.len());
    for (k, weights) in transform.iter_mut().enumerate() {
        let mut row = rows[k].clone();
        for j in (0..k).rev() {
            weights[j] = -(row[j] / rows[j][j]).round();
            row.iter_mut().zip(&rows[j]).for_each(|(a, b)| *a += weights[j] * b);
        }
    }
    transform.iter().flatten().any(|weight| weight.abs() > LARGEST_FACTOR).then_some(transform)
}

/// The integer matrix that LLL-reduces `rows`, which Givens rotations keep lower triangular.
fn reduce(mut rows: Matrix) -> Matrix {
    let size = rows.len();
    let mut transform = identity(size);
    let mut k = 1;
    for _ in 0..200 * size * size {
        if k == size {
            break;
        }
        for j in (0..k).rev() {
            if rows[k][j].abs() > SIZE_BOUND * rows[j][j].abs() {
                let factor = (rows[k][j] / rows[j][j]).round();
                if factor.abs() <= LARGEST_FACTOR {
                    subtract(&mut rows, k, factor, j);
                    subtract(&mut transform, k, factor, j);
                }
            }
        }
        if rows[k][k - 1].hypot(rows[k][k]) < SWAP_BOUND * rows[k - 1][k - 1].abs() {
            rows.swap(k - 1, k);
            transform.swap(k - 1, k);
            rotate(&mut rows[k - 1..], k - 1, k);
            k = (k - 1).max(1);
        } else {
            k += 1;
        }
    }
    transform
}
