//! What a run has found, or a certificate proves.

use super::exact::Exact;
use super::finding::{Finding, Outcome, Stall};
use super::number::Number;
use super::passage::Passage;
use crate::algebra::number::Real;
use crate::kernel::certificate::{self, Goal};
use crate::kernel::check::Verdict;
use crate::run::Remarks;
use crate::run::claim::{Conclusion, Evidence, Names};
use crate::run::exact::Named;
use crate::run::labels::{Standing, Title};
use crate::run::nieuwland::upper_bound;
use crate::solid::rounding::{Rounding, WITHIN_ROUNDING};
use crate::solver::Engine;
use std::fmt;
use std::sync::OnceLock;

/// The outcome of a [`Question`](crate::Question), or what a certificate proves. It is displayed
/// as its claim: one sentence that is true when it is quoted alone.
#[derive(Clone)]
pub struct Answer {
    pub(super) conclusion: Conclusion,
    pub(crate) standing: Standing,
    pub(super) remarks: Remarks,
    /// The Nieuwland number, if it is proved exactly or conjectured.
    pub(super) exact: Option<Exact>,
    pub(super) passage: Option<Passage>,
    pub(super) rounding: OnceLock<Option<f64>>,
}

impl Answer {
    /// `conclusion` is a run's own, or has been confirmed. `scale` is known to spell its scale.
    pub(super) fn new(mut conclusion: Conclusion, title: Title, scale: Option<String>) -> Self {
        let named = conclusion.is_exact().then(|| Named::new(&conclusion.scale)).flatten();
        let scale = named.as_ref().map(Named::text).or(scale).or_else(|| {
            let is_decimal = conclusion.statement.goal == Goal::Nieuwland
                && conclusion.scale.as_rational().is_some();
            (!is_decimal).then(|| Number::plain(conclusion.scale.clone()).to_string())
        });
        let Scope { hole_view, plug_view, .. } = Scope::of(&conclusion);
        let words = |view: [Number; 3]| view.map(|x| x.words()).join(", ");
        conclusion.names = Names {
            solid: Some(title.words),
            scale,
            hole_view: hole_view.map(words),
            plug_view: plug_view.map(words),
        };
        let remarks = Remarks { is_finished: conclusion.is_complete(), ..Remarks::default() };
        let passage = conclusion.passage.as_ref();
        let passage = passage.map(|passage| Passage::new(passage, conclusion.vertices.clone()));
        let exact = named.map(|named| Exact::new(named, None));
        Self {
            conclusion,
            standing: title.standing,
            exact,
            remarks,
            passage,
            rounding: OnceLock::new(),
        }
    }

    /// The answer to exactly what was asked. [`evidence`](Self::evidence) says what it rests on.
    pub fn verdict(&self) -> Verdict {
        if self.remarks.is_part_closed { Verdict::NoPassage } else { self.conclusion.verdict() }
    }

    /// What the verdict rests on. With no verdict it is `None`, or [`Evidence::Outside`] if an
    /// outside solver said of all that is open that it has no passage.
    pub fn evidence(&self) -> Option<Evidence> {
        match &self.remarks.outside {
            _ if self.remarks.is_part_closed => Some(Evidence::Certificate),
            Some((_, unsat)) if self.verdict() == Verdict::Undecided => {
                let open = self.conclusion.with(Verdict::Undecided);
                (!open.is_empty() && open == *unsat).then_some(Evidence::Outside)
            }
            _ => self.conclusion.evidence(),
        }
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
        self.conclusion.is_rupert()
    }

    /// Whether the coordinates look rounded, and the answer could differ for the solid that was
    /// meant. It cannot if a passage has more room than the rounding. See [`Solid::snap`](crate::Solid::snap).
    pub fn within_rounding(&self) -> bool {
        let Some(distance) = self.rounding() else { return false };
        let is_plain =
            self.is_about_all_views() && self.conclusion.statement.goal != Goal::Nieuwland;
        let passage = self.passage().filter(|_| is_plain && self.verdict() == Verdict::Passage);
        !passage.is_some_and(|passage| passage.outlasts(distance))
    }

    /// How far a vertex may be from the one that was meant, if the coordinates look rounded.
    pub(crate) fn rounding(&self) -> Option<f64> {
        *self.rounding.get_or_init(|| match self.standing {
            Standing::Catalogued => None,
            _ => Rounding::of_hull(&self.conclusion.vertices).map(|rounding| rounding.distance),
        })
    }

    /// What was asked. Its name and its shard are only labels.
    pub(crate) fn statement(&self) -> &certificate::Statement {
        &self.conclusion.statement
    }

    /// Whether it is a shard that has done its part, of a proof that needs the others.
    pub(crate) fn is_part(&self) -> bool {
        self.is_finished() && !self.conclusion.is_complete()
    }

    /// Whether nothing that was asked is left open.
    pub fn is_finished(&self) -> bool {
        self.remarks.is_finished
    }

    /// Why a run stopped with work left, if not for stalls.
    pub fn reason(&self) -> Option<&str> {
        self.remarks.reason.as_deref()
    }

    /// The scale that the verdict is about.
    pub fn scale(&self) -> Number {
        Number { value: self.conclusion.scale.clone(), typed: self.conclusion.names.scale.clone() }
    }

    /// Whether the verdict is about all views, and not one silhouette, a slice or a shard.
    pub fn is_about_all_views(&self) -> bool {
        self.conclusion.scope().is_empty() && !self.remarks.is_part_closed
    }

