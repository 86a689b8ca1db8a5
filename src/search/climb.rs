//! Climbing to a locally best pose: sequential linear programming in a trust region.
//!
//! The linear program over the near contacts gives a step and the contacts that hold it. Where
//! they fix all coordinates, that converges quadratically. Elsewhere the optimum lies along a
//! curved ridge, and two remedies use the same contacts: a step that falls off the ridge is
//! projected back, and a damped Newton step on the Lagrangian follows the ridge.

use super::contact::{Contact, Move, Place, Pose, Scene};
use super::shape::Shape;
use super::simplex::{Affine, minimax};
use super::tuning::{
    COINCIDING_NEED, LEAST_DAMPING, LEAST_PROMISE, MAX_CLIMB_STEPS, MAX_TRUST_RADIUS,
    MIN_TRUST_RADIUS, MOST_CLIMB_EFFORT, NEARBY_GAIN, NEARBY_STEPS, SNUG_GAP, TILTED_STEPS,
    WALL_CLEARANCE,
};
use super::views::Views;
use crate::algebra::number::vector::{add, apply, dot, norm, scaled, unit};
use std::array::from_fn;

/// Climbs from the view and the quaternion of `start` to a local maximum of the scale, to about
/// 1e-14, among the views with `wall·view > 0` for all walls. A start outside is first moved in;
/// if the walls leave no room, the scale is 0. A climb that only brings the two shadows to
/// coincide is left about [`COINCIDING_NEED`] short of scale 1.
pub fn improve(shape: &Shape, start: &Pose, walls: &[[f64; 3]]) -> Pose {
    let Some(cell) = Views::new(walls) else {
        return Pose { scale: 0.0, ..*start };
    };
    Climb::new(shape, &cell, start.view, start.quaternion).finish()
}

/// Like [`improve`], in a few steps of at most `stride`. Where many poses have nearly the same scale,
/// a whole climb would wander far.
pub fn improve_nearby(shape: &Shape, start: &Pose, walls: &[[f64; 3]], stride: f64) -> Pose {
    let Some(cell) = Views::new(walls) else { return *start };
    let stride = stride.min(MAX_TRUST_RADIUS);
    let mut climb = Climb::new(shape, &cell, start.view, start.quaternion);
    (climb.radius, climb.reach, climb.stride) = (stride / 2.0, stride, stride);
    (0..NEARBY_STEPS).map_while(|_| climb.step().filter(|&gain| gain > NEARBY_GAIN)).for_each(drop);
    climb.scene.pose()
}

/// Like [`improve`], for a plug that is barely turned from the hole. It would just fall back onto
/// the hole, and so first climbs with its tilt held.
pub fn improve_tilted(shape: &Shape, start: &Pose, walls: &[[f64; 3]], effort: Effort) -> Pose {
    let Some(cell) = Views::new(walls) else { return *start };
    let mut climb = Climb::new(shape, &cell, start.view, start.quaternion);
    (climb.keeps_tilt, climb.effort) = (true, effort);
    let steps = if effort == Effort::Full { MAX_CLIMB_STEPS } else { TILTED_STEPS };
    (0..steps).map_while(|_| climb.step()).for_each(drop);
    climb.release();
    climb.finish()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// A climb ends once the shadows all but coincide.
    Usual,
    /// With its tilt held it goes on to the end, where a passage may be thinner than rounding.
    Full,
}

pub struct Climb<'a> {
    shape: &'a Shape,
    cell: &'a Views,
    scene: Scene,
    /// The trust regions of the linear step and of Newton's.
    radius: f64,
    reach: f64,
    /// The most that either may grow to.
    stride: f64,
    /// Whether the plug may not tilt back towards the orientation of the hole.
    pub keeps_tilt: bool,
    effort: Effort,
    /// The work so far, in the unit of [`Scene::cost`].
    pub cost: u64,
}

/// What holds the optimum of a linear program up.
#[derive(Default)]
struct Ridge {
    /// With their multipliers.
    contacts: Vec<(Contact, f64)>,
    /// Indices into [`Climb::bounds`].
    bounds: Vec<usize>,
    /// The length of the gradient of the Lagrangian.
    steepness: f64,
}

impl<'a> Climb<'a> {
    pub fn new(shape: &'a Shape, cell: &'a Views, view: [f64; 3], quaternion: [f64; 4]) -> Self {
        let scene = Scene::fitted(shape, cell.admit(&view), quaternion);
        Self {
            shape,
            cell,
            cost: scene.cost(),
            scene,
            radius: MAX_TRUST_RADIUS / 4.0,
            reach: MAX_TRUST_RADIUS,
            stride: MAX_TRUST_RADIUS,
            keeps_tilt: false,
            effort: Effort::Usual,
        }
    }

