//! Closes an ordinary region, by solving a matrix game.
//!
//! A contact's gap says how far a vertex of the plug sticks out beyond an edge of the hole. If a
//! weighted sum of gaps is positive throughout a region, and the plug's shift cancels in it, then
//! some vertex sticks out in every pose. Finding such weights is a game: we mix contacts, and an
//! opponent picks the worst coefficient of the sum. If we win, the mixture is a leaf. If we lose,
//! the opponent's best strategy shows where the region is hard, and so how to split it.
//!
//! `payoff` has the rows of a game and `sides` its columns. `game` plays it on a `tableau`, and
//! `rounding` turns a win into a leaf that obeys the `rule`. `lanes` has the arithmetic that compiles
//! to SIMD.

mod game;
mod lanes;
mod loss;
mod payoff;
mod play;
mod rounding;
mod rule;
mod sides;
mod tableau;
mod tuning;

pub use game::{Board, Hint, Mixture, WeightedContact};
pub use loss::Loss;
pub use play::{Failure, Player};
pub use sides::{Sides, frame};
pub use tableau::Tableau;
