//! Which solids a command takes, and how each is read.

use super::common::note;
use crate::api::{catalogue, printable, rounding, unfolded, whole_names};
use crate::{Error, Number, Result, Solid};
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

/// The most bytes of a line, or of standard input, that are kept. The readers refuse so many.
const MOST_BYTES: u64 = (16 << 20) + 1;

/// One solid to read.
#[derive(Clone)]
pub struct Input {
    /// What its row and its notes call it. Without a text, this is the catalogue name or the path.
    pub name: String,
    text: Option<Vec<u8>>,
    /// Its number, if it is a line of a stream.
    pub line: Option<usize>,
}

impl Input {
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), text: None, line: None }
    }

    /// One that can be read again and again, even if it is standard input.
    pub fn kept(name: &str) -> Result<Self> {
        if name != "-" {
            return Ok(Self::named(name));
        }
        let mut text = Vec::new();
        std::io::stdin().take(MOST_BYTES).read_to_end(&mut text)?;
        Ok(Self { name: "standard input".into(), text: Some(text), line: None })
    }

    /// A line is a name, a path, or the text of a solid. A JSON object may give that a name.
    fn of_line(source: &str, number: usize, line: &str) -> Self {
        if catalogue::has(line) || Path::new(line).is_file() {
            return Self { line: Some(number), ..Self::named(line) };
        }
        let object = serde_json::from_str::<serde_json::Value>(line).unwrap_or_default();
        let place =
            || if source == "-" { format!("line {number}") } else { format!("{source}:{number}") };
        let name = object["name"].as_str().map_or_else(place, String::from);
        Self { name, text: Some(unfolded(line).into()), line: Some(number) }
    }
}

/// The solids on the lines of some files, as they arrive. Blank lines and comments are none.
pub fn lines(sources: &[String]) -> Result<impl Iterator<Item = Result<Input>> + Send + use<>> {
    let open = |source: &String| -> Result<_> {
        let stream: Box<dyn Read + Send> = match source.as_str() {
            "-" => Box::new(std::io::stdin()),
            path => {
                Box::new(std::fs::File::open(path).map_err(|error| Error::from(error).at(path))?)
            }
        };
        Ok((source.clone(), BufReader::new(stream)))
    };
    let standard = ["-".to_owned()];
    let streams = if sources.is_empty() { &standard[..] } else { sources }.iter().map(open);
    Ok(streams.collect::<Result<Vec<_>>>()?.into_iter().flat_map(|(source, mut stream)| {
        let mut has_failed = false;
        let texts = std::iter::from_fn(move || {
            let read = (!has_failed).then(|| next_line(&mut stream).transpose())??;
            has_failed = read.is_err();
            Some(read)
        });
        (1..).zip(texts).filter_map(move |(number, text)| match text {
            Ok(text) if text.is_empty() || text.starts_with('#') => None,
            Ok(text) => Some(Ok(Input::of_line(&source, number, &text))),
            Err(error) => Some(Err(error.at(&source))),
        })
    }))
}

fn next_line(stream: &mut impl BufRead) -> Result<Option<String>> {
    let mut bytes = Vec::new();
    if stream.take(MOST_BYTES).read_until(b'\n', &mut bytes)? as u64 == MOST_BYTES {
        stream.skip_until(b'\n')?;
    }
    let text = String::from_utf8_lossy(&bytes);
    Ok((!bytes.is_empty()).then(|| text.trim_start_matches('\u{feff}').trim().into()))
}

/// The arguments that choose the solids.
#[derive(clap::Args)]
pub struct Solids {
    /// Catalogue names, files or certificates; `-` is standard input
    #[arg(value_name = "SOLID", required_unless_present = "family")]
    pub names: Vec<String>,
    /// Every solid of a family of the catalogue, such as platonic or johnson
    #[arg(long)]
    pub family: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
}

