//! Reads what a solver printed: its answer, and its model if the answer is `sat`.

use super::process::Finished;
use crate::algebra::number::vector::Scalar;
use crate::algebra::number::{self, Real};
use crate::algebra::polynomial::sparse::Polynomial;
use crate::system::GENERATOR;
use itertools::Itertools;
use malachite::Rational;

/// Values are nested no deeper than this, and their polynomials have no higher degree.
const LIMIT: u32 = 200;

#[derive(Debug, PartialEq)]
pub enum Reply {
    /// A value for each variable. The generator's, and any that the solver left free, are 0.
    Sat(Vec<Real>),
    Unsat,
    /// The rest of a sentence that starts with the solver's name.
    Unknown(String),
}

fn unreadable(name: &str) -> Reply {
    Reply::Unknown(format!("said sat, with a value of {name} that is not understood"))
}

/// The cause of a failure that the solver did not name.
fn no_answer(run: &Finished) -> String {
    let mut lines = run.output.lines().map(str::trim);
    let last = lines.rfind(|line| !line.is_empty()).unwrap_or("no output");
    format!("{} ({})", last.escape_debug(), run.status)
}

/// Reads the answer to `(check-sat)` and the model after it. The error is the cause of a failure.
pub fn from_smtlib(run: &Finished, variables: &[&str]) -> Result<Reply, String> {
    // z3 goes on after an error, and answers about the assertions that it could read.
    if let Some(line) = run.output.lines().find(|line| line.contains("(error")) {
        return Err(line.trim().replace(char::is_control, " "));
    }
    let answers = ["sat", "unsat", "unknown"];
    let mut lines = run.output.lines().map(str::trim);
    match lines.find(|line| answers.contains(line)) {
        _ if !run.status.success() => Err(no_answer(run)),
        None => Err(no_answer(run)),
        Some("unsat") => Ok(Reply::Unsat),
        Some("sat") => Ok(model(&run.output, variables)),
        Some(_) => Ok(Reply::Unknown("answered unknown".to_owned())),
    }
}

