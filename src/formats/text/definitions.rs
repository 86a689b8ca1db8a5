//! Named constants, `name = expression`, as in David McCooey's files.
//!
//! A name may be used before the line that defines it. It may be given twice, as a decimal and
//! exactly: then the exact value is used, with a note if they differ. "Root of the polynomial" means the root
//! nearest the decimal. Those roots are taken first, the shortest polynomial before the others, as
//! the later ones are usually found in its field. A name that is no number is an error only where
//! it is used, since scripts name other things too.

use super::nested::ListItem;
use super::split::{Code, cells, keyed, offset, parts};
use crate::algebra::number::expression::{Scope, excerpt, is_name_part, is_name_start};
use crate::algebra::number::{Real, parse};
use crate::formats::file::{at_line, at_most, fault, pattern, with_decimal_point};
use crate::{Error, Result};
use itertools::Itertools;
use std::collections::{BTreeMap, HashMap};

/// The longest chain of names that are each used before they are defined.
const MAX_CHAIN: usize = 100;
/// The most names in a file.
const MAX_NAMES: usize = 60_000;

/// A line's number, and an expression on it.
type Source<'a> = (usize, &'a str);

#[derive(Default)]
struct Constant<'a> {
    name: &'a str,
    decimal: Option<Source<'a>>,
    exact: Option<Source<'a>>,
    /// The root of its polynomial, once that is taken.
    root: Option<Real>,
    is_started: bool,
}

#[derive(Default)]
pub struct Definitions<'a> {
    all: Vec<Constant<'a>>,
    indices: HashMap<&'a str, usize>,
    /// The names that are no numbers, each with its text and the reason.
    pub failed: BTreeMap<&'a str, (&'a str, Error)>,
    pub notes: Vec<String>,
}

/// The names in a text. In `2phi` the name follows a number.
pub fn names_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_name_part(c))
        .map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()))
}

/// Whether a text has the name as a value, and not as a key or a function.
pub fn uses(text: &str, name: &str) -> bool {
    let is_value = |used: &str| {
        let after = &text[offset(text, used) + used.len()..];
        !after.trim_start().starts_with(['"', '\'', '=', ':', '('])
    };
    !name.is_empty() && names_in(text).any(|used| used == name && is_value(used))
}

/// Whether words between spaces can only be factors, as in Mathematica's `1/2 Sqrt[3] (1 + t)`.
fn is_product(value: &str) -> bool {
    let is_factor =
        |cell: &&str| cell.starts_with(|c: char| c.is_alphabetic() || c == '(' || c == '√');
    parts(value, |c| c == ',' || c == ';').count() == 1
        && cells(value).iter().skip(1).all(is_factor)
}

/// Whether a square root is meant, and the polynomial.
fn root_phrase(text: &str) -> Option<(bool, &str)> {
    let (phrase, polynomial) = text.split_once(':')?;
    let phrase = phrase.to_lowercase();
    let words = phrase.split([' ', '\t', '\n', '-']);
    match words.filter(|word| !["", "a", "the"].contains(word)).join(" ").as_str() {
        "root of polynomial" => Some((false, polynomial)),
        "square root of root of polynomial" => Some((true, polynomial)),
        _ => None,
    }
}

impl<'a> Definitions<'a> {
    pub fn contains(&self, name: &str) -> bool {
        self.indices.contains_key(name) && !self.failed.contains_key(name)
    }

    /// The error of a name in the text that is no number.
    pub fn require(&self, text: &str) -> Result<()> {
        names_in(text)
            .find_map(|name| self.failed.get(name))
            .map_or(Ok(()), |failed| Err(failed.1.clone()))
    }

