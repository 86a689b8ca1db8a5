//! VRML 1 and 2, and X3D, which has the same nodes and fields in XML: `point` of `Coordinate`, and
//! `coordIndex` of `IndexedFaceSet`.
//!
//! Transforms are not applied. That keeps the shape of one list of points that is moved, turned or
//! scaled evenly; any other scene with transforms is refused.

use super::file::{File, at_line, fault, whole_number};
use super::mesh::Mesh;
use crate::{Error, Result};
use itertools::Itertools;

/// The nodes that are shapes with no list of points.
const PRIMITIVES: [&str; 8] =
    ["Box", "Cube", "Cone", "Cylinder", "Sphere", "Extrusion", "ElevationGrid", "Inline"];

pub fn recognises(file: &File) -> bool {
    let start = file.text.trim_start();
    ["#VRML", "#X3D", "#Inventor"].iter().any(|mark| start.starts_with(mark))
        || (start.starts_with('<') && start.contains("<X3D"))
}

pub fn read(file: &File) -> Result<Mesh> {
    let is_xml = file.text.trim_start().starts_with('<');
    let is_separator = |c: char| c.is_whitespace() || ",[]{}<>/=\"'".contains(c);
    let words = (1..).zip(file.text.lines()).flat_map(|(number, line)| {
        // In VRML, strings are remarks.
        let code = line.split('"').step_by(if is_xml { 1 } else { 2 });
        let code = code.flat_map(move |part| part.split(is_separator));
        code.take_while(move |word| is_xml || !word.starts_with('#'))
            .map(move |word| (number, word))
    });
    let mut words = words.filter(|(_, word)| !word.is_empty()).peekable();
    let (mut mesh, mut indices) = (Mesh::default(), Vec::new());
    let (mut node, mut previous, mut lists, mut is_copied, mut moved) = ("", "", 0, false, None);
    let mut is_face_set = false;
    while let Some((line, word)) = words.next() {
        let is_number = |(_, word): &(_, &str)| {
            word.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
        };
        let values = words.peeking_take_while(is_number).collect_vec();
        let floats = || values.iter().filter_map(|(_, word)| word.parse::<f64>().ok());
        match word {
            "point" if node.starts_with("Coordinate") => {
                lists += 1;
                let next = words
                    .peek()
                    .filter(|(_, next)| ["nan", "inf"].contains(&&*next.to_lowercase()));
                if let Some((line, _)) = next {
                    return fault(*line, "a coordinate is not a finite number");
                }
                for point in values.chunks(3) {
                    mesh.add_words(point.iter().map(|value| value.1))
                        .map_err(at_line(point[0].0))?;
                }
            }
            "coordIndex" if is_face_set => {
                indices.extend(values.iter().copied().chain([(line, "-1")]))
            }
            "scale" | "scaleFactor" | "matrix" if values.len() > 2 && !floats().all_equal() => {
                let cause = "changes the shape, and is not applied; export the mesh without it";
                return fault(line, format!("`{word}` {cause}"));
            }
            "translation" if floats().any(|x| x != 0.0) => moved = Some(line),
            "rotation" if floats().nth(3).is_some_and(|angle| angle != 0.0) => moved = Some(line),
            "scale" | "scaleFactor" if floats().any(|x| x != 1.0) => moved = Some(line),
            "USE" => {
                is_copied |= !["appearance", "material", "coord", "color"]
                    .contains(&&*previous.to_lowercase())
            }
            _ if ["DEF", "USE"].contains(&previous) => {}
            _ if PRIMITIVES.contains(&word) && !is_xml => {
                mesh.skip(line, word, "as a shape with no points")
            }
            _ if word.starts_with("Indexed") => is_face_set = word == "IndexedFaceSet",
            _ if word.starts_with(char::is_uppercase) && word != "DEF" => node = word,
            _ => {}
        }
        previous = word;
    }
    if !is_xml && file.text.matches('[').count() > file.text.matches(']').count() {
        return Err(Error::input("the file ends within a list"));
    }
    match moved {
        _ if lists == 0 => {
            return Err(Error::input("the scene has no `Coordinate` node with points"));
        }
        Some(line) if lists > 1 || is_copied => {
            let cause = "the scene moves its parts, which is not applied; export it as one mesh";
            return fault(line, cause);
        }
        _ if lists > 1 => return Ok(mesh),
        _ => {}
    }
    for face in indices.split(|(_, word)| *word == "-1").filter(|face| !face.is_empty()) {
        let corners = face.iter().map(|(_, word)| whole_number(word)).try_collect();
        corners
            .and_then(|corners| mesh.add_face(corners, mesh.points.len()))
            .map_err(at_line(face[0].0))?;
    }
    Ok(mesh)
}
