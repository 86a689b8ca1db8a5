//! Recursive descent that evaluates as it reads.
//!
//! A value is a polynomial in one unknown: `x` in the first argument of `root`, `pi` in an angle,
//! and none elsewhere.

use super::scope::Scope;
use super::token::{self, Kind, Token, excerpt};
use crate::algebra::polynomial::sparse::Polynomial;
use crate::kernel::arithmetic::Real;
use crate::kernel::arithmetic::field::MAX_DEGREE;
use crate::kernel::arithmetic::vector::Scalar;
use crate::{Error, Result};

/// The deepest nesting of brackets, signs and powers.
const MAX_DEPTH: usize = 100;
/// The most bits in one value, counted as its longest integer times the number of them.
const MAX_BITS: u64 = 1 << 20;
/// The most bits in one integer of a value.
const MAX_HEIGHT: u64 = 1 << 17;

/// A polynomial in the unknown.
pub type Value = Polynomial<Real>;

pub struct Parser<'a> {
    pub scope: &'a mut Scope,
    /// What is left to read, last token first.
    tokens: Vec<Token<'a>>,
    depth: usize,
    /// The spellings of the unknown.
    unknown: &'static [&'static str],
}

pub const PI: &[&str] = &["pi", "Pi", "PI", "π"];

pub fn fail<T>(message: impl Into<String>) -> Result<T> {
    Err(Error::input(message))
}

pub fn as_constant(value: Value, role: &str) -> Result<Real> {
    value.as_constant().ok_or_else(|| Error::input(format!("{role} must be a constant")))
}

fn within_limits(value: Value) -> Result<Value> {
    if value.degree() as usize > MAX_DEGREE {
        return fail(format!("the degree of a polynomial is limited to {MAX_DEGREE}"));
    }
    let bits = |x: &Real| x.height() * x.field().map_or(1, |field| field.degree() as u64);
    if value.terms().any(|(_, x)| x.height() > MAX_HEIGHT)
        || value.terms().map(|(_, x)| bits(x)).sum::<u64>() > MAX_BITS
    {
        return fail("a value has too many digits");
    }
    Ok(value)
}

impl<'a> Parser<'a> {
    pub fn new(scope: &'a mut Scope, text: &'a str) -> Result<Self> {
        let mut tokens = token::split(text)?;
        tokens.reverse();
        Ok(Self { scope, tokens, depth: 0, unknown: &[] })
    }

    pub fn finish(self) -> Result<()> {
        if self.tokens.is_empty() { Ok(()) } else { Err(self.unexpected()) }
    }

    pub fn take(&mut self, sign: char) -> bool {
        self.tokens.pop_if(|token| token.kind == Kind::Sign(sign)).is_some()
    }

    fn unexpected(&self) -> Error {
        Error::input(match self.tokens.last() {
            Some(token) if token.text == "," => {
                "unexpected `,` (the decimal mark is a point)".into()
            }
            Some(token) => format!("unexpected `{}`", excerpt(token.text)),
            None => "the expression ends too soon".into(),
        })
    }

    /// Takes an opening bracket, and gives the one that closes it.
    pub fn open(&mut self) -> Option<char> {
        [('(', ')'), ('[', ']')].into_iter().find(|pair| self.take(pair.0)).map(|pair| pair.1)
    }

    pub fn close(&mut self, bracket: char) -> Result<()> {
        match self.take(bracket) {
            true => Ok(()),
            false if self.tokens.is_empty() => fail(format!("missing `{bracket}`")),
            false => Err(self.unexpected()),
        }
    }

