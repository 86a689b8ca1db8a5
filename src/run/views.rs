//! Charts the views that a question is about, and sets the prover up on them.

use super::journal::Journal;
use super::question::Question;
use super::report::is_cheap_to_list;
use crate::Result;
use crate::budget::Budget;
use crate::kernel::certificate::{Goal, Record};
use crate::kernel::check;
use crate::prove::{Prover, atlas};
use crate::silhouette::ListedSolid;

/// The prover numbers vertices with 16 bits.
const MOST_VERTICES: usize = u16::MAX as usize;

/// Records the atlas, unless a resumed file has one, and returns a prover for it. The inner error
/// says why there is none.
pub fn chart(
    journal: &mut Journal,
    question: &Question,
    budget: Budget,
) -> Result<Result<Prover, String>> {
    let solid = &question.solid;
    if solid.vertices().len() > MOST_VERTICES {
        return Ok(Err(format!("no proof is tried for more than {MOST_VERTICES} vertices")));
    }
    if budget.is_spent() {
        return Ok(Err(budget.reason().into()));
    }
    if journal.checker.atlas().is_none() {
        // The other shards of version 1 have cells, and this one has to merge with them.
        let needs_cells = question.goal == Goal::Each
            || question.bounds_each
            || question.silhouette.is_some()
            || question.needs_general_engine()
            || question.shard.is_some() && journal.version == 1;
        match if needs_cells { cells(question, budget) } else { Ok(atlas::of_domain(solid)) } {
            Ok(atlas) => journal.record(atlas)?,
            Err(_) if budget.is_spent() => return Ok(Err(budget.reason().into())),
            Err(error) => return Ok(Err(format!("no proof is tried: {error}"))),
        }
    }
    let atlas = journal.checker.atlas().expect("the atlas was just recorded").clone();
    let (numbers, techniques) = (journal.checker.numbers().clone(), question.techniques.clone());
    Ok(Ok(Prover::new(solid, atlas, numbers, question.advice()?, techniques)))
}

fn cells(question: &Question, budget: Budget) -> Result<Record> {
    let solid = &question.solid;
    if let Some(view) = &question.slice.hole_view {
        return Ok(atlas::of_view(solid, check::outline(solid.vertices(), view)?));
    }
    let silhouettes = solid.silhouettes(budget)?;
    Ok(match question.silhouette {
        Some(k) => atlas::of_classes(solid, std::slice::from_ref(silhouettes.get(k)?), false),
        None => atlas::of_classes(solid, &silhouettes.classes, true),
    })
}

/// Does the work, and meanwhile lists the silhouettes for the report if that is cheap.
pub fn while_listing<T>(solid: &ListedSolid, budget: Budget, work: impl FnOnce() -> T) -> T {
    rayon::in_place_scope(|scope| {
        if is_cheap_to_list(solid) {
            scope.spawn(move |_| drop(solid.silhouettes(budget)));
        }
        work()
    })
}
