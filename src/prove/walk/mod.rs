//! The walk over regions: a depth-first branch and bound.
//!
//! A triangle of views, times all orientations, is covered by some roots. Each root is a region,
//! and gets a tree. At each region the walk tries an ordinary leaf, and then asks `touching` for a
//! remedy. All that it learns is whether the region is closed. If it is open, the walk bisects it
//! and goes on with the halves.
//!
//! `patch` goes through the roots, `tree` does the walk below one of them, and `split` chooses the
//! edge to bisect. `estimate` follows random paths in place of a whole tree.

mod cancel;
mod estimate;
mod patch;
mod split;
mod tree;
mod tuning;

pub use cancel::Cancel;
pub use estimate::{estimate_leaves, sampled_scale};
pub use patch::grow;
