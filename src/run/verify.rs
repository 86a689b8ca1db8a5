//! Verifies certificate files, one alone or several as the parts of one proof.

use super::journal::difference;
use super::report::{Answer, Division, Ending, Origin, labels};
use super::{confirm, guard};
use crate::budget::Budget;
use crate::kernel::certificate::{Address, Goal, Reader, Record, Shard, Statement};
use crate::kernel::check::{Checker, Proved};
use crate::prove::encode::Writer;
use crate::{Error, ErrorKind, Result};
use itertools::Itertools;
use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};

/// A file that is accepted, with all that it only states confirmed.
pub struct Verified {
    pub checker: Checker,
    pub proved: Proved,
    pub division: Division,
}

impl Verified {
    fn new(mut checker: Checker, budget: Budget) -> Result<Self> {
        let (proved, division) = confirm::confirm(&mut checker, budget)?;
        Ok(Self { checker, proved, division })
    }

    pub fn answer(self) -> Answer {
        let account = self.checker.account();
        Answer::new(
            account,
            &self.proved,
            &self.division,
            Origin::of_file(account),
            Ending::default(),
        )
    }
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

/// The records of one certificate, from after its statement up to its end.
struct Records<R> {
    statement: Statement,
    reader: Reader<R>,
}

impl<R: BufRead> Records<R> {
    fn new(input: R) -> Result<Self> {
        let mut reader = Reader::new(input)?;
        let statement = reader.statement()?;
        if !statement.shard.is_none_or(labels::is_valid_shard) {
            return Err(Error::new(ErrorKind::Rejected, "its shard is not one of a division"));
        }
        Ok(Self { statement, reader })
    }
}

/// Verifies a certificate, and repeats the work of a general engine wherever it rests on one.
pub fn stream(input: impl BufRead, budget: Budget) -> Result<Verified> {
    let mut records = Records::new(input)?;
    let mut checker = Checker::new(records.statement.clone())?;
    while let Some(record) = records.reader.evidence()? {
        if budget.is_spent() {
            return Err(confirm::unfinished(budget.reason()));
        }
        checker.accept(record)?;
    }
    Verified::new(checker, budget)
}

pub fn file(path: &Path, budget: Budget) -> Result<Verified> {
    let verify = || stream(BufReader::new(File::open(path)?), budget);
    verify().map_err(|error| error.at(path.display()))
}

/// Whether the file begins as the certificate of an exact Nieuwland number does.
pub fn touches(path: &Path) -> bool {
    let read = || -> Result<bool> {
        let mut records = Records::new(BufReader::new(File::open(path)?))?;
        Ok([records.reader.evidence()?, records.reader.evidence()?, records.reader.evidence()?]
            .iter()
            .any(|r| matches!(r, Some(Record::Touch(_)))))
    };
    read().unwrap_or(false)
}

/// Writes one certificate with all the evidence of `paths`, and verifies it on the way.
pub fn merge(paths: &[PathBuf], out: &mut dyn Write, budget: Budget) -> Result<Merged> {
    let open = |path: &PathBuf| {
        let records = || Records::new(BufReader::new(File::open(path)?));
        records().map_err(|error| error.at(path.display()))
    };
    // Thousands of shards must not all be open at once.
    let statement = |path| open(path).map(|records| (records.statement, path));
    let mut parts: Vec<_> = paths.iter().map(statement).try_collect()?;
    parts.sort_by_key(|(statement, _)| statement.shard);
    let whole =
        |part: &Statement| Statement { shard: None, settings: String::new(), ..part.clone() };
    let (first, first_path) =
        parts.first().ok_or_else(|| Error::input("there is nothing to merge"))?;
    let statement = whole(first);
    if statement.goal == Goal::Nieuwland {
        return Err(Error::input("certificates of Nieuwland numbers cannot be merged"));
    }
    for (part, path) in &parts {
        if let Some(what) = difference(&statement, &whole(part)) {
            let (path, first) = (path.display(), first_path.display());
            return Err(Error::input(format!("{path} is for {what} than {first}")));
        }
    }
    let mut joint =
        Joint { checker: Checker::new(statement.clone())?, atlas: None, splits: HashMap::new() };
    let mut writer = Writer::new(out)?;
    writer.write(&Record::Statement(Box::new(statement)))?;
    let mut cut_short = Vec::new();
    for &(_, path) in &parts {
        let mut records = open(path)?;
        let mut take = || loop {
            if budget.is_spent() {
                return Err(confirm::unfinished(budget.reason()));
            }
            let position = records.reader.position;
            match records.reader.evidence() {
                Ok(Some(record)) if joint.is_news(&record)? => {
                    writer.write(&record)?;
                    joint.checker.accept(record)?;
                }
                Ok(Some(_)) => {}
                Ok(None) => return Ok(joint.checker.proved().map(|_| ())?),
                Err(error) if error.kind() == ErrorKind::Rejected => {
                    // A pipe cannot be read again.
                    match path.is_file() {
                        true => guard::require_torn_end(&File::open(path)?, position, error)?,
                        false => records.reader.is_exhausted()?.then_some(()).ok_or(error)?,
                    }
                    cut_short.push(path.clone());
                    return Ok(joint.checker.proved().map(|_| ())?);
                }
                Err(error) => return Err(error),
            }
        };
        take().map_err(|error: Error| error.at(path.display()))?;
    }
    writer.write(&Record::End {})?;
    let given = parts.iter().filter_map(|(part, _)| part.shard).collect_vec();
    let counts = given.iter().map(|shard| shard.count).unique();
    let all = counts.flat_map(|count| (0..count).map(move |index| Shard { index, count }));
    let answer = Verified::new(joint.checker, budget)?.answer();
    let missing = all.filter(|shard| !answer.is_finished() && !given.contains(shard));
    Ok(Merged {
        missing: missing.map(|shard| (shard.index, shard.count)).collect(),
        answer,
        cut_short,
    })
}

/// What the parts have said so far.
struct Joint {
    checker: Checker,
    atlas: Option<Record>,
    splits: HashMap<Address, Record>,
}

impl Joint {
    /// Whether the record adds anything. It is an error if it means something else by an address.
    fn is_news(&mut self, record: &Record) -> Result<bool> {
        let earlier = match record {
            Record::Atlas { .. } => self.atlas.replace(record.clone()),
            Record::Split { at, .. } => self.splits.insert(at.clone(), record.clone()),
            _ => None,
        };
        match earlier {
            Some(earlier) if earlier != *record => {
                Err(Error::input("it cuts up the views in another way than the files before it"))
            }
            Some(_) => Ok(false),
            None => Ok(record.address().is_none_or(|at| self.checker.open().contains_key(at))),
        }
    }
}
