//! The walk over regions: a depth-first branch and bound.
//!
//! A triangle of views, times all orientations, is covered by some roots. Each root is a region,
//! and gets a tree. At each region the walk tries a rival, then an ordinary leaf, and then asks
//! `touching` for a remedy. It learns only that the region is closed, or that it is open and where to
//! divide it, or that the tree has to stop. A remedy can also send the walk back to a larger region
//! above, which is then visited again.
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
