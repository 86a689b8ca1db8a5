//! What the reader accepts, what that means, and what it refuses.

use super::{Failure, Problem, Role, STACK_BYTES, read};
use crate::algebra::number::{Real, parse};
use crate::algebra::polynomial::meter::Meter;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const DECLARATIONS: &str =
    "(declare-const x Real) (declare-fun |y| () Real) (declare-const p Bool)";

/// Scripts, each with values of `x, y, p` that satisfy it and values that do not.
const ACCEPTED: [(&str, [i32; 3], [i32; 3]); 14] = [
    ("(assert (< 0 x y 3.5))", [1, 3, 1], [1, 1, 1]),
    ("(assert (not (<= x y 2)))", [1, 3, 1], [1, 2, 1]),
    ("(assert (not (not (> (- x y 1) (- 1)))))", [2, 1, 1], [1, 1, 1]),
    ("(assert (=> (>= x 0) (>= y 0) (> x y)))", [0, -1, 1], [0, 0, 1]),
    ("(assert (not (or (= x y) (>= x 5))))", [4, 5, 1], [4, 4, 1]),
    ("(assert (distinct x y 0))", [1, 2, 1], [0, 2, 1]),
    ("(assert (> (/ x 2 (- 0.5)) -3))", [2, 0, 1], [3, 0, 1]),
    ("(assert (let ((x y) (y x)) (let ((x (* x x))) (> x y))))", [3, 2, 1], [4, 2, 1]),
    (
        "(define-fun f ((y Real)) Real (- y x)) (assert (let ((x 9)) (> (f x) 0)))",
        [8, 0, 1],
        [9, 0, 1],
    ),
    ("(define-fun no ((a Bool)) Bool (not a)) (assert (no (<= (^ x 3) 8)))", [3, 0, 1], [2, 0, 1]),
    ("(assert (ite p (> x 0) (< x 0))) (assert (xor p false))", [1, 0, 1], [-1, 0, -1]),
    ("(assert (! (> |x| 0) :named a)) (assert (and a (<= 1 2) (= p true)))", [1, 0, 1], [1, 0, -1]),
    (
        "(set-info :source |(a;\n|) (echo \"a\"\")\") ; (\n(assert (> x 0)) (exit) (assert false)",
        [1, 0, 1],
        [0, 0, 1],
    ),
    (
        "(assert (and (= (* y y) 2) (< 1 y 2) (> x (* 5 y)))) (check-sat) (get-model)",
        [8, 0, 1],
        [7, 0, 1],
    ),
];

const REFUSED: [(&str, &str); 31] = [
    ("(assert (<= x 1))", "`(<= x 1)` is not strict"),
    ("\n(assert (not (< x 1)))", "line 2: `(< x 1)` is used negated"),
    ("(assert (=> (> x 0) (> y 0)))", "`(> x 0)` is used negated"),
    ("(assert (xor p (> y 0)))", "`(> y 0)` is used negated"),
    ("(assert (not (distinct x y)))", "`(distinct x y)` is used negated"),
    ("(assert (= x y))", "`(= x y)` is an equation"),
    ("(assert (and (= (* x x) 2) (> x 0)))", "`(= (* x x) 2)` is an equation"),
    ("(assert (and (= (* x x) 2) (< -2 x 2)))", "with 2 roots"),
    ("(assert (and (= (* x x) 1) (< 1 x 2)))", "with 0 roots"),
    ("(assert (and (or p (= (* x x) 2)) (< 1 x 2)))", "is an equation"),
    ("(assert (and (= (* x x) 2) (or p (< 1 x 2))))", "is an equation"),
    ("(assert (and (= (* x x) 2) (= (* x x) 3) (< 1 x 2)))", "`(= (* x x) 3)`"),
    ("(assert (> (/ 1 x) 0))", "other than a constant"),
    ("(assert (> (/ x 0.0) 0))", "divides by zero"),
    ("(assert (> (sin x) 0))", "`(sin x)`"),
    ("(assert (> (ite p x y) 0))", "chooses between numbers"),
    ("(assert (> w 0))", "`w` is not declared"),
    ("(assert (> 1e3 x))", "`1e3`"),
    ("(declare-const n Int)", "`Int`"),
    ("(declare-const x Real)", "declared twice"),
    ("(define-fun f ((a Real)) Real (f a)) (assert (> (f x) 0))", "neither defined"),
    ("(check-sat) (assert false)", "after `check-sat`"),
    ("(check-sat) (get-proof)", "`(get-proof)` is not a supported command"),
    ("(check-sat) (get-info :name)", "`(get-info :name)` is not a supported command"),
    ("(get-value (x)) (check-sat)", "before `check-sat`"),
    ("(check-sat) (get-value x)", "wrong arguments"),
    ("(check-sat) (get-value (w))", "`w` is not declared"),
    ("(check-sat) (echo x)", "wrong arguments"),
    ("(push 1)", "`(push 1)` is not a supported command"),
    ("(assert (> x 0)", "never closed"),
    ("(assert (> (^ (^ x 100) 100) 0))", "degree above"),
];

