//! From a name or a file to a solid. docs/files.md describes the formats.
//!
//! The content of a file decides its format, so standard input and misnamed files work too. Every
//! reader gives a [`Mesh`]. Only its points make the solid; its faces serve to warn of dents.

mod cdd;
mod file;
mod foreign;
mod homogeneous;
mod mesh;
mod obj;
mod off;
mod ply;
mod polymake;
mod qhull;
mod steps;
mod stl;
mod surfaces;
#[cfg(test)]
mod tests;
mod text;
mod vrml;
pub mod write;
mod xml;

use crate::algebra::number::expression::excerpt;
use crate::solid::{Solid, catalogue};
use crate::{Error, Result};
use file::File;
use mesh::Mesh;
use std::io::Read;
use std::path::Path;

/// Whether a file has a format, and how to read it then.
type FormatReader = (fn(&File) -> bool, fn(&File) -> Result<Mesh>);

/// The formats, those with the surest marks first. What none of them recognises is free [`text`].
const FORMATS: [FormatReader; 10] = [
    (stl::recognises, stl::read),
    (ply::recognises, ply::read),
    (off::recognises, off::read),
    (vrml::recognises, vrml::read),
    (polymake::recognises, polymake::read),
    (foreign::recognises, foreign::read),
    (obj::recognises, obj::read),
    (cdd::recognises, cdd::read),
    (qhull::recognises, qhull::read),
    (steps::recognises, steps::read),
];

/// The most words in a name of the catalogue.
const MAX_WORDS: usize = 5;
/// The most bytes in a file.
const MAX_BYTES: u64 = 16 << 20;

/// The solid of a catalogue name, of a file, or of standard input for `-`.
///
/// What the user should be told about how it was read is in its notes.
pub fn load(name_or_path: &str) -> Result<Solid> {
    if name_or_path == "-" {
        let name = "standard input";
        return from_reader(name, std::io::stdin().lock()).map_err(|error| error.at(name));
    }
    let path = Path::new(name_or_path);
    let is_synonym_of_file = catalogue::is_synonym(name_or_path) && path.is_file();
    match catalogue::get(name_or_path).filter(|_| !is_synonym_of_file) {
        Some(Ok(mut solid)) => {
            if path.is_file() {
                solid.add_note(format!("this is the catalogue's solid; for the file of that name, write ./{name_or_path}"));
            }
            return Ok(solid);
        }
        Some(Err(error)) if !path.is_file() => return Err(error),
        _ => {}
    }
    match std::fs::File::open(path) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Err(unknown(name_or_path)),
        file => file
            .map_err(Error::from)
            .and_then(|file| from_reader(name_or_path, file))
            .map_err(|error| error.at(name_or_path)),
    }
}

/// The names of solids among some words, of which those that make one name are joined: a shell
/// gives `truncated cube` as two.
pub fn whole_names(words: &[String]) -> Vec<String> {
    let stands_alone =
        |word: &String| word == "-" || catalogue::has(word) || Path::new(word).exists();
    // An unknown adjective belongs to the next word too, or that would be taken for the whole name.
    let is_adjective = |word: &String| {
        let word = word.to_lowercase();
        let is_known = ["snub", "great", "small", "square", "dual"].contains(&word.as_str());
        is_known
            || (word.chars().all(char::is_alphabetic)
                && ["ed", "al", "ic", "is", "ar", "ate"].iter().any(|end| word.ends_with(end)))
    };
    let (mut names, mut rest) = (Vec::new(), words);
    while !rest.is_empty() {
        let is_name = |count: &usize| {
            !rest[..*count].iter().all(stands_alone) && catalogue::has(&rest[..*count].join(" "))
        };
        let adjectives =
            rest.iter().take_while(|word| is_adjective(word) && !stands_alone(word)).count();
        let noun = rest
            .get(adjectives)
            .is_some_and(|word| catalogue::has(word) || !Path::new(word).exists());
        let count = (2..=rest.len().min(MAX_WORDS))
            .rfind(is_name)
            .unwrap_or((adjectives + usize::from(noun)).max(1));
        names.push(rest[..count].join(" "));
        rest = &rest[count..];
    }
    names
}

fn unknown(name: &str) -> Error {
    let hint = match catalogue::suggest(name) {
        _ if name.contains(['/', '\\', '.']) => {
            return Error::input(format!("{name}: no such file"));
        }
        Some(near) => format!("did you mean {near}?"),
        None => "`rupert list` shows the catalogue".into(),
    };
    Error::input(format!("no solid or file is named `{}`; {hint}", excerpt(name)))
}

fn from_reader(name: &str, reader: impl Read) -> Result<Solid> {
    let mut bytes = Vec::new();
    reader.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES {
        let megabytes = MAX_BYTES >> 20;
        return Err(Error::input(format!("the file is larger than the limit of {megabytes} MiB")));
    }
    from_bytes(name, &bytes)
}

/// The solid in the content of a file, in any of the formats.
pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Solid> {
    let file = File::new(name, bytes);
    let format = FORMATS.iter().find(|(recognises, _)| recognises(&file));
    format.map_or_else(|| text::read(&file), |(_, read)| read(&file))?.into_solid(name)
}
