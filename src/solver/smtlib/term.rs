//! The meaning of terms: real ones become polynomials, and Boolean ones become gates.

use super::arithmetic::{MAX_DEGREE, Term, numeral, product, sum};
use super::failure::{Failure, Reading};
use super::logic::{Circuit, Statement};
use super::syntax::{Expression, Kind, Script};
use crate::algebra::polynomial::meter::{Meter, Stop};
use crate::algebra::polynomial::sparse::Polynomial;
use itertools::Itertools;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Reciprocal;
use std::collections::HashMap;
use std::rc::Rc;

/// The deepest nesting of terms and calls.
pub const MAX_DEPTH: usize = 20_000;

const OPERATORS: [&str; 21] = [
    "let", "!", "+", "-", "*", "/", "^", "to_real", "<", "<=", ">", ">=", "=", "distinct", "not",
    "and", "or", "=>", "xor", "ite", "_",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Real,
    Bool,
}

#[derive(Clone)]
pub enum Value {
    Real(Term),
    Bool(Statement),
}

pub struct Function<'a> {
    pub parameters: Vec<(&'a str, Sort)>,
    pub sort: Sort,
    pub body: Expression,
}

pub enum Meaning<'a> {
    Value(Value),
    Function(Rc<Function<'a>>),
}

pub struct Evaluator<'a> {
    pub script: &'a Script<'a>,
    pub circuit: Circuit,
    meter: &'a Meter,
    /// Each declared or defined name, with the expression that introduced it.
    globals: HashMap<&'a str, (Expression, Meaning<'a>)>,
    /// The values that `let` and calls have bound to each name, innermost last.
    locals: HashMap<&'a str, Vec<Value>>,
    depth: usize,
}

fn constant(value: Rational) -> Term {
    Rc::new(Polynomial::constant(value))
}

impl<'a> Evaluator<'a> {
    pub fn new(script: &'a Script<'a>, meter: &'a Meter) -> Self {
        Self {
            script,
            circuit: Circuit::default(),
            meter,
            globals: HashMap::new(),
            locals: HashMap::new(),
            depth: 0,
        }
    }

    fn fail<T>(&self, expression: Expression, complaint: &str) -> Reading<T> {
        Err(self.script.error(expression, complaint).into())
    }

