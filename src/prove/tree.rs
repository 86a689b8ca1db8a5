//! Grows the tree of one root, depth first, and writes it as it goes.
//!
//! Subtrees are handed to idle threads, but the outcome is always that of the sequential walk:
//! a failure cancels only work that comes later in that order.

use super::corner::Site;
use super::game::Board;
use super::rival;
use super::sides::{self, Sides, Vertex};
use super::split::{self, Choice, Lengths};
use super::visit::{Memory, Room, Task};
use super::watch::Stop;
use crate::algebra::number::Real;
use crate::kernel::certificate::Number;
use crate::kernel::certificate::tree::{EDGES, SIDES};
use crate::kernel::check::{Region, Step};
use crate::prove::encode;
use itertools::Itertools;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The most bytes in one tree, which bounds the memory and the work that a kill can lose.
const MOST_BYTES: usize = 3 << 19;
/// A region this deep is a stall. It bounds the stack, and keeps within the limit of the format.
const DEEPEST: usize = 300;
/// The plug's vertices are listed again once a region's radius has shrunk to this share. At the
/// first radius, in radians, any of them can be on its silhouette.
const RELIST: f64 = 0.6;
const FIRST_RADIUS: f64 = 1.5;
/// Leaves are counted, and the clock is read, once in so many.
const BATCH: u64 = 64;

/// Set when the work that holds it, or any work around that, is no longer wanted.
#[derive(Default)]
pub struct Cancel<'a> {
    flag: AtomicBool,
    outer: Option<&'a Cancel<'a>>,
}

impl Cancel<'_> {
    pub fn set(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    pub fn is_set(&self) -> bool {
        self.flag.load(Ordering::Relaxed) || self.outer.is_some_and(Cancel::is_set)
    }

    pub fn inner(&self) -> Cancel<'_> {
        Cancel { flag: AtomicBool::new(false), outer: Some(self) }
    }
}

/// What a region takes over from its parent.
#[derive(Clone)]
struct Heritage<'a> {
    memory: Memory,
    rivals: Range<usize>,
    sides: &'a Sides,
    /// The view corner that is new since the sides were listed.
    moved: Option<usize>,
    /// The plug's vertices, and the size of the region that they were listed for.
    vertices: (&'a [Vertex], f64),
}

/// One thread's part of a tree, with all the room that it needs.
struct Grower<'a, 'e> {
    task: Task<'a, 'e>,
    cancel: &'a Cancel<'a>,
    path: Vec<Step>,
    rivals: Vec<u32>,
    room: Room,
    bytes: Vec<u8>,
    /// The bytes of the tree before this part.
    before: usize,
    uncounted: u64,
    /// If only one path is followed: the bits that choose its halves, and how many it has taken.
    route: Option<(u128, u32)>,
}

/// The bytes of the task's tree.
pub fn grow(task: Task, cancel: &Cancel) -> Result<Vec<u8>, Stop> {
    let mut grower = Grower::new(task, cancel);
    grower.poll()?;
    grower.rivals.extend(0..task.scene.plug.rivals.len() as u32);
    grower.guided(&task.scene.plug.problem.region(task.scene.triangle, task.root, &[]))?;
    grower.count();
    Ok(grower.bytes)
}

/// The number of leaves that one path stands for. The bits of `route` choose its halves.
pub fn sample(task: Task, route: u128) -> f64 {
    let cancel = Cancel::default();
    let mut grower = Grower { route: Some((route, 0)), ..Grower::new(task, &cancel) };
    grower.rivals.extend(0..task.scene.plug.rivals.len() as u32);
    // A path that meets a passage or a stall counts as far as it came.
    let _ = grower.guided(&task.scene.plug.problem.region(task.scene.triangle, task.root, &[]));
    grower.route.map_or(1.0, |(_, depth)| f64::from(depth).exp2())
}

impl<'a, 'e> Grower<'a, 'e> {
    fn new(task: Task<'a, 'e>, cancel: &'a Cancel<'a>) -> Self {
        let (path, rivals, bytes) = Default::default();
        Self {
            task,
            cancel,
            path,
            rivals,
            room: Room::new(task.scene.setting.body.is_central),
            bytes,
            before: 0,
            uncounted: 0,
            route: None,
        }
    }

    /// Inserts the corners that the guides ask for, and grows the trees below them.
    fn guided(&mut self, region: &Region<f64>) -> Result<(), Stop> {
        let Task { scene, guides, root, .. } = self.task;
        let exact = std::cell::LazyCell::new(|| {
            scene.plug.problem.region::<Real>(scene.triangle, root, &self.path)
        });
        let Some(weights) = guides.iter().find_map(|guide| guide.insertion(&exact)) else {
            let vertices = scene.plug.points.iter().copied().zip(0..).collect_vec();
            let heritage = Heritage {
                memory: Memory::default(),
                rivals: 0..self.rivals.len(),
                sides: &Sides::new(scene, &split::normalised(region).views),
                moved: None,
                vertices: (&vertices, FIRST_RADIUS),
            };
            return self.subtree(region, heritage);
        };
        encode::put_insertion(&mut self.bytes, &weights.iter().map(Number::from).collect_vec());
        let weights: Arc<[Real]> = weights.into();
        for corner in weights.iter().positions(|weight| !weight.is_zero()) {
            let step = Step::Insert(weights.clone(), corner);
            let part = region.after(&step);
            self.path.push(step);
            self.guided(&part)?;
            self.path.pop();
        }
        Ok(())
    }

