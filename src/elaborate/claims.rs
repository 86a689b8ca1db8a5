//! What a certificate proves, as claims of `lean/Rupert/Statement.lean`.

use super::body::SmallBody;
use super::pose::Pose;
use super::survey::{Closure, Survey};
use super::text::Text;
use crate::algebra::number::vector::{add, det, neg};
use crate::algebra::number::{Real, Vec3};
use crate::kernel::certificate::{ExactPose, Goal};
use crate::kernel::check::Verdict;
use crate::kernel::check::account::Account;
use crate::{Error, Result};
use std::collections::BTreeMap;

/// The views that a claim is about.
#[derive(Clone)]
pub enum Views {
    All,
    Along(Vec3),
    /// The number of a cell, and its cycle.
    Cell(usize, Vec<usize>),
}

impl Views {
    /// One of the views, inside their cell if they have one.
    fn sample(&self, account: &Account) -> Vec3 {
        match self {
            Self::All => [0, 0, 1].map(Real::from),
            Self::Along(view) => view.clone(),
            Self::Cell(index, _) => {
                account.cells()[*index].corners.iter().fold(Vec3::default(), |sum, u| add(&sum, u))
            }
        }
    }

    pub fn write<'t, 'r>(&self, text: &'t mut Text<'r>) -> &'t mut Text<'r> {
        match self {
            Self::All => text.word("all"),
            Self::Along(view) => text.word("along").vector(view),
            Self::Cell(_, cycle) => text.word("silhouette").list_of_words(cycle),
        }
    }
}

/// What is known of some views.
pub struct Bounds {
    pub views: Views,
    /// The scale to claim, and a pose that fits at that or a larger one.
    lower: Option<(Real, Pose)>,
    /// A scale that has no passage.
    pub upper: Option<Real>,
}

pub struct Claims {
    is_nieuwland: bool,
    pub bounds: Vec<Bounds>,
}

/// The patches that the claims rest on, by the numbers of their closures, each with its number as a goal.
pub type Goals<'a> = BTreeMap<usize, (usize, &'a Closure)>;

impl Claims {
    pub fn of(survey: &Survey, body: &SmallBody) -> Result<Self> {
        refuse_general_engines(survey)?;
        let (account, proved) = (survey.account(), &survey.proved);
        let (statement, cells) = (&account.statement, account.cells());
        let of_cell = |index: usize| Views::Cell(index, cells[index].cycle.clone());
        let asked = match (&statement.hole_view, statement.silhouette) {
            (Some(view), _) => Some(Views::Along(account.numbers.vector(view)?)),
            (None, Some(_)) => (!cells.is_empty()).then(|| of_cell(0)),
            (None, None) => Some(Views::All),
        };
        let mut claims =
            Self { is_nieuwland: statement.goal == Goal::Nieuwland, bounds: Vec::new() };
        if let Some(views) = asked {
            let lower = claims.lower(survey, body, &views, proved.passage.as_ref(), true)?;
            let upper = proved.closed.then(|| account.scale.clone());
            claims.bounds.push(Bounds { views, lower, upper });
        }
        let is_by_cell = match statement.goal {
            Goal::Decide => !proved.complete,
            Goal::Each => true,
            Goal::Nieuwland => account.passages.keys().any(Option::is_some),
        };
        if is_by_cell && statement.hole_view.is_none() && statement.silhouette.is_none() {
            for (index, verdict) in proved.verdicts.iter().enumerate() {
                let views = of_cell(index);
                let lower = claims.lower(
                    survey,
                    body,
                    &views,
                    account.passages.get(&Some(index)),
                    false,
                )?;
                let upper =
                    account.closed_at.get(&index).filter(|_| *verdict == Verdict::NoPassage);
                claims.bounds.push(Bounds { views, lower, upper: upper.cloned() });
            }
        }
        Ok(claims)
    }

