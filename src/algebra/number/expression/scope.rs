//! The names and the growing field that the expressions of one file share.

use crate::Result;
use crate::algebra::number::extension::{join, lift};
use crate::algebra::number::radical::radical;
use crate::kernel::arithmetic::{Field, Real};
use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Named numbers, and the field that holds everything evaluated so far.
///
/// A result may be written in a subfield. [`Real::unify`] is quick on the results of one scope, and
/// [`Real::tighten`] also drops what only the steps between needed.
#[derive(Clone, Default)]
pub struct Scope {
    pub(super) names: HashMap<String, Real>,
    pub(super) field: Option<Arc<Field>>,
    /// Radicals already taken, by order and radicand, as a file repeats them.
    radicals: HashMap<(usize, String), Real>,
    replacements: Arc<[Replacement]>,
}

/// The user's value for a constant, in place of the file's.
struct Replacement {
    name: String,
    value: Real,
    is_used: AtomicBool,
}

impl Scope {
    pub fn new() -> Self {
        Self::default()
    }

    /// A scope in which these constants get these values, whatever a file says.
    pub fn replacing(values: impl IntoIterator<Item = (String, Real)>) -> Self {
        let replacement = |(name, value)| Replacement { name, value, is_used: false.into() };
        Self { replacements: values.into_iter().map(replacement).collect(), ..Self::default() }
    }

    /// The value that a constant is to get in place of its definition, if any.
    pub fn replacement(&mut self, name: &str) -> Option<Result<Real>> {
        let found = self.replacements.iter().find(|replacement| replacement.name == name)?;
        found.is_used.store(true, Ordering::Relaxed);
        Some(self.admit(found.value.clone()))
    }

    /// A name whose replacement neither this scope nor a clone has been asked for.
    pub fn unused_replacement(&self) -> Option<&str> {
        let unused = self.replacements.iter().find(|other| !other.is_used.load(Ordering::Relaxed));
        unused.map(|replacement| replacement.name.as_str())
    }

    pub fn define(&mut self, name: &str, value: Real) {
        self.names.insert(name.to_owned(), value);
    }

    /// The square root, in the field of the scope.
    pub fn sqrt(&mut self, x: &Real) -> Result<Real> {
        self.radical(x, 2)
    }

    /// Grows the field to hold `x`, and gives `x` in a form that combines quickly with the rest.
    pub(super) fn admit(&mut self, x: Real) -> Result<Real> {
        let Some(own) = x.field() else {
            return Ok(x);
        };
        let joined =
            self.field.as_ref().map_or_else(|| Ok(Arc::clone(own)), |field| join(field, own))?;
        let unrelated = !Arc::ptr_eq(&joined, own)
            && !self.field.as_ref().is_some_and(|field| Arc::ptr_eq(&joined, field));
        let lifted = unrelated.then(|| lift(&x, &joined)).flatten();
        self.field = Some(joined);
        Ok(lifted.unwrap_or(x))
    }

    pub(super) fn radical(&mut self, x: &Real, order: usize) -> Result<Real> {
        let key = (order, x.to_string());
        if let Some(known) = self.radicals.get(&key) {
            return Ok(known.clone());
        }
        let x = self.admit(x.clone())?;
        let value = self.admit(radical(self.field.as_ref(), &x, order)?)?;
        self.radicals.insert(key, value.clone());
        Ok(value)
    }

    /// Rewrites the numbers in one field: the largest of theirs, or else that of the scope.
    pub(super) fn align<'a>(&self, numbers: impl IntoIterator<Item = &'a mut Real>) {
        let mut numbers: Vec<_> = numbers.into_iter().collect();
        let largest =
            numbers.iter().filter_map(|x| x.field()).max_by_key(|field| field.degree()).cloned();
        for field in largest.iter().chain(&self.field) {
            if let Some(lifted) = numbers.iter().map(|x| lift(x, field)).collect::<Option<Vec<_>>>()
            {
                return numbers.iter_mut().zip(lifted).for_each(|(x, lifted)| **x = lifted);
            }
        }
    }
}
