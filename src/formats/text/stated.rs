//! Coordinates as mathematicians state them: `all even permutations of (0, ±1, ±φ)`.
//!
//! The text is triples, phrases, and prose. A phrase that ends in "of" or a colon governs the triples
//! after it: those of its line, or if there are none, those of the next lines. Any other governs the
//! triples before it, likewise. Prose is passed over unless it could change the meaning.

use super::row::Row;
use super::split::{Code, cells, parts, scan};
use crate::algebra::number::expression::excerpt;
use crate::formats::file::{at_most, expected, pattern};
use crate::formats::mesh::{MAX_POINTS, Mesh};
use crate::{Error, Result};
use itertools::Itertools;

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

fn is_marked(statement: &str) -> bool {
    let signs = pattern!(r"(^|[\s(\[{,;\d)*/])[±∓] ?[\w(.√φϕτξ]");
    (statement.contains(['±', '∓']) && signs.is_match(statement)) || has_phrase(statement)
}

/// Not if the marks are only in titles, above a full list.
pub fn recognises(statements: &[&str]) -> bool {
    let Some(last) = statements.iter().rposition(|statement| is_marked(statement)) else {
        return false;
    };
    let is_title = |statement: &&str| {
        statement.trim_start().starts_with(char::is_alphabetic)
            && !statement.trim_end_matches([':', ' ']).ends_with(" of")
    };
    !(statements[..=last].iter().all(is_title) && statements.len() > last + 4)
}

/// The points: first those that are written out, then their images.
pub fn rows<'a>(statements: &[&'a str], code: &Code, mesh: &mut Mesh) -> Result<Vec<Row<'a>>> {
    let mut clauses = vec![Clause::default()];
    for statement in statements {
        sentence(statement.trim(), &mut clauses).map_err(code.at(statement))?;
    }
    let has_rules =
        clauses.iter().any(|clause| clause.rules.iter().any(|rule| rule.permutations.is_some()));
    let (mut written, mut images) = (Vec::new(), Vec::new());
    for Clause { triples, rules, .. } in &clauses {
        for triple in triples {
            if has_rules && rules.is_empty() && !triple.cells.iter().all_equal() {
                let (line, text) = (code.line(triple.text), excerpt(triple.text));
                mesh.notes.push(format!("line {line}: `{text}` was read without permutations"));
            }
            let plain = [Rule::default()];
            for rule in if rules.is_empty() { &plain } else { &rules[..] } {
                for point in signed(triple, rule.signs).map_err(code.at(triple.text))? {
                    for order in rule.permutations.unwrap_or(&PERMUTATIONS[..1]) {
                        let row = Row::new(triple.text, order.map(|i| point[i].clone()));
                        if row.cells == triple.cells { &mut written } else { &mut images }
                            .push(row);
                    }
                }
            }
            at_most(MAX_POINTS, "points", images.len()).map_err(code.at(triple.text))?;
        }
    }
    Ok(written.into_iter().chain(images).collect())
}

/// The triples in brackets, each with any factor that touches it, and where each starts and ends.
fn triples(text: &str) -> Result<Vec<(usize, usize, Row<'_>)>> {
    let (mut found, mut open) = (Vec::new(), Vec::new());
    for (i, c, _) in scan(text) {
        let start = match c {
            '(' | '[' | '{' => {
                open.push(i);
                continue;
            }
            ')' | ']' | '}' => open.pop().unwrap_or(i),
            _ => continue,
        };
        let inner = text.get(start + 1..i).unwrap_or_default();
        let done = found.last().map_or(0, |(_, end, _)| *end);
        let is_call = pattern!(r"(?i)(root|rational|fraction|pow|power)$")
            .is_match(last_word(&text[..start]));
        let cells = cells(inner);
        if start < done
            || is_call
            || (parts(inner, |c| c == ',' || c == ';').count() == 1
                && (cells.len() != 3 || !open.is_empty()))
        {
            continue;
        }
        if cells.len() != 3 {
            return Err(expected("three coordinates", &text[start..=i]));
        }
        let lead = text[done..start].trim_end_matches([' ', '*']);
        let factor = Some(last_word(lead)).filter(|word| {
            let is_touching = text[..start].ends_with(|c: char| !c.is_whitespace())
                || text[done + lead.len()..start].contains('*');
            (is_touching && !pattern!(r"^[A-Z]\w*$|^perm").is_match(word))
                || word.contains(['/', '√', '±'])
        });
        let factor = factor.unwrap_or_default();
        let after = pattern!(r"^ *[*/] *(?:[\w.^√φ*/]|\([^(),]*\))*[\wφ)]|^ */ *\([^,]*\)")
            .find(&text[i + 1..])
            .map_or("", |found| found.as_str());
        let cell = |cell: &str| match factor.trim_start_matches(['±', '-']) {
            "" if after.is_empty() => cell.to_owned(),
            "" => format!("({cell}){after}"),
            size => format!("{size}*({cell}){after}"),
        };
        let from = if factor.is_empty() { start } else { done + lead.len() - factor.len() };
        let (end, row) =
            (i + 1 + after.len(), Row::new(&text[from..i + 1], cells.into_iter().map(cell)));
        let opposite = Row::new(row.text, row.cells.iter().map(|cell| format!("-({cell})")));
        let rows = [
            (!factor.starts_with('-')).then_some(row),
            factor.starts_with(['±', '-']).then_some(opposite),
        ];
        found.extend(rows.into_iter().flatten().map(|row| (from, end, row)));
    }
    Ok(found)
}

