//! An answer in words, beyond its claim.

use crate::api::{Goal, rounding::about};
use crate::{Answer, Bounds, Evidence, Exact, Finding, Outcome, Passage, Verdict};
use itertools::Itertools;

/// The polynomial of an irrational number that is proved, or all that is conjectured.
pub fn exact_line(exact: &Exact) -> Option<String> {
    let degree = exact.polynomial.len() - 1;
    match exact.digits {
        None if degree == 1 => None,
        None => {
            Some(format!("  minimal polynomial, of degree {degree}: {}", exact.polynomial_text))
        }
        Some(digits) => Some(format!(
            "  conjectured, NOT proved: it is {}, of degree {degree}; \
             {digits} digits of that agree with the best pose found",
            exact.value.typed.as_deref().unwrap_or_default()
        )),
    }
}

/// The silhouettes whose findings pass a test, with runs shortened: `silhouettes 0-3, 7`.
fn which(findings: &[Finding], test: impl Fn(&Finding) -> bool) -> Option<String> {
    let numbers = findings.iter().filter(|f| test(f)).map(|f| f.index).collect_vec();
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    let plural = if numbers.len() == 1 { "" } else { "s" };
    (!numbers.is_empty()).then(|| format!("silhouette{plural} {}", runs.format(", ")))
}

/// Three significant digits.
fn roughly(value: f64) -> String {
    match value.log10().floor() {
        power @ -4.0..=2.0 => format!("{value:.0$}", (2.0 - power) as usize),
        _ => format!("{value:.2e}"),
    }
}

/// The numbers of a passage, each with its meaning.
pub fn passage_lines(passage: &Passage) -> Vec<String> {
    let room = passage.room();
    vec![
        format!("  view        {}", passage.view.iter().join(", ")),
        format!("  quaternion  {}", passage.quaternion.iter().join(", ")),
        format!("  scale       {}", passage.scale.words()),
        format!("  shift       {}", passage.shift.iter().join(", ")),
        "  Turn a copy by the quaternion (w, x, y, z), scale it about the origin and shift it."
            .into(),
        "  Seen along the view, its shadow then lies strictly inside the solid's.".into(),
        format!(
            "  room to spare: a gap of {} at the tightest place; the copy could grow by {}%",
            roughly(room.gap),
            roughly(100.0 * room.growth)
        ),
    ]
}

fn stall_lines(finding: &Finding) -> Vec<String> {
    let (index, [stall, others @ ..]) = (finding.index, finding.stalls()) else {
        return Vec::new();
    };
    let numbers = |values: &[f64]| values.iter().map(|value| format!("{value:.7}")).join(", ");
    let contacts =
        stall.contacts.iter().map(|[a, b, plug]| format!("{plug} on {a}-{b}")).join(", ");
    // The scale is 0 if floating point could not measure the shadow.
    let fits = if stall.scale > 0.0 {
        format!(" where the plug fits at scale {:.12}", stall.scale)
    } else {
        String::new()
    };
    let mut lines = vec![
        format!("  silhouette {index} stalls{fits}:"),
        format!("    view {}; quaternion {}", numbers(&stall.view), numbers(&stall.quaternion)),
        format!("    plug vertices on hole edges: {contacts}"),
    ];
    lines.extend(stall.cause.map(|cause| format!("    cause: {cause}")));
    if !others.is_empty() {
        lines.push(format!("    and in {} more triangles, which --json lists", others.len()));
    }
    if let Outcome::Open { proved_from: Some(scale), .. } = &finding.outcome {
        lines.push(format!("  silhouette {index} has no passage at scale {}", scale.words()));
    }
    lines
}

/// Whether part of a proof for the whole solid is done, and yet every silhouette is open.
fn is_all_or_nothing(answer: &Answer, findings: &[Finding]) -> bool {
    let is_whole = answer.statement().goal == Goal::Decide && answer.is_about_all_views();
    let is_open = |finding: &Finding| finding.verdict() == Verdict::Undecided;
    is_whole && answer.leaves() > 0 && findings.len() > 1 && findings.iter().all(is_open)
}

