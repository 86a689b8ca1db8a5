//! The files of cdd and lrs: between `begin` and `end` a matrix of points (`.ext`) or of half-spaces
//! (`.ine`), in any layout. Before it stand a name, remarks and the kind of the matrix, and after it options.

use super::file::{File, at_line, fault, pattern, whole_number};
use super::homogeneous::{self, Vec4};
use super::mesh::Mesh;
use crate::algebra::number::Real;
use crate::algebra::number::expression::excerpt;
use crate::{Error, Result};
use itertools::Itertools;

/// The options that only say what to compute or print, and how.
const COMPUTING: &str = "adjacency input_adjacency incidence input_incidence #incidence all_bases allbases \
    printcobasis printslack volume verbose debug geometric digits cache seed startingcobasis maxdepth mindepth \
    maxoutput maxcobases estimates countonly redund testlin maximize minimize lponly dualperturb stdout_off \
    dynout_off logfile_on log_on lexmin lexmax mincutoff maxcutoff mixcutoff minindex random lineshelling \
    verify_input initbasis_at_bottom";

type Line<'a> = (usize, &'a str);

pub fn recognises(file: &File) -> bool {
    let start =
        pattern!(r"(?m)^[ \t]*begin\s+(\*.*\s+)*(\d+|\*+)\s+\d+\s+(integer|rational|real)\b");
    file.text.contains("begin") && start.is_match(&file.text)
}

fn first_word<'a>(line: &Line<'a>) -> &'a str {
    line.1.split_whitespace().next().unwrap_or_default()
}

pub fn read(file: &File) -> Result<Mesh> {
    let lines = (1..).zip(file.text.lines().map(str::trim)).collect_vec();
    // lrs says in a remark that it has not walked the whole polyhedron.
    let cut_short = pattern!(
        r"(?i)^\*+ *(tree truncated|max(depth|output|cobases)\b|mindepth|restart\b|truncate\b|estimates|maximum number)"
    );
    // lrs starts again when its numbers overflow.
    let begin = lines.iter().rposition(|line| first_word(line) == "begin").unwrap_or_default();
    let end = match lines
        .iter()
        .positions(|line| {
            line.1.split_whitespace().last() == Some("end") && !line.1.starts_with('*')
        })
        .collect_vec()[..]
    {
        [.., _, last] if lines.iter().filter(|line| first_word(line) == "begin").count() > 1 => {
            return fault(lines[last].0, "there is more than one matrix");
        }
        [.., end] if end >= begin => end,
        _ => return Err(Error::input("the file ends before `end`")),
    };
    let (mut rows, is_output) = matrix(&lines[begin..=end])?;
    if let Some(line) = lines.iter().find(|line| is_output && cut_short.is_match(line.1)) {
        return fault(line.0, "the output is cut short; run lrs without this limit");
    }
    let (mut are_points, mut is_nonnegative) = (None, false);
    let outside = lines[..begin].iter().chain(&lines[end + 1..]);
    for line @ &(number, text) in
        outside.filter(|line| !line.1.is_empty() && !line.1.starts_with(['*', '#']))
    {
        let is_numbers = text.split_whitespace().skip(1).all(|word| word.parse::<usize>().is_ok());
        match (first_word(line), text.split_whitespace().count()) {
            ("H-representation", _) => are_points = Some(false),
            ("V-representation", _) | ("hull", 1) => are_points = Some(true),
            ("nonnegative", 1) => is_nonnegative = true,
            ("linearity" | "equality" | "partial_enum", 2) if is_numbers => {}
            ("linearity" | "equality" | "partial_enum", _) if is_numbers => {
                return fault(
                    number,
                    "with equations or lines, the polyhedron is flat or unbounded",
                );
            }
            _ if number < lines[begin].0
                || !text.starts_with(char::is_alphabetic)
                    && text.split_whitespace().count() == 4
                    && file.text.contains("imize") => {}
            (option, _) if COMPUTING.split(' ').any(|known| known == option) => {}
            (option, _) => {
                return fault(
                    number,
                    format!(
                        "the option `{}` is not applied; give the polyhedron that results",
                        excerpt(option)
                    ),
                );
            }
        }
    }
    // Qhull writes points and half-spaces alike, under its command line.
    let could_be_points = are_points.is_none() && rows.iter().all(|row| row[0] == Real::one());
    let suggests_points =
        file.extension == "ext" || pattern!("rbox|qconvex|qhull").is_match(lines[0].1);
    if are_points.unwrap_or(could_be_points && suggests_points) {
        return homogeneous::points(rows);
    }
    if is_nonnegative {
        rows.extend((1..4).map(|i| std::array::from_fn(|j| Real::from(i64::from(i == j)))));
    }
    let mut mesh = homogeneous::intersection(rows)?;
    if could_be_points {
        let advice = "for points, write `V-representation` before `begin`";
        mesh.notes.push(format!("the rows were read as half-spaces; {advice}"));
    }
    Ok(mesh)
}

/// The rows from `begin` to `end`, and whether lrs printed them, which does not know their number.
fn matrix(lines: &[Line]) -> Result<(Vec<Vec4>, bool)> {
    // Between the rows, lrs may print the cobasis of each.
    let is_remark = |text: &str| pattern!(r"^([VF]#\d|\*+ *([^\d *]|$)|\* )").is_match(text);
    let data =
        lines.iter().filter(|line| !(line.1.starts_with(['*', 'V', 'F']) && is_remark(line.1)));
    let words = |line: &Line<'_>| {
        line.1
            .split('#')
            .next()
            .unwrap_or_default()
            .split_whitespace()
            .map(|word| (line.0, word.to_owned()))
            .collect_vec()
    };
    let (numbers, words): (Vec<_>, Vec<_>) = data.flat_map(words).unzip();
    let [_, count, columns, _, entries @ .., _] = &words[..] else {
        return fault(lines[0].0, "the matrix has no size");
    };
    if columns != "4" {
        return fault(
            numbers[1],
            "the polyhedron is not in three dimensions, which need 4 columns",
        );
    }
    let mut mesh = Mesh::default();
    let rows = entries.chunks(4).zip(numbers[4..].chunks(4));
    let rows: Vec<_> = rows
        .map(|(words, at)| homogeneous::row(&mut mesh, words).map_err(at_line(at[0])))
        .try_collect()?;
    match whole_number(count) {
        Ok(count) if count != rows.len() => {
            fault(numbers[1], format!("the file announces {count} rows and has {}", rows.len()))
        }
        count => Ok((rows, count.is_err())),
    }
}
