//! What a checker has established, as data for reports and in words. The checker itself says what
//! is closed, and gives the verdict of each cell.

use crate::algebra::number::{Real, Vec3};
use crate::kernel::certificate::{Address, Goal, Number, Numbers, Passage, Stall, Statement};
use crate::kernel::check::{Atlas, AtlasCell, Checker, Outcome, Rejection, Triangle, Verdict};
use itertools::Itertools;
use malachite::Rational;
use malachite::base::num::conversion::string::options::ToSciOptions;
use malachite::base::num::conversion::traits::ToSci;
use std::collections::BTreeMap;
use std::sync::Arc;

/// What a verdict rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Evidence {
    /// A certificate, all of which the checker has verified.
    Certificate,
    /// In part the word of a general engine. It computes exactly, but leaves nothing to verify,
    /// so a check runs it again.
    Recomputed,
    /// The word of an outside solver. That is no proof, and the verdict stays undecided.
    Outside,
}

/// What is known of one silhouette.
#[derive(Clone, Debug)]
pub struct Finding {
    /// A label, until `decide::labels` has computed it.
    pub index: usize,
    pub cycle: Vec<usize>,
    pub verdict: Verdict,
    pub passage: Option<Passage>,
    pub stalls: Vec<Stall>,
    /// The engine on whose word the verdict rests. Its work has to be done again.
    pub recomputation: Option<String>,
}

/// What the claim may call the solid and the numbers. A certificate's own words prove nothing, so
/// the checker leaves these empty, for whoever can vouch for them.
#[derive(Clone, Default)]
pub struct Names {
    pub solid: Option<String>,
    /// An expression for the scale.
    pub scale: Option<String>,
    pub hole_view: Option<String>,
    pub plug_view: Option<String>,
}

#[derive(Clone)]
pub struct Conclusion {
    pub statement: Arc<Statement>,
    pub numbers: Numbers,
    pub vertices: Arc<[Vec3]>,
    /// The scale at which the closed silhouettes have no passage.
    pub scale: Real,
    /// The passage of the largest scale.
    pub passage: Option<Passage>,
    /// Whether every view in question is shown to have no passage at that scale.
    pub closed: bool,
    /// Empty if the certificate does not divide the views into silhouettes.
    pub findings: Vec<Finding>,
    /// Where such a certificate has stalled.
    pub stalls: Vec<Stall>,
    /// The largest scale at which a pose is shown to fit, with touching allowed.
    pub touching: Option<Real>,
    pub leaves: u64,
    pub names: Names,
}

impl Checker {
    pub fn statement(&self) -> &Statement {
        &self.account().statement
    }

    pub fn numbers(&self) -> &Numbers {
        &self.account().numbers
    }

    pub fn atlas(&self) -> Option<&Arc<Atlas>> {
        self.account().atlas.as_ref()
    }

    /// The scale at which the next patch is verified.
    pub fn scale(&self) -> &Real {
        &self.account().scale
    }

    /// The triangles that no record has closed.
    pub fn open(&self) -> &BTreeMap<Address, Triangle> {
        &self.account().open
    }

    pub fn has_stalled(&self, at: &Address) -> bool {
        self.account().stalls.contains_key(at)
    }

    /// What the records so far establish.
    pub fn conclude(&mut self) -> Result<Conclusion, Rejection> {
        let Outcome { passage, verdicts, closed } = self.outcome()?;
        let (account, cells) = (self.account(), self.account().cells());
        let stalls = |cell: usize| {
            let is_open = |at: &Address| at.cell == cell && account.open.contains_key(at);
            let stalls = account.stalls.iter().filter(|(at, _)| is_open(at));
            stalls.map(|(_, stall)| stall.clone()).collect()
        };
        let finding = |(index, (cell, verdict)): (usize, (&AtlasCell, Verdict))| Finding {
            index: account.statement.silhouette.unwrap_or(index),
            cycle: cell.cycle.clone(),
            verdict,
            stalls: stalls(index),
            passage: account.passages.get(&Some(index)).cloned(),
            recomputation: account.recomputations.get(&index).cloned(),
        };
        Ok(Conclusion {
            statement: account.statement.clone(),
            numbers: account.numbers.clone(),
            vertices: account.vertices.clone(),
            scale: account.scale.clone(),
            passage,
            closed,
            findings: cells.iter().zip(verdicts).enumerate().map(finding).collect(),
            leaves: account.leaves,
            names: Names::default(),
            touching: account.touching.clone(),
            stalls: if cells.is_empty() { stalls(0) } else { Vec::new() },
        })
    }
}

