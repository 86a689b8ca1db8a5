//! The one question: what a user asks about a solid, and how to go about it. `api` has the methods
//! that set its fields. A certificate keeps what bears on the proof, as its statement.

use super::journal::IfExists;
use super::outside::Solver;
use super::progress::Listener;
use super::report::labels::{self, Title};
use super::report::{Answer, Asked, Division, Ending, Origin, is_cheap_to_list};
use crate::algebra::number::vector::Matrix;
use crate::algebra::number::{Number, Real, Vec3};
use crate::budget::{Budget, CancelToken};
use crate::kernel::certificate::{FieldText, Goal, NumberText, Shard, Statement};
use crate::kernel::check::Proved;
use crate::kernel::check::account::Account;
use crate::prove::{self, Advice, Remedy, Techniques};
use crate::silhouette::{ListedSolid, images};
use crate::solver::Engine;
use crate::system::Slice;
use crate::{Error, Result};
use itertools::Itertools;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

/// Whether a solid has a passage. Unless it is narrowed, it is about scale 1 and all views.
#[derive(Clone)]
#[must_use]
pub struct Question<'a> {
    // What is asked.
    pub(crate) solid: ListedSolid,
    pub(crate) title: &'a Title,
    pub(crate) goal: Goal,
    pub(crate) scale: Number,
    pub(crate) silhouette: Option<usize>,
    pub(crate) slice: Slice,
    pub(crate) shard: Option<Shard>,
    /// Whether a Nieuwland number is wanted exactly.
    pub(crate) wants_exact: bool,
    /// Whether only its lower bound is wanted.
    pub(crate) is_lower_only: bool,
    /// Whether it is wanted for each silhouette.
    pub(crate) bounds_each: bool,

    // How to decide it.
    pub(crate) engine: Engine,
    /// An outside program to ask in place of our engines.
    pub(crate) solver: Option<Solver>,
    /// Whether the random search runs first.
    pub(crate) search: bool,
    pub(crate) seed: u64,
    pub(crate) anchors: Vec<Matrix<Real>>,
    pub(crate) special_views: Vec<Vec3>,
    pub(crate) switched_off: Vec<Remedy>,

    // How to watch, stop and record a run.
    pub(crate) timeout: Option<Duration>,
    pub(crate) cancel: Option<CancelToken>,
    pub(crate) listener: Option<Arc<Listener>>,
    pub(crate) wants_stats: bool,
    pub(crate) certificate: Option<PathBuf>,
    pub(crate) if_exists: IfExists,
    /// The switches and counters. Each run has its own.
    pub(crate) techniques: Arc<Techniques>,
}

impl std::fmt::Debug for Question<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let view = |view: &Option<Vec3>| view.as_ref().map(Number::array);
        out.debug_struct("Question")
            .field("solid", &self.solid.name())
            .field("goal", &self.goal)
            .field("scale", &self.scale)
            .field("silhouette", &self.silhouette)
            .field("hole_view", &view(&self.slice.hole_view))
            .field("plug_view", &view(&self.slice.plug_view))
            .field("shard", &self.shard)
            .field("engine", &self.engine)
            .field("solver", &self.solver)
            .field("seed", &self.seed)
            .field("timeout", &self.timeout)
            .field("certificate", &self.certificate)
            .finish_non_exhaustive()
    }
}

/// The most anchors that a user can give.
const MOST_ADVISED: usize = 32;
/// The scales beyond which floating point can no longer propose anything.
const SCALES: std::ops::RangeInclusive<f64> = 1e-100..=1e100;

impl<'a> Question<'a> {
    /// Asks whether a solid is Rupert.
    pub(crate) fn about(solid: ListedSolid, title: &'a Title) -> Self {
        Self {
            solid,
            title,
            goal: Goal::Decide,
            scale: 1.into(),
            silhouette: None,
            slice: Slice::default(),
            shard: None,
            wants_exact: false,
            is_lower_only: false,
            bounds_each: false,
            engine: Engine::Auto,
            solver: None,
            search: true,
            seed: 0,
            anchors: Vec::new(),
            special_views: Vec::new(),
            switched_off: Vec::new(),
            timeout: None,
            cancel: None,
            listener: None,
            wants_stats: false,
            certificate: None,
            if_exists: IfExists::default(),
            techniques: Arc::default(),
        }
    }

