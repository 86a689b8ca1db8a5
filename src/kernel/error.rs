//! The one error type of the library.

use std::fmt::{self, Display};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, past a stated limit, or asks for something undefined.
    Input,
    /// A file or a stream could not be read or written.
    Io,
    /// The reader of standard output went away.
    ClosedPipe,
    /// The checker did not accept a certificate.
    Rejected,
    /// The work was stopped before it had anything to show: a check, say, before it could accept
    /// or reject.
    Unfinished,
}

/// A failure, with a message that names its cause. If the system reported that, the
/// [`source`](std::error::Error::source) is its [`std::io::Error`].
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    setting: Option<&'static str>,
    /// It is only ever read, so a panic cannot leave it half changed.
    source: Option<Arc<AssertUnwindSafe<std::io::Error>>>,
}

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.source.as_ref()?.0)
    }
}

/// The result of anything in the library that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { kind, message, setting: None, source: None }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    /// Puts the place of the failure, such as a file or a line, before its cause.
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// Adds what the user can do about it.
    pub(crate) fn advised(self, advice: &str) -> Self {
        Self { message: format!("{}; {advice}", self.message), ..self }
    }

    /// Says which setting would put things right, for a front end to name in its own way.
    pub(crate) fn about(self, setting: &'static str) -> Self {
        Self { setting: Some(setting), ..self }
    }

    pub(crate) fn setting(&self) -> Option<&'static str> {
        self.setting
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        let kind = match error.kind() {
            std::io::ErrorKind::BrokenPipe => ErrorKind::ClosedPipe,
            _ => ErrorKind::Io,
        };
        let message = error.to_string();
        Self { source: Some(Arc::new(AssertUnwindSafe(error))), ..Self::new(kind, message) }
    }
}
