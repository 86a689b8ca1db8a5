//! Finding which conditions are active at a top: an active-set method in high precision.
//!
//! A solution of Lagrange's equations is taken for a top if it violates no condition and has no
//! negative multiplier. Linear programs in floating point propose the first sets of active
//! conditions. Each set is solved, and then mended:
//!
//! - If a condition is violated, the most violated one is added.
//! - If a multiplier is negative, the condition with the most negative one is dropped. The inverse
//!   scale may then fall until another condition is met, so the nearest are tried in its place.
//! - If there is no solution, the set has a condition too many, as when two nearly tie. Each is
//!   left out in turn.

use super::condition::{Condition, INVERSE_SCALE};
use super::lagrange::Candidate;
use super::linear::smallness;
use super::problem::Problem;
use super::tuning::{
    DOUBTFUL_MULTIPLIER, MAX_ACTIVE_SETS, MAX_DISTANCE, MAX_EXCHANGES, PROPOSAL_RADII,
};
use crate::budget::Budget;
use crate::search::{Affine, minimax};
use itertools::Itertools;
use std::array::from_fn;
use std::collections::{HashSet, VecDeque};

/// The top near `start`, if there is one that is high enough.
pub fn settle(
    problem: &Problem,
    start: &Candidate,
    is_high_enough: impl Fn(&Candidate) -> bool,
    budget: Budget,
) -> Option<Candidate> {
    let origin = start.rough();
    let mut queue = VecDeque::new();
    for proposal in PROPOSAL_RADII.iter().filter_map(|&radius| propose(problem, start, radius)) {
        for least in [DOUBTFUL_MULTIPLIER, 0.0] {
            let mut candidate = start.clone();
            for proposed in proposal.iter().filter(|p| p.multiplier > least) {
                candidate.activate(proposed.index, proposed.multiplier);
            }
            queue.push_back(candidate);
        }
    }
    let without = |candidate: &Candidate, position: usize| {
        let mut candidate = candidate.clone();
        candidate.active.remove(position);
        candidate
    };
    let with = |candidate: &Candidate, index: usize| {
        let mut candidate = candidate.clone();
        candidate.activate(index, 0.0);
        candidate
    };
    let mut seen = HashSet::new();
    while let Some(trial) = queue.pop_front().filter(|_| seen.len() < MAX_ACTIVE_SETS) {
        if !seen.insert(trial.active.iter().map(|a| a.index).sorted().collect_vec()) {
            continue;
        }
        let is_near = |candidate: &Candidate| {
            candidate.rough().iter().zip(origin).all(|(a, b)| (a - b).abs() < MAX_DISTANCE)
        };
        let Some(candidate) = trial.clone().solved(problem, budget).filter(is_near) else {
            let order = (0..trial.active.len()).sorted_by(|&i, &j| {
                trial.active[i].multiplier.total_cmp(&trial.active[j].multiplier)
            });
            queue.extend(order.map(|position| without(&trial, position)));
            continue;
        };
        let least = candidate
            .active
            .iter()
            .position_min_by(|a, b| a.multiplier.total_cmp(&b.multiplier))?;
        let multiplier = &candidate.active[least].multiplier;
        let is_negative = *multiplier < 0 && smallness(multiplier) <= candidate.zero_bits();
        let mut next = Vec::from_iter(is_negative.then(|| without(&candidate, least)));
        match candidate.survey(problem).most_violated {
            Some(violated) => next.push(with(&candidate, violated)),
            None if is_negative => {
                let nearly_tight = problem
                    .nearly_tight(&candidate.x)
                    .into_iter()
                    .filter(|c| !candidate.is_active(c.index));
                let nearest =
                    nearly_tight.sorted_by(|a, b| b.value.total_cmp(&a.value)).take(MAX_EXCHANGES);
                next.extend(nearest.map(|c| with(&without(&candidate, least), c.index)));
            }
            None if is_high_enough(&candidate) => return Some(candidate),
            None => {}
        }
        next.into_iter().rev().for_each(|candidate| queue.push_front(candidate));
    }
    None
}

/// A condition that a linear program proposes as active, with an estimate of its multiplier.
struct Proposed {
    index: usize,
    multiplier: f64,
}

/// A condition to first order, as a row of that linear program.
struct Linearised {
    index: usize,
    is_wall: bool,
    /// What the condition was multiplied by. It makes the row of a contact the change of the
    /// inverse scale that the contact demands.
    factor: f64,
    row: Affine<7>,
}

/// The conditions that bind at the optimum of the linearised problem, in a box of this radius.
fn propose(problem: &Problem, candidate: &Candidate, radius: f64) -> Option<Vec<Proposed>> {
    let (x, mut free) = (candidate.rough(), candidate.free());
    // The inverse scale is the objective of the program, not one of its variables.
    free.pop();
    let row = |(index, condition): (usize, &Condition<f64>)| {
        let gradient = condition.gradient(&x);
        let is_wall = gradient[INVERSE_SCALE] == 0.0;
        let factor = if is_wall { 1.0 } else { -gradient[INVERSE_SCALE].recip() };
        let slope = from_fn(|i| free.get(i).map_or(0.0, |&j| gradient[j] * factor));
        Linearised {
            index,
            is_wall,
            factor,
            row: Affine { value: condition.value(&x) * factor, slope },
        }
    };
    let rows =
        problem.rough().iter().enumerate().map(row).sorted_by_key(|row| row.is_wall).collect_vec();
    let contacts = rows.partition_point(|row| !row.is_wall);
    let radii = from_fn(|i| if i < free.len() { radius } else { 0.0 });
    let best = minimax(&rows.iter().map(|r| r.row).collect_vec(), contacts, &radii)?;
    let proposed = |&(i, weight): &(usize, f64)| Proposed {
        index: rows[i].index,
        multiplier: weight * rows[i].factor,
    };
    Some(best.support.iter().map(proposed).collect())
}
