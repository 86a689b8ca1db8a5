//! Coordinates as mathematicians state them: `all even permutations of (0, ±1, ±φ)`.
//!
//! The text is triples, phrases, and prose. A phrase that ends in "of" or a colon governs the triples
//! after it: those of its line, or if there are none, those of the next lines. Any other governs the
//! triples before it, likewise. Other words are refused, unless they only join the parts or introduce them.

use super::constants::Constants;
use super::list::{Lists, is_fraction};
use super::record::blocks;
use super::row::{Row, is_among};
use super::syntax::{cells, cut, line, refusal, shown, starts_word, trimmed};
use super::table::is_word;
use super::token::{Kind, Tokens};
use crate::algebra::number::expression::excerpt;
use crate::formats::file::{at_line, at_most, pattern};
use crate::formats::mesh::{MAX_POINTS, Mesh};
use crate::{Error, Result};
use itertools::Itertools;

/// The words that may stand between triples and phrases.
const JOINING: &str = "a all also along an and any are as both by coordinates each following for from further \
    given in its more of other others plus point points possible taken the their them these those together \
    under vertex vertices with";

/// The even permutations of three places, then the odd ones.
const PERMUTATIONS: [[usize; 3]; 6] =
    [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 2, 1], [2, 1, 0], [1, 0, 2]];
/// The most signs `±` in one triple.
const MAX_SIGNS: usize = 8;

/// Which signs a triple takes, where not only those of its `±`.
#[derive(Clone, Copy)]
enum Signs {
    All,
    /// The number of plus signs, or of minus signs, has this remainder by 2.
    Parity {
        of_plus: bool,
        remainder: usize,
    },
}

#[derive(Clone, Copy, Default)]
struct Rule {
    permutations: Option<&'static [[usize; 3]]>,
    signs: Option<Signs>,
}

/// Triples, each of which stands for its images under each of the rules.
#[derive(Default)]
struct Clause<'a> {
    triples: Vec<Row<'a>>,
    rules: Vec<Rule>,
    is_closed: bool,
}

fn has_phrase(text: &str) -> bool {
    ["erm", "ign", "order"].iter().any(|part| text.contains(part))
        && pattern!(r"(?i)\bperm(ut|s?\b)|any order|\w signs\b|\bsign (ch|co|fl)").is_match(text)
}

pub fn is_marked(statement: &str) -> bool {
    let signs = pattern!(r"(^|[\s(\[{,;\d)*/])[±∓] ?[\w(.√φϕτξ]");
    (statement.contains(['±', '∓']) && signs.is_match(statement)) || has_phrase(statement)
}

/// Not if the marks are only in titles, above a full list.
pub fn recognises(statements: &[Tokens]) -> bool {
    let Some(last) = statements.iter().rposition(|statement| is_marked(&shown(statement))) else {
        return false;
    };
    let is_title =
        |line: &Tokens| line[0].kind == Kind::Word && !shown(trimmed(line, ":")).ends_with(" of");
    !(statements[..=last].iter().all(is_title) && statements.len() > last + 4)
}

/// The points: first those that are written out, then their images.
pub fn rows<'a>(
    statements: &[Tokens<'a>],
    lists: &mut Lists<'a>,
    names: &Constants,
    mesh: &mut Mesh,
) -> Result<Vec<Row<'a>>> {
    let mut clauses = vec![Clause::default()];
    for statement in statements {
        sentence(statement, pieces(statement, lists, names)?, &mut clauses)?;
    }
    let has_rules =
        clauses.iter().any(|clause| clause.rules.iter().any(|rule| rule.permutations.is_some()));
    let (mut written, mut images) = (Vec::new(), Vec::new());
    for Clause { triples, rules, .. } in &clauses {
        for triple in triples {
            if has_rules && rules.is_empty() && !triple.cells.iter().all_equal() {
                let (line, text) = (line(triple.source), excerpt(&shown(triple.source)));
                mesh.notes.push(format!("line {line}: `{text}` was read without permutations"));
            }
            let plain = [Rule::default()];
            for rule in if rules.is_empty() { &plain } else { &rules[..] } {
                for point in signed(triple, rule.signs).map_err(at_line(line(triple.source)))? {
                    for order in rule.permutations.unwrap_or(&PERMUTATIONS[..1]) {
                        let row = Row::new(triple.source, order.map(|i| point[i].clone()));
                        if row.cells == triple.cells { &mut written } else { &mut images }
                            .push(row);
                    }
                }
            }
            at_most(MAX_POINTS, "points", images.len()).map_err(at_line(line(triple.source)))?;
        }
    }
    Ok(written.into_iter().chain(images).collect())
}

