//! Makes a time limit hold in every phase of every command.
//!
//! The engines look at their budget, and stop with what they have. Reading a file, joining number
//! fields or verifying one record cannot. So all work is done on a thread of its own, and that is
//! abandoned if it is still busy shortly after the deadline.

use crate::budget::{self, Budget};
use crate::{Question, Result, Solid};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// The time that work gets to wind up. With it, a limit holds to within a second.
const GRACE: Duration = Duration::from_millis(750);

/// Enough for the deepest recursion of the readers and the prover.
const STACK_BYTES: usize = 64 << 20;

/// The time that went into the arguments, which the first budget pays for.
static SPENT: Mutex<Duration> = Mutex::new(Duration::ZERO);

/// The flags of every long command.
#[derive(clap::Args)]
pub struct Limits {
    /// Stop after this many seconds (for each solid)
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub timeout: Option<Duration>,
    /// Number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,
    /// Seed of the random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let value = text.parse().ok();
    value
        .and_then(|value| Duration::try_from_secs_f64(value).ok())
        .ok_or("expected a number of seconds, not negative")
}

impl Limits {
    /// Sets up the threads and Ctrl-C, starts the clock, and does the work for one solid or file.
    /// If that is abandoned, the error is `Unfinished`. So it should leave printing to the caller.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(Budget) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        // Both calls fail only when they have been made before.
        let _ = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .stack_size(STACK_BYTES)
            .build_global();
        let _ = ctrlc::set_handler(|| {
            if budget::interrupt() {
                super::output::discard_drafts();
                std::process::exit(130);
            }
        });
        let spent = std::mem::take(&mut *SPENT.lock().unwrap_or_else(PoisonError::into_inner));
        let budget = Budget::new(self.timeout.map(|time| time.saturating_sub(spent)));
        within(budget, move || work(budget))?
    }

    /// A question with the seed, whose run ends with the budget.
    pub fn question<'a>(&self, solid: &'a Solid, budget: Budget) -> Question<'a> {
        budget.remaining().into_iter().fold(Question::new(solid).seed(self.seed), Question::timeout)
    }
}

/// Parses the arguments, which takes time too: an exact number may need a large field.
pub fn parse<T: clap::Parser + Send + 'static>() -> Result<T> {
    let started = Instant::now();
    let words = Vec::from_iter(std::env::args_os().map(|word| word.to_string_lossy().into_owned()));
    let timeout = words.iter().enumerate().find_map(|(place, word)| {
        let rest = word.strip_prefix("--timeout")?;
        seconds(rest.strip_prefix('=').or(words.get(place + 1).map(String::as_str))?).ok()
    });
    let parsed = within(Budget::new(timeout), T::try_parse)?;
    *SPENT.lock().unwrap_or_else(PoisonError::into_inner) = started.elapsed();
    Ok(parsed.unwrap_or_else(|error| error.exit()))
}

/// Starts a thread with a stack that is large enough.
pub fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<JoinHandle<T>> {
    Ok(std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work)?)
}

fn within<T: Send + 'static>(
    budget: Budget,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    let (sender, receiver) = mpsc::channel();
    // Nobody listens once the thread is abandoned.
    let work = move || drop(sender.send(work()));
    let thread = spawn(work)?;
    match receiver.recv_timeout(budget.extended(GRACE).remaining().unwrap_or(Duration::MAX)) {
        Ok(result) => Ok(result),
        Err(RecvTimeoutError::Timeout) => Err(budget.stopped()),
        Err(RecvTimeoutError::Disconnected) => {
            std::panic::resume_unwind(thread.join().expect_err("only a panic sends nothing"))
        }
    }
}
