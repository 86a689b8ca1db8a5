//! The `merge` command.

use super::check;
use super::common::{Status, note};
use super::deadline::Limits;
use super::output::{Force, is_same_file};
use crate::Result;
use itertools::Itertools;
use serde_json::json;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// Certificates of one question, such as its shards
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The joined certificate
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    force: Force,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &'static Args) -> Result<Status> {
    let is_input = |path: &Path| args.files.iter().any(|file| is_same_file(path, file));
    let target = args.force.certificate(&args.output, is_input, None)?;
    let report = args.limits.run(move |budget| {
        let merged = target.write(|out| check::verifier(budget).merge(&args.files, out))?;
        for path in &merged.cut_short {
            note(format_args!("warning: {} is cut short; finish it with --resume", path.display()));
        }
        let names =
            merged.missing.iter().map(|(index, count)| format!("{index}/{count}")).collect_vec();
        let line = format!("  missing, by the labels of the files: shard {}", names.join(", "));
        let line = Some(line).filter(|_| !names.is_empty());
        Ok(check::report(&merged.answer, args.json, json!({ "missing": names }), line))
    });
    check::print(report, args.json, None)
}
