//! The `nieuwland` command.

use super::common::Status;
use super::deadline::Limits;
use super::findings;
use super::running::Recording;
use super::table::{self, Output, Report, Solids};
use crate::{Enclosure, Number, Result};
use serde_json::{Value, json};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    solids: Solids,
    /// The most that the two bounds may differ by, down to 1e-100
    #[arg(long, value_name = "W", default_value = "1e-6", allow_hyphen_values = true)]
    width: Number,
    /// Also find the number itself, as the root of a polynomial, and prove it
    #[arg(long)]
    exact: bool,
    #[command(flatten)]
    recording: Recording,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: &'static Args) -> Result<Status> {
    let names = args.solids.list()?;
    args.recording.permit(&names)?;
    let mut blank = json!({ "lower": "1", "upper": null, "width": null, "leaves": 0, "notes": [], "within_rounding": false });
    let mut columns =
        table::with_rounding(&["name", "lower", "upper", "width", "leaves", "seconds"], &names);
    if args.exact {
        blank["exact"] = Value::Null;
        columns.extend(["proved=/exact/proved", "degree", "expression=/exact/expression"]);
        // A polynomial can be far too long for an aligned table.
        let more = ["digits=/exact/digits", "polynomial=/exact/polynomial_text"];
        columns.extend(more.into_iter().filter(|_| args.output.csv));
    }
    table::each_within(&args.limits, &names, &args.output, &columns, &blank, |name, budget| {
        let solid = &args.solids.reading.load(name)?;
        let question = args.recording.watch(args.limits.question(solid, budget));
        let meanwhile = |enclosure| table::fall_back_on(name, report(args, enclosure));
        Ok(report(args, question.bound(&args.width, args.exact, &meanwhile)?))
    })
}

fn report(args: &Args, enclosure: Enclosure) -> Report {
    let width = &args.width;
    let Enclosure { lower, upper, passage, exact, answer, .. } = &enclosure;
    let mut lines = vec![answer.to_string()];
    lines.extend(exact.as_ref().and_then(findings::exact_line));
    lines.extend(passage.iter().flat_map(findings::passage_lines));
    if let Some(reason) = answer.reason() {
        let lack = match upper.as_ref().is_some_and(|upper| upper - lower <= *width) && args.exact {
            true => "the exact number is not proved".into(),
            false => format!("the width {} was not reached", width.words()),
        };
        lines.push(format!("  {lack}: {reason}{}", args.recording.advice()));
    }
    lines.extend(findings::stats_lines(answer));
    let status = if answer.is_finished() { Status::Done } else { Status::Undecided };
    Report { row: json!(enclosure), text: lines.join("\n"), status }
}
