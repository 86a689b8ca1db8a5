//! Looking for passages in floating point. Nothing here is trusted: a pose becomes a passage only
//! through [`exact`], which asks the checker. The thresholds and limits are in `tuning`.

mod angles;
mod climb;
mod contact;
mod containment;
mod enclose;
mod exact;
mod paper;
mod prefilter;
mod rupertness;
mod sample;
pub mod shadow;
mod shape;
mod simplex;
#[cfg(test)]
mod tests;
mod tuning;
mod views;

pub use angles::Angles;
pub use climb::{Effort, improve, improve_nearby, improve_tilted};
pub use contact::{Pose, fit};
pub use enclose::{Angle, Parameters};
pub use exact::{exact, exact_at_top};
pub use paper::{Algorithm, random_search};
pub use prefilter::{Prefilter, effort, effort_in_cell, effort_without_proof, prefilter};
pub use rupertness::Tally;
pub use shape::{Shape, direction};
pub use simplex::{Affine, minimax};
pub use views::Views;
