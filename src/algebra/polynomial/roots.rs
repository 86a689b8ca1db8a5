//! Exact isolation of the real roots of a square-free polynomial, by bisection.
//!
//! The sign changes among the Bernstein coefficients on an interval exceed the roots inside it by
//! an even number (Descartes' rule), so none or one is the exact count. De Casteljau's triangle
//! gives the coefficients on both halves with additions alone.

use super::dyadic::Dyadic;
use super::meter::{Meter, Metered};
use super::ring::Ring;
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::{BinomialCoefficient, DivExact, Lcm};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};
use std::cmp::Ordering;

/// A simple root. Either it is `lo`, and `hi` too; or it is the only root between them, and
/// neither is a root.
#[derive(Clone, Debug)]
pub struct Root {
    pub lo: Dyadic,
    pub hi: Dyadic,
    /// The sign of the polynomial just above the root.
    above: Ordering,
}

impl Root {
    pub fn is_exact(&self) -> bool {
        self.lo == self.hi
    }

    /// Compares this root of `p` with `x`, and keeps what that shows.
    pub fn compare<C: Ring>(&mut self, p: &[C], x: &Dyadic, meter: &Meter) -> Metered<Ordering> {
        if self.is_exact() {
            return Ok(self.lo.cmp(x));
        } else if *x <= self.lo {
            return Ok(Ordering::Greater);
        } else if *x >= self.hi {
            return Ok(Ordering::Less);
        }
        Ok(match sign_at(p, x, meter)? {
            Ordering::Equal => {
                (self.lo, self.hi) = (x.clone(), x.clone());
                Ordering::Equal
            }
            sign if sign == self.above => {
                self.hi = x.clone();
                Ordering::Less
            }
            _ => {
                self.lo = x.clone();
                Ordering::Greater
            }
        })
    }

    pub fn bisect<C: Ring>(&mut self, p: &[C], meter: &Meter) -> Metered<()> {
        meter.charge(200)?;
        self.compare(p, &self.lo.middle(&self.hi), meter).map(drop)
    }

    pub fn width(&self) -> Dyadic {
        self.hi.minus(&self.lo)
    }
}

/// The sign at `x` of the polynomial with these coefficients, low to high.
pub fn sign_at<C: Ring>(p: &[C], x: &Dyadic, meter: &Meter) -> Metered<Ordering> {
    let mut sum = C::default();
    for (c, i) in p.iter().rev().zip(0..) {
        meter.charge_product(sum.words().max(c.words()), x.numerator().words() + 3)?;
        let mut term = c.clone();
        term.double(i * x.bits());
        sum.multiply(x.numerator());
        sum.increase(&term);
    }
    Ok(sum.signum())
}

/// The real roots, ascending, of a square-free polynomial whose last coefficient is not zero.
pub fn isolate<C: Ring>(p: &[C], meter: &Meter) -> Metered<Vec<Root>> {
    let degree = p.len() - 1;
    // Fujiwara's bound: every root is less than 2^bound in absolute value.
    let leading = p[degree].magnitude();
    let terms = p.iter().rev().zip(0..).skip(1);
    let terms = terms.filter(|(c, _)| c.signum().is_ne());
    let exponents = terms.map(|(c, i)| ((c.magnitude() - leading + 3).max(0) as u64).div_ceil(i));
    let bound = 1 + exponents.max().unwrap_or(0);

    let mirror = |(i, c): (usize, &C)| if i % 2 == 1 { c.negated() } else { c.clone() };
    let mirrored = p.iter().enumerate().map(mirror).collect();
    let zero = Dyadic::default();
    let mut brackets = positive_roots(mirrored, bound, meter)?;
    for (lo, hi) in &mut brackets {
        (*lo, *hi) = (zero.minus(hi), zero.minus(lo));
    }
    brackets.extend(p[0].signum().is_eq().then(|| (zero.clone(), zero)));
    brackets.extend(positive_roots(p.to_vec(), bound, meter)?);
    brackets.sort();

    let exact = brackets.iter().filter(|(lo, hi)| lo == hi);
    let exact = exact.map(|(x, _)| x.clone()).collect_vec();
    let (mut roots, mut above) = (Vec::new(), p[degree].signum());
    for (lo, hi) in brackets.into_iter().rev() {
        let mut root = Root { lo, hi, above };
        while !root.is_exact() && (exact.contains(&root.lo) || exact.contains(&root.hi)) {
            root.bisect(p, meter)?;
        }
        roots.push(root);
        above = above.reverse();
    }
    roots.reverse();
    Ok(roots)
}

