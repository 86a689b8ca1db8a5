//! The rule for leaves: the weighted sum `S`, less any squares and a bound `E` on what is left of the
//! shift, has no negative coefficient.
//!
//! Then the sum is not negative anywhere in the region. But at a passage it is negative if a gap
//! has weight, and otherwise at most zero, which one positive coefficient rules out. The
//! [filter](super::filter) accepts most coefficients; those that it doubts are computed exactly.
//!
//! The only other kind of leaf defers its region to a prior layer.

use super::atoms::{Atoms, Edges, Weighted, has_gap};
use super::ball::Ball;
use super::expansion::Expansion;
use super::filter::{Doubt, Filter, Scratch};
use super::layer::Problem;
use super::region::Region;
use super::rejection::{Checked, Rejection, require};
use crate::kernel::arithmetic::Real;
use crate::kernel::arithmetic::vector::identity;
use crate::kernel::certificate::tree::{Atom, Leaf, Monomial, Square, Term, Weight};
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// Judges the leaves of one anchor.
pub struct Judge<'a> {
    pub problem: Problem<'a>,
    filter: Filter<'a>,
    exact: OnceLock<Atoms<'a, Real>>,
}

impl<'a> Judge<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        Self { problem, filter: Filter::new(problem), exact: OnceLock::new() }
    }

    fn exact(&self) -> &Atoms<'_, Real> {
        self.exact.get_or_init(|| Atoms::new(self.problem))
    }

    /// Accepts or rejects a leaf. `exactly` gives its region in exact numbers.
    pub fn leaf(
        &self,
        leaf: &Leaf,
        (edges, region): (&Edges, &Region<Ball>),
        exactly: impl FnOnce() -> Region<Real>,
        scratch: &mut Scratch,
    ) -> Checked {
        if let [Term { weight: Weight::Whole(1), atom: Atom::Rival(rival), .. }] = leaf.terms[..] {
            if self.filter.is_beaten(rival, region) {
                return Ok(());
            }
            let is_prior =
                self.problem.rival(rival).is_some_and(|(n, ..)| self.problem.comes_after(n));
            require(!is_prior, Rejection::NotNear)?;
        }
        leaf.terms.iter().try_for_each(|term| self.admit(edges, term.atom))?;
        if !leaf.squares.is_empty() {
            return self.decide(leaf, edges, &exactly(), None);
        }
        match self.filter.doubt(leaf, (edges, region), || self.exact(), scratch) {
            Doubt::None => Ok(()),
            Doubt::Some(doubtful) => self.decide(leaf, edges, &exactly(), Some(&doubtful)),
            Doubt::All => self.decide(leaf, edges, &exactly(), None),
        }
    }

    /// Refuses the atoms that no sum may have.
    fn admit(&self, edges: &Edges, atom: Atom) -> Checked {
        match atom {
            Atom::Gap(contact) => self.filter.atoms.parts(edges, contact).map(drop),
            Atom::Rival(rival) => {
                let (layer, ..) = self.problem.rival(rival).ok_or(Rejection::BrokenTree)?;
                require(layer == self.problem.place.layer, Rejection::ForeignRival)?;
                let (y, _) = self.filter.atoms.rival(rival)?;
                let differs = (0..3).any(|i| y[i][i].middle + y[i][i].radius < 1.0);
                require(
                    differs || self.exact().rival(rival)?.0 != identity(),
                    Rejection::ZeroDomain,
                )
            }
        }
    }

    /// The rule itself, in exact numbers: for all coefficients, or `only` for a sorted list.
    pub(super) fn decide(
        &self,
        leaf: &Leaf,
        edges: &Edges,
        region: &Region<Real>,
        only: Option<&[Monomial]>,
    ) -> Checked {
        // No weight is negative, and some weight is positive.
        let mut terms = Vec::new();
        self.exact().weigh((edges, &region.views), leaf, &mut terms)?;
        let shift = self.exact().shift_bound(leaf, region);
        let mut sums = self.coefficients(&terms, shift, (edges, region), only)?;
        // From here on, `S` is what the squares leave of it.
        leaf.squares.iter().try_for_each(|square| self.subtract(square, &mut sums))?;
        let sums = Vec::from_iter(sums.into_values());
        // `S − E` has no negative coefficient. Since `E` has none, the first test only names the cause.
        require(sums.iter().all(|(s, _)| s.sign().is_ge()), Rejection::NegativeCoefficient)?;
        require(sums.iter().all(|(s, e)| s >= e), Rejection::Unbalanced)?;
        // A gap has positive weight, or `S` has a positive coefficient.
        let is_strict = has_gap(&terms) || sums.iter().any(|(s, _)| s.sign().is_gt());
        require(is_strict, Rejection::ZeroDomain)
    }

    /// Takes a square from `S`. Its weight is not negative, so neither is the square in the region.
    fn subtract(&self, square: &Square, sums: &mut BTreeMap<Monomial, (Real, Real)>) -> Checked {
        let numbers = &self.problem.layer().numbers;
        let weight = numbers.read(&square.weight)?;
        require(weight.sign().is_ge(), Rejection::NegativeWeight)?;
        let base = square.base.iter().map(|(monomial, text)| Ok((*monomial, numbers.read(text)?)));
        let base: Vec<(Monomial, Real)> = base.collect::<Checked<_>>()?;
        for (first, a) in &base {
            let (multiplier, factor) = (square.multiplier.times(*first), &weight * a);
            for (second, b) in &base {
                let (s, _) =
                    sums.entry(multiplier.times(*second)).or_insert((Real::zero(), Real::zero()));
                *s = &*s - &(&factor * b);
            }
        }
        Ok(())
    }

    /// The coefficients of `S` and of `E`, monomial by monomial.
    fn coefficients(
        &self,
        terms: &[Weighted<Real>],
        shift: Option<[Real; 10]>,
        (edges, region): (&Edges, &Region<Real>),
        only: Option<&[Monomial]>,
    ) -> Checked<BTreeMap<Monomial, (Real, Real)>> {
        let (atoms, mut sum) = (self.exact(), Expansion::default());
        let matters = |m: Monomial| only.is_none_or(|only| only.iter().any(|&key| m.divides(key)));
        let terms = terms.iter().filter(|term| matters(term.1));
        atoms.add((edges, &region.views), terms, |normal| atoms.support(normal), &mut sum)?;

        let mut coefficients = BTreeMap::<Monomial, (Real, Real)>::new();
        let wanted = |key| only.is_none_or(|only| only.binary_search(&key).is_ok());
        sum.drain(region, shift.as_ref(), wanted, |key, s, e| {
            let known = coefficients.entry(key).or_insert((Real::zero(), Real::zero()));
            *known = (&known.0 + &s, &known.1 + &e);
        });
        Ok(coefficients)
    }
}
