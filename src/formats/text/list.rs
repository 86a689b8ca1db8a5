//! Lists in brackets: JSON, and what Python, Mathematica, Maple, MATLAB, Julia, R and others write.
//!
//! ```text
//! value = number  |  [factor] (list | call | name) method* [* factor | / factor]
//! list  = bracket item, … bracket      item = [key sign] value
//! ```
//!
//! serde_json would round the numbers and refuse the expressions, so those are kept as text.

use super::function::{self, is_function};
use super::language::Language;
use super::row::{Meaning, is_among};
use super::syntax::{any, cells, not_run, parts, refusal, shown, sides, trimmed, words};
use super::token::{Kind, Token, Tokens};
use super::value::Value;
use crate::Result;
use crate::formats::file::{at_most, has_decimal_comma, unquoted};
use itertools::Itertools;
use std::collections::{HashMap, HashSet};

/// The most bytes that the copies of named lists may take together.
const MAX_COPIED: usize = 1 << 28;
/// The functions of several arguments that give a number.
const OF_NUMBERS: &str = "root rootof crootof complexrootof rational fraction pow power";
const KEY_SIGNS: &str = "= := : -> =>";

pub struct Lists<'a> {
    pub language: &'a Language<'a>,
    /// The names that the text gives to lists and points anywhere, and the values so far.
    pub names: HashSet<&'a str>,
    pub values: HashMap<&'a str, Value<'a>>,
    /// The names whose values have gone into others.
    pub used: Vec<&'a str>,
    copied: usize,
}

impl<'a> Lists<'a> {
    pub fn new(language: &'a Language) -> Self {
        let (names, values, used, copied) = Default::default();
        Self { language, names, values, used, copied }
    }

    pub fn has_list(&self, tokens: Tokens) -> bool {
        (0..tokens.len()).any(|at| self.is_list(tokens, at))
    }

    /// Whether a token is a list, the name of one, or brackets around one.
    pub fn is_list(&self, tokens: Tokens, at: usize) -> bool {
        let (token, before) = (&tokens[at], &tokens[..at]);
        if token.kind != Kind::Group {
            return self.names.contains(token.text)
                && !before.last().is_some_and(|last| last.is("."));
        }
        let function =
            before.last().filter(|last| last.kind == Kind::Word && !is_function(last.text));
        let is_tex = before.iter().rev().take(2).any(|last| last.text.ends_with("frac"))
            || before.last().is_some_and(|last| last.is("^ \\sqrt"));
        if is_tex
            || !token.is("{") && before.last().is_some_and(|last| is_among(last.text, OF_NUMBERS))
        {
            return false;
        }
        let may_be_number =
            token.is("(") || token.is("[") && function.is_some() && !token.is_spaced;
        // In `1/2 Sqrt[3] (1 + t)` the spaces multiply.
        let is_factor = |cell: &Tokens| {
            cell.first().is_some_and(|first| first.kind == Kind::Word || first.is("( √"))
        };
        let is_one_number = || {
            !token.inner.iter().any(|inner| inner.is(", ;"))
                && words(trimmed(&token.inner, "")).iter().skip(1).all(is_factor)
        };
        !may_be_number || !is_one_number() || self.has_list(&token.inner)
    }

