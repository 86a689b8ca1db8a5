//! Cutting text into statements and cells, with regard to brackets and quotes.

use crate::algebra::number::expression::{is_name_part, is_name_start};
use crate::formats::file::{at_line, at_most, fault, has_decimal_comma, pattern, unquoted};
use crate::{Error, Result};

pub const OPENING: [char; 3] = ['(', '[', '{'];
pub const CLOSING: [char; 3] = [')', ']', '}'];
/// A spreadsheet's errors, which are no comments.
const CELL_ERRORS: [&str; 6] = ["#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"];
/// The most statements in a file.
const MAX_STATEMENTS: usize = 1 << 19;

/// The length of the quotation that starts the text, if it ends on the same line. An apostrophe
/// within a word starts none.
fn quotation(text: &str, previous: char) -> Option<usize> {
    let quote =
        text.chars().next().filter(|c| (*c == '"' || *c == '\'') && !is_name_part(previous))?;
    if previous == '\\' {
        return None;
    }
    let mut escaped = false;
    for (i, c) in text.char_indices().skip(1).take_while(|(_, c)| *c != '\n') {
        if c == quote && !escaped {
            return Some(i + 1);
        }
        escaped = c == '\\'
            && !escaped
            && quote == '"'
            && text[i + 1..].chars().nth(1).is_some_and(|c| c != '\n');
    }
    None
}

/// The characters outside quotations, each with its offset and the depth of brackets around it. A
/// bracket is not around itself.
pub fn scan(text: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let (mut depth, mut resume, mut previous) = (0usize, 0, ' ');
    text.char_indices().filter_map(move |(i, c)| {
        if i < resume {
            return None;
        }
        if let Some(length) = quotation(&text[i..], std::mem::replace(&mut previous, c)) {
            resume = i + length;
            return None;
        }
        depth = depth.saturating_sub(CLOSING.contains(&c).into());
        let around = depth;
        depth += usize::from(OPENING.contains(&c));
        Some((i, c, around))
    })
}

/// The offset of the bracket that closes the one that the text begins with.
pub fn closing(text: &str) -> Option<usize> {
    scan(text).skip(1).find(|(.., depth)| *depth == 0).map(|(i, ..)| i)
}

/// Where a slice of the text begins.
pub fn offset(text: &str, slice: &str) -> usize {
    slice.as_ptr().addr().saturating_sub(text.as_ptr().addr())
}

/// The text with its comments blanked: `#`, `//` and `%` to the end of the line, `(* *)`, `/* */`.
pub fn without_comments(text: &str) -> String {
    let (mut code, mut rest) = (String::with_capacity(text.len()), text);
    // In Mathematica's `Root[#^2 - 2 &, 1]`, `#` is the unknown.
    let mut in_root = false;
    while let Some(c) = rest.chars().next() {
        let previous = code.chars().next_back().unwrap_or('\n');
        in_root = rest.starts_with("Root[") || (in_root && c != '&');
        let block =
            [("(*", "*)"), ("/*", "*/")].into_iter().find(|(start, _)| rest.starts_with(start));
        let is_remark = match c {
            '#' => !in_root && !CELL_ERRORS.iter().any(|error| rest.starts_with(error)),
            '%' => {
                previous == '\n'
                    || (previous.is_whitespace()
                        && rest[1..].trim_start_matches(' ').starts_with(char::is_alphabetic))
            }
            _ => previous.is_whitespace() && rest.starts_with("//"),
        };
        let comment = match block {
            Some((_, end)) => Some(rest[2..].find(end).map_or(rest.len(), |i| i + 4)),
            None => is_remark.then(|| rest.find('\n').unwrap_or(rest.len())),
        };
        let (part, after) =
            rest.split_at(comment.or_else(|| quotation(rest, previous)).unwrap_or(c.len_utf8()));
        match comment {
            Some(_) => code.extend(std::iter::once(' ').chain(part.chars().filter(|c| *c == '\n'))),
            None => code += part,
        }
        rest = after;
    }
    code
}

