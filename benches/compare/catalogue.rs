//! Every silhouette of every solid of the catalogue, as it is listed and in another frame.

use crate::proofs::{COLUMNS, Cost, Proof, print, prove};
use crate::{Bench, Result, table};
use itertools::Itertools;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rupert::{Number, Solid};
use serde_json::Value;

/// A row of docs/results.csv.
struct Listed {
    name: &'static str,
    /// How many silhouettes have a passage, and how many have none.
    counts: [&'static str; 2],
}

fn listed(bench: &Bench) -> Vec<Listed> {
    let rows = include_str!("../../docs/results.csv").lines().skip(1);
    let read = |row: &'static str| {
        let [_open, without, with] = row.rsplit(',').next_array()?;
        Some(Listed { name: row.split(',').next()?, counts: [with, without] })
    };
    rows.filter_map(read).filter(|solid| bench.wants(solid.name)).collect()
}

/// Runs the line, and notes a fault unless it gives the verdicts that are listed.
fn decide(bench: &mut Bench, solid: &Listed, line: &str) -> Result<Option<Proof>> {
    let proof = prove(bench, bench.rupert(line))?;
    let report = proof.as_ref().and_then(|proof| proof.reports.first()).unwrap_or(&Value::Null);
    let counts = ["with_passage", "without_passage"].map(|key| report[key].to_string());
    if counts != solid.counts {
        bench.faults.push(format!("{} has {counts:?} silhouettes with and without", solid.name));
    }
    Ok(proof)
}

/// The two programs take turns, so that a drift in the machine's speed hits both.
pub fn each_silhouette(bench: &mut Bench) -> Result<()> {
    table("The catalogue", &COLUMNS)?;
    let (mut sum, mut sum_before) = (Cost::default(), Cost::default());
    for solid in listed(bench) {
        let line = &format!("decide {} --all --json --force --certificate proof", solid.name);
        let line = &bench.threaded(line);
        let before = bench.baseline(line).map(|command| prove(bench, command)).transpose()?;
        let Some(now) = decide(bench, &solid, line)? else { continue };
        sum.add(&now.cost);
        if let Some(before) = before.flatten() {
            sum_before.add(&before.cost);
            if !verdicts(&before).eq(verdicts(&now)) {
                bench.faults.push(format!("the baseline has other verdicts for {}", solid.name));
            }
        }
    }
    let before = bench.options.baseline.is_some().then_some(&sum_before);
    print("`decide SOLID --all`, summed", &sum, None, before, 3.0)
}

fn verdicts(proof: &Proof) -> impl Iterator<Item = &Value> {
    let silhouettes = proof.reports.iter().filter_map(|report| report["silhouettes"].as_array());
    silhouettes.flatten().map(|silhouette| &silhouette["verdict"])
}

pub fn turned(bench: &mut Bench) -> Result<()> {
    table("The catalogue in another frame", &COLUMNS)?;
    let mut sum = Cost::default();
    for solid in listed(bench) {
        std::fs::write(bench.scratch.path().join("turned.txt"), disguised(solid.name)?)?;
        let proof = decide(bench, &solid, &bench.threaded("decide turned.txt --all --json"))?;
        proof.iter().for_each(|proof| sum.add(&proof.cost));
    }
    print("the same, turned, mirrored and shuffled", &sum, None, None, 1.0)
}

/// The solid's vertices in a random order, under a similarity that reverses the handedness.
fn disguised(name: &str) -> Result<String> {
    const MAP: [[i32; 3]; 3] = [[3, -26, -66], [-46, -51, 18], [54, -42, 19]];
    let mut vertices = Solid::load(name)?.vertices();
    vertices.shuffle(&mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(2));
    let line = |[x, y, z]: &[Number; 3]| {
        MAP.iter().map(|[a, b, c]| format!("(({a})*({x})+({b})*({y})+({c})*({z}))/71")).join(", ")
    };
    Ok(vertices.iter().map(line).join("\n"))
}
