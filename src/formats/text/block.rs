//! Which blocks hold the vertices: not those of faces or colours, nor a triple beside the list.

use super::row::{self, Block, Faces, Role, Row, columns, is_among, is_closed};
use super::split::Code;
use crate::Result;
use crate::algebra::number::expression::excerpt;
use crate::formats::file::{fault, pattern};
use crate::formats::mesh::Mesh;
use itertools::Itertools;

/// The functions that leave a list of points as it is, or only show it.
pub const HARMLESS: &str = "array asarray float32array float64array matrix mutabledensematrix list tuple \
    vector tensor dataframe frame structure c rbind cbind hcat vcat transpose t n evalf double sym \
    polyhedron polytope convexhull convexhullmesh convexhullregion convex_hull convhull convhulln \
    polygon polygons point plot3d graphics3d graphicscomplex meshregion print println show disp len \
    append extend any float64 int64 int";

/// Sets the faces aside, and joins the rest if it is one list.
pub fn one_list<'a>(
    mut blocks: Vec<Block<'a>>,
    code: &Code,
    mesh: &mut Mesh,
) -> Result<(Vec<Row<'a>>, Faces)> {
    let mut all_faces = Faces::new();
    blocks.retain(|block| !block.rows.is_empty() && block.role() != Role::Other);
    let (named, mut blocks): (Vec<_>, Vec<_>) =
        blocks.into_iter().partition(|block| block.role() == Role::Faces);
    for block in named {
        let listed = || block.rows.iter().filter_map(Row::whole_numbers).collect_vec();
        all_faces.extend(row::faces(&block.rows).unwrap_or_else(|| match &listed()[..] {
            [flat] => flat.chunks(3).map(Vec::from).collect(),
            _ => listed(),
        }));
    }
    // Faces under another name follow their vertices, or else close up.
    let count = blocks
        .first()
        .map_or(0, |first| columns(&first.rows).map_or(first.rows.len(), |rows| rows.len()));
    for i in (0..blocks.len()).rev() {
        let Some(faces) = row::faces(&blocks[i].rows).filter(|_| blocks.len() > 1) else {
            continue;
        };
        let follows =
            i > 0 && blocks[i].is_apart && faces.iter().flatten().all(|index| *index <= count);
        if follows || is_closed(&faces) {
            let block = blocks.remove(i);
            if !is_closed(&faces) && !block.name.is_empty() {
                mesh.skip(code.line(block.text), block.text, "as faces");
            }
            all_faces.extend(faces);
        }
    }
    let is_long = |block: &&Block| block.rows.len() > 1 && (block.is_list || block.is_apart);
    let mut earlier =
        blocks.iter().skip_while(|block| !is_long(block) && block.rows.len() < 3).skip(1);
    if let Some(second) = earlier.find(|block| is_long(block) && block.is_apart) {
        let cause =
            "there is more than one list of vertices; a list of faces must be named `faces`";
        return fault(code.line(second.text), cause);
    }
    let calls = blocks.iter().filter(is_long).flat_map(|block| &block.calls);
    for call in calls.filter(|call| !is_among(call, HARMLESS)).unique() {
        let (line, call) = (code.line(call), excerpt(call));
        mesh.notes.push(format!(
            "line {line}: the list was read as it stands, and `{call}` was not applied"
        ));
    }
    // Beside a list, a lone triple is a vertex only if it is named like one, or the list is flat.
    let list = blocks.iter().find(|block| block.is_list && block.rows.len() > 3);
    let is_flat =
        list.map(|list| (0..3).any(|i| list.rows.iter().map(|row| row.cells.get(i)).all_equal()));
    let vertex_like = pattern!(
        r"(?i)^$|\.(append|push)$|^(apex|top|tip|peak|pole|north|south|bottom|extra|vert|point|[a-z]_?\d)"
    );
    let mut rows = Vec::new();
    for block in blocks {
        for row in block.rows {
            match is_flat.filter(|_| !block.is_list && row.cells.len() == 3) {
                Some(false) if !vertex_like.is_match(row.label) => {
                    mesh.skip(code.line(row.text), row.text, "as no part of the list of vertices");
                    continue;
                }
                Some(false) => {
                    mesh.doubt(code.line(row.text), row.text, "no part of the list of vertices")
                }
                _ => {}
            }
            rows.push(row);
        }
    }
    Ok((rows, all_faces))
}
