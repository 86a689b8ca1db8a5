//! From the asserted gates to a strict system.
//!
//! One kind of equation is allowed: that of an algebraic constant. It is asserted outright, has
//! one variable, and strict rational bounds on both sides, also asserted outright, leave it just
//! one root. That root takes the variable's place.

use super::arithmetic::Term;
use super::failure::Reading;
use super::logic::{Circuit, Gate};
use super::syntax::{Expression, Script};
use crate::algebra::number::{Real, adjoin_briefly, isolated_roots};
use crate::algebra::polynomial::meter::{Meter, Metered};
use crate::algebra::polynomial::ring::Ring;
use crate::algebra::polynomial::sparse::Polynomial;
use crate::solver::formula::{Formula, Node, StrictSystem, words_of};
use itertools::Itertools;
use malachite::Rational;
use std::collections::{BTreeMap, HashMap};

const MAX_DEGREE: u32 = 128;
const ONLY_STRICT: &str = "only strict inequalities can be decided";

/// The system of the gate `root`, and the value of each variable that is a constant.
pub fn system(
    script: &Script,
    circuit: &Circuit,
    root: usize,
    variables: usize,
    meter: &Meter,
) -> Reading<(StrictSystem, BTreeMap<usize, Real>)> {
    let asserted = circuit.reached(root, false);
    let (mut constants, mut definitions) = (BTreeMap::new(), Vec::new());
    for &gate in &asserted {
        if let Gate::Closed { source, zero: Some(p), .. } = &circuit.gates[gate]
            && let Some(variable) = only_variable(p)
            && !constants.contains_key(&variable)
        {
            meter.charge(100 * asserted.len() as u64)?;
            let [Some(lo), Some(hi)] = bounds(circuit, &asserted, variable) else {
                continue;
            };
            constants.insert(variable, root_between(script, *source, p, lo, hi)?);
            Real::unify(constants.values_mut())?;
            meter.charge(1 << 20)?;
            definitions.push(gate);
        }
    }
    let (mut nodes, mut inequalities, mut node_of) = (Vec::new(), Vec::new(), HashMap::new());
    let mut powers = HashMap::new();
    for gate in circuit.reached(root, true) {
        let renamed = |parts: &[usize]| parts.iter().map(|part| node_of[part]).collect();
        nodes.push(match &circuit.gates[gate] {
            Gate::All(parts) => Node::All(renamed(parts)),
            Gate::Any(parts) => Node::Any(renamed(parts)),
            Gate::Positive(p) => {
                inequalities.push(substituted(p, &constants, &mut powers, meter)?);
                Node::Positive(inequalities.len() - 1)
            }
            Gate::Closed { .. } if definitions.contains(&gate) => Node::All(Vec::new()),
            Gate::Closed { source, is_negated, zero } => {
                let complaint = match (is_negated, zero) {
                    (false, None) => "is not strict",
                    (true, None) => "is used negated, which is not strict",
                    (false, Some(_)) => "is an equation",
                    (true, Some(_)) => "is used negated, which is an equation",
                };
                let complaint = format_args!("{complaint}; {ONLY_STRICT}");
                return Err(script.error(*source, complaint).into());
            }
        });
        node_of.insert(gate, nodes.len() - 1);
    }
    let system = StrictSystem { variables, inequalities, formula: Formula { nodes } };
    Ok((system, constants))
}

fn only_variable(p: &Term) -> Option<usize> {
    let mut variables = p.terms().flat_map(|(exponents, _)| exponents.iter().positions(|&e| e > 0));
    variables.all_equal_value().ok()
}

/// The best lower and upper bound among the gates.
fn bounds(circuit: &Circuit, gates: &[usize], variable: usize) -> [Option<Rational>; 2] {
    let (mut lower, mut upper) = (Vec::new(), Vec::new());
    for &gate in gates {
        if let Gate::Positive(p) = &circuit.gates[gate]
            && p.terms().len() <= 2
            && only_variable(p) == Some(variable)
            && let [constant, slope] = &p.to_univariate()[..]
        {
            if *slope > 0 { &mut lower } else { &mut upper }.push(-constant / slope);
        }
    }
    [lower.into_iter().max(), upper.into_iter().min()]
}

fn root_between(
    script: &Script,
    source: Expression,
    p: &Term,
    lo: Rational,
    hi: Rational,
) -> Reading<Real> {
    let refuse = |why: &dyn std::fmt::Display| {
        script.error(source, format_args!("is an equation {why}; {ONLY_STRICT}"))
    };
    let coefficients = p.to_univariate();
    let words: u64 = coefficients.iter().map(words_of).max().unwrap_or(0);
    if p.degree() > MAX_DEGREE || words * u64::from(p.degree()) > 2048 {
        return Err(refuse(&"too large to define a constant").into());
    }
    let fail = |error| refuse(&format_args!("that defines no constant ({error})"));
    let roots = isolated_roots(&coefficients.into_iter().map(Real::from).collect_vec());
    let (mut roots, lo, hi) = (roots.map_err(fail)?.ascending, Real::from(lo), Real::from(hi));
    roots.retain(|root| root.compare(&lo).is_gt() && root.compare(&hi).is_lt());
    match &roots[..] {
        [root] => Ok(adjoin_briefly(root).map_err(fail)?),
        _ => {
            Err(refuse(&format_args!("with {} roots between its bounds, not one", roots.len()))
                .into())
        }
    }
}

/// `powers` caches the powers of each constant.
fn substituted(
    p: &Term,
    constants: &BTreeMap<usize, Real>,
    powers: &mut HashMap<usize, Vec<Real>>,
    meter: &Meter,
) -> Metered<Polynomial<Real>> {
    let mut terms = Vec::new();
    for (exponents, c) in p.terms() {
        meter.charge(200 + 4 * exponents.len() as u64 + words_of(c))?;
        let (mut exponents, mut c) = (exponents.to_vec(), Real::from(c.clone()));
        for (&variable, value) in constants.range(..exponents.len()) {
            let exponent = std::mem::take(&mut exponents[variable]) as usize;
            let known = powers.entry(variable).or_insert_with(|| vec![Real::one()]);
            while known.len() <= exponent {
                let last = &known[known.len() - 1];
                meter.charge_product(last.coefficients().iter().map(words_of).sum(), 1 << 10)?;
                known.push(last * value);
            }
            meter.charge_product(c.words(), value.words())?;
            c = c * &known[exponent];
        }
        terms.push((exponents, c));
    }
    Ok(Polynomial::from_terms(terms))
}
