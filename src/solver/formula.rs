//! Strict systems: "and" and "or" over inequalities `p > 0`.
//!
//! There is no negation, so the solutions form an open set, and taking an inequality for true can
//! only add solutions. Both engines rest on these two facts.

use crate::algebra::number::Real;
use crate::algebra::polynomial::meter::{Meter, Metered};
use crate::algebra::polynomial::ring::Ring;
use crate::algebra::polynomial::sparse::Polynomial;
use malachite::base::num::arithmetic::traits::Lcm;
use malachite::base::num::basic::traits::One;
use malachite::{Natural, Rational};

/// A part of a formula. It refers to an inequality, or to earlier nodes, by index.
#[derive(Clone, Debug)]
pub enum Node {
    Positive(usize),
    All(Vec<usize>),
    Any(Vec<usize>),
}

/// Nodes that may share their parts. The last is the whole formula.
#[derive(Clone, Debug)]
pub struct Formula {
    pub nodes: Vec<Node>,
}

/// True, false or not known.
pub type Truth = Option<bool>;

#[derive(Clone, Debug)]
pub struct StrictSystem {
    pub variables: usize,
    /// The coefficients lie in one field.
    pub inequalities: Vec<Polynomial<Real>>,
    pub formula: Formula,
}

/// A value for each variable.
pub type Model = Vec<Rational>;

/// An engine at work on a system.
pub trait Search {
    /// A solution, or `None` if there is none. After [`Stop::Work`], another call goes on.
    fn run(&mut self) -> Metered<Option<Model>>;
}

impl StrictSystem {
    pub fn conjunction(variables: usize, inequalities: Vec<Polynomial<Real>>) -> Self {
        let mut nodes: Vec<_> = (0..inequalities.len()).map(Node::Positive).collect();
        nodes.push(Node::All((0..inequalities.len()).collect()));
        Self { variables, inequalities, formula: Formula { nodes } }
    }

    pub fn is_solution(&self, model: &[Rational], meter: &Meter) -> Metered<bool> {
        self.holds_at(&model.iter().cloned().map(Real::from).collect::<Vec<_>>(), meter)
    }

    /// Whether the point is a solution, in exact arithmetic.
    pub fn holds_at(&self, point: &[Real], meter: &Meter) -> Metered<bool> {
        let mut truths = Vec::new();
        let required = self.formula.open(&vec![None; self.inequalities.len()], true);
        for (i, p) in self.inequalities.iter().enumerate() {
            truths.push(Some(value_at(p, point, meter)?.sign().is_gt()));
            if truths[i] == Some(false) && required.binary_search(&i).is_ok() {
                return Ok(false);
            }
        }
        Ok(self.formula.truth(&truths) == Some(true))
    }
}

pub fn value_at(p: &Polynomial<Real>, point: &[Real], meter: &Meter) -> Metered<Real> {
    let words = |x: &Real| x.as_rational().map_or(x.words(), |x| words_of(&x));
    let longest = point.iter().map(words).max().unwrap_or(0);
    let mut powers = vec![vec![Real::one()]; point.len()];
    let mut sum = Real::zero();
    for (exponents, c) in p.terms() {
        let mut term = c.clone();
        for (i, &e) in exponents.iter().enumerate().filter(|(_, e)| **e > 0) {
            while powers[i].len() <= e as usize {
                meter.charge_product(longest * powers[i].len() as u64, longest + 8)?;
                let next = &powers[i][powers[i].len() - 1] * &point[i];
                powers[i].push(next);
            }
            meter.charge_product(words(&term) + 16, longest * u64::from(e) + 16)?;
            term = term * &powers[i][e as usize];
        }
        meter.charge_product(words(&sum) + 16, words(&term) + 16)?;
        sum = sum + term;
    }
    Ok(sum)
}

/// The least natural number whose products with the coefficients have no denominators.
pub fn common_denominator(p: &Polynomial<Real>, meter: &Meter) -> Metered<Real> {
    let mut denominator = Natural::ONE;
    for part in p.terms().flat_map(|(_, c)| c.coefficients()) {
        meter.charge_product(denominator.limb_count() + 16, words_of(&part) + 16)?;
        denominator = denominator.lcm(part.denominator_ref());
    }
    Ok(Rational::from(denominator).into())
}

/// The length of a rational, for the meter.
pub fn words_of(value: &Rational) -> u64 {
    value.numerator_ref().limb_count() + value.denominator_ref().limb_count()
}

impl Formula {
    /// The truth of every node, given that of every inequality.
    pub fn evaluate(&self, truths: &[Truth]) -> Vec<Truth> {
        let mut values: Vec<Truth> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let combine = |parts: &[usize], decisive: bool| {
                if parts.iter().any(|&part| values[part] == Some(decisive)) {
                    return Some(decisive);
                }
                let is_known = parts.iter().all(|&part| values[part].is_some());
                is_known.then_some(!decisive)
            };
            values.push(match node {
                Node::Positive(inequality) => truths[*inequality],
                Node::All(parts) => combine(parts, false),
                Node::Any(parts) => combine(parts, true),
            });
        }
        values
    }

    pub fn truth(&self, truths: &[Truth]) -> Truth {
        self.evaluate(truths)[self.nodes.len() - 1]
    }

    /// The undecided inequalities that still matter, ascending. With `only_required`, just those
    /// that every solution satisfies, since all their alternatives are false.
    pub fn open(&self, truths: &[Truth], only_required: bool) -> Vec<usize> {
        let values = self.evaluate(truths);
        let mut reached = vec![false; self.nodes.len()];
        reached[self.nodes.len() - 1] = true;
        let mut open = Vec::new();
        for (i, node) in self.nodes.iter().enumerate().rev() {
            let undecided =
                |parts: &[usize]| parts.iter().filter(|&&p| values[p].is_none()).count();
            match node {
                _ if !reached[i] || values[i].is_some() => {}
                Node::Positive(inequality) => open.push(*inequality),
                Node::Any(parts) if only_required && undecided(parts) > 1 => {}
                Node::All(parts) | Node::Any(parts) => {
                    parts.iter().for_each(|&part| reached[part] = true);
                }
            }
        }
        open.sort_unstable();
        open.dedup();
        open
    }

    /// The nodes, none of them an "and", whose conjunction is the formula.
    pub fn conjuncts(&self) -> Vec<usize> {
        let mut reached = vec![false; self.nodes.len()];
        reached[self.nodes.len() - 1] = true;
        let mut conjuncts = Vec::new();
        for (i, node) in self.nodes.iter().enumerate().rev() {
            match node {
                _ if !reached[i] => {}
                Node::All(parts) => parts.iter().for_each(|&part| reached[part] = true),
                _ => conjuncts.push(i),
            }
        }
        conjuncts.reverse();
        conjuncts
    }

    /// The work of one pass over the formula.
    pub fn cost(&self) -> u64 {
        let cost = |node: &Node| match node {
            Node::Positive(_) => 10,
            Node::All(parts) | Node::Any(parts) => 10 + 2 * parts.len() as u64,
        };
        self.nodes.iter().map(cost).sum()
    }
}
