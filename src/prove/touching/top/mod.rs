//! Finding a top exactly. A *top* is a pose at which the scale has a local maximum.
//!
//! The shadows touch at a top, so a proof at or near its scale has to know where it is. A climb in
//! floating point comes close. There we find which contacts and walls keep the scale from rising,
//! and solve Lagrange's equations for them by Newton's method, to any precision. Lattice reduction
//! then recognises the digits as algebraic numbers. Nothing here is trusted: the checker verifies
//! whatever is built on a top.
//!
//! Read the files in this order:
//!
//! 1. `interface`: [`Top`], and what the rest of the crate can ask of it.
//! 2. `condition`: the coordinates of a pose, and the inequalities that it has to satisfy.
//! 3. `problem`: the list of those inequalities near one pose.
//! 4. `lagrange`: Newton's method, once it is known which of them hold with equality.
//! 5. `active`: finding out which do.
//! 6. `approach`: the first guess, from a climb in floating point.
//! 7. `family`: choosing one pose where the top is not isolated.
//! 8. `exact`: that pose in rational or algebraic numbers, as a [`Touch`].
//! 9. `recognise`, and the lattices of `relations` behind it: from digits to a number field.
//!
//! The rest can be read when needed. `conjecture` guesses the minimal polynomial of the scale
//! alone, `radicals` writes a number with square roots, `linear` is linear algebra in high
//! precision, and `tuning` holds the thresholds and limits.

mod active;
mod approach;
mod condition;
mod conjecture;
mod exact;
mod family;
mod interface;
mod lagrange;
mod linear;
mod problem;
mod radicals;
mod recognise;
mod relations;
#[cfg(test)]
mod tests;
mod tuning;

pub use crate::algebra::number::minimal_polynomial;
pub use exact::Touch;
pub use interface::Top;
pub use radicals::radicals;
