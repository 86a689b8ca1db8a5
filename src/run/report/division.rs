//! Says which silhouettes a report has a finding for, and what their numbers are.

use crate::algebra::number::Vec3;
use crate::budget::Budget;
use crate::kernel::check::account::Account;
use crate::kernel::check::{Proved, Verdict};
use crate::silhouette::{ListedSolid, estimated_classes};
use crate::solid::Solid;
use crate::{Error, ErrorKind, Result};
use itertools::Itertools;
use std::collections::BTreeMap;

/// So many silhouettes are listed in about a tenth of a second.
const CHEAP_CLASSES: usize = 2000;

pub fn is_cheap_to_list(solid: &Solid) -> bool {
    estimated_classes(solid) <= CHEAP_CLASSES
}

/// How a report divides the views.
pub enum Division {
    Undivided,
    /// By these cells of the certificate's atlas.
    Cells(ListedSolid, Vec<NumberedCell>),
    /// By all the solid's silhouettes, which are listed. The certificate has a domain, and no cells.
    Domain(ListedSolid),
}

#[derive(Clone, Copy, PartialEq)]
pub struct NumberedCell {
    /// Its place in the atlas.
    pub cell: usize,
    pub silhouette: usize,
}

impl NumberedCell {
    /// The cells with the numbers that a run gives them. In a file those are only labels.
    pub fn as_stated(account: &Account) -> Vec<Self> {
        let stated = |cell| Self { cell, silhouette: account.statement.silhouette.unwrap_or(cell) };
        (0..account.cells().len()).map(stated).collect()
    }

    /// One cell for each silhouette that has any, in order, with its number computed from its cycle.
    pub fn computed(
        account: &Account,
        proved: &Proved,
        solid: &ListedSolid,
        budget: Budget,
    ) -> Result<Vec<Self>> {
        let rejected = |cause: String| Error::new(ErrorKind::Rejected, cause);
        let (all, statement, mut cells) =
            (solid.silhouettes(budget)?, &account.statement, Self::as_stated(account));
        if let Some(view) = &statement.hole_view {
            let holders = all.with_view(solid, &account.numbers.vector(view)?);
            let stated = statement.silhouette.filter(|index| holders.contains(index));
            let silhouette =
                stated.or(holders.first().copied()).expect("the cells cover the sphere");
            return Ok(cells.into_iter().map(|cell| Self { silhouette, ..cell }).collect());
        }
        // The certificate may list points that are no corners of the hull.
        let places: BTreeMap<&Vec3, usize> = solid.vertices().iter().zip(0..).collect();
        let corners = account.vertices.iter().map(|point| places.get(point).copied()).collect_vec();
        let class_of = all.by_cycle(solid);
        for Self { cell, silhouette } in &mut cells {
            let cycle = account.cells()[*cell]
                .cycle
                .iter()
                .filter_map(|&i| corners[i])
                .dedup()
                .collect_vec();
            let cause = || rejected(format!("cell {silhouette} is not one of the solid's"));
            *silhouette = class_of(&cycle).ok_or_else(cause)?;
        }
        // Of several cells of one class, a passage speaks for all, and else the one that shows least.
        cells.sort_by_key(|&Self { cell, silhouette }| {
            let (verdict, is_recomputed) =
                (proved.verdicts[cell], account.recomputations.contains_key(&cell));
            (silhouette, verdict != Verdict::Passage, verdict == Verdict::NoPassage, !is_recomputed)
        });
        cells.dedup_by_key(|cell| cell.silhouette);
        if let Some(index) = statement.silhouette.filter(|_| cells.is_empty()) {
            if proved.closed {
                return Err(rejected(format!(
                    "it does not say which views silhouette {index} has"
                )));
            }
            all.get(index).map_err(|cause| rejected(cause.to_string()))?;
        }
        Ok(cells)
    }
}

impl Division {
    /// For an account that a run has kept or confirmed. A domain is divided if the silhouettes are
    /// cheap to list, or a stall has to be reported.
    pub fn new(account: &Account, solid: &ListedSolid, budget: Budget) -> Self {
        if !account.has_domain() {
            return Self::Cells(solid.clone(), NumberedCell::as_stated(account));
        }
        let is_wanted = is_cheap_to_list(solid) || account.open_stalls(0).next().is_some();
        match is_wanted && solid.silhouettes(budget).is_ok() {
            true => Self::Domain(solid.clone()),
            false => Self::Undivided,
        }
    }
}
