//! The algebra that the engines need and the checker does not.
//!
//! `scalar` adds conversions and operators to the kernel's numbers. `polynomial` has resultants,
//! factors and real roots. `number` builds number fields, and reads exact expressions.

pub mod number;
pub mod polynomial;
pub mod scalar;
