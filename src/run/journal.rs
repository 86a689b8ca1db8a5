//! The account of a run. Every record goes to the checker and, if there is one, to the file.
//!
//! Records are written in a fixed order as soon as they are ready, so the file is its own
//! checkpoint: a resumed run replays it through the checker and goes on with what is open.

use super::{confirm, guard};
use crate::budget::Budget;
use crate::kernel::certificate::file::{MAGIC, VERSION};
use crate::kernel::certificate::{Address, Reader, Record, Statement};
use crate::kernel::check::{Checker, Proved, Rejection, Triangle};
use crate::prove::encode::Writer;
use crate::{Error, ErrorKind, Result};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// What a run does about a certificate file that exists already.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum IfExists {
    /// It goes on from there if the file holds work on the same question, and refuses any other.
    #[default]
    Resume,
    /// It refuses the file.
    Refuse,
    /// It starts the file anew.
    Replace,
}

/// Whether it is a pipe or a device, which cannot be read back.
pub fn is_stream(path: &Path) -> bool {
    path.exists() && !path.is_file() && !path.is_dir()
}

pub struct Journal {
    pub checker: Checker,
    /// The destination, and the file itself or a draft for it.
    file: Option<(PathBuf, File)>,
    /// Whether that is the file itself, and no stream.
    is_attached: bool,
    /// Whether there is a record about a triangle yet.
    pub has_begun_proving: bool,
    /// That of the file. An older one stays so until something is added.
    pub version: u32,
    /// For a shard, the triangles that the atlas opened.
    pub roots: BTreeMap<Address, Triangle>,
}

/// The checker refused what an engine wrote. No verdict may come of that.
fn fault(rejection: Rejection) -> Error {
    let message = format!(
        "the checker refused this run's own evidence, which is a bug in rupert: {rejection}"
    );
    Error::new(ErrorKind::Rejected, message)
}

/// Makes an older certificate one of today's version, so that records can be added to it.
fn upgrade(file: &mut File) -> std::io::Result<()> {
    let position = file.stream_position()?;
    file.rewind()?;
    Writer::new(&mut *file).map_err(std::io::Error::other)?;
    file.seek(SeekFrom::Start(position)).map(drop)
}

fn opening(statement: &Statement) -> Result<Vec<u8>> {
    let mut writer = Writer::new(Vec::new())?;
    writer.write(&Record::Statement(Box::new(statement.clone())))?;
    Ok(std::mem::take(writer.stream()))
}

impl Journal {
    fn new(checker: Checker, file: Option<(PathBuf, File)>) -> Self {
        Self {
            checker,
            file,
            is_attached: false,
            has_begun_proving: false,
            version: VERSION,
            roots: BTreeMap::new(),
        }
    }

    pub fn open(
        statement: Statement,
        destination: Option<(&Path, IfExists)>,
        budget: Budget,
    ) -> Result<Self> {
        Self::open_until(statement, destination, budget, |_| false)
    }

    /// The same, but a resumed file is cut before the first record that is `stale`, if it was
    /// written with the very same settings.
    pub fn open_until(
        statement: Statement,
        destination: Option<(&Path, IfExists)>,
        budget: Budget,
        mut stale: impl FnMut(&Record) -> bool,
    ) -> Result<Self> {
        let mut journal = Self::new(Checker::new(statement).map_err(fault)?, None);
        if let Some((path, existing)) = destination {
            let file = journal.attach(path, existing, budget, &mut stale);
            journal.file = Some((path.into(), file.map_err(|error| error.at(path.display()))?));
        }
        Ok(journal)
    }

    /// A journal that leaves `path` alone until it is [delivered](Self::deliver).
    pub fn drafted(statement: Statement, path: Option<&PathBuf>) -> Result<Self> {
        let draft = |path: &PathBuf| {
            let mut file = tempfile::tempfile()?;
            file.write_all(&opening(&statement)?)?;
            Ok::<_, Error>((path.clone(), file))
        };
        let file = path.map(draft).transpose()?;
        Ok(Self::new(Checker::new(statement).map_err(fault)?, file))
    }

    /// The draft of another certificate for this one's destination.
    pub fn draft(&self, statement: Statement) -> Result<Self> {
        Self::drafted(statement, self.file.as_ref().map(|(path, _)| path))
    }

    /// Puts a finished draft in its place. A file that is there is replaced whole or not at all.
    pub fn deliver(&mut self) -> Result<()> {
        let Some((path, draft)) = &mut self.file else { return Ok(()) };
        let mut deliver = || {
            draft.rewind()?;
            if is_stream(path) {
                return std::io::copy(draft, &mut File::options().write(true).open(&path)?)
                    .map(drop);
            }
            let target = path.canonicalize()?;
            let mut copy = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
            std::io::copy(draft, &mut copy)?;
            copy.as_file().set_permissions(target.metadata()?.permissions())?;
            copy.as_file().sync_all()?;
            copy.persist(target).map(drop).map_err(|failure| failure.error)
        };
        deliver().map_err(|error| Error::from(error).at(path.display()))
    }