    pub fn sum_in(&mut self, unknown: &'static [&'static str]) -> Result<Value> {
        let outer = std::mem::replace(&mut self.unknown, unknown);
        let value = self.sum();
        self.unknown = outer;
        value
    }

    pub fn constant(&mut self) -> Result<Real> {
        as_constant(self.sum()?, "an argument")
    }

    pub fn further_arguments(&mut self) -> Result<Vec<Real>> {
        std::iter::from_fn(|| self.take(',').then(|| self.constant())).collect()
    }

    fn sum(&mut self) -> Result<Value> {
        let mut sum = self.product()?;
        // A minus is left for the next term to take as its sign.
        while self.take('+')
            || self.tokens.last().is_some_and(|token| token.kind == Kind::Sign('-'))
        {
            let mut term = self.product()?;
            self.scope.align(sum.coefficients_mut().chain(term.coefficients_mut()));
            sum = within_limits(sum.plus(&term))?;
        }
        Ok(sum)
    }

    pub fn times(&self, mut p: Value, mut q: Value) -> Result<Value> {
        self.scope.align(p.coefficients_mut().chain(q.coefficients_mut()));
        within_limits(p.times(&q))
    }

    pub fn reciprocal(value: Value) -> Result<Value> {
        let x = as_constant(value, "a divisor")?;
        // The norm, and so the denominator of the reciprocal, is that much longer.
        if x.height() * x.field().map_or(1, |field| field.degree() as u64) > MAX_HEIGHT {
            return fail("a divisor has too many digits");
        }
        within_limits(Value::constant(x.recip().ok_or_else(|| Error::input("division by zero"))?))
    }

    fn product(&mut self) -> Result<Value> {
        let (mut product, mut divided) = (self.signed()?, false);
        loop {
            let next = self.tokens.last();
            let implicit = next
                .filter(|token| matches!(token.kind, Kind::Name(_) | Kind::Sign('(' | '√' | '∛')));
            if divided && implicit.is_some_and(|token| !token.after_space) {
                return fail("a product after `/` is ambiguous; write `*` or brackets");
            }
            let multiplied = implicit.is_some() || self.take('*');
            divided = !multiplied && self.take('/');
            if !multiplied && !divided {
                return Ok(product);
            }
            let factor = self.signed()?;
            product =
                self.times(product, if divided { Self::reciprocal(factor)? } else { factor })?;
        }
    }

    /// Every recursion passes through here.
    fn signed(&mut self) -> Result<Value> {
        if self.depth == MAX_DEPTH {
            return fail(format!("nested more than {MAX_DEPTH} deep"));
        }
        self.depth += 1;
        let value = if self.take('-') {
            self.signed()?.negated()
        } else if self.take('+') {
            self.signed()?
        } else if let Some((_, order)) =
            [('√', 2), ('∛', 3)].into_iter().find(|pair| self.take(pair.0))
        {
            let radicand = as_constant(self.signed()?, "a radicand")?;
            Value::constant(self.scope.radical(&radicand, order)?)
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(value)
    }

    fn power(&mut self) -> Result<Value> {
        let base = self.atom()?;
        if self.unknown == PI && self.take('°') {
            return self.times(base, Value::variable(0).scaled(&(Real::one() / Real::from(180))));
        }
        let exponent = if self.take('^') {
            as_constant(self.signed()?, "an exponent")?
        } else if let Some((_, exponent)) =
            [('²', 2), ('³', 3)].into_iter().find(|pair| self.take(pair.0))
        {
            Real::from(exponent)
        } else {
            return Ok(base);
        };
        self.raise(base, &exponent)
    }

    pub fn raise(&mut self, mut base: Value, exponent: &Real) -> Result<Value> {
        let exponent =
            exponent.as_rational().ok_or_else(|| Error::input("an exponent must be rational"))?;
        let (Ok(power), Ok(order)) =
            (u16::try_from(exponent.numerator_ref()), u16::try_from(exponent.denominator_ref()))
        else {
            return fail(format!(
                "an exponent's numerator and denominator are limited to {}",
                u16::MAX
            ));
        };
        if order > 1 {
            base = Value::constant(
                self.scope.radical(&as_constant(base, "a radicand")?, order.into())?,
            );
        }
        if exponent < 0 {
            base = Self::reciprocal(base)?;
        }
        (0..u16::BITS - power.leading_zeros()).rev().try_fold(Value::integer(1), |value, bit| {
            let square = self.times(value.clone(), value)?;
            if power >> bit & 1 == 1 { self.times(square, base.clone()) } else { Ok(square) }
        })
    }

    fn atom(&mut self) -> Result<Value> {
        if self.take('(') {
            let value = self.sum()?;
            self.close(')')?;
            return Ok(value);
        }
        match self
            .tokens
            .pop_if(|token| !matches!(token.kind, Kind::Sign(_)))
            .map(|token| token.kind)
        {
            Some(Kind::Number(value)) => Ok(Value::constant(value.into())),
            Some(Kind::Name(name)) if self.unknown.contains(&name) => Ok(Value::variable(0)),
            Some(Kind::Name(name)) => self.named(name),
            _ => Err(self.unexpected()),
        }
    }
}
