//! Subdivision with Bernstein forms: boxes in the charts, closed by single inequalities or by
//! mixtures of them.

use super::bernstein::{BITS, BernsteinForm, Degrees, Rounded};
use super::chart::Chart;
use super::game::{MOST_FORMS, Strategies, play, refutes};
use super::method::{Method, Step, exact};
use crate::algebra::number::Real;
use crate::algebra::polynomial::meter::{Meter, Metered};
use crate::algebra::polynomial::sparse::Polynomial;
use crate::solver::formula::{Model, StrictSystem, Truth};
use itertools::Itertools;
use malachite::Rational;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A form is computed afresh when halving has left it fewer bits than this.
const FEWEST_BITS: i64 = BITS - 24;
/// No variable is split more than this many times oftener than another that matters.
const MAX_LEAD: u32 = 8;

pub struct Forms<'a> {
    pub system: &'a StrictSystem,
    pub meter: &'a Meter,
}

/// The inequalities in the coordinates of one chart.
pub struct Charted {
    chart: Chart,
    shape: Degrees,
    inequalities: Vec<Polynomial<Real>>,
    rounded: Vec<Rounded>,
}

pub struct Piece {
    charted: Rc<Charted>,
    ranges: Vec<[Rational; 2]>,
    splits: Vec<u32>,
    truths: Vec<Truth>,
    /// The forms of open inequalities. Those that are missing are computed when they are needed.
    forms: BTreeMap<usize, BernsteinForm>,
}

impl Forms<'_> {
    /// The whole box of a chart.
    pub fn root(&self, chart: &Chart, ranges: Vec<[Rational; 2]>) -> Metered<Piece> {
        let variables = self.system.variables;
        let mut inequalities = Vec::new();
        for p in &self.system.inequalities {
            self.meter.charge(400 * p.terms().len() as u64)?;
            inequalities.push(chart.pull_back(p, variables));
        }
        let degree = |v| inequalities.iter().map(|p| p.degree_in(v) as usize).max().unwrap_or(0);
        let shape = Degrees((0..variables).map(degree).collect());
        self.meter
            .reserve((shape.size() as u64).saturating_mul(80 + 24 * inequalities.len() as u64))?;
        let rounded = inequalities.iter().map(|p| Rounded::new(p, &shape, self.meter));
        let rounded = rounded.collect::<Metered<_>>()?;
        Ok(Piece {
            truths: vec![None; inequalities.len()],
            charted: Rc::new(Charted { chart: chart.clone(), shape, inequalities, rounded }),
            ranges,
            splits: vec![0; variables],
            forms: BTreeMap::new(),
        })
    }

    /// Decides what inequalities it can, and leaves the forms of the others. One that is taken
    /// for true may vanish somewhere, or be barely negative; that can only add solutions.
    fn decide(&self, piece: &mut Piece) -> Metered<()> {
        let (formula, shape) = (&self.system.formula, &piece.charted.shape);
        let required = formula.open(&piece.truths, true);
        let mut conversion = None;
        for i in formula.open(&piece.truths, false) {
            self.meter.charge(40 + 2 * shape.size() as u64)?;
            let is_precise = |form: &BernsteinForm| form.iter().any(|c| c.abs() >> FEWEST_BITS > 0);
            if !piece.forms.get(&i).is_some_and(is_precise) {
                let conversion = match &mut conversion {
                    Some(conversion) => conversion,
                    none => none.insert(shape.conversion(&piece.ranges, self.meter)?),
                };
                let form = shape.form(&piece.charted.rounded[i], conversion, self.meter)?;
                piece.forms.insert(i, form);
            }
            if piece.forms[&i].iter().all(|&c| c <= 0) {
                piece.truths[i] = Some(false);
                if required.binary_search(&i).is_ok() {
                    break;
                }
            } else if piece.forms[&i].iter().all(|&c| c > 1 << 12 || c == 0) {
                piece.truths[i] = Some(true);
            }
        }
        let open = formula.open(&piece.truths, false);
        piece.forms.retain(|i, _| open.binary_search(i).is_ok());
        Ok(())
    }

    /// The point at these fractions of the box's sides, if it is a solution.
    fn solution_at(&self, piece: &Piece, fractions: &[f64]) -> Metered<Option<Model>> {
        let mut truths = piece.truths.clone();
        for (&i, form) in &piece.forms {
            truths[i] = Some(piece.charted.shape.value(form, fractions) > 0.0);
        }
        if self.system.formula.truth(&truths) != Some(true) {
            return Ok(None);
        }
        let along = |([lo, hi], &t): (&[Rational; 2], &f64)| {
            lo + (hi - lo) * exact(t).expect("a fraction is finite")
        };
        let model = self.model(piece, piece.ranges.iter().zip(fractions).map(along).collect());
        Ok(self.system.is_solution(&model, self.meter)?.then_some(model))
    }

    /// The variable along which the weighted forms vary most, of those that matter to some form
    /// and are not far ahead in splits.
    fn axis(piece: &Piece, weighted: &[(&BernsteinForm, f64)]) -> Option<usize> {
        let shape = &piece.charted.shape;
        let mut matters = vec![false; piece.ranges.len()];
        for form in piece.forms.values() {
            let variations = (0..matters.len()).map(|v| shape.variation(form, v)).collect_vec();
            let most = variations.iter().copied().fold(0.0, f64::max);
            for (matters, variation) in matters.iter_mut().zip(variations) {
                *matters |= variation > most / 64.0;
            }
        }
        let axes = (0..matters.len()).filter(|&v| matters[v]).collect_vec();
        let fewest = axes.iter().map(|&v| piece.splits[v]).min()?;
        let score = |v: usize| -> f64 {
            weighted.iter().map(|(form, weight)| weight * shape.variation(form, v)).sum()
        };
        let allowed = axes.into_iter().filter(|&v| piece.splits[v] < fewest + MAX_LEAD);
        let best = allowed.map(|v| (score(v), v)).max_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, v)| v)
    }
}

