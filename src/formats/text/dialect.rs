//! What only one program prints, rewritten into what the rest of the reader knows. Every line keeps
//! its number.

use super::split::without_comments;
use super::{roots, scad};
use crate::Result;
use crate::formats::file::{fault, line_at, pattern};
use itertools::Itertools;
use regex_lite::{Captures, Regex};

const PROMPT: &str =
    r"(?m)^ *(?:>{1,3} |sage: |julia> |octave:\d+> |In ?\[\d+\] ?:=?|Out\[\d+\](?://\w+)?[=:])";

/// Marks between bars, one of which the text must have for a search; a pattern; its replacement.
const REWRITES: [(&str, &str, &str); 30] = [
    // Sessions: a command without numbers only asks for the output.
    (
        "> |sage: |In[|In [",
        r"(?m)^ *(?:>{1,3} |sage: |julia> |octave:\d+> |In ?\[\d+\] ?:=?)[^=\d\n]*[^=\d\n(\[{,]$",
        "",
    ),
    ("> |sage: |In[|In [|Out[", PROMPT, ""),
    // Julia, MATLAB and pandas announce the size.
    (
        "Matrix|Array|element|DataFrame|table|single|double|adjoint|transpose",
        r"(?m)^( *\w+ =)? *\d+(?:[*x]\d+|-element) (?:\w*(?:Matrix|Array|Vector|Iterator|DataFrame)|table|single|double|adjoint|transpose)\b.*$",
        "$1",
    ),
    (" rows x ", r"(?m)^\[\d+ rows x \d+ columns\]$", ""),
    ("┼", r"(?m)^[─┼]+$", ""),
    ("│|⎡", "[│⎡⎤⎢⎥⎣⎦]", " "),
    // Julia's types.
    (
        "Vector{|Matrix{|Rational{|Tuple{|Point",
        r"\b(?:S?Vector|Matrix|Rational|N?Tuple|Point\d?)\{[\w{}, ]*\}([\[(])",
        "$1",
    ),
    // R, and C's floats.
    ("<-", r"(?m)^( *[\w.]+) *<-", "$1 ="),
    ("L,|L)", r"\b(\d+)L\b", "$1"),
    (",]", r"(?m)^ *\[\d+,\]", ""),
    ("f,", r"(\d\.\d*)f\b", "$1"),
    ("<dbl>|<int>", "<(?:dbl|int|chr)>", ""),
    // A numbered list of points, and polymake's `1+2r5`.
    (". (|) (", r"(?m)^ *\d+[.)] +(\([^()\n]*, )", "$1"),
    ("r2|r3|r5", r"([ +/-]\d+)r(\d+)\b", "$1*sqrt($2)"),
    // Sage marks the last digit of an algebraic number.
    ("A vertex at", "A vertex at ", ""),
    ("?", r"(\d)\?", "$1"),
    // SymPy.
    ("S(|Integer(", r"\b(?:sympy\.|sp\.)?(?:S|Integer)\((-?\d+)\)", "Rational($1)"),
    // Maple ends a statement in a colon, and has vectors in angle brackets.
    (":=", r"(?m)([\])>\d]) *:[ \t]*$", "$1"),
    ("<", r"<([^<>|,\n]+,[^<>|,\n]+,[^<>|\n]+)>", "[$1]"),
    // TeX.
    ("\\", r"\\(?:left|right)\b|\\[,;!()]|\$", ""),
    ("\\pm", r"\\pm\b ?", "±"),
    ("\\", r"\\(?:var)?(phi|tau|xi)\b", "$1"),
    ("\\sqrt", r"\\sqrt ?(?:\{([^{}\n]*)\}|(\d))", " sqrt($1$2)"),
    ("^{", r"\^\{([^{}\n]*)\}", "^($1)"),
    ("frac", r"\\[dt]?frac ?\{([^{}\n]*)\} ?\{([^{}\n]*)\}", "(($1)/($2))"),
    // Other ways to write ±.
    ("+/-", r"\+/-", "±"),
    ("+-", r"(?m)((?:^|[(\[{,;]) *|[\w)] +)\+-([^ ])", "$1±$2"),
    ("± ", r"(?m)((?:^|[(\[{,;]) *)± +", "$1±"),
    // The further lines of a command.
    ("\n... |\n....: ", r"(?m)^\.\.\.(?:\.:)? ( *[\[(\])])", "$1"),
    ("ans =", r"(?m)^ans =$", "V ="),
];

/// What shows that the text does not hold all of a bounded solid, and the cause.
const REFUSALS: [(&str, &str, &str); 2] = [
    (
        "...|…|⋮|<<|getOption",
        r"(?m)(?:^|[\s,\[{])(?:\.\.\.|…|<<\d+>>) *(?:[,\]}]|$|-?\d)|⋮|reached .?getOption",
        "the output is abridged; print all of it",
    ),
    (
        "in the direction",
        "A (?:ray|line) in the direction",
        "the polyhedron is unbounded: it has a ray",
    ),
];

