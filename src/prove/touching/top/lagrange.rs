//! Lagrange's equations for the least need with some conditions held at zero, solved by the method
//! of Levenberg and Marquardt.
//!
//! With the square of the residual as its damping, that method converges quadratically even where
//! the conditions are redundant or the solutions form a family (Yamashita and Fukushima, 2001). At
//! a multiple solution it converges linearly, and needs more precision than it gives.

use super::condition::{COORDINATES, Condition, NEED, Point};
use super::linear::{Rows, damped_solution, kernel, least_smallness, smallness};
use super::site::Site;
use crate::algebra::number::Real;
use crate::algebra::number::vector::Scalar;
use crate::budget::Budget;
use itertools::Itertools;
use rug::Float;
use std::array::from_fn;

/// The bits to which the equations are solved while it is being settled which conditions hold.
const FIRST_BITS: i32 = 256;
/// The precision beyond the bits asked for.
const GUARD_BITS: i32 = 96;
/// A step with fewer zero bits than this leaves the neighbourhood.
const LEAP: i32 = 2;
/// The residual has to halve within this many steps.
const PATIENCE: u32 = 4;
/// About how far multipliers that are not unique are moved.
const SHAKE: f64 = 1.0 / 256.0;

/// A pose, with the equations that it solves or is to solve.
#[derive(Clone)]
pub struct Stance {
    pub x: Point<Float>,
    /// The coordinates that are constant. They always include one each of the view, the quaternion
    /// and the shift, which choose the chart.
    pub pins: Point<Option<Real>>,
    /// The conditions of the site that are held at zero, with their multipliers.
    pub held: Vec<(usize, Float)>,
    /// The residual is below `2^-solved`, and the error of `x` below about `2^-accuracy`.
    solved: i32,
    pub accuracy: i32,
}

impl Stance {
    pub fn new(x: Point<Float>, pins: Point<Option<Real>>) -> Self {
        Self { x, pins, held: Vec::new(), solved: 0, accuracy: 0 }
    }

    pub fn rough(&self) -> Point<f64> {
        self.x.each_ref().map(Float::to_f64)
    }

    /// The coordinates that are not pinned. The need is the last.
    pub fn free(&self) -> Vec<usize> {
        (0..COORDINATES).filter(|&i| self.pins[i].is_none()).collect()
    }

    pub fn holds(&self, index: usize) -> bool {
        self.held.iter().any(|(held, _)| *held == index)
    }

    pub fn hold(&mut self, index: usize, multiplier: f64) {
        self.held.push((index, Float::with_val(53, multiplier)));
    }

    /// A number that depends on the pose is taken for zero below `2^-noise`. While the conditions
    /// are chosen that is about 1e-48, and a nearer tie counts as a true one.
    pub fn noise(&self) -> i32 {
        self.accuracy * 5 / 8
    }

    /// Whether the solution is not a multiple one.
    pub fn is_regular(&self) -> bool {
        self.accuracy > self.solved * 3 / 4
    }

    /// The conditions that are zero, and the one that is most violated, if any is.
    pub fn survey(&self, site: &Site) -> (Vec<usize>, Option<usize>) {
        let (tight, others): (Vec<_>, Vec<_>) =
            site.close(&self.x).into_iter().partition(|(_, value)| smallness(value) > self.noise());
        let violated = others.into_iter().filter(|(_, value)| *value > 0);
        let worst = violated.max_by(|a, b| a.1.total_cmp(&b.1));
        (tight.into_iter().map(|(index, _)| index).collect(), worst.map(|(index, _)| index))
    }

    /// The solution near this stance, if there is one.
    pub fn solved(mut self, site: &Site, budget: Budget) -> Option<Self> {
        self.solve(site, FIRST_BITS, 2 * FIRST_BITS, budget).map(|()| self)
    }

    /// The solution with generic multipliers, and if possible positive ones. Where they are not
    /// unique, Newton's method is drawn to the few that make the solution a multiple one (Izmailov
    /// and Solodov).
    pub fn shaken(self, site: &Site, budget: Budget) -> Self {
        let gradients = self.conditions(site).iter().map(|c| c.gradient(&self.x)).collect_vec();
        let rows =
            self.free().into_iter().map(|i| gradients.iter().map(|g| g[i].clone()).collect());
        let changes = kernel(rows.collect(), self.held.len(), self.noise());
        if changes.is_empty() {
            return self;
        }
        let mut shaken = self.clone();
        for (change, k) in changes.iter().zip(2..) {
            let size = SHAKE / f64::from(k).sqrt() * f64::from(least_smallness(change)).exp2();
            let moved = |factor: f64| {
                let pairs = shaken.held.iter().zip(change);
                pairs.map(|((index, m), by)| (*index, by.clone() * factor + m)).collect_vec()
            };
            let debt =
                |held: &[(usize, Float)]| held.iter().map(|(_, m)| m.to_f64().min(0.0)).sum();
            let (up, down) = (moved(size), moved(-size));
            shaken.held = if f64::total_cmp(&debt(&up), &debt(&down)).is_ge() { up } else { down };
        }
        shaken.solved(site, budget).filter(|s| s.accuracy + 16 > self.accuracy).unwrap_or(self)
    }

