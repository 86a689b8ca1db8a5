//! The `elaborate` command.

use super::check;
use super::common::{Status, open_for_rereading};
use super::deadline::Limits;
use super::output::Force;
use crate::{ErrorKind, Result};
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
