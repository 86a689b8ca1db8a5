//! The minimal polynomial of a number `γ`, and other numbers as polynomials in `γ`, from their
//! digits.
//!
//! The usual way is to find one integer relation among the powers of `γ` by lattice reduction. Here
//! the other numbers help. With `m` running over 1 and the `r − 1` other numbers, the lattice holds
//! the products `m γʲ` up to some power. Once integer relations give each of the highest products
//! in terms of lower ones, they describe the multiplication by `γ`, and linear algebra modulo
//! primes does the rest.
//!
//! The polynomial is the determinant of those `r` relations. So their coefficients are about `r`
//! times shorter than its own, and finding them takes that many times fewer digits.

use super::linear::smallness;
use super::tuning::{LATTICE_DEGREES, LATTICE_GUARD_BITS, LATTICE_HEIGHTS, MAX_LATTICE_EFFORT};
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

/// The size of a lattice. Sizes are ordered by their price.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct LatticeSize {
    /// The work of reducing the lattice times the height, since large heights are less likely.
    price: usize,
    /// The number `r` of the factors `m`.
    pub rank: usize,
    /// The number of powers of `γ`, from `γ⁰` on.
    powers: usize,
    /// How many bits of each product the lattice uses.
    pub bits: u32,
}

/// The sizes to try in turn, for a degree in about this range.
pub fn sizes(rank: usize, degrees: RangeInclusive<usize>) -> impl Iterator<Item = LatticeSize> {
    let size = |(degree, height): (usize, usize)| {
        let powers = degree.div_ceil(rank) + 1;
        let bits = rank * powers * (degree * height / rank + 4) + 2 * SPARE_BITS as usize;
        let effort = (rank * powers).pow(3) * bits;
        let size = LatticeSize { price: effort * height, rank, powers, bits: bits as u32 };
        (size.price <= MAX_LATTICE_EFFORT * LATTICE_HEIGHTS[0]).then_some(size)
    };
    let within = LATTICE_DEGREES.into_iter().filter(|degree| degrees.contains(degree));
    iproduct!(within.chain([*degrees.end()]), LATTICE_HEIGHTS).filter_map(size).sorted().dedup()
}

/// Integer relations among the products `m γʲ`, which are listed power by power.
pub struct Relations {
    relations: Vec<Vec<Integer>>,
    size: LatticeSize,
}

/// What the relations give modulo one prime.
struct ModuloPrime {
    /// The polynomial of `γ`.
    polynomial: Image,
    /// Each `m` but 1 as a polynomial in `γ`, if it is one.
    others: Vec<Option<Image>>,
}

impl Relations {
    /// Reduces the lattice. Succeeds if the relations give the products with the highest power in
    /// terms of the lower ones.
    pub fn find(
        gamma: &Float,
        others: &[Float],
        size: LatticeSize,
        budget: Budget,
    ) -> Option<Self> {
        let size = LatticeSize { rank: others.len() + 1, ..size };
        let one = Float::with_val(size.bits + LATTICE_GUARD_BITS, 1);
        let powers = successors(Some(one.clone()), |power| Some(power.times(gamma)));
        let products = iproduct!(powers.take(size.powers), once(&one).chain(others));
        let products = products.map(|(power, m)| power.times(m)).collect_vec();
        let prime = Prime::large().next()?;
        let (mut steps, mut count, mut last) = (0, 0, usize::MAX);
        let relations = relations(&products, size.bits, |found| {
            steps += 1;
            let so_far = || Self { relations: found.to_vec(), size };
            if found.len() >= size.rank && found.len() != count && so_far().span(prime).is_some() {
                // Any further relations are about as long as these, and come soon.
                last = steps + steps / 8 + 1;
            }
            count = found.len();
            steps >= last || budget.is_spent()
        });
        Some(Self { relations, size }).filter(|found| found.span(prime).is_some())
    }

    /// The span of the relations modulo a prime, if it eliminates all products with the highest
    /// power.
    fn span(&self, prime: Prime) -> Option<Span> {
        let length = self.size.rank * self.size.powers;
        let mut span = Span::new(prime, length);
        for relation in &self.relations {
            span.insert(relation.iter().map(|c| prime.integer(c)).collect());
        }
        let highest = span.pivots().filter(|pivot| pivot + self.size.rank >= length).count();
        (highest == self.size.rank).then_some(span)
    }

    /// Follows 1 under repeated multiplication by `γ`, modulo a prime, until the powers are
    /// dependent.
    fn image(&self, prime: Prime) -> Option<ModuloPrime> {
        let (span, rank) = (self.span(prime)?, self.size.rank);
        let length = rank * self.size.powers;
        let m =
            |i: usize| span.reduce((0..length).map(|j| prime.one * u64::from(i == j)).collect());
        let times_gamma =
            |v: &[u64]| span.reduce([&vec![0; rank][..], &v[..length - rank]].concat());
        let orbit = Orbit::new(prime, m(0), times_gamma);
        let others = (1..rank).map(|i| orbit.express(m(i))).collect();
        Some(ModuloPrime { polynomial: orbit.polynomial, others })
    }

    /// Reconstructs rationals from the residues that `part` picks for each prime. A prime that
    /// changes the degree is refused.
    fn lift(&self, part: impl Fn(ModuloPrime) -> Option<Image>) -> Option<Fractions> {
        let length = self.image(Prime::large().next()?)?.polynomial.len();
        let most = self.size.rank * self.size.bits as usize / 8 + 16;
        reconstruct(most, |prime| {
            part(self.image(prime).filter(|image| image.polynomial.len() == length)?)
        })
    }

    /// A polynomial that vanishes at `γ`. It is the minimal one unless relations were missed.
    pub fn polynomial(&self) -> Option<Vec<Integer>> {
        Some(self.lift(|image| Some(image.polynomial))?.0)
    }

    /// `γ` and each `m` but 1, as exact numbers in the field of `γ`. If one of those `m` lies
    /// outside that field, the error has the position of the first such.
    pub fn solve(&self, gamma: &Float) -> Result<Vec<Real>, Option<usize>> {
        let ModuloPrime { polynomial: first, others } =
            Prime::large().next().and_then(|p| self.image(p)).ok_or(None)?;
        if let Some(outside) = others.iter().position(Option::is_none) {
            return Err(Some(outside));
        }
        let numbers = || {
            let gamma = root_near(self.polynomial()?, gamma)?;
            let joined = |ModuloPrime { others, .. }| {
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

/// The root of `p` that `x` approximates closely. Unless it is rational, it is the generator of a
/// new field.
pub fn root_near(p: Vec<Integer>, x: &Float) -> Option<Real> {
    let size = |factor: &Vec<Integer>| {
        let terms = factor.iter().rev().map(|c| rational_to_float(&c.into(), x.prec()));
        smallness(&terms.fold(Float::new(x.prec()), |sum, c| sum * x + c))
    };
    let factor = factors(p)?.into_iter().max_by_key(size)?;
    if let [constant, leading] = &factor[..] {
        let value = -Rational::from_integers_ref(constant, leading);
        return Some(value.into());
    }
    let (near, sizes) = (float_to_rational(x)?, (1..).map(|level| 1u32 << level));
    let mut sizes = sizes.take_while(|bits| *bits < x.prec());
    let field = sizes.find_map(|bits| field_near(&factor, &near, bits.into()).ok())?;
    Some(Real::generator(&field))
}
