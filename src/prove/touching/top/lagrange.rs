//! Solving Lagrange's equations for a top, to any precision.
//!
//! Suppose that the *active* conditions `gᵢ`, those that are required to be zero, are known. At a
//! minimum of the inverse scale `h` there are multipliers `λᵢ` with `∇h + Σ λᵢ ∇gᵢ = 0` and
//! `gᵢ = 0`. These equations are solved by Newton's method, with the damping of Levenberg and
//! Marquardt.
//!
//! With the square of the residual as its damping, that method converges quadratically even where
//! the conditions are redundant or the solutions form a family (Yamashita and Fukushima, 2001). At
//! a multiple solution it converges linearly, and needs more precision than it gives.

use super::condition::{COORDINATES, Condition, INVERSE_SCALE, Point};
use super::linear::{Rows, damped_solution, kernel, least_smallness, smallness};
use super::problem::Problem;
use super::tuning::{
    MAX_IDLE_STEPS, MIN_STEP_SMALLNESS, MULTIPLIER_PERTURBATION, NEWTON_GUARD_BITS, TRIAL_BITS,
};
use crate::algebra::number::Real;
use crate::algebra::number::vector::Scalar;
use crate::budget::Budget;
use itertools::Itertools;
use rug::Float;
use std::array::from_fn;

/// A condition that is required to be zero, with its Lagrange multiplier.
#[derive(Clone)]
pub struct Active {
    /// Its index in the problem.
    pub index: usize,
    pub multiplier: Float,
}

/// How the conditions of a problem stand at a pose.
pub struct Survey {
    /// Those that are zero, whether they are active or not.
    pub tight: Vec<usize>,
    /// The most positive of the others, if any is positive.
    pub most_violated: Option<usize>,
}

/// A candidate for a top: a pose, with the equations that it solves or is about to solve.
#[derive(Clone)]
pub struct Candidate {
    pub x: Point<Float>,
    /// The exact values of the coordinates that are not solved for. These always include one each
    /// of the view, the quaternion and the shift, which choose the chart.
    pub fixed: Point<Option<Real>>,
    pub active: Vec<Active>,
    /// The residual of the equations is below `2^-residual_bits`.
    residual_bits: i32,
    /// The error of `x` is below about `2^-accuracy`.
    pub accuracy: i32,
}

impl Candidate {
    pub fn new(x: Point<Float>, fixed: Point<Option<Real>>) -> Self {
        Self { x, fixed, active: Vec::new(), residual_bits: 0, accuracy: 0 }
    }

    /// The pose in floating point.
    pub fn rough(&self) -> Point<f64> {
        self.x.each_ref().map(Float::to_f64)
    }

    /// The coordinates that are not fixed. The inverse scale is the last.
    pub fn free(&self) -> Vec<usize> {
        (0..COORDINATES).filter(|&i| self.fixed[i].is_none()).collect()
    }

    pub fn is_active(&self, index: usize) -> bool {
        self.active.iter().any(|active| active.index == index)
    }

    pub fn activate(&mut self, index: usize, multiplier: f64) {
        self.active.push(Active { index, multiplier: Float::with_val(53, multiplier) });
    }

    /// A number that depends on the pose counts as zero below `2^-zero_bits`. While the active
    /// conditions are being chosen that is about 1e-48, so a nearer tie counts as a true one.
    pub fn zero_bits(&self) -> i32 {
        self.accuracy * 5 / 8
    }

    /// Whether the solution is simple. At a multiple one, the error is far larger than the
    /// residual.
    pub fn is_regular(&self) -> bool {
        self.accuracy > self.residual_bits * 3 / 4
    }

    /// Evaluates the conditions of the problem at this pose.
    pub fn survey(&self, problem: &Problem) -> Survey {
        let (tight, others): (Vec<_>, Vec<_>) = problem
            .nearly_tight(&self.x)
            .into_iter()
            .partition(|c| smallness(&c.value) > self.zero_bits());
        let violated = others.into_iter().filter(|c| c.value > 0);
        let worst = violated.max_by(|a, b| a.value.total_cmp(&b.value));
        Survey {
            tight: tight.iter().map(|c| c.index).collect(),
            most_violated: worst.map(|c| c.index),
        }
    }

    /// The solution near this candidate, to [`TRIAL_BITS`], if there is one.
    pub fn solved(mut self, problem: &Problem, budget: Budget) -> Option<Self> {
        self.solve(problem, TRIAL_BITS, 2 * TRIAL_BITS, budget).map(|()| self)
    }

    /// The same solution with generic multipliers, positive if possible. Where the multipliers are
    /// not unique, Newton's method is drawn to the few that make the solution a multiple one
    /// (Izmailov and Solodov), so they are moved away from those.
    pub fn with_generic_multipliers(self, problem: &Problem, budget: Budget) -> Self {
        let gradients = self.conditions(problem).iter().map(|c| c.gradient(&self.x)).collect_vec();
        let rows =
            self.free().into_iter().map(|i| gradients.iter().map(|g| g[i].clone()).collect());
        let changes = kernel(rows.collect(), self.active.len(), self.zero_bits());
        if changes.is_empty() {
            return self;
        }
        let mut perturbed = self.clone();
        for (change, k) in changes.iter().zip(2..) {
            let size = MULTIPLIER_PERTURBATION / f64::from(k).sqrt()
                * f64::from(least_smallness(change)).exp2();
            let moved = |factor: f64| {
                let pairs = perturbed.active.iter().zip(change);
                pairs
                    .map(|(active, by)| Active {
                        index: active.index,
                        multiplier: by.clone() * factor + &active.multiplier,
                    })
                    .collect_vec()
            };
            let deficit =
                |active: &[Active]| active.iter().map(|a| a.multiplier.to_f64().min(0.0)).sum();
            let (up, down) = (moved(size), moved(-size));
            perturbed.active =
                if f64::total_cmp(&deficit(&up), &deficit(&down)).is_ge() { up } else { down };
        }
        perturbed
            .solved(problem, budget)
            .filter(|s| s.accuracy + 16 > self.accuracy)
            .unwrap_or(self)
    }

