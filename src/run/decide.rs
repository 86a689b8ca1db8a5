//! The main job: search for a passage, prove that there is none, and report what the checker holds.

use super::journal::Journal;
use super::question::Question;
use super::report::{Answer, Division, Ending};
use super::schedule::{Reaction, Schedule};
use super::shard::Plan;
use super::{general, views, witness};
use crate::Result;
use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::kernel::certificate::{Goal, Record};
use crate::prove;
use crate::search::{self, Prefilter, Shape};
use itertools::Itertools;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

/// What has stalled is tried at larger scales for as long as the proof took, and at least this.
const LEAST_LOOSENING: Duration = Duration::from_secs(10);
/// Those scales exceed the one in question by 0.1, 0.01 and so on, to this many places.
const LOOSENING_PLACES: usize = 10;

pub fn decide(question: &Question) -> Result<Answer> {
    let budget = question.budget();
    let question = &question.posed(budget)?;
    let journal = &mut Journal::open(question.statement(), question.destination(), budget)?;
    search(journal, question, budget)?;
    let ending = match journal.proved()?.complete {
        true => Ending::default(),
        false => prove(journal, question, budget)?,
    };
    let (proved, account) = (journal.finish()?, journal.checker.account());
    let division = Division::new(account, &question.solid, budget);
    let reason = match proved.complete || ending.is_part_done {
        true => None,
        false => ending.reason.or_else(|| budget.is_spent().then(|| budget.reason().into())),
    };
    Ok(question.answer(account, &proved, &division, Ending { reason, ..ending }))
}

/// Looks for a passage among all views, if any one would settle the question.
fn search(journal: &mut Journal, question: &Question, budget: Budget) -> Result<()> {
    let solid = &question.solid;
    let has_begun = journal.checker.atlas().is_some() || journal.proved()?.complete;
    if !question.searches_all_views() || has_begun {
        return Ok(());
    }
    let (shape, scale) = (&Shape::new(solid), question.scale.to_f64());
    let pose = Prefilter::new(shape, &[], question.seed).beyond(
        scale,
        search::effort(shape, scale),
        budget,
    );
    // A search that was cut short may differ from the one that a resumed run repeats.
    let pose = pose.filter(|_| !budget.is_spent());
    match pose.and_then(|pose| search::exact(solid, &pose, &question.scale.value)) {
        Some(passage) => journal.record(Record::Passage { passage: Box::new(passage), cell: None }),
        None => Ok(()),
    }
}

/// Charts the views, and gives them to the prover or to a general engine.
fn prove(journal: &mut Journal, question: &Question, budget: Budget) -> Result<Ending> {
    let (solid, started, mut ending) = (&question.solid, Instant::now(), Ending::default());
    let prover = match views::chart(journal, question, budget)? {
        Ok(prover) => prover,
        Err(reason) => return Ok(Ending { reason: Some(reason), ..ending }),
    };
    search_cells(journal, &prover.shape, question, budget)?;
    if question.needs_general_engine() {
        return general::decide(journal, question, budget);
    }
    let plan = match question.shard {
        Some(shard) => {
            let is_domain = journal.checker.account().has_domain();
            Plan::new(std::mem::take(&mut journal.roots), shard, &prover, is_domain)?
        }
        None => Plan::default(),
    };
    let seed = question.searches_all_views().then_some(question.seed);
    let listener = question.listener.as_deref();
    let schedule = Schedule { prover: &prover, plan: &plan, cell: None, seed, budget, listener };
    if !journal.proved()?.complete {
        views::while_listing(solid, budget, || {
            schedule.run(journal, |journal, at, pose| {
                let record = |pose| witness::record_near(journal, solid, pose, at.cell, budget);
                Ok(match pose.map(record).transpose()? {
                    Some(true) if question.goal == Goal::Decide => Reaction::Finished,
                    Some(true) => Reaction::Handled,
                    _ => Reaction::Ignored,
                })
            })
        })?;
    }
    if question.shard.is_some() {
        ending.is_part_done = !journal.checker.open().keys().any(|at| plan.is_ours(at));
    } else if !journal.proved()?.complete {
        let budget = budget.at_most(started.elapsed().max(LEAST_LOOSENING));
        ending.proved_from =
            loosen(journal, Schedule { seed: None, budget, listener: None, ..schedule })?;
    }
    Ok(ending)
}

/// Looks for a passage in each open cell, when the question is about cells.
fn search_cells(
    journal: &mut Journal,
    shape: &Shape,
    question: &Question,
    budget: Budget,
) -> Result<()> {
    let is_about_cells = question.goal == Goal::Each || question.silhouette.is_some();
    let is_sliced = question.slice.hole_view.is_some() || question.slice.plug_view.is_some();
    if !question.search || !is_about_cells || is_sliced || journal.has_begun_proving {
        return Ok(());
    }
    let atlas = journal.checker.atlas().expect("the views are charted").clone();
    let search = |&cell: &usize| {
        let walls = prove::walls(&atlas.cells[cell]).iter().map(search::direction).collect_vec();
        let scale = question.scale.to_f64();
        Prefilter::new(shape, &walls, question.seed).beyond(
            scale,
            search::effort_in_cell(shape, scale),
            budget,
        )
    };
    let cells = journal.checker.open().keys().map(|at| at.cell).dedup().collect_vec();
    for batch in cells.chunks(8 * rayon::current_num_threads()) {
        let poses: Vec<_> = batch.par_iter().map(search).collect();
        for (&cell, pose) in batch.iter().zip(poses) {
            if budget.is_spent() {
                return Ok(());
            }
            pose.map(|pose| witness::record_near(journal, &question.solid, &pose, cell, budget))
                .transpose()?;
        }
    }
    Ok(())
}

/// Tries each cell that stalled at scales ever nearer to the one in question, and gives the last
/// at which it closes.
fn loosen(journal: &mut Journal, schedule: Schedule) -> Result<BTreeMap<usize, Real>> {
    let stalled = journal.checker.open().keys().filter(|at| journal.checker.has_stalled(at));
    let mut stalled = stalled.map(|at| at.cell).dedup().collect_vec();
    let (mut proved_from, mut step) = (BTreeMap::new(), Real::one());
    for _ in 0..LOOSENING_PLACES {
        step = step / Real::from(10);
        let scale = journal.checker.scale() + &step;
        for cell in std::mem::take(&mut stalled) {
            let mut trial = journal.branch(false)?;
            trial.checker.raise(scale.clone())?;
            let schedule = Schedule { cell: Some(cell), ..schedule };
            schedule.run(&mut trial, |_, _, _| Ok(Reaction::Finished))?;
            trial.proved()?;
            if !trial.checker.open().keys().any(|at| at.cell == cell) {
                proved_from.insert(cell, scale.clone());
                stalled.push(cell);
            }
        }
    }
    Ok(proved_from)
}
