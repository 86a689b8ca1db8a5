//! Runs the prover on the open triangles, several at a time, and records the outcomes in order.
//!
//! The order of the records is that of the addresses, whatever the threads do. While one triangle
//! is slow the threads go on to later ones, until too many bytes wait for it. That bounds the memory.

use super::journal::Journal;
use super::progress::{Listener, ProgressMeter, area};
use super::shard::Plan;
use crate::Result;
use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::kernel::certificate::{Address, Record};
use crate::kernel::check::{Checker, Triangle};
use crate::prove::{Attempted, Cancel, Prover};
use crate::search::{Pose, Prefilter};
use itertools::Itertools;
use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, mpsc};
use std::time::Duration;

/// How many triangles are begun for each thread, so that none waits to be handed the next.
const UNDER_WAY: usize = 3;
/// No further triangle is begun while this many bytes wait to be recorded.
const MOST_WAITING: usize = 16 << 20;
/// What an outcome counts for besides its trees.
const OVERHEAD_BYTES: usize = 4096;
/// About how many bytes the prover grows before it gives up and splits the triangle.
const SPLIT_BYTES: usize = 1 << 20;
/// A proof of this many bytes takes a quarter of an hour or more, and gets a search beside it.
const LONG_PROOF_BYTES: f64 = 1e9;
/// The effort of that search for each byte of the proof, which is about a fifth of the work.
const EFFORT_PER_BYTE: u64 = 200;

/// What the caller made of a pose or a stall.
pub enum Reaction {
    /// It recorded something that closed the triangle or raised the scale.
    Handled,
    /// It changed nothing. If the triangle did not close, it stays open as a stall.
    Ignored,
    /// There is nothing more to do.
    Finished,
}

/// What came of one triangle.
struct Done {
    outcome: Attempted,
    /// The outcome's record as it goes to the file, if there is one.
    frame: Option<Vec<u8>>,
    /// What the search beside the proof found.
    found: Option<Pose>,
}

/// An attempt, which is cancelled when it is dropped.
#[derive(Default)]
struct Slot {
    cancel: Arc<Cancel<'static>>,
    done: Option<Done>,
    /// The memory that `done` takes, roughly.
    bytes: usize,
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.cancel.set();
    }
}

pub struct Schedule<'a> {
    pub prover: &'a Prover,
    pub plan: &'a Plan,
    /// The one cell to work on, if not all.
    pub cell: Option<usize>,
    /// The seed of the search among all views that goes on beside a long proof, if one does.
    pub seed: Option<u64>,
    pub budget: Budget,
    pub listener: Option<&'a Listener>,
}

fn tree_bytes(outcome: &Attempted) -> usize {
    match outcome {
        Attempted::Record(Record::Patch { trees, .. }) => trees.iter().map(Vec::len).sum(),
        _ => 0,
    }
}

