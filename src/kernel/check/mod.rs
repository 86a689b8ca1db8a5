//! The trusted checker. It imports no engine, and trusts nothing in a certificate.
//!
//! `docs/argument.md` proves each rule. In reading order: `body` verifies the symmetries, `cone`
//! cuts up views, `atlas` verifies their cover, `layer` the anchors and `patch` the trees of a
//! triangle. `leaf` is the rule for one leaf, on a `region`, with its `atoms` summed by `expansion`.
//! `filter` and `ball` make it fast, and judge the leaves that defer. `chords` is an argument
//! without poses, and `passage` verifies a pose. `account` has what is still open, and `checker`
//! says what is proved.

pub mod account;
mod atlas;
mod atoms;
mod ball;
mod body;
mod checker;
mod chords;
mod cone;
mod expansion;
mod filter;
mod layer;
mod leaf;
mod passage;
mod patch;
mod region;
mod rejection;
#[cfg(test)]
mod tests;

pub use atlas::{Atlas, AtlasCell};
pub use atoms::{Atoms, Edges};
pub use ball::Ball;
pub use body::{Body, Isometry, frame};
pub use checker::{Checker, Proved, Verdict};
pub use chords::{is_long, squared_diameter};
pub use cone::{Cone, fan, halves, same_view};
pub use expansion::{Contact, Expansion, PAIRS, shift_bound, solve};
pub use filter::Scratch;
pub use layer::{Anchor, Layer, Place, Problem};
pub use leaf::Judge;
pub use passage::{along, outline, passage};
pub use patch::cut_into_pieces;
pub use region::{Arithmetic, Region, Step, Triangle};
pub use rejection::Rejection;
