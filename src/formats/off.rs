//! OFF (Geomview): a keyword, the counts, the vertices, and faces that begin with their length.

use super::file::{File, at_line, fault, pattern, whole_number};
use super::mesh::Mesh;
use crate::{Error, Result};

/// What follows the keyword `[ST][C][N][4][n]OFF` at the start of the text.
fn after_off(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c| "STCNstcn4".contains(c));
    let after = rest
        .get(3..)
        .filter(|after| !after.starts_with(|c: char| !c.is_ascii_digit() && !c.is_whitespace()))?;
    rest[..3].eq_ignore_ascii_case("off").then_some(after)
}

pub fn recognises(file: &File) -> bool {
    let first = file.first_word();
    // The keyword may be left out. Qhull has the dimension in its place.
    let has_counts = file
        .lines()
        .next()
        .is_some_and(|(_, line)| line != first && first.parse::<usize>().is_ok());
    after_off(first).is_some() || (file.extension == "off" && has_counts)
}

fn cut(what: &str) -> Error {
    Error::input(format!("the file ends before {what}"))
}

pub fn read(file: &File) -> Result<Mesh> {
    let mut lines = file.lines();
    let (number, header) = lines.next().ok_or_else(|| cut("its header"))?;
    let counts = after_off(header).unwrap_or(header);
    let keyword = &header[..header.len() - counts.len()];
    if (keyword.contains(['4', 'n']) && keyword != "noff") || counts.contains("BINARY") {
        return fault(number, "only text OFF files in three dimensions are read");
    }
    from_counts((!counts.is_empty()).then_some((number, counts)).into_iter().chain(lines))
}

/// Reads from the line of counts on.
pub fn from_counts<'a>(mut lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Mesh> {
    let (number, header) = lines.next().ok_or_else(|| cut("the numbers of vertices and faces"))?;
    let counts: Result<Vec<_>> = header.split_whitespace().map(whole_number).collect();
    let ([vertices, faces] | [vertices, faces, _]) = counts.map_err(at_line(number))?[..] else {
        return fault(number, "expected the numbers of vertices, faces and edges");
    };
    let (mut mesh, mut columns) = (Mesh::default(), None);
    for i in 1..=vertices {
        let place = format!("vertex {i} of {vertices}");
        let (number, line) = lines.next().ok_or_else(|| cut(&place))?;
        // With a count that is too high, a face would pass for a vertex with a colour.
        let count = line.split_whitespace().count();
        let first = *columns.get_or_insert(count);
        if count != first {
            let cause = format!("{place} has {count} columns, and the first has {first}");
            return fault(number, cause);
        }
        if count == 4 {
            return fault(
                number,
                format!("{place} has 4 columns, which are no point with a normal or a colour"),
            );
        }
        mesh.add_words(line.split_whitespace()).map_err(at_line(number))?;
    }
    for i in 1..=faces {
        let (number, line) = lines.next().ok_or_else(|| cut(&format!("face {i} of {faces}")))?;
        face(line).and_then(|face| mesh.add_face(face, vertices)).map_err(at_line(number))?;
    }
    // Some writers list the edges too, two indices on a line.
    let cause = format!("there is more than the header's {vertices} vertices and {faces} faces");
    let more = lines.find(|(_, line)| !pattern!(r"^\d+\s+\d+$").is_match(line));
    more.map_or(Ok(mesh), |(number, _)| fault(number, cause))
}

fn face(line: &str) -> Result<Vec<usize>> {
    let mut words = line.split_whitespace().map(whole_number);
    let sides = words.next().unwrap_or(Ok(0))?;
    let face: Vec<_> = words.take(sides).collect::<Result<_>>()?;
    if sides == 0 || face.len() < sides {
        return Err(Error::input("a face is the number of its vertices and then their indices"));
    }
    Ok(face)
}
