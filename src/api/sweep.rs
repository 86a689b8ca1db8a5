//! The verdict and the Nieuwland number along a family of solids.

use super::solid::Solid;
use crate::algebra::number::Number;
use crate::algebra::number::words::{cut, tenth};
use crate::budget::Budget;
use crate::draw::{self, Captions, Mark};
use crate::kernel::check::Verdict;
use crate::run::Question;
use crate::{Error, Result};
use itertools::Itertools;
use std::time::Duration;

const MOST_STEPS: usize = 100_000;

/// Samples a family of solids at even steps, and narrows each place where the verdict changes. Nothing is
/// proved about the values between the samples.
///
/// ```
/// use rupert::{Solid, Sweep, Verdict};
///
/// let family = "h = 1\n(±1, ±1, ±h)";
/// let sweep = Sweep::new(1.into(), 2.into()).steps(3);
/// let curve = sweep.run(|h| Solid::parse("box", family, &[("h", h.clone())]))?;
/// assert!(curve.samples.iter().all(|sample| sample.verdict == Verdict::Passage));
/// assert!(curve.changes().is_empty() && curve.plot("Boxes", "h").starts_with("<svg"));
/// # Ok::<(), rupert::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Sweep {
    range: [Number; 2],
    steps: usize,
    refine: Option<Number>,
    width: Number,
    seed: u64,
    timeout: Option<Duration>,
}

/// What is known at one value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sample {
    /// The value of the family's constant.
    pub value: Number,
    /// The verdict at scale 1.
    pub verdict: Verdict,
    /// A proved lower bound on the Nieuwland number, unless there is an error.
    pub lower: Option<Number>,
    /// A proved upper bound, if there is one.
    pub upper: Option<Number>,
    /// Why the verdict or the width was not reached, if one was not.
    pub reason: Option<String>,
    /// Why this value gives no solid, if it gives none.
    pub error: Option<Error>,
    /// The solid's [notes](Solid::notes).
    pub notes: Vec<String>,
}

/// The samples of a [`Sweep`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Curve {
    /// In ascending order of their values.
    pub samples: Vec<Sample>,
}

impl Sweep {
    /// From `low` to `high` in 11 samples, with no refining, and enclosures of width 1e-6.
    pub fn new(low: Number, high: Number) -> Self {
        Self {
            range: [low, high],
            steps: 11,
            refine: None,
            width: Number::new(tenth(6).into()),
            seed: 0,
            timeout: None,
        }
    }

    /// Takes so many values, both ends included.
    pub fn steps(self, steps: usize) -> Self {
        Self { steps, ..self }
    }

    /// Adds samples between neighbours whose verdicts differ, until those are at most this far apart.
    pub fn refine(self, width: Number) -> Self {
        Self { refine: Some(width), ..self }
    }

    /// Encloses each Nieuwland number to this width.
    pub fn width(self, width: Number) -> Self {
        Self { width, ..self }
    }

    /// Seeds the random choices.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Limits the time for each sample.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Samples the solids that `family` gives. A value that it refuses gets a sample with that error.
    ///
    /// # Errors
    /// If the settings make no sense, or every value is refused.
    pub fn run(&self, family: impl Fn(&Number) -> Result<Solid>) -> Result<Curve> {
        self.run_with(|value| {
            let budget = Budget::new(self.timeout);
            self.sample(value, &family(value)?, budget)
        })
    }

    pub(crate) fn sample(&self, value: &Number, solid: &Solid, budget: Budget) -> Result<Sample> {
        let question = || {
            budget
                .remaining()
                .into_iter()
                .fold(Question::new(solid).seed(self.seed), Question::timeout)
        };
        let answer = question().decide()?;
        let mut sample = Sample {
            verdict: answer.verdict(),
            notes: solid.notes().to_vec(),
            ..Sample::blank(value)
        };
        if sample.verdict == Verdict::NoPassage {
            return Ok(Sample { lower: Some(1.into()), upper: Some(1.into()), ..sample });
        }
        let bounds = question().nieuwland(&self.width)?;
        if bounds.lower > 1.into() {
            sample.verdict = Verdict::Passage;
        }
        let stalled = (sample.verdict == Verdict::Undecided)
            .then(|| answer.reason().unwrap_or("the prover stalled"));
        let reason = stalled.or(bounds.answer.reason()).map(String::from);
        Ok(Sample { lower: Some(bounds.lower), upper: bounds.upper, reason, ..sample })
    }