    fn attach(
        &mut self,
        path: &Path,
        existing: IfExists,
        budget: Budget,
        stale: &mut dyn FnMut(&Record) -> bool,
    ) -> Result<File> {
        let is_stream = is_stream(path);
        if existing == IfExists::Refuse && path.is_file() {
            return Err(Error::input("the file exists"));
        }
        let mut file =
            File::options().read(!is_stream).write(true).create(true).truncate(false).open(path)?;
        if !is_stream {
            guard::lock(&file, path)?;
            self.is_attached = true;
        }
        let opening = &opening(self.checker.statement())?;
        let is_resumed = existing == IfExists::Resume && !is_stream;
        let kept = if is_resumed { self.replay(&file, opening, budget, stale)? } else { 0 };
        if !is_stream {
            file.set_len(kept)?;
            file.seek(SeekFrom::Start(kept))?;
        }
        if kept == 0 {
            file.write_all(opening)?;
        }
        Ok(file)
    }

    /// Takes in the records that the file holds whole, and returns where they end.
    fn replay(
        &mut self,
        mut file: &File,
        opening: &[u8],
        budget: Budget,
        stale: &mut dyn FnMut(&Record) -> bool,
    ) -> Result<u64> {
        let mut start = Vec::new();
        file.take(opening.len() as u64).read_to_end(&mut start)?;
        let first_line = |version: u32| format!("{MAGIC}{version}\n").into_bytes();
        let older = (1..VERSION).find(|&version| start.starts_with(&first_line(version)));
        self.version = older.unwrap_or(VERSION);
        let same = older.map_or(0, |version| first_line(version).len());
        if start.len() < opening.len() && opening[same..].starts_with(&start[same..]) {
            return Ok(0);
        }
        file.rewind()?;
        let unusable = |error: Error| Error::input(format!("it cannot be resumed: {error}"));
        let mut reader = Reader::new(BufReader::new(file)).map_err(unusable)?;
        let Some(Record::Statement(mut theirs)) = reader.read().map_err(unusable)? else {
            return Err(Error::input("it cannot be resumed: it has no statement"));
        };
        // Version 1 did not note the width of an enclosure.
        let ours = self.checker.statement();
        let is_bare =
            ours.settings.split_once(" width=").is_some_and(|(s, _)| s == theirs.settings);
        if is_bare {
            theirs.settings.clone_from(&ours.settings);
        }
        if let Some(what) = difference(ours, &theirs) {
            return Err(Error::input(format!("it cannot be resumed: it is for {what}")));
        }
        loop {
            let position = reader.position;
            match reader.read() {
                Ok(Some(Record::End {}) | None) => return self.checked(position, budget),
                Ok(Some(record)) if !is_bare && stale(&record) => {
                    return self.checked(position, budget);
                }
                Ok(Some(record)) => self.take(record).map_err(|cause| unusable(cause.into()))?,
                // A run that was cut short leaves one torn record, at the very end.
                Err(error) if error.kind() == ErrorKind::Rejected => {
                    guard::require_torn_end(file, position, error).map_err(unusable)?;
                    return self.checked(position, budget);
                }
                Err(error) => return Err(unusable(error)),
            }
        }
    }

    fn checked(&mut self, position: u64, budget: Budget) -> Result<u64> {
        match confirm::resumable(&mut self.checker, budget) {
            Err(error) if error.kind() == ErrorKind::Rejected => {
                Err(Error::input(format!("it cannot be resumed: {error}")))
            }
            confirmed => confirmed.map(|()| position),
        }
    }

    fn take(&mut self, record: Record) -> Result<(), Rejection> {
        let is_atlas = matches!(record, Record::Atlas { .. });
        self.has_begun_proving |= record.address().is_some();
        self.checker.accept(record)?;
        if is_atlas && self.checker.statement().shard.is_some() {
            self.roots = self.checker.open().clone();
        }
        Ok(())
    }

    /// Whether there is a file.
    pub fn is_written(&self) -> bool {
        self.file.is_some()
    }

    /// The bytes of a record in the file. Packing takes time, so any thread may do it beforehand.
    pub fn frame(record: &Record) -> Result<Vec<u8>> {
        let mut frame = Vec::new();
        Writer::appending(&mut frame).write(record).map(|()| frame)
    }

