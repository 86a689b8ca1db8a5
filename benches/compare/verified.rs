//! The cost of `rupert check --verified`, beside that of `rupert check`.

use crate::measure::{figure, measure};
use crate::proofs::{finished, prove};
use crate::{Bench, Result, row, say, table};
use std::process::Command;

/// The solids of the catalogue that are not Rupert.
const NOT_RUPERT: &str = "rhombicosidodecahedron snub-cube snub-dodecahedron deltoidal-hexecontahedron \
    pentagonal-hexecontahedron noperthedron septopert septopert-classic septopert-m18 chipped-m18 zomeball \
    j73 j77 j72 j75 j74";
const PLATONIC: &str = "tetrahedron cube octahedron dodecahedron icosahedron";

pub fn beside_check(bench: &mut Bench) -> Result<()> {
    if Command::new("rupert-verify").arg("--help").output().is_err() {
        return say("\nrupert-verify is not installed: see `scripts/setup lean`");
    }
    table("The verified checker", &["claim", "leaves", "`check`", "`check --verified`", "memory"])?;
    let solids = NOT_RUPERT.split_whitespace().map(|solid| format!("decide {solid}"));
    rows(bench, solids, "those that are not Rupert, together")?;
    let numbers = PLATONIC.split_whitespace().map(|solid| format!("nieuwland {solid} --exact"));
    rows(bench, numbers, "the Platonic solids, together")
}

/// A row for each claim, and one for their sum. The memory is that of the larger of the two programs.
fn rows(bench: &mut Bench, claims: impl Iterator<Item = String>, together: &str) -> Result<()> {
    let print = |name: String, leaves: u64, [plain, verified]: [f64; 2], megabytes: f64| {
        let seconds = |seconds| format!("{} s", figure(seconds));
        row(&[
            name,
            leaves.to_string(),
            seconds(plain),
            seconds(verified),
            format!("{megabytes:.0} MB"),
        ])
    };
    let (mut all_leaves, mut all_seconds, mut most_megabytes) = (0, [0.0; 2], 0f64);
    for claim in claims {
        let line = bench.threaded(&format!("{claim} --json --force --certificate proof"));
        if !bench.wants(&claim) {
            continue;
        }
        let Some(proof) = prove(bench, bench.rupert(&line))? else {
            bench.faults.push(format!("`{claim}` is undecided"));
            continue;
        };
        let check =
            |line| measure(bench.rupert(&bench.threaded(line)), None, bench.options.timeout);
        let (plain, verified) = (check("check proof")?, check("check proof --verified")?);
        if !finished(bench, &format!("check --verified, after {claim}"), &verified) {
            bench.faults.push(format!("`{claim}` is not verified"));
        }
        let leaves = proof.reports.iter().filter_map(|report| report["leaves"].as_u64()).sum();
        print(format!("`{claim}`"), leaves, [plain.seconds, verified.seconds], verified.megabytes)?;
        all_leaves += leaves;
        all_seconds = [all_seconds[0] + plain.seconds, all_seconds[1] + verified.seconds];
        most_megabytes = most_megabytes.max(verified.megabytes);
    }
    print(together.into(), all_leaves, all_seconds, most_megabytes)
}
