//! Verifying and joining certificates.

use crate::Result;
use crate::budget::{Budget, CancelToken};
use crate::run::report::Answer;
use crate::run::verified::{self, VerifiedStatement};
use crate::run::verify::{self, Merged, Verified};
use std::io::{BufRead, Read, Seek, Write};
use std::path::Path;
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
        verify::file(path.as_ref(), self.budget()).map(Verified::answer)
    }

    /// Verifies a certificate as it is read.
    ///
    /// # Errors
    /// As for [`check`].
    pub fn stream(&self, input: impl BufRead) -> Result<Answer> {
        verify::stream(input, self.budget()).map(Verified::answer)
    }

    /// Verifies a certificate, and rewrites it for `rupert-verify`, the checker that Lean has proved
    /// correct. It is read twice. The text is for the `rupert-verify` of the same release.
    ///
    /// # Errors
    /// As for [`check`], and [`Input`](crate::ErrorKind::Input) if the verdict rests on a general engine.
    pub fn elaborate(&self, certificate: impl Read + Seek, mut out: impl Write) -> Result<()> {
        crate::elaborate::write(certificate, &mut out, self.budget())
    }

    /// [Elaborates](Self::elaborate) a certificate for `rupert-verify`, and runs that from the `PATH`.
    ///
    /// # Errors
    /// As for [`elaborate`](Self::elaborate), and if the program is missing or rejects the certificate.
    pub fn verified(&self, certificate: impl Read + Seek) -> Result<VerifiedStatement> {
        verified::run(certificate, self.budget())
    }

    /// Writes one certificate with all the evidence of several, such as the shards of a proof,
    /// and verifies it on the way.
    ///
    /// # Errors
    /// If one is rejected, they are not about the same question, or `out` fails.
    pub fn merge(&self, paths: &[impl AsRef<Path>], mut out: impl Write) -> Result<Merged> {
        let paths = Vec::from_iter(paths.iter().map(|path| path.as_ref().to_owned()));
        verify::merge(&paths, &mut out, self.budget())
    }
}