fn sign_changes<C: Ring>(coefficients: &[C]) -> usize {
    let signs = coefficients.iter().map(C::signum).filter(|s| s.is_ne());
    signs.dedup().count().saturating_sub(1)
}

/// A point or an open interval for each root between 0 and `2^bound`, which is above them all.
fn positive_roots<C: Ring>(p: Vec<C>, bound: u64, meter: &Meter) -> Metered<Vec<(Dyadic, Dyadic)>> {
    let point = |index: Integer, depth: i64| Dyadic::new(index, depth - bound as i64);
    // The same rule holds for the plain coefficients and all positive numbers.
    let whole = match sign_changes(&p) {
        0 | 1 => p,
        _ => bernstein(p, bound, meter)?,
    };
    let (mut found, mut pending) = (Vec::new(), vec![(whole, Integer::ZERO, 0)]);
    while let Some((form, index, depth)) = pending.pop() {
        match sign_changes(&form) {
            0 => {}
            1 => {
                let hi = point(&index + Integer::ONE, depth);
                found.push((point(index, depth), hi));
            }
            _ => {
                let [left, right] = halves(form, meter)?;
                let (start, depth) = (index << 1u32, depth + 1);
                let middle = &start + Integer::ONE;
                if right[0].signum().is_eq() {
                    found.push((point(middle.clone(), depth), point(middle.clone(), depth)));
                }
                let parts = [(left, start, depth), (right, middle, depth)];
                pending.extend(parts.into_iter().filter(|part| sign_changes(&part.0) > 0));
            }
        }
    }
    Ok(found)
}

/// Charges for one addition of each of these numbers.
fn charge_sums<C: Ring>(numbers: &[C], meter: &Meter) -> Metered<()> {
    meter.charge(numbers.iter().map(|c| 12 + c.words()).sum())
}

/// A positive multiple of the Bernstein coefficients on `[0, 2^bound]`.
fn bernstein<C: Ring>(mut p: Vec<C>, bound: u64, meter: &Meter) -> Metered<Vec<C>> {
    let n = p.len() - 1;
    for (c, i) in p.iter_mut().zip(0..) {
        meter.charge_product(c.words() + i * bound / 64, 1)?;
        c.double(i * bound);
    }
    // These sums turn p(x) into (1 + x)ⁿ p(x / (1 + x)), whose coefficients are C(n, i)·bᵢ.
    for last in (1..=n).rev() {
        charge_sums(&p[..last], meter)?;
        for i in 0..last {
            let (low, high) = p.split_at_mut(i + 1);
            high[0].increase(&low[i]);
        }
    }
    let (mut binomials, mut common) = (Vec::new(), Natural::ONE);
    for i in 0..=n / 2 {
        meter.charge(100 + 20 * n as u64)?;
        let binomial = Natural::binomial_coefficient(Natural::from(n), Natural::from(i));
        common = common.lcm(&binomial);
        binomials.push(binomial);
    }
    for (i, c) in p.iter_mut().enumerate() {
        meter.charge_product(c.words(), common.limb_count())?;
        c.multiply(&(&common).div_exact(&binomials[i.min(n - i)]).into());
    }
    Ok(p)
}

/// The Bernstein coefficients on both halves, times `2ⁿ`.
fn halves<C: Ring>(mut form: Vec<C>, meter: &Meter) -> Metered<[Vec<C>; 2]> {
    let n = form.len() - 1;
    let mut left = Vec::with_capacity(n + 1);
    for last in (0..=n).rev() {
        charge_sums(&form[..=last], meter)?;
        let mut first = form[0].clone();
        first.double(last as u64);
        left.push(first);
        for i in 0..last {
            let (low, high) = form.split_at_mut(i + 1);
            low[i].increase(&high[0]);
        }
        form[last].double(last as u64);
    }
    Ok([left, form])
}
