//! The silhouettes of a solid, up to symmetry.
//!
//! The great circles `normal · u = 0` cut the sphere of views into convex cells, and each cell has
//! its own cycle of edges as its silhouette. The symmetries and `u ↦ −u` permute the cells. A walk
//! across the walls of one cell of each orbit reaches every orbit, so no other cell is ever built.
//! Steininger and Yurkevich (arXiv:2112.13754, section 3.3) pose one system for each silhouette.

mod arrangement;
mod cone;
mod listed;
mod order;
#[cfg(test)]
mod tests;

pub use listed::ListedSolid;

use crate::algebra::number::Vec3;
use crate::algebra::number::vector::{apply, dot, neg};
use crate::budget::Budget;
use crate::solid::{self, Solid, Symmetry};
use crate::{Error, Result};
use arrangement::{Arrangement, IndexedCell};
use itertools::Itertools;
use std::collections::{HashMap, HashSet, VecDeque};

/// Every class is held in memory with its exact cell, which takes kilobytes.
const MOST_CLASSES: usize = 200_000;

/// A cycle of edges, and the cell of the views that have it as their silhouette.
#[derive(Clone, Debug)]
pub struct Silhouette {
    /// Vertices, counter-clockwise seen from the tip of the view `u`, so that the outward normal
    /// of the edge `(a, b)` is `(v_b − v_a) × u`.
    pub cycle: Vec<usize>,
    /// The number of cells in its class.
    pub orbit_size: usize,
    /// A short integer vector strictly inside the cell.
    pub view: Vec3,
    /// The corners of the cell, a strictly convex cone, counter-clockwise from outside. Their
    /// lengths are between 1/2 and 2.
    pub corners: Vec<Vec3>,
    /// The cell is where all `wall · u > 0`. Wall `i` holds corners `i` and `i + 1`.
    pub walls: Vec<Vec3>,
}

/// One silhouette of each orbit under the symmetries and the reversal of the view.
#[derive(Clone, Debug)]
pub struct Silhouettes {
    /// The number of cells.
    pub total: usize,
    /// Sorted by the length of the cycle, then by other measures that ignore frame and indices.
    pub classes: Vec<Silhouette>,
}

impl Silhouettes {
    /// All classes. A solid with `F` faces has up to `F² − F + 2` cells.
    pub fn of(solid: &Solid) -> Self {
        Self::unless(solid, || false).expect("nothing stops the walk")
    }

    /// All classes, or `None` if the budget ends first.
    pub fn within(solid: &Solid, budget: Budget) -> Option<Self> {
        Self::unless(solid, || budget.is_spent())
    }

