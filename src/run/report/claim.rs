//! An answer as its claim: one sentence that is true when it is quoted alone.

use super::answer::{Answer, Certified, Scope};
use crate::algebra::number::words::words;
use crate::algebra::number::{Number, Real};
use crate::kernel::certificate::Goal;
use crate::kernel::check::Verdict;
use crate::solid::rounding::WITHIN_ROUNDING;
use itertools::Itertools;
use std::fmt;

impl Answer {
    fn nieuwland_claim(&self) -> String {
        let (name, scale, lower) = (
            self.title.words.clone() + &self.views(),
            self.scale.words(),
            words(&self.lower_bound),
        );
        let caveat =
            if self.is_about_all_views() { "" } else { "; nothing is claimed for other views" };
        match self.is_closed {
            true if self.scale.value == Real::one() && self.is_about_all_views() => {
                format!("{name} is not Rupert: its Nieuwland number is 1")
            }
            true if self.is_exact => format!("the Nieuwland number of {name} is {scale}{caveat}"),
            true => {
                format!(
                    "the Nieuwland number of {name} is at least {lower} and at most {scale}{caveat}"
                )
            }
            false => format!(
                "the Nieuwland number of {name} is at least {lower}; no upper bound is proved"
            ),
        }
    }

    fn verdict_claim(&self) -> String {
        let (name, scale, views) = (&self.title.words, self.scale.words(), self.views());
        if let Some((index, count)) = self.scope.shard {
            return format!(
                "shard {index}/{count} of {name} has no passage at scale {scale}{views}"
            );
        }
        let is_plain = views.is_empty() && self.scale.value == Real::one();
        match self.verdict {
            Verdict::Passage if is_plain => format!("{name} is Rupert"),
            Verdict::Passage => format!("{name} has a passage at scale {scale}{views}"),
            Verdict::NoPassage if is_plain => format!("{name} is not Rupert"),
            Verdict::NoPassage if views.is_empty() => {
                format!("{name} has no passage at scale {scale}")
            }
            Verdict::NoPassage => format!(
                "{name} has no passage at scale {scale}{views}; nothing is claimed for other views"
            ),
            Verdict::Undecided => {
                let proved =
                    self.findings.iter().filter(|f| f.verdict() == Verdict::NoPassage).count();
                let part = format!(
                    ": passages are ruled out in {proved} of {} silhouettes",
                    self.findings.len()
                );
                let part = if proved > 0 { &part } else { "" };
                format!("{name} is undecided at scale {scale}{views}{part}")
            }
        }
    }

    /// The views that the claim is confined to, as a phrase to follow it.
    fn views(&self) -> String {
        let Scope { silhouette, hole_view, plug_view, .. } = &self.scope;
        let view = |view: &[Number; 3]| view.iter().map(Number::words).join(", ");
        let cycle =
            self.findings.first().map(|f| format!(" (vertices {})", f.cycle.iter().join(" ")));
        let parts = [
            silhouette.map(|k| format!("silhouette {k}{}", cycle.unwrap_or_default())),
            hole_view.as_ref().map(|u| format!("the hole seen along ({})", view(u))),
            plug_view.as_ref().map(|u| format!("the plug seen along ({})", view(u))),
        ];
        let views = parts.into_iter().flatten().join(" and ");
        if views.is_empty() { views } else { format!(" with {views}") }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let is_nieuwland = self.statement.goal == Goal::Nieuwland;
        out.write_str(&if is_nieuwland { self.nieuwland_claim() } else { self.verdict_claim() })?;
        let says_something = is_nieuwland || self.verdict != Verdict::Undecided;
        if says_something && self.within_rounding() {
            out.write_str(WITHIN_ROUNDING)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Answer").field(&self.to_string()).finish()
    }
}

impl fmt::Display for Certified {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&**self, out)
    }
}
