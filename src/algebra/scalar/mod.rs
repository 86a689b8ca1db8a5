//! What the engines need of numbers and the checker does not: conversions, operators by value, and
//! arithmetic on intervals. It adds to the types of [`arithmetic`](crate::kernel::arithmetic).

mod convert;
mod interval;

use crate::kernel::arithmetic::Real;
use std::ops::{Add, Div, Mul, Neg, Sub};

pub use convert::floats;

/// Implements [`Scalar`](vector::Scalar) for a type with `From<i32>` and operators on references.
macro_rules! scalar_by_operators {
    ($type:ty) => {
        impl $crate::kernel::arithmetic::vector::Scalar for $type {
            #[inline(always)]
            fn integer(value: i32) -> Self {
                Self::from(value)
            }
            #[inline(always)]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
            #[inline(always)]
            fn minus(&self, other: &Self) -> Self {
                self - other
            }
            #[inline(always)]
            fn times(&self, other: &Self) -> Self {
                self * other
            }
            #[inline(always)]
            fn negated(&self) -> Self {
                -self
            }
        }
    };
}
pub(crate) use scalar_by_operators;

/// Derives the by-value forms of a binary operator from the one on two references.
macro_rules! operator_by_value {
    ($type:ty, $trait:ident, $method:ident) => {
        impl $trait for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                (&self).$method(&other)
            }
        }
        impl $trait<&$type> for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: &$type) -> $type {
                (&self).$method(other)
            }
        }
        impl $trait<$type> for &$type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                self.$method(&other)
            }
        }
    };
}
use operator_by_value;

operator_by_value!(Real, Add, add);
operator_by_value!(Real, Sub, sub);
operator_by_value!(Real, Mul, mul);
operator_by_value!(Real, Div, div);

impl Neg for Real {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}

scalar_by_operators!(f64);
scalar_by_operators!(malachite::Rational);

/// The vectors of the checker, and lengths in floating point.
pub mod vector {
    pub use crate::kernel::arithmetic::vector::*;

    #[inline(always)]
    pub fn norm<const N: usize>(a: &[f64; N]) -> f64 {
        dot(a, a).sqrt()
    }

    #[inline(always)]
    pub fn unit<const N: usize>(a: &[f64; N]) -> [f64; N] {
        scaled(a, &norm(a).recip())
    }
}
