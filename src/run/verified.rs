//! Runs `rupert-verify`, the checker that Lean has proved correct.

use super::outside::process;
use crate::budget::Budget;
use crate::{Error, ErrorKind, Result, elaborate};
use std::io::{BufWriter, Read, Seek, Write};

const PROGRAM: &str = "rupert-verify";

/// What `rupert-verify` says of a certificate that it accepts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VerifiedStatement {
    /// Whether the claims answer all that was asked.
    pub is_complete: bool,
    /// Its lines on the roots, the points and the claims, for people to read.
    pub lines: Vec<String>,
}

/// Elaborates a certificate into the program's standard input.
pub fn run(certificate: impl Read + Seek, budget: Budget) -> Result<VerifiedStatement> {
    let (reader, writer) = std::io::pipe()?;
    let (finished, written) = std::thread::scope(|scope| {
        let program = scope.spawn(|| process::run(PROGRAM, &["-"], reader, budget));
        let mut out = BufWriter::with_capacity(1 << 16, writer);
        let written =
            elaborate::write(certificate, &mut out, budget).and_then(|()| Ok(out.flush()?));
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
        (Some(0), "valid") => Ok(VerifiedStatement { is_complete: true, lines: lines.collect() }),
        (Some(3), "incomplete") => {
            Ok(VerifiedStatement { is_complete: false, lines: lines.collect() })
        }
        (Some(1), first) if first.starts_with("rejected: ") => Err(Error::new(
            ErrorKind::Rejected,
            format!("rupert's own checker accepts it, but {PROGRAM} says {first:?}"),
        )),
        (_, first) => {
            Err(Error::input(format!("{PROGRAM} failed ({}): {first:?}", finished.status)))
        }
    }
}
