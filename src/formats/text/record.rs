//! Finds the vertices and the faces in a tree of lists, by the keys of its items and by its shape.

use super::row::{Block, Role, Row, VERTEX_NAMES, is_among};
use super::syntax::refusal;
use super::value::Value;
use crate::Result;
use crate::formats::file::unquoted;
use itertools::Itertools;

/// Beside the vertices, these keys would make another solid of them.
const CHANGING: &str =
    "rays lines ieqs eqns inequalities transform matrix stretch generators dual w";

/// The blocks of a value that has this name.
pub fn blocks<'a>(value: &Value<'a>, name: &str) -> Result<Vec<Block<'a>>> {
    if Role::of(name) != Role::Vertices {
        let rows = if value.is_flat() { std::slice::from_ref(value) } else { value.items() };
        return Ok(vec![Block::list(value.source, name, rows.iter().map(Value::row).collect())]);
    }
    let is_named = |item: &Value, names| {
        let is_long = item.items().len() > 3 || item.items().iter().any(Value::is_list);
        is_long && is_among(&item.key, names) && (axes(item).is_none() || has_columns(item))
    };
    let kinds: [&dyn Fn(&Value) -> bool; 3] =
        [&|item| is_named(item, VERTEX_NAMES[0]), &has_columns, &|item| {
            is_named(item, VERTEX_NAMES[1])
        }];
    for is_wanted in kinds {
        let found = find(value, is_wanted)?;
        if !found.is_empty() {
            return found.into_iter().map(|item| blocks(item, &item.key)).flatten_ok().collect();
        }
    }
    by_shape(value, name)
}

/// The outermost items of some kind, and the faces beside them. All else around them has to have a key.
fn find<'v, 'a>(
    value: &'v Value<'a>,
    is_wanted: &dyn Fn(&Value) -> bool,
) -> Result<Vec<&'v Value<'a>>> {
    let is_here = value.items().iter().any(is_wanted);
    let (mut found, mut stray) = (Vec::new(), None);
    for item in value.items() {
        let is_faces = item.is_list() && Role::of(&item.key) == Role::Faces;
        let more = match is_here {
            true => Vec::from_iter((is_wanted(item) || is_faces).then_some(item)),
            false => find(item, is_wanted)?,
        };
        stray = stray.or((more.is_empty() && item.key.is_empty()).then_some(item));
        found.extend(more);
    }
    match stray {
        _ if found.is_empty() => Ok(found),
        Some(stray) => Err(refusal(stray.source, "stands beside the vertices, and is not read")),
        None => refuse_changes(value).map(|()| found),
    }
}

fn refuse_changes(record: &Value) -> Result<()> {
    let changes = |item: &&Value| {
        let mut texts = item.cells().into_iter().map(|cell| unquoted(&cell.text));
        match is_among(&item.key, "scale scaling") {
            true => !texts.all_equal(),
            // A name says what the dual is, and an empty list or a 1 changes nothing.
            false => {
                is_among(&item.key, CHANGING)
                    && texts.any(|text| {
                        is_among(text, "true")
                            || !text.starts_with(char::is_alphabetic) && text.parse() != Ok(1.0)
                    })
            }
        }
    };
    let Some(item) = record.items().iter().find(changes) else { return Ok(()) };
    Err(refusal(
        item.source,
        &format!("is the value of `{}`, which is not applied; print the vertices", item.key),
    ))
}

/// The items `x`, `y` and `z`: the coordinates of a point, or three columns.
fn axes<'v, 'a>(value: &'v Value<'a>) -> Option<[&'v Value<'a>; 3]> {
    Some([value.item("x")?, value.item("y")?, value.item("z")?])
}

fn has_columns(value: &Value) -> bool {
    axes(value).is_some_and(|axes| axes.iter().all(|axis| axis.is_flat()))
}

/// The one row that a value is, if it is one: a flat list, a column, or a record with coordinates.
fn point<'a>(value: &Value<'a>) -> Result<Option<Row<'a>>> {
    let is_plain = value
        .items()
        .iter()
        .all(|item| item.key.chars().all(|c| c.is_ascii_digit()) && item.cells().len() == 1);
    Ok(match (axes(value), value.item("position coordinates coords xyz")) {
        (Some(axes), _) if !axes.iter().any(|axis| axis.is_list()) => {
            refuse_changes(value)?;
            Some(Row::new(value.source, axes.map(|axis| axis.text.clone())))
        }
        (_, Some(position)) if position.is_list() => refuse_changes(value).and(point(position))?,
        _ => (value.is_list() && is_plain).then(|| value.row()),
    })
}

/// The blocks of a value in which no key names the vertices.
fn by_shape<'a>(value: &Value<'a>, name: &str) -> Result<Vec<Block<'a>>> {
    let list = |rows| Ok(vec![Block::list(value.source, name, rows)]);
    refuse_changes(value)?;
    if let Some(axes) = axes(value).filter(|_| has_columns(value)) {
        return list(axes.map(Value::row).into());
    }
    if let Some(row) = point(value)? {
        let is_flattened =
            row.cells.len() > 4 && is_among(name, VERTEX_NAMES[0]) && !value.source[0].is("c");
        return match value.folded(3).filter(|_| is_flattened) {
            Some(folded) => list(folded.items().iter().map(Value::row).collect()),
            None => Ok(vec![Block {
                is_list: false,
                ..Block::list(value.source, "", vec![Row { label: name.into(), ..row }])
            }]),
        };
    }
    let (mut blocks, mut rows) = (Vec::new(), Vec::new());
    for item in value.items() {
        match point(item)?.filter(|_| Role::of(&item.key) == Role::Vertices) {
            Some(row) => rows.push(Row { label: item.key.clone(), ..row }),
            None if item.is_list() => blocks.extend(self::blocks(item, &item.key)?),
            None if item.key.is_empty() => {
                return Err(refusal(item.source, "is no vertex of three coordinates"));
            }
            None => {}
        }
    }
    // Polygons that share their corners are the faces of one solid.
    let corners = blocks.iter().flat_map(|block| &block.rows).map(|row| &row.cells).collect_vec();
    if blocks.len() > 3
        && blocks.iter().all(|block| block.name.is_empty())
        && 2 * corners.iter().unique().count() <= corners.len()
    {
        rows.extend(blocks.drain(..).flat_map(|block| block.rows));
    }
    Ok(list(rows)?.into_iter().chain(blocks).collect())
}
