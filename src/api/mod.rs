//! The stable interface of the library, on which the commands are built. It keeps every type of
//! the engines private. What is `pub(crate)` here serves the commands alone, and is no promise.

mod paper;
mod picture;
mod question;
mod script;
mod solid;
mod sweep;
mod system;
mod verifier;

pub use picture::Picture;
pub use question::nieuwland;
pub use solid::{Cell, Silhouette, Solid};
pub use sweep::{Curve, Sample, Sweep};
pub use system::{Polynomial, System};
pub use verifier::{Verifier, check};

pub(crate) use crate::algebra::polynomial::meter::DEFAULT_MEGABYTES;
pub(crate) use crate::formats::{unfolded, whole_names, write::FileFormat};
pub(crate) use crate::kernel::certificate::{Goal, Shard};
pub(crate) use crate::prove::{Remedy, encode::is_certificate};
pub(crate) use crate::run::guard::lock_existing;
pub(crate) use crate::run::report::labels::{Standing, is_valid_shard};
pub(crate) use crate::search::{Algorithm, Angle, Angles};
pub(crate) use crate::solid::{catalogue, rounding};
pub(crate) use crate::solver::smtlib::printable;
pub(crate) use crate::system::Export;
pub(crate) use {paper::Placement, picture::Drawing, script::Solved};
