//! Resultants and discriminants, up to sign.
//!
//! The subresultant remainder sequence of Collins and Brown works over any coefficients, and is
//! the faster way when a degree is small or the variables are many. Other integer polynomials go
//! to [`modular`].

use super::meter::{Meter, Metered, Stop};
use super::modular;
use super::recursive::Recursive;
use super::ring::Ring;

/// The resultant of two polynomials with the same main variable.
pub fn resultant<C: Ring>(
    a: &Recursive<C>,
    b: &Recursive<C>,
    meter: &Meter,
) -> Metered<Recursive<C>> {
    if a.degree().min(b.degree()) >= 3
        && let Some(resultant) = modular::resultant(a, b, meter)?
    {
        return Ok(resultant);
    }
    let last = last_subresultant(a, b, meter)?;
    let is_common_factor = last.variable() == a.variable();
    Ok(if is_common_factor { Recursive::default() } else { last })
}

/// The discriminant in the main variable.
pub fn discriminant<C: Ring>(p: &Recursive<C>, meter: &Meter) -> Metered<Recursive<C>> {
    if p.degree() < 2 {
        return Ok(Recursive::one());
    }
    let resultant = resultant(p, &p.derivative(meter)?, meter)?;
    exact_quotient(&resultant, p.leading(), meter)
}

/// A quotient that theory says is exact. It is checked all the same.
pub fn exact_quotient<C: Ring>(
    a: &Recursive<C>,
    b: &Recursive<C>,
    meter: &Meter,
) -> Metered<Recursive<C>> {
    let fault = Stop::Unable("internal error: a division left a remainder");
    a.quotient(b, meter)?.ok_or(fault)
}

/// The resultant, if it is not zero; otherwise the gcd times a polynomial in the lower variables.
pub fn last_subresultant<C: Ring>(
    a: &Recursive<C>,
    b: &Recursive<C>,
    meter: &Meter,
) -> Metered<Recursive<C>> {
    let (mut a, mut b) = (a.clone(), b.clone());
    if a.degree() < b.degree() {
        std::mem::swap(&mut a, &mut b);
    }
    let (mut g, mut h) = (Recursive::one(), Recursive::one());
    // `lead^n / h^(n−1)`: the principal subresultant coefficient after a drop of `n` degrees.
    let principal = |lead: &Recursive<C>, h: &Recursive<C>, n: usize| match n {
        0 => Ok(h.clone()),
        1 => Ok(lead.clone()),
        _ => exact_quotient(&lead.power(n, meter)?, &h.power(n - 1, meter)?, meter),
    };
    while b.variable() == a.variable() {
        let drop = a.degree() - b.degree();
        let remainder = pseudo_remainder(&a, &b, meter)?;
        if remainder.is_zero() {
            return Ok(b);
        }
        let divisor = g.times(&h.power(drop, meter)?, meter)?;
        a = std::mem::replace(&mut b, exact_quotient(&remainder, &divisor, meter)?);
        g = a.leading().clone();
        h = principal(&g, &h, drop)?;
    }
    principal(&b, &h, a.degree())
}

/// The remainder of `lead(b)^(deg a − deg b + 1)·a` by `b`.
fn pseudo_remainder<C: Ring>(
    a: &Recursive<C>,
    b: &Recursive<C>,
    meter: &Meter,
) -> Metered<Recursive<C>> {
    let mut rest = a.coefficients().to_vec();
    let lower = &b.coefficients()[..b.degree()];
    while rest.len() > lower.len() {
        let top = rest.pop().expect("it is longer than another list");
        for c in &mut rest {
            *c = c.times(b.leading(), meter)?;
        }
        for (c, d) in rest.iter_mut().rev().zip(lower.iter().rev()) {
            c.add_product(&top, d, true, meter)?;
        }
    }
    Ok(Recursive::new(a.variable().unwrap_or(0), rest))
}