/// A text that knows the line of each of its slices.
pub struct Code<'a> {
    text: &'a str,
    breaks: Vec<usize>,
}

impl<'a> Code<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, breaks: text.match_indices('\n').map(|(at, _)| at).collect() }
    }

    pub fn line(&self, slice: &str) -> usize {
        self.breaks.partition_point(|at| *at < offset(self.text, slice)) + 1
    }

    /// Puts the line of a slice before the cause of an error.
    pub fn at(&self, slice: &str) -> impl Fn(Error) -> Error {
        at_line(self.line(slice))
    }

    /// The same for an error that may name a line already.
    pub fn at_first(&self, slice: &str) -> impl Fn(Error) -> Error {
        let located = self.at(slice);
        move |error| if error.to_string().starts_with("line ") { error } else { located(error) }
    }

    /// The lines, of which those within brackets and those that continue a definition are joined,
    /// and those that hold several definitions are parted.
    pub fn statements(&self) -> Result<Vec<&'a str>> {
        let (mut rest, mut all) = (self.text, Vec::new());
        while !rest.trim_start().is_empty() {
            // A leading tab is an empty cell.
            let blank = &rest[..rest.len() - rest.trim_start().len()];
            rest = &rest[blank.rfind('\n').map_or(0, |i| i + 1)..];
            let (mut defines, mut open, mut end) = (false, false, rest.len());
            for (i, c, depth) in scan(rest) {
                open = depth > 0 || OPENING.contains(&c);
                defines |= c == '=' && !open;
                if c == '\n' && !open && !(defines && continues(&rest[..i], &rest[i + 1..])) {
                    end = i;
                    break;
                }
            }
            if open {
                return fault(self.line(rest), "a bracket is never closed");
            }
            all.extend(if defines { assignments(&rest[..end]) } else { vec![&rest[..end]] });
            at_most(MAX_STATEMENTS, "lines", all.len())?;
            rest = &rest[end..];
        }
        Ok(all)
    }
}

/// Parts `a = 1; b = 2`, `V=5 E=8 F=5` and `(1, t, 0), where t = 2`.
fn assignments(text: &str) -> Vec<&str> {
    let next = pattern!(r"(?i)^(?:[,;] *|[,;]? +(?:and |where )?)(?:[a-z_φτξ]\w*) *:?=");
    let starts = scan(text).filter(|(i, c, depth)| {
        let before = text[..*i].trim_end();
        *depth == 0
            && ",; ".contains(*c)
            && before.len() == *i
            && !before.ends_with(['=', ',', ';', '+', '-', '*', '/', '^'])
            && next.is_match(&text[*i..])
    });
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (at, ..) in starts {
        let (before, after) = (&text[start..at], text[at..].trim_start_matches([',', ';', ' ']));
        let is_clause = after.starts_with("where ") && !before.is_empty();
        let is_whole = pattern!(r"(?i)^\s*(?:(?:where:?|and|let|const|var) +)?[^\s=:]+ *:?=[^=]");
        // In `C = 1.5 = t` or `C = 2 t = 3` the last sign defines nothing.
        let is_chain =
            text[at..].starts_with(' ') && before.contains(" = ") && !after.starts_with("and ");
        if at >= start && (is_clause || (is_whole.is_match(before) && !is_chain)) {
            pieces.push(before);
            start = text.len() - after.len();
        }
    }
    pieces.push(&text[start..]);
    pieces
}

fn continues(before: &str, after: &str) -> bool {
    let next = after.lines().next().unwrap_or_default().trim();
    let is_term = ["+ ", "- ", "* ", "/ "].iter().any(|sign| next.starts_with(sign))
        && cells(next).len() == 1;
    let before = before.trim_end_matches([' ', '\t']);
    // MATLAB prints `V =` above the rows of a matrix.
    let is_row = || next.split_whitespace().filter(|word| word.parse::<f64>().is_ok()).count() >= 3;
    is_term
        || before.ends_with([':', '+', '-', '*', '/'])
        || (before.ends_with('=')
            && (next.starts_with(OPENING) || !is_row() || cells(next).len() < 3))
}

