//! The irreducible factors of an integer polynomial, by the method of Zassenhaus.
//!
//! Each factor is, modulo a prime, a product of the irreducible factors there. The degrees of those
//! for a few primes usually leave no proper factor possible. Otherwise they are lifted to a power
//! of the prime beyond Mignotte's bound, and each product of a possible degree is tried.

use super::prime::{Prime, trimmed};
use crate::kernel::arithmetic::dense::{self, Division};
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::{DivExact, Mod, Pow, SubMulAssign};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// How many primes have their degrees compared.
const PRIMES: usize = 8;
/// The most products that are tried.
const MAX_PRODUCTS: usize = 1 << 20;

/// The distinct irreducible factors of positive degree: primitive, with positive leading
/// coefficients. `None` if there are too many products to try.
pub fn factors(p: Vec<Integer>) -> Option<Vec<Vec<Integer>>> {
    let mut p = dense::primitive(p);
    if p.len() <= 2 {
        return Some(Vec::from_iter((p.len() == 2).then_some(p)));
    }
    if Prime::among(101..400).all(|prime| squarefree_image(prime, &p).is_none()) {
        let derivative = p.iter().zip(0..).skip(1).map(|(c, i)| c * Integer::from(i));
        let repeated = dense::euclid(&derivative.collect_vec(), &p).0;
        p = dense::primitive(dense::divide(p, &repeated).quotient);
    }
    let mut possible = vec![true; p.len()];
    let mut splittings = Vec::new();
    let images =
        Prime::among(101..).filter_map(|prime| Some((prime, squarefree_image(prime, &p)?)));
    for (prime, image) in images.take(PRIMES) {
        let parts = by_degree(prime, image);
        let reached = divisor_degrees(&parts);
        possible.iter_mut().zip(reached).for_each(|(possible, reached)| *possible &= reached);
        if !possible[1..p.len() - 1].contains(&true) {
            return Some(vec![p]);
        }
        splittings.push((degrees(&parts).count(), prime, parts));
    }
    let (_, prime, parts) = splittings.into_iter().min_by_key(|splitting| splitting.0)?;
    // A factor, scaled to the leading coefficient of `p`, has coefficients below 2^degree·|p|.
    let steps = (dense::length_bits(&p) + p.len() as u64 + 32).div_ceil(prime.p.ilog2().into());
    let mut random = Random::seed_from_u64(0);
    let irreducible = parts.into_iter().flat_map(|(d, part)| split(prime, part, d, &mut random));
    let lifted = irreducible.map(|g| lift(prime, &p, &g, steps)).collect();
    combine(p, lifted, &Integer::from(prime.p).pow(steps), &possible)
}

/// The image of `p`, if it keeps its degree and has no repeated factor.
fn squarefree_image(prime: Prime, p: &[Integer]) -> Option<Vec<u64>> {
    Some(prime.image(p)).filter(|f| f.len() == p.len() && prime.is_squarefree(f))
}

/// A degree, and the monic product of the irreducible factors of that degree.
type Part = (usize, Vec<u64>);

/// The degree of each irreducible factor.
fn degrees(parts: &[Part]) -> impl Iterator<Item = usize> {
    parts.iter().flat_map(|(degree, part)| vec![*degree; (part.len() - 1) / degree])
}

/// For each degree up to that of the product of the parts, whether it has a divisor of that degree.
pub fn divisor_degrees(parts: &[Part]) -> Vec<bool> {
    let mut reached = (0..=degrees(parts).sum()).map(|i| i == 0).collect_vec();
    for degree in degrees(parts) {
        (degree..reached.len()).rev().for_each(|i| reached[i] |= reached[i - degree]);
    }
    reached
}

/// The parts of a squarefree polynomial modulo the prime.
pub fn by_degree(prime: Prime, f: Vec<u64>) -> Vec<Part> {
    let (mut f, x) = (prime.gcd(f, Vec::new()), [0, prime.one]);
    let (mut parts, mut frobenius) = (Vec::new(), x.to_vec());
    for degree in 1.. {
        if 2 * degree >= f.len() {
            break;
        }
        frobenius = prime.power(&frobenius, &prime.p.into(), &f);
        let part = prime.gcd(f.clone(), prime.difference(frobenius.clone(), &x));
        f = prime.divide(f, &part).0;
        parts.push((degree, part));
    }
    parts.push((f.len() - 1, f));
    parts.retain(|(_, part)| part.len() > 1);
    parts
}

