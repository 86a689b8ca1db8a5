//! Encloses the largest scale of each silhouette, all in one certificate.
//!
//! The scale of a certificate can only rise, so the cells are proved in the order of their lower
//! bounds. Each is proved on trial. If that meets a better passage, the cell takes a later turn.

use super::enclose::Width;
use super::hills::Hills;
use super::journal::Journal;
use super::question::Question;
use super::schedule::{Reaction, Schedule};
use super::shard::Plan;
use super::views;
use crate::Result;
use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::kernel::certificate::{ExactPose, NumberText, Record};
use crate::prove;
use crate::search::{self, Shape};
use itertools::Itertools;
use malachite::Rational;
use rayon::prelude::*;
use std::collections::BTreeSet;

/// Returns why some silhouette is not enclosed, if one is not.
pub fn enclose(
    journal: &mut Journal,
    question: &Question,
    width: &Width,
    budget: Budget,
) -> Result<Option<String>> {
    let prover = &match views::chart(journal, question, budget)? {
        Ok(prover) => prover,
        Err(reason) => return Ok(Some(reason)),
    };
    let (solid, shape) = (&question.solid, &Shape::new(&question.solid));
    let walls = journal.checker.account().cells().iter().map(prove::walls).collect_vec();
    let hills = |cell: usize| Hills { solid, shape, walls: &walls[cell] };
    let lower = |journal: &Journal, cell| journal.checker.account().lower_bound(Some(cell));
    let open = journal.checker.open().keys().map(|at| at.cell).dedup().collect_vec();

    let effort =
        if question.is_lower_only { search::effort_without_proof } else { search::effort_in_cell };
    let best = |&cell: &usize| {
        let top = hills(cell).highest(question.seed, effort, budget)?;
        Some((cell, hills(cell).passage(&top, &1.into(), width.places, budget)?))
    };
    let found: Vec<_> = open.par_iter().filter_map(best).collect();
    for (cell, passage) in found {
        if passage.scale > lower(journal, cell) {
            record(journal, cell, passage)?;
        }
    }
    if question.is_lower_only {
        return Ok(None);
    }

    // A cell with no passage so far is tried at scale 1 first.
    let target = |lower: Rational| if lower > 1 { lower + &width.value } else { lower };
    let mut turns =
        BTreeSet::from_iter(open.iter().map(|&cell| (target(lower(journal, cell)), cell)));
    let (plan, listener, mut has_stalled) = (&Plan::default(), question.listener.as_deref(), false);
    while let Some((scale, cell)) = turns.pop_first().filter(|_| !budget.is_spent()) {
        let (mut trial, mut better) = (journal.branch(true)?, None);
        let exact = Real::from(scale.clone());
        if exact > *trial.checker.scale() {
            trial.record(Record::Raise { scale: NumberText::from(&exact) })?;
        }
        let schedule = Schedule { prover, plan, cell: Some(cell), seed: None, budget, listener };
        schedule.run(&mut trial, |trial, _, pose| {
            better = pose.and_then(|pose| {
                hills(cell).passage(pose, &lower(trial, cell), width.places, budget)
            });
            Ok(Reaction::Finished)
        })?;
        trial.proved()?;
        if let Some(passage) = better {
            turns.insert((target(passage.scale.clone()), cell));
            record(journal, cell, passage)?;
        } else if trial.checker.open().keys().all(|at| at.cell != cell) || budget.is_spent() {
            journal.adopt(trial)?;
        } else if scale == 1 {
            turns.insert((scale + &width.value, cell));
        } else {
            has_stalled = true;
        }
    }
    Ok(has_stalled.then(|| "the prover stalled".into()))
}

fn record(journal: &mut Journal, cell: usize, passage: ExactPose) -> Result<()> {
    journal.record(Record::Passage { passage: Box::new(passage), cell: Some(cell) })
}
