//! A dense dual simplex method for the tiny linear programs of the searches: the lowest point of
//! the upper envelope of affine functions, over a box cut by half-spaces.
//!
//! A basis is `N + 1` tight constraints on the point and its height. The highest function with the
//! box corner that suits it best is a dual feasible basis, so there is no first phase. Each pivot
//! brings in the most violated constraint and updates the inverse of the basis by rank one.
//!
//! This is a fast path. The general `prove::tableau` can solve the same programs, but it updates
//! every constraint in each pivot, and is measurably slower on those of a climb.

use super::tuning::{
    CYCLING_LENIENCE, LEAST_MULTIPLIER, LEAST_PIVOT, MAX_PIVOTS, SIMPLEX_ROUNDING,
};
use crate::algebra::number::vector::{dot, scaled, sub};
use std::array::from_fn;

/// The affine function `value + slope·x`.
#[derive(Clone, Copy, Debug)]
pub struct Affine<const N: usize> {
    pub value: f64,
    pub slope: [f64; N],
}

impl<const N: usize> Affine<N> {
    pub fn at(&self, x: &[f64; N]) -> f64 {
        self.value + dot(&self.slope, x)
    }
}

#[derive(Clone, Debug)]
pub struct Optimum<const N: usize> {
    pub point: [f64; N],
    pub height: f64,
    /// The rows that hold the optimum up, with their positive multipliers. Those of the functions
    /// add up to 1.
    pub support: Vec<(usize, f64)>,
}

/// A tight constraint, with its column of the inverse: how the point and the height move when that
/// constraint alone is tightened by one unit. The move of the height is its multiplier.
#[derive(Clone, Copy)]
struct Tight<const N: usize> {
    row: Option<usize>,
    point: [f64; N],
    height: f64,
}

/// How many rows are evaluated side by side.
const WIDTH: usize = 4;

/// That many rows, coordinate by coordinate. The lift of a function is 1, and that of a constraint 0.
#[derive(Clone, Copy)]
struct Block<const N: usize> {
    values: [f64; WIDTH],
    slopes: [[f64; WIDTH]; N],
    lifts: [f64; WIDTH],
}

impl<const N: usize> Block<N> {
    const EMPTY: Self =
        Self { values: [f64::MIN; WIDTH], slopes: [[0.0; WIDTH]; N], lifts: [0.0; WIDTH] };

    /// By how much each row is violated.
    #[inline(always)]
    fn excesses(&self, point: &[f64; N], height: f64) -> [f64; WIDTH] {
        let mut rises = [0.0; WIDTH];
        for (slopes, x) in self.slopes.iter().zip(point) {
            (0..WIDTH).for_each(|lane| rises[lane] += slopes[lane] * x);
        }
        from_fn(|lane| self.values[lane] + (rises[lane] - self.lifts[lane] * height))
    }
}

/// Minimises the largest of `rows[..functions]`, where the other rows are at most 0 and
/// `|x[i]| ≤ radius[i]`. Gives `None` if that set is empty, or if rounding defeats the method.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn minimax<const N: usize>(
    rows: &[Affine<N>],
    functions: usize,
    radius: &[f64; N],
) -> Option<Optimum<N>> {
    solve(rows, functions, radius)
}