/// The pattern, if the text has one of its marks.
fn search(text: &str, marks: &str, pattern: &str) -> Option<Regex> {
    let is_marked = marks.split('|').any(|mark| text.contains(mark));
    is_marked.then(|| Regex::new(pattern).expect("it is well formed"))
}

/// The text without comments and dialects.
pub fn plain(text: &str, notes: &mut Vec<String>) -> Result<String> {
    let mut text = unwrapped(&without_comments(text));
    for (marks, pattern, replacement) in REWRITES {
        if let Some(pattern) = search(&text, marks, pattern) {
            text = pattern.replace_all(&text, replacement).into_owned();
        }
    }
    // A title may trail off in dots.
    let data = text.find(|c: char| c.is_ascii_digit()).unwrap_or_default();
    for (marks, pattern, cause) in REFUSALS {
        if let Some(found) = search(&text, marks, pattern)
            .and_then(|p| p.find_at(&text, if cause.contains("ray") { 0 } else { data }))
        {
            return fault(line_at(&text, found.end()), cause);
        }
    }
    // Julia's `1//2` is a fraction, and Python's is 0.
    if let Some(fraction) = search(&text, "//", r"(\d)//(\d)").filter(|_| !text.contains("import "))
    {
        text = fraction.replace_all(&text, "$1/$2").into_owned();
    }
    let text = scaled(&side_by_side(&constants(&text)));
    scad::plain(roots::plain(text)?, notes)
}

/// Joins the lines that end in Mathematica's or Python's `\`, or MATLAB's `...`.
fn unwrapped(text: &str) -> String {
    let (mut joined, mut owed) = (String::new(), 0);
    for line in text.lines() {
        let dots = || {
            line.trim_end().strip_suffix("...").filter(|rest| {
                rest.ends_with([' ', ';', ',', '['])
                    && !rest.contains("..")
                    && rest.contains(|c: char| c.is_ascii_digit() || c == '[')
            })
        };
        let start = line.strip_suffix('\\').filter(|rest| !rest.ends_with('\\')).or_else(dots);
        joined += start.unwrap_or(line);
        owed += 1;
        if start.is_none() {
            joined += &"\n".repeat(std::mem::take(&mut owed));
        }
    }
    joined
}

/// Spells out Sage's `sqrt5` and `golden_ratio`, unless the file defines them.
fn constants(text: &str) -> String {
    let marks = "sqrt1|sqrt2|sqrt3|sqrt5|sqrt6|sqrt7|golden_ratio";
    let Some(name) = search(text, marks, r"\b(?:sqrt(\d+)|golden_ratio)\b( *:?=)?") else {
        return text.into();
    };
    let defined = name.captures_iter(text).filter(|found| found.get(2).is_some());
    let defined = defined.map(|found| found.get(1).map(|n| n.as_str())).unique().collect_vec();
    let spell = |found: &Captures| match found.get(1).map(|n| n.as_str()) {
        radicand if defined.contains(&radicand) => found[0].to_owned(),
        radicand => radicand.map_or("GoldenRatio".into(), |n| format!("sqrt({n})")),
    };
    name.replace_all(text, spell).into_owned()
}

/// MATLAB and R print a wide matrix in panels, each under the numbers of its columns.
fn side_by_side(text: &str) -> String {
    let mut lines = text.lines().map(String::from).collect_vec();
    let heading =
        pattern!(r"^ *(?:Columns? (\d+)(?: (?:through|and) \d+)?:?|\[,(\d+)\](?: +\[,\d+\])*) *$");
    let (mut first_panel, mut in_first, mut next) = (Vec::new(), false, usize::MAX);
    for i in 0..lines.len() {
        if let Some(found) = heading.captures(&lines[i]) {
            in_first = found.iter().skip(1).flatten().any(|column| column.as_str() == "1");
            next = if in_first { usize::MAX } else { 0 };
            first_panel.retain(|_| !in_first);
            lines[i].clear();
        } else if lines[i].trim().is_empty() {
        } else if in_first {
            first_panel.push(i);
        } else if let Some(row) = first_panel.get(next) {
            let more = std::mem::take(&mut lines[i]);
            lines[*row] += &format!(" {more}");
            next += 1;
        }
    }
    lines.join("\n")
}

/// MATLAB prints a common factor, `1.0e+03 *`, above the rows.
fn scaled(text: &str) -> String {
    let mut exponent = String::new();
    let line = |line: &str| {
        if let Some(found) = pattern!(r"^ *1\.0+(e[-+]\d+) \* *$").captures(line) {
            exponent = found[1].into();
            return String::new();
        }
        if line.contains(char::is_alphabetic) {
            exponent.clear();
        }
        match exponent.is_empty() {
            true => line.to_owned(),
            false => line.split_whitespace().map(|word| format!("{word}{exponent}")).join(" "),
        }
    };
    text.lines().map(line).join("\n")
}
