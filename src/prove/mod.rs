//! The branch-and-bound prover. It is not trusted: the checker verifies all that it writes.
//!
//! The systems are those of Steininger and Yurkevich (arXiv:2112.13754). Gaps in quaternion
//! coordinates, the fold and Bernstein signs follow Bence Hervay's proof for the
//! rhombicosidodecahedron; balanced mixtures of contacts are also in Tom Murphy VII's proofs.
//! `docs/argument.md` defines what a proof is, and the glossary of `docs/example.md` our own words.
//!
//! `atlas` divides the views into triangles, and [`Prover::attempt`] takes one of them. What comes
//! of it depends on that triangle alone, which is what makes a run repeatable, resumable and
//! divisible. The work has three parts, each of which uses only those below it:
//!
//! - `walk` bisects regions of poses, depth first, until each is closed. Start reading there.
//! - `touching` has the remedies for regions in which the two shadows touch, where no inequality
//!   holds with a margin.
//! - `games` closes an ordinary region: it finds a mixture of gaps that is positive throughout.
//!
//! The other files have what those parts share: the `setting` of an attempt, the `scene` of a tree,
//! the measures of a `region`, each anchor's `rival`s, the solid's `support` function, and the list
//! of every `technique`. `encode` writes the bytes. Each part keeps its thresholds in a file `tuning`.

pub mod atlas;
pub mod encode;
pub mod games;
mod orientation;
mod polygon;
mod prover;
mod region;
mod rival;
mod scene;
mod setting;
mod support;
mod technique;
pub mod touching;
mod tuning;
mod walk;

pub use orientation::linear_anchor;
pub use prover::{Attempted, Prover, walls};
pub use region::longest_side;
pub use technique::{Counter, Remedy, Techniques};
pub use touching::Advice;
pub use walk::Cancel;
