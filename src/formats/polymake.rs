//! polymake's data files: its JSON, and its older plain and XML files. A script is free text.
//!
//! Each is a set of properties, of which one matrix is needed. Only those of the polytope itself count,
//! and not those of its parts. An entry may be `a+brc`, or `[a, b, c]` in JSON, for a + b√c.

use super::file::{File, at_line, fault, pattern, unquoted, whole_number};
use super::mesh::Mesh;
use super::text::{self, Value};
use super::{homogeneous, xml};
use crate::{Error, Result};
use itertools::Itertools;

/// The matrices that have to be empty, and those that give the solid.
const DEGENERATE: [&str; 4] = ["EQUATIONS", "AFFINE_HULL", "INPUT_LINEALITY", "LINEALITY_SPACE"];
const DEFINING: [&str; 4] = ["VERTICES", "POINTS", "FACETS", "INEQUALITIES"];

struct Matrix {
    name: String,
    line: usize,
    rows: Vec<Vec<String>>,
}

fn is_wanted(name: &str) -> bool {
    DEGENERATE.contains(&name) || DEFINING.contains(&name)
}

pub fn recognises(file: &File) -> bool {
    let has = |marks: &[&str]| marks.iter().any(|mark| file.text.contains(mark));
    let rows = pattern!(r"(?m)^(POINTS|VERTICES)\s*(\n *1( +\S+){3} *){2}$|^INEQUALITIES *$");
    match file.text.trim_start().chars().next() {
        Some('{' | '<') => {
            has(&["polytope::"]) || has(&["\"_ns\"", "xmlns="]) && has(&["polymake"])
        }
        _ => {
            has(&["_application polytope", "_type Polytope"])
                || has(&DEFINING) && rows.is_match(&file.text)
        }
    }
}

pub fn read(file: &File) -> Result<Mesh> {
    let matrices = match file.text.trim_start().chars().next() {
        Some('{') => text::with_tree(&file.text, json)?,
        Some('<') => from_xml(&file.text)?,
        _ => plain(file)?,
    };
    if let Some(second) = matrices.iter().duplicates_by(|matrix| &matrix.name).next() {
        return fault(
            second.line,
            format!("{} is given twice; give one solid in a file", second.name),
        );
    }
    let named =
        |name: &str| matrices.iter().find(|matrix| matrix.name == name && !matrix.rows.is_empty());
    if let Some(Matrix { name, line, .. }) = DEGENERATE.into_iter().find_map(named) {
        return fault(*line, format!("with {name}, the polyhedron is flat or unbounded"));
    }
    let missing =
        || Error::input("the polymake file has no VERTICES, POINTS, FACETS or INEQUALITIES");
    let Matrix { name, line, rows } = DEFINING.into_iter().find_map(named).ok_or_else(missing)?;
    let mut mesh = Mesh::default();
    let plain = |word: &String| pattern!(r"r(\d+(/\d+)?)$").replace(word, "*sqrt($1)").into_owned();
    let rows = rows
        .iter()
        .map(|words| homogeneous::row(&mut mesh, &words.iter().map(plain).collect_vec()));
    let solid = if DEFINING[..2].contains(&name.as_str()) {
        homogeneous::points
    } else {
        homogeneous::intersection
    };
    rows.try_collect().and_then(solid).map_err(|error| at_line(*line)(error.at(name)))
}

/// A row from its entries that are not zero, each after its column.
fn dense<'a>(entries: impl Iterator<Item = (&'a str, String)>) -> Result<Vec<String>> {
    let mut row = vec!["0".to_owned(); 4];
    for (column, entry) in entries {
        let outside = || Error::input("a row has more columns than the 4 of three dimensions");
        *row.get_mut(whole_number(column)?).ok_or_else(outside)? = entry;
    }
    Ok(row)
}

