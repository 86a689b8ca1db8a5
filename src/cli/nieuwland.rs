//! The `nieuwland` command.

use super::batch::{self, Report};
use super::common::Status;
use super::deadline::Limits;
use super::findings;
use super::input::Stream;
use super::running::Recording;
use super::table::{Output, joined};
use crate::{Enclosure, Number, Question, Result};
use serde_json::{Value, json};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    stream: Stream,
    /// The most that the two bounds may differ by, down to 1e-100
    #[arg(long, value_name = "W", default_value = "1e-6", allow_hyphen_values = true)]
    width: Number,
    /// Also find the number itself, as the root of a polynomial, and prove it
    #[arg(long)]
    exact: bool,
    /// Only the views that have this silhouette, as `silhouettes` numbers them
    #[arg(long, value_name = "K")]
    silhouette: Option<usize>,
    /// Enclose the largest scale of every silhouette
    #[arg(long, conflicts_with_all = ["silhouette", "exact"])]
    all: bool,
    /// Give the best passage that a search finds, and prove no upper bound
    #[arg(long, conflicts_with = "exact")]
    lower_only: bool,
    #[command(flatten)]
    recording: Recording,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: &'static Args) -> Result<Status> {
    let inputs = args.stream.inputs()?;
    args.recording.permit(&inputs)?;
    let mut blank = json!({ "lower": "1", "upper": null, "width": null, "leaves": 0, "notes": [], "within_rounding": false });
    let mut columns =
        batch::with_rounding(&["name", "lower", "upper", "width", "leaves", "seconds"], &inputs);
    if args.exact {
        blank["exact"] = Value::Null;
        columns.extend(["proved=/exact/proved", "degree", "expression=/exact/expression"]);
        // A polynomial can be far too long for an aligned table.
        let more = ["digits=/exact/digits", "polynomial=/exact/polynomial_text"];
        columns.extend(more.into_iter().filter(|_| args.output.csv));
    }
    if args.all {
        columns = vec!["name", "index", "lower", "upper", "leaves", "cycle"];
    }
    batch::each_within(
        &args.limits,
        &inputs,
        (&args.output, &columns),
        blank,
        |input, budget, fallback| {
            let solid = &args.stream.solids.reading.load(input)?;
            let mut question = args.recording.watch(args.limits.question(solid, budget));
            question = args.silhouette.into_iter().fold(question, Question::silhouette);
            if args.all {
                question = question.each_silhouette();
            }
            if args.lower_only {
                question = question.lower_only();
            }
            let meanwhile = |enclosure| drop(fallback.replace(Some(report(args, enclosure))));
            Ok(report(args, question.bound(&args.width, args.exact, &meanwhile)?))
        },
    )
}

fn report(args: &Args, enclosure: Enclosure) -> Report {
    let width = &args.width;
    let Enclosure { lower, upper, passage, exact, answer, .. } = &enclosure;
    let mut lines = vec![answer.to_string()];
    lines.extend(exact.as_ref().and_then(findings::exact_line));
    lines.extend(passage.iter().flat_map(findings::passage_lines));
    lines.extend(findings::bounds_lines(answer));
    if let Some(reason) = answer.reason() {
        let lack = match upper.as_ref().is_some_and(|upper| upper - lower <= *width) && args.exact {
            true => "the exact number is not proved".into(),
            false if args.lower_only => "the search was cut short".into(),
            false => format!("the width {} was not reached", width.words()),
        };
        lines.push(format!("  {lack}: {reason}{}", args.recording.advice()));
    }
    lines.extend(findings::stats_lines(answer));
    let status = if answer.is_finished() { Status::Done } else { Status::Undecided };
    let mut row = json!(enclosure);
    // A table has a row for each silhouette.
    if let Some(rows) = row["silhouettes"].as_array().filter(|_| !args.output.json) {
        row =
            rows.iter().map(|own| joined([json!({ "name": row["name"] }), own.clone()])).collect();
    }
    Report { row, text: lines.join("\n"), status }
}
