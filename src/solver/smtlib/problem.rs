//! What a script asks, and the values of its names and terms in a model.

use super::arithmetic::Term;
use super::logic::Circuit;
use super::term::Value;
use crate::algebra::number::Real;
use crate::algebra::polynomial::meter::{Meter, Metered};
use crate::solver::formula::{StrictSystem, value_at};
use malachite::Rational;

pub struct Problem {
    /// It has one variable for each declaration, in their order.
    pub system: StrictSystem,
    pub declarations: Vec<Declaration>,
    pub requests: Requests,
    pub(super) circuit: Circuit,
}

pub struct Declaration {
    pub name: String,
    pub role: Role,
}

pub enum Role {
    Real,
    /// True where its variable is positive.
    Bool,
    /// An algebraic constant. Its variable does not occur in the system.
    Constant(Real),
}

/// What a script wants printed besides the answer to `check-sat`.
#[derive(Default)]
pub struct Requests {
    /// Whether it has `get-model` or `get-value`.
    pub needs_model: bool,
    pub echoes: Vec<String>,
    /// The terms of `get-value`, each with its text.
    pub(super) terms: Vec<(String, Value)>,
}

/// The value of a name or a term.
#[derive(Debug, PartialEq)]
pub enum Evaluated {
    Number(Real),
    Truth(bool),
}

/// Values, each after the text that asked for it.
pub type Evaluations = Vec<(String, Evaluated)>;

impl Problem {
    /// The value of each declaration, with ±1 for a Boolean one.
    pub fn point(&self, model: &[Rational]) -> Vec<Real> {
        let value = |(declaration, value): (&Declaration, &Rational)| match &declaration.role {
            Role::Real => value.clone().into(),
            Role::Bool => Real::from(if *value > 0 { 1 } else { -1 }),
            Role::Constant(constant) => constant.clone(),
        };
        self.declarations.iter().zip(model).map(value).collect()
    }

    /// The values of the declarations, and those of the terms of `get-value`.
    pub fn outcomes(&self, model: &[Rational], meter: &Meter) -> Metered<[Evaluations; 2]> {
        let (point, terms) = (self.point(model), &self.requests.terms);
        let declared = self.declarations.iter().zip(&point).map(|(declaration, value)| {
            let outcome = match declaration.role {
                Role::Bool => Evaluated::Truth(value.sign().is_gt()),
                _ => Evaluated::Number(value.clone()),
            };
            (declaration.name.clone(), outcome)
        });
        let number = |p: &Term| value_at(&p.map(|c| c.clone().into()), &point, meter);
        let truths = match terms.iter().any(|(_, value)| matches!(value, Value::Bool(_))) {
            true => self.circuit.truths(|p| Ok(number(p)?.sign().is_gt()))?,
            false => Vec::new(),
        };
        let asked = terms.iter().map(|(text, value)| {
            let outcome = match value {
                Value::Real(p) => Evaluated::Number(number(p)?),
                Value::Bool(statement) => Evaluated::Truth(truths[statement.holds]),
            };
            Ok((text.clone(), outcome))
        });
        Ok([declared.collect(), asked.collect::<Metered<_>>()?])
    }
}
