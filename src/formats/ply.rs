//! PLY (Turk's polygon file format), text and binary. A header declares elements and their
//! properties; `x`, `y` and `z` of `vertex` and the index list of `face` are used.

use super::file::{File, at_line, fault, lines, with_decimal_point};
use super::mesh::{Mesh, finite};
use crate::algebra::number::Real;
use crate::algebra::number::expression::{Scope, excerpt};
use crate::{Error, Result};

pub fn recognises(file: &File) -> bool {
    file.first_word().eq_ignore_ascii_case("ply")
        || (file.bytes.starts_with(b"ply") && end_of_header(file.bytes).is_some())
}

pub fn read(file: &File) -> Result<Mesh> {
    binary(file.bytes)
        .unwrap_or_else(|| file.not_text.clone().map_or_else(|| text(&file.text), Err))
}

fn end_of_header(bytes: &[u8]) -> Option<usize> {
    const END: &[u8] = b"\nend_header";
    Some(bytes.windows(END.len()).position(|window| window == END)? + END.len())
}

#[derive(Clone, Copy)]
enum Type {
    Signed(usize),
    Unsigned(usize),
    Single,
    Double,
}

impl Type {
    fn named(name: &str) -> Result<Self> {
        Ok(match name {
            "char" | "int8" => Self::Signed(1),
            "short" | "int16" => Self::Signed(2),
            "int" | "int32" => Self::Signed(4),
            "int64" => Self::Signed(8),
            "uchar" | "uint8" => Self::Unsigned(1),
            "ushort" | "uint16" => Self::Unsigned(2),
            "uint" | "uint32" => Self::Unsigned(4),
            "float" | "float32" => Self::Single,
            "double" | "float64" => Self::Double,
            _ => return Err(Error::input(format!("`{}` is no type of PLY", excerpt(name)))),
        })
    }

    fn size(self) -> usize {
        match self {
            Self::Signed(size) | Self::Unsigned(size) => size,
            Self::Single => 4,
            Self::Double => 8,
        }
    }
}

struct Property {
    name: String,
    /// The type of its length, if it is a list.
    length: Option<Type>,
    item: Type,
}

struct PlyElement {
    name: String,
    count: usize,
    properties: Vec<Property>,
}

/// Reads up to and including `end_header`.
fn header<'a>(lines: &mut impl Iterator<Item = (usize, &'a str)>) -> Result<Vec<PlyElement>> {
    let mut elements: Vec<PlyElement> = Vec::new();
    for (number, line) in lines {
        let line = line.to_lowercase();
        let words: Vec<_> = line.split_whitespace().collect();
        let cause = || format!("`{}` is no line of a PLY header", excerpt(&line));
        let malformed = || at_line(number)(Error::input(cause()));
        let (name, length, item) = match words[..] {
            ["end_header"] => return Ok(elements),
            ["ply" | "format" | "comment" | "obj_info", ..] => continue,
            ["element", name, count] => {
                let count = count.parse().map_err(|_| malformed())?;
                elements.push(PlyElement { name: name.into(), count, properties: Vec::new() });
                continue;
            }
            ["property", "list", length, item, name] => (name, Some(length), item),
            ["property", item, name] => (name, None, item),
            _ => return Err(malformed()),
        };
        let length = length.map(Type::named).transpose().map_err(at_line(number))?;
        let item = Type::named(item).map_err(at_line(number))?;
        let property = Property { name: name.into(), length, item };
        elements.last_mut().ok_or_else(malformed)?.properties.push(property);
    }
    Err(Error::input("the file ends before `end_header`"))
}

/// The values after the header.
trait Values {
    /// The next value. One that is not `wanted` may be anything, and counts as zero.
    fn value(&mut self, kind: Type, wanted: bool) -> Result<Real>;

    fn end_of_element(&mut self) -> Result<()> {
        Ok(())
    }

    fn index(&mut self, kind: Type) -> Result<usize> {
        let value = self.value(kind, true)?.as_rational();
        value
            .and_then(|value| usize::try_from(&value).ok())
            .ok_or_else(|| Error::input("expected a whole number"))
    }
}

fn cut_short() -> Error {
    Error::input("the file ends too soon")
}

