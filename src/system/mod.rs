//! Polynomial systems, and the formats of other solvers.

mod compact;
mod containment;
mod expand;
mod export;
mod format;
mod inequalities;
mod paper;
mod slice;
#[cfg(test)]
mod solutions;
#[cfg(test)]
mod tests;
mod write;

pub use compact::{Compact, Pose, compact};
pub use containment::Reach;
pub use expand::GENERATOR;
pub use export::{Export, ExportOptions, Form};
pub use format::{Format, QEPCAD_SIZES};
pub use slice::Slice;
