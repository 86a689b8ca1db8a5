//! A solid that keeps its silhouettes, so that they are computed once however many ask for them.

use super::{Silhouettes, refuse_if_too_many};
use crate::Result;
use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::solid::Solid;
use std::sync::{Arc, OnceLock};

/// A solid, with its silhouettes from the first time that they are listed. Clones share both.
#[derive(Clone, Debug)]
pub struct ListedSolid(Arc<(Solid, OnceLock<Silhouettes>)>);

impl From<Solid> for ListedSolid {
    fn from(solid: Solid) -> Self {
        Self(Arc::new((solid, OnceLock::new())))
    }
}

impl std::ops::Deref for ListedSolid {
    type Target = Solid;

    fn deref(&self) -> &Solid {
        &self.0.0
    }
}

impl ListedSolid {
    /// # Errors
    /// `Input` if they are too many to list, and `Unfinished` if the budget ends first.
    pub fn silhouettes(&self, budget: Budget) -> Result<&Silhouettes> {
        let (solid, list) = &*self.0;
        if let Some(list) = list.get() {
            return Ok(list);
        }
        refuse_if_too_many(solid)?;
        let found = Silhouettes::within(solid, budget).ok_or_else(|| budget.stopped())?;
        Ok(list.get_or_init(|| found))
    }

    /// [`Solid::with_numbers`], which keeps the list if the solid stays in its field.
    pub fn with_numbers(&self, numbers: &mut [Real]) -> Result<Self> {
        let moved = Solid::with_numbers(self, numbers)?;
        let field = |solid: &Solid| solid.field().map(Arc::as_ptr);
        Ok(if field(&moved) == field(self) { self.clone() } else { moved.into() })
    }
}
