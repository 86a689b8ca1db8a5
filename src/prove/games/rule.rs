//! The checker's rule for a leaf of gaps, in plain floating point and with a margin.
//!
//! This is a fast twin of `kernel::check::Expansion`, for the two kinds of weight that games give. If it
//! were wrong, the checker would refuse the leaf.

use super::lanes::axpy;
use super::payoff::polar_rotation;
use crate::algebra::number::vector::{Matrix, add, cross, dot, scaled};
use crate::kernel::check::{Contact, PAIRS, Region};

/// One for each of the [`PAIRS`] of quaternion corners. The last two repeat the last pair.
type Lanes = [f64; 12];

/// The gaps that one monomial multiplies, as weighted sums.
#[derive(Clone, Copy, Default)]
pub struct Sum {
    /// Those of `d p_x`, `d p_y` and `d p_z`, for the edge `d` and the plug's point `p`.
    moments: Matrix<f64>,
    heights: [f64; 3],
    direction: [f64; 3],
}

impl Sum {
    #[inline(always)]
    pub fn add(&mut self, weight: f64, contact: &Contact<f64>) {
        let direction = scaled(&contact.direction, &weight);
        (0..3).for_each(|y| axpy(&mut self.moments[y], contact.point[y], &direction));
        axpy(&mut self.heights, weight, &contact.heights);
        self.direction = add(&self.direction, &direction);
    }
}

/// The rule on one region.
pub struct Rule<'a> {
    views: &'a [[f64; 3]; 3],
    /// The polar forms of `|q|² R(q)` and of `|q|²`.
    turns: [[Lanes; 3]; 3],
    lengths: Lanes,
    /// That of the checker's bound on the shift, or zero if the leaf leaves no shift.
    shift: Lanes,
}

impl<'a> Rule<'a> {
    /// `shift` has the coefficients of that bound. Pins leave out the pair at the anchor, which is zero.
    #[inline(always)]
    pub fn new(region: &'a Region<f64>, shift: Option<[f64; 10]>, only_pins: bool) -> Self {
        let zero = [0.0; 12];
        let mut rule =
            Self { views: &region.views, turns: [[zero; 3]; 3], lengths: zero, shift: zero };
        for lane in 0..12 {
            let pair = lane.clamp(usize::from(only_pins), 9);
            let (k, l) = PAIRS[pair];
            let (p, q) = (&region.corners[k], &region.corners[l]);
            for (lanes, row) in rule.turns.iter_mut().zip(polar_rotation(p, q)) {
                (0..3).for_each(|y| lanes[y][lane] = row[y]);
            }
            rule.lengths[lane] = dot(p, q);
            rule.shift[lane] =
                shift.map_or(0.0, |bound| bound[pair] * if k == l { 1.0 } else { 0.5 });
        }
        rule
    }

    /// Whether every coefficient exceeds `margin`, for constant weights.
    #[inline(always)]
    pub fn holds(&self, sum: &Sum, margin: f64) -> bool {
        self.holds_for(&[(sum, 0)], margin)
            && self.holds_for(&[(sum, 1)], margin)
            && self.holds_for(&[(sum, 2)], margin)
    }

    /// The same for weights that are linear in the view, with the sum of each corner.
    #[inline(always)]
    pub fn holds_linear(&self, sums: &[Sum; 3], margin: f64) -> bool {
        let mut holds = true;
        for i in 0..3 {
            let j = (i + 1) % 3;
            holds = holds
                && self.holds_for(&[(&sums[i], i)], margin)
                && self.holds_for(&[(&sums[i], j), (&sums[j], i)], margin);
        }
        holds
    }

    /// For one monomial in the view, to which each of these sums adds its value at a view corner.
    #[inline(always)]
    fn holds_for(&self, parts: &[(&Sum, usize)], margin: f64) -> bool {
        let (mut normals, mut height, mut residue) = ([[0.0; 3]; 3], 0.0, [0.0; 3]);
        for &(sum, view) in parts {
            let u = &self.views[view];
            (0..3).for_each(|y| normals[y] = add(&normals[y], &cross(&sum.moments[y], u)));
            height += sum.heights[view];
            residue = add(&residue, &cross(&sum.direction, u));
        }
        let mut values = [0.0; 12];
        for (x, turns) in self.turns.iter().enumerate() {
            for (normal, turn) in normals.iter().zip(turns) {
                axpy(&mut values, normal[x], turn);
            }
        }
        axpy(&mut values, -height, &self.lengths);
        axpy(&mut values, -(residue[0].abs() + residue[1].abs() + residue[2].abs()), &self.shift);
        values.iter().fold(true, |holds, &value| holds & (value > margin))
    }
}
