//! Subdivision for systems with too many variables for Bernstein forms: boxes, infinite ones
//! included, that are contracted term by term and then halved.

use super::bounds::Enclosed;
use super::method::{Method, Step, exact};
use crate::algebra::number::Interval;
use crate::algebra::number::Real;
use crate::algebra::polynomial::meter::{Meter, Metered};
use crate::algebra::polynomial::recursive::scramble;
use crate::algebra::polynomial::sparse::Polynomial;
use crate::solver::formula::{Model, StrictSystem, Truth};
use malachite::Rational;

pub struct Terms<'a> {
    pub system: &'a StrictSystem,
    pub enclosed: Enclosed,
    pub meter: &'a Meter,
}

#[derive(Clone)]
pub struct Piece {
    pub ranges: Vec<Interval>,
    pub truths: Vec<Truth>,
    pub splits: Vec<u32>,
}

/// A point inside the range: its middle, or one a fair way from its only end.
fn middle(x: Interval) -> f64 {
    match (x.lo.is_finite(), x.hi.is_finite()) {
        (true, true) => x.lo / 2.0 + x.hi / 2.0,
        (true, false) => x.lo + x.lo.abs().max(1.0),
        (false, true) => x.hi - x.hi.abs().max(1.0),
        (false, false) => 0.0,
    }
    .clamp(f64::MIN, f64::MAX)
}

impl Terms<'_> {
    /// An arbitrary point near the centre. In many variables, centres alone are slow to leave the
    /// coordinate planes.
    fn scattered(&self, ranges: &[Interval]) -> Vec<f64> {
        let seed = scramble(self.meter.work());
        let reach = 1.0 / f64::from(1 << (seed >> 62));
        let coordinate = |(&x, v): (&Interval, u64)| {
            let radius = (x.hi - middle(x)).min(middle(x) - x.lo);
            let radius = if radius.is_finite() { radius } else { 4.0 };
            let noise = (scramble(seed ^ v) >> 48) as f64 / 32768.0 - 1.0;
            middle(x) + reach * radius * noise
        };
        ranges.iter().zip(0..).map(coordinate).collect()
    }
}

impl Method for Terms<'_> {
    type Piece = Piece;

    fn examine(&mut self, piece: &mut Piece) -> Metered<Step<Piece>> {
        let (formula, meter) = (&self.system.formula, self.meter);
        if !(self.enclosed).contract(formula, &mut piece.ranges, &mut piece.truths, meter)? {
            return Ok(Step::Closed);
        }
        let centre: Vec<f64> = piece.ranges.iter().map(|&x| middle(x)).collect();
        let open = formula.open(&piece.truths, false);
        let mut truths = Vec::new();
        for point in [&self.scattered(&piece.ranges), &centre] {
            let ranges: Vec<_> = point.iter().map(|&x| Interval::point(x)).collect();
            truths.clone_from(&piece.truths);
            for &i in &open {
                truths[i] = self.enclosed.truth(i, &ranges, meter)?;
            }
            if formula.truth(&truths) != Some(false) {
                let model: Model = point.iter().map(|&x| exact(x).unwrap_or_default()).collect();
                if self.system.is_solution(&model, meter)? {
                    return Ok(Step::Solution(model));
                }
            }
        }
        // Split the least split variable of the inequalities that fail at the centre.
        let failing = open.iter().filter(|&&i| truths[i] != Some(true));
        let terms = failing.flat_map(|&i| self.system.inequalities[i].terms());
        let variables = terms
            .flat_map(|(exponents, _)| (0..exponents.len()).filter(move |&v| exponents[v] > 0));
        let can_split =
            |&v: &usize| piece.ranges[v].lo < centre[v] && centre[v] < piece.ranges[v].hi;
        let Some(v) = variables.filter(can_split).min_by_key(|&v| piece.splits[v]) else {
            return Ok(Step::Stalled);
        };
        let mut halves = [piece.clone(), piece.clone()];
        (halves[0].ranges[v].hi, halves[1].ranges[v].lo) = (centre[v], centre[v]);
        halves.iter_mut().for_each(|half| half.splits[v] += 1);
        Ok(Step::Split(halves))
    }

    fn truths(piece: &Piece) -> &[Truth] {
        &piece.truths
    }

    fn bounds(&self, piece: &Piece) -> Vec<[Option<Rational>; 2]> {
        piece.ranges.iter().map(|x| [exact(x.lo), exact(x.hi)]).collect()
    }

    fn inequality(&self, _: &Piece, index: usize) -> Polynomial<Real> {
        self.system.inequalities[index].clone()
    }

    fn model(&self, _: &Piece, point: Model) -> Model {
        point
    }
}