    pub fn define(&mut self, name: Expression, meaning: Meaning<'a>) -> Reading<&'a str> {
        let Some(symbol) = self.script.symbol(name) else {
            return self.fail(name, "is not a name");
        };
        let is_function = matches!(meaning, Meaning::Function(_));
        if matches!(symbol, "true" | "false") || (is_function && OPERATORS.contains(&symbol)) {
            return self.fail(name, "has a meaning in SMT-LIB already");
        }
        if self.globals.insert(symbol, (name, meaning)).is_some() {
            return self.fail(name, "is declared twice");
        }
        Ok(symbol)
    }

    pub fn of_sort(&mut self, expression: Expression, sort: Sort) -> Reading<Value> {
        Ok(match sort {
            Sort::Real => Value::Real(self.real(expression)?),
            Sort::Bool => Value::Bool(self.statement(expression)?),
        })
    }

    fn real(&mut self, expression: Expression) -> Reading<Term> {
        match self.value(expression)? {
            Value::Real(term) => Ok(term),
            Value::Bool(_) => self.fail(expression, "is Boolean, where a number is needed"),
        }
    }

    pub fn statement(&mut self, expression: Expression) -> Reading<Statement> {
        match self.value(expression)? {
            Value::Bool(statement) => Ok(statement),
            Value::Real(_) => self.fail(expression, "is a number, where a formula is needed"),
        }
    }

    pub fn value(&mut self, expression: Expression) -> Reading<Value> {
        self.meter.charge(150)?;
        if self.depth == MAX_DEPTH {
            return self.fail(expression, "is nested more than 20000 deep");
        }
        let Some((name, arguments)) = self.script.call(expression) else {
            return self.leaf(expression);
        };
        self.depth += 1;
        let value = match (name, arguments) {
            ("let", &[bindings, body]) => self.bind(bindings, body),
            ("!", &[body, ref attributes @ ..]) => self.annotated(body, attributes),
            ("+" | "-" | "*" | "/", [_, ..]) | ("^", [_, _]) | ("to_real", [_]) => {
                self.arithmetic(expression, name, arguments).map(Value::Real)
            }
            ("<" | "<=" | ">" | ">=" | "=" | "distinct", [_, _, ..]) => {
                self.comparison(expression, name, arguments).map(Value::Bool)
            }
            ("and" | "or", _) | ("not", [_]) | ("=>" | "xor", [_, _, ..]) | ("ite", [_, _, _]) => {
                self.connective(expression, name, arguments).map(Value::Bool)
            }
            _ => self.call(expression, name, arguments),
        };
        self.depth -= 1;
        value.map_err(|failure| self.blame(expression, failure))
    }

    /// Turns a limit that arithmetic ran into into a refusal of the expression.
    fn blame(&self, expression: Expression, failure: Failure) -> Failure {
        let Failure::Stopped(Stop::Unable(cause)) = failure else {
            return failure;
        };
        let complaint = format_args!("is too large: {cause}");
        self.script.error(expression, complaint).into()
    }

    fn leaf(&mut self, expression: Expression) -> Reading<Value> {
        let word = match *self.script.kind(expression) {
            Kind::Symbol(name) | Kind::Numeral(name) => name,
            _ => return self.fail(expression, "is not a term"),
        };
        self.meter.charge(20 * word.len() as u64)?;
        let name = self.script.symbol(expression);
        if let Some(name) = name {
            if let Some(value) = self.locals.get(name).and_then(|values| values.last()) {
                return Ok(value.clone());
            }
            match (self.global(name, expression), name) {
                (Some(Meaning::Value(value)), _) => return Ok(value.clone()),
                (Some(Meaning::Function(_)), _) => return self.fail(expression, "needs arguments"),
                (None, "true" | "false") => {
                    return Ok(Value::Bool(self.circuit.constant(name == "true")));
                }
                (None, _) => {}
            }
        }
        match numeral(word).filter(|_| name.is_none() || word.starts_with('-')) {
            Some(value) => Ok(Value::Real(constant(value))),
            None if name.is_some() => self.fail(expression, "is not declared"),
            None => self.fail(expression, "is not a decimal number of at most 100000 digits"),
        }
    }

    /// The meaning of a name that was introduced before the place where it is used.
    fn global(&self, name: &str, place: Expression) -> Option<&Meaning<'a>> {
        let (introduced, meaning) = self.globals.get(name)?;
        let end = match meaning {
            Meaning::Function(function) => function.body,
            Meaning::Value(_) => *introduced,
        };
        (end < place).then_some(meaning)
    }

    fn bind(&mut self, bindings: Expression, body: Expression) -> Reading<Value> {
        let bindings = self.script.bindings(bindings)?;
        let values: Vec<_> = bindings.iter().map(|pair| self.value(pair.1)).try_collect()?;
        for ((name, _), value) in bindings.iter().zip(values) {
            self.locals.entry(name).or_default().push(value);
        }
        let value = self.value(body);
        for (name, _) in bindings {
            self.locals.entry(name).or_default().pop();
        }
        value
    }

    fn annotated(&mut self, body: Expression, attributes: &[Expression]) -> Reading<Value> {
        let value = self.value(body)?;
        for (&key, &name) in attributes.iter().tuple_windows() {
            if let Kind::Keyword(":named") = self.script.kind(key) {
                self.define(name, Meaning::Value(value.clone()))?;
            }
        }
        Ok(value)
    }

    fn call(&mut self, call: Expression, name: &str, arguments: &[Expression]) -> Reading<Value> {
        let function = match self.global(name, call) {
            Some(Meaning::Function(function)) => Rc::clone(function),
            _ if OPERATORS.contains(&name) => return self.fail(call, "has the wrong arguments"),
            _ => {
                return self.fail(call, "uses a function that is neither defined nor polynomial");
            }
        };
        if function.parameters.len() != arguments.len() {
            return self.fail(call, "has the wrong number of arguments");
        }
        let mut locals = HashMap::new();
        for (&(name, sort), &argument) in function.parameters.iter().zip(arguments) {
            locals.insert(name, vec![self.of_sort(argument, sort)?]);
        }
        let outer = std::mem::replace(&mut self.locals, locals);
        let value = self.of_sort(function.body, function.sort);
        self.locals = outer;
        value
    }

