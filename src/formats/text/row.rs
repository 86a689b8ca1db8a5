//! Rows of cells that are still text, and blocks of such rows.

use super::syntax::{line, shown};
use super::token::Tokens;
use crate::formats::file::{pattern, unquoted};
use crate::formats::mesh::Mesh;
use itertools::Itertools;

/// The names of a list of vertices, and those that mean one if none of the first is there.
pub const VERTEX_NAMES: [&str; 2] = [
    "vertices vertex verts points coordinates coords positions vertexcoordinates",
    "v vs pts data xyz nodes corners",
];
pub const FACE_NAMES: &str = "faces face triangles facets polygons";
const OTHER_NAMES: &str = "edges edge normals colors colours simplices indices uvs";

/// Whether the last word of a name is one of these words, in any case.
pub fn is_among(name: &str, words: &str) -> bool {
    let last = name.rsplit([' ', '.']).next().unwrap_or_default();
    words.split(' ').any(|word| word.eq_ignore_ascii_case(last))
}

/// Whether a label is one that vertices are given.
pub fn is_vertex_name(label: &str) -> bool {
    pattern!(r"(?i)^(apex|top|tip|peak|pole|north|south|bottom|extra|vert|point|[a-z]?_?\d)")
        .is_match(label)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Vertices,
    Faces,
    Other,
}

impl Role {
    pub fn of(name: &str) -> Self {
        match name {
            _ if is_among(name, FACE_NAMES) => Self::Faces,
            _ if is_among(name, OTHER_NAMES) => Self::Other,
            _ => Self::Vertices,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Meaning {
    #[default]
    Point,
    /// `(w, wx, wy, wz)`.
    Homogeneous,
    /// `(b, a)` for `b + a·x ≥ 0`.
    HalfSpace,
}

#[derive(Clone, Default)]
pub struct Row<'a> {
    pub source: Tokens<'a>,
    pub label: String,
    pub cells: Vec<String>,
    pub meaning: Meaning,
    /// Whether it is a row of a table, in no brackets.
    pub is_bare: bool,
    /// Whether a header names three columns, so that a fourth before them is an index.
    pub is_under_header: bool,
}

impl<'a> Row<'a> {
    pub fn new(source: Tokens<'a>, cells: impl IntoIterator<Item = String>) -> Self {
        Self { source, cells: cells.into_iter().collect(), ..Self::default() }
    }

    /// The cells, if all are written as whole numbers.
    pub fn whole_numbers(&self) -> Option<Vec<usize>> {
        self.cells.iter().map(|cell| unquoted(cell).parse().ok()).collect()
    }

    /// Notes that it was left out, and why.
    pub fn skip(&self, reason: &str, mesh: &mut Mesh) {
        mesh.skip(line(self.source), &shown(self.source), reason);
    }

    /// Notes that it was taken for a vertex, and what else it could be.
    pub fn doubt(&self, other: &str, mesh: &mut Mesh) {
        mesh.doubt(line(self.source), &shown(self.source), other);
    }
}

#[derive(Default)]
pub struct Block<'a> {
    pub source: Tokens<'a>,
    pub name: String,
    /// The name of the whole value that it is a part of.
    pub variable: String,
    pub rows: Vec<Row<'a>>,
    /// Whether it is one list in brackets, and not rows on lines of their own.
    pub is_list: bool,
    /// How many rows the program that printed it says there are.
    pub announced: usize,
}

impl<'a> Block<'a> {
    pub fn list(source: Tokens<'a>, name: &str, rows: Vec<Row<'a>>) -> Self {
        Self { source, name: name.into(), rows, is_list: true, ..Self::default() }
    }

    pub fn role(&self) -> Role {
        Role::of(&self.name)
    }
}

/// The vertices, if there are three long rows: one for each axis.
pub fn columns<'a>(rows: &[Row<'a>]) -> Option<Vec<Row<'a>>> {
    let [x, y, z] = rows else { return None };
    let mut axes = [x, y, z];
    let initials = axes.iter().filter_map(|row| row.label.get(..1).map(str::to_lowercase));
    if initials.sorted().eq(["x", "y", "z"]) {
        axes.sort_by_key(|row| row.label.to_lowercase());
    }
    let vertex = |i: usize| Row {
        is_bare: x.is_bare,
        ..Row::new(x.source, axes.map(|row| row.cells[i].clone()))
    };
    (x.cells.len() > 3
        && x.meaning == Meaning::Point
        && rows.iter().map(|row| row.cells.len()).all_equal())
    .then(|| (0..x.cells.len()).map(vertex).collect())
}
