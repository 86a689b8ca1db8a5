//! Each algorithm against a slower twin, or against an answer planted in its input.

use super::dyadic::Dyadic;
use super::factor::factors;
use super::gcd::Divisors;
use super::meter::Meter;
use super::modular;
use super::recursive::Recursive::{self, Constant};
use super::resultant::{discriminant, last_subresultant, resultant};
use super::ring::Ring;
use super::roots::isolate;
use crate::algebra::number::reducible::Reducible;
use crate::kernel::arithmetic::{Real, dense};
use itertools::Itertools;
use malachite::{Integer, Rational};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// A polynomial of exactly this degree in `main`, sparse in the variables below.
fn random<C: Ring>(
    rng: &mut Random,
    main: usize,
    degree: usize,
    number: &impl Fn(&mut Random) -> C,
) -> Recursive<C> {
    loop {
        let mut p = Recursive::default();
        for i in 0..2 * degree + 2 {
            let lower = (0..main).map(|v| (v, rng.random_range(0..3)));
            let powers = lower.chain([(main, i % (degree + 1))]);
            let powers = powers.filter(|(_, e)| *e > 0).collect_vec();
            if rng.random_bool(0.6) {
                p.add_term(&powers, &number(rng));
            }
        }
        if p.variable() == Some(main) && p.degree() == degree {
            return p;
        }
    }
}

fn small(rng: &mut Random) -> Integer {
    rng.random_range(-5..6).into()
}

fn product<C: Ring>(factors: &[&Recursive<C>]) -> Recursive<C> {
    let meter = Meter::default();
    (factors.iter()).fold(Recursive::one(), |p, q| p.times(q, &meter).unwrap())
}

fn assert_same_up_to_sign(a: &Recursive<Integer>, b: &Recursive<Integer>) {
    assert!(a == b || *a == product(&[b, &Constant((-1).into())]), "{a:?}\n{b:?}");
}

#[test]
fn the_modular_resultant_is_the_last_subresultant() {
    let (mut rng, meter) = (Random::seed_from_u64(1), Meter::default());
    for round in 0..150 {
        let number = |rng: &mut Random| small(rng) << (round % 4 * 30);
        let [a, b] = [(); 2].map(|()| {
            let degree = rng.random_range(1..6);
            random(&mut rng, round % 3, degree, &number)
        });
        let fast = modular::resultant(&a, &b, &meter).unwrap().unwrap();
        let slow = last_subresultant(&a, &b, &meter).unwrap();
        if slow.variable() == a.variable() {
            assert!(fast.is_zero());
        } else {
            assert_same_up_to_sign(&fast, &slow);
        }
    }
}

#[test]
fn discriminants_and_resultants_multiply_as_they_should() {
    let (mut rng, meter) = (Random::seed_from_u64(2), Meter::default());
    for round in 0..40 {
        let [a, b] = [1 + round % 3, 2].map(|degree| random(&mut rng, 1, degree, &small));
        let between = resultant(&a, &b, &meter).unwrap();
        let [whole, of_a, of_b] =
            [&product(&[&a, &b]), &a, &b].map(|p| discriminant(p, &meter).unwrap());
        assert_same_up_to_sign(&whole, &product(&[&of_a, &of_b, &between, &between]));
    }
}

fn check_planted_factors<C: Ring>(
    divisors: Divisors,
    rounds: usize,
    number: impl Fn(&mut Random) -> C,
) {
    let (mut rng, meter) = (Random::seed_from_u64(3), divisors.meter);
    let divides = |d: &Recursive<C>, p: &Recursive<C>| {
        let d = d.clone().normalised(meter).unwrap();
        p.quotient(&d, meter).unwrap().is_some()
    };
    for round in 0..rounds {
        let main = round % 3;
        let [a, b, c] = [main, main / 2, main].map(|v| random(&mut rng, v, 1 + round % 2, &number));
        let (p, q) = (product(&[&a, &b, &b]), product(&[&a, &b, &c]));
        let gcd = divisors.gcd(&p, &q).unwrap();
        assert!(divides(&product(&[&a, &b]), &gcd) && divides(&gcd, &p) && divides(&gcd, &q));

        let whole = product(&[&p, &a]);
        let factors = divisors.square_free_factors(&whole).unwrap();
        let radical = product(&factors.iter().collect_vec());
        assert!(divides(&radical, &product(&[&a, &b])));
        assert!(divides(&a, &radical.power(2, meter).unwrap()));
        assert!(divides(&b, &radical.power(2, meter).unwrap()));
        assert!(factors.iter().all(|f| !discriminant(f, meter).unwrap().is_zero()));
    }
}