    /// The same as [`run`](Self::run), for a caller that takes each sample itself.
    pub(crate) fn run_with(&self, sample: impl Fn(&Number) -> Result<Sample>) -> Result<Curve> {
        let mut range = self.range.clone();
        Number::unify(&mut range)?;
        let [low, high] = &range;
        let cause = match &self.refine {
            _ if low >= high => "the range must go from a lower value to a higher",
            _ if !(2..=MOST_STEPS).contains(&self.steps) => "the steps must be from 2 to 100000",
            Some(width) if width.to_f64() < 1e-100 => {
                "the width to refine to must be at least 1e-100"
            }
            _ => "",
        };
        if !cause.is_empty() {
            return Err(Error::input(cause));
        }
        let take = |value: Number| {
            sample(&value).unwrap_or_else(|error| match error.kind() {
                crate::ErrorKind::Unfinished => {
                    Sample { reason: Some(error.to_string()), ..Sample::blank(&value) }
                }
                _ => Sample { error: Some(error), ..Sample::blank(&value) },
            })
        };
        let step = (high - low) / Number::from(self.steps as i64 - 1);
        let values = (0..self.steps as i64).map(|count| low + &step * Number::from(count));
        let mut samples = values.map(take).collect_vec();
        if samples.iter().all(|sample| sample.error.is_some()) {
            return Err(samples.swap_remove(0).error.expect("all have one"));
        }
        let is_wide = |pair: &[Sample]| {
            let is_change = pair[0].verdict != pair[1].verdict
                && pair.iter().all(|sample| sample.error.is_none());
            is_change
                && self
                    .refine
                    .as_ref()
                    .is_some_and(|width| &pair[1].value - &pair[0].value > *width)
        };
        while let Some(at) =
            samples.windows(2).position(is_wide).filter(|_| !Budget::default().is_spent())
        {
            samples.insert(at + 1, take(middle(&samples[at].value, &samples[at + 1].value)));
        }
        Ok(Curve { samples })
    }
}

/// A short decimal near the middle of two numbers.
fn middle(low: &Number, high: &Number) -> Number {
    let slack = (high - low).value.bounds(64).0 / malachite::Rational::from(16);
    let places = (0..).find(|&places| tenth(places) <= slack).expect("the numbers differ");
    let middle = ((low + high) / Number::from(2)).value.bounds(4 * places + 4096).0;
    Number::new(cut(middle, places).into())
}

impl Sample {
    fn blank(value: &Number) -> Self {
        let (lower, upper, reason, error, notes) = Default::default();
        Self {
            value: value.clone(),
            verdict: Verdict::Undecided,
            lower,
            upper,
            reason,
            error,
            notes,
        }
    }
}

impl Curve {
    /// The pairs of samples with opposite verdicts that have no decided sample between them.
    pub fn changes(&self) -> Vec<[&Sample; 2]> {
        let decided = self.samples.iter().filter(|sample| sample.verdict != Verdict::Undecided);
        decided
            .tuple_windows()
            .filter(|(a, b)| a.verdict != b.verdict)
            .map(|(a, b)| [a, b])
            .collect()
    }

    /// The curve as SVG, with the name of the constant on its axis.
    pub fn plot(&self, title: &str, constant: &str) -> String {
        let mark = |Sample { value, verdict, lower, upper, .. }: &Sample| {
            let (lower, upper) = (lower.as_ref()?.to_f64(), upper.as_ref().map(Number::to_f64));
            Some(Mark { value: value.to_f64(), verdict: *verdict, lower, upper })
        };
        let captions = Captions { title: title.into(), has_vertex_numbers: false };
        draw::plot(&self.samples.iter().filter_map(mark).collect_vec(), constant, &captions)
    }
}
