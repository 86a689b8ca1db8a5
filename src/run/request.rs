//! What a user asks about a solid, its statement in a certificate, and what a run adds to that.

use super::labels;
use super::outside::Solver;
use crate::algebra::number::vector::Matrix;
use crate::algebra::number::{Real, Vec3};
use crate::budget::Budget;
use crate::kernel::certificate::{FieldText, Goal, Number, Shard, Statement};
use crate::prove::{self, Advice};
use crate::silhouette::{ListedSolid, images};
use crate::solid::Solid;
use crate::solver::Engine;
use crate::system::Slice;
use crate::{Error, Result};
use itertools::Itertools;
use std::collections::BTreeMap;

/// A question, and how to go about it.
#[derive(Clone)]
pub struct Request {
    pub goal: Goal,
    pub scale: Real,
    /// The expression that was typed for the scale.
    pub scale_text: Option<String>,
    pub silhouette: Option<usize>,
    pub slice: Slice,
    pub engine: Engine,
    /// An outside program to ask in place of our engines.
    pub solver: Option<Solver>,
    /// Whether the random search runs first.
    pub search: bool,
    pub seed: u64,
    pub shard: Option<Shard>,
    pub anchors: Vec<Matrix<Real>>,
    pub special_views: Vec<Vec3>,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            goal: Goal::Decide,
            scale: Real::one(),
            scale_text: None,
            silhouette: None,
            slice: Slice::default(),
            engine: Engine::Auto,
            solver: None,
            search: true,
            seed: 0,
            shard: None,
            anchors: Vec::new(),
            special_views: Vec::new(),
        }
    }
}

/// What a run knows and its certificate does not.
#[derive(Clone, Default)]
pub struct Remarks {
    /// Whether it is one shard of a proof, and has closed its own part.
    pub is_part_closed: bool,
    /// Whether nothing that was asked is left open.
    pub is_finished: bool,
    /// Why work is left, apart from stalls.
    pub reason: Option<String>,
    /// An outside solver, and the silhouettes for which it said `unsat`. That is no proof.
    pub outside: Option<(Solver, Vec<usize>)>,
    /// For silhouettes that stalled, the smallest scale tried at which they are proved.
    pub proved_from: BTreeMap<usize, Real>,
}

/// The most anchors that a user can give.
const MOST_ADVISED: usize = 32;
/// The scales beyond which floating point can no longer propose anything.
const SCALES: std::ops::RangeInclusive<f64> = 1e-100..=1e100;

impl Request {
    /// Validates the question, and puts its numbers and the solid's in one field. A hole view gets
    /// the silhouette that it belongs to.
    pub fn posed(&self, solid: &ListedSolid) -> Result<(Self, ListedSolid)> {
        if self.scale.sign().is_le() {
            let cause = format!("the scale must be positive, and it is {}", self.scale);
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
        if self.shard.is_some_and(|shard| !labels::is_shard(shard)) {
            let most = Shard::MOST;
            return Err(Error::input(format!(
                "a shard is I/N with 0 <= I < N <= {most}, such as 0/8"
            )));
        }
        if self.anchors.len() > MOST_ADVISED {
            return Err(Error::input(format!("at most {MOST_ADVISED} anchors can be given")));
        }
        let mut question = self.clone();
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
        let places = vectors.flatten().chain([scale]).collect_vec();
        let mut numbers = places.iter().map(|number| Real::clone(number)).collect_vec();
        let solid = solid.with_numbers(&mut numbers)?;
        places.into_iter().zip(numbers).for_each(|(place, number)| *place = number);
        question.advice(&solid)?;

        if question.silhouette.is_some() || question.slice.hole_view.is_some() {
            let silhouettes = solid.silhouettes(Budget::default())?;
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
        Ok((question, solid))
    }

    /// Whether the question is not one for the prover.
    pub fn needs_general_engine(&self) -> bool {
        self.engine == Engine::Cad || self.solver.is_some() || self.slice.plug_view.is_some()
    }

    /// Whether the random search runs among all views, since any passage settles the question.
    pub fn searches_all_views(&self) -> bool {
        let is_whole = self.silhouette.is_none() && self.slice.plug_view.is_none();
        self.search && self.goal == Goal::Decide && is_whole
    }

    /// The user's anchors, and all symmetric images of the user's special views.
    pub fn advice(&self, solid: &Solid) -> Result<Advice> {
        let anchor = |matrix: &Matrix<Real>| {
            prove::anchor(matrix.clone())
                .ok_or_else(|| Error::input("an anchor must be an orthogonal matrix"))
        };
        let views = self.special_views.iter().flat_map(|view| images(solid, view)).collect();
        Ok(Advice { anchors: self.anchors.iter().map(anchor).try_collect()?, views })
    }

    /// The statement of a question that has been [posed](Self::posed).
    pub fn statement(&self, solid: &Solid) -> Statement {
        let Slice { hole_view, plug_view } = &self.slice;
        let advised = self.special_views.iter().chain(self.anchors.iter().flatten());
        let vectors =
            solid.vertices().iter().chain(hole_view).chain(plug_view).chain(advised.clone());
        let field = vectors.flatten().chain([&self.scale]).find_map(Real::field);
        let advice = advised.flatten().map(|number| Number::from(number).0).join(",");
        let (engine, search, seed) = (self.engine.name(), self.search, self.seed);
        Statement {
            name: solid.name().into(),
            goal: self.goal,
            scale: Number::from(&self.scale),
            scale_text: self.scale_text.clone(),
            silhouette: self.silhouette,
            hole_view: hole_view.as_ref().map(Number::vector),
            plug_view: plug_view.as_ref().map(Number::vector),
            field: field.map(|field| FieldText::from(&**field)),
            vertices: solid.vertices().iter().map(Number::vector).collect(),
            shard: self.shard,
            settings: format!("engine={engine} search={search} seed={seed} advice={advice}"),
        }
    }
}
