//! Runs coverings for a strict system: picks the coefficients and the orders of the variables.
//!
//! The order can change the work by orders of magnitude, and no heuristic is always right. So a
//! few orders take turns, the likeliest with the largest share, each going on where it stopped.

mod basis;
mod covering;
mod fibre;
mod line;

use crate::algebra::number::Real;
use crate::algebra::polynomial::gcd::Divisors;
use crate::algebra::polynomial::meter::{Meter, Metered, Stop};
use crate::algebra::polynomial::recursive::Recursive;
use crate::algebra::polynomial::ring::Ring;
use crate::algebra::polynomial::sparse::Polynomial;
use crate::solver::formula::{Model, Search, StrictSystem, common_denominator};
use covering::Covering;
use itertools::Itertools;
use malachite::{Integer, Rational};
use std::cmp::Reverse;

/// The work of the first turn, and the share of the first order against that of each other.
const FIRST_TURN: u64 = 1 << 21;
const SHARE: u64 = 4;

struct Decomposition<'a, C> {
    system: &'a StrictSystem,
    meter: &'a Meter,
    /// Each order lists the variables that occur, from the first that gets a value.
    attempts: Vec<(Vec<usize>, Option<Covering<'a, C>>)>,
    /// Makes a coefficient of the ring from a number with no denominator.
    convert: fn(Real) -> C,
    turn: u64,
}

/// The decomposition of a system, ready to run.
pub fn start<'a>(system: &'a StrictSystem, meter: &'a Meter) -> Box<dyn Search + 'a> {
    fn boxed<'a, C: Ring + 'a>(
        system: &'a StrictSystem,
        meter: &'a Meter,
        convert: fn(Real) -> C,
    ) -> Box<dyn Search + 'a> {
        let attempts = orders(system).into_iter().map(|order| (order, None));
        Box::new(Decomposition {
            system,
            meter,
            attempts: attempts.collect(),
            convert,
            turn: FIRST_TURN,
        })
    }
    if coefficients(system).any(|c| c.field().is_some()) {
        return boxed(system, meter, |c| c);
    }
    let whole = |c: Real| Integer::try_from(&c.coefficients()[0]).expect("no denominator is left");
    boxed(system, meter, whole)
}

fn coefficients(system: &StrictSystem) -> impl Iterator<Item = &Real> {
    let terms = system.inequalities.iter().flat_map(Polynomial::terms);
    terms.map(|(_, c)| c)
}

/// Brown's order, which eliminates first the variable of least degree, then of least total degree
/// in its terms, then in the fewest terms; the order by the sum of degrees; and Brown's reversed.
fn orders(system: &StrictSystem) -> Vec<Vec<usize>> {
    let mut brown = vec![(0, 0, 0); system.variables];
    let mut sums = vec![0; system.variables];
    for p in &system.inequalities {
        let mut degrees = vec![0; system.variables];
        for (exponents, _) in p.terms() {
            let total: u32 = exponents.iter().sum();
            for (v, &e) in exponents.iter().enumerate().filter(|(_, e)| **e > 0) {
                brown[v] = (brown[v].0.max(e), brown[v].1.max(total), brown[v].2 + 1);
                degrees[v] = degrees[v].max(u64::from(e));
            }
        }
        sums.iter_mut().zip(degrees).for_each(|(sum, d)| *sum += d);
    }
    let used = (0..system.variables).filter(|&v| sums[v] > 0);
    let first = used.sorted_by_key(|&v| Reverse(brown[v])).collect_vec();
    let reversed = first.iter().rev().copied().collect_vec();
    let by_sum = reversed.iter().copied().sorted_by_key(|&v| Reverse(sums[v]));
    [first, by_sum.collect(), reversed].into_iter().unique().collect()
}

impl<'a, C: Ring> Decomposition<'a, C> {
    fn covering(&self, attempt: usize) -> Metered<Covering<'a, C>> {
        let (meter, order) = (self.meter, &self.attempts[attempt].0);
        let mut inequalities = Vec::new();
        for p in &self.system.inequalities {
            let (mut sum, denominator) = (Recursive::default(), common_denominator(p, meter)?);
            for (exponents, c) in p.terms() {
                let degree: u32 = exponents.iter().sum();
                meter.charge(200 + 20 * u64::from(degree) + order.len() as u64)?;
                let exponent = |&v: &usize| exponents.get(v).map_or(0, |&e| e as usize);
                let powers = order.iter().map(exponent).enumerate();
                let powers = powers.filter(|(_, e)| *e > 0).collect_vec();
                sum.add_term(&powers, &(self.convert)(c * &denominator));
            }
            inequalities.push(sum);
        }
        let divisors = Divisors::new(coefficients(self.system).find_map(Real::field), meter);
        Ok(Covering::new(&self.system.formula, inequalities, divisors))
    }

    fn go_on(&mut self, attempt: usize) -> Metered<Option<Model>> {
        if self.attempts[attempt].1.is_none() {
            self.attempts[attempt].1 = Some(self.covering(attempt)?);
        }
        let (order, covering) = &mut self.attempts[attempt];
        let point = covering.as_mut().expect("it was just made").run()?;
        Ok(point.map(|point| {
            let mut model = vec![Rational::default(); self.system.variables];
            for (&variable, value) in order.iter().zip(point) {
                model[variable] = value.to_rational();
            }
            model
        }))
    }
}

impl<C: Ring> Search for Decomposition<'_, C> {
    fn run(&mut self) -> Metered<Option<Model>> {
        loop {
            let mut attempt = 0;
            while attempt < self.attempts.len() {
                let units = self.turn / if attempt == 0 { 1 } else { SHARE };
                match self.meter.within(units, || self.go_on(attempt)) {
                    Ok(Some(answer)) => return Ok(answer),
                    Ok(None) => attempt += 1,
                    Err(Stop::Unable(_)) if self.attempts.len() > 1 => {
                        self.attempts.remove(attempt);
                    }
                    Err(stop) => return Err(stop),
                }
            }
            self.turn = self.turn.saturating_mul(2);
        }
    }
}
