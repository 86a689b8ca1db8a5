//! The cells found on one line: what they leave uncovered, and the cheapest chain that covers it.

use super::basis::Member;
use super::fibre::{End, Fibre, Span};
use crate::algebra::polynomial::dyadic::Dyadic;
use crate::algebra::polynomial::gcd::Divisors;
use crate::algebra::polynomial::meter::{Metered, Stop};
use crate::algebra::polynomial::ring::Ring;
use std::collections::HashMap;

/// The interval around a sample that its reason excludes.
pub struct Exclusion {
    pub sample: Dyadic,
    pub reason: Vec<Member>,
    pub span: Span,
}

/// The search along one line.
pub struct Line<'a, C> {
    pub fibre: Fibre<'a, C>,
    /// The inequalities of this level, restricted to the line.
    pub restricted: HashMap<usize, Vec<C>>,
    pub cells: Vec<Exclusion>,
    /// What the cells leave uncovered.
    pub gaps: Vec<Span>,
    /// Samples at which a member of their reason vanished.
    pub dropped: Vec<Dyadic>,
}

impl<'a, C: Ring> Line<'a, C> {
    pub fn new(base: Vec<Dyadic>, divisors: Divisors<'a>) -> Self {
        Self {
            fibre: Fibre::new(base, divisors),
            restricted: HashMap::new(),
            cells: Vec::new(),
            gaps: vec![[End::Bottom, End::Top]],
            dropped: Vec::new(),
        }
    }

    /// A new sample in the widest gap, which is the likeliest to hold a solution.
    pub fn sample(&mut self) -> Metered<Dyadic> {
        let squash = |x: &Dyadic| x.approximate() / (1.0 + x.approximate().abs());
        let mut widest: Option<(f64, [Dyadic; 2])> = None;
        for &gap in &self.gaps {
            let core = self.fibre.core(gap)?;
            let width = squash(&core[1]) - squash(&core[0]);
            if widest.as_ref().is_none_or(|(most, _)| width > *most) {
                widest = Some((width, core));
            }
        }
        let (_, core) = widest.expect("a gap is left");
        let mut samples = (0..).map(|attempt| self.fibre.sample(&core, attempt));
        Ok(samples.find(|x| !self.dropped.contains(x)).unwrap())
    }

    pub fn add(&mut self, cell: Exclusion) -> Metered<()> {
        let [lower, upper] = cell.span;
        let mut gaps = Vec::new();
        for &[from, to] in &self.gaps {
            if self.fibre.compare(to, lower)?.is_le() || self.fibre.compare(upper, from)?.is_le() {
                gaps.push([from, to]);
                continue;
            }
            for rest in [[from, lower], [upper, to]] {
                if self.fibre.compare(rest[0], rest[1])?.is_lt() {
                    gaps.push(rest);
                }
            }
        }
        self.gaps = gaps;
        self.cells.push(cell);
        Ok(())
    }

    /// Cells from the bottom to the top, each starting no later than the one before ends, of the
    /// least total weight: a shortest path, by Dijkstra's method.
    pub fn chain(&mut self, weights: &[u64]) -> Metered<Vec<usize>> {
        let mut reached: Vec<Option<(u64, Option<usize>)>> = vec![None; self.cells.len()];
        let mut is_settled = vec![false; self.cells.len()];
        let (mut last, mut weight, mut end) = (None, 0u64, End::Bottom);
        while end != End::Top {
            for (i, cell) in self.cells.iter().enumerate() {
                if reached[i].is_none() && self.fibre.compare(cell.span[0], end)?.is_le() {
                    reached[i] = Some((weight.saturating_add(weights[i]), last));
                }
            }
            let open = (0..reached.len()).filter(|&i| !is_settled[i]);
            let best = open.filter_map(|i| Some((reached[i]?.0, i))).min();
            let (total, i) = best.ok_or(Stop::Unable("internal error: a line is not covered"))?;
            is_settled[i] = true;
            (last, weight, end) = (Some(i), total, self.cells[i].span[1]);
        }
        let mut chain: Vec<_> = std::iter::successors(last, |&i| reached[i]?.1).collect();
        chain.reverse();
        Ok(chain)
    }
}
