//! Which conditions hold a local maximum up: an active-set method in high precision.
//!
//! Linear programs in floating point propose sets. Each is solved, and then gains the condition
//! that is most violated or loses the one whose multiplier is most negative. Beyond that one
//! the need may fall until the next condition is met, so the nearest are tried in its place. A set
//! without a solution has a condition too many, as when two nearly tie, and each is left out in turn.

use super::condition::{Condition, NEED};
use super::lagrange::Stance;
use super::linear::smallness;
use super::site::Site;
use crate::budget::Budget;
use crate::search::{Affine, minimax};
use itertools::Itertools;
use std::array::from_fn;
use std::collections::{HashSet, VecDeque};

/// The most sets that are tried.
const MAX_SETS: usize = 120;
/// The most conditions that are tried in place of one that was let go.
const MAX_EXCHANGES: usize = 6;
/// The sizes of the boxes of the linear programs. Along a ridge, floating point finds the top only
/// to the square root of its precision, and to less where the top is flatter.
const RADII: [f64; 4] = [1e-6, 1e-9, 1e-4, 1e-2];
/// A smaller multiplier is more likely an effect of that error than a true one.
const FAINT: f64 = 1e-4;
/// No coordinate of the maximum is further from the start.
const MAX_DISTANCE: f64 = 0.1;

/// The maximum near `start`, if its need is at most `need`.
pub fn settle(site: &Site, start: &Stance, need: f64, budget: Budget) -> Option<Stance> {
    let origin = start.rough();
    let mut queue = VecDeque::new();
    for support in RADII.iter().filter_map(|&radius| support(site, start, radius)) {
        for least in [FAINT, 0.0] {
            let mut stance = start.clone();
            support.iter().filter(|(_, m)| *m > least).for_each(|&(i, m)| stance.hold(i, m));
            queue.push_back(stance);
        }
    }
    let without = |stance: &Stance, position: usize| {
        let mut stance = stance.clone();
        stance.held.remove(position);
        stance
    };
    let with = |stance: &Stance, index: usize| {
        let mut stance = stance.clone();
        stance.hold(index, 0.0);
        stance
    };
    let mut seen = HashSet::new();
    while let Some(trial) = queue.pop_front().filter(|_| seen.len() < MAX_SETS) {
        if !seen.insert(trial.held.iter().map(|(index, _)| *index).sorted().collect_vec()) {
            continue;
        }
        let is_near = |stance: &Stance| {
            stance.rough().iter().zip(origin).all(|(a, b)| (a - b).abs() < MAX_DISTANCE)
        };
        let Some(stance) = trial.clone().solved(site, budget).filter(is_near) else {
            let order = (0..trial.held.len())
                .sorted_by(|&i, &j| trial.held[i].1.total_cmp(&trial.held[j].1));
            queue.extend(order.map(|position| without(&trial, position)));
            continue;
        };
        let least = stance.held.iter().position_min_by(|a, b| a.1.total_cmp(&b.1))?;
        let multiplier = &stance.held[least].1;
        let pulls = *multiplier < 0 && smallness(multiplier) <= stance.noise();
        let mut next = Vec::from_iter(pulls.then(|| without(&stance, least)));
        match stance.survey(site).1 {
            Some(violated) => next.push(with(&stance, violated)),
            None if pulls => {
                let close = site.close(&stance.x).into_iter().filter(|(i, _)| !stance.holds(*i));
                let nearest = close.sorted_by(|a, b| b.1.total_cmp(&a.1)).take(MAX_EXCHANGES);
                next.extend(nearest.map(|(index, _)| with(&without(&stance, least), index)));
            }
            None if stance.x[NEED] <= need => return Some(stance),
            None => {}
        }
        next.into_iter().rev().for_each(|stance| queue.push_front(stance));
    }
    None
}

/// The conditions that hold up the least need of the linearised problem, with their multipliers.
fn support(site: &Site, stance: &Stance, radius: f64) -> Option<Vec<(usize, f64)>> {
    let (x, mut free) = (stance.rough(), stance.free());
    free.pop();
    let row = |(index, condition): (usize, &Condition<f64>)| {
        let gradient = condition.gradient(&x);
        let is_wall = gradient[NEED] == 0.0;
        let factor = if is_wall { 1.0 } else { -gradient[NEED].recip() };
        let slope = from_fn(|i| free.get(i).map_or(0.0, |&j| gradient[j] * factor));
        (is_wall, index, factor, Affine::<7> { value: condition.value(&x) * factor, slope })
    };
    let rows = site.rough().iter().enumerate().map(row).sorted_by_key(|row| row.0).collect_vec();
    let contacts = rows.partition_point(|row| !row.0);
    let radii = from_fn(|i| if i < free.len() { radius } else { 0.0 });
    let best = minimax(&rows.iter().map(|row| row.3).collect_vec(), contacts, &radii)?;
    Some(best.support.iter().map(|&(i, weight)| (rows[i].1, weight * rows[i].2)).collect())
}