impl Conclusion {
    /// Whether every view in question is shown to have no passage at [`Self::scale`].
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// Whether the Nieuwland number is shown to be [`Self::scale`] itself: that has no passage, and
    /// every smaller scale has one.
    pub fn is_exact(&self) -> bool {
        let fits = self.scale == Real::one() || self.touching.as_ref() == Some(&self.scale);
        self.statement.goal == Goal::Nieuwland && self.is_closed() && fits
    }

    pub fn verdict(&self) -> Verdict {
        match &self.passage {
            Some(passage) if Real::from(passage.scale.clone()) >= self.scale => Verdict::Passage,
            _ if self.is_closed() => Verdict::NoPassage,
            _ => Verdict::Undecided,
        }
    }

    /// What the verdict rests on, if there is one.
    pub fn evidence(&self) -> Option<Evidence> {
        let is_recomputed = match self.verdict() {
            Verdict::Undecided => return None,
            // A passage is rational, and so seldom has the plug view exactly.
            Verdict::Passage => self.statement.plug_view.is_some(),
            Verdict::NoPassage => self.findings.iter().any(|f| f.recomputation.is_some()),
        };
        Some(if is_recomputed { Evidence::Recomputed } else { Evidence::Certificate })
    }

    /// Whether the solid is Rupert, if that follows.
    pub fn is_rupert(&self) -> Option<bool> {
        if self.passage.as_ref().is_some_and(|passage| passage.scale >= 1) {
            return Some(true);
        }
        (self.is_closed() && self.scope().is_empty() && self.scale <= Real::one()).then_some(false)
    }

    /// Whether the certificate answers all that it set out to.
    pub fn is_complete(&self) -> bool {
        match self.statement.goal {
            Goal::Decide => self.verdict() != Verdict::Undecided,
            Goal::Each if self.findings.is_empty() => self.is_closed(),
            Goal::Each => self.with(Verdict::Undecided).is_empty(),
            Goal::Nieuwland => self.is_closed(),
        }
    }

    /// The silhouettes that have this verdict.
    pub fn with(&self, verdict: Verdict) -> Vec<usize> {
        self.findings.iter().filter(|f| f.verdict == verdict).map(|f| f.index).collect()
    }

    /// A lower bound on the Nieuwland number. Every scale below 1 has a passage.
    pub fn lower_bound(&self) -> Real {
        let found = self.passage.as_ref().map(|passage| Real::from(passage.scale.clone()));
        found.map_or(Real::one(), |scale| scale.max(Real::one()))
    }

    /// The claim in one sentence, which is true when it is quoted alone.
    pub fn claim(&self) -> String {
        let (name, scope, scale) = (self.subject(), self.scope(), self.scale_words());
        let plain = scope.is_empty() && self.scale == Real::one();
        if self.statement.goal == Goal::Nieuwland {
            let lower = words(&self.lower_bound());
            return match self.is_closed() {
                true if plain => format!("{name} is not Rupert: its Nieuwland number is 1"),
                true if self.is_exact() => format!("the Nieuwland number of {name} is {scale}"),
                true => format!(
                    "the Nieuwland number of {name} is at least {lower} and at most {scale}"
                ),
                false => format!(
                    "the Nieuwland number of {name} is at least {lower}; no upper bound is proved"
                ),
            };
        }
        match self.verdict() {
            Verdict::Passage if plain => format!("{name} is Rupert"),
            Verdict::Passage => format!("{name} has a passage at scale {scale}{scope}"),
            Verdict::NoPassage if plain => format!("{name} is not Rupert"),
            Verdict::NoPassage if scope.is_empty() => {
                format!("{name} has no passage at scale {scale}")
            }
            Verdict::NoPassage => {
                format!(
                    "{name} has no passage at scale {scale}{scope}; nothing is claimed for other views"
                )
            }
            Verdict::Undecided => {
                let (proved, all) = (self.with(Verdict::NoPassage).len(), self.findings.len());
                let part = format!(": passages are ruled out in {proved} of {all} silhouettes");
                let part = if proved > 0 { &part } else { "" };
                format!("{name} is undecided at scale {scale}{scope}{part}")
            }
        }
    }

