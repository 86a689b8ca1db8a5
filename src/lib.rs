//! Decides Rupert's problem: can a convex polyhedron pass through a straight hole in a copy of
//! itself?
//!
//! Floating point only proposes: a [`Verdict`] is accepted in exact or outward-rounded arithmetic.
//! Most rest on a certificate that a small checker has verified, and some on the word of a general
//! engine. [`Answer::evidence`] says which, and only the first kind can be [`Certified`].
//!
//! Take a [`Solid`], ask a [`Question`], and read the [`Answer`], with a [`Finding`] for each
//! [`Silhouette`]. A small case runs in a test of your own:
//!
//! ```
//! use rupert::{Question, Solid, Verdict};
//!
//! let cube = Solid::load("cube")?;
//! let below = Question::new(&cube).scale("1.06".parse()?).decide()?;
//! assert_eq!(below.verdict(), Verdict::Passage);
//!
//! let above = Question::new(&cube).scale("1.061".parse()?).decide()?;
//! assert_eq!(above.verdict(), Verdict::NoPassage);
//! assert_eq!(above.to_string(), "cube has no passage at scale 1.061");
//! # Ok::<(), rupert::Error>(())
//! ```
#![warn(missing_docs)]

mod algebra;
mod api;
mod budget;
#[doc(hidden)]
pub mod cli;
mod draw;
mod elaborate;
mod formats;
#[cfg(test)]
mod fuzzing;
mod kernel;
mod prove;
mod run;
mod search;
mod silhouette;
mod solid;
mod solver;
mod system;

pub use algebra::number::Number;
pub use api::{
    Cell, Curve, Picture, Polynomial, Sample, Silhouette, Solid, Sweep, System, Verifier, check,
    nieuwland,
};
pub use budget::CancelToken;
pub use kernel::certificate::Stall;
pub use kernel::check::Verdict;
pub use kernel::error::{Error, ErrorKind, Result};
pub use prove::Counter;
pub use run::outside::Solver;
pub use run::report::{
    Answer, Bounds, Certified, Enclosure, Evidence, Exact, Finding, Outcome, Passage, Room, Scope,
};
pub use run::verified::VerifiedStatement;
pub use run::verify::Merged;
pub use run::{IfExists, Progress, Question};
pub use solid::catalogue::{Entry, entries as catalogue, family};
pub use solver::Engine;
pub use system::{Form, Format};
