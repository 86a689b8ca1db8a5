//! A question about a solid, which can be decided or exported.

use super::answer::{Answer, Enclosure};
use super::exact::Exact;
use super::number::Number;
use super::solid::Solid;
use super::system::System;
use crate::budget::{Budget, CancelToken};
use crate::kernel::certificate::{Goal, Shard};
use crate::run::claim::Conclusion;
use crate::run::nieuwland::Bounds;
use crate::run::outside::Solver;
use crate::run::{
    self, Destination, IfExists, Listener, Observer, Progress, Remarks, Request, Run, labels,
};
use crate::solver::Engine;
use crate::system::{Export, ExportOptions, Form, Format, Reach};
use crate::{Error, Result};
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// Whether a solid has a passage. Unless it is narrowed, it is about scale 1 and all views.
#[derive(Clone)]
#[must_use]
pub struct Question<'a> {
    solid: &'a Solid,
    asked: Request,
    confine: Option<bool>,
    timeout: Option<Duration>,
    certificate: Option<PathBuf>,
    if_exists: IfExists,
    cancel: Option<CancelToken>,
    listener: Option<Arc<Listener>>,
}

impl<'a> Question<'a> {
    /// Asks whether `solid` is Rupert.
    pub fn new(solid: &'a Solid) -> Self {
        Self {
            solid,
            asked: Request::default(),
            confine: None,
            timeout: None,
            certificate: None,
            if_exists: IfExists::default(),
            cancel: None,
            listener: None,
        }
    }

    /// Sets the size of the plug, with that of the hole as 1.
    pub fn scale(mut self, scale: Number) -> Self {
        (self.asked.scale, self.asked.scale_text) = (scale.value, scale.typed);
        self
    }

    /// Keeps only the views of the hole that have this silhouette.
    pub fn silhouette(mut self, index: usize) -> Self {
        self.asked.silhouette = Some(index);
        self
    }

    /// Keeps only this view of the hole.
    pub fn hole_view(mut self, view: [Number; 3]) -> Self {
        self.asked.slice.hole_view = Some(view.map(|x| x.value));
        self
    }

    /// Keeps only this view of the plug.
    pub fn plug_view(mut self, view: [Number; 3]) -> Self {
        self.asked.slice.plug_view = Some(view.map(|x| x.value));
        self
    }

    /// Asks for a verdict on every silhouette. Otherwise the first passage ends the run.
    pub fn each_silhouette(mut self) -> Self {
        self.asked.goal = Goal::Each;
        self
    }

    /// Does only part `index` of `count` of the proof, from 0.
    /// [`Verifier::merge`](crate::Verifier::merge) joins the certificates.
    pub fn shard(mut self, index: usize, count: usize) -> Self {
        self.asked.shard = Some(Shard { index, count });
        self
    }

