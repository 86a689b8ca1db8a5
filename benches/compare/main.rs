//! Measures the built `rupert` beside z3, cvc5 and QEPCAD B, and times its proofs and their checks.
//!
//!     cargo bench --bench compare
//!     cargo bench --bench compare -- systems public --peer-timeout 60
//!
//! Times are wall-clock times of whole processes. The tables are Markdown. The run fails if an
//! answer is wrong or a certificate is rejected.

mod catalogue;
mod measure;
mod peers;
mod proofs;
mod translate;
mod verified;
mod zoo;

use clap::{Parser, ValueEnum};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    /// Exported silhouettes and slices, beside the peers
    Systems,
    /// The public SMT-LIB problems of the reference material, beside the peers
    Public,
    /// Proving and checking the solids that are not Rupert
    Proofs,
    /// The cost of a Nieuwland number, from width 1e-3 to the exact number
    Widths,
    /// The checker that Lean has proved correct, beside `rupert check`. It needs rupert-verify on the PATH.
    Verified,
    /// The slowest runs on one solid, and all Nieuwland numbers of the catalogue
    Long,
    /// Every silhouette of the catalogue
    Catalogue,
    /// The same with each solid turned, mirrored and shuffled, which must not change a verdict
    Turned,
    /// How many random small solids get all their verdicts, and their Nieuwland numbers, in 10 s
    Zoo,
}

#[derive(Parser)]
struct Options {
    /// The sections to run [default: all]
    sections: Vec<Section>,
    /// Seconds for each run of a peer
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = measure::seconds)]
    peer_timeout: std::time::Duration,
    /// Seconds for each run of rupert
    #[arg(long, value_name = "SECONDS", default_value = "900", value_parser = measure::seconds)]
    timeout: std::time::Duration,
    /// Threads for proving and checking [default: all cores]. Beside the peers rupert has one.
    #[arg(long, value_name = "N")]
    threads: Option<u16>,
    /// How many random solids to try
    #[arg(long, value_name = "N", default_value = "500")]
    solids: u64,
    /// The number of the first random solid, which is its seed
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
    /// Run only the rows whose name holds this text
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    /// The program to measure
    #[arg(long, value_name = "FILE", default_value = env!("CARGO_BIN_EXE_rupert"))]
    rupert: PathBuf,
    /// Another build of rupert to compare with. The targets are ratios to commit 82d7041.
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// The reference material [default: RUPERT_REFERENCE, else ../shared/reference]
    #[arg(long, value_name = "FOLDER")]
    reference: Option<PathBuf>,
    /// Set by `cargo bench`, and not by `cargo test --all-targets`
    #[arg(long, hide = true)]
    bench: bool,
}

/// One run of the benchmark.
struct Bench {
    options: Options,
    scratch: tempfile::TempDir,
    faults: Vec<String>,
}

impl Bench {
    /// `rupert` with the words of `line` as its arguments.
    fn rupert(&self, line: &str) -> Command {
        self.command(&self.options.rupert, line)
    }

    /// The same for the baseline, if there is one.
    fn baseline(&self, line: &str) -> Option<Command> {
        self.options.baseline.as_ref().map(|program| self.command(program, line))
    }

    fn command(&self, program: &Path, line: &str) -> Command {
        let mut command = Command::new(program);
        command.args(line.split_whitespace()).current_dir(self.scratch.path());
        command
    }

    /// The line, for as many threads as were asked for.
    fn threaded(&self, line: &str) -> String {
        self.options.threads.map_or(line.into(), |threads| format!("{line} --threads {threads}"))
    }

    /// The folder of the reference material.
    fn reference(&self) -> PathBuf {
        (self.options.reference.clone())
            .or_else(|| std::env::var_os("RUPERT_REFERENCE").map(PathBuf::from))
            .unwrap_or_else(|| {
                PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../shared/reference")
            })
    }

    fn wants(&self, name: &str) -> bool {
        name.contains(&self.options.only)
    }
}

fn say(line: &str) -> Result<()> {
    Ok(writeln!(std::io::stdout(), "{line}")?)
}

fn table(title: &str, columns: &[&str]) -> Result<()> {
    let rule = " --- |".repeat(columns.len());
    say(&format!("\n## {title}\n\n| {} |\n|{rule}", columns.join(" | ")))
}

fn row(cells: &[String]) -> Result<()> {
    say(&format!("| {} |", cells.join(" | ")))
}

fn run(mut options: Options) -> Result<()> {
    options.rupert = std::path::absolute(&options.rupert)?;
    options.baseline = options.baseline.map(std::path::absolute).transpose()?;
    let sections = match options.sections.is_empty() {
        true => Section::value_variants().to_vec(),
        false => options.sections.clone(),
    };
    let (scratch, faults) = (tempfile::tempdir()?, Vec::new());
    let mut bench = Bench { options, scratch, faults };
    peers::versions(&bench)?;
    for section in sections {
        match section {
            Section::Systems => peers::systems(&mut bench)?,
            Section::Public => peers::public(&mut bench)?,
            Section::Proofs => proofs::solids(&mut bench)?,
            Section::Widths => proofs::widths(&mut bench)?,
            Section::Verified => verified::beside_check(&mut bench)?,
            Section::Long => proofs::long(&mut bench)?,
            Section::Catalogue => catalogue::each_silhouette(&mut bench)?,
            Section::Turned => catalogue::turned(&mut bench)?,
            Section::Zoo => zoo::shares(&mut bench)?,
        }
    }
    match bench.faults.is_empty() {
        true => Ok(()),
        false => Err(bench.faults.join("\n").into()),
    }
}

fn main() -> ExitCode {
    if !std::env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    run(Options::parse()).map_or_else(
        |error| {
            let _ = writeln!(std::io::stderr(), "error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
