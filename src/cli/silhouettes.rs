//! The `silhouettes` command.

use super::common::{Status, say};
use super::deadline::Limits;
use super::input::{Input, Reading};
use crate::{Number, Result, Silhouette};
use itertools::Itertools;
use serde_json::json;

#[derive(clap::Args)]
pub struct Args {
    /// A name from `rupert list`, a file, or - for standard input
    solid: String,
    #[command(flatten)]
    reading: Reading,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &'static Args) -> Result<Status> {
    say(args.limits.run(move |budget| {
        let solid = args.reading.load(&Input::named(&args.solid))?;
        let cells = solid.cells(budget)?;
        let list = if args.json { as_json } else { as_table };
        Ok(list(solid.name(), cells, &solid.silhouettes()?))
    })?)?;
    Ok(Status::Done)
}

fn as_json(name: &str, cells: usize, silhouettes: &[Silhouette]) -> String {
    let classes = silhouettes.iter().map(|Silhouette { index, cell, orbit_size, .. }| {
        let view = cell.view.each_ref().map(Number::to_string);
        json!({ "index": index, "cycle": cell.cycle, "orbit_size": orbit_size, "view": view })
    });
    json!({ "name": name, "total": cells, "classes": classes.collect_vec() }).to_string()
}

fn as_table(name: &str, cells: usize, silhouettes: &[Silhouette]) -> String {
    let (count, plural) = (silhouettes.len(), if silhouettes.len() == 1 { "" } else { "s" });
    let views = Vec::from_iter(silhouettes.iter().map(|class| class.cell.view.iter().join(",")));
    let width = views.iter().map(String::len).fold(4, usize::max).min(24);
    let head = [
        format!("{name} has {count} silhouette{plural} up to symmetry, in {cells} cells of views"),
        format!("index  cells  {:width$}  cycle", "view"),
    ];
    let rows =
        silhouettes.iter().zip(&views).map(|(Silhouette { index, cell, orbit_size, .. }, view)| {
            format!("{index:5}  {orbit_size:5}  {view:width$}  {}", cell.cycle.iter().join(" "))
        });
    head.into_iter().chain(rows).join("\n")
}
