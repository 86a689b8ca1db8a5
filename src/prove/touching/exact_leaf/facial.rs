//! Weights for a leaf at a touching pose: they cancel the shift and leave no coefficient negative.
//!
//! Some coefficients are zero for all such weights, so the game has value zero and its solutions
//! are fragile. But the rows that the opponent then plays are among those, and the columns that
//! lose against them can have no weight. We make the rows equations, drop the columns and play
//! again, until the other rows are won with a margin (facial reduction, after Borwein and Wolkowicz).

use super::large_game::{LargeGame, Played, Row};
use crate::budget::Budget;
use crate::prove::touching::tuning::{DRAW, ENTRY_NOISE, PLAYED};
use itertools::Itertools;

/// How to take a game that seems to be lost by very little.
#[derive(Clone, Copy, PartialEq)]
pub enum NearDraw {
    /// As lost, unless that is within the noise. A true loss can be as small as a power of the
    /// region's size.
    Lost,
    /// As drawn, for the checker to judge.
    Drawn,
}

/// The weights of a won game, and the inequalities that they leave at zero.
pub struct Solution {
    pub weights: Vec<f64>,
    pub tight: Vec<usize>,
}

/// Weights for the `columns` that make the `equations` zero and no row of `inequalities` negative. It is
/// quickest if the entries of each equation are close together, in the order of `columns`.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
pub fn solve(
    inequalities: &[Vec<f64>],
    equations: &[Vec<f64>],
    columns: Vec<usize>,
    near_draw: NearDraw,
    budget: Budget,
) -> Option<Solution> {
    reduce(inequalities, equations, columns, near_draw, budget)
}

#[inline(always)]
fn reduce(
    inequalities: &[Vec<f64>],
    equations: &[Vec<f64>],
    mut columns: Vec<usize>,
    near_draw: NearDraw,
    budget: Budget,
) -> Option<Solution> {
    let (mut tight, mut start) = (Vec::<usize>::new(), Vec::new());
    while !columns.is_empty() && !budget.is_spent() {
        // An orthonormal basis of the rows that have to be zero, and what is left of the others.
        let (mut zeros, mut numbers, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        for entries in equations.iter().chain(tight.iter().map(|&row| &inequalities[row])) {
            zeros.extend(Row::beside(entries, &columns, &zeros));
        }
        for number in (0..inequalities.len()).filter(|row| !tight.contains(row)) {
            if let Some(row) = Row::beside(&inequalities[number], &columns, &zeros) {
                numbers.push(number);
                rows.push(row);
            }
        }
        let noise =
            rows.iter().chain(&zeros).map(|row| row.noise).fold(10.0 * ENTRY_NOISE, f64::max);
        let noise = if near_draw == NearDraw::Lost { noise } else { DRAW };
        (noise <= 10.0 * DRAW).then_some(())?;
        let game = LargeGame { rows: &rows, equations: &zeros, width: columns.len() };
        // Room for 6 × 20 coefficients and 32 equations, and for 15 further rows. Or for 10 × 20 and
        // 60 and those rows, or 6 × 35 and 80.
        let Played { margin, weights, prices, losses } = match rows.len() + zeros.len() + 3 {
            ..=168 => game.play::<168>(start, noise)?,
            _ => game.play::<296>(start, noise)?,
        };
        let mut all = vec![0.0; inequalities.first()?.len()];
        weights.into_iter().for_each(|(place, weight)| all[columns[place]] = weight);
        if margin > DRAW {
            let tight = (0..inequalities.len()).filter(|row| !numbers.contains(row)).collect();
            return Some(Solution { weights: all, tight });
        }
        // The game is drawn: what the opponent plays stays zero, and what loses against it is out.
        let played = numbers.iter().zip(prices).filter(|&(_, price)| price > PLAYED).collect_vec();
        (!played.is_empty()).then_some(())?;
        tight.extend(played.into_iter().map(|(row, _)| row));
        let kept = columns.iter().zip(losses).filter(|&(_, loss)| loss <= PLAYED);
        columns = kept.map(|(&column, _)| column).collect();
        start = columns.iter().positions(|&column| all[column] != 0.0).collect();
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_opposite_rows_force_the_weights() {
        let rows = |last| [vec![1.0, -2.0], vec![-1.0, 2.0], vec![-1.0, last]];
        let Solution { weights, tight } =
            solve(&rows(2.1), &[], vec![0, 1], NearDraw::Lost, Budget::default()).unwrap();
        assert!(
            weights[1] > 0.1 && (weights[0] - 2.0 * weights[1]).abs() < 1e-9 && tight == [0, 1]
        );
        assert!(solve(&rows(1.9), &[], vec![0, 1], NearDraw::Lost, Budget::default()).is_none());
    }
}
