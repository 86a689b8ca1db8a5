//! polymake's polytopes: its JSON, its older plain and XML files, and `new Polytope(POINTS=>…)`.
//!
//! Each is a set of properties, of which one matrix is needed. An entry may be `a+brc`, or `[a, b, c]`
//! in JSON, for a + b√c.

use super::file::{File, at_line, fault, line_at, pattern, unquoted};
use super::homogeneous;
use super::mesh::Mesh;
use super::text::ListItem;
use crate::{Error, Result};
use itertools::Itertools;
use regex_lite::Regex;

pub fn recognises(file: &File) -> bool {
    let has = |marks: &[&str]| marks.iter().any(|mark| file.text.contains(mark));
    let rows = pattern!(r"(?m)^(POINTS|VERTICES)\s*(\n *1( +\S+){3} *){2}$|^INEQUALITIES *$");
    has(&["polytope::", "_application polytope", "_type Polytope", "new Polytope"])
        || (has(&["\"_ns\"", "xmlns="]) && has(&["polymake"]))
        || (has(&["POINTS", "VERTICES", "INEQUALITIES"]) && rows.is_match(&file.text))
}

pub fn read(file: &File) -> Result<Mesh> {
    for name in ["EQUATIONS", "AFFINE_HULL", "INPUT_LINEALITY", "LINEALITY_SPACE"] {
        if let Some((line, _)) = matrix(&file.text, name)?.filter(|(_, rows)| !rows.is_empty()) {
            return fault(line, format!("with {name}, the polyhedron is flat or unbounded"));
        }
    }
    for name in ["VERTICES", "POINTS", "FACETS", "INEQUALITIES"] {
        let Some((line, rows)) = matrix(&file.text, name)? else { continue };
        let mut mesh = Mesh::default();
        let rows = rows.iter().map(|words| {
            let plain =
                |word: &String| pattern!(r"r(\d+(/\d+)?)$").replace(word, "*sqrt($1)").into_owned();
            homogeneous::row(&mut mesh, &words.iter().map(plain).collect_vec())
        });
        let are_points = name == "VERTICES" || name == "POINTS";
        let solid = if are_points { homogeneous::points } else { homogeneous::intersection };
        return rows.try_collect().and_then(solid).map_err(|error| at_line(line)(error.at(name)));
    }
    Err(Error::input("the polymake file has no VERTICES, POINTS, FACETS or INEQUALITIES"))
}

/// The line of a property, and the entries of its rows.
fn matrix(text: &str, name: &str) -> Result<Option<(usize, Vec<Vec<String>>)>> {
    let starts = format!(r#"(?m)\b{name}"?\s*(?::|=>)\s*(\[)|^{name} *$\n?|name="{name}"[^>]*>"#);
    let starts = Regex::new(&starts).expect("it is well formed");
    let Some(found) = text.contains(name).then(|| starts.captures(text)).flatten() else {
        return Ok(None);
    };
    let (start, line) =
        found.get(0).map(|all| (all.end(), line_at(text, all.start()))).unwrap_or_default();
    let words = |row: &str| row.split_whitespace().map(String::from).collect_vec();
    let rows = if found.get(1).is_some() {
        let list = ListItem::at_start(&text[start - 1..]).map_err(at_line(line))?;
        list.items().iter().filter_map(entries).collect()
    } else if found[0].ends_with('>') {
        let property = text[start..].split("<property").next().unwrap_or_default();
        if property.contains("<e") || property.contains("<t") {
            let cause = "polymake's XML is only read with dense rows of rationals; save it as JSON";
            return fault(line, cause);
        }
        let rows = property.split("<v>").skip(1).filter_map(|row| row.split("</v>").next());
        rows.map(words).collect()
    } else {
        let rows = text[start..].lines().map(str::trim).filter(|row| !row.starts_with('#'));
        rows.take_while(|row| !row.is_empty() && !row.starts_with(char::is_uppercase))
            .map(words)
            .collect()
    };
    Ok(Some((line, rows)))
}

/// The entries of a row in brackets. A sparse row has their columns for keys; `{"cols": 4}` is no row.
fn entries(row: &ListItem) -> Option<Vec<String>> {
    let entry = |node: &ListItem| match node.items() {
        [a, b, c] => {
            format!("{} + ({})*sqrt({})", unquoted(a.text), unquoted(b.text), unquoted(c.text))
        }
        _ => unquoted(node.text).to_owned(),
    };
    if !row.text.starts_with('{') {
        return Some(row.items().iter().map(entry).collect());
    }
    let column = |node: &ListItem| node.key?.parse::<usize>().ok();
    let width = row.items().iter().filter_map(column).max()?.clamp(3, 4) + 1;
    let at = |i: usize| row.items().iter().find(|node| column(node) == Some(i));
    Some((0..width).map(|i| at(i).map_or("0".into(), entry)).collect())
}
