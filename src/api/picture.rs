//! Pictures and models of a solid, and of what is known about it.

use super::solid::Solid;
use crate::algebra::number::Number;
use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::draw::{self, Captions, Nesting};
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
}

/// Draws solids and answers as SVG.
///
/// ```
/// let cube = rupert::Solid::load("cube")?;
/// let svg = rupert::Picture::new().title("A hexagon").vertex_numbers().silhouettes(&cube)?;
/// assert!(svg.contains(">A hexagon<"));
/// # Ok::<(), rupert::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Picture {
    title: Option<String>,
    has_vertex_numbers: bool,
    silhouette: Option<usize>,
}

impl Picture {
    /// One with the solid's name as its title.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the heading.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: Some(title.into()), ..self }
    }

    /// Writes their numbers at the vertices.
    pub fn vertex_numbers(self) -> Self {
        Self { has_vertex_numbers: true, ..self }
    }

    /// Has [`silhouettes`](Self::silhouettes) draw only this one, and large.
    pub fn silhouette(self, index: usize) -> Self {
        Self { silhouette: Some(index), ..self }
    }

    /// One view of the solid for each silhouette.
    ///
    /// # Errors
    /// If they are too many to draw, or the one that was asked for does not exist.
    pub fn silhouettes(&self, solid: &Solid) -> Result<String> {
        self.sheet(solid, &[], &1.into(), Budget::default())
    }

    /// The sphere of views, with its cells coloured by the answer's verdicts.
    ///
    /// # Errors
    /// If the silhouettes are too many to draw.
    pub fn views(&self, answer: &Answer) -> Result<String> {
        Drawing::of_answer(answer.clone(), self.clone(), 0, Budget::default())?.views()
    }

    /// The two shadows of the answer's passage.
    ///
    /// # Errors
    /// If it has none.
    pub fn passage(&self, answer: &Answer) -> Result<String> {
        let passage = answer.passage().ok_or_else(|| Error::input("the answer has no passage"))?;
        Ok(Drawing::of_answer(answer.clone(), self.clone(), 0, Budget::default())?
            .passage(&passage))
    }

    fn captions(&self, solid: &Solid) -> Captions {
        let title = self.title.clone().unwrap_or_else(|| solid.name().into());
        Captions { title, has_vertex_numbers: self.has_vertex_numbers }
    }

    /// The silhouettes, with the verdicts at a scale if there are any.
    pub(crate) fn sheet(
        &self,
        solid: &Solid,
        verdicts: &[Verdict],
        scale: &Number,
        budget: Budget,
    ) -> Result<String> {
        let (name, all, only) = (solid.name(), solid.drawable(budget)?, self.silhouette);
        only.map(|index| all.get(index)).transpose()?;
        match all.classes.len() {
            count if count > MAX_TILES && only.is_none() => Err(Error::input(format!(
                "{name} has {count} silhouettes; a sheet holds {MAX_TILES}"
            ))),
            _ => Ok(draw::sheet(
                &solid.listed,
                all,
                verdicts,
                &scale.words(),
                only,
                &self.captions(solid),
            )),
        }
    }
}

/// An answer to draw.
pub(crate) struct Drawing {
    pub solid: Solid,
    pub answer: Answer,
    pub picture: Picture,
    /// Whether the passage to draw is the answer's own, and not a wider one that a search finds.
    pub keeps_passage: bool,
    pub seed: u64,
    pub budget: Budget,
}

impl Drawing {
    pub fn of_answer(answer: Answer, picture: Picture, seed: u64, budget: Budget) -> Result<Self> {
        let solid = Solid::new(&answer.title().words, answer.vertices())?;
        Ok(Self { solid, answer, picture, keeps_passage: true, seed, budget })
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
        Ok(draw::sphere(
            &self.solid.listed,
            all,
            &self.verdicts()?,
            &scale,
            &stalls,
            view,
            &self.picture.captions(&self.solid),
        ))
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
        draw::passage(&self.nesting(passage), &self.picture.captions(&self.solid))
    }

    pub fn contacts(&self, passage: &Passage) -> Option<String> {
        draw::best_pose(
            &self.solid.listed,
            &passage.checked,
            &self.picture.captions(&self.solid),
            self.seed,
            self.budget,
        )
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
