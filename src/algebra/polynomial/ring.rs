//! The two kinds of coefficient that elimination works with: integers, and the numbers of one
//! real number field.

use super::meter::{Meter, Metered};
use super::reduction::Reduction;
use super::sparse::Coefficient;
use crate::kernel::arithmetic::Real;
use malachite::base::num::arithmetic::traits::{
    AddMulAssign, DivExactAssign, DivRem, Gcd, Lcm, Sign, SubMulAssign,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};
use std::cmp::Ordering;

/// An ordered ring with exact arithmetic, in place where that is faster.
pub trait Ring: Coefficient + Default + From<Integer> + std::fmt::Debug {
    fn signum(&self) -> Ordering;
    /// The length that the meter charges for.
    fn words(&self) -> u64;
    /// An `m` with `2^(m−2) ≤ |self| < 2^(m+1)`, for a number that is not zero.
    fn magnitude(&self) -> i64;
    fn increase(&mut self, other: &Self);
    fn add_product(&mut self, a: &Self, b: &Self, subtract: bool);
    fn multiply(&mut self, factor: &Integer);
    /// Multiplies by `2^bits`.
    fn double(&mut self, bits: u64);
    /// The quotient, if it lies in the ring.
    fn quotient(&self, divisor: &Self) -> Option<Self>;
    /// The reciprocal, if the ring is a field.
    fn inverse(&self) -> Option<Self>;
    /// Scales a list with a non-zero last entry to the one chosen multiple of it.
    fn normalise(list: &mut [&mut Self], meter: &Meter) -> Metered<()>;
    /// Adds a multiple of its image, if it has one.
    fn add_image(&self, sum: &mut [u64], factor: u64, reduction: &Reduction) -> Option<()>;
    /// The number itself, if the ring is that of the integers.
    fn as_integer(&self) -> Option<&Integer>;
}

impl Ring for Integer {
    #[inline]
    fn signum(&self) -> Ordering {
        self.sign()
    }

    #[inline]
    fn words(&self) -> u64 {
        self.unsigned_abs_ref().limb_count()
    }

    fn magnitude(&self) -> i64 {
        self.significant_bits() as i64
    }

    #[inline]
    fn increase(&mut self, other: &Self) {
        *self += other;
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self, subtract: bool) {
        if subtract {
            self.sub_mul_assign(a, b);
        } else {
            self.add_mul_assign(a, b);
        }
    }

    #[inline]
    fn multiply(&mut self, factor: &Integer) {
        *self *= factor;
    }

    #[inline]
    fn double(&mut self, bits: u64) {
        *self <<= bits;
    }

    fn quotient(&self, divisor: &Self) -> Option<Self> {
        let (quotient, remainder) = self.div_rem(divisor);
        (remainder == 0).then_some(quotient)
    }

    fn inverse(&self) -> Option<Self> {
        None
    }

    /// Coprime entries, the last positive.
    fn normalise(list: &mut [&mut Self], meter: &Meter) -> Metered<()> {
        let mut content = Natural::ZERO;
        for c in list.iter().rev() {
            meter.charge_product(c.words(), 8 * content.limb_count().min(1024))?;
            content = content.gcd(c.unsigned_abs_ref());
            if content == 1u32 {
                break;
            }
        }
        let divisor = Integer::from_sign_and_abs(*list[list.len() - 1] > 0, content);
        if divisor != 1 {
            for c in list {
                meter.charge_product(c.words(), divisor.words())?;
                c.div_exact_assign(&divisor);
            }
        }
        Ok(())
    }

    fn add_image(&self, sum: &mut [u64], factor: u64, reduction: &Reduction) -> Option<()> {
        reduction.prime.add_multiple(sum, factor, &[reduction.prime.integer(self)]);
        Some(())
    }

    fn as_integer(&self) -> Option<&Integer> {
        Some(self)
    }
}

impl Ring for Real {
    fn signum(&self) -> Ordering {
        self.sign()
    }

    /// A guess from the degree alone: a number of a field does not tell its length cheaply.
    fn words(&self) -> u64 {
        self.field().map_or(16, |field| 24 * field.degree() as u64)
    }

    fn magnitude(&self) -> i64 {
        self.bounds(2).0.floor_log_base_2_abs() + 1
    }

    fn increase(&mut self, other: &Self) {
        *self = &*self + other;
    }

    fn add_product(&mut self, a: &Self, b: &Self, subtract: bool) {
        *self = if subtract { &*self - a * b } else { &*self + a * b };
    }

    fn multiply(&mut self, factor: &Integer) {
        *self = &*self * Real::from(factor.clone());
    }

    fn double(&mut self, bits: u64) {
        if bits > 0 {
            self.multiply(&(Integer::ONE << bits));
        }
    }

    fn quotient(&self, divisor: &Self) -> Option<Self> {
        Some(self * divisor.recip()?)
    }

    fn inverse(&self) -> Option<Self> {
        self.recip()
    }

    /// The last entry is the least natural number that clears all denominators.
    fn normalise(list: &mut [&mut Self], meter: &Meter) -> Metered<()> {
        let inverse = list[list.len() - 1].recip().expect("it is not zero");
        let mut denominator = Natural::ONE;
        for c in list.iter_mut() {
            **c = &**c * &inverse;
            for part in c.coefficients() {
                meter.charge_product(part.significant_bits() / 64 + c.words(), 64)?;
                denominator = denominator.lcm(part.denominator_ref());
            }
        }
        let denominator = Integer::from(denominator);
        for c in list {
            meter.charge_product(c.words(), denominator.words())?;
            c.multiply(&denominator);
        }
        Ok(())
    }

    fn add_image(&self, sum: &mut [u64], factor: u64, reduction: &Reduction) -> Option<()> {
        reduction.prime.add_multiple(sum, factor, &reduction.number(self)?);
        Some(())
    }

    fn as_integer(&self) -> Option<&Integer> {
        None
    }
}
