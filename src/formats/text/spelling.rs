//! Spells a number, as some program writes it, in the grammar of our expressions.

use super::language::Language;
use super::roots;
use super::syntax::trimmed;
use super::token::{Kind, Token, Tokens, tokens};
use crate::algebra::number::expression::excerpt;
use crate::formats::file::pattern;
use crate::{Error, Result};

pub struct Speller<'a> {
    pub language: &'a Language<'a>,
}

fn ambiguous<T>(cause: &str) -> Result<T> {
    Err(Error::input(cause))
}

impl Speller<'_> {
    /// Refuses what means different things in different languages, unless the language is certain.
    pub fn spell(&self, text: &str) -> Result<String> {
        if text.parse::<f64>().is_ok() {
            return Ok(text.into());
        }
        let spelt = match text {
            _ if text.starts_with("--") => {
                ambiguous("`--` may begin a comment; write `#` for that")
            }
            _ if pattern!(r"(^|\()[-+]?[\d.]+ [-+][\d.]+($|[)/])").is_match(text) => ambiguous(
                "these may be two numbers; write a comma between them, or a space after the sign",
            ),
            _ => self.run(&tokens(text, None)?),
        };
        spelt.map_err(|error| error.at(format_args!("`{}`", excerpt(text))))
    }

    fn run(&self, tokens: Tokens) -> Result<String> {
        let (mut text, mut at) = (String::new(), 0);
        while at < tokens.len() {
            self.refuse_ambiguity(&tokens[..at], &tokens[at..])?;
            let (word, length) = self.next(tokens[..at].last(), &tokens[at..])?;
            text.extend((tokens[at].is_spaced && at > 0).then_some(' '));
            (text, at) = (text + &word, at + length);
        }
        Ok(text)
    }

    /// The spelling of what `rest` begins with, and how many tokens that is.
    fn next(&self, before: Option<&Token>, rest: Tokens) -> Result<(String, usize)> {
        let first = &rest[0];
        let inner = |group: &Token| match group.kind {
            Kind::Group => self.run(&group.inner),
            _ => Ok(group.text.into()),
        };
        let is_free = !self.language.assigns(first.text);
        let is_suffix =
            is_free && !first.is_spaced && before.is_some_and(|last| last.kind == Kind::Number);
        let is_before_digits =
            |start| first.text.strip_prefix(start).is_some_and(|n| n.parse::<u32>().is_ok());
        Ok(match rest {
            // TeX.
            [_, above, below, ..] if first.is("\\frac \\dfrac \\tfrac") => {
                (format!("(({})/({}))", inner(above)?, inner(below)?), 3)
            }
            [_, radicand, ..]
                if first.is("\\sqrt")
                    && (radicand.is("{") || radicand.text.len() == 1 && !radicand.is("[")) =>
            {
                (format!(" sqrt({})", inner(radicand)?), 2)
            }
            [_, exponent, ..] if first.is("^") && exponent.is("{") => {
                (format!("^({})", inner(exponent)?), 2)
            }
            _ if first.is("\\phi \\varphi \\tau \\xi") => {
                (format!(" {}", first.text[1..].replace("var", "")), 1)
            }
            // Maple and SymPy.
            [_, call, ..] if first.is("RootOf CRootOf ComplexRootOf") && call.is("(") => {
                (roots::spelt(first.text, &call.inner, &|part| self.run(part))?, 2)
            }
            [_, call, ..] if first.is("S Integer") && call.is("(") && is_free => {
                ("Rational".into(), 1)
            }
            // R's `4L`, C's `1.0f`, Sage's `1.618?`, `sqrt5` and `golden_ratio`, and polymake's `1+2r5`.
            _ if is_suffix && first.is("L f ?") => (String::new(), 1),
            _ if is_free && first.is("golden_ratio") => ("GoldenRatio".into(), 1),
            _ if is_free && is_before_digits("sqrt") => (format!("sqrt({})", &first.text[4..]), 1),
            _ if is_suffix && is_before_digits("r") => (format!("*sqrt({})", &first.text[1..]), 1),
            _ if first.is("//") => ("/".into(), 1),
            _ if first.kind == Kind::Group => {
                (format!("{}{}{}", first.text, inner(first)?, first.partner()), 1)
            }
            _ => (first.text.into(), 1),
        })
    }

    fn refuse_ambiguity(&self, before: Tokens, rest: Tokens) -> Result<()> {
        let (first, Language { is_julia, is_python, is_c, .. }) = (&rest[0], self.language);
        let is_whole = |token: &Token| token.text.parse::<u64>().is_ok();
        let operand = &rest[1 + usize::from(rest.get(1).is_some_and(|sign| sign.is("-")))..];
        let has_factor = matches!(operand, [number, factor, ..] if number.kind == Kind::Number
            && !factor.is_spaced && factor.is_operand() && !factor.text.starts_with('\\'));
        let is_bare_number = || match trimmed(&first.inner, "") {
            [number] => number.kind == Kind::Number,
            [sign, number] => sign.is("-") && number.kind == Kind::Number,
            _ => false,
        };
        let is_value = |last: &Token| match last.kind {
            Kind::Word => {
                self.language.assigns(last.text) && !last.is("S sqrt") || last.is("phi φ")
            }
            _ => last.is_operand(),
        };
        match (before, operand) {
            _ if first.is("//") && !is_julia => {
                ambiguous("`//` is a fraction in Julia, and rounds down in Python; write `/`")
            }
            ([.., sign, _], _) if first.is("//") && sign.is("/") => {
                ambiguous("`//` after `/` needs brackets")
            }
            _ if first.is("^") && (*is_python || *is_c) => {
                ambiguous("`^` is no power in this language; write `pow(x, n)`")
            }
            (_, [_, sign, ..]) if first.is("^") && sign.is("^") => {
                ambiguous("a power of a power needs brackets")
            }
            _ if has_factor && (first.is("^") || first.is("√") && *is_julia) => {
                ambiguous("in Julia the exponent would be the whole product; write `*` or brackets")
            }
            ([.., above], [below, ..])
                if *is_c && first.is("/") && is_whole(above) && is_whole(below) =>
            {
                ambiguous("C rounds a quotient of whole numbers; write one with a point")
            }
            ([.., last], _) if first.is("(") && is_value(last) && is_bare_number() => ambiguous(
                "the number in brackets may be a factor, a rounded value or an error; write `*`, or drop it",
            ),
            _ => Ok(()),
        }
    }
}
