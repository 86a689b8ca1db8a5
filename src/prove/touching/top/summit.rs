//! A local maximum of the scale, known by its equations and so to any precision.

use super::approach::{approach, largest};
use super::condition::{NEED, QUATERNION, SHIFT, VIEW, half_turned, part};
use super::conjecture::{Conjecture, conjecture};
use super::family::{Lines, isolate};
use super::lagrange::Stance;
use super::linear::smallness;
use super::site::{Limit, Site};
use super::touching::{Touch, Touching};
use crate::algebra::number::field::MAX_DEGREE;
use crate::algebra::number::vector::{dot, scaled, sub, unit};
use crate::algebra::number::{Real, Vec3};
use crate::budget::Budget;
use crate::kernel::certificate::Passage;
use crate::search::{Pose, Shape, Views, direction};
use crate::solid::Solid;
use itertools::Itertools;
use malachite::Rational;
use rug::Float;

/// A local maximum of the scale: the contacts and walls that hold it up, and its pose.
#[derive(Clone)]
pub struct Top {
    site: Site,
    stance: Stance,
    /// The coordinates that were pinned to choose one pose of a family.
    loose: Vec<usize>,
    /// A view inside the given walls, or zero if there are none or the view is fixed.
    inward: [f64; 3],
    radius: Rational,
}

impl Top {
    /// The maximum that a climb from `start` reaches, among the views with `wall·view ≥ 0` or at
    /// the fixed view. The vertices are centred, and lie in one field with the walls and that view.
    pub fn near(
        vertices: &[Vec3],
        shape: &Shape,
        walls: &[Vec3],
        fixed_view: Option<&Vec3>,
        start: &Pose,
        budget: Budget,
    ) -> Option<Self> {
        let walls = if fixed_view.is_some() { &[] } else { walls };
        let (site, stance) = approach(vertices, shape, walls, fixed_view, start, budget)?;
        let inward = Views::new(&walls.iter().map(direction).collect_vec())?.centre;
        let summit = |site: Site, stance| {
            let (stance, loose) = isolate(&site, stance, budget);
            Self { site, stance, loose, inward, radius: shape.radius.clone() }
        };
        // The plug's mirror image in the plane across the view casts the same shadow. In a family,
        // one of the two may stay where it is while the view moves.
        let plain = summit(site.clone(), stance.clone());
        let moves = plain.loose.iter().any(|i| QUATERNION.contains(i));
        let mirror = || {
            let site = site.mirrored();
            let stance = mirrored(stance).solved(&site, budget)?;
            let mirror = summit(site, stance);
            (mirror.lines().slides.len() > plain.lines().slides.len()).then_some(mirror)
        };
        let best = moves.then(mirror).flatten().unwrap_or(plain);
        (!budget.is_spent()).then_some(best)
    }

    fn lines(&self) -> Lines {
        Lines::new(&self.site, &self.stance, &self.loose)
    }

    fn touching(&mut self) -> Touching<'_> {
        Touching { site: &self.site, stance: &mut self.stance, loose: &self.loose }
    }

    /// The scale, to within `2^-bits`. Should the equations not refine, it has less precision.
    pub fn scale(&mut self, bits: u32) -> Float {
        self.stance.refine(&self.site, bits + 8, Budget::default());
        let precision = (bits + 8).min(self.stance.accuracy as u32);
        Float::with_val(precision, self.stance.x[NEED].recip_ref())
    }

    /// The pose in floating point.
    pub fn pose(&self) -> Pose {
        let x = self.stance.rough();
        let (view, scale) = (unit(&part(&x, VIEW)), x[NEED].recip());
        let mut quaternion = part(&x, QUATERNION);
        if self.site.is_mirrored {
            quaternion = half_turned(&view, &quaternion);
        }
        let radius = (Real::from(self.radius.clone()) * &self.site.body.size).to_f64();
        let shift = scaled(&part(&x, SHIFT), &(scale / radius));
        let shift = sub(&shift, &scaled(&view, &dot(&shift, &view)));
        Pose { view, quaternion: unit(&quaternion), shift, scale }
    }

    /// The sides of the hole's shadow and the vertices of the plug that touch.
    pub fn contacts(&self) -> Vec<([usize; 2], usize)> {
        let contact = |index: usize| match self.site.limits[index].0 {
            Limit::Contact { side, vertex } => Some((side, vertex)),
            Limit::Wall(_) => None,
        };
        self.stance.survey(&self.site).0.into_iter().filter_map(contact).collect()
    }

    /// The pose to within `2^-bits`, and the shift to within that share of the solid's size. The
    /// view is rational unless it is fixed or lies on walls or face planes, where it stays exactly.
    pub fn rounded(&mut self, bits: u32) -> Option<Touch> {
        self.touching().rounded(bits)
    }

    /// The true pose. Its contacts have been verified exactly.
    pub fn exact(&mut self, budget: Budget) -> Option<Touch> {
        self.exact_up_to(MAX_DEGREE, budget)
    }

    /// The true pose, if its field has at most about this degree over the rationals.
    pub fn exact_up_to(&mut self, degree: usize, budget: Budget) -> Option<Touch> {
        self.touching().exact(degree, budget)
    }

    /// The minimal polynomial that the digits of the scale suggest.
    pub fn polynomial(&mut self, budget: Budget) -> Option<Conjecture> {
        let field = self.site.body.vertices.iter().flatten().find_map(Real::field);
        let numbers = |bits: u32| {
            self.stance.refine(&self.site, bits, budget)?;
            let free = self.stance.free().into_iter().rev();
            let mut numbers = free.map(|i| Float::with_val(bits, &self.stance.x[i])).collect_vec();
            numbers[0].recip_mut();
            numbers.extend(field.map(|field| Real::generator(field).to_float(bits)));
            Some(numbers)
        };
        conjecture(numbers, budget)
    }

    /// A checked passage at a scale below the summit's, strictly inside the walls. An irrational
    /// scale is replaced by a rational just above it.
    pub fn passage(&mut self, solid: &Solid, scale: &Real) -> Option<Passage> {
        // The margin is looked for down to the length of the scale, and some more.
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
        // A thin shadow or a thin cell magnifies the errors.
        [8, 24, 72].into_iter().find_map(|more| {
            let passage = self.touching().passage(solid, &scale, &inward, bits + more)?;
            crate::kernel::check::passage(solid.vertices(), &passage).is_ok().then_some(passage)
        })
    }
}

/// The same shadows, for the site with the opposite plug.
fn mirrored(mut stance: Stance) -> Stance {
    let q = half_turned(&part(&stance.x, VIEW), &part(&stance.x, QUATERNION));
    let lead = largest(&q.each_ref().map(Float::to_f64));
    stance.x[QUATERNION].clone_from_slice(&scaled(&q, &q[lead].clone().recip()));
    stance.pins[QUATERNION].fill(None);
    stance.pins[QUATERNION.start + lead] = Some(Real::one());
    stance
}
