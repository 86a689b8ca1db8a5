//! A user's file in the language of the catalogue's definitions.

use super::file::{File, unquoted};
use super::mesh::{MAX_POINTS, Mesh};
use crate::Result;
use crate::solid::catalogue;
use std::cell::RefCell;

/// Every definition has points from `orbit` or `from`. A title may begin so too, but then the rows of
/// coordinates outnumber the steps, or are a list in brackets.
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
    // One or two lines that begin with a word are no table, but steps that we do not know.
    let may_be_step =
        |line: &str| line.starts_with(char::is_alphabetic) && !line.contains(['(', '[', '{', '±']);
    let others = Vec::from_iter(lines().filter(|line| weight(line) < 0));
    let are_steps =
        others.len() < 3 && others.into_iter().all(may_be_step) && !file.text.contains(['(', '{']);
    lines().any(is_start) && (lines().map(weight).sum::<i32>() > 0 || are_steps)
}

/// `other` reads the file of a name that follows `from`, if there is one.
pub fn read(file: &File, other: &dyn Fn(&str) -> Option<Result<Mesh>>) -> Result<Mesh> {
    let notes = RefCell::new(Vec::new());
    let points = |name: &str| {
        Some(other(unquoted(name))?.map(|mesh| {
            notes.borrow_mut().extend(mesh.notes.iter().map(|note| format!("{name}: {note}")));
            mesh.points
        }))
    };
    let (points, note) = catalogue::follow(&file.text, &file.scope, &points, MAX_POINTS)?;
    Ok(Mesh { notes: notes.take().into_iter().chain(note).collect(), ..Mesh::of(points)? })
}
