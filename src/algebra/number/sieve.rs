//! Factors of a polynomial over a number field `Q(θ)`.
//!
//! Sending `θ` to a simple root of its polynomial modulo a prime takes each factor to a product of
//! factors modulo that prime. So their degrees, which are cheap, rule out most degrees of a true
//! factor, and usually all. For a degree that survives, an integer relation proposes the factor.
//!
//! If the polynomial of `θ` is reducible, a true degree may be ruled out too. A factor that is
//! missed only makes the next field larger than it need be.

use super::lattice::SPARE_BITS;
use super::relation::vanishing_polynomial;
use super::root::{Root, integral};
use crate::algebra::polynomial::factor::{by_degree, divisor_degrees};
use crate::algebra::polynomial::prime::Prime;
use crate::algebra::polynomial::reduction::Reduction;
use crate::kernel::arithmetic::{Field, Real, dense};
use itertools::Itertools;
use std::sync::Arc;

/// How many primes a degree must survive.
const PRIMES: usize = 16;
/// Bounds on the cube of a lattice's dimension times its bits: some seconds of work, and a moment.
pub const THOROUGH: u64 = 1 << 31;
pub const BRIEF: u64 = 1 << 23;
/// The most bits that go into one relation.
const MAX_BITS: u64 = 1 << 16;

/// Squarefree images of the monic `p` modulo the prime, for a few images of `θ`.
fn images(field: Option<&Arc<Field>>, p: &[Real], prime: Prime) -> Option<Vec<Vec<u64>>> {
    let (reduction, x) = (Reduction::new(prime, field)?, [0, prime.one]);
    let f = &reduction.modulus;
    let linear = prime.gcd(f.clone(), prime.difference(prime.power(&x, &prime.p.into(), f), &x));
    let count = Some((linear.len() - 1).min(4)).filter(|count| *count > 0)?;
    let roots = (0..prime.p).filter(|&x| prime.evaluate(&linear, x) == 0).take(count);
    let coefficients: Vec<_> = p.iter().map(|c| reduction.number(c)).collect::<Option<_>>()?;
    let simple = roots.filter(|&x| prime.evaluate(&prime.derivative(f), x) != 0);
    let images = simple.map(|x| coefficients.iter().map(|c| prime.evaluate(c, x)).collect_vec());
    Some(images.filter(|p| prime.is_squarefree(p)).collect())
}

/// The degrees up to `most`, ascending, that a proper factor of `p` may have.
fn possible_degrees(field: Option<&Arc<Field>>, p: &[Real], most: usize) -> Vec<usize> {
    let mut degrees: Vec<_> = (1..p.len() - 1).take(most).collect();
    let mut useful = 0;
    for prime in Prime::among(50..40_000) {
        if degrees.is_empty() || useful == PRIMES {
            break;
        }
        let images = images(field, p, prime).unwrap_or_default();
        useful += usize::from(!images.is_empty());
        for image in images {
            let reached = divisor_degrees(&by_degree(prime, image));
            degrees.retain(|degree| reached[*degree]);
        }
    }
    degrees
}

/// A proper monic factor over `field`, of degree at most `most`, that has the root; if one is found.
pub fn factor(
    field: Option<&Arc<Field>>,
    root: &Root,
    most: usize,
    effort: u64,
) -> Option<Vec<Real>> {
    let p = &root.polynomial;
    let degrees = possible_degrees(field, p, most);
    let largest = *degrees.last()?;
    let (width, leading) =
        field.map_or((1, Real::one()), |field| (field.degree(), field.different()));
    // A factor's coefficients are seldom much longer than those of the polynomial.
    let scaled = integral(&p.iter().map(|c| c * &leading).collect_vec());
    let height = scaled.iter().map(Real::height).max()?
        + field.map_or(0, |field| dense::length_bits(field.polynomial()))
        + 16;
    // A relation of a high degree finds any factor of a lower one, only more slowly.
    let mut tried = 0;
    for degree in degrees {
        if degree < 2 * tried && degree != largest {
            continue;
        }
        tried = degree;
        let dimension = (width * degree + 1) as u64;
        let enough =
            (dimension * height).min(effort / dimension.pow(3)).min(MAX_BITS) + 2 * SPARE_BITS;
        let x = root.approximate(enough + height + 32);
        let guess = vanishing_polynomial(field, &x, degree, &leading, enough);
        if let Some(factor) = guess.and_then(|guess| root.factor_by(&guess)) {
            return Some(factor);
        }
    }
    None
}
