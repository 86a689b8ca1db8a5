//! What comes of one triangle of views: a patch, a split, a passage or a stall.

use super::chords;
use super::coincide::Copies;
use super::patch::Draft;
use super::pieces::{Pieces, Polygon};
use super::setting::{Outline, Setting};
use super::split::bisection;
use super::top_layer::TopLayer;
use super::tree::Cancel;
use super::watch::{self, Stop};
use crate::algebra::number::vector::{apply, unit};
use crate::algebra::number::{Real, Vec3, floats};
use crate::budget::Budget;
use crate::kernel::certificate::{Address, Number, Numbers, Record, Stall};
use crate::kernel::check::{Anchor, Atlas, AtlasCell, Triangle};
use crate::search::{self, Pose, Shape};
use crate::solid::Solid;
use itertools::Itertools;
use std::sync::atomic::AtomicU64;
use std::sync::{Arc, OnceLock};

/// A triangle that has been cut this often is given up.
const MOST_SPLITS: usize = 40;
/// A triangle of a domain is cut until no side is longer than this, in radians, over the square
/// root of the number of vertices. Leaves are some times smaller, so little work is repeated.
const LONGEST_SIDE: f64 = 6.0;
/// A triangle with more pieces than this is cut in two.
const MOST_PIECES: usize = 2000;
/// Below this excess of the scale over 1, the copies that rest in the hole get a layer.
const RESTING_EXCESS: f64 = 2e-4;

/// By how much the scale is raised to look for a passage behind a stall.
const BEYOND: [f64; 3] = [1e-2, 1e-4, 1e-6];

/// Anchors and special views that the user supplies.
#[derive(Clone, Default)]
pub struct Advice {
    pub anchors: Vec<Anchor>,
    pub views: Vec<Vec3>,
}

pub enum Outcome {
    /// A patch that closes the triangle, a split, or a stall.
    Record(Record),
    /// A pose that beats the scale or whose hill does, and the stall to report if that cannot be
    /// made exact.
    Passage(Pose, Stall),
    /// The budget ended, or the work was cancelled.
    Halted,
}

/// All that the attempts on one solid share.
pub struct Prover {
    pub shape: Shape,
    solid: Solid,
    pub(super) atlas: Arc<Atlas>,
    pub(super) numbers: Numbers,
    pub(super) outline: Outline,
    copies: OnceLock<Copies>,
    advice: Advice,
    /// About how many leaves have been grown, wasted ones too.
    pub leaves: AtomicU64,
}

/// The inward normals of a cell's sides; none for a single view.
pub fn walls(cell: &AtlasCell) -> Vec<Vec3> {
    cell.walls().filter(|_| cell.corners.len() > 1).collect()
}

impl Prover {
    pub fn new(solid: &Solid, atlas: Arc<Atlas>, numbers: Numbers, advice: Advice) -> Self {
        let shape = Shape::new(solid);
        let (outline, copies, leaves) =
            (Outline::new(solid, &shape), OnceLock::new(), AtomicU64::new(0));
        Self { shape, solid: solid.clone(), atlas, numbers, outline, copies, advice, leaves }
    }

    /// The split of a triangle that is too large to be attempted, if it is.
    pub fn first_split(&self, at: &Address, triangle: &Triangle) -> Option<Record> {
        let longest = LONGEST_SIDE / (self.shape.vertices.len() as f64).sqrt();
        (self.atlas.cells.is_empty() && bisection(triangle).1 > longest)
            .then(|| halving(at, triangle))
    }

