//! The branch-and-bound prover. It is not trusted: the checker verifies all that it writes.
//!
//! The systems are those of Steininger and Yurkevich (arXiv:2112.13754). Gaps in quaternion
//! coordinates, the fold and Bernstein signs follow Bence Hervay's proof for the
//! rhombicosidodecahedron; balanced mixtures of contacts are also in Tom Murphy VII's proofs.
//!
//! [`Prover::attempt`] takes one triangle of views. Its outcome depends on that triangle alone,
//! which is what makes a run repeatable, resumable and divisible. From the top down: `patch` lays
//! out the layers, `tree` walks one tree, `visit` plays the games of one region, and `watch` looks
//! at those that stay open.

mod anchor;
pub mod atlas;
mod chords;
mod coincide;
mod corner;
pub mod encode;
mod estimate;
mod exact;
mod game;
mod guide;
mod lanes;
mod mix;
mod patch;
mod payoff;
mod pieces;
mod product;
mod prover;
mod rival;
mod rounding;
mod scene;
mod setting;
mod sides;
mod special;
mod split;
pub mod tableau;
mod top_layer;
pub mod touching;
mod tree;
mod visit;
mod watch;

pub use anchor::linear as anchor;
pub use prover::{Advice, Outcome, Prover, walls};
pub use split::bisection;
pub use tree::Cancel;
