//! Which block holds the vertices: not one of faces or colours, nor a triple beside the list.

use super::faces::{self, Faces, is_closed};
use super::row::{Block, Role, Row, columns, is_vertex_name};
use super::syntax::{line, refusal, shown};
use super::table::ABRIDGED;
use crate::Result;
use crate::formats::mesh::Mesh;
use itertools::Itertools;

const SEVERAL: &str = "makes more than one list of vertices; give one solid in a file, and name a list of faces `faces`";

/// Sets the faces aside, and gives the one block that is left.
pub fn one_block<'a>(mut blocks: Vec<Block<'a>>, mesh: &mut Mesh) -> Result<(Block<'a>, Faces)> {
    if let Some(short) = blocks.iter().find(|block| block.rows.len() < block.announced) {
        return Err(refusal(short.source, ABRIDGED));
    }
    blocks.retain(|block| !block.rows.is_empty() && block.role() != Role::Other);
    let mut all_faces = Faces::new();
    for block in blocks.extract_if(.., |block| block.role() == Role::Faces) {
        let listed = block.rows.iter().filter_map(Row::whole_numbers).collect_vec();
        all_faces.extend(match (faces::faces(&block.rows), &listed[..]) {
            (Some(faces), _) => faces,
            (None, _) if !block.is_list && listed.len() < block.rows.len() => {
                return Err(refusal(block.source, "heads a row that is no face"));
            }
            (None, [flat]) => flat.chunks(3).map(Vec::from).collect(),
            (None, _) => listed,
        });
    }
    // Faces under another name follow their vertices, or else close up.
    let is_apart = |block: &Block| block.is_list || !block.name.is_empty() || block.announced > 0;
    let count = blocks
        .first()
        .map_or(0, |first| columns(&first.rows).map_or(first.rows.len(), |rows| rows.len()));
    for i in (0..blocks.len()).rev() {
        let Some(faces) = faces::faces(&blocks[i].rows).filter(|_| blocks.len() > 1) else {
            continue;
        };
        let follows =
            i > 0 && is_apart(&blocks[i]) && faces.iter().flatten().all(|index| *index <= count);
        if follows || is_closed(&faces) {
            let Block { source, .. } = blocks.remove(i);
            if !is_closed(&faces) {
                mesh.skip(line(source), &shown(source), "as faces");
            }
            all_faces.extend(faces);
        }
    }
    let (mut apart, loose): (Vec<_>, Vec<_>) = blocks.into_iter().partition(is_apart);
    let loose = loose.into_iter().flat_map(|block| block.rows).collect_vec();
    if let [_, second, ..] = &apart[..] {
        return Err(refusal(second.source, SEVERAL));
    }
    let Some(mut block) = apart.pop() else {
        return Ok((Block { rows: loose, ..Block::default() }, all_faces));
    };
    block.rows = columns(&block.rows).filter(|_| block.is_list).unwrap_or(block.rows);
    // Beside a list, a lone triple is a vertex only if the list is flat, or it is named like one.
    let is_flat = block.rows.len() < 4
        || (0..3).any(|i| block.rows.iter().map(|row| row.cells.get(i)).all_equal());
    let (mut earlier, mut later) = (Vec::new(), Vec::new());
    for row in loose {
        match row.whole_numbers().as_deref() {
            Some([count] | [3, count] | [count, _])
                if *count == block.rows.len() && row.is_bare =>
            {
                continue;
            }
            _ if is_flat => {}
            _ if row.label.is_empty() => return Err(refusal(row.source, SEVERAL)),
            _ if is_vertex_name(&row.label) => row.doubt("no part of the list of vertices", mesh),
            _ => {
                row.skip("as no part of the list of vertices", mesh);
                continue;
            }
        }
        if line(row.source) < line(block.source) { &mut earlier } else { &mut later }.push(row);
    }
    block.rows = [earlier, block.rows, later].concat();
    Ok((block, all_faces))
}