#[test]
fn planted_factors_are_found_over_the_integers() {
    check_planted_factors(Divisors::new(None, &Meter::default()), 120, small);
}

#[test]
fn planted_factors_are_found_over_a_field() {
    let (theta, meter) = (Real::from(2).cbrt().unwrap(), &Meter::default());
    let number = |rng: &mut Random| Real::from(small(rng)) + &theta * Real::from(small(rng));
    check_planted_factors(Divisors::new(theta.field(), meter), 11, number);
}

#[test]
fn a_common_factor_is_found_in_a_reducible_field() {
    let (mut rng, meter) = (Random::seed_from_u64(5), &Meter::default());
    for round in 0..40 {
        let field = Reducible::random(&mut rng);
        let divisors = Divisors::new(field.theta.field(), meter);
        let number = |rng: &mut Random| {
            [&field.theta, &field.divisor][rng.random_range(0..2)] * Real::from(small(rng))
        };
        let [a, b] = [(); 2].map(|()| random(&mut rng, round % 2, 1, &number));
        let [p, q] = [product(&[&a, &a]), product(&[&a, &b])].map(|plain| {
            let mut disguised = Recursive::default();
            plain.for_each_term(&mut |powers, c| {
                let powers = powers.iter().rev().filter(|(_, e)| *e > 0).copied().collect_vec();
                disguised.add_term(&powers, &field.disguise(c.clone(), &mut rng));
            });
            disguised
        });
        let gcd = divisors.gcd(&p, &q).unwrap();
        assert!(gcd.quotient(&a, meter).unwrap().is_some(), "round {round}");
        let factors = divisors.square_free_factors(&p).unwrap();
        assert!(factors.iter().all(|f| !discriminant(f, meter).unwrap().is_zero()));
    }
}

#[test]
fn planted_roots_are_isolated_in_order() {
    let (mut rng, meter) = (Random::seed_from_u64(4), Meter::default());
    let theta = Real::from(2).sqrt().unwrap();
    for _ in 0..60 {
        let root = |_| {
            let near = Rational::from_signeds(rng.random_range(-8..9), rng.random_range(1..5));
            let offset = Rational::from(rng.random_range(-1..2)) >> rng.random_range(-9..70);
            Real::from(near) + &theta * Real::from(offset)
        };
        let planted = (0..7).map(root).sorted().dedup().collect_vec();
        let factors = planted.iter().map(|r| Recursive::univariate(&[-r, Real::one()]));
        let complex = Recursive::univariate(&[-1, 1, -1].map(Real::from));
        let p = product(&factors.chain([complex]).collect_vec().iter().collect_vec());
        let p = p.to_univariate();
        let found = isolate(&p, &meter).unwrap();
        assert_eq!(found.len(), planted.len());
        let real = |x: &Dyadic| Real::from(x.to_rational());
        for (mut root, value) in found.into_iter().zip(&planted) {
            let holds = |r: &&Real| real(&root.lo) <= **r && **r <= real(&root.hi);
            assert_eq!(planted.iter().filter(holds).collect_vec(), [value]);
            (0..5).for_each(|_| root.bisect(&p, &meter).unwrap());
            assert!(real(&root.lo) <= *value && *value <= real(&root.hi));
        }
    }
}

#[test]
fn products_are_split_into_their_irreducible_factors() {
    let integers = |p: &[i32]| p.iter().copied().map(Integer::from).collect_vec();
    // The last two, those of √2 + √3 and √2 + √3 + √5, are reducible modulo every prime.
    let irreducible = [
        &[0, 1][..],
        &[-3, 7],
        &[-9, 0, 8],
        &[1, 1, 1],
        &[-1, -1, 0, 0, 0, 1_000_003],
        &[1, 0, -10, 0, 1],
        &[576, 0, -960, 0, 352, 0, -40, 0, 1],
    ]
    .map(integers);
    let mut random = Random::seed_from_u64(3);
    for count in (1..6).cycle().take(40) {
        let chosen = (0..count).map(|_| &irreducible[random.random_range(0..7)]).collect_vec();
        let product = chosen.iter().fold(integers(&[-6]), |p, q| dense::product(&p, q));
        let found = factors(product).unwrap();
        assert!(found.iter().sorted().eq(chosen.into_iter().sorted().dedup()));
    }
}
