//! The gaps and rivals of one anchor, in one arithmetic, and the sum that a leaf makes of them.

use super::body::enclose;
use super::expansion::{Contact, Expansion, shift_bound, solve};
use super::layer::Problem;
use super::region::{Arithmetic, Region};
use super::rejection::{Checked, Rejection, require};
use crate::kernel::arithmetic::Real;
use crate::kernel::arithmetic::vector::{
    Matrix, Scalar, apply, compose, cross, dot, scaled, sub, transpose,
};
use crate::kernel::certificate::tree::{Atom, KAPPA_UNIT, Leaf, Monomial, Weight};
use itertools::Itertools;
use std::sync::OnceLock;

/// The pairs of vertices that the gaps of a tree are made of.
#[derive(Clone)]
pub struct Edges {
    pub ends: Vec<[usize; 2]>,
    /// Whether each is known to support the shadow for all views of the tree.
    pub support: bool,
}

/// A term whose weight has been read, and is positive.
pub type Weighted<T> = (T, Monomial, Atom);

/// Exact numbers are costly, so each vertex is brought in when it is first used.
pub struct Atoms<'a, T> {
    pub problem: Problem<'a>,
    turn: Matrix<T>,
    hole: Vec<OnceLock<[T; 3]>>,
    plug: Vec<OnceLock<[T; 3]>>,
    /// `1 / μ`.
    shrink: T,
    radius: T,
    kappa_unit: T,
    shift_vanishes: bool,
}

impl<'a, T: Arithmetic> Atoms<'a, T> {
    pub fn new(problem: Problem<'a>) -> Self {
        let unknown = || problem.body.vertices.iter().map(|_| OnceLock::new()).collect();
        Self {
            turn: problem.anchor().isometry.matrix.each_ref().map(|row| row.each_ref().map(T::of)),
            hole: unknown(),
            plug: unknown(),
            shrink: problem.lift(&(&Real::one() / problem.scale)),
            radius: problem.lift(&problem.body.radius),
            kappa_unit: problem.lift(&(&problem.body.radius / &Real::integer(KAPPA_UNIT))),
            shift_vanishes: problem.shift_vanishes(),
            problem,
        }
    }

    #[inline(always)]
    pub fn hole(&self, vertex: usize) -> &[T; 3] {
        let lifted = || self.problem.body.vertices[vertex].each_ref().map(|x| self.problem.lift(x));
        self.hole[vertex].get_or_init(lifted)
    }

    #[inline(always)]
    pub fn plug(&self, vertex: usize) -> &[T; 3] {
        self.plug[vertex].get_or_init(|| apply(&self.turn, self.hole(vertex)))
    }

    /// The two ends of a contact's edge, and its plug vertex.
    #[inline(always)]
    pub fn parts(&self, edges: &Edges, contact: usize) -> Checked<([usize; 2], usize)> {
        let ends = edges.ends.get(contact / self.hole.len()).ok_or(Rejection::BrokenTree)?;
        Ok((*ends, contact % self.hole.len()))
    }

    #[inline(always)]
    pub fn direction(&self, edges: &Edges, contact: usize) -> Checked<[T; 3]> {
        let ([v, w], _) = self.parts(edges, contact)?;
        Ok(sub(self.hole(w), self.hole(v)))
    }

    /// `support` gives the largest product of a vertex with a normal.
    #[inline(always)]
    pub fn contact(
        &self,
        (edges, views): (&Edges, &[[T; 3]; 3]),
        contact: usize,
        support: &impl Fn(&[T; 3]) -> T,
    ) -> Checked<Contact<T>> {
        let ([v, _], p) = self.parts(edges, contact)?;
        let direction = self.direction(edges, contact)?;
        let heights = if edges.support {
            let moment = cross(self.hole(v), &direction);
            views.each_ref().map(|u| dot(&moment, u))
        } else {
            let [a, b, c] = views;
            [
                support(&cross(&direction, a)),
                support(&cross(&direction, b)),
                support(&cross(&direction, c)),
            ]
        };
        Ok(Contact {
            heights: scaled(&heights, &self.shrink),
            point: self.plug(p).clone(),
            direction,
        })
    }

    /// The matrix `Y = B gᵀ Aᵀ` of a rival, and whether it is a rotation. In exact numbers the
    /// rival has to be one of this layer.
    pub fn rival(&self, index: usize) -> Checked<(Matrix<T>, bool)> {
        let (_, other, g) = self.problem.rival(index).ok_or(Rejection::BrokenTree)?;
        let undoing = transpose(&compose(&self.turn, &self.problem.lift_all(&g.matrix)));
        let y = compose(&other.matrix.each_ref().map(|row| row.each_ref().map(T::of)), &undoing);
        Ok((y, (other.is_rotation == g.is_rotation) == self.problem.anchor().isometry.is_rotation))
    }

