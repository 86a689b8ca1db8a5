//! What `decide` and `nieuwland` share: the flags for a certificate, and a run that is watched.

use super::input::Inputs;
use super::output::{Force, is_source};
use super::progress::Ticker;
use crate::api::Remedy;
use crate::{Error, IfExists, Question, Result};
use std::path::PathBuf;

/// The flags that say where the evidence goes, and what is counted.
#[derive(clap::Args)]
#[command(mut_arg("force", |force| force.requires("certificate")))]
pub struct Recording {
    /// Write the evidence to this file, as the work is done
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Go on with the certificate file if it exists
    #[arg(long, requires = "certificate", conflicts_with = "force")]
    resume: bool,
    #[command(flatten)]
    force: Force,
    /// Count the tries, successes and seconds of each kind of leaf and each remedy
    #[arg(long)]
    stats: bool,
    /// Switch off a remedy that --stats lists. It is for tests and benchmarks, and no promise
    #[arg(long, hide = true, value_name = "REMEDY", value_parser = remedy)]
    without: Vec<Remedy>,
}

fn remedy(name: &str) -> Result<Remedy> {
    let found = Remedy::ALL.into_iter().find_map(|(remedy, own)| (own == name).then_some(remedy));
    let names = || Remedy::ALL.map(|(_, name)| name).join(", ");
    found.ok_or_else(|| Error::input(format!("the remedies are {}", names())))
}

impl Recording {
    /// Refuses a certificate file that cannot be written for these solids.
    pub fn permit(&self, inputs: &Inputs) -> Result<()> {
        let Some(path) = &self.certificate else { return Ok(()) };
        let name = inputs.certified()?;
        self.force.certificate(path, |path| is_source(path, name), Some(self.resume)).map(drop)
    }

    /// Has the run of a question recorded, and its progress shown.
    pub fn watch<'a>(&self, question: Question<'a>) -> Question<'a> {
        let ticker = Ticker::new();
        let question = question.if_exists(match (self.resume, self.force.force) {
            (true, _) => IfExists::Resume,
            (_, true) => IfExists::Replace,
            _ => IfExists::Refuse,
        });
        let question = question.progress(move |progress| ticker.show(progress));
        let question = if self.stats { question.with_stats() } else { question };
        let question = self.without.iter().copied().fold(question, Question::without);
        self.certificate.iter().fold(question, Question::certificate)
    }

    /// What to add to the reason for a stop.
    pub fn advice(&self) -> &'static str {
        if self.certificate.is_some() { "; --resume goes on from here" } else { "" }
    }
}
