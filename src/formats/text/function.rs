//! The functions and methods that are understood. They only lay numbers out, and none changes a shape.
//! Any other, and any argument that is not listed here, is refused.

use super::row::{FACE_NAMES, Meaning, VERTEX_NAMES, is_among};
use super::syntax::{not_run, refusal};
use super::value::Value;
use crate::Result;
use itertools::Itertools;

/// They give their one argument, or else the list of their arguments.
const LISTING: &str = "list tuple ntuple vector svector tensor c rbind vcat vstack dataframe frame collect \
    float32array float64array any float64 int64 int rational n evalf double sym print println show disp \
    inputform point point3 point3d point3f vector3 vector3d vector3f vec3 polygon polygons graphics3d \
    convexhull convexhullmesh convexhullregion convex_hull";
/// The same, transposed.
const TURNING: &str = "cbind hcat column_stack transpose t";
/// They may also fold a flat list to the sizes among their arguments.
const FOLDING: &str = "array asarray matrix mutabledensematrix immutabledensematrix structure";
/// They take vertices, and then faces.
const MESHES: &str = "polyhedron polytope graphicscomplex meshregion";

/// Options that say nothing about the points, and kinds of number.
const OPTIONS: &str =
    "dtype datatype base_ring backend convexity columns index dimnames storage order copy device";
const KINDS: &str = "qq zz rr aa rdf sr float float64 int";

pub fn is_function(name: &str) -> bool {
    [LISTING, TURNING, FOLDING, MESHES].iter().any(|names| is_among(name, names))
}

/// The result of a function on the list of its arguments.
pub fn call<'a>(name: &str, arguments: Value<'a>) -> Result<Value<'a>> {
    let source = arguments.source;
    let is_option = |item: &Value| match item.key.as_str() {
        "" => is_among(&item.text, KINDS),
        key => {
            is_among(key, OPTIONS)
                || key == "shape" && item.is_list() && item.items().is_empty()
                || name == "Graphics3D"
        }
    };
    let (options, rest): (Vec<_>, Vec<_>) =
        arguments.items.into_iter().flatten().partition(is_option);
    let is_whole =
        is_among(name, "int int64") || options.iter().any(|option| option.text.contains("int"));
    let has_sizes = rest.len() > 1 && rest.iter().filter(|item| is_data(item)).count() == 1;
    let rest = Value::list(source, rest);
    let value = match name {
        _ if is_among(name, MESHES) => mesh(rest),
        _ if is_among(name, FOLDING) && has_sizes => folded(&rest),
        _ if is_among(name, TURNING) => listed(rest).and_then(Value::transposed),
        _ => listed(rest).filter(|_| is_function(name)),
    };
    match value.ok_or_else(|| not_run(source))? {
        value if is_whole && !value.is_whole_numbers() => {
            Err(refusal(source, "rounds its numbers; print the result"))
        }
        value => Ok(Value { source, key: String::new(), ..value }),
    }
}

/// The one list, a point, several rows, or the columns `x`, `y` and `z`.
fn listed(arguments: Value) -> Option<Value> {
    let items = arguments.items();
    let keys = items.iter().map(|item| item.key.to_lowercase()).sorted().dedup().join(" ");
    ["", "data", "x y z"].contains(&keys.as_str()).then_some(())?;
    match items.len() {
        1 => arguments.items?.pop().filter(Value::is_list),
        _ => (arguments.is_flat() || items.iter().all(Value::is_flat)).then_some(arguments),
    }
}

fn is_data(argument: &Value) -> bool {
    argument.is_list() && ["", "data"].contains(&argument.key.as_str())
}

/// The one list among the arguments, in the sizes that the others give.
fn folded<'a>(arguments: &Value<'a>) -> Option<Value<'a>> {
    let (data, options): (Vec<_>, Vec<_>) =
        arguments.items().iter().partition(|item| is_data(item));
    let data = data[0];
    // R fills a matrix column by column, and the others row by row.
    let mut by_rows = !data.source.first().is_some_and(|function| function.is("c"));
    let mut sizes = [None, None];
    for Value { key, .. } in &options {
        (key.is_empty() || is_among(key, "byrow dim nrow nrows ncol ncols")).then_some(())?;
    }
    for (key, cell) in
        options.iter().flat_map(|option| option.cells().into_iter().map(|cell| (&option.key, cell)))
    {
        let size = cell.text.trim_end_matches('L').parse::<usize>().ok();
        match key.as_str() {
            "" | "byrow" if ["T", "TRUE", "F", "FALSE"].contains(&cell.text.as_str()) => {
                by_rows = cell.text.starts_with('T')
            }
            "nrow" | "nrows" => sizes[0] = Some(size?),
            "ncol" | "ncols" => sizes[1] = Some(size?),
            _ => {
                *sizes.iter_mut().find(|size| size.is_none())? =
                    Some(size.filter(|_| key != "byrow")?)
            }
        }
    }
    fold(data, sizes, by_rows)
}

