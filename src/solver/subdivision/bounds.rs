//! Bounds on the variables, by interval arithmetic on the terms of each inequality.
//!
//! If `c·xᵉ·m + rest > 0`, then `c·xᵉ·m > −sup(rest)`, which bounds `x` by what is known of the
//! factor `c·m`. This costs one pass over the terms in any number of variables, and copes with
//! infinite ranges.

use crate::algebra::number::Interval;
use crate::algebra::polynomial::meter::{Meter, Metered};
use crate::solver::formula::{Formula, StrictSystem, Truth};

const ROUNDS: usize = 8;

pub const EVERYTHING: Interval = Interval { lo: f64::NEG_INFINITY, hi: f64::INFINITY };

struct Term {
    coefficient: Interval,
    powers: Vec<(usize, u32)>,
}

/// The inequalities of a system, with enclosures for coefficients.
pub struct Enclosed(Vec<Vec<Term>>);

/// A product in which zero times anything is zero, and signs survive rounding.
fn times(a: Interval, b: Interval) -> Interval {
    let mut product = Interval { lo: f64::INFINITY, hi: f64::NEG_INFINITY };
    for (x, y) in [(a.lo, b.lo), (a.lo, b.hi), (a.hi, b.lo), (a.hi, b.hi)] {
        let (lo, hi) = match x * y {
            _ if x == 0.0 || y == 0.0 => (0.0, 0.0),
            z if z.is_nan() => return EVERYTHING,
            z if (x > 0.0) == (y > 0.0) => (z.next_down().max(0.0), z.next_up()),
            z => (z.next_down(), z.next_up().min(0.0)),
        };
        (product.lo, product.hi) = (product.lo.min(lo), product.hi.max(hi));
    }
    product
}

fn power(x: Interval, exponent: u32) -> Interval {
    let of = |end: f64| {
        let end = Interval::point(end);
        (1..exponent).fold(end, |power, _| times(power, end))
    };
    let (first, last) = (of(x.lo), of(x.hi));
    let has_zero_inside = exponent.is_multiple_of(2) && x.lo < 0.0 && x.hi > 0.0;
    Interval {
        lo: if has_zero_inside { 0.0 } else { first.lo.min(last.lo) },
        hi: first.hi.max(last.hi),
    }
}

/// Encloses the root of `|value|`. It is found by bisection over the floating-point numbers, so it
/// does not depend on the platform's `pow`.
fn root(value: f64, exponent: u32) -> Interval {
    let value = value.abs();
    if exponent == 1 || value == 0.0 {
        return Interval::point(value);
    }
    let threshold = |is_below: &dyn Fn(Interval) -> bool| {
        let (mut lo, mut hi) = (0, f64::INFINITY.to_bits());
        while hi - lo > 1 << 24 {
            let middle = lo + (hi - lo) / 2;
            if is_below(power(Interval::point(f64::from_bits(middle)), exponent)) {
                lo = middle;
            } else {
                hi = middle;
            }
        }
        (f64::from_bits(lo), f64::from_bits(hi))
    };
    Interval {
        lo: threshold(&|power| power.hi <= value).0,
        hi: threshold(&|power| power.lo < value).1,
    }
}

/// Narrows `x`, given that `xᵉ ≥ least`.
fn at_least(x: &mut Interval, exponent: u32, least: f64) {
    if exponent % 2 == 1 {
        let root = root(least, exponent);
        x.lo = x.lo.max(if least < 0.0 { -root.hi } else { root.lo });
    } else if least > 0.0 {
        away_from_zero(x, exponent, least);
    }
}

/// Narrows `x`, given that `|x|ᵉ ≥ least ≥ 0`.
fn away_from_zero(x: &mut Interval, exponent: u32, least: f64) {
    let distance = root(least, exponent).lo;
    if x.lo > -distance {
        x.lo = x.lo.max(distance);
    } else if x.hi < distance {
        x.hi = x.hi.min(-distance);
    }
}

/// Narrows `x`, given that `xᵉ ≤ most`.
fn at_most(x: &mut Interval, exponent: u32, most: f64) {
    let root = root(most, exponent);
    x.hi = x.hi.min(if most < 0.0 { -root.lo } else { root.hi });
    if exponent.is_multiple_of(2) {
        x.lo = x.lo.max(if most < 0.0 { root.lo } else { -root.hi });
    }
}

impl Term {
    /// The range of the term, without one of its variables if one is given.
    fn range(&self, ranges: &[Interval], without: Option<usize>) -> Interval {
        let powers = self.powers.iter().filter(|(v, _)| Some(*v) != without);
        powers.fold(self.coefficient, |c, &(v, e)| times(c, power(ranges[v], e)))
    }

    fn cost(&self) -> u64 {
        40 + self.powers.iter().map(|&(_, e)| 40 * u64::from(e)).sum::<u64>()
    }

