//! A small dense simplex that takes its columns as they are needed.
//!
//! It maximises `Σ λ` over `λ ≥ 0` with `Σ λ_c a_c ≤ 1` in the first rows and `Σ λ_c a_c = 0` in
//! the next few, which is the usual form of a matrix game (Dantzig 1951). Only the columns of the
//! non-basic variables are stored, each as one array that the compiler turns into SIMD.

use super::lanes::{Aligned, axpy, dot, greatest};
use super::tuning::{LEAST_ROOM, MOVES, NOISE, NUDGE, RAY, SMALLEST_GAIN, SMALLEST_PIVOT};

/// Up to this many lanes, a branch or a write to one lane costs more than working on them all. Longer
/// columns are of degenerate games, which need every bit of accuracy.
const SHORT: usize = 32;
/// The bits that the number of a row takes.
const ROW: u64 = 511;

/// `M` lanes hold the inequalities, then the equations, a lane of zeros and, last, the objective.
/// A variable below `M` is that row's slack, and variable `M + c` is the caller's column `c`.
pub struct Tableau<const M: usize> {
    inequalities: usize,
    rows: usize,
    /// The column of each variable that is `outside` the basis.
    columns: Vec<Aligned<M>>,
    outside: Vec<usize>,
    /// Room for the places of the columns that can enter.
    candidates: Vec<usize>,
    /// The basic variable of each row, and its value.
    basis: [usize; M],
    values: Aligned<M>,
    /// The values with a small perturbation, which the ratio test uses.
    nudged: Aligned<M>,
    /// 1 in the rows that the ratio test looks at: all but those with the slack of an equation.
    bounded: Aligned<M>,
    pivots: usize,
    /// The column that has entered without bound, if one has.
    ray: Option<usize>,
}

impl<const M: usize> Tableau<M> {
    const OBJECTIVE: usize = M - 1;
    const ZERO: usize = M - 2;

    pub fn new(inequalities: usize, equations: usize) -> Self {
        assert!(inequalities + equations <= Self::ZERO);
        Self {
            inequalities,
            rows: inequalities + equations,
            columns: Vec::new(),
            outside: Vec::new(),
            candidates: Vec::new(),
            basis: [0; M],
            values: Aligned([0.0; M]),
            nudged: Aligned([0.0; M]),
            bounded: Aligned([0.0; M]),
            pivots: 0,
            ray: None,
        }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.columns.clear();
        self.outside.clear();
        self.basis = std::array::from_fn(|row| row);
        self.values.fill(0.0);
        self.values[..self.inequalities].fill(1.0);
        (self.nudged, self.bounded) = (self.values, self.values);
        (self.pivots, self.ray) = (0, None);
    }

    /// Adds a column, whose last two lanes are ignored.
    #[inline(always)]
    pub fn add(&mut self, name: usize, mut column: [f64; M]) {
        column[Self::ZERO] = 0.0;
        column[Self::OBJECTIVE] = -1.0;
        self.columns.push(Aligned(if self.pivots > 0 { in_basis(self, &column) } else { column }));
        self.outside.push(M + name);
    }

    /// Forgets the caller's columns that are not in the basis, but for about the `spare` cheapest.
    #[inline(always)]
    pub fn prune_to(&mut self, spare: usize) {
        let mut bar = f64::MIN;
        if spare > 0 {
            let mut costs: Vec<f64> = self.costs().map(|(_, cost)| cost).collect();
            costs.sort_unstable_by(f64::total_cmp);
            // Without the columns that tie, a drawn game could go round in a circle.
            bar = costs.get(spare).map_or(f64::MAX, |cost| cost.max(NOISE));
        }
        for index in (0..self.outside.len()).rev() {
            if self.outside[index] >= M && self.columns[index][Self::OBJECTIVE] >= bar {
                self.outside.swap_remove(index);
                self.columns.swap_remove(index);
            }
        }
    }

