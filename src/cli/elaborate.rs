//! The `elaborate` command.

use super::check;
use super::common::Status;
use super::deadline::Limits;
use super::output::Force;
use crate::{Error, ErrorKind, Result};
use std::fs::File;
use std::io::Seek;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// The certificate; `-` is standard input
    file: PathBuf,
    /// The file to write; `-` is standard output
    #[arg(long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &'static Args) -> Result<Status> {
    let target =
        args.force.target(&args.output, &Path::new(".").join(&args.file).to_string_lossy())?;
    let written = args.limits.run(move |budget| {
        let certificate = open_for_rereading(&args.file)?;
        target.write(|out| check::verifier(budget).elaborate(certificate, out))
    });
    match written {
        Err(error) if error.kind() == ErrorKind::ClosedPipe => Ok(Status::Done),
        Err(error) if error.kind() == ErrorKind::Rejected => Err(error.at(args.file.display())),
        written => written.map(|()| Status::Done),
    }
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
