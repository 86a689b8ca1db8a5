//! Computes again what a certificate has no evidence for.
//!
//! A general engine leaves none for "no passage". A passage has rational numbers, which a given
//! plug view seldom allows, so it does not show that this view has one. And the rest is
//! [`labels`].

use super::algebraic::{self, Ruling};
use super::labels;
use crate::budget::Budget;
use crate::kernel::certificate::{Goal, Number};
use crate::kernel::check::Checker;
use crate::run::claim::{Conclusion, Finding};
use crate::silhouette::{ListedSolid, Silhouettes};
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

/// The conclusion of a checker that has taken records from a file, with no number left in it that
/// is only the file's word.
pub fn conclusion(checker: &mut Checker, budget: Budget) -> Result<Conclusion> {
    if labels::has_domain(checker) {
        return of_domain(checker, budget);
    }
    let mut conclusion = checker.conclude()?;
    let statement = conclusion.statement.clone();
    let is_about_one = statement.silhouette.is_some() && statement.hole_view.is_none();
    if conclusion.findings.is_empty() && !conclusion.is_closed() && !is_about_one {
        return Ok(conclusion);
    }
    let solid = Solid::new("", conclusion.vertices.to_vec());
    let solid = ListedSolid::from(solid.map_err(|error| rejected(error.to_string()))?);
    let is_list_needed = is_about_one
        || statement.goal == Goal::Each
        || conclusion.findings.iter().any(|finding| lacks_evidence(&conclusion, finding));
    match solid.silhouettes(budget) {
        Ok(silhouettes) => {
            labels::number(&mut conclusion, &solid, silhouettes)?;
            labels::measure_stalls(&mut conclusion, &solid);
            recompute(&conclusion, &solid, silhouettes, budget)?;
        }
        Err(error) if is_list_needed => return Err(unfinished(&error.to_string())),
        // The claim stands without the numbers of the silhouettes.
        Err(_) => conclusion.findings.clear(),
    }
    Ok(conclusion)
}

/// A proof in a domain has no labels to confirm. Its silhouettes are listed for the report while
/// the last patches are verified, unless it is of an exact number, whose field makes that slow.
fn of_domain(checker: &mut Checker, budget: Budget) -> Result<Conclusion> {
    let (texts, numbers) = (checker.statement().vertices.clone(), checker.numbers().clone());
    let is_wanted = checker.statement().goal == Goal::Decide || checker.statement().scale.0 == "1";
    let list = || {
        let points = texts.iter().map(|text| numbers.vector(text).ok()).collect::<Option<_>>()?;
        let solid = ListedSolid::from(Solid::new("", points).ok()?);
        if labels::is_cheap_to_list(&solid) {
            drop(solid.silhouettes(budget));
        }
        Some(solid)
    };
    let (solid, conclusion) = rayon::join(|| is_wanted.then(list).flatten(), || checker.conclude());
    let mut conclusion = conclusion?;
    if let Some(solid) = solid {
        labels::divide(&mut conclusion, &solid, budget);
        labels::measure_stalls(&mut conclusion, &solid);
    }
    Ok(conclusion)
}

/// Confirms a file that a run is to go on with. A run takes a cell's position for its number.
pub fn resumable(checker: &mut Checker, budget: Budget) -> Result<()> {
    let numbers =
        |of: Conclusion| Vec::from_iter(of.findings.into_iter().map(|f| (f.index, f.cycle)));
    let stated = numbers(checker.conclude()?);
    if stated.is_empty() {
        return Ok(());
    }
    match numbers(conclusion(checker, budget)?) {
        computed if computed == stated => Ok(()),
        computed if computed.is_empty() => Err(unfinished(budget.reason())),
        _ => Err(rejected("its cells are not numbered as the silhouettes are")),
    }
}

fn lacks_evidence(conclusion: &Conclusion, finding: &Finding) -> bool {
    finding.recomputation.is_some()
        || (finding.passage.is_some() && conclusion.statement.plug_view.is_some())
}

/// Runs the general engines again wherever a finding rests on one.
fn recompute(
    conclusion: &Conclusion,
    solid: &Solid,
    silhouettes: &Silhouettes,
    budget: Budget,
) -> Result<()> {
    let view = |text: &Option<[Number; 3]>| {
        text.as_ref().map(|view| conclusion.numbers.vector(view)).transpose()
    };
    let Conclusion { statement, scale, findings, .. } = conclusion;
    let slice =
        Slice { hole_view: view(&statement.hole_view)?, plug_view: view(&statement.plug_view)? };
    for finding in findings.iter().filter(|finding| lacks_evidence(conclusion, finding)) {
        let (index, name) = (finding.index, finding.recomputation.as_deref().unwrap_or("auto"));
        let engine =
            Engine::named(name).ok_or_else(|| rejected(format!("there is no engine {name:?}")))?;
        let class = silhouettes.get(index)?;
        let answer = algebraic::decide(engine, solid, class, scale, &slice, budget)?;
        let fault = match (answer, &finding.passage) {
            (Ruling::NoPassage, None) | (Ruling::Passage(_), Some(_)) => continue,
            (Ruling::Passage(_), None) => "has a passage",
            (Ruling::NoPassage, Some(_)) => "has no passage with those views",
            (Ruling::Unknown(reason), _) => return Err(unfinished(&reason)),
        };
        return Err(rejected(format!("silhouette {index} {fault}")));
    }
    Ok(())
}
