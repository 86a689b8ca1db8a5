//! Proves a Nieuwland number exactly.
//!
//! The top of the highest hill is recognised as a pose in a number field. A certificate in that
//! field then shows that the pose fits at its scale with touching allowed, so that every smaller
//! scale has a passage, and that this scale has none.

use super::hills::Hills;
use super::journal::Journal;
use super::question::Question;
use super::report::{Exact, Named};
use super::schedule::{Reaction, Schedule};
use super::shard::Plan;
use super::views;
use crate::Result;
use crate::algebra::number::{Embedding, Number, Real};
use crate::budget::Budget;
use crate::kernel::certificate::{self, ExactPose, FieldText, NumberText, Record};
use crate::prove::touching::top::{Top, Touch};
use crate::search::{self, Pose, Shape};
use crate::solid::Solid;
use std::time::Duration;

/// Without a time limit, recognising a pose or a number gets this long, and a proof the other.
const RECOGNITION: Duration = Duration::from_secs(120);
const PROOF: Duration = Duration::from_secs(900);
/// With one, they get these shares of what is left. The rest is for steps that cannot be stopped.
const RECOGNITION_SHARE: f64 = 0.6;
const PROOF_SHARE: f64 = 0.8;
/// A recognised scale that is not proved is compared with its hill to so many decimal places.
const COMPARED_PLACES: usize = 300;

/// What came of the attempt.
pub enum Found {
    /// A draft of the certificate, which lacks only its end.
    Proof(Box<Journal>),
    /// Why there is none, and the number that the digits of the best pose suggest.
    Guess(&'static str, Option<Box<Exact>>),
}

pub struct Attempt<'a> {
    pub question: &'a Question<'a>,
    /// The best passage of an enclosure.
    pub passage: &'a ExactPose,
    /// The account of that enclosure.
    pub journal: &'a Journal,
    pub budget: Budget,
    /// Hears of the guess before its proof is tried.
    pub guessed: &'a dyn Fn(Option<Exact>),
}

impl Attempt<'_> {
    fn allowance(&self, share: f64, otherwise: Duration) -> Budget {
        self.budget.at_most(self.budget.remaining().map_or(otherwise, |time| time.mul_f64(share)))
    }

    pub fn run(&self) -> Result<Found> {
        let (solid, shape) = (&self.question.solid, &Shape::new(&self.question.solid));
        let view = search::direction(&self.passage.view.clone().map(Real::from));
        let quaternion = search::direction(&self.passage.quaternion.clone().map(Real::from));
        let hills = Hills { solid, shape, walls: self.question.walls(self.budget)? };
        let start = hills.climb(&search::fit(shape, view, quaternion));
        let near = |pose: &Pose| hills.top(pose, self.budget);
        let Some(mut top) = near(&start) else {
            return Ok(Found::Guess("the equations of the best pose were not solved", None));
        };
        loop {
            let Some(touch) = top.exact(self.allowance(RECOGNITION_SHARE, RECOGNITION)) else {
                let guess = top.polynomial(self.allowance(RECOGNITION_SHARE, RECOGNITION));
                let guess = guess.and_then(|guess| {
                    Some(Exact::new(Named::new(&guess.value)?, Some(guess.digits)))
                });
                return Ok(Found::Guess("the best pose was not recognised", guess.map(Box::new)));
            };
            let bits = 4 * COMPARED_PLACES as u32;
            let (height, tolerance) = (top.scale(bits), 10f64.powi(-(COMPARED_PLACES as i32)));
            let agrees = (touch.scale.to_float(bits) - &height).abs() < tolerance;
            let guess = Named::new(&touch.scale).filter(|_| agrees);
            let guess = guess.map(|named| Exact::new(named, Some(COMPARED_PLACES)));
            (self.guessed)(guess.clone());
            let (budget, mut beyond) = (self.allowance(PROOF_SHARE, PROOF), None);
            if let Some(journal) = self.prove(&touch, budget, &mut beyond)? {
                return Ok(Found::Proof(Box::new(journal)));
            }
            let is_higher = |other: &mut Top| other.scale(bits) - &height > tolerance;
            if let Some(higher) = beyond.as_ref().and_then(near).take_if(is_higher) {
                top = higher;
                continue;
            }
            let reason = if budget.is_spent() { budget.reason() } else { "the prover stalled" };
            return Ok(Found::Guess(reason, guess.map(Box::new)));
        }
    }

    /// The account of a proof that closed. One that meets a higher hill leaves it in `beyond`.
    fn prove(
        &self,
        touch: &Touch,
        budget: Budget,
        beyond: &mut Option<Pose>,
    ) -> Result<Option<Journal>> {
        let solid: &Solid = &self.question.solid;
        let own = solid.vertices().iter().flatten().find_map(Real::field);
        let embedding = own.zip(touch.theta.as_ref()).and_then(|(own, x)| Embedding::new(own, x));
        let solid =
            embedding.map_or_else(|| solid.clone(), |embedding| solid.lifted(&embedding)).into();
        let question =
            Question { solid, scale: Number::new(touch.scale.clone()), ..self.question.clone() };
        let mut statement = question.statement();
        let vectors = touch.turn.iter().chain([&touch.view, &touch.shift]);
        let field = vectors.flatten().find_map(Real::field);
        statement.field = statement.field.or(field.map(|field| FieldText::from(&**field)));

        let mut journal = self.journal.draft(statement)?;
        if question.silhouette.is_some() && views::chart(&mut journal, &question, budget)?.is_err()
        {
            return Ok(None);
        }
        journal.record(Record::Passage { passage: Box::new(self.passage.clone()), cell: None })?;
        let fits = journal.offer(Record::Touch(Box::new(certificate::Touch {
            view: NumberText::vector(&touch.view),
            turn: NumberText::matrix(&touch.turn),
            shift: NumberText::vector(&touch.shift),
        })))?;
        if !fits {
            return Ok(None);
        }
        let Ok(prover) = &views::chart(&mut journal, &question, budget)? else {
            return Ok(None);
        };
        let (plan, listener) = (&Plan::default(), question.listener.as_deref());
        let schedule = Schedule { prover, plan, cell: None, seed: None, budget, listener };
        schedule.run(&mut journal, |_, _, pose| {
            *beyond = pose.copied();
            Ok(Reaction::Finished)
        })?;
        // Verifying a part of a proof in a large field would be slow, and of no use.
        let is_closed = journal.checker.open().is_empty() && journal.proved()?.closed;
        Ok(is_closed.then_some(journal))
    }
}