/// What follows the last space or mark that is outside all brackets that close.
fn last_word(text: &str) -> &str {
    let mut depth = 0;
    let is_start = |c: char| {
        depth += i32::from(c == ')') - i32::from(c == '(');
        depth < 0 || (depth == 0 && (c.is_whitespace() || ",;:=[{".contains(c)))
    };
    text.rsplit(is_start).next().unwrap_or_default()
}

fn sentence<'a>(text: &'a str, clauses: &mut Vec<Clause<'a>>) -> Result<()> {
    let mut found = triples(text)?;
    if found.is_empty() {
        // Without brackets, a triple is the first or the last cells of its line.
        let bare = pattern!(r"(?i)^(?:.*(?: of:?|:) +)?(.*?)(?:,? +(?:and|with|plus) .*)?[,;.]?$")
            .captures(text)
            .and_then(|found| found.get(1));
        let is_number = |cell: &&str| {
            !pattern!(r"^[A-Za-z]{2,}\b([^(\[^*/]|$)").is_match(cell) || cell.starts_with("phi")
        };
        let bare = bare.map(|at| (at.start(), at.end(), cells(at.as_str())));
        found.extend(
            bare.filter(|(.., cells)| cells.len() == 3 && cells.iter().all(is_number))
                .map(|(from, to, cells)| (from, to, Row::new(&text[from..to], cells))),
        );
    }
    if found.is_empty()
        && !has_phrase(text)
        && !text.starts_with(char::is_alphabetic)
        && text.contains(|c: char| c.is_ascii_digit())
    {
        return Err(expected("three coordinates", text));
    }
    let (mut done, mut on_line, has_triples) = (0, 0, !found.is_empty());
    let found = found.into_iter().map(|(start, end, row)| (start, end, Some(row)));
    for (start, end, row) in found.chain([(text.len(), 0, None)]) {
        let prose = &text[done.min(start)..start];
        phrases(prose, clauses, on_line)?;
        if cells(prose).iter().filter(|cell| cell.parse::<f64>().is_ok()).count() > 2 {
            return Err(expected("three coordinates", prose.trim()));
        }
        if let Some(row) = row {
            if clauses.last().is_some_and(|clause| clause.is_closed) {
                clauses.push(Clause::default());
            }
            clauses.last_mut().expect("there is one from the start").triples.push(row);
            (done, on_line) = (end, on_line + 1);
        }
    }
    // A phrase that has its triples on its own line ends with that line, unless the list goes on.
    let clause = clauses.last_mut().expect("there is one from the start");
    let starts_here = has_phrase(text) && has_triples;
    clause.is_closed |= starts_here
        && !text.ends_with(',')
        && !text.ends_with(" and")
        && !clause.triples.is_empty();
    Ok(())
}

/// Applies the phrases in some prose, which follows `on_line` triples.
fn phrases(prose: &str, clauses: &mut Vec<Clause>, on_line: usize) -> Result<()> {
    let phrase = pattern!(
        r"(?ix) (?:\b(?<kind>even\ and\ odd|even|odd|cyclic|circular)(?:ally)?\s+(?:coordinate\s+)?)? (?<permute>permut\w+|\bperms?\b|\bin\ any\ order)
              (?:\ of\ (?:the\ |their\ |its\ )?(?:coordinates|entries))?
              (?<back>\ of\ (?:these|those|them|this|it|each|the\ above)\b)? (?<of>\ of\b|\ *:)?
          | \b(?<parity>even|odd)\ (?:numbers?\ of\ )?(?<sign>minus|plus|negative|positive|sign)(?:es|\ signs?|\ changes?|\ flips?)(?<to>\ of\b)?
          | (?:\bsign\ (?:changes?|combinations?|choices?|flips?)|\b(?:choices?|combinations?|changes?)\ of\ signs?|\b(?:all|any|and|independent)\ signs)(?<for>\ of\b)?"
    );
    let unread = pattern!(
        r"(?i)\b(even|odd|signs?|negat\w+|not|except\w*|without|product|rotations?|rotated|reflect\w+|mirror\w*|opposites?|antipod\w+|multipl\w+|scaled|times|divided|cycl\w+)\b|[±∓]"
    );
    if let Some(word) = unread.find(&phrase.replace_all(prose, " ")) {
        let (word, prose) = (word.as_str(), excerpt(prose.trim()));
        return Err(Error::input(format!("`{word}` is not understood in `{prose}`")));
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
    if signs.is_some() && !triple.text.contains('±') {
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