impl Schedule<'_> {
    /// The triangles that are left to attempt, in order.
    pub fn left<'c>(
        &self,
        checker: &'c Checker,
    ) -> impl Iterator<Item = (&'c Address, &'c Triangle)> {
        checker.open().iter().filter(|(at, _)| {
            self.cell.is_none_or(|cell| cell == at.cell)
                && self.plan.is_ours(at)
                && !checker.has_stalled(at)
        })
    }

    /// Makes the splits that come before any attempt: the plan's, and those of large triangles.
    pub fn cut(&self, journal: &mut Journal) -> Result<()> {
        let mut pending = self.left(&journal.checker).map(|(at, _)| at.clone()).collect_vec();
        pending.reverse();
        while let Some(at) = pending.pop().filter(|_| !self.budget.is_spent()) {
            let large = || self.prover.first_split(&at, &journal.checker.open()[&at]);
            if let Some(split) = self.plan.cut(&at).or_else(large) {
                journal.record(split)?;
                pending
                    .extend([at.half(1), at.half(0)].into_iter().filter(|h| self.plan.is_ours(h)));
            }
        }
        Ok(())
    }

    /// Works until nothing is left or the budget ends. `react` gets each triangle that does not
    /// close, and each pose that beats the scale.
    pub fn run(
        &self,
        journal: &mut Journal,
        mut react: impl FnMut(&mut Journal, &Address, Option<&Pose>) -> Result<Reaction>,
    ) -> Result<()> {
        self.cut(journal)?;
        if self.budget.is_spent() {
            return Ok(());
        }
        let (sender, receiver) = mpsc::channel();
        let mut meter = ProgressMeter::new(self.prover, self.listener, self.left(&journal.checker));
        let (is_written, threads) = (journal.is_written(), rayon::current_num_threads());
        rayon::in_place_scope_fifo(|scope| {
            let mut slots: BTreeMap<Address, Slot> = BTreeMap::new();
            loop {
                let checker = &journal.checker;
                let is_closed =
                    |at: &Address| slots.get(at).is_some_and(|s| s.bytes > OVERHEAD_BYTES);
                meter.tick(
                    checker,
                    self.left(checker).filter(|(at, _)| !is_closed(at)),
                    self.budget,
                );
                let Some(first) = self.left(checker).next().map(|(at, _)| at.clone()) else {
                    return Ok(());
                };
                let mut busy = slots.values().filter(|slot| slot.done.is_none()).count();
                let waiting: usize = slots.values().map(|slot| slot.bytes).sum();
                for (at, triangle) in self.left(checker) {
                    if *at != first && (busy >= UNDER_WAY * threads || waiting >= MOST_WAITING) {
                        break;
                    }
                    if slots.contains_key(at) {
                        continue;
                    }
                    busy += 1;
                    let cancel = slots.entry(at.clone()).or_default().cancel.clone();
                    let job = Job {
                        prover: self.prover,
                        at: at.clone(),
                        triangle: triangle.clone(),
                        scale: checker.scale().clone(),
                        seed: self.seed,
                        budget: self.budget,
                    };
                    let sender = sender.clone();
                    scope.spawn_fifo(move |_| {
                        // A panic is passed on, or the run would wait for ever.
                        let done = catch_unwind(AssertUnwindSafe(|| job.run(&cancel, is_written)));
                        let _ = sender.send((job.at, cancel, done));
                    });
                }
                let Some(done) = slots.get_mut(&first).and_then(|slot| slot.done.take()) else {
                    // A caller that is one of the pool's threads has to do its share.
                    let has_worked = rayon::yield_now() == Some(rayon::Yield::Executed);
                    let patience = Duration::from_millis(if has_worked { 0 } else { 100 });
                    if let Ok((at, cancel, done)) = receiver.recv_timeout(patience) {
                        let done = done.unwrap_or_else(|panic| resume_unwind(panic))?;
                        if let Some(slot) = slots.get_mut(&at).filter(|_| !cancel.is_set()) {
                            let frame = done.frame.as_ref().map_or(0, Vec::len);
                            let trees = tree_bytes(&done.outcome);
                            slot.bytes = OVERHEAD_BYTES + if trees > 0 { trees + frame } else { 0 };
                            slot.done = Some(done);
                        }
                    }
                    continue;
                };
                slots.remove(&first);
                let scale = checker.scale().clone();
                match settle(journal, first, done, &mut react)? {
                    Reaction::Finished => return Ok(()),
                    Reaction::Handled if *journal.checker.scale() != scale => slots.clear(),
                    Reaction::Handled => {
                        slots.retain(|at, _| journal.checker.open().contains_key(at))
                    }
                    Reaction::Ignored => {}
                }
            }
        })
    }
}