    fn subtree(&mut self, region: &Region<f64>, heritage: Heritage) -> Result<(), Stop> {
        let Heritage { mut memory, rivals, sides, moved, vertices } = heritage;
        let (scene, mark) = (self.task.scene, self.rivals.len());
        let units = &split::normalised(region);
        let lengths = Lengths::of(units);
        let size = lengths.size();
        if let Some(rival) =
            rival::refine(&scene.plug.rivals, (units, size), &mut self.rivals, rivals)
        {
            encode::put_rival(&mut self.bytes, rival);
            self.rivals.truncate(mark);
            return self.leaf();
        }
        let narrowed = moved.map(|corner| sides.narrowed(scene, &units.views, corner));
        let sides = narrowed.as_ref().unwrap_or(sides);
        // No pose is further from the middle than about this.
        let radius = 0.75 * (lengths.view() + lengths.rotation());
        let fewer =
            (radius < RELIST * vertices.1).then(|| sides::on_rim(scene, units, radius, vertices.0));
        let vertices = fewer.as_ref().map_or(vertices, |fewer| (fewer, radius));

        let board =
            Board { scene, region: units, size, sides, vertices: vertices.0, is_pinned: false };
        let site = Site { scene, region, root: self.task.root, path: &self.path };
        match self.task.visit(
            (board, site, &lengths),
            &mut memory,
            &mut self.room,
            &mut self.bytes,
        )? {
            Some(_) if self.path.len() == DEEPEST => {
                return Err(Stop::Stalled(scene.fit(units.views[0], &units.corners[0])));
            }
            Some(choice) => {
                let heritage = Heritage {
                    memory,
                    rivals: mark..self.rivals.len(),
                    sides,
                    moved: None,
                    vertices,
                };
                self.branch(region, heritage, choice)?;
            }
            None => self.leaf()?,
        }
        self.rivals.truncate(mark);
        Ok(())
    }

    fn leaf(&mut self) -> Result<(), Stop> {
        self.uncounted += 1;
        if self.before + self.bytes.len() > MOST_BYTES && self.task.scene.plug.problem.place.0 == 0
        {
            return Err(Stop::TooLarge);
        }
        // The leaves of inner layers can be slow.
        if self.uncounted == BATCH || self.task.scene.plug.problem.place.0 > 0 {
            self.count();
            self.poll()?;
        }
        Ok(())
    }

    fn count(&mut self) {
        self.task
            .scene
            .setting
            .leaves
            .fetch_add(std::mem::take(&mut self.uncounted), Ordering::Relaxed);
    }

    fn poll(&self) -> Result<(), Stop> {
        let halted = self.cancel.is_set() || self.task.scene.setting.budget.is_spent();
        if halted { Err(Stop::Halted) } else { Ok(()) }
    }

    fn half(
        &mut self,
        region: &Region<f64>,
        heritage: Heritage,
        (edge, half): Choice,
    ) -> Result<(), Stop> {
        self.path.push(Step::Half(edge, half));
        let moved = (edge < SIDES).then_some(if half == 0 { EDGES[edge].1 } else { EDGES[edge].0 });
        self.subtree(&region.half(edge, half), Heritage { moved, ..heritage })?;
        self.path.pop();
        Ok(())
    }

    /// Grows both halves, `first` first, and leaves them in the order of the format.
    fn branch(
        &mut self,
        region: &Region<f64>,
        heritage: Heritage,
        (edge, first): Choice,
    ) -> Result<(), Stop> {
        if let Some((route, depth)) = self.route {
            self.route = Some((route, depth + 1));
            return self.half(region, heritage, (edge, (route.rotate_right(depth) & 1) as usize));
        }
        encode::put_split(&mut self.bytes, edge);
        let start = self.bytes.len();
        let middle;
        // Each thread keeps one piece of work on offer.
        if rayon::current_num_threads() > 1
            && rayon_core::current_thread_has_pending_tasks() == Some(false)
        {
            let cancel = self.cancel.inner();
            let mut other = Box::new(Grower::new(self.task, &cancel));
            other.path.clone_from(&self.path);
            other.rivals.extend(&self.rivals[heritage.rivals.clone()]);
            other.before = self.before + start;
            let copy = Heritage { rivals: 0..other.rivals.len(), ..heritage };
            let (early, late) = rayon::join(
                || self.half(region, heritage, (edge, first)).inspect_err(|_| cancel.set()),
                || other.poll().and_then(|()| other.half(region, copy, (edge, 1 - first))),
            );
            early?;
            middle = self.bytes.len();
            self.bytes.extend(&other.bytes);
            other.count();
            // The sequential walk would have stopped at the last leaf that made the tree too large.
            if self.before + self.bytes.len() > MOST_BYTES
                && self.task.scene.plug.problem.place.0 == 0
            {
                return Err(Stop::TooLarge);
            }
            late?;
        } else {
            self.half(region, heritage.clone(), (edge, first))?;
            middle = self.bytes.len();
            self.half(region, heritage, (edge, 1 - first))?;
        }
        if first == 1 {
            self.bytes[start..].rotate_left(middle - start);
        }
        Ok(())
    }
}