    /// Tries to show that the triangle has no passage at `scale`.
    pub fn attempt(
        &self,
        at: &Address,
        triangle: &Triangle,
        scale: &Real,
        budget: Budget,
        cancel: &Cancel,
    ) -> Outcome {
        let cell = self.atlas.cells.get(at.cell);
        let setting = &Setting {
            shape: &self.shape,
            outline: &self.outline,
            body: &self.atlas.body,
            walls: &cell.map(walls).unwrap_or_default(),
            fixed_view: cell.and_then(|cell| cell.corners.iter().exactly_one().ok()),
            excess: (scale - &Real::one()).to_f64(),
            leaves: &self.leaves,
            scale,
            budget,
        };
        if let Some(chords) = chords::prove(setting, self.atlas.domain()) {
            return Outcome::Record(Record::Chords(chords));
        }
        let stall = |pose: &Pose| watch::stall(setting, cell.map(|cell| &cell.cycle[..]), pose);
        let pose = match self.patch(setting, at, triangle, cancel) {
            // An exact leaf that was given up for lack of time may have changed the outcome.
            _ if budget.is_spent() => return Outcome::Halted,
            Ok(patch) => return Outcome::Record(patch),
            Err(Stop::Halted) => return Outcome::Halted,
            Err(Stop::Passage(pose)) => return Outcome::Passage(pose, stall(&pose)),
            Err(Stop::Stalled(pose)) => pose,
            Err(Stop::TooLarge) if at.path.len() < MOST_SPLITS && setting.fixed_view.is_none() => {
                return Outcome::Record(halving(at, triangle));
            }
            Err(_) => search::fit(&self.shape, unit(&floats(&triangle[0])), [1.0, 0.0, 0.0, 0.0]),
        };
        // The walk may have stopped where shadows touch before it came to a passage. At slightly
        // larger scales they do not touch.
        let beyond = BEYOND.into_iter().find_map(|more| {
            let scale = &(scale + Real::from_f64(more));
            let setting = Setting { scale, excess: setting.excess + more, ..*setting };
            match Draft::new(&setting, &self.numbers, (triangle, &self.atlas.edges[at.cell]))
                .grow(cancel)
            {
                Err((Stop::Passage(pose), _)) => Some(pose),
                _ => None,
            }
        });
        match beyond {
            _ if budget.is_spent() || cancel.is_set() => Outcome::Halted,
            Some(better) => Outcome::Passage(better, stall(&pose)),
            None => Outcome::Record(Record::Stall { at: at.clone(), stall: stall(&pose) }),
        }
    }

    fn patch(
        &self,
        setting: &Setting,
        at: &Address,
        triangle: &Triangle,
        cancel: &Cancel,
    ) -> Result<Record, Stop> {
        let mut draft = Draft::new(setting, &self.numbers, (triangle, &self.atlas.edges[at.cell]));
        let pieces = || match self.atlas.cells.get(at.cell) {
            Some(cell) => {
                let polygon = Polygon { corners: triangle.to_vec(), cycle: cell.cycle.clone() };
                Ok(Pieces { record: Vec::new(), polygons: vec![polygon] })
            }
            None => {
                let faces =
                    self.solid.faces().iter().map(|face| [face[0], face[1], face[2]]).collect_vec();
                Pieces::new(setting, &faces, triangle, MOST_PIECES).ok_or(Stop::TooLarge)
            }
        };
        if (0.0..RESTING_EXCESS).contains(&setting.excess) {
            draft.pieces = pieces()?;
            let copies = self.copies.get_or_init(|| Copies::new(&self.solid, &self.shape.vertices));
            let mut anchors = copies.resting(setting, &draft.pieces.polygons);
            for advised in &self.advice.anchors {
                let image = |anchor: &Anchor| {
                    self.atlas
                        .body
                        .vertices
                        .iter()
                        .map(|v| apply(&anchor.isometry.matrix, v))
                        .sorted()
                        .collect_vec()
                };
                if !anchors.iter().map(image).contains(&image(advised)) {
                    anchors.push(advised.clone());
                }
            }
            draft.add_resting(anchors, &self.advice.views);
        }
        loop {
            match draft.grow(cancel) {
                Ok(()) => return Ok(draft.record(at.clone())),
                Err((Stop::Touch(touch, top, distance), finder)) => {
                    if draft.pieces.polygons.is_empty() {
                        draft.pieces = pieces()?;
                    }
                    TopLayer::new(setting, &self.numbers, *touch)
                        .and_then(|new| draft.add_top(new, finder, distance))
                        .ok_or(Stop::Stalled(top))?;
                }
                Err((stop, _)) => return Err(stop),
            }
        }
    }
}

fn halving(at: &Address, triangle: &Triangle) -> Record {
    Record::Split { at: at.clone(), side: bisection(triangle).0, ratio: Number::from(&Real::one()) }
}
