//! Real roots of integer polynomials: counted by Descartes' rule of signs with bisection, and
//! narrowed by Abbott's quadratic interval refinement. Only exact signs move an end point.

use super::dense::{combination, length_bits, product};
use malachite::base::num::arithmetic::traits::Sign;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use std::cmp::Ordering;

/// How often [`Bracket::count_roots`] bisects before it gives up.
const MAX_BISECTIONS: usize = 4096;

pub fn sign_at(p: &[Integer], x: &Rational) -> Ordering {
    let (numerator, denominator) = fraction(x);
    value(p, &numerator, &denominator, 1).0.sign()
}

/// `(m, e)` such that `m / 2^e` differs from `p(x)` by at most `|m| / 2^(e + accuracy)`, where
/// `x = numerator / denominator`. It is Horner's rule in fixed point, at twice the precision each time.
fn value(
    p: &[Integer],
    numerator: &Integer,
    denominator: &Integer,
    accuracy: u64,
) -> (Integer, u64) {
    let (terms, denominator_bits) = (p.len() as u64, denominator.significant_bits());
    // |x| + 1 ≤ 2^size. A step multiplies the error by at most that, and adds at most 1 more than
    // the true value so far.
    let size = (numerator.significant_bits() + 1).saturating_sub(denominator_bits) + 1;
    let needed = length_bits(p) + (size + 1) * terms + accuracy;
    let mut bits = needed + accuracy + 32;
    loop {
        let x = (numerator << bits) / denominator;
        let sum = p.iter().rev().fold(Integer::ZERO, |sum, c| ((sum * &x) >> bits) + (c << bits));
        if sum.significant_bits() > needed {
            return (sum, bits);
        }
        // Now |p(x)|·2^bits < 2^(needed + 1), and p(x)·denominator^terms is an integer.
        if bits > needed + terms * denominator_bits {
            return (Integer::ZERO, 0);
        }
        bits *= 2;
    }
}

/// The signed numerator and the positive denominator.
pub fn fraction(x: &Rational) -> (Integer, Integer) {
    (Integer::from_sign_and_abs(*x >= 0, x.to_numerator()), x.to_denominator().into())
}

/// An interval `[start, start + width] / denominator`, with `width` and `denominator` positive.
#[derive(Clone, Debug)]
pub struct Bracket {
    pub start: Integer,
    pub width: Integer,
    pub denominator: Integer,
}

impl Bracket {
    pub fn new(lo: &Rational, hi: &Rational) -> Self {
        let ((a, b), (c, d)) = (fraction(lo), fraction(hi));
        let start = a * &d;
        Self { width: c * &b - &start, start, denominator: b * d }
    }

    /// Part number `index` of `2^bits` equal parts.
    fn part(&self, index: &Integer, bits: u64) -> Self {
        Self {
            start: (&self.start << bits) + index * &self.width,
            width: self.width.clone(),
            denominator: &self.denominator << bits,
        }
    }

    /// The values of `p` at the two ends, times one positive number: the signs exactly, and the
    /// ratio well enough for the next step.
    pub fn values(&self, p: &[Integer]) -> [Integer; 2] {
        let accuracy = self.denominator.significant_bits() + 8;
        let ends = [&self.start, &(&self.start + &self.width)];
        let [(a, e), (b, f)] = ends.map(|end| value(p, end, &self.denominator, accuracy));
        [a << f.saturating_sub(e), b << e.saturating_sub(f)]
    }

    /// The number of roots of `p` in the bracket, all simple. `None` if a root is multiple or lies
    /// on a cut, or if roots are too close to part quickly.
    pub fn count_roots(&self, p: &[Integer]) -> Option<usize> {
        // Each part of the bracket is a multiple of `p` in the variable that runs from 0 to 1 across it.
        let line = [self.start.clone(), self.width.clone()];
        let (mut local, mut power) = (Vec::new(), Integer::ONE);
        for c in p.iter().rev() {
            local = combination(
                &Integer::ONE,
                &product(&local, &line),
                c,
                std::slice::from_ref(&power),
            );
            power *= &self.denominator;
        }
        let (mut pending, mut found) = (vec![local], 0);
        for _ in 0..(MAX_BISECTIONS * 64 / (p.len() * p.len()).max(64)).max(1024) {
            let Some(local) = pending.pop() else {
                return Some(found);
            };
            // The roots in (0, 1) become the positive roots under x ↦ 1 / (x + 1).
            let mut image: Vec<_> = local.iter().rev().cloned().collect();
            shift(&mut image);
            if *image.first()? == 0 || local[0] == 0 {
                return None;
            }
            let mut signs: Vec<_> = image.iter().filter(|c| **c != 0).map(|c| *c > 0).collect();
            signs.dedup();
            match signs.len() - 1 {
                0 => {}
                1 => found += 1,
                _ => {
                    let halved = local.iter().zip((0..local.len()).rev());
                    let left: Vec<_> = halved.map(|(c, power)| c << power).collect();
                    let mut right = left.clone();
                    shift(&mut right);
                    pending.extend([right, left]);
                }
            }
        }
        None
    }

    /// Narrows the bracket to a width of at most `2^-bits`. It must hold just one root of a
    /// function, a simple one, and not at its start; so it does afterwards. `values` gives that
    /// function at the two ends: the signs exactly, the ratio roughly.
    pub fn narrow(&mut self, values: impl Fn(&Self) -> [Integer; 2], bits: u64) {
        let [mut first, mut last] = values(self);
        let mut step = 1;
        loop {
            let missing = (bits + 1 + self.width.significant_bits())
                .saturating_sub(self.denominator.significant_bits());
            if missing == 0 {
                return;
            }
            step = step.min(missing);
            // The secant proposes a part. If it is the wrong one of two, the other is right.
            let secant = (&first << step) / (&first - &last);
            let index = secant.min((Integer::ONE << step) - Integer::ONE);
            let other = (step == 1).then(|| Integer::ONE - &index);
            let found = [Some(index), other].into_iter().flatten().find_map(|index| {
                let part = self.part(&index, step);
                let values = values(&part);
                (values[0].sign() == first.sign() && values[1].sign() != first.sign())
                    .then_some((part, values))
            });
            if let Some((part, values)) = found {
                (*self, [first, last]) = (part, values);
                step *= 2;
            } else {
                assert!(step > 1, "one half holds the sign change");
                step /= 2;
            }
        }
    }
}

/// Replaces `p(x)` by `p(x + 1)`.
fn shift(p: &mut [Integer]) {
    for low in 0..p.len() {
        for i in (low + 1..p.len()).rev() {
            let (below, above) = p.split_at_mut(i);
            below[i - 1] += &above[0];
        }
    }
}
