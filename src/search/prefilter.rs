//! The quick look for a passage that comes before any proof: many short climbs from random starts.
//!
//! Wide passages are found from anywhere. Thin ones tend to lie where the plug is seen nearly edge
//! on, or is barely tilted from the hole, so starts are drawn there too. A barely tilted plug would
//! just fall back onto the hole, and therefore first climbs with its tilt held.

use super::climb::Climb;
use super::contact::Pose;
use super::sample::Sampler;
use super::shadow::{Shadow, frame, orientation, turned};
use super::shape::Shape;
use super::tuning::{
    CELL_EFFORT_DIVISOR, EFFORT_BEFORE_PROOF, EFFORT_WITHOUT_PROOF, HALVING_EXCESS, LEAST_EFFORT,
    LEAST_GAIN, MOST_EFFORT, SHORTEST_SPECIAL_VIEW, STREAM_EFFORT, THOROUGH_EFFORT,
};
use super::views::Views;
use crate::algebra::number::vector::{add, cross, dot, neg, norm, scaled, sub, unit};
use crate::budget::Budget;
use rayon::prelude::*;
use std::f64::consts::TAU;
use std::sync::atomic::{AtomicU64, Ordering};

/// The effort is counted, not timed: [`THOROUGH_EFFORT`] up to 120 vertices and in proportion for
/// more, but less where there is much symmetry.
fn thorough(shape: &Shape) -> u64 {
    let (vertices, symmetries) = (shape.vertices.len() as u64, shape.symmetries as u64);
    THOROUGH_EFFORT * vertices.clamp(120, 2400) / 120 * vertices.min(symmetries) / symmetries
}

/// The effort that is worth spending before a proof at `scale`, which would find any passage itself.
pub fn effort(shape: &Shape, scale: f64) -> u64 {
    let orbits = shape.vertices.len() as f64 / shape.symmetries as f64;
    let at_one = EFFORT_BEFORE_PROOF * orbits * orbits
        / if shape.is_centrally_symmetric { 3.0 } else { 1.0 };
    let at_one = at_one.min(MOST_EFFORT.max(thorough(shape)) as f64);
    LEAST_EFFORT.max((at_one / (1.0 + (scale - 1.0).max(0.0) / HALVING_EXCESS)) as u64)
}

/// The same for one cell.
pub fn effort_in_cell(shape: &Shape, scale: f64) -> u64 {
    LEAST_EFFORT.max(effort(shape, scale) / CELL_EFFORT_DIVISOR)
}

/// The effort of a search that no proof follows, which would find what it misses.
pub fn effort_without_proof(shape: &Shape, scale: f64) -> u64 {
    effort(shape, scale).max(EFFORT_WITHOUT_PROOF)
}

/// A thorough search for a pose of more than `scale`, with `wall·view > 0` for all walls.
pub fn prefilter(
    shape: &Shape,
    scale: f64,
    walls: &[[f64; 3]],
    seed: u64,
    budget: Budget,
) -> Option<Pose> {
    Prefilter::new(shape, walls, seed).beyond(scale, thorough(shape), budget)
}

/// A search that can go on from one pose to a better one. It runs on all threads, and what it finds
/// does not depend on their number.
pub struct Prefilter<'a> {
    shape: &'a Shape,
    /// `None` if the walls leave no room.
    cell: Option<Views>,
    seed: u64,
    /// The first stream of random numbers that is not used up.
    stream: u64,
}

impl<'a> Prefilter<'a> {
    /// A search among the views with `wall·view > 0` for all walls.
    pub fn new(shape: &'a Shape, walls: &[[f64; 3]], seed: u64) -> Self {
        Self { shape, cell: Views::new(walls), seed, stream: 0 }
    }

    /// The top of the first hill that is higher than `scale`. The effort includes earlier calls.
    pub fn beyond(&mut self, scale: f64, effort: u64, budget: Budget) -> Option<Pose> {
        let end = effort.div_ceil(STREAM_EFFORT * self.shape.vertices.len() as u64);
        let (next, end) = (AtomicU64::new(self.stream), AtomicU64::new(end));
        let work = |_| {
            let streams = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let is_wanted =
                |&stream: &u64| stream < end.load(Ordering::Relaxed) && !budget.is_spent();
            let found = |stream| Some((stream, self.in_stream(stream, scale)?));
            let (stream, climb) = streams.take_while(is_wanted).find_map(found)?;
            end.fetch_min(stream, Ordering::Relaxed);
            Some((stream, climb))
        };
        let finds = (0..rayon::current_num_threads()).into_par_iter().filter_map(work);
        let (stream, climb) = finds.min_by_key(|&(stream, _)| stream)?;
        let top = climb.finish();
        self.stream = stream;
        Some(top)
    }

    /// The first climb of a stream that gets past `scale`.
    fn in_stream(&self, stream: u64, scale: f64) -> Option<Climb<'_>> {
        let (shape, random) = (self.shape, Sampler::new(self.seed, stream));
        let mut starts = Starts { shape, cell: self.cell.as_ref()?, random, cost: 0 };
        let (goal, mut round) = (scale * (1.0 + LEAST_GAIN), stream);
        while starts.cost < STREAM_EFFORT * shape.vertices.len() as u64 {
            let mut climb = match round % 3 {
                0 => starts.promising(),
                1 => starts.special(),
                _ => starts.tilted(),
            };
            if climb.keeps_tilt && !reaches(&mut climb, goal) {
                climb.release();
            }
            if reaches(&mut climb, goal) {
                if climb.keeps_tilt {
                    climb.release();
                }
                return Some(climb);
            }
            starts.cost += climb.cost;
            round += 1;
        }
        None
    }
}

