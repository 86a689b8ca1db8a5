//! The `solve` command.

use super::common::{Status, note, say};
use super::deadline::Limits;
use super::table::text;
use crate::api::{DEFAULT_MEGABYTES, Solved, printable};
use crate::{Engine, ErrorKind, Result};
use serde_json::{Map, json};
use std::io::Read;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// An SMT-LIB 2 script over the reals, or - for standard input
    file: PathBuf,
    #[arg(long, value_parser = super::choices::general_engine(), default_value = "auto")]
    engine: Engine,
    /// Stop when the work has taken this much memory
    #[arg(long, value_name = "MEGABYTES", default_value_t = DEFAULT_MEGABYTES,
          value_parser = clap::value_parser!(u64).range(1..))]
    memory: u64,
    /// Print the status and the model as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &'static Args) -> Result<Status> {
    let solved = args.limits.run(move |budget| {
        let script: Box<dyn Read + Send> = match args.file.to_str() {
            Some("-") => Box::new(std::io::stdin()),
            _ => Box::new(std::fs::File::open(&args.file)?),
        };
        Solved::of(script, args.engine, args.memory, budget)
    });
    match solved {
        Err(error) if error.kind() == ErrorKind::Unfinished => {
            report(&Solved::unknown(&error.to_string()), args.json)
        }
        solved => report(&solved.map_err(|error| error.at(args.file.display()))?, args.json),
    }
}

fn report(solved: &Solved, as_json: bool) -> Result<Status> {
    let (status, outcomes, reason) = match &solved.answer {
        Ok(Some(outcomes)) => ("sat", Some(outcomes), None),
        Ok(None) => ("unsat", None, None),
        Err(reason) => ("unknown", None, Some(reason)),
    };
    solved.echoes.iter().for_each(|text| note(printable(text)));
    if as_json {
        let [model, values]: [Option<Map<_, _>>; 2] =
            [0, 1].map(|i| outcomes.as_ref().map(|lists| lists[i].iter().cloned().collect()));
        say(json!({"status": status, "model": model, "reason": reason, "values": values}))?;
    } else {
        say(status)?;
        for (term, value) in outcomes.into_iter().flatten().flatten() {
            say(format_args!("{} = {}", printable(term), text(value)))?;
        }
        reason.into_iter().for_each(note);
    }
    if solved.needs_model && outcomes.is_none() {
        note("there is no model, so `get-model` and `get-value` have no answer");
    }
    Ok(reason.map_or(Status::Done, |_| Status::Undecided))
}