    /// Brings the error below `2^-bits`.
    pub fn refine(&mut self, site: &Site, bits: u32, budget: Budget) -> Option<()> {
        while self.accuracy < bits as i32 {
            let needed = (i64::from(bits) + 32) * i64::from(self.solved) / i64::from(self.accuracy);
            let goal = needed.min(2 * i64::from(self.solved) - 32) as i32;
            let attempt = |factor: i32| {
                let mut next = self.clone();
                next.solve(site, goal, factor * goal + GUARD_BITS, budget)?;
                Some(next).filter(|next| next.accuracy > self.accuracy)
            };
            *self = self.is_regular().then(|| attempt(1)).flatten().or_else(|| attempt(2))?;
        }
        Some(())
    }

    fn solve(&mut self, site: &Site, goal: i32, precision: i32, budget: Budget) -> Option<()> {
        let bits = precision as u32;
        for (x, pin) in self.x.iter_mut().zip(&self.pins) {
            *x = pin.as_ref().map_or_else(|| Float::with_val(bits, &*x), |pin| pin.to_float(bits));
        }
        self.held.iter_mut().for_each(|(_, multiplier)| multiplier.set_prec(bits));
        let (conditions, free) = (self.conditions(site), self.free());
        let (mut best, mut idle) = (i32::MIN, 0);
        while idle < PATIENCE && !budget.is_spent() {
            let (rows, residual) = self.linearise(&conditions);
            let reached = least_smallness(&residual);
            // Below the floor, rounding errors would swamp the damping.
            let damping = Float::with_val(bits, 1) >> (2 * reached + 8).clamp(0, precision - 32);
            let step = damped_solution(&rows, &residual, &damping);
            let length = least_smallness(&step[..free.len()]);
            if length < LEAP {
                break;
            }
            free.iter().zip(&step).for_each(|(&i, by)| self.x[i] -= by);
            self.held.iter_mut().zip(&step[free.len()..]).for_each(|((_, m), by)| *m -= by);
            if reached >= goal {
                // A linear convergence has a few times its last step still to go.
                (self.solved, self.accuracy) = (goal, (length - 4).clamp(1, goal));
                return Some(());
            }
            (best, idle) = if reached > best { (reached, 0) } else { (best, idle + 1) };
        }
        None
    }

    fn conditions(&self, site: &Site) -> Vec<Condition<Float>> {
        self.held.iter().map(|(index, _)| site.precise(*index, self.x[NEED].prec())).collect()
    }

    /// The derivatives of the equations by the free coordinates and the multipliers, and their
    /// values.
    fn linearise(&self, conditions: &[Condition<Float>]) -> (Rows, Vec<Float>) {
        let (free, zero) = (self.free(), Float::new(self.x[NEED].prec()));
        let gradients = conditions.iter().map(|c| c.gradient(&self.x)).collect_vec();
        let mut curvature = from_fn(|_| from_fn(|_| zero.clone()));
        for (condition, (_, multiplier)) in conditions.iter().zip(&self.held) {
            condition.add_curvature(&self.x, multiplier, &mut curvature);
        }
        let stationary = free.iter().map(|&i| {
            let slopes = gradients.iter().map(|gradient| &gradient[i]);
            let terms = slopes.clone().zip(&self.held).map(|(slope, (_, m))| slope.times(m));
            let row = free.iter().map(|&j| &curvature[i.min(j)][i.max(j)]).chain(slopes);
            let start = Float::with_val(zero.prec(), u8::from(i == NEED));
            (row.cloned().collect_vec(), terms.fold(start, |sum, term| sum + term))
        });
        let touching = conditions.iter().zip(&gradients).map(|(condition, gradient)| {
            let row = free.iter().map(|&j| &gradient[j]).chain(conditions.iter().map(|_| &zero));
            (row.cloned().collect_vec(), condition.value(&self.x))
        });
        stationary.chain(touching).unzip()
    }

    /// Vectors that span the directions in which the pose solves the equations to first order.
    pub fn tangents(&self, site: &Site) -> Rows {
        let (free, zero) = (self.free(), Float::new(self.x[NEED].prec()));
        let rows = self.linearise(&self.conditions(site)).0;
        let spread = |vector: Vec<Float>| {
            let entry = |i| free.binary_search(&i).map_or(&zero, |at| &vector[at]).clone();
            (0..COORDINATES).map(entry).collect()
        };
        let vectors = kernel(rows, free.len() + self.held.len(), self.noise());
        vectors.into_iter().map(spread).collect()
    }
}
