//! Maple's `RootOf` and SymPy's `CRootOf`, spelt as roots that expressions know.
//!
//! Each program numbers the roots in its own way. SymPy counts the real ones from 0, from the least.
//! Maple counts all from 1, counter-clockwise from the positive axis and then by size.

use super::syntax::{any, parts, shown, sides};
use super::token::{Token, Tokens};
use crate::algebra::number::{Real, parse};
use crate::formats::file::{pattern, whole_number};
use crate::{Error, Result};
use regex_lite::Captures;

/// `spell` gives the spelling of an argument.
pub fn spelt(
    function: &str,
    arguments: Tokens,
    spell: &dyn Fn(Tokens) -> Result<String>,
) -> Result<String> {
    let mut arguments = parts(arguments, ",");
    let is_maple = any(arguments[0], &|token: &Token| token.is("_Z"));
    let (polynomial, name) = (spell(arguments.remove(0))?, pattern!(r"[A-Za-z_]\w*"));
    let letter =
        name.find_iter(&polynomial).map(|found| found.as_str()).find(|name| name.len() == 1);
    let unknown = if is_maple { "_Z" } else { letter.unwrap_or("x") };
    let rename = |name: &Captures| if name[0] == *unknown { "x" } else { &name[0] }.to_owned();
    arguments.retain(|argument| shown(argument) != unknown);
    let polynomial = name.replace_all(&polynomial, rename);
    let numbered = |k: usize| format!("Root[{polynomial} &, {k}]");
    let selector = match arguments[..] {
        [] => return Ok(format!("root({polynomial})")),
        [selector] => selector,
        _ => return Err(Error::input("it has too many arguments")),
    };
    Ok(match sides(selector, "=") {
        _ if function != "RootOf" => numbered(whole_number(&shown(selector))?.saturating_add(1)),
        Some(([key], _, [real, index])) if key.is("index") && real.is("real") => {
            numbered(whole_number(&shown(&index.inner))?)
        }
        Some(([key], _, index)) if key.is("index") => {
            numbered(from_the_least(whole_number(&shown(index))?, &polynomial, numbered)?)
        }
        Some(_) => return Err(Error::input("a label does not say which root it is")),
        None if !is_maple && shown(selector).parse::<i64>().is_ok() => {
            let cause = "SymPy takes the last number for an index, and Maple for a value";
            return Err(
                Error::input(cause).advised("write `CRootOf`, or `root(polynomial, value)`")
            );
        }
        None => format!("root({polynomial}, {})", spell(selector)?.replace("..", ",")),
    })
}

/// The place among the real roots of the one with Maple's index. The positive ones come first, then
/// half of those that are not real, then the negative ones from the nearest to 0.
fn from_the_least(
    index: usize,
    polynomial: &str,
    numbered: impl Fn(usize) -> String,
) -> Result<usize> {
    parse(&numbered(1))?;
    let real: Vec<Real> = (1..).map_while(|k| parse(&numbered(k)).ok()).collect();
    let negative = real.iter().filter(|root| root.sign().is_lt()).count();
    let positive = real.len() - negative;
    if (1..=positive).contains(&index) {
        return Ok(negative + index);
    }
    let powers = pattern!(r"x *(?:\^|\*\*) *(\d+)").captures_iter(polynomial);
    let degree = powers.filter_map(|power| power[1].parse::<usize>().ok()).max().unwrap_or(1);
    let before = positive + degree.saturating_sub(real.len()) / 2;
    match index.checked_sub(before + 1).filter(|place| *place < negative) {
        _ if polynomial.contains('(') => {
            Err(Error::input("expand the polynomial, or give the root's value"))
        }
        Some(place) => Ok(negative - place),
        None => Err(Error::input("that root is not real")),
    }
}
