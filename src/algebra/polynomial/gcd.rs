//! Greatest common divisors and square-free factors, both up to a constant factor.
//!
//! Most pairs are coprime, which their images modulo a prime show. For the others over the
//! integers, the gcd of two large values usually spells out the gcd in its digits (the heuristic of
//! Char, Geddes and Gonnet); trial division and the degree of the images confirm it. What is left
//! goes to the subresultant sequence.

use super::meter::{Meter, Metered};
use super::prime::Prime;
use super::recursive::Recursive::{self, Constant, Main};
use super::recursive::scramble;
use super::reduction::Reduction;
use super::resultant::{exact_quotient, last_subresultant};
use super::ring::Ring;
use crate::kernel::arithmetic::Field;
use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivRound, Gcd};
use malachite::base::num::basic::traits::One;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use std::rc::Rc;
use std::sync::Arc;

/// The longest value, in bits, that the heuristic takes a gcd of.
const MAX_HEURISTIC_BITS: u64 = 1 << 21;

/// What gcds are computed with. Every polynomial returned is normalised.
#[derive(Clone)]
pub struct Divisors<'a> {
    pub reduction: Rc<Reduction>,
    pub meter: &'a Meter,
}

impl<'a> Divisors<'a> {
    /// For polynomials over this field, or else over the rationals.
    pub fn new(field: Option<&Arc<Field>>, meter: &'a Meter) -> Self {
        let reduction = Prime::large().find_map(|prime| Reduction::new(prime, field));
        Self { reduction: Rc::new(reduction.expect("an integer has few prime factors")), meter }
    }

    /// The gcd of two polynomials that are not zero.
    pub fn gcd<C: Ring>(&self, a: &Recursive<C>, b: &Recursive<C>) -> Metered<Recursive<C>> {
        let (a, b) = if a.variable() < b.variable() { (b, a) } else { (a, b) };
        if b.variable() < a.variable() || b.variable().is_none() {
            return self.gcd_of_all(a.coefficients().iter().chain([b]));
        }
        let ((content_a, a), (content_b, b)) = (self.split(a)?, self.split(b)?);
        let content = self.gcd(&content_a, &content_b)?;
        let product = content.times(&self.primitive_gcd(&a, &b)?, self.meter)?;
        product.normalised(self.meter)
    }

    fn gcd_of_all<'p, C: Ring + 'p>(
        &self,
        list: impl Iterator<Item = &'p Recursive<C>>,
    ) -> Metered<Recursive<C>> {
        let mut list: Vec<_> = list.filter(|p| !p.is_zero()).collect();
        list.sort_by_key(|p| (p.variable(), p.degree()));
        let mut common = list[0].clone();
        for p in &list[1..] {
            if common.variable().is_none() {
                break;
            }
            common = self.gcd(&common, p)?;
        }
        match common {
            Constant(_) => Ok(Recursive::one()),
            common => common.normalised(self.meter),
        }
    }

    /// The content, which is the gcd of the coefficients in the main variable, and the rest.
    pub fn split<C: Ring>(&self, p: &Recursive<C>) -> Metered<(Recursive<C>, Recursive<C>)> {
        let content = self.gcd_of_all(p.coefficients().iter())?;
        let rest = match content {
            Constant(_) => p.clone(),
            Main(..) => exact_quotient(p, &content, self.meter)?,
        };
        Ok((content, rest.normalised(self.meter)?))
    }

    /// The gcd of two polynomials with the same main variable, one of which has no content.
    pub fn primitive_gcd<C: Ring>(
        &self,
        a: &Recursive<C>,
        b: &Recursive<C>,
    ) -> Metered<Recursive<C>> {
        let (reduction, meter) = (&self.reduction, self.meter);
        meter
            .charge((8 * (a.degree() + 8) * (b.degree() + 8) * reduction.width().pow(2)) as u64)?;
        let images = a.image(reduction).zip(b.image(reduction));
        let degree = images.and_then(|(a, b)| reduction.gcd_degree(&a, &b));
        if degree == Some(0) {
            return Ok(Recursive::one());
        }
        let guess = match [a, b].into_iter().find(|p| Some(p.degree()) == degree) {
            Some(whole) => Some(whole.clone()),
            None => guess_gcd(a, b, meter)?,
        };
        if let Some(guess) = guess
            && guess.variable() == a.variable()
            && Some(guess.degree()) == degree
        {
            let guess = self.split(&guess)?.1;
            if a.quotient(&guess, meter)?.is_some() && b.quotient(&guess, meter)?.is_some() {
                return Ok(guess);
            }
        }
        let last = last_subresultant(a, b, meter)?;
        if last.variable() < a.variable() {
            return Ok(Recursive::one());
        }
        Ok(self.split(&last)?.1)
    }

