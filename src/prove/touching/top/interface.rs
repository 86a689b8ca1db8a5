//! What the rest of the crate can ask of a top.
//!
//! A [`Top`] keeps the equations that define it, and an approximate solution. Each question refines
//! that solution as far as it needs, which is why most methods take `&mut self`.

use super::approach::{Solution, approach, largest};
use super::condition::{INVERSE_SCALE, QUATERNION, SHIFT, VIEW, half_turned, part};
use super::conjecture::{Conjecture, conjecture};
use super::exact::Touch;
use super::family::Isolated;
use super::lagrange::Candidate;
use super::linear::smallness;
use super::problem::Label;
use crate::algebra::number::field::MAX_DEGREE;
use crate::algebra::number::vector::{dot, scaled, sub, unit};
use crate::algebra::number::{Real, Vec3};
use crate::budget::Budget;
use crate::kernel::certificate::ExactPose;
use crate::search::{Pose, Shape, Views, direction};
use crate::solid::Solid;
use itertools::Itertools;
use malachite::Rational;
use rug::Float;

/// A pose at which the scale has a local maximum, known by its equations and so to any precision.
#[derive(Clone)]
pub struct Top {
    isolated: Isolated,
    /// A view inside the given walls, or zero if there are none or the view is fixed.
    inward: [f64; 3],
    /// The radius of the solid, which is the unit of the shift in a [`Pose`].
    radius: Rational,
}

impl Top {
    /// The top that a climb from `start` reaches, among the views with `wall·view ≥ 0` or at
    /// the fixed view. The vertices are centred, and lie in one field with the walls and that view.
    pub fn near(
        vertices: &[Vec3],
        shape: &Shape,
        walls: &[Vec3],
        fixed_view: Option<&Vec3>,
        start: &Pose,
        budget: Budget,
    ) -> Option<Self> {
        Self::above(None, vertices, shape, walls, fixed_view, start, budget)
    }

    /// The same, but only a top that is higher than the `floor`. Floating point cannot tell a very low
    /// hill from a touching pose beside it, and would often settle for that.
    pub fn above(
        floor: Option<&Real>,
        vertices: &[Vec3],
        shape: &Shape,
        walls: &[Vec3],
        fixed_view: Option<&Vec3>,
        start: &Pose,
        budget: Budget,
    ) -> Option<Self> {
        let walls = if fixed_view.is_some() { &[] } else { walls };
        let solution = approach(floor, vertices, shape, walls, fixed_view, start, budget)?;
        let inward = Views::new(&walls.iter().map(direction).collect_vec())?.centre;
        // The plug's mirror image in the plane across the view casts the same shadow. In a family,
        // one of the two may stay where it is while the view moves. Take the one whose view
        // can slide in more directions.
        let plain = Isolated::new(solution.clone(), budget);
        let moves = plain.parameters.iter().any(|i| QUATERNION.contains(i));
        let mirror = || {
            let problem = solution.problem.mirrored();
            let candidate = mirrored(solution.candidate).solved(&problem, budget)?;
            let mirror = Isolated::new(Solution { problem, candidate }, budget);
            (mirror.lines().slides.len() > plain.lines().slides.len()).then_some(mirror)
        };
        let isolated = moves.then(mirror).flatten().unwrap_or(plain);
        (!budget.is_spent()).then_some(Self { isolated, inward, radius: shape.radius.clone() })
    }

    /// The scale, to within `2^-bits`. If Newton's method cannot get that far, the result has fewer
    /// bits.
    pub fn scale(&mut self, bits: u32) -> Float {
        let Isolated { problem, candidate, .. } = &mut self.isolated;
        candidate.refine(problem, bits + 8, Budget::default());
        let precision = (bits + 8).min(candidate.accuracy as u32);
        Float::with_val(precision, candidate.x[INVERSE_SCALE].recip_ref())
    }

    /// The pose in floating point.
    pub fn pose(&self) -> Pose {
        let Isolated { problem, candidate, .. } = &self.isolated;
        let x = candidate.rough();
        let (view, scale) = (unit(&part(&x, VIEW)), x[INVERSE_SCALE].recip());
        let mut quaternion = part(&x, QUATERNION);
        if problem.is_mirrored {
            quaternion = half_turned(&view, &quaternion);
        }
        let radius = (Real::from(self.radius.clone()) * &problem.geometry.magnification).to_f64();
        let shift = scaled(&part(&x, SHIFT), &(scale / radius));
        let shift = sub(&shift, &scaled(&view, &dot(&shift, &view)));
        Pose { view, quaternion: unit(&quaternion), shift, scale }
    }

