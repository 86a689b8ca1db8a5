//! The ways to narrow a question, to run it, and to export its systems.

use super::solid::Solid;
use super::system::System;
use crate::Result;
use crate::algebra::number::Number;
use crate::budget::{Budget, CancelToken};
use crate::kernel::certificate::{Goal, Shard};
use crate::prove::Remedy;
use crate::run::outside::Solver;
use crate::run::report::{Answer, Enclosure};
use crate::run::{self, IfExists, Listener, Progress, Question, given};
use crate::solver::Engine;
use crate::system::{Export, ExportOptions, Form, Format, Pose, Reach};
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

impl<'a> Question<'a> {
    /// Asks whether `solid` is Rupert.
    pub fn new(solid: &'a Solid) -> Self {
        Self::about(solid.listed.clone(), &solid.title)
    }

    /// Sets the size of the plug, with that of the hole as 1.
    pub fn scale(mut self, scale: Number) -> Self {
        self.scale = scale;
        self
    }

    /// Keeps only the views of the hole that have this silhouette.
    pub fn silhouette(mut self, index: usize) -> Self {
        self.silhouette = Some(index);
        self
    }

    /// Keeps only this view of the hole.
    pub fn hole_view(mut self, view: [Number; 3]) -> Self {
        self.slice.hole_view = Some(view.map(|x| x.value));
        self
    }

    /// Keeps only this view of the plug.
    pub fn plug_view(mut self, view: [Number; 3]) -> Self {
        self.slice.plug_view = Some(view.map(|x| x.value));
        self
    }

    /// Asks for a verdict on every silhouette. Otherwise the first passage ends the run. Of
    /// [`nieuwland`](Self::nieuwland) it asks the [`bounds`](crate::Finding::bounds) of each.
    pub fn each_silhouette(mut self) -> Self {
        self.goal = Goal::Each;
        self
    }

    /// Has [`nieuwland`](Self::nieuwland) give the best passage that a search finds, and no upper bound.
    pub fn lower_only(mut self) -> Self {
        self.is_lower_only = true;
        self
    }

    /// Does only part `index` of `count` of the proof, from 0.
    /// [`Verifier::merge`](crate::Verifier::merge) joins the certificates.
    pub fn shard(mut self, index: usize, count: usize) -> Self {
        self.shard = Some(Shard { index, count });
        self
    }

    /// Chooses what decides the views that the random search leaves.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// Asks an outside program in place of the search and the engine. Its passages are verified,
    /// and its word that there is none leaves the verdict undecided.
    pub fn solver(mut self, solver: Solver) -> Self {
        self.solver = Some(solver);
        self.without_search()
    }

    /// Leaves out the random search, so that the engine finds any passage itself.
    pub fn without_search(mut self) -> Self {
        self.search = false;
        self
    }

    /// Seeds the random choices. A finished run is the same for the same seed, on any threads.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Adds an orientation at which shadows may touch, as an orthogonal matrix, row by row. Wrong
    /// advice costs time, and never changes a verdict.
    pub fn anchor(mut self, matrix: [[Number; 3]; 3]) -> Self {
        self.anchors.push(matrix.map(|row| row.map(|x| x.value)));
        self
    }

    /// Adds a view that becomes a corner of the prover's triangles, with its symmetric images.
    pub fn special_view(mut self, view: [Number; 3]) -> Self {
        self.special_views.push(view.map(|x| x.value));
        self
    }

    /// Makes a run stop after this time, undecided if need be. It stops at its next look at the
    /// clock, and leaves no thread behind.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Makes a run stop in the same way once `token` is cancelled.
    pub fn cancel(mut self, token: &CancelToken) -> Self {
        self.cancel = Some(token.clone());
        self
    }

    /// Has `listener` called a few times a second while a proof goes on.
    pub fn progress(mut self, listener: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.listener = Some(Arc::new(Listener(Box::new(listener))));
        self
    }

    /// Makes a run write its evidence to this file. If the file holds work on the same question,
    /// the run goes on from there; any other file is refused.
    pub fn certificate(mut self, path: impl Into<PathBuf>) -> Self {
        self.certificate = Some(path.into());
        self
    }

