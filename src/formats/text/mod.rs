//! Free text: rows of coordinates, lists in brackets, sentences, and definitions of constants.
//!
//! One reader takes all of them, since files mix them: McCooey's have definitions and bracketed
//! rows, and a Python file has a definition and a list. It goes in stages:
//!
//! 1. [`dialect`] rewrites what only one program prints, and [`split`] cuts the text into statements.
//! 2. [`definitions`] takes the constants.
//! 3. [`table`] and [`nested`] make blocks of rows of the rest, and [`vertices`] picks from them.
//!    Or [`stated`] spells out signs and permutations.
//! 4. The cells of those rows are evaluated.

mod block;
mod cell;
mod definitions;
mod dialect;
mod nested;
mod program;
mod roots;
mod row;
mod scad;
mod split;
mod stated;
mod table;
mod vertices;

pub use dialect::plain;
pub use nested::ListItem;

use super::file::{File, expected, fault, line_at, pattern};
use super::mesh::Mesh;
use crate::algebra::number::expression::excerpt;
use crate::{Error, Result};
use definitions::Definitions;
use itertools::Itertools;
use row::{Block, Role, Row};
use split::{Code, OPENING, cells};
use table::{Columns, TableLine};

/// The first word of the exact format that `info` writes. Its version follows.
pub const SIGNATURE: &str = "rupert-solid";
pub const VERSION: &str = "1";

pub fn read(file: &File) -> Result<Mesh> {
    if let Some(error) = &file.not_text {
        return Err(error.clone());
    }
    let mut mesh = Mesh::default();
    let text = plain(&file.text, &mut mesh.notes)?;
    let (code, mut names, mut others) = (Code::new(&text), Definitions::default(), Vec::new());
    for statement in code.statements()? {
        let is_taken =
            is_preamble(statement).and_then(|is| Ok(is || names.take(statement, &code)?));
        if !is_taken.map_err(code.at(statement))? {
            others.push(statement);
        }
    }
    mesh.scope = names.evaluate()?;
    mesh.notes.append(&mut names.notes);
    let mut sorter = Sorter {
        code: &code,
        names: &names,
        table: Columns::default(),
        blocks: Vec::new(),
        is_open: false,
        has_rows: false,
        titles: Vec::new(),
        commands: Vec::new(),
    };
    if stated::recognises(&others) {
        cell::add_points(&stated::rows(&others, &code, &mut mesh)?, &code, &names, &mut mesh)?;
        if let Some(at) = file.text.find("ermut").filter(|_| !text.contains("ermut")) {
            let line = line_at(&file.text, at);
            mesh.notes.push(format!("line {line}: permutations in a comment are not applied"));
        }
        let mut seen = std::collections::BTreeSet::new();
        crate::algebra::number::Real::unify(mesh.points.iter_mut().flatten())?;
        mesh.points.retain(|point| seen.insert(point.clone()));
        return program::pass_over(&[], &mut [], &code, &names, &mut mesh).map(|()| mesh);
    }
    others
        .into_iter()
        .try_for_each(|statement| sorter.statement(statement).map_err(code.at_first(statement)))?;
    let Sorter { mut blocks, titles, commands, .. } = sorter;
    if let Some(first) = titles.first().filter(|_| blocks.iter().all(|block| block.rows.is_empty()))
    {
        let cause = format!("no vertices were found; the text begins `{}`", excerpt(first.trim()));
        return fault(code.line(first), cause);
    }
    for title in titles.into_iter().filter(|title| table::could_be_vertex(title)) {
        mesh.skip(code.line(title), title, "as a title");
    }
    program::pass_over(&commands, &mut blocks, &code, &names, &mut mesh)?;
    let (vertices, faces) = vertices::choose(blocks, &file.text, &code, &names, &mut mesh)?;
    cell::add_points(&vertices, &code, &names, &mut mesh)?;
    // Faces count from 1 if they name the last vertex by the number of vertices.
    let count = mesh.points.len();
    let start = usize::from(faces.iter().flatten().max() == Some(&count));
    for face in faces {
        mesh.add_face(face.iter().map(|index| index.wrapping_sub(start)).collect(), count)?;
    }
    Ok(mesh)
}

