//! Proves a Nieuwland number exactly, and names it.
//!
//! The top of the highest hill is recognised as a pose in a number field. A certificate in that
//! field then shows that the pose fits at its scale with touching allowed, so that every smaller
//! scale has a passage, and that this scale has none.

use super::enclose::{self, cut, tenth};
use super::journal::Journal;
use super::progress::Observer;
use super::request::Request;
use super::schedule::{Reaction, Schedule};
use super::shard::Plan;
use super::views;
use crate::Result;
use crate::algebra::number::{Embedding, Field, Real, terms_text};
use crate::budget::Budget;
use crate::kernel::certificate::{self, FieldText, Number, Passage, Record};
use crate::prove::touching::top::{self, Top, Touch};
use crate::run::claim::{Conclusion, decimal};
use crate::search::{self, Pose, Shape};
use crate::silhouette::ListedSolid;
use crate::solid::Solid;
use malachite::{Integer, Rational};
use std::time::Duration;

/// Without a time limit, recognising a pose or a number gets this long, and a proof the other.
const RECOGNITION: Duration = Duration::from_secs(120);
const PROOF: Duration = Duration::from_secs(900);
/// With one, they get these shares of what is left. The rest is for steps that cannot be stopped.
const RECOGNITION_SHARE: f64 = 0.6;
const PROOF_SHARE: f64 = 0.8;
/// A recognised scale that is not proved is compared with its hill to so many decimal places.
const COMPARED_PLACES: usize = 300;
/// The decimal places of the intervals that are tried for isolating a root.
const ISOLATING_PLACES: [u64; 5] = [6, 12, 30, 100, 1000];

/// A number with its names, each of which has been verified exactly to have this value.
#[derive(Clone, Debug)]
pub struct Named {
    pub value: Real,
    /// The minimal polynomial, from the constant term up.
    pub polynomial: Vec<Integer>,
    /// Two decimals that have this root between them, and no other.
    pub interval: [Rational; 2],
    pub radicals: Option<String>,
}

impl Named {
    pub fn new(value: &Real) -> Option<Self> {
        let polynomial = top::minimal_polynomial(value)?;
        let interval = ISOLATING_PLACES.into_iter().find_map(|places| {
            let below = cut(value.bounds(4 * places + 16).0 - tenth(places + 3), places);
            let above = &below + tenth(places);
            let above =
                if Real::from(above.clone()) > *value { above } else { above + tenth(places) };
            let holds = Real::from(below.clone()) < *value && *value < Real::from(above.clone());
            let isolates = Field::new(polynomial.clone(), below.clone(), above.clone()).is_ok();
            (holds && isolates).then_some([below, above])
        })?;
        Some(Self { value: value.clone(), polynomial, interval, radicals: top::radicals(value) })
    }

    pub fn polynomial_text(&self) -> String {
        terms_text(self.polynomial.iter().enumerate().rev(), "x")
    }

    /// An expression that parses to the number.
    pub fn text(&self) -> String {
        let [low, high] = self.interval.clone().map(|end| decimal(&end).expect("it is one"));
        let root = || format!("root({}, {low}, {high})", self.polynomial_text());
        self.radicals.clone().unwrap_or_else(root)
    }
}

/// What came of the attempt.
pub enum Found {
    /// A finished draft of the certificate.
    Proof(Box<Journal>, Box<Conclusion>),
    /// Why there is none. The number that the digits of the best pose suggest comes with how many
    /// decimal places of it agree.
    Guess(&'static str, Option<Box<(Named, usize)>>),
}

pub struct Attempt<'a> {
    pub solid: &'a Solid,
    /// The best passage of an enclosure.
    pub passage: &'a Passage,
    /// The account of that enclosure.
    pub journal: &'a Journal,
    pub seed: u64,
    pub budget: Budget,
    pub observer: &'a dyn Observer,
    /// Hears of the guess before its proof is tried.
    pub guessed: &'a dyn Fn(Option<(Named, usize)>),
}