fn json(object: &Value) -> Result<Vec<Matrix>> {
    let entry = |value: &Value| match value.items() {
        [a, b, c] => {
            format!("{} + ({})*sqrt({})", unquoted(&a.text), unquoted(&b.text), unquoted(&c.text))
        }
        _ => unquoted(&value.text).to_owned(),
    };
    // A sparse row has columns for keys, and a last `{"cols": 4}` gives the width.
    let row = |row: &Value| match row.source[0].text {
        "{" => dense(
            row.items()
                .iter()
                .filter(|item| item.key != "_dim")
                .map(|item| (item.key.as_str(), entry(item))),
        ),
        _ => Ok(row.items().iter().map(entry).collect()),
    };
    let matrix = |value: &Value| {
        let line = value.source.first().map_or(1, |token| token.line);
        let rows = value
            .items()
            .iter()
            .filter(|row| row.item("cols").is_none_or(|width| width.text != "4"));
        Ok(Matrix {
            name: value.key.clone(),
            line,
            rows: rows.map(row).try_collect().map_err(at_line(line))?,
        })
    };
    object.items().iter().filter(|value| is_wanted(&value.key)).map(matrix).collect()
}

fn from_xml(text: &str) -> Result<Vec<Matrix>> {
    let document = xml::parse(text)?;
    let lines = xml::Lines::of(&document);
    let words = |node: roxmltree::Node| {
        node.descendants()
            .filter(|node| node.is_text())
            .filter_map(|node| node.text())
            .flat_map(str::split_whitespace)
            .map(String::from)
            .collect_vec()
    };
    let entry = |node: roxmltree::Node| match &words(node)[..] {
        [a, b, c] => format!("{a} + ({b})*sqrt({c})"),
        other => other.join(" "),
    };
    let row = |row: roxmltree::Node| {
        let entries = row.children().filter(|node| node.is_element()).collect_vec();
        match entries.first() {
            None => Ok(words(row)),
            Some(first) if first.has_attribute("i") => dense(
                entries.iter().map(|node| (node.attribute("i").unwrap_or_default(), entry(*node))),
            ),
            Some(_) => Ok(entries.into_iter().map(entry).collect()),
        }
    };
    let matrix = |property: roxmltree::Node| {
        let (name, line) =
            (property.attribute("name").filter(|name| is_wanted(name))?, lines.line(property));
        let rows = property
            .children()
            .filter(|node| node.is_element())
            .flat_map(|matrix| matrix.children());
        let rows = rows
            .filter(|node| node.is_element() || !words(*node).is_empty())
            .map(row)
            .try_collect();
        Some(rows.map(|rows| Matrix { name: name.into(), line, rows }).map_err(at_line(line)))
    };
    document.root_element().children().filter_map(matrix).collect()
}

/// A property is its name on a line, and the lines up to an empty one.
fn plain(file: &File) -> Result<Vec<Matrix>> {
    let (mut all, mut is_open) = (Vec::<Matrix>::new(), false);
    for (line, text) in
        (1..).zip(file.text.lines().map(str::trim)).filter(|(_, text)| !text.starts_with('#'))
    {
        let text = text.split('#').next().unwrap_or_default().trim_end();
        let is_name = text.starts_with(char::is_uppercase) && !text.contains(' ');
        match all.last_mut() {
            _ if text.is_empty() => is_open = false,
            _ if is_name && !(is_open && text.contains(char::is_lowercase)) => {
                all.push(Matrix { name: text.into(), line, rows: Vec::new() });
                is_open = true;
            }
            Some(matrix) if is_open && is_wanted(&matrix.name) => {
                matrix.rows.push(plain_row(text).map_err(at_line(line))?)
            }
            Some(_) if is_open => {}
            _ if text.starts_with('_') => {}
            _ => return fault(line, "this line belongs to no property"),
        }
    }
    all.retain(|matrix| is_wanted(&matrix.name));
    Ok(all)
}

/// Numbers between spaces, or a sparse row such as `(4) (0 1) (2 5)`.
fn plain_row(text: &str) -> Result<Vec<String>> {
    if !pattern!(r"^\(4\)( *\(\d [^\s()]+\))*$").is_match(text) {
        return Ok(text.split_whitespace().map(String::from).collect());
    }
    dense(
        text.split(['(', ')'])
            .filter_map(|entry| entry.split_once(' '))
            .filter(|(column, _)| !column.is_empty())
            .map(|(column, entry)| (column, entry.to_owned())),
    )
}