fn middle([lo, hi]: &[Rational; 2]) -> Rational {
    (lo + hi) >> 1u32
}

impl Method for Forms<'_> {
    type Piece = Piece;

    fn examine(&mut self, piece: &mut Piece) -> Metered<Step<Piece>> {
        let (formula, meter) = (&self.system.formula, self.meter);
        meter.charge(1000 + 8 * formula.cost())?;
        self.decide(piece)?;
        if formula.truth(&piece.truths) == Some(false) {
            return Ok(Step::Closed);
        }
        let shape = &piece.charted.shape;
        let required = formula.open(&piece.truths, true);
        let mut required = required.iter().map(|i| &piece.forms[i]).collect_vec();
        if required.len() > MOST_FORMS {
            required.sort_by_cached_key(|form| form.iter().filter(|c| **c > 0).count());
            required.truncate(MOST_FORMS);
        }
        let (mut weighted, mut candidates) = (Vec::new(), vec![shape.mean_point(&[])]);
        if required.len() > 1 {
            let Strategies { mixture, reply } = play(&required, meter)?;
            if refutes(&required, &mixture) {
                return Ok(Step::Closed);
            }
            candidates.push(shape.mean_point(&reply));
            weighted.extend(mixture.iter().map(|&(j, weight)| (required[j], weight as f64)));
        }
        let degrees: usize = shape.0.iter().map(|degree| degree + 2).sum();
        meter.charge((piece.forms.len() * (200 + 3 * shape.size() * degrees)) as u64)?;
        for fractions in candidates {
            if let Some(model) = self.solution_at(piece, &fractions)? {
                return Ok(Step::Solution(model));
            }
        }
        if weighted.len() < 2 || required.len() < piece.forms.len() {
            let size =
                |form: &BernsteinForm| form.iter().fold(1, |most, c| c.abs().max(most)) as f64;
            weighted = piece.forms.values().map(|form| (form, 1.0 / size(form))).collect();
        }
        let Some(v) = Self::axis(piece, &weighted) else {
            return Ok(Step::Stalled);
        };
        let mut halves = [1, 0].map(|end| {
            let (mut ranges, mut splits) = (piece.ranges.clone(), piece.splits.clone());
            ranges[v][end] = middle(&piece.ranges[v]);
            splits[v] += 1;
            Piece {
                charted: Rc::clone(&piece.charted),
                ranges,
                splits,
                truths: piece.truths.clone(),
                forms: BTreeMap::new(),
            }
        });
        for (&i, form) in &piece.forms {
            for (half, form) in halves.iter_mut().zip(shape.halves(form, v)) {
                half.forms.insert(i, form);
            }
        }
        Ok(Step::Split(halves))
    }

    fn cache_bytes(piece: &Piece) -> usize {
        8 * piece.forms.len() * piece.charted.shape.size()
    }

    fn drop_cache(piece: &mut Piece) {
        piece.forms = BTreeMap::new();
    }

    fn truths(piece: &Piece) -> &[Truth] {
        &piece.truths
    }

    fn bounds(&self, piece: &Piece) -> Vec<[Option<Rational>; 2]> {
        piece.ranges.iter().map(|range| range.clone().map(Some)).collect()
    }

    fn inequality(&self, piece: &Piece, index: usize) -> Polynomial<Real> {
        piece.charted.inequalities[index].clone()
    }

    fn model(&self, piece: &Piece, point: Model) -> Model {
        piece.charted.chart.point(point)
    }
}
