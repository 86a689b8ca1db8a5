//! A user's file in the language of the catalogue's definitions.

use super::file::File;
use super::mesh::{MAX_POINTS, Mesh};
use crate::Result;
use crate::solid::catalogue;

/// Every definition has points from `orbit` or `from`. A title may begin so too, but then the rows of
/// coordinates outnumber the steps.
pub fn recognises(file: &File) -> bool {
    let lines = || file.lines().map(|(_, line)| line).filter(|line| !line.contains(" import "));
    let weight = |line: &str| match line {
        _ if catalogue::is_step(line) => 1,
        _ if line.contains("root") || line.starts_with("+ ") || line.starts_with("- ") => 0,
        _ => -i32::from(
            line.matches(',').count() > 1 || (line.contains(' ') && !line.contains(['=', ']'])),
        ),
    };
    let is_start = |line: &str| matches!(line.split_once([' ', '\t']), Some(("orbit" | "from", _)));
    lines().any(is_start) && lines().map(weight).sum::<i32>() > 0
}

pub fn read(file: &File) -> Result<Mesh> {
    let (points, note) = catalogue::follow(&file.text, MAX_POINTS)?;
    Ok(Mesh { notes: Vec::from_iter(note), ..Mesh::of(points)? })
}
