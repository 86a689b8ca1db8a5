//! Lists in brackets: JSON, and what Python, Mathematica, Maple, MATLAB, Julia, R and others write.
//!
//! All of these are trees of lists whose items may have keys. serde_json would round the numbers
//! and refuse the expressions, so the leaves are kept as text.

use super::row::{Block, Role, Row, VERTEX_NAMES, is_among};
use super::split::{CLOSING, Code, OPENING, bracketed, cells, keyed, parts, scan};
use crate::algebra::number::expression::is_name_part;
use crate::formats::file::{expected, fault, pattern};
use crate::{Error, Result};
use itertools::Itertools;

/// The deepest nesting of lists that is looked into.
const MAX_DEPTH: usize = 8;
/// The most items in one statement.
const MAX_ITEMS: usize = 1 << 20;

/// Functions that give a number, whatever their arguments look like.
const FUNCTIONS: &str = "root rational fraction pow power sqrt";

#[derive(Default)]
pub struct ListItem<'a> {
    pub key: Option<&'a str>,
    pub text: &'a str,
    /// The function that the items are the arguments of, if any.
    function: &'a str,
    items: Option<Vec<ListItem<'a>>>,
    /// Whether each item is a row of cells.
    is_matrix: bool,
    /// What stands before and after the list, as in `2*[…]/3` or `[…].T`.
    around: [&'a str; 2],
}

/// The items in brackets, and whether they are the rows of a matrix. Semicolons part those, and so
/// do lines without commas. A long row of an inner list may be wrapped.
fn split(inner: &str, bracket: char, depth: usize) -> (Vec<&str>, bool) {
    let filled =
        |delimiter: char| parts(inner, move |c| c == delimiter).filter(|part| !part.is_empty());
    for delimiter in [';', '\n'] {
        let width = |row: &str| if row.ends_with(',') { 0 } else { cells(row).len() };
        let fits = |width| {
            width == 3
                || (width > 3 && (delimiter == ';' || depth == 0) && !inner.starts_with(OPENING))
        };
        if bracket == '['
            && filled(delimiter).nth(1).is_some()
            && filled(delimiter).map(width).all_equal_value().is_ok_and(fits)
        {
            return (filled(delimiter).collect(), true);
        }
    }
    let mut items = match cells(inner) {
        _ if filled(';').nth(1).is_some() => parts(inner, |c| c == ';').collect(),
        _ if parts(inner, |c| c == ',').nth(1).is_some() || keyed(inner).is_some() => {
            parts(inner, |c| c == ',').collect()
        }
        words if words.len() >= 3 => words,
        _ => vec![inner.trim()],
    };
    items.pop_if(|last| last.is_empty());
    (items, false)
}

/// The start and the end of each outermost pair of brackets, with the name before it.
fn groups(text: &str) -> impl Iterator<Item = (usize, usize)> {
    let brackets = scan(text)
        .filter(|(_, c, depth)| *depth == 0 && (OPENING.contains(c) || CLOSING.contains(c)));
    brackets.tuples().map(|((open, ..), (close, ..))| {
        let before = text[..open].trim_end_matches(|c| is_name_part(c) || c == '.');
        let name =
            text[before.len()..open].trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        (open - name.len(), close + 1)
    })
}

/// What follows a list, less the methods that keep its numbers.
fn without_methods(after: &str) -> &str {
    let methods = pattern!(
        r"^(\.T\b|\.?'|\.(astype|tolist|transpose)\([^()]*\)|\.reshape\(+-?\d+, *3\)+)*\s*(\.[*/])?"
    );
    let found = methods.captures(after).map(|found| found[0].len() - found.get(3).map_or(0, |_| 1));
    &after[found.unwrap_or_default()..]
}

