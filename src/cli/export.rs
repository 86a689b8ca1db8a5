//! The `export` command.

use super::common::{Status, note, say};
use super::deadline::Limits;
use super::input::{Input, Reading};
use super::output::{Force, Target};
use crate::api::Export;
use crate::budget::Budget;
use crate::{Error, ErrorKind, Form, Format, Number, Question, Result, Solid};
use std::path::{Path, PathBuf};

/// The flags that choose a system.
#[derive(clap::Args)]
pub struct System {
    /// The silhouette, as `silhouettes` numbers them; not needed with --hole-view, or if there is one
    #[arg(long, value_name = "K")]
    silhouette: Option<usize>,
    /// The variables of the system
    #[arg(long, value_enum, default_value_t)]
    pub form: Form,
    /// The size of the plug, an exact number
    #[arg(long, value_name = "MU", default_value = "1", allow_hyphen_values = true)]
    scale: Number,
    /// Fix the view of the hole
    #[arg(long, value_name = "X,Y,Z", value_parser = Number::parse_vector, allow_hyphen_values = true)]
    hole_view: Option<[Number; 3]>,
    /// Fix the direction, in the plug's own frame, from which the plug is seen
    #[arg(long, value_name = "X,Y,Z", value_parser = Number::parse_vector, allow_hyphen_values = true)]
    plug_view: Option<[Number; 3]>,
    /// Keep the view in the silhouette's cell [default, except in the paper's form]
    #[arg(long, overrides_with = "no_confine")]
    confine: bool,
    /// Let the view leave the silhouette's cell
    #[arg(long)]
    no_confine: bool,
}

impl System {
    pub fn confinement(&self) -> Option<bool> {
        (self.confine || self.no_confine).then_some(self.confine)
    }

    pub fn question<'a>(&self, solid: &'a Solid) -> Question<'a> {
        let mut question = Question::new(solid).scale(self.scale.clone());
        question = self.silhouette.into_iter().fold(question, Question::silhouette);
        question = self.hole_view.iter().cloned().fold(question, Question::hole_view);
        self.plug_view.iter().cloned().fold(question, Question::plug_view)
    }
}

#[derive(clap::Args)]
pub struct Args {
    /// A name from the catalogue, a file, or - for standard input
    solid: String,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    system: System,
    /// The language [default: from the extension of --output, else smt2]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write one file for each cell, with no use of symmetry, into the folder --output
    #[arg(long, requires = "output", conflicts_with = "silhouette")]
    every_cycle: bool,
    /// Print the size of the system instead
    #[arg(long, conflicts_with_all = ["output", "every_cycle"])]
    summary: bool,
    /// Print the summary, or else the system, as JSON
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Where to write [default: standard output]
    #[arg(long, short, value_name = "PATH")]
    output: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    limits: Limits,
}

impl Args {
    fn format(&self) -> Format {
        let extension = self.output.as_deref().and_then(Path::extension);
        let implied = extension.and_then(|text| Format::of_extension(text.to_str()?));
        self.format.or(self.json.then_some(Format::Json)).or(implied).unwrap_or_default()
    }
}

pub fn run(args: &'static Args) -> Result<Status> {
    let summary = args.limits.run(move |budget| export(args, budget));
    let summary = summary.map_err(|error| match error.kind() {
        ErrorKind::Unfinished => error.at("the export is not complete"),
        _ => error,
    })?;
    summary.into_iter().try_for_each(say)?;
    Ok(Status::Done)
}

/// Writes the export, or returns its summary.
fn export(args: &Args, budget: Budget) -> Result<Option<String>> {
    let target = match args.output.as_ref().filter(|_| !args.every_cycle) {
        Some(path) => args.force.target(path, &args.solid)?,
        None => Target::standard_output(),
    };
    let solid = args.reading.load(&Input::named(&args.solid))?;
    solid.cells(budget)?;
    let question = args.system.question(&solid);
    if let Some(folder) = args.output.as_ref().filter(|_| args.every_cycle) {
        return every_cycle(args, &question, folder, budget).map(|()| None);
    }
    let system =
        question.exportable(args.system.form, args.format(), args.system.confinement(), budget)?;
    if system.is_void {
        note("the hole view does not have this silhouette, so the system is false");
    }
    match args.summary {
        true => summary(&system, args.json, budget).map(Some),
        false => write(&system, &target, budget).map(|()| None),
    }
}

fn write(system: &Export, target: &Target, budget: Budget) -> Result<()> {
    target.offer(|out| if system.write(out, budget)? { Ok(()) } else { Err(budget.stopped()) })
}

fn every_cycle(args: &Args, question: &Question, folder: &Path, budget: Budget) -> Result<()> {
    let cycles =
        question.every_cycle(args.system.form, args.format(), args.system.confinement(), budget)?;
    let (all, extension) = (cycles.len(), args.format().extension());
    // No file is written unless all may be.
    let mut wanted = Vec::new();
    for (index, build) in cycles.into_iter().enumerate() {
        let Some(build) = build else { continue };
        let name = format!("cycle-{index:0width$}.{extension}", width = all.ilog10() as usize + 1);
        wanted.push((build, args.force.target(&folder.join(name), &args.solid)?));
    }
    let count = wanted.len();
    for (build, target) in wanted {
        let system = build()?;
        std::fs::create_dir_all(folder).map_err(|e| Error::from(e).at(folder.display()))?;
        write(&system, &target, budget)?;
    }
    note(format_args!("wrote {count} of {all} cycles to {}", folder.display()));
    Ok(())
}

fn summary(system: &Export, json: bool, budget: Budget) -> Result<String> {
    let size = system.size(budget).ok_or_else(|| budget.stopped())?;
    let (variables, field_degree) = (system.variables(), system.field_degree());
    if json {
        let summary = serde_json::json!({
            "variables": variables,
            "inequalities": size.inequalities,
            "degree": size.degree,
            "terms": size.terms,
            "field_degree": field_degree,
        });
        return Ok(summary.to_string());
    }
    let mut lines = vec![
        format!("variables     {}: {}", variables.len(), variables.join(" ")),
        format!("inequalities  {}", size.inequalities),
        format!("degree        {}", size.degree),
        format!("terms         {}", size.terms),
    ];
    if field_degree > 1 {
        let name = variables[0];
        lines.push(format!(
            "{name} is a constant of degree {field_degree}, given by an equation and two bounds more"
        ));
    }
    Ok(lines.join("\n"))
}
