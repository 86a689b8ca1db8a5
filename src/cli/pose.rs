//! The `pose` command: the scale of a pose in the paper's seven parameters, or the verdict on an exact one.

use super::batch::{self, Report};
use super::common::Status;
use super::export::System;
use super::findings::passage_lines;
use super::input::{Input, Inputs, Solids};
use super::output::{Force, is_source};
use super::search::described;
use super::table::Output;
use crate::api::{Angle, Placement};
use crate::{ErrorKind, Format, IfExists, Number, Question, Result, Solid};
use clap::ArgGroup;
use itertools::Itertools;
use serde_json::json;
use std::io::Read;
use std::path::PathBuf;

/// The most bytes of a solver's output that are read.
const MOST_BYTES: u64 = 16 << 20;
const ANGLES: [&str; 5] = ["alpha", "theta1", "phi1", "theta2", "phi2"];
const OF_EXPORT: [&str; 8] = [
    "silhouette",
    "form",
    "format",
    "hole_view",
    "plug_view",
    "confine",
    "no_confine",
    "every_cycle",
];

/// There are three ways to give a pose, and each has its own flags.
fn groups() -> [ArgGroup; 3] {
    let of_angles = ArgGroup::new("of_angles").args(ANGLES).args(["x", "y", "improve", "digits"]);
    let not_for_angles = ["view", "model", "scale", "certificate"];
    [
        ArgGroup::new("kind").args(["alpha", "view", "model"]).required(true),
        of_angles.multiple(true).requires_all(ANGLES).conflicts_with_all(not_for_angles),
        ArgGroup::new("of_export")
            .args(OF_EXPORT)
            .multiple(true)
            .conflicts_with_all(["view", "alpha"]),
    ]
}

#[derive(clap::Args)]
#[command(after_help = "Give the five angles, or --view and --quaternion, or --model. \
                  Angles are exact, in radians: 2.4840821, sqrt(2), 3*pi/4.")]
#[command(groups(groups()))]
pub struct Args {
    #[command(flatten)]
    solids: Solids,
    /// First coordinate of the shift of the scaled plug's shadow
    #[arg(long, default_value = "0", allow_hyphen_values = true)]
    x: Number,
    /// Second coordinate of the shift
    #[arg(long, default_value = "0", allow_hyphen_values = true)]
    y: Number,
    /// Turn of the plug's shadow
    #[arg(long, allow_hyphen_values = true)]
    alpha: Option<Angle>,
    /// Longitude of the view of the plug
    #[arg(long, allow_hyphen_values = true)]
    theta1: Option<Angle>,
    /// Polar angle of the view of the plug
    #[arg(long, allow_hyphen_values = true)]
    phi1: Option<Angle>,
    /// Longitude of the view of the hole
    #[arg(long, allow_hyphen_values = true)]
    theta2: Option<Angle>,
    /// Polar angle of the view of the hole
    #[arg(long, allow_hyphen_values = true)]
    phi2: Option<Angle>,
    /// Climb to a locally best pose, and enclose the scale of that
    #[arg(long)]
    improve: bool,
    /// Decimal places of the bounds
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u16).range(1..=1000))]
    digits: u16,
    /// The view of an exact pose, as `decide` prints it
    #[arg(long, value_name = "X,Y,Z", value_parser = Number::parse_vector, allow_hyphen_values = true)]
    #[arg(requires = "quaternion")]
    view: Option<[Number; 3]>,
    /// Its turn
    #[arg(long, value_name = "W,X,Y,Z", value_parser = Number::parse_quaternion, allow_hyphen_values = true)]
    #[arg(requires = "view", conflicts_with_all = ["model", "alpha"])]
    quaternion: Option<[Number; 4]>,
    /// Its shift [default: 0,0,0]
    #[arg(long, value_name = "X,Y,Z", value_parser = Number::parse_vector, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["model", "alpha"])]
    shift: Option<[Number; 3]>,
    /// What z3 or cvc5 printed for the export with these flags; `-` is standard input
    #[arg(long, value_name = "FILE")]
    model: Option<String>,
    #[command(flatten)]
    system: System,
    /// The model is of one of the files that `export --every-cycle` wrote
    #[arg(long, conflicts_with = "silhouette")]
    every_cycle: bool,
    /// The language of the export, which makes no difference
    #[arg(long, value_enum, hide = true)]
    format: Option<Format>,
    /// Write the certificate of an exact pose or a model to this file
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: &'static Args) -> Result<Status> {
    let inputs = Inputs::Named(args.solids.list()?);
    if let Some(path) = &args.certificate {
        let name = inputs.certified()?;
        let sources = || args.model.as_deref().into_iter().chain([name]);
        args.force.certificate(
            path,
            |path| sources().any(|source| is_source(path, source)),
            None,
        )?;
    }
    let printed =
        args.model.as_deref().map(|path| read(path).map_err(|error| error.at(path))).transpose()?;
    let angles = [&args.alpha, &args.theta1, &args.phi1, &args.theta2, &args.phi2];
    let angles = angles.into_iter().flatten().cloned().collect_array();
    let columns =
        if angles.is_some() { ["name", "lower", "upper"] } else { ["name", "verdict", "scale"] };
    batch::each(&inputs, (&args.output, &columns), None, move |input: &Input| {
        let solid = &args.solids.reading.load(input)?;
        match &angles {
            Some(angles) => enclosed(args, solid, angles.clone()),
            None => verified(args, solid, printed.as_deref()),
        }
    })
}

