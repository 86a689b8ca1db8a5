//! A certificate as a solid: the exact points of its statement. Its evidence is not read.

use super::mesh::Mesh;
use crate::kernel::certificate::{Numbers, Reader};
use crate::{Error, Result};
use itertools::Itertools;
use std::io::BufRead;

pub use crate::kernel::certificate::file::MAGIC;

pub fn read(input: impl BufRead) -> Result<Mesh> {
    let points = || -> Result<_> {
        let statement = Reader::new(input)?.statement()?;
        let numbers = Numbers::new(statement.field.as_ref())?;
        statement.vertices.iter().map(|vertex| numbers.vector(vertex)).try_collect()
    };
    let points =
        points().map_err(|cause| Error::input(format!("the certificate has no solid: {cause}")))?;
    Ok(Mesh { points, ..Mesh::default() })
}
