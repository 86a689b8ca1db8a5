//! The statements that name, wrap or change lists. No script is run: a statement is understood whole,
//! or passed over because it cannot affect the points, or refused.

use super::constants::Constants;
use super::function::is_function;
use super::list::Lists;
use super::record::blocks;
use super::row::{Block, Row, is_among, is_vertex_name};
use super::syntax::{ASSIGNING, any, cells, line, not_run, parts, refusal, shown, sides, trimmed};
use super::table::Table;
use super::token::{Kind, Token, Tokens};
use super::value::Value;
use crate::Result;
use crate::formats::file::pattern;
use crate::formats::mesh::Mesh;
use itertools::Itertools;

/// The words that may stand before the name in a definition.
const DECLARING: &str = "where WHERE Where : and with let const var local my export static final constexpr double float auto val";
/// The words after which a statement may run never, or many times.
pub const CONTROL: &str = "if elif else for while def class function try return lambda";
/// The functions that run other code, which could do anything.
const RUNNING: &str = "exec eval source load run include";

/// The name that the left side of a definition declares, if it is a plain one.
fn declared<'a>(target: Tokens<'a>) -> Option<&'a str> {
    let leading = target.iter().take_while(|word| word.is(DECLARING)).count();
    let name = parts(&target[leading.min(target.len().checked_sub(1)?)..], ":")[0];
    matches!(name, [word] if word.kind == Kind::Word).then(|| name[0].text)
}

/// The function of a statement that is one call, such as `ax.plot(…)` or `print x`.
fn callee(tokens: Tokens<'_>) -> Option<&str> {
    let path = tokens.iter().take_while(|token| token.kind == Kind::Word || token.is(".")).count();
    match tokens {
        [word, ..] if word.is("print") => Some(word.text),
        [.., name, group] if path + 1 == tokens.len() && group.is("( [") && !group.is_spaced => {
            Some(name.text)
        }
        _ => None,
    }
}

/// Whether a statement only draws, prints or measures.
fn only_looks(tokens: Tokens) -> bool {
    let looking = pattern!(
        r"^(\w*(plot|Plot|scatter|surf|patch|figure|print|Print)\w*|set_\w+|savetxt|show|disp|echo|len|length|size|mean|convhulln?)$"
    );
    let changes = |token: &Token| token.is("out pop append remove insert sort clear");
    let has_list = |token: &Token| {
        token.is("[ {") && token.inner.iter().filter(|row| row.kind == Kind::Group).count() > 3
    };
    callee(tokens).is_some_and(|name| looking.is_match(name))
        && !any(tokens, &changes)
        && !any(tokens, &has_list)
}

fn has_nested_list(tokens: Tokens) -> bool {
    let rows = |group: &Token| {
        group.inner.iter().filter(|token| token.kind == Kind::Group || token.is(";")).count()
    };
    any(tokens, &|token| token.is("[ {") && rows(token) > 1)
}

pub struct Script<'a> {
    pub lists: Lists<'a>,
    /// The definitions of names that are no lists, with their right sides.
    definitions: Vec<(&'a str, Tokens<'a>)>,
}

impl<'a> Script<'a> {
    pub fn new(lists: Lists<'a>) -> Self {
        Self { lists, definitions: Vec::new() }
    }

    /// Whether the tokens use a list, or the last result.
    fn mentions_data(&self, tokens: Tokens) -> bool {
        let is_key = |at: usize| tokens.get(at + 1).is_some_and(|next| next.is("="));
        tokens.iter().enumerate().any(|(at, token)| match token.kind {
            Kind::Group => self.mentions_data(&token.inner),
            _ => (self.lists.is_list(tokens, at) || token.is("ans _")) && !is_key(at),
        })
    }