    /// Brings the error below `2^-bits`, nearly doubling the bits in each round.
    pub fn refine(&mut self, problem: &Problem, bits: u32, budget: Budget) -> Option<()> {
        while self.accuracy < bits as i32 {
            let needed =
                (i64::from(bits) + 32) * i64::from(self.residual_bits) / i64::from(self.accuracy);
            let goal = needed.min(2 * i64::from(self.residual_bits) - 32) as i32;
            let attempt = |factor: i32| {
                let mut next = self.clone();
                next.solve(problem, goal, factor * goal + NEWTON_GUARD_BITS, budget)?;
                Some(next).filter(|next| next.accuracy > self.accuracy)
            };
            *self = self.is_regular().then(|| attempt(1)).flatten().or_else(|| attempt(2))?;
        }
        Some(())
    }

    /// Runs Newton's method with `precision` bits, until the residual is below `2^-goal`.
    fn solve(
        &mut self,
        problem: &Problem,
        goal: i32,
        precision: i32,
        budget: Budget,
    ) -> Option<()> {
        let bits = precision as u32;
        for (x, value) in self.x.iter_mut().zip(&self.fixed) {
            *x = value
                .as_ref()
                .map_or_else(|| Float::with_val(bits, &*x), |value| value.to_float(bits));
        }
        self.active.iter_mut().for_each(|active| active.multiplier.set_prec(bits));
        let (conditions, free) = (self.conditions(problem), self.free());
        let (mut best, mut idle) = (i32::MIN, 0);
        while idle < MAX_IDLE_STEPS && !budget.is_spent() {
            let (rows, residual) = self.linearise(&conditions);
            let reached = least_smallness(&residual);
            // The damping has a lower limit, below which rounding errors would swamp it.
            let damping = Float::with_val(bits, 1) >> (2 * reached + 8).clamp(0, precision - 32);
            let step = damped_solution(&rows, &residual, &damping);
            let length = least_smallness(&step[..free.len()]);
            if length < MIN_STEP_SMALLNESS {
                break;
            }
            free.iter().zip(&step).for_each(|(&i, by)| self.x[i] -= by);
            self.active.iter_mut().zip(&step[free.len()..]).for_each(|(a, by)| a.multiplier -= by);
            if reached >= goal {
                // If convergence is linear, the remaining error is a few times the last step.
                (self.residual_bits, self.accuracy) = (goal, (length - 4).clamp(1, goal));
                return Some(());
            }
            (best, idle) = if reached > best { (reached, 0) } else { (best, idle + 1) };
        }
        None
    }

    /// The active conditions, in the precision of the pose.
    fn conditions(&self, problem: &Problem) -> Vec<Condition<Float>> {
        self.active.iter().map(|a| problem.precise(a.index, self.x[INVERSE_SCALE].prec())).collect()
    }

    /// The Jacobian of Lagrange's equations, with respect to the free coordinates and then the
    /// multipliers, and their residual.
    fn linearise(&self, conditions: &[Condition<Float>]) -> (Rows, Vec<Float>) {
        let (free, zero) = (self.free(), Float::new(self.x[INVERSE_SCALE].prec()));
        let gradients = conditions.iter().map(|c| c.gradient(&self.x)).collect_vec();
        let mut curvature = from_fn(|_| from_fn(|_| zero.clone()));
        for (condition, active) in conditions.iter().zip(&self.active) {
            condition.add_curvature(&self.x, &active.multiplier, &mut curvature);
        }
        let stationary = free.iter().map(|&i| {
            let slopes = gradients.iter().map(|gradient| &gradient[i]);
            let terms =
                slopes.clone().zip(&self.active).map(|(slope, a)| slope.times(&a.multiplier));
            let row = free.iter().map(|&j| &curvature[i.min(j)][i.max(j)]).chain(slopes);
            let start = Float::with_val(zero.prec(), u8::from(i == INVERSE_SCALE));
            (row.cloned().collect_vec(), terms.fold(start, |sum, term| sum + term))
        });
        let vanishing = conditions.iter().zip(&gradients).map(|(condition, gradient)| {
            let row = free.iter().map(|&j| &gradient[j]).chain(conditions.iter().map(|_| &zero));
            (row.cloned().collect_vec(), condition.value(&self.x))
        });
        stationary.chain(vanishing).unzip()
    }

    /// Vectors that span the directions in which the pose can move and still solve the equations,
    /// to first order.
    pub fn tangents(&self, problem: &Problem) -> Rows {
        let (free, zero) = (self.free(), Float::new(self.x[INVERSE_SCALE].prec()));
        let rows = self.linearise(&self.conditions(problem)).0;
        let spread = |vector: Vec<Float>| {
            let entry = |i| free.binary_search(&i).map_or(&zero, |at| &vector[at]).clone();
            (0..COORDINATES).map(entry).collect()
        };
        let vectors = kernel(rows, free.len() + self.active.len(), self.zero_bits());
        vectors.into_iter().map(spread).collect()
    }
}
