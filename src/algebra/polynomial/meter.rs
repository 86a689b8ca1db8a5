//! Counts the work of exact arithmetic, and stops it when time, memory or an allowance runs out.
//!
//! Every loop over big numbers charges the meter before it works. A unit is roughly a nanosecond,
//! but is computed from the operands alone, so a choice that depends on the count is the same in
//! every run.

use crate::budget::Budget;
use std::cell::Cell;

/// How much memory a computation may add to the process, unless the user says otherwise.
pub const DEFAULT_MEGABYTES: u64 = 4096;
/// The work between two looks at the clock, and between two looks at the memory.
const CLOCK_STEP: u64 = 1 << 16;
const MEMORY_STEP: u64 = 1 << 21;
/// The length of the longest operand, in 64-bit words. One operation cannot be interrupted, and
/// on numbers of this length it takes well under a second.
const MAX_WORDS: u64 = 1 << 16;

/// Why a computation ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The deadline passed, or the user interrupted.
    Time,
    Memory,
    /// The allowance of [`Meter::within`] is used up.
    Work,
    /// The method does not apply, for the reason given.
    Unable(&'static str),
}

pub type Metered<T> = Result<T, Stop>;

pub struct Meter {
    budget: Option<Budget>,
    /// The largest resident size of the process, in bytes.
    memory: u64,
    work: Cell<u64>,
    allowance: Cell<u64>,
    next_clock: Cell<u64>,
    next_memory: Cell<u64>,
}

impl Meter {
    pub fn new(budget: Budget, megabytes: u64) -> Self {
        let memory = resident_bytes().saturating_add(megabytes.saturating_mul(1 << 20));
        Self { budget: Some(budget), memory, ..Self::default() }
    }

    /// This meter, stopping after `units` of work in all.
    pub fn allowing(self, units: u64) -> Self {
        self.allowance.set(units);
        self
    }

    /// The work charged so far.
    pub fn work(&self) -> u64 {
        self.work.get()
    }

    #[inline]
    pub fn charge(&self, units: u64) -> Metered<()> {
        let work = self.work.get().saturating_add(units);
        self.work.set(work);
        if work > self.allowance.get() {
            return Err(Stop::Work);
        }
        if work < self.next_clock.get() {
            return Ok(());
        }
        self.look(work)
    }

    #[cold]
    fn look(&self, work: u64) -> Metered<()> {
        if self.budget.is_some_and(Budget::is_spent) {
            return Err(Stop::Time);
        }
        if work >= self.next_memory.get() {
            if resident_bytes() > self.memory {
                return Err(Stop::Memory);
            }
            self.next_memory.set(work.saturating_add(MEMORY_STEP));
        }
        self.next_clock.set(work.saturating_add(CLOCK_STEP));
        Ok(())
    }

    /// Charges for a product, quotient or gcd of numbers with so many words.
    #[inline]
    pub fn charge_product(&self, a: u64, b: u64) -> Metered<()> {
        let (short, long) = (a.min(b), a.max(b));
        if long > MAX_WORDS {
            return Err(Stop::Unable("a number grew beyond four million bits"));
        }
        self.charge(30 + long * short.min(64 + short / 16))
    }

    /// Asks, before a large allocation, whether it fits.
    pub fn reserve(&self, bytes: u64) -> Metered<()> {
        if bytes >= 1 << 20 && resident_bytes().saturating_add(bytes) > self.memory {
            return Err(Stop::Memory);
        }
        Ok(())
    }

    /// Runs `job` on at most `units` more work. `None` means that this was not enough.
    pub fn within<T>(&self, units: u64, job: impl FnOnce() -> Metered<T>) -> Metered<Option<T>> {
        let outer = self.allowance.get();
        let inner = self.work().saturating_add(units);
        self.allowance.set(inner.min(outer));
        let result = job();
        self.allowance.set(outer);
        match result {
            Err(Stop::Work) if inner < outer => Ok(None),
            result => result.map(Some),
        }
    }

    /// The cause of a stop, in words.
    pub fn explain(&self, stop: Stop) -> &'static str {
        match stop {
            Stop::Time => self.budget.unwrap_or_default().reason(),
            Stop::Memory => "out of memory",
            Stop::Work => "too much work",
            Stop::Unable(reason) => reason,
        }
    }
}

/// A meter that neither time nor memory stops.
impl Default for Meter {
    fn default() -> Self {
        Self {
            budget: None,
            memory: u64::MAX,
            work: Cell::new(0),
            allowance: Cell::new(u64::MAX),
            next_clock: Cell::new(0),
            next_memory: Cell::new(MEMORY_STEP),
        }
    }
}

/// The resident size of the process; without `/proc`, the largest that it has been.
fn resident_bytes() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
    let kilobytes = line.and_then(|line| line.split_whitespace().next()?.parse::<u64>().ok());
    kilobytes.map_or_else(peak_bytes, |kilobytes| kilobytes << 10)
}

#[cfg(unix)]
fn peak_bytes() -> u64 {
    // SAFETY: `rusage` is plain integers, and `getrusage` writes only to it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    usage.ru_maxrss as u64 * unit
}

#[cfg(not(unix))]
fn peak_bytes() -> u64 {
    0
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::Duration;

    #[test]
    fn the_allowance_that_ran_out_is_the_one_that_answers() {
        let meter = Meter::default();
        let nested =
            |outer, inner| meter.within(outer, || meter.within(inner, || meter.charge(50)));
        assert_eq!(nested(100, 60), Ok(Some(Some(()))));
        assert_eq!(nested(100, 40), Ok(Some(None)));
        assert_eq!(nested(40, 100), Ok(None));
    }

    #[test]
    fn time_and_memory_stop_the_work() {
        let late = Meter::new(Budget::new(Some(Duration::ZERO)), 1);
        assert_eq!(late.charge(1), Err(Stop::Time));
        assert_eq!(late.reserve(1 << 40), Err(Stop::Memory));
    }
}
