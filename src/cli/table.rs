//! Results for several solids: an aligned table, CSV or JSON Lines, from the same JSON rows.

use super::common::{Reading, Status, complain, is_unheard, note, say};
use super::deadline::Limits;
use crate::api::{catalogue, printable, whole_names};
use crate::budget::Budget;
use crate::{ErrorKind, Result};
use itertools::Itertools;
use serde_json::{Value, json};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// The arguments that choose the solids.
#[derive(clap::Args)]
pub struct Solids {
    /// Catalogue names or files; `-` is standard input
    #[arg(value_name = "SOLID", required_unless_present = "family")]
    pub names: Vec<String>,
    /// Every solid of a family of the catalogue, such as platonic or johnson
    #[arg(long)]
    pub family: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
}

impl Solids {
    /// Those named, then those of the family.
    pub fn list(&self) -> Result<Vec<String>> {
        let members = self.family.as_deref().map(crate::family).transpose()?.into_iter().flatten();
        let names = whole_names(&self.names);
        Ok(names.into_iter().chain(members.map(|entry| entry.name)).collect())
    }
}

/// The columns of a table of verdicts. It has `within_rounding` too if a solid comes from a file.
pub fn with_rounding<'a>(columns: &[&'a str], names: &[String]) -> Vec<&'a str> {
    let has_file = !names.iter().all(|name| catalogue::has(name));
    columns.iter().copied().chain(has_file.then_some("within_rounding")).collect()
}

/// The flags that choose the format.
#[derive(clap::Args, Clone, Copy)]
pub struct Output {
    /// Print one JSON object a line, one line for each solid
    #[arg(long)]
    pub json: bool,
    /// Print CSV with a header
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
}

/// The result for one solid.
pub struct Report {
    pub row: Value,
    /// The result in words, for when the solid is the only one.
    pub text: String,
    pub status: Status,
}

/// Reports on each solid in turn. A solid that fails does not stop the others; Ctrl-C does. The
/// status is that of a failure if there was one, else undecided if any solid is.
pub fn each(
    names: &[String],
    output: &Output,
    columns: &[&str],
    mut work: impl FnMut(&str) -> Result<Report>,
) -> Result<Status> {
    let mut table = Table::new(output, columns);
    if let [name] = names {
        let report = work(name)?;
        match output.json || output.csv {
            true => table.row(&report.row)?,
            false => say(&report.text)?,
        }
        return Ok(report.status);
    }
    let (mut failure, mut status) = (None, Status::Done);
    for (done, name) in names.iter().enumerate() {
        if Budget::default().is_spent() {
            note(format_args!("interrupted after {done} of {} solids", names.len()));
            status = Status::Undecided;
            break;
        }
        if is_unheard() {
            break;
        }
        match work(name) {
            Ok(report) => {
                table.row(&report.row)?;
                if report.status != Status::Done {
                    status = report.status;
                }
            }
            Err(error) => {
                complain(&error);
                failure = Some(Status::of(&error));
            }
        }
    }
    table.finish()?;
    Ok(failure.unwrap_or(status))
}

/// What the work on a solid of this name has to show so far.
static FALLBACK: Mutex<Option<(String, Report)>> = Mutex::new(None);

/// Leaves the report that [`each_within`] gives if it has to abandon the work on this solid.
pub fn fall_back_on(name: &str, report: Report) {
    *FALLBACK.lock().unwrap_or_else(PoisonError::into_inner) = Some((name.into(), report));
}