    fn arithmetic(
        &mut self,
        call: Expression,
        name: &str,
        arguments: &[Expression],
    ) -> Reading<Term> {
        let meter = self.meter;
        let mut terms: Vec<Term> = arguments.iter().map(|&a| self.real(a)).try_collect()?;
        match name {
            "+" | "-" => {
                let is_subtracted = |i: usize| name == "-" && (i > 0 || terms.len() == 1);
                let signed = terms.iter().enumerate().map(|(i, t)| (t, is_subtracted(i)));
                return Ok(sum(signed, meter)?);
            }
            "/" if terms.len() == 1 => return self.fail(call, "has the wrong arguments"),
            "/" => {
                for divisor in &mut terms[1..] {
                    *divisor = match divisor.as_constant() {
                        Some(value) if value != 0 => constant(value.reciprocal()),
                        Some(_) => return self.fail(call, "divides by zero"),
                        None => {
                            return self.fail(call, "divides by something other than a constant");
                        }
                    };
                }
            }
            "^" => {
                let exponent = terms[1].as_constant().and_then(|e| u32::try_from(&e).ok());
                // Solvers leave 0^0 open.
                let Some(exponent @ 1..=MAX_DEGREE) = exponent else {
                    return self.fail(call, "needs a whole exponent from 1 to 2000");
                };
                terms = vec![terms.swap_remove(0); exponent as usize];
            }
            _ => {}
        }
        let first = Rc::clone(&terms[0]);
        Ok((terms[1..].iter()).try_fold(first, |total, term| product(&total, term, meter))?)
    }

    fn comparison(
        &mut self,
        call: Expression,
        name: &str,
        arguments: &[Expression],
    ) -> Reading<Statement> {
        let values: Vec<Value> = arguments.iter().map(|&a| self.value(a)).try_collect()?;
        let mut parts = Vec::new();
        for (i, left) in values.iter().enumerate() {
            let reach = if name == "distinct" { values.len() } else { 1 };
            for right in values[i + 1..].iter().take(reach) {
                self.meter.charge(1000)?;
                // The strict one of the comparison and its negation.
                let is_asserted = matches!(name, "<" | ">" | "distinct");
                let strict = match (left, right, name) {
                    (Value::Real(a), Value::Real(b), _) => {
                        let is_below = matches!(name, "<" | ">=");
                        let difference = sum([(a, is_below), (b, !is_below)], self.meter)?;
                        match name {
                            "=" | "distinct" => {
                                self.circuit.non_zero(difference, call, is_asserted)
                            }
                            _ => self.circuit.positive(difference, call, is_asserted),
                        }
                    }
                    (&Value::Bool(a), &Value::Bool(b), "=" | "distinct") => {
                        self.circuit.choice(a, b.not(), b)
                    }
                    _ => return self.fail(call, "compares things that are not both numbers"),
                };
                parts.push(if is_asserted { strict } else { strict.not() });
            }
        }
        Ok(self.circuit.all(&parts))
    }

    fn connective(
        &mut self,
        call: Expression,
        name: &str,
        arguments: &[Expression],
    ) -> Reading<Statement> {
        let mut parts = Vec::new();
        for &argument in arguments {
            parts.push(match self.value(argument)? {
                Value::Bool(statement) => statement,
                Value::Real(_) if name == "ite" => {
                    return self.fail(call, "chooses between numbers, which is not polynomial");
                }
                Value::Real(_) => {
                    return self.fail(argument, "is a number, where a formula is needed");
                }
            });
        }
        self.meter.charge(500 * parts.len() as u64)?;
        let circuit = &mut self.circuit;
        Ok(match name {
            "not" => parts[0].not(),
            "and" => circuit.all(&parts),
            "ite" => circuit.choice(parts[0], parts[1], parts[2]),
            "xor" => (parts[1..].iter()).fold(parts[0], |a, &b| circuit.choice(a, b.not(), b)),
            "=>" => {
                let premises = parts.iter_mut().rev().skip(1);
                premises.for_each(|premise| *premise = premise.not());
                circuit.any(&parts)
            }
            _ => circuit.any(&parts),
        })
    }
}