    /// Changes what is done about a [`certificate`](Self::certificate) file that exists.
    pub fn if_exists(mut self, choice: IfExists) -> Self {
        self.if_exists = choice;
        self
    }

    /// Makes a run count what the prover tries, for [`Answer::stats`]. That slows it a little.
    pub fn with_stats(mut self) -> Self {
        self.wants_stats = true;
        self
    }

    /// Switches off one of the prover's remedies, to see what it is needed for.
    pub(crate) fn without(mut self, remedy: Remedy) -> Self {
        self.switched_off.push(remedy);
        self
    }

    /// Finds a passage or proves that there is none, on the threads of the current rayon pool.
    ///
    /// # Errors
    /// If the question makes no sense for the solid, or the certificate cannot be written.
    pub fn decide(&self) -> Result<Answer> {
        run::decide(self)
    }

    /// Encloses the largest scale that has a passage, to `width` or as narrowly as time allows.
    /// It heeds the silhouette, the seed, the certificate, and the ways to watch and stop a run.
    ///
    /// # Errors
    /// If the width is out of range, the question has been given a slice, a shard, a scale or a solver,
    /// or the certificate cannot be written.
    pub fn nieuwland(&self, width: &Number) -> Result<Enclosure> {
        self.bound(width, false, &drop)
    }

    /// Does the same, and goes on to find the number itself and to prove it. Failing that, the
    /// answer is not finished, the bounds and the certificate are the enclosure's, and
    /// [`Enclosure::exact`] may hold a conjecture. With no time-out it gives up after some minutes.
    ///
    /// ```
    /// let cube = rupert::Solid::load("cube")?;
    /// let found = rupert::Question::new(&cube).nieuwland_exactly(&"1e-6".parse()?)?;
    /// assert!(found.exact.is_some_and(|exact| exact.proved && exact.value.to_string() == "3*sqrt(2)/4"));
    /// # Ok::<(), rupert::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`nieuwland`](Self::nieuwland).
    pub fn nieuwland_exactly(&self, width: &Number) -> Result<Enclosure> {
        self.bound(width, true, &drop)
    }

    /// `meanwhile` gets what is known before the exact number is tried.
    pub(crate) fn bound(
        &self,
        width: &Number,
        is_exact: bool,
        meanwhile: &dyn Fn(Enclosure),
    ) -> Result<Enclosure> {
        let enclosure = |answer: Answer| answer.enclosure().expect("that is what was asked");
        let question = Self { wants_exact: is_exact, ..self.clone() };
        run::bound(&question, &width.value, &|answer| meanwhile(enclosure(answer))).map(enclosure)
    }

    /// Verifies that a pose, as a [`Passage`](crate::Passage) has it, is a passage at the scale in question, and
    /// writes the certificate. The answer is about the whole solid.
    ///
    /// # Errors
    /// [`Rejected`](crate::ErrorKind::Rejected) if it is none, and as for [`decide`](Self::decide).
    pub fn verify_pose(
        &self,
        view: [Number; 3],
        quaternion: [Number; 4],
        shift: [Number; 3],
    ) -> Result<Answer> {
        let (view, quaternion, shift) =
            (view.map(|x| x.value), quaternion.map(|x| x.value), shift.map(|x| x.value));
        given::verify_pose(self, &Pose { view, quaternion, shift })
    }

    /// The same for the model that z3 or cvc5 printed for this question's [`export`](Self::export).
    ///
    /// # Errors
    /// Also if the text has no model of that system.
    pub fn verify_model(&self, form: Form, printed: &str) -> Result<Answer> {
        self.verify_model_of(form, None, false, printed)
    }

    /// With `every_cycle`, the model may be that of any cell's system.
    pub(crate) fn verify_model_of(
        &self,
        form: Form,
        confine: Option<bool>,
        every_cycle: bool,
        printed: &str,
    ) -> Result<Answer> {
        let (format, budget) = (Format::default(), self.budget());
        if every_cycle {
            let builders = self.every_cycle(form, format, confine, budget)?.into_iter().flatten();
            return given::verify_model(self, builders.map(|build| build()), printed);
        }
        given::verify_model(self, [self.exportable(form, format, confine, budget)], printed)
    }

