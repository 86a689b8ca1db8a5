//! Keeps track of which region is offered the general leaf next.
//!
//! That leaf costs as much as a thousand ordinary ones, and closes large regions as readily as small
//! ones. But only a small region can tell that it is needed. So the walk goes back from there to the
//! largest region above that has not had the offer, the *return point*. If that gets no leaf either,
//! the next return points are some splits below it.

use super::tuning::{FIRST_CLIMB, SMALLEST_RETURN_POINT, WARY_LOOK};
use crate::prove::games::Board;
use crate::prove::technique::Remedy;

#[derive(Clone, Copy)]
pub struct Offers {
    /// How many splits lie between this region and the next return points.
    wait: usize,
    /// Whether this region or one above it is the return point.
    has_return_point: bool,
    /// Once the walk has gone back in a tree, or has stalled, it is *wary*, and looks for touching poses
    /// in larger regions. This is the size at which it does so next.
    next_look: Option<f64>,
}

impl Offers {
    pub fn at_root(is_wary: bool) -> Self {
        Self { wait: 0, has_return_point: false, next_look: is_wary.then_some(WARY_LOOK) }
    }

    /// Moves on to a region, and says whether that is the return point.
    pub fn enter(&mut self, board: &Board) -> bool {
        if self.has_return_point || self.wait > 0 {
            self.wait = self.wait.saturating_sub(1);
            return false;
        }
        self.has_return_point = board.size > SMALLEST_RETURN_POINT
            && board.scene.setting.techniques.is_on(Remedy::GeneralLeaf);
        self.has_return_point
    }

    /// Notes that the return point has had its offer, and that the next are so many splits below.
    pub fn pass_on(&mut self, splits: usize) {
        *self = Self { wait: splits - 1, has_return_point: false, next_look: Some(WARY_LOOK) };
    }

    pub fn has_return_point(&self) -> bool {
        self.has_return_point
    }

    pub fn is_wary(&self) -> bool {
        self.next_look.is_some()
    }

    /// Whether there is a return point, and a region of this size should see if that is due.
    pub fn is_due(&self, size: f64) -> bool {
        self.has_return_point && size < self.next_look.unwrap_or(FIRST_CLIMB)
    }

    pub fn have_looked(&mut self, size: f64) {
        self.next_look = self.next_look.map(|_| size / 2.0);
    }
}
