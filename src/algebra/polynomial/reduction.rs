//! The numbers of a field `Q(θ)` modulo a prime: polynomials in `θ` modulo its polynomial `f`.
//!
//! `f` may be reducible, so a root of `f` modulo the prime need not be an image of `θ`. But the
//! ring that is used here maps onto the residues of the true field, whichever factor that belongs
//! to. So a unit here is not zero there, and only that is ever concluded.

use super::prime::{Prime, trimmed};
use crate::kernel::arithmetic::{Field, Real};
use std::sync::Arc;

/// The coefficients of a polynomial, low to high, each [`Reduction::width`] words long.
pub type Image = Vec<u64>;

pub struct Reduction {
    pub prime: Prime,
    field: Option<Arc<Field>>,
    /// The monic image of `f`. For the rationals it is `θ`.
    pub modulus: Vec<u64>,
}

impl Reduction {
    /// `None` if the prime divides the leading coefficient of the field's polynomial.
    pub fn new(prime: Prime, field: Option<&Arc<Field>>) -> Option<Self> {
        let image =
            |field: &Arc<Field>| field.polynomial().iter().map(|c| prime.integer(c)).collect();
        let f: Vec<u64> = field.map_or(vec![0, prime.one], image);
        let leading = f.last().filter(|c| **c != 0)?;
        let modulus = prime.product(&[prime.recip(*leading)], &f);
        Some(Self { prime, field: field.cloned(), modulus })
    }

    /// The degree of the field.
    pub fn width(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The image of a number of the field, unless the prime divides its denominator.
    pub fn number(&self, x: &Real) -> Option<Vec<u64>> {
        let prime = &self.prime;
        let is_ours = x.field().is_none_or(|own| Some(own) == self.field.as_ref());
        x.with_parts(|numerator, denominator| {
            let scale =
                prime.recip(Some(prime.integer(denominator)).filter(|d| is_ours && *d != 0)?);
            Some(trimmed(numerator.iter().map(|c| prime.mul(prime.integer(c), scale)).collect()))
        })
    }

    pub fn remainder(&self, p: Vec<u64>) -> Vec<u64> {
        self.prime.divide(p, &self.modulus).1
    }

    /// The inverse of a unit, by Euclid's algorithm.
    pub fn inverse(&self, x: Vec<u64>) -> Option<Vec<u64>> {
        let prime = &self.prime;
        let mut previous = (self.modulus.clone(), Vec::new());
        let mut last = (trimmed(x), vec![prime.one]);
        while last.0.len() > 1 {
            let (quotient, remainder) = prime.divide(previous.0, &last.0);
            let cofactor = prime.difference(previous.1, &prime.product(&quotient, &last.1));
            previous = std::mem::replace(&mut last, (remainder, cofactor));
        }
        Some(prime.product(&[prime.recip(*last.0.first()?)], &last.1))
    }

    /// Whether the last coefficient of an image is a unit.
    pub fn keeps_degree(&self, p: &[u64]) -> bool {
        match &p[p.len() - self.width()..] {
            [c, rest @ ..] if rest.iter().all(|c| *c == 0) => *c != 0,
            leading => self.prime.gcd(self.modulus.clone(), trimmed(leading.to_vec())).len() == 1,
        }
    }

    /// An upper bound on the degree of the gcd of two polynomials whose images keep their degrees.
    /// Every remainder is a combination of the two, so any that keeps its degree gives one.
    pub fn gcd_degree(&self, a: &[u64], b: &[u64]) -> Option<usize> {
        let (mut a, mut b, width) = (a.to_vec(), b.to_vec(), self.width());
        while !b.is_empty() {
            if b.len() < a.len() {
                std::mem::swap(&mut a, &mut b);
            }
            self.cancel(&mut b, &a);
            b.truncate(
                b.iter().rposition(|c| *c != 0).map_or(0, |i| (i + 1).next_multiple_of(width)),
            );
        }
        self.keeps_degree(&a).then(|| a.len() / width - 1)
    }

    /// [`Prime::cancel`], for coefficients of any width.
    fn cancel(&self, b: &mut Image, a: &[u64]) {
        let width = self.width();
        if width == 1 {
            return self.prime.cancel(b, a);
        }
        let mut sum = vec![0; b.len()];
        self.add_multiple(&mut sum, a[a.len() - width..].to_vec(), b);
        let opposite = b[b.len() - width..].iter().map(|&c| self.prime.sub(0, c)).collect();
        self.add_multiple(&mut sum[b.len() - a.len()..], opposite, a);
        *b = sum;
    }

    fn add_multiple(&self, sum: &mut [u64], mut factor: Vec<u64>, p: &[u64]) {
        let (prime, width) = (&self.prime, self.width());
        for power in 0..width {
            for (sum, c) in sum.chunks_mut(width).zip(p.chunks(width)) {
                prime.add_multiple(sum, c[power], &factor);
            }
            // The factor is multiplied by θ.
            factor.rotate_right(1);
            let carry = prime.sub(0, std::mem::take(&mut factor[0]));
            prime.add_multiple(&mut factor, carry, &self.modulus);
        }
    }
}
