//! The lines of a table: which are headings, headers or titles, and the cells of the rest.
//!
//! A line that is skipped may be a mistyped vertex. So only lines of words are skipped, only before
//! the first row, and with a note unless they are plainly a header.

use super::definitions::Definitions;
use super::nested::ListItem;
use super::row::{Role, Row, is_among};
use super::split::{bracketed, cells, parts};
use crate::algebra::number::expression::{excerpt, is_name_part, is_name_start};
use crate::formats::file::{pattern, unquoted};
use crate::{Error, Result};
use itertools::Itertools;
use std::borrow::Cow;

pub enum TableLine<'a> {
    Row(Row<'a>),
    Title,
    Nothing,
}

#[derive(Default)]
pub struct Columns {
    /// From a header: the columns of x, y and z, and the number of columns.
    header: Option<([usize; 3], usize)>,
    /// What parts the cells of the header, so that other marks are text.
    delimiter: Option<char>,
}

/// The name of the block that a line such as `Faces:` or `V =` opens; empty for `Vertices`. Above
/// the first row, `Faces: 6` is only a title.
pub fn heading(text: &str, is_first: bool) -> Option<&str> {
    let found = pattern!(r"^([A-Za-z]\w*)(?: *(=)|[ :=(]*(\d*)[ :)]*)$").captures(text)?;
    let name = found.get(1)?.as_str();
    match found.get(3) {
        None => Some(name),
        Some(count) if is_first && !count.is_empty() => None,
        _ if name.eq_ignore_ascii_case("vertices") => Some(""),
        _ => (Role::of(name) != Role::Vertices && name.ends_with(['s', 'S'])).then_some(name),
    }
}

/// Whether a cell is text, and no attempt at a number.
pub fn is_word(cell: &str, names: &Definitions) -> bool {
    let cell = unquoted(cell);
    let first = cell.split(|c| !is_name_part(c)).next().unwrap_or_default();
    let rest = cell[first.len()..].trim_start();
    let is_formula =
        cell[first.len()..].starts_with(['(', '[']) || rest.starts_with(['*', '/', '^', '+']);
    let is_constant = names.contains(first)
        || ["phi", "φ", "ϕ", "goldenratio", "nan", "inf", "pi"]
            .contains(&first.to_lowercase().as_str());
    is_rule(cell) || (first.starts_with(is_name_start) && !is_formula && !is_constant)
}

/// The column of each axis, if the cells name all three, as in `x`, `Y (mm)` or `pos_z`.
fn axes(cells: &[&str]) -> Option<[usize; 3]> {
    let column = |axis: &str| {
        let is_exact = |cell: &&str| unquoted(cell).eq_ignore_ascii_case(axis);
        let mentions = |cell: &&str| {
            cell.split(|c: char| !c.is_alphanumeric()).any(|word| word.eq_ignore_ascii_case(axis))
        };
        cells.iter().position(is_exact).or_else(|| cells.iter().position(mentions))
    };
    // As in `V1 V2 V3`, perhaps after the head of an index.
    let numbered = pattern!(
        r"^(?:\D+ )?([A-Za-z_.]+)(?:1 [A-Za-z_.]+2 [A-Za-z_.]+3|0 [A-Za-z_.]+1 [A-Za-z_.]+2)$"
    );
    if cells.len() <= 4
        && numbered.is_match(cells.iter().map(|cell| unquoted(cell)).join(" ").trim())
    {
        return Some([3, 2, 1].map(|back| cells.len().saturating_sub(back)));
    }
    let named =
        || Some([column("x")?, column("y")?, column("z")?]).filter(|at| at.iter().all_unique());
    let has_index = cells.len() == 4 && is_among(unquoted(cells[0]), "id idx index no nr");
    named().or(has_index.then_some([1, 2, 3]))
}

fn is_rule(cell: &str) -> bool {
    cell.len() > 2 && cell.chars().all(|c| "-=:_*".contains(c))
}

/// Moves a word before the coordinates, perhaps after a running number, to the label.
pub fn take_label(row: &mut Row, names: &Definitions) {
    let is_numbered = row.cells.len() == 5 && row.cells[0].parse::<usize>().is_ok();
    let at = usize::from(is_numbered);
    let may_be_label = |word: &str| {
        row.is_bare || word != unquoted(word) || (word != "null" && row.cells.len() == 4)
    };
    if let Some(Cow::Borrowed(word)) = row
        .cells
        .get(at)
        .filter(|word| row.cells.len() > 3 && is_word(word, names) && may_be_label(word))
    {
        row.label = unquoted(word);
        row.cells.drain(..=at);
    }
}

