//! Takes the records of a certificate one by one, and says what they prove.

use super::account::Account;
use super::patch::Patch;
use super::rejection::{Checked, Rejection, item, require};
use crate::kernel::arithmetic::Real;
use crate::kernel::certificate::{Address, ExactPose, Goal, Record, Statement};
use itertools::Itertools;
use rayon::prelude::*;

/// Patches wait until there are this many bytes of them, and are then verified in parallel.
const BATCH_BYTES: usize = 1 << 20;

/// The answer to exactly the question that was asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// There is a passage.
    Passage,
    /// There is no passage.
    NoPassage,
    /// Neither has been shown.
    Undecided,
}

/// What is proved at the scale of the [`Account`], if the engines of its recomputations are right.
pub struct Proved {
    /// The passage of the largest scale.
    pub passage: Option<ExactPose>,
    /// One for each cell.
    pub verdicts: Vec<Verdict>,
    /// Whether no view in question has a passage.
    pub closed: bool,
    /// Whether all that the statement asks is answered.
    pub complete: bool,
}

/// Once it has refused a record, a checker refuses everything.
#[derive(Clone)]
pub struct Checker {
    account: Account,
    waiting: Vec<(Address, Patch)>,
    waiting_bytes: usize,
    refusal: Option<Rejection>,
}

impl Checker {
    pub fn new(statement: Statement) -> Checked<Self> {
        let account = Account::new(statement)?;
        Ok(Self { account, waiting: Vec::new(), waiting_bytes: 0, refusal: None })
    }

    /// A patch takes its triangle off the account before it is verified, so only
    /// [`proved`](Self::proved) says what is closed.
    pub fn account(&self) -> &Account {
        &self.account
    }

    /// Takes any record between the statement and the end.
    pub fn accept(&mut self, record: Record) -> Checked {
        self.guarded(|checker| checker.apply(record))
    }

    /// Goes on at a larger scale. What has no passage at one scale has none at a larger one.
    pub fn raise(&mut self, scale: Real) -> Checked {
        require(scale >= self.account.scale, Rejection::ScaleLowered)?;
        self.account.scale = scale;
        self.account.stalls.clear();
        Ok(())
    }

    /// What the records so far prove.
    pub fn proved(&mut self) -> Checked<Proved> {
        self.guarded(Self::verify_waiting)?;
        let Account { atlas, open, passages, scale, .. } = &self.account;
        let unfinished = open.keys().counts_by(|at| at.cell);
        // Only a lower bound leaves its cell's triangles open, so only that can be outgrown.
        let is_outgrown = |passage: &ExactPose| {
            self.account.statement.goal == Goal::Nieuwland
                && Real::from(passage.scale.clone()) < *scale
        };
        let verdict = |cell| match passages.get(&Some(cell)) {
            Some(passage) if !is_outgrown(passage) => Verdict::Passage,
            _ if unfinished.contains_key(&cell) => Verdict::Undecided,
            _ => Verdict::NoPassage,
        };
        let verdicts = (0..self.account.cells().len()).map(verdict).collect_vec();
        let passage = passages.values().max_by_key(|passage| &passage.scale).cloned();
        let closed = atlas.is_some() && open.is_empty() && !verdicts.contains(&Verdict::Passage);
        let is_answered = match self.account.statement.goal {
            Goal::Decide => passage.is_some(),
            Goal::Each => !verdicts.is_empty() && !verdicts.contains(&Verdict::Undecided),
            Goal::Nieuwland => false,
        };
        Ok(Proved { passage, verdicts, closed, complete: closed || is_answered })
    }

    fn guarded(&mut self, step: impl FnOnce(&mut Self) -> Checked) -> Checked {
        if self.refusal.is_none() {
            self.refusal = step(self).err();
        }
        self.refusal.clone().map_or(Ok(()), Err)
    }

    fn apply(&mut self, record: Record) -> Checked {
        match record {
            Record::Patch { at, anchors, layers, pieces, trees } => {
                let triangle = self.account.take(&at).map_err(|cause| cause.at(&at))?;
                self.waiting_bytes += 4096 + trees.iter().map(Vec::len).sum::<usize>();
                let scale = self.account.scale.clone();
                self.account.closed_at.insert(at.cell, scale.clone());
                self.waiting.push((at, Patch { triangle, scale, anchors, layers, pieces, trees }));
                if self.waiting_bytes < BATCH_BYTES { Ok(()) } else { self.verify_waiting() }
            }
            Record::Raise { scale } if self.account.statement.goal == Goal::Nieuwland => {
                self.raise(self.account.numbers.read(&scale)?)
            }
            record => self.account.enter(record),
        }
    }

    fn verify_waiting(&mut self) -> Checked {
        let waiting = std::mem::take(&mut self.waiting);
        self.waiting_bytes = 0;
        let verify = |(at, patch): &(Address, Patch)| {
            let atlas = self.account.atlas.as_ref().ok_or(Rejection::NotOpen)?;
            let edges = item(&atlas.edges, at.cell)?;
            patch.verify(&atlas.body, edges, &self.account.numbers).map_err(|cause| cause.at(at))
        };
        let counts: Vec<_> = waiting.par_iter().map(verify).collect();
        for ((at, _), count) in waiting.iter().zip(counts) {
            let count = count?;
            self.account.leaves += count;
            *self.account.leaves_in.entry(at.cell).or_default() += count;
        }
        Ok(())
    }
}