fn read(path: &str) -> Result<String> {
    let stream: Box<dyn Read> =
        if path == "-" { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
    let mut bytes = Vec::new();
    stream.take(MOST_BYTES).read_to_end(&mut bytes)?;
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    Ok(text.into())
}

/// The verdict on an exact pose, or on a model.
fn verified(args: &Args, solid: &Solid, printed: Option<&str>) -> Result<Report> {
    let question = args.system.question(solid).if_exists(IfExists::Replace);
    let question = args.certificate.iter().fold(question, Question::certificate);
    let outcome = match (&args.view, &args.quaternion, printed) {
        (Some(view), Some(quaternion), _) => {
            let shift = args.shift.clone().unwrap_or([0; 3].map(Number::from));
            question.verify_pose(view.clone(), quaternion.clone(), shift)
        }
        _ => question.verify_model_of(
            args.system.form,
            args.system.confinement(),
            args.every_cycle,
            printed.unwrap_or_default(),
        ),
    };
    match outcome {
        Ok(answer) => {
            let lines = answer.passage().iter().flat_map(passage_lines).join("\n");
            Ok(Report {
                row: json!(answer),
                text: format!("{answer}\n{lines}"),
                status: Status::Done,
            })
        }
        // That one pose fails says nothing about the solid.
        Err(error) if error.kind() == ErrorKind::Rejected => {
            let row = json!({ "name": solid.name(), "verdict": "undecided", "reason": error.to_string() });
            Ok(Report { row, text: format!("rejected: {error}"), status: Status::Rejected })
        }
        Err(error) => Err(error),
    }
}

/// The bounds on the scale of a pose in the paper's parameters.
fn enclosed(args: &Args, solid: &Solid, angles: [Angle; 5]) -> Result<Report> {
    let pose = Placement::new(solid, [args.x.clone(), args.y.clone()], angles);
    let (name, ([lower, upper], verdict)) = (solid.name(), pose.scale(args.digits.into())?);
    let mut text = format!("{name}: the scale of this pose is in [{lower}, {upper}]; {verdict}");
    let mut row = json!({"name": name, "lower": lower, "upper": upper});
    if args.improve {
        let (passage, top) = pose.improved()?;
        let ([low, high], verdict) = top.scale(args.digits.into())?;
        text +=
            &format!("\nimproved, it is in [{low}, {high}]; {verdict}\n{}", described(&passage));
        row = json!({
            "name": name, "lower": low, "upper": high,
            "start": {"lower": lower, "upper": upper},
            "passage": json!(&passage),
        });
    }
    Ok(Report { row, text, status: Status::Done })
}
