//! Radicals and roots of polynomials as exact numbers.

use super::extension::adjoin;
use super::root::{Root, isolated_roots};
use crate::kernel::arithmetic::field::MAX_DEGREE;
use crate::kernel::arithmetic::{Field, Real};
use crate::{Error, Result};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{CheckedRoot, FloorLogBase2, PowerOf2};
use std::sync::Arc;

/// The real root of this order, in `field` or a field built from it. `field` holds `x`.
pub fn radical(field: Option<&Arc<Field>>, x: &Real, order: usize) -> Result<Real> {
    if !(1..=MAX_DEGREE).contains(&order) {
        return Err(Error::input(format!("the order of a root must be from 1 to {MAX_DEGREE}")));
    }
    if x.sign().is_lt() {
        if order.is_multiple_of(2) {
            let name = if order == 2 { "square" } else { "even" };
            return Err(Error::input(format!("{name} root of a negative number")));
        }
        return Ok(-radical(field, &-x, order)?);
    }
    if x.is_zero() || order == 1 {
        return Ok(x.clone());
    }
    if let Some(exact) = x.as_rational().and_then(|x| x.checked_root(order as u64)) {
        return Ok(exact.into());
    }
    let mut polynomial = vec![Real::zero(); order + 1];
    (polynomial[0], polynomial[order]) = (-x, Real::one());
    let size = x.bounds(2).0.floor_log_base_2().div_euclid(order as i64);
    let (lo, hi) = (Rational::power_of_2(size - 1), Rational::power_of_2(size + 2));
    adjoin(field, &Root { polynomial, lo, hi })
}

impl Real {
    /// The square root: in the number's field if it is there, and else in an extension.
    pub fn sqrt(&self) -> Result<Self> {
        radical(self.field(), self, 2)
    }

    /// The real cube root: in the number's field if it is there, and else in an extension.
    pub fn cbrt(&self) -> Result<Self> {
        radical(self.field(), self, 3)
    }

    /// The distinct real roots of a polynomial (low to high), ascending. Each lies in the field of
    /// the coefficients or in an extension of its own.
    pub fn roots(polynomial: &[Self]) -> Result<Vec<Self>> {
        let mut polynomial = polynomial.to_vec();
        Self::unify(&mut polynomial)?;
        let field = polynomial.iter().find_map(Self::field);
        isolated_roots(&polynomial)?.ascending.iter().map(|root| adjoin(field, root)).collect()
    }
}
