//! Reads the certificate format, as `docs/certificate.md` specifies it. Nothing here judges a proof.

pub mod file;
mod numbers;
mod passage;
mod record;
pub mod tree;
mod versions;

pub use file::Reader;
pub use numbers::{FieldText, NumberText, Numbers};
pub use passage::ExactPose;
pub use record::*;
