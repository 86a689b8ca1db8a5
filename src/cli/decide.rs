//! The `decide` command.

use super::batch::{self, Report};
use super::common::Status;
use super::deadline::Limits;
use super::findings;
use super::input::Stream;
use super::running::Recording;
use super::table::{self, Output};
use crate::api::{Goal, Shard, is_valid_shard};
use crate::budget::Budget;
use crate::{Answer, Engine, Error, Finding, Number, Question, Result, Silhouette, Solid, Solver};
use itertools::Itertools;
use serde_json::{Value, json};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    stream: Stream,
    /// Size of the plug, exactly: 1.07, 107/100, 3*sqrt(2)/4
    #[arg(long, value_name = "MU", default_value = "1", allow_hyphen_values = true)]
    scale: Number,
    /// Only the views that have this silhouette, as `silhouettes` numbers them
    #[arg(long, value_name = "K")]
    silhouette: Option<usize>,
    /// Give a verdict for every silhouette, and do not stop at the first passage
    #[arg(long)]
    all: bool,
    /// Print a row for each silhouette: its verdict, cycle, cells, share of the views and leaves
    #[arg(long, conflicts_with = "shard")]
    by_silhouette: bool,
    /// Leave out the random search, so that the engine finds any passage itself
    #[arg(long)]
    no_search: bool,
    /// What decides the views that the search leaves
    #[arg(long, value_enum, default_value_t = Engine::Auto)]
    engine: Engine,
    /// Ask an outside solver instead. Its passages are verified; its "unsat" is no proof
    #[arg(long, value_enum, conflicts_with = "engine")]
    solver: Option<Solver>,
    /// Only this view of the hole
    #[arg(long, value_name = "X,Y,Z", value_parser = Number::parse_vector, allow_hyphen_values = true)]
    hole_view: Option<[Number; 3]>,
    /// Only this view of the plug
    #[arg(long, value_name = "X,Y,Z", value_parser = Number::parse_vector, allow_hyphen_values = true)]
    plug_view: Option<[Number; 3]>,
    /// A further anchor: a quaternion W,X,Y,Z, a plane mirror:X,Y,Z, or nine entries of a matrix
    #[arg(long, value_name = "ANCHOR", value_parser = Number::parse_matrix, allow_hyphen_values = true)]
    anchor: Vec<[[Number; 3]; 3]>,
    /// A view to make a corner of the triangles, with its symmetric images
    #[arg(long, value_name = "X,Y,Z", value_parser = Number::parse_vector, allow_hyphen_values = true)]
    special_view: Vec<[Number; 3]>,
    #[command(flatten)]
    recording: Recording,
    /// Do only part I of N, from 0; `merge` joins the certificates
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<Shard>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: Output,
}

fn shard(text: &str) -> Result<Shard> {
    let numbers = text
        .split_once('/')
        .and_then(|(i, n)| Some((i.trim().parse().ok()?, n.trim().parse().ok()?)));
    match numbers {
        Some((index, count)) if is_valid_shard(Shard { index, count }) => {
            Ok(Shard { index, count })
        }
        _ => Err(Error::input(format!(
            "expected I/N with 0 <= I < N <= {}, such as 0/8",
            Shard::MOST
        ))),
    }
}

pub fn run(args: &'static Args) -> Result<Status> {
    let inputs = args.stream.inputs()?;
    args.recording.permit(&inputs)?;
    let view_json =
        |view: Option<&[Number; 3]>| view.map(|view| view.each_ref().map(Number::to_string));
    let blank = json!({
        "verdict": "undecided", "claim": "", "evidence": null, "scale": args.scale.to_string(),
        "goal": if args.is_each() { Goal::Each } else { Goal::Decide },
        "silhouette": args.silhouette.filter(|_| args.hole_view.is_none()),
        "hole_view": view_json(args.hole_view.as_ref()),
        "plug_view": view_json(args.plug_view.as_ref()),
        "rupert": null, "leaves": 0, "silhouettes": [], "notes": [], "within_rounding": false,
    });
    let mut columns = batch::with_rounding(&["name", "verdict", "leaves", "seconds"], &inputs);
    columns.extend(Answer::COUNTS.into_iter().map(|(key, _)| key).filter(|_| args.all));
    let columns = if args.by_silhouette { &BY_SILHOUETTE[..] } else { &columns };
    batch::each_within(&args.limits, &inputs, (&args.output, columns), blank, |input, budget, _| {
        report(args, &args.stream.solids.reading.load(input)?, budget)
    })
}

const BY_SILHOUETTE: [&str; 7] = ["name", "index", "verdict", "cells", "share", "leaves", "cycle"];

impl Args {
    fn is_each(&self) -> bool {
        self.all || self.by_silhouette
    }
}

/// The array of a row for each silhouette in question.
fn silhouette_rows(solid: &Solid, answer: &Answer) -> Result<Value> {
    let silhouettes = solid.silhouettes()?;
    let row = |finding: &Finding| {
        let Silhouette { orbit_size, share, .. } = silhouettes[finding.index];
        let share = format!("{share:.11e}").parse::<f64>().ok();
        let more = json!({ "cells": orbit_size, "share": share, "leaves": finding.leaves });
        table::joined([json!({ "name": solid.name() }), json!(finding), more])
    };
    Ok(answer.findings().iter().map(row).collect())
}

fn question<'a>(args: &Args, solid: &'a Solid, budget: Budget) -> Question<'a> {
    let mut question = args.recording.watch(args.limits.question(solid, budget));
    question = question.scale(args.scale.clone()).engine(args.engine);
    question = args.silhouette.into_iter().fold(question, Question::silhouette);
    question = args.hole_view.iter().cloned().fold(question, Question::hole_view);
    question = args.plug_view.iter().cloned().fold(question, Question::plug_view);
    question = args.solver.into_iter().fold(question, Question::solver);
    question = args.special_view.iter().cloned().fold(question, Question::special_view);
    question = args.anchor.iter().cloned().fold(question, Question::anchor);
    if let Some(Shard { index, count }) = args.shard {
        question = question.shard(index, count);
    }
    if args.is_each() {
        question = question.each_silhouette();
    }
    if args.no_search { question.without_search() } else { question }
}

fn report(args: &Args, solid: &Solid, budget: Budget) -> Result<Report> {
    let answer = question(args, solid, budget).decide()?;
    let (mut row, mut lines) = (json!(answer), findings::lines(&answer));
    if args.by_silhouette && !answer.findings().is_empty() {
        row = silhouette_rows(solid, &answer)?;
        lines = vec![table::aligned(&BY_SILHOUETTE[1..], &row)?];
    }
    if answer.is_part() {
        lines.push("  that is only a part of the proof: `rupert merge` joins the shards".into());
    }
    if let Some(reason) = answer.reason() {
        lines.push(format!("  stopped: {reason}{}", args.recording.advice()));
    }
    lines.extend(findings::stats_lines(&answer));
    let status = if answer.is_finished() { Status::Done } else { Status::Undecided };
    Ok(Report { row, text: [answer.to_string()].into_iter().chain(lines).join("\n"), status })
}