enum Piece<'a> {
    Prose(String),
    Triple(Row<'a>),
}

/// A statement as prose and triples. In brackets a triple may have factors, and a `±` before it.
fn pieces<'a>(
    tokens: Tokens<'a>,
    lists: &mut Lists<'a>,
    names: &Constants,
) -> Result<Vec<Piece<'a>>> {
    // The labels of points are no lists here.
    lists.names.clear();
    let prose = |tokens: Tokens| Piece::Prose(shown(tokens));
    if !lists.has_list(tokens) {
        let end = |start: usize| {
            (start..tokens.len()).find(|&at| tokens[at].is("and with plus")).unwrap_or(tokens.len())
        };
        let starts = (0..tokens.len()).filter(|&at| at == 0 || tokens[at - 1].is("of : ="));
        let triple = |start: usize| {
            let source = trimmed(&tokens[start..end(start)], ", ; .");
            let row = Row::new(source, cells(source).into_iter().map(shown));
            let is_triple = row.cells.len() == 3
                && !row.cells.iter().any(|cell| is_word(cell, names) || cell.contains(':'));
            is_triple.then(|| {
                vec![prose(&tokens[..start]), Piece::Triple(row), prose(&tokens[end(start)..])]
            })
        };
        return Ok(starts.rev().find_map(triple).unwrap_or(vec![prose(tokens)]));
    }
    let is_start = |at: usize| {
        let word = tokens[..at].iter().rposition(|token| token.is_spaced).unwrap_or(0);
        let is_boundary = tokens[at - 1..=at].iter().any(|token| token.is(", ; : = ."));
        is_boundary
            || match lists.is_list(tokens, at) && tokens[at - 1].is_operand() {
                true => {
                    !is_fraction(&tokens[word..at])
                        && (tokens[at].is_spaced || is_word(tokens[at - 1].text, names))
                }
                false => starts_word(tokens, at),
            }
    };
    let mut pieces = Vec::new();
    for word in cut(tokens, is_start) {
        if !lists.has_list(word) {
            pieces.push(prose(word));
            continue;
        }
        let has_both_signs = word[0].is("±");
        let value = lists.value(&word[usize::from(has_both_signs)..])?;
        for row in blocks(&value, "")?.into_iter().flat_map(|block| block.rows) {
            if row.cells.len() != 3 {
                return Err(refusal(row.source, "is no triple of coordinates"));
            }
            let opposite = has_both_signs
                .then(|| Row::new(word, row.cells.iter().map(|cell| format!("-({cell})"))));
            pieces.extend(
                [Row { source: word, ..row }].into_iter().chain(opposite).map(Piece::Triple),
            );
        }
    }
    Ok(pieces)
}