    /// Reads the terms of positive weight into `terms`. A weight in doubt counts as negative.
    #[inline(always)]
    pub fn weigh(
        &self,
        (edges, views): (&Edges, &[[T; 3]; 3]),
        leaf: &Leaf,
        terms: &mut Vec<Weighted<T>>,
    ) -> Checked {
        terms.clear();
        let keep = |terms: &mut Vec<_>, weight: T, monomial, atom| {
            let sign = weight.known_sign().filter(|sign| sign.is_ge());
            if sign.ok_or(Rejection::NegativeWeight)?.is_gt() {
                terms.push((weight, monomial, atom));
            }
            Checked::Ok(())
        };
        for term in &leaf.terms {
            match &term.weight {
                Weight::Whole(0) | Weight::Solved => {}
                Weight::Whole(weight) => terms.push((T::whole(*weight), term.monomial, term.atom)),
                Weight::Exact(text) => {
                    let weight = self.problem.layer().numbers.read(text)?;
                    if !weight.is_zero() {
                        keep(terms, T::of(&weight), term.monomial, term.atom)?;
                    }
                }
            }
        }
        // The weighted edges of each corner `u_i` are made to sum to `κ u_i`. Then `N = κ u × u`.
        for (i, kappa) in (0..3).filter_map(|i| Some((i, leaf.kappa?))) {
            let (corner, edge) = (Monomial::view(i), |atom| match atom {
                Atom::Gap(contact) => self.direction(edges, contact),
                Atom::Rival(_) => Err(Rejection::Unsolvable),
            });
            let mut rest = scaled(&views[i], &T::integer(kappa).times(&self.kappa_unit));
            for (weight, _, atom) in terms.iter().filter(|term| term.1 == corner) {
                rest = sub(&rest, &scaled(&edge(*atom)?, weight));
            }
            let solved = leaf.terms.iter().filter(|term| term.monomial == corner);
            let solved = solved.filter(|term| term.weight == Weight::Solved).map(|term| term.atom);
            let [a, b, c] = solved.collect_array().ok_or(Rejection::Unsolvable)?;
            let weights = solve([&edge(a)?, &edge(b)?, &edge(c)?], &rest);
            for (weight, atom) in weights.ok_or(Rejection::Unsolvable)?.into_iter().zip([a, b, c]) {
                keep(terms, weight, corner, atom)?;
            }
        }
        require(!terms.is_empty(), Rejection::NoWeight)
    }

    /// Adds the terms to `sum`.
    #[inline(always)]
    pub fn add<'t>(
        &self,
        place: (&Edges, &[[T; 3]; 3]),
        terms: impl Iterator<Item = &'t Weighted<T>>,
        support: impl Fn(&[T; 3]) -> T,
        sum: &mut Expansion<T>,
    ) -> Checked
    where
        T: 't,
    {
        let mut last: Option<(usize, Contact<T>)> = None;
        for (weight, monomial, atom) in terms {
            match *atom {
                Atom::Gap(code) => {
                    let contact = match last.take().filter(|(known, _)| *known == code) {
                        Some((_, contact)) => contact,
                        None => self.contact(place, code, &support)?,
                    };
                    sum.add_gap(weight, *monomial, &contact);
                    last = Some((code, contact));
                }
                Atom::Rival(code) => sum.add_rival(weight, *monomial, &self.rival(code)?, place.1),
            }
        }
        Ok(())
    }

    /// The coefficients of `T`, unless the leaf leaves no shift to bound.
    #[inline(always)]
    pub fn shift_bound(&self, leaf: &Leaf, region: &Region<T>) -> Option<[T; 10]> {
        let shifts = !self.problem.body.is_central && leaf.kappa.is_none();
        shifts.then(|| shift_bound(region, &self.radius, &self.shrink, self.shift_vanishes))
    }
}

impl Atoms<'_, Real> {
    /// The largest product of a vertex with a normal. A vertex that is surely behind another is passed over.
    pub fn support(&self, normal: &[Real; 3]) -> Real {
        let rough = enclose(normal);
        let reaches = self.problem.body.enclosures.iter().map(|v| dot(&rough, v)).collect_vec();
        let leader = reaches.iter().max_by(|a, b| a.middle.total_cmp(&b.middle));
        let may_lead = |reach| leader.is_none_or(|leader| !leader.minus(reach).is_positive());
        let exact = reaches.iter().positions(may_lead).map(|v| dot(normal, self.hole(v)));
        exact.max().unwrap_or(Real::zero())
    }
}

pub fn has_gap<T>(terms: &[Weighted<T>]) -> bool {
    terms.iter().any(|(_, _, atom)| matches!(atom, Atom::Gap(_)))
}
