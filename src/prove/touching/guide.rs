//! Guides make touching poses corners and edges of the regions.
//!
//! Bisection would never hit a pose with irrational coordinates. So a tree begins by inserting the
//! corners that its guides ask for, in exact numbers, and only then bisects.

use super::tuning::{ON_GUIDE, ON_SIDE, SAME_GUIDE};
use crate::algebra::number::vector::{cross, det, dot, identity, neg, norm, sub, unit};
use crate::algebra::number::{Real, Vec3, floats};
use crate::kernel::certificate::tree::{EDGES, SIDES};
use crate::kernel::check::{Atoms, Region};
use crate::prove::scene::Plug;
use crate::prove::tuning::SAME;
use itertools::iproduct;

/// A factor within this of 1, either way, is a normal floating-point number.
const RANGE: f64 = 1e300;

/// A place that the regions of a tree have to have on their rims.
#[derive(Clone)]
pub enum Guide {
    /// A view that has to be a corner.
    View(Vec3),
    /// The normal of a great circle of views, which has to run along sides.
    Circle(Vec3),
    /// An axis of turns from the anchor, which have to run along an edge.
    Axis(Vec3),
}

impl Guide {
    pub fn vector(&self) -> &Vec3 {
        let (Self::View(vector) | Self::Circle(vector) | Self::Axis(vector)) = self;
        vector
    }

    pub fn map(&self, change: impl Fn(&Real) -> Real) -> Self {
        let vector = self.vector().each_ref().map(change);
        match self {
            Self::View(_) => Self::View(vector),
            Self::Circle(_) => Self::Circle(vector),
            Self::Axis(_) => Self::Axis(vector),
        }
    }

    pub fn is_among(&self, guides: &[Self]) -> bool {
        let direction = |guide: &Self| unit(&floats(guide.vector()));
        let kind = std::mem::discriminant;
        guides.iter().any(|other| {
            kind(self) == kind(other)
                && norm(&cross(&direction(self), &direction(other))) < SAME_GUIDE
        })
    }

    /// Whether a pose, of unit view and turn, lies on what the guide marks.
    pub fn holds(&self, view: &[f64; 3], &[_, x, y, z]: &[f64; 4]) -> bool {
        let direction = unit(&floats(self.vector()));
        let distance = match self {
            Self::View(_) => norm(&cross(&direction, view)),
            Self::Circle(_) => dot(&direction, view).abs(),
            Self::Axis(_) => norm(&cross(&direction, &[x, y, z])),
        };
        distance < ON_GUIDE
    }

    /// The weights of the corner that the region lacks, if it lacks one.
    pub fn insertion(&self, region: &Region<Real>) -> Option<Vec<Real>> {
        match self {
            Self::View(view) => inside(&region.views, view).map(Vec::from),
            Self::Circle(normal) => {
                let heights = region.views.each_ref().map(|u| dot(normal, u));
                let crosses = |&&(i, j): &&(usize, usize)| {
                    heights[i].sign().is_ne() && heights[i].sign() == heights[j].sign().reverse()
                };
                let &(i, j) = EDGES[..SIDES].iter().find(crosses)?;
                let mut weights = vec![Real::zero(); 3];
                (weights[i], weights[j]) = (heights[j].abs(), heights[i].abs());
                Some(moderate(weights))
            }
            Self::Axis(axis) => {
                let axes = [1, 2, 3].map(|k| [1, 2, 3].map(|c| region.corners[k][c].clone()));
                let weights = inside(&axes, axis)
                    .or_else(|| inside(&axes, &neg(axis)))
                    .filter(|_| region.at_anchor)?;
                let share = (&weights[0] + &weights[1] + &weights[2]).recip()?;
                Some(
                    [Real::zero()]
                        .into_iter()
                        .chain(weights.map(|weight| weight * &share))
                        .collect(),
                )
            }
        }
    }
}

/// The `wanted` views at which the anchor's mirror image is another anchor of its layer. The rival
/// is then the reflection in the plane across the view.
pub fn mirror_views(plug: &Plug, wanted: impl Fn(&[f64; 3]) -> bool) -> Vec<Guide> {
    let atoms = Atoms::<Real>::new(plug.problem);
    let own = plug.rivals.iter().filter(|rival| rival.nearness.is_none());
    let reflections = own.filter(|rival| rival.is_fold && rival.quaternion[0].abs() < SAME);
    let views = iproduct!(reflections, [1.0, -1.0]).filter_map(|(rival, sign)| {
        let view = [1, 2, 3].map(|c| sign * rival.quaternion[c]);
        let (y, _) = wanted(&view).then(|| atoms.rival(rival.code).ok())??;
        let row = (0..3).max_by(|&a, &b| view[a].abs().total_cmp(&view[b].abs()))?;
        let normal = sub(&identity()[row], &y[row]);
        Some(Guide::View(if view[row] < 0.0 { neg(&normal) } else { normal }))
    });
    views.collect()
}

/// Weights for a multiple of `point`, if it lies in the closed cone and is none of its edges.
fn inside([a, b, c]: &[Vec3; 3], point: &Vec3) -> Option<[Real; 3]> {
    let sense = Real::from(det(a, b, c).sign() as i32);
    let weights =
        [det(point, b, c), det(a, point, c), det(a, b, point)].map(|weight| weight * &sense);
    let total: f64 = weights.iter().map(|weight| weight.to_f64().abs()).sum();
    let weights = weights
        .map(|weight| if weight.to_f64().abs() < ON_SIDE * total { Real::zero() } else { weight });
    let is_new = weights.iter().filter(|weight| weight.sign().is_gt()).count() > 1;
    let is_inside = is_new && weights.iter().all(|weight| weight.sign().is_ge());
    is_inside.then(|| moderate(weights.into()).try_into().ok()).flatten()
}

/// A multiple of the weights that sums to about 1. Dividing exactly would make them far longer.
fn moderate(weights: Vec<Real>) -> Vec<Real> {
    let total: f64 = weights.iter().map(Real::to_f64).sum();
    // Four bits of the mantissa are enough.
    let leading_bits = total.recip().clamp(RANGE.recip(), RANGE).to_bits() >> 48 << 48;
    let factor = Real::from_f64(f64::from_bits(leading_bits));
    weights.iter().map(|weight| weight * &factor).collect()
}