fn sentence<'a>(
    tokens: Tokens,
    pieces: Vec<Piece<'a>>,
    clauses: &mut Vec<Clause<'a>>,
) -> Result<()> {
    let text = shown(tokens);
    let has_triples = pieces.iter().any(|piece| matches!(piece, Piece::Triple(_)));
    let is_first =
        clauses.iter().all(|clause| clause.triples.is_empty() && clause.rules.is_empty());
    let (mut prose, mut on_line) = (String::new(), 0);
    for piece in pieces.into_iter().map(Some).chain([None]) {
        if let Some(Piece::Prose(word)) = piece {
            prose += &format!("{}{word}", if word == ":" { "" } else { " " });
            continue;
        }
        let lead = match on_line {
            0 if is_first && !has_triples && !has_phrase(&text) => Lead::Title,
            0 if is_first || has_triples || text.ends_with(':') => Lead::Introduction,
            _ => Lead::Nothing,
        };
        phrases(&std::mem::take(&mut prose), lead, clauses, on_line)
            .map_err(at_line(line(tokens)))?;
        if let Some(Piece::Triple(row)) = piece {
            if clauses.last().is_some_and(|clause| clause.is_closed) {
                clauses.push(Clause::default());
            }
            clauses.last_mut().expect("there is one from the start").triples.push(row);
            on_line += 1;
        }
    }
    // A phrase that has its triples on its own line ends with that line, unless the list goes on.
    let clause = clauses.last_mut().expect("there is one from the start");
    let starts_here = has_phrase(&text) && has_triples;
    clause.is_closed |= starts_here
        && !text.ends_with(',')
        && !text.ends_with(" and")
        && !clause.triples.is_empty();
    Ok(())
}

/// What the start of some prose may be.
#[derive(Clone, Copy, PartialEq)]
enum Lead {
    /// All of it names the solid.
    Title,
    /// It says what follows, as in "The vertices of the cube are".
    Introduction,
    Nothing,
}

/// A word of some prose that is not understood. `rest` is all but its phrases, which begin at `first_phrase`.
fn unread(rest: &str, first_phrase: usize, lead: Lead) -> Option<&str> {
    let changing = pattern!(
        r"(?i)\b(even|odd|signs?|negat\w+|not|except\w*|without|product|rotat\w+|reflect\w+|mirror\w*|opposites?|antipod\w+|multipl\w+|scaled?|stretch\w*|times|divided|cycl\w+|dual|polar|under|truncate|truncation)\b|[±∓]"
    );
    let introduction = pattern!(r"(?i)^.*(\b(are|is|at|by|vertices|coordinates|points)\b|[:=])");
    let length = match lead {
        Lead::Title
            if rest.trim_start().starts_with(char::is_alphabetic)
                && rest
                    .split(|c: char| !c.is_ascii_digit())
                    .filter(|run| !run.is_empty())
                    .count()
                    < 3 =>
        {
            rest.len()
        }
        Lead::Introduction => {
            introduction.find(&rest[..first_phrase]).map_or(0, |found| found.end())
        }
        _ => 0,
    };
    let words = rest[length..]
        .split([' ', ',', ';', ':', '.', '(', ')'])
        .filter(|word| !word.is_empty())
        .collect_vec();
    let is_count = |at: usize| {
        pattern!(r"^(\d+|two|four|six|eight|twelve)$").is_match(words[at])
            && words
                .get(at + 1)
                .is_some_and(|next| is_among(next, "more other further points vertices"))
    };
    let stray = (0..words.len()).find(|&at| !is_among(words[at], JOINING) && !is_count(at));
    changing.find(&rest[..length]).map(|found| found.as_str()).or(stray.map(|at| words[at]))
}

