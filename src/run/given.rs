//! Verifies a pose that comes from outside: as numbers, or as a solver's model of an exported system.

use super::journal::Journal;
use super::outside;
use super::question::Question;
use super::report::{Answer, Division, Ending};
use crate::algebra::number::Real;
use crate::algebra::number::words::{precisions, rounded};
use crate::kernel::certificate::{ExactPose, Goal, Record};
use crate::kernel::check;
use crate::system::{Export, Pose, Slice};
use crate::{Error, ErrorKind, Result};
use malachite::Rational;

/// A rational stays as it is.
fn nearby_rational(number: &Real, bits: u64) -> Rational {
    number.as_rational().unwrap_or_else(|| rounded(number, bits))
}

/// The pose in rationals.
fn rational(pose: &Pose, scale: &Real, bits: u64) -> ExactPose {
    let round = |number| nearby_rational(number, bits);
    ExactPose {
        view: pose.view.each_ref().map(round),
        quaternion: pose.quaternion.each_ref().map(round),
        shift: pose.shift.each_ref().map(round),
        scale: scale.as_rational().unwrap_or_else(|| scale.bounds(bits).1),
    }
}

/// Rounds ever more finely until the checker accepts. A passage has room, so a true one gets there.
fn accepted(question: &Question, pose: impl Fn(u64) -> Result<Pose>) -> Result<ExactPose> {
    let (mut last, mut cause) = (None, String::new());
    for bits in precisions().take(7) {
        let passage = rational(&pose(bits)?, &question.scale.value, bits);
        if last.as_ref() == Some(&passage) {
            break;
        }
        match check::passage(question.solid.vertices(), &passage) {
            Ok(()) => return Ok(passage),
            Err(rejection) => cause = Error::from(rejection).to_string(),
        }
        last = Some(passage);
    }
    let scale = question.scale.words();
    Err(Error::new(
        ErrorKind::Rejected,
        format!("the pose is no passage at scale {scale}: {cause}"),
    ))
}

/// Writes the certificate, which is about the whole solid whatever views the pose was sought among.
fn certified(question: &Question, passage: ExactPose) -> Result<Answer> {
    let (budget, slice) = (question.budget(), Slice::default());
    let whole =
        Question { goal: Goal::Decide, silhouette: None, slice, shard: None, ..question.clone() };
    let question = &whole.posed(budget)?;
    let journal = &mut Journal::open(question.statement(), question.destination(), budget)?;
    journal.record(Record::Passage { passage: Box::new(passage), cell: None })?;
    let proved = journal.finish()?;
    Ok(question.answer(journal.checker.account(), &proved, &Division::Undivided, Ending::default()))
}

pub fn verify_pose(question: &Question, pose: &Pose) -> Result<Answer> {
    let question = &question.posed(question.budget())?;
    if pose.view.iter().all(Real::is_zero) || pose.quaternion.iter().all(Real::is_zero) {
        return Err(Error::input("neither the view nor the quaternion may be zero"));
    }
    certified(question, accepted(question, |_| Ok(pose.clone()))?)
}

/// `printed` is what a solver printed for one of the systems.
pub fn verify_model(
    question: &Question,
    systems: impl IntoIterator<Item = Result<Export>>,
    printed: &str,
) -> Result<Answer> {
    let mut refusal = Error::input("no cell has views in this slice");
    for system in systems {
        let system = system?;
        let values = outside::printed_model(printed, system.unknowns())?;
        let pose = |bits| {
            let round = |value| nearby_rational(value, bits).into();
            system.pose(&Vec::from_iter(values.iter().map(round)))
        };
        match accepted(question, pose) {
            Ok(passage) => return certified(question, passage),
            Err(error) => {
                refusal = error.advised("a model belongs to the solid and the flags of its export")
            }
        }
    }
    Err(refusal)
}