    /// `Σ λ`.
    pub fn objective(&self) -> f64 {
        self.values[Self::OBJECTIVE]
    }

    /// The columns in the basis, with their weights.
    pub fn weights(&self) -> impl Iterator<Item = (usize, f64)> {
        let basic = self.basis.iter().zip(self.values.iter()).take(self.rows);
        let ray = self.ray.iter().map(|variable| (variable, &RAY));
        let ours = basic.chain(ray).filter(|(variable, _)| **variable >= M);
        ours.map(|(variable, value)| (variable - M, *value))
    }

    /// The columns outside the basis, with what a unit of each would cost.
    pub fn costs(&self) -> impl Iterator<Item = (usize, f64)> {
        let ours = self.outside.iter().zip(&self.columns).filter(|(variable, _)| **variable >= M);
        ours.map(|(variable, column)| (variable - M, column[Self::OBJECTIVE]))
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// Whether the objective has no bound. Then the tableau has to be cleared before further use.
    pub fn is_unbounded(&self) -> bool {
        self.ray.is_some()
    }

    /// The price of each row.
    #[inline(always)]
    pub fn prices(&self) -> [f64; M] {
        let mut prices = [0.0; M];
        for (column, &row) in self.columns.iter().zip(&self.outside) {
            if row < M {
                prices[row] = column[Self::OBJECTIVE];
            }
        }
        prices
    }

    /// Pivots to the optimum of the columns at hand, or until the objective passes `enough`.
    /// Returns false if rounding has made that impossible.
    #[inline(always)]
    pub fn optimise(&mut self, enough: f64) -> bool {
        while self.objective() <= enough && self.ray.is_none() {
            let Some(entering) = self.entering() else { break };
            match self.leaving(entering) {
                Some(_) if self.pivots == 12 * M => return false,
                Some(row) => self.pivot(row, entering),
                None => {
                    axpy(&mut self.values, -RAY, &self.columns[entering]);
                    self.ray = Some(self.outside[entering]);
                }
            }
        }
        true
    }

    fn is_equation(&self, variable: usize) -> bool {
        variable.wrapping_sub(self.inequalities) < self.rows - self.inequalities
    }

    /// The steepest edge.
    #[inline(always)]
    fn entering(&mut self) -> Option<usize> {
        self.candidates.resize(self.candidates.len().max(self.columns.len()), 0);
        let mut count = 0;
        for (index, (column, &variable)) in self.columns.iter().zip(&self.outside).enumerate() {
            let can_enter =
                (-column[Self::OBJECTIVE] > SMALLEST_GAIN) & !self.is_equation(variable);
            self.candidates[count] = index;
            count += usize::from(can_enter);
        }
        let (mut best, mut steepest) = (0, 0);
        for &index in &self.candidates[..count] {
            let (column, gain) = (&self.columns[index], self.columns[index][Self::OBJECTIVE]);
            // Positive numbers are ordered as their bits are, and those compare with no branch.
            let slope = (gain * gain / (1.0 + dot(column, column))).to_bits();
            best = std::hint::select_unpredictable(slope > steepest, index, best);
            steepest = steepest.max(slope);
        }
        (steepest > 0).then_some(best)
    }

    #[inline(always)]
    fn leaving(&self, entering: usize) -> Option<usize> {
        let column = &self.columns[entering];
        // The slack of an equation has to stay zero, so it leaves as soon as it would move.
        let mut stuck = (None, MOVES);
        for row in self.inequalities..self.rows {
            if self.basis[row] == row && column[row].abs() > stuck.1 {
                stuck = (Some(row), column[row].abs());
            }
        }
        if stuck.0.is_some() {
            return stuck.0;
        }
        let mut urgency = [0.0; M];
        for (row, urgency) in urgency.iter_mut().enumerate() {
            let room = if self.nudged[row] > LEAST_ROOM { self.nudged[row] } else { LEAST_ROOM };
            let entry = if column[row] > SMALLEST_PIVOT { column[row] } else { 0.0 };
            // The row's number goes in the last bits, so that one maximum finds both.
            let bits = (entry * self.bounded[row] / room).to_bits();
            *urgency = f64::from_bits(bits & !ROW | (ROW - row as u64));
        }
        let most = greatest::<M>(|row| urgency[row]).to_bits();
        (most > ROW).then(|| (ROW - (most & ROW)) as usize)
    }

    #[inline(always)]
    fn pivot(&mut self, row: usize, entering: usize) {
        let unit: [f64; M] = std::array::from_fn(|lane| f64::from(lane == row));
        let mut pivot = std::mem::replace(&mut self.columns[entering], Aligned(unit));
        let inverse = pivot[row].recip();
        axpy(&mut pivot, -1.0, &unit);
        for column in &mut self.columns {
            eliminate(column, &pivot, row, inverse);
        }
        eliminate(&mut self.values, &pivot, row, inverse);
        eliminate(&mut self.nudged, &pivot, row, inverse);
        if self.is_equation(self.basis[row]) {
            self.nudged[row] = NUDGE * (1.0 + (self.pivots * 7 % 11) as f64 / 11.0);
            self.bounded[row] = 1.0;
        }
        std::mem::swap(&mut self.basis[row], &mut self.outside[entering]);
        self.pivots += 1;
    }
}

/// A new column as the pivots so far would have left it.
#[inline(always)]
fn in_basis<const M: usize>(tableau: &Tableau<M>, column: &[f64; M]) -> [f64; M] {
    let mut moved = [0.0; M];
    for (entry, &variable) in moved.iter_mut().zip(&tableau.basis) {
        *entry = column[if variable < M { variable } else { Tableau::<M>::ZERO }];
    }
    for (slack, &row) in tableau.columns.iter().zip(&tableau.outside) {
        if row < M && (M <= SHORT || column[row] != 0.0) {
            axpy(&mut moved, column[row], slack);
        }
    }
    moved
}

/// `pivot` is the entering column, less 1 in the pivot's row, so that this also divides that row.
#[inline(always)]
fn eliminate<const M: usize>(column: &mut [f64; M], pivot: &[f64; M], row: usize, inverse: f64) {
    let factor = column[row] * inverse;
    if M <= SHORT {
        axpy(column, -factor, pivot);
    } else if factor != 0.0 {
        axpy(column, -factor, pivot);
        column[row] = factor;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use good_lp::{Expression, ProblemVariables, Solution, SolverModel, microlp, variable};
    use rand::{RngExt, SeedableRng};

    #[test]
    fn the_optimum_is_that_of_a_general_solver() {
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for equations in [0, 2, 4].repeat(20) {
            let mut entry = |row| random.random_range(-0.5..0.5) + f64::from(row < 10);
            let columns: Vec<[f64; 16]> =
                (0..30).map(|_| std::array::from_fn(&mut entry)).collect();
            let mut tableau = Tableau::new(10, equations);
            tableau.clear();
            for batch in [0..12, 12..30, 0..30] {
                batch.for_each(|name| tableau.add(name, columns[name]));
                assert!(tableau.optimise(f64::INFINITY));
                tableau.prune_to(equations);
            }

            let mut variables = ProblemVariables::new();
            let weights = variables.add_vector(variable().min(0), 30);
            let total: Expression = weights.iter().sum();
            let mut model = variables.maximise(total.clone()).using(microlp);
            for row in 0..10 + equations {
                let sum: Expression = weights.iter().zip(&columns).map(|(&w, c)| w * c[row]).sum();
                model.add_constraint(if row < 10 { sum.leq(1) } else { sum.eq(0) });
            }
            assert!((model.solve().unwrap().eval(total) - tableau.objective()).abs() < 1e-8);
        }
    }
}
