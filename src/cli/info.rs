//! The `info` command.

use super::batch::{self, Report};
use super::common::{Status, note, say};
use super::input::{Input, Inputs, Reading};
use super::output::{Force, Target};
use super::table::Output;
use crate::api::{FileFormat, is_certificate};
use crate::{Error, Number, Result, Solid};
use itertools::Itertools;
use serde_json::json;
use std::path::{Path, PathBuf};

/// The significant digits of the coordinates under `--json`.
const JSON_DIGITS: usize = 50;
/// Vertices whose exact coordinates take more characters are listed with so many digits.
const LONGEST_ROW: usize = 100;
const SHOWN_DIGITS: usize = 12;

#[derive(clap::Args)]
pub struct Args {
    /// A name from `rupert list`, a file, a certificate, or - for standard input
    #[arg(required_unless_present = "lines")]
    solid: Option<String>,
    /// Each line of standard input, or of the file, is a solid, and is answered as it arrives
    #[arg(long, conflicts_with_all = ["output", "format"])]
    lines: bool,
    #[command(flatten)]
    reading: Reading,
    /// Print JSON, with the coordinates and the faces
    #[arg(long)]
    json: bool,
    /// Write the solid to this file, in the format of its extension
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
    /// Write the solid in this format; to standard output if there is no --output
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<FileFormat>,
    /// Significant digits in the formats that hold only decimals
    #[arg(long, value_name = "N", default_value_t = 17, value_parser = clap::value_parser!(u16).range(1..=1000))]
    digits: u16,
}

pub fn run(args: &'static Args) -> Result<Status> {
    let name = args.solid.as_deref().unwrap_or("-");
    if args.lines {
        let output = Output { json: args.json, csv: false };
        return batch::each(&Inputs::Lines(vec![name.into()]), (&output, &[]), None, |input| {
            let solid = &args.reading.load(input)?;
            Ok(Report {
                row: as_json(solid, false),
                text: described(solid, false),
                status: Status::Done,
            })
        });
    }
    let path = args.output.as_deref().filter(|path| path.as_os_str() != "-");
    let format = match (args.format, path) {
        (None, Some(path)) if path.extension().is_some() => {
            let cause =
                "the extension is none of txt, off, obj, stl, ply, json and csv; give --format";
            Some(FileFormat::of_path(path).ok_or_else(|| Error::input(cause).at(path.display()))?)
        }
        (format, _) => format.or(args.output.as_ref().map(|_| FileFormat::Txt)),
    };
    if args.json && format.is_some() && path.is_none() {
        return Err(Error::input(
            "--json and the solid cannot both go to standard output; give --output FILE",
        ));
    }
    let target = path.map(|path| args.force.target(path, name)).transpose()?;
    let target = target.unwrap_or_else(Target::standard_output);
    let solid = args.reading.load(&Input::named(name))?;
    if let Some(format) = format {
        let digits = args.digits.into();
        let (text, is_exact) = solid.text(format, digits);
        if !is_exact {
            note(format_args!(
                "note: the coordinates are written rounded to {digits} digits; the format txt is exact"
            ));
        }
        target.offer(|out| Ok(out.write_all(text.as_bytes())?))?;
        if path.is_none() {
            return Ok(Status::Done);
        }
    }
    // A referee wants the very points, however long they are.
    let is_exact = is_certificate(Path::new(name));
    say(if args.json {
        as_json(&solid, is_exact).to_string()
    } else {
        described(&solid, is_exact)
    })?;
    Ok(Status::Done)
}

fn as_json(solid: &Solid, is_exact: bool) -> serde_json::Value {
    let coordinates = solid.vertices().into_iter().map(|v| v.map(|x| x.to_decimal(JSON_DIGITS)));
    let mut keys = json!({
        "name": solid.name(),
        "vertices": solid.vertices().len(),
        "edges": solid.edges().len(),
        "faces": solid.faces().len(),
        "symmetries": solid.symmetries().len(),
        "rotations": solid.rotations(),
        "centrally_symmetric": solid.is_centrally_symmetric(),
        "field_degree": solid.field().map_or(1, |(degree, _)| degree),
        "coordinates": coordinates.collect_vec(),
        "polygons": solid.faces(),
        "notes": solid.notes(),
    });
    if is_exact {
        keys["exact_coordinates"] =
            json!(solid.vertices().into_iter().map(|v| v.map(|x| x.to_string())).collect_vec());
    }
    keys
}

/// The numbered vertices: exactly, or as decimals if they are long and need not be exact.
fn vertex_lines(solid: &Solid, is_exact: bool) -> Vec<String> {
    let text = solid.text(FileFormat::Txt, 0).0;
    let lines = text.lines().skip(2).map(String::from).collect_vec();
    let (generator, exact) = lines.split_at(lines.len() - solid.vertices().len());
    let (head, rows) =
        if is_exact || generator.is_empty() && exact.iter().all(|row| row.len() <= LONGEST_ROW) {
            (
                generator
                    .iter()
                    .fold("  the vertices, exactly".into(), |head, t| format!("{head}, with {t}")),
                exact.to_vec(),
            )
        } else {
            let row =
                |vertex: &[Number; 3]| vertex.iter().map(|x| x.to_decimal(SHOWN_DIGITS)).join(", ");
            let head =
                format!("  the vertices, to {SHOWN_DIGITS} digits (--format txt has them exactly)");
            (head, solid.vertices().iter().map(row).collect())
        };
    let width = (rows.len() - 1).to_string().len() + 4;
    [head + ":"]
        .into_iter()
        .chain(rows.iter().enumerate().map(|(i, row)| format!("{i:width$}  {row}")))
        .collect()
}

fn described(solid: &Solid, is_exact: bool) -> String {
    let sizes = solid.faces().iter().map(Vec::len).sorted().dedup_with_count();
    let shapes = sizes.map(|(count, sides)| format!("{count} with {sides} sides")).join(", ");
    let numbers = match solid.field() {
        None => "rational".into(),
        Some((2, generator)) if generator.starts_with("sqrt") => format!("in Q({generator})"),
        Some((degree, _)) => format!("in a number field of degree {degree}"),
    };
    let central = if solid.is_centrally_symmetric() { "" } else { "not " };
    let (all, rotations) = (solid.symmetries().len(), solid.rotations());
    let lines = [
        solid.name().into(),
        format!("  vertices     {}", solid.vertices().len()),
        format!("  edges        {}", solid.edges().len()),
        format!("  faces        {} ({shapes})", solid.faces().len()),
        format!("  symmetries   {all} (rotations: {rotations}), {central}centrally symmetric"),
        format!("  coordinates  {numbers}"),
    ];
    lines.into_iter().chain(vertex_lines(solid, is_exact)).join("\n")
}
