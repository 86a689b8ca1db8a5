//! The arithmetic that a verdict rests on: exact real numbers in one number field.
//!
//! It imports nothing from the crate but the error type. In reading order: `dense` has integer
//! polynomials, `bracket` their real roots, `field` the sign of a polynomial at such a root, and
//! `real` the numbers. A program that includes this folder implements [`Shortcuts`] for [`Real`],
//! and may leave that implementation empty.

pub mod bracket;
pub mod dense;
pub mod embedding;
pub mod field;
pub mod real;
pub mod text;
pub mod vector;

pub use embedding::Embedding;
pub use field::Field;
pub use real::{Interval, Real, Shortcuts};

/// An exact point or direction.
pub type Vec3 = [Real; 3];