    fn unless(solid: &Solid, stop: impl Fn() -> bool) -> Option<Self> {
        let arrangement = Arrangement::new(solid);
        let mut cycles = HashSet::new();
        let mut found = Vec::new();
        let mut open = VecDeque::from([arrangement.first_seen()]);
        while let Some(seen) = open.pop_front() {
            if stop() {
                return None;
            }
            let cycle = arrangement.cycle(&seen);
            if cycles.contains(&undirected(cycle.clone())) {
                continue;
            }
            let known = cycles.len();
            for symmetry in solid.symmetries() {
                let image = cycle.iter().map(|&i| symmetry.permutation[i]).collect();
                cycles.insert(undirected(image));
            }
            let orbit_size = 2 * (cycles.len() - known);
            let cell = arrangement.cell(cycle);
            for &wall in &cell.walls {
                let mut beyond = seen.clone();
                arrangement.step_across(wall, &mut beyond);
                open.push_back(beyond);
            }
            found.push((cell, orbit_size));
        }

        let order = order::Order::new(solid, &arrangement);
        let mut ranked = Vec::new();
        for (cell, orbit_size) in found {
            if stop() {
                return None;
            }
            let cell = order.representative(&cell);
            let rank = order.rank(&cell, orbit_size);
            ranked.push((rank, realise(&arrangement, cell, orbit_size)));
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        Some(Self {
            total: 2 * cycles.len(),
            classes: ranked.into_iter().map(|(_, class)| class).collect(),
        })
    }

    /// The class with this index.
    ///
    /// # Errors
    /// If there is none; the message gives the range.
    pub fn get(&self, index: usize) -> Result<&Silhouette> {
        self.classes.get(index).ok_or_else(|| {
            let range = match self.classes.len() {
                1 => "1, with index 0".to_owned(),
                count => format!("{count}, from 0 to {}", count - 1),
            };
            Error::input(format!("there is no silhouette {index}: the solid has {range}"))
        })
    }

    /// The classes that have this view, in a cell or on its walls. It lies in the solid's field.
    pub fn with_view(&self, solid: &Solid, view: &Vec3) -> Vec<usize> {
        let images = images(solid, view);
        let has_view = |class: &Silhouette| {
            images.iter().any(|view| class.walls.iter().all(|wall| dot(wall, view).sign().is_ge()))
        };
        self.classes.iter().positions(has_view).collect()
    }

    /// Finds the class of a cycle, whichever its cell, its start and its direction.
    pub fn by_cycle(&self, solid: &Solid) -> impl Fn(&[usize]) -> Option<usize> {
        let least_image = |cycle: &[usize]| {
            let image =
                |g: &Symmetry| undirected(cycle.iter().map(|&i| g.permutation[i]).collect());
            solid.symmetries().iter().map(image).min()
        };
        let keys = self.classes.iter().map(|class| least_image(&class.cycle));
        let classes: HashMap<_, _> = keys.zip(0..).collect();
        move |cycle| (cycle.len() >= 3).then(|| classes.get(&least_image(cycle)).copied())?
    }

    /// Every silhouette with the index of its class, class by class, the representative first.
    pub fn every(&self, solid: &Solid) -> Vec<(usize, Silhouette)> {
        let arrangement = Arrangement::new(solid);
        let mut every = Vec::with_capacity(self.total);
        for (index, class) in self.classes.iter().enumerate() {
            let cell = arrangement.cell(class.cycle.clone());
            let mut cycles = HashSet::new();
            for (symmetry, negate) in itertools::iproduct!(solid.symmetries(), [false, true]) {
                let image = arrangement.image(&cell, symmetry, negate);
                if cycles.insert(image.cycle.clone()) {
                    every.push((index, realise(&arrangement, image, class.orbit_size)));
                }
            }
        }
        every
    }
}

/// The views `±g u`.
pub fn images(solid: &Solid, view: &Vec3) -> Vec<Vec3> {
    let turned = solid.symmetries().iter().map(|g| apply(&g.matrix, view));
    turned.flat_map(|view| [neg(&view), view]).collect()
}

/// About the most classes that the solid can have.
///
/// `n` great circles in general position make `n² − n + 2` cells.
pub fn estimated_classes(solid: &Solid) -> usize {
    let pairs = if solid.is_centrally_symmetric() { 2 } else { 1 };
    (solid.faces().len() / pairs).pow(2) * pairs / (2 * solid.symmetries().len())
}

/// Refuses a solid whose classes would not fit in memory.
pub fn refuse_if_too_many(solid: &Solid) -> Result<()> {
    let (faces, estimate) = (solid.faces().len(), estimated_classes(solid));
    if estimate <= MOST_CLASSES {
        return Ok(());
    }
    Err(Error::input(format!(
        "{} has {faces} faces and up to about {estimate} silhouettes; \
         the limit for listing them is {MOST_CLASSES}",
        solid.name()
    )))
}

/// The one way to write a cycle that forgets its start and its direction.
fn undirected(mut cycle: Vec<usize>) -> Vec<usize> {
    solid::start_at_least(&mut cycle);
    if cycle[1] > cycle[cycle.len() - 1] {
        cycle[1..].reverse();
    }
    cycle
}

fn realise(arrangement: &Arrangement, mut cell: IndexedCell, orbit_size: usize) -> Silhouette {
    let rough = arrangement.rough_corners(&cell);
    cell.walls.rotate_left(order::foremost(&rough));
    let normal = |&wall| cone::normalised(&arrangement.normal(wall));
    let walls = cell.walls.iter().map(normal).collect_vec();
    let corners = cone::corners(&walls);
    Silhouette {
        cycle: cell.cycle,
        orbit_size,
        view: cone::view(&walls, &corners, order::centre(&rough)),
        corners,
        walls,
    }
}