/// What stands behind the claim, and what is still open.
pub fn lines(answer: &Answer) -> Vec<String> {
    let findings = answer.findings();
    let mut lines = answer.passage().iter().flat_map(passage_lines).collect_vec();
    lines.extend(answer.rounding().filter(|_| !answer.within_rounding()).map(|distance| {
        let cause = format!("that is more than rounding by {} can take", about(distance));
        format!("  {cause}, so the passage holds for the solid that was meant too")
    }));
    let [found, proved, open] = [Verdict::Passage, Verdict::NoPassage, Verdict::Undecided]
        .map(|verdict| which(&findings, |finding| finding.verdict() == verdict));
    // The first passage ends a run, and what else it has done or left is then of no interest.
    let has_rest = !(answer.is_finished() && open.is_some());
    let leaves = (answer.leaves() > 0).then(|| format!("{} leaves checked", answer.leaves()));
    lines.extend(found.map(|which| format!("  passage: {which}")));
    lines.extend(match (proved.filter(|_| has_rest), leaves) {
        (Some(which), Some(leaves)) => Some(format!("  no passage: {which} ({leaves})")),
        (Some(which), None) => Some(format!("  no passage: {which}")),
        (None, leaves) => leaves
            .filter(|_| answer.verdict() != Verdict::Passage)
            .map(|leaves| format!("  {leaves}")),
    });
    lines.extend(which(&findings, |f| f.evidence() == Some(Evidence::Recomputed)).map(|which| {
        let engine = "the cylindrical decomposition or the general interval solver";
        format!("  for {which} that rests on {engine}, whose work `check` repeats")
    }));
    if has_rest {
        lines.extend(open.map(|which| format!("  open: {which}")));
        lines.extend(is_all_or_nothing(answer, &findings).then(|| {
            "  those leaves count towards the whole solid, and settle no silhouette on their own; \
             `decide --all` takes the silhouettes one by one"
                .into()
        }));
        lines.extend(findings.iter().flat_map(stall_lines));
    }
    let solver = findings
        .iter()
        .find_map(|f| if let Outcome::Outside(solver) = f.outcome { Some(solver) } else { None });
    let said_unsat = which(&findings, |f| f.evidence() == Some(Evidence::Outside));
    lines.extend(solver.zip(said_unsat).map(|(solver, which)| {
        format!("  {solver} says unsat for {which}: that is {solver}'s word, not a proof by rupert")
    }));
    lines
}

/// The bounds on the largest scale of each silhouette, if there are any.
pub fn bounds_lines(answer: &Answer) -> Vec<String> {
    let line = |Finding { index, bounds, .. }: &Finding| {
        let Bounds { lower, upper, .. } = bounds.as_ref()?;
        Some(match upper {
            Some(upper) if upper == lower => {
                format!("  silhouette {index}: exactly {}", lower.words())
            }
            Some(upper) => format!(
                "  silhouette {index}: at least {} and at most {}",
                lower.words(),
                upper.words()
            ),
            None => format!(
                "  silhouette {index}: at least {}; no upper bound is proved",
                lower.words()
            ),
        })
    };
    answer.findings().iter().filter_map(line).collect()
}

/// A table of what the prover has tried, if that was counted.
pub fn stats_lines(answer: &Answer) -> Vec<String> {
    let head = format!("  {:<16}{:>12}{:>12}{:>10}", "technique", "tries", "successes", "seconds");
    let rows = answer.stats().iter().map(|counter| {
        let crate::Counter { name, tries, successes, seconds } = counter;
        format!("  {name:<16}{tries:>12}{successes:>12}{seconds:>10.3}")
    });
    (!answer.stats().is_empty()).then_some(head).into_iter().chain(rows).collect()
}
