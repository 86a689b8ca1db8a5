//! The lines of a table: its layout, its titles, and the cells of its rows.
//!
//! A line that is skipped may be a mistyped vertex. So only lines of words are skipped, only before
//! the first row, and with a note unless they are plainly a header.

use super::constants::Constants;
use super::row::{Block, Role, Row, is_among};
use super::syntax::{cells, parts, refusal, shown, sides, trimmed};
use super::token::{Kind, Tokens, tokens};
use crate::Result;
use crate::algebra::number::expression::{is_name_part, is_name_start};
use crate::formats::file::{pattern, unquoted};
use itertools::Itertools;

pub const ABRIDGED: &str = "shows that the output is abridged; print all of it";

struct Header {
    /// The columns of x, y and z, and the number of columns.
    axes: [usize; 3],
    width: usize,
    /// What parts its cells, so that other marks are text.
    delimiter: Option<&'static str>,
}

#[derive(Default)]
pub struct Table<'a> {
    pub blocks: Vec<Block<'a>>,
    /// Whether there has been a row that is longer than a line of counts.
    pub has_rows: bool,
    header: Option<Header>,
    /// MATLAB's common factor of the rows below it.
    factor: String,
    /// In a further panel of a wide matrix, the row that the next line goes on with.
    next_in_panel: Option<usize>,
}

/// Whether a cell is text, and no attempt at a number.
pub fn is_word(cell: &str, names: &Constants) -> bool {
    let cell = unquoted(cell);
    let (first, rest) = cell.split_at(cell.find(|c| !is_name_part(c)).unwrap_or(cell.len()));
    let is_formula =
        rest.starts_with(['(', '[']) || rest.trim_start().starts_with(['*', '/', '^', '+']);
    let is_constant = names.contains(first)
        || is_among(first, "phi φ ϕ goldenratio golden_ratio nan inf pi")
        || first.starts_with("sqrt");
    first.starts_with(is_name_start) && !is_formula && !is_constant
}

