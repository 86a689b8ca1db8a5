//! The `rupertness` command: how often two random shadows give a passage.

use super::batch::{self, Report};
use super::common::{Status, note};
use super::deadline::Limits;
use super::input::{Input, Inputs, Solids};
use super::search::count;
use super::table::Output;
use crate::budget::Budget;
use crate::{Error, Number, Result};
use serde_json::json;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    solids: Solids,
    /// Number of independent pairs of views
    #[arg(long, value_name = "N", default_value = "1e6", value_parser = count, allow_hyphen_values = true)]
    pairs: u64,
    /// Confidence of the Clopper-Pearson interval, such as 0.999 or 99.9%
    #[arg(long, value_name = "C", default_value = "0.99", value_parser = confidence, allow_hyphen_values = true)]
    confidence: f64,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: Output,
}

fn confidence(text: &str) -> Result<f64> {
    let value = match text.strip_suffix('%') {
        Some(percent) => percent.parse::<Number>()? / Number::from(100),
        None => text.parse()?,
    };
    match value.to_f64() {
        value if (0.5..=1.0 - 1e-12).contains(&value) => Ok(value),
        _ => Err(Error::input("expected a confidence from 0.5 to 1 - 1e-12, such as 0.99")),
    }
}

const COLUMNS: [&str; 7] =
    ["name", "pairs", "hits", "estimate", "lower=/interval/0", "upper=/interval/1", "confidence"];

pub fn run(args: &'static Args) -> Result<Status> {
    let names = args.solids.list()?;
    let mut asked = args.solids.names.len();
    let has_measure = |name: &String| {
        // What the user named gets its error; a family is only filtered.
        let is_named = asked > 0;
        asked = asked.saturating_sub(1);
        let is_kept = is_named
            || args
                .solids
                .reading
                .load_quietly(&Input::named(name))
                .is_ok_and(|solid| solid.is_centrally_symmetric());
        if !is_kept {
            note(format_args!("note: {name} is left out: it is not centrally symmetric"));
        }
        is_kept
    };
    let names: Vec<String> = names.into_iter().filter(has_measure).collect();
    let blank = json!({
        "pairs": 0, "hits": 0, "estimate": null, "interval": [0.0, 1.0], "confidence": args.confidence,
    });
    let work = |input: &Input, budget, _: &_| report(input, args, budget);
    batch::each_within(&args.limits, &Inputs::Named(names), (&args.output, &COLUMNS), blank, work)
}

fn report(input: &Input, args: &Args, budget: Budget) -> Result<Report> {
    let solid = args.solids.reading.load(input)?;
    let tally = solid.rupertness(args.pairs, args.limits.seed, budget)?;
    let (name, pairs, hits) = (solid.name(), tally.pairs, tally.hits);
    let [low, high] = tally.interval(args.confidence);
    let [low, high] = [shorten(low, f64::floor), shorten(high, f64::ceil)];
    let estimate = (pairs > 0).then(|| hits as f64 / pairs as f64);
    let mut row = json!({
        "name": name, "pairs": pairs, "hits": hits, "estimate": estimate,
        "interval": [low, high], "confidence": args.confidence,
    });
    let mut text = format!(
        "{name}: {hits} hits in {pairs} pairs\n\
         Rupertness is in [{low:?}, {high:?}] with confidence {}",
        args.confidence
    );
    let mut status = Status::Done;
    if pairs < args.pairs {
        row["reason"] = budget.reason().into();
        text += &format!("\n{} before {} pairs", budget.reason(), args.pairs);
        status = Status::Undecided;
    }
    Ok(Report { row, text, status })
}

/// A probability, rounded to seven significant digits.
fn shorten(value: f64, round: fn(f64) -> f64) -> f64 {
    if value == 0.0 {
        return value;
    }
    let unit = 10f64.powi(6 - value.log10().floor() as i32);
    round(value * unit) / unit
}
