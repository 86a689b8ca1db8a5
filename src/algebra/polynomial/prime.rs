//! Arithmetic modulo a prime of one word, in Montgomery's form. Polynomials run from low to high,
//! with no leading zero. Malachite has neither a quotient nor a gcd of such polynomials.

use malachite::base::num::arithmetic::traits::{AddMulAssign, Mod};
use malachite::base::num::factorization::traits::IsPrime;
use malachite::base::num::logic::traits::BitIterable;
use malachite::{Integer, Natural};
use std::sync::LazyLock;

/// An odd prime below `2^62`. The residue of `x` is stored as `x·2^64 mod p`.
#[derive(Clone, Copy, Debug)]
pub struct Prime {
    pub p: u64,
    /// The residue of 1.
    pub one: u64,
    /// `p⁻¹ mod 2^64`.
    inverse: u64,
    /// `2^128 mod p`.
    square: u64,
}

impl Prime {
    pub fn new(p: u64) -> Self {
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)));
        let inverse = (0..5).fold(p, newton);
        let square = ((u128::MAX % u128::from(p) + 1) % u128::from(p)) as u64;
        Self { p, one: (u64::MAX % p + 1) % p, inverse, square }
    }

    /// The primes in a range that lies above 2.
    pub fn among(range: impl Iterator<Item = u64>) -> impl Iterator<Item = Self> {
        range.filter(IsPrime::is_prime).map(Self::new)
    }

    /// The primes below `2^62`, descending.
    pub fn large() -> impl Iterator<Item = Self> {
        static FIRST: LazyLock<Vec<Prime>> =
            LazyLock::new(|| Prime::among((3..1 << 62).rev()).take(64).collect());
        let rest = Self::among((3..FIRST[FIRST.len() - 1].p).rev());
        FIRST.iter().copied().chain(rest)
    }

    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        let multiple = u128::from((product as u64).wrapping_mul(self.inverse)) * u128::from(self.p);
        self.sub((product >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.p))
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a + b, self.p)
    }

    pub fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.one;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    pub fn recip(&self, a: u64) -> u64 {
        if a == self.one { a } else { self.pow(a, self.p - 2) }
    }

    /// The residue of a word.
    #[inline]
    pub fn word(&self, value: u64) -> u64 {
        self.mul(value, self.square)
    }

    pub fn integer(&self, value: &Integer) -> u64 {
        let rest = value.unsigned_abs_ref().mod_op(Natural::from(self.p));
        let size = self.word(u64::try_from(&rest).expect("a remainder is below its divisor"));
        if *value < 0 { self.sub(0, size) } else { size }
    }

    /// The number from 0 to `p − 1` with this residue.
    pub fn lift(&self, residue: u64) -> u64 {
        self.mul(residue, 1)
    }

    /// Garner's step of the Chinese remainder theorem: moves a value by a multiple of `modulus`, a
    /// product of other primes, to have a given residue. It stays within half the new modulus.
    pub fn remainder_step(self, modulus: &Integer) -> impl Fn(&mut Integer, u64) {
        let inverse = self.recip(self.integer(modulus));
        move |value, residue| {
            let digit = self.mul(self.sub(residue, self.integer(value)), inverse);
            let (digit, p) = (self.lift(digit) as i64, self.p as i64);
            value.add_mul_assign(
                modulus,
                Integer::from(if digit > p / 2 { digit - p } else { digit }),
            );
        }
    }

    pub fn image(&self, p: &[Integer]) -> Vec<u64> {
        trimmed(p.iter().map(|c| self.integer(c)).collect())
    }

    pub fn derivative(&self, p: &[u64]) -> Vec<u64> {
        trimmed(p.iter().zip(0..).skip(1).map(|(&c, i)| self.mul(c, self.word(i))).collect())
    }

    pub fn evaluate(&self, p: &[u64], x: u64) -> u64 {
        p.iter().rev().fold(0, |sum, &c| self.add(self.mul(sum, x), c))
    }

    /// Adds `factor·p` to the start of `sum`.
    #[inline]
    pub fn add_multiple(&self, sum: &mut [u64], factor: u64, p: &[u64]) {
        if factor != 0 {
            sum.iter_mut().zip(p).for_each(|(s, &c)| *s = self.add(*s, self.mul(factor, c)));
        }
    }

    pub fn difference(&self, mut p: Vec<u64>, q: &[u64]) -> Vec<u64> {
        p.resize(p.len().max(q.len()), 0);
        p.iter_mut().zip(q).for_each(|(s, &c)| *s = self.sub(*s, c));
        trimmed(p)
    }

    pub fn product(&self, p: &[u64], q: &[u64]) -> Vec<u64> {
        let mut product = vec![0; p.len() + q.len()];
        for (i, &c) in p.iter().enumerate() {
            self.add_multiple(&mut product[i..], c, q);
        }
        trimmed(product)
    }

    /// The quotient and the remainder.
    pub fn divide(&self, mut p: Vec<u64>, q: &[u64]) -> (Vec<u64>, Vec<u64>) {
        let (&leading, lower) = q.split_last().expect("the divisor is not zero");
        let inverse = self.recip(leading);
        for top in (lower.len()..p.len()).rev() {
            p[top] = self.mul(p[top], inverse);
            let factor = self.sub(0, p[top]);
            self.add_multiple(&mut p[top - lower.len()..], factor, lower);
        }
        (p.split_off(lower.len().min(p.len())), trimmed(p))
    }

    /// The monic greatest common divisor of `p ≠ 0` and `q`.
    pub fn gcd(&self, mut p: Vec<u64>, mut q: Vec<u64>) -> Vec<u64> {
        while !q.is_empty() {
            p = self.divide(p, &q).1;
            std::mem::swap(&mut p, &mut q);
        }
        self.product(&[self.recip(p[p.len() - 1])], &p)
    }

    pub fn is_squarefree(&self, p: &[u64]) -> bool {
        self.gcd(p.to_vec(), self.derivative(p)).len() == 1
    }

    /// The remainder of a power by `modulus`.
    pub fn power(&self, base: &[u64], exponent: &Natural, modulus: &[u64]) -> Vec<u64> {
        let times = |a: &[u64], b: &[u64]| self.divide(self.product(a, b), modulus).1;
        exponent.bits().rev().fold(vec![self.one], |power, is_set| {
            let square = times(&power, &power);
            if is_set { times(base, &square) } else { square }
        })
    }

    /// Replaces `b` by `lead(a)·b − lead(b)·xᵏ·a`, whose leading coefficient is zero.
    pub fn cancel(&self, b: &mut [u64], a: &[u64]) {
        let (s, t) = (a[a.len() - 1], b[b.len() - 1]);
        let (low, high) = b.split_at_mut(b.len() - a.len());
        low.iter_mut().for_each(|c| *c = self.mul(s, *c));
        for (c, &d) in high.iter_mut().zip(a) {
            *c = self.sub(self.mul(s, *c), self.mul(t, d));
        }
    }
}

pub fn trimmed(mut p: Vec<u64>) -> Vec<u64> {
    while p.pop_if(|c| *c == 0).is_some() {}
    p
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residues_multiply_and_divide_as_integers_do() {
        for prime in Prime::large().step_by(33).take(3).chain([Prime::new(101)]) {
            let (a, b) = (Integer::from(-12_345_678_901_i64), Integer::from(u64::MAX));
            let (x, y) = (prime.integer(&a), prime.integer(&b));
            assert_eq!(prime.add(x, y), prime.integer(&(&a + &b)));
            assert_eq!(prime.mul(x, y), prime.integer(&(a * b)));
            assert_eq!(prime.lift(prime.mul(x, prime.recip(x))), 1);
            assert_eq!(prime.lift(prime.word(u64::MAX)), u64::MAX % prime.p);
        }
    }
}
