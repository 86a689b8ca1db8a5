//! Resultants of integer polynomials by evaluation and interpolation modulo primes, after Collins.
//!
//! The resultant is the determinant of Sylvester's matrix. Its degrees and coefficients are
//! bounded beforehand, so enough points and primes determine it: nothing is left to chance. Each
//! image is the determinant for the *formal* degrees, so no point or prime is unlucky.
//!
//! This is a fast path. The subresultant sequence gives the same, but its remainders swell, and at
//! degree 8 in two variables it is already an order of magnitude slower.

use super::meter::{Meter, Metered};
use super::prime::Prime;
use super::recursive::Recursive;
use super::ring::Ring;
use itertools::Itertools;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

/// With more lower variables, or more points, a dense grid wastes more than it gains.
const MAX_VARIABLES: usize = 3;
const MAX_POINTS: usize = 1 << 22;

/// A polynomial as an array, with the main variable along the last axis.
struct Grid<'a> {
    lengths: Vec<usize>,
    entries: Vec<(usize, &'a Integer)>,
    /// The absolute values of the coefficients sum to less than `2^bits`.
    bits: u64,
}

impl<'a> Grid<'a> {
    fn new<C: Ring>(p: &'a Recursive<C>, variables: &[usize]) -> Self {
        let exponent = |powers: &[(usize, usize)], variable: usize| {
            let power = powers.iter().find(|(v, _)| *v == variable);
            power.map_or(0, |(_, exponent)| *exponent)
        };
        let mut lengths = vec![1; variables.len()];
        p.for_each_term(&mut |powers, _| {
            for (length, &variable) in lengths.iter_mut().zip(variables) {
                *length = (*length).max(exponent(powers, variable) + 1);
            }
        });
        let (mut entries, mut sum) = (Vec::new(), Natural::ZERO);
        p.for_each_term(&mut |powers, c| {
            let c = c.as_integer().expect("the coefficients are integers");
            let axes = lengths.iter().zip(variables);
            let index = axes.fold(0, |i, (length, &v)| i * length + exponent(powers, v));
            entries.push((index, c));
            sum += c.unsigned_abs_ref();
        });
        let bits = sum.significant_bits();
        Self { lengths, entries, bits }
    }

    fn reduce(&self, prime: &Prime, meter: &Meter) -> Metered<Vec<u64>> {
        meter.charge(self.entries.len() as u64 * (30 + self.bits / 32))?;
        let mut residues = vec![0; self.lengths.iter().product()];
        for (index, c) in &self.entries {
            residues[*index] = prime.integer(c);
        }
        Ok(residues)
    }
}

/// The resultant in the common main variable, or `None` where this method does not suit.
pub fn resultant<C: Ring>(
    a: &Recursive<C>,
    b: &Recursive<C>,
    meter: &Meter,
) -> Metered<Option<Recursive<C>>> {
    let mut variables = std::collections::BTreeSet::new();
    for p in [a, b] {
        p.for_each_term(&mut |powers, _| variables.extend(powers.iter().map(|(v, _)| *v)));
    }
    let variables = variables.into_iter().collect_vec();
    if a.leading_number().as_integer().is_none() || variables.len() > MAX_VARIABLES + 1 {
        return Ok(None);
    }
    // The matrix has n rows of coefficients of `a`, and m of `b`.
    let (m, n) = (a.degree(), b.degree());
    let total = n * a.total_degree() + m * b.total_degree() - m * n;
    let (a, b) = (Grid::new(a, &variables), Grid::new(b, &variables));
    let axes = (0..variables.len() - 1).map(|i| Axis {
        a: a.lengths[i],
        b: b.lengths[i],
        points: total.min(n * (a.lengths[i] - 1) + m * (b.lengths[i] - 1)) + 1,
    });
    let axes = axes.collect_vec();
    let points = (axes.iter()).fold(1, |count: usize, axis| count.saturating_mul(axis.points));
    if points > MAX_POINTS {
        return Ok(None);
    }
    let bits = n as u64 * a.bits + m as u64 * b.bits;
    meter.reserve(points as u64 * (48 + bits / 8))?;

    let (mut values, mut modulus) = (vec![Integer::ZERO; points], Integer::ONE);
    for prime in Prime::large() {
        let (a, b) = (a.reduce(&prime, meter)?, b.reduce(&prime, meter)?);
        let mut image = Vec::with_capacity(points);
        interpolate(&a, &b, &axes, &prime, &mut image, meter)?;
        let step = prime.remainder_step(&modulus);
        for (value, residue) in values.iter_mut().zip(image) {
            meter.charge_product(modulus.words(), 4)?;
            step(value, residue);
        }
        drop(step);
        modulus *= Integer::from(prime.p);
        if modulus.significant_bits() > bits + 1 {
            break;
        }
    }
    Ok(Some(assemble(&mut values, &axes, &variables)))
}

