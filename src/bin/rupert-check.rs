//! `rupert-check FILE` verifies a certificate with the trusted code and nothing else.
//!
//! It is built from the folder `kernel` and not from the library, so the compiler enforces
//! that limit. It prints only what they prove: no name, no number of a silhouette, and nothing that rests
//! on a general engine.

// The library runs the tests of the kernel. What only the library needs is dead code here, which
// the lints refuse.
#![cfg(not(test))]

#[path = "../kernel/mod.rs"]
mod kernel;

use itertools::Itertools;
use kernel::certificate::Goal;
use kernel::check::{AtlasCell, Checker, Proved, Verdict};
use kernel::error::{Error, ErrorKind, Result};
use kernel::{arithmetic, certificate};
use std::io::{BufReader, Write};
use std::process::ExitCode;

impl arithmetic::Shortcuts for arithmetic::Real {}

const USAGE: &str = "usage: rupert-check FILE\nVerifies a certificate, and prints what it proves.";

fn main() -> ExitCode {
    let (status, text) = match std::env::args_os().skip(1).collect_array() {
        Some([flag]) if flag == "--help" || flag == "-h" => (0, USAGE.into()),
        Some([path]) => match verify(&path).and_then(report) {
            Ok(report) => report,
            Err(error) if error.kind() == ErrorKind::Rejected => (1, format!("rejected: {error}")),
            Err(error) => (2, format!("error: {}: {error}", path.display())),
        },
        None => (2, USAGE.into()),
    };
    // The status stands even if nobody reads the text.
    let _ = match status {
        2 => writeln!(std::io::stderr(), "{text}"),
        _ => writeln!(std::io::stdout(), "{text}"),
    };
    status.into()
}

fn verify(path: &std::ffi::OsStr) -> Result<Checker> {
    let mut reader = certificate::Reader::new(BufReader::new(std::fs::File::open(path)?))?;
    let mut checker = Checker::new(reader.statement()?)?;
    while let Some(record) = reader.evidence()? {
        checker.accept(record)?;
    }
    Ok(checker)
}

/// The exit status, and a line for each thing that is proved or left out.
fn report(mut checker: Checker) -> Result<(u8, String)> {
    let Proved { passage, verdicts, closed, complete } = checker.proved()?;
    let account = checker.account();
    let (statement, scale) = (&account.statement, &account.scale);
    let view = statement.hole_view.as_ref().map(|u| account.numbers.vector(u)).transpose()?;
    let along = view.map(|u| format!(" with the hole seen along ({})", u.iter().join(", ")));
    let plug = statement.plug_view.as_ref().map(|u| account.numbers.vector(u)).transpose()?;
    let plug = plug.map(|u| format!("the plug seen along ({})", u.iter().join(", ")));
    let with_cycle = |cell: &AtlasCell| {
        format!(" with the silhouette of points {}", cell.cycle.iter().join(" "))
    };
    // The lower bounds for one silhouette have their views in its cell.
    let is_for_one = statement.goal == Goal::Nieuwland && statement.silhouette.is_some();
    let views = account.cells().first().filter(|_| is_for_one).map(with_cycle).or(along.clone());
    let views = views.unwrap_or_default();
    let (mut proved, mut omitted) = (Vec::new(), Vec::new());
    if let Some(passage) = &passage {
        proved.push(format!("has a passage at scale {}{views}", passage.scale));
    }
    if let Some(top) = &account.touching {
        proved.push(format!("has a passage at every scale below {top}{views}"));
    }
    let has_bounds =
        statement.goal == Goal::Nieuwland && account.passages.keys().any(Option::is_some);
    for (index, cell) in account.cells().iter().enumerate().filter(|_| has_bounds) {
        let lower = account.passages.get(&Some(index)).map(|passage| &passage.scale);
        let upper = account.closed_at.get(&index).filter(|_| verdicts[index] == Verdict::NoPassage);
        proved.extend(
            lower.map(|lower| format!("has a passage at scale {lower}{}", with_cycle(cell))),
        );
        proved.extend(
            upper.map(|upper| format!("has no passage at scale {upper}{}", with_cycle(cell))),
        );
    }
    let is_whole = statement.silhouette.is_none() && along.is_none();
    if is_whole && account.recomputations.is_empty() && closed {
        proved.push(format!("has no passage at scale {scale}"));
    } else if !has_bounds {
        for (index, cell) in account.cells().iter().enumerate() {
            let cycle = with_cycle(cell);
            let at = format!("at scale {scale}{}", along.as_ref().unwrap_or(&cycle));
            match (verdicts[index], account.recomputations.get(&index)) {
                (Verdict::Passage, _) if along.is_none() => {
                    proved.push(format!("has a passage {at}"))
                }
                (Verdict::NoPassage, None) => proved.push(format!("has no passage {at}")),
                (Verdict::NoPassage, Some(_)) => {
                    let plug = plug.iter().map(|plug| format!(" and {plug}")).join("");
                    omitted.push(format!(
                        "a general engine's word that there is no passage {at}{plug}"
                    ))
                }
                _ => {}
            }
        }
    }
    if let Some(plug) = plug.filter(|_| passage.is_some()) {
        omitted.push(format!("that there is a passage with {plug}"));
    }
    let is_valid = complete && omitted.is_empty();
    let (status, word) = if is_valid { (0, "valid") } else { (3, "incomplete") };
    let solid = format!("the hull of the file's {} points", account.vertices.len());
    let proved = proved.iter().map(|claim| format!("\nproved: {solid} {claim}"));
    let omitted = omitted.iter().map(|claim| format!("\nnot verified here: {claim}"));
    Ok((status, word.to_owned() + &proved.chain(omitted).join("")))
}
