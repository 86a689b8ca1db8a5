//! Divides runs of tokens: a file into statements, and a row into cells.

use super::token::{Kind, Token, Tokens};
use crate::Error;
use crate::algebra::number::expression::excerpt;
use crate::formats::file::{at_line, has_decimal_comma};

const OPERATORS: &str = "+ - ± * / ^ ** // .* ./ √";
/// The signs that give a name a value, or change it.
pub const ASSIGNING: &str = "= := *= /= += -=";

/// The tokens as one line of text.
pub fn shown(tokens: Tokens) -> String {
    let mut text = String::new();
    for token in tokens.iter().filter(|token| token.kind != Kind::Break) {
        text.extend((token.is_spaced && !text.is_empty()).then_some(' '));
        text += token.text;
        if token.kind == Kind::Group {
            text += &(shown(&token.inner) + token.partner());
        }
    }
    text
}

pub fn line(tokens: Tokens) -> usize {
    tokens.first().map_or(1, |token| token.line)
}

/// The error of some tokens, which `cause` goes on from.
pub fn refusal(tokens: Tokens, cause: &str) -> Error {
    at_line(line(tokens))(Error::input(format!("`{}` {cause}", excerpt(&shown(tokens)))))
}

/// The refusal of what only a program could work out.
pub fn not_run(tokens: Tokens) -> Error {
    refusal(tokens, "is not understood, and scripts are not run; print the points as a table")
}

/// Whether a token, at any depth, passes a test.
pub fn any(tokens: Tokens, test: &impl Fn(&Token) -> bool) -> bool {
    tokens.iter().any(|token| test(token) || any(&token.inner, test))
}

/// Without line breaks at either end, and without these signs or words at the end.
pub fn trimmed<'a>(mut tokens: Tokens<'a>, ends: &str) -> Tokens<'a> {
    while let [rest @ .., last] = tokens
        && (last.kind == Kind::Break || last.is(ends))
    {
        tokens = rest;
    }
    &tokens[tokens.iter().take_while(|token| token.kind == Kind::Break).count()..]
}

/// What lies between these signs, or between tabs for `"\t"`.
pub fn parts<'a>(tokens: Tokens<'a>, marks: &str) -> Vec<Tokens<'a>> {
    if marks != "\t" {
        return tokens.split(|token| token.is(marks)).map(|part| trimmed(part, "")).collect();
    }
    let mut parts = Vec::new();
    for part in tokens.chunk_by(|_, next| next.tabs == 0) {
        let empty = usize::from(part[0].tabs).saturating_sub(usize::from(!parts.is_empty()));
        parts.extend(std::iter::repeat_n(&part[..0], empty).chain([part]));
    }
    parts
}

/// Whether a space parts this token from the one before, and it is no space beside an operator.
pub fn starts_word(tokens: Tokens, at: usize) -> bool {
    let (token, before) = (&tokens[at], tokens[..at].iter().rfind(|last| last.kind != Kind::Break));
    let is_alone = tokens.get(at + 1).is_none_or(|next| next.is_spaced);
    let is_infix = token.is(OPERATORS) && !token.is("√") && (is_alone || !token.is("+ - ±"));
    token.kind != Kind::Break
        && token.is_spaced
        && !is_infix
        && before.is_some_and(|last| !last.is(OPERATORS))
}

/// The tokens, cut before each that passes a test.
pub fn cut<'a>(tokens: Tokens<'a>, is_start: impl Fn(usize) -> bool) -> Vec<Tokens<'a>> {
    let (ends, mut start) =
        ((1..=tokens.len()).filter(|&at| at == tokens.len() || is_start(at)), 0);
    ends.map(|end| trimmed(&tokens[std::mem::replace(&mut start, end)..end], "")).collect()
}

pub fn words(tokens: Tokens) -> Vec<Tokens> {
    cut(tokens, |at| starts_word(tokens, at))
}