    pub fn scale(&self) -> f64 {
        self.scene.need.recip()
    }

    /// Lets the plug tilt freely again, with a fresh trust region.
    pub fn release(&mut self) {
        (self.keeps_tilt, self.effort) = (false, Effort::Usual);
        self.radius = self.tilt().1.min(MAX_TRUST_RADIUS) / 2.0;
    }

    pub fn finish(mut self) -> Pose {
        for _ in 0..MAX_CLIMB_STEPS {
            if self.step().is_none() {
                break;
            }
        }
        let Pose { view, quaternion, .. } = self.scene.pose();
        let refitted = Scene::fitted(self.shape, view, quaternion);
        if refitted.need < self.scene.need {
            self.scene = refitted;
        }
        self.scene.pose()
    }

    /// Takes a step, and gives the gain in scale that the linear model promised; `None` at the end.
    pub fn step(&mut self) -> Option<f64> {
        let (place, need) = (self.scene.place, self.scene.need);
        if !need.is_finite() || self.radius < MIN_TRUST_RADIUS || self.cost > MOST_CLIMB_EFFORT {
            return None;
        }
        let radius = self.freedom().map(|share| share * self.radius);
        let (contacts, mut rows) = self.scene.contacts(radius[2]);
        rows.extend(self.bounds(&place));
        self.cost += 40 * rows.len() as u64;
        let Some(best) = minimax(&rows, contacts.len(), &radius) else {
            self.radius /= 4.0;
            return Some(f64::INFINITY);
        };
        let promise = need - best.height;
        let is_trivial = self.effort == Effort::Usual
            && (1.0..1.0 + COINCIDING_NEED).contains(&need)
            && best.height > 1.0 - 0.1 * (need - 1.0)
            && self.scene.is_snug(SNUG_GAP);
        if promise < LEAST_PROMISE * need || is_trivial {
            return None;
        }

        let mut ridge = Ridge::default();
        let mut gradient = [0.0; 7];
        for &(row, weight) in &best.support {
            gradient = add(&gradient, &scaled(&rows[row].slope, &weight));
            match contacts.get(row) {
                Some(&contact) => ridge.contacts.push((contact, weight)),
                None => ridge.bounds.push(row - contacts.len()),
            }
        }
        let freedom = self.freedom();
        ridge.steepness = norm::<7>(&from_fn(|i| gradient[i] * freedom[i]));

        let trial = place.moved(&best.point, self.cell);
        self.attempt(trial);
        if need - self.scene.need < 0.75 * promise {
            self.attempt_on(&ridge, trial);
        }
        let kept = (need - self.scene.need) / promise;
        let used = (0..7).map(|i| best.point[i].abs() / freedom[i]);
        let used = used.filter(|x| x.is_finite()).fold(0.0, f64::max);
        self.radius = match kept {
            0.7.. => self.radius.max(2.0 * used).min(self.stride),
            0.25.. => self.radius,
            _ => used.min(self.radius) / 3.0,
        };
        let dimension = freedom.iter().filter(|&&share| share > 0.0).count();
        if kept < 0.7 && best.support.len() <= dimension {
            self.follow(&ridge);
        }
        Some(promise / (need * need))
    }

    /// The relative widths of the trust region. With the tilt kept, the view matters only in
    /// proportion to the tilt.
    fn freedom(&self) -> Move {
        let turn = if self.keeps_tilt { (3.0 * self.tilt().1).min(1.0) } else { 1.0 };
        let shift = turn * f64::from(!self.shape.is_centrally_symmetric);
        [1.0, 1.0, turn, turn, turn, shift, shift]
    }

    /// The axis, across the view, and about the angle of the plug's tilt from the hole.
    fn tilt(&self) -> ([f64; 2], f64) {
        let [w, x, y, z] = self.scene.place.quaternion;
        let [x, y, _] = apply(&self.scene.place.frame, &[x, y, z]);
        (scaled(&unit(&[x, y]), &w.signum()), 2.0 * x.hypot(y))
    }