    /// What the claim calls the solid.
    pub fn subject(&self) -> String {
        self.names
            .solid
            .clone()
            .unwrap_or_else(|| labelled(self.vertices.len(), &self.statement.name))
    }

    /// What the claim calls the scale.
    pub fn scale_words(&self) -> String {
        spelled(&self.scale, self.names.scale.as_deref())
    }

    /// The views that the claim is confined to.
    pub fn scope(&self) -> String {
        let Statement { silhouette, hole_view, plug_view, .. } = &*self.statement;
        let view = |view: &[Number; 3], name: &Option<String>| {
            let coordinates = self.numbers.vector(view).into_iter().flatten();
            name.clone().unwrap_or_else(|| coordinates.map(|x| words(&x)).join(", "))
        };
        let cycle =
            self.findings.first().map(|f| format!(" (vertices {})", f.cycle.iter().join(" ")));
        let parts = [
            silhouette
                .filter(|_| hole_view.is_none())
                .map(|k| format!("silhouette {k}{}", cycle.unwrap_or_default())),
            hole_view
                .as_ref()
                .map(|u| format!("the hole seen along ({})", view(u, &self.names.hole_view))),
            plug_view
                .as_ref()
                .map(|u| format!("the plug seen along ({})", view(u, &self.names.plug_view))),
        ];
        let scope = parts.into_iter().flatten().join(" and ");
        if scope.is_empty() { scope } else { format!(" with {scope}") }
    }
}

/// A solid whose name is only a label. The quotes keep that from passing for a part of a claim.
pub fn labelled(points: usize, label: &str) -> String {
    format!("the hull of the {points} points labelled {label:?}")
}

/// A number exactly: as a decimal if it has a short one, and otherwise with its approximate value.
pub fn words(value: &Real) -> String {
    spelled(value, None)
}

/// The same, with an expression that is known to have this value.
pub fn spelled(value: &Real, expression: Option<&str>) -> String {
    short_decimal(value).unwrap_or_else(|| {
        let long = value.as_rational().and_then(|value| decimal(&value));
        if let Some(long) = long.filter(|long| expression.is_none() && long.len() <= LONGEST_BOUND)
        {
            return long;
        }
        let exact = expression.map_or_else(|| value.to_string(), str::to_owned);
        let rounded = value.decimal(12);
        if rounded.len() > LONGEST_DECIMAL { exact } else { format!("{exact} (about {rounded})") }
    })
}

/// The most places that are read more easily than an expression.
const LONGEST_DECIMAL: usize = 40;

/// The most characters that are read more easily than a fraction. Bounds have up to about 100.
const LONGEST_BOUND: usize = 120;

/// The decimal that is exactly this number, if it has a short one.
pub fn short_decimal(value: &Real) -> Option<String> {
    let value = value.as_rational()?;
    let places = value.length_after_point_in_small_base(10)?;
    (places <= LONGEST_DECIMAL as u64).then(|| decimal(&value))?
}

/// The decimal that is exactly this number, if there is one.
pub fn decimal(value: &Rational) -> Option<String> {
    let mut options = ToSciOptions::default();
    options.set_scale(value.length_after_point_in_small_base(10)?);
    options.set_neg_exp_threshold(i64::MIN);
    Some(value.to_sci_with_options(options).to_string())
}
