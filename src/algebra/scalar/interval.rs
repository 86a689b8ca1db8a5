//! Arithmetic on floating-point intervals, rounded outward.
//!
//! IEEE 754 rounds a sum or product to a nearest number, so the exact result lies between that
//! number's two neighbours, also on underflow and overflow. A sum that rounds to zero is zero.

use super::{operator_by_value, scalar_by_operators};
use crate::kernel::arithmetic::Interval;
use std::ops::{Add, Mul, Neg, Sub};

impl Interval {
    const EVERYTHING: Self = Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY };

    #[inline]
    pub const fn point(value: f64) -> Self {
        Self { lo: value, hi: value }
    }
}

impl From<i32> for Interval {
    #[inline]
    fn from(value: i32) -> Self {
        Self::point(value.into())
    }
}

impl Add for &Interval {
    type Output = Interval;
    #[inline]
    fn add(self, other: Self) -> Interval {
        let (lo, hi) = (self.lo + other.lo, self.hi + other.hi);
        Interval {
            lo: if lo == 0.0 { lo } else { lo.next_down() },
            hi: if hi == 0.0 { hi } else { hi.next_up() },
        }
    }
}

impl Sub for &Interval {
    type Output = Interval;
    #[inline]
    fn sub(self, other: Self) -> Interval {
        self.add(&other.neg())
    }
}

impl Mul for &Interval {
    type Output = Interval;
    #[inline]
    fn mul(self, other: Self) -> Interval {
        let (a, b) = (self.lo * other.lo, self.lo * other.hi);
        let (c, d) = (self.hi * other.lo, self.hi * other.hi);
        if a.is_nan() | b.is_nan() | c.is_nan() | d.is_nan() {
            return Interval::EVERYTHING;
        }
        let zero = Interval::point(0.0);
        if *self == zero || *other == zero {
            return zero;
        }
        Interval { lo: a.min(b).min(c.min(d)).next_down(), hi: a.max(b).max(c.max(d)).next_up() }
    }
}

impl Neg for &Interval {
    type Output = Interval;
    #[inline]
    fn neg(self) -> Interval {
        Interval { lo: -self.hi, hi: -self.lo }
    }
}

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        -&self
    }
}

operator_by_value!(Interval, Add, add);
operator_by_value!(Interval, Sub, sub);
operator_by_value!(Interval, Mul, mul);
scalar_by_operators!(Interval);
