//! A cylindrical decomposition that is built only as far as conflicts demand: the coverings of
//! Ábrahám, Davenport, England and Kremer (2021), on the full-dimensional cells alone, as McCallum
//! (1993) and Strzeboński (2000) decide strict systems.
//!
//! The variables get rational values in order. When the formula is false above a point
//! `s ∈ ℝᵏ`, the search names a *reason*: a set `S` of polynomials in `k` variables such that
//!
//! > if no member of `S` vanishes at `s`, then no solution lies above the connected component of
//! > `s` in `{x ∈ ℝᵏ : no member of S vanishes at x}`.
//!
//! **At a false formula**, `S` is the factors of some inequalities whose falsity implies that of
//! the formula. Those are negative at `s`, so on the whole component.
//!
//! **On a line**, above a base `b`, each sample `(b, y)` with a reason `S` gives a *cell*: the
//! interval around `y` between the nearest roots of `S`. When cells cover the line but for points,
//! the reason for `b` takes from a chain of them:
//!
//! 1. each member of `S` that lacks the last variable;
//! 2. the leading coefficient and discriminant of each other member;
//! 3. its resultant with each bound of the cell beyond which it has a root, and the resultant of
//!    the two bounds;
//! 4. the resultant of the upper bound of each cell and the lower bound of the next.
//!
//! Let `C` be the component of `b` for these. Over `C`, by 2, each member keeps its degree and has
//! simple roots, so its real roots are continuous functions that never meet. By 3, no root enters
//! a cell and its bounds stay apart, so the region over `C` between a cell's bounds is connected, and by 1 no member of `S`
//! vanishes in it: it lies in the component that `S` excludes. By 4, neighbouring regions still
//! overlap or share a bound. So the solutions over `C` lie in finitely many graphs of continuous
//! functions. The solutions form an open set, so there are none.
//!
//! **Degenerate samples.** Nothing is assumed about a sample. If a member of its reason vanishes
//! there, the reason says nothing, and the level of that member drops the sample and takes another.
//! So a member with a vanishing leading coefficient or a multiple root above `b` ends the line at
//! once, with item 2 as a reason that says nothing. All of `b`'s reason is examined at its own
//! level, before anything rests on it. No polynomial is ever lifted where it vanishes identically.
//!
//! **It ends**, since all members divide polynomials of the full projection, which is finite: a
//! line has finitely many cells and roots, and each sample lies outside those found before.

use super::basis::{Basis, Member};
use super::fibre::Place;
use super::line::{Exclusion, Line};
use crate::algebra::polynomial::dyadic::Dyadic;
use crate::algebra::polynomial::gcd::Divisors;
use crate::algebra::polynomial::meter::{Meter, Metered, Stop};
use crate::algebra::polynomial::recursive::Recursive;
use crate::algebra::polynomial::ring::Ring;
use crate::algebra::polynomial::roots::sign_at;
use crate::solver::formula::{Formula, Node, Truth};
use std::collections::{HashMap, HashSet};

enum Evaluated {
    Solution(Vec<Dyadic>),
    Reason(Vec<Member>),
}

/// One search, in one order of the variables. After a stop it can go on.
pub struct Covering<'a, C> {
    formula: &'a Formula,
    conjuncts: Vec<usize>,
    inequalities: Vec<Recursive<C>>,
    factors: HashMap<usize, Vec<Member>>,
    basis: Basis<'a, C>,
    meter: &'a Meter,
    first_line: Option<Line<'a, C>>,
}

impl<'a, C: Ring> Covering<'a, C> {
    pub fn new(
        formula: &'a Formula,
        inequalities: Vec<Recursive<C>>,
        divisors: Divisors<'a>,
    ) -> Self {
        Self {
            formula,
            conjuncts: formula.conjuncts(),
            inequalities,
            factors: HashMap::new(),
            meter: divisors.meter,
            basis: Basis::new(divisors),
            first_line: None,
        }
    }

    /// The first coordinates of a solution, in which the others are free; `None` if there is none.
    pub fn run(&mut self) -> Metered<Option<Vec<Dyadic>>> {
        let constant = |p: &Recursive<C>| {
            let is_constant = p.variable().is_none();
            is_constant.then(|| p.leading_number().signum().is_gt())
        };
        let truths: Vec<Truth> = self.inequalities.iter().map(constant).collect();
        if let Some(holds) = self.formula.truth(&truths) {
            return Ok(holds.then(Vec::new));
        }
        let fresh = || Line::new(Vec::new(), self.basis.divisors.clone());
        let mut line = self.first_line.take().unwrap_or_else(fresh);
        let outcome = self.cover(&mut line, &truths);
        self.first_line = Some(line);
        Ok(match outcome? {
            Evaluated::Solution(point) => Some(point),
            Evaluated::Reason(_) => None,
        })
    }

