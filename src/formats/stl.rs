//! STL, text and binary: a list of triangles, each with its own copy of its corners.

use super::file::{File, at_line};
use super::mesh::{Mesh, finite};
use crate::algebra::number::Vec3;
use crate::algebra::number::expression::excerpt;
use crate::{Error, Result};
use itertools::Itertools;
use std::collections::BTreeMap;

/// The bytes before the first triangle: 80 of a title, then the count.
const HEADER: usize = 84;
/// The bytes of a triangle: its normal, three corners, and two spare ones.
const TRIANGLE: usize = 50;
/// `solid` stands within this many lines of the start of a text.
const MAX_TITLE_LINES: usize = 20;

#[derive(Default)]
struct Triangles {
    mesh: Mesh,
    indices: BTreeMap<Vec3, usize>,
}

impl Triangles {
    fn index(&mut self, point: Vec3) -> Result<usize> {
        if let Some(index) = self.indices.get(&point) {
            return Ok(*index);
        }
        self.mesh.add_point(point.clone())?;
        self.indices.insert(point, self.indices.len());
        Ok(self.indices.len() - 1)
    }

    fn add(&mut self, face: Vec<usize>) -> Result<()> {
        self.mesh.add_face(face, self.indices.len())
    }
}

pub fn recognises(file: &File) -> bool {
    let keywords = || file.lines().map(|(_, line)| keyword(line));
    let is_text = keywords().take(MAX_TITLE_LINES).any(|word| word.starts_with("solid"))
        && keywords().any(|word| word == "facet" || word == "endsolid");
    is_text || records(file.bytes).is_some() || (file.extension == "stl" && file.not_text.is_some())
}

pub fn read(file: &File) -> Result<Mesh> {
    let cause = match (records(file.bytes), stated_count(file.bytes)) {
        (Some([]), _) => "the solid is empty: the binary STL states 0 triangles".into(),
        (Some(records), _) => return binary(records),
        _ if file.not_text.is_none() => return text(file),
        (_, Some(count)) => {
            let held = (file.bytes.len() - HEADER) / TRIANGLE;
            format!("the binary STL states {count} triangles and holds {held}")
        }
        (_, None) => "the binary STL ends within its header".into(),
    };
    Err(Error::input(cause))
}

fn keyword(line: &str) -> String {
    line.split_whitespace().next().unwrap_or_default().to_lowercase()
}

fn stated_count(bytes: &[u8]) -> Option<usize> {
    u32::from_le_bytes(*bytes.get(HEADER - 4..)?.first_chunk()?).try_into().ok()
}

/// The triangles of a binary file. The length decides, since its title may begin with "solid" too.
/// In text, the four bytes of the count state far more triangles than a file may hold.
fn records(bytes: &[u8]) -> Option<&[u8]> {
    let length = stated_count(bytes)?.checked_mul(TRIANGLE)?;
    let (records, spare) = bytes[HEADER..].split_at_checked(length)?;
    // What follows must not be more triangles: it is text, and then one byte over and over.
    let is_text = |byte: &&u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let is_padding = spare.iter().skip_while(is_text).all_equal();
    // Short text that is padded with zeros states no triangles either.
    let is_blank = || bytes[..HEADER].iter().filter(|byte| **byte == b'\n').count() < 3;
    let is_utf_32 = bytes.starts_with(&[0xff, 0xfe, 0, 0]);
    ((is_padding || spare.len() < TRIANGLE)
        && !is_utf_32
        && (length > 0 || is_blank() && spare.is_empty()))
    .then_some(records)
}

fn binary(records: &[u8]) -> Result<Mesh> {
    let mut triangles = Triangles::default();
    for (record, number) in records.chunks_exact(TRIANGLE).zip(1..) {
        let words = record[12..48].as_chunks().0.iter();
        let values = words.map(|word| finite(f32::from_le_bytes(*word).into()));
        let face =
            values.tuples().map(|(x, y, z)| triangles.index([x?, y?, z?])).collect::<Result<_>>();
        face.and_then(|face| triangles.add(face))
            .map_err(|error| error.at(format_args!("triangle {number}")))?;
    }
    Ok(triangles.mesh)
}

/// Lines outside the facets are titles and remarks.
fn text(file: &File) -> Result<Mesh> {
    let mut triangles = Triangles::default();
    let (mut face, mut in_facet, mut ended) = (Vec::new(), false, false);
    for (number, line) in
        file.lines().skip_while(|(_, line)| !["facet", "endsolid"].contains(&&*keyword(line)))
    {
        let keyword = keyword(line);
        let outcome = match keyword.as_str() {
            "vertex" if !in_facet => Err(Error::input("a vertex stands outside the facets")),
            "vertex" => {
                let words = line.split_whitespace().skip(1);
                match words.map(|word| triangles.mesh.number(word)).collect_tuple() {
                    Some((x, y, z)) => {
                        x.and_then(|x| triangles.index([x, y?, z?])).map(|index| face.push(index))
                    }
                    None => Err(Error::input("a vertex needs three coordinates")),
                }
            }
            "endloop" if face.len() < 3 => Err(Error::input("a facet needs three vertices")),
            "endloop" => triangles.add(std::mem::take(&mut face)),
            "facet" | "outer" | "endfacet" | "color" => Ok(()),
            word if !in_facet || word.contains("solid") || word == "end" => Ok(()),
            word => Err(Error::input(format!("`{}` is no keyword of STL", excerpt(word)))),
        };
        outcome.map_err(at_line(number))?;
        in_facet = keyword == "facet" || (in_facet && !keyword.starts_with("end"));
        ended = keyword.starts_with("endsolid") || keyword == "end" || (ended && !in_facet);
    }
    if ended { Ok(triangles.mesh) } else { Err(Error::input("the file ends before `endsolid`")) }
}
