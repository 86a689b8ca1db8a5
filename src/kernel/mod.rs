//! The trusted code: all that a verdict rests on, and all that `rupert-check` is built from.
//!
//! `arithmetic` has exact real numbers, `certificate` reads the file format, and `check` verifies
//! what a file claims. Nothing here uses the rest of the crate.

pub mod arithmetic;
pub mod certificate;
// The library names more of these two than `rupert-check` does.
#[allow(unused_imports)]
pub mod check;
#[allow(dead_code)]
pub mod error;
