//! What every reader is given: the bytes, and the text with `\n` between lines, whatever the encoding.
//!
//! A byte-order mark is believed. Without one, zeros in every other byte mean UTF-16, and what is
//! not UTF-8 is taken as Windows-1252. A wrong code page can only garble a title or a comment:
//! anywhere else a stray letter is an error.

use crate::algebra::number::expression::{Scope, excerpt};
use crate::{Error, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;
use std::path::Path;

/// A regular expression that is compiled once.
macro_rules! pattern {
    ($text:expr) => {{
        static PATTERN: std::sync::LazyLock<regex_lite::Regex> =
            std::sync::LazyLock::new(|| regex_lite::Regex::new($text).expect("it is well formed"));
        &*PATTERN
    }};
}
pub(super) use pattern;

pub struct File<'a> {
    pub bytes: &'a [u8],
    /// In lower case, and perhaps empty.
    pub extension: String,
    /// Empty if the bytes are not text.
    pub text: String,
    /// Why they are not.
    pub not_text: Option<Error>,
    /// The scope that its numbers start from, with the user's values for its constants.
    pub scope: Scope,
}

impl<'a> File<'a> {
    pub fn new(name: &str, bytes: &'a [u8], scope: &Scope) -> Self {
        let extension = Path::new(name).extension().unwrap_or_default();
        let (text, not_text) = match decode(bytes) {
            Ok(text) => (text, None),
            Err(error) => (String::new(), Some(error)),
        };
        Self {
            bytes,
            extension: extension.to_string_lossy().to_lowercase(),
            text,
            not_text,
            scope: scope.clone(),
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        lines(&self.text)
    }

    pub fn first_word(&self) -> &str {
        self.lines().find_map(|(_, line)| line.split_whitespace().next()).unwrap_or_default()
    }
}

fn utf_32(bytes: &[u8], word: fn([u8; 4]) -> u32) -> String {
    let letter =
        |bytes: &[u8; 4]| char::from_u32(word(*bytes)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(letter).collect()
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mostly_zero = |start: usize| {
        4 * bytes.iter().skip(start).step_by(2).filter(|byte| **byte == 0).count() > bytes.len()
    };
    match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if mostly_zero(1) => UTF_16LE,
        None if mostly_zero(0) => UTF_16BE,
        None if std::str::from_utf8(bytes).is_ok() => UTF_8,
        None => WINDOWS_1252,
    }
}

fn decode(bytes: &[u8]) -> Result<String> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf_32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf_32(bytes, u32::from_be_bytes),
        _ => guess(bytes).decode(bytes).0.into_owned(),
    };
    let text = text
        .trim_end_matches(['\0', '\x1a', '\r', '\n'])
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n");
    if let Some(at) = text.find(|c: char| c.is_ascii_control() && !c.is_whitespace()) {
        let cause = "a control character: the file is not text, nor a whole binary STL or PLY file";
        return fault(line_at(&text, at), cause);
    }
    let plain = |c| match c {
        '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' => None,
        '\r' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{a0}' | '\u{2009}' | '\u{202f}' | '\u{3000}' => Some(' '),
        '“' | '”' => Some('"'),
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xfee0),
        _ => Some(crate::algebra::number::expression::plain(c)),
    };
    Ok(text.chars().filter_map(plain).collect())
}

/// The lines that hold more than space and a `#` comment, trimmed, with their numbers.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let code = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    (1..).zip(code).filter(|(_, line)| !line.is_empty())
}

/// Puts a line's number before the cause of an error.
pub fn at_line(number: usize) -> impl Fn(Error) -> Error {
    move |error| error.at(format_args!("line {number}"))
}

/// The error of a line.
pub fn fault<T>(line: usize, cause: impl Into<String>) -> Result<T> {
    Err(at_line(line)(Error::input(cause)))
}

/// The number of the line that holds this offset.
pub fn line_at(text: &str, offset: usize) -> usize {
    text[..offset].matches('\n').count() + 1
}

pub fn whole_number(word: &str) -> Result<usize> {
    word.parse().map_err(|_| expected("a whole number", word))
}

pub fn expected(what: &str, found: &str) -> Error {
    Error::input(format!("expected {what}, found `{}`", excerpt(found)))
}

/// Refuses a count of things that is past its limit.
pub fn at_most(limit: usize, things: &str, count: usize) -> Result<()> {
    let cause = || Error::input(format!("there are more {things} than the limit of {limit}"));
    if count <= limit { Ok(()) } else { Err(cause()) }
}

/// The text without the quotes around it.
pub fn unquoted(cell: &str) -> &str {
    ['"', '\'']
        .iter()
        .find_map(|quote| cell.strip_prefix(*quote)?.strip_suffix(*quote))
        .unwrap_or(cell)
        .trim()
}

/// Whether the cell is a number such as `-1,5` or `2,5E-03`.
pub fn has_decimal_comma(cell: &str) -> bool {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let signed = |text: &str| digits(text.strip_prefix(['-', '+']).unwrap_or(text));
    unquoted(cell).split_once(',').is_some_and(|(whole, rest)| {
        let (fraction, exponent) = rest.split_once(['e', 'E']).unwrap_or((rest, "0"));
        signed(whole) && digits(fraction) && signed(exponent)
    })
}

/// The expression in a cell: without quotes or a spreadsheet's marks, and with a decimal point.
pub fn with_decimal_point(cell: &str) -> Cow<'_, str> {
    let text = unquoted(unquoted(cell).trim_start_matches(['=', '\'']));
    if has_decimal_comma(text) { text.replace(',', ".").into() } else { text.into() }
}
