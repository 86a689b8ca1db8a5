//! Cuts free text into tokens, and nests those in brackets under their bracket.
//!
//! Only space, comments and the prompts of a transcript are dropped here. Any other character is a token,
//! for the grammar to understand or to refuse.

use super::language::Language;
use crate::Result;
use crate::algebra::number::expression::{is_name_part, is_name_start};
use crate::formats::file::{at_most, fault, pattern};

/// The most tokens in a file, and the deepest nesting of brackets.
const MAX_TOKENS: usize = 1 << 22;
const MAX_DEPTH: usize = 100;

/// The signs of several characters, each before those that it begins with.
const SIGNS: &str = "... .. ** // := -> => *= /= += -= == >= .* ./";
/// A spreadsheet's errors, which are no comments.
const CELL_ERRORS: [&str; 6] = ["#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"];
const BLOCK_COMMENTS: [[&str; 2]; 6] =
    [["(*", "*)"], ["/*", "*/"], ["%{", "%}"], ["#=", "=#"], ["#{", "#}"], ["<!--", "-->"]];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    Number,
    Word,
    /// Text in quotes, with those.
    Quoted,
    Sign,
    /// The end of a line.
    Break,
    /// An opening bracket, with all up to its partner.
    #[default]
    Group,
}

#[derive(Clone, Default)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub inner: Vec<Token<'a>>,
    pub line: usize,
    /// What stands before it: any space, so many tabs, a prompt for input.
    pub is_spaced: bool,
    pub tabs: u8,
    pub is_input: bool,
}

pub type Tokens<'a> = &'a [Token<'a>];

impl Token<'_> {
    /// Whether it is one of these words or signs, which have spaces between them.
    pub fn is(&self, texts: &str) -> bool {
        texts.split(' ').any(|text| text == self.text)
    }

    /// Whether a value can end with it.
    pub fn is_operand(&self) -> bool {
        !matches!(self.kind, Kind::Sign | Kind::Break)
    }

    /// The closing bracket of a group.
    pub fn partner(&self) -> &'static str {
        let pairs = [("(", ")"), ("[", "]"), ("{", "}"), ("<", ">")];
        pairs.into_iter().find(|pair| pair.0 == self.text).map_or("", |pair| pair.1)
    }
}

/// The tokens of a file. With no language, the text is a part of one that has no comments left.
pub fn tokens<'a>(text: &'a str, language: Option<&Language>) -> Result<Vec<Token<'a>>> {
    let mut lexer = Lexer { language, open: vec![Token::default()], starts_line: true };
    let (mut rest, mut next, mut count) = (text, Token { line: 1, ..Token::default() }, 0);
    while !rest.is_empty() {
        let line = next.line;
        let length = if let Some(prompt) = lexer.prompt(rest) {
            next.is_input = !prompt.contains("Out[");
            prompt.len()
        } else if rest.starts_with("\\\n") {
            2
        } else if let Some(length) = lexer.blank(rest) {
            next.is_spaced = true;
            next.tabs = next.tabs.saturating_add(rest.starts_with('\t').into());
            length
        } else {
            count += 1;
            at_most(MAX_TOKENS, "words and signs", count)?;
            let (kind, text, length) = lexer.token(rest, next.is_spaced);
            let following = Token { is_spaced: kind == Kind::Break, ..Token::default() };
            let token = std::mem::replace(&mut next, following);
            lexer.push(Token {
                kind,
                text,
                is_spaced: token.is_spaced || kind == Kind::Break,
                ..token
            })?;
            length
        };
        next.line = line + rest[..length].matches('\n').count();
        (lexer.starts_line, rest) = (rest.starts_with('\n'), &rest[length..]);
    }
    match lexer.open.get(1) {
        Some(group) => fault(group.line, "a bracket is never closed"),
        None => Ok(lexer.open.swap_remove(0).inner),
    }
}

struct Lexer<'a, 'l> {
    language: Option<&'l Language<'l>>,
    /// The groups that are not closed yet. The first is the whole text.
    open: Vec<Token<'a>>,
    starts_line: bool,
}