/// The trimmed parts between the delimiters that are outside all brackets and quotes.
pub fn parts(text: &str, is_delimiter: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let cuts = scan(text).filter(move |(_, c, depth)| *depth == 0 && is_delimiter(*c));
    let mut start = 0;
    cuts.map(|(i, c, _)| (i, i + c.len_utf8()))
        .chain([(text.len(), 0)])
        .map(move |(end, next)| text[std::mem::replace(&mut start, next)..end].trim())
}

/// The parts between spaces, but for spaces around an operator, as in `1 + sqrt(5)`.
fn words(text: &str) -> Vec<&str> {
    let mut words: Vec<&str> = Vec::new();
    for word in parts(text, char::is_whitespace).filter(|word| !word.is_empty()) {
        let is_infix = word == "+" || word == "-" || word.starts_with(['*', '/', '^']);
        match words.last_mut() {
            Some(last) if is_infix || last.ends_with(['+', '-', '*', '/', '^', '√']) => {
                *last = &text[offset(text, last)..offset(text, word) + word.len()];
            }
            _ => words.push(word),
        }
    }
    words
}

/// The cells of a row, between semicolons, bars, tabs, commas or else spaces.
pub fn cells(row: &str) -> Vec<&str> {
    let is_comma_mark = |cells: &[&str]| {
        cells
            .iter()
            .all(|cell| parts(cell, |c| c == ',').nth(1).is_none() || has_decimal_comma(cell))
    };
    let filled = |cells: &[&str]| cells.iter().filter(|cell| !cell.is_empty()).count();
    let beside_comma = |cell: &&str| cell.starts_with(',') || cell.ends_with(',');
    for delimiter in [';', '|', '\t'] {
        let cells: Vec<_> = parts(row, |c| c == delimiter).collect();
        // Tabs may be mere spacing, beside commas or spaces.
        let is_spacing =
            delimiter == '\t' && (filled(&cells) < 3 || cells.iter().any(beside_comma));
        // As in `apex; top,0,0,3`.
        let is_in_label = filled(&cells) == 2 && parts(cells[1], |c| c == ',').count() > 3;
        if filled(&cells) > 1 && !is_spacing && !is_in_label {
            return cells;
        }
    }
    let row = row.trim_matches(|c: char| c == ';' || c == '|' || c.is_whitespace());
    let (by_space, by_comma): (_, Vec<_>) = (words(row), parts(row, |c| c == ',').collect());
    if by_comma.len() == 1 || (by_space.len() >= 3 && is_comma_mark(&by_space)) {
        return by_space;
    }
    by_comma
}

/// The name before the bracket, and what is in the bracket, if that is all of the text.
pub fn bracketed(text: &str) -> Option<(&str, char, &str)> {
    let start = text.find(|c| !is_name_part(c) && c != '.')?;
    let (name, rest) = (&text[..start], text[start..].trim_start());
    let (_, bracket, _) = scan(rest).next().filter(|(i, c, _)| *i == 0 && OPENING.contains(c))?;
    let end = closing(rest)?;
    let is_pair =
        OPENING.iter().zip(CLOSING).any(|(a, b)| *a == bracket && rest[end..].starts_with(b));
    (is_pair && end + 1 == rest.len() && (name.is_empty() || name.starts_with(is_name_start)))
        .then(|| (name, bracket, &rest[1..end]))
}

/// The two sides of `key = value`, `key: value`, `key := value`, `key -> value` or `key => value`.
pub fn keyed(text: &str) -> Option<(&str, &str)> {
    let is_mark = |(i, c, depth): &(usize, char, usize)| {
        *depth == 0 && (*c == '=' || *c == ':' || text[*i..].starts_with("->"))
    };
    let (at, ..) = scan(text).find(is_mark)?;
    let length =
        1 + usize::from([":=", "->", "=>"].iter().any(|mark| text[at..].starts_with(mark)));
    Some((unquoted(text[..at].trim()), text[at + length..].trim()))
}