    /// The functions of a move that must not be positive.
    fn bounds(&self, place: &Place) -> Vec<Affine<7>> {
        let walls = self.cell.walls.iter().map(|wall| {
            let [x, y, z] = apply(&place.frame, wall);
            Affine { value: WALL_CLEARANCE - z, slope: [-x, -y, 0.0, 0.0, 0.0, 0.0, 0.0] }
        });
        let tilt = self.keeps_tilt.then(|| {
            let [x, y] = self.tilt().0;
            Affine { value: 0.0, slope: [0.0, 0.0, -x, -y, 0.0, 0.0, 0.0] }
        });
        walls.chain(tilt).collect()
    }

    /// Goes to `place` if it is better.
    fn attempt(&mut self, place: Place) -> bool {
        let scene = Scene::new(self.shape, place);
        self.cost += scene.cost();
        let is_better = scene.need < self.scene.need;
        if is_better {
            self.scene = scene;
        }
        is_better
    }

    /// Goes to the point of the ridge nearest to `place`, if it is better.
    fn attempt_on(&mut self, ridge: &Ridge, place: Place) -> bool {
        let metric = from_fn(|i| from_fn(|j| f64::from(i == j)));
        let project = |place: Place| self.solve(ridge, &place, metric, 0.0);
        match project(place).and_then(project) {
            Some(place) => self.attempt(place),
            None => false,
        }
    }

    /// Tries Newton's step along the ridge, damped so that it is about `reach` long at most.
    fn follow(&mut self, ridge: &Ridge) {
        let place = self.scene.place;
        let (damping, freedom) = (ridge.steepness / self.reach + LEAST_DAMPING, self.freedom());
        let mut hessian = [[0.0; 7]; 7];
        for (contact, weight) in &ridge.contacts {
            let curvature = place.curvature(self.shape, contact);
            hessian = from_fn(|i| add(&hessian[i], &scaled(&curvature[i], weight)));
        }
        for i in (0..7).filter(|&i| freedom[i] > 0.0) {
            hessian[i][i] += damping / (freedom[i] * freedom[i]);
        }
        let trial = self.solve(ridge, &place, hessian, 1.0);
        let factor = match trial.is_some_and(|trial| self.attempt_on(ridge, trial)) {
            true => 4.0,
            false => 0.25,
        };
        self.reach = (self.reach * factor).clamp(self.radius.min(self.stride), self.stride);
    }

    /// Moves to the stationary point of `pull·h + ½ xᵀ hessian x` where, to first order, the
    /// contacts of the ridge all need `h` and its bounds are tight.
    fn solve(&self, ridge: &Ridge, place: &Place, hessian: [Move; 7], pull: f64) -> Option<Place> {
        let bounds = self.bounds(place);
        let contacts = ridge.contacts.iter();
        let needs = contacts.map(|(contact, _)| (place.need(self.shape, contact), 1.0));
        let rows = needs.chain(ridge.bounds.iter().map(|&i| (bounds[i], 0.0)));
        let mut system = [[0.0; 17]; 16];
        for (i, (row, lift)) in (8..).zip(rows) {
            for (k, slope) in row.slope.into_iter().enumerate() {
                (system[i][k], system[k][i]) = (slope, slope);
            }
            (system[i][7], system[7][i]) = (-lift, -lift);
            system[i][16] = lift * self.scene.need - row.value;
        }
        system[7][16] = -pull;
        for (i, share) in self.freedom().into_iter().enumerate() {
            if share > 0.0 {
                system[i][..7].copy_from_slice(&hessian[i]);
            } else {
                system[i] = from_fn(|k| f64::from(k == i));
            }
        }
        let solution = eliminate(&mut system[..8 + ridge.contacts.len() + ridge.bounds.len()]);
        let by: Move = from_fn(|i| solution[i]);
        (dot(&by, &by) < 1.0).then(|| place.moved(&by, self.cell))
    }
}

/// Gaussian elimination with partial pivoting. The right-hand side is the last column; a singular
/// system gives values that are not finite.
fn eliminate(system: &mut [[f64; 17]]) -> [f64; 16] {
    let size = system.len();
    for i in 0..size {
        let larger = |j: usize, k: usize| match system[k][i].abs() > system[j][i].abs() {
            true => k,
            false => j,
        };
        system.swap(i, (i..size).fold(i, larger));
        let pivot = system[i];
        for row in system[i + 1..].iter_mut().filter(|row| row[i] != 0.0) {
            let factor = row[i] / pivot[i];
            for k in i..17 {
                row[k] -= factor * pivot[k];
            }
        }
    }
    let mut solution = [0.0; 16];
    for i in (0..size).rev() {
        let known: f64 = (i + 1..size).map(|k| system[i][k] * solution[k]).sum();
        solution[i] = (system[i][16] - known) / system[i][i];
    }
    solution
}
