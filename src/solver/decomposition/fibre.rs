//! The line above a rational point: where the members of the basis cut it, in exact order, and
//! samples between the cuts.

use super::basis::{Basis, Member};
use crate::algebra::polynomial::dyadic::Dyadic;
use crate::algebra::polynomial::gcd::Divisors;
use crate::algebra::polynomial::meter::Metered;
use crate::algebra::polynomial::recursive::{Recursive, scramble};
use crate::algebra::polynomial::ring::Ring;
use crate::algebra::polynomial::roots::{Root, isolate, sign_at};
use malachite::Integer;
use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// How often two roots are bisected before they are tested for equality.
const PATIENCE: usize = 16;

/// An end of an interval of the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Bottom,
    Cut(usize),
    Top,
}

/// An open interval.
pub type Span = [End; 2];

/// A member on the line: square-free, of full degree.
struct Restriction<C> {
    member: Member,
    coefficients: Vec<C>,
    cuts: Range<usize>,
}

struct Cut {
    restriction: usize,
    root: Root,
}

/// Where a sample lies among the cuts of some members.
pub enum Place {
    /// Between these neighbours.
    Inside(Span),
    OnACut,
    /// The leading coefficient or the discriminant of this member vanishes under the line.
    Degenerate(Member),
}

pub struct Fibre<'a, C> {
    pub base: Vec<Dyadic>,
    divisors: Divisors<'a>,
    restrictions: Vec<Restriction<C>>,
    known: HashMap<Member, usize>,
    cuts: Vec<Cut>,
    equal: HashSet<(usize, usize)>,
}

impl<'a, C: Ring> Fibre<'a, C> {
    pub fn new(base: Vec<Dyadic>, divisors: Divisors<'a>) -> Self {
        Self {
            base,
            divisors,
            restrictions: Vec::new(),
            known: HashMap::new(),
            cuts: Vec::new(),
            equal: HashSet::new(),
        }
    }

    /// The cuts of a member, ascending, unless it is degenerate on this line.
    fn cuts_of(&mut self, basis: &Basis<C>, member: Member) -> Metered<Option<Range<usize>>> {
        if let Some(&index) = self.known.get(&member) {
            return Ok(Some(self.restrictions[index].cuts.clone()));
        }
        let meter = self.divisors.meter;
        let coefficients = basis.polynomial(member).above(&self.base, meter)?;
        if coefficients[coefficients.len() - 1].signum().is_eq() {
            return Ok(None);
        }
        if !self.base.is_empty() {
            let p = Recursive::univariate(&coefficients);
            if self.divisors.repeated_part(&p)?.variable().is_some() {
                return Ok(None);
            }
        }
        let (restriction, start) = (self.restrictions.len(), self.cuts.len());
        let roots = isolate(&coefficients, meter)?.into_iter();
        self.cuts.extend(roots.map(|root| Cut { restriction, root }));
        self.known.insert(member, restriction);
        self.restrictions.push(Restriction { member, coefficients, cuts: start..self.cuts.len() });
        Ok(Some(start..self.cuts.len()))
    }

    /// The member that makes this end, unless the end is infinite.
    pub fn member_at(&self, end: End) -> Option<Member> {
        let End::Cut(cut) = end else { return None };
        Some(self.restrictions[self.cuts[cut].restriction].member)
    }

    /// The nearest cuts of `members` on either side of `x`.
    pub fn place(&mut self, basis: &Basis<C>, members: &[Member], x: &Dyadic) -> Metered<Place> {
        let [mut lower, mut upper] = [End::Bottom, End::Top];
        for &member in members {
            let Some(cuts) = self.cuts_of(basis, member)? else {
                return Ok(Place::Degenerate(member));
            };
            let [mut below, mut above] = [End::Bottom, End::Top];
            for cut in cuts {
                match self.compare_to(cut, x)? {
                    Ordering::Less => below = End::Cut(cut),
                    Ordering::Equal => return Ok(Place::OnACut),
                    Ordering::Greater => {
                        above = End::Cut(cut);
                        break;
                    }
                }
            }
            if self.compare(below, lower)?.is_gt() {
                lower = below;
            }
            if self.compare(above, upper)?.is_lt() {
                upper = above;
            }
        }
        Ok(Place::Inside([lower, upper]))
    }

    fn compare_to(&mut self, cut: usize, x: &Dyadic) -> Metered<Ordering> {
        let Cut { restriction, root } = &mut self.cuts[cut];
        let p = &self.restrictions[*restriction].coefficients;
        self.divisors.meter.charge(50)?;
        root.compare(p, x, self.divisors.meter)
    }

