//! Computes again what a certificate has no evidence for.
//!
//! A general engine leaves none for "no passage". A passage has rational numbers, which a given
//! plug view seldom allows, so it does not show that this view has one. And the numbers of the
//! silhouettes are only labels.

use super::algebraic::{self, Ruling};
use super::report::{Division, NumberedCell, is_cheap_to_list};
use crate::budget::Budget;
use crate::kernel::certificate::{Goal, NumberText};
use crate::kernel::check::account::Account;
use crate::kernel::check::{Checker, Proved};
use crate::silhouette::ListedSolid;
use crate::solid::Solid;
use crate::solver::Engine;
use crate::system::Slice;
use crate::{Error, ErrorKind, Result};

fn rejected(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::Rejected, cause)
}

pub fn unfinished(reason: &str) -> Error {
    Error::new(ErrorKind::Unfinished, format!("the check is not finished: {reason}"))
}

/// What a checker that has taken records from a file proves, and how to divide that into
/// silhouettes. Nothing in either is only the file's word.
pub fn confirm(checker: &mut Checker, budget: Budget) -> Result<(Proved, Division)> {
    if checker.account().has_domain() {
        return of_domain(checker, budget);
    }
    let (proved, account) = (checker.proved()?, checker.account());
    let is_about_one =
        account.statement.silhouette.is_some() && account.statement.hole_view.is_none();
    if account.cells().is_empty() && !proved.closed && !is_about_one {
        return Ok((proved, Division::Undivided));
    }
    let solid = Solid::new("", account.vertices.to_vec());
    let solid = ListedSolid::from(solid.map_err(|error| rejected(error.to_string()))?);
    if let Err(error) = solid.silhouettes(budget) {
        let is_list_needed = is_about_one
            || account.statement.goal == Goal::Each
            || (0..account.cells().len()).any(|cell| lacks_evidence(account, cell));
        // Otherwise the claim stands without the numbers of the silhouettes.
        return if is_list_needed {
            Err(unfinished(&error.to_string()))
        } else {
            Ok((proved, Division::Undivided))
        };
    }
    let cells = NumberedCell::computed(account, &proved, &solid, budget)?;
    for &cell in cells.iter().filter(|numbered| lacks_evidence(account, numbered.cell)) {
        recompute(account, &solid, cell, budget)?;
    }
    Ok((proved, Division::Cells(solid, cells)))
}

/// A proof in a domain has no labels to confirm. Its silhouettes are listed for the report while
/// the last patches are verified, unless it is of an exact number, whose field makes that slow.
fn of_domain(checker: &mut Checker, budget: Budget) -> Result<(Proved, Division)> {
    let points = checker.account().vertices.clone();
    let is_wanted = checker.statement().goal == Goal::Decide || checker.statement().scale.0 == "1";
    let list = || {
        let solid = ListedSolid::from(Solid::new("", points.to_vec()).ok()?);
        if is_cheap_to_list(&solid) {
            drop(solid.silhouettes(budget));
        }
        Some(solid)
    };
    let (solid, proved) = rayon::join(|| is_wanted.then(list).flatten(), || checker.proved());
    Ok((
        proved?,
        solid.map_or(Division::Undivided, |solid| Division::new(checker.account(), &solid, budget)),
    ))
}

/// Confirms a file that a run is to go on with. A run takes a cell's position for its number.
pub fn resumable(checker: &mut Checker, budget: Budget) -> Result<()> {
    checker.proved()?;
    let stated = NumberedCell::as_stated(checker.account());
    if stated.is_empty() {
        return Ok(());
    }
    match confirm(checker, budget)? {
        (_, Division::Cells(_, computed)) if computed == stated => Ok(()),
        (_, Division::Undivided) => Err(unfinished(budget.reason())),
        _ => Err(rejected("its cells are not numbered as the silhouettes are")),
    }
}

fn lacks_evidence(account: &Account, cell: usize) -> bool {
    account.recomputations.contains_key(&cell)
        || account.passages.contains_key(&Some(cell)) && account.statement.plug_view.is_some()
}

/// Runs a general engine again on a cell that rests on one.
fn recompute(
    account: &Account,
    solid: &ListedSolid,
    NumberedCell { cell, silhouette }: NumberedCell,
    budget: Budget,
) -> Result<()> {
    let Account { statement, numbers, scale, .. } = account;
    let view =
        |text: &Option<[NumberText; 3]>| text.as_ref().map(|view| numbers.vector(view)).transpose();
    let slice =
        Slice { hole_view: view(&statement.hole_view)?, plug_view: view(&statement.plug_view)? };
    let name = account.recomputations.get(&cell).map_or("auto", String::as_str);
    let engine =
        Engine::named(name).ok_or_else(|| rejected(format!("there is no engine {name:?}")))?;
    let class = solid.silhouettes(budget)?.get(silhouette)?;
    let ruling = algebraic::decide(engine, solid, class, scale, &slice, budget)?;
    let fault = match (ruling, account.passages.get(&Some(cell))) {
        (Ruling::NoPassage, None) | (Ruling::Passage(_), Some(_)) => return Ok(()),
        (Ruling::Passage(_), None) => "has a passage",
        (Ruling::NoPassage, Some(_)) => "has no passage with those views",
        (Ruling::Unknown(reason), _) => return Err(unfinished(&reason)),
    };
    Err(rejected(format!("silhouette {silhouette} {fault}")))
}
