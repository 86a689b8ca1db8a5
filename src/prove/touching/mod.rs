//! What the prover does where the shadows touch.
//!
//! At a touching pose the plug fits its hole with no room to spare: the identity at scale 1, say, or
//! the best pose at the Nieuwland number. No gap is positive there, so no ordinary leaf closes a
//! region around it, however small. The way out is to make the pose a corner of the region, and to
//! find a leaf whose coefficients at that corner are exactly zero.
//!
//! Each kind of touching pose has a *remedy*, in the file of its name. `remedies` has their order,
//! and is the place to start. The other files serve several remedies:
//!
//! | File | Has |
//! | --- | --- |
//! | `open_region`, `stop` | what a remedy is given, and how it can end a tree |
//! | `layers`, `pieces` | the anchors of a patch, and the polygons of views of the inner layers |
//! | `guide` | the corners that are inserted at the root of a tree |
//! | `corner`, `split` | finding the touching corners of a region, and bisecting towards them |
//! | `exact_leaf` | weights that make coefficients vanish exactly |
//! | `top` | the top of a hill of the scale, in high precision and in exact numbers |

mod arc_leaf;
mod chord_axis;
pub mod chords;
mod climb;
mod corner;
mod corner_leaf;
mod corner_passage;
mod exact_leaf;
mod guide;
pub mod hilltop;
pub mod larger_scales;
mod layers;
mod mirror_leaf;
mod open_region;
mod pieces;
mod pins;
mod remedies;
mod resting_copies;
mod special_view;
mod split;
mod stop;
pub mod top;
mod tuning;

pub use exact_leaf::ExactLeaves;
pub use layers::{Layers, ROOTS};
pub use open_region::{Memory, OpenRegion, Root};
pub use remedies::{Treated, treat};
pub use resting_copies::{Advice, RestingCopies};
pub use stop::{Stop, stall};
