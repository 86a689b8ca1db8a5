//! The first reading of a certificate, which verifies it and notes what the header has to say.

use crate::algebra::number::{Field, Real};
use crate::budget::Budget;
use crate::kernel::certificate::{Address, Chord, Reader, Record, Touch};
use crate::kernel::check::account::Account;
use crate::kernel::check::{Checker, Layer, Proved, Triangle};
use crate::{Error, Result};
use std::collections::HashMap;
use std::io::BufRead;
use std::sync::Arc;

/// A triangle that a patch closes, at a scale.
pub struct Closure {
    pub cell: usize,
    pub triangle: Triangle,
    pub scale: Real,
}

pub struct Survey {
    checker: Checker,
    pub proved: Proved,
    /// In the order of the file.
    pub closures: Vec<Closure>,
    numbers_of_closures: HashMap<Address, usize>,
    /// The two halves of each triangle that is split.
    pub halves: HashMap<Address, [Triangle; 2]>,
    pub chords: Option<Vec<Chord>>,
    /// The last touching pose.
    pub touch: Option<Touch>,
    /// The statement's field, and each other one with the statement's generator in it.
    pub fields: Vec<(Arc<Field>, Option<Real>)>,
}

impl Survey {
    pub fn read(input: impl BufRead, budget: Budget) -> Result<Self> {
        let mut reader = Reader::new(input)?;
        let mut checker = Checker::new(reader.statement()?)?;
        let numbers = checker.account().numbers.clone();
        let mut survey = Self {
            proved: checker.proved()?,
            checker,
            closures: Vec::new(),
            numbers_of_closures: HashMap::new(),
            halves: HashMap::new(),
            chords: None,
            touch: None,
            fields: numbers.field.into_iter().map(|field| (field, None)).collect(),
        };
        while let Some(record) = reader.evidence()? {
            if budget.is_spent() {
                return Err(budget.stopped());
            }
            survey.take(record)?;
        }
        survey.proved = survey.checker.proved()?;
        Ok(survey)
    }

    pub fn account(&self) -> &Account {
        self.checker.account()
    }

    pub fn closure_number(&self, at: &Address) -> Result<usize> {
        let changed = || Error::input("the file changed while it was read");
        self.numbers_of_closures.get(at).copied().ok_or_else(changed)
    }

    fn take(&mut self, record: Record) -> Result<()> {
        let account = self.checker.account();
        let mut split = None;
        match &record {
            Record::Split { at, .. } => split = Some(at.clone()),
            Record::Chords(nodes) => self.chords = Some(nodes.clone()),
            Record::Touch(touch) => self.touch = Some((**touch).clone()),
            // The checker says what is wrong with a patch whose triangle is not open.
            Record::Patch { at, layers, .. } if account.open.contains_key(at) => {
                let (triangle, scale) = (account.open[at].clone(), account.scale.clone());
                self.numbers_of_closures.insert(at.clone(), self.closures.len());
                self.closures.push(Closure { cell: at.cell, triangle, scale });
                for text in layers.iter().filter(|layer| layer.field.is_some()) {
                    let layer = Layer::inner(&account.numbers, text)?;
                    let field = layer
                        .numbers
                        .field
                        .filter(|own| self.fields.iter().all(|(known, _)| known != own));
                    let image =
                        layer.embedding.map(|e| e.lift(&Real::generator(&e.subfield.field)));
                    self.fields.extend(field.map(|field| (field, image)));
                }
            }
            _ => {}
        }
        self.checker.accept(record)?;
        if let Some(at) = split {
            let halves = [0, 1].map(|half| self.account().open[&at.half(half)].clone());
            self.halves.insert(at, halves);
        }
        Ok(())
    }
}
