//! What a run has found, or a certificate proves.

use super::exact::Exact;
use super::finding::{Evidence, Finding};
use super::labels::{Standing, Title};
use super::passage::Passage;
use crate::algebra::number::words::{FLOAT_PLACES, cut};
use crate::algebra::number::{Number, Real, Vec3};
use crate::kernel::certificate::{Goal, Statement};
use crate::kernel::check::Verdict;
use crate::prove::Counter;
use crate::run::outside::Solver;
use crate::solid::rounding::Rounding;
use std::sync::{Arc, OnceLock};

/// The outcome of a [`Question`](crate::Question), or what a certificate proves. It is displayed
/// as its claim: one sentence that is true when it is quoted alone. It is serialised with the keys
/// that `rupert decide` prints as JSON.
#[derive(Clone)]
pub struct Answer {
    /// Its name and its shard are only labels.
    pub(super) statement: Arc<Statement>,
    pub(super) title: Title,
    pub(super) vertices: Arc<[Vec3]>,
    pub(super) asked: Option<Asked>,
    pub(super) scale: Number,
    pub(super) scope: Scope,

    pub(super) verdict: Verdict,
    pub(super) evidence: Option<Evidence>,
    pub(super) findings: Vec<Finding>,
    pub(super) passage: Option<Passage>,
    /// Whether no view of the statement has a passage at the scale. No single shard shows that.
    pub(super) is_closed: bool,
    /// Whether the certificate answers its statement.
    pub(super) is_complete: bool,
    /// Whether the run has done all that it was asked to.
    pub(super) is_finished: bool,
    pub(super) reason: Option<String>,

    /// Of the Nieuwland number.
    pub(super) lower_bound: Real,
    /// Whether that number is proved to be the scale.
    pub(super) is_exact: bool,
    /// Its names, if it is proved exactly or conjectured.
    pub(super) exact: Option<Exact>,

    pub(super) leaves: u64,
    pub(super) stats: Vec<Counter>,
    /// Computed when it is first needed.
    pub(super) rounding: OnceLock<Option<f64>>,
}

/// What the report of a run repeats from its question, beyond the statement.
#[derive(Clone)]
pub struct Asked {
    pub name: String,
    pub notes: Vec<String>,
    pub solver: Option<Solver>,
    pub wants_exact: bool,
}

impl Answer {
    /// The answer to exactly what was asked. [`evidence`](Self::evidence) says what it rests on.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// What the verdict rests on. With no verdict it is `None`, or [`Evidence::Outside`] if an
    /// outside solver said of all that is open that it has no passage.
    pub fn evidence(&self) -> Option<Evidence> {
        self.evidence
    }

    /// This answer, if it has a verdict that rests on a certificate alone.
    ///
    /// ```
    /// use rupert::{Number, Question, Solid, Verdict};
    ///
    /// let cube = Solid::load("cube")?;
    /// let question = Question::new(&cube).scale("1.1".parse()?);
    /// assert!(question.decide()?.certified().is_some());
    ///
    /// // A plug view is for the general engines, which leave nothing to verify.
    /// let slice = question.plug_view([0, 0, 1].map(Number::from)).decide()?;
    /// assert!(slice.verdict() == Verdict::NoPassage && slice.certified().is_none());
    /// # Ok::<(), rupert::Error>(())
    /// ```
    pub fn certified(&self) -> Option<Certified> {
        (self.evidence() == Some(Evidence::Certificate)).then(|| Certified(self.clone()))
    }

    /// Whether the solid is Rupert, if that follows. A verdict at another scale, or about some
    /// views only, may leave it open.
    pub fn is_rupert(&self) -> Option<bool> {
        if self.passage.as_ref().is_some_and(|passage| passage.checked.scale >= 1) {
            return Some(true);
        }
        (self.is_closed && self.is_about_all_views() && self.scale.value <= Real::one())
            .then_some(false)
    }

    /// Whether the coordinates look rounded, and the answer could differ for the solid that was
    /// meant. It cannot if a passage has more room than the rounding. See [`Solid::snap`](crate::Solid::snap).
    pub fn within_rounding(&self) -> bool {
        let Some(distance) = self.rounding() else { return false };
        let is_plain = self.is_about_all_views() && self.statement.goal != Goal::Nieuwland;
        let passage = self.passage().filter(|_| is_plain && self.verdict() == Verdict::Passage);
        !passage.is_some_and(|passage| passage.outlasts(distance))
    }

    /// How far a vertex may be from the one that was meant, if the coordinates look rounded.
    pub(crate) fn rounding(&self) -> Option<f64> {
        *self.rounding.get_or_init(|| match self.title.standing {
            Standing::Catalogued => None,
            _ => Rounding::of_hull(&self.vertices).map(|rounding| rounding.distance),
        })
    }

    /// What was asked. Its name and its shard are only labels.
    pub(crate) fn statement(&self) -> &Statement {
        &self.statement
    }