    /// Searches above the line, where the inequalities of lower levels have these truths.
    fn cover(&mut self, line: &mut Line<'a, C>, lower_truths: &[Truth]) -> Metered<Evaluated> {
        let level = line.fibre.base.len();
        let mut open = self.formula.open(lower_truths, false);
        open.retain(|&i| self.inequalities[i].variable() == Some(level));
        while !line.gaps.is_empty() {
            let cost = 4 * self.formula.cost() + 400 * line.gaps.len() as u64;
            self.meter.charge(cost)?;
            let sample = line.sample()?;
            let mut truths = lower_truths.to_vec();
            for &i in &open {
                if !line.restricted.contains_key(&i) {
                    let p = self.inequalities[i].above(&line.fibre.base, self.meter)?;
                    line.restricted.insert(i, p);
                }
                truths[i] = Some(sign_at(&line.restricted[&i], &sample, self.meter)?.is_gt());
            }
            let values = self.formula.evaluate(&truths);
            let point = [&line.fibre.base[..], std::slice::from_ref(&sample)].concat();
            let reasons = match values[values.len() - 1] {
                Some(true) => return Ok(Evaluated::Solution(point)),
                Some(false) => self.reasons(&values)?,
                None => {
                    match self.cover(&mut Line::new(point, self.basis.divisors.clone()), &truths)? {
                        Evaluated::Reason(reason) => vec![reason],
                        solution => return Ok(solution),
                    }
                }
            };
            for reason in reasons {
                let (own, _) = self.separate(&reason, level);
                match line.fibre.place(&self.basis, &own, &sample)? {
                    Place::Inside(span) => {
                        line.add(Exclusion { sample: sample.clone(), reason, span })?
                    }
                    Place::OnACut => line.dropped.push(sample.clone()),
                    Place::Degenerate(member) => return self.degenerate(member),
                }
            }
        }
        if level == 0 {
            return Ok(Evaluated::Reason(Vec::new()));
        }
        self.project(line)
    }

    /// A reason with a member that vanishes at the base.
    fn degenerate(&mut self, member: Member) -> Metered<Evaluated> {
        Ok(Evaluated::Reason(self.basis.project(member, member)?.into()))
    }

    /// The current members of a reason: those of this level, and those below it.
    fn separate(&self, reason: &[Member], level: usize) -> (Vec<Member>, Vec<Member>) {
        let members = self.basis.current(reason.to_vec()).into_iter();
        members.partition(|&member| self.basis.level(member) == level)
    }

    /// One reason for each false conjunct. Of a false "and" it takes the simplest false part.
    fn reasons(&mut self, values: &[Truth]) -> Metered<Vec<Vec<Member>>> {
        let nodes = &self.formula.nodes;
        let is_false = |node: &usize| values[*node] == Some(false);
        let weight = |node: usize| match nodes[node] {
            Node::Positive(i) => (self.inequalities[i].variable(), self.inequalities[i].degree()),
            _ => (Some(usize::MAX), 0),
        };
        let mut reasons = Vec::new();
        for conjunct in self.conjuncts.iter().copied().filter(is_false) {
            let (mut reason, mut pending) = (Vec::new(), vec![conjunct]);
            let mut seen = HashSet::new();
            while let Some(node) = pending.pop() {
                self.meter.charge(100)?;
                match &nodes[node] {
                    _ if !seen.insert(node) => {}
                    Node::Any(parts) => pending.extend(parts),
                    Node::All(parts) => {
                        let parts = parts.iter().copied().filter(is_false);
                        pending.extend(parts.min_by_key(|&part| weight(part)));
                    }
                    Node::Positive(i) if self.inequalities[*i].variable().is_none() => {}
                    Node::Positive(i) => {
                        if !self.factors.contains_key(i) {
                            let factors = self.basis.factors(&self.inequalities[*i])?;
                            self.factors.insert(*i, factors);
                        }
                        reason.extend(&self.factors[i]);
                    }
                }
            }
            reasons.push(reason);
        }
        Ok(reasons)
    }

    /// The reason for the base of a covered line.
    fn project(&mut self, line: &mut Line<'a, C>) -> Metered<Evaluated> {
        let level = line.fibre.base.len();
        let weight = |&member: &Member| {
            let degree = self.basis.polynomial(member).total_degree() as u64;
            degree * degree * if self.basis.level(member) == level { 8 } else { 1 }
        };
        let weights = line.cells.iter().map(|cell| cell.reason.iter().map(weight).sum());
        let weights: Vec<u64> = weights.collect();
        let (mut reason, mut previous) = (Vec::new(), None);
        for index in line.chain(&weights)? {
            let cell = &line.cells[index];
            // Members may have been split since, so the bounds are named again. Projecting adds
            // only members of lower levels, so these names last.
            let (own, lower) = self.separate(&cell.reason, level);
            let Place::Inside(span) = line.fibre.place(&self.basis, &own, &cell.sample)? else {
                return Err(Stop::Unable("internal error: a cell has changed"));
            };
            let bounds = span.map(|end| line.fibre.member_at(end));
            let mut pairs: Vec<(Member, Member)> = previous.zip(bounds[0]).into_iter().collect();
            for &member in &own {
                pairs.push((member, member));
                // A root must cross a bound on its own side before it can reach the other.
                let Place::Inside(sides) =
                    line.fibre.place(&self.basis, &[member], &cell.sample)?
                else {
                    return Err(Stop::Unable("internal error: a cell has changed"));
                };
                for (side, bound) in sides.into_iter().zip(bounds) {
                    pairs.extend(line.fibre.member_at(side).zip(bound));
                }
            }
            pairs.extend(bounds[0].zip(bounds[1]));
            reason.extend(lower);
            for (a, b) in pairs {
                reason.extend(self.basis.project(a, b)?);
            }
            previous = bounds[1];
        }
        Ok(Evaluated::Reason(self.basis.current(reason)))
    }
}
