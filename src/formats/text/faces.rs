//! Tells rows that list faces from rows of coordinates.

use super::row::Row;
use crate::formats::file::unquoted;
use crate::solid::sides;
use itertools::Itertools;
use std::collections::HashSet;

/// Lists of indices, from any start.
pub type Faces = Vec<Vec<usize>>;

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
