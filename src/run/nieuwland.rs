//! The other job: a Nieuwland number, first within bounds and then, if that is asked, exactly.

use super::enclose::{self, FLOAT_PLACES, Width, cut, tenth};
use super::exact::{Attempt, Found, Named};
use super::journal::{Destination, IfExists, Journal};
use super::run::Run;
use super::{labels, verify};
use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::run::claim::Conclusion;
use crate::silhouette::ListedSolid;
use crate::solid::Solid;
use crate::{Error, Result};

/// An exact number is looked for in an enclosure of so many places, which few other hills reach.
const EXACT_PLACES: u64 = 9;

pub struct Bounds {
    pub conclusion: Conclusion,
    /// Why not all that was asked is done, if it is not.
    pub reason: Option<String>,
    /// A number that the digits of the best pose suggest, and how many places of them agree.
    pub conjecture: Option<(Named, usize)>,
}

/// Steps in a large field cannot all be stopped, so `meanwhile` gets what would be returned if the
/// time ended during one.
pub fn bound(
    solid: &ListedSolid,
    asked: &Real,
    is_exact: bool,
    seed: u64,
    run: &Run,
    meanwhile: &dyn Fn(Bounds),
) -> Result<Bounds> {
    let (width, &Run { budget, observer, .. }) = (Width::new(asked)?, run);
    let width = if is_exact { width.at_most(tenth(EXACT_PLACES)) } else { width };
    let destination = run.destination.as_ref();
    if let Some(conclusion) = destination.map_or(Ok(None), |to| finished(solid, to, budget))? {
        return Ok(Bounds { conclusion, reason: None, conjecture: None });
    }
    // What has gone into a pipe cannot be replaced by the exact certificate.
    let pipe = destination.filter(|to| is_exact && to.is_stream());
    let statement = enclose::statement(solid, &width, seed);
    let mut journal = match pipe {
        Some(pipe) => Journal::drafted(statement, Some(&pipe.path))?,
        None => enclose::open(statement, &width, destination, budget)?,
    };
    let refusal = enclose::enclose(&mut journal, solid, &width, seed, run)?;
    let mut conclusion = journal.finish()?;
    if labels::has_domain(&journal.checker) {
        labels::divide(&mut conclusion, solid, budget);
    }
    let is_narrow =
        conclusion.is_closed() && &conclusion.scale - conclusion.lower_bound() <= *asked;
    let cause = match budget.remaining() {
        _ if budget.is_spent() => budget.reason(),
        Some(_) if conclusion.is_closed() || conclusion.stalls.is_empty() => budget.reason(),
        _ => "the prover stalled",
    };
    let mut reason = (!is_narrow).then(|| refusal.unwrap_or(cause.into()));
    let mut conjecture = None;
    if is_exact && !conclusion.is_exact() {
        let guessed = &|guess: Option<(Named, usize)>| {
            let conjecture = guess.filter(|(named, _)| is_within(&named.value, &conclusion));
            let reason = Some("out of time".into());
            meanwhile(Bounds { conclusion: conclusion.clone(), reason, conjecture });
        };
        guessed(None);
        let found = match conclusion.passage.as_ref().filter(|_| !budget.is_spent()) {
            Some(passage) => {
                Attempt { solid, passage, journal: &journal, seed, budget, observer, guessed }
                    .run()?
            }
            None => Found::Guess(cause, None),
        };
        match found {
            Found::Proof(mut proof, conclusion) => {
                proof.deliver()?;
                return Ok(Bounds { conclusion: *conclusion, reason: None, conjecture: None });
            }
            Found::Guess(cause, guess) => {
                let cause = if budget.is_spent() { budget.reason() } else { cause };
                reason = reason.or(Some(cause.into()));
                conjecture = guess
                    .map(|guess| *guess)
                    .filter(|(named, _)| is_within(&named.value, &conclusion));
            }
        }
    }
    if pipe.is_some() {
        journal.deliver()?;
    }
    Ok(Bounds { conclusion, reason, conjecture })
}

fn is_within(value: &Real, bounds: &Conclusion) -> bool {
    *value >= bounds.lower_bound() && (!bounds.is_closed() || *value <= bounds.scale)
}

/// What a file to be resumed proves, if it has the solid's exact number already.
fn finished(solid: &Solid, to: &Destination, budget: Budget) -> Result<Option<Conclusion>> {
    if to.existing != IfExists::Resume || !to.path.is_file() || !verify::touches(&to.path) {
        return Ok(None);
    }
    let conclusion = verify::file(&to.path, budget)?;
    if !labels::are_equal(solid.vertices().as_flattened(), conclusion.vertices.as_flattened()) {
        let cause = "it cannot be resumed: it is for another solid";
        return Err(Error::input(cause).at(to.path.display()));
    }
    Ok(conclusion.is_exact().then_some(conclusion))
}

/// The least scale that is shown to have no passage. An exact number is rounded up, to a few more
/// places than the lower bound has.
pub fn upper_bound(conclusion: &Conclusion) -> Option<Real> {
    let scale = conclusion.is_closed().then_some(&conclusion.scale)?;
    if !conclusion.is_exact() || *scale == Real::one() {
        return Some(scale.clone());
    }
    let lower = conclusion.lower_bound().as_rational();
    let places = lower.and_then(|lower| lower.length_after_point_in_small_base(10));
    let places = places.unwrap_or(0).max(FLOAT_PLACES) + 2;
    let above = scale.as_rational().unwrap_or_else(|| scale.bounds(4 * places + 16).1);
    Some((-cut(-above, places)).into())
}
