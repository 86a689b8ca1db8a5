//! Builds an answer from what a checker has accepted.

use super::answer::{Answer, Asked, Scope};
use super::division::{Division, NumberedCell};
use super::exact::{Exact, Named};
use super::finding::{Bounds, Evidence, Finding, Outcome};
use super::labels::{self, Title};
use super::passage::Passage;
use super::stalls;
use crate::algebra::number::{Number, Real};
use crate::budget::Budget;
use crate::kernel::certificate::{self, Goal, NumberText, Stall};
use crate::kernel::check::account::Account;
use crate::kernel::check::{self, Proved, Verdict};
use crate::prove::Counter;
use crate::run::outside::Solver;
use crate::search::Shape;
use crate::silhouette::ListedSolid;
use crate::solid::Solid;
use crate::solver::Engine;
use itertools::Itertools;
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// Who vouches for the words of a report. A certificate's own prove nothing.
pub struct Origin {
    pub title: Title,
    /// An expression that is known to have the value of the scale.
    pub scale_text: Option<String>,
    /// `None` for a file that was checked.
    pub asked: Option<Asked>,
}

impl Origin {
    pub fn of_file(account: &Account) -> Self {
        let title = Title::stated(&account.statement.name, &account.vertices);
        Self { title, scale_text: labels::scale_text(account), asked: None }
    }
}

/// How a run has ended. Its certificate does not say this.
#[derive(Clone, Default)]
pub struct Ending {
    /// Whether it is one shard of a proof, and has left nothing of its own part open.
    pub is_part_done: bool,
    /// Whether only lower bounds were asked for.
    pub is_lower_only: bool,
    /// Why some of what was asked is left, apart from stalls.
    pub reason: Option<String>,
    /// The silhouettes for which an outside solver said `unsat`. That is no proof.
    pub said_unsat: Vec<usize>,
    /// For cells that stalled, the smallest scale tried at which they are proved.
    pub proved_from: BTreeMap<usize, Real>,
    pub conjecture: Option<Exact>,
    pub stats: Vec<Counter>,
}

impl Answer {
    /// Every verdict in it is the checker's, though only the run knows which triangles are a shard's.
    /// The account is a run's own, or has been confirmed.
    pub(crate) fn new(
        account: &Account,
        proved: &Proved,
        division: &Division,
        origin: Origin,
        ending: Ending,
    ) -> Self {
        let Origin { title, scale_text, asked } = origin;
        let statement = account.statement.clone();
        let named = proved.is_exact(account).then(|| Named::new(&account.scale)).flatten();
        let is_decimal = statement.goal == Goal::Nieuwland && account.scale.as_rational().is_some();
        let plainest = || (!is_decimal).then(|| Number::plain(account.scale.clone()).to_string());
        let typed = named.as_ref().map(Named::text).or(scale_text).or_else(plainest);
        let scale = Number { value: account.scale.clone(), typed };

        let solver = asked.as_ref().and_then(|asked| asked.solver);
        let findings =
            Finder { account, proved, ending: &ending, scale: &scale, solver }.findings(division);
        let whole_verdict = match &proved.passage {
            Some(passage) if Real::from(passage.scale.clone()) >= account.scale => Verdict::Passage,
            _ if proved.closed => Verdict::NoPassage,
            _ => Verdict::Undecided,
        };
        let is_closed_shard = ending.is_part_done && whole_verdict == Verdict::Undecided;
        let view = |text: &Option<[NumberText; 3]>| {
            let view = account.numbers.vector(text.as_ref()?).expect("the checker has read it");
            Some(view.map(Number::plain))
        };
        let silhouette = statement.silhouette.filter(|_| statement.hole_view.is_none());
        let scope = Scope {
            silhouette: silhouette.map(|stated| findings.first().map_or(stated, |only| only.index)),
            hole_view: view(&statement.hole_view),
            plug_view: view(&statement.plug_view),
            shard: statement
                .shard
                .filter(|_| is_closed_shard)
                .map(|shard| (shard.index, shard.count)),
        };
        let verdict = if is_closed_shard { Verdict::NoPassage } else { whole_verdict };
        Self {
            evidence: evidence(account, verdict, &findings),
            is_closed: proved.closed,
            is_complete: proved.complete,
            is_finished: (proved.complete || ending.is_part_done || ending.is_lower_only)
                && ending.reason.is_none(),
            reason: ending.reason,
            passage: proved
                .passage
                .as_ref()
                .map(|pose| Passage::new(pose, account.vertices.clone())),
            lower_bound: proved.lower_bound(),
            is_exact: proved.is_exact(account),
            exact: named.map(|named| Exact::new(named, None)).or(ending.conjecture),
            vertices: account.vertices.clone(),
            leaves: account.leaves,
            stats: ending.stats,
            rounding: OnceLock::new(),
            statement,
            title,
            asked,
            scale,
            scope,
            verdict,
            findings,
        }
    }
}

fn evidence(account: &Account, verdict: Verdict, findings: &[Finding]) -> Option<Evidence> {
    let is_recomputed = match verdict {
        Verdict::Undecided => {
            let open = findings.iter().filter(|finding| finding.verdict() == Verdict::Undecided);
            return open.map(Finding::evidence).all_equal_value().ok().flatten();
        }
        // A passage is rational, and so seldom has the plug view exactly.
        Verdict::Passage => account.statement.plug_view.is_some(),
        Verdict::NoPassage => !account.recomputations.is_empty(),
    };
    Some(if is_recomputed { Evidence::Recomputed } else { Evidence::Certificate })
}

/// Works out the finding of each silhouette.
struct Finder<'a> {
    account: &'a Account,
    proved: &'a Proved,
    ending: &'a Ending,
    scale: &'a Number,
    solver: Option<Solver>,
}

