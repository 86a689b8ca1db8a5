//! Writes out the weights of a leaf.
//!
//! The verified checker solves for nothing. So solved weights are rounded, and what is then left of the
//! shift is bounded as in any other leaf. Where that spoils the leaf, they are given exactly.

use super::text::{Text, exponent_above};
use crate::Result;
use crate::algebra::number::Real;
use crate::kernel::certificate::Numbers;
use crate::kernel::certificate::tree::{Atom, Leaf, Monomial, Square, Term, Weight};
use crate::kernel::check::{Atoms, Ball, Edges, Judge, Problem, Region, Scratch, Step, Triangle};
use itertools::Itertools;
use std::cell::RefCell;

/// Rounded weights sum to about 2 to this power.
const ROUNDED_BITS: i32 = 50;

/// Where a leaf is.
pub struct Site<'a> {
    pub edges: &'a Edges,
    pub triangle: &'a Triangle,
    pub root: usize,
    pub path: &'a [Step],
    pub region: &'a Region<Ball>,
}

/// A term whose weight is known, and positive.
pub struct PlainTerm {
    pub atom: Atom,
    monomial: Monomial,
    weight: Amount,
}

enum Amount {
    Whole(u64),
    Exact(Real),
}

/// Finds the weights of one anchor's leaves.
pub struct Weigher<'a> {
    pub judge: Judge<'a>,
    rough: Atoms<'a, Ball>,
    pub exact: Atoms<'a, Real>,
    scratch: RefCell<Scratch>,
}

impl<'a> Weigher<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        let (rough, exact) = (Atoms::new(problem), Atoms::new(problem));
        Self { judge: Judge::new(problem), rough, exact, scratch: RefCell::default() }
    }

    pub fn terms(&self, leaf: &Leaf, site: &Site) -> Result<Vec<PlainTerm>> {
        let exactly = || self.judge.problem.region::<Real>(site.triangle, site.root, site.path);
        let rounded = leaf.kappa.and_then(|_| self.rounded(leaf, site)).filter(|rounded| {
            self.judge
                .leaf(rounded, (site.edges, site.region), exactly, &mut self.scratch.borrow_mut())
                .is_ok()
        });
        let leaf = rounded.as_ref().unwrap_or(leaf);
        let whole = |term: &Term| match term.weight {
            Weight::Whole(n) => Some(PlainTerm {
                atom: term.atom,
                monomial: term.monomial,
                weight: Amount::Whole(n),
            }),
            _ => None,
        };
        if let Some(mut terms) = leaf.terms.iter().map(whole).collect::<Option<Vec<_>>>() {
            terms.retain(|term| !matches!(term.weight, Amount::Whole(0)));
            return Ok(terms);
        }
        let mut terms = Vec::new();
        let views = if leaf.kappa.is_some() { exactly().views } else { site.triangle.clone() };
        self.exact.weigh((site.edges, &views), leaf, &mut terms)?;
        Ok(terms
            .into_iter()
            .map(|(weight, monomial, atom)| PlainTerm {
                atom,
                monomial,
                weight: Amount::Exact(weight),
            })
            .collect())
    }

    fn rounded(&self, leaf: &Leaf, site: &Site) -> Option<Leaf> {
        let mut terms = Vec::new();
        self.rough.weigh((site.edges, &site.region.views), leaf, &mut terms).ok()?;
        let total: f64 = terms.iter().map(|(weight, ..)| weight.middle).sum();
        let factor = (f64::from(ROUNDED_BITS) - total.log2().ceil()).exp2();
        let round = |(weight, monomial, atom): (Ball, _, _)| Term {
            weight: Weight::Whole((weight.middle * factor).round() as u64),
            monomial,
            atom,
        };
        Some(Leaf { terms: terms.into_iter().map(round).collect(), ..Leaf::default() })
    }
}

/// Writes a leaf whose terms have the numbers of their atoms, for a solid that is scaled by `2^body_exponent`.
/// The weights are scaled so that the largest is just below 1/2.
pub fn write(
    text: &mut Text,
    mut terms: Vec<(usize, PlainTerm)>,
    squares: &[Square],
    numbers: &Numbers,
    body_exponent: i64,
) -> Result<()> {
    // A gap is a product of two lengths.
    let own_exponent =
        |term: &PlainTerm| if matches!(term.atom, Atom::Gap(_)) { -2 * body_exponent } else { 0 };
    let size = |(_, term): &(usize, PlainTerm)| {
        own_exponent(term)
            + match &term.weight {
                Amount::Whole(n) => i64::from(n.ilog2() + 1),
                Amount::Exact(x) => exponent_above(x),
            }
    };
    let largest = terms.iter().map(size).max().unwrap_or(0);
    let common = -largest - 1;
    terms.sort_by_key(|(number, _)| *number);
    text.word('l').list(terms.chunk_by(|a, b| a.0 == b.0).collect_vec(), |text, terms| {
        text.word(terms[0].0).list(terms, |text, (_, term)| {
            text.word(code(term.monomial));
            match &term.weight {
                Amount::Whole(n) => text.whole_weight(*n, common + own_exponent(term)),
                Amount::Exact(x) => text.weight(x, common + own_exponent(term)),
            }
        })
    });
    text.word(squares.len());
    for Square { weight, multiplier, base } in squares {
        text.weight(&numbers.read(weight)?, common).word(code(*multiplier)).word(base.len());
        for (monomial, coefficient) in base {
            text.word(code(*monomial)).weight(&numbers.read(coefficient)?, 0);
        }
    }
    Ok(())
}

/// The exponents, with four bits each and the lowest first.
fn code(monomial: Monomial) -> usize {
    monomial.exponents().into_iter().rev().fold(0, |code, exponent| 16 * code + exponent)
}
