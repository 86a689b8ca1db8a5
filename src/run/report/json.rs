//! A report as data, with the keys that the manual lists. Tables and CSV take their columns from it.

use super::answer::{Answer, Enclosure};
use super::exact::Exact;
use super::finding::{Bounds, Evidence, Finding, Outcome};
use super::passage::Passage;
use crate::algebra::number::Number;
use crate::kernel::certificate::{Goal, Stall};
use crate::kernel::check::Verdict;
use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

/// Exact numbers are strings.
fn strings(numbers: &[Number]) -> Value {
    numbers.iter().map(Number::to_string).collect()
}

/// The exact rationals of a passage, and its rounded `angles`.
fn pose(passage: &Passage) -> Value {
    json!({
        "view": strings(&passage.view),
        "quaternion": strings(&passage.quaternion),
        "shift": strings(&passage.shift),
        "scale": passage.scale.to_string(),
        "angles": passage.angles(),
    })
}

impl Serialize for Passage {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let (mut keys, room) = (pose(self), self.room());
        keys["room"] = json!({ "gap": room.gap, "growth": room.growth });
        keys.serialize(out)
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut keys = json!({
            "index": self.index,
            "verdict": self.verdict(),
            "evidence": self.evidence(),
            "cycle": self.cycle,
        });
        let with_cause = |stall: &Stall| {
            let mut keys = json!(stall);
            keys["cause"] = json!(stall.cause);
            keys
        };
        if !self.stalls().is_empty() {
            keys["stalls"] = self.stalls().iter().map(with_cause).collect();
        }
        if let Some(Bounds { lower, upper, passage }) = &self.bounds {
            keys["lower"] = json!(lower.words());
            keys["upper"] = json!(upper.as_ref().map(Number::words));
            keys["leaves"] = json!(self.leaves);
            passage.iter().for_each(|passage| keys["passage"] = pose(passage));
        }
        match &self.outcome {
            Outcome::Passage(passage) | Outcome::RecomputedPassage(passage) => {
                keys["passage"] = pose(passage)
            }
            Outcome::Recomputed(engine) => keys["engine"] = json!(engine.name()),
            Outcome::Open { proved_from: Some(scale), .. } => {
                keys["proved_from"] = json!(scale.words())
            }
            _ => {}
        }
        keys.serialize(out)
    }
}

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let keys = json!({
            "polynomial": strings(&self.polynomial),
            "polynomial_text": self.polynomial_text,
            "interval": strings(&self.interval),
            "expression": self.expression,
            "proved": self.proved,
            "digits": self.digits,
        });
        keys.serialize(out)
    }
}

impl Answer {
    /// For a run about each silhouette, the keys that count those with each verdict.
    pub(crate) const COUNTS: [(&str, Verdict); 3] = [
        ("with_passage", Verdict::Passage),
        ("without_passage", Verdict::NoPassage),
        ("open", Verdict::Undecided),
    ];

    fn name(&self) -> &str {
        self.asked.as_ref().map_or(&self.statement.name, |asked| &asked.name)
    }

    /// The keys that end the report of any run.
    fn add_ending(&self, keys: &mut Value) {
        if let Some(reason) = &self.reason {
            keys["reason"] = json!(reason);
        }
        if !self.stats.is_empty() {
            keys["stats"] = json!(self.stats);
        }
    }
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut keys = json!({
            "name": self.name(),
            "verdict": self.verdict,
            "claim": self.to_string(),
            "evidence": self.evidence,
            "scale": self.scale.to_string(),
            "goal": self.statement.goal,
            "silhouette": self.scope.silhouette,
            "hole_view": self.scope.hole_view.as_ref().map(|view| strings(view)),
            "plug_view": self.scope.plug_view.as_ref().map(|view| strings(view)),
            "rupert": self.is_rupert(),
            "within_rounding": self.within_rounding(),
            "leaves": self.leaves,
            "silhouettes": self.findings,
        });
        if let Some(passage) = &self.passage {
            keys["passage"] = json!(passage);
        }
        let Some(asked) = &self.asked else { return keys.serialize(out) };
        keys["notes"] = json!(asked.notes);
        if self.statement.goal == Goal::Each && !self.findings.is_empty() {
            for (key, verdict) in Self::COUNTS {
                keys[key] = json!(self.findings.iter().filter(|f| f.verdict() == verdict).count());
            }
        }
        if let Some(shard) = self.statement.shard {
            keys["shard"] = json!(shard);
        }
        if let Some(solver) = asked.solver {
            let unsat = self.findings.iter().filter(|f| f.evidence() == Some(Evidence::Outside));
            keys["solver"] =
                json!({ "name": solver.name(), "unsat": unsat.map(|f| f.index).collect_vec() });
        }
        self.add_ending(&mut keys);
        keys.serialize(out)
    }
}

impl Serialize for Enclosure {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self { lower, upper, passage, exact, answer } = self;
        // The bounds that we prove are decimals, so their words are exact.
        let mut keys = json!({
            "lower": lower.words(),
            "upper": upper.as_ref().map(Number::words),
            "name": answer.name(),
            "width": upper.as_ref().map(|upper| (upper - lower).words()),
            "leaves": answer.leaves,
            "notes": answer.asked.as_ref().map_or(&[][..], |asked| &asked.notes),
            "within_rounding": answer.within_rounding(),
        });
        if answer.asked.as_ref().is_none_or(|asked| asked.wants_exact) {
            keys["exact"] = json!(exact);
            keys["degree"] = json!(exact.as_ref().map(|exact| exact.polynomial.len() - 1));
        }
        if answer.findings.iter().any(|finding| finding.bounds.is_some()) {
            // A verdict would be about the largest of the scales, and so say nothing.
            let bounds = |finding: &Finding| {
                let keys = json!(finding);
                let kept = ["index", "cycle", "lower", "upper", "leaves", "passage"];
                Value::from_iter(kept.map(|key| (key, keys[key].clone())))
            };
            keys["silhouettes"] = answer.findings.iter().map(bounds).collect();
        }
        if let Some(silhouette) = answer.scope.silhouette {
            keys["silhouette"] = json!(silhouette);
        }
        if let Some(passage) = passage {
            keys["passage"] = json!(passage);
        }
        answer.add_ending(&mut keys);
        keys.serialize(out)
    }
}
