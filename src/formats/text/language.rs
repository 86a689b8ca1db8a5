//! What is certain about the language that a text is in.
//!
//! Some spellings mean different things in different languages. `3//2` is a fraction in Julia, is 1 in
//! Python, and begins a comment in C. Such a spelling is read only where the text has marks that settle it.

use crate::algebra::number::expression::is_name_part;
use crate::formats::file::pattern;
use std::collections::HashSet;

#[derive(Default)]
pub struct Language<'a> {
    /// `3//2` is a fraction.
    pub is_julia: bool,
    /// `^` is no power, and a list times 2 is that list twice. Sage does not count.
    pub is_python: bool,
    /// `^` is no power, and `1/2` is 0.
    pub is_c: bool,
    pub is_openscad: bool,
    /// `x // f` may apply a function.
    may_be_mathematica: bool,
    /// Those of `//` and `%` that stand somewhere as only a comment can.
    comment_marks: Vec<&'static str>,
    /// The names that stand before a `=`.
    assigned: HashSet<&'a str>,
}

impl<'a> Language<'a> {
    pub fn of(text: &'a str, extension: &str) -> Self {
        let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
        let begins = |word: &str| text.lines().any(|line| line.starts_with(word));
        let is_python = extension == "py" || has(&["np.", ">>> ", " import "]) || begins("import ");
        // Julia prints every entry of a rational array as a fraction. Python has no rows without commas.
        let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
        let prints_fractions = has(&["//"])
            && (numbers.count() == 2 * text.matches("//").count()
                || pattern!(r"\d//\d+ +-?\d|\d +-?\d+//\d").is_match(text));
        let has_types = has(&["julia>", "Rational{", "Vector{", "Matrix{", "Iterator{"]);
        let is_julia = extension == "jl" || has_types || begins("using ") || prints_fractions;
        let is_openscad = has(&["polyhedron(", "polyhedron ("]) && has(&[";"]) && !is_julia;
        let is_surely_comment = |mark: &&str| {
            let before = |(at, _)| text[..at].trim_end_matches([' ', '\t']).chars().next_back();
            text.match_indices(*mark).map(before).any(|c| c.is_none_or(|c| "\n,;".contains(c)))
        };
        let name_before = |(at, _): (usize, &str)| {
            text[..at].trim_end_matches([' ', ':']).rsplit(|c| !is_name_part(c)).next()
        };
        Self {
            is_julia: is_julia && !is_python,
            is_python: is_python && !has(&["sage"]) && extension != "sage",
            is_c: has(&["double ", "float "])
                && pattern!(r"(double|float) [\w\[\]]+ *=").is_match(text),
            is_openscad,
            may_be_mathematica: has(&["{{", "Sqrt["]),
            comment_marks: ["//", "%"].into_iter().filter(is_surely_comment).collect(),
            assigned: text.match_indices('=').filter_map(name_before).collect(),
        }
    }

    pub fn assigns(&self, name: &str) -> bool {
        self.assigned.contains(name)
    }

    /// Whether `//` or `%` begins a comment, where it stands between a value and the `rest` of its line.
    pub fn is_comment(&self, mark: &str, rest: &str) -> bool {
        let rest = rest.trim();
        let (word, after) = rest.split_at(rest.find(|c| !is_name_part(c)).unwrap_or(rest.len()));
        let is_operand = !word.starts_with(char::is_alphabetic)
            || self.assigns(word)
            || after.starts_with(['(', '[']);
        let is_prose =
            after.starts_with(' ') && after.trim_start().starts_with(char::is_alphabetic);
        let is_function = mark == "//" && self.may_be_mathematica && !is_prose;
        let is_settled = self.comment_marks.contains(&mark) || mark == "//" && self.is_openscad;
        is_settled || rest.is_empty() || !(is_operand || is_function)
    }
}
