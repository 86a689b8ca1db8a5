//! The `list` command.

use super::common::{Status, note, say};
use crate::Result;
use crate::api::catalogue;
use serde_json::json;

#[derive(clap::Args)]
pub struct Args {
    /// Only this family: platonic, archimedean, catalan, johnson, other, prism, antiprism,
    /// dipyramid or trapezohedron
    #[arg(long, value_name = "FAMILY")]
    family: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Status> {
    let entries = args.family.as_deref().map_or_else(|| Ok(crate::catalogue()), crate::family)?;
    if args.json {
        let rows = entries.iter().map(|entry| {
            let mut row = json!({"name": entry.name, "family": entry.family});
            if let Some(alias) = entry.alias {
                row["alias"] = alias.into();
            }
            row
        });
        say(serde_json::Value::from_iter(rows))?;
        return Ok(Status::Done);
    }
    let names = entries.iter().map(|entry| entry.name.len());
    let width = names.max().unwrap_or(0);
    for entry in &entries {
        let alias = entry.alias.unwrap_or_default();
        say(format!("{:width$}  {}  {alias}", entry.name, entry.family).trim_end())?;
    }
    if args.family.is_none() {
        let limit = catalogue::LONGEST_SERIES;
        note(format_args!(
            "also prism-N, antiprism-N, dipyramid-N and trapezohedron-N, for N from 3 to {limit}"
        ));
    }
    Ok(Status::Done)
}