/// The names of a model, each with the tokens that its value begins. It may be as `get-model` or as
/// `get-value` prints it.
fn assignments<'t, 'a>(tokens: &'t [&'a str]) -> Vec<(&'a str, &'t [&'a str])> {
    let is_name = |word: &str| word.starts_with(char::is_alphabetic) && word.len() <= 2;
    let has_definitions = tokens.contains(&"define-fun");
    let assignment = |start: usize| match &tokens[start..] {
        ["define-fun", name, "(", ")", "Real", value @ ..] => Some((*name, value)),
        ["(" | ")", "(", name, value @ ..] if is_name(name) && !has_definitions => {
            Some((*name, value))
        }
        _ => None,
    };
    (0..tokens.len()).filter_map(assignment).collect()
}

fn spaced(text: &str) -> String {
    text.replace('(', " ( ").replace(')', " ) ")
}

fn model(text: &str, variables: &[&str]) -> Reply {
    let spaced = spaced(text);
    let tokens: Vec<&str> = spaced.split_whitespace().collect();
    let (given, mut values) = (assignments(&tokens), Vec::new());
    for &name in variables {
        let value = match given.iter().find(|(other, _)| *other == name && name != GENERATOR) {
            Some((_, tokens)) => value(tokens),
            None => Some(Real::zero()),
        };
        let Some(value) = value else {
            return unreadable(name);
        };
        values.push(value);
    }
    Reply::Sat(values)
}

/// The values of the unknowns, in what a user has kept of the output of z3 or cvc5.
pub fn printed_model(text: &str, unknowns: &[String]) -> crate::Result<Vec<Real>> {
    let spaced = spaced(text);
    let tokens: Vec<&str> = spaced.split_whitespace().collect();
    let names =
        assignments(&tokens).into_iter().map(|(name, _)| name).filter(|name| *name != GENERATOR);
    let (names, unknowns) =
        (Vec::from_iter(names), Vec::from_iter(unknowns.iter().map(String::as_str)));
    let answer = tokens.iter().find(|word| ["unsat", "unknown", "timeout"].contains(word));
    let cause = match (answer, names.iter().find(|name| !unknowns.contains(name))) {
        (Some(answer), _) => format!("the solver answered `{answer}`, so there is no model"),
        _ if names.is_empty() => {
            "there is no model here; run `z3 -model`, or cvc5 with its option `dump-models`".into()
        }
        (_, Some(name)) => format!(
            "the model has `{}`, and this system has {}; it is of another form or slice",
            name.escape_debug(),
            unknowns.join(", ")
        ),
        _ if !names.iter().all_unique() => "there are several models; keep one".into(),
        _ => match model(text, &unknowns) {
            Reply::Sat(values) => return Ok(values),
            Reply::Unknown(why) => format!("the solver {why}"),
            Reply::Unsat => unreachable!("a model is no answer"),
        },
    };
    Err(crate::Error::input(cause))
}

/// A rational term, or z3's `(root-obj polynomial k)`: the k-th real root from the left. Or cvc5's
/// `(_ real_algebraic_number <polynomial, (low, high)>)`.
fn value(tokens: &[&str]) -> Option<Real> {
    if let ["(", "_", "real_algebraic_number", rest @ ..] = tokens {
        let text = rest[..rest.iter().position(|token| *token == ">")?].join(" ");
        let (polynomial, interval) =
            text.strip_prefix('<')?.strip_suffix(')')?.split_once(", (")?;
        return number::parse(&format!("root({polynomial}, {interval})")).ok();
    }
    let ["(", "root-obj", rest @ ..] = tokens else {
        return Some(term(&mut &*tokens, LIMIT)?.as_constant()?.into());
    };
    let mut rest = rest;
    let polynomial = term(&mut rest, LIMIT)?;
    let index: usize = rest.first()?.parse().ok()?;
    let roots = Real::roots(&polynomial.map(|c| Real::from(c.clone())).to_univariate()).ok()?;
    roots.into_iter().nth(index.checked_sub(1)?)
}

/// Takes one polynomial in `x` from the front of `tokens`.
fn term(tokens: &mut &[&str], depth: u32) -> Option<Polynomial<Rational>> {
    match *tokens.split_off_first()? {
        "(" => {}
        "x" => return Some(Polynomial::variable(0)),
        numeral => return Some(Polynomial::constant(rational(numeral)?)),
    }
    let operator = *tokens.split_off_first()?;
    let mut operands = Vec::new();
    while *tokens.first()? != ")" {
        operands.push(term(tokens, depth.checked_sub(1)?)?);
    }
    tokens.split_off_first();
    let product = |a: Polynomial<Rational>, b| Some(a.times(b)).filter(|p| p.degree() <= LIMIT);
    let (first, rest) = operands.split_first()?;
    match (operator, rest) {
        ("-", []) => Some(first.negated()),
        ("-", _) => Some(rest.iter().fold(first.clone(), |a, b| a.minus(b))),
        ("+", _) => Some(rest.iter().fold(first.clone(), |a, b| a.plus(b))),
        ("*", _) => rest.iter().try_fold(first.clone(), product),
        ("/", [divisor]) => {
            let divisor = divisor.as_constant().filter(|c| *c != 0)?;
            Some(first.map(|c| c / &divisor))
        }
        ("^", [exponent]) => {
            let exponent = exponent.as_constant().filter(|e| *e <= LIMIT)?;
            let exponent = usize::try_from(&exponent).ok()?;
            std::iter::repeat_n(first, exponent).try_fold(Polynomial::integer(1), product)
        }
        _ => None,
    }
}

fn rational(text: &str) -> Option<Rational> {
    // z3 marks a decimal that it has cut short.
    number::parse(text.trim_end_matches('?')).ok()?.as_rational()
}

/// Reads QEPCAD's formula and its first witness. The error is the cause of a failure.
pub fn from_qepcad(run: &Finished, variables: &[&str]) -> Result<Reply, String> {
    let lines = || run.output.lines().map(str::trim);
    if run.output.contains("Too few cells reclaimed") {
        return Ok(Reply::Unknown("ran out of memory".to_owned()));
    }
    if run.output.contains("Prime list exhausted") {
        return Ok(Reply::Unknown("ran out of primes".to_owned()));
    }
    let complains =
        |line: &&str| line.contains("Error ") || line.contains("Reason for the failure");
    if let Some(line) = lines().find(complains) {
        return Err(line.replace(char::is_control, " "));
    }
    let mut formula = lines().skip_while(|line| !line.contains("quantifier-free formula"));
    match formula.find(|line| ["TRUE", "FALSE"].contains(line)) {
        _ if !run.status.success() => Err(no_answer(run)),
        None => Err(no_answer(run)),
        // It warns when its projection is not known to be valid for the input.
        Some("FALSE") if run.output.to_lowercase().contains("warning") => {
            Ok(Reply::Unknown("answered FALSE with a warning".to_owned()))
        }
        Some("FALSE") => Ok(Reply::Unsat),
        Some(_) => {
            let mut values = Vec::new();
            for (index, &name) in variables.iter().enumerate() {
                let head = format!("Coordinate {} = ", index + 1);
                let text = lines().find_map(|line| line.strip_prefix(&head));
                match text.filter(|_| name != GENERATOR).map(rational) {
                    Some(None) => return Ok(unreadable(name)),
                    value => values.push(value.flatten().unwrap_or_default().into()),
                }
            }
            Ok(Reply::Sat(values))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(output: &str) -> Finished {
        let (output, status) = (output.to_owned(), Default::default());
        Finished { output, status }
    }

    fn exact(text: &str) -> Real {
        number::parse(text).unwrap()
    }

    #[test]
    fn models_hold_rationals_and_roots() {
        let run = printed(
            "sat\n(\n (define-fun q2 () Real\n (- (/ 3.0 8.0)))\n (define-fun q1 () Real (/ (- 1) 3))\n\
             (define-fun r () Real (witness ((y Real)) (> y 2)))\n\
             (define-fun q3 () Real (root-obj (+ (* 4 (^ x 2)) (* (- 4) x) (- 1)) 1)))",
        );
        let Ok(Reply::Sat(values)) = from_smtlib(&run, &["r", "q1", "q2", "t1", "q3"]) else {
            panic!("the model was not read");
        };
        assert_eq!(values[..4], ["0", "-1/3", "-3/8", "0"].map(exact));
        assert!((values[4].to_f64() - (1.0 - 2f64.sqrt()) / 2.0).abs() < 1e-15);
    }

    #[test]
    fn a_kept_model_may_be_a_list_of_values_and_have_the_roots_of_cvc5() {
        let text = "((q1 (_ real_algebraic_number <1*x^2 + (-5), (2, 9/4)>))\n (q2 (- 0.25?)))";
        let values = printed_model(text, &["q1".into(), "q2".into(), "q3".into()]).unwrap();
        assert!((values[0].to_f64() - 5f64.sqrt()).abs() < 1e-15);
        assert_eq!(values[1..], ["-1/4", "0"].map(exact));
    }

    #[test]
    fn a_strange_value_is_no_answer() {
        let deep = "(- ".repeat(100_000);
        let roots = ["(root-obj (+ (^ x 2) 1) 1)", "(root-obj x 0)", "(root-obj 0 1)"];
        let others = ["(/ 1 0)", "(^ 2 99999999999)", "x", "(", "(+)", &deep];
        for value in roots.iter().chain(&others) {
            let run = printed(&format!("sat\n((define-fun q1 () Real {value}))"));
            assert_eq!(from_smtlib(&run, &["q1"]), Ok(unreadable("q1")));
        }
    }

    #[test]
    fn an_error_outweighs_an_answer() {
        let read = |text| from_smtlib(&printed(text), &[]);
        assert_eq!(read("unsat\n"), Ok(Reply::Unsat));
        assert!(read("(error \"line 3\")\nunsat\n").is_err());
        assert!(read("unsat\n(error \"line 9\")\n").is_err());
        assert!(read("delta-sat with delta = 0.001\n").is_err());
        assert!(read("").is_err());
    }

    #[test]
    fn qepcad_gives_a_formula_and_a_witness() {
        let read = |text: &str| from_qepcad(&printed(text), &["r", "q1"]);
        let end = |formula| format!("An equivalent quantifier-free formula:\n\n{formula}\n");
        let witness = "Coordinate 1 = alpha\n = 2.2360679775-\nCoordinate 2 = -7/8\n = -0.875\n";
        let values = vec![Real::zero(), exact("-7/8")];
        assert_eq!(read(&format!("{witness}{}", end("TRUE"))), Ok(Reply::Sat(values)));
        assert_eq!(read(&end("FALSE")), Ok(Reply::Unsat));
        assert!(read(&format!("Error FREADR: bad\n{}", end("FALSE"))).is_err());
        assert!(read("FALSE\n").is_err());
    }
}
