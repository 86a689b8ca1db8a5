//! Exact expressions; docs/numbers.md has the grammar.
//!
//! All numbers of a [`Scope`] lie in one field that grows as roots need it.

mod function;
mod parser;
mod scope;
mod token;

use crate::kernel::arithmetic::{Real, Vec3};
use crate::{Error, Result};
use parser::Parser;
pub use scope::Scope;
pub use token::{excerpt, is_name_part, is_name_start, plain};

/// The value of an expression.
pub fn parse(text: &str) -> Result<Real> {
    let mut value = Scope::new().evaluate(text)?;
    Real::tighten([&mut value])?;
    Ok(value)
}

/// Three expressions with commas between them, in one field: `1,2,sqrt(5)`.
pub fn parse_vector(text: &str) -> Result<Vec3> {
    let mut scope = Scope::new();
    let inner = ["()", "[]", "{}"]
        .iter()
        .find_map(|pair| text.trim().strip_prefix(&pair[..1])?.strip_suffix(&pair[1..]));
    let values = scope
        .evaluate_list(text)
        .or_else(|error| inner.and_then(|inner| scope.evaluate_list(inner).ok()).ok_or(error))?;
    let mut vector = Vec3::try_from(values).map_err(|values| {
        Error::input(format!(
            "`{}`: expected three numbers X,Y,Z, found {}",
            excerpt(text),
            values.len()
        ))
    })?;
    Real::tighten(&mut vector)?;
    Ok(vector)
}

impl std::str::FromStr for Real {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        parse(text)
    }
}

impl Scope {
    pub fn evaluate(&mut self, text: &str) -> Result<Real> {
        self.run(text, Parser::constant)
    }

    /// The values of expressions with commas between them.
    pub fn evaluate_list(&mut self, text: &str) -> Result<Vec<Real>> {
        self.run(text, |parser| {
            let first = parser.constant()?;
            Ok([vec![first], parser.further_arguments()?].concat())
        })
    }

    fn run<'a, T>(
        &'a mut self,
        text: &'a str,
        rule: impl FnOnce(&mut Parser<'a>) -> Result<T>,
    ) -> Result<T> {
        let outcome = Parser::new(self, text).and_then(|mut parser| {
            let value = rule(&mut parser)?;
            parser.finish().map(|()| value)
        });
        outcome.map_err(|error| error.at(format!("`{}`", excerpt(text.trim()))))
    }
}