    /// The first pass over a statement. It takes a constant, and learns the name of a list.
    pub fn declare(&mut self, tokens: Tokens<'a>, constants: &mut Constants<'a>) -> Result<bool> {
        let Some((target, _, value @ [_, ..])) = sides(tokens, "= :=") else { return Ok(false) };
        let Some(name) = declared(target) else { return Ok(false) };
        // As in `where t = (1 + √5)/2 is the golden ratio.`
        let tail = sides(value, "is").filter(|(.., words)| {
            words.iter().all(|word| word.kind == Kind::Word || word.is(". ,"))
        });
        let value = trimmed(tail.map_or(value, |(value, ..)| value), ". , … ...");
        let is_other =
            callee(value).is_some_and(|name| !is_function(name)) && !has_nested_list(value);
        let is_list = self.mentions_data(value) || self.lists.has_list(value) && !is_other;
        if is_list && !only_looks(value) {
            self.lists.names.insert(name);
            return Ok(false);
        }
        let is_factor = |cell: &Tokens| {
            cell.first().is_some_and(|first| first.kind == Kind::Word || first.is("( √"))
        };
        let is_row = matches!(&cells(value)[..], [_, y, z] if !(is_factor(y) && is_factor(z)) || sides(value, ", ;").is_some());
        if is_row && sides(value, "= : ≈").is_none()
            || pattern!(r"^\d+\*\d+ [A-Za-z]+( matrix)?$").is_match(&shown(value))
        {
            return Ok(false);
        }
        if self.lists.names.contains(name) && self.mentions_data(value)
            || any(value, &|token| token.is(name))
        {
            return Err(not_run(tokens));
        }
        self.definitions.push((name, value));
        constants.add(name, value).map(|()| true)
    }

    /// Deals with the definitions that have turned out to be no numbers. `has_list` says that the vertices
    /// are one list, so that none of them can be a vertex.
    pub fn pass_over(&self, constants: &Constants, has_list: bool, mesh: &mut Mesh) -> Result<()> {
        for &(name, value) in self.definitions.iter().filter(|(name, _)| !constants.contains(name))
        {
            match value {
                [text] if text.kind == Kind::Quoted => {}
                _ if only_looks(value) => {}
                [word, ..]
                    if word.kind == Kind::Word
                        && parts(value, ",").len() == 1
                        && (has_list || !self.lists.has_list(value)) =>
                {
                    mesh.skip(line(value), &shown(value), "as no number or vertex")
                }
                _ => constants.require(name)?,
            }
        }
        Ok(())
    }

    /// Whether a statement is for this grammar, and is no line of a table.
    pub fn claims(&self, tokens: Tokens) -> bool {
        let changes = tokens.iter().any(|token| token.is(ASSIGNING) && !token.is("= :="));
        changes || self.lists.has_list(tokens) || callee(tokens).is_some()
    }

    pub fn statement(
        &mut self,
        tokens: Tokens<'a>,
        table: &mut Table<'a>,
        mesh: &mut Mesh,
    ) -> Result<()> {
        let tokens = trimmed(tokens, "; ,");
        if only_looks(tokens) {
            return Ok(());
        }
        let (target, value) = match (tokens, sides(tokens, ASSIGNING).or(sides(tokens, ":"))) {
            ([list, dot, method, group], _) if dot.is(".") && method.is("append push extend") => {
                return self.extend(tokens, list.text, method.is("extend"), group, table);
            }
            (_, Some(([list], sign, factor))) if sign.is("*= /=") => {
                let after = format!("{}({})", &sign.text[..1], shown(factor));
                let value = self.lists.value(&tokens[..1])?.multiplied("", &after);
                let value = value.filter(|value| value.is_list() && !self.lists.has_list(factor));
                return self.assign(list.text, value.ok_or_else(|| not_run(tokens))?, table);
            }
            (_, Some((target, sign, value))) if sign.is("= := :") && self.is_name(target) => {
                (target, value)
            }
            (_, Some(_)) => return Err(not_run(tokens)),
            // A point after its label: `B(0, 1, 2)`, `Apex (0, 0, 1)`, `4. (1, 2, 3)` or `4) (1, 2, 3)`.
            ([label @ .., point], _)
                if point.is("(") && is_label(label, point) && cells(&point.inner).len() > 2 =>
            {
                (label, &tokens[label.len()..])
            }
            _ => (&tokens[..0], tokens),
        };
        if let Some(name) = callee(value).filter(|name| !is_function(name)) {
            let may_matter = self.mentions_data(value)
                || has_nested_list(value)
                || !target.is_empty()
                || is_among(name, RUNNING);
            if !may_matter && !matches!(&cells(&value[value.len() - 1].inner)[..], [_, _, _]) {
                mesh.skip(line(value), &shown(value), "as no number or vertex");
                return Ok(());
            }
        }
        let several = cells(value);
        if target.is_empty()
            && several.len() > 1
            && several.iter().all(|cell| self.lists.has_list(cell))
            && !value[0].is("A An")
        {
            return several.into_iter().try_for_each(|cell| self.statement(cell, table, mesh));
        }
        let result =
            Some(self.lists.value(value)?).filter(Value::is_list).ok_or_else(|| not_run(tokens))?;
        match (declared(target).filter(|name| self.lists.names.contains(name)), value) {
            (Some(name), _) => self.assign(name, result, table),
            // This may be an index and a point, or a factor and a point.
            (None, [number, _])
                if number.kind == Kind::Number && result.is_flat() && value[1].is_spaced =>
            {
                Err(not_run(tokens))
            }
            (None, _) => {
                let last_word = target
                    .iter()
                    .rfind(|word| word.kind == Kind::Word || word.kind == Kind::Quoted);
                let name = if result.is_flat() && target.len() > 1 {
                    shown(target)
                } else {
                    last_word.map_or("", |word| word.text).into()
                };
                self.enter(&name, &result, table)
            }
        }
    }

