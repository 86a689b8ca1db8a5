//! The polynomial of a number `γ`, and other numbers as polynomials in `γ`, from one lattice.
//!
//! With `m` running over 1 and the `r − 1` other numbers, the lattice holds the products `m γʲ` up
//! to some power. Once integer relations give each of the highest products in lower ones, they
//! describe the multiplication by `γ`, and linear algebra modulo primes does the rest. The
//! polynomial is the determinant of those `r` relations, which are therefore about `r` times
//! shorter than it, and need that many times fewer digits.

use super::linear::smallness;
use crate::algebra::number::lattice::{SPARE_BITS, relations};
use crate::algebra::number::modular::{Fractions, reconstruct};
use crate::algebra::number::vector::Scalar;
use crate::algebra::number::{Real, field_near, float_to_rational, rational_to_float};
use crate::algebra::polynomial::factor::factors;
use crate::algebra::polynomial::prime::Prime;
use crate::algebra::polynomial::reduction::Image;
use crate::algebra::polynomial::span::{Orbit, Span};
use crate::budget::Budget;
use itertools::{Itertools, iproduct};
use malachite::{Integer, Rational};
use rug::Float;
use std::iter::{once, successors};
use std::ops::RangeInclusive;

/// The degrees that lattices make room for.
const DEGREES: [usize; 12] = [2, 4, 8, 12, 18, 26, 36, 48, 58, 72, 96, 128];
/// The heights that they make room for: the bits of a polynomial for each unit of its degree.
const HEIGHTS: [usize; 5] = [8, 24, 72, 216, 648];
/// The most bits times the cube of the dimension, which is a minute or two of work.
const MAX_EFFORT: usize = 1 << 36;
/// The bits by which numbers have to be more accurate than a lattice's.
pub const GUARD_BITS: u32 = 64;

/// The size of a lattice. Sizes are ordered by their work, divided by their chance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    price: usize,
    /// The number of the `m`.
    pub rank: usize,
    powers: usize,
    pub bits: u32,
}

/// The sizes to try in turn, for a degree in about this range.
pub fn sizes(rank: usize, degrees: RangeInclusive<usize>) -> impl Iterator<Item = Size> {
    let size = |(degree, height): (usize, usize)| {
        let powers = degree.div_ceil(rank) + 1;
        let bits = rank * powers * (degree * height / rank + 4) + 2 * SPARE_BITS as usize;
        let effort = (rank * powers).pow(3) * bits;
        let size = Size { price: effort * height, rank, powers, bits: bits as u32 };
        (size.price <= MAX_EFFORT * HEIGHTS[0]).then_some(size)
    };
    let within = DEGREES.into_iter().filter(|degree| degrees.contains(degree));
    iproduct!(within.chain([*degrees.end()]), HEIGHTS).filter_map(size).sorted().dedup()
}

/// Integer relations among the products `m γʲ`, which are listed power by power.
pub struct Module {
    relations: Vec<Vec<Integer>>,
    size: Size,
}

impl Module {
    /// The relations, if they give the highest power in the lower ones.
    pub fn find(gamma: &Float, others: &[Float], size: Size, budget: Budget) -> Option<Self> {
        let size = Size { rank: others.len() + 1, ..size };
        let one = Float::with_val(size.bits + GUARD_BITS, 1);
        let powers = successors(Some(one.clone()), |power| Some(power.times(gamma)));
        let products = iproduct!(powers.take(size.powers), once(&one).chain(others));
        let products = products.map(|(power, m)| power.times(m)).collect_vec();
        let prime = Prime::large().next()?;
        let (mut steps, mut count, mut last) = (0, 0, usize::MAX);
        let relations = relations(&products, size.bits, |found| {
            steps += 1;
            let module = || Self { relations: found.to_vec(), size };
            if found.len() >= size.rank && found.len() != count && module().span(prime).is_some() {
                // Any further relations are about as long as these, and come soon.
                last = steps + steps / 8 + 1;
            }
            count = found.len();
            steps >= last || budget.is_spent()
        });
        Some(Self { relations, size }).filter(|module| module.span(prime).is_some())
    }

