//! The `info` command.

use super::common::{Reading, Status, note, say};
use super::output::{Force, Target};
use crate::api::FileFormat;
use crate::{Error, Result, Solid};
use itertools::Itertools;
use serde_json::json;
use std::path::PathBuf;

/// The significant digits of the coordinates under `--json`.
const JSON_DIGITS: usize = 50;

#[derive(clap::Args)]
pub struct Args {
    /// A name from `rupert list`, a file, or - for standard input
    solid: String,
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

pub fn run(args: &Args) -> Result<Status> {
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
    let target = path.map(|path| args.force.target(path, &args.solid)).transpose()?;
    let target = target.unwrap_or_else(Target::standard_output);
    let solid = args.reading.load(&args.solid)?;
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
    say(if args.json { as_json(&solid).to_string() } else { described(&solid) })?;
    Ok(Status::Done)
}

fn as_json(solid: &Solid) -> serde_json::Value {
    let coordinates = solid.vertices().into_iter().map(|v| v.map(|x| x.to_decimal(JSON_DIGITS)));
    json!({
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
    })
}

fn described(solid: &Solid) -> String {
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
    lines.join("\n")
}