/// Records what came of a triangle, and returns the reaction to it, if there was one.
fn settle(
    journal: &mut Journal,
    at: Address,
    Done { outcome, frame, found }: Done,
    react: &mut impl FnMut(&mut Journal, &Address, Option<&Pose>) -> Result<Reaction>,
) -> Result<Reaction> {
    let (record, pose) = match outcome {
        Attempted::Halted => return Ok(Reaction::Finished),
        Attempted::Passage(pose, stall) => (Record::Stall { at: at.clone(), stall }, Some(pose)),
        Attempted::Record(record) => (record, found),
    };
    if pose.is_some() || matches!(record, Record::Stall { .. }) {
        match react(journal, &at, pose.as_ref())? {
            Reaction::Ignored => {}
            reaction => return Ok(reaction),
        }
    }
    journal.record_framed(record, frame).map(|()| Reaction::Ignored)
}

/// The work on one triangle. What comes of it depends on these fields alone.
struct Job<'a> {
    prover: &'a Prover,
    at: Address,
    triangle: Triangle,
    scale: Real,
    seed: Option<u64>,
    budget: Budget,
}

impl Job<'_> {
    fn run(&self, cancel: &Cancel, is_written: bool) -> Result<Done> {
        let outcome =
            self.prover.attempt(&self.at, &self.triangle, &self.scale, self.budget, cancel);
        let found = self.search(&outcome, cancel);
        let frame = match &outcome {
            // A search that was cut short may differ from the one that a resumed run repeats.
            _ if self.budget.is_spent() => {
                return Ok(Done { outcome: Attempted::Halted, frame: None, found: None });
            }
            Attempted::Record(record) if is_written => Some(Journal::frame(record)?),
            _ => None,
        };
        Ok(Done { outcome, frame, found })
    }

    /// Searches all views, if the whole proof is long at this triangle's rate.
    fn search(&self, outcome: &Attempted, cancel: &Cancel) -> Option<Pose> {
        let (seed, shape) = (self.seed.filter(|_| !cancel.is_set())?, &self.prover.shape);
        let is_split = matches!(outcome, Attempted::Record(Record::Split { .. }));
        let bytes = if is_split { SPLIT_BYTES } else { tree_bytes(outcome) };
        let share = area(&self.triangle) * shape.symmetries as f64 / TAU;
        if bytes as f64 <= LONG_PROOF_BYTES * share {
            return None;
        }
        let place = u64::from(crc32fast::hash(self.at.to_string().as_bytes()));
        let mut prefilter = Prefilter::new(shape, &[], seed ^ (place << 32));
        prefilter.beyond(self.scale.to_f64(), EFFORT_PER_BYTE * bytes as u64, self.budget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::certificate::NumberText;
    use crate::run::Question;
    use crate::run::report::labels::Title;
    use crate::run::views;
    use crate::silhouette::ListedSolid;
    use crate::solid::catalogue;

    fn charted(name: &str, scale: &str) -> (Journal, Prover) {
        let solid = ListedSolid::from(catalogue::get(name).unwrap().unwrap());
        let title = Title::loaded(&solid);
        let question = Question { scale: scale.parse().unwrap(), ..Question::about(solid, &title) };
        let mut journal = Journal::open(question.statement(), None, Budget::default()).unwrap();
        let prover = views::chart(&mut journal, &question, Budget::default());
        (journal, prover.unwrap().unwrap())
    }

    #[test]
    fn only_a_long_proof_gets_a_search_beside_it() {
        let (journal, prover) = charted("cube", "1.05");
        let at = journal.checker.open().keys().next().unwrap();
        let split =
            Record::Split { at: at.clone(), side: 0, ratio: NumberText::from(&Real::one()) };
        let outcome = Attempted::Record(split);
        let found = |smallness: i32, seed: Option<u64>| {
            let triangle = [[0, 0], [1, 0], [0, 1]].map(|[x, y]| [x, y, smallness].map(Real::from));
            let (scale, budget) = (journal.checker.scale().clone(), Budget::default());
            let job = Job { prover: &prover, at: at.clone(), triangle, scale, seed, budget };
            job.search(&outcome, &Cancel::default())
        };
        assert!(found(1000, Some(0)).is_some_and(|pose| pose.scale > 1.05));
        assert_eq!(found(1000, Some(0)), found(1000, Some(0)));
        assert!(found(2, Some(0)).is_none() && found(1000, None).is_none());
    }
}