impl Finder<'_> {
    fn findings(&self, division: &Division) -> Vec<Finding> {
        match division {
            Division::Undivided => Vec::new(),
            Division::Cells(solid, cells) => {
                let shape = &OnceLock::new();
                cells.iter().map(|&cell| self.of_cell(solid, shape, cell)).collect()
            }
            Division::Domain(solid) => self.of_domain(solid),
        }
    }

    fn of_cell(
        &self,
        solid: &Solid,
        shape: &OnceLock<Shape>,
        NumberedCell { cell, silhouette }: NumberedCell,
    ) -> Finding {
        let Self { account, proved, ending, .. } = *self;
        let cycle = account.cells()[cell].cycle.clone();
        let solver = self.solver.filter(|_| ending.said_unsat.contains(&silhouette));
        let best = account.passages.get(&Some(cell));
        let outcome = if let Some(pose) = best.filter(|_| proved.verdicts[cell] == Verdict::Passage)
        {
            self.passage(pose)
        } else if let Some(name) = account.recomputations.get(&cell) {
            Outcome::Recomputed(Engine::named(name).expect("that engine has run"))
        } else if proved.verdicts[cell] == Verdict::NoPassage {
            Outcome::Proved
        } else if let Some(solver) = solver {
            Outcome::Outside(solver)
        } else {
            self.open(solid, shape, cell, &cycle, account.open_stalls(cell).cloned().collect())
        };
        let leaves = account.leaves_in.get(&cell).copied().unwrap_or_default();
        let is_each =
            account.statement.goal == Goal::Nieuwland && account.statement.silhouette.is_none();
        let bounds = is_each.then(|| {
            let upper = account
                .closed_at
                .get(&cell)
                .filter(|_| proved.verdicts[cell] == Verdict::NoPassage);
            Bounds {
                lower: Number::new(account.lower_bound(Some(cell)).into()),
                upper: upper.cloned().map(Number::new),
                passage: best.map(|pose| Passage::new(pose, account.vertices.clone())),
            }
        });
        Finding { index: silhouette, cycle, outcome, leaves, bounds }
    }

    /// A proof in a domain speaks for all silhouettes at once. Its passage and its stalls go to the
    /// silhouettes of their views.
    fn of_domain(&self, solid: &ListedSolid) -> Vec<Finding> {
        let Self { account, proved, .. } = *self;
        let all = solid.silhouettes(Budget::default()).expect("they are listed");
        let passage = proved.passage.as_ref().filter(|_| account.statement.goal == Goal::Decide);
        let passage_class = passage.map(|passage| {
            // Only on a wall is the outline no silhouette's cycle.
            let view = passage.view.clone().map(Real::from);
            let outline = check::outline(solid.vertices(), &view).unwrap_or_default();
            all.by_cycle(solid)(&outline).unwrap_or_else(|| all.with_view(solid, &view)[0])
        });
        let stalls = account.open_stalls(0).filter(|_| self.has_indices_of(solid));
        let mut stalls =
            stalls.filter_map(|stall| stalls::in_class(stall, solid, all)).into_group_map();
        let point = |vertex: usize| match self.has_indices_of(solid) {
            true => vertex,
            false => account
                .vertices
                .iter()
                .position(|v| *v == solid.vertices()[vertex])
                .expect("it is a point"),
        };
        let shape = &OnceLock::new();
        let finding = |index: usize| {
            let cycle = all.classes[index].cycle.iter().copied().map(point).collect_vec();
            let outcome = match passage.filter(|_| passage_class == Some(index)) {
                Some(pose) => self.passage(pose),
                None if proved.closed => Outcome::Proved,
                None => {
                    self.open(solid, shape, 0, &cycle, stalls.remove(&index).unwrap_or_default())
                }
            };
            Finding { index, cycle, outcome, leaves: 0, bounds: None }
        };
        (0..all.classes.len()).map(finding).collect()
    }

    /// False if the certificate lists points that are no corners of the hull.
    fn has_indices_of(&self, solid: &Solid) -> bool {
        self.account.vertices.len() == solid.vertices().len()
    }

    fn passage(&self, pose: &certificate::ExactPose) -> Outcome {
        let passage = Passage::new(pose, self.account.vertices.clone());
        match self.account.statement.plug_view {
            Some(_) => Outcome::RecomputedPassage(passage),
            None => Outcome::Passage(passage),
        }
    }

    /// The outcome of an open silhouette, with its cell in the atlas and the stalls recorded for it.
    fn open(
        &self,
        solid: &Solid,
        shape: &OnceLock<Shape>,
        cell: usize,
        cycle: &[usize],
        recorded: Vec<Stall>,
    ) -> Outcome {
        let proved_from = self.ending.proved_from.get(&cell).filter(|_| !recorded.is_empty());
        let measured =
            |stall| stalls::measured(stall, cycle, shape.get_or_init(|| Shape::new(solid)));
        let stalls = recorded
            .into_iter()
            .filter(|_| self.has_indices_of(solid))
            .filter_map(measured)
            .collect_vec();
        let reason = match &self.ending.reason {
            _ if !stalls.is_empty() => "the prover stalled",
            Some(reason) => reason,
            None if self.proved.complete => "a passage elsewhere settled the question",
            None => "work on it is left",
        };
        Outcome::Open {
            reason: reason.into(),
            stalls,
            proved_from: proved_from.map(|scale| self.above_scale(scale)),
        }
    }

    /// A number a little above the scale, spelled by way of that.
    fn above_scale(&self, value: &Real) -> Number {
        let step = Number::new(value - &self.scale.value).words();
        let typed = self.scale.typed.as_ref().map(|scale| format!("{scale} + {step}"));
        Number { value: value.clone(), typed }
    }
}
