//! Weights for a leaf at a touching pose: they cancel the shift and leave no coefficient negative.
//!
//! Some coefficients are zero for all such weights, so the game has value zero and its solutions
//! are fragile. But the rows that the opponent then plays are among those, and the columns that
//! lose against them can have no weight. We make the rows equations, drop the columns and play
//! again, until the other rows are won with a margin (facial reduction, after Borwein and Wolkowicz).

use crate::budget::Budget;
use crate::prove::games::Tableau;
use crate::prove::touching::tuning::{DRAW, ENTRY_NOISE, LEAD, PLAYED, SIGNAL};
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

/// A row on the columns that still play, at length 1, and the error of its entries.
struct Row {
    entries: Vec<f64>,
    noise: f64,
}

impl Row {
    /// What is left of `entries` beside some orthonormal rows, unless that is nothing.
    #[inline(always)]
    fn beside(entries: &[f64], columns: &[usize], others: &[Self]) -> Option<Self> {
        let (mut entries, mut noise) =
            (columns.iter().map(|&c| entries[c]).collect_vec(), ENTRY_NOISE);
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        for other in others {
            let share = dot(&entries, &other.entries);
            if share != 0.0 {
                entries.iter_mut().zip(&other.entries).for_each(|(a, b)| *a -= share * b);
                noise = noise.max(share.abs() * other.noise);
            }
        }
        let length = dot(&entries, &entries).sqrt();
        entries.iter_mut().for_each(|entry| *entry /= length);
        (length > SIGNAL * noise).then(|| Self { entries, noise: noise / length })
    }
}

/// Weights for the columns that make the `equations` zero and no row of `inequalities` negative.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
pub fn solve(
    inequalities: &[Vec<f64>],
    equations: &[Vec<f64>],
    near_draw: NearDraw,
    budget: Budget,
) -> Option<Solution> {
    // Room for 6 × 20 coefficients and 32 equations, and for 15 further rows. Or for 10 × 20 and
    // 60 and those rows, or 6 × 35 and 80.
    match inequalities.len() + equations.len() + 3 {
        ..=168 => reduce::<168>(inequalities, equations, near_draw, budget),
        _ => reduce::<296>(inequalities, equations, near_draw, budget),
    }
}

#[inline(always)]
fn reduce<const LANES: usize>(
    inequalities: &[Vec<f64>],
    equations: &[Vec<f64>],
    near_draw: NearDraw,
    budget: Budget,
) -> Option<Solution> {
    let mut columns = (0..inequalities.first()?.len()).collect_vec();
    let mut tight: Vec<usize> = Vec::new();
    while !columns.is_empty() && !budget.is_spent() {
        // An orthonormal basis of the rows that have to be zero.
        let mut zeros = Vec::new();
        for entries in equations.iter().chain(tight.iter().map(|&row| &inequalities[row])) {
            zeros.extend(Row::beside(entries, &columns, &zeros));
        }
        let free = (0..inequalities.len()).filter(|row| !tight.contains(row));
        let rows =
            free.filter_map(|row| Some((row, Row::beside(&inequalities[row], &columns, &zeros)?)));
        let (numbers, rows): (Vec<usize>, Vec<Row>) = rows.unzip();
        let largest =
            |row: &Row| row.entries.iter().fold(0.0, |size: f64, entry| size.max(entry.abs()));
        let factors = rows.iter().chain(&zeros).map(|row| 0.5 / largest(row)).collect_vec();

        // One more row, which every column wins, keeps the game bounded.
        let mut tableau = Box::new(Tableau::<LANES>::new(rows.len() + 1, zeros.len()));
        tableau.clear();
        for name in 0..columns.len() {
            let mut lanes = [0.0; LANES];
            lanes[0] = 0.5;
            for (n, (row, factor)) in rows.iter().chain(&zeros).zip(&factors).enumerate() {
                lanes[n + 1] = f64::from(n < rows.len()) - factor * row.entries[name];
            }
            tableau.add(name, lanes);
        }
        let noise =
            rows.iter().chain(&zeros).map(|row| row.noise).fold(10.0 * ENTRY_NOISE, f64::max);
        let noise = if near_draw == NearDraw::Lost { noise } else { DRAW };
        if noise > 10.0 * DRAW || !tableau.optimise(1.0 + LEAD) || tableau.objective() < 1.0 - noise
        {
            return None;
        }
        if tableau.objective() > 1.0 + DRAW {
            let mut weights = vec![0.0; inequalities[0].len()];
            tableau.weights().for_each(|(name, weight)| weights[columns[name]] = weight);
            let tight = (0..inequalities.len()).filter(|row| !numbers.contains(row)).collect();
            return Some(Solution { weights, tight });
        }
        // The game is drawn: what the opponent plays stays zero, and what loses against it is out.
        let (prices, known) = (tableau.prices(), tight.len());
        tight.extend(
            numbers
                .iter()
                .zip(&prices[1..])
                .filter(|(_, price)| **price > PLAYED)
                .map(|(row, _)| row),
        );
        let losers =
            tableau.costs().filter(|(_, cost)| *cost > PLAYED).map(|(name, _)| columns[name]);
        let losers = losers.sorted().collect_vec();
        columns.retain(|column| losers.binary_search(column).is_err());
        if tight.len() == known {
            break;
        }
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
            solve(&rows(2.1), &[], NearDraw::Lost, Budget::default()).unwrap();
        assert!(
            weights[1] > 0.1 && (weights[0] - 2.0 * weights[1]).abs() < 1e-9 && tight == [0, 1]
        );
        assert!(solve(&rows(1.9), &[], NearDraw::Lost, Budget::default()).is_none());
    }
}