    /// Narrows its variables, given that the term exceeds `least`.
    fn narrow(&self, ranges: &mut [Interval], least: f64, meter: &Meter) -> Metered<()> {
        for &(v, exponent) in &self.powers {
            meter.charge(self.cost())?;
            let factor = self.range(ranges, Some(v));
            let is_positive = factor.lo >= 0.0;
            let size = if is_positive { factor } else { -factor };
            // Now ±xᵉ·size > least, and the worst size is the largest or the smallest.
            let largest = size.hi.abs().max(size.lo.abs());
            let bound = match least {
                _ if least > 0.0 => (least / largest).next_down().max(0.0),
                _ if size.lo < 0.0 => continue,
                0.0 => 0.0,
                _ => (least / size.lo.abs()).next_down(),
            };
            if !bound.is_finite() {
                continue;
            }
            meter.charge(2000 * u64::from(exponent - 1))?;
            if size.lo < 0.0 {
                away_from_zero(&mut ranges[v], exponent, bound);
            } else if is_positive {
                at_least(&mut ranges[v], exponent, bound);
            } else {
                at_most(&mut ranges[v], exponent, -bound);
            }
        }
        Ok(())
    }
}

impl Enclosed {
    pub fn new(system: &StrictSystem, meter: &Meter) -> Metered<Self> {
        let mut inequalities = Vec::new();
        for p in &system.inequalities {
            meter.charge(500 * p.terms().len() as u64)?;
            let terms = p.terms().map(|(exponents, c)| Term {
                coefficient: c.enclosure(),
                powers: (0..).zip(exponents.iter().copied()).filter(|(_, e)| *e > 0).collect(),
            });
            inequalities.push(terms.collect());
        }
        Ok(Self(inequalities))
    }

    /// The truth of an inequality throughout the closed box, if it is plain from the terms.
    pub fn truth(&self, inequality: usize, ranges: &[Interval], meter: &Meter) -> Metered<Truth> {
        let mut sum = Interval::point(0.0);
        for term in &self.0[inequality] {
            meter.charge(term.cost())?;
            sum = sum + term.range(ranges, None);
        }
        Ok((sum.lo > 0.0 || sum.hi <= 0.0).then_some(sum.lo > 0.0))
    }

    /// Shrinks the box without losing a solution, and decides inequalities on it. Returns whether
    /// it may still hold a solution.
    pub fn contract(
        &self,
        formula: &Formula,
        ranges: &mut [Interval],
        truths: &mut [Truth],
        meter: &Meter,
    ) -> Metered<bool> {
        for _ in 0..ROUNDS {
            meter.charge(4 * formula.cost())?;
            let before = ranges.to_vec();
            for inequality in formula.open(truths, true) {
                self.narrow(inequality, ranges, meter)?;
                // An open set of solutions does not fit in a box without interior.
                if ranges.iter().any(|range| range.lo >= range.hi) {
                    return Ok(false);
                }
            }
            for inequality in formula.open(truths, false) {
                truths[inequality] = self.truth(inequality, ranges, meter)?;
            }
            if formula.truth(truths) == Some(false) {
                return Ok(false);
            }
            let has_shrunk = |(old, new): (&Interval, &Interval)| {
                let ends = |x: &Interval| (x.lo.is_finite(), x.hi.is_finite());
                ends(old) != ends(new) || new.hi - new.lo < 0.9 * (old.hi - old.lo)
            };
            if !before.iter().zip(&*ranges).any(has_shrunk) {
                break;
            }
        }
        Ok(true)
    }

    fn narrow(&self, inequality: usize, ranges: &mut [Interval], meter: &Meter) -> Metered<()> {
        let terms = &self.0[inequality];
        meter.charge(terms.iter().map(Term::cost).sum())?;
        let values: Vec<Interval> = terms.iter().map(|t| t.range(ranges, None)).collect();
        let mut later = vec![Interval::point(0.0); terms.len() + 1];
        for i in (0..terms.len()).rev() {
            later[i] = later[i + 1] + values[i];
        }
        let mut earlier = Interval::point(0.0);
        for (i, term) in terms.iter().enumerate() {
            let least = -(earlier + later[i + 1]).hi;
            if least.is_finite() && least > values[i].lo {
                term.narrow(ranges, least, meter)?;
            }
            earlier = earlier + values[i];
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::number::Real;
    use crate::algebra::polynomial::sparse::Polynomial;
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus as Random;

    #[test]
    fn contraction_keeps_every_solution() {
        let (mut rng, meter) = (Random::seed_from_u64(1), Meter::default());
        let mut narrowed = 0;
        for _ in 0..3000 {
            let point = [(); 2].map(|()| f64::from(rng.random_range(-12..13)) / 3.0);
            let term = |_| {
                let exponents = vec![rng.random_range(0..4), rng.random_range(0..3)];
                (exponents, Real::from(rng.random_range(-3..4)))
            };
            let mut terms: Vec<_> = (0..2).map(term).collect();
            let value = Polynomial::from_terms(terms.clone()).evaluate(&point.map(Real::from_f64));
            terms.push((Vec::new(), Real::from_f64(1e-40) - value));
            let system = StrictSystem::conjunction(2, vec![Polynomial::from_terms(terms)]);
            let mut reach = || [1e-15, 0.5, 3.0, f64::INFINITY][rng.random_range(0..4)];
            let before = point.map(|x| Interval { lo: x - reach(), hi: x + reach() });
            let (enclosed, mut ranges) = (Enclosed::new(&system, &meter).unwrap(), before);
            let is_open = enclosed.contract(&system.formula, &mut ranges, &mut [None], &meter);
            assert_eq!(is_open, Ok(true), "{system:?} {before:?}");
            assert!(ranges.iter().zip(point).all(|(r, x)| r.lo <= x && x <= r.hi));
            narrowed += usize::from(ranges != before);
        }
        assert!(narrowed > 500, "{narrowed}");
    }
}
