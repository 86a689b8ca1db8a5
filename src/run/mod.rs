//! Runs the engines on a [`Question`], and gives an [`Answer`](report::Answer). Every verdict that
//! leaves this module is the checker's, or says that it rests on a general engine.
//!
//! `decide` and `nieuwland` are the two jobs. Both chart the `views`, have a `schedule` run the prover
//! on them, and keep their account in a `journal`. `verify` reads what they wrote. All three end in
//! the one `report`.

mod account;
pub mod algebraic;
mod confirm;
mod decide;
mod enclose;
mod enclose_each;
mod exact;
mod general;
pub mod given;
pub mod guard;
mod hills;
mod journal;
mod kept;
mod nieuwland;
pub mod outside;
mod progress;
mod question;
pub mod report;
mod schedule;
mod shard;
pub mod verified;
pub mod verify;
mod views;
mod witness;

pub use decide::decide;
pub use journal::IfExists;
pub use nieuwland::bound;
pub use progress::{Listener, Progress, area};
pub use question::Question;
