//! Does a command's work on each of its solids, and gives every one its row.

use super::common::{Status, complain, is_unheard, note, say};
use super::deadline::Limits;
use super::input::{self, Input, Inputs};
use super::table::{Output, Table, joined};
use crate::api::printable;
use crate::budget::Budget;
use crate::{Error, ErrorKind, Result};
use serde_json::{Value, json};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// While a stream is silent, this is how often it is looked whether the user has interrupted.
const PATIENCE: Duration = Duration::from_millis(100);
/// For each thread, so many lines of a stream are worked on at once.
const LINES_PER_THREAD: usize = 2;

/// The result for one solid.
pub struct Report {
    /// Its row, or an array of its rows.
    pub row: Value,
    /// The result in words, for when the solid is the only one.
    pub text: String,
    pub status: Status,
}

/// The columns of a table of verdicts. It has `within_rounding` too if a solid comes from a file.
pub fn with_rounding<'a>(columns: &[&'a str], inputs: &Inputs) -> Vec<&'a str> {
    columns.iter().copied().chain((!inputs.are_catalogued()).then_some("within_rounding")).collect()
}

/// The rows so far of several solids, and the status that they make.
struct Tally {
    table: Table,
    failure: Option<Status>,
    status: Status,
}

impl Tally {
    /// Enters the rows of an outcome, and gives its text.
    fn enter(
        &mut self,
        Input { name, line, .. }: &Input,
        outcome: Result<Report>,
    ) -> Result<String> {
        let mut report = outcome.unwrap_or_else(|error| {
            let error = if error.to_string().contains(name.as_str()) {
                error
            } else {
                error.at(printable(name))
            };
            complain(&error);
            self.failure = Some(Status::of(&error));
            let row = json!({ "name": name, "error": error.to_string() });
            Report { row, text: format!("error: {error}"), status: Status::Done }
        });
        if report.status != Status::Done {
            self.status = report.status;
        }
        if let (Some(line), Value::Object(keys)) = (line, &mut report.row) {
            keys.insert("line".into(), json!(line));
        }
        self.table.row(&report.row).map(|()| report.text)
    }
}

/// Reports on each solid. A solid that fails does not stop the others; Ctrl-C does. The status is that of
/// a failure if there was one, else undecided if any solid is. `threads` is the user's number of them.
pub fn each(
    inputs: &Inputs,
    (output, columns): (&Output, &[&str]),
    threads: Option<u16>,
    work: impl Fn(&Input) -> Result<Report> + Clone + Send + 'static,
) -> Result<Status> {
    if let Some(name) = inputs.only() {
        let report = work(&Input::named(name))?;
        match output.json || output.csv {
            true => Table::new(output, columns).row(&report.row)?,
            false => say(&report.text)?,
        }
        return Ok(report.status);
    }
    let table = Table::new(output, &[columns, &["error"]].concat());
    let mut tally = Tally { table, failure: None, status: Status::Done };
    match inputs {
        Inputs::Lines(sources) => stream(sources, output, threads, &mut tally, work)?,
        Inputs::Named(names) => {
            for (done, name) in names.iter().enumerate().take_while(|_| !is_unheard()) {
                if Budget::default().is_spent() {
                    note(format_args!("interrupted after {done} of {} solids", names.len()));
                    tally.status = Status::Undecided;
                    break;
                }
                let input = Input::named(name);
                tally.enter(&input, work(&input))?;
            }
            tally.table.finish()?;
        }
    }
    Ok(tally.failure.unwrap_or(tally.status))
}

/// Works on several lines at once, and prints each answer as soon as those before it are printed.
fn stream(
    sources: &[String],
    output: &Output,
    threads: Option<u16>,
    tally: &mut Tally,
    work: impl Fn(&Input) -> Result<Report> + Clone + Send + 'static,
) -> Result<()> {
    let threads = threads
        .map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from);
    // One more is being waited for, and one is about to join the queue.
    let (queue, begun) = mpsc::sync_channel(LINES_PER_THREAD * threads - 2);
    let lines = input::lines(sources)?;
    let begin = move |input: Input| {
        let (work, own) = (work.clone(), input.clone());
        Ok::<_, Error>((input, super::deadline::spawn(move || work(&own))?))
    };
    // The reader may wait for ever, so nobody waits for it.
    std::thread::spawn(move || {
        lines.map(|input| begin(input?)).try_for_each(|job| queue.send(job).ok())
    });
    while !is_unheard() {
        if Budget::default().is_spent() {
            note("interrupted");
            tally.status = Status::Undecided;
            break;
        }
        let (input, thread) = match begun.recv_timeout(PATIENCE) {
            Ok(job) => job?,
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => break,
        };
        let outcome = thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        let text = tally.enter(&input, outcome)?;
        if !output.json && !output.csv {
            say(text)?;
        }
    }
    Ok(())
}

/// Where the work on a solid leaves what it has to show so far, in case it is abandoned.
#[derive(Clone, Default)]
pub struct Fallback(Arc<Mutex<Option<Report>>>);

impl Fallback {
    pub fn replace(&self, report: Option<Report>) -> Option<Report> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), report)
    }
}

/// As [`each`], with the limits for each solid. One that is stopped with nothing to show gets the row
/// `blank`, with its name and the reason.
pub fn each_within(
    limits: &'static Limits,
    inputs: &Inputs,
    (output, columns): (&Output, &[&str]),
    blank: Value,
    work: impl Fn(&Input, Budget, &Fallback) -> Result<Report> + Copy + Send + 'static,
) -> Result<Status> {
    let is_json = output.json;
    each(inputs, (output, columns), limits.threads, move |input| {
        let (started, fallback) = (Instant::now(), Fallback::default());
        let own = (input.clone(), fallback.clone());
        let outcome = limits.run(move |budget| work(&own.0, budget, &own.1));
        let mut report = match (outcome, fallback.replace(None)) {
            (Err(error), Some(report)) if error.kind() == ErrorKind::Unfinished => report,
            (Err(error), None) if error.kind() == ErrorKind::Unfinished => {
                let text = format!("{} is undecided: {error}", printable(&input.name));
                let mut row = joined([json!({ "name": input.name }), blank.clone()]);
                row["reason"] = json!(error.to_string());
                if let Some(claim) = row.get_mut("claim") {
                    *claim = json!(text);
                }
                Report { row, text, status: Status::Undecided }
            }
            (report, _) => report?,
        };
        if !is_json && report.row.is_object() {
            report.row["seconds"] = json!(format!("{:.2}", started.elapsed().as_secs_f64()));
        }
        Ok(report)
    })
}
