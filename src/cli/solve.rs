//! The `solve` command.

use super::common::{Status, note, say, say_json};
use super::deadline::Limits;
use crate::budget::Budget;
use crate::polynomial::meter::{DEFAULT_MEGABYTES, Meter};
use crate::solver::smtlib::{self, Failure, Outcome, Outcomes, Requests, printable};
use crate::solver::{self, Engine, Verdict};
use crate::{Error, ErrorKind, Result};
use serde_json::{Map, json};
use std::io::Read;
use std::path::{Path, PathBuf};

const MAX_FILE_BYTES: u64 = 1 << 28;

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
        let thread = std::thread::Builder::new().stack_size(smtlib::STACK_BYTES);
        let result = thread.spawn(move || solve(args, budget))?.join();
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    match solved {
        Err(error) if error.kind() == ErrorKind::Unfinished => {
            report(&Solved::unknown(&error.to_string()), args.json)
        }
        solved => report(&solved.map_err(|error| error.at(args.file.display()))?, args.json),
    }
}

/// All that is printed of a script.
struct Solved {
    /// The model with the values asked for, or that there is none, or why it is unknown.
    answer: Result<Option<[Outcomes; 2]>, String>,
    echoes: Vec<String>,
    needs_model: bool,
}

impl Solved {
    fn unknown(reason: &str) -> Self {
        Self { answer: Err(reason.into()), echoes: Vec::new(), needs_model: false }
    }
}

fn solve(args: &Args, budget: Budget) -> Result<Solved> {
    let meter = Meter::new(budget, args.memory);
    let problem = match smtlib::read(&read(&args.file)?, &meter) {
        Ok(problem) => problem,
        Err(Failure::Stopped(stop)) => return Ok(Solved::unknown(meter.explain(stop))),
        Err(Failure::Refused(error)) => return Err(error),
    };
    let answer = match solver::solve(&problem.system, args.engine, &meter) {
        Verdict::Sat(model) => {
            problem.outcomes(&model, &meter).map(Some).map_err(|stop| meter.explain(stop))
        }
        Verdict::Unsat => Ok(None),
        Verdict::Unknown(reason) => Err(reason),
    };
    let Requests { echoes, needs_model, .. } = problem.requests;
    Ok(Solved { answer: answer.map_err(String::from), echoes, needs_model })
}

fn read(path: &Path) -> Result<String> {
    let source: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(std::io::stdin()),
        _ => Box::new(std::fs::File::open(path)?),
    };
    let mut bytes = Vec::new();
    if source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_BYTES {
        return Err(Error::input("the script is longer than 256 MiB"));
    }
    if let Some((encoding, _)) = encoding_rs::Encoding::for_bom(&bytes) {
        let (text, _, is_malformed) = encoding.decode(&bytes);
        if !is_malformed {
            return Ok(text.into_owned());
        }
    }
    // Old scripts have Latin-1 in their comments. Read that way, distinct names stay distinct.
    let latin = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect();
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| latin(error.as_bytes())))
}

fn report(solved: &Solved, as_json: bool) -> Result<Status> {
    let (status, outcomes, reason) = match &solved.answer {
        Ok(Some(outcomes)) => ("sat", Some(outcomes), None),
        Ok(None) => ("unsat", None, None),
        Err(reason) => ("unknown", None, Some(reason)),
    };
    solved.echoes.iter().for_each(|text| note(printable(text)));
    if as_json {
        let entry = |(text, outcome): &(String, Outcome)| match outcome {
            Outcome::Number(number) => (text.clone(), json!(number.to_string())),
            Outcome::Truth(truth) => (text.clone(), json!(truth)),
        };
        let [model, values]: [Option<Map<_, _>>; 2] =
            [0, 1].map(|i| outcomes.as_ref().map(|lists| lists[i].iter().map(entry).collect()));
        say_json(&json!({"status": status, "model": model, "reason": reason, "values": values}))?;
    } else {
        say(status)?;
        for (text, outcome) in outcomes.into_iter().flatten().flatten() {
            match outcome {
                Outcome::Number(number) => say(format_args!("{} = {number}", printable(text)))?,
                Outcome::Truth(truth) => say(format_args!("{} = {truth}", printable(text)))?,
            }
        }
        reason.into_iter().for_each(note);
    }
    if solved.needs_model && outcomes.is_none() {
        note("there is no model, so `get-model` and `get-value` have no answer");
    }
    Ok(reason.map_or(Status::Done, |_| Status::Undecided))
}
