//! A matrix game with some hundred rows and up to thousands of columns, of which few get weight.
//!
//! The tableau holds only the columns that promise most. Whenever it is at their optimum, all the others
//! are priced against the opponent's strategy, and the best of them come in (column generation).
//!
//! These games are so degenerate that a tiny pivot often spoils the tableau. So its results are compared
//! with the rows themselves, and if they are off, it starts again from the columns that it had chosen.

use super::dense::dot;
use crate::prove::games::Tableau;
use crate::prove::touching::tuning::{
    ENTRY_NOISE, FIRST_COLUMNS, LEAD, LEAST_GAIN, MOST_RESTARTS, NEW_COLUMNS, SIGNAL,
    SPARE_COLUMNS, SPOILED,
};
use std::ops::Range;

/// A row on the columns that still play, at length 1.
pub struct Row {
    entries: Vec<f64>,
    /// The entries outside this range are zero.
    span: Range<usize>,
    /// The error of the entries.
    pub noise: f64,
    /// What brings the largest entry to 1/2.
    factor: f64,
}

impl Row {
    /// What is left of `all` on these columns beside some orthonormal rows, unless that is nothing.
    #[inline(always)]
    pub fn beside(all: &[f64], columns: &[usize], others: &[Self]) -> Option<Self> {
        let mut entries: Vec<f64> = columns.iter().map(|&column| all[column]).collect();
        let is_used = |entry: &f64| *entry != 0.0;
        let mut span = entries.iter().position(is_used)?..entries.iter().rposition(is_used)? + 1;
        let mut noise = ENTRY_NOISE;
        for other in others {
            let both = span.start.max(other.span.start)..span.end.min(other.span.end);
            let share = if both.is_empty() {
                0.0
            } else {
                dot(&entries[both.clone()], &other.entries[both])
            };
            if share != 0.0 {
                other.add_to(&mut entries, -share);
                span = span.start.min(other.span.start)..span.end.max(other.span.end);
                noise = noise.max(share.abs() * other.noise);
            }
        }
        let used = &mut entries[span.clone()];
        let length = dot(used, used).sqrt();
        // Positive numbers are ordered as their bits are, and that maximum compiles to SIMD.
        let (share, mut largest) = (length.recip(), 0);
        for entry in used {
            *entry *= share;
            largest = entry.abs().to_bits().max(largest);
        }
        let factor = 0.5 / f64::from_bits(largest);
        (length > SIGNAL * noise).then(|| Self { entries, span, noise: noise / length, factor })
    }

    #[inline(always)]
    fn add_to(&self, sums: &mut [f64], share: f64) {
        let pairs = sums[self.span.clone()].iter_mut().zip(&self.entries[self.span.clone()]);
        for (sum, entry) in pairs {
            *sum += share * entry;
        }
    }
}

/// We mix the columns so as to keep the `equations` at zero, and make the least of the `rows` large.
pub struct LargeGame<'a> {
    pub rows: &'a [Row],
    pub equations: &'a [Row],
    pub width: usize,
}

/// A game at its end.
pub struct Played {
    /// Positive if we have won, and zero in a draw.
    pub margin: f64,
    /// Our columns, with their weights.
    pub weights: Vec<(usize, f64)>,
    /// In a draw, the opponent's weight on each row, and what each column loses against those.
    pub prices: Vec<f64>,
    pub losses: Vec<f64>,
}

