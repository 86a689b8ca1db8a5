//! OpenSCAD: what stands around `polyhedron(…)`.
//!
//! A transform that keeps the shape is left out, so the solid stays in the frame of its points.
//! Anything else that makes or changes a shape is refused.

use super::split::{closing, parts};
use crate::Result;
use crate::formats::file::{fault, line_at, pattern};
use itertools::Itertools;

const KEEP_SHAPE: &str = "rotate translate mirror color hull render union scale";
const CHANGE_SHAPE: &str = "resize multmatrix minkowski difference intersection for if cube sphere \
    cylinder import linear_extrude rotate_extrude";

pub fn plain(text: String, notes: &mut Vec<String>) -> Result<String> {
    let count = || pattern!(r"\bpolyhedron *\(").find_iter(&text).count();
    let solids = if text.contains("polyhedron") { count() } else { 0 };
    if solids == 0 || !text.contains(';') {
        return Ok(text);
    }
    let (mut code, mut done, mut modules) = (String::new(), 0, Vec::new());
    for found in pattern!(r"(module +)?([\w$]+) *\(|[{}]").captures_iter(&text) {
        let Some(all) = found.get(0).filter(|all| all.start() >= done) else { continue };
        let (name, open) = (found.get(2).map_or("", |name| name.as_str()), all.end() - 1);
        let close = open + closing(&text[open..]).unwrap_or(0);
        let end = if name.is_empty() { all.end() } else { close + 1 };
        let arguments = text.get(open + 1..close).unwrap_or_default();
        let factors = arguments.rsplit(['=', '[']).next().unwrap_or_default();
        let is_even = parts(factors.trim_end_matches([']', ' ']), |c| c == ',').all_equal()
            && !text.contains(&format!("{} = [", factors.trim()));
        let before: &[char] = if all.as_str() == "{" { &[')'] } else { &[';', '{', '}'] };
        let is_block = text[..open].trim_end().ends_with(before);
        let is_in = |words: &str| words.split(' ').any(|word| word == name);
        let line = || line_at(&text, open);
        let refuse = |cause| fault(line(), format!("{cause}; export the mesh as OFF or STL"));
        if found.get(1).is_some() {
            modules.push(name);
        } else if is_in(KEEP_SHAPE) && (name != "scale" || is_even) && solids == 1 {
            notes.push(format!("line {}: `{name}` keeps the shape, and was left out", line()));
        } else if is_in(CHANGE_SHAPE) || is_in(KEEP_SHAPE) {
            return refuse(format!("OpenSCAD's `{name}` is not applied"));
        } else if modules.contains(&name) && text.matches(&format!("{name}(")).count() > 2 {
            return refuse(format!("`{name}` is used more than once"));
        } else if !(modules.contains(&name) || (name.is_empty() && is_block)) {
            continue;
        }
        // The defaults of a module's parameters need not be the values that it is called with.
        if modules.contains(&name) && close > open + 1 {
            return refuse(format!("`{name}` has parameters"));
        }
        code += &text[done..all.start()];
        code.extend(text[all.start()..end].matches('\n'));
        done = end;
    }
    Ok(code + &text[done..])
}