impl<'a> Lexer<'a, '_> {
    /// The token before this place, in the same group.
    fn previous(&self) -> Option<&Token<'a>> {
        self.open.last()?.inner.last()
    }

    fn push(&mut self, mut token: Token<'a>) -> Result<()> {
        if token.kind == Kind::Group {
            if self.open.len() > MAX_DEPTH {
                return fault(
                    token.line,
                    format!("brackets are nested more than {MAX_DEPTH} deep"),
                );
            }
            self.open.push(token);
            return Ok(());
        }
        token = self.open.pop_if(|group| group.partner() == token.text).unwrap_or(token);
        self.open.last_mut().expect("the whole text has no partner").inner.push(token);
        Ok(())
    }

    fn prompt(&self, rest: &'a str) -> Option<&'a str> {
        let may_be_one = rest.trim_start_matches(' ').starts_with(|c| ">sjopIO.".contains(c));
        (self.starts_line && may_be_one && self.language.is_some()).then_some(())?;
        let prompt = match self.open.len() {
            1 => pattern!(
                r"^ *(>{1,3} |sage: |(julia|octave:\d+|polytope )> |In ?\[\d+\] ?:=?|Out\[\d+\](//\w+)?[=:])"
            ),
            _ if self.language?.is_python => pattern!(r"^(\.\.\. | *\.{3,4}: )"),
            _ => pattern!(r"^ *\.{3,4}: "),
        };
        Some(prompt.find(first_line(rest))?.as_str())
    }

    /// The length of the space, comment or typesetting that the text begins with.
    fn blank(&self, rest: &str) -> Option<usize> {
        let first = rest.chars().next()?;
        if first != '\n' && first.is_whitespace() || "│⎡⎤⎢⎥⎣⎦$".contains(first) {
            return Some(first.len_utf8());
        }
        if first == '\\' {
            let spacing = pattern!(r"^(\\(?:left|right)\b|\\[,;!()])|^(\\)[{}]")
                .captures(first_line(rest))?;
            return spacing.iter().skip(1).flatten().next().map(|found| found.len());
        }
        let (language, previous) = (self.language?, self.previous());
        if let Some(&[start, end]) = BLOCK_COMMENTS.iter().find(|pair| rest.starts_with(pair[0]))
            && let Some(length) = block_comment(rest, start, end)
        {
            return Some(length);
        }
        let is_comment =
            match ["#", "%", "//", "..."].into_iter().find(|mark| rest.starts_with(mark))? {
                // In Mathematica's `Root[#^2 - 2 &, 1]` it is the unknown.
                "#" => {
                    let is_root =
                        |group: &Token| group.inner.last().is_some_and(|name| name.is("Root"));
                    !self.open.iter().rev().skip(1).any(is_root)
                        && !CELL_ERRORS.iter().any(|error| rest.starts_with(error))
                }
                // MATLAB goes on in the next line.
                "..." => {
                    let is_within =
                        previous.map_or(self.open.len() > 1, |last| last.kind != Kind::Break);
                    let is_last = first_line(rest).trim_end() == "..." && rest.contains('\n');
                    let is_code =
                        self.open.len() > 1 || previous.is_some_and(|last| !last.is_operand());
                    return (is_within && is_last && is_code).then(|| first_line(rest).len() + 1);
                }
                mark if previous.is_some_and(Token::is_operand) => {
                    let after = &first_line(rest)[mark.len()..];
                    !after.starts_with(|c: char| c.is_ascii_digit())
                        && language.is_comment(mark, after)
                }
                _ => true,
            };
        is_comment.then(|| first_line(rest).len())
    }

    /// The kind of the next token, its plainest spelling, and its length.
    fn token(&self, rest: &'a str, is_spaced: bool) -> (Kind, &'a str, usize) {
        let whole = |kind, length| (kind, &rest[..length], length);
        let first = rest.chars().next().unwrap_or_default();
        let follows_operand = self.previous().is_some_and(Token::is_operand);
        let is_attached = follows_operand && !is_spaced;
        let is_free = |mark: &&str| !rest[mark.len()..].starts_with(char::is_alphabetic);
        let is_pair =
            rest.starts_with("+-") && !is_attached && !(follows_operand && rest.starts_with("+- "));
        let plus_minus = ["+/-", "\\pm"].into_iter().find(|mark| rest.starts_with(mark));
        if let Some(mark) =
            plus_minus.filter(|mark| *mark == "+/-" || is_free(mark)).or(is_pair.then_some("+-"))
        {
            return (Kind::Sign, "±", mark.len());
        }
        match first {
            '\n' => whole(Kind::Break, 1),
            '(' | '[' | '{' => whole(Kind::Group, 1),
            // R's arrow, and a vector of Maple or POV-Ray.
            '<' if rest.starts_with("<-")
                && self.previous().is_some_and(|last| last.kind == Kind::Word) =>
            {
                (Kind::Sign, "=", 2)
            }
            '<' if pattern!(r"^<[^<>|,]+,[^<>|,]+,[^<>|]+>").is_match(first_line(rest)) => {
                whole(Kind::Group, 1)
            }
            '"' | '\'' if !is_attached => quotation(rest, first)
                .map_or(whole(Kind::Sign, 1), |length| whole(Kind::Quoted, length)),
            _ if rest
                .strip_prefix('.')
                .unwrap_or(rest)
                .starts_with(|c: char| c.is_ascii_digit()) =>
            {
                whole(Kind::Number, number(rest))
            }
            '\\' if !is_free(&"\\") => whole(Kind::Word, 1 + run(&rest[1..], char::is_alphabetic)),
            _ if is_name_start(first) => whole(Kind::Word, run(rest, is_name_part)),
            _ => {
                let long = SIGNS.split(' ').find(|sign| rest.starts_with(sign));
                whole(Kind::Sign, long.map_or(first.len_utf8(), str::len))
            }
        }
    }
}