/// Whether a statement is there only for the program that reads the file.
fn is_preamble(statement: &str) -> Result<bool> {
    let text = statement.trim();
    if let Some(version) = text.strip_prefix(SIGNATURE).map(str::trim).filter(|v| *v != VERSION) {
        let version = excerpt(version);
        return Err(Error::input(format!(
            "this is version `{version}` of the format, and this program reads version {VERSION}"
        )));
    }
    let marks = pattern!(
        r#"^(rupert-solid|import |from \S+ import |using \w|```|(?i:where:?;?$|"?sep=.?"?$))"#
    );
    Ok(marks.is_match(text))
}

/// Sorts the statements that define nothing.
struct Sorter<'a> {
    code: &'a Code<'a>,
    names: &'a Definitions<'a>,
    table: Columns,
    blocks: Vec<Block<'a>>,
    /// Whether a further row belongs to the last block.
    is_open: bool,
    /// Whether there has been a row that is longer than a line of counts.
    has_rows: bool,
    titles: Vec<&'a str>,
    commands: Vec<&'a str>,
}

impl<'a> Sorter<'a> {
    fn statement(&mut self, statement: &'a str) -> Result<()> {
        let text = statement.trim().trim_end_matches([';', ',']).trim_end();
        let is_first = !self.has_rows;
        if let Some(name) = table::heading(text, is_first) {
            let is_apart = !name.is_empty();
            self.blocks.push(Block { text, name, is_apart, ..Block::default() });
            self.is_open = true;
            return Ok(());
        }
        if program::is_command(text, self.names) {
            if is_first && !text.contains('=') { &mut self.titles } else { &mut self.commands }
                .push(text);
            return Ok(());
        }
        let mut nodes = vec![ListItem::parse(text)?];
        if !nodes[0].is_list() && text.starts_with(OPENING) {
            // Several bracketed points on one line.
            let several: Vec<_> = cells(text).into_iter().map(ListItem::parse).try_collect()?;
            if several.iter().all(|node| node.is_list() && node.text.contains([',', ';', ' '])) {
                nodes = several;
            }
        }
        let in_section =
            self.is_open && self.blocks.last().is_some_and(|last| last.role() != Role::Vertices);
        if nodes[0].is_list() {
            for node in nodes {
                let blocks = node.statement(self.code)?;
                let is_point = matches!(&blocks[..], [only] if only.rows.len() == 1 && only.role() == Role::Vertices);
                for block in blocks {
                    if is_point || (in_section && block.name.is_empty()) {
                        block.rows.into_iter().for_each(|row| self.add(row));
                    } else {
                        self.has_rows |= block.role() == Role::Vertices;
                        self.blocks.push(block);
                        self.is_open = false;
                    }
                }
            }
        } else if in_section {
            let words = text.split(|c: char| c.is_whitespace() || "{}[](),;".contains(c));
            let row = Row::new(text, words.filter(|word| !word.is_empty()));
            if row.cells.iter().any(|cell| cell.parse::<f64>().is_err()) {
                return Err(expected("numbers of vertices", text));
            }
            self.add(row);
        } else {
            match self.table.line(statement, &nodes[0], self.names, is_first)? {
                TableLine::Row(row) => self.add(row),
                TableLine::Title => self.titles.push(statement),
                TableLine::Nothing => {}
            }
        }
        Ok(())
    }

    fn add(&mut self, row: Row<'a>) {
        self.has_rows |= row.cells.len() > 2;
        match self.blocks.last_mut().filter(|_| self.is_open) {
            Some(block) => block.rows.push(row),
            None => self.blocks.push(Block::new(row.text, vec![row])),
        }
        self.is_open = true;
    }
}
