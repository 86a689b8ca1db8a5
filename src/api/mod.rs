//! The stable interface of the library, on which the commands are built. It keeps every type of
//! the engines private.

mod answer;
mod exact;
mod finding;
mod number;
mod passage;
mod question;
mod solid;
mod system;
mod verifier;

pub use answer::{Answer, Certified, Enclosure, Scope};
pub use exact::Exact;
pub use finding::{Finding, Outcome, Stall};
pub use number::Number;
pub use passage::{Passage, Room};
pub use question::{Question, nieuwland};
pub use solid::{Cell, Silhouette, Solid};
pub use system::{Polynomial, System};
pub use verifier::{Merged, Verifier, check};
