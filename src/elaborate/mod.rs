//! Rewrites a certificate for the checker in `lean/`, which Lean has proved correct.
//!
//! That checker knows nothing of versions, cells, clipping or solved weights, and searches for
//! nothing. So all that a certificate leaves to its reader is written out here. None of this is
//! trusted: a fault can only make that checker reject, or print another claim.
//!
//! A first reading, in `survey`, verifies the certificate and learns its triangles and fields. From
//! that come the header's `roots` with their `digits`, its `body` and its `claims`, with a `pose` for
//! each lower bound and `exclusions` with a `cover` for the upper ones. A second reading rewrites each
//! `patch`, `part` by part and `leaf` by leaf, in small `subtree`s. The grammar of the `text` is in
//! `lean/Rupert/Program/Format.lean`.

mod body;
mod claims;
mod cover;
mod digits;
mod exclusions;
mod leaf;
mod part;
mod patch;
mod pose;
mod roots;
mod subtree;
mod survey;
mod text;

use crate::Result;
use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::kernel::certificate::{Reader, Record};
use body::SmallBody;
use claims::Claims;
use exclusions::Exclusions;
use roots::Roots;
use std::io::{BufReader, Read, Seek, Write};
use survey::Survey;
use text::Text;

const MAGIC: &str = "rupert-elaborated 1";

/// Verifies a certificate, and writes it in the form that `rupert-verify` reads.
pub fn write(mut input: impl Read + Seek, out: &mut dyn Write, budget: Budget) -> Result<()> {
    let start = input.stream_position()?;
    let survey = Survey::read(BufReader::new(&mut input), budget)?;
    let (roots, body) = (Roots::of(&survey), SmallBody::of(&survey)?);
    let claims = Claims::of(&survey, &body)?;

    let mut header = Text::new(&roots);
    header.word(MAGIC);
    digits::write(&mut header, &roots, survey.account());
    header.lines("point", survey.account().vertices.iter(), |text, point| text.vector(point));
    claims.write(&mut header, survey.account());
    body.write(&mut header);
    let goals = claims.goals(&survey);
    header.lines("goal", goals.values(), |text, &(_, closure)| {
        text.matrix(&closure.triangle).number(&(Real::one() / &closure.scale))
    });
    claims.write_poses(&mut header, &body)?;
    Exclusions::new(&survey, &body, &goals).write(&mut header, &claims)?;
    header.line("patches");
    writeln!(out, "{header}")?;

    input.seek(std::io::SeekFrom::Start(start))?;
    let mut reader = Reader::new(BufReader::new(input))?;
    reader.statement()?;
    while let Some(record) = reader.evidence()? {
        if let Record::Patch { at, anchors, layers, pieces, trees } = record
            && let Some(&(_, closure)) = goals.get(&survey.closure_number(&at)?)
        {
            let patch = patch::Patch { closure, anchors, layers, pieces, trees };
            patch.write(&survey, &body, &roots, out, budget)?;
        }
    }
    Ok(writeln!(out, "end {}", if survey.proved.complete { "complete" } else { "incomplete" })?)
}