    pub(crate) fn title(&self) -> &Title {
        &self.title
    }

    /// Whether it is a shard that has done its part, of a proof that needs the others.
    pub(crate) fn is_part(&self) -> bool {
        self.is_finished() && !self.is_complete
    }

    /// Whether nothing that was asked is left open.
    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// Why a run stopped with work left, if not for stalls.
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }

    /// The scale that the verdict is about.
    pub fn scale(&self) -> Number {
        self.scale.clone()
    }

    /// Whether the verdict is about all views, and not one silhouette, a slice or a shard.
    pub fn is_about_all_views(&self) -> bool {
        matches!(
            self.scope,
            Scope { silhouette: None, hole_view: None, plug_view: None, shard: None }
        )
    }

    /// The views that the verdict is confined to.
    pub fn scope(&self) -> Scope {
        self.scope.clone()
    }

    /// The points whose hull the verdict is about.
    pub fn vertices(&self) -> Vec<[Number; 3]> {
        self.vertices.iter().map(Number::array).collect()
    }

    /// The solid's name in the catalogue, if it goes by that name and has those vertices.
    pub fn catalogue_name(&self) -> Option<&str> {
        (self.title.standing == Standing::Catalogued).then_some(&self.title.words)
    }

    /// The passage of the largest scale, if there is one.
    pub fn passage(&self) -> Option<Passage> {
        self.passage.clone()
    }

    /// The number of regions that the checker verified.
    pub fn leaves(&self) -> u64 {
        self.leaves
    }

    /// The number and the verdict of each of the [`findings`](Self::findings).
    pub fn silhouettes(&self) -> Vec<(usize, Verdict)> {
        self.findings.iter().map(|f| (f.index, f.verdict())).collect()
    }

    /// What is known of each silhouette in question. There are none if the verdict came before
    /// they were listed; [`each_silhouette`](crate::Question::each_silhouette) asks for all.
    pub fn findings(&self) -> Vec<Finding> {
        self.findings.clone()
    }

    /// How often the run tried each kind of leaf and each remedy. It is empty unless the question
    /// [asked for that](crate::Question::with_stats).
    pub fn stats(&self) -> &[Counter] {
        &self.stats
    }

    /// The bounds on the Nieuwland number, if that is what was asked.
    pub fn enclosure(&self) -> Option<Enclosure> {
        (self.statement.goal == Goal::Nieuwland).then(|| Enclosure {
            lower: Number::new(self.lower_bound.clone()),
            upper: self.is_closed.then(|| Number::new(self.upper_bound())),
            exact: self.exact.clone(),
            passage: self.passage(),
            answer: self.clone(),
        })
    }

    /// The scale. An exact number is rounded up, to a few more places than the lower bound has.
    fn upper_bound(&self) -> Real {
        let scale = &self.scale.value;
        if !self.is_exact || *scale == Real::one() {
            return scale.clone();
        }
        let places = self
            .lower_bound
            .as_rational()
            .and_then(|lower| lower.length_after_point_in_small_base(10));
        let places = places.unwrap_or(0).max(FLOAT_PLACES) + 2;
        let above = scale.as_rational().unwrap_or_else(|| scale.bounds(4 * places + 16).1);
        (-cut(-above, places)).into()
    }
}

/// An [`Answer`] whose verdict rests on a certificate alone. Only [`Answer::certified`] makes one,
/// so a function that takes it cannot be handed the word of a general engine or another solver.
#[derive(Clone, Debug)]
pub struct Certified(Answer);

impl std::ops::Deref for Certified {
    type Target = Answer;

    fn deref(&self) -> &Answer {
        &self.0
    }
}

/// What a verdict is confined to. All are `None` for one about all views.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scope {
    /// The one silhouette, unless a hole view confines it further.
    pub silhouette: Option<usize>,
    /// The one view of the hole.
    pub hole_view: Option<[Number; 3]>,
    /// The one view of the plug.
    pub plug_view: Option<[Number; 3]>,
    /// The part `(index, count)` of a proof, if the verdict is about that shard alone. A passage
    /// that a shard finds is one of the whole question.
    pub shard: Option<(usize, usize)>,
}

/// Proved bounds on a Nieuwland number. It is serialised with the keys that `rupert nieuwland`
/// prints as JSON.
///
/// If the scope of its answer has a silhouette, the bounds are for that silhouette's views alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Enclosure {
    /// The scale of a passage, or 1.
    pub lower: Number,
    /// A scale that has no passage, unless time ran out before there was one.
    pub upper: Option<Number>,
    /// The passage at the lower bound, unless that is 1 for lack of one.
    pub passage: Option<Passage>,
    /// The number itself, if it is proved exactly or has been conjectured.
    pub exact: Option<Exact>,
    /// The claim and all else. It is [finished](Answer::is_finished) if the width was reached,
    /// and the exact number was proved if that was asked.
    pub answer: Answer,
}