    /// The gcd of a polynomial without content and its derivative.
    pub fn repeated_part<C: Ring>(&self, p: &Recursive<C>) -> Metered<Recursive<C>> {
        if p.degree() < 2 {
            return Ok(Recursive::one());
        }
        self.primitive_gcd(p, &p.derivative(self.meter)?)
    }

    /// Square-free, coprime polynomials without content. `p`, which is not zero, is a constant
    /// times a product of their powers.
    pub fn square_free_factors<C: Ring>(&self, p: &Recursive<C>) -> Metered<Vec<Recursive<C>>> {
        let Some(variable) = p.variable() else {
            return Ok(Vec::new());
        };
        let (content, mut p) = self.split(p)?;
        let mut factors = self.square_free_factors(&content)?;
        let zeros = p.coefficients().iter().take_while(|c| c.is_zero()).count();
        if zeros > 0 {
            factors.push(Main(variable, vec![Recursive::default(), Recursive::one()]));
            p = Recursive::new(variable, p.coefficients()[zeros..].to_vec());
        }
        // Musser's loop: `simple` has each factor that is left once, and `repeated` the surplus.
        let mut repeated = self.repeated_part(&p)?;
        let mut simple = exact_quotient(&p, &repeated, self.meter)?;
        while repeated.variable().is_some() {
            let common = self.gcd(&simple, &repeated)?;
            factors.push(exact_quotient(&simple, &common, self.meter)?);
            repeated = exact_quotient(&repeated, &common, self.meter)?;
            simple = common;
        }
        factors.push(simple);
        factors.retain(|factor| factor.variable().is_some());
        let normalise = |factor: Recursive<C>| factor.normalised(self.meter);
        factors.into_iter().map(normalise).collect()
    }
}

/// Probably a small multiple of the gcd of two integer polynomials.
fn guess_gcd<C: Ring>(
    a: &Recursive<C>,
    b: &Recursive<C>,
    meter: &Meter,
) -> Metered<Option<Recursive<C>>> {
    let (Some(x), Some(y)) = (a.leading_number().as_integer(), b.leading_number().as_integer())
    else {
        return Ok(None);
    };
    let Some(variable) = a.variable().max(b.variable()) else {
        for _ in 0..8 {
            meter.charge_product(x.words(), y.words())?;
        }
        let gcd = x.unsigned_abs_ref().gcd(y.unsigned_abs_ref());
        return Ok(Some(Constant(Integer::from(gcd).into())));
    };
    let height = |p: &Recursive<C>| {
        let mut bits = 0;
        p.for_each_term(&mut |_, c| bits = bits.max(c.magnitude() as u64));
        bits
    };
    let bits = height(a).min(height(b)) + 48;
    if bits * a.degree().max(b.degree()) as u64 > MAX_HEURISTIC_BITS {
        return Ok(None);
    }
    let base = (Integer::ONE << bits) + Integer::from(scramble(bits) >> 24 | 1);
    let point = Constant(C::from(base.clone()));
    let value = |p: &Recursive<C>| {
        let mut coefficients = p.coefficients_in(variable).iter().rev();
        coefficients.try_fold(Recursive::default(), |sum, c| {
            let mut next = c.clone();
            next.add_product(&sum, &point, false, meter)?;
            Ok(next)
        })
    };
    let Some(values) = guess_gcd(&value(a)?, &value(b)?, meter)? else {
        return Ok(None);
    };
    let mut terms = Vec::new();
    values.for_each_term(&mut |powers, c| terms.push((powers.to_vec(), c)));
    let mut digits: Vec<Recursive<C>> = Vec::new();
    for (mut powers, c) in terms {
        powers.retain(|(_, exponent)| *exponent > 0);
        powers.reverse();
        let mut rest = c.as_integer().cloned().unwrap_or_default();
        let mut place = 0;
        while rest != 0 {
            meter.charge_product(rest.words(), 2 * base.words())?;
            let higher = (&rest).div_round(&base, Nearest).0;
            digits.resize_with(digits.len().max(place + 1), Recursive::default);
            digits[place].add_term(&powers, &C::from(rest - &higher * &base));
            (rest, place) = (higher, place + 1);
        }
    }
    Ok(Some(Recursive::new(variable, digits)))
}
