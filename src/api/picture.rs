//! Pictures and models of a solid, and of what is known about it.

use super::solid::Solid;
use crate::algebra::number::Number;
use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::draw::{self, Nesting};
use crate::kernel::check::Verdict;
use crate::run::report::Answer;
use crate::run::report::Passage;
use crate::search::direction;
use crate::silhouette::Silhouettes;
use crate::{Error, Result};

/// The cells grow with the square of the faces, and past this none would get a pixel.
const MAX_FACES: usize = 512;
const MAX_TILES: usize = 2000;

impl Solid {
    pub(crate) fn has_few_faces(&self) -> bool {
        self.faces().len() <= MAX_FACES
    }

    /// The silhouettes, unless they are too many to draw.
    pub(crate) fn drawable(&self, budget: Budget) -> Result<&Silhouettes> {
        if !self.has_few_faces() {
            let (name, faces) = (self.name(), self.faces().len());
            let cause = format!("silhouettes are drawn for at most {MAX_FACES}");
            return Err(Error::input(format!("{name} has {faces} faces; {cause}")));
        }
        self.listed.silhouettes(budget)
    }

    /// One view for each silhouette, with the verdicts at a scale if there are any.
    pub(crate) fn sheet(
        &self,
        verdicts: &[Verdict],
        scale: &Number,
        budget: Budget,
    ) -> Result<String> {
        let (name, all) = (self.name(), self.drawable(budget)?);
        match all.classes.len() {
            ..=MAX_TILES => Ok(draw::sheet(&self.listed, all, verdicts, &scale.words())),
            n => {
                Err(Error::input(format!("{name} has {n} silhouettes; a sheet holds {MAX_TILES}")))
            }
        }
    }
}

/// An answer to draw.
pub(crate) struct Drawing {
    pub solid: Solid,
    pub answer: Answer,
    /// Whether the passage to draw is the answer's own, and not a wider one that a search finds.
    pub keeps_passage: bool,
    pub seed: u64,
    pub budget: Budget,
}

impl Drawing {
    pub fn of_certificate(answer: Answer, seed: u64, budget: Budget) -> Result<Self> {
        let solid = Solid::new(&answer.title().words, answer.vertices())?;
        Ok(Self { solid, answer, keeps_passage: true, seed, budget })
    }

    /// The verdict on all the views of each silhouette. They are listed even if time has run out.
    pub fn verdicts(&self) -> Result<Vec<Verdict>> {
        let (answer, count) = (&self.answer, self.solid.drawable(Budget::default())?.classes.len());
        if answer.verdict() == Verdict::NoPassage && answer.is_about_all_views() {
            return Ok(vec![Verdict::NoPassage; count]);
        }
        // A slice with no passage says nothing about a whole cell.
        let is_sliced = answer.scope().hole_view.is_some() || answer.scope().plug_view.is_some();
        let mut verdicts = vec![Verdict::Undecided; count];
        for (index, verdict) in answer.silhouettes() {
            if verdict == Verdict::Passage || !is_sliced {
                verdicts[index] = verdict;
            }
        }
        Ok(verdicts)
    }

    pub fn views(&self) -> Result<String> {
        let (all, findings) = (self.solid.drawable(Budget::default())?, self.answer.findings());
        let stalls = Vec::from_iter(findings.iter().flat_map(|f| f.stalls()).map(|s| s.view));
        let view =
            self.answer.passage().map(|p| direction(&p.checked.view.clone().map(Real::from)));
        let scale = self.answer.scale().words();
        Ok(draw::sphere(&self.solid.listed, all, &self.verdicts()?, &scale, &stalls, view))
    }

    fn nesting(&self, passage: &Passage) -> Nesting<'_> {
        let solid = &self.solid.listed;
        if self.keeps_passage {
            return Nesting::new(solid, &passage.checked, None);
        }
        let widest = draw::widest(solid, &passage.checked, self.seed, self.budget);
        Nesting::new(solid, &widest, Some(&self.answer.scale().value))
    }

    pub fn passage(&self, passage: &Passage) -> String {
        draw::passage(&self.nesting(passage))
    }

    pub fn contacts(&self, passage: &Passage) -> Option<String> {
        draw::best_pose(&self.solid.listed, &passage.checked, self.seed, self.budget)
    }

    /// The STL file, and the width of its thinnest wall.
    pub fn hole(&self, passage: &Passage, radius: f64) -> Result<(Vec<u8>, f64)> {
        let nesting = &self.nesting(passage);
        Ok((draw::hole_model(nesting, radius)?, draw::thinnest_wall(nesting, radius)))
    }

    pub fn plug(&self, passage: &Passage, radius: f64) -> Result<Vec<u8>> {
        draw::plug_model(&self.nesting(passage), radius)
    }
}
