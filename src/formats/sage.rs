//! Sage's `Hrepresentation()`: `An inequality (1, 0, 0) x + 1 >= 0`, and so on.

use super::file::{File, at_line, fault, line_at, pattern};
use super::homogeneous;
use super::mesh::Mesh;
use super::text::plain;
use crate::Result;
use itertools::Itertools;

const MARK: &str = "An inequality (";

pub fn recognises(file: &File) -> bool {
    file.text.contains(MARK) && !file.text.contains("A vertex at")
}

pub fn read(file: &File) -> Result<Mesh> {
    let (mut mesh, mut rows) = (Mesh::default(), Vec::new());
    let text = plain(&file.text, &mut mesh.notes)?;
    if let Some(at) = text.find("An equation") {
        return fault(line_at(&text, at), "with an equation, the polyhedron is flat");
    }
    for (at, _) in text.match_indices(MARK) {
        let inequality = pattern!(r"^An inequality \(([^>]*)\) x ([^>]*)>= 0");
        let Some(found) = inequality.captures(&text[at..]) else {
            return fault(line_at(&text, at), "expected `An inequality (a, b, c) x + d >= 0`");
        };
        let words = [&found[2]].into_iter().chain(found[1].split(',')).collect_vec();
        let row = homogeneous::row(&mut mesh, &words);
        rows.push(row.map_err(|error| at_line(line_at(&text, at))(error))?);
    }
    homogeneous::intersection(rows)
}