    /// Starts the clock.
    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.timeout).cancelled_by(self.cancel.as_ref())
    }

    /// The file for the certificate, and what to do if it exists.
    pub(crate) fn destination(&self) -> Option<(&Path, IfExists)> {
        self.certificate.as_deref().map(|path| (path, self.if_exists))
    }

    /// A copy for one run to work on.
    pub(crate) fn for_run(&self) -> Self {
        Self {
            techniques: Arc::new(Techniques::new(&self.switched_off, self.wants_stats)),
            ..self.clone()
        }
    }

    /// Validates the question, and puts its numbers and the solid's in one field. A hole view gets
    /// the silhouette that it belongs to.
    pub(crate) fn posed(&self, budget: Budget) -> Result<Self> {
        if self.scale.value.sign().is_le() {
            let cause = format!("the scale must be positive, and it is {}", self.scale.value);
            return Err(Error::input(cause));
        }
        if !SCALES.contains(&self.scale.to_f64()) {
            return Err(Error::input("the scale must lie between 1e-100 and 1e100"));
        }
        if self.shard.is_some() && self.needs_general_engine() {
            return Err(Error::input(
                "a shard does not go with the engine cad, an outside solver or a plug view; divide the work by silhouettes",
            ).about("silhouette"));
        }
        if self.shard.is_some_and(|shard| !labels::is_valid_shard(shard)) {
            let most = Shard::MOST;
            return Err(Error::input(format!(
                "a shard is I/N with 0 <= I < N <= {most}, such as 0/8"
            )));
        }
        if self.anchors.len() > MOST_ADVISED {
            return Err(Error::input(format!("at most {MOST_ADVISED} anchors can be given")));
        }
        let mut question = self.for_run();
        let Self { scale, slice, anchors, special_views, .. } = &mut question;
        let views = slice
            .hole_view
            .iter_mut()
            .chain(&mut slice.plug_view)
            .chain(special_views)
            .collect_vec();
        if views.iter().any(|view| view.iter().all(Real::is_zero)) {
            return Err(Error::input("a view must not be the zero vector"));
        }
        let vectors = views.into_iter().chain(anchors.iter_mut().flatten());
        let places = vectors.flatten().chain([&mut scale.value]).collect_vec();
        let mut numbers = places.iter().map(|number| Real::clone(number)).collect_vec();
        let solid = self.solid.with_numbers(&mut numbers)?;
        places.into_iter().zip(numbers).for_each(|(place, number)| *place = number);
        question.solid = solid.clone();
        question.advice()?;

        if question.silhouette.is_some() || question.slice.hole_view.is_some() {
            // A short list is worth waiting for, since it tells a wrong question from a slow one.
            let patience = if is_cheap_to_list(&solid) { Budget::default() } else { budget };
            let silhouettes = match solid.silhouettes(patience) {
                // The run ends undecided at once. Its statement is not final, and so is not written.
                Err(_) if budget.is_spent() => return Ok(Self { certificate: None, ..question }),
                listed => listed?,
            };
            question.silhouette.map(|k| silhouettes.get(k)).transpose()?;
            if let Some(view) = &question.slice.hole_view {
                let holders = silhouettes.with_view(&solid, view);
                let first = *holders.first().expect("the cells cover the sphere");
                if !holders.contains(question.silhouette.get_or_insert(first)) {
                    return Err(Error::input(format!(
                        "the hole view has silhouette {first}, not the one given"
                    )));
                }
            }
        }
        Ok(question)
    }

    /// The walls of the cell of the one silhouette in question; none if it is about all.
    pub(crate) fn walls(&self, budget: Budget) -> Result<&[Vec3]> {
        let Some(index) = self.silhouette else { return Ok(&[]) };
        let patience = if is_cheap_to_list(&self.solid) { Budget::default() } else { budget };
        Ok(&self.solid.silhouettes(patience)?.get(index)?.walls)
    }

    /// Whether the question is not one for the prover.
    pub(crate) fn needs_general_engine(&self) -> bool {
        self.engine == Engine::Cad || self.solver.is_some() || self.slice.plug_view.is_some()
    }

    /// Whether the random search runs among all views, since any passage settles the question.
    pub(crate) fn searches_all_views(&self) -> bool {
        let is_whole = self.silhouette.is_none() && self.slice.plug_view.is_none();
        self.search && self.goal == Goal::Decide && is_whole
    }

    /// The user's anchors, and all symmetric images of the user's special views.
    pub(crate) fn advice(&self) -> Result<Advice> {
        let anchor = |matrix: &Matrix<Real>| {
            prove::linear_anchor(matrix.clone())
                .ok_or_else(|| Error::input("an anchor must be an orthogonal matrix"))
        };
        let views = self.special_views.iter().flat_map(|view| images(&self.solid, view)).collect();
        Ok(Advice { anchors: self.anchors.iter().map(anchor).try_collect()?, views })
    }

    /// The statement of a question that has been [posed](Self::posed).
    pub(crate) fn statement(&self) -> Statement {
        let (solid, Slice { hole_view, plug_view }) = (&self.solid, &self.slice);
        let advised = self.special_views.iter().chain(self.anchors.iter().flatten());
        let vectors =
            solid.vertices().iter().chain(hole_view).chain(plug_view).chain(advised.clone());
        let field = vectors.flatten().chain([&self.scale.value]).find_map(Real::field);
        let advice = advised.flatten().map(|number| NumberText::from(number).0).join(",");
        let (engine, search, seed) = (self.engine.name(), self.search, self.seed);
        let without =
            self.switched_off.iter().map(|remedy| format!(" without={}", remedy.name())).join("");
        Statement {
            name: solid.name().into(),
            goal: self.goal,
            scale: NumberText::from(&self.scale.value),
            scale_text: self.scale.typed.clone(),
            silhouette: self.silhouette,
            hole_view: hole_view.as_ref().map(NumberText::vector),
            plug_view: plug_view.as_ref().map(NumberText::vector),
            field: field.map(|field| FieldText::from(&**field)),
            vertices: solid.vertices().iter().map(NumberText::vector).collect(),
            shard: self.shard,
            settings: format!(
                "engine={engine} search={search} seed={seed} advice={advice}{without}"
            ),
        }
    }

    /// The report of a run on this question.
    pub(crate) fn answer(
        &self,
        account: &Account,
        proved: &Proved,
        division: &Division,
        ending: Ending,
    ) -> Answer {
        let asked = Asked {
            name: self.solid.name().into(),
            notes: self.solid.notes().to_vec(),
            solver: self.solver,
            wants_exact: self.wants_exact,
        };
        let origin = Origin {
            title: self.title.clone(),
            scale_text: self.scale.typed.clone(),
            asked: Some(asked),
        };
        Answer::new(
            account,
            proved,
            division,
            origin,
            Ending { stats: self.techniques.counters(), ..ending },
        )
    }
}
