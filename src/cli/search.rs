//! The `search` command: the paper's three random searches.

use super::batch::{self, Report};
use super::common::{Status, positive};
use super::deadline::Limits;
use super::findings::passage_lines;
use super::input::Stream;
use super::table::Output;
use crate::api::{Algorithm, Angles, rounding::WITHIN_ROUNDING};
use crate::{Error, Number, Passage, Result};
use serde_json::json;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    stream: Stream,
    /// 1: random poses; 2: random pairs of shadows; 3: filtered batches of shadows
    #[arg(long, value_name = "1|2|3", default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..=3))]
    algorithm: u8,
    /// Shadows in a batch of algorithm 3 [default: 100]
    #[arg(long, value_name = "M", value_parser = clap::value_parser!(u32).range(2..=100_000))]
    batch: Option<u32>,
    /// Give up after this many poses or pairs [default: 1e8, 1e6 or 1e7, by algorithm; with
    /// --timeout, no limit]
    #[arg(long, value_name = "N", value_parser = count, allow_hyphen_values = true)]
    tries: Option<u64>,
    /// Enlarge the plug by this exact factor
    #[arg(long, value_name = "MU", default_value = "1", value_parser = positive, allow_hyphen_values = true)]
    scale: Number,
    /// Climb from the passage found to a locally best one
    #[arg(long)]
    improve: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: Output,
}

const COLUMNS: [&str; 11] = [
    "name",
    "verdict",
    "tries",
    "scale=/passage/scale",
    "x=/passage/angles/x",
    "y=/passage/angles/y",
    "alpha=/passage/angles/alpha",
    "theta1=/passage/angles/theta1",
    "phi1=/passage/angles/phi1",
    "theta2=/passage/angles/theta2",
    "phi2=/passage/angles/phi2",
];

pub fn run(args: &'static Args) -> Result<Status> {
    let (algorithm, usual) = match (args.algorithm, args.batch) {
        (1, None) => (Algorithm::Poses, 100_000_000),
        (2, None) => (Algorithm::Pairs, 1_000_000),
        (3, batch) => (Algorithm::Batches(batch.unwrap_or(100)), 10_000_000),
        _ => return Err(Error::input("--batch belongs to --algorithm 3")),
    };
    let limit = args.tries.unwrap_or(args.limits.timeout.map_or(usual, |_| MAX_COUNT));
    // The seven parameters are too wide for a table on a terminal.
    let columns = &COLUMNS[..if args.output.csv { 11 } else { 4 }];
    let blank = json!({"verdict": "undecided", "algorithm": args.algorithm, "tries": 0});
    let inputs = args.stream.inputs()?;
    batch::each_within(
        &args.limits,
        &inputs,
        (&args.output, columns),
        blank,
        move |input, budget, _| {
            let solid = args.stream.solids.reading.load(input)?;
            let method = (algorithm, limit, args.improve);
            let (tries, passage) = solid.search(&args.scale, method, args.limits.seed, budget);
            let (name, scale) = (solid.words(), args.scale.words());
            let mut row = json!({"name": solid.name(), "verdict": "undecided", "algorithm": args.algorithm, "tries": tries});
            let Some(passage) = passage else {
                let reason = if tries < limit { budget.reason() } else { "out of tries" };
                row["reason"] = reason.into();
                let text = format!(
                    "{name} is undecided: no passage was found at scale {scale} in {tries} tries ({reason}).\n\
                 A search cannot show that there is none; `rupert decide` can."
                );
                return Ok(Report { row, text, status: Status::Undecided });
            };
            row["verdict"] = "passage".into();
            row["passage"] = json!(&passage);
            let claim = match passage.scale >= 1.into() {
                true => "is Rupert",
                false => "lets a smaller copy through",
            };
            let is_within = solid.within_rounding(&passage);
            row["within_rounding"] = is_within.into();
            let caveat = if is_within { WITHIN_ROUNDING } else { "" };
            let text = format!(
                "{name} {claim}{caveat}: algorithm {} found a passage at try {tries}\n{}",
                args.algorithm,
                described(&passage),
            );
            Ok(Report { row, text, status: Status::Done })
        },
    )
}

/// A passage in words, with its angles as `rupert pose` takes them.
pub fn described(passage: &Passage) -> String {
    let Angles { x, y, alpha, theta1, phi1, theta2, phi2 } = passage.angles();
    format!(
        "  angles      --x {x:?} --y {y:?} --alpha {alpha:?} --theta1 {theta1:?} --phi1 {phi1:?} \
         --theta2 {theta2:?} --phi2 {phi2:?}\n{}",
        passage_lines(passage).join("\n")
    )
}

const MAX_COUNT: u64 = 1_000_000_000_000_000;

/// A positive whole number, also as `1e7` or `10^7`.
pub fn count(text: &str) -> Result<u64> {
    let value = text.parse::<Number>()?.to_u64().filter(|value| (1..=MAX_COUNT).contains(value));
    value.ok_or_else(|| Error::input("expected a whole number from 1 to 1e15"))
}
