//! The files of cdd and lrs: between `begin` and `end` a matrix of points (`.ext`) or of half-spaces
//! (`.ine`), with options before and after it.

use super::file::{File, at_line, fault, pattern, whole_number};
use super::homogeneous::{self, Vec4};
use super::mesh::Mesh;
use crate::algebra::number::Real;
use crate::{Error, Result};
use itertools::Itertools;

pub fn recognises(file: &File) -> bool {
    let size = pattern!(r"^(\d+|\*+)\s+\d+\s+(integer|rational|real)");
    file.lines()
        .tuple_windows()
        .any(|((_, line), (_, next))| line == "begin" && size.is_match(next))
}

pub fn read(file: &File) -> Result<Mesh> {
    let lines = file.lines().collect_vec();
    // lrs starts again when its numbers overflow.
    let begin = lines.iter().rposition(|(_, line)| *line == "begin").unwrap_or_default();
    let end = match lines.iter().positions(|(_, line)| *line == "end").collect_vec()[..] {
        [end] if end > begin + 1 => end,
        [_, second, ..] => return fault(lines[second].0, "there is more than one matrix"),
        _ => return Err(Error::input("the file ends before `end`")),
    };
    let mut rows = matrix(&lines[begin + 1..end])?;
    let option = |names: &[&str]| {
        let mut outside = lines[..begin].iter().chain(&lines[end..]);
        outside.find(|(_, line)| line.split_whitespace().next().is_some_and(|w| names.contains(&w)))
    };
    let equations = option(&["linearity", "equality", "partial_enum"]);
    if let Some((number, _)) = equations.filter(|(_, line)| line.split_whitespace().count() > 2) {
        return fault(*number, "with equations or lines, the polyhedron is flat or unbounded");
    }
    // Qhull writes points and half-spaces alike, under its command line.
    let could_be_points = rows.iter().all(|row| row[0] == Real::one());
    let suggests_points =
        file.extension == "ext" || pattern!("rbox|qconvex|qhull").is_match(lines[0].1);
    let is_stated = option(&["H-representation"]).is_some();
    if option(&["V-representation", "hull"]).is_some()
        || (!is_stated && could_be_points && suggests_points)
    {
        return homogeneous::points(rows);
    }
    if option(&["nonnegative"]).is_some() {
        rows.extend((1..4).map(|i| std::array::from_fn(|j| Real::from(i64::from(i == j)))));
    }
    let mut mesh = homogeneous::intersection(rows)?;
    if could_be_points && !is_stated {
        let advice = "for points, write `V-representation` before `begin`";
        mesh.notes.push(format!("the rows were read as half-spaces; {advice}"));
    }
    Ok(mesh)
}

/// The rows after the line of the size. They may be broken over lines in any way.
fn matrix(lines: &[(usize, &str)]) -> Result<Vec<Vec4>> {
    let (number, size) = lines[0];
    let Some((count, "4")) = size.split_whitespace().next_tuple() else {
        return fault(number, "the polyhedron is not in three dimensions, which need 4 columns");
    };
    let data = lines[1..].iter().filter(|(_, line)| !line.starts_with('*'));
    let words = data.flat_map(|(number, line)| line.split_whitespace().map(|word| (*number, word)));
    let (mut mesh, (numbers, words)): (_, (Vec<_>, Vec<_>)) = (Mesh::default(), words.unzip());
    let rows = words.chunks(4).zip(numbers.chunks(4));
    let rows: Vec<_> = rows
        .map(|(words, at)| homogeneous::row(&mut mesh, words).map_err(at_line(at[0])))
        .try_collect()?;
    if whole_number(count).is_ok_and(|count| count != rows.len()) {
        return fault(number, format!("the file announces {count} rows and has {}", rows.len()));
    }
    Ok(rows)
}
