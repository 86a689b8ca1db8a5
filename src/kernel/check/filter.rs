//! Settles in outward-rounded arithmetic what can be settled so, and names what is left in doubt.

use super::atoms::{Atoms, Edges, Weighted, has_gap};
use super::ball::{Ball, Cloud};
use super::expansion::{Expansion, pair_monomial};
use super::layer::Problem;
use super::region::{Arithmetic, Region};
use crate::kernel::arithmetic::Real;
use crate::kernel::arithmetic::vector::{
    Scalar, add, dot, neg, quaternion_product, quaternion_square, sub,
};
use crate::kernel::certificate::tree::{Atom, Leaf, Monomial};
use itertools::Itertools;
use std::sync::OnceLock;

/// The coefficients of `S − E` that are not known to obey the rule.
pub enum Doubt {
    None,
    /// In their order.
    Some(Vec<Monomial>),
    All,
}

/// Room to work in.
#[derive(Default)]
pub struct Scratch {
    terms: Vec<Weighted<Ball>>,
    sum: Expansion<Ball>,
    parts: Vec<(Monomial, Ball)>,
}

/// A quaternion `y` of `±Y`, with `|y|²` and whether `Y` is a rotation. For a rival of a prior
/// layer, also the nearness of that layer.
type Rival = ([Ball; 4], Ball, bool, Option<Ball>);

pub struct Filter<'a> {
    pub atoms: Atoms<'a, Ball>,
    cloud: Cloud,
    rivals: Vec<OnceLock<Option<Box<Rival>>>>,
    /// The hole vertex on which the anchor puts each plug vertex, if there is one.
    landings: Vec<OnceLock<Option<usize>>>,
    /// Whether `μ ≥ 1`, and whether the shift is then zero at the anchor, balanced or not.
    is_large: bool,
    is_still: bool,
}

