//! Which rows are the vertices.
//!
//! Tables hold other triples too: counts, headers, totals, triangles. Such a row is left out where
//! its label or its numbers give it away. Where it could as well be a vertex it is kept, and either
//! way a note names its line.

use super::block::one_list;
use super::definitions::Definitions;
use super::row::{self, Block, Faces, Row, closed_tails, columns, is_closed};
use super::split::Code;
use crate::Result;
use crate::algebra::number::expression::excerpt;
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

struct Chooser<'a> {
    code: &'a Code<'a>,
    /// The text with its comments.
    source: &'a str,
    mesh: &'a mut Mesh,
    faces: Faces,
}

/// The rows of three coordinates, and the faces.
pub fn choose<'a>(
    blocks: Vec<Block<'a>>,
    source: &str,
    code: &Code,
    names: &Definitions,
    mesh: &mut Mesh,
) -> Result<(Vec<Row<'a>>, Faces)> {
    let (mut rows, faces) = one_list(blocks, code, mesh)?;
    let mut chooser = Chooser { code, source, mesh, faces };
    rows.iter_mut().for_each(|row| super::table::take_label(row, names));
    let is_other = |row: &Row| {
        let label = row.label.to_lowercase();
        NO_VERTEX.split(' ').any(|word| word == label.trim_end_matches([':', '.']))
            || ["color", "colour", "total"].iter().any(|word| label.contains(word))
    };
    // What most rows have is a kind of vertex.
    if 2 * rows.iter().filter(|row| is_other(row)).count() <= rows.len() {
        rows.extract_if(.., |row| is_other(row)).for_each(|row| chooser.skip(&row, "as no vertex"));
    }
    let counts =
        rows.iter().take(2).take_while(|row| row.cells.len() < 3 && row.whole_numbers().is_some());
    let counts = rows.drain(..counts.count()).collect_vec();
    chooser.trailing_faces(&mut rows)?;
    chooser.first_row(&mut rows);
    if let Some(columns) = columns(&rows) {
        rows = columns;
    }
    chooser.leading_column(&mut rows);
    chooser.last_row(&rows);
    if let Some(row) = rows.iter().find(|row| row.cells.len() != 3) {
        let (text, count) = (excerpt(row.text.trim()), row.cells.len());
        let advice = "a header that names the columns x, y and z says which to take";
        let cause = match count {
            _ if !row.is_bare => format!("expected a vertex of three coordinates, found `{text}`"),
            ..3 => format!("`{text}`: expected three coordinates, found {count}"),
            _ => format!("`{text}`: there are {count} cells; {advice}"),
        };
        return fault(code.line(row.text), cause);
    }
    // The number of vertices, perhaps with the dimension or the number of faces.
    let announced = counts.iter().filter_map(Row::whole_numbers).concat();
    match announced[..] {
        [] => {}
        [count] | [3, count] | [count, _] if count == rows.len() => {}
        [3, count] | [count, ..] => {
            let cause = format!("the file announces {count} vertices and has {}", rows.len());
            return fault(code.line(counts[0].text), cause);
        }
    }
    Ok((rows, chooser.faces))
}

impl Chooser<'_> {
    fn skip(&mut self, row: &Row, reason: &str) {
        self.mesh.skip(self.code.line(row.text), row.text, reason);
    }

    fn doubt(&mut self, row: &Row, other: &str) {
        self.mesh.doubt(self.code.line(row.text), row.text, other);
    }

    /// Takes off the last rows if they are faces on the rows before them.
    fn trailing_faces(&mut self, rows: &mut Vec<Row>) -> Result<()> {
        let tail =
            rows.iter().rev().take_while(|row| row::faces(std::slice::from_ref(row)).is_some());
        let first = rows.len() - tail.count();
        let each =
            rows[first..].iter().filter_map(|row| row::faces(std::slice::from_ref(row))).concat();
        let line = |i: usize| self.code.line(rows[i].text);
        let follows_gap =
            |i: usize| i > 0 && line(i) > line(i - 1) + 1 + rows[i - 1].text.matches('\n').count();
        let on_rows_before = |start: usize| {
            row::faces(&rows[start..])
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
            let mut gap = self.source.lines().take(line(start) - 1).skip(line(start - 1));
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
            Some((start, _)) => self.doubt(&rows[start], "the first of the faces"),
            // Four such rows are a tetrahedron either way.
            None if first == 0 && is_closed(&each) => match rows.len() {
                4 => self.doubt(&rows[0], "the first of a list of faces that has no vertices"),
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
                    && (numbers[0] == 1 || !first.is_bare || first.text.contains(' '))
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
                self.skip(first, &format!("as {what}"));
            }
            rows.remove(0);
            rows.iter_mut().for_each(|row| row.is_under_header |= what == "a header");
        } else if !has_twin() {
            self.doubt(first, what);
        }
    }

    /// Takes off a column that numbers the rows, or holds the 1 of homogeneous coordinates.
    fn leading_column(&mut self, rows: &mut [Row]) {
        let number = |row: &Row| {
            let text = unquoted(row.cells.first().filter(|_| row.cells.len() == 4)?);
            text.trim_end_matches(".0").trim_end_matches([':', '.', ')']).parse::<usize>().ok()
        };
        let Some(numbers) =
            rows.iter().map(number).collect::<Option<Vec<_>>>().filter(|n| !n.is_empty())
        else {
            return;
        };
        let is_running =
            numbers[0] <= 1 && numbers.iter().copied().eq(numbers[0]..numbers[0] + numbers.len());
        let meaning = match () {
            () if is_running => None,
            () if numbers.iter().all(|n| *n == 1) => Some("the 1 of homogeneous points"),
            () if rows[0].is_under_header && numbers.iter().all_unique() => Some("an index"),
            () => return,
        };
        let line = self.code.line(rows[0].text);
        self.mesh.notes.extend(
            meaning.map(|what| format!("from line {line} on, the first column was read as {what}")),
        );
        rows.iter_mut().for_each(|row| drop(row.cells.remove(0)));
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
            self.doubt(last, "the totals");
        }
    }
}
