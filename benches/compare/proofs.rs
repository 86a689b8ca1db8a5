//! The cost of proving and of checking: time, peak memory, leaves and the size of the certificate.

use crate::measure::{REPEATS, Run, SHORT, figure, measure, measure_once};
use crate::{Bench, Result, row, table};
use serde_json::Value;
use std::process::Command;

/// Each solid, and how many times faster than the baseline its proof is meant to be.
const NOT_RUPERT: [(&str, f64); 11] = [
    ("rhombicosidodecahedron", 1.0),
    ("snub-cube", 1.0),
    ("snub-dodecahedron", 1.0),
    ("deltoidal-hexecontahedron", 1.0),
    ("pentagonal-hexecontahedron", 1.0),
    ("noperthedron", 1.3),
    ("septopert", 1.0),
    ("j73", 1.0),
    ("j77", 2.5),
    ("j72", 2.5),
    ("j74", 1.5),
];

pub const COLUMNS: [&str; 8] = [
    "claim",
    "proving",
    "memory",
    "leaves",
    "certificate",
    "checking",
    "faster (target)",
    "smaller",
];

/// What one run has cost, or several together.
#[derive(Default)]
pub struct Cost {
    seconds: f64,
    megabytes: f64,
    leaves: u64,
    bytes: u64,
}

impl Cost {
    pub fn add(&mut self, other: &Self) {
        self.seconds += other.seconds;
        self.megabytes = self.megabytes.max(other.megabytes);
        self.leaves += other.leaves;
        self.bytes += other.bytes;
    }
}

/// A run that came to its end, with its report on each solid.
pub struct Proof {
    pub cost: Cost,
    pub reports: Vec<Value>,
}

/// Whether a run came to its end. Being late or undecided is a result; all else is a fault.
pub fn finished(bench: &mut Bench, line: &str, run: &Run) -> bool {
    if !run.timed_out && !matches!(run.status, Some(0 | 3)) {
        let cause = run.stderr.lines().last().unwrap_or("");
        bench.faults.push(format!("`{line}` failed: {cause}"));
    }
    run.status == Some(0)
}

/// Runs a command, which may write the certificate `proof`. `None` if it leaves something open.
pub fn prove(bench: &mut Bench, command: Command) -> Result<Option<Proof>> {
    let (file, limit) = (bench.scratch.path().join("proof"), bench.options.timeout);
    let words: Vec<_> =
        command.get_args().map(|word| word.to_string_lossy().into_owned()).collect();
    std::fs::write(&file, "")?;
    let run = measure_once(command, limit)?;
    if !finished(bench, &words.join(" "), &run) {
        return Ok(None);
    }
    let reports: Vec<Value> = run.stdout.lines().filter_map(|line| line.parse().ok()).collect();
    let cost = Cost {
        seconds: run.seconds,
        megabytes: run.megabytes,
        leaves: reports.iter().filter_map(|report| report["leaves"].as_u64()).sum(),
        bytes: std::fs::metadata(file)?.len(),
    };
    Ok(Some(Proof { cost, reports }))
}

/// The row of a claim. `before` is its cost with the baseline, and `target` the ratio to reach.
pub fn print(
    claim: &str,
    cost: &Cost,
    checking: Option<Run>,
    before: Option<&Cost>,
    target: f64,
) -> Result<()> {
    let has_file = cost.bytes > 0;
    let faster = |before: &Cost| {
        let ratio = before.seconds / cost.seconds;
        format!("{} ({}{target})", figure(ratio), if ratio < target { "misses " } else { "" })
    };
    let smaller = |before: &Cost| figure(before.bytes as f64 / cost.bytes as f64);
    row(&[
        claim.to_owned(),
        format!("{} s", figure(cost.seconds)),
        format!("{:.0} MB", cost.megabytes),
        cost.leaves.to_string(),
        if has_file { format!("{} kB", figure(cost.bytes as f64 / 1e3)) } else { String::new() },
        checking.map(|run| run.time()).unwrap_or_default(),
        before.map(faster).unwrap_or_default(),
        before.filter(|_| has_file).map(smaller).unwrap_or_default(),
    ])
}

/// The median runs of the baseline and of rupert. They take turns, so that a drift in the machine's
/// speed hits both.
fn in_turns(bench: &mut Bench, line: &str) -> Result<[Option<Proof>; 2]> {
    let (mut before, mut now) = (Vec::new(), Vec::<Proof>::new());
    for _ in 0..REPEATS {
        if let Some(command) = bench.baseline(line) {
            before.extend(prove(bench, command)?);
        }
        now.extend(prove(bench, bench.rupert(line))?);
        if now.first().is_none_or(|proof| proof.cost.seconds >= SHORT) {
            break;
        }
    }
    Ok([before, now].map(|mut proofs| {
        proofs.sort_by(|a, b| a.cost.seconds.total_cmp(&b.cost.seconds));
        let middle = proofs.len() / 2;
        proofs.into_iter().nth(middle)
    }))
}

/// One row: runs a command, and checks its certificate if it is about one solid.
fn compare(bench: &mut Bench, claim: &str, target: f64) -> Result<()> {
    if !bench.wants(claim) {
        return Ok(());
    }
    let file = if claim.contains("--family") { "" } else { "--force --certificate proof" };
    let line = &bench.threaded(&format!("{claim} --json {file}"));
    let [before, now] = in_turns(bench, line)?;
    let Some(Proof { cost, reports }) = now else {
        let mut cells = vec![format!("`{claim}`"), "undecided".into()];
        cells.resize(COLUMNS.len(), String::new());
        return row(&cells);
    };
    if !claim.contains("--all") && reports.iter().any(|report| report["verdict"] == "passage") {
        bench.faults.push(format!("`{claim}` found a passage"));
    }
    let check =
        || measure(bench.rupert(&bench.threaded("check proof")), None, bench.options.timeout);
    let checking = (cost.bytes > 0).then(check).transpose()?;
    let checking = checking.filter(|run| finished(bench, &format!("check, after {claim}"), run));
    let before = before.map(|proof| proof.cost);
    print(&format!("`{claim}`"), &cost, checking, before.as_ref(), target)
}

pub fn solids(bench: &mut Bench) -> Result<()> {
    table("Solids that are not Rupert", &COLUMNS)?;
    NOT_RUPERT
        .iter()
        .try_for_each(|(solid, target)| compare(bench, &format!("decide {solid}"), *target))
}

pub fn widths(bench: &mut Bench) -> Result<()> {
    table("Nieuwland numbers", &COLUMNS)?;
    let cube = ["--width 1e-3", "--width 1e-9", "--width 1e-100", "--exact"];
    let others = ["tetrahedron --exact", "prism-6 --width 1e-3", "prism-60 --width 1e-3"];
    let mut questions =
        cube.map(|rest| format!("cube {rest}")).into_iter().chain(others.map(String::from));
    questions.try_for_each(|question| compare(bench, &format!("nieuwland {question}"), 1.0))
}

pub fn long(bench: &mut Bench) -> Result<()> {
    table("Long runs", &COLUMNS)?;
    compare(bench, "decide j76 --all", 3.0)?;
    let spiral = bench.reference().join("solids/spiral-40.txt");
    if std::fs::copy(spiral, bench.scratch.path().join("spiral-40.txt")).is_ok() {
        compare(bench, "decide spiral-40.txt", 1.3)?;
    }
    compare(bench, "nieuwland --family all", 2.0)
}
