//! Runs `rupert-verify`, the checker that Lean has proved correct, for `check --verified`.

use super::check;
use crate::budget::Budget;
use crate::run::outside::process;
use crate::{Error, ErrorKind, Result};
use std::fs::File;
use std::io::{BufWriter, Write};

const PROGRAM: &str = "rupert-verify";

/// What the program printed for a certificate that it accepted.
pub struct Verified {
    /// Whether the claims answer all that was asked.
    pub is_complete: bool,
    /// The lines after the first: the roots, the points and the claims.
    pub lines: Vec<String>,
}

/// Elaborates a certificate into the program's standard input.
pub fn run(certificate: File, budget: Budget) -> Result<Verified> {
    let (reader, writer) = std::io::pipe()?;
    let (finished, written) = std::thread::scope(|scope| {
        let program = scope.spawn(|| process::run(PROGRAM, &["-"], reader, budget));
        let mut out = BufWriter::with_capacity(1 << 16, writer);
        let written = check::verifier(budget)
            .elaborate(certificate, &mut out)
            .and_then(|()| Ok(out.flush()?));
        drop(out);
        (program.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), written)
    });
    // If the program has stopped reading, it says why.
    written
        .or_else(|error| if error.kind() == ErrorKind::ClosedPipe { Ok(()) } else { Err(error) })?;
    let finished = finished.map_err(|error| match error.kind() {
        std::io::ErrorKind::NotFound => Error::input(format!(
            "{PROGRAM} is not on the PATH; `scripts/setup lean` in rupert's source builds it"
        )),
        _ => Error::from(error).at(PROGRAM),
    })?;
    let finished = finished.ok_or_else(|| budget.stopped())?;
    let mut lines = finished.output.lines().map(String::from);
    match (finished.status.code(), lines.next().unwrap_or_default().as_str()) {
        (Some(0), "valid") => Ok(Verified { is_complete: true, lines: lines.collect() }),
        (Some(3), "incomplete") => Ok(Verified { is_complete: false, lines: lines.collect() }),
        (Some(1), first) if first.starts_with("rejected: ") => Err(Error::new(
            ErrorKind::Rejected,
            format!("rupert's own checker accepts it, but {PROGRAM} says {first:?}"),
        )),
        (_, first) => {
            Err(Error::input(format!("{PROGRAM} failed ({}): {first:?}", finished.status)))
        }
    }
}
