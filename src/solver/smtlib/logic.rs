//! Boolean structure with the negations pushed down to the comparisons.
//!
//! Whether a comparison is strict depends on how it is used: `(not (<= a b))` is, and
//! `(not (< a b))` is not. So each Boolean term is built twice, as it stands and negated, and a
//! comparison that is not strict leaves a marker. Only a marker that the assertions reach is a fault.

use super::arithmetic::Term;
use super::syntax::Expression;
use crate::algebra::number::vector::Scalar;
use crate::algebra::polynomial::meter::Metered;
use std::rc::Rc;

pub enum Gate {
    Positive(Term),
    All(Vec<usize>),
    Any(Vec<usize>),
    /// A comparison that is not strict, or whose negation is used and is not. It follows the
    /// gate of its negation.
    Closed {
        source: Expression,
        is_negated: bool,
        /// The difference of the sides, for an equation.
        zero: Option<Term>,
    },
}

/// The gates of a Boolean term and of its negation.
#[derive(Clone, Copy)]
pub struct Statement {
    pub holds: usize,
    fails: usize,
}

impl Statement {
    pub fn not(self) -> Self {
        Self { holds: self.fails, fails: self.holds }
    }
}

/// Each gate refers only to earlier ones.
#[derive(Default)]
pub struct Circuit {
    pub gates: Vec<Gate>,
}

impl Circuit {
    fn push(&mut self, gate: Gate) -> usize {
        self.gates.push(gate);
        self.gates.len() - 1
    }

    fn statement(&mut self, holds: Gate, fails: Gate) -> Statement {
        Statement { holds: self.push(holds), fails: self.push(fails) }
    }

    pub fn constant(&mut self, value: bool) -> Statement {
        let truth = self.all(&[]);
        if value { truth } else { truth.not() }
    }

    /// A Boolean variable, as the sign of a real one.
    pub fn sign_of(&mut self, variable: Term) -> Statement {
        let opposite = Rc::new(variable.negated());
        self.statement(Gate::Positive(variable), Gate::Positive(opposite))
    }

    pub fn all(&mut self, parts: &[Statement]) -> Statement {
        if let [only] = parts {
            return *only;
        }
        let holds = Gate::All(parts.iter().map(|part| part.holds).collect());
        self.statement(holds, Gate::Any(parts.iter().map(|part| part.fails).collect()))
    }

    pub fn any(&mut self, parts: &[Statement]) -> Statement {
        let negations: Vec<_> = parts.iter().map(|part| part.not()).collect();
        self.all(&negations).not()
    }

    pub fn choice(&mut self, test: Statement, yes: Statement, no: Statement) -> Statement {
        let cases = [self.all(&[test, yes]), self.all(&[test.not(), no])];
        self.any(&cases)
    }

    /// `p > 0`, which `source` asserts; or denies, if it is `<=` or `>=`.
    pub fn positive(&mut self, p: Term, source: Expression, is_asserted: bool) -> Statement {
        if let Some(value) = p.as_constant() {
            return self.constant(value > 0);
        }
        let closed = Gate::Closed { source, is_negated: is_asserted, zero: None };
        self.statement(Gate::Positive(p), closed)
    }

    /// `p ≠ 0`, which `source` asserts; or denies, if it is `=`.
    pub fn non_zero(&mut self, p: Term, source: Expression, is_asserted: bool) -> Statement {
        if let Some(value) = p.as_constant() {
            return self.constant(value != 0);
        }
        let Statement { holds, fails } = self.sign_of(Rc::clone(&p));
        let closed = Gate::Closed { source, is_negated: is_asserted, zero: Some(p) };
        self.statement(Gate::Any(vec![holds, fails]), closed)
    }

    /// The truth of every gate, given which polynomials are positive.
    pub fn truths(&self, is_positive: impl Fn(&Term) -> Metered<bool>) -> Metered<Vec<bool>> {
        let mut truths: Vec<bool> = Vec::new();
        for gate in &self.gates {
            truths.push(match gate {
                Gate::Positive(p) => is_positive(p)?,
                Gate::All(parts) => parts.iter().all(|&part| truths[part]),
                Gate::Any(parts) => parts.iter().any(|&part| truths[part]),
                Gate::Closed { .. } => !truths[truths.len() - 1],
            });
        }
        Ok(truths)
    }

    /// The gates that `root` depends on, ascending: all, or only through "and".
    pub fn reached(&self, root: usize, through_any: bool) -> Vec<usize> {
        let mut is_reached = vec![false; root + 1];
        is_reached[root] = true;
        for i in (0..=root).rev() {
            let parts = match &self.gates[i] {
                Gate::All(parts) if is_reached[i] => parts,
                Gate::Any(parts) if is_reached[i] && through_any => parts,
                _ => continue,
            };
            parts.iter().for_each(|&part| is_reached[part] = true);
        }
        (0..=root).filter(|&i| is_reached[i]).collect()
    }
}
