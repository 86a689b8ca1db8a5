//! Gives whole cells to the general engines or to an outside solver.
//!
//! A general engine leaves no evidence for "no passage". The certificate says which cells rest on
//! it, and [`confirm`](super::confirm) computes those again.

use super::journal::Journal;
use super::outside;
use super::question::Question;
use super::report::Ending;
use super::{algebraic, witness};
use crate::Result;
use crate::budget::Budget;
use crate::kernel::certificate::{Goal, Record};
use itertools::Itertools;

/// Decides each open cell.
pub fn decide(journal: &mut Journal, question: &Question, budget: Budget) -> Result<Ending> {
    let (Question { solid, slice, .. }, scale) = (question, &question.scale.value);
    let mut ending = Ending::default();
    let silhouettes = match solid.silhouettes(budget) {
        Err(_) if budget.is_spent() => return Ok(ending),
        listed => listed?,
    };
    for cell in journal.checker.open().keys().map(|at| at.cell).dedup().collect_vec() {
        let index = question.silhouette.unwrap_or(cell);
        let class = silhouettes.get(index)?;
        let answer = match question.solver {
            None => algebraic::decide(question.engine, solid, class, scale, slice, budget)?,
            Some(solver) => match outside::ask(solver, solid, class, scale, slice, budget)? {
                outside::Response::Passage(passage) => algebraic::Ruling::Passage(passage),
                outside::Response::Unknown(reason) => algebraic::Ruling::Unknown(reason),
                outside::Response::Unsat => {
                    ending.said_unsat.push(index);
                    continue;
                }
            },
        };
        match answer {
            algebraic::Ruling::NoPassage => {
                journal.record(Record::Recompute { cell, engine: question.engine.name().into() })?
            }
            algebraic::Ruling::Unknown(reason) => ending.reason = Some(reason),
            algebraic::Ruling::Passage(passage) => {
                if !witness::record(journal, passage, Some(cell))? {
                    ending.reason =
                        Some("the passage that was found did not survive rounding".into());
                } else if question.goal == Goal::Decide {
                    break;
                }
            }
        }
    }
    Ok(ending)
}