fn read_one(
    element: &PlyElement,
    body: &mut impl Values,
    mesh: &mut Mesh,
    vertices: usize,
) -> Result<()> {
    let mut point = [None, None, None];
    for property in &element.properties {
        let Some(length) = property.length else {
            let axis = ["x", "y", "z"]
                .iter()
                .position(|axis| element.name == "vertex" && property.name == *axis);
            let value = body.value(property.item, axis.is_some())?;
            if let Some(axis) = axis {
                point[axis] = Some(value);
            }
            continue;
        };
        let mut items = 0..body.index(length)?;
        if element.name == "face" && property.name.starts_with("vertex_ind") {
            let face = items.map(|_| body.index(property.item)).collect::<Result<_>>()?;
            mesh.add_face(face, vertices)?;
        } else {
            items.try_for_each(|_| body.value(property.item, false).map(drop))?;
        }
    }
    match point {
        [Some(x), Some(y), Some(z)] => mesh.add_point([x, y, z])?,
        _ if element.name == "vertex" => {
            return Err(Error::input("a vertex needs the properties x, y and z"));
        }
        _ => {}
    }
    body.end_of_element()
}

fn read_all<B: Values>(
    elements: &[PlyElement],
    body: &mut B,
    place: impl Fn(&B, Error) -> Error,
) -> Result<Mesh> {
    let mut mesh = Mesh::default();
    let elements = elements.iter().filter(|element| !element.properties.is_empty());
    let vertices = elements.clone().find(|e| e.name == "vertex").map_or(0, |e| e.count);
    for element in elements {
        for i in 1..=element.count {
            let located = |error: Error| {
                error.at(format_args!("{} {i} of {}", excerpt(&element.name), element.count))
            };
            read_one(element, body, &mut mesh, vertices)
                .map_err(|error| place(body, located(error)))?;
        }
    }
    Ok(mesh)
}

/// Each element is one line.
struct TextValues<'a, Lines> {
    lines: Lines,
    number: usize,
    words: Option<std::str::SplitWhitespace<'a>>,
    scope: Scope,
}

impl<'a, Lines: Iterator<Item = (usize, &'a str)>> Values for TextValues<'a, Lines> {
    fn value(&mut self, _: Type, wanted: bool) -> Result<Real> {
        if self.words.is_none() {
            let (number, line) = self.lines.next().ok_or_else(cut_short)?;
            (self.number, self.words) = (number, Some(line.split_whitespace()));
        }
        let word = self.words.as_mut().and_then(Iterator::next);
        let word =
            word.ok_or_else(|| Error::input("there are fewer values than the header declares"))?;
        if wanted { self.scope.evaluate(&with_decimal_point(word)) } else { Ok(Real::zero()) }
    }

    fn end_of_element(&mut self) -> Result<()> {
        match self.words.take().and_then(|mut words| words.next()) {
            Some(_) => Err(Error::input("there are more values than the header declares")),
            None => Ok(()),
        }
    }
}

fn text(text: &str) -> Result<Mesh> {
    let mut lines = lines(text);
    let elements = header(&mut lines)?;
    let mut body = TextValues { lines, number: 1, words: None, scope: Scope::new() };
    let mesh = read_all(&elements, &mut body, |body, error| at_line(body.number)(error))?;
    match body.lines.next() {
        Some((number, _)) => fault(number, "there are more lines than the header declares"),
        None => Ok(mesh),
    }
}

struct BinaryValues<'a> {
    bytes: &'a [u8],
    big_endian: bool,
}

impl Values for BinaryValues<'_> {
    fn value(&mut self, kind: Type, wanted: bool) -> Result<Real> {
        let bytes = self.bytes.split_off(..kind.size()).ok_or_else(cut_short)?;
        let append = |word: u64, byte: &u8| word << 8 | u64::from(*byte);
        let word = if self.big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rev().fold(0, append)
        };
        let unused = 64 - 8 * kind.size();
        match kind {
            _ if !wanted => Ok(Real::zero()),
            Type::Signed(_) => Ok(((word << unused) as i64 >> unused).into()),
            Type::Unsigned(_) => Ok((word as i64).into()),
            Type::Single => finite(f32::from_bits(word as u32).into()),
            Type::Double => finite(f64::from_bits(word)),
        }
    }
}

/// The mesh, if the bytes are a binary PLY file.
fn binary(bytes: &[u8]) -> Option<Result<Mesh>> {
    let end = end_of_header(bytes)?;
    let text = String::from_utf8_lossy(&bytes[..end]);
    let format = lines(&text)
        .find_map(|(_, line)| line.strip_prefix("format")?.trim_start().strip_prefix("binary_"))?;
    let start = end + bytes[end..].iter().take_while(|byte| **byte != b'\n').count() + 1;
    let bytes = bytes.get(start..).unwrap_or_default();
    let mut body = BinaryValues { bytes, big_endian: format.starts_with("big") };
    let mesh = header(&mut lines(&text))
        .and_then(|elements| read_all(&elements, &mut body, |_, error| error));
    if mesh.is_ok() && !body.bytes.trim_ascii().is_empty() {
        return Some(Err(Error::input("there are more bytes than the header declares")));
    }
    Some(mesh)
}
