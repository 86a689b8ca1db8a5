//! Keeps the bounds that a file holds while a resumed run tries to narrow them.
//!
//! A run that ran out of time ended its file with a wider enclosure. To go on, that end has to be dropped.
//! So the work goes on in a copy beside the file, which takes its place once it proves as much.

use super::enclose::{self, Width};
use super::guard;
use super::journal::{IfExists, Journal, difference};
use super::question::Question;
use super::verify::{self, Verified};
use crate::budget::Budget;
use crate::kernel::certificate::Reader;
use crate::{Error, ErrorKind, Result};
use std::fs::File;
use std::io::BufReader;
use std::path::PathBuf;

pub struct Kept {
    pub verified: Verified,
    /// The file, and the copy in which the work goes on.
    path: PathBuf,
    pub copy: PathBuf,
    _lock: Option<File>,
}

impl Kept {
    /// `None` unless the question resumes a file with a whole, wider enclosure.
    pub fn new(question: &Question, width: &Width, budget: Budget) -> Result<Option<Self>> {
        let Some((path, IfExists::Resume)) =
            question.destination().filter(|(path, _)| path.is_file())
        else {
            return Ok(None);
        };
        let (path, lock) = (path.canonicalize()?, guard::lock_existing(path)?);
        let is_wider = || -> Result<bool> {
            let mut reader = Reader::new(BufReader::new(File::open(&path)?))?;
            let is_ours =
                difference(&enclose::statement(question, width), &reader.statement()?).is_none();
            let mut records = std::iter::from_fn(|| reader.evidence().ok()?);
            let mut is_stale = enclose::staleness(width);
            Ok(is_ours && records.any(|record| is_stale(&record)))
        };
        if !is_wider().unwrap_or(false) {
            return Ok(None);
        }
        let verified = match verify::file(&path, budget) {
            Ok(verified) if verified.proved.closed => verified,
            Err(error) if error.kind() != ErrorKind::Rejected => return Err(error),
            // The journal says what is wrong with it, or drops a torn end.
            _ => return Ok(None),
        };
        let copy = guard::beside(&path, "resumed");
        if !copy.exists() {
            std::fs::copy(&path, &copy).map_err(|error| Error::from(error).at(copy.display()))?;
        }
        Ok(Some(Self { verified, path, copy, _lock: lock }))
    }

    /// Has the finished copy take the file's place, unless it proves less. Says whether it did.
    pub fn give_way_to(&self, journal: &mut Journal, is_narrow: bool) -> Result<bool> {
        let (proved, old) = (journal.proved()?, &self.verified);
        let is_no_weaker = proved.closed
            && journal.checker.scale() <= old.checker.scale()
            && proved.lower_bound() >= old.proved.lower_bound();
        if is_narrow || is_no_weaker {
            journal.rename(&self.path)?;
        }
        Ok(is_narrow || is_no_weaker)
    }
}