fn problem(script: &str) -> Result<Problem, Failure> {
    read(&format!("{DECLARATIONS} {script}"), &Meter::default())
}

fn refusal(script: &str) -> String {
    match problem(script) {
        Err(Failure::Refused(error)) => error.to_string(),
        _ => panic!("{script} was not refused"),
    }
}

fn with_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(test).unwrap().join().unwrap();
}

#[test]
fn scripts_mean_what_they_say() {
    for (script, inside, outside) in ACCEPTED {
        let system = problem(script).unwrap().system;
        let holds = |point: [i32; 3]| system.holds_at(&point.map(Real::from), &Meter::default());
        assert_eq!((holds(inside), holds(outside)), (Ok(true), Ok(false)), "{script}");
    }
}

#[test]
fn a_refusal_names_its_cause() {
    for (script, cause) in REFUSED {
        let message = refusal(script);
        assert!(message.contains(cause), "{script}: {message}");
    }
}

#[test]
fn constants_of_different_fields_and_reducible_equations_are_read() {
    let script = "(assert (and (= (^ x 4) 4) (< -2 x 0) (= (* y y) 3) (< 0 y 2)))";
    for (declaration, value) in
        problem(script).unwrap().declarations.iter().zip(["-sqrt(2)", "sqrt(3)"])
    {
        let Role::Constant(constant) = &declaration.role else {
            panic!("{} is no constant", declaration.name);
        };
        assert_eq!(constant.decimal(30), parse(value).unwrap().decimal(30));
    }
}

#[test]
fn depth_and_growth_are_refused_and_sharing_is_not() {
    with_stack(|| {
        let nested = |open: &str, n, core| format!("{}{core}{}", open.repeat(n), ")".repeat(n));
        let assertion = |open, n, core| format!("(assert {})", nested(open, n, core));
        assert!(problem(&assertion("(let ((p (and p p))) ", 19_000, "p")).is_ok());
        assert!(refusal(&assertion("(not ", 100_000, "p")).contains("nested"));
        assert!(
            refusal(&nested("(- ", 30_000, "x").replacen("(-", "(assert", 1)).contains("nested")
        );
        let squares = assertion("(let ((x (* x x))) ", 99, "(> x y)");
        assert!(refusal(&squares).contains("degree"));
        assert!(refusal(&squares.replacen("(* x x)", "3", 1)).contains("million bits"));
    });
}

#[test]
fn mutated_scripts_are_read_or_refused() {
    with_stack(move || {
        let scripts = ACCEPTED.map(|case| case.0).into_iter().chain(REFUSED.map(|case| case.0));
        let spaced = |script: &str| script.replace('(', "( ").replace(')', " )");
        let words = |script: String| script.split(' ').map(String::from).collect();
        let seeds: Vec<Vec<String>> = scripts.map(spaced).map(words).collect();
        let extras =
            ["|", "\"", ";", "é", "\0", "()", "0", "99", "2000", "1.", "-", "99999999999999999999"];
        let (mut rng, mut accepted, mut rounds) = (Random::seed_from_u64(6), 0u64, 0);
        for _ in crate::fuzzing::rounds(5000) {
            rounds += 1;
            let mut script = seeds[rng.random_range(0..seeds.len())].clone();
            for _ in 0..rng.random_range(1..4) {
                let donor = &seeds[rng.random_range(0..seeds.len())];
                let (at, from) =
                    (rng.random_range(0..script.len()), rng.random_range(0..donor.len()));
                let to = end_of_term(donor, from);
                let (removed, added) = match rng.random_range(0..6) {
                    0 => (at + 1, vec![extras[rng.random_range(0..extras.len())].into()]),
                    1 => (at + 1, vec![donor[from].clone()]),
                    2 => (at, donor[from..to].to_vec()),
                    3 => (at, script[at..end_of_term(&script, at)].to_vec()),
                    _ => (end_of_term(&script, at), donor[from..to].to_vec()),
                };
                script.splice(at..removed, added);
            }
            match problem(&script.join(" ")) {
                Ok(_) => accepted += 1,
                Err(Failure::Refused(error)) => {
                    assert!(!error.to_string().contains(char::is_control))
                }
                Err(Failure::Stopped(stop)) => panic!("{stop:?} on {}", script.join(" ")),
            }
        }
        assert!(accepted > rounds / 200 && accepted < rounds, "{accepted}");
    });
}

fn end_of_term(words: &[String], start: usize) -> usize {
    let mut depth = 0;
    let closes = |word: &String| {
        depth += i32::from(word == "(") - i32::from(word == ")");
        depth <= 0
    };
    let length = words[start..].iter().position(closes);
    length.map_or(words.len(), |length| start + length + 1)
}
