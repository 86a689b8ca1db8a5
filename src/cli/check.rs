//! The `check` command.

use super::common::{Status, open_for_rereading, say};
use super::deadline::Limits;
use super::findings;
use super::input::{Input, Reading};
use super::table::joined;
use crate::api::Standing;
use crate::budget::Budget;
use crate::{Answer, Error, ErrorKind, Result, Solid, Verifier};
use itertools::Itertools;
use serde_json::{Value, json};
use std::io::{BufReader, Seek};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// The certificate; `-` is standard input
    file: PathBuf,
    /// Reject it unless its solid is exactly this one, up to position, size and reflection
    #[arg(long, value_name = "SOLID")]
    solid: Option<String>,
    #[command(flatten)]
    reading: Reading,
    /// Also run rupert-verify, the checker that Lean has proved correct, from the PATH
    #[arg(long)]
    verified: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

/// A verifier that stops when the budget ends.
pub fn verifier(budget: Budget) -> Verifier {
    budget.remaining().into_iter().fold(Verifier::new(), Verifier::timeout)
}

pub fn run(args: &'static Args) -> Result<Status> {
    if args.solid.is_none() && !args.reading.is_plain() {
        return Err(Error::input("--let, --snap and --dual are about the solid of --solid"));
    }
    let checked = args.limits.run(move |budget| {
        let meant =
            args.solid.as_deref().map(|name| args.reading.load(&Input::named(name))).transpose()?;
        let copy = args.verified.then(|| open_for_rereading(&args.file)).transpose()?;
        let answer = match (&copy, args.file == Path::new("-")) {
            (Some(copy), _) => verifier(budget)
                .stream(BufReader::new(copy))
                .map_err(|e| e.at(args.file.display()))?,
            (None, true) => verifier(budget).stream(std::io::stdin().lock())?,
            (None, false) => verifier(budget).file(&args.file)?,
        };
        let (mut keys, mut lines) = (json!({}), Vec::new());
        if let Some(meant) = meant {
            compare(&answer, &meant)?;
            keys["similar_to"] = json!(meant.name());
            lines.push(format!("  its solid is exactly similar to {}", meant.words()));
        }
        if let Some(mut copy) = copy {
            copy.rewind()?;
            let verified = verifier(budget).verified(copy)?;
            keys["verified"] = json!(verified.is_complete);
            keys["verified_statement"] = json!(verified.lines);
            let extent =
                if verified.is_complete { "verified" } else { "verified as far as it goes" };
            lines.push(format!("{extent} by rupert-verify, which Lean has proved correct:"));
            lines.extend(verified.lines.iter().map(|line| format!("  {line}")));
        }
        Ok(report(&answer, args.json, keys, (!lines.is_empty()).then(|| lines.join("\n"))))
    });
    match checked {
        Err(error) if error.kind() == ErrorKind::Rejected && !args.json => {
            say(format_args!("rejected: {error}")).map(|()| Status::Rejected)
        }
        checked => print(checked, args.json, args.verified.then_some("verified")),
    }
}

fn compare(answer: &Answer, meant: &Solid) -> Result<()> {
    let own = Solid::new("", answer.vertices())?;
    let counts = |solid: &Solid| {
        let (vertices, faces, symmetries) =
            (solid.vertices().len(), solid.faces().len(), solid.symmetries().len());
        format!("{vertices} vertices, {faces} faces and {symmetries} symmetries")
    };
    let how = match (counts(&own), counts(meant)) {
        _ if own.is_similar_to(meant)? => return Ok(()),
        (ours, theirs) if ours == theirs => {
            format!("both have {ours}, but their proportions differ")
        }
        (ours, theirs) => format!("it has {ours}, and that has {theirs}"),
    };
    let cause =
        format!("the evidence is sound, but its solid is not similar to {}: {how}", meant.words());
    Err(Error::new(ErrorKind::Rejected, cause))
}

/// Prints a report. Under `--json`, a certificate that is rejected or not finished gets one too,
/// in which the key `denied` is false as well.
pub fn print(
    report: Result<(String, Status)>,
    as_json: bool,
    denied: Option<&str>,
) -> Result<Status> {
    match report {
        Ok((text, status)) => say(text).map(|()| status),
        Err(error) if as_json && Status::of(&error) != Status::BadInput => {
            let reason = error.to_string();
            let keys = json!({ "valid": false, "claim": null, "evidence": null, "reason": reason });
            say(joined([keys].into_iter().chain(denied.map(|key| json!({ key: false })))))?;
            Ok(Status::of(&error))
        }
        Err(error) => Err(error),
    }
}

/// What a certificate proves, with further keys or a further line. Only a complete one is valid.
pub fn report(
    answer: &Answer,
    as_json: bool,
    keys: Value,
    more: Option<String>,
) -> (String, Status) {
    let (is_valid, points) = (answer.is_finished(), answer.vertices().len());
    let status = if is_valid { Status::Done } else { Status::Undecided };
    if as_json {
        let in_catalogue = answer.catalogue_name().is_some();
        let own = json!({ "valid": is_valid, "vertices": points, "in_catalogue": in_catalogue });
        let bounds = answer.enclosure().map(|enclosure| {
            let keys = json!(enclosure);
            json!({ "lower": keys["lower"], "upper": keys["upper"], "exact": keys["exact"] })
        });
        return (joined([own, json!(answer), keys].into_iter().chain(bounds)).to_string(), status);
    }
    let statement = answer.statement();
    let state = match statement.shard {
        _ if is_valid => "valid".into(),
        Some(shard) => format!("incomplete (labelled shard {shard})"),
        None => "incomplete".into(),
    };
    let whose = match answer.title().standing {
        Standing::Catalogued => "which are those of the catalogue's solid".into(),
        Standing::Taken => {
            format!("which are NOT the catalogue's list for its label {:?}", statement.name)
        }
        Standing::Unknown => "and its name is only a label".into(),
    };
    let head = [
        format!("{state}: {answer}"),
        format!("  the solid is the hull of the file's {points} points, {whose}"),
    ];
    let exact = answer.enclosure().and_then(|enclosure| findings::exact_line(&enclosure.exact?));
    let lines = [findings::lines(answer), findings::bounds_lines(answer)].concat();
    (head.into_iter().chain(exact).chain(lines).chain(more).join("\n"), status)
}
