//! Which rows are the vertices.
//!
//! Tables hold other triples too: counts, headers, totals, triangles. Such a row is left out where
//! its label or its numbers give it away. Where it could as well be a vertex it is kept, and either
//! way a note names its line.

use super::constants::Constants;
use super::faces::{self, Faces, closed_tails, is_closed};
use super::row::{Block, Meaning, Row, columns, is_among, is_vertex_name};
use super::syntax::{line, refusal, shown};
use super::table::is_word;
use crate::Result;
use crate::formats::file::{fault, pattern, unquoted};
use crate::formats::mesh::Mesh;
use itertools::Itertools;

/// The labels of triples that are no vertices.
const NO_VERTEX: &str = "sum summe gesamt somme suma mean average avg \
    median count std stdev min max minimum maximum rgb background rotate \
    rotation translate translation scale size shape dims camera eye light axis normal view";

/// How many closed surfaces at the end of a table are tried for its faces.
const MAX_TRIES: usize = 8;
/// By what share a total may differ from the sum of the rounded numbers above it.
const SUM_TOLERANCE: f64 = 1e-3;

pub struct Chooser<'a> {
    /// The text with its comments.
    pub text: &'a str,
    pub mesh: &'a mut Mesh,
    pub faces: Faces,
}

/// Moves a word before the coordinates, perhaps after a running number, to the label.
fn take_label(row: &mut Row, names: &Constants) {
    let at = usize::from(row.cells.len() == 5 && row.cells[0].parse::<usize>().is_ok());
    let is_label =
        |word: &&String| is_word(word, names) && (row.is_bare || *word != unquoted(word));
    if let Some(word) = row.cells.get(at).filter(|_| row.cells.len() > 3).filter(is_label) {
        row.label = unquoted(word).into();
        row.cells.drain(..=at);
    }
}

