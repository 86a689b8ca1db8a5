//! Encloses the Nieuwland number: a passage below it, and one emptiness proof above.
//!
//! The proof runs at the best passage's scale plus the width. When it meets a better passage the
//! scale rises, and all that is proved so far stays true.

use super::hills::Hills;
use super::journal::Journal;
use super::progress::area;
use super::question::Question;
use super::schedule::{Reaction, Schedule};
use super::shard::Plan;
use super::views;
use crate::algebra::number::Real;
use crate::algebra::number::words::{FLOAT_PLACES, cut, tenth};
use crate::budget::Budget;
use crate::kernel::certificate::{NumberText, Record, Statement};
use crate::search::{self, Pose, Shape};
use crate::{Error, Result};
use malachite::Rational;
use std::time::Duration;

/// The narrowest width is `10^-MOST_PLACES`.
const MOST_PLACES: u64 = 100;
/// The share of a time limit that is kept for proving a wider enclosure.
const RESERVE: f64 = 0.2;
/// The share of a time limit after which a proof is dropped if less than `ON_COURSE` of it is done.
const PROBATION: f64 = 0.3;
const ON_COURSE: f64 = 0.125;
/// With fewer triangles than this, the share that is done says too little to drop a proof.
const TELLING_TRIANGLES: usize = 64;
/// The widest enclosure may overrun the time limit by this much, so that there is one.
const GRACE: Duration = Duration::from_millis(300);

/// The width that a proof aims at, and the decimal places of its bounds.
#[derive(Clone)]
pub struct Width {
    pub value: Rational,
    pub places: u64,
}

impl Width {
    pub fn new(width: &Real) -> Result<Self> {
        let width = width.as_rational().unwrap_or_else(|| width.bounds(64).0);
        let leading = (0..=MOST_PLACES).find(|&places| tenth(places) <= width && width <= 1000);
        let range =
            || Error::input(format!("the width must lie between 1e-{MOST_PLACES} and 1000"));
        let places = (leading.ok_or_else(range)? + 2).max(FLOAT_PLACES);
        Ok(Self { value: cut(width, places), places })
    }

    pub fn at_most(self, value: Rational) -> Self {
        Self { value: self.value.min(value), ..self }
    }
}

pub fn statement(question: &Question, width: &Width) -> Statement {
    let statement = question.statement();
    let each = if question.bounds_each { " each" } else { "" };
    Statement {
        settings: format!("{}{each} width={}", statement.settings, width.value),
        ..statement
    }
}

/// Tells, of the records of a file in turn, the one with which a wider enclosure begins.
pub fn staleness(width: &Width) -> impl FnMut(&Record) -> bool {
    let mut lower = Rational::from(1);
    move |record| match record {
        Record::Passage { passage, .. } => {
            lower = lower.clone().max(passage.scale.clone());
            false
        }
        Record::Raise { scale } => {
            scale.0.parse().is_ok_and(|scale: Rational| scale > &lower + &width.value)
        }
        _ => false,
    }
}

