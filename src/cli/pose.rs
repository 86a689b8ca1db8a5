//! The `pose` command: the scale of one pose in the paper's seven parameters.

use super::common::Status;
use super::search::described;
use super::table::{self, Output, Report, Solids};
use crate::api::{Angle, Placement};
use crate::{Number, Result, Solid};
use serde_json::json;

#[derive(clap::Args)]
#[command(after_help = "Angles are exact, in radians: 2.4840821, sqrt(2), 3*pi/4.")]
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
    alpha: Angle,
    /// Longitude of the view of the plug
    #[arg(long, allow_hyphen_values = true)]
    theta1: Angle,
    /// Polar angle of the view of the plug
    #[arg(long, allow_hyphen_values = true)]
    phi1: Angle,
    /// Longitude of the view of the hole
    #[arg(long, allow_hyphen_values = true)]
    theta2: Angle,
    /// Polar angle of the view of the hole
    #[arg(long, allow_hyphen_values = true)]
    phi2: Angle,
    /// Climb to a locally best pose, and enclose the scale of that
    #[arg(long)]
    improve: bool,
    /// Decimal places of the bounds
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u16).range(1..=1000))]
    digits: u16,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: &Args) -> Result<Status> {
    let work = |name: &str| report(args, &args.solids.reading.load(name)?);
    table::each(&args.solids.list()?, &args.output, &["name", "lower", "upper"], work)
}

fn report(args: &Args, solid: &Solid) -> Result<Report> {
    let angles = [&args.alpha, &args.theta1, &args.phi1, &args.theta2, &args.phi2];
    let pose = Placement::new(solid, [args.x.clone(), args.y.clone()], angles.map(Angle::clone));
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
