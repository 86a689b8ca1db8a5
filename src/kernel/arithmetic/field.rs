//! A real number field `Q(θ)`, and the sure evaluation of integer polynomials at `θ`.
//!
//! Nothing here assumes that the polynomial `f` of `θ` is irreducible, since a certificate may
//! supply it. A value `a(θ)` is enclosed with fixed-point powers of `θ`, at twice the precision
//! each time, until the enclosure is narrow or proves it zero. The proof is Liouville's inequality:
//! if `a(θ) ≠ 0`, the resultant of `a` and the minimal polynomial of `θ` is a non-zero integer, so
//! `|a(θ)| ≥ (L(a) L(f))^-n`, where `L` sums the absolute coefficients and `n = deg f > deg a`.

use super::bracket::{Bracket, sign_at};
use super::dense::{self, length_bits};
use crate::{Error, Result};
use malachite::base::num::arithmetic::traits::{Abs, AddMulAssign};
use malachite::base::num::basic::traits::{One, Two, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use std::any::Any;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, OnceLock};

/// The largest degree of a field.
pub const MAX_DEGREE: usize = 128;
/// The largest product of a field's degree and the bits of a number in its definition.
const MAX_SIZE: u64 = 1 << 19;
/// The precision of the first table of powers.
const FIRST_BITS: u64 = 128;

/// `Q(θ)`, where `θ` is the only root of `polynomial` from `lo` to `hi`. That root is simple, and
/// is neither end. The polynomial is primitive, with a positive leading coefficient.
pub struct Field {
    polynomial: Vec<Integer>,
    lo: Rational,
    hi: Rational,
    tables: [OnceLock<Powers>; 40],
    /// A place for what the builder of the field knows about it. Nothing here reads it.
    #[allow(dead_code)]
    pub origin: OnceLock<Box<dyn Any + Send + Sync + UnwindSafe + RefUnwindSafe>>,
}

/// `|θ^i · 2^bits − values[i]| ≤ 2^error_bits` for each `i` below the degree.
struct Powers {
    bits: u64,
    values: Vec<Integer>,
    error_bits: u64,
    bracket: Bracket,
}

impl Field {
    /// The field of the one root of `polynomial` (low to high) between `lo` and `hi`.
    pub fn new(polynomial: Vec<Integer>, lo: Rational, hi: Rational) -> Result<Arc<Self>> {
        let polynomial = dense::trimmed(polynomial);
        let degree = polynomial.len().saturating_sub(1);
        if !(1..=MAX_DEGREE).contains(&degree) {
            return Err(Error::input(format!(
                "the number field has degree {degree}; it must be from 1 to {MAX_DEGREE}"
            )));
        }
        let bits = length_bits(&polynomial).max(lo.significant_bits()).max(hi.significant_bits());
        if bits * degree as u64 > MAX_SIZE {
            return Err(Error::input(format!(
                "a number field of degree {degree} is defined by numbers of {bits} bits; the limit is {}",
                MAX_SIZE / degree as u64
            )));
        }
        let polynomial = dense::primitive(polynomial);
        if lo >= hi || Bracket::new(&lo, &hi).count_roots(&polynomial) != Some(1) {
            return Err(Error::input(
                "the interval of the number field does not isolate one simple root of its polynomial",
            ));
        }
        let tables = std::array::from_fn(|_| OnceLock::new());
        Ok(Arc::new(Self { polynomial, lo, hi, tables, origin: OnceLock::new() }))
    }

    /// The polynomial of `θ`, low to high. It may be reducible, and then one number has many
    /// lists of coefficients, and a rational number may be written with `θ`.
    pub fn polynomial(&self) -> &[Integer] {
        &self.polynomial
    }

    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    pub fn isolating_interval(&self) -> (Rational, Rational) {
        (self.lo.clone(), self.hi.clone())
    }

    fn powers(&self, level: usize) -> &Powers {
        self.tables[level].get_or_init(|| {
            let bits = FIRST_BITS << level;
            let mut bracket = match level {
                0 => Bracket::new(&self.lo, &self.hi),
                _ => self.powers(level - 1).bracket.clone(),
            };
            bracket.narrow(|part| part.values(&self.polynomial), bits);
            // This is within 2 of θ·2^bits: 1 for the bracket and 1 for the division.
            let theta = (&bracket.start << bits) / &bracket.denominator;
            let largest = (&theta).abs() + Integer::TWO;
            let mut values = vec![Integer::ONE << bits];
            let (mut error, mut error_bits) = (Integer::ZERO, 0);
            for i in 1..self.degree() {
                // |xy − x'y'| ≤ |x − x'||y| + |x'||y − y'|, and each shift loses less than 1.
                error =
                    ((error * &largest + ((&values[i - 1]).abs() << 1u32)) >> bits) + Integer::TWO;
                error_bits = error_bits.max(error.significant_bits());
                values.push((&values[i - 1] * &theta) >> bits);
            }
            Powers { bits, values, error_bits, bracket }
        })
    }

    /// `(m, e)` such that `m / 2^e` differs from `a(θ)` by at most `|m| / 2^(e + accuracy)`; or
    /// `None` if `a(θ) = 0`. The degree of `a` is below that of the field. Cancellation of about
    /// `expected_loss` bits is allowed for from the start.
    pub fn evaluate(
        &self,
        a: &[Integer],
        accuracy: u64,
        expected_loss: u64,
    ) -> Option<(Integer, u64)> {
        assert!(a.len() <= self.degree());
        let length = length_bits(a);
        let first = ((accuracy + expected_loss) / FIRST_BITS).significant_bits() as usize;
        for level in first.. {
            let powers = self.powers(level);
            let mut sum = Integer::ZERO;
            for (c, power) in a.iter().zip(&powers.values) {
                sum.add_mul_assign(c, power);
            }
            let error_bits = length + powers.error_bits;
            if sum.significant_bits() > error_bits + accuracy {
                return Some((sum, powers.bits));
            }
            // Now |a(θ)|·2^bits < 2^(error_bits + accuracy + 1).
            let liouville = self.degree() as u64 * (length + length_bits(&self.polynomial));
            if error_bits + accuracy + 1 + liouville <= powers.bits {
                break;
            }
        }
        None
    }
}

/// Whether the polynomials and their roots are the same.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        let same_root = || {
            let (lo, hi) = ((&self.lo).max(&other.lo), (&self.hi).min(&other.hi));
            (self.lo == other.lo && self.hi == other.hi)
                || (lo < hi && sign_at(&self.polynomial, lo) != sign_at(&self.polynomial, hi))
        };
        std::ptr::eq(self, other) || (self.polynomial == other.polynomial && same_root())
    }
}
