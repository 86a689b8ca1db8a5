//! The question, the triangles of views that are still open, and the poses that have been verified.

use super::atlas::{Atlas, AtlasCell};
use super::body::{Body, spans_space};
use super::cone::{halves, normalised};
use super::region::Triangle;
use super::rejection::{Checked, Rejection, item, require};
use super::{chords, passage};
use crate::kernel::arithmetic::vector::neg;
use crate::kernel::arithmetic::{Real, Vec3};
use crate::kernel::certificate::{
    Address, ExactPose, Goal, NumberText, Numbers, Record, Stall, Statement,
};
use itertools::Itertools;
use std::collections::BTreeMap;
use std::sync::Arc;

/// What the records so far have said. Only its [checker](super::Checker) can change it.
#[derive(Clone)]
pub struct Account {
    pub statement: Arc<Statement>,
    pub numbers: Numbers,
    pub vertices: Arc<[Vec3]>,
    hole_view: Option<Vec3>,
    pub scale: Real,
    pub atlas: Option<Arc<Atlas>>,
    pub open: BTreeMap<Address, Triangle>,
    pub leaves: u64,
    /// How many of them the patches of each cell have.
    pub leaves_in: BTreeMap<usize, u64>,
    /// For each cell, the largest scale at which any of its triangles was closed.
    pub closed_at: BTreeMap<usize, Real>,
    /// The best passage for each cell, and of those that name none.
    pub passages: BTreeMap<Option<usize>, ExactPose>,
    /// The last scale at which a pose was shown to fit, with touching allowed.
    pub touching: Option<Real>,
    pub stalls: BTreeMap<Address, Stall>,
    /// The cells that are left to a general engine, with its name.
    pub recomputations: BTreeMap<usize, String>,
}

impl Account {
    pub(super) fn new(statement: Statement) -> Checked<Self> {
        let numbers = Numbers::new(statement.field.as_ref())?;
        let vertices: Arc<[Vec3]> =
            statement.vertices.iter().map(|v| numbers.vector(v)).try_collect()?;
        require(spans_space(&vertices), Rejection::Flat)?;
        let view = |text: &Option<_>| {
            text.as_ref().map(|view| normalised(&numbers.vector(view)?)).transpose()
        };
        let (hole_view, _) = (view(&statement.hole_view)?, view(&statement.plug_view)?);
        let scale = numbers.read(&statement.scale)?;
        require(scale.sign().is_gt(), Rejection::ScaleNotPositive)?;
        let confined = Rejection::malformed("a Nieuwland number is not about a slice");
        let is_slice = statement.hole_view.is_some() || statement.plug_view.is_some();
        require(!is_slice || statement.goal != Goal::Nieuwland, confined)?;
        Ok(Self {
            statement: Arc::new(statement),
            numbers,
            vertices,
            hole_view,
            scale,
            atlas: None,
            open: BTreeMap::new(),
            leaves: 0,
            leaves_in: BTreeMap::new(),
            closed_at: BTreeMap::new(),
            passages: BTreeMap::new(),
            touching: None,
            stalls: BTreeMap::new(),
            recomputations: BTreeMap::new(),
        })
    }

    pub fn cells(&self) -> &[AtlasCell] {
        self.atlas.as_ref().map_or(&[], |atlas| &atlas.cells)
    }