    /// Takes the statement if it defines a constant.
    pub fn take(&mut self, statement: &'a str, code: &Code) -> Result<bool> {
        let text = statement.trim().trim_end_matches([';', ',']);
        let lead = pattern!(r"(?i)^(where:\s*|(where|and|with|let|const|var) +|\$)").find(text);
        let text = &text[lead.map_or(0, |lead| lead.end())..];
        let is_equation = |name: &str| {
            let rest = text.strip_prefix(name).unwrap_or_default().trim_start();
            name.starts_with(is_name_start)
                && name.chars().all(is_name_part)
                && rest.trim_start_matches(':').starts_with('=')
        };
        let Some((name, value)) =
            keyed(text).filter(|(name, value)| is_equation(name) && !value.is_empty())
        else {
            return Ok(false);
        };
        let is_point = !value.contains(['=', ':']) && cells(value).len() == 3 && !is_product(value);
        let is_change = uses(value, name);
        // As in `where t = (1 + √5)/2 is the golden ratio.`
        let value = value.split(" is ").next().unwrap_or_default().trim_end_matches([',', '…']);
        if is_change || (is_point && !text.contains(" is ")) || ListItem::parse(value)?.is_list() {
            return Ok(false);
        }
        let is_sentence = lead.is_some() && !value.ends_with("..");
        let value = value.strip_suffix('.').filter(|_| is_sentence).unwrap_or(value);
        self.add(name, code.line(statement), value).map(|()| true)
    }

    /// Takes the right side of a definition, which may be `decimal = exact`.
    fn add(&mut self, name: &'a str, line: usize, sides: &'a str) -> Result<()> {
        let index = *self.indices.entry(name).or_insert(self.all.len());
        at_most(MAX_NAMES, "names", index + 1)?;
        if index == self.all.len() {
            self.all.push(Constant { name, ..Constant::default() });
        }
        let definition = &mut self.all[index];
        for side in parts(sides, |c| c == '=' || c == '≈') {
            let is_figure = |c: char| c.is_ascii_digit() || c == '.';
            let is_decimal = side.contains(['.', ','])
                && with_decimal_point(side).trim_start_matches('-').chars().all(is_figure);
            let slot = if is_decimal { &mut definition.decimal } else { &mut definition.exact };
            if let Some((first, _)) = slot.replace((line, side)).filter(|(_, text)| *text != side) {
                return Err(Error::input(format!("{name} is already defined on line {first}")));
            }
        }
        Ok(())
    }

    /// A scope that knows all the names.
    pub fn evaluate(&mut self) -> Result<Scope> {
        let mut scope = Scope::new();
        let phrased =
            self.all.iter_mut().filter_map(|d| Some((d.exact?.0, root_phrase(d.exact?.1)?, d)));
        for (line, (is_squared, polynomial), definition) in
            phrased.sorted_by_key(|(_, (_, p), _)| p.matches(|c: char| c.is_ascii_digit()).count())
        {
            let name = definition.name;
            let Some((_, decimal)) = definition.decimal else {
                return fault(
                    line,
                    format!("{name} needs a decimal value too, to say which root it is"),
                );
            };
            let (near, power) = (with_decimal_point(decimal), if is_squared { 2 } else { 1 });
            let root = scope.evaluate(&format!("root({polynomial}, ({near})^{power})"));
            definition.root = Some(root.map_err(at_line(line))?);
        }
        (0..self.all.len()).try_for_each(|index| self.define(index, &mut scope, 0))?;
        Ok(scope)
    }

    fn define(&mut self, index: usize, scope: &mut Scope, chain: usize) -> Result<()> {
        let Constant { name, decimal, exact, .. } = self.all[index];
        let Some((line, text)) = exact.or(decimal) else { return Ok(()) };
        // A name that needs itself is left unknown, which the expression then reports.
        if std::mem::replace(&mut self.all[index].is_started, true) {
            return Ok(());
        }
        if chain > MAX_CHAIN {
            return fault(line, format!("definitions are nested more than {MAX_CHAIN} deep"));
        }
        let value = match (self.all[index].root.take(), root_phrase(text)) {
            (Some(square), Some((true, _))) => Ok(scope.sqrt(&square).map_err(at_line(line))?),
            (Some(root), _) => Ok(root),
            (None, _) => {
                for word in names_in(text) {
                    if let Some(used) = self.indices.get(word) {
                        self.define(*used, scope, chain + 1)?;
                    }
                }
                self.require(text)
                    .and_then(|()| scope.evaluate(&with_decimal_point(text)).map_err(at_line(line)))
            }
        };
        let value = match value {
            Ok(value) => value,
            Err(error) => {
                self.failed.insert(name, (text, error));
                return Ok(());
            }
        };
        if let Some((first, decimal)) = decimal.filter(|_| exact.is_some()) {
            let decimal = with_decimal_point(decimal);
            let places = decimal.rsplit('.').next().map_or(0, str::len).min(12);
            let difference = (&value - parse(&decimal).map_err(at_line(first))?).to_f64();
            if difference.abs() > 0.1f64.powi(places as i32) {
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