impl<'a> Filter<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        let Problem { body, scale, layers, .. } = problem;
        let anchors: usize = layers.iter().map(|layer| layer.anchors.len()).sum();
        let stays = problem.anchor().shift.iter().all(Real::is_zero);
        Self {
            atoms: Atoms::new(problem),
            cloud: Cloud::new(&body.enclosures),
            rivals: (0..anchors * body.symmetries.len()).map(|_| OnceLock::new()).collect(),
            landings: body.vertices.iter().map(|_| OnceLock::new()).collect(),
            is_large: *scale >= Real::one(),
            is_still: stays && (body.is_central || problem.shift_vanishes()),
        }
    }

    /// Whether the rival is surely positive throughout the region, or, if it is of a prior layer,
    /// surely near its anchor. The latter has no exact twin, since two layers can have two fields.
    ///
    /// The competing quaternion has the scalar part `s = q · y`, or `q · (0, u) y` for a fold. That
    /// is linear in `q` and in `u`, and has to exceed `|y| |u| w`, or `|y| |u| |q| √c` for a prior
    /// layer. Those are convex in each, so it is enough that `±s` does so at the corners.
    pub fn is_beaten(&self, index: usize, region: &Region<Ball>) -> bool {
        let rival = self.rivals.get(index).map(|known| known.get_or_init(|| self.rival(index)));
        let Some((y, length, is_rotation, nearness)) = rival.and_then(Option::as_deref) else {
            return false;
        };
        let goals =
            region.corners.map(|q| nearness.map_or(q[0].times(&q[0]), |c| c.times(&dot(&q, &q))));
        let mut side = None;
        let mut wins = |axis: &[Ball; 4], length: Ball| {
            region.corners.iter().zip(&goals).all(|(q, goal)| {
                let s = dot(q, axis);
                s.times(&s).minus(&length.times(goal)).is_positive()
                    && *side.get_or_insert(s.middle > 0.0) == (s.middle > 0.0)
            })
        };
        if *is_rotation {
            return wins(y, *length);
        }
        region.views.iter().all(|u @ &[a, b, c]| {
            wins(&quaternion_product(&[Ball::integer(0), a, b, c], y), length.times(&dot(u, u)))
        })
    }

    fn rival(&self, index: usize) -> Option<Box<Rival>> {
        let problem = self.atoms.problem;
        let (layer, ..) = problem.rival(index)?;
        let nearness =
            problem.comes_after(layer).then(|| Ball::of(&problem.layers[layer].nearness()));
        let (y, is_rotation) = self.atoms.rival(index).ok()?;
        let square = quaternion_square(&if is_rotation { y } else { y.each_ref().map(neg) });
        let y = square[(0..4).find(|&row| square[row][row].middle > 0.9)?];
        (layer == problem.place.layer || nearness.is_some())
            .then(|| Box::new((y, dot(&y, &y), is_rotation, nearness)))
    }

    /// What is in doubt of a leaf whose atoms are in order.
    pub fn doubt<'e>(
        &self,
        leaf: &Leaf,
        (edges, region): (&Edges, &Region<Ball>),
        exact: impl Fn() -> &'e Atoms<'e, Real>,
        scratch: &mut Scratch,
    ) -> Doubt {
        if expand(self, leaf, (edges, region), scratch).is_none() {
            return Doubt::All;
        }
        let Scratch { terms, parts, .. } = scratch;
        if parts.iter().all(|(_, part)| part.is_positive()) {
            return Doubt::None;
        }
        if !has_gap(terms) {
            return Doubt::All;
        }
        // Pins give `b₀²` a sum of `n · v (1 − 1/μ) − n · s`. That is not negative if the anchor's
        // shift `s` is zero or the normals cancel, and `E` has nothing there.
        let is_pin = |(_, monomial, atom): &Weighted<Ball>| {
            let Atom::Gap(contact) = *atom else { return false };
            let ends_there = |(ends, p): ([usize; 2], _)| {
                self.landing(p, &exact).is_some_and(|v| ends.contains(&v))
            };
            monomial.exponents()[3..] == [0; 4]
                && self.atoms.parts(edges, contact).is_ok_and(ends_there)
        };
        let may_rest = region.at_anchor && edges.support && self.is_large;
        if may_rest && (self.is_still || leaf.kappa.is_some()) && terms.iter().all(is_pin) {
            parts.retain(|(monomial, _)| !pair_monomial(0).divides(*monomial));
        }
        parts.sort_by_key(|(monomial, _)| *monomial);
        let sums = parts.iter().copied().coalesce(|a, b| match a.0 == b.0 {
            true => Ok((a.0, a.1.plus(&b.1))),
            false => Err((a, b)),
        });
        match sums.filter(|(_, sum)| !sum.is_positive()).map(|(key, _)| key).collect_vec() {
            doubtful if doubtful.is_empty() => Doubt::None,
            doubtful => Doubt::Some(doubtful),
        }
    }

    fn landing<'e>(&self, p: usize, exact: impl Fn() -> &'e Atoms<'e, Real>) -> Option<usize> {
        *self.landings[p].get_or_init(|| {
            let Problem { body, .. } = self.atoms.problem;
            let shift = &self.atoms.problem.anchor().shift;
            let near = add(self.atoms.plug(p), &shift.each_ref().map(Ball::of));
            let may_be = |v: &[Ball; 3]| sub(v, &near).iter().all(|x| x.known_sign().is_none());
            let mut candidates = body.enclosures.iter().positions(may_be);
            candidates.find(|&v| add(exact().plug(p), shift) == *exact().hole(v))
        })
    }
}

/// Leaves the parts of the coefficients of `S − E` in the scratch.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn expand(
    filter: &Filter<'_>,
    leaf: &Leaf,
    place: (&Edges, &Region<Ball>),
    scratch: &mut Scratch,
) -> Option<()> {
    let (Scratch { terms, sum, parts }, (edges, region)) = (scratch, place);
    parts.clear();
    filter.atoms.weigh((edges, &region.views), leaf, terms).ok()?;
    if leaf.kappa.is_some() {
        terms.sort_unstable_by_key(|term| match term.2 {
            Atom::Gap(code) | Atom::Rival(code) => code,
        });
    }
    let support = |normal: &[Ball; 3]| filter.cloud.support(normal);
    let added = filter.atoms.add((edges, &region.views), terms.iter(), support, sum);
    let shift = filter.atoms.shift_bound(leaf, region);
    sum.drain(region, shift.as_ref(), |_| true, |key, s, e| parts.push((key, s.minus(&e))));
    added.ok()
}