    /// The polynomial system of the silhouette, as data.
    ///
    /// ```
    /// use rupert::{Form, Number, Question, Solid};
    ///
    /// // A square inside the cube's hexagon: the one unknown turns the square.
    /// let cube = Solid::load("cube")?;
    /// let [hole, plug] = [[1, 1, 1], [0, 0, 1]].map(|view| view.map(Number::from));
    /// let system = Question::new(&cube).hole_view(hole).plug_view(plug).system(Form::Compact)?;
    /// assert!(system.variables == ["q1"] && system.holds_at(&["1/10".parse()?])?);
    /// assert!(!system.holds_at(&[0.into()])?, "unturned, it touches");
    /// # Ok::<(), rupert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the solid has several silhouettes and the question does not single one out, or the
    /// time-out or a cancellation comes first.
    pub fn system(&self, form: Form) -> Result<System> {
        Ok(System::new(&self.exportable(form, Format::default(), None, self.budget())?))
    }

    fn options(&self, form: Form, format: Format, confine: Option<bool>) -> ExportOptions {
        let (scale, scale_text) = (self.scale.value.clone(), Some(self.scale.to_string()));
        let (silhouette, slice) = (self.silhouette, self.slice.clone());
        ExportOptions { silhouette, form, format, scale, scale_text, slice, confine }
    }

    /// `confine` chooses whether the system keeps the view in the silhouette's cell.
    pub(crate) fn exportable(
        &self,
        form: Form,
        format: Format,
        confine: Option<bool>,
        budget: Budget,
    ) -> Result<Export> {
        Export::of_class(
            &self.solid,
            self.solid.silhouettes(budget)?,
            &self.options(form, format, confine),
        )
    }

    /// For each cell, with no use of symmetry, what builds its system; `None` if the slice misses it.
    pub(crate) fn every_cycle(
        &self,
        form: Form,
        format: Format,
        confine: Option<bool>,
        budget: Budget,
    ) -> Result<Vec<Option<impl FnOnce() -> Result<Export>>>> {
        let (solid, slice) = (&self.solid, &self.slice);
        slice.validate()?;
        let cells = solid.silhouettes(budget)?.every(solid).into_iter();
        let builders = cells.map(|(class, cell)| {
            Ok(slice.meets_cell(&cell)?.then_some(move || {
                let options = ExportOptions {
                    silhouette: Some(class),
                    ..self.options(form, format, confine)
                };
                Export::new(solid, &cell, Reach::Cell, &options)
            }))
        });
        builders.collect()
    }

    /// Writes the polynomial system of the silhouette, for another solver.
    ///
    /// ```
    /// use rupert::{Form, Format, Question, Solid};
    ///
    /// let mut text = Vec::new();
    /// let cube = Solid::load("cube")?;
    /// Question::new(&cube).silhouette(0).export(Form::Paper, Format::Smt2, &mut text)?;
    /// assert!(String::from_utf8_lossy(&text).contains("(check-sat)"));
    /// # Ok::<(), rupert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the solid has several silhouettes and the question does not single one out, `out`
    /// fails, or the time-out or a cancellation comes first.
    pub fn export(&self, form: Form, format: Format, mut out: impl Write) -> Result<()> {
        let budget = self.budget();
        let is_whole = self.exportable(form, format, None, budget)?.write(&mut out, budget)?;
        if is_whole { Ok(()) } else { Err(budget.stopped()) }
    }
}

/// Encloses the largest scale that has a passage, to `width` or as narrowly as time allows.
/// [`Question::nieuwland`] can also write a certificate.
///
/// ```
/// let cube = rupert::Solid::load("cube")?;
/// let bounds = rupert::nieuwland(&cube, &"1e-4".parse()?, None)?;
/// let exact = "3*sqrt(2)/4".parse()?;
/// assert!(bounds.lower < exact && exact <= bounds.upper.unwrap());
/// # Ok::<(), rupert::Error>(())
/// ```
///
/// # Errors
/// If the width is out of range.
pub fn nieuwland(solid: &Solid, width: &Number, timeout: Option<Duration>) -> Result<Enclosure> {
    Question { timeout, ..Question::new(solid) }.nieuwland(width)
}
