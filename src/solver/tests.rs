//! Small systems at their thresholds, and random ones with a planted solution.

use super::{Engine, Verdict, solve};
use crate::algebra::number::Real;
use crate::algebra::number::reducible::Reducible;
use crate::algebra::number::vector::Scalar;
use crate::algebra::polynomial::meter::Meter;
use crate::algebra::polynomial::sparse::Polynomial;
use crate::solver::formula::StrictSystem;
use crate::solver::smtlib;
use itertools::Itertools;
use malachite::Rational;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const ENGINES: [Engine; 3] = [Engine::Cad, Engine::Auto, Engine::Interval];

/// Whether there is a solution, if that much work decides it.
fn has_solution(system: &StrictSystem, engine: Engine, units: u64) -> Option<bool> {
    let meter = Meter::default();
    match meter.within(units, || Ok(solve(system, engine, &meter))) {
        Ok(Some(Verdict::Sat(_))) => Some(true),
        Ok(Some(Verdict::Unsat)) => Some(false),
        other => {
            assert!(!format!("{other:?}").contains("internal"), "{other:?} on {system:?}");
            None
        }
    }
}

/// The variables are `x`, `y` and `z`; `r` is √2.
fn system(formula: &str) -> StrictSystem {
    let declarations = ["x", "y", "z", "r"].map(|v| format!("(declare-const {v} Real)")).concat();
    let text = format!("{declarations} (assert (and (= (* r r) 2) (< 1 r 2) {formula}))");
    smtlib::read(&text, &Meter::default()).unwrap().system
}

#[test]
fn touching_systems_have_no_solution_until_they_are_loosened() {
    for formula in [
        "(< (+ (* x x) (* y y)) 1) (> (+ x y e) r)",
        "(< (+ (* x x) (* y y)) 1) (> (+ (* 3 x) (* 4 y) e) 5)",
        "(< (^ (- (* x x) (* 2 y y) 1) 2) e)",
        "(< (+ (^ (- (* x y) 1) 2) (^ (- (* y z) r) 2)) e)",
        // A factor that is shared only over the field.
        "(> (* (- x (* r y)) (+ x 1)) 0) (< (- (* x x) (* 2 y y)) e) (> x 1) (> y 1)",
        // The leading coefficient vanishes, and the whole polynomial on a line.
        "(> (- (* x z) y) 0) (< (- (* x z) y) (* e x x))",
        "(> (* x y) 1) (< (* x y y) (+ y e)) (> y 0)",
        // Motzkin's polynomial, and the means of three numbers.
        "(< (+ (* x x x x y y) (* x x y y y y) 1) (+ e (* 3 x x y y)))",
        "(> x 0) (> y 0) (> z 0) (< (+ (^ x 3) (^ y 3) (^ z 3)) (* (+ 3 e) x y z))",
        "(or (< (* x x) (* e y)) (< (* y y) (* e x))) (or (> x 1) (> y 1))",
    ] {
        for (e, expected) in [("0", false), ("0.000000000001", true)] {
            let system = system(&format!("(let ((e {e})) (and {formula}))"));
            for engine in [Engine::Cad, Engine::Auto] {
                let answer = has_solution(&system, engine, 1 << 32);
                assert_eq!(answer, Some(expected), "{formula}, e = {e}, {engine:?}");
            }
            let answer = has_solution(&system, Engine::Interval, 1 << 22);
            assert_ne!(answer, Some(!expected), "{formula}, e = {e}");
        }
    }
}

#[test]
fn subdivision_alone_decides_unbounded_systems_with_room() {
    for (formula, expected) in [
        ("(> (+ x y) 10000000000) (< (- x y) (- 10000000000))", true),
        ("(< (+ (^ (- x y) 2) (^ (- y z) 2) (^ (- z 100) 2)) 0.01)", true),
        ("(< (+ (^ (- x y) 2) (^ (- y z) 2) (^ (- z 1) 2)) (- 0.01))", false),
        ("(> (+ x y) 1.415) (< (+ (* x x) (* y y) (* z z)) (+ 0.75 z))", false),
        ("(> (+ x y) 1.414) (< (+ (* x x) (* y y) (* z z)) (+ 0.75 z))", true),
        ("(< (+ (* x x) (* y y)) 1) (or (> (+ x y) (* 1.001 r)) (< x (- 1.01)))", false),
        ("(< (+ (* x x) (* y y)) 1) (or (> (+ x y) (* 0.999 r)) (< x (- 1.01)))", true),
        ("(< 0 x 100) (> (- (^ x 32) (^ x 31)) 1) (< (* x x x) (* x x))", false),
    ] {
        let answer = has_solution(&system(formula), Engine::Interval, 1 << 30);
        assert_eq!(answer, Some(expected), "{formula}");
    }
}

#[test]
fn a_ball_meets_a_hyperbola_in_twenty_variables_or_not() {
    let variables = (0..20).map(Polynomial::<Real>::variable).collect_vec();
    let product = variables.iter().fold(Polynomial::integer(1), |p, x| p.times(x));
    for (square_radius, expected) in [(1, false), (400, true)] {
        let start = Polynomial::integer(square_radius);
        let ball = variables.iter().fold(start, |p, x| p.minus(&x.times(x)));
        let system =
            StrictSystem::conjunction(20, vec![ball, product.minus(&Polynomial::integer(1))]);
        assert_eq!(has_solution(&system, Engine::Auto, 1 << 31), Some(expected));
    }
}

