//! From a pose in floating point near a local maximum of the scale to that maximum: first to any
//! precision, and then exactly. Nothing here is trusted.
//!
//! `active` finds the contacts and walls that hold the maximum up, `lagrange` solves their
//! equations, and `family` picks one pose where the maximum is flat. `recognise` finds the number
//! field of the coordinates from their digits.

mod active;
mod approach;
mod condition;
mod conjecture;
mod family;
mod lagrange;
mod linear;
mod module;
mod radicals;
mod recognise;
mod site;
mod summit;
#[cfg(test)]
mod tests;
mod touching;

pub use crate::algebra::number::minimal_polynomial;
pub use radicals::radicals;
pub use summit::Top;
pub use touching::Touch;