/// Whether the texts around a list only multiply it. A bare number before it may be a label.
fn are_factors(before: &str, list: &str, after: &str) -> bool {
    let after = without_methods(after);
    let is_product =
        |text: &str| parts(text.trim_start_matches('-'), |c| "+-,;|\t".contains(c)).count() == 1;
    let multiplies = ["", "-"].contains(&before)
        || before.ends_with('*')
        || (list.starts_with("{{") && before.parse::<f64>().is_ok())
        || pattern!(r"(?i)/|√|sqrt").is_match(before);
    multiplies
        && (after.is_empty() || after.starts_with(['*', '/']))
        && is_product(before)
        && is_product(after)
}

impl<'a> ListItem<'a> {
    /// The tree of a text. What is not a list is a leaf.
    pub fn parse(text: &'a str) -> Result<Self> {
        Self::parse_within(text, 0, &mut { MAX_ITEMS })
    }

    /// The tree of the brackets that a text begins with.
    pub fn at_start(text: &'a str) -> Result<Self> {
        let (_, end) =
            groups(text).next().ok_or_else(|| Error::input("a bracket is never closed"))?;
        Self::parse(&text[..end])
    }

    fn parse_within(text: &'a str, depth: usize, allowance: &mut usize) -> Result<Self> {
        *allowance = allowance
            .checked_sub(1)
            .ok_or_else(|| Error::input(format!("a list has more than {MAX_ITEMS} items")))?;
        let (key, text) = keyed(text).map_or((None, text), |(key, value)| (Some(key), value));
        let leaf = Self { key, text, ..Self::default() };
        let spans = match bracketed(text) {
            _ if depth >= MAX_DEPTH => Vec::new(),
            Some(_) => vec![(0, text.len())],
            None if text.contains([',', ';', '[', '{']) => groups(text).take(MAX_DEPTH).collect(),
            None => Vec::new(),
        };
        for (start, end) in spans {
            let around = [text[..start].trim(), text[end..].trim()];
            let found =
                bracketed(&text[start..end]).filter(|(name, ..)| !is_among(name, FUNCTIONS));
            let Some((function, bracket, inner)) = found.filter(|_| {
                around == ["", ""] || are_factors(around[0], &text[start..], around[1])
            }) else {
                continue;
            };
            let (items, is_matrix) = split(inner, bracket, depth);
            let items: Vec<_> = items
                .into_iter()
                .map(|item| Self::parse_within(item, depth + 1, allowance))
                .try_collect()?;
            let is_expression = matches!(&items[..], [only] if !only.is_list() && only.key.is_none())
                && (bracket == '(' || !function.is_empty());
            if !is_expression {
                return Ok(Self { function, items: Some(items), is_matrix, around, ..leaf });
            }
        }
        Ok(leaf)
    }

    pub fn is_list(&self) -> bool {
        self.items.is_some()
    }

    pub fn items(&self) -> &[Self] {
        self.items.as_deref().unwrap_or_default()
    }