    fn span(&self, prime: Prime) -> Option<Span> {
        let length = self.size.rank * self.size.powers;
        let mut span = Span::new(prime, length);
        for relation in &self.relations {
            span.insert(relation.iter().map(|c| prime.integer(c)).collect());
        }
        let highest = span.pivots().filter(|pivot| pivot + self.size.rank >= length).count();
        (highest == self.size.rank).then_some(span)
    }

    /// The polynomial of `γ`, and each `m` but 1 as a polynomial in `γ` if it is one.
    fn image(&self, prime: Prime) -> Option<(Image, Vec<Option<Image>>)> {
        let (span, rank) = (self.span(prime)?, self.size.rank);
        let length = rank * self.size.powers;
        let m =
            |i: usize| span.reduce((0..length).map(|j| prime.one * u64::from(i == j)).collect());
        let times_gamma =
            |v: &[u64]| span.reduce([&vec![0; rank][..], &v[..length - rank]].concat());
        let orbit = Orbit::new(prime, m(0), times_gamma);
        let others = (1..rank).map(|i| orbit.express(m(i))).collect();
        Some((orbit.polynomial, others))
    }

    /// The rationals whose images `part` picks. A prime that changes the degree is refused.
    fn lift(&self, part: impl Fn(Image, Vec<Option<Image>>) -> Option<Image>) -> Option<Fractions> {
        let length = self.image(Prime::large().next()?)?.0.len();
        let most = self.size.rank * self.size.bits as usize / 8 + 16;
        reconstruct(most, |prime| {
            let (polynomial, others) = self.image(prime).filter(|(f, _)| f.len() == length)?;
            part(polynomial, others)
        })
    }

    /// A polynomial that vanishes at `γ`. It is the minimal one unless relations were missed.
    pub fn polynomial(&self) -> Option<Vec<Integer>> {
        Some(self.lift(|polynomial, _| Some(polynomial))?.0)
    }

    /// `γ` and each `m` but 1; or, if it is known, the first of those outside the field of `γ`.
    pub fn solve(&self, gamma: &Float) -> Result<Vec<Real>, Option<usize>> {
        let (first, others) = Prime::large().next().and_then(|p| self.image(p)).ok_or(None)?;
        if let Some(outside) = others.iter().position(Option::is_none) {
            return Err(Some(outside));
        }
        let numbers = || {
            let (_, gamma) = root_near(self.polynomial()?, gamma)?;
            let joined = |_, others: Vec<Option<Image>>| {
                Some(others.into_iter().collect::<Option<Vec<_>>>()?.concat())
            };
            let ((numerators, denominator), field) = (self.lift(joined)?, gamma.field()?);
            let number = |c: &[Integer]| Real::fraction(field, c.to_vec(), denominator.clone());
            Some(
                once(gamma.clone()).chain(numerators.chunks(first.len() - 1).map(number)).collect(),
            )
        };
        numbers().ok_or(None)
    }
}

/// The root of `p` that `x` approximates closely, as the generator of a field unless it is
/// rational, and its minimal polynomial.
pub fn root_near(p: Vec<Integer>, x: &Float) -> Option<(Vec<Integer>, Real)> {
    let size = |factor: &Vec<Integer>| {
        let terms = factor.iter().rev().map(|c| rational_to_float(&c.into(), x.prec()));
        smallness(&terms.fold(Float::new(x.prec()), |sum, c| sum * x + c))
    };
    let factor = factors(p)?.into_iter().max_by_key(size)?;
    if let [constant, leading] = &factor[..] {
        let value = -Rational::from_integers_ref(constant, leading);
        return Some((factor, value.into()));
    }
    let (near, sizes) = (float_to_rational(x)?, (1..).map(|level| 1u32 << level));
    let mut sizes = sizes.take_while(|bits| *bits < x.prec());
    let field = sizes.find_map(|bits| field_near(&factor, &near, bits.into()).ok())?;
    Some((factor, Real::generator(&field)))
}