impl Solids {
    /// Those named, then those of the family.
    pub fn list(&self) -> Result<Vec<String>> {
        let members = self.family.as_deref().map(crate::family).transpose()?.into_iter().flatten();
        let names = whole_names(&self.names);
        Ok(names.into_iter().chain(members.map(|entry| entry.name)).collect())
    }
}

/// The same, or a stream.
#[derive(clap::Args)]
#[command(mut_arg("names", |names| names.required_unless_present("lines")))]
pub struct Stream {
    #[command(flatten)]
    pub solids: Solids,
    /// Each line of standard input, or of the files, is a solid, and is answered as it arrives
    #[arg(long, conflicts_with = "family")]
    lines: bool,
}

/// The solids of a command.
pub enum Inputs {
    Named(Vec<String>),
    /// The files whose lines they are.
    Lines(Vec<String>),
}

impl Stream {
    pub fn inputs(&self) -> Result<Inputs> {
        if self.lines {
            Ok(Inputs::Lines(self.solids.names.clone()))
        } else {
            self.solids.list().map(Inputs::Named)
        }
    }
}

impl Inputs {
    /// The name of the solid, if there is just one.
    pub fn only(&self) -> Option<&str> {
        match self {
            Self::Named(names) if names.len() == 1 => Some(&names[0]),
            _ => None,
        }
    }

    /// The name of the one solid that a certificate is about.
    pub fn certified(&self) -> Result<&str> {
        self.only().ok_or_else(|| Error::input("--certificate is for one solid at a time"))
    }

    pub fn are_catalogued(&self) -> bool {
        matches!(self, Self::Named(names) if names.iter().all(|name| catalogue::has(name)))
    }
}

/// The flags that say how a solid is read. Every command that takes a solid has them.
#[derive(clap::Args, Clone)]
pub struct Reading {
    /// Give a constant that the file defines another value
    #[arg(long = "let", value_name = "NAME=VALUE", value_parser = constant)]
    constants: Vec<(String, Number)>,
    /// Replace a rounded solid by the exact one that it approximates
    #[arg(long)]
    snap: bool,
    /// Take the polar dual, about the mean of the vertices
    #[arg(long)]
    dual: bool,
}

fn constant(text: &str) -> Result<(String, Number)> {
    let (name, value) =
        text.split_once('=').ok_or_else(|| Error::input("expected NAME=VALUE, such as a=1/2"))?;
    Ok((name.trim().into(), value.parse()?))
}

impl Reading {
    /// Whether the solid is taken as it is written.
    pub fn is_plain(&self) -> bool {
        self.constants.is_empty() && !self.snap && !self.dual
    }

    /// With one more constant replaced.
    pub fn with(&self, name: &str, value: &Number) -> Self {
        let mut reading = self.clone();
        reading.constants.push((name.into(), value.clone()));
        reading
    }

    /// Loads a solid, and tells the user what was done to it.
    pub fn load(&self, input: &Input) -> Result<Solid> {
        let solid = self.load_quietly(input)?;
        let name = printable(if input.name == "-" { "standard input" } else { &input.name });
        solid.notes().iter().for_each(|line| note(format_args!("note: {name}: {line}")));
        Ok(solid)
    }

    pub fn load_quietly(&self, Input { name, text, .. }: &Input) -> Result<Solid> {
        let constants = Vec::from_iter(
            self.constants.iter().map(|(name, value)| (name.as_str(), value.clone())),
        );
        let mut solid = match text {
            Some(text) => Solid::parse(name, text, &constants)?,
            None => Solid::load_with(name, &constants)?,
        };
        if self.snap {
            solid = solid.snap().map_err(|error| error.at(name))?;
        } else if solid.notes().iter().any(|note| note.starts_with(rounding::LOOKS_ROUNDED)) {
            solid = solid.with_note("--snap replaces it by the exact solid that it approximates");
        }
        if self.dual { solid.dual().map_err(|error| error.at(name)) } else { Ok(solid) }
    }
}
