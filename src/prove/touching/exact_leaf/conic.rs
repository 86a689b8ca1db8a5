//! A small semidefinite program, solved by a primal-dual interior-point method.
//!
//! It minimises `c · x` over `x ≥ 0` and positive semidefinite matrices `X`, subject to linear
//! equations `A x − Q(X) = b`. Each entry of each matrix is in just one equation, as it is for the
//! Gram matrix of a sum of squares. The steps are those of Helmberg, Rendl, Vanderbei and Wolkowicz
//! ("An interior-point method for semidefinite programming", 1996), with Mehrotra's corrector.
//!
//! The conic solvers that have semidefinite cones need LAPACK, whose results vary with the processor.

use super::dense::{Matrix, cholesky_solve};
use crate::prove::touching::tuning::{BACKTRACK, FEASIBLE, MOST_CONIC_STEPS, TO_THE_BOUNDARY};
use itertools::{Itertools, izip};

/// A variable `x ≥ 0`, with its entries in the equations that it is in, by ascending row.
pub struct Column {
    pub cost: f64,
    pub entries: Vec<(usize, f64)>,
}

/// A matrix variable, with the equation that each of its entries is subtracted from, row by row.
pub struct Block {
    pub size: usize,
    pub rows: Vec<usize>,
}

pub struct Program {
    pub columns: Vec<Column>,
    pub blocks: Vec<Block>,
    pub right_side: Vec<f64>,
}

/// A value for each variable, or for its slack in the dual program.
#[derive(Clone)]
pub struct Point {
    pub scalars: Vec<f64>,
    pub matrices: Vec<Matrix>,
}

/// How far the method has come.
pub struct Iterate {
    pub primal: Point,
    /// The prices of the equations, and the slacks that go with them.
    prices: Vec<f64>,
    slack: Point,
    /// A bound from below on the optimum, once the prices are feasible.
    pub lower_bound: Option<f64>,
}

impl Point {
    fn dot(&self, other: &Self) -> f64 {
        let scalars: f64 = self.scalars.iter().zip(&other.scalars).map(|(a, b)| a * b).sum();
        scalars + self.matrices.iter().zip(&other.matrices).map(|(a, b)| a.dot(b)).sum::<f64>()
    }

    fn plus(&self, share: f64, step: &Self) -> Self {
        Self {
            scalars: self.scalars.iter().zip(&step.scalars).map(|(a, b)| a + share * b).collect(),
            matrices: self
                .matrices
                .iter()
                .zip(&step.matrices)
                .map(|(a, b)| a.plus(share, b))
                .collect(),
        }
    }

    /// A share of a step, at most 1, that stays well inside the cone.
    fn reach(&self, step: &Self) -> f64 {
        let ratios = self.scalars.iter().zip(&step.scalars).filter(|(_, by)| **by < 0.0);
        let mut reach = ratios.map(|(x, by)| -x / by).fold(1.0 / TO_THE_BOUNDARY, f64::min);
        for (matrix, by) in self.matrices.iter().zip(&step.matrices) {
            while reach > f64::EPSILON && matrix.plus(reach, by).cholesky().is_none() {
                reach *= BACKTRACK;
            }
        }
        TO_THE_BOUNDARY * reach
    }
}

impl Program {
    /// Steps towards the optimum until `judge` has seen enough. `None` if it never has.
    pub fn solve<T>(&self, mut judge: impl FnMut(&Iterate) -> Option<T>) -> Option<T> {
        let (primal, slack) = (self.uniform(1.0 / self.columns.len() as f64), self.uniform(1.0));
        let mut iterate =
            Iterate { primal, slack, prices: vec![0.0; self.right_side.len()], lower_bound: None };
        for _ in 0..MOST_CONIC_STEPS {
            iterate = self.step(&iterate)?;
            if let Some(verdict) = judge(&iterate) {
                return Some(verdict);
            }
        }
        None
    }

    /// `A x − Q(X)`.
    pub fn apply(&self, point: &Point) -> Vec<f64> {
        let mut sums = vec![0.0; self.right_side.len()];
        for (column, x) in self.columns.iter().zip(&point.scalars) {
            column.entries.iter().for_each(|&(row, entry)| sums[row] += entry * x);
        }
        for (block, matrix) in self.blocks.iter().zip(&point.matrices) {
            block.rows.iter().zip(&matrix.entries).for_each(|(&row, entry)| sums[row] -= entry);
        }
        sums
    }

    /// What each variable earns at these prices: the transpose of [`Self::apply`].
    fn earnings(&self, prices: &[f64]) -> Point {
        let scalar =
            |column: &Column| column.entries.iter().map(|&(row, entry)| entry * prices[row]).sum();
        let matrix = |block: &Block| Matrix {
            size: block.size,
            entries: block.rows.iter().map(|&row| -prices[row]).collect(),
        };
        Point {
            scalars: self.columns.iter().map(scalar).collect(),
            matrices: self.blocks.iter().map(matrix).collect(),
        }
    }

