//! A convex cone of views, given by the inward normals of its walls, and ways to stay inside it.

use super::simplex::{Affine, minimax};
use super::tuning::WALL_CLEARANCE;
use crate::algebra::number::vector::{add, dot, neg, scaled, unit};

#[derive(Default)]
pub struct Views {
    /// Unit vectors. With none, every view is inside.
    pub walls: Vec<[f64; 3]>,
    /// A view far from the walls.
    pub centre: [f64; 3],
}

impl Views {
    /// Gives `None` if the walls leave no room.
    pub fn new(walls: &[[f64; 3]]) -> Option<Self> {
        if walls.is_empty() {
            return Some(Self::default());
        }
        let walls: Vec<_> = walls.iter().map(unit).collect();
        let rows = walls.iter().map(|wall| Affine { value: 0.0, slope: neg(wall) });
        let deepest = minimax(&rows.collect::<Vec<_>>(), walls.len(), &[1.0; 3])?;
        let centre = unit(&deepest.point);
        let has_room = walls.iter().all(|wall| dot(wall, &centre) > 4.0 * WALL_CLEARANCE);
        has_room.then_some(Self { walls, centre })
    }

    /// The first unit view inside, on the way from `view` to the centre.
    pub fn admit(&self, view: &[f64; 3]) -> [f64; 3] {
        let view = unit(view);
        let lack = |wall| (WALL_CLEARANCE - dot(wall, &view)) / dot(wall, &self.centre);
        let pull = self.walls.iter().map(lack).fold(0.0, f64::max);
        if pull == 0.0 {
            return view;
        }
        let view = unit(&add(&view, &scaled(&self.centre, &pull)));
        if self.contains(&view) { view } else { self.centre }
    }

    /// Whether the unit vector `view` is inside by more than rounding.
    pub fn contains(&self, view: &[f64; 3]) -> bool {
        let clears = |wall| dot(wall, view) > WALL_CLEARANCE / 3.0;
        self.walls.iter().all(clears)
    }
}
