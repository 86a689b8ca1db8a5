//! Fractions whose denominator is a power of two: the samples of a decomposition, and the ends of
//! isolating intervals. They add and compare with shifts, where rationals would need gcds.

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Integer, Rational};
use std::cmp::Ordering;

/// `numerator / 2^bits`, in lowest terms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dyadic {
    numerator: Integer,
    bits: u64,
}

impl Dyadic {
    /// `numerator / 2^bits`.
    pub fn new(numerator: Integer, bits: i64) -> Self {
        let zeros = numerator.trailing_zeros();
        let shift = zeros.map_or(bits, |zeros| bits.min(zeros as i64));
        Self { numerator: numerator >> shift, bits: (bits - shift) as u64 }
    }

    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    pub fn bits(&self) -> u64 {
        self.bits
    }

    /// `⌊self·2^bits⌋`.
    pub fn floor(&self, bits: i64) -> Integer {
        &self.numerator << (bits - self.bits as i64)
    }

    pub fn middle(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits) as i64;
        Self::new(self.floor(bits) + other.floor(bits), bits + 1)
    }

    pub fn minus(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits) as i64;
        Self::new(self.floor(bits) - other.floor(bits), bits)
    }

    /// The `m` with `2^(m−1) ≤ |self| < 2^m`; 0 for zero.
    pub fn magnitude(&self) -> i64 {
        self.numerator.significant_bits() as i64 - self.bits as i64
    }

    pub fn to_rational(&self) -> Rational {
        Rational::from(&self.numerator) >> self.bits
    }

    /// The value to within `2^-60`, roughly.
    pub fn approximate(&self) -> f64 {
        f64::rounding_from(&self.floor(60), Nearest).0 / (1u64 << 60) as f64
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        match self.bits.cmp(&other.bits) {
            Ordering::Equal => self.numerator.cmp(&other.numerator),
            Ordering::Less => self.floor(other.bits as i64).cmp(&other.numerator),
            Ordering::Greater => self.numerator.cmp(&other.floor(self.bits as i64)),
        }
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