fn fold<'a>(
    data: &Value<'a>,
    [height, width]: [Option<usize>; 2],
    by_rows: bool,
) -> Option<Value<'a>> {
    if data.items().iter().any(|item| !item.key.is_empty()) {
        return sparse(data, height?, width?);
    }
    let count = data.cells().len();
    let width = width.or_else(|| count.checked_div(height?))?;
    let fits = data.is_flat() || data.items().iter().all(|row| row.items().len() == width);
    (fits && height.is_none_or(|height| height.checked_mul(width) == Some(count))).then_some(())?;
    if by_rows { data.folded(width) } else { data.folded(count.checked_div(width)?)?.transposed() }
}

/// Maple's `Matrix(4, 3, {(1, 1) = 2, …})`, which leaves the zeros out.
fn sparse<'a>(entries: &Value<'a>, height: usize, width: usize) -> Option<Value<'a>> {
    let count = height.checked_mul(width).filter(|count| *count <= 1 << 20)?;
    let mut cells = vec![Value::cell(entries.source, "0".into()); count];
    for entry in entries.items() {
        let index = |index: &str| index.trim().parse::<usize>().ok()?.checked_sub(1);
        let [i, j] = entry.key.trim_matches(['(', ')']).split(',').map(index).collect_array()?;
        let place =
            i.filter(|i| *i < height)? * width + j.filter(|j| *j < width && !entry.is_list())?;
        cells[place].text.clone_from(&entry.text);
    }
    Value::list(entries.source, cells).folded(width)
}

/// The vertices and faces under those keys. polymake's keys say what the rows mean.
fn mesh(mut arguments: Value) -> Option<Value> {
    let items = arguments.items.as_mut()?;
    for (place, item) in items.iter_mut().enumerate() {
        let meaning = match item.key.as_str() {
            "POINTS" | "VERTICES" => Meaning::Homogeneous,
            "INEQUALITIES" | "FACETS" => Meaning::HalfSpace,
            _ => Meaning::Point,
        };
        item.items
            .iter_mut()
            .flatten()
            .filter(|row| row.meaning == Meaning::Point)
            .for_each(|row| row.meaning = meaning);
        let is_faces = !item.is_flat() && item.is_whole_numbers();
        item.key = match item.key.as_str() {
            key if meaning != Meaning::Point || is_among(key, VERTEX_NAMES[0]) => "vertices",
            key if is_among(key, FACE_NAMES) || key.is_empty() && place == 1 && is_faces => "faces",
            "" if place == 0 => "vertices",
            _ => return None,
        }
        .into();
    }
    let has_vertices = items.iter().any(|item| item.key == "vertices" && item.is_list());
    (has_vertices && items.iter().map(|item| &item.key).all_unique()).then_some(arguments)
}

/// The result of a method, if it is understood.
pub fn method<'a>(name: &str, value: Value<'a>, arguments: &[Value]) -> Option<Value<'a>> {
    let words = arguments
        .iter()
        .flat_map(Value::cells)
        .map(|cell| cell.key.clone() + &cell.text)
        .collect_vec();
    match (name, &words[..]) {
        ("T" | "transpose", []) => value.transposed(),
        ("tolist" | "copy" | "vertices" | "vertices_list", []) => Some(value),
        ("astype", [kind]) => Some(value).filter(|value| {
            kind.contains("float") || kind.contains("int") && value.is_whole_numbers()
        }),
        ("reshape", [height, width]) if value.items().iter().all(|item| item.key.is_empty()) => {
            let size =
                |text: &str| if text == "-1" { Some(None) } else { text.parse().ok().map(Some) };
            let flat = Value::list(value.source, value.cells().into_iter().cloned().collect());
            fold(&flat, [size(height)?, size(width)?], true)
        }
        _ => None,
    }
}