    /// A multiple of the centre of the cone.
    fn uniform(&self, value: f64) -> Point {
        let matrices =
            self.blocks.iter().map(|block| Matrix::diagonal(block.size, value)).collect();
        Point { scalars: vec![value; self.columns.len()], matrices }
    }

    fn step(&self, Iterate { primal, prices, slack, lower_bound }: &Iterate) -> Option<Iterate> {
        let inverse = Point {
            scalars: slack.scalars.iter().map(|z| z.recip()).collect(),
            matrices: slack.matrices.iter().map(Matrix::inverse).collect::<Option<_>>()?,
        };
        // `X Y Z⁻¹`, made symmetric.
        let scaled = |left: &Point, middle: &Point| Point {
            scalars: izip!(&left.scalars, &middle.scalars, &inverse.scalars)
                .map(|(x, y, w)| x * y * w)
                .collect(),
            matrices: izip!(&left.matrices, &middle.matrices, &inverse.matrices)
                .map(|(x, y, w)| x.times(y).times(w).symmetric())
                .collect(),
        };
        let costs = Point {
            scalars: self.columns.iter().map(|column| column.cost).collect(),
            ..self.uniform(0.0)
        };
        let dual_error = costs.plus(-1.0, slack).plus(-1.0, &self.earnings(prices));
        let factor = self.normal_matrix(primal, &inverse).cholesky_of_dependent();
        let drift = scaled(primal, &dual_error);
        // Newton's step that makes both points feasible, and `X` the `target` less its own change.
        let towards = |target: &Point| {
            let reached = self.apply(&target.plus(-1.0, &drift));
            let lack =
                self.right_side.iter().zip(reached).map(|(b, reached)| b - reached).collect();
            let by_prices = cholesky_solve(&factor, lack);
            let by_slack = dual_error.plus(-1.0, &self.earnings(&by_prices));
            (target.plus(-1.0, primal).plus(-1.0, &scaled(primal, &by_slack)), by_prices, by_slack)
        };

        // A trial step straight at the optimum shows how much to hold back towards the centre.
        let zero = self.uniform(0.0);
        let (by_primal, _, by_slack) = towards(&zero);
        let gap = primal.dot(slack);
        let trial_gap = primal
            .plus(primal.reach(&by_primal), &by_primal)
            .dot(&slack.plus(slack.reach(&by_slack), &by_slack));
        let degree = self.columns.len() + self.blocks.iter().map(|block| block.size).sum::<usize>();
        let centring = (trial_gap / gap).powi(2) * gap / degree as f64;
        let (by_primal, by_prices, by_slack) =
            towards(&zero.plus(centring, &inverse).plus(-1.0, &scaled(&by_primal, &by_slack)));

        let share = slack.reach(&by_slack);
        let prices = prices.iter().zip(by_prices).map(|(y, by)| y + share * by).collect_vec();
        let is_feasible = lower_bound.is_some()
            || share >= 1.0
            || (1.0 - share) * dual_error.dot(&dual_error).sqrt() < FEASIBLE;
        let value = prices.iter().zip(&self.right_side).map(|(y, b)| y * b).sum::<f64>();
        value.is_finite().then(|| Iterate {
            primal: primal.plus(primal.reach(&by_primal), &by_primal),
            slack: slack.plus(share, &by_slack),
            lower_bound: is_feasible.then_some(value),
            prices,
        })
    }

    /// The lower triangle of the matrix of Newton's equations for the prices.
    fn normal_matrix(&self, primal: &Point, inverse: &Point) -> Matrix {
        let size = self.right_side.len();
        let mut normal = Matrix::diagonal(size, 0.0);
        for (Column { entries, .. }, x, w) in
            izip!(&self.columns, &primal.scalars, &inverse.scalars)
        {
            for (count, &(row, entry)) in entries.iter().enumerate() {
                let (sums, weight) = (&mut normal.entries[row * size..][..size], entry * x * w);
                entries[..=count].iter().for_each(|&(other, by)| sums[other] += weight * by);
            }
        }
        for (&Block { size: n, ref rows }, x, w) in
            izip!(&self.blocks, &primal.matrices, &inverse.matrices)
        {
            for (i, j) in (0..n).cartesian_product(0..n) {
                let sums = &mut normal.entries[rows[i * n + j] * size..][..size];
                for (others, x) in rows.chunks(n).zip(x.row(i)) {
                    others.iter().zip(w.row(j)).for_each(|(&other, w)| sums[other] += x * w);
                }
            }
        }
        normal
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_constant_that_makes_a_quadratic_a_square_is_found() {
        // x + 6 t + 4 t² = (1, t) X (1, t)ᵀ needs x ≥ 9/4.
        let program = Program {
            columns: vec![Column { cost: 1.0, entries: vec![(0, 1.0)] }],
            blocks: vec![Block { size: 2, rows: vec![0, 1, 1, 2] }],
            right_side: vec![0.0, -6.0, -4.0],
        };
        let least = program.solve(|iterate| {
            iterate.lower_bound.filter(|bound| (iterate.primal.scalars[0] - bound).abs() < 1e-8)
        });
        assert!((least.unwrap() - 2.25).abs() < 1e-7);
    }
}
