//! Shows how a proof is going: a bar on a terminal, and plain occasional lines in a log.

use super::common::note;
use crate::Progress;
use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::sync::{Mutex, Once, PoisonError};
use std::time::{Duration, Instant};

const FIRST_LINE: Duration = Duration::from_secs(10);
const BETWEEN_LINES: Duration = Duration::from_secs(30);
const STEPS: u64 = 1000;
/// A proof with this much left is announced, once.
const LONG: Duration = Duration::from_secs(3600);

pub struct Ticker {
    style: Style,
    announcement: Once,
}

enum Style {
    Bar(ProgressBar),
    /// When the next line is due.
    Log(Mutex<Instant>),
}

impl Ticker {
    pub fn new() -> Self {
        let is_dumb = std::env::var_os("TERM").is_none_or(|term| term == "dumb") && !cfg!(windows);
        let style = if is_dumb || !std::io::stderr().is_terminal() {
            Style::Log(Mutex::new(Instant::now() + FIRST_LINE))
        } else {
            let bar = ProgressStyle::with_template("{bar:16} {wide_msg}");
            Style::Bar(ProgressBar::new(STEPS).with_style(bar.expect("the template is valid")))
        };
        Self { style, announcement: Once::new() }
    }

    pub fn show(&self, progress: &Progress) {
        if let Some(time) = progress.time_left.filter(|time| *time >= LONG) {
            let announce = || {
                note(format_args!(
                    "this proof will take about {}, or longer; --certificate with --resume keeps \
                     its progress, and `decide --shard` divides it",
                    HumanDuration(time)
                ))
            };
            self.announcement.call_once(|| match &self.style {
                Style::Bar(bar) => bar.suspend(announce),
                Style::Log(_) => announce(),
            });
        }
        match &self.style {
            Style::Bar(bar) => {
                bar.set_position((progress.fraction * STEPS as f64) as u64);
                bar.set_message(words(progress));
            }
            Style::Log(due) => {
                let mut due = due.lock().unwrap_or_else(PoisonError::into_inner);
                if Instant::now() >= *due {
                    *due = Instant::now() + BETWEEN_LINES;
                    note(words(progress));
                }
            }
        }
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        if let Style::Bar(bar) = &self.style {
            bar.finish_and_clear();
        }
    }
}

fn words(progress: &Progress) -> String {
    let Progress { fraction, silhouettes, leaves_per_second, time_left, .. } = progress;
    let left = time_left.map(|time| format!(", about {} left", HumanDuration(time)));
    let rate = HumanCount(*leaves_per_second as u64);
    let done = match silhouettes {
        Some((done, all)) => format!("{done}/{all} silhouettes"),
        None => format!("{:.0}%", (100.0 * fraction).floor()),
    };
    format!("{done}, {rate} leaves/s{}", left.unwrap_or_default())
}
