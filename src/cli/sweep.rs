//! The `sweep` command.

use super::common::{Status, complain, note, positive, say};
use super::deadline::Limits;
use super::input::{Input, Reading};
use super::output::Force;
use super::table::{Output, Table};
use crate::api::printable;
use crate::{Curve, Error, Number, Result, Sample, Sweep, Verdict};
use itertools::Itertools;
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A file that defines the constant, or - for standard input
    solid: String,
    #[command(flatten)]
    reading: Reading,
    /// The constant and its range, such as a=0.4..0.7
    #[arg(long, value_name = "NAME=LOW..HIGH", value_parser = range)]
    over: (String, [Number; 2]),
    /// The number of values, both ends included
    #[arg(long, value_name = "N", default_value_t = 11)]
    steps: usize,
    /// Narrow each place where the verdict changes to this width
    #[arg(long, value_name = "WIDTH", value_parser = positive, allow_hyphen_values = true)]
    refine: Option<Number>,
    /// The most that the bounds on a Nieuwland number may differ by
    #[arg(long, value_name = "W", default_value = "1e-6", value_parser = positive, allow_hyphen_values = true)]
    width: Number,
    /// Draw the curve in this SVG file
    #[arg(long, value_name = "FILE", value_parser = svg)]
    plot: Option<PathBuf>,
    /// The heading of the plot [default: the solid's name]
    #[arg(long, value_name = "TEXT", requires = "plot", allow_hyphen_values = true)]
    title: Option<String>,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: Output,
}

fn range(text: &str) -> Result<(String, [Number; 2])> {
    let parts = text.split_once('=').and_then(|(name, ends)| Some((name, ends.split_once("..")?)));
    match parts.filter(|(_, (_, high))| !high.starts_with('.')) {
        Some((name, (low, high))) => Ok((name.trim().into(), [low.parse()?, high.parse()?])),
        None => Err(Error::input("expected NAME=LOW..HIGH, such as a=0.4..0.7")),
    }
}

fn svg(text: &str) -> Result<PathBuf> {
    let path = PathBuf::from(text);
    match path.extension() {
        Some(extension) if !extension.eq_ignore_ascii_case("svg") => {
            Err(Error::input("a plot is an .svg file"))
        }
        _ if text == "-" => Err(Error::input("standard output has the table; give a file")),
        _ => Ok(path),
    }
}

pub fn run(args: &'static Args) -> Result<Status> {
    let target = args.plot.as_ref().map(|path| args.force.target(path, &args.solid)).transpose()?;
    let (input, (name, [low, high])) = (Input::kept(&args.solid)?, &args.over);
    let sweep = Sweep::new(low.clone(), high.clone()).steps(args.steps).width(args.width.clone());
    let sweep = args.refine.iter().cloned().fold(sweep.seed(args.limits.seed), Sweep::refine);
    let curve = sweep.run_with(|value| {
        let (sweep, input, value) = (sweep.clone(), input.clone(), value.clone());
        args.limits.run(move |budget| {
            sweep.sample(&value, &args.reading.with(name, &value).load_quietly(&input)?, budget)
        })
    })?;
    print(args, &input, &curve)?;
    if let Some(target) = target {
        let plot = curve.plot(args.title.as_ref().unwrap_or(&input.name), name);
        target.offer(|out| Ok(out.write_all(plot.as_bytes())?))?;
    }
    let failure = curve.samples.iter().find_map(|sample| sample.error.as_ref());
    let is_open = curve.samples.iter().any(|sample| sample.reason.is_some());
    Ok(failure.map_or(if is_open { Status::Undecided } else { Status::Done }, Status::of))
}

fn print(args: &Args, input: &Input, curve: &Curve) -> Result<()> {
    let name = printable(&args.over.0);
    let noted =
        curve.samples.iter().flat_map(|sample| sample.notes.iter().map(move |line| (sample, line)));
    for (sample, line) in noted.unique_by(|(_, line)| *line) {
        note(format_args!(
            "note: {}, first at {name} = {}: {line}",
            printable(&input.name),
            sample.value.brief()
        ));
    }
    let mut table = Table::new(&args.output, &["value", "verdict", "lower", "upper", "error"]);
    for sample in &curve.samples {
        let place = || format!("{name} = {}", sample.value.brief());
        sample.error.iter().for_each(|error| complain(&error.clone().at(place())));
        sample
            .reason
            .iter()
            .for_each(|reason| note(format_args!("stopped: {}: {reason}", place())));
        table.row(&row(sample))?;
    }
    table.finish()?;
    let changes = curve.changes().into_iter().map(|[before, after]| {
        let verb = if after.verdict == Verdict::Passage { "starts" } else { "stops" };
        format!(
            "it {verb} being Rupert between {name} = {} and {}",
            before.value.brief(),
            after.value.brief()
        )
    });
    for line in changes.chain(["values between the samples are not proved".into()]) {
        if args.output.json || args.output.csv {
            note(format_args!("note: {line}"))
        } else {
            say(line)?
        }
    }
    Ok(())
}

fn row(Sample { value, verdict, lower, upper, reason, error, notes }: &Sample) -> Value {
    let [lower, upper] = [lower, upper].map(|bound| bound.as_ref().map(Number::brief));
    let mut row = json!({ "value": value.brief(), "verdict": verdict, "lower": lower, "upper": upper, "notes": notes });
    reason.iter().for_each(|reason| row["reason"] = json!(reason));
    error.iter().for_each(|error| row["error"] = json!(error.to_string()));
    row
}
