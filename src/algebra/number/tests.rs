//! Exact numbers against identities, MPFR, and hostile definitions.

use super::expression::Scope;
use super::vector::*;
use super::*;
use malachite::base::num::arithmetic::traits::{Abs, PowerOf2};
use malachite::{Integer, Rational};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::cmp::Ordering;
use std::sync::Arc;

fn real(text: &str) -> Real {
    parse(text).unwrap()
}

fn degree(x: &Real) -> usize {
    x.field().map_or(1, |field| field.degree())
}

fn field(polynomial: &[i64], lo: &str, hi: &str) -> crate::Result<Arc<Field>> {
    Field::new(
        polynomial.iter().map(|c| Integer::from(*c)).collect(),
        lo.parse().unwrap(),
        hi.parse().unwrap(),
    )
}

#[test]
fn intervals_contain_the_exact_result() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut draw = || match rng.random_range(0..8) {
        0 => 0.0,
        1 => rng.random_range(-1.0..1.0) * 1e-310,
        2 => rng.random_range(-1.0..1.0) * f64::MAX,
        _ => rng.random_range(-1.0..1.0) * 2f64.powi(rng.random_range(-600..600)),
    };
    for _ in 0..3000 {
        let [a, b, c, d] = [draw(), draw(), draw(), draw()];
        let (x, y) =
            (Interval { lo: a.min(b), hi: a.max(b) }, Interval { lo: c.min(d), hi: c.max(d) });
        let (p, q) = (Real::from_f64(a), Real::from_f64(c));
        for (interval, exact) in [(x + y, &p + &q), (x - y, &p - &q), (x * y, &p * &q), (-x, -&p)] {
            let tight = exact.enclosure();
            assert!(interval.lo <= tight.lo && tight.hi <= interval.hi, "{x:?} {y:?}");
        }
    }
}

#[test]
fn an_interval_has_no_sign_when_unsure() {
    let nan = Interval { lo: f64::NAN, hi: 1.0 };
    let one = Interval::from(1);
    for unsure in [
        nan,
        nan * one,
        nan + one,
        Interval { lo: 0.0, hi: 1.0 },
        Interval::point(1e-200) * Interval::point(1e-200),
    ] {
        assert_eq!(unsure.sign(), None);
    }
    assert_eq!((one - one).sign(), Some(Ordering::Equal));
    assert_eq!((-one).sign(), Some(Ordering::Less));
}

#[test]
fn identities_hold_exactly() {
    for (left, right) in [
        ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"),
        ("sqrt(5 + 2*sqrt(6))", "sqrt(2) + sqrt(3)"),
        ("cbrt(2 + sqrt(5)) + cbrt(2 - sqrt(5))", "1"),
        ("cbrt(cbrt(2) - 1)", "cbrt(1/9) - cbrt(2/9) + cbrt(4/9)"),
        ("cos(pi/7) - cos(2*pi/7) + cos(3*pi/7)", "1/2"),
        ("tan(3*pi/11) + 4*sin(2*pi/11)", "sqrt(11)"),
        (
            "16*cos(2*pi/17)",
            "-1 + √17 + √(34 - 2√17) + 2√(17 + 3√17 - √(34 - 2√17) - 2√(34 + 2√17))",
        ),
        ("2 Cos[Pi/5]", "GoldenRatio"),
        ("cos(36°)", "φ/2"),
        ("root(x^4 - 10x^2 + 1, 3)", "√2 + √3"),
        ("root((x^2 - 2)^2 * (x^3 - 2) * (x - 1), 1.2, 1.3)", "2^(1/3)"),
        ("Root[-2 + #1^2 &, 1, 0]", "−2**0.5"),
        ("root(x^2 - sqrt(2)*x - 1, 2)", "(sqrt(2) + sqrt(6))/2"),
        ("1/2 (1 + Sqrt[5])", "1/(phi - 1)"),
        ("1.5e-3 + 2.5D+1 + 1.`20.*^2 + .5", "1255015/10000"),
        ("-2^2 + 2^-1 + 2^3^2 - 1 - 1", "506.5"),
        ("math.sqrt(8)/Fraction(4, 2)", "4^(1/4)"),
        ("sqrt(2e-900) + sqrt(8e900)", "(1e-450 + 2e450)*sqrt(2)"),
        ("sqrt(2*10007^2)", "10007*sqrt(2)"),
    ] {
        assert_eq!(real(left), real(right), "{left}");
        assert_eq!(degree(&real(left)), degree(&real(right)), "{left}");
        assert!(real(&format!("{left} + 1e-300")) > real(right), "{left}");
    }
}

