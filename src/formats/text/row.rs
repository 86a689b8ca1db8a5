//! Rows of cells that are still text, and blocks of such rows.

use crate::formats::file::unquoted;
use crate::solid::sides;
use itertools::Itertools;
use std::borrow::Cow;
use std::collections::HashSet;

/// Lists of indices, from any start.
pub type Faces = Vec<Vec<usize>>;

/// The names of a list of vertices, and those that mean one if none of the first is there.
pub const VERTEX_NAMES: [&str; 2] = [
    "vertices vertex verts points coordinates coords positions vertexcoordinates",
    "v vs pts data xyz nodes corners",
];
const FACE_NAMES: &str = "faces face triangles facets polygons";
const OTHER_NAMES: &str = "edges edge normals colors colours simplices indices uvs";

/// Whether the last word of a name is one of these words, in any case.
pub fn is_among(name: &str, words: &str) -> bool {
    let last = name.rsplit([' ', '.']).next().unwrap_or_default();
    words.split(' ').any(|word| word.eq_ignore_ascii_case(last))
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

#[derive(Clone, Default)]
pub struct Row<'a> {
    /// Where it stands.
    pub text: &'a str,
    pub label: &'a str,
    pub cells: Vec<Cow<'a, str>>,
    /// Whether it is a row of a table, in no brackets.
    pub is_bare: bool,
    /// Whether a header names three columns, so that a fourth before them is an index.
    pub is_under_header: bool,
}

impl<'a> Row<'a> {
    pub fn new<T: Into<Cow<'a, str>>>(text: &'a str, cells: impl IntoIterator<Item = T>) -> Self {
        Self { text, cells: cells.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// The cells, if all are written as whole numbers.
    pub fn whole_numbers(&self) -> Option<Vec<usize>> {
        self.cells.iter().map(|cell| unquoted(cell).parse().ok()).collect()
    }
}

#[derive(Default)]
pub struct Block<'a> {
    pub text: &'a str,
    pub name: &'a str,
    pub rows: Vec<Row<'a>>,
    /// Whether it is one list in brackets.
    pub is_list: bool,
    /// Whether it stands for something of its own, and cannot go on with the rows before it.
    pub is_apart: bool,
    /// The functions that it is an argument of.
    pub calls: Vec<&'a str>,
}

impl<'a> Block<'a> {
    pub fn new(text: &'a str, rows: Vec<Row<'a>>) -> Self {
        Self { text, rows, ..Self::default() }
    }

    pub fn role(&self) -> Role {
        Role::of(self.name)
    }

    /// Puts every cell in brackets between two texts, such as `2*` and `/3`.
    pub fn multiply(&mut self, before: &str, after: &str) {
        for cell in self.rows.iter_mut().flat_map(|row| &mut row.cells) {
            *cell = format!("{before}({}){after}", unquoted(cell)).into();
        }
    }
}

/// The faces that rows list, if each is three or more different indices. All may begin with their
/// length, or end in −1.
pub fn faces(rows: &[Row]) -> Option<Faces> {
    // NumPy and MATLAB save indices as decimals.
    let index = |cell: &str| {
        let value = cell.parse::<f64>().ok().filter(|x| x.fract() == 0.0 && *x >= 0.0)?;
        Some(value as usize)
    };
    let indices = |row: &Row| {
        let cells = row.cells.iter().map(|cell| unquoted(cell)).take_while(|cell| *cell != "-1");
        let face: Vec<usize> = cells.map(index).collect::<Option<_>>()?;
        (face.len() >= 3 && face.len() + 1 >= row.cells.len()).then_some(face)
    };
    let mut faces: Vec<_> = rows.iter().map(indices).collect::<Option<_>>()?;
    if faces.iter().all(|face| face.len() > 3 && face[0] == face.len() - 1) {
        faces.iter_mut().for_each(|face| drop(face.drain(..1)));
    }
    faces.iter().all(|face| face.iter().all_unique()).then_some(faces)
}

/// How many of the last faces make a closed surface, in which every edge is met twice.
pub fn closed_tails(faces: &[Vec<usize>]) -> impl Iterator<Item = usize> {
    let mut open = HashSet::new();
    let closes = faces.iter().rev().map(move |face| {
        for [a, b] in sides(face) {
            let edge = [a.min(b), a.max(b)];
            if !open.remove(&edge) {
                open.insert(edge);
            }
        }
        open.is_empty()
    });
    closes.positions(|is_closed| is_closed).map(|i| i + 1).filter(|count| *count >= 4)
}

pub fn is_closed(faces: &[Vec<usize>]) -> bool {
    let is_distinct = faces.iter().map(|face| face.iter().sorted().collect_vec()).all_unique();
    is_distinct && closed_tails(faces).last() == Some(faces.len())
}

/// The vertices, if there are three long rows: one for each axis.
pub fn columns<'a>(rows: &[Row<'a>]) -> Option<Vec<Row<'a>>> {
    let [x, y, z] = rows else { return None };
    let mut axes = [x, y, z];
    let initials = axes.iter().filter_map(|row| row.label.get(..1).map(str::to_lowercase));
    if initials.sorted().eq(["x", "y", "z"]) {
        axes.sort_by_key(|row| row.label.to_lowercase());
    }
    let vertex =
        |i: usize| Row { label: "", cells: axes.map(|row| row.cells[i].clone()).into(), ..*x };
    (x.cells.len() > 3 && rows.iter().map(|row| row.cells.len()).all_equal())
        .then(|| (0..x.cells.len()).map(vertex).collect())
}