impl Chooser<'_> {
    /// The rows of a block that have the coordinates. Nothing is guessed about a list in brackets.
    pub fn vertices<'a>(&mut self, block: Block<'a>, names: &Constants) -> Result<Vec<Row<'a>>> {
        let Block { mut rows, is_list, .. } = block;
        rows.iter_mut().for_each(|row| take_label(row, names));
        self.labels(&mut rows)?;
        let is_count =
            |row: &&Row| row.is_bare && row.cells.len() < 3 && row.whole_numbers().is_some();
        let counts = rows.drain(..rows.iter().take(2).take_while(is_count).count()).collect_vec();
        if !is_list {
            self.trailing_faces(&mut rows)?;
            self.first_row(&mut rows);
            rows = columns(&rows).unwrap_or(rows);
        }
        self.leading_column(&mut rows)?;
        self.last_row(&rows);
        let width = |row: &Row| if row.meaning == Meaning::Point { 3 } else { 4 };
        if let Some(row) =
            rows.iter().find(|row| row.cells.len() != width(row) || row.meaning != rows[0].meaning)
        {
            let advice = "; a header that names the columns x, y and z says which to take";
            let advice = if row.is_bare && row.cells.len() > 3 { advice } else { "" };
            return Err(refusal(
                row.source,
                &format!(
                    "has {} cells, and a vertex has three coordinates{advice}",
                    row.cells.len()
                ),
            ));
        }
        // The number of vertices, perhaps with the dimension or the number of faces.
        match counts.iter().filter_map(Row::whole_numbers).concat()[..] {
            [] => Ok(rows),
            [count] | [3, count] | [count, _] if count == rows.len() => Ok(rows),
            [3, count] | [count, ..] => fault(
                line(counts[0].source),
                format!("the file announces {count} vertices and has {}", rows.len()),
            ),
        }
    }

    /// Takes off the rows that are labelled as no vertices, and refuses a label that may be an instruction.
    fn labels(&mut self, rows: &mut Vec<Row>) -> Result<()> {
        let is_other = |row: &Row| {
            let label = row.label.to_lowercase();
            NO_VERTEX.split(' ').any(|word| word == label.trim_end_matches([':', '.']))
                || ["color", "colour", "total"].iter().any(|word| label.contains(word))
        };
        let changes = |row: &&Row| {
            is_among(&row.label, "scale stretch size") && !row.cells.iter().all_equal()
        };
        if let Some(row) = rows.iter().find(changes) {
            return Err(refusal(row.source, "is not applied; print the points that result"));
        }
        // What most rows have is a kind of vertex.
        if 2 * rows.iter().filter(|row| is_other(row)).count() <= rows.len() {
            rows.extract_if(.., |row| is_other(row))
                .for_each(|row| row.skip("as no vertex", self.mesh));
        }
        let labelled = rows.iter().filter(|row| !row.label.is_empty()).collect_vec();
        let is_odd = |row: &&&Row| {
            let is_named = is_vertex_name(&row.label) || !row.is_bare && row.label.len() == 1;
            2 * labelled.len() < rows.len() && !row.is_under_header && !is_named
        };
        let repeated =
            labelled.iter().filter(|row| !row.is_bare).duplicates_by(|row| &row.label).next();
        match (labelled.iter().find(is_odd), repeated) {
            (Some(row), _) => Err(refusal(
                row.source,
                "has a word that the other rows lack; delete the word, or the line",
            )),
            (_, Some(row)) if !labelled.iter().map(|row| &row.label).all_equal() => {
                Err(refusal(row.source, "has the name of an earlier point"))
            }
            _ => Ok(()),
        }
    }

    /// Takes off the last rows if they are faces on the rows before them.
    fn trailing_faces(&mut self, rows: &mut Vec<Row>) -> Result<()> {
        let tail =
            rows.iter().rev().take_while(|row| faces::faces(std::slice::from_ref(row)).is_some());
        let first = rows.len() - tail.count();
        let each =
            rows[first..].iter().filter_map(|row| faces::faces(std::slice::from_ref(row))).concat();
        let line = |i: usize| line(rows[i].source);
        let follows_gap = |i: usize| i > 0 && line(i) > line(i - 1) + 1;
        let on_rows_before = |start: usize| {
            faces::faces(&rows[start..])
                .filter(|faces| faces.iter().flatten().all(|index| *index <= start))
        };
        let closed =
            closed_tails(&each).take(MAX_TRIES).map(|count| rows.len() - count).find_map(|start| {
                let faces = on_rows_before(start).filter(|faces| is_closed(faces))?;
                // All rows are used, but for a header. Points inside the hull are not.
                let is_sure = faces.iter().flatten().unique().count() + 1 >= start
                    || follows_gap(start)
                    || start == first;
                is_sure.then_some((start, faces))
            });
        let after_gap = || {
            (first.max(4)..rows.len())
                .rfind(|i| follows_gap(*i) && !follows_gap(i - 1))
                .and_then(|i| Some((i, on_rows_before(i)?)))
        };
        let is_announced = |start: usize| {
            let mut gap = self.text.lines().take(line(start) - 1).skip(line(start - 1));
            gap.any(|line| {
                pattern!(r"(?i)\b(faces|facets|triangles|polygons|simplices|indices)\b")
                    .is_match(line)
            })
        };
        let is_sure = closed.is_some();
        match closed.or_else(after_gap) {
            Some((start, faces)) if is_sure || is_announced(start) => {
                self.mesh
                    .notes
                    .push(format!("from line {} on, the rows were read as faces", line(start)));
                rows.truncate(start);
                rows.pop_if(|row| row.whole_numbers() == Some(vec![faces.len()]));
                self.faces.extend(faces);
            }
            Some((start, _)) => rows[start].doubt("the first of the faces", self.mesh),
            // Four such rows are a tetrahedron either way.
            None if first == 0 && is_closed(&each) => match rows.len() {
                4 => rows[0].doubt("the first of a list of faces that has no vertices", self.mesh),
                _ => return fault(line(0), "these rows are faces, and their vertices are missing"),
            },
            None => {}
        }
        Ok(())
    }

    /// Takes off a first row of counts, or the numbers of the columns.
    fn first_row(&mut self, rows: &mut Vec<Row>) {
        let Some((first, rest)) =
            rows.split_first().filter(|(first, rest)| first.label.is_empty() && rest.len() > 2)
        else {
            return;
        };
        let Some(numbers) = first.whole_numbers() else { return };
        let is_wider = rest
            .iter()
            .all(|row| row.cells.len() + usize::from(!row.label.is_empty()) > numbers.len());
        let cells = || rest.iter().flat_map(|row| &row.cells);
        let has_points = |i: usize| {
            rest.iter().all(|row| row.cells.get(i).is_some_and(|cell| cell.contains(['.', ','])))
        };
        let is_unlike = (0..3).all(has_points)
            || ((0..3).any(has_points) && cells().any(|cell| cell.ends_with(".0")));
        let is_euler = |[v, e, f]: [usize; 3]| {
            v == rest.len() && f >= 4 && v.checked_add(f) == e.checked_add(2) && f <= 2 * v - 4
        };
        let has_twin = || {
            let sizes = |row: &Row| {
                row.cells.iter().map(|cell| cell.replace('-', "")).sorted().collect_vec()
            };
            rest.iter().any(|row| sizes(row) == sizes(first) && row.cells != first.cells)
        };
        let is_running = numbers.iter().tuple_windows().all(|(a, b)| a.checked_add(1) == Some(*b));
        let (what, is_sure) = match numbers[..] {
            [0 | 1, _, _, ..] if is_running => {
                let is_sure = is_wider || (is_unlike && numbers[0] == 0);
                // pandas writes its header without spaces.
                if !is_sure
                    && !is_unlike
                    && (numbers[0] == 1 || !first.is_bare || shown(first.source).contains(' '))
                {
                    return;
                }
                ("a header", is_sure || (rest.len() == 3 && numbers.len() > 3))
            }
            [a, b, c] if [[a, b, c], [a, c, b], [c, b, a], [b, c, a]].into_iter().any(is_euler) => {
                ("counts", !has_twin())
            }
            [v, a, b]
                if v == rest.len() && v > 3 && first.is_bare && (a.max(b) > 3 || a.max(b) == 0) =>
            {
                let counts_faces = !self.faces.is_empty() && [a, b].contains(&self.faces.len());
                // OFF leaves the number of edges 0.
                let is_far =
                    cells().all(|cell| cell.parse().is_ok_and(|x: f64| x.abs() < v as f64));
                let could_be_off = b == 0 && (v / 2 + 2..=2 * v - 4).contains(&a);
                ("counts", is_wider || is_unlike || counts_faces || (could_be_off && is_far))
            }
            _ => return,
        };
        if is_sure {
            if what == "counts" || !is_wider {
                first.skip(&format!("as {what}"), self.mesh);
            }
            rows.remove(0);
            rows.iter_mut().for_each(|row| row.is_under_header |= what == "a header");
        } else if !has_twin() {
            first.doubt(what, self.mesh);
        }
    }

    /// Takes off a column that numbers the rows.
    fn leading_column(&mut self, rows: &mut [Row]) -> Result<()> {
        let number = |row: &Row| {
            let text = unquoted(
                row.cells
                    .first()
                    .filter(|_| row.cells.len() == 4 && row.meaning == Meaning::Point)?,
            );
            text.trim_end_matches(".0").trim_end_matches([':', '.', ')']).parse::<usize>().ok()
        };
        let Some(numbers) =
            rows.iter().map(number).collect::<Option<Vec<_>>>().filter(|n| !n.is_empty())
        else {
            return Ok(());
        };
        let first = rows[0].source;
        if numbers[0] > 1 || !numbers.iter().copied().eq(numbers[0]..numbers[0] + numbers.len()) {
            if numbers.iter().all(|number| *number == 1) {
                let advice =
                    "drop the column of ones, or give the file as cdd or polymake writes it";
                return Err(refusal(first, &format!("may be a point or a half-space; {advice}")));
            }
            if !rows[0].is_under_header || !numbers.iter().all_unique() {
                return Ok(());
            }
            self.mesh.notes.push(format!(
                "from line {} on, the first column was read as an index",
                line(first)
            ));
        }
        rows.iter_mut().for_each(|row| drop(row.cells.remove(0)));
        Ok(())
    }

    /// Doubts a last row that is the sum of the others.
    fn last_row(&mut self, rows: &[Row]) {
        let Some((last, rest)) =
            rows.split_last().filter(|(last, rest)| last.is_bare && rest.len() > 3)
        else {
            return;
        };
        let value =
            |row: &Row, i: usize| unquoted(row.cells.get(i)?).replace(',', ".").parse::<f64>().ok();
        let total = |i: usize| {
            let (sum, total) =
                (rest.iter().map(|row| value(row, i)).sum::<Option<f64>>()?, value(last, i)?);
            ((sum - total).abs() <= SUM_TOLERANCE * total.abs().max(1e-6)).then_some(total)
        };
        let totals = (0..3).map(total).collect::<Option<Vec<_>>>();
        let is_named_alike =
            !last.label.is_empty() && last.label.len() <= rest[rest.len() - 1].label.len() + 1;
        if !is_named_alike && totals.is_some_and(|totals| totals != [0.0; 3]) {
            last.doubt("the totals", self.mesh);
        }
    }
}