#[test]
fn fields_grow_no_more_than_they_must() {
    for (text, expected) in [
        ("sqrt(2) + sqrt(3) + sqrt(6) + sqrt(5) + sqrt(30)", 8),
        ("sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7) + sqrt(11) + sqrt(2310)", 32),
        ("cbrt((phi + sqrt(phi - 5/27))/2) + cbrt((phi - sqrt(phi - 5/27))/2)", 6),
        ("sqrt(5 + 2*sqrt(5)) + sqrt(10 - 2*sqrt(5))", 4),
        ("2^(1/4) + 2^(1/6)", 12),
        ("sqrt(2) + cbrt(3) + sqrt(1e60*(sqrt(2) - cbrt(3))^2) + sqrt(2e-40)", 6),
        ("cos(2*pi/59) + sin(2*pi/59)", 58),
        ("cos(2*pi/60) + sqrt(3) + sqrt(5)", 8),
        ("cos(2*pi/7) + cos(2*pi/9)", 9),
    ] {
        let value = Scope::new().evaluate(text).unwrap();
        assert!(degree(&value) <= 2 * expected, "{text}");
        assert_eq!(degree(&real(text)), expected, "{text}");
    }
}

#[test]
fn cosines_and_sines_agree_with_mpfr() {
    for n in (1..=64).chain([120]) {
        for k in [1, -7, n / 2] {
            let (cos, sin) = (Real::cos_turn(k, n).unwrap(), Real::sin_turn(k, n).unwrap());
            let angle = rug::Float::with_val(200, k);
            assert!((cos.to_float(200) - angle.clone().cos_u(n as u32)).abs() < 1e-58, "{k}/{n}");
            assert!((sin.to_float(200) - angle.sin_u(n as u32)).abs() < 1e-58, "{k}/{n}");
        }
    }
}

#[test]
fn arithmetic_agrees_with_mpfr_and_text_round_trips() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    for generator in
        ["sqrt(5)", "root(7x^3 - 2x - 11)", "sqrt(2) + cbrt(3)", "root(30x^12 - 7x^5 - 1, 1)"]
    {
        let theta = real(generator);
        let mut draw = || {
            let coefficient =
                |_| Rational::from_signeds(rng.random_range(-99..99), rng.random_range(1..9));
            Real::from_coefficients(theta.field(), (0..degree(&theta)).map(coefficient).collect())
        };
        for _ in 0..5 {
            let (a, b) = (draw(), draw());
            let (x, y) = (a.to_float(400), b.to_float(400));
            let expected = (x.clone() * &y - &x) / (y.clone() + &x);
            let value = (&a * &b - &a) / (&b + &a);
            assert!((value.to_float(400) / &expected - 1u8).abs() < 1e-100);
            assert!((value.to_f64() / expected.to_f64() - 1.0).abs() < 3e-16);
            assert_eq!(real(&a.to_string()), a);
            assert_eq!((&a * &a).sqrt().unwrap().coefficients(), a.abs().coefficients());
            assert_eq!(theta.field().unwrap().recognise(&a.to_float(600)), Some(a));
        }
    }
}

