//! Grows the tree of one root, depth first, and writes it as it goes. [`Grower::subtree`] is the walk.
//!
//! Subtrees are handed to idle threads, but the outcome is always that of the sequential walk:
//! a failure cancels only work that comes later in that order.

use super::cancel::Cancel;
use super::split::Splitter;
use super::tuning::{BATCH, DEEPEST, MOST_BYTES};
use crate::algebra::number::Real;
use crate::kernel::certificate::NumberText;
use crate::kernel::certificate::tree::{EDGES, SIDES};
use crate::kernel::check::{Region, Step};
use crate::prove::games::{Board, Hint, Loss, Player, Sides};
use crate::prove::region::{Lengths, Split, normalised};
use crate::prove::technique::LeafKind;
use crate::prove::touching::{self, Findings, Memory, OpenRegion, Root, Stop, Treated};
use crate::prove::{encode, rival};
use crate::search::Pose;
use itertools::Itertools;
use std::cell::LazyCell;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

/// The bytes of a root's tree.
pub fn grow(root: Root, cancel: &Cancel) -> Result<Vec<u8>, Stop> {
    let mut grower = Grower::new(root, cancel);
    grower.poll()?;
    grower.whole_tree()?;
    grower.count();
    Ok(grower.bytes)
}

/// The number of leaves that one path stands for. The bits of `halves` choose its way.
pub fn sample(root: Root, halves: u128) -> f64 {
    let cancel = Cancel::default();
    let only_path = Some(OnlyPath { halves, depth: 0 });
    let mut grower = Grower { only_path, ..Grower::new(root, &cancel) };
    // A path that meets a passage or a stall counts as far as it came.
    let _ = grower.whole_tree();
    grower.only_path.map_or(1.0, |path| f64::from(path.depth).exp2())
}

/// One thread's part of a tree.
struct Grower<'a, 'e> {
    root: Root<'a, 'e>,
    cancel: &'a Cancel<'a>,
    /// The way from the root to the current region.
    path: Vec<Step>,
    /// For each region on that way, the rivals that can still win in it.
    live_rivals: Vec<u32>,
    player: Player,
    bytes: Vec<u8>,
    /// How many of them are in the leaves of remedies.
    remedy_bytes: usize,
    /// The [bulk](Self::bulk) of the tree before this part.
    bulk_before: usize,
    uncounted_leaves: u64,
    only_path: Option<OnlyPath>,
}

/// The one path that an estimate follows.
struct OnlyPath {
    halves: u128,
    depth: u32,
}

/// What a region takes over from its parent, so as not to start from nothing.
#[derive(Clone)]
struct Heritage<'a> {
    /// The parent's part of `live_rivals`.
    rivals: Range<usize>,
    /// The edges of the hole that can be sides of its shadow.
    sides: &'a Sides,
    /// The view corner that has moved since the sides were listed.
    moved_corner: Option<usize>,
    hint: Hint,
    memory: Memory,
    splitter: Splitter,
}

/// All that the walk learns about a region.
enum Found {
    /// Its leaf has been written.
    Closed,
    /// It is open, and this is how to halve it.
    Bisect(Split),
    /// It is open, and has to be divided at a new view, given as weights on the triangle's corners.
    InsertView(Vec<Real>),
}

impl<'a, 'e> Grower<'a, 'e> {
    fn new(root: Root<'a, 'e>, cancel: &'a Cancel<'a>) -> Self {
        Self {
            root,
            cancel,
            path: Vec::new(),
            live_rivals: Vec::new(),
            player: Player::new(root.scene.setting.body.is_central),
            bytes: Vec::new(),
            remedy_bytes: 0,
            bulk_before: 0,
            uncounted_leaves: 0,
            only_path: None,
        }
    }

    fn whole_tree(&mut self) -> Result<(), Stop> {
        self.live_rivals.extend(0..self.root.scene.plug.rivals.len() as u32);
        self.follow_guides(&self.root.region(&[]))
    }

    /// Inserts the corners that the guides ask for, and walks the parts that result.
    fn follow_guides(&mut self, region: &Region<f64>) -> Result<(), Stop> {
        let Root { scene, guides, .. } = self.root;
        let exact = LazyCell::new(|| self.root.region::<Real>(&self.path));
        let Some(weights) = guides.iter().find_map(|guide| guide.insertion(&exact)) else {
            let sides = &Sides::new(scene, &normalised(region).views);
            let heritage = Heritage {
                rivals: 0..self.live_rivals.len(),
                sides,
                moved_corner: None,
                hint: Hint::default(),
                memory: Memory::at(self.root),
                splitter: Splitter::AT_ROOT,
            };
            return self.subtree(region, heritage);
        };
        self.insert(region, weights, |grower, part, _| grower.follow_guides(part))
    }

