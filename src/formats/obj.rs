//! OBJ (Wavefront): one statement on a line, of which `v` and `f` are used.

use super::file::{File, at_line, whole_number};
use super::mesh::Mesh;
use crate::algebra::number::expression::excerpt;
use crate::{Error, Result};
use itertools::Itertools;

/// The statements that say nothing about where the vertices are.
const KEYWORDS: &str = "f vn vt vp l p g group o s mg usemtl mtllib usemap maplib lod bevel c_interp d_interp shadow_obj trace_obj";
/// The statements that add curved surfaces, or the content of another file.
const UNREAD: [&str; 4] = ["cstype", "curv", "surf", "call"];

fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|key| key == word)
}

pub fn recognises(file: &File) -> bool {
    let weight = |(_, line): (usize, &str)| match line.split_once([' ', '\t']) {
        Some(("v", rest)) if !rest.contains('=') => 1,
        first => -i32::from(!is_keyword(first.map_or(line, |first| first.0))),
    };
    file.lines().map(weight).sum::<i32>() > 0
}

pub fn read(file: &File) -> Result<Mesh> {
    let is_vertex = |(_, line): &(usize, &str)| line.split_whitespace().next() == Some("v");
    let total = file.lines().filter(is_vertex).count();
    let (mut mesh, mut statement, mut has_alpha) = (Mesh::default(), String::new(), None);
    // The lines of the vertices that have a weight, and how many vertices there are where an object begins.
    let (mut weighted, mut objects) = (Vec::new(), vec![0]);
    for (number, line) in file.lines().chain([(file.text.lines().count(), "")]) {
        statement += line.trim_end_matches('\\');
        statement.push(' ');
        if line.ends_with('\\') {
            continue;
        }
        let mut words = statement.split_whitespace();
        // An exporter's own statement is no mistyped vertex if it has hardly any numbers.
        let numbers = words.clone().filter(|word| word.parse::<f64>().is_ok()).count();
        let outcome = match words.next() {
            Some("v") => {
                let extra = words.clone().skip(3).collect_vec();
                weighted.extend((extra.len() == 1).then_some((number, line)));
                // After the coordinates may come a weight of 1, or a colour.
                let is_known = match extra[..] {
                    [weight] => weight.parse() == Ok(1.0),
                    [] | [_, _, _] => !*has_alpha.get_or_insert(false),
                    [_, _, _, _] => *has_alpha.get_or_insert(true),
                    _ => false,
                };
                let unknown = || {
                    Error::input(
                        "what follows the three coordinates is no colour, nor a weight of 1",
                    )
                };
                is_known.then_some(()).ok_or_else(unknown).and_then(|()| mesh.add_words(words))
            }
            Some("f") => {
                let face = words.map(|word| index(word, mesh.points.len())).collect::<Result<_>>();
                face.and_then(|face| mesh.add_face(face, total))
            }
            Some("o") => {
                objects.push(mesh.points.len());
                Ok(())
            }
            Some(word) if UNREAD.contains(&word) => {
                Err(Error::input(format!("`{word}` is not read: only OBJ meshes of polygons are")))
            }
            Some(word) if !is_keyword(word) && (numbers > 1 || word.parse::<f64>().is_ok()) => {
                Err(Error::input(format!("`{}` is no statement of an OBJ mesh", excerpt(word))))
            }
            Some(word) if !is_keyword(word) => {
                mesh.skip(number, line, "as no statement of OBJ");
                Ok(())
            }
            _ => Ok(()),
        };
        outcome.map_err(at_line(number))?;
        statement.clear();
    }
    // Faces would tell whether the objects are parts of one surface.
    let sizes = objects.into_iter().chain([total]).tuple_windows().map(|(start, end)| end - start);
    if mesh.faces.is_empty() && sizes.filter(|size| *size > 3).count() > 1 {
        return Err(Error::input(
            "the file has several objects; give one, or their points as a table",
        ));
    }
    if let [(number, line)] = weighted[..] {
        mesh.notes.push(format!("line {number} is the only vertex with a fourth number, which was read as its weight: `{}`", excerpt(line)));
    }
    Ok(mesh)
}

/// The vertex of `v/vt/vn`, which counts from 1, or back from the last vertex so far.
fn index(word: &str, so_far: usize) -> Result<usize> {
    let vertex = word.split('/').next().unwrap_or_default();
    let index = match vertex.strip_prefix('-') {
        Some(back) => so_far.checked_sub(whole_number(back)?).filter(|index| *index < so_far),
        None => whole_number(vertex)?.checked_sub(1),
    };
    index.ok_or_else(|| Error::input(format!("there is no vertex {}", excerpt(vertex))))
}
