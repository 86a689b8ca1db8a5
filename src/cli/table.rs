//! Results for several solids: an aligned table, CSV or JSON Lines, from the same JSON rows.

use super::common::say;
use crate::Result;
use crate::api::printable;
use itertools::Itertools;
use serde_json::Value;

/// The flags that choose the format.
#[derive(clap::Args, Clone, Copy, Default)]
pub struct Output {
    /// Print one JSON object a line, one line for each solid
    #[arg(long)]
    pub json: bool,
    /// Print CSV with a header
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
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

    /// Takes a row, or an array of rows.
    pub fn row(&mut self, row: &Value) -> Result<()> {
        if let Value::Array(rows) = row {
            return rows.iter().try_for_each(|row| self.row(row));
        }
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
        say(self.aligned())
    }

    /// The rows so far under their header. The column of errors is left out if there are none.
    fn aligned(&self) -> String {
        let lines = || [&self.header].into_iter().chain(&self.rows);
        let is_shown = |i: &usize| {
            self.header[*i] != "error" || self.rows.iter().any(|row| !row[*i].is_empty())
        };
        let width = |i: usize| Some((i, lines().map(|line| line[i].chars().count()).max()?));
        let columns = (0..self.header.len()).filter(is_shown).filter_map(width).collect_vec();
        let padded = |line: &Vec<String>| {
            let pad = |&(i, width): &(usize, usize)| {
                line[i].clone() + &" ".repeat(width - line[i].chars().count())
            };
            columns.iter().map(pad).join("  ").trim_end().to_owned()
        };
        lines().map(padded).join("\n")
    }
}

/// An array of rows as an aligned table.
pub fn aligned(columns: &[&str], rows: &Value) -> Result<String> {
    let mut table = Table::new(&Output::default(), columns);
    table.row(rows).map(|()| table.aligned())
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