    /// Whether the left side of an assignment names a whole value, and no part of a list.
    fn is_name(&self, target: Tokens) -> bool {
        let is_plain = |token: &Token| token.is_operand() || token.is(". : < > & *");
        declared(target).is_some()
            || target.iter().all(is_plain)
                && !self.mentions_data(target)
                && !target.iter().any(|word| word.is(CONTROL))
    }

    fn assign(&mut self, name: &'a str, value: Value<'a>, table: &mut Table<'a>) -> Result<()> {
        let is_new = !self.lists.used.contains(&name);
        if is_new && self.lists.values.contains_key(name) && !value.is_flat() {
            return Err(refusal(value.source, "is more than one list of vertices under one name"));
        }
        self.enter(name, &value, table)?;
        self.lists.values.insert(name, value);
        Ok(())
    }

    /// Gives the table a value, in place of those that have gone into it.
    fn enter(&mut self, name: &str, value: &Value<'a>, table: &mut Table<'a>) -> Result<()> {
        let used = self.lists.used.drain(..).collect_vec();
        if !used.is_empty() {
            let is_used = |name: &String| used.contains(&name.as_str());
            table.blocks.retain(|block| !(block.is_list && is_used(&block.variable)));
            table
                .blocks
                .iter_mut()
                .filter(|block| !block.is_list)
                .for_each(|block| block.rows.retain(|row: &Row| !is_used(&row.label)));
        }
        for block in blocks(value, name)? {
            match block.is_list {
                true => table.add_list(Block { variable: name.into(), ..block }),
                false => block.rows.into_iter().for_each(|row| table.add(row)),
            }
        }
        Ok(())
    }

    /// `V.append(point)`, or `V.extend(points)`.
    fn extend(
        &mut self,
        tokens: Tokens<'a>,
        name: &'a str,
        has_several: bool,
        group: &'a Token<'a>,
        table: &mut Table<'a>,
    ) -> Result<()> {
        let (mut value, added) = (self.lists.value(&tokens[..1])?, self.lists.items(group)?);
        let (Some(items), Ok(added)) = (&mut value.items, added.into_iter().exactly_one()) else {
            return Err(not_run(tokens));
        };
        items.extend(if has_several {
            added.items.ok_or_else(|| not_run(tokens))?
        } else {
            vec![added]
        });
        self.assign(name, value, table)
    }
}

fn is_label(label: Tokens, point: &Token) -> bool {
    match label {
        [number] if number.kind == Kind::Number => number.text.ends_with('.'),
        [number, sign] => number.kind == Kind::Number && sign.is(")"),
        [word] if word.is("phi φ ϕ") || is_function(word.text) && word.text.len() > 1 => false,
        [word] => {
            word.kind == Kind::Word
                && (point.is_spaced || is_vertex_name(word.text) || word.text.chars().count() == 1)
        }
        _ => false,
    }
}
