//! From a name or a file to a solid. docs/files.md describes the formats.
//!
//! The content of a file decides its format, so standard input and misnamed files work too. Every
//! reader gives a [`Mesh`]. Only its points make the solid; its faces serve to warn of dents.

mod cdd;
mod certificate;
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

use crate::algebra::number::expression::{Scope, excerpt};
use crate::solid::{Solid, catalogue};
use crate::{Error, Result};
use file::File;
use mesh::Mesh;
use std::io::Read;
use std::path::Path;

/// Whether a file has a format, and how to read it then.
type FormatReader = (fn(&File) -> bool, fn(&File) -> Result<Mesh>);

/// The formats, those with the surest marks first. What none of them recognises is [`steps`] or free [`text`].
const FORMATS: [FormatReader; 9] = [
    (stl::recognises, stl::read),
    (ply::recognises, ply::read),
    (off::recognises, off::read),
    (vrml::recognises, vrml::read),
    (polymake::recognises, polymake::read),
    (foreign::recognises, foreign::read),
    (obj::recognises, obj::read),
    (cdd::recognises, cdd::read),
    (qhull::recognises, qhull::read),
];

/// The most words in a name of the catalogue.
const MAX_WORDS: usize = 5;
/// The most bytes in a file.
const MAX_BYTES: u64 = 16 << 20;
/// The longest chain of files that each start `from` the next.
const MAX_NESTING: usize = 8;

/// The solid of a catalogue name, of a file, or of standard input for `-`.
///
/// What the user should be told about how it was read is in its notes. The scope has the user's values for
/// its constants.
pub fn load_in(scope: &Scope, name_or_path: &str) -> Result<Solid> {
    if name_or_path == "-" {
        let name = "standard input";
        return solid_of(name, std::io::stdin().lock(), scope).map_err(|error| error.at(name));
    }
    let path = Path::new(name_or_path);
    let is_synonym_of_file = catalogue::is_synonym(name_or_path) && path.is_file();
    match catalogue::get(name_or_path).filter(|_| !is_synonym_of_file) {
        Some(Ok(mut solid)) => {
            if path.is_file() {
                solid.add_note(format!("this is the catalogue's solid; for the file of that name, write ./{name_or_path}"));
            }
            return all_replaced(scope).map(|()| solid).map_err(|error| error.at(name_or_path));
        }
        Some(Err(error)) if !path.is_file() => return Err(error),
        _ => {}
    }
    match std::fs::File::open(path) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Err(unknown(name_or_path)),
        file => file
            .map_err(Error::from)
            .and_then(|file| solid_of(name_or_path, file, scope))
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

fn all_replaced(scope: &Scope) -> Result<()> {
    let unknown =
        |name| Error::input(format!("it defines no constant `{}` to replace", excerpt(name)));
    scope.unused_replacement().map(unknown).map_or(Ok(()), Err)
}

/// The solid in the content of a file, in any of the formats.
pub fn solid_of(name: &str, content: impl Read, scope: &Scope) -> Result<Solid> {
    let mesh = read(name, content, scope, 0)?;
    all_replaced(scope)?;
    mesh.into_solid(name)
}

fn read(name: &str, content: impl Read, scope: &Scope, nesting: usize) -> Result<Mesh> {
    let mut bytes = Vec::new();
    content.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.starts_with(certificate::MAGIC.as_bytes()) {
        return certificate::read(&bytes[..]);
    } else if bytes.len() as u64 > MAX_BYTES {
        let megabytes = MAX_BYTES >> 20;
        return Err(Error::input(format!("the file is larger than the limit of {megabytes} MiB")));
    }
    let other = |other: &str| {
        let path = Path::new(name).parent().unwrap_or(Path::new("")).join(other);
        let circle =
            || Error::input(format!("files start from each other more than {MAX_NESTING} deep"));
        path.is_file().then(|| match nesting {
            MAX_NESTING.. => Err(circle()),
            _ => read(&path.to_string_lossy(), std::fs::File::open(&path)?, scope, nesting + 1),
        })
    };
    let file = File::new(name, &bytes, scope);
    match FORMATS.iter().find(|(recognises, _)| recognises(&file)) {
        Some((_, read)) => read(&file),
        None if steps::recognises(&file) => steps::read(&file, &other),
        None => text::read(&file),
    }
}

/// The text of a solid that is written on one line: a semicolon outside of brackets ends a row.
pub fn unfolded(line: &str) -> String {
    let mut depth = 0;
    let unfold = |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        if c == ';' && depth == 0 { '\n' } else { c }
    };
    line.chars().map(unfold).collect()
}

#[cfg(test)]
pub fn load(name_or_path: &str) -> Result<Solid> {
    load_in(&Scope::new(), name_or_path)
}

#[cfg(test)]
pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Solid> {
    solid_of(name, bytes, &Scope::new())
}