    /// Each side of the hole's shadow, by its two vertices, with each vertex of the plug that
    /// touches it.
    pub fn contacts(&self) -> Vec<([usize; 2], usize)> {
        let Isolated { problem, candidate, .. } = &self.isolated;
        let contact = |index: usize| match problem.entries[index].label {
            Label::Contact { side, vertex } => Some((side, vertex)),
            Label::Wall(_) => None,
        };
        candidate.survey(problem).tight.into_iter().filter_map(contact).collect()
    }

    /// The pose to within `2^-bits`, and the shift to within that fraction of the solid's size. The
    /// view is rational, except that a fixed view is kept, and a view on walls or face planes stays
    /// exactly on them.
    pub fn rounded(&mut self, bits: u32) -> Option<Touch> {
        self.isolated.rounded(bits)
    }

    /// The true pose, in algebraic numbers. Its contacts have been verified exactly.
    pub fn exact(&mut self, budget: Budget) -> Option<Touch> {
        self.exact_up_to(MAX_DEGREE, budget)
    }

    /// The true pose, if its field has at most about this degree over the rationals.
    pub fn exact_up_to(&mut self, degree: usize, budget: Budget) -> Option<Touch> {
        self.isolated.exact(degree, budget)
    }

    /// The minimal polynomial that the digits of the scale suggest.
    pub fn polynomial(&mut self, budget: Budget) -> Option<Conjecture> {
        let Isolated { problem, candidate, .. } = &mut self.isolated;
        let field = problem.geometry.vertices.iter().flatten().find_map(Real::field);
        let numbers = |bits: u32| {
            candidate.refine(problem, bits, budget)?;
            let free = candidate.free().into_iter().rev();
            let mut numbers = free.map(|i| Float::with_val(bits, &candidate.x[i])).collect_vec();
            numbers[0].recip_mut();
            numbers.extend(field.map(|field| Real::generator(field).to_float(bits)));
            Some(numbers)
        };
        conjecture(numbers, budget)
    }

    /// A checked passage at a scale below the top's, strictly inside the walls. An irrational
    /// scale is replaced by a rational just above it.
    pub fn passage(&mut self, solid: &Solid, scale: &Real) -> Option<ExactPose> {
        // Double the precision until the top and the scale differ. Give up at a limit that grows
        // with the number of bits in which the scale is written.
        let most =
            1024 + 4 * scale.height() as u32 * scale.field().map_or(1, |f| f.degree() as u32);
        let mut bits = 128;
        let margin = loop {
            let margin = self.scale(bits) - scale.to_float(bits + 8);
            if smallness(&margin) < bits as i32 - 8 {
                break Some(margin).filter(|margin| *margin > 0)?;
            }
            bits = Some(2 * bits).filter(|bits| *bits <= 2 * most)?;
        };
        let bits = smallness(&margin).max(0) as u32;
        let scale = scale.as_rational().unwrap_or_else(|| scale.bounds(u64::from(bits) + 8).1);
        let inward = self.inward;
        // A thin shadow or a thin cell magnifies the errors, so more bits may be needed.
        [8, 24, 72].into_iter().find_map(|more| {
            let passage = self.isolated.passage(solid, &scale, &inward, bits + more)?;
            crate::kernel::check::passage(solid.vertices(), &passage).is_ok().then_some(passage)
        })
    }
}

/// The candidate that casts the same shadows when the plug is reflected in the origin.
fn mirrored(mut candidate: Candidate) -> Candidate {
    let q = half_turned(&part(&candidate.x, VIEW), &part(&candidate.x, QUATERNION));
    let lead = largest(&q.each_ref().map(Float::to_f64));
    candidate.x[QUATERNION].clone_from_slice(&scaled(&q, &q[lead].clone().recip()));
    candidate.fixed[QUATERNION].fill(None);
    candidate.fixed[QUATERNION.start + lead] = Some(Real::one());
    candidate
}
