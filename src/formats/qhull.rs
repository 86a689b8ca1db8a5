//! What Qhull and rbox write: the dimension, the counts, and then points (rbox, `qconvex p`), points
//! and faces (`o`), or the planes of the faces (`n`).

use super::file::{File, at_line, fault, pattern};
use super::mesh::Mesh;
use super::{homogeneous, off};
use crate::Result;
use crate::algebra::number::vector::norm;
use itertools::Itertools;

/// How far from 1 the length of one of Qhull's normals may be.
const UNIT_TOLERANCE: f64 = 1e-6;

/// The lines from the dimension on. The option `FV` puts a point inside the solid before it.
fn lines<'a>(file: &'a File) -> impl Iterator<Item = (usize, &'a str)> {
    let has_point = file.lines().step_by(2).map(|(_, line)| line).take(2).eq(["3 1", "4"]);
    file.lines().skip(if has_point { 2 } else { 0 })
}

/// A bare `3` above one count is left to the reader of free text, which allows more in the rows.
pub fn recognises(file: &File) -> bool {
    let head = lines(file).take(2).map(|(_, line)| line).join("\n");
    pattern!(r"^(\d [a-zA-Z].*\n\d+|[24-9]\n\d+|3\n\d+ +\d+ +\d+)$").is_match(&head)
}

pub fn read(file: &File) -> Result<Mesh> {
    let lines = lines(file).collect_vec();
    let [(first, dimension), (second, counts), rows @ ..] = &lines[..] else {
        unreachable!("it was recognised")
    };
    if counts.contains(' ') {
        return off::from_counts(lines[1..].iter().copied());
    }
    if rows.first().is_some_and(|(_, row)| !row.contains([' ', '\t', ','])) {
        return fault(*second, "these are single numbers, such as Qhull's indices, and no points");
    }
    if counts.parse() != Ok(rows.len()) {
        return fault(*second, format!("the file announces {counts} rows and has {}", rows.len()));
    }
    let mut mesh = Mesh::default();
    let mut planes = Vec::new();
    for (number, line) in rows {
        let words = line.split_whitespace().collect_vec();
        let floats: Vec<f64> = words.iter().filter_map(|word| word.parse().ok()).collect();
        match (&dimension[..1], &floats[..]) {
            ("3", _) if words.len() == 3 => {
                mesh.add_words(words.into_iter()).map_err(at_line(*number))?
            }
            ("3", _) => return fault(*number, "a vertex needs three coordinates"),
            ("4", &[x, y, z, _]) if (norm(&[x, y, z]) - 1.0).abs() < UNIT_TOLERANCE => {
                let [x, y, z, offset] =
                    homogeneous::row(&mut mesh, &words).map_err(at_line(*number))?;
                planes.push([-offset, -x, -y, -z]);
            }
            (other, _) => {
                let cause = format!("these are Qhull's points in {other} dimensions, not in 3");
                return fault(*first, cause);
            }
        }
    }
    if planes.is_empty() { Ok(mesh) } else { homogeneous::intersection(planes) }
}