#[test]
fn cancellation_overflow_and_underflow_keep_their_accuracy() {
    let tiny = real("(sqrt(2) - 1)^500");
    let expected = rug::ops::Pow::pow(rug::Float::with_val(300, 2).sqrt() - 1u8, 500u32).to_f64();
    let enclosure = tiny.enclosure();
    assert!(
        enclosure.lo <= expected
            && expected <= enclosure.hi
            && enclosure.hi <= enclosure.lo.next_up().next_up()
    );
    let (lo, hi) = tiny.bounds(100);
    assert!(
        (&hi - &lo) / &lo <= Rational::power_of_2(-100i64)
            && Real::from(lo) < tiny
            && tiny < Real::from(hi)
    );
    let (under, over) = (real("-(sqrt(2) - 1)^2000"), real("(sqrt(2) + 1)^2000"));
    assert_eq!((under.sign(), under.to_f64()), (Ordering::Less, 0.0));
    assert!(under.enclosure().lo < 0.0 && under > &under + &under);
    assert_eq!((over.to_f64(), over.enclosure().lo), (f64::INFINITY, f64::MAX));
    let (lo, hi) = over.bounds(10);
    assert!((hi - lo).abs() <= Rational::power_of_2(-10i64));
    assert_eq!(Real::zero().enclosure(), Interval::point(0.0));
}

#[test]
fn decimals_are_rounded_to_nearest() {
    for (text, digits, expected) in [
        ("sqrt(2)", 5, "1.4142"),
        ("-2/3", 3, "-0.667"),
        ("9.996", 3, "10.0"),
        ("12345", 2, "12000"),
        ("1/800", 3, "0.00125"),
        ("0", 9, "0"),
        ("100", 3, "100"),
    ] {
        assert_eq!(real(text).decimal(digits), expected);
    }
}

#[test]
fn a_field_needs_one_simple_root() {
    assert!(field(&[-2, 0, 1], "0", "2").is_ok());
    for (polynomial, lo, hi) in [
        (&[-2, 0, 1][..], "-2", "2"),
        (&[-2, 0, 1], "2", "3"),
        (&[-2, 0, 1], "2", "1"),
        (&[4, 0, -4, 0, 1], "1", "2"),
        (&[0, -2, 0, 1], "-3", "2"),
        (&[-1, 0, 1], "1", "2"),
        (&[-1, 0, 1], "0", "1"),
        (&[5], "0", "1"),
        (&[], "0", "1"),
        (&[1; 130], "-2", "0"),
    ] {
        assert!(field(polynomial, lo, hi).is_err(), "{polynomial:?} in {lo}, {hi}");
    }
    let at = |lo, hi| field(&[-2, 0, 1], lo, hi).unwrap();
    assert_eq!(at("1", "3/2"), at("7/5", "9"));
    assert_ne!(at("-1", "2"), at("-2", "1"));
}

#[test]
fn a_reducible_polynomial_gives_no_wrong_answer() {
    // (x² − 2)(x² − 3), (x − 1)(x² − 5) and (x² − 2)(x⁸ − 3): the last term is zero at another root.
    for (polynomial, lo, hi, square) in [
        (&[6, 0, -5, 0, 1][..], "1", "3/2", 2),
        (&[5, -5, -1, 1], "0", "2", 1),
        (&[6, 0, -3, 0, 0, 0, 0, 0, -2, 0, 1], "13/10", "3/2", 2),
    ] {
        let theta = Real::generator(&field(polynomial, lo, hi).unwrap());
        let zero = &theta * &theta - Real::from(square);
        assert!(zero.is_zero() && zero.recip().is_none() && zero == Real::zero());
        assert_eq!((&zero + real("1e-999")).sign(), Ordering::Greater);
        assert_eq!((&zero - real("1e-999")).sign(), Ordering::Less);
        for other in [real("3"), real("5")] {
            let x = &theta * &theta - other;
            assert_eq!(x.recip().unwrap() * x, Real::one());
        }
        assert_eq!((&theta + &theta).recip().unwrap() * &theta, real("1/2"));
        let x = &theta + &theta;
        assert_eq!((&x * &x).sqrt().unwrap(), x);
    }
}

