//! What a remedy is given: a region that no ordinary leaf closes, and all that is known about it.

use super::corner::{self, Retry, TouchingCorner};
use super::exact_leaf::{ExactLeaves, Site};
use super::guide::Guide;
use super::offers::Offers;
use super::stop::Stop;
use super::tuning::{FIRST_CLIMB, RIPE_CORNER};
use crate::algebra::number::Real;
use crate::kernel::certificate::tree::Leaf;
use crate::kernel::check::{Arithmetic, Region, Step};
use crate::prove::encode;
use crate::prove::games::{Board, Hint, Loss, Player};
use crate::prove::region::{Corner, Lengths};
use crate::prove::scene::Scene;
use crate::search::Pose;
use std::cell::OnceCell;

/// What all the regions of one tree share.
#[derive(Clone, Copy)]
pub struct Root<'a, 'e> {
    pub scene: &'a Scene<'e>,
    /// Which of the anchor's eight roots it is.
    pub index: usize,
    pub guides: &'a [Guide],
    pub exact: &'a ExactLeaves<'e>,
}

impl Root<'_, '_> {
    /// The region at the end of a path.
    pub fn region<T: Arithmetic>(&self, path: &[Step]) -> Region<T> {
        self.scene.plug.problem.region(self.scene.triangle, self.index, path)
    }
}

/// What the remedies hand down from a region to its halves.
#[derive(Clone, Copy)]
pub struct Memory {
    /// The size below which a region is climbed from again.
    pub next_climb: f64,
    pub offers: Offers,
    /// The height of a top nearby that has been found to be in no family.
    pub single_top: Option<f64>,
    pub retry: Option<Retry>,
    /// Whether the last region that had a touching corner had a whole side of them.
    pub is_on_arc: bool,
}

impl Memory {
    pub fn at(root: Root) -> Self {
        Self {
            next_climb: FIRST_CLIMB,
            offers: Offers::at_root(root.scene.setting.has_stalled),
            single_top: None,
            retry: None,
            is_on_arc: false,
        }
    }
}

pub struct OpenRegion<'a, 'e> {
    pub root: Root<'a, 'e>,
    pub path: &'a [Step],
    pub board: Board<'a>,
    pub lengths: &'a Lengths,
    /// Whether the anchor is a corner, the plug rests there for some view of the region, and the
    /// scale is near 1 beside the region's turns.
    pub rests: bool,
    /// From the last game that was lost.
    pub loss: Loss,
    pub findings: Findings,
    pub memory: &'a mut Memory,
    pub hint: &'a mut Hint,
    pub player: &'a mut Player,
    /// The tree so far, to which a leaf is added.
    pub out: &'a mut Vec<u8>,
}

/// What the remedies that failed have found out, for those after them.
#[derive(Default)]
pub struct Findings {
    /// From `pins`: the view corners at which the pins let the plug begin to turn.
    pub loose_views: [bool; 3],
    /// The pose for which the walk has come back to this region, if it has.
    pub came_back_for: Option<Pose>,
    /// From `climb`.
    pub climbed: Option<Climbed>,
    touching_corner: OnceCell<Option<TouchingCorner>>,
}

/// A climb that found no passage.
#[derive(Clone, Copy)]
pub struct Climbed {
    /// The most promising pose of the region, as a view and a turn from the anchor, and as fitted.
    pub view: [f64; 3],
    pub turn: [f64; 4],
    pub start: Pose,
    /// Where the climb ended.
    pub top: Pose,
    /// The size that the region counts as.
    pub size: f64,
}

/// The success of a remedy.
pub enum Cure {
    /// It has written the region's leaf.
    Closed,
    /// The region has to be divided at a new view, given as weights on the triangle's corners.
    InsertView(Vec<Real>),
    Stop(Stop),
}

impl Findings {
    pub fn new(came_back_for: Option<Pose>) -> Self {
        Self { came_back_for, ..Self::default() }
    }
}

impl<'a> OpenRegion<'a, '_> {
    pub fn has_loose_view(&self) -> bool {
        self.findings.loose_views.contains(&true)
    }

    /// The corners that are touching poses, if the region can have any that call for a remedy.
    /// `is_loose` says that the pins do not settle the anchor.
    pub fn touching_corners(&self, is_loose: bool) -> Vec<Corner> {
        let Root { scene, guides, exact, .. } = self.root;
        let anchor_is_suspect = self.board.unit_region.at_anchor
            && if self.rests { is_loose } else { !guides.is_empty() };
        corner::touching(
            scene,
            guides,
            exact.touching_scale(),
            self.board.unit_region,
            anchor_is_suspect,
        )
    }

    /// The first touching corner that the pins do not settle.
    pub fn touching_corner(&self) -> Option<&TouchingCorner> {
        let find = || {
            let all = self.touching_corners(self.has_loose_view());
            let is_unsettled =
                |c: &&Corner| !self.rests || c.turn > 0 || self.findings.loose_views[c.view];
            let &corner = all.iter().find(is_unsettled)?;
            Some(TouchingCorner::new(
                self.board.unit_region,
                self.lengths,
                corner,
                all,
                self.memory.retry,
                RIPE_CORNER[usize::from(self.root.scene.setting.has_stalled)],
            ))
        };
        self.findings.touching_corner.get_or_init(find).as_ref()
    }

    /// That corner, if the region has become small enough to spend time on it.
    pub fn ripe_corner(&self) -> Option<&TouchingCorner> {
        self.touching_corner().filter(|corner| corner.is_ripe)
    }

    pub fn site(&self) -> Site<'a> {
        Site {
            scene: self.board.scene,
            region: self.board.region,
            root: self.root.index,
            path: self.path,
        }
    }

    pub fn close_with(&mut self, leaf: &Leaf) -> Cure {
        encode::put_leaf(self.out, &leaf.terms, &leaf.squares);
        Cure::Closed
    }

    /// Has the tree grown again with further guides, for the sake of this pose.
    pub fn ask_for(&self, guides: Vec<Guide>, view: [f64; 3], turn: &[f64; 4]) -> Cure {
        Cure::Stop(Stop::NeedsGuides(guides, self.root.scene.fit(view, turn)))
    }
}