    pub fn value(&mut self, tokens: Tokens<'a>) -> Result<Value<'a>> {
        if let Some(printed) = self.sage(tokens)? {
            return Ok(printed);
        }
        let Some(first) = (0..tokens.len()).find(|&at| self.is_list(tokens, at)) else {
            return Ok(Value::cell(tokens, shown(tokens)));
        };
        let (start, name, at) = self.call_around(tokens, first);
        let (source, token) = (&tokens[start..=at], &tokens[at]);
        let mut value = match (name, token.kind) {
            (Some(name), _) => function::call(name, Value::list(source, self.items(token)?))?,
            (None, Kind::Group) => match self.items(token)? {
                mut items if token.is("(") && items.len() == 1 && items[0].key.is_empty() => {
                    items.remove(0)
                }
                items => Value::list(source, items),
            },
            (None, _) => {
                let value = self.values.get(token.text).cloned().ok_or_else(|| not_run(tokens))?;
                self.copied += value.size();
                at_most(MAX_COPIED, "bytes in copies of lists", self.copied)?;
                self.used.push(token.text);
                value
            }
        };
        let (before, mut after) = (&tokens[..start], &tokens[at + 1..]);
        while let Some((method, arguments, rest)) = method(after) {
            let arguments = arguments.map_or(Ok(Vec::new()), |group| self.items(group))?;
            value = function::method(method, value, &arguments).ok_or_else(|| not_run(tokens))?;
            after = rest;
        }
        let repeats = self.language.is_python && name.is_none() && token.is("[ (");
        let factors = self
            .factors(before, &source[0], after)
            .filter(|pair| !repeats || pair.concat().is_empty());
        let [before, after] = factors.ok_or_else(|| not_run(tokens))?;
        value.multiplied(&before, &after).ok_or_else(|| not_run(tokens))
    }

    /// For a list that may be the arguments of a call: where the call begins, the function, and where the
    /// arguments are. So `np.array(…)`, `Vector{Int}(…)` and `new Matrix<Rational>(…)`.
    fn call_around(&self, tokens: Tokens<'a>, list: usize) -> (usize, Option<&'a str>, usize) {
        let has_type = tokens[list].is("{")
            && tokens.get(list + 1).is_some_and(|next| next.is("( [") && !next.is_spaced);
        let template = tokens[..list]
            .iter()
            .position(|sign| sign.is("<"))
            .filter(|_| tokens[list - 1].is(">"));
        let is_name = |at: &usize| {
            let Token { kind, text, .. } = tokens[*at];
            kind == Kind::Word
                && !self.language.assigns(text)
                && (!tokens[at + 1].is_spaced || is_function(text))
        };
        let name =
            template.unwrap_or(list).checked_sub(1).filter(|_| tokens[list].kind == Kind::Group);
        let Some(name) = name.filter(is_name) else { return (list, None, list) };
        let mut start = name;
        while let [.., module, dot] = &tokens[..start]
            && module.kind == Kind::Word
            && dot.is(".")
            && !self.names.contains(module.text)
        {
            start -= 2;
        }
        let has_new = start > 0 && tokens[start - 1].is("new");
        (start - usize::from(has_new), Some(tokens[name].text), list + usize::from(has_type))
    }

    /// The texts to put before and after each number, if what stands around a list only multiplies it.
    fn factors(&self, before: Tokens, list: &Token, after: Tokens) -> Option<[String; 2]> {
        let is_product = |tokens: Tokens| {
            let is_sum = tokens
                .iter()
                .tuple_windows()
                .any(|(last, sign)| last.is_operand() && sign.is("+ -"));
            !is_sum && !self.has_list(tokens) && !tokens.iter().any(|token| token.is(", ; : = | ±"))
        };
        let left = match before {
            [] => String::new(),
            [sign] if sign.is("-") => "-".into(),
            [factor @ .., sign] if sign.is("* .*") => shown(factor) + "*",
            // A bare number before brackets may be an index, and a word anything.
            [.., last]
                if last.is_operand()
                    && (!list.is_spaced
                        || list.is("{") && !self.language.is_c
                        || is_fraction(before)) =>
            {
                shown(before) + "*"
            }
            _ => return None,
        };
        let goes_on = after.first().is_none_or(|sign| sign.is("* / .* ./"));
        let right = shown(after).trim_start_matches('.').to_owned();
        (goes_on && is_product(before) && is_product(after)).then_some([left, right])
    }

    pub fn items(&mut self, group: &'a Token<'a>) -> Result<Vec<Value<'a>>> {
        let inner = trimmed(&group.inner, "");
        if let Some(rows) = matrix_rows(inner).filter(|_| group.is("[")) {
            let mut row = |row| {
                Ok(Value::list(
                    row,
                    cells(row).into_iter().map(|cell| self.value(cell)).try_collect()?,
                ))
            };
            return rows.into_iter().map(&mut row).collect();
        }
        let has = |signs: &str| inner.iter().any(|token| token.is(signs));
        let mut items = match words(inner) {
            _ if has(";") => parts(inner, ";"),
            _ if has(",") || has(KEY_SIGNS) => parts(inner, ","),
            words if words.len() == 2 && words.iter().all(|word| word[0].is("[")) => words,
            words if words.len() > 2 && !inner[0].is("A An new") => words,
            _ => vec![inner],
        };
        items.pop_if(|last| last.is_empty());
        let item = |item: Tokens<'a>| match sides(item, KEY_SIGNS) {
            Some((key @ [_], _, value)) | Some((key @ [Token { text: ".", .. }, _], _, value)) => {
                Ok(Value { key: unquoted(&shown(key)).into(), ..self.value(value)? })
            }
            _ if item.is_empty() => Err(refusal(std::slice::from_ref(group), "lacks an item")),
            _ => self.value(item),
        };
        items.into_iter().map(item).collect()
    }

    /// Sage's `A vertex at (1, 2, 3)` and `An inequality (1, 0, 0) x + 1 >= 0`.
    fn sage(&mut self, tokens: Tokens<'a>) -> Result<Option<Value<'a>>> {
        let [article, noun, rest @ ..] = tokens else { return Ok(None) };
        Ok(Some(match rest {
            _ if !article.is("A An") => return Ok(None),
            _ if noun.is("ray line") => {
                return Err(refusal(tokens, "makes the polyhedron unbounded"));
            }
            _ if noun.is("equation") => return Err(refusal(tokens, "makes the polyhedron flat")),
            [at, point] if noun.is("vertex") && at.is("at") => {
                Value::list(tokens, self.items(point)?)
            }
            [normal, x, offset @ .., sign, zero]
                if noun.is("inequality") && x.is("x") && sign.is(">=") && zero.is("0") =>
            {
                let row = [vec![Value::cell(offset, shown(offset))], self.items(normal)?].concat();
                Value { meaning: Meaning::HalfSpace, ..Value::list(tokens, row) }
            }
            _ => return Ok(None),
        }))
    }
}

