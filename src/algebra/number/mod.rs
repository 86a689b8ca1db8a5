//! Builds the number fields that expressions and roots need, on top of `arithmetic`.
//!
//! Fields, and the numbers in them, are guessed from images modulo primes and from integer
//! relations. `arithmetic` checks each guess. The rest of the crate takes both from here.

mod compare;
pub mod expression;
mod extension;
mod float;
mod generator;
pub mod lattice;
pub mod modular;
mod public;
mod radical;
#[cfg(test)]
pub mod reducible;
mod relation;
mod root;
mod sieve;
#[cfg(test)]
mod tests;
mod turn;
pub mod words;

pub use crate::algebra::scalar::{floats, vector};
pub use crate::kernel::arithmetic::text::terms_text;
pub use crate::kernel::arithmetic::*;
pub use expression::parse;
#[cfg(test)]
pub use expression::parse_vector;
pub use extension::adjoin_briefly;
pub use float::{float_to_rational, rational_to_float};
pub use generator::minimal_polynomial;
pub use public::Number;
pub use root::{evaluate, field_near, isolated_roots};