fn first_line(text: &str) -> &str {
    text.split('\n').next().unwrap_or_default()
}

fn run(text: &str, is_part: impl Fn(char) -> bool) -> usize {
    text.find(|c| !is_part(c)).unwrap_or(text.len())
}

/// The length of a decimal. Whether it is well formed is for the parser of expressions to say.
fn number(text: &str) -> usize {
    let figures = &text[..run(text, |c| c.is_ascii_digit() || ".`".contains(c))];
    let length = figures.find("..").unwrap_or(figures.len());
    let exponent =
        text[length..].strip_prefix(['e', 'E', 'd', 'D']).or(text[length..].strip_prefix("*^"));
    let digits = exponent.map(|signed| signed.strip_prefix(['+', '-']).unwrap_or(signed));
    let digits = digits.filter(|digits| digits.starts_with(|c: char| c.is_ascii_digit()));
    digits.map_or(length, |digits| text.len() - digits.len() + run(digits, |c| c.is_ascii_digit()))
}

/// The length of a quotation, if it ends on its line or is one of Python's long ones.
fn quotation(text: &str, quote: char) -> Option<usize> {
    if let Some(long) = ["\"\"\"", "'''"].into_iter().find(|long| text.starts_with(long)) {
        return Some(text[3..].find(long)? + 6);
    }
    let mut letters = text.char_indices().skip(1).take_while(|(_, c)| *c != '\n');
    while let Some((at, c)) = letters.next() {
        let is_escape =
            c == '\\' && quote == '"' && text[at + 1..].chars().nth(1).is_some_and(|c| c != '\n');
        if is_escape || c == quote && text[at + 1..].starts_with(quote) {
            letters.next();
        } else if c == quote {
            return Some(at + 1);
        }
    }
    None
}

/// The length of a block comment, if it ends. All but those of C and XML can be nested.
fn block_comment(text: &str, start: &str, end: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, start.len());
    while depth > 0 {
        let close = text[at..].find(end)?;
        let opened = if ["/*", "<!--"].contains(&start) {
            0
        } else {
            text[at..][..close].matches(start).count()
        };
        (depth, at) = (depth + opened - 1, at + close + end.len());
    }
    Some(at)
}