    /// Inserts a corner with these weights. `walk_part` gets each part, and the corner that is new in it.
    fn insert(
        &mut self,
        region: &Region<f64>,
        weights: Vec<Real>,
        walk_part: impl Fn(&mut Self, &Region<f64>, usize) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        encode::put_insertion(&mut self.bytes, &weights.iter().map(NumberText::from).collect_vec());
        let weights: Arc<[Real]> = weights.into();
        for corner in weights.iter().positions(|weight| !weight.is_zero()) {
            let step = Step::Insert(weights.clone(), corner);
            let part = region.after(&step);
            self.path.push(step);
            walk_part(self, &part, corner)?;
            self.path.pop();
        }
        Ok(())
    }

    /// Closes a region: by a rival if one wins, and otherwise by [`Self::leaf_or_divide`]. If a smaller
    /// region sends the walk back here, what has grown below is dropped, and the region is tried again.
    fn subtree(&mut self, region: &Region<f64>, inherited: Heritage) -> Result<(), Stop> {
        let (scene, unit_region) = (self.root.scene, &normalised(region));
        let (lengths, first_rival) = (Lengths::of(unit_region), self.live_rivals.len());
        let size = lengths.size();
        let winner = scene.setting.techniques.leaf(LeafKind::Rival, || {
            let (rivals, live) = (&scene.plug.rivals, &mut self.live_rivals);
            rival::find_winner(rivals, unit_region, size, live, inherited.rivals.clone()).ok_or(())
        });
        if let Ok(code) = winner {
            encode::put_rival(&mut self.bytes, code);
            self.live_rivals.truncate(first_rival);
            return self.after_leaf(unit_region);
        }

        // Fewer edges can matter here than in the parent.
        let narrow = |corner| inherited.sides.narrowed(scene, &unit_region.views, corner);
        let fewer_sides = inherited.moved_corner.map(narrow);
        let sides = fewer_sides.as_ref().unwrap_or(inherited.sides);
        let mut heritage =
            Heritage { rivals: first_rival..self.live_rivals.len(), sides, ..inherited };

        let board = Board { scene, region, unit_region, size, sides, only_pins: false };
        let is_return_point = heritage.memory.offers.enter(&board);
        let (bytes, depth, rivals) = (self.bytes.len(), self.path.len(), self.live_rivals.len());
        let remedy_bytes = self.remedy_bytes;
        match self.leaf_or_divide(board, &lengths, heritage.clone(), None) {
            // The general leaf may close at once what the subtree could not.
            Err(Stop::GoBack(pose)) if is_return_point && self.only_path.is_none() => {
                self.bytes.truncate(bytes);
                self.remedy_bytes = remedy_bytes;
                self.path.truncate(depth);
                self.live_rivals.truncate(rivals);
                self.leaf_or_divide(board, &lengths, heritage, Some(pose))?;
            }
            closed => closed?,
        }
        self.live_rivals.truncate(first_rival);
        Ok(())
    }

    /// Writes a leaf for a region that no rival wins, or divides it and goes on with the parts.
    fn leaf_or_divide(
        &mut self,
        board: Board<'_>,
        lengths: &Lengths,
        mut heritage: Heritage,
        came_back_for: Option<Pose>,
    ) -> Result<(), Stop> {
        match self.try_leaves(board, lengths, &mut heritage, came_back_for)? {
            Found::Closed => self.after_leaf(board.unit_region),
            _ if self.path.len() == DEEPEST => {
                let cause = "a region is still open at the greatest depth of a tree";
                Err(Stop::Stalled(board.scene.first_corner(board.unit_region), cause))
            }
            Found::InsertView(weights) => {
                self.insert(board.region, weights, |grower, part, corner| {
                    grower
                        .subtree(part, Heritage { moved_corner: Some(corner), ..heritage.clone() })
                })
            }
            Found::Bisect(split) => self.branch(board.region, heritage, split),
        }
    }

    /// Tries an ordinary leaf, and then the remedies for touching poses.
    fn try_leaves(
        &mut self,
        board: Board<'_>,
        lengths: &Lengths,
        heritage: &mut Heritage,
        came_back_for: Option<Pose>,
    ) -> Result<Found, Stop> {
        let Heritage { hint, memory, splitter, .. } = heritage;
        let (player, out) = (&mut self.player, &mut self.bytes);
        let rests = board.scene.rests_in(board.unit_region, lengths);
        // An ordinary leaf needs a margin, and a plug that rests in its hole leaves none.
        let is_hopeless = rests && board.scene.setting.excess <= 0.0;
        let played =
            if is_hopeless { Err(Loss::UNIFORM) } else { player.try_leaf(&board, hint, out) };
        let Err(loss) = played else { return Ok(Found::Closed) };

        let (root, path, findings) = (self.root, &self.path, Findings::new(came_back_for));
        let start = out.len();
        let mut open = OpenRegion {
            root,
            path,
            board,
            lengths,
            rests,
            loss,
            findings,
            memory,
            hint,
            player,
            out,
        };
        Ok(match touching::treat(&mut open)? {
            Treated::Closed => {
                self.remedy_bytes += self.bytes.len() - start;
                Found::Closed
            }
            Treated::InsertView(weights) => Found::InsertView(weights),
            Treated::Bisect(wish) => Found::Bisect(
                wish.unwrap_or_else(|| splitter.choose(board.unit_region, lengths, &open.loss)),
            ),
        })
    }

