//! What runs and reports ask of a checker, beyond what the trusted code needs for itself.

use crate::algebra::number::Real;
use crate::kernel::certificate::{Address, Goal, Numbers, Stall, Statement};
use crate::kernel::check::account::Account;
use crate::kernel::check::{Atlas, Checker, Proved, Triangle};
use malachite::Rational;
use std::collections::BTreeMap;
use std::sync::Arc;

impl Checker {
    pub fn statement(&self) -> &Statement {
        &self.account().statement
    }

    pub fn numbers(&self) -> &Numbers {
        &self.account().numbers
    }

    pub fn atlas(&self) -> Option<&Arc<Atlas>> {
        self.account().atlas.as_ref()
    }

    /// The scale at which the next patch is verified.
    pub fn scale(&self) -> &Real {
        &self.account().scale
    }

    /// The triangles that no record has closed.
    pub fn open(&self) -> &BTreeMap<Address, Triangle> {
        &self.account().open
    }

    pub fn has_stalled(&self, at: &Address) -> bool {
        self.account().stalls.contains_key(at)
    }
}

impl Account {
    /// Whether the views are those of a domain, which is not divided into silhouettes.
    pub fn has_domain(&self) -> bool {
        self.atlas.as_ref().is_some_and(|atlas| atlas.cells.is_empty())
    }

    /// The scale of the best passage that names this cell, or none, and at least 1.
    pub fn lower_bound(&self, cell: Option<usize>) -> Rational {
        let found = self.passages.get(&cell).map(|passage| passage.scale.clone());
        found.into_iter().fold(Rational::from(1), Ord::max)
    }

    /// The stalls of a cell's triangles that are still open. A domain is cell 0.
    pub fn open_stalls(&self, cell: usize) -> impl Iterator<Item = &Stall> {
        let stalls = self.stalls.iter().filter(move |(at, _)| at.cell == cell);
        stalls.filter(|(at, _)| self.open.contains_key(at)).map(|(_, stall)| stall)
    }
}

impl Proved {
    /// A lower bound on the Nieuwland number. Every scale below 1 has a passage.
    pub fn lower_bound(&self) -> Real {
        let found = self.passage.as_ref().map(|passage| Real::from(passage.scale.clone()));
        found.map_or(Real::one(), |scale| scale.max(Real::one()))
    }

    /// Whether the Nieuwland number is shown to be the account's scale: that has no passage, and
    /// every smaller scale has one.
    pub fn is_exact(&self, account: &Account) -> bool {
        let fits =
            account.scale == Real::one() || account.touching.as_ref() == Some(&account.scale);
        account.statement.goal == Goal::Nieuwland && self.closed && fits
    }
}
