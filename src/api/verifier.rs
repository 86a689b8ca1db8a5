//! Verifying and joining certificates.

use super::answer::Answer;
use crate::Result;
use crate::budget::{Budget, CancelToken};
use crate::run::claim::Conclusion;
use crate::run::labels::{self, Title};
use crate::run::verify;
use std::io::{BufRead, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Verifies a certificate file. One that is sound but leaves work open is
/// [`Undecided`](crate::Verdict::Undecided).
///
/// # Errors
/// [`Rejected`](crate::ErrorKind::Rejected) if the evidence breaks a rule or the file is damaged.
pub fn check(path: impl AsRef<Path>) -> Result<Answer> {
    Verifier::new().file(path)
}

/// Verifies certificates as [`check`] does, and can be stopped. Then the error is
/// [`Unfinished`](crate::ErrorKind::Unfinished).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Verifier {
    timeout: Option<Duration>,
    cancel: Option<CancelToken>,
}

/// What came of joining certificates.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Merged {
    /// What the joined certificate proves.
    pub answer: Answer,
    /// If work is left, the shards `(index, count)` that no file was labelled as.
    pub missing: Vec<(usize, usize)>,
    /// The files whose run was cut short. Their whole records are used.
    pub cut_short: Vec<PathBuf>,
}

impl Verifier {
    /// One that takes as long as it needs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops each call at the first record after this time.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Stops each call at the first record after `token` is cancelled.
    pub fn cancel(self, token: &CancelToken) -> Self {
        Self { cancel: Some(token.clone()), ..self }
    }

    fn budget(&self) -> Budget {
        Budget::new(self.timeout).cancelled_by(self.cancel.as_ref())
    }

    /// Verifies a file.
    ///
    /// # Errors
    /// As for [`check`].
    pub fn file(&self, path: impl AsRef<Path>) -> Result<Answer> {
        verify::file(path.as_ref(), self.budget()).map(answer)
    }

    /// Verifies a certificate as it is read.
    ///
    /// # Errors
    /// As for [`check`].
    pub fn stream(&self, input: impl BufRead) -> Result<Answer> {
        verify::stream(input, self.budget()).map(answer)
    }

    /// Writes one certificate with all the evidence of several, such as the shards of a proof,
    /// and verifies it on the way.
    ///
    /// # Errors
    /// If one is rejected, they are not about the same question, or `out` fails.
    pub fn merge(&self, paths: &[impl AsRef<Path>], mut out: impl Write) -> Result<Merged> {
        let paths = Vec::from_iter(paths.iter().map(|path| path.as_ref().to_owned()));
        let (conclusion, missing, cut_short) = verify::merge(&paths, &mut out, self.budget())?;
        let answer = answer(conclusion);
        let missing = missing.iter().filter(|_| !answer.is_finished());
        let missing = missing.map(|shard| (shard.index, shard.count)).collect();
        Ok(Merged { answer, missing, cut_short })
    }
}

fn answer(confirmed: Conclusion) -> Answer {
    let title = Title::stated(&confirmed.statement.name, &confirmed.vertices);
    let scale = labels::scale_text(&confirmed);
    Answer::new(confirmed, title, scale)
}