/// Encloses the number to `width`, or as narrowly as the budget allows. Returns why no proof was
/// tried, if none was.
pub fn enclose(
    journal: &mut Journal,
    question: &Question,
    width: &Width,
    budget: Budget,
) -> Result<Option<String>> {
    let (solid, seed) = (&question.solid, question.seed);
    let part =
        |share: f64| budget.remaining().map_or(budget, |time| budget.at_most(time.mul_f64(share)));
    let (probation, main, last_call) =
        (part(PROBATION), part(1.0 - RESERVE), budget.extended(GRACE));
    let (shape, walls) = (&Shape::new(solid), question.walls(budget)?);
    // The checker takes a passage for one silhouette only once it knows the cell.
    if question.silhouette.is_some()
        && let Err(reason) = views::chart(journal, question, last_call)?
    {
        return Ok(Some(reason));
    }
    let (hills, lower) =
        (Hills { solid, shape, walls }, journal.checker.account().lower_bound(None));
    let mut ladder = Ladder { hills, width: width.clone(), lower };
    if ladder.lower > 1 {
        ladder.raise(journal)?;
    } else if journal.checker.atlas().is_none()
        || question.silhouette.is_some() && !journal.has_begun_proving
    {
        let best = match question.is_lower_only {
            true => hills.highest(seed, search::effort_without_proof, part(1.0 - RESERVE)),
            false => hills.highest(seed, search::effort, probation),
        };
        best.map(|best| ladder.climb(journal, &best, last_call)).transpose()?;
    }
    if question.is_lower_only {
        return Ok(None);
    }
    let prover = match views::chart(journal, question, last_call)? {
        Ok(prover) => prover,
        Err(reason) => return Ok(Some(reason)),
    };
    let schedule = Schedule {
        prover: &prover,
        plan: &Plan::default(),
        cell: None,
        seed: question.silhouette.is_none().then_some(seed),
        budget: main,
        listener: question.listener.as_deref(),
    };
    views::while_listing(solid, budget, || {
        schedule.cut(journal)?;
        let left = |journal: &Journal| journal.checker.open().values().map(area).sum::<f64>();
        let (work, mut is_on_course) = (left(journal), true);
        if journal.checker.open().len() >= TELLING_TRIANGLES {
            ladder.prove(journal, &Schedule { budget: probation, ..schedule })?;
            is_on_course = left(journal) <= (1.0 - ON_COURSE) * work;
        }
        if !(is_on_course && ladder.prove(journal, &schedule)?) {
            let schedule = Schedule { seed: None, budget, listener: None, ..schedule };
            ladder.widen(journal, &schedule, last_call)?;
        }
        Ok(None)
    })
}

/// The lower bound so far, and how far above it the proof runs.
struct Ladder<'a> {
    hills: Hills<'a>,
    width: Width,
    lower: Rational,
}

impl Ladder<'_> {
    /// Raises the scale of the proof to the lower bound plus the width, if that is higher.
    fn raise(&self, journal: &mut Journal) -> Result<bool> {
        let scale = Real::from(&self.lower + &self.width.value);
        let is_higher = scale > *journal.checker.scale();
        if is_higher {
            journal.record(Record::Raise { scale: NumberText::from(&scale) })?;
        }
        Ok(is_higher)
    }

    /// Records the passage at the top of the hill of `pose`, if it beats the lower bound.
    fn climb(&mut self, journal: &mut Journal, pose: &Pose, budget: Budget) -> Result<bool> {
        let passage = self.hills.passage(pose, &self.lower, self.width.places, budget);
        let Some(passage) = passage else { return Ok(false) };
        self.lower = passage.scale.clone();
        journal.record(Record::Passage { passage: Box::new(passage), cell: None })?;
        self.raise(journal).map(|_| true)
    }

    /// Returns whether every triangle is closed. A stall at scale 1 raises the scale too.
    fn prove(&mut self, journal: &mut Journal, schedule: &Schedule) -> Result<bool> {
        schedule.run(journal, |journal, _, pose| {
            let climb = |pose| self.climb(journal, pose, schedule.budget);
            Ok(match pose.map(climb).transpose()? {
                Some(true) => Reaction::Handled,
                // With more time the climb might have succeeded.
                _ if schedule.budget.is_spent() => Reaction::Finished,
                _ if self.raise(journal)? => Reaction::Handled,
                _ => Reaction::Ignored,
            })
        })?;
        Ok(journal.proved()?.closed)
    }

    /// Closes what is left at a larger scale: first a generous one, which has until `last_call`,
    /// and then nearer ones while time lasts.
    fn widen(&self, journal: &mut Journal, schedule: &Schedule, last_call: Budget) -> Result<()> {
        let mut best = None;
        let widths = (1..=FLOAT_PLACES)
            .flat_map(|places| [10, 3].map(|factor| Rational::from(factor) * tenth(places)));
        for value in widths.take_while(|width| *width > self.width.value) {
            let mut trial = journal.branch(true)?;
            let width = Width { value, ..self.width };
            let mut wider = Ladder { width, lower: self.lower.clone(), ..*self };
            wider.raise(&mut trial)?;
            let budget = if best.is_none() { last_call } else { schedule.budget };
            if !wider.prove(&mut trial, &Schedule { budget, ..*schedule })? {
                break;
            }
            best = Some(trial);
        }
        best.map_or(Ok(()), |trial| journal.adopt(trial))
    }
}
