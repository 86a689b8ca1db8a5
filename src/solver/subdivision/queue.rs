//! The boxes that wait, widest first, and the offer of a box to the cylindrical decomposition.

use super::method::{Method, Step};
use crate::algebra::number::Real;
use crate::algebra::number::vector::Scalar;
use crate::algebra::polynomial::meter::{Meter, Metered, Stop};
use crate::algebra::polynomial::sparse::Polynomial;
use crate::solver::decomposition;
use crate::solver::formula::{Formula, Model, Node, StrictSystem};
use std::collections::VecDeque;

/// Waiting boxes keep what they have cached while it is less than this in all.
const CACHE_BYTES: usize = 1 << 26;
/// A box is offered after this many splits for each variable, and then as often again.
const OFFER_SPLITS: usize = 4;
/// The least work that an offer may take.
const LEAST_OFFER: u64 = 1 << 19;

struct Waiting<P> {
    piece: P,
    /// The splits since the box was whole, or was last offered.
    age: usize,
}

pub struct Queue<'a, M: Method> {
    pub method: M,
    system: &'a StrictSystem,
    meter: &'a Meter,
    waiting: VecDeque<Waiting<M::Piece>>,
    cached: usize,
    has_stalled: bool,
    /// The work that offers may still take, if they are made. It grows with the other work, so
    /// offers that fail can at most double the total.
    credit: Option<i64>,
}

impl<'a, M: Method> Queue<'a, M> {
    pub fn new(method: M, system: &'a StrictSystem, offers: bool, meter: &'a Meter) -> Self {
        Self {
            method,
            system,
            meter,
            waiting: VecDeque::new(),
            cached: 0,
            has_stalled: false,
            credit: offers.then_some(0),
        }
    }

    pub fn push(&mut self, mut piece: M::Piece, age: usize) {
        if self.cached > CACHE_BYTES {
            M::drop_cache(&mut piece);
        }
        self.cached += M::cache_bytes(&piece);
        self.waiting.push_back(Waiting { piece, age });
    }

    /// The answer for all the boxes pushed, once none is waiting.
    pub fn answer(&self) -> Option<Metered<Option<Model>>> {
        let stalled = Stop::Unable("a box can be neither decided nor split");
        let answer = if self.has_stalled { Err(stalled) } else { Ok(None) };
        self.waiting.is_empty().then_some(answer)
    }

    /// Deals with the next box, and returns a solution if it shows one. A stop loses no box.
    pub fn step(&mut self) -> Metered<Option<Model>> {
        let Some(mut next) = self.waiting.pop_front() else {
            return Ok(None);
        };
        self.cached -= M::cache_bytes(&next.piece);
        match self.examine(&mut next) {
            Ok(Step::Solution(model)) => return Ok(Some(model)),
            Ok(Step::Closed) => {}
            Ok(Step::Stalled) => self.has_stalled = true,
            Ok(Step::Split(halves)) => halves.into_iter().for_each(|h| self.push(h, next.age + 1)),
            Err(stop) => {
                self.cached += M::cache_bytes(&next.piece);
                self.waiting.push_front(next);
                return Err(stop);
            }
        }
        Ok(None)
    }

    fn examine(&mut self, next: &mut Waiting<M::Piece>) -> Metered<Step<M::Piece>> {
        let (meter, start) = (self.meter, self.meter.work());
        let step = self.method.examine(&mut next.piece)?;
        let (Some(credit), Step::Split(_) | Step::Stalled) = (&mut self.credit, &step) else {
            return Ok(step);
        };
        *credit += (meter.work() - start) as i64;
        let (units, variables) = (*credit, self.system.variables);
        if units < LEAST_OFFER as i64 || next.age < OFFER_SPLITS * variables {
            return Ok(step);
        }
        let open = self.system.formula.open(M::truths(&next.piece), false);
        if open.len() > variables + 1 {
            return Ok(step);
        }
        let (local, start) = (self.confined(&next.piece, &open), meter.work());
        let answer = meter.within(units as u64, || decomposition::start(&local, meter).run());
        // An offer that closes its box is half forgiven.
        let price = (meter.work() - start) as i64 >> u32::from(answer == Ok(Some(None)));
        self.credit = Some(units - price);
        next.age = 0;
        match answer {
            Ok(Some(None)) => Ok(Step::Closed),
            Ok(Some(Some(point))) => {
                let model = self.method.model(&next.piece, point);
                let holds = self.system.is_solution(&model, meter)?;
                Ok(if holds { Step::Solution(model) } else { step })
            }
            Ok(None) | Err(Stop::Unable(_)) => Ok(step),
            Err(stop) => Err(stop),
        }
    }

    /// The system inside the box, with constants for all but the open inequalities.
    fn confined(&self, piece: &M::Piece, open: &[usize]) -> StrictSystem {
        let truths = M::truths(piece).iter();
        let constant = |truth: &Option<bool>| Polynomial::integer((*truth != Some(false)).into());
        let mut inequalities: Vec<Polynomial<Real>> = truths.map(constant).collect();
        for &i in open {
            inequalities[i] = self.method.inequality(piece, i);
        }
        let mut nodes = self.system.formula.nodes.clone();
        let first = nodes.len() - 1;
        for (v, ends) in self.method.bounds(piece).into_iter().enumerate() {
            for (end, sign) in ends.into_iter().zip([1, -1]) {
                let Some(end) = end else { continue };
                let beyond = Polynomial::variable(v).minus(&Polynomial::constant(end.into()));
                nodes.push(Node::Positive(inequalities.len()));
                inequalities.push(beyond.scaled(&Real::from(sign)));
            }
        }
        nodes.push(Node::All((first..nodes.len()).collect()));
        StrictSystem { variables: self.system.variables, inequalities, formula: Formula { nodes } }
    }
}