/// As [`each`], with the limits for each solid. One that is stopped with nothing to show gets the row
/// `blank`, with its name and the reason.
pub fn each_within(
    limits: &Limits,
    names: &[String],
    output: &Output,
    columns: &[&str],
    blank: &Value,
    work: impl Fn(&str, Budget) -> Result<Report> + Copy + Send + 'static,
) -> Result<Status> {
    each(names, output, columns, |name| {
        let (started, owned) = (Instant::now(), name.to_owned());
        let outcome = limits.run(move |budget| work(&owned, budget));
        let fallback = FALLBACK.lock().unwrap_or_else(PoisonError::into_inner).take();
        let mut report = match (outcome, fallback.filter(|(theirs, _)| theirs == name)) {
            (Err(error), Some((_, report))) if error.kind() == ErrorKind::Unfinished => report,
            (Err(error), None) if error.kind() == ErrorKind::Unfinished => {
                let text = format!("{} is undecided: {error}", printable(name));
                let mut row = joined([json!({ "name": name }), blank.clone()]);
                row["reason"] = json!(error.to_string());
                if let Some(claim) = row.get_mut("claim") {
                    *claim = json!(text);
                }
                Report { row, text, status: Status::Undecided }
            }
            (report, _) => report?,
        };
        if !output.json {
            report.row["seconds"] = json!(format!("{:.2}", started.elapsed().as_secs_f64()));
        }
        Ok(report)
    })
}

/// One object with the keys of all these.
pub fn joined(objects: impl IntoIterator<Item = Value>) -> Value {
    let keys = |object| if let Value::Object(keys) = object { keys } else { Default::default() };
    Value::Object(objects.into_iter().flat_map(keys).collect())
}

/// JSON and CSV rows are printed as they come. The aligned table waits for [`Table::finish`].
pub struct Table {
    output: Output,
    header: Vec<String>,
    pointers: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A column is a key of the rows, or `heading=/json/pointer`. JSON Lines ignore the columns.
    pub fn new(output: &Output, columns: &[&str]) -> Self {
        let split = |column: &&str| match column.split_once('=') {
            Some((heading, pointer)) => (heading.to_owned(), pointer.to_owned()),
            None => (column.to_string(), format!("/{column}")),
        };
        let (header, pointers) = columns.iter().map(split).unzip();
        Self { output: *output, header, pointers, rows: Vec::new() }
    }

    pub fn row(&mut self, row: &Value) -> Result<()> {
        if self.output.json {
            return say(row);
        }
        let cell = |pointer: &String| row.pointer(pointer).map(text).unwrap_or_default();
        let cells: Vec<String> = self.pointers.iter().map(cell).collect();
        if self.output.csv {
            if self.rows.is_empty() {
                say(csv_line(&self.header)?)?;
            }
            say(csv_line(&cells)?)?;
        }
        self.rows.push(cells.iter().map(|cell| printable(cell)).collect());
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        if self.output.json || self.output.csv || self.rows.is_empty() {
            return Ok(());
        }
        let lines = || [&self.header].into_iter().chain(&self.rows);
        let width = |i: usize| lines().map(|line| line[i].chars().count()).max();
        let widths: Vec<usize> = (0..self.header.len()).filter_map(width).collect();
        for line in lines() {
            let pad = |(cell, width): (&String, &usize)| {
                cell.clone() + &" ".repeat(width - cell.chars().count())
            };
            say(line.iter().zip(&widths).map(pad).join("  ").trim_end())?;
        }
        Ok(())
    }
}

/// A value without quotes or brackets.
pub fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(text).join(" "),
        other => other.to_string(),
    }
}

/// One record. Text that a spreadsheet would run as a formula gets a leading apostrophe.
fn csv_line(cells: &[String]) -> Result<String> {
    let inert = |cell: &String| {
        let is_formula = cell.starts_with(['=', '+', '-', '@', '\t', '\r']);
        match is_formula && cell.parse::<f64>().is_err() {
            true => format!("'{cell}"),
            false => cell.clone(),
        }
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells.iter().map(inert)).map_err(std::io::Error::from)?;
    let bytes = writer.into_inner().map_err(|error| error.into_error())?;
    Ok(String::from_utf8_lossy(&bytes).trim_end_matches('\n').to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text() {
        let cells = ["=1+1", "-0.5", "a,\"b\""].map(String::from);
        assert_eq!(csv_line(&cells).unwrap(), "'=1+1,-0.5,\"a,\"\"b\"\"\"");
        assert_eq!(printable("a\n\u{1b}é"), "a\\n\\u{1b}é");
    }
}
