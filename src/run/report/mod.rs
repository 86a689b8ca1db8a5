//! The one report of a run or a check: an [`Answer`].
//!
//! [`Answer::new`] builds it once, from a checker and from what only the run knows, and nothing
//! changes it afterwards. The `claim` in words and the `json` are derived from it.

mod answer;
mod build;
mod claim;
mod division;
mod exact;
mod finding;
mod json;
pub mod labels;
mod passage;
mod stalls;

pub use answer::{Answer, Asked, Certified, Enclosure, Scope};
pub use build::{Ending, Origin};
pub use division::{Division, NumberedCell, is_cheap_to_list};
pub use exact::{Exact, Named};
pub use finding::{Bounds, Evidence, Finding, Outcome};
pub use passage::{Passage, Room};