/// The cells of a row, between semicolons, bars, tabs, commas or else spaces.
pub fn cells(row: Tokens) -> Vec<Tokens> {
    let commas = |cell: Tokens| cell.iter().filter(|token| token.is(",")).count();
    let is_beside_comma =
        |cell: &Tokens| cell.first().into_iter().chain(cell.last()).any(|end| end.is(","));
    for mark in [";", "|", "\t"] {
        let cells = parts(row, mark);
        let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
        // Tabs may be mere spacing, beside commas or spaces.
        let is_spacing = mark == "\t" && (filled < 3 || cells.iter().any(is_beside_comma));
        // As in `apex; top,0,0,3`.
        let is_in_label = filled == 2 && commas(cells[1]) > 2;
        if filled > 1 && !is_spacing && !is_in_label {
            return cells;
        }
    }
    let row = trimmed(&row[usize::from(row.first().is_some_and(|first| first.is("|")))..], "; |");
    let words = words(row);
    let is_one_number = |cell: &Tokens| commas(cell) == 0 || has_decimal_comma(&shown(cell));
    let are_spaced = commas(row) == 0 || words.len() >= 3 && words.iter().all(is_one_number);
    if are_spaced { words } else { parts(row, ",") }
}

/// The two sides of the first of these signs, and that sign.
pub fn sides<'a>(
    tokens: Tokens<'a>,
    marks: &str,
) -> Option<(Tokens<'a>, &'a Token<'a>, Tokens<'a>)> {
    let at = tokens.iter().position(|token| token.is(marks))?;
    Some((trimmed(&tokens[..at], ""), &tokens[at], trimmed(&tokens[at + 1..], "")))
}

/// The lines. Those that continue a definition are joined, and those with several statements are parted.
pub fn statements(tokens: Tokens) -> Vec<Tokens> {
    let (mut all, mut start, mut assigns) = (Vec::new(), 0, false);
    let mut lines = tokens.split(|token| token.kind == Kind::Break).peekable();
    let mut end = 0;
    while let Some(line) = lines.next() {
        end += line.len() + 1;
        assigns |= line.iter().any(|token| token.is(ASSIGNING));
        if !(assigns && lines.peek().is_some_and(|next| continues(line, next))) {
            all.extend(several(&tokens[std::mem::replace(&mut start, end)..end - 1], assigns));
            assigns = false;
        }
    }
    all.retain(|statement: &Tokens| !statement.is_empty());
    all
}

fn continues(line: Tokens, next: Tokens) -> bool {
    let ([.., last], [first, ..]) = (line, next) else { return false };
    let is_term = first.is("+ - * /") && next.get(1).is_some_and(|second| second.is_spaced);
    // MATLAB prints `V =` above the rows of a matrix, or above their factor.
    let is_value =
        || first.kind == Kind::Group || cells(next).len() < 3 && !next[next.len() - 1].is("*");
    is_term && cells(next).len() == 1
        || last.is(OPERATORS)
        || last.is(":") && line.iter().any(|word| word.is("polynomial"))
        || last.is("= :=") && is_value()
}

/// Parts `a = 1; b = 2`, `V=5 E=8 F=5` and `(1, t, 0), where t = 2`.
fn several(tokens: Tokens, assigns: bool) -> Vec<Tokens> {
    let is_code = assigns
        || matches!(tokens, [name, next, ..] if name.kind == Kind::Word && next.is("( .") && !next.is_spaced);
    let first_sign = tokens.iter().position(|token| token.is(ASSIGNING)).unwrap_or(tokens.len());
    let is_start = |at: usize| match (&tokens[at - 1], &tokens[at..]) {
        (before, [first, ..]) if before.is(";") => {
            is_code && matches!(first.kind, Kind::Word | Kind::Group)
        }
        (before, [name, sign, ..]) if name.kind == Kind::Word && sign.is("= :=") => {
            let is_tight = before.is_operand() && name.is_spaced && !sign.is_spaced;
            before.is("where") || first_sign < at && (before.is(", : and") || is_tight)
        }
        _ => false,
    };
    // Maple ends a statement in a colon.
    let ends =
        if tokens.iter().any(|token| token.is(":=")) { "; , and where :" } else { "; , and where" };
    let parts = cut(tokens, is_start).into_iter();
    parts.map(|part| trimmed(part, if is_code { ends } else { "" })).collect()
}