    /// Verifies a record that the checker does not see to itself, and enters it.
    pub(super) fn enter(&mut self, record: Record) -> Checked {
        let (statement, numbers, scale) = (&self.statement, &self.numbers, &self.scale);
        let goal = statement.goal;
        match (record, &self.atlas) {
            (Record::Atlas { symmetries, cells, domain }, None) => {
                let body = Body::new(&self.vertices, &symmetries)?;
                let atlas = if let Some(domain) = domain {
                    let both = Rejection::malformed("an atlas has both cells and a domain");
                    require(cells.is_empty(), both)?;
                    let other = Rejection::malformed("this question needs cells, and not a domain");
                    require(!statement.is_confined() && goal != Goal::Each, other)?;
                    Atlas::of_domain(body, numbers, &domain)?
                } else {
                    let is_whole = statement.silhouette.is_none() && self.hole_view.is_none();
                    Atlas::of_cells(body, numbers, &cells, is_whole, self.hole_view.as_ref())?
                };
                for (cell, triangles) in atlas.triangles.iter().enumerate() {
                    for (triangle, corners) in triangles.iter().cloned().enumerate() {
                        self.open.insert(Address { cell, triangle, path: String::new() }, corners);
                    }
                }
                self.atlas = Some(Arc::new(atlas));
            }
            (Record::Split { at, side, ratio }, _) => {
                self.split(&at, side, &ratio).map_err(|cause| cause.at(&at))?
            }
            (Record::Stall { at, stall }, _) => {
                require(self.open.contains_key(&at), Rejection::NotOpen.at(&at))?;
                self.stalls.insert(at, stall);
            }
            (Record::Passage { passage, cell }, _) => self.admit(*passage, cell)?,
            (Record::Chords(nodes), Some(atlas)) => {
                self.leaves += chords::verify(atlas, scale, numbers, &nodes)?;
                let closed = std::mem::take(&mut self.open).into_keys();
                self.closed_at.extend(closed.map(|at| (at.cell, scale.clone())));
            }
            (Record::Touch(touch), _) if goal == Goal::Nieuwland => {
                passage::touch(&self.vertices, numbers, scale, &touch)?;
                self.require_in_question(&numbers.vector(&touch.view)?)?;
                self.touching = Some(scale.clone());
            }
            (Record::Recompute { cell, engine }, _) if goal != Goal::Nieuwland => {
                item(self.cells(), cell)?;
                self.open.retain(|at, _| at.cell != cell);
                self.recomputations.insert(cell, engine);
            }
            _ => return Err(Rejection::malformed("a record is out of place")),
        }
        Ok(())
    }

    /// An open triangle, for which the caller has to answer from now on.
    pub(super) fn take(&mut self, at: &Address) -> Checked<Triangle> {
        self.open.remove(at).ok_or(Rejection::NotOpen)
    }

    fn split(&mut self, at: &Address, side: usize, ratio: &NumberText) -> Checked {
        let [first, second] = halves(&self.take(at)?, side, &self.numbers.read(ratio)?)?;
        self.open.extend([(at.half(0), first), (at.half(1), second)]);
        Ok(())
    }

    /// A lower bound for one silhouette has to have its view, or the opposite, in that closed cell.
    fn require_in_question(&self, view: &Vec3) -> Checked {
        let is_inside = |cell: &AtlasCell| cell.holds(view) || cell.holds(&neg(view));
        let counts = self.statement.silhouette.is_none() || self.cells().iter().any(is_inside);
        require(counts, Rejection::OtherQuestion)
    }

    /// Verifies a passage, and that it answers the question.
    fn admit(&mut self, passage: ExactPose, cell: Option<usize>) -> Checked {
        passage::passage(&self.vertices, &passage)?;
        require(cell.is_some() || self.statement.plug_view.is_none(), Rejection::OtherQuestion)?;
        let fits = match self.statement.goal {
            Goal::Nieuwland => cell.is_none() || self.statement.silhouette.is_none(),
            _ => Real::from(passage.scale.clone()) >= self.scale,
        };
        require(fits, Rejection::OtherQuestion)?;
        match (&self.hole_view, cell.map(|index| item(self.cells(), index)).transpose()?) {
            (Some(view), _) => passage::along(view, &self.vertices, &passage)?,
            (None, Some(cell)) => {
                let view = passage.view.clone().map(Real::from);
                require(cell.holds(&view) || cell.holds(&neg(&view)), Rejection::OtherQuestion)?;
            }
            (None, None) if self.statement.goal == Goal::Nieuwland => {
                self.require_in_question(&passage.view.clone().map(Real::from))?
            }
            (None, None) => require(self.statement.silhouette.is_none(), Rejection::OtherQuestion)?,
        }
        // A lower bound leaves the larger scales open.
        if self.statement.goal != Goal::Nieuwland {
            self.open.retain(|at, _| Some(at.cell) != cell);
        }
        if self.passages.get(&cell).is_none_or(|best| best.scale < passage.scale) {
            self.passages.insert(cell, passage);
        }
        Ok(())
    }
}