/// Whether some tokens are plainly a factor, even if only a space follows them.
pub fn is_fraction(tokens: Tokens) -> bool {
    any(tokens, &|token| token.is("/ √ sqrt Sqrt \\sqrt") || token.text.ends_with("frac"))
}

/// A method that the tokens begin with: its name, its arguments, and the rest. MATLAB's `'` is `T`.
fn method<'a>(tokens: Tokens<'a>) -> Option<(&'a str, Option<&'a Token<'a>>, Tokens<'a>)> {
    match tokens {
        [sign, rest @ ..] | [Token { text: ".", .. }, sign, rest @ ..] if sign.is("'") => {
            Some(("T", None, rest))
        }
        [dot, name, group, rest @ ..] if dot.is(".") && group.is("(") => {
            Some((name.text, Some(group), rest))
        }
        [dot, name, rest @ ..] if dot.is(".") => Some((name.text, None, rest)),
        _ => None,
    }
}

/// The rows of a matrix as MATLAB and Julia write it: between semicolons, or on lines with no comma between.
fn matrix_rows(inner: Tokens) -> Option<Vec<Tokens>> {
    let rows = parts(inner, "; \n").into_iter().filter(|row| !row.is_empty()).collect_vec();
    let is_whole = |row: &Tokens| {
        !row[0].is(",")
            && row[row.len() - 1].is_operand()
            && !row.iter().any(|token| token.is(KEY_SIGNS))
    };
    (rows.len() > 1 && rows.iter().all(is_whole)).then_some(())?;
    let mut widths =
        rows.iter().map(|row| if has_decimal_comma(&shown(row)) { 1 } else { cells(row).len() });
    let is_matrix = match inner.iter().any(|token| token.is(";")) {
        true => widths.any(|width| width > 1),
        false => widths.all_equal_value().is_ok_and(|width| width >= 3),
    };
    is_matrix.then_some(rows)
}
