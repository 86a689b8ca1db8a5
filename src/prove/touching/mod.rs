//! What the prover does where the shadows touch.
//!
//! At a touching pose the plug fits its hole with no room to spare: the identity at scale 1, say, or
//! the best pose at the Nieuwland number. No gap is positive there, so no ordinary leaf closes a
//! region around it, however small. The way out is a leaf with coefficients that are exactly zero:
//! all of them if the pose is inside the region, or some if it has been made a corner.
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
//! | `offers`, `creases` | which region is offered the general leaf, and where it has to be cut first |
//! | `exact_leaf` | weights that make coefficients vanish exactly, and squares |
//! | `top`, `height` | the top of a hill of the scale, in high precision and in exact numbers |

mod arc_leaf;
mod chord_axis;
pub mod chords;
mod climb;
mod corner;
mod corner_leaf;
mod corner_passage;
mod creases;
mod exact_leaf;
mod general_leaf;
mod guide;
mod height;
pub mod hilltop;
mod layers;
mod mirror_leaf;
mod offers;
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
pub use open_region::{Findings, Memory, OpenRegion, Root};
pub use remedies::{Treated, treat};
pub use resting_copies::{Advice, RestingCopies};
pub use stop::{Stop, stall};
