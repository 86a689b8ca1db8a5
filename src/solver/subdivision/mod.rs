//! Interval branch and bound for any strict system.
//!
//! Contraction first finds what bounds the variables have. The rest of space is cut into boxes,
//! widest first, until each is shown to hold no solution or a point tried in one is a solution. The
//! solutions form an open set, so the faces of boxes can be ignored, and any solution is found in
//! the end. Where inequalities just touch, boxes may stay open at every size; those can be offered
//! to the cylindrical decomposition.

mod bernstein;
mod bounds;
mod chart;
mod forms;
mod game;
mod method;
mod queue;
mod terms;

use crate::algebra::polynomial::meter::{Meter, Metered};
use crate::algebra::polynomial::sparse::Polynomial;
use crate::solver::formula::{Model, Search, StrictSystem};
use bernstein::Degrees;
use bounds::{EVERYTHING, Enclosed};
use chart::Chart;
use forms::Forms;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Ceiling, Floor};
use method::exact;
use queue::Queue;
use terms::Terms;

/// Bernstein forms are used up to this many coefficients, and this degree in one variable.
const MAX_COEFFICIENTS: usize = 1 << 13;
const MAX_DEGREE: usize = 128;
/// How many boxes are examined before the next chart joins the queue.
const STEPS_PER_CHART: usize = 4;
/// A variable with a wider range than this counts as unbounded.
const WIDEST: u32 = 1 << 16;

enum State<'a> {
    Fresh,
    Empty,
    Terms(Queue<'a, Terms<'a>>),
    Forms {
        queue: Queue<'a, Forms<'a>>,
        next_chart: Option<Chart>,
        bounds: Vec<[Option<Rational>; 2]>,
    },
}

pub struct Subdivision<'a> {
    system: &'a StrictSystem,
    offers: bool,
    meter: &'a Meter,
    state: State<'a>,
}

impl<'a> Subdivision<'a> {
    /// With `offers`, boxes with few open inequalities go to the cylindrical decomposition.
    pub fn new(system: &'a StrictSystem, offers: bool, meter: &'a Meter) -> Self {
        Self { system, offers, meter, state: State::Fresh }
    }

    fn prepare(&self) -> Metered<State<'a>> {
        let (system, meter) = (self.system, self.meter);
        let enclosed = Enclosed::new(system, meter)?;
        let mut ranges = vec![EVERYTHING; system.variables];
        let mut truths = vec![None; system.inequalities.len()];
        if !enclosed.contract(&system.formula, &mut ranges, &mut truths, meter)? {
            return Ok(State::Empty);
        }
        let mut degrees = vec![0; system.variables];
        for (exponents, _) in system.inequalities.iter().flat_map(Polynomial::terms) {
            for (degree, &e) in degrees.iter_mut().zip(exponents) {
                *degree = (e as usize).max(*degree);
            }
        }
        let shape = Degrees(degrees);
        if shape.size() > MAX_COEFFICIENTS || shape.0.iter().any(|&d| d > MAX_DEGREE) {
            let splits = vec![0; system.variables];
            let method = Terms { system, enclosed, meter };
            let mut queue = Queue::new(method, system, self.offers, meter);
            queue.push(terms::Piece { ranges, truths, splits }, 0);
            return Ok(State::Terms(queue));
        }
        let ends = ranges.iter().map(|range| [exact(range.lo), exact(range.hi)]);
        let mut bounds: Vec<_> = ends.map(shortened).collect();
        self.tighten(&mut bounds);
        let is_bounded = |v: usize| matches!(&bounds[v], [Some(lo), Some(hi)] if hi - lo <= WIDEST);
        let unbounded = (0..system.variables).filter(|&v| shape.0[v] > 0 && !is_bounded(v));
        let chart = Chart::inner(system, &unbounded.collect::<Vec<_>>(), meter)?;
        Ok(State::Forms {
            queue: Queue::new(Forms { system, meter }, system, self.offers, meter),
            next_chart: Some(chart),
            bounds,
        })
    }

    /// Takes over exactly the rational bounds that the formula states.
    fn tighten(&self, bounds: &mut [[Option<Rational>; 2]]) {
        let unknown = vec![None; self.system.inequalities.len()];
        for i in self.system.formula.open(&unknown, true) {
            let p = &self.system.inequalities[i];
            let mut terms = p.terms().rev();
            let (Some((exponents, slope)), 1) = (terms.next(), p.degree()) else {
                continue;
            };
            let end = match terms.next() {
                None => Some(Rational::default()),
                Some(([], constant)) => (-constant / slope).as_rational(),
                Some(_) => None,
            };
            let (Some(end), [lo, hi]) = (end, &mut bounds[exponents.len() - 1]) else {
                continue;
            };
            if slope.sign().is_gt() {
                *lo = lo.take().max(Some(end));
            } else if hi.as_ref().is_none_or(|hi| end < *hi) {
                *hi = Some(end);
            }
        }
    }
}

/// A slightly wider range with short ends, which keep the exact arithmetic short.
fn shortened([lo, hi]: [Option<Rational>; 2]) -> [Option<Rational>; 2] {
    let width = lo.as_ref().zip(hi.as_ref()).map(|(lo, hi)| hi - lo);
    let bits = 6 - width.map_or(0, |width| width.floor_log_base_2_abs().min(0));
    [
        lo.map(|lo| Rational::from((lo << bits).floor()) >> bits),
        hi.map(|hi| Rational::from((hi << bits).ceiling()) >> bits),
    ]
}

impl Search for Subdivision<'_> {
    fn run(&mut self) -> Metered<Option<Model>> {
        loop {
            match &mut self.state {
                State::Fresh => self.state = self.prepare()?,
                State::Empty => return Ok(None),
                State::Terms(queue) => {
                    if let Some(model) = queue.step()? {
                        return Ok(Some(model));
                    } else if let Some(answer) = queue.answer() {
                        return answer;
                    }
                }
                State::Forms { queue, next_chart, bounds } => {
                    if let Some(chart) = next_chart {
                        self.meter.charge(1000)?;
                        if let Some(ranges) = chart.ranges(bounds) {
                            queue.push(queue.method.root(chart, ranges)?, 0);
                        }
                        *next_chart = chart.next();
                    } else if let Some(answer) = queue.answer() {
                        return answer;
                    }
                    for _ in 0..STEPS_PER_CHART {
                        if let Some(model) = queue.step()? {
                            return Ok(Some(model));
                        }
                    }
                }
            }
        }
    }
}
