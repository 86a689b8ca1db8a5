//! The statements of a script that compute. No script is run: a statement is passed over if it
//! cannot change the vertices, and refused if it can. Only a factor is applied.

use super::block::HARMLESS;
use super::definitions::{Definitions, names_in, uses};
use super::row::{Block, Role, is_among};
use super::split::{Code, bracketed, keyed, parts};
use super::table::is_word;
use crate::Result;
use crate::algebra::number::expression::excerpt;
use crate::formats::file::{fault, pattern};
use crate::formats::mesh::Mesh;
use itertools::Itertools;

/// Whether it is a call that draws or saves, and lists no points itself.
fn is_drawing(call: &str) -> bool {
    let drawing = pattern!(r"^[\w.]*(plot|scatter|surf|patch|figure|\.set_|savetxt)\w*\(");
    drawing.is_match(call) && !has_list(call)
}

fn has_list(text: &str) -> bool {
    ["[[", "{{", "[("].iter().any(|start| text.contains(start))
}

/// Whether a statement changes a name, or calls a function on names, as `print(V)` does.
pub fn is_command(text: &str, names: &Definitions) -> bool {
    let (key, value) = keyed(text).unwrap_or(("", text));
    let is_change = pattern!(r"^\w+(\[[^\]]*\]|\([^)]*\))? *[-+*/@]=|^\w+\.(insert|remove|pop)\b");
    if is_change.is_match(text) || is_drawing(value) || (text.contains('=') && uses(value, key)) {
        return true;
    }
    bracketed(value).filter(|(function, ..)| function.len() > 3).is_some_and(|(.., inner)| {
        let is_plain =
            |argument: &str| is_word(keyed(argument).map_or(argument, |pair| pair.1), names);
        let arguments = parts(inner, |c| c == ',').collect_vec();
        let is_point = arguments.len() == 3
            && !inner.contains('=')
            && !arguments.iter().all(|argument| is_plain(argument));
        !is_point
            && !inner.contains(['[', '{', '('])
            && (inner.trim().is_empty() || is_plain(arguments[0]))
    })
}

/// Deals with the commands, and with the definitions that are no numbers.
pub fn pass_over(
    commands: &[&str],
    blocks: &mut [Block],
    code: &Code,
    names: &Definitions,
    mesh: &mut Mesh,
) -> Result<()> {
    let others = names.failed.iter().map(|(name, (value, _))| (*name, "", *value));
    let commands = commands.iter().map(|text| match keyed(text) {
        Some((key, value)) => {
            let name = key.trim_end_matches(['*', '/', '+', '-', '@', ' ']);
            (name, key[name.len()..].trim(), value)
        }
        None => ("", "", *text),
    });
    for (target, operator, value) in
        commands.chain(others).sorted_by_key(|parts| code.line(parts.2))
    {
        let line = code.line(value);
        let list = |name: &str| {
            let is_named = |block: &Block| {
                block.name == name || block.rows.first().is_some_and(|row| row.label == name)
            };
            blocks.iter().position(|block| {
                !name.is_empty() && is_named(block) && block.role() == Role::Vertices
            })
        };
        if is_drawing(value) && list(target).is_none() {
            continue;
        }
        let rest = value.strip_prefix(target).unwrap_or_default();
        let factor = match operator {
            "" => rest.trim().trim_start_matches('.').to_owned(),
            _ => format!("{operator}({value})"),
        };
        let is_factor =
            factor.starts_with(['*', '/']) && parts(&factor, |c| c == '+' || c == '-').count() == 1;
        if let Some(at) = list(target).filter(|at| is_factor && blocks[*at].is_list) {
            blocks[at].multiply("", &factor);
            continue;
        }
        let call = bracketed(value).filter(|(function, _, inner)| {
            !inner.contains(['[', '(', '{', '*', '/', '+', '-', '@'])
                && names_in(function).all(|name| list(name).is_none())
        });
        let is_harmless = call.is_some_and(|(function, ..)| is_among(function, HARMLESS));
        let is_failed = names.failed.contains_key(target);
        let changes = names_in(target).any(|name| list(name).is_some() || names.contains(name));
        if has_list(value)
            || (changes && !is_harmless)
            || (call.is_none() && names_in(value).any(|name| list(name).is_some()))
        {
            let cause = "computes with the vertices, and scripts are not run; print the result";
            return fault(line, format!("`{}` {cause}", excerpt(value)));
        }
        // What is left of a mistyped vertex or number is no name of something else.
        if is_failed
            && (!value.starts_with(|c: char| c.is_alphabetic() || "\"'".contains(c))
                || parts(value, |c| c == ',').count() > 1)
        {
            names.require(target)?;
        }
        if !is_harmless && !value.starts_with(['"', '\'']) {
            mesh.skip(line, value, "as no number or vertex");
        }
    }
    Ok(())
}