/// Inequalities that barely hold at a random point, and often nowhere else. A missing
/// projection or an unsafe rounding would lose that point.
#[test]
fn a_planted_solution_is_never_lost() {
    let mut rng = Random::seed_from_u64(5);
    let theta = Real::from(5).sqrt().unwrap();
    for round in 0..150 {
        let (n, is_irrational) = (2 + round % 2, round % 10 == 0);
        let fraction = |_| Rational::from_signeds(rng.random_range(-9..10), rng.random_range(1..4));
        let point = (0..n).map(fraction).map(Real::from).collect_vec();
        let slack = Real::from(Rational::from(1) >> rng.random_range(4..40u32));
        let inequality = |_| {
            let term = |_| {
                let mut exponents = vec![0; n];
                (0..5 - n)
                    .for_each(|_| exponents[rng.random_range(0..n)] += rng.random_range(0..2));
                let c = Real::from(rng.random_range(-3..4));
                (exponents, if is_irrational { c + &theta } else { c })
            };
            let p = Polynomial::from_terms((0..5).map(term));
            p.plus(&Polynomial::constant(&slack - p.evaluate(&point)))
        };
        let system = StrictSystem::conjunction(n, (0..3 * n).map(inequality).collect());
        for engine in ENGINES {
            let answer = has_solution(
                &system,
                engine,
                if engine == Engine::Interval { 1 << 23 } else { 1 << 32 },
            );
            let may_give_up = engine == Engine::Interval && answer.is_none();
            assert!(answer == Some(true) || may_give_up, "{engine:?}: {answer:?} in round {round}");
        }
    }
}

/// The repeated and shared factors exist only at the true root of the field's polynomial.
#[test]
fn a_reducible_field_changes_no_answer() {
    let mut rng = Random::seed_from_u64(6);
    let tiny = "0.00000000000000000000000001";
    for (formula, expected) in [
        ("(> (* (- x 1) (- x 1) (+ (* 3 x) 1)) 0) (< (+ (* 3 x) 1) e)", true),
        ("(> (* (- x 1) (- x 1) (+ (* 3 x) 1)) 0) (< (+ (* 3 x) 1) 0)", false),
        ("(< (^ (- (* 3 x) 1) 2) 0)", false),
        ("(< (^ (- (* 3 x) y) 2) 0)", false),
        ("(> (* (- (* 3 x) y) (+ x 2)) 0) (< (* (- (* 3 x) y) (+ y 2)) 0) (> x 0) (> y 0)", false),
        ("(> (* (- (* 3 x) y) (+ x 2)) 0) (< (* (- (* 3 x) y) (+ y 2)) e) (> x 0) (> y 0)", true),
    ] {
        for _ in 0..8 {
            let field = Reducible::random(&mut rng);
            let mut system = system(&format!("(let ((e {tiny})) (and {formula}))"));
            // The bounds of `r` have become constants of another field.
            for p in system.inequalities.iter_mut() {
                let truth = p.as_constant().map(|c| Polynomial::integer(c.sign() as i32));
                *p = truth.unwrap_or_else(|| p.map(|c| field.disguise(c.clone(), &mut rng)));
            }
            for engine in [Engine::Cad, Engine::Auto] {
                assert_eq!(has_solution(&system, engine, 1 << 28), Some(expected), "{formula}");
            }
        }
    }
}

#[test]
fn a_constant_is_used_even_if_its_polynomial_is_too_long_to_factor() {
    let zero = "(- (* (+ (^ 10 100) 7) (^ s 40)) s (* 2 (^ 10 100)) 1)";
    for (bound, expected) in [("1.0174", false), ("1.0175", true)] {
        let text = format!(
            "(declare-const s Real) (declare-const x Real) (assert (< 1 s 2))
             (assert (= (* {zero} (+ (^ s 40) 65521)) 0)) (assert (< s x {bound}))"
        );
        let system = smtlib::read(&text, &Meter::default()).unwrap().system;
        assert_eq!(has_solution(&system, Engine::Cad, 1 << 30), Some(expected));
    }
}

/// The tangents of a circle, more than one game can hold, against a line that just cuts or misses it.
#[test]
fn subdivision_mixes_among_many_inequalities() {
    let tangent = |i: i32| {
        let (t, d) = (i - 300, 100);
        format!("(< (+ (* {} x) (* {} y)) {})", d * d - t * t, 2 * t * d, d * d + t * t)
    };
    for (reach, expected) in [("4.9999", true), ("5.0001", false)] {
        let tangents = (0..600).map(tangent).join(" ");
        let formula = format!("(< -2 x 2) (< -2 y 2) {tangents} (> (+ (* 3 x) (* 4 y)) {reach})");
        assert_eq!(has_solution(&system(&formula), Engine::Interval, 1 << 32), Some(expected));
    }
}