    fn write(&mut self, record: &Record, frame: Option<Vec<u8>>) -> Result<()> {
        let Some((path, file)) = &mut self.file else { return Ok(()) };
        let frame = frame.map_or_else(|| Self::frame(record), Ok)?;
        let mut write = || {
            if *record != (Record::End {})
                && std::mem::replace(&mut self.version, VERSION) < VERSION
            {
                upgrade(file)?;
            }
            file.write_all(&frame)
        };
        write().map_err(|error| {
            Error::from(error)
                .at(path.display())
                .advised("a resumed run goes on from what was written")
        })
    }

    pub fn record(&mut self, record: Record) -> Result<()> {
        self.record_framed(record, None)
    }

    /// The same, with the record's [frame](Self::frame) if that is made already.
    pub fn record_framed(&mut self, record: Record, frame: Option<Vec<u8>>) -> Result<()> {
        self.write(&record, frame)?;
        self.take(record).map_err(fault)
    }

    /// Records a pose unless the checker refuses it, and returns whether it did.
    pub fn offer(&mut self, record: Record) -> Result<bool> {
        let mut trial = self.checker.clone();
        if trial.accept(record.clone()).is_err() {
            return Ok(false);
        }
        self.checker = trial;
        self.write(&record, None).map(|()| true)
    }

    /// What the records so far prove.
    pub fn proved(&mut self) -> Result<Proved> {
        self.checker.proved().map_err(fault)
    }

    /// A journal that goes on from here on trial, and leaves this one as it is.
    pub fn branch(&mut self, keep_records: bool) -> Result<Self> {
        self.proved()?;
        let draft =
            |(path, _): &(PathBuf, _)| tempfile::tempfile().map(|file| (path.clone(), file));
        let file = self.file.as_ref().filter(|_| keep_records).map(draft).transpose()?;
        Ok(Self::new(self.checker.clone(), file))
    }

    /// Takes over all that a branch of this journal has recorded.
    pub fn adopt(&mut self, branch: Self) -> Result<()> {
        if let (Some((path, file)), Some((_, mut draft))) = (&mut self.file, branch.file) {
            let mut copy = || {
                if std::mem::replace(&mut self.version, VERSION) < VERSION {
                    upgrade(file)?;
                }
                draft.rewind()?;
                std::io::copy(&mut draft, file)
            };
            copy().map_err(|error| Error::from(error).at(path.display()))?;
        }
        self.checker = branch.checker;
        Ok(())
    }

    /// Ends the certificate, complete or not.
    pub fn finish(&mut self) -> Result<Proved> {
        let proved = self.proved()?;
        self.write(&Record::End {}, None)?;
        if let Some((path, file)) = self.file.as_ref().filter(|(path, _)| path.is_file()) {
            file.sync_all().map_err(|error| Error::from(error).at(path.display()))?;
        }
        self.rescue().map(|()| proved)
    }

    /// If another program has removed or replaced the file, saves the work beside it, and fails.
    fn rescue(&mut self) -> Result<()> {
        let Some((path, file)) = self.file.as_mut().filter(|_| self.is_attached) else {
            return Ok(());
        };
        if guard::is_at(file, path) {
            return Ok(());
        }
        let saved = guard::beside(path, "saved");
        let mut save =
            || std::io::copy(file.rewind().map(|()| &mut *file)?, &mut File::create_new(&saved)?);
        save().map_err(|error| Error::from(error).at(saved.display()))?;
        let cause = format!(
            "the file was removed or replaced during the run; the certificate is in {}",
            saved.display()
        );
        Err(Error::new(ErrorKind::Io, cause).at(path.display()))
    }

    /// Gives the file another name, in place of any that has it.
    pub fn rename(&mut self, new: &Path) -> Result<()> {
        let Some((path, _)) = &mut self.file else { return Ok(()) };
        std::fs::rename(&path, new).map_err(|error| Error::from(error).at(new.display()))?;
        *path = new.into();
        Ok(())
    }
}

/// How the question of `theirs` differs from ours, if it does.
pub fn difference(ours: &Statement, theirs: &Statement) -> Option<&'static str> {
    let views = |s: &Statement| (s.silhouette, s.hole_view.clone(), s.plug_view.clone());
    let differences = [
        (ours.vertices.len() != theirs.vertices.len(), "another solid"),
        (ours.scale != theirs.scale, "another scale"),
        (ours.vertices != theirs.vertices || ours.field != theirs.field, "another solid"),
        (views(ours) != views(theirs), "other views"),
        (ours.goal != theirs.goal, "another question"),
        (ours.shard != theirs.shard, "another shard"),
        (
            ours.settings != theirs.settings,
            "other settings (engine, search, seed, anchors, special views or width)",
        ),
    ];
    differences.into_iter().find_map(|(differs, what)| differs.then_some(what))
}
