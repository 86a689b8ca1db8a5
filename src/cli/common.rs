//! What the commands share: exit statuses, common flags, and output that cannot panic.

use crate::{Error, ErrorKind, Number, Result};
use std::fmt::Display;
use std::fs::File;
use std::io::{Seek, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

/// The exit status of a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    Rejected = 1,
    BadInput = 2,
    Undecided = 3,
}

impl Status {
    pub fn of(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::Rejected => Self::Rejected,
            ErrorKind::Unfinished => Self::Undecided,
            _ => Self::BadInput,
        }
    }
}

static IS_UNHEARD: AtomicBool = AtomicBool::new(false);

/// Whether the reader of standard output has gone, so that further results are of no use.
pub fn is_unheard() -> bool {
    IS_UNHEARD.load(Ordering::Relaxed)
}

/// Writes one line of results to standard output. It is no error if the reader has gone, as
/// `head` does: the command still ends with the status of its verdict.
pub fn say(line: impl Display) -> Result<()> {
    match writeln!(std::io::stdout().lock(), "{line}") {
        Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => {
            IS_UNHEARD.store(true, Ordering::Relaxed);
            Ok(())
        }
        written => Ok(written?),
    }
}

/// Writes one line to standard error. A failure to do so has nowhere to be reported.
pub fn note(line: impl Display) {
    let _ = writeln!(std::io::stderr().lock(), "{line}");
}

/// Tells the user of a failure, and of the flag that bears on it.
pub fn complain(error: &Error) {
    let kind = if error.kind() == ErrorKind::Unfinished { "stopped" } else { "error" };
    let flag = error.setting().map(|setting| format!(" (see --{setting})"));
    note(format_args!("{kind}: {error}{}", flag.unwrap_or_default()));
}

/// An exact number above 0.
pub fn positive(text: &str) -> Result<Number> {
    let number: Number = text.parse()?;
    if number > 0.into() { Ok(number) } else { Err(Error::input("expected a positive number")) }
}

/// A file that can be read twice. What comes through a pipe is copied to one.
pub fn open_for_rereading(path: &Path) -> Result<File> {
    let open = || {
        if path != Path::new("-") && path.is_file() {
            return File::open(path);
        }
        let mut copy = tempfile::tempfile()?;
        match path == Path::new("-") {
            true => std::io::copy(&mut std::io::stdin().lock(), &mut copy)?,
            false => std::io::copy(&mut File::open(path)?, &mut copy)?,
        };
        copy.rewind().map(|()| copy)
    };
    open().map_err(|error| Error::from(error).at(path.display()))
}