/// Applies the phrases in some prose, which follows `on_line` triples.
fn phrases(prose: &str, lead: Lead, clauses: &mut Vec<Clause>, on_line: usize) -> Result<()> {
    let phrase = pattern!(
        r"(?ix) (?:\b(?<kind>even\ and\ odd|even|odd|cyclic|circular)(?:ally)?\s+(?:coordinate\s+)?)? (?<permute>permut\w+|\bperms?\b|\bin\ any\ order)
              (?:\ of\ (?:the\ |their\ |its\ )?(?:coordinates|entries))?
              (?<back>\ of\ (?:these|those|them|this|it|each|the\ above)\b)? (?<of>\ of\b|\ *:)?
          | \b(?<parity>even|odd)\ (?:numbers?\ of\ )?(?<sign>minus|plus|negative|positive|sign)(?:es|\ signs?|\ changes?|\ flips?)(?<to>\ of\b)?
          | (?:\bsign\ (?:changes?|combinations?|choices?|flips?)|\b(?:choices?|combinations?|changes?)\ of\ signs?|\b(?:all|any|and|independent)\ signs)(?<for>\ of\b)?"
    );
    let first_phrase = phrase.find(prose).map_or(prose.len(), |found| found.start());
    if let Some(word) = unread(&phrase.replace_all(prose, " points "), first_phrase, lead) {
        let cause = format!("`{}` is not understood in `{}`", excerpt(word), excerpt(prose.trim()));
        return Err(Error::input(cause).advised("write the points out, or put a remark after `#`"));
    }
    for found in phrase.captures_iter(prose) {
        let word = |name| found.name(name).map(|word| word.as_str().to_lowercase());
        let clause = clauses.last_mut().expect("there is one from the start");
        let is_forward =
            word("back").is_none() && word("of").or(word("to")).or(word("for")).is_some();
        if is_forward && !clause.triples.is_empty() {
            clauses.push(Clause::default());
        } else if clause.rules.is_empty() && (1..clause.triples.len()).contains(&on_line) {
            let triples = clause.triples.split_off(clause.triples.len() - on_line);
            clauses.push(Clause { triples, ..Clause::default() });
        }
        let clause = clauses.last_mut().expect("there is one from the start");
        clause.is_closed = !clause.triples.is_empty();
        let is_permutation = word("permute").is_some();
        let is_taken = |rule: &Rule| {
            if is_permutation { rule.permutations.is_some() } else { rule.signs.is_some() }
        };
        let mut rule = clause.rules.pop_if(|rule| !is_taken(rule)).unwrap_or_default();
        match (word("kind").as_deref(), word("parity")) {
            (Some("odd"), _) => rule.permutations = Some(&PERMUTATIONS[3..]),
            (Some("even" | "cyclic" | "circular"), _) => {
                rule.permutations = Some(&PERMUTATIONS[..3])
            }
            _ if is_permutation => rule.permutations = Some(&PERMUTATIONS),
            (_, None) => rule.signs = Some(Signs::All),
            (_, Some(parity)) => {
                let of_plus = word("sign").is_some_and(|sign| sign.starts_with('p'));
                rule.signs =
                    Some(Signs::Parity { of_plus, remainder: usize::from(parity == "odd") });
            }
        }
        clause.rules.push(rule);
    }
    Ok(())
}

/// The triple with each choice of its signs. Under a phrase on signs, one without `±` has it thrice.
fn signed(triple: &Row, signs: Option<Signs>) -> Result<Vec<[String; 3]>> {
    let mut cells = [0, 1, 2].map(|i| triple.cells[i].to_string());
    if signs.is_some() && !shown(triple.source).contains('±') {
        cells = cells.map(|cell| format!("±({cell})"));
    }
    let count = cells.concat().matches('±').count();
    if count > MAX_SIGNS || cells.concat().contains('∓') {
        return Err(Error::input(
            "signs that depend on each other are not read; write the points out",
        ));
    }
    let choice = |bits: usize| {
        let mut signs =
            (0..count).map(|i| if bits >> (count - 1 - i) & 1 == 0 { '+' } else { '-' });
        cells.each_ref().map(|cell| {
            cell.chars().map(|c| if c == '±' { signs.next().unwrap_or(c) } else { c }).collect()
        })
    };
    let is_allowed = |bits: &usize| match signs {
        Some(Signs::Parity { of_plus, remainder }) => {
            let minus = bits.count_ones() as usize;
            (if of_plus { count - minus } else { minus }) % 2 == remainder
        }
        _ => true,
    };
    Ok((0..1 << count).filter(is_allowed).map(choice).collect())
}
