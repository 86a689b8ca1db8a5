//! The other job: a Nieuwland number, first within bounds and then, if that is asked, exactly.

use super::enclose::{self, Width};
use super::enclose_each;
use super::exact::{Attempt, Found};
use super::journal::{IfExists, Journal, is_stream};
use super::kept::Kept;
use super::question::Question;
use super::report::{Answer, Division, Ending, Exact, labels};
use super::verify::{self, Verified};
use crate::algebra::number::Real;
use crate::algebra::number::words::tenth;
use crate::budget::Budget;
use crate::kernel::certificate::Goal;
use crate::solver::Engine;
use crate::{Error, Result};

/// An exact number is looked for in an enclosure of so many places, which few other hills reach.
const EXACT_PLACES: u64 = 9;

/// Bounds the Nieuwland number to within `asked`. Steps in a large field cannot all be stopped, so
/// `meanwhile` gets what would be returned if the time ended during one.
pub fn bound(question: &Question, asked: &Real, meanwhile: &dyn Fn(Answer)) -> Result<Answer> {
    let (budget, question) = (question.budget(), &posed(question)?);
    let width = Width::new(asked)?;
    let width = &if question.wants_exact { width.at_most(tenth(EXACT_PLACES)) } else { width };
    if question.bounds_each || question.is_lower_only {
        return plainly(question, width, budget);
    }
    if let Some(answer) = from_finished_file(question, budget)? {
        return Ok(answer);
    }
    // What has gone into a pipe cannot be replaced by the exact certificate.
    let pipe = question.certificate.as_ref().filter(|path| question.wants_exact && is_stream(path));
    let kept = Kept::new(question, width, budget)?;
    let earlier = |Kept { verified: Verified { checker, proved, division }, .. }: &Kept| {
        let reason = format!("{}, so the file keeps its earlier bounds", budget.reason());
        question.answer(
            checker.account(),
            proved,
            division,
            Ending { reason: Some(reason), ..Ending::default() },
        )
    };
    kept.iter().map(earlier).for_each(meanwhile);
    let destination =
        kept.as_ref().map(|kept| (&*kept.copy, IfExists::Resume)).or(question.destination());
    let statement = enclose::statement(question, width);
    let mut journal = match pipe {
        Some(_) => Journal::drafted(statement, pipe)?,
        None => Journal::open_until(statement, destination, budget, enclose::staleness(width))?,
    };
    let refusal = enclose::enclose(&mut journal, question, width, budget)?;
    let proved = journal.finish()?;
    let is_narrow = proved.closed && journal.checker.scale() - proved.lower_bound() <= *asked;
    if let Some(kept) = &kept
        && !kept.give_way_to(&mut journal, is_narrow)?
    {
        return Ok(earlier(kept));
    }
    let account = journal.checker.account();
    let division = Division::new(account, &question.solid, budget);
    let is_within = |guess: &Exact| {
        let value = &guess.value.value;
        *value >= proved.lower_bound() && (!proved.closed || *value <= account.scale)
    };
    let answer = |reason: Option<String>, guess: Option<Exact>| {
        let ending = Ending { reason, conjecture: guess.filter(is_within), ..Ending::default() };
        question.answer(account, &proved, &division, ending)
    };

    let has_stalled = !proved.closed && account.open_stalls(0).next().is_some();
    let is_out_of_time = budget.is_spent() || budget.remaining().is_some() && !has_stalled;
    let cause = if is_out_of_time { budget.reason() } else { "the prover stalled" };
    let (mut reason, mut conjecture) =
        ((!is_narrow).then(|| refusal.unwrap_or(cause.into())), None);
    if question.wants_exact && !proved.is_exact(account) {
        let guessed = &|guess| meanwhile(answer(Some("out of time".into()), guess));
        guessed(None);
        let found = match proved.passage.as_ref().filter(|_| !budget.is_spent()) {
            Some(passage) => {
                Attempt { question, passage, journal: &journal, budget, guessed }.run()?
            }
            None => Found::Guess(cause, None),
        };
        match found {
            Found::Proof(mut proof) => {
                let proved = proof.finish()?;
                proof.deliver()?;
                return Ok(question.answer(
                    proof.checker.account(),
                    &proved,
                    &if question.silhouette.is_some() { division } else { Division::Undivided },
                    Ending::default(),
                ));
            }
            Found::Guess(cause, guess) => {
                reason
                    .get_or_insert(if budget.is_spent() { budget.reason() } else { cause }.into());
                conjecture = guess.map(|guess| *guess);
            }
        }
    }
    let answer = answer(reason, conjecture);
    if pipe.is_some() {
        journal.deliver()?;
    }
    Ok(answer)
}

/// The jobs that have no wider enclosure to fall back on: each silhouette, and lower bounds alone.
fn plainly(question: &Question, width: &Width, budget: Budget) -> Result<Answer> {
    let journal =
        &mut Journal::open(enclose::statement(question, width), question.destination(), budget)?;
    let job = if question.bounds_each { enclose_each::enclose } else { enclose::enclose };
    let refusal = job(journal, question, width, budget)?;
    let (proved, account) = (journal.finish()?, journal.checker.account());
    let reason =
        refusal.or_else(|| (!proved.closed && budget.is_spent()).then(|| budget.reason().into()));
    let ending = Ending { reason, is_lower_only: question.is_lower_only, ..Ending::default() };
    Ok(question.answer(account, &proved, &Division::new(account, &question.solid, budget), ending))
}

/// The question for the Nieuwland number, which takes no advice and always searches.
fn posed<'a>(question: &Question<'a>) -> Result<Question<'a>> {
    let Question { scale, silhouette, slice, shard, .. } = question;
    let is_narrowed = slice.hole_view.is_some() || shard.is_some();
    if is_narrowed || question.needs_general_engine() || scale.value != Real::one() {
        return Err(Error::input(
            "a Nieuwland number is about all views, or those of a silhouette, and all scales, and is for the prover",
        ));
    }
    if question.wants_exact && question.is_lower_only {
        return Err(Error::input("an exact number needs the upper bound too"));
    }
    question.walls(question.budget())?;
    let bounds_each = question.goal == Goal::Each && silhouette.is_none() && !question.wants_exact;
    let (anchors, special_views) = Default::default();
    let (goal, engine) = (Goal::Nieuwland, Engine::Auto);
    Ok(Question {
        goal,
        bounds_each,
        scale: 1.into(),
        engine,
        search: true,
        anchors,
        special_views,
        ..question.for_run()
    })
}

/// What a file to be resumed proves, if it has the solid's exact number already.
fn from_finished_file(question: &Question, budget: Budget) -> Result<Option<Answer>> {
    let Some((path, IfExists::Resume)) = question.destination() else { return Ok(None) };
    if !path.is_file() || !verify::touches(path) {
        return Ok(None);
    }
    let Verified { checker, proved, division } = verify::file(path, budget)?;
    let account = checker.account();
    if !labels::are_equal(question.solid.vertices().as_flattened(), account.vertices.as_flattened())
    {
        return Err(
            Error::input("it cannot be resumed: it is for another solid").at(path.display())
        );
    }
    if account.statement.silhouette != question.silhouette {
        return Err(Error::input("it cannot be resumed: it is for other views").at(path.display()));
    }
    Ok(proved
        .is_exact(account)
        .then(|| question.answer(account, &proved, &division, Ending::default())))
}