#[inline(always)]
fn solve<const N: usize>(
    rows: &[Affine<N>],
    functions: usize,
    radius: &[f64; N],
) -> Option<Optimum<N>> {
    let first = (0..functions).max_by(|&i, &j| rows[i].value.total_cmp(&rows[j].value))?;
    let Affine { value: top, slope } = rows[first];
    let size = radius.iter().copied().fold(0.0, f64::max);
    let tolerance = SIMPLEX_ROUNDING * size;

    // Heights are measured from `top`, so that a tiny box keeps its relative accuracy.
    let mut point: [f64; N] = from_fn(|i| -radius[i].copysign(slope[i]));
    let mut height = dot(&slope, &point);
    let side = |i: usize| Tight {
        row: None,
        point: from_fn(|k| if k == i { slope[i].signum() } else { 0.0 }),
        height: slope[i].abs(),
    };
    // A coordinate with no room stays 0: no column moves it.
    let mut basis: Vec<Tight<N>> = Vec::with_capacity(N + 1);
    basis.extend((0..N).filter(|&i| radius[i] > 0.0).map(side));
    basis.push(Tight { row: Some(first), point: [0.0; N], height: 1.0 });

    let mut blocks = vec![Block::EMPTY; rows.len().div_ceil(WIDTH)];
    for (i, row) in rows.iter().enumerate() {
        let (block, lane, lift) = (&mut blocks[i / WIDTH], i % WIDTH, f64::from(i < functions));
        (block.values[lane], block.lifts[lane]) = (row.value - lift * top, lift);
        (0..N).for_each(|k| block.slopes[k][lane] = row.slope[k]);
    }

    for pivots in 0..MAX_PIVOTS {
        let mut worst = tolerance * if pivots < MAX_PIVOTS / 2 { 1.0 } else { CYCLING_LENIENCE };
        let mut entering = None;
        for (number, block) in blocks.iter().enumerate() {
            let excesses = block.excesses(&point, height);
            if excesses.iter().fold(false, |is_worse, &excess| is_worse | (excess > worst)) {
                for (i, excess) in (WIDTH * number..).zip(excesses) {
                    if excess > worst && basis.iter().all(|tight| tight.row != Some(i)) {
                        (worst, entering) = (excess, Some((Some(i), rows[i].slope)));
                    }
                }
            }
        }
        for i in 0..N {
            if point[i].abs() - radius[i] > worst {
                let slope = from_fn(|k| if k == i { point[i].signum() } else { 0.0 });
                (worst, entering) = (point[i].abs() - radius[i], Some((None, slope)));
            }
        }
        let Some((row, slope)) = entering else {
            let held = basis.iter().filter(|tight| tight.height > LEAST_MULTIPLIER);
            let support = held.filter_map(|tight| Some((tight.row?, tight.height)));
            let optimum = Optimum { point, height: top + height, support: support.collect() };
            return optimum.height.is_finite().then_some(optimum);
        };

        let lift = f64::from(row.is_some_and(|i| i < functions));
        let relief = |tight: &Tight<N>| lift * tight.height - dot(&slope, &tight.point);
        let leaving = ratio_test(&basis, relief)?;
        let pivot = relief(&basis[leaving]).recip();
        let new = Tight {
            row,
            point: scaled(&basis[leaving].point, &pivot),
            height: basis[leaving].height.max(0.0) * pivot,
        };
        for tight in &mut basis {
            let share = relief(tight);
            tight.point = sub(&tight.point, &scaled(&new.point, &share));
            tight.height -= share * new.height;
        }
        basis[leaving] = new;
        point = from_fn(|i| point[i] + worst * new.point[i]);
        height += worst * new.height;
    }
    None
}

/// The constraint whose multiplier reaches 0 first. Near ties go to the largest pivot (Harris).
#[inline(always)]
fn ratio_test<const N: usize>(
    basis: &[Tight<N>],
    relief: impl Fn(&Tight<N>) -> f64,
) -> Option<usize> {
    let mut pivots = [0.0; 16];
    let mut bound = f64::INFINITY;
    for (pivot, tight) in pivots.iter_mut().zip(basis) {
        *pivot = relief(tight);
        if *pivot > LEAST_PIVOT {
            bound = bound.min((tight.height.max(0.0) + SIMPLEX_ROUNDING) / *pivot);
        }
    }
    (0..basis.len())
        .filter(|&k| pivots[k] > LEAST_PIVOT && basis[k].height <= bound * pivots[k])
        .max_by(|&j, &k| pivots[j].total_cmp(&pivots[k]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::sample::Sampler;
    use good_lp::{Expression, Solution, SolverModel, microlp, variable, variables};

    fn oracle(rows: &[Affine<7>], functions: usize, radius: &[f64; 7]) -> Option<f64> {
        let mut unknowns = variables!();
        let x = radius.map(|r| unknowns.add(variable().min(-r).max(r)));
        let height = unknowns.add(variable().min(-1e3));
        let mut model = unknowns.minimise(height).using(microlp);
        for (i, row) in rows.iter().enumerate() {
            let rise: Expression = (0..7).map(|k| row.slope[k] * x[k]).sum();
            let lift = f64::from(i < functions);
            model.add_constraint((rise + row.value - lift * height).leq(0.0));
        }
        Some(model.solve().ok()?.value(height))
    }

    #[test]
    fn agrees_with_a_general_solver_also_on_ties_and_empty_sets() {
        let mut random = Sampler::new(1, 0);
        let mut empty = 0;
        for case in 0..400 {
            let mut draw = || match random.between(-1.5, 1.5) {
                x if case % 2 == 0 => x.round(),
                x => x,
            };
            let functions = 1 + case % 37;
            let rows: Vec<Affine<7>> = (0..functions + case % 9)
                .map(|_| Affine { value: draw(), slope: from_fn(|_| draw()) })
                .collect();
            let radius = from_fn(|_| draw().abs());
            let ours = minimax(&rows, functions, &radius);
            let Some(expected) = oracle(&rows, functions, &radius) else {
                assert!(ours.is_none(), "case {case}");
                empty += 1;
                continue;
            };
            let ours = ours.unwrap();
            assert!((ours.height - expected).abs() < 1e-7, "case {case}");
            for (i, row) in rows.iter().enumerate() {
                let ceiling = if i < functions { ours.height } else { 0.0 };
                assert!(row.at(&ours.point) < ceiling + 1e-10, "case {case}");
            }
            let weights = ours.support.iter().filter(|(row, _)| *row < functions);
            assert!((weights.map(|(_, y)| y).sum::<f64>() - 1.0).abs() < 1e-9);
        }
        assert!((10..200).contains(&empty));
    }
}