/// Whether a title might be a vertex gone wrong: it has three cells or more, one short or no word.
pub fn could_be_vertex(title: &str) -> bool {
    let cells: Vec<_> = cells(title).into_iter().filter(|cell| !cell.is_empty()).collect();
    cells.len() >= 3
        && cells.iter().any(|cell| {
            cell.len() <= 2 || !cell.starts_with(|c: char| c.is_alphabetic() || c == '(')
        })
}

impl Columns {
    /// Reads a line that is no list in brackets. `node` is that line, parted at a key.
    pub fn line<'a>(
        &mut self,
        text: &'a str,
        node: &ListItem<'a>,
        names: &Definitions,
        is_first: bool,
    ) -> Result<TableLine<'a>> {
        let is_word = |cell: &&str| is_word(cell, names);
        let key = node
            .key
            .filter(|key| !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || c == '_'));
        if let Some(label) = key
            && let value @ [_, _, _] = &cells(node.text)[..]
            && !value.iter().any(is_word)
        {
            return Ok(TableLine::Row(Row {
                label,
                is_bare: true,
                ..Row::new(text, value.to_vec())
            }));
        }
        let mut all = cells(text);
        if let [only] = all[..] {
            let inner = bracketed(only).filter(|found| found.0.is_empty());
            all = cells(inner.map_or(unquoted(only), |found| found.2));
        }
        if let Some((mark, (_, width))) = self.delimiter.zip(self.header) {
            all = Some(parts(text, |c| c == mark).collect_vec())
                .filter(|cells| cells.len() == width && (mark != '\t' || all.len() < 3))
                .unwrap_or(all);
        }
        let filled = all.iter().copied().filter(|cell| !unquoted(cell).is_empty()).collect_vec();
        if filled
            .iter()
            .all(|cell| is_rule(cell) || (self.header.is_some() && cell.chars().all(|c| c == '_')))
        {
            return Ok(TableLine::Nothing);
        }
        let words = filled.iter().copied().filter(is_word).count();
        let is_name = |i: &usize| is_word(&all[*i]) || ["x", "y", "z"].contains(&all[*i]);
        if let Some(columns) =
            (words >= 2).then(|| axes(&all)).flatten().filter(|at| at.iter().all(is_name))
            && (is_first || all[columns[0]].contains(['x', 'X']))
        {
            self.header = Some((columns, all.len()));
            self.delimiter = [';', '|', '\t', ','].into_iter().find(|mark| text.contains(*mark));
            return Ok(TableLine::Nothing);
        }
        let is_unit = |cell: &&str| {
            let unit = unquoted(cell).trim_matches(['(', ')', '[', ']']);
            unit == "-" || unit == "%" || (is_word(&unit) && unit.len() <= 8)
        };
        let numbers = filled.len() - words;
        let is_prose = filled.iter().any(|cell| is_word(cell) && cell.len() > 3);
        let has_vertex = self.header.is_some() && numbers > 0
            || numbers >= 2 && words == 1
            || filled.last_chunk::<3>().is_some_and(|last| !last.iter().any(is_word));
        let is_title = is_word(&filled[0]) && (numbers == 0 || is_prose) && !has_vertex;
        if is_first && (is_title || (self.header.is_some() && filled.iter().all(is_unit))) {
            return Ok(TableLine::Title);
        }
        let mut row =
            Row { is_bare: true, is_under_header: self.header.is_some(), ..Row::new(text, filled) };
        let Some((columns, width)) = self.header.filter(|_| !is_first || row.cells.len() > 1)
        else {
            return Ok(TableLine::Row(row));
        };
        let used =
            all.iter().rposition(|cell| !unquoted(cell).is_empty()).map_or(0, |last| last + 1);
        let cause = match columns
            .map(|i| all.get(i).copied().filter(|cell| !unquoted(cell).is_empty()))
        {
            [Some(x), Some(y), Some(z)] if used <= width => {
                row.label = (0..all.len())
                    .filter(|i| !columns.contains(i))
                    .map(|i| all[i])
                    .find(is_word)
                    .map_or("", unquoted);
                row.cells = [x, y, z].map(Cow::from).into();
                return Ok(TableLine::Row(row));
            }
            // Under a bare `x y z`, rows may be spaced freely, or have names as R and pandas print.
            _ if columns == [0, 1, 2] && width == 3 => return Ok(TableLine::Row(row)),
            _ if used > width => format!("there are {used} columns, and the header has {width}"),
            _ => "a coordinate is missing".into(),
        };
        Err(Error::input(format!("`{}`: {cause}", excerpt(text.trim()))))
    }
}
