//! The words of an expression, in the spellings of people, Python, Mathematica and Fortran.

use crate::{Error, Result};
use malachite::base::num::arithmetic::traits::Pow;
use malachite::{Natural, Rational};

/// The most numbers, names and signs in one expression.
const MAX_TOKENS: usize = 1 << 17;
/// The most digits in one number.
const MAX_DIGITS: usize = 10_000;
/// The largest exponent of ten in one number.
const MAX_EXPONENT: u64 = 10_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind<'a> {
    Number(Rational),
    Name(&'a str),
    /// An operator, a comma or a bracket, in its plainest spelling.
    Sign(char),
}

pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub text: &'a str,
    pub after_space: bool,
}

/// The ASCII character that a typographic one stands for.
pub fn plain(c: char) -> char {
    match c {
        '−' | '–' | '‐' | '‑' | '‒' | '﹣' | '－' => '-',
        '×' | '·' | '⋅' | '∗' => '*',
        '÷' | '⁄' | '∕' => '/',
        _ => c,
    }
}

/// The start of a text, safe to show in a message.
pub fn excerpt(text: &str) -> String {
    let shown: String =
        text.chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(60).is_some() { shown + "…" } else { shown }
}

pub fn is_name_start(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub fn is_name_part(c: char) -> bool {
    is_name_start(c) || c.is_ascii_digit()
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// The decimal at the start of the text, and the rest.
fn number(text: &str) -> Result<(Rational, &str)> {
    let (whole, rest) = digits(text);
    let (fraction, mut rest) = rest.strip_prefix('.').map_or(("", rest), digits);
    if whole.len() + fraction.len() > MAX_DIGITS {
        return Err(Error::input(format!("a number has more than {MAX_DIGITS} digits")));
    }
    let mantissa: Natural =
        format!("{whole}{fraction}").parse().map_err(|()| Error::input("unexpected `.`"))?;
    if let Some(precision) = rest.strip_prefix('`') {
        rest = precision.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == '`');
    }
    let mut exponent = 0;
    if let Some(signed) =
        rest.strip_prefix(['e', 'E', 'd', 'D']).or_else(|| rest.strip_prefix("*^"))
    {
        let negative = signed.strip_prefix(|c| plain(c) == '-');
        let (size, after) = digits(negative.or_else(|| signed.strip_prefix('+')).unwrap_or(signed));
        if !size.is_empty() {
            let size = size.parse::<u64>().ok().filter(|size| *size <= MAX_EXPONENT);
            let size = size
                .ok_or_else(|| Error::input(format!("an exponent is larger than {MAX_EXPONENT}")))?
                as i64;
            (exponent, rest) = (if negative.is_some() { -size } else { size }, after);
        }
    }
    Ok((Rational::from(mantissa) * Rational::from(10).pow(exponent - fraction.len() as i64), rest))
}

pub fn split(mut text: &str) -> Result<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    loop {
        let start = text.trim_start();
        let after_space = start.len() < text.len();
        let modules = ["math.", "np.", "numpy.", "sympy.", "sp.", "Math."];
        let start = modules.iter().find_map(|module| start.strip_prefix(module)).unwrap_or(start);
        let Some(first) = start.chars().next() else {
            return Ok(tokens);
        };
        if tokens.len() == MAX_TOKENS {
            return Err(Error::input(format!("an expression has more than {MAX_TOKENS} parts")));
        }
        let (kind, rest) = if first.is_ascii_digit() || first == '.' {
            number(start).map(|(value, rest)| (Kind::Number(value), rest))?
        } else if is_name_start(first) {
            let (name, rest) =
                start.split_at(start.find(|c| !is_name_part(c)).unwrap_or(start.len()));
            (Kind::Name(name), rest)
        } else if let Some(rest) = start.strip_prefix("#1").or_else(|| start.strip_prefix('#')) {
            (Kind::Name("#"), rest)
        } else if let Some(rest) = start.strip_prefix("**") {
            (Kind::Sign('^'), rest)
        } else {
            let rest = &start[first.len_utf8()..];
            let fraction = |n: u32, d: u32| Kind::Number(Rational::from_unsigneds(n, d));
            let kind = match first {
                '½' => fraction(1, 2),
                '¼' => fraction(1, 4),
                '¾' => fraction(3, 4),
                _ => Kind::Sign(plain(first)),
            };
            (kind, rest)
        };
        tokens.push(Token { kind, text: &start[..start.len() - rest.len()], after_space });
        text = rest;
    }
}