    /// Chooses what decides the views that the random search leaves.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.asked.engine = engine;
        self
    }

    /// Asks an outside program in place of the search and the engine. Its passages are verified,
    /// and its word that there is none leaves the verdict undecided.
    pub fn solver(mut self, solver: Solver) -> Self {
        self.asked.solver = Some(solver);
        self.without_search()
    }

    /// Leaves out the random search, so that the engine finds any passage itself.
    pub fn without_search(mut self) -> Self {
        self.asked.search = false;
        self
    }

    /// Seeds the random choices. A finished run is the same for the same seed, on any threads.
    pub fn seed(mut self, seed: u64) -> Self {
        self.asked.seed = seed;
        self
    }

    /// Adds an orientation at which shadows may touch, as an orthogonal matrix, row by row. Wrong
    /// advice costs time, and never changes a verdict.
    pub fn anchor(mut self, matrix: [[Number; 3]; 3]) -> Self {
        self.asked.anchors.push(matrix.map(|row| row.map(|x| x.value)));
        self
    }

    /// Adds a view that becomes a corner of the prover's triangles, with its symmetric images.
    pub fn special_view(mut self, view: [Number; 3]) -> Self {
        self.asked.special_views.push(view.map(|x| x.value));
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

    fn run(&self) -> Run<'_> {
        let existing = self.if_exists;
        Run {
            destination: self.certificate.clone().map(|path| Destination { path, existing }),
            budget: Budget::new(self.timeout).cancelled_by(self.cancel.as_ref()),
            observer: self.listener.as_deref().map_or(&() as &dyn Observer, |listener| listener),
        }
    }

    fn answer(&self, mut conclusion: Conclusion, remarks: Remarks) -> Answer {
        // The stalls of a resumed run may be a file's word.
        labels::measure_stalls(&mut conclusion, &self.solid.listed);
        let (title, scale) = (self.solid.title.clone(), self.asked.scale_text.clone());
        Answer { remarks, ..Answer::new(conclusion, title, scale) }
    }

    /// Finds a passage or proves that there is none, on the threads of the current rayon pool.
    ///
    /// # Errors
    /// If the question makes no sense for the solid, or the certificate cannot be written.
    pub fn decide(&self) -> Result<Answer> {
        let (conclusion, remarks) = run::decide(&self.solid.listed, &self.asked, &self.run())?;
        Ok(self.answer(conclusion, remarks))
    }

    /// Encloses the largest scale that has a passage, to `width` or as narrowly as time allows.
    /// It heeds the seed, the certificate, and the ways to watch and stop a run.
    ///
    /// # Errors
    /// If the width is out of range, the question has been narrowed or given a scale or a solver,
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
        let Request { scale, silhouette, slice, shard, seed, .. } = &self.asked;
        let is_narrowed = silhouette.is_some() || slice.hole_view.is_some() || shard.is_some();
        if is_narrowed || self.asked.needs_general_engine() || *scale != 1.into() {
            return Err(Error::input(
                "a Nieuwland number is about all views and scales, and is for the prover",
            ));
        }
        let (solid, run) = (&self.solid.listed, self.run());
        let meanwhile = &|bounds| meanwhile(self.enclosure(bounds));
        let bounds = run::nieuwland::bound(solid, &width.value, is_exact, *seed, &run, meanwhile)?;
        Ok(self.enclosure(bounds))
    }

    fn enclosure(&self, Bounds { conclusion, reason, conjecture }: Bounds) -> Enclosure {
        let remarks = Remarks { is_finished: reason.is_none(), reason, ..Remarks::default() };
        let mut answer = self.answer(conclusion, remarks);
        let conjecture = conjecture.map(|(named, digits)| Exact::new(named, Some(digits)));
        answer.exact = answer.exact.or(conjecture);
        answer.enclosure().expect("that is what was asked")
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
    /// If the solid has several silhouettes and the question does not single one out.
    pub fn system(&self, form: Form) -> Result<System> {
        Ok(System::new(&self.exportable(form, Format::default())?))
    }

    /// Chooses whether an export keeps the view in the silhouette's cell.
    pub(crate) fn confine(self, confine: Option<bool>) -> Self {
        Self { confine, ..self }
    }

    fn options(&self, form: Form, format: Format) -> ExportOptions {
        let Request { silhouette, scale, scale_text: typed, slice, .. } = self.asked.clone();
        let scale_text = Some(Number { value: scale.clone(), typed }.to_string());
        ExportOptions { silhouette, form, format, scale, scale_text, slice, confine: self.confine }
    }

    pub(crate) fn exportable(&self, form: Form, format: Format) -> Result<Export> {
        let solid = &self.solid.listed;
        Export::of_class(solid, solid.silhouettes(Budget::default())?, &self.options(form, format))
    }

    /// For each cell, with no use of symmetry, what builds its system; `None` if the slice misses it.
    pub(crate) fn every_cycle(
        &self,
        form: Form,
        format: Format,
    ) -> Result<Vec<Option<impl FnOnce() -> Result<Export>>>> {
        let (solid, slice) = (&self.solid.listed, &self.asked.slice);
        slice.validate()?;
        let cells = solid.silhouettes(Budget::default())?.every(solid).into_iter();
        let builders = cells.map(|(class, cell)| {
            Ok(slice.meets_cell(&cell)?.then_some(move || {
                let options =
                    ExportOptions { silhouette: Some(class), ..self.options(form, format) };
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
    /// If the solid has several silhouettes and the question does not single one out, or `out`
    /// fails.
    pub fn export(&self, form: Form, format: Format, mut out: impl Write) -> Result<()> {
        self.exportable(form, format)?.write(&mut out, Budget::default()).map(|_finished| ())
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
