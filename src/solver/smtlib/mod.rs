//! Reads SMT-LIB 2 scripts that state a strict polynomial system over the reals.
//!
//! Whatever would change the question, and cannot be kept exactly, is refused by name.

mod arithmetic;
mod constants;
mod failure;
mod logic;
mod problem;
mod syntax;
mod term;
#[cfg(test)]
mod tests;

use crate::Error;
use crate::algebra::polynomial::meter::Meter;
use crate::algebra::polynomial::sparse::Polynomial;
use failure::Reading;
use logic::Statement;
use std::rc::Rc;
use syntax::{Expression, Kind, Script};
use term::{Evaluator, Function, Meaning, Sort, Value};

pub use failure::Failure;
use problem::{Declaration, Role};
pub use problem::{Evaluated, Problem, Requests};
pub use syntax::printable;

const MAX_VARIABLES: usize = 1000;
/// The work that expanding the terms may take: some seconds, and more for each byte. It bounds
/// scripts whose definitions expand exponentially.
const EXPANSION: u64 = 1 << 32;
const EXPANSION_PER_BYTE: u64 = 1 << 12;
/// The stack that [`read`] needs for the deepest terms that it allows.
pub const STACK_BYTES: usize = term::MAX_DEPTH * 8192;

/// The problem of a script, which has at most one `check-sat`.
pub fn read(text: &str, meter: &Meter) -> Reading<Problem> {
    let allowance = EXPANSION + EXPANSION_PER_BYTE * text.len() as u64;
    let reading = meter.within(allowance, || match read_all(text, meter) {
        Ok(problem) => Ok(Ok(problem)),
        Err(Failure::Refused(error)) => Ok(Err(error)),
        Err(Failure::Stopped(stop)) => Err(stop),
    })?;
    let too_large = || Error::input("the terms are too large to expand into polynomials");
    Ok(reading.ok_or_else(too_large)??)
}

fn read_all(text: &str, meter: &Meter) -> Reading<Problem> {
    let script = Script::parse(text, meter)?;
    let mut reader = Reader {
        evaluator: Evaluator::new(&script, meter),
        declarations: Vec::new(),
        assertions: Vec::new(),
        requests: Requests::default(),
        has_asked: false,
    };
    for &command in &script.commands {
        match script.call(command) {
            Some(("exit", [])) => break,
            Some((name, arguments)) => reader.command(command, name, arguments)?,
            None => return Err(script.error(command, "is not a command").into()),
        }
    }
    if !reader.has_asked && reader.assertions.is_empty() {
        return Err(Error::input("the script has neither `assert` nor `check-sat`").into());
    }
    let (mut circuit, mut declarations) = (reader.evaluator.circuit, reader.declarations);
    let root = circuit.all(&reader.assertions).holds;
    let (system, constants) =
        constants::system(&script, &circuit, root, declarations.len(), meter)?;
    for (variable, value) in constants {
        declarations[variable].role = Role::Constant(value);
    }
    Ok(Problem { system, declarations, requests: reader.requests, circuit })
}

struct Reader<'a> {
    evaluator: Evaluator<'a>,
    declarations: Vec<Declaration>,
    assertions: Vec<Statement>,
    requests: Requests,
    has_asked: bool,
}

impl<'a> Reader<'a> {
    fn command(
        &mut self,
        command: Expression,
        name: &str,
        arguments: &[Expression],
    ) -> Reading<()> {
        let script = self.evaluator.script;
        let refuse = |complaint: &str| Err(script.error(command, complaint).into());
        match (name, arguments) {
            ("set-logic" | "set-info" | "set-option", _) => {}
            ("echo", [_, ..])
                if arguments.iter().all(|&a| matches!(script.kind(a), Kind::String)) =>
            {
                let parts: Vec<_> =
                    arguments.iter().map(|&a| script.source(a).trim_matches('"')).collect();
                self.requests.echoes.push(parts.join("\""));
            }
            ("get-model" | "get-value", _) if !self.has_asked => {
                return refuse("comes before `check-sat`");
            }
            ("get-model", []) => self.requests.needs_model = true,
            ("get-value", &[terms])
                if script.list(terms).is_some_and(|terms| !terms.is_empty()) =>
            {
                self.requests.needs_model = true;
                for &term in script.list(terms).unwrap_or_default() {
                    let value = self.evaluator.value(term)?;
                    self.requests.terms.push((script.source(term).to_owned(), value));
                }
            }
            ("assert" | "check-sat", _) if self.has_asked => {
                return refuse("comes after `check-sat`; a script can ask only one question");
            }
            ("check-sat", []) => self.has_asked = true,
            ("assert", &[term]) => {
                let statement = self.evaluator.statement(term)?;
                self.assertions.push(statement);
            }
            ("declare-const", &[name, sort]) => self.declare(name, sort)?,
            ("declare-fun", &[name, parameters, sort]) => match script.list(parameters) {
                Some([]) => self.declare(name, sort)?,
                _ => return refuse("declares a function; only constants can be unknown"),
            },
            ("define-const", &[name, sort, body]) => self.define(name, &[], sort, body)?,
            ("define-fun", &[name, parameters, sort, body]) => {
                self.define(name, &script.bindings(parameters)?, sort, body)?;
            }
            (
                "assert" | "check-sat" | "declare-const" | "declare-fun" | "define-const"
                | "define-fun" | "echo" | "get-model" | "get-value" | "exit",
                _,
            ) => return refuse("has the wrong arguments"),
            _ => return refuse("is not a supported command"),
        }
        Ok(())
    }

    fn sort(&self, sort: Expression) -> Reading<Sort> {
        let script = self.evaluator.script;
        match script.symbol(sort) {
            Some("Real") => Ok(Sort::Real),
            Some("Bool") => Ok(Sort::Bool),
            _ => Err(script.error(sort, "is a sort other than Real and Bool").into()),
        }
    }

    fn declare(&mut self, name: Expression, sort: Expression) -> Reading<()> {
        if self.declarations.len() == MAX_VARIABLES {
            let complaint = format_args!("is past the limit of {MAX_VARIABLES} variables");
            return Err(self.evaluator.script.error(name, complaint).into());
        }
        let variable = Rc::new(Polynomial::variable(self.declarations.len()));
        let (value, role) = match self.sort(sort)? {
            Sort::Real => (Value::Real(variable), Role::Real),
            Sort::Bool => (Value::Bool(self.evaluator.circuit.sign_of(variable)), Role::Bool),
        };
        let name = self.evaluator.define(name, Meaning::Value(value))?.to_owned();
        self.declarations.push(Declaration { name, role });
        Ok(())
    }

    fn define(
        &mut self,
        name: Expression,
        parameters: &[(&'a str, Expression)],
        sort: Expression,
        body: Expression,
    ) -> Reading<()> {
        let sort = self.sort(sort)?;
        let meaning = if parameters.is_empty() {
            Meaning::Value(self.evaluator.of_sort(body, sort)?)
        } else {
            let typed = |&(name, sort)| Ok((name, self.sort(sort)?));
            let parameters = parameters.iter().map(typed).collect::<Reading<_>>()?;
            Meaning::Function(Rc::new(Function { parameters, sort, body }))
        };
        self.evaluator.define(name, meaning).map(drop)
    }
}
