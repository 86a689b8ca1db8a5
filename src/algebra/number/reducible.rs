//! Fields whose polynomial is reducible on purpose, and what must hold in them all the same.

use super::expression::Scope;
use super::{Field, Real};
use crate::kernel::arithmetic::dense;
use malachite::Integer;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// A generator, and a number that is zero but is not at the other roots of its polynomial.
pub struct Reducible {
    pub theta: Real,
    pub zero: Real,
    /// Not zero, but zero at those other roots.
    pub divisor: Real,
}

impl Reducible {
    /// The generator is 4/3, or the square or cube root of 2 or 3. The other factor has no root
    /// near it, has roots modulo most primes, and is sometimes repeated.
    pub fn random(rng: &mut Random) -> Self {
        let c = -rng.random_range(2..4);
        let own = [vec![-4, 3], vec![c, 0, 1], vec![c, 0, 0, 1]][rng.random_range(0..3)].clone();
        let c = rng.random_range(1..5);
        let other = [vec![c, 1], vec![0, c, 1], vec![c * c, 2 * c, 1], vec![c, 0, 3]]
            [rng.random_range(0..4)]
        .clone();
        let [own, other] =
            [own, other].map(|p| p.into_iter().map(Integer::from).collect::<Vec<_>>());
        let field = Field::new(dense::product(&own, &other), 1.into(), 2.into()).unwrap();
        let [zero, divisor] = [own, other].map(|p| Real::fraction(&field, p, 1.into()));
        Self { theta: Real::generator(&field), zero, divisor }
    }

    /// The same value, written at random.
    pub fn disguise(&self, x: Real, rng: &mut Random) -> Real {
        x + &self.zero * (&self.theta + Real::from(rng.random_range(-9..10)))
    }
}

#[test]
fn arithmetic_does_not_depend_on_how_a_number_is_written() {
    let mut rng = Random::seed_from_u64(1);
    for _ in 0..60 {
        let field = Reducible::random(&mut rng);
        assert!(field.zero.is_zero() && field.zero.recip().is_none());
        assert_eq!(field.zero.decimal(5), "0");
        for x in [&field.divisor, &field.theta, &Real::from(-3)] {
            let y = field.disguise(x.clone(), &mut rng);
            assert_eq!((&y, y.to_f64(), y.decimal(30)), (x, x.to_f64(), x.decimal(30)));
            assert_eq!(y.recip().unwrap() * x, Real::one());
            assert_eq!(Scope::new().evaluate(&y.to_string()).unwrap(), *x);
        }
    }
}

#[test]
fn a_repeated_root_is_found_once() {
    let mut rng = Random::seed_from_u64(2);
    for _ in 0..20 {
        let field = Reducible::random(&mut rng);
        // (3x − 1)² (x − θ)
        let t = &field.theta;
        let [six, nine] = [6, 9].map(Real::from);
        let p = [-t, Real::one() + &six * t, -six - &nine * t, nine];
        let roots = super::isolated_roots(&p.map(|c| field.disguise(c, &mut rng))).unwrap();
        assert!(roots.has_repeats && roots.ascending.len() == 2);
        assert!(roots.ascending[0].equals(&(Real::one() / Real::from(3))));
        assert!(roots.ascending[1].equals(t));
    }
}

#[test]
fn a_root_is_adjoined_rightly() {
    let mut rng = Random::seed_from_u64(3);
    for _ in 0..12 {
        let field = Reducible::random(&mut rng);
        for x in [&field.divisor, &Real::from(4), &field.theta] {
            let root = field.disguise(x.clone(), &mut rng).sqrt().unwrap();
            assert!(root.sign().is_gt() && &root * &root == *x);
        }
    }
}
