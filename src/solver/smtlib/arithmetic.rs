//! Numerals, and the metered expansion of sums and products.

use crate::algebra::number::vector::Scalar;
use crate::algebra::polynomial::meter::{Meter, Metered, Stop};
use crate::algebra::polynomial::sparse::Polynomial;
use crate::solver::formula::words_of;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::{Natural, Rational};
use std::rc::Rc;

pub const MAX_DEGREE: u32 = 2000;
const MAX_DIGITS: usize = 100_000;
/// The longest coefficient that is computed with, in 64-bit words.
const MAX_WORDS: u64 = 1 << 14;

/// An expanded real term.
pub type Term = Rc<Polynomial<Rational>>;

/// The value of `123` or `1.25`, and of `-1.25`, which is not standard but common.
pub fn numeral(word: &str) -> Option<Rational> {
    let size = word.strip_prefix('-').unwrap_or(word);
    let (whole, fraction) = size.split_once('.').unwrap_or((size, ""));
    let digits = format!("{whole}{fraction}");
    if whole.is_empty() || digits.len() > MAX_DIGITS || !digits.bytes().all(|b| b.is_ascii_digit())
    {
        return None;
    }
    let unit = Natural::from(10u32).pow(fraction.len() as u64);
    let value = Rational::from_naturals(digits.parse().ok()?, unit);
    Some(if size.len() < word.len() { -value } else { value })
}

/// The length of the longest coefficient, and the work of handling one term apart from that.
fn size(p: &Term) -> Metered<(u64, u64)> {
    let words = p.terms().map(|(_, c)| words_of(c)).max().unwrap_or(0);
    let variables = p.terms().map(|(exponents, _)| exponents.len()).max();
    if words > MAX_WORDS {
        return Err(Stop::Unable("a number has more than a million bits"));
    }
    Ok((words, 100 + 8 * variables.unwrap_or(0) as u64))
}

/// The sum of the terms, each subtracted if it comes with `true`.
pub fn sum<'a>(parts: impl IntoIterator<Item = (&'a Term, bool)>, meter: &Meter) -> Metered<Term> {
    let mut total = std::collections::BTreeMap::<&[u32], Rational>::new();
    for (part, subtract) in parts {
        let (_, handling) = size(part)?;
        for (exponents, c) in part.terms() {
            let entry = total.entry(exponents).or_default();
            meter.charge(handling)?;
            meter.charge_product(words_of(entry) + 4, 4 * words_of(c))?;
            if subtract {
                *entry -= c;
            } else {
                *entry += c;
            }
        }
    }
    let terms = total.into_iter().map(|(exponents, c)| (exponents.to_vec(), c));
    Ok(Rc::new(Polynomial::from_terms(terms)))
}

pub fn product(a: &Term, b: &Term, meter: &Meter) -> Metered<Term> {
    if a.degree() + b.degree() > MAX_DEGREE {
        return Err(Stop::Unable("a polynomial has a degree above 2000"));
    }
    let ((words_a, handling_a), (words_b, handling_b)) = (size(a)?, size(b)?);
    let (short, long) = if a.terms().len() < b.terms().len() { (a, b) } else { (b, a) };
    let mut total = std::collections::BTreeMap::<Vec<u32>, Rational>::new();
    for (exponents, c) in short.terms() {
        for _ in long.terms() {
            meter.charge(handling_a + handling_b)?;
            meter.charge_product(words_a + words_b, 4 * (words_a + words_b))?;
        }
        let row = Polynomial::from_terms([(exponents.to_vec(), c.clone())]).times(long);
        if short.terms().len() == 1 {
            return Ok(Rc::new(row));
        }
        for (exponents, c) in row.terms() {
            let entry = total.entry(exponents.to_vec()).or_default();
            meter.charge_product(words_of(entry), words_of(c))?;
            *entry += c;
        }
    }
    Ok(Rc::new(Polynomial::from_terms(total)))
}
