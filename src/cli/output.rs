//! The one policy for every file that a command writes.
//!
//! Without `--force` nothing replaces an input, a certificate or a read-only file, and a
//! certificate replaces nothing. A certificate never replaces an input, which it may need to be
//! made again. Anything else is replaced, so that an export or a picture can be written twice.
//! Nothing, even with `--force`, replaces a file that a run is writing to.

use crate::api::{catalogue, is_certificate, lock_existing};
use crate::{Error, ErrorKind, Result};
use std::fs::{File, Metadata};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The flag of every command that writes a file.
#[derive(clap::Args, Clone, Copy)]
pub struct Force {
    /// Replace a file that would otherwise be kept, such as a certificate
    #[arg(long)]
    pub force: bool,
}

/// A place that may be written to.
pub struct Target(PathBuf);

impl Force {
    /// The place for an export, a picture or a solid that is made from `source`, as the user
    /// named that. `-` is standard output.
    pub fn target(self, path: &Path, source: &str) -> Result<Target> {
        let kept = match existing(path).filter(|_| path != Path::new("-") && !self.force) {
            Some(_) if is_source(path, source) => "the output would replace an input",
            Some(_) if is_certificate(path) => "the file is a certificate",
            Some(file) if file.permissions().readonly() => "the file is read-only",
            _ => return Ok(Target(path.into())),
        };
        Err(Error::input(format!("{kept}; pass --force to replace it")).at(path.display()))
    }

    /// The place for a certificate. `resume` is `None` for a command that has no such flag.
    pub fn certificate(
        self,
        path: &Path,
        is_input: impl Fn(&Path) -> bool,
        resume: Option<bool>,
    ) -> Result<Target> {
        let kept = match (existing(path), resume) {
            (Some(_), _) if is_input(path) => "the output would replace an input",
            (Some(_), None) if !self.force => "the file exists; pass --force to replace it",
            (Some(_), Some(false)) if !self.force => {
                "the file exists; pass --resume to go on with it, or --force to replace it"
            }
            // Standard output has the report.
            _ if path == Path::new("-") => return Ok(Target(Path::new(".").join(path))),
            _ => return Ok(Target(path.into())),
        };
        Err(Error::input(kept).at(path.display()))
    }
}

fn existing(path: &Path) -> Option<Metadata> {
    path.metadata().ok().filter(Metadata::is_file)
}

/// Whether `source`, a solid or a certificate as the user named it, is read from this file.
pub fn is_source(path: &Path, source: &str) -> bool {
    let read = Path::new(if source == "-" { "/dev/stdin" } else { source });
    is_same_file(path, read) && catalogue::spelling(source).is_none_or(|usual| usual != source)
}

/// Sees through links of both kinds.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        existing(path).map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| path.canonicalize().ok();
    identity(a).is_some_and(|file| Some(file) == identity(b))
}

/// The files that are being filled, each beside the place that it is to take.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes what abandoned work has half written, and lets it begin no more. For the very end.
pub fn discard_drafts() {
    let drafts = drafts();
    drafts.iter().for_each(|draft| drop(std::fs::remove_file(draft)));
    std::mem::forget(drafts);
}

impl Target {
    pub fn standard_output() -> Self {
        Self("-".into())
    }

    /// Writes a file whole or not at all. Devices and pipes are written in place.
    pub fn write<T>(&self, fill: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        let place = |error: std::io::Error| Error::from(error).at(self.0.display());
        let through = |stream: &mut dyn Write| {
            let mut out = BufWriter::new(Placed { stream, path: &self.0 });
            let result = fill(&mut out)?;
            out.flush()?;
            Ok(result)
        };
        if self.0 == Path::new("-") {
            return through(&mut std::io::stdout().lock());
        }
        let path = self.0.canonicalize().unwrap_or_else(|_| self.0.clone());
        if path.exists() && !path.is_file() {
            return through(&mut File::create(path).map_err(place)?);
        }
        let held = lock_existing(&path)?;
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let create = |name: &Path| {
            let mut drafts = drafts();
            File::create_new(name).inspect(|_| drafts.push(name.into()))
        };
        let draft = tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), create);
        let mut draft = draft.map_err(place)?;
        let result = through(draft.as_file_mut())?;
        if let Some(old) = existing(&path) {
            draft.as_file().set_permissions(old.permissions()).map_err(place)?;
        }
        draft.as_file().sync_all().map_err(place)?;
        // A run may have begun the file in the meantime.
        let _held = held.map_or_else(|| lock_existing(&path), |held| Ok(Some(held)))?;
        drafts().retain(|other| other.file_name() != draft.path().file_name());
        draft.persist(path).map_err(|failure| place(failure.error))?;
        Ok(result)
    }

    /// The same for output of which a reader may want only the start, as `head` does.
    pub fn offer(&self, fill: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        self.write(fill).or_else(|error| {
            if error.kind() == ErrorKind::ClosedPipe { Ok(()) } else { Err(error) }
        })
    }
}

/// A stream whose errors name its file, as those of the inputs name theirs.
struct Placed<'a> {
    stream: &'a mut dyn Write,
    path: &'a Path,
}

impl Placed<'_> {
    fn name(&self, error: std::io::Error) -> std::io::Error {
        std::io::Error::new(error.kind(), format!("{}: {error}", self.path.display()))
    }
}

impl Write for Placed<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.stream.write(bytes).map_err(|error| self.name(error))
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.stream.flush().map_err(|error| self.name(error))
    }
}
