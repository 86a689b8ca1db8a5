//! The command line: arguments and printing. Not part of the library's stable interface.

mod batch;
mod check;
mod choices;
mod common;
mod deadline;
mod decide;
mod draw;
mod elaborate;
mod export;
mod findings;
mod info;
mod input;
mod list;
mod merge;
mod nieuwland;
mod output;
mod pose;
mod progress;
mod running;
mod rupertness;
mod search;
mod silhouettes;
mod solve;
mod sweep;
mod table;

use crate::Result;
use clap::{CommandFactory, Parser};
use common::Status;
use std::process::ExitCode;

/// Decides whether a convex polyhedron can pass through a straight hole in a copy of itself.
#[derive(Parser)]
#[command(name = "rupert", version, after_help = EXIT_STATUS)]
enum Command {
    /// List the built-in solids
    List(list::Args),
    /// Describe a solid, or write it to a file
    Info(info::Args),
    /// List the silhouettes of a solid up to symmetry
    Silhouettes(silhouettes::Args),
    /// Find a passage, or prove that there is none
    Decide(decide::Args),
    /// Verify a certificate
    Check(check::Args),
    /// Rewrite a certificate for rupert-verify, the checker that Lean has proved correct
    Elaborate(elaborate::Args),
    /// Join partial certificates
    Merge(merge::Args),
    /// Enclose the Nieuwland number from both sides
    Nieuwland(nieuwland::Args),
    /// Follow the verdict and the Nieuwland number along a family of solids
    Sweep(sweep::Args),
    /// Write a silhouette's polynomial system for another solver
    Export(export::Args),
    /// Decide a system of strict polynomial inequalities in SMT-LIB
    Solve(solve::Args),
    /// Run a random search of Steininger and Yurkevich
    Search(search::Args),
    /// Verify a pose or a solver's model, or enclose the scale of a pose
    Pose(Box<pose::Args>),
    /// Estimate how often two random views give a passage
    Rupertness(rupertness::Args),
    /// Draw a passage or the silhouettes, or write a model to print
    Draw(draw::Args),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

const EXIT_STATUS: &str =
    "Exit status: 0 decided or done, 1 certificate rejected, 2 bad input, 3 undecided.";

fn run(command: &'static Command) -> Result<Status> {
    match command {
        Command::List(args) => list::run(args),
        Command::Info(args) => info::run(args),
        Command::Silhouettes(args) => silhouettes::run(args),
        Command::Decide(args) => decide::run(args),
        Command::Check(args) => check::run(args),
        Command::Elaborate(args) => elaborate::run(args),
        Command::Merge(args) => merge::run(args),
        Command::Nieuwland(args) => nieuwland::run(args),
        Command::Sweep(args) => sweep::run(args),
        Command::Export(args) => export::run(args),
        Command::Solve(args) => solve::run(args),
        Command::Search(args) => search::run(args),
        Command::Pose(args) => pose::run(args),
        Command::Rupertness(args) => rupertness::run(args),
        Command::Draw(args) => draw::run(args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Command::command(), "rupert", &mut script);
            common::say(String::from_utf8_lossy(&script).trim_end())?;
            Ok(Status::Done)
        }
    }
}

/// Runs the `rupert` program on the arguments of the process.
pub fn main() -> ExitCode {
    // Work that is abandoned at its deadline may use the arguments until the process ends.
    let outcome = deadline::parse().and_then(|command| run(Box::leak(Box::new(command))));
    output::discard_drafts();
    let status = outcome.unwrap_or_else(|error| {
        common::complain(&error);
        Status::of(&error)
    });
    ExitCode::from(status as u8)
}