impl Attempt<'_> {
    fn allowance(&self, share: f64, otherwise: Duration) -> Budget {
        self.budget.at_most(self.budget.remaining().map_or(otherwise, |time| time.mul_f64(share)))
    }

    pub fn run(&self) -> Result<Found> {
        let (solid, shape) = (self.solid, &Shape::new(self.solid));
        let view = search::direction(&self.passage.view.clone().map(Real::from));
        let quaternion = search::direction(&self.passage.quaternion.clone().map(Real::from));
        let start = search::improve(shape, &search::fit(shape, view, quaternion), &[]);
        let near = |pose: &Pose| Top::near(solid.centred(), shape, &[], None, pose, self.budget);
        let Some(mut summit) = near(&start) else {
            return Ok(Found::Guess("the equations of the best pose were not solved", None));
        };
        loop {
            let Some(touch) = summit.exact(self.allowance(RECOGNITION_SHARE, RECOGNITION)) else {
                let guess = summit.polynomial(self.allowance(RECOGNITION_SHARE, RECOGNITION));
                let guess = guess.and_then(|guess| Some((Named::new(&guess.value)?, guess.digits)));
                return Ok(Found::Guess("the best pose was not recognised", guess.map(Box::new)));
            };
            let bits = 4 * COMPARED_PLACES as u32;
            let (height, tolerance) = (summit.scale(bits), 10f64.powi(-(COMPARED_PLACES as i32)));
            let agrees = (touch.scale.to_float(bits) - &height).abs() < tolerance;
            let guess = Named::new(&touch.scale).filter(|_| agrees);
            let guess = guess.map(|named| (named, COMPARED_PLACES));
            (self.guessed)(guess.clone());
            let (budget, mut beyond) = (self.allowance(PROOF_SHARE, PROOF), None);
            if let Some(mut journal) = self.prove(&touch, budget, &mut beyond)? {
                let conclusion = journal.finish()?;
                return Ok(Found::Proof(Box::new(journal), Box::new(conclusion)));
            }
            let is_higher = |other: &mut Top| other.scale(bits) - &height > tolerance;
            if let Some(higher) = beyond.as_ref().and_then(near).take_if(is_higher) {
                summit = higher;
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
        let own = self.solid.vertices().iter().flatten().find_map(Real::field);
        let embedding = own.zip(touch.theta.as_ref()).and_then(|(own, x)| Embedding::new(own, x));
        let solid = ListedSolid::from(match embedding {
            Some(embedding) => self.solid.lifted(&embedding),
            None => self.solid.clone(),
        });
        let question = Request { scale: touch.scale.clone(), ..enclose::question(self.seed) };
        let mut statement = question.statement(&solid);
        let vectors = touch.turn.iter().chain([&touch.view, &touch.shift]);
        let field = vectors.flatten().find_map(Real::field);
        statement.field = statement.field.or(field.map(|field| FieldText::from(&**field)));

        let mut journal = self.journal.draft(statement)?;
        journal.record(Record::Passage { passage: Box::new(self.passage.clone()), cell: None })?;
        let fits = journal.offer(Record::Touch(Box::new(certificate::Touch {
            view: Number::vector(&touch.view),
            turn: Number::matrix(&touch.turn),
            shift: Number::vector(&touch.shift),
        })))?;
        if !fits {
            return Ok(None);
        }
        let Ok(prover) = &views::chart(&mut journal, &solid, &question, budget)? else {
            return Ok(None);
        };
        let (plan, observer) = (&Plan::default(), self.observer);
        let schedule = Schedule { prover, plan, cell: None, seed: None, budget, observer };
        schedule.run(&mut journal, |_, _, pose| {
            *beyond = pose.copied();
            Ok(Reaction::Finished)
        })?;
        // Verifying a part of a proof in a large field would be slow, and of no use.
        let is_closed = journal.checker.open().is_empty() && journal.conclude()?.is_closed();
        Ok(is_closed.then_some(journal))
    }
}
