//! The cost of proving and of checking: time, peak memory, leaves and the size of the certificate.

use crate::measure::{Run, figure, measure};
use crate::{Bench, Result, row, table};
use serde_json::Value;

const NOT_RUPERT: [&str; 11] = [
    "rhombicosidodecahedron",
    "snub-cube",
    "snub-dodecahedron",
    "deltoidal-hexecontahedron",
    "pentagonal-hexecontahedron",
    "noperthedron",
    "septopert",
    "j73",
    "j77",
    "j72",
    "j74",
];

const COLUMNS: [&str; 9] = [
    "claim",
    "proving",
    "memory",
    "leaves",
    "certificate",
    "bytes a leaf",
    "checking",
    "memory",
    "checking / proving",
];

fn timed(bench: &Bench, line: &str) -> Result<Run> {
    Ok(measure(bench.threaded(line), None, bench.options.timeout)?)
}

/// Whether a run came to its end. Being late or undecided is a result; all else is a fault.
pub fn finished(bench: &mut Bench, line: &str, run: &Run) -> bool {
    if !run.timed_out && !matches!(run.status, Some(0 | 3)) {
        let cause = run.stderr.lines().last().unwrap_or("");
        bench.faults.push(format!("`{line}` failed: {cause}"));
    }
    run.status == Some(0)
}

/// One row: runs a command that writes a certificate, then checks that.
fn prove(bench: &mut Bench, line: &str) -> Result<()> {
    if !bench.wants(line) {
        return Ok(());
    }
    let proving = timed(bench, &format!("{line} --json --force --certificate proof"))?;
    let mut cells = vec![format!("`{line}`"), proving.time(), proving.memory()];
    let report: Value = serde_json::from_str(&proving.stdout).unwrap_or_default();
    if !finished(bench, line, &proving) {
        cells.push("undecided".to_owned());
    } else if report["verdict"] == "passage" {
        bench.faults.push(format!("`{line}` found a passage"));
        cells.push("WRONG".to_owned());
    } else {
        let bytes = std::fs::metadata(bench.scratch.path().join("proof"))?.len() as f64;
        let leaves = report["leaves"].as_u64();
        let checking = timed(bench, "check proof")?;
        let checked = finished(bench, &format!("check, after {line}"), &checking);
        cells.extend([
            leaves.map(|count| count.to_string()).unwrap_or_default(),
            format!("{} kB", figure(bytes / 1e3)),
            leaves.map(|count| figure(bytes / count as f64)).unwrap_or_default(),
            checking.time(),
            checking.memory(),
        ]);
        cells.extend(checked.then(|| figure(checking.seconds / proving.seconds)));
    }
    cells.resize(COLUMNS.len(), String::new());
    row(&cells)
}

pub fn solids(bench: &mut Bench) -> Result<()> {
    table("Solids that are not Rupert", &COLUMNS)?;
    let mut lines = NOT_RUPERT.iter().map(|solid| format!("decide {solid}"));
    lines.try_for_each(|line| prove(bench, &line))
}

/// One width for all, so that each bound is as close to its prism's Nieuwland number.
pub fn prisms(bench: &mut Bench) -> Result<()> {
    table("Growth with the solid", &COLUMNS)?;
    let mut lines =
        [6, 12, 20, 30, 40, 60].iter().map(|n| format!("nieuwland prism-{n} --width 1e-3"));
    lines.try_for_each(|line| prove(bench, &line))
}

pub fn widths(bench: &mut Bench) -> Result<()> {
    table("Growth with the precision", &COLUMNS)?;
    let precisions = ["--width 1e-3", "--width 1e-9", "--width 1e-100", "--exact"];
    let cases = itertools::iproduct!(["cube", "tetrahedron", "dodecahedron"], precisions);
    let mut lines = cases.map(|(solid, precision)| format!("nieuwland {solid} {precision}"));
    lines.try_for_each(|line| prove(bench, &line))
}