/// The factors of a product of irreducible ones of this degree (Cantor and Zassenhaus).
fn split(prime: Prime, f: Vec<u64>, degree: usize, random: &mut Random) -> Vec<Vec<u64>> {
    let exponent = Natural::from(prime.p).pow(degree as u64) >> 1u32;
    while f.len() > degree + 1 {
        let base = trimmed((1..f.len()).map(|_| random.random_range(0..prime.p)).collect());
        let squares = prime.difference(prime.power(&base, &exponent, &f), &[prime.one]);
        let part = prime.gcd(f.clone(), squares);
        if (2..f.len()).contains(&part.len()) {
            let rest = prime.divide(f, &part).0;
            return [part, rest].map(|f| split(prime, f, degree, random)).concat();
        }
    }
    vec![f]
}

/// The monic factor of `p` modulo the prime to the power `steps` that has the irreducible image `g`.
fn lift(prime: Prime, p: &[Integer], g: &[u64], steps: u64) -> Vec<Integer> {
    let degree = g.len() - 1;
    let exponent = Natural::from(prime.p).pow(degree as u64) - Natural::from(2u32);
    let inverse = prime.power(&prime.divide(prime.image(p), g).0, &exponent, g);
    let mut lifted = g.iter().map(|c| Integer::from(prime.lift(*c))).collect_vec();
    let mut modulus = Integer::from(prime.p);
    for _ in 1..steps {
        let (next, mut rest) = (&modulus * Integer::from(prime.p), p.to_vec());
        while rest.len() > degree {
            let top = rest.pop().unwrap_or_default().mod_op(&next);
            let low = rest.len() - degree;
            rest[low..].iter_mut().zip(&lifted).for_each(|(a, b)| a.sub_mul_assign(&top, b));
        }
        let error = prime.image(&rest.iter().map(|c| c.div_exact(&modulus)).collect_vec());
        let correction = prime.divide(prime.product(&error, &inverse), g).1;
        for (c, digit) in lifted.iter_mut().zip(correction) {
            *c += &modulus * Integer::from(prime.lift(digit));
        }
        modulus = next;
    }
    lifted
}

/// Tries the products of the lifted factors, the shortest first, and divides out those that are
/// true factors.
fn combine(
    mut p: Vec<Integer>,
    mut lifted: Vec<Vec<Integer>>,
    modulus: &Integer,
    possible: &[bool],
) -> Option<Vec<Vec<Integer>>> {
    let half = modulus >> 1u32;
    let least = |c: Integer| (c + &half).mod_op(modulus) - &half;
    let (mut found, mut size, mut tried) = (Vec::new(), 1, 0);
    'search: while 2 * size <= lifted.len() {
        for subset in (0..lifted.len()).combinations(size) {
            tried = Some(tried + 1).filter(|tried| *tried <= MAX_PRODUCTS)?;
            let (parts, leading) = (subset.iter().map(|&i| &lifted[i]), &p[p.len() - 1]);
            let constant = || parts.clone().fold(leading.clone(), |c, g| least(c * &g[0]));
            if !possible[parts.clone().map(|g| g.len() - 1).sum::<usize>()]
                || constant().significant_bits() > dense::length_bits(&p)
            {
                continue;
            }
            let times =
                |a: Vec<_>, b: &Vec<_>| dense::product(&a, b).into_iter().map(least).collect();
            let factor = dense::primitive(parts.fold(vec![leading.clone()], times));
            let Division { quotient, remainder, .. } = dense::divide(p.clone(), &factor);
            if remainder.is_empty() {
                p = dense::primitive(quotient);
                found.push(factor);
                subset.iter().rev().for_each(|&i| drop(lifted.remove(i)));
                continue 'search;
            }
        }
        size += 1;
    }
    found.push(p);
    Some(found)
}