/// Climbs until the scale exceeds `goal`, or the steps have become too small to get there.
fn reaches(climb: &mut Climb, goal: f64) -> bool {
    for step in 0..40 {
        let lack = goal - climb.scale();
        if lack < 0.0 {
            return true;
        }
        let patience = if step < 2 { 50.0 } else { 10.0 };
        if climb.step().is_none_or(|promise| patience * promise < lack) {
            break;
        }
    }
    climb.scale() > goal
}

struct Starts<'a> {
    shape: &'a Shape,
    cell: &'a Views,
    random: Sampler,
    cost: u64,
}

impl<'a> Starts<'a> {
    /// The largest of a few random shadows as the hole, and the smallest as the plug.
    fn promising(&mut self) -> Climb<'a> {
        let most = (self.shape.vertices.len() as f64 / 8.0).clamp(12.0, 200.0);
        let choices = self.random.magnitude(1.0, most) as usize;
        let mut extreme = |sign: f64, draw: fn(&mut Self) -> [f64; 3]| {
            let sized = |_| {
                let view = draw(self);
                (sign * self.shadow(&view).perimeter(), view)
            };
            let larger = |a: (f64, _), b: (f64, _)| if b.0 > a.0 { b } else { a };
            (0..choices).map(sized).fold((f64::MIN, [0.0, 0.0, 1.0]), larger).1
        };
        let hole = extreme(1.0, Self::hole_view);
        let plug = extreme(-1.0, |starts| starts.random.direction());
        self.aligned(&hole, &plug)
    }

    /// A plug seen from near a special view.
    fn special(&mut self) -> Climb<'a> {
        let (hole, plug) = (self.any_hole_view(), self.special_view());
        self.aligned(&hole, &plug)
    }

    /// A plug that is turned only a little from the hole.
    fn tilted(&mut self) -> Climb<'a> {
        let view = self.any_hole_view();
        let axis = unit(&cross(&view, &self.random.direction()));
        let [x, y, z] = scaled(&axis, &self.random.magnitude(0.003, 0.2));
        let mut climb = Climb::new(self.shape, self.cell, view, [2.0, x, y, z]);
        climb.keeps_tilt = true;
        climb
    }

    /// Starts from two views, with the best of some turns of the plug, judged by widths alone.
    fn aligned(&mut self, hole_view: &[f64; 3], plug_view: &[f64; 3]) -> Climb<'a> {
        let (hole, plug) = (self.shadow(hole_view), self.shadow(plug_view));
        let sides = hole.sides.iter().step_by(hole.sides.len() / 32 + 1);
        let widths: Vec<_> = sides.map(|m| (m, 1.0 + hole.support(&neg(m)))).collect();
        let mut best = (f64::INFINITY, [1.0, 0.0]);
        for _ in 0..16 {
            let (sin, cos) = self.random.between(0.0, TAU).sin_cos();
            let needs = widths.iter().map(|(side, width)| {
                let across = turned(side, &[cos, -sin]);
                (plug.support(&across) + plug.support(&neg(&across))) / width
            });
            let need = needs.fold(0.0, f64::max);
            if need < best.0 {
                best = (need, [cos, sin]);
            }
        }
        self.cost += 32 * (widths.len() * plug.corners.len()) as u64;
        let quaternion = orientation(&frame(plug_view), &frame(hole_view), best.1);
        Climb::new(self.shape, self.cell, *hole_view, quaternion)
    }

    fn shadow(&mut self, view: &[f64; 3]) -> Shadow {
        self.cost += 200 + 60 * self.shape.vertices.len() as u64;
        Shadow::new(&self.shape.vertices, &frame(view))
    }

    fn hole_view(&mut self) -> [f64; 3] {
        let view = self.random.direction();
        if self.cell.contains(&view) {
            return view;
        }
        let (edge, centre) = (self.cell.admit(&view), self.cell.centre);
        let depth = self.random.between(0.0, 1.0).powi(2);
        unit(&add(&edge, &scaled(&sub(&centre, &edge), &depth)))
    }

    fn any_hole_view(&mut self) -> [f64; 3] {
        if self.cell.walls.is_empty() && self.random.between(0.0, 1.0) < 0.5 {
            self.special_view()
        } else {
            self.hole_view()
        }
    }

    /// A view near the direction of an edge, or one that sees a face or two edge on.
    fn special_view(&mut self) -> [f64; 3] {
        let Shape { vertices, normals, edges, .. } = self.shape;
        let random = &mut self.random;
        let [a, b] = random.pick(edges).ends;
        let normal = random.pick(normals);
        let view = match random.pick(&[0, 1, 2]) {
            0 => sub(&vertices[a], &vertices[b]),
            1 => cross(normal, random.pick(normals)),
            _ => cross(normal, &random.direction()),
        };
        let view = if norm(&view) > SHORTEST_SPECIAL_VIEW { unit(&view) } else { *normal };
        let offset = random.direction();
        let sign = dot(&view, &offset).signum();
        let offset = scaled(&offset, &random.magnitude(0.003, 0.1));
        unit(&add(&scaled(&view, &sign), &offset))
    }
}
