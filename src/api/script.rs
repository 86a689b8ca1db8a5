//! Deciding a script in SMT-LIB.

use crate::algebra::polynomial::meter::Meter;
use crate::budget::Budget;
use crate::solver::smtlib::{self, Evaluated, Failure, Requests};
use crate::solver::{self, Engine, Verdict};
use crate::{Error, Result};
use serde_json::Value;
use std::io::Read;

const MAX_BYTES: u64 = 1 << 28;

/// Names or terms, each with an exact number as a string, or a truth value.
type Values = Vec<(String, Value)>;

/// All that a script asks to have printed.
pub(crate) struct Solved {
    /// The model with the values asked for, or that there is none, or why it is unknown.
    pub answer: Result<Option<[Values; 2]>, String>,
    pub echoes: Vec<String>,
    pub needs_model: bool,
}

impl Solved {
    pub fn unknown(reason: &str) -> Self {
        Self { answer: Err(reason.into()), echoes: Vec::new(), needs_model: false }
    }

    /// Reads and decides a script, on a thread with the stack for its deepest terms.
    pub fn of(
        script: Box<dyn Read + Send>,
        engine: Engine,
        megabytes: u64,
        budget: Budget,
    ) -> Result<Self> {
        let thread = std::thread::Builder::new().stack_size(smtlib::STACK_BYTES);
        let work = move || solve(script, engine, &Meter::new(budget, megabytes));
        thread.spawn(work)?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

fn solve(script: impl Read, engine: Engine, meter: &Meter) -> Result<Solved> {
    let problem = match smtlib::read(&text(script)?, meter) {
        Ok(problem) => problem,
        Err(Failure::Stopped(stop)) => return Ok(Solved::unknown(meter.explain(stop))),
        Err(Failure::Refused(error)) => return Err(error),
    };
    let value = |(text, outcome)| match outcome {
        Evaluated::Number(number) => (text, number.to_string().into()),
        Evaluated::Truth(truth) => (text, truth.into()),
    };
    let answer = match solver::solve(&problem.system, engine, meter) {
        Verdict::Sat(model) => match problem.outcomes(&model, meter) {
            Ok(lists) => Ok(Some(lists.map(|list| list.into_iter().map(value).collect()))),
            Err(stop) => Err(meter.explain(stop)),
        },
        Verdict::Unsat => Ok(None),
        Verdict::Unknown(reason) => Err(reason),
    };
    let Requests { echoes, needs_model, .. } = problem.requests;
    Ok(Solved { answer: answer.map_err(String::from), echoes, needs_model })
}

fn text(source: impl Read) -> Result<String> {
    let mut bytes = Vec::new();
    if source.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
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
