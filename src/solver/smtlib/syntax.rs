//! The S-expressions of SMT-LIB 2.6, parsed without recursion.

use super::failure::Reading;
use crate::Error;
use crate::algebra::polynomial::meter::Meter;
use std::ops::Range;

/// How many characters of the source a message quotes.
const QUOTED: usize = 160;

/// An expression, by its index in a [`Script`].
pub type Expression = usize;

pub enum Kind<'a> {
    /// A simple or quoted symbol, without its bars.
    Symbol(&'a str),
    /// A word that starts with a digit.
    Numeral(&'a str),
    Keyword(&'a str),
    String,
    List(Vec<Expression>),
}

pub struct Script<'a> {
    text: &'a str,
    expressions: Vec<(Kind<'a>, Range<usize>)>,
    pub commands: Vec<Expression>,
}

impl<'a> Script<'a> {
    pub fn parse(text: &'a str, meter: &Meter) -> Reading<Self> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let mut script = Self { text, expressions: Vec::new(), commands: Vec::new() };
        let mut open: Vec<(usize, Vec<Expression>)> = Vec::new();
        let mut at = 0;
        while let Some(&byte) = text.as_bytes().get(at) {
            meter.charge(30)?;
            let (mut start, rest) = (at, &text[at..]);
            let fail = |cause: &str| script.error_at(at, cause);
            let (kind, length) = match byte {
                b' ' | b'\t' | b'\r' | b'\n' => (None, 1),
                b';' => (None, rest.find(['\n', '\r']).unwrap_or(rest.len())),
                b'(' => {
                    open.push((at, Vec::new()));
                    (None, 1)
                }
                b')' => {
                    let list = open.pop().ok_or_else(|| fail("this `)` closes nothing"))?;
                    start = list.0;
                    (Some(Kind::List(list.1)), 1)
                }
                b'|' => {
                    let end = rest[1..].find('|');
                    let end = end.ok_or_else(|| fail("this `|` is never closed"))?;
                    (Some(Kind::Symbol(&rest[1..=end])), end + 2)
                }
                b'"' => {
                    // A doubled quote stands for one, and reads here as two strings in a row.
                    let end = rest[1..].find('"');
                    let end = end.ok_or_else(|| fail("this string is never closed"))?;
                    (Some(Kind::String), end + 2)
                }
                _ => {
                    let end = rest.find(|c| " \t\r\n();|\"".contains(c));
                    let word = &rest[..end.unwrap_or(rest.len())];
                    let kind = match byte {
                        b'0'..=b'9' => Kind::Numeral(word),
                        b':' => Kind::Keyword(word),
                        _ => Kind::Symbol(word),
                    };
                    (Some(kind), word.len())
                }
            };
            at += length;
            if let Some(kind) = kind {
                let siblings = open.last_mut().map_or(&mut script.commands, |list| &mut list.1);
                siblings.push(script.expressions.len());
                script.expressions.push((kind, start..at));
            }
        }
        match open.first() {
            Some((start, _)) => Err(script.error_at(*start, "this `(` is never closed").into()),
            None => Ok(script),
        }
    }

    pub fn kind(&self, expression: Expression) -> &Kind<'a> {
        &self.expressions[expression].0
    }

    pub fn symbol(&self, expression: Expression) -> Option<&'a str> {
        match self.kind(expression) {
            Kind::Symbol(name) => Some(name),
            _ => None,
        }
    }

    pub fn list(&self, expression: Expression) -> Option<&[Expression]> {
        match self.kind(expression) {
            Kind::List(items) => Some(items),
            _ => None,
        }
    }

    /// The name and the arguments of `(name argument…)`.
    pub fn call(&self, expression: Expression) -> Option<(&'a str, &[Expression])> {
        let (&head, arguments) = self.list(expression)?.split_first()?;
        Some((self.symbol(head)?, arguments))
    }

    /// The pairs of `((name expression)…)`.
    pub fn bindings(&self, expression: Expression) -> Reading<Vec<(&'a str, Expression)>> {
        let malformed = || self.error(expression, "is not a list of `(name …)` pairs");
        let mut pairs = Vec::new();
        let mut names = std::collections::HashSet::new();
        for &pair in self.list(expression).ok_or_else(malformed)? {
            let Some((name, &[value])) = self.call(pair) else {
                return Err(malformed().into());
            };
            if !names.insert(name) {
                return Err(self.error(pair, "binds a name a second time").into());
            }
            pairs.push((name, value));
        }
        Ok(pairs)
    }

    pub fn source(&self, expression: Expression) -> &'a str {
        &self.text[self.expressions[expression].1.clone()]
    }

    /// An error that quotes the expression, and goes on with `complaint`.
    pub fn error(&self, expression: Expression, complaint: impl std::fmt::Display) -> Error {
        let span = self.expressions[expression].1.clone();
        let words = self.text[span.clone()].split_whitespace();
        let mut letters = words.flat_map(|word| " ".chars().chain(word.chars())).skip(1);
        let quoted: String = letters.by_ref().take(QUOTED).collect();
        let more = if letters.next().is_some() { "…" } else { "" };
        self.error_at(span.start, &format!("`{}{more}` {complaint}", printable(&quoted)))
    }

    fn error_at(&self, position: usize, cause: &str) -> Error {
        let line = 1 + self.text[..position].matches('\n').count();
        Error::input(cause).at(format_args!("line {line}"))
    }
}

/// The text with its control characters escaped, so that it stays on one line of a terminal.
pub fn printable(text: &str) -> String {
    let escape = |c: char| match c.is_control() {
        true => c.escape_default().to_string(),
        false => c.to_string(),
    };
    text.chars().map(escape).collect()
}