    /// Grows both halves of a region, and leaves them in the order of the format.
    fn branch(
        &mut self,
        region: &Region<f64>,
        heritage: Heritage,
        split: Split,
    ) -> Result<(), Stop> {
        let Split { edge, first_half } = split;
        if let Some(OnlyPath { halves, depth }) = &mut self.only_path {
            let half = (halves.rotate_right(*depth) & 1) as usize;
            *depth += 1;
            return self.half(region, heritage, edge, half);
        }
        encode::put_split(&mut self.bytes, edge);
        let start = self.bytes.len();
        // Fork only if this thread has no task that is waiting to be stolen.
        let should_fork = rayon::current_num_threads() > 1
            && rayon_core::current_thread_has_pending_tasks() == Some(false);
        let middle = if should_fork {
            self.halves_in_parallel(region, heritage, split)?
        } else {
            self.half(region, heritage.clone(), edge, first_half)?;
            let middle = self.bytes.len();
            self.half(region, heritage, edge, 1 - first_half)?;
            middle
        };
        if first_half == 1 {
            self.bytes[start..].rotate_left(middle - start);
        }
        Ok(())
    }

    /// Grows the first half while another thread may take the second. Says where the second's bytes begin.
    fn halves_in_parallel(
        &mut self,
        region: &Region<f64>,
        heritage: Heritage,
        split: Split,
    ) -> Result<usize, Stop> {
        let Split { edge, first_half } = split;
        let cancel = self.cancel.inner();
        let mut other = Box::new(Grower::new(self.root, &cancel));
        other.path.clone_from(&self.path);
        other.live_rivals.extend(&self.live_rivals[heritage.rivals.clone()]);
        other.bulk_before = self.bulk();
        let copy = Heritage { rivals: 0..other.live_rivals.len(), ..heritage };
        let (early, late) = rayon::join(
            || self.half(region, heritage.clone(), edge, first_half).inspect_err(|_| cancel.set()),
            || other.poll().and_then(|()| other.half(region, copy, edge, 1 - first_half)),
        );
        early?;
        let middle = self.bytes.len();
        self.bytes.extend(&other.bytes);
        self.remedy_bytes += other.remedy_bytes;
        other.count();
        // The other thread did not count the first half's bytes. If the total is too large, the triangle
        // is bisected. If it cannot be, the second half is grown again, to stall where one thread would.
        match self.is_too_large() {
            false => late?,
            true if self.root.scene.setting.may_bisect => return Err(Stop::TooLarge),
            true => {
                self.bytes.truncate(middle);
                self.remedy_bytes -= other.remedy_bytes;
                self.half(region, heritage, edge, 1 - first_half)?;
            }
        }
        Ok(middle)
    }

    fn half(
        &mut self,
        region: &Region<f64>,
        heritage: Heritage,
        edge: usize,
        half: usize,
    ) -> Result<(), Stop> {
        self.path.push(Step::Half(edge, half));
        let moved_corner =
            (edge < SIDES).then_some(if half == 0 { EDGES[edge].1 } else { EDGES[edge].0 });
        self.subtree(&region.half(edge, half), Heritage { moved_corner, ..heritage })?;
        self.path.pop();
        Ok(())
    }

    /// Counts the leaf of a region with unit corners, and stops the tree if that is due.
    fn after_leaf(&mut self, unit_region: &Region<f64>) -> Result<(), Stop> {
        let scene = self.root.scene;
        self.uncounted_leaves += 1;
        if self.is_too_large() {
            let cause = "the proof grows too large here, and its views cannot be divided further";
            return Err(Stop::too_large(scene.setting, cause, || scene.first_corner(unit_region)));
        }
        // The leaves of inner layers can be slow, so there the clock is read after each.
        if self.uncounted_leaves == BATCH || scene.is_inner() {
            self.count();
            self.poll()?;
        }
        Ok(())
    }

    /// The bytes of the tree so far that a smaller triangle would save. The exact weights of a remedy
    /// can be very long, and are no shorter there.
    fn bulk(&self) -> usize {
        self.bulk_before + self.bytes.len() - self.remedy_bytes
    }

    fn is_too_large(&self) -> bool {
        self.bulk() > MOST_BYTES && !self.root.scene.is_inner()
    }

    fn count(&mut self) {
        let leaves = std::mem::take(&mut self.uncounted_leaves);
        self.root.scene.setting.leaves.fetch_add(leaves, Ordering::Relaxed);
    }

    fn poll(&self) -> Result<(), Stop> {
        let is_halted = self.cancel.is_set() || self.root.scene.setting.budget.is_spent();
        if is_halted { Err(Stop::Halted) } else { Ok(()) }
    }
}