/// The column of each axis, if the cells name all three, as in `x`, `Y (mm)` or `pos_z`.
fn axes(cells: &[String]) -> Option<[usize; 3]> {
    let column = |axis: &str| {
        let is_exact = |cell: &String| unquoted(cell).eq_ignore_ascii_case(axis);
        let mentions = |cell: &String| {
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
    let has_index = cells.len() == 4 && is_among(unquoted(&cells[0]), "id idx index no nr");
    named().or(has_index.then_some([1, 2, 3]))
}

/// The cells of a line. A spreadsheet may have put the whole of it in quotes.
fn texts(line: Tokens) -> Vec<String> {
    let each = |line: Tokens| cells(line).into_iter().map(shown).collect_vec();
    match trimmed(line, "; ,") {
        [only] if only.kind == Kind::Quoted => {
            tokens(unquoted(only.text), None).map_or(each(line), |inner| each(&inner))
        }
        // R numbers the rows of a matrix so.
        [index, rest @ ..]
            if index.is("[") && matches!(&index.inner[..], [_, comma] if comma.is(",")) =>
        {
            each(rest)
        }
        _ => each(line),
    }
}

impl<'a> Table<'a> {
    /// The block that a further row belongs to.
    fn open(&mut self, source: Tokens<'a>) -> &mut Block<'a> {
        if self.blocks.last().is_none_or(|last| last.is_list) {
            self.blocks.push(Block { source, ..Block::default() });
        }
        self.blocks.last_mut().expect("there is one now")
    }

    /// Begins a block, unless the open one has nothing yet but counts.
    fn begin(&mut self, source: Tokens<'a>, name: &str) -> &mut Block<'a> {
        let is_fresh = |last: &Block| {
            last.rows.is_empty()
                || last.name.is_empty() && last.rows.len() < 3 && Role::of(name) == Role::Vertices
        };
        if !is_fresh(self.open(source)) {
            self.blocks.push(Block { source, ..Block::default() });
            (self.factor, self.next_in_panel, self.header) = Default::default();
        }
        let block = self.open(source);
        block.name = if name.is_empty() && !block.name.is_empty() {
            block.name.clone()
        } else {
            name.into()
        };
        block
    }

    pub fn add(&mut self, row: Row<'a>) {
        // A point with a name ends a section of faces.
        if !row.label.is_empty() && !row.is_bare && self.open(row.source).role() != Role::Vertices {
            self.blocks.push(Block { source: row.source, ..Block::default() });
        }
        self.has_rows |= row.cells.len() > 2 && self.open(row.source).role() == Role::Vertices;
        self.open(row.source).rows.push(row);
    }

    /// Adds a list. One with no name takes that of a heading just above it.
    pub fn add_list(&mut self, mut list: Block<'a>) {
        if let Some(heading) = self.blocks.pop_if(|last| last.rows.is_empty() && !last.is_list)
            && list.name.is_empty()
        {
            (list.name, list.announced) = (heading.name, heading.announced);
        }
        self.has_rows |= list.role() == Role::Vertices;
        self.blocks.push(list);
    }

    /// Takes a line if it only lays the table out: a heading, a size, a rule, a header or its units.
    pub fn layout(&mut self, line: Tokens<'a>, names: &Constants) -> Result<bool> {
        let text = shown(line);
        if text.len() > 2 && text.chars().all(|c| "-=:_*─┼|+,; ".contains(c)) {
            // R's data.table has this for the rows that it leaves out.
            return if self.has_rows && text == "---" {
                Err(refusal(line, ABRIDGED))
            } else {
                Ok(true)
            };
        }
        let is_row =
            || !text.contains(char::is_alphabetic) && !text.starts_with("[,") || line.len() > 200;
        if is_row() {
            return Ok(false);
        }
        let heading = pattern!(r"^([A-Za-z]\w*)(?: ?(=)|[ :=(]*(\d*)[ :)]*)$").captures(&text);
        let size = pattern!(r"^(?:(\w+) = )?\[?(\d+)(?: rows x \d+ columns\]$|(?:[*x]\d+|-element)( [A-Za-z][\w{}(),.: ]*)?$)").captures(&text);
        let panel =
            pattern!(r"^(?:Columns? (\d+)(?: (?:through|and) \d+)?:?|\[,(\d+)\](?: \[,\d+\])*)$")
                .captures(&text);
        if let Some(found) = heading
            && let name = &found[1]
            && (found.get(2).is_some()
                || (self.has_rows || found[3].is_empty())
                    && (is_among(name, "vertices")
                        || Role::of(name) != Role::Vertices && name.ends_with(['s', 'S'])))
        {
            self.begin(line, name);
        } else if let Some(found) = size {
            if pattern!("HalfSpace|Halfspace|[Hh]yper[Pp]lane|Ray|Line").is_match(&text) {
                return Err(refusal(line, "announces no points; print the vertices"));
            }
            let block = if text.ends_with(']') {
                self.open(line)
            } else {
                self.begin(line, found.get(1).map_or("", |name| name.as_str()))
            };
            block.announced = found[2].parse().unwrap_or(usize::MAX);
        } else if let Some(found) = panel {
            let is_first = found.iter().skip(1).flatten().any(|column| column.as_str() == "1");
            if is_first {
                self.begin(line, "");
            }
            self.next_in_panel = (!is_first).then_some(0);
        } else if let Some(found) = pattern!(r"^1\.0+(e[-+]\d+) \*$").captures(&text) {
            self.factor = found[1].into();
        } else {
            return self.header(line, names);
        }
        Ok(true)
    }

    fn header(&mut self, line: Tokens<'a>, names: &Constants) -> Result<bool> {
        let cells = texts(line);
        let is_name = |cell: &String| is_word(cell, names) || is_among(cell, "x y z");
        let words = cells.iter().filter(|cell| is_word(cell, names)).count();
        let axes =
            axes(&cells).filter(|axes| words >= 2 && axes.iter().all(|at| is_name(&cells[*at])));
        let Some(axes) = axes.filter(|_| {
            sides(line, "= :=").is_none() && !line.iter().any(|token| token.inner.len() > 4)
        }) else {
            return Ok(false);
        };
        if self.has_rows && self.open(line).rows.len() > 2 {
            return Err(refusal(
                line,
                "begins more than one list of vertices; give one solid in a file",
            ));
        }
        let delimiter = [";", "|", "\t", ","].into_iter().find(|mark| parts(line, mark).len() > 1);
        self.header = Some(Header { axes, width: cells.len(), delimiter });
        Ok(true)
    }

    /// The cells of a line, parted as the header's are if that gives as many.
    fn cells(&self, line: Tokens) -> Vec<String> {
        match &self.header {
            Some(Header { width, delimiter: Some(mark), .. })
                if parts(line, mark).len() == *width
                    && (*mark != "\t" || texts(line).len() < 3) =>
            {
                parts(line, mark).into_iter().map(shown).collect()
            }
            _ => texts(line),
        }
    }

    /// Whether a line is one of the table's, whatever brackets it has.
    pub fn claims(&self, line: Tokens) -> bool {
        let is_numbered = line.len() > 1 && line[0].is("[") && line[0].inner.len() == 2;
        is_numbered
            || self.header.is_some()
                && texts(line).len() > 2
                && !line[0].is("(")
                && sides(line, "= :=").is_none()
    }

    /// Whether a line before the first row is words, or the units under a header.
    pub fn is_title(&self, line: Tokens, names: &Constants) -> bool {
        let cells =
            self.cells(line).into_iter().filter(|cell| !unquoted(cell).is_empty()).collect_vec();
        let is_word = |cell: &String| is_word(cell, names);
        let is_unit = |cell: &String| {
            let unit = unquoted(cell).trim_matches(['(', ')', '[', ']', '<', '>']);
            unit == "-" || unit == "%" || self::is_word(unit, names) && unit.len() <= 8
        };
        let numbers = cells.iter().filter(|cell| !is_word(cell)).count();
        let is_prose = cells.iter().any(|cell| is_word(cell) && cell.len() > 3);
        let has_vertex = self.header.is_some() && numbers > 0
            || numbers >= 2 && cells.len() == numbers + 1
            || cells.last_chunk::<3>().is_some_and(|last| !last.iter().any(is_word));
        let is_title =
            cells.first().is_none_or(is_word) && (numbers == 0 || is_prose) && !has_vertex;
        !self.has_rows && (is_title || self.header.is_some() && cells.iter().all(is_unit))
    }

    /// Takes a line in no brackets for a row.
    pub fn row(&mut self, line: Tokens<'a>, names: &Constants) -> Result<()> {
        let mut row = Row {
            source: line,
            is_bare: true,
            is_under_header: self.header.is_some(),
            ..Row::default()
        };
        if let [label, sign, rest @ ..] = line
            && sign.is(": =")
            && label.is_operand()
            && cells(rest).len() == 3
        {
            (row.label, row.cells) = (label.text.into(), texts(rest));
            self.add(row);
            return Ok(());
        }
        let mut all = self.cells(line);
        let is_filled = |cell: &String| !unquoted(cell).is_empty();
        let used = all.iter().rposition(is_filled).map_or(0, |last| last + 1);
        match self.header.as_ref().filter(|_| self.has_rows || used > 1) {
            _ if used == 0 => return Ok(()),
            Some(Header { axes, width, .. })
                if used <= *width && axes.iter().all(|at| all.get(*at).is_some_and(is_filled)) =>
            {
                let label =
                    (0..all.len()).find(|at| !axes.contains(at) && is_word(&all[*at], names));
                row.label = label.map_or("", |at| unquoted(&all[at])).into();
                all = axes.map(|at| all[at].clone()).into();
            }
            // Under a bare `x y z`, rows may be spaced freely, or have names as R and pandas print.
            None | Some(Header { axes: [0, 1, 2], width: 3, .. }) => all.retain(is_filled),
            Some(Header { width, .. }) if used > *width => {
                return Err(refusal(
                    line,
                    &format!("has {used} columns, and the header has {width}"),
                ));
            }
            Some(_) => return Err(refusal(line, "lacks a coordinate")),
        }
        row.cells = all.into_iter().map(|cell| cell + &self.factor).collect();
        let Some(next) = self.next_in_panel else {
            self.add(row);
            return Ok(());
        };
        let begun = self
            .open(line)
            .rows
            .get_mut(next)
            .ok_or_else(|| refusal(line, "goes on with no row"))?;
        begun.cells.extend(row.cells);
        (self.next_in_panel, self.has_rows) = (Some(next + 1), true);
        Ok(())
    }
}
