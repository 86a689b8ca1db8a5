//! Polynomials: resultants, gcds, factors and real roots.
//!
//! `sparse` has the general type, which states every system and expression. `recursive` is the fast
//! path for elimination. A polynomial in one variable is a plain slice of coefficients: of integers
//! for the checker's `arithmetic::dense`, and of residues for `prime`.

pub mod dyadic;
pub mod factor;
pub mod gcd;
pub mod meter;
mod modular;
pub mod prime;
pub mod recursive;
pub mod reduction;
pub mod resultant;
pub mod ring;
pub mod roots;
pub mod span;
pub mod sparse;
#[cfg(test)]
mod tests;
