//! Maple's `RootOf` and SymPy's `CRootOf`, rewritten as roots that expressions know.
//!
//! Each program numbers the roots in its own way. SymPy counts the real ones from 0, from the least.
//! Maple counts all from 1, counter-clockwise from the positive axis and then by size.

use super::definitions::names_in;
use super::split::{closing, parts};
use crate::algebra::number::expression::excerpt;
use crate::algebra::number::{Real, parse};
use crate::formats::file::{at_line, line_at, pattern, whole_number};
use crate::{Error, Result};
use itertools::Itertools;
use regex_lite::Captures;
use std::collections::HashMap;

/// The most roots in a file that are looked for; the rest are unknown names.
const MAX_ROOTS: usize = 1000;

pub fn plain(mut text: String) -> Result<String> {
    let mut known = HashMap::new();
    // From the end, so that an inner root comes before the one around it.
    let mut end = text.len();
    while let Some(at) = text[..end].rfind("RootOf(").filter(|_| known.len() < MAX_ROOTS) {
        let open = at + "RootOf".len();
        let start =
            text[..at].trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '.').len();
        let Some(length) = closing(&text[open..]) else { break };
        let call = text[start..=open + length].to_owned();
        if !known.contains_key(&call) {
            let root = rewritten(&text[start..at], &text[open + 1..open + length]);
            let root = root.map_err(|error| {
                at_line(line_at(&text, at))(error.at(format!("`{}`", excerpt(&call))))
            })?;
            known.insert(call.clone(), root);
        }
        text.replace_range(start..=open + length, &known[&call]);
        end = start;
    }
    Ok(text)
}

fn rewritten(prefix: &str, arguments: &str) -> Result<String> {
    let mut arguments = parts(arguments, |c| c == ',').collect_vec();
    let is_unknown = |name: &&str| *name == "_Z" || name.len() == 1;
    let unknown =
        names_in(arguments[0]).filter(is_unknown).min_by_key(|name| *name != "_Z").unwrap_or("x");
    let rename = |name: &Captures| if name[0] == *unknown { "x" } else { &name[0] }.to_owned();
    let polynomial = pattern!(r"[A-Za-z_]\w*").replace_all(arguments.remove(0), rename);
    arguments.retain(|argument| *argument != unknown);
    let is_sympy = prefix.ends_with('C') || prefix.ends_with("Complex");
    let numbered = |k: usize| format!("Root[{polynomial} &, {k}]");
    Ok(match arguments[..] {
        [index] if is_sympy => numbered(whole_number(index)?.saturating_add(1)),
        [selector] => match selector.split_once('=').map(|(key, value)| (key.trim(), value.trim()))
        {
            Some(("index", index)) => match index.strip_prefix("real[") {
                Some(index) => numbered(whole_number(index.trim_end_matches(']'))?),
                None => numbered(from_the_least(whole_number(index)?, &polynomial, numbered)?),
            },
            Some(_) => return Err(Error::input("a label does not say which root it is")),
            None => format!("root({polynomial}, {})", selector.replace("..", ",")),
        },
        [] => format!("root({polynomial})"),
        _ => return Err(Error::input("it has too many arguments")),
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