    fn bisect(&mut self, cut: usize) -> Metered<()> {
        let Cut { restriction, root } = &mut self.cuts[cut];
        let p = &self.restrictions[*restriction].coefficients;
        root.bisect(p, self.divisors.meter)
    }

    fn bisect_wider(&mut self, a: usize, b: usize) -> Metered<()> {
        let is_wider = self.cuts[a].root.width() > self.cuts[b].root.width();
        self.bisect(if is_wider { a } else { b })
    }

    pub fn compare(&mut self, a: End, b: End) -> Metered<Ordering> {
        let (a, b) = match (a, b) {
            _ if a == b => return Ok(Ordering::Equal),
            (End::Bottom, _) | (_, End::Top) => return Ok(Ordering::Less),
            (End::Top, _) | (_, End::Bottom) => return Ok(Ordering::Greater),
            (End::Cut(a), End::Cut(b)) => (a, b),
        };
        self.divisors.meter.charge(60)?;
        if self.cuts[a].restriction == self.cuts[b].restriction {
            return Ok(a.cmp(&b));
        }
        let (pair, mut round) = ((a.min(b), a.max(b)), 0);
        loop {
            let (first, second) = (&self.cuts[a].root, &self.cuts[b].root);
            if second.is_exact() {
                return self.compare_to(a, &second.lo.clone());
            } else if first.is_exact() {
                return Ok(self.compare_to(b, &first.lo.clone())?.reverse());
            } else if first.hi <= second.lo {
                return Ok(Ordering::Less);
            } else if second.hi <= first.lo {
                return Ok(Ordering::Greater);
            } else if self.equal.contains(&pair) || (round == PATIENCE && self.coincide(a, b)?) {
                self.equal.insert(pair);
                return Ok(Ordering::Equal);
            }
            self.bisect_wider(a, b)?;
            round += 1;
        }
    }

    /// Whether two cuts with overlapping intervals are one number. They are if the gcd of their
    /// polynomials has a root in the overlap. It has at most one there, a simple one, and none at
    /// the ends.
    fn coincide(&self, a: usize, b: usize) -> Metered<bool> {
        let (a, b, meter) = (&self.cuts[a], &self.cuts[b], self.divisors.meter);
        let [p, q] = [a, b].map(|cut| &self.restrictions[cut.restriction].coefficients);
        let (p, q) = (Recursive::univariate(p), Recursive::univariate(q));
        let common = self.divisors.primitive_gcd(&p, &q)?.to_univariate();
        let (lo, hi) = ((&a.root.lo).max(&b.root.lo), (&a.root.hi).min(&b.root.hi));
        Ok(sign_at(&common, lo, meter)? != sign_at(&common, hi, meter)?)
    }

    /// Points `lo < hi` of the span, which is not empty, that take up a good part of it.
    pub fn core(&mut self, span: Span) -> Metered<[Dyadic; 2]> {
        let whole = |n: i32| Dyadic::new(n.into(), 0);
        let stride =
            |x: &Dyadic, sign: i32| x.minus(&Dyadic::new((-sign).into(), -x.magnitude().max(1)));
        if let [End::Cut(a), End::Cut(b)] = span {
            loop {
                let (first, second) = (&self.cuts[a].root, &self.cuts[b].root);
                if second.lo.minus(&first.hi) > first.width().max(second.width()) {
                    return Ok([first.hi.clone(), second.lo.clone()]);
                }
                self.bisect_wider(a, b)?;
            }
        }
        let ([End::Cut(cut), _] | [_, End::Cut(cut)]) = span else {
            return Ok([whole(-1), whole(1)]);
        };
        loop {
            let root = &self.cuts[cut].root;
            if root.is_exact() || root.width().magnitude() <= (root.lo.magnitude() - 2).max(-1) {
                return Ok(match span[1] {
                    End::Top => [root.hi.clone(), stride(&root.hi, 1)],
                    _ => [stride(&root.lo, -1), root.lo.clone()],
                });
            }
            self.bisect(cut)?;
        }
    }

    /// A short point near the middle of the core, unlike those that `attempt` gave before. The
    /// very shortest points are avoided, as projections tend to vanish on them.
    pub fn sample(&self, [lo, hi]: &[Dyadic; 2], attempt: u64) -> Dyadic {
        let spread = 4 + attempt.min(40) as i64;
        let bits = spread + 3 - hi.minus(lo).magnitude();
        let noise = scramble(attempt << 16 | self.base.len() as u64) >> (63 - spread) | 1;
        let offset = Integer::from(noise as i64 - (1 << spread));
        Dyadic::new(lo.middle(hi).floor(bits) + offset, bits)
    }
}