    /// The views that the verdict is confined to.
    pub fn scope(&self) -> Scope {
        Scope::of(&self.conclusion)
    }

    /// The points whose hull the verdict is about.
    pub fn vertices(&self) -> Vec<[Number; 3]> {
        self.conclusion.vertices.iter().map(Number::array).collect()
    }

    /// The solid's name in the catalogue, if it goes by that name and has those vertices.
    pub fn catalogue_name(&self) -> Option<&str> {
        self.conclusion.names.solid.as_deref().filter(|_| self.standing == Standing::Catalogued)
    }

    /// The passage of the largest scale, if there is one.
    pub fn passage(&self) -> Option<Passage> {
        self.passage.clone()
    }

    /// The number of regions that the checker verified.
    pub fn leaves(&self) -> u64 {
        self.conclusion.leaves
    }

    /// The number and the verdict of each of the [`findings`](Self::findings).
    pub fn silhouettes(&self) -> Vec<(usize, Verdict)> {
        self.conclusion.findings.iter().map(|f| (f.index, f.verdict)).collect()
    }

    /// What is known of each silhouette in question. There are none if the verdict came before
    /// they were listed; [`each_silhouette`](crate::Question::each_silhouette) asks for all.
    pub fn findings(&self) -> Vec<Finding> {
        let finding = |finding: &crate::run::claim::Finding| Finding {
            index: finding.index,
            cycle: finding.cycle.clone(),
            outcome: self.outcome(finding),
        };
        self.conclusion.findings.iter().map(finding).collect()
    }

    fn outcome(&self, finding: &crate::run::claim::Finding) -> Outcome {
        let Remarks { outside, proved_from, .. } = &self.remarks;
        if let Some(passage) = &finding.passage {
            let passage = Passage::new(passage, self.conclusion.vertices.clone());
            let is_rounded = self.conclusion.statement.plug_view.is_some();
            return if is_rounded {
                Outcome::RecomputedPassage(passage)
            } else {
                Outcome::Passage(passage)
            };
        }
        if let Some(name) = &finding.recomputation {
            return Outcome::Recomputed(Engine::named(name).expect("that engine has run"));
        }
        if finding.verdict == Verdict::NoPassage {
            return Outcome::Proved;
        }
        if let Some((solver, _)) = outside.as_ref().filter(|(_, all)| all.contains(&finding.index))
        {
            return Outcome::Outside(*solver);
        }
        let reason = match self.reason() {
            _ if !finding.stalls.is_empty() => "the prover stalled",
            Some(reason) => reason,
            None if self.conclusion.is_complete() => "a passage elsewhere settled the question",
            None => "work on it is left",
        };
        let stall = |stall: &certificate::Stall| Stall {
            view: stall.view,
            quaternion: stall.quaternion,
            scale: stall.scale,
            contacts: stall.contacts.clone(),
        };
        Outcome::Open {
            reason: reason.into(),
            stalls: finding.stalls.iter().map(stall).collect(),
            proved_from: proved_from.get(&finding.index).map(|scale| self.above_scale(scale)),
        }
    }

    /// A number a little above the scale, spelled by way of that.
    fn above_scale(&self, value: &Real) -> Number {
        let step = Number::new(value - &self.conclusion.scale).words();
        let typed = self.conclusion.names.scale.as_ref().map(|scale| format!("{scale} + {step}"));
        Number { value: value.clone(), typed }
    }

    /// The bounds on the Nieuwland number, if that is what was asked.
    pub fn enclosure(&self) -> Option<Enclosure> {
        let conclusion = &self.conclusion;
        (conclusion.statement.goal == Goal::Nieuwland).then(|| Enclosure {
            lower: Number::new(conclusion.lower_bound()),
            upper: upper_bound(conclusion).map(Number::new),
            exact: self.exact.clone(),
            passage: self.passage(),
            answer: self.clone(),
        })
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let conclusion = &self.conclusion;
        match conclusion.statement.shard.filter(|_| self.remarks.is_part_closed) {
            None => out.write_str(&conclusion.claim()),
            Some(shard) => write!(
                out,
                "shard {shard} of {} has no passage at scale {}{}",
                conclusion.subject(),
                conclusion.scale_words(),
                conclusion.scope()
            ),
        }?;
        let says_something =
            self.verdict() != Verdict::Undecided || conclusion.statement.goal == Goal::Nieuwland;
        match says_something && self.within_rounding() {
            true => out.write_str(WITHIN_ROUNDING),
            false => Ok(()),
        }
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Answer").field(&self.to_string()).finish()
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

impl fmt::Display for Certified {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// What a question is confined to. All are `None` for a question about all views.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scope {
    /// The one silhouette, unless a hole view confines it further.
    pub silhouette: Option<usize>,
    /// The one view of the hole.
    pub hole_view: Option<[Number; 3]>,
    /// The one view of the plug.
    pub plug_view: Option<[Number; 3]>,
}

impl Scope {
    fn of(Conclusion { statement, numbers, .. }: &Conclusion) -> Self {
        let view = |text: &Option<[certificate::Number; 3]>| {
            let view = numbers.vector(text.as_ref()?).expect("the checker has read it");
            Some(view.map(Number::plain))
        };
        Self {
            silhouette: statement.silhouette.filter(|_| statement.hole_view.is_none()),
            hole_view: view(&statement.hole_view),
            plug_view: view(&statement.plug_view),
        }
    }
}

/// Proved bounds on a Nieuwland number.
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
    /// The claim and all else. It is [finished](Answer::is_finished) if the width was reached.
    pub answer: Answer,
}
