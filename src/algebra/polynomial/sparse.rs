//! Sparse polynomials in any number of variables, which are numbered from 0.
//!
//! A polynomial is itself a [`Scalar`], so the vector algebra of `arithmetic::vector` builds the
//! polynomial of a formula from the formula.

use crate::algebra::scalar::scalar_by_operators;
use crate::kernel::arithmetic::vector::Scalar;
use malachite::Integer;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

scalar_by_operators!(Integer);

/// What a polynomial can have as coefficients: an exact ring.
pub trait Coefficient: Scalar + PartialEq {}

impl<C: Scalar + PartialEq> Coefficient for C {}

/// A map from exponent lists to coefficients. No coefficient is zero and no list ends in a zero,
/// so equal polynomials are stored alike, and the terms are in lexicographic order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial<C> {
    terms: BTreeMap<Vec<u32>, C>,
}

impl<C: Coefficient> Polynomial<C> {
    pub fn zero() -> Self {
        let terms = BTreeMap::new();
        Self { terms }
    }

    pub fn constant(value: C) -> Self {
        Self::from_terms([(Vec::new(), value)])
    }

    pub fn variable(index: usize) -> Self {
        let mut exponents = vec![0; index];
        exponents.push(1);
        Self::from_terms([(exponents, C::integer(1))])
    }

    /// The sum of the terms, each a list of exponents (of any length) and a coefficient.
    pub fn from_terms(terms: impl IntoIterator<Item = (Vec<u32>, C)>) -> Self {
        let mut sum = Self::zero();
        for (exponents, coefficient) in terms {
            sum.add_term(exponents, coefficient);
        }
        sum
    }

    fn add_term(&mut self, mut exponents: Vec<u32>, coefficient: C) {
        while exponents.pop_if(|last| *last == 0).is_some() {}
        let zero = C::integer(0);
        match self.terms.entry(exponents) {
            _ if coefficient == zero => {}
            Entry::Vacant(entry) => {
                entry.insert(coefficient);
            }
            Entry::Occupied(mut entry) => {
                *entry.get_mut() = entry.get().plus(&coefficient);
                if *entry.get() == zero {
                    entry.remove();
                }
            }
        }
    }

    /// The non-zero terms in ascending lexicographic order. A list of exponents stops at its last
    /// non-zero entry, so that of the constant term is empty.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], &C)> + ExactSizeIterator {
        self.terms.iter().map(|(key, c)| (key.as_slice(), c))
    }

    /// The coefficients, to be rewritten with the same values.
    pub fn coefficients_mut(&mut self) -> impl Iterator<Item = &mut C> {
        self.terms.values_mut()
    }

    /// The coefficients, low to high, of a polynomial in which at most one variable occurs.
    pub fn to_univariate(&self) -> Vec<C> {
        let mut coefficients = vec![C::integer(0); self.degree() as usize + 1];
        for (exponents, c) in &self.terms {
            coefficients[exponents.last().map_or(0, |&e| e as usize)] = c.clone();
        }
        coefficients
    }

    #[cfg(test)]
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<C> {
        match self.terms.last_key_value() {
            None => Some(C::integer(0)),
            Some((exponents, c)) => exponents.is_empty().then(|| c.clone()),
        }
    }

    /// The total degree; 0 for the zero polynomial.
    pub fn degree(&self) -> u32 {
        let degrees = self.terms.keys().map(|key| key.iter().sum());
        degrees.max().unwrap_or(0)
    }

    /// The highest power of one variable.
    pub fn degree_in(&self, variable: usize) -> u32 {
        let powers = self.terms.keys().filter_map(|key| key.get(variable));
        powers.copied().max().unwrap_or(0)
    }

    /// The polynomial with the image of each coefficient.
    pub fn map<D: Coefficient>(&self, mut image: impl FnMut(&C) -> D) -> Polynomial<D> {
        let zero = D::integer(0);
        let images = self.terms.iter().map(|(key, c)| (key.clone(), image(c)));
        let terms = images.filter(|(_, c)| *c != zero).collect();
        Polynomial { terms }
    }

    pub fn scaled(&self, factor: &C) -> Self {
        self.map(|c| c.times(factor))
    }

    /// The value at a point, which has an entry for every variable that occurs.
    pub fn evaluate(&self, point: &[C]) -> C {
        self.evaluate_with(point, C::clone)
    }

    /// The value at a point in another ring, into which `lift` takes the coefficients. With
    /// polynomials as that ring, this is substitution.
    pub fn evaluate_with<T: Scalar>(&self, point: &[T], lift: impl Fn(&C) -> T) -> T {
        let mut powers: Vec<Vec<T>> = point.iter().map(|x| vec![x.clone()]).collect();
        self.terms().fold(T::integer(0), |sum, (exponents, c)| {
            let mut term = lift(c);
            for (i, &exponent) in exponents.iter().enumerate().filter(|(_, e)| **e > 0) {
                let known = &mut powers[i];
                while known.len() < exponent as usize {
                    known.push(known[known.len() - 1].times(&point[i]));
                }
                term = term.times(&known[exponent as usize - 1]);
            }
            sum.plus(&term)
        })
    }
}

impl<C: Coefficient> Scalar for Polynomial<C> {
    fn integer(value: i32) -> Self {
        Self::constant(C::integer(value))
    }

    fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        for (exponents, c) in &other.terms {
            sum.add_term(exponents.clone(), c.clone());
        }
        sum
    }

    fn minus(&self, other: &Self) -> Self {
        let mut difference = self.clone();
        for (exponents, c) in &other.terms {
            difference.add_term(exponents.clone(), c.negated());
        }
        difference
    }

    fn times(&self, other: &Self) -> Self {
        let pairs = itertools::iproduct!(&self.terms, &other.terms);
        Self::from_terms(pairs.map(|((a, c), (b, d))| {
            let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
            let mut exponents = long.clone();
            exponents.iter_mut().zip(short).for_each(|(e, f)| *e += f);
            (exponents, c.times(d))
        }))
    }

    fn negated(&self) -> Self {
        self.map(C::negated)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    type P = Polynomial<Integer>;

    #[test]
    fn cancelled_terms_leave_no_trace() {
        let (x, z) = (P::variable(0), P::variable(2));
        let product = x.plus(&z).times(&x.minus(&z));
        assert_eq!(product.terms().len(), 2);
        assert_eq!((product.degree(), product.degree_in(1)), (2, 0));
        assert_eq!(product.plus(&z.times(&z)), x.times(&x));
        assert_eq!(product.as_constant(), None);
        assert!(product.minus(&product).is_zero());
        let seven = P::from_terms([(vec![0, 0], Integer::from(7))]);
        assert_eq!(seven.as_constant(), Some(Integer::from(7)));
    }

    #[test]
    fn evaluation_respects_the_ring_operations() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..100 {
            let point = [(); 3].map(|()| Integer::from(rng.random_range(-9..10)));
            let [p, q] = [(); 2].map(|()| {
                P::from_terms((0..6).map(|i| {
                    let exponents = (0..i % 4).map(|_| rng.random_range(0..3)).collect();
                    (exponents, Integer::from(rng.random_range(-3..4)))
                }))
            });
            let (a, b) = (p.evaluate(&point), q.evaluate(&point));
            assert_eq!(p.plus(&q).evaluate(&point), &a + &b);
            assert_eq!(p.minus(&q).evaluate(&point), &a - &b);
            assert_eq!(p.times(&q).evaluate(&point), &a * &b);
            assert_eq!(p.negated().evaluate(&point), -a);
        }
    }
}