#[test]
fn roots_ascend_and_come_once() {
    // x (x − 1)² (x² − 2) (3x − 4)
    let p = [0, 8, -22, 16, 5, -10, 3].map(Real::from);
    assert_eq!(Real::roots(&p).unwrap(), ["-sqrt(2)", "0", "1", "4/3", "sqrt(2)"].map(real));
    assert!(Real::roots(&[1, 0, 1].map(Real::from)).unwrap().is_empty());
    assert!(Real::roots(&[Real::zero()]).is_err());
}

#[test]
fn bad_expressions_name_their_cause() {
    let deep = format!("{}1{}", "(".repeat(101), ")".repeat(101));
    for (text, cause) in [
        ("", "ends too soon"),
        ("1/(sqrt(4) - 2)", "division by zero"),
        ("sqrt(1 - sqrt(2))", "negative"),
        ("(1 + 2", "missing `)`"),
        ("1 2", "unexpected `2`"),
        ("1,5", "decimal mark"),
        ("1/2sqrt(5)", "ambiguous"),
        ("pi", "not algebraic"),
        ("cos(1)", "multiple of pi"),
        ("cos(pi/1000)", "limit"),
        ("foo", "unknown name `foo`"),
        ("2^sqrt(2)", "rational"),
        ("9^9^9", "limited"),
        ("(10^9999)^9999", "too many digits"),
        ("1e99999", "exponent"),
        ("root(x^2 + 1, 0)", "no real root"),
        ("root(x^2 - 2, 0)", "equally near"),
        ("root(x^2 - 2, -2, 2)", "2 roots"),
        ("root(x^129 - 2, 1)", "limited to 128"),
        ("2^(1/13) + 3^(1/11)", "degree 143"),
        (&deep, "nested"),
        (&"1+".repeat(70_000), "parts"),
    ] {
        let message = parse(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
    assert_eq!(real(&deep[2..deep.len() - 2]), Real::one());
    assert_eq!(parse_vector("(1, 2, root(x^2 - 5, 2))").unwrap(), ["1", "2", "sqrt(5)"].map(real));
    assert!(parse_vector("1,2").is_err());
}

#[test]
fn mutated_expressions_are_read_or_refused() {
    const SEEDS: [&str; 6] = [
        "3 * sqrt( 2 ) / 4 - 1.5e-3",
        "cbrt( 19 + 3 * √ 33 ) ^ 2",
        "root( x ^ 3 - x - 1 , 1.3 )",
        "cos( 2 * pi / 7 ) + tan( 36 ° )",
        "Root[ - 2 + #1 ^ 2 & , 2 ]",
        "abs( 1 - phi ) ** ( 1 / 3 )",
    ];
    let seeds = SEEDS.map(|seed| seed.split(' ').collect::<Vec<_>>());
    let words = [seeds.concat(), vec!["0", "999999999999", "1e9999", "²", "\0", "é", "."]].concat();
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(8);
    let mut outcomes = [0; 2];
    for round in crate::fuzzing::rounds(1500) {
        let mut text = seeds[round % SEEDS.len()].clone();
        for _ in 0..random.random_range(1..3) {
            let at = random.random_range(0..text.len());
            let end = at + random.random_range(0..2);
            text.splice(at..end, [words[random.random_range(0..words.len())]]);
        }
        let value = parse(&text.join(" "));
        outcomes[usize::from(value.is_ok())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 30), "{outcomes:?}");
}

#[test]
fn an_embedding_needs_the_very_generator() {
    let small = field(&[-2, 0, 1], "1", "2").unwrap();
    let fourth_root = Real::generator(&field(&[-2, 0, 0, 0, 1], "1", "2").unwrap());
    let image = &fourth_root * &fourth_root;
    let lifted = Embedding::new(&small, &image).unwrap().lift(&real("(1 + sqrt(2))/3"));
    assert_eq!(lifted.field(), fourth_root.field());
    assert_eq!(lifted * Real::from(3) - Real::one(), image);
    for wrong in [-&image, &image + real("1e-50"), fourth_root] {
        assert!(Embedding::new(&small, &wrong).is_none(), "{wrong}");
    }
    // (x² − 2)(x − 3), at its rational root.
    let three = field(&[6, -2, -3, 1], "2", "4").unwrap();
    let lifted = Embedding::new(&three, &3.into()).unwrap().lift(&Real::generator(&three));
    assert_eq!(lifted.as_rational(), Some(3.into()));
}

#[test]
fn a_quarter_turn_about_z_takes_x_to_y() {
    let turn = rotation(&[1.0, 0.0, 0.0, 1.0]);
    assert_eq!(apply(&turn, &[1.0, 0.0, 0.0]), [0.0, 2.0, 0.0]);
}

#[test]
fn quaternions_multiply_as_their_rotations_do() {
    let (p, q) = ([1.0, 2.0, -3.0, 5.0], [-2.0, 7.0, 1.0, 4.0]);
    let product = rotation(&quaternion_product(&p, &q));
    assert_eq!(product, compose(&rotation(&p), &rotation(&q)));
}

#[test]
fn the_quaternion_square_recovers_the_quaternion() {
    let y = unit(&[1.0, 2.0, -3.0, 5.0]);
    let square = quaternion_square(&rotation(&y));
    for (i, j) in itertools::iproduct!(0..4, 0..4) {
        assert!((square[i][j] - 4.0 * y[i] * y[j]).abs() < 1e-14);
    }
}

#[test]
fn a_field_of_high_degree_with_long_coefficients_computes() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(9);
    let mut long = |bits: u64| {
        (0..bits / 60)
            .fold(Integer::from(1), |x, _| (x << 60u32) + Integer::from(rng.random::<u32>()))
    };
    for degree in [12, 120] {
        // One change of sign, so one positive root.
        let mut polynomial: Vec<_> = (0..=degree).map(|_| long(1200)).collect();
        polynomial[0] *= Integer::from(-1);
        let field = Field::new(polynomial, "1/4".parse().unwrap(), 1.into()).unwrap();
        let [a, b] = [degree, 12]
            .map(|n| Real::fraction(&field, (0..n).map(|_| long(600)).collect(), 7.into()));
        let ratio = (&a * &b).to_float(2000) / a.to_float(2000) / b.to_float(2000);
        assert!((ratio - 1u8).abs() << 1990u32 < 1);
        if degree == 12 {
            assert_eq!(Real::guess_reciprocal(&a).unwrap() * a, Real::one());
        }
    }
}

/// Near a multiple root, fixed point cancels to almost nothing.
#[test]
fn the_sign_of_an_integer_polynomial_is_exact() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(10);
    for _ in 0..400 {
        let root = Rational::from_signeds(rng.random_range(-999..999), rng.random_range(1..99));
        let root = root << rng.random_range(-80..80);
        let (numerator, denominator) = bracket::fraction(&root);
        let (line, order) = ([-numerator, denominator], rng.random_range(1..12));
        let p = (0..order).fold(vec![Integer::from(1)], |p, _| dense::product(&p, &line));
        let step = Rational::from_signeds(1, 3) >> rng.random_range(-99..400);
        assert_eq!(bracket::sign_at(&p, &root), Ordering::Equal);
        assert_eq!(bracket::sign_at(&p, &(&root + &step)), Ordering::Greater);
        assert_eq!(bracket::sign_at(&p, &(root - step)).is_gt(), order % 2 == 0);
    }
}

#[test]
fn a_root_is_adjoined_to_a_field_with_a_huge_generator() {
    let sum = real("sqrt(10^300+1)+cbrt(3)");
    let root = sum - real("sqrt(10^300+1)");
    assert_eq!(&root * &root * &root, Real::from(3));
}
