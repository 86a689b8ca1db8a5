//! What is known of one silhouette.

use super::number::Number;
use super::passage::Passage;
use crate::kernel::check::Verdict;
use crate::run::claim::Evidence;
use crate::run::outside::Solver;
use crate::solver::Engine;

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

/// A pose, in floating point, around which the prover could not close its regions. Where its
/// scale is the one in question, the shadows touch.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stall {
    /// The direction of the hole.
    pub view: [f64; 3],
    /// The turn of the plug: w, x, y, z.
    pub quaternion: [f64; 4],
    /// The largest scale at which the plug fits in this pose.
    pub scale: f64,
    /// The ends of an edge of the hole, and a vertex of the plug that touches it.
    pub contacts: Vec<[usize; 3]>,
}
