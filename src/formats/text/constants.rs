//! Named constants, `name = expression`, as in David McCooey's files.
//!
//! A name may be used before the line that defines it. It may be given twice, as a decimal and
//! exactly: then the exact value is used. "Root of the polynomial" means the root nearest the decimal.
//! Those roots are taken first, the shortest polynomial before the others, as the later ones are usually
//! found in its field. A name that is no number is an error only where it is used, since scripts name
//! other things too.

use super::spelling::Speller;
use super::syntax::{line, parts, shown};
use super::token::Tokens;
use crate::algebra::number::expression::{Scope, excerpt, is_name_part};
use crate::algebra::number::{Real, parse};
use crate::formats::file::{at_line, at_most, fault, pattern, with_decimal_point};
use crate::{Error, Result};
use itertools::Itertools;
use std::collections::HashMap;

/// The longest chain of names that are each used before they are defined.
const MAX_CHAIN: usize = 100;
/// The most names in a file.
const MAX_NAMES: usize = 60_000;

/// A line's number, and an expression on it.
type Source = (usize, String);

#[derive(Clone, Default)]
struct Constant<'a> {
    name: &'a str,
    decimal: Option<Source>,
    exact: Option<Source>,
    /// The root of its polynomial, once that is taken.
    root: Option<Real>,
    is_started: bool,
}

pub struct Constants<'a> {
    pub speller: Speller<'a>,
    all: Vec<Constant<'a>>,
    indices: HashMap<&'a str, usize>,
    /// The names that are no numbers, each with the reason.
    failed: HashMap<&'a str, Error>,
    pub notes: Vec<String>,
}

/// The names in a text. In `2phi` the name follows a number.
fn names_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_name_part(c))
        .map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()))
}

/// Whether a square root is meant, and the polynomial.
fn root_phrase(text: &str) -> Option<(bool, &str)> {
    let (phrase, polynomial) = text.split_once(':')?;
    let roots =
        pattern!(r"(?i)^(the |a )?(square[- ]root of (a |the )?)?root of (the |a )?polynomial *$");
    Some((roots.captures(phrase)?.get(2).is_some(), polynomial))
}

impl<'a> Constants<'a> {
    pub fn new(speller: Speller<'a>) -> Self {
        let (all, indices, failed, notes) = Default::default();
        Self { speller, all, indices, failed, notes }
    }

    pub fn contains(&self, name: &str) -> bool {
        self.indices.contains_key(name) && !self.failed.contains_key(name)
    }

    /// The error of a name in the text that is no number.
    pub fn require(&self, text: &str) -> Result<()> {
        names_in(text).find_map(|name| self.failed.get(name)).cloned().map_or(Ok(()), Err)
    }

    /// Takes the right side of a definition, which may be `decimal = exact`.
    pub fn add(&mut self, name: &'a str, sides: Tokens) -> Result<()> {
        let index = *self.indices.entry(name).or_insert(self.all.len());
        at_most(MAX_NAMES, "names", index + 1)?;
        if index == self.all.len() {
            self.all.push(Constant { name, ..Constant::default() });
        }
        let (constant, line) = (&mut self.all[index], line(sides));
        for side in parts(sides, "= ≈").into_iter().map(shown) {
            let is_figure = |c: char| c.is_ascii_digit() || c == '.';
            let is_decimal = side.contains(['.', ','])
                && with_decimal_point(&side).trim_start_matches('-').chars().all(is_figure);
            let slot = if is_decimal { &mut constant.decimal } else { &mut constant.exact };
            if let Some((first, _)) = slot.replace((line, side.clone())).filter(|old| old.1 != side)
            {
                return fault(line, format!("{name} is already defined on line {first}"));
            }
        }
        Ok(())
    }

    /// Defines all the names in the scope.
    pub fn evaluate(&mut self, scope: &mut Scope) -> Result<()> {
        let digits = |constant: &&mut Constant| {
            constant
                .exact
                .as_ref()
                .map(|(_, text)| text.matches(|c: char| c.is_ascii_digit()).count())
        };
        for Constant { name, decimal, exact, root, .. } in
            self.all.iter_mut().sorted_by_cached_key(digits)
        {
            let Some((line, text)) = exact else { continue };
            let Some((is_squared, polynomial)) = root_phrase(text) else { continue };
            let Some((_, decimal)) = decimal else {
                return fault(
                    *line,
                    format!("{name} needs a decimal value too, to say which root it is"),
                );
            };
            let (near, power) = (with_decimal_point(decimal), if is_squared { 2 } else { 1 });
            let value = scope.evaluate(&format!("root({polynomial}, ({near})^{power})"));
            *root = Some(value.map_err(at_line(*line))?);
        }
        (0..self.all.len()).try_for_each(|index| self.define(index, scope, 0))
    }

    fn define(&mut self, index: usize, scope: &mut Scope, chain: usize) -> Result<()> {
        // A name that needs itself is left unknown, which the expression then reports.
        if std::mem::replace(&mut self.all[index].is_started, true) {
            return Ok(());
        }
        let Constant { name, decimal, exact, root, .. } = self.all[index].clone();
        if let Some(value) = scope.replacement(name) {
            scope.define(name, value?);
            return Ok(());
        }
        let Some((line, text)) = exact.as_ref().or(decimal.as_ref()).cloned() else {
            return Ok(());
        };
        if chain > MAX_CHAIN {
            return fault(line, format!("definitions are nested more than {MAX_CHAIN} deep"));
        }
        let value = match (root, root_phrase(&text)) {
            (Some(square), Some((true, _))) => Ok(scope.sqrt(&square).map_err(at_line(line))?),
            (Some(root), _) => Ok(root),
            (None, _) => {
                for used in
                    names_in(&text).filter_map(|word| self.indices.get(word).copied()).collect_vec()
                {
                    self.define(used, scope, chain + 1)?;
                }
                let spelt = self.speller.spell(&with_decimal_point(&text));
                self.require(&text).and_then(|()| {
                    spelt.and_then(|text| scope.evaluate(&text)).map_err(at_line(line))
                })
            }
        };
        let value = match value {
            Ok(value) => value,
            Err(error) if decimal.is_some() => return Err(error),
            Err(error) => {
                self.failed.insert(name, error);
                return Ok(());
            }
        };
        if let Some((first, decimal)) = decimal.filter(|_| exact.is_some()) {
            let decimal = with_decimal_point(&decimal);
            let places = decimal.rsplit('.').next().map_or(0, str::len).min(12);
            let difference = (&value - parse(&decimal).map_err(at_line(first))?).to_f64();
            if difference.abs() > 0.1f64.powi(places as i32) {
                // On two lines it may be a script that changes its mind.
                if first != line {
                    return fault(
                        line.max(first),
                        format!("{name} is already defined on line {}", line.min(first)),
                    );
                }
                self.notes.push(format!(
                    "line {line}: the expression for {name} is {}, but its decimal is {}. The expression is used; one of them is wrong",
                    value.decimal(15),
                    excerpt(&decimal),
                ));
            }
        }
        scope.define(name, value);
        Ok(())
    }
}