    fn name(&self) -> &'a str {
        self.key.unwrap_or_default()
    }

    fn item(&self, names: &str) -> Option<&Self> {
        self.items().iter().find(|item| is_among(item.name(), names))
    }

    /// The items `x`, `y` and `z`: the coordinates of a point, or three columns.
    fn axes(&self) -> Option<[&Self; 3]> {
        Some([self.item("x")?, self.item("y")?, self.item("z")?])
    }

    /// Collects the outermost lists of some kind, each after the list that holds it.
    fn find<'b>(
        &'b self,
        is_wanted: &dyn Fn(&Self) -> bool,
        found: &mut Vec<(&'b Self, &'b Self)>,
    ) {
        let before = found.len();
        found.extend(self.items().iter().filter(|item| is_wanted(item)).map(|list| (self, list)));
        if found.len() == before {
            self.items().iter().for_each(|item| item.find(is_wanted, found));
        }
    }

    /// The blocks of a whole statement. A list under a name for vertices is all that counts of it.
    pub fn statement(&self, code: &Code) -> Result<Vec<Block<'a>>> {
        if Role::of(self.name()) != Role::Vertices {
            return Ok(self.blocks(code).unwrap_or_default());
        }
        let is_named = |node: &Self, names| {
            let is_long = node.items().len() > 3 || node.items().iter().any(Self::is_list);
            is_long && is_among(node.name(), names) && node.axes().is_none_or(|[x, ..]| x.is_list())
        };
        let kinds: [&dyn Fn(&Self) -> bool; 3] = [
            &|node| is_named(node, VERTEX_NAMES[0]),
            &|node| node.axes().is_some_and(|[x, ..]| x.is_list()),
            &|node| is_named(node, VERTEX_NAMES[1]),
        ];
        let mut found = Vec::new();
        kinds.into_iter().any(|is_wanted| {
            self.find(is_wanted, &mut found);
            !found.is_empty()
        });
        match found[..] {
            [] => self.blocks(code),
            [(owner, list)] => {
                let rays = owner.item("rays ieqs eqns").filter(|rays| !rays.items().is_empty());
                if let Some(rays) = rays {
                    let cause = format!("`{}` are not read; print the vertices", rays.name());
                    return fault(code.line(rays.text), cause);
                }
                let faces =
                    owner.items().iter().filter(|item| Role::of(item.name()) == Role::Faces);
                let faces = faces.flat_map(|faces| faces.blocks(code).unwrap_or_default());
                let mut blocks = list.blocks(code)?;
                if let Some(first) = blocks.first_mut().filter(|_| self.key.is_some()) {
                    first.name = self.name();
                }
                Ok(blocks.into_iter().chain(faces).collect())
            }
            [_, (_, second), ..] => {
                fault(code.line(second.text), "there is more than one list of vertices")
            }
        }
    }

    /// The rows in a list: in one block, or in several if they may stand for different things.
    fn blocks(&self, code: &Code) -> Result<Vec<Block<'a>>> {
        let (items, is_call) = (self.items(), !self.function.is_empty());
        let is_cell =
            |item: &Self| !item.is_list() && item.name().chars().all(|c| c.is_ascii_digit());
        let row =
            |cells: Vec<&'a str>| vec![Block::new(self.text, vec![Row::new(self.text, cells)])];
        let mut blocks = if let Some(rows) = self.sparse() {
            vec![Block::new(self.text, rows)]
        } else if let Some(axes) = self.axes() {
            match axes[0].is_list() {
                true => {
                    axes.map(|axis| axis.blocks(code)).into_iter().flatten_ok().try_collect()?
                }
                false => row(axes.map(|axis| axis.text).into()),
            }
        } else if let Some(point) =
            self.item("position coordinates coords xyz").filter(|item| item.is_list())
        {
            point.blocks(code)?
        } else if !self.is_list() && self.key.is_none_or(|_| cells(self.text).len() == 3) {
            row(cells(self.text))
        } else if !self.is_list() {
            return Err(code.at(self.text)(expected("a vertex of three coordinates", self.text)));
        } else if !items.is_empty()
            && items.iter().all(is_cell)
            && !self.is_matrix
            && (items.len() == 3 || items.iter().any(|item| cells(item.text).len() != 3))
        {
            row(items.iter().map(|item| item.text).collect())
        } else {
            // The other arguments of a call are its options.
            let has_list = items.iter().any(|item| item.is_list() && item.key.is_none());
            let is_data = |item: &&Self| match Role::of(item.name()) {
                Role::Vertices => !is_call || !has_list || (item.is_list() && item.key.is_none()),
                role => role == Role::Faces,
            };
            items.iter().filter(is_data).map(|item| item.blocks(code)).flatten_ok().try_collect()?
        };
        let is_vertices = |block: &Block| block.role() == Role::Vertices;
        let are_points = blocks.iter().all(|block| block.rows.len() == 1 && is_vertices(block));
        // Four lists or more are the faces of a solid, each with its own corners.
        if are_points || (blocks.len() > 3 && blocks.iter().all(|block| block.name.is_empty())) {
            let rows = blocks.into_iter().flat_map(|block| block.rows).collect();
            blocks = vec![Block::new(self.text, rows)];
        }
        // A column, as in `[[1], [2], [3]]`.
        if let [block] = &mut blocks[..]
            && block.rows.len() == 3
            && block.rows.iter().all(|row| row.cells.len() == 1)
        {
            block.rows = vec![Row::new(self.text, block.rows.drain(..).flat_map(|row| row.cells))];
        }
        let is_several = blocks.len() > 1;
        for (i, block) in blocks.iter_mut().enumerate() {
            if let [row] = &mut block.rows[..] {
                row.label = self.key.or(is_call.then_some(self.function)).unwrap_or(row.label);
                row.text = self.text;
                block.rows = self.folded(&block.rows[0]).unwrap_or(std::mem::take(&mut block.rows));
            }
            if self.key.is_some() && (i == 0 || Role::of(self.name()) != Role::Vertices) {
                block.name = self.name();
            }
            let (before, after) =
                (self.around[0].replace(".*", "*"), without_methods(self.around[1]));
            if !(before.is_empty() && after.is_empty()) {
                let is_whole = before.ends_with(['*', '-']) || before.is_empty();
                block.multiply(&if is_whole { before } else { before + "*" }, after);
            }
            block.calls.extend(is_call.then_some(self.function));
            block.is_apart |= is_several || self.key.is_some();
            block.is_list = true;
        }
        Ok(blocks)
    }

    /// The rows of Maple's `Matrix(4, 3, {(1, 1) = 2, …})`, which leaves the zeros out.
    fn sparse(&self) -> Option<Vec<Row<'a>>> {
        let [height, width, entries, ..] = self.items() else { return None };
        let [height, width]: [usize; 2] = [height.text.parse().ok()?, width.text.parse().ok()?];
        let fits =
            entries.text.starts_with('{') && (1..=MAX_ITEMS).contains(&height.checked_mul(width)?);
        let mut rows = fits.then(|| vec![Row::new(self.text, vec!["0"; width]); height])?;
        for entry in entries.items() {
            let place = entry.key?.trim_matches(['(', ')']).split(',');
            let (i, j) = place
                .map(|index| index.trim().parse::<usize>().ok()?.checked_sub(1))
                .collect_tuple()?;
            *rows.get_mut(i?)?.cells.get_mut(j?)? = entry.text.into();
        }
        Some(rows)
    }

    /// The rows of a matrix that is given as one flat list, if something says how it is folded.
    fn folded(&self, flat: &Row<'a>) -> Option<Vec<Row<'a>>> {
        let count = Some(flat.cells.len()).filter(|count| *count > 3 && count.is_multiple_of(3))?;
        let are_triples = if is_among(self.function, "matrix structure") {
            // R fills a matrix column by column, and the others row by row.
            let by_rows = self.item("byrow").is_some_and(|flag| flag.text.starts_with('T'))
                || !self.items().iter().any(|item| item.function == "c");
            let sizes = self.item("dim").map_or(self.items(), Self::items).iter();
            let mut sizes = sizes.filter(|size| size.key.is_none_or(|key| key.starts_with("nrow")));
            let rows = sizes.find_map(|size| size.text.parse::<usize>().ok());
            let columns = self.item("ncol ncols").and_then(|size| size.text.parse::<usize>().ok());
            let rows = rows
                .or_else(|| count.checked_div(columns?))
                .filter(|rows| [3, count / 3].contains(rows))?;
            by_rows != (rows == 3)
        } else {
            let is_plain =
                self.function.is_empty() || self.function.to_lowercase().ends_with("array");
            let is_named = is_plain && is_among(self.name(), VERTEX_NAMES[0]);
            Some(true).filter(|_| is_named || self.around[1].contains("reshape"))?
        };
        let cell = |i: usize, axis: usize| {
            flat.cells[if are_triples { 3 * i + axis } else { axis * count / 3 + i }].clone()
        };
        let row = |i: usize| Row::new(flat.text, [0, 1, 2].map(|axis| cell(i, axis)));
        Some((0..count / 3).map(row).collect())
    }
}