    /// The best lower bound for some views, from their passage, the touching pose or the solid at rest.
    fn lower(
        &self,
        survey: &Survey,
        body: &SmallBody,
        views: &Views,
        passage: Option<&ExactPose>,
        may_touch: bool,
    ) -> Result<Option<(Real, Pose)>> {
        let account = survey.account();
        let among = |view: Vec3| match views {
            Views::Along(own) => own.clone(),
            Views::Cell(index, _) if !account.cells()[*index].holds(&view) => neg(&view),
            _ => view,
        };
        let passing = passage.map(|passage| {
            let view = among(passage.view.clone().map(Real::from));
            (
                Real::from(passage.scale.clone()),
                Pose::of_passage(passage, view, &account.vertices, body),
            )
        });
        if !self.is_nieuwland {
            return Ok(passing.map(|(_, pose)| (account.scale.clone(), pose)));
        }
        let mut candidates = vec![(Real::one(), Pose::at_rest(views.sample(account)))];
        if let Some((touch, scale)) =
            survey.touch.as_ref().zip(account.touching.as_ref()).filter(|_| may_touch)
        {
            let mut pose = Pose::of_touch(touch, scale.clone(), &account.numbers, body)?;
            pose.view = among(pose.view);
            candidates.push((scale.clone(), pose));
        }
        Ok(candidates.into_iter().chain(passing).max_by(|a, b| a.0.cmp(&b.0)))
    }

    /// A flat triangle covers nothing, unless it is the one view of a slice.
    pub fn goals<'a>(&self, survey: &'a Survey) -> Goals<'a> {
        let is_needed = |(_, closure): &(usize, &Closure)| {
            let is_flat =
                det(&closure.triangle[0], &closure.triangle[1], &closure.triangle[2]).is_zero();
            self.bounds.iter().filter(|bounds| bounds.upper.is_some()).any(|bounds| {
                match bounds.views {
                    Views::All => !is_flat && survey.chords.is_none(),
                    Views::Along(_) => true,
                    Views::Cell(index, _) => !is_flat && index == closure.cell,
                }
            })
        };
        let needed = survey.closures.iter().enumerate().filter(is_needed).enumerate();
        needed.map(|(goal, (number, closure))| (number, (goal, closure))).collect()
    }

    pub fn write(&self, text: &mut Text, account: &Account) {
        let mut claims = Vec::new();
        for Bounds { views, lower, upper } in &self.bounds {
            let (lower, upper) = (lower.as_ref().map(|(scale, _)| scale), upper.as_ref());
            let worded = match (self.is_nieuwland, lower == upper) {
                (false, _) => vec![("passage", lower), ("no-passage", upper)],
                (true, false) => vec![("at-least", lower), ("at-most", upper)],
                (true, true) => vec![("exactly", lower)],
            };
            for (word, scale) in worded.into_iter().filter_map(|(word, scale)| Some((word, scale?)))
            {
                let mut claim = text.aside();
                match (word, views) {
                    ("passage", Views::All) if *scale == Real::one() => claim.word("rupert"),
                    ("no-passage", Views::All) if *scale == Real::one() => claim.word("not-rupert"),
                    _ => views.write(claim.word(word)).number(scale),
                };
                claim.vector(&views.sample(account));
                claims.push(claim);
            }
        }
        text.lines("claim", claims, |text, claim| text.word(claim));
    }

    pub fn write_poses(&self, text: &mut Text, body: &SmallBody) -> Result<()> {
        text.line(self.bounds.iter().filter(|bounds| bounds.lower.is_some()).count());
        for Bounds { views, lower, .. } in &self.bounds {
            if let Some((_, pose)) = lower {
                pose.write(views.write(text.line("pose")), body)?;
            }
        }
        Ok(())
    }
}

fn refuse_general_engines(survey: &Survey) -> Result<()> {
    let account = survey.account();
    let has_passage = survey.proved.passage.is_some();
    let is_settled = has_passage && account.statement.goal == Goal::Decide;
    let cause = match account.recomputations.first_key_value() {
        _ if has_passage && account.statement.plug_view.is_some() => {
            "that its passage has the given plug view rests on the general engines `interval` and `cad`".into()
        }
        Some((cell, engine)) if !is_settled => {
            format!("its cell {cell} rests on the general engine {engine:?}, and holds no evidence")
        }
        _ => return Ok(()),
    };
    Err(Error::input(format!("the verified checker cannot take it: {cause}")))
}
