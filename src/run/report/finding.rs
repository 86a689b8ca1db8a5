//! What is known of one silhouette.

use super::passage::Passage;
use crate::algebra::number::Number;
use crate::kernel::certificate::Stall;
use crate::kernel::check::Verdict;
use crate::run::outside::Solver;
use crate::solver::Engine;

/// What a verdict rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Evidence {
    /// A certificate, all of which the checker has verified.
    Certificate,
    /// In part the word of a general engine. It computes exactly, but leaves nothing to verify,
    /// so a check runs it again.
    Recomputed,
    /// The word of an outside solver. That is no proof, and the verdict stays undecided.
    Outside,
}

/// What is known of one silhouette, at the scale and within the slice in question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The number of the silhouette.
    pub index: usize,
    /// The vertices that bound the shadow, in one of its cells or along the hole view.
    pub cycle: Vec<usize>,
    /// What was found, and on whose word.
    pub outcome: Outcome,
    /// How many regions its own proof has. That is 0 if one proof speaks for all silhouettes.
    pub leaves: u64,
    /// The largest scale that has a passage with it, if that was asked for each silhouette.
    pub bounds: Option<Bounds>,
}

/// Proved bounds on the largest scale that has a passage with one silhouette.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bounds {
    /// The scale of a passage, or 1.
    pub lower: Number,
    /// A scale that has no passage, if one is proved.
    pub upper: Option<Number>,
    /// The passage at the lower bound, unless that is 1 for lack of one.
    pub passage: Option<Passage>,
}

/// What was found. Only the first two rest on a certificate alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// The checker has accepted this passage.
    Passage(Passage),
    /// The checker has accepted a proof that there is no passage.
    Proved,
    /// A general engine found a passage with the plug view, and the checker has accepted this
    /// rounding of it, whose plug view is only nearly that.
    RecomputedPassage(Passage),
    /// A general engine found that there is no passage, and left nothing to verify.
    Recomputed(Engine),
    /// An outside solver said that there is no passage. That is no proof.
    Outside(Solver),
    /// Nothing is shown.
    #[non_exhaustive]
    Open {
        /// Why, in words.
        reason: String,
        /// Where the prover gave up.
        stalls: Vec<Stall>,
        /// The smallest larger scale tried at which there is no passage.
        proved_from: Option<Number>,
    },
}

impl Finding {
    /// The verdict on this silhouette.
    pub fn verdict(&self) -> Verdict {
        match self.outcome {
            Outcome::Passage(_) | Outcome::RecomputedPassage(_) => Verdict::Passage,
            Outcome::Proved | Outcome::Recomputed(_) => Verdict::NoPassage,
            Outcome::Outside(_) | Outcome::Open { .. } => Verdict::Undecided,
        }
    }

    /// What the outcome rests on, unless it is open.
    pub fn evidence(&self) -> Option<Evidence> {
        match self.outcome {
            Outcome::Passage(_) | Outcome::Proved => Some(Evidence::Certificate),
            Outcome::RecomputedPassage(_) | Outcome::Recomputed(_) => Some(Evidence::Recomputed),
            Outcome::Outside(_) => Some(Evidence::Outside),
            Outcome::Open { .. } => None,
        }
    }

    /// The passage, if there is one.
    pub fn passage(&self) -> Option<&Passage> {
        match &self.outcome {
            Outcome::Passage(passage) | Outcome::RecomputedPassage(passage) => Some(passage),
            _ => None,
        }
    }

    /// Where the prover gave up, if it did.
    pub fn stalls(&self) -> &[Stall] {
        if let Outcome::Open { stalls, .. } = &self.outcome { stalls } else { &[] }
    }
}
