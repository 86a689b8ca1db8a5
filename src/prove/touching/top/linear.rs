//! Linear algebra in high precision, for small dense systems that may lack full rank.
//!
//! The entries are only approximate, so the caller says below which size an entry counts as zero.
//! Sizes are compared by their binary exponents; see [`smallness`].

use super::tuning::CLEARLY_LARGER;
use crate::algebra::number::vector::Scalar;
use rug::Float;

pub type Rows = Vec<Vec<Float>>;

/// A result has the precision of the more precise operand.
impl Scalar for Float {
    fn integer(value: i32) -> Self {
        Self::with_val(32, value)
    }
    fn plus(&self, other: &Self) -> Self {
        Self::with_val(self.prec().max(other.prec()), self + other)
    }
    fn minus(&self, other: &Self) -> Self {
        Self::with_val(self.prec().max(other.prec()), self - other)
    }
    fn times(&self, other: &Self) -> Self {
        Self::with_val(self.prec().max(other.prec()), self * other)
    }
    fn negated(&self) -> Self {
        -self.clone()
    }
}

/// The largest `n` with `|x| < 2^-n`. It is huge for zero, and hugely negative if `x` is not
/// finite.
pub fn smallness(x: &Float) -> i32 {
    x.get_exp().map_or(if x.is_zero() { i32::MAX / 4 } else { i32::MIN / 4 }, |exponent| -exponent)
}

/// The [`smallness`] of the largest entry.
pub fn least_smallness<'a>(values: impl IntoIterator<Item = &'a Float>) -> i32 {
    values.into_iter().map(smallness).min().unwrap_or(i32::MAX / 4)
}

/// The `x` that minimises `|rows·x − right|² + damping·|x|²`, for a positive damping.
pub fn damped_solution(rows: &Rows, right: &[Float], damping: &Float) -> Vec<Float> {
    let (size, zero) = (rows.first().map_or(0, Vec::len), Float::new(damping.prec()));
    // The upper triangle of the normal equations, with their right-hand side as the last column.
    let mut normal = vec![vec![zero; size + 1]; size];
    for (row, value) in rows.iter().zip(right) {
        for (i, a) in row.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            for (sum, b) in normal[i][i..].iter_mut().zip(row[i..].iter().chain([value])) {
                *sum += a * b;
            }
        }
    }
    for i in 0..size {
        normal[i][i] += damping;
        let (done, rest) = normal.split_at_mut(i + 1);
        for (j, row) in (i + 1..).zip(rest) {
            let factor = done[i][j].clone() / &done[i][i];
            row[j..].iter_mut().zip(&done[i][j..]).for_each(|(a, b)| *a -= &factor * b);
        }
    }
    let mut solution = vec![Float::new(damping.prec()); size];
    for i in (0..size).rev() {
        let mut sum = normal[i][size].clone();
        (i + 1..size).for_each(|j| sum -= &normal[i][j] * &solution[j]);
        solution[i] = sum / &normal[i][i];
    }
    solution
}

fn precision(rows: &Rows) -> u32 {
    rows.iter().flatten().map(Float::prec).fold(32, u32::max)
}

/// A row of a matrix in reduced echelon form.
pub struct PivotRow {
    /// The column in which this row has 1 and the others have 0.
    pub column: usize,
    pub entries: Vec<Float>,
}

/// A basis of the span of the rows, in reduced echelon form. Pivots are chosen by their size times
/// the weight of their column, and entries below `2^-zero_bits` count as zero. More precision does
/// not change the choice.
pub fn echelon(mut rows: Rows, weight: impl Fn(usize) -> f32, zero_bits: i32) -> Vec<PivotRow> {
    let precision = precision(&rows);
    rows.iter_mut().flatten().for_each(|x| x.set_prec(precision));
    let mut basis: Vec<PivotRow> = Vec::new();
    loop {
        let mut best = None;
        for (i, row) in rows.iter().enumerate() {
            for (j, x) in row.iter().enumerate().filter(|(_, x)| smallness(x) < zero_bits) {
                let size = x.to_f64().abs() * f64::from(weight(j));
                if best.is_none_or(|(most, _, _)| size > most * CLEARLY_LARGER) {
                    best = Some((size, i, j));
                }
            }
        }
        let Some((_, i, column)) = best else { return basis };
        let mut pivot = rows.remove(i);
        let factor = pivot[column].clone().recip();
        pivot.iter_mut().for_each(|x| *x *= &factor);
        for row in rows.iter_mut().chain(basis.iter_mut().map(|row| &mut row.entries)) {
            let factor = row[column].clone();
            row.iter_mut().zip(&pivot).for_each(|(a, b)| *a -= &factor * b);
        }
        basis.push(PivotRow { column, entries: pivot });
    }
}

/// A basis of the vectors of this length that the rows take to zero, up to `2^-zero_bits`.
pub fn kernel(rows: Rows, length: usize, zero_bits: i32) -> Rows {
    let precision = precision(&rows);
    let basis = echelon(rows, |_| 1.0, zero_bits);
    let vector = |free: usize| {
        let entry = |j: usize| match basis.iter().find(|row| row.column == j) {
            Some(row) => row.entries[free].negated(),
            None => Float::with_val(precision, u8::from(j == free)),
        };
        (0..length).map(entry).collect()
    };
    (0..length).filter(|j| basis.iter().all(|row| row.column != *j)).map(vector).collect()
}

/// The sum of the rows, each times its factor.
pub fn combination(factors: &[Float], rows: &Rows) -> Vec<Float> {
    let entry = |j: usize| {
        let terms = factors.iter().zip(rows).map(|(factor, row)| factor.times(&row[j]));
        terms.fold(Float::integer(0), |sum, term| sum.plus(&term))
    };
    (0..rows.first().map_or(0, Vec::len)).map(entry).collect()
}