/// The lengths, along one lower variable, of the two operands and of the resultant.
struct Axis {
    a: usize,
    b: usize,
    points: usize,
}

fn assemble<C: Ring>(values: &mut [Integer], axes: &[Axis], variables: &[usize]) -> Recursive<C> {
    let mut sum = Recursive::default();
    for (mut index, value) in values.iter_mut().enumerate().filter(|(_, c)| **c != 0) {
        let mut powers = Vec::new();
        for (axis, &variable) in axes.iter().zip(variables).rev() {
            if index % axis.points > 0 {
                powers.insert(0, (variable, index % axis.points));
            }
            index /= axis.points;
        }
        sum.add_term(&powers, &C::from(std::mem::take(value)));
    }
    sum
}

/// Appends the coefficients of the resultant modulo the prime to `out`.
fn interpolate(
    a: &[u64],
    b: &[u64],
    axes: &[Axis],
    prime: &Prime,
    out: &mut Vec<u64>,
    meter: &Meter,
) -> Metered<()> {
    let Some((axis, inner)) = axes.split_first() else {
        meter.charge(600 + 8 * (a.len() * b.len()) as u64)?;
        out.push(sylvester(a.to_vec(), b.to_vec(), prime));
        return Ok(());
    };
    let at = |p: &[u64], length: usize, x: u64| {
        let mut sum = vec![0; p.len() / length];
        for slice in p.chunks(sum.len()).rev() {
            for (sum, &c) in sum.iter_mut().zip(slice) {
                *sum = prime.add(prime.mul(*sum, x), c);
            }
        }
        sum
    };
    let start = out.len();
    for x in (0..axis.points as u64).map(|x| prime.word(x)) {
        meter.charge(2 * (a.len() + b.len()) as u64)?;
        let (a, b) = (at(a, axis.a, x), at(b, axis.b, x));
        interpolate(&a, &b, inner, prime, out, meter)?;
    }
    // Newton's form has the k-th forward difference over k! at the product of (x − j) for j < k.
    let values = &mut out[start..];
    let (length, stride) = (values.len(), values.len() / axis.points);
    let mut factorial = prime.one;
    for k in 1..axis.points {
        meter.charge(2 * length as u64)?;
        for i in (k * stride..length).rev() {
            values[i] = prime.sub(values[i], values[i - stride]);
        }
        factorial = prime.mul(factorial, prime.word(k as u64));
    }
    let mut inverse = prime.recip(factorial);
    for k in (0..axis.points).rev() {
        meter.charge(2 * length as u64)?;
        let x = prime.word(k as u64);
        for value in &mut values[k * stride..(k + 1) * stride] {
            *value = prime.mul(*value, inverse);
        }
        inverse = prime.mul(inverse, x);
        for i in k * stride..length - stride {
            values[i] = prime.sub(values[i], prime.mul(x, values[i + stride]));
        }
    }
    Ok(())
}

/// Sylvester's determinant of two lists of coefficients, whose leading ones may be zero.
fn sylvester(mut a: Vec<u64>, mut b: Vec<u64>, prime: &Prime) -> u64 {
    let (mut numerator, mut denominator) = (prime.one, prime.one);
    while a.len() > 1 && b.len() > 1 {
        let (m, n) = (a.len() - 1, b.len() - 1);
        if b[n] == 0 {
            // Only one entry of the first column is left.
            numerator = prime.mul(numerator, a[m]);
            b.pop();
        } else if a[m] == 0 || m > n {
            std::mem::swap(&mut a, &mut b);
            if m * n % 2 == 1 {
                numerator = prime.sub(0, numerator);
            }
        } else {
            prime.cancel(&mut b, &a);
            denominator = prime.mul(denominator, prime.pow(a[m], m as u64));
        }
    }
    let (constant, other) = if a.len() == 1 { (a[0], b) } else { (b[0], a) };
    let diagonal = prime.pow(constant, other.len() as u64 - 1);
    prime.mul(prime.mul(numerator, diagonal), prime.recip(denominator))
}
