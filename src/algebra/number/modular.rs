//! From images modulo primes back to rationals, by the Chinese remainder theorem and rational
//! reconstruction. The cost follows the size of the answer, not of the steps to it. Every answer
//! is a guess that its caller checks.

use crate::algebra::polynomial::prime::Prime;
use crate::algebra::polynomial::reduction::Reduction;
use crate::kernel::arithmetic::Real;
use crate::kernel::arithmetic::bracket::fraction;
use malachite::base::num::arithmetic::traits::{Mod, PowerOf2};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

/// How many primes may have no image before the answer is taken not to exist.
const MAX_REFUSALS: usize = 8;
/// Numerators and denominators this much shorter than half the modulus are no accident.
const SPARE_BITS: u64 = 20;

/// Numerators over one positive denominator.
pub type Fractions = (Vec<Integer>, Integer);

/// The rational vector that has the given images, if at most so many primes show it.
pub fn reconstruct(
    most: usize,
    mut image: impl FnMut(Prime) -> Option<Vec<u64>>,
) -> Option<Fractions> {
    let (mut residues, mut modulus) = (Vec::new(), Integer::ONE);
    let (mut refusals, mut next_try) = (0, 1);
    for (count, prime) in Prime::large().take(most).enumerate() {
        let Some(mut values) = image(prime) else {
            refusals = Some(refusals + 1).filter(|count| *count <= MAX_REFUSALS)?;
            continue;
        };
        values.resize(values.len().max(residues.len()), 0);
        residues.resize(values.len(), Integer::ZERO);
        let step = prime.remainder_step(&modulus);
        residues.iter_mut().zip(values).for_each(move |(residue, value)| step(residue, value));
        modulus *= Integer::from(prime.p);
        if count >= next_try {
            next_try = count + count / 8 + 1;
            if let Some(fractions) = small_fractions(&residues, &modulus) {
                return Some(fractions);
            }
        }
    }
    None
}

/// Fractions with these residues, if some are too small to be there by chance.
fn small_fractions(residues: &[Integer], modulus: &Integer) -> Option<Fractions> {
    let bound = Natural::power_of_2(modulus.significant_bits() / 2 - SPARE_BITS);
    let (mut numerators, mut denominator) = (Vec::<Integer>::new(), Integer::ONE);
    for residue in residues {
        let residue = (residue * &denominator).mod_op(modulus);
        let [residue, modulus] = [&residue, modulus].map(Integer::unsigned_abs_ref);
        let value = Rational::reconstruct_with_bounds_ref(residue, modulus, &bound, &bound)?;
        let (numerator, factor) = fraction(&value);
        denominator = Some(denominator * &factor).filter(|d| *d <= bound)?;
        numerators.iter_mut().for_each(|n| *n *= &factor);
        numerators.push(numerator);
    }
    Some((numerators, denominator))
}

/// A guess at the reciprocal. There is none for a number that shares a factor with the polynomial
/// of its field.
pub fn reciprocal(x: &Real) -> Option<Real> {
    let (numerator, denominator) = reconstruct(usize::MAX, |prime| {
        let reduction = Reduction::new(prime, x.field())?;
        reduction.inverse(reduction.number(x)?)
    })?;
    Some(Real::fraction(x.field()?, numerator, denominator))
}