impl LargeGame<'_> {
    /// Plays until the game is won by [`LEAD`] or is at its value, beginning with the columns of `start`
    /// if there are any. `None` if it is lost by more than `noise`, or rounding keeps it from ending.
    #[inline(always)]
    pub fn play<const LANES: usize>(&self, start: Vec<usize>, noise: f64) -> Option<Played> {
        let count = self.rows.len();
        // One more row, which every column wins, keeps the game bounded.
        let mut tableau = Box::new(Tableau::<LANES>::new(count + 1, self.equations.len()));
        tableau.clear();
        let mut newcomers = match start.is_empty() {
            true => least(&self.losses(&[1.0; LANES][..count], 0.0), f64::MAX, FIRST_COLUMNS),
            false => start,
        };
        let mut restarts = 0;
        for _ in 0..2 * LANES {
            for column in newcomers.drain(..) {
                tableau.add(column, self.lanes(column));
            }
            let has_ended = tableau.optimise(1.0 + LEAD);
            let (total, prices) = (tableau.objective(), tableau.prices());
            let weights: Vec<_> = tableau.weights().collect();
            // The drift is what the columns with weight lose. Only the tableau's errors make it positive.
            let (mut losses, mut drift) = (Vec::new(), 0.0);
            if total <= 1.0 + LEAD && !tableau.is_unbounded() {
                let base = 0.5 * prices[0] + prices[1..=count].iter().sum::<f64>() - 1.0;
                losses = self.losses(&prices[1..], base);
                drift = weights.iter().map(|&(column, _)| losses[column].abs()).fold(0.0, f64::max);
                let mut of_others = losses.clone();
                for (column, _) in tableau.weights().chain(tableau.costs()) {
                    of_others[column] = 0.0;
                }
                newcomers = least(&of_others, -LEAST_GAIN, NEW_COLUMNS);
            }
            let is_off = |error: f64| error > SPOILED;
            if !has_ended
                || is_off(drift)
                || newcomers.is_empty() && is_off(self.violation::<LANES>(&weights))
            {
                restarts += 1;
                (restarts <= MOST_RESTARTS).then_some(())?;
                newcomers.extend(weights.iter().map(|&(column, _)| column));
                tableau.clear();
                continue;
            }
            // Enlarged to meet the best column too, the prices bound the optimum from above.
            let gain = newcomers.first().map_or(0.0, |&column| -losses[column]);
            (total >= (1.0 - noise - drift) * (1.0 - gain)).then_some(())?;
            if newcomers.is_empty() {
                let prices = prices[1..=count].to_vec();
                return Some(Played { margin: total - 1.0, weights, prices, losses });
            }
            tableau.prune_to(SPARE_COLUMNS);
        }
        None
    }

    /// By how much weights break a row or an equation, or are negative.
    #[inline(always)]
    fn violation<const LANES: usize>(&self, weights: &[(usize, f64)]) -> f64 {
        let mut sums = [0.0; LANES];
        for &(column, weight) in weights {
            sums.iter_mut()
                .zip(self.lanes::<LANES>(column))
                .for_each(|(sum, x)| *sum += weight * x);
        }
        let (rows, equations) = sums.split_at(self.rows.len() + 1);
        let excesses =
            rows.iter().map(|sum| sum - 1.0).chain(equations.iter().map(|sum| sum.abs()));
        excesses.chain(weights.iter().map(|(_, weight)| -weight)).fold(0.0, f64::max)
    }

    /// A column as the tableau wants it.
    #[inline(always)]
    fn lanes<const LANES: usize>(&self, column: usize) -> [f64; LANES] {
        let mut lanes = [0.0; LANES];
        lanes[0] = 0.5;
        for (n, row) in self.rows.iter().chain(self.equations).enumerate() {
            lanes[n + 1] = f64::from(n < self.rows.len()) - row.factor * row.entries[column];
        }
        lanes
    }

    /// For each column, `base` less what it earns at these prices of the rows and then the equations.
    #[inline(always)]
    fn losses(&self, prices: &[f64], base: f64) -> Vec<f64> {
        let mut losses = vec![base; self.width];
        for (row, &price) in self.rows.iter().chain(self.equations).zip(prices) {
            if price != 0.0 {
                row.add_to(&mut losses, -price * row.factor);
            }
        }
        losses
    }
}

/// Where the `count` least values below `bar` are, the least first.
fn least(values: &[f64], bar: f64, count: usize) -> Vec<usize> {
    let mut places: Vec<usize> = (0..values.len()).filter(|&place| values[place] < bar).collect();
    let order = |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]).then(a.cmp(b));
    if places.len() > count {
        places.select_nth_unstable_by(count, order);
        places.truncate(count);
    }
    places.sort_unstable_by(order);
    places
}

#[cfg(test)]
mod tests {
    use super::*;
    use itertools::Itertools;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn columns_that_come_in_late_decide_a_game_as_if_all_had_been_there() {
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        let (all, mut outcomes) = ((0..300).collect_vec(), [0, 0]);
        for handicap in (0..40).map(|step| 0.02 * f64::from(step)) {
            let mut row = |handicap: f64| {
                let entries = all.iter().map(|_| random.random_range(-1.0..1.0) - handicap);
                Row::beside(&entries.collect_vec(), &all, &[]).unwrap()
            };
            let (rows, equations) = ([handicap; 20].map(&mut row), [0.0; 3].map(&mut row));
            let game = LargeGame { rows: &rows, equations: &equations, width: all.len() };
            let [late, whole] =
                [Vec::new(), all.clone()].map(|start| game.play::<32>(start, 1e-14));
            assert_eq!(late.is_some(), whole.is_some());
            outcomes[usize::from(late.is_some())] += 1;
            let Some(Played { mut weights, .. }) = late else { continue };
            assert!(game.violation::<32>(&weights) < 1e-12);
            weights[0].1 += 1e-6;
            assert!(game.violation::<32>(&weights) > SPOILED);
        }
        assert!(outcomes.iter().all(|&count| count > 5), "{outcomes:?}");
    }
}
