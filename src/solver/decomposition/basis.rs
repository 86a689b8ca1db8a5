//! The square-free, coprime basis of a decomposition, and the projections of its members.
//!
//! The basis grows as conflicts call for new polynomials. A newcomer that shares a factor with a
//! member splits that member, so a list of members from earlier must go through
//! [`Basis::current`]. In the first variable nothing is projected, and members may share factors.

use crate::algebra::polynomial::gcd::Divisors;
use crate::algebra::polynomial::meter::{Metered, Stop};
use crate::algebra::polynomial::recursive::Recursive;
use crate::algebra::polynomial::reduction::Image;
use crate::algebra::polynomial::resultant::{discriminant, exact_quotient, resultant};
use crate::algebra::polynomial::ring::Ring;
use std::collections::HashMap;

/// A polynomial of the basis, now or once.
pub type Member = usize;

struct Entry<C> {
    /// Square-free and normalised, with no content and no lack of a variable.
    polynomial: Recursive<C>,
    image: Option<Image>,
    /// The two factors that have replaced it.
    parts: Option<[Member; 2]>,
}

pub struct Basis<'a, C> {
    pub divisors: Divisors<'a>,
    entries: Vec<Entry<C>>,
    /// For each main variable, the members that have not been split.
    levels: HashMap<usize, Vec<Member>>,
    by_image: HashMap<Option<Image>, Vec<Member>>,
    projections: HashMap<(Member, Member), Vec<Member>>,
}

impl<'a, C: Ring> Basis<'a, C> {
    pub fn new(divisors: Divisors<'a>) -> Self {
        Self {
            divisors,
            entries: Vec::new(),
            levels: HashMap::new(),
            by_image: HashMap::new(),
            projections: HashMap::new(),
        }
    }

    pub fn polynomial(&self, member: Member) -> &Recursive<C> {
        &self.entries[member].polynomial
    }

    /// The main variable of a member.
    pub fn level(&self, member: Member) -> usize {
        let variable = self.polynomial(member).variable();
        variable.expect("no member is constant")
    }

    /// Members of today's basis whose product has the same zeros as that of `members`, ascending.
    pub fn current(&self, mut members: Vec<Member>) -> Vec<Member> {
        let mut current = Vec::with_capacity(members.len());
        while let Some(member) = members.pop() {
            match self.entries[member].parts {
                Some(parts) => members.extend(parts),
                None => current.push(member),
            }
        }
        current.sort_unstable();
        current.dedup();
        current
    }

    /// Members whose product has the same zeros as `p`.
    pub fn factors(&mut self, p: &Recursive<C>) -> Metered<Vec<Member>> {
        if p.is_zero() {
            // Every projection passes here, so a basis that was not coprime and square-free could
            // not go unnoticed.
            return Err(Stop::Unable("internal error: a projection vanished"));
        }
        let mut members = Vec::new();
        for factor in self.divisors.square_free_factors(p)? {
            self.insert(factor, &mut members)?;
        }
        Ok(members)
    }

    /// The factors of the resultant of two members of one level. For a member and itself, those of
    /// its leading coefficient and discriminant.
    pub fn project(&mut self, a: Member, b: Member) -> Metered<&[Member]> {
        let (key, meter) = ((a.min(b), a.max(b)), self.divisors.meter);
        meter.charge(60)?;
        if !self.projections.contains_key(&key) {
            let (p, q) = (self.polynomial(a), self.polynomial(b));
            let projections = if a == b {
                vec![p.leading().clone(), discriminant(p, meter)?]
            } else {
                vec![resultant(p, q, meter)?]
            };
            let mut members = Vec::new();
            for projection in &projections {
                members.extend(self.factors(projection)?);
            }
            self.projections.insert(key, members);
        }
        Ok(&self.projections[&key])
    }

    /// Appends to `members` the factors of `p`, which is like the polynomial of an entry. A stop
    /// at any point leaves the basis coprime.
    fn insert(&mut self, mut p: Recursive<C>, members: &mut Vec<Member>) -> Metered<()> {
        let Divisors { reduction, meter } = self.divisors.clone();
        let mut image = p.image(&reduction);
        let mut alike = self.by_image.get(&image).into_iter().flatten();
        if let Some(&known) = alike.find(|&&member| *self.polynomial(member) == p) {
            members.push(known);
            return Ok(());
        }
        let level = p.variable().filter(|level| *level > 0);
        let rivals = level.and_then(|level| self.levels.get(&level).cloned());
        for rival in rivals.unwrap_or_default() {
            let q = self.polynomial(rival);
            meter.charge(
                (4 * (p.degree() + 4) * (q.degree() + 4) * reduction.width().pow(2)) as u64,
            )?;
            if let (Some(a), Some(b)) = (&image, &self.entries[rival].image)
                && reduction.gcd_degree(a, b) == Some(0)
            {
                continue;
            }
            let common = self.divisors.primitive_gcd(&p, q)?;
            if common.variable().is_none() {
                continue;
            }
            let rest = exact_quotient(q, &common, meter)?.normalised(meter)?;
            p = exact_quotient(&p, &common, meter)?.normalised(meter)?;
            if rest.variable().is_none() {
                members.push(rival);
            } else {
                let parts = [self.push(common), self.push(rest)];
                self.entries[rival].parts = Some(parts);
                let peers = self.levels.entry(self.level(rival)).or_default();
                peers.retain(|&member| member != rival);
                members.push(parts[0]);
            }
            if p.variable().is_none() {
                return Ok(());
            }
            image = p.image(&reduction);
        }
        members.push(self.push(p));
        Ok(())
    }

    fn push(&mut self, polynomial: Recursive<C>) -> Member {
        let member = self.entries.len();
        let image = polynomial.image(&self.divisors.reduction);
        self.by_image.entry(image.clone()).or_default().push(member);
        self.entries.push(Entry { polynomial, image, parts: None });
        let peers = self.levels.entry(self.level(member)).or_default();
        peers.push(member);
        member
    }
}
