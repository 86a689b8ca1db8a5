//! Runs the engines on a question. Every verdict that leaves this module is the checker's, or says
//! that it rests on a general engine.
//!
//! `run` and `nieuwland` are the two jobs. Both chart the `views`, have a `schedule` run the prover
//! on them, and keep their account in a `journal`. `verify` reads what they wrote.

pub mod algebraic;
pub mod claim;
mod confirm;
mod enclose;
pub mod exact;
mod general;
mod journal;
pub mod labels;
pub mod nieuwland;
pub mod outside;
mod progress;
mod request;
mod run;
mod schedule;
mod shard;
pub mod verify;
mod views;
mod witness;

pub use journal::{Destination, IfExists};
pub use progress::{Listener, Observer, Progress};
pub use request::{Remarks, Request};
pub use run::{Run, decide};
