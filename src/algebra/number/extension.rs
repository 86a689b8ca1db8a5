//! Growing, joining and shrinking number fields.
//!
//! The new field and the images in it are guesses. They are accepted by one exact test: a number
//! that satisfies a root's polynomial and lies in its isolating interval is that root.

use super::generator::{Algebra, Linear, cost, too_large};
use super::root::Root;
use super::sieve::{self, BRIEF, THOROUGH};
use super::{modular, turn};
use crate::kernel::arithmetic::embedding::Subfield;
use crate::kernel::arithmetic::field::MAX_DEGREE;
use crate::kernel::arithmetic::{Embedding, Field, Real, Shortcuts};
use crate::{Error, Result};
use itertools::Itertools;
use malachite::Rational;
use malachite::base::num::basic::traits::Zero;
use std::any::Any;
use std::sync::Arc;

/// Up to this degree, Euclid's algorithm finds a reciprocal sooner than images modulo primes do.
const EUCLID_DEGREE: usize = 8;

impl Shortcuts for Real {
    fn in_one_field(pair: [&Real; 2]) -> Option<[Real; 2]> {
        let mut pair = pair.map(Real::clone);
        Real::unify(&mut pair).ok().map(|()| pair)
    }

    fn guess_reciprocal(x: &Real) -> Option<Real> {
        (x.field()?.degree() > EUCLID_DEGREE).then(|| modular::reciprocal(x))?
    }
}

fn subfield(field: &Arc<Field>, image: &Real) -> Result<Subfield> {
    Ok(Embedding::new(field, image).ok_or_else(too_large)?.subfield)
}

/// The fields that this one was built from. They only save work.
fn subfields(field: &Field) -> &[Subfield] {
    let origin = field.origin.get().and_then(|origin| (&**origin as &dyn Any).downcast_ref());
    origin.map_or(&[], Vec::<Subfield>::as_slice)
}

/// `x` written in `field`, if that was built from the field of `x`.
pub fn lift(x: &Real, field: &Arc<Field>) -> Option<Real> {
    if x.field().is_none_or(|own| own == field) {
        return Some(x.clone());
    }
    subfields(field).iter().find_map(|sub| {
        Some(lift(x, &sub.field)?.with_parts(|p, d| sub.at_image(p, d, Some(field))))
    })
}

/// The root as a number of `field` or of a field that it was built from; the smaller are cheaper.
fn find_below(field: &Arc<Field>, root: &Root) -> Option<Real> {
    subfields(field).first().and_then(|sub| {
        let polynomial =
            root.polynomial.iter().map(|c| lift(c, &sub.field)).collect::<Option<_>>()?;
        find_below(&sub.field, root).or_else(|| {
            let line =
                sieve::factor(Some(&sub.field), &Root { polynomial, ..root.clone() }, 1, THOROUGH)?;
            (line.len() == 2).then(|| -&line[0])
        })
    })
}

/// The root as a number in `field`, in one that it was built from, or in a new one built from it.
/// `field` must have been built from the fields of the root's coefficients.
pub fn adjoin(field: Option<&Arc<Field>>, root: &Root) -> Result<Real> {
    adjoin_within(field, root, THOROUGH)
}

/// The root of a rational polynomial, whose factors are sought only where that is quick.
pub fn adjoin_briefly(root: &Root) -> Result<Real> {
    adjoin_within(None, root, BRIEF)
}

fn adjoin_within(field: Option<&Arc<Field>>, root: &Root, effort: u64) -> Result<Real> {
    let mut least = root.clone();
    if let Some(field) = field {
        if let Some(x) = find_below(field, root).filter(|x| root.equals(x)) {
            return Ok(x);
        }
        least.polynomial = root
            .polynomial
            .iter()
            .map(|c| lift(c, field))
            .collect::<Option<_>>()
            .ok_or_else(too_large)?;
    }
    let width = field.map_or(1, |field| field.degree());
    while let Some(factor) = sieve::factor(field, &least, MAX_DEGREE / width, effort) {
        least.polynomial = factor;
    }
    let x = match &least.polynomial[..] {
        [constant, _] => -constant,
        _ => extend(&Algebra { field, root: &least })?,
    };
    if root.equals(&x) { Ok(x) } else { Err(too_large()) }
}

/// A guess at `α`, in a new field that has the algebra's field as a subfield.
fn extend(algebra: &Algebra) -> Result<Real> {
    let degree = algebra.dimension();
    if degree > MAX_DEGREE {
        return Err(Error::input(format!(
            "the numbers need a field of degree {degree}; the limit is {MAX_DEGREE}"
        )));
    }
    let theta = algebra.field.map_or_else(Real::zero, Real::generator);
    let q = &algebra.root.polynomial;
    // The mean of α's conjugates is taken off, and the sign made positive: so every way to a
    // quadratic field ends at the same square root.
    let mean = -&q[q.len() - 2] / Real::from(q.len() as i64 - 1);
    let centre = mean.bounds(64).0;
    let sign = Real::from(if algebra.root.bounds(64).0 < centre { -1 } else { 1 });
    let centred = [-mean * &sign, sign];
    let sums = (1..=degree as i64 * 2)
        .flat_map(|s| [s, -s])
        .map(|s| [Real::from(s) * &theta, Real::one()]);
    let simple = [
        centred,
        [Real::zero(), Real::one()],
        [Real::zero(), theta.clone()],
        [theta.clone(), Real::from(2)],
    ];
    let count = match algebra.field {
        None if degree == 2 => 1,
        None => 2,
        Some(_) => usize::MAX,
    };
    let generator =
        algebra.choose(simple.into_iter().chain(sums).take(count), degree).ok_or_else(too_large)?;
    let (field, images) =
        algebra.build(generator, &[[Real::zero(), Real::one()], [theta, Real::zero()]])?;
    let below = algebra.field.map(|below| subfield(below, &images[1])).transpose()?;
    field.origin.get_or_init(|| Box::new(Vec::from_iter(below)));
    Ok(images[0].clone())
}

/// A field that both are known to lie in: `first`, `second`, or one built from them.
pub fn join(first: &Arc<Field>, second: &Arc<Field>) -> Result<Arc<Field>> {
    let (large, small) =
        if second.degree() > first.degree() { (second, first) } else { (first, second) };
    for (outer, inner) in [(large, small), (small, large)] {
        if lift(&Real::generator(inner), outer).is_some() {
            return Ok(Arc::clone(outer));
        }
    }
    let images = match turn::join(large, small) {
        Some(images) => images,
        None => [Real::generator(large), adjoin(Some(large), &Root::generator(small))?],
    };
    // A fresh copy, so that no field that is in use learns anything and results repeat.
    let mut fields = images.iter().filter_map(Real::field);
    let top = fields.find(|top| images.iter().all(|x| lift(x, top).is_some())).unwrap_or(large);
    let (lo, hi) = top.isolating_interval();
    let joined = Field::new(top.polynomial().to_vec(), lo, hi)?;
    let inside = |field, image| subfield(field, &lift(image, top).ok_or_else(too_large)?);
    let mut below = vec![inside(small, &images[1])?];
    if top == large {
        below.splice(0..0, subfields(large).iter().cloned());
    } else {
        below.insert(0, inside(large, &images[0])?);
    }
    joined.origin.get_or_init(|| Box::new(below));
    Ok(joined)
}

impl Real {
    /// Rewrites the numbers, with the same values, in one field.
    pub fn unify<'a>(numbers: impl IntoIterator<Item = &'a mut Real>) -> Result<()> {
        let mut numbers: Vec<_> = numbers.into_iter().collect();
        let mut fields: Vec<Arc<Field>> = Vec::new();
        for field in numbers.iter().filter_map(|x| x.field()) {
            if !fields.iter().any(|known| Arc::ptr_eq(known, field)) {
                fields.push(Arc::clone(field));
            }
        }
        fields.sort_by_key(|field| std::cmp::Reverse(field.degree()));
        let [first, others @ ..] = &fields[..] else {
            return Ok(());
        };
        let common =
            others.iter().try_fold(Arc::clone(first), |common, field| join(&common, field))?;
        for x in
            numbers.iter_mut().filter(|x| x.field().is_some_and(|own| !Arc::ptr_eq(own, &common)))
        {
            let lifted = lift(x, &common).ok_or_else(too_large)?;
            **x = lifted.with_parts(|p, d| Real::fraction(&common, p.to_vec(), d.clone()));
        }
        Ok(())
    }

    /// Like [`Real::unify`], but the field is the smallest that holds the numbers, and has a short
    /// polynomial. The steps of an expression often pass through a larger one.
    pub fn tighten<'a>(numbers: impl IntoIterator<Item = &'a mut Real>) -> Result<()> {
        let mut numbers: Vec<_> = numbers.into_iter().filter(|x| x.field().is_some()).collect();
        Self::unify(numbers.iter_mut().map(|x| &mut **x))?;
        let sizes: Vec<_> = numbers
            .iter()
            .filter(|x| x.field().is_some())
            .map(|x| x.abs())
            .sorted()
            .dedup()
            .collect();
        if let Some(rewritten) =
            sizes.first().and_then(Real::field).and_then(|field| shrink(field, &sizes))
        {
            for x in numbers {
                if let Ok(i) = sizes.binary_search(&x.abs()) {
                    *x = if x.sign().is_lt() { -&rewritten[i] } else { rewritten[i].clone() };
                }
            }
        }
        Ok(())
    }
}

/// The numbers in a field that is smaller or has a much shorter polynomial, if one is found.
fn shrink(field: &Arc<Field>, numbers: &[Real]) -> Option<Vec<Real>> {
    if field.degree() <= 2 {
        return None;
    }
    let algebra = Algebra { field: Some(field), root: &Root::rational(&Rational::ZERO) };
    let plain = |x: Real| -> Linear { [x, Real::zero()] };
    let weighted = |seed: i64| {
        numbers
            .iter()
            .zip(1..)
            .fold(Real::zero(), |sum, (x, i)| sum + x * Real::from((seed + i).pow(3) % 1009))
    };
    let degree =
        (1..3).filter_map(|seed| algebra.degrees(&plain(weighted(17 * seed))).next()).max()?;
    let short: Vec<_> = numbers.iter().sorted_by_key(|x| x.height()).take(12).collect();
    let pairs = short
        .iter()
        .enumerate()
        .flat_map(|(i, a)| short[..i].iter().flat_map(move |b| [*a + *b, *a - *b]));
    let candidates =
        short.iter().copied().cloned().chain(pairs.take(40)).chain([17, 34].map(weighted));
    let (polynomial, gamma) = algebra.choose(candidates.map(plain), degree)?;
    if degree == field.degree() && 3 * cost(&polynomial) > 2 * cost(field.polynomial()) {
        return None;
    }
    let old_gamma = gamma[0].clone();
    let (small, images) = algebra
        .build((polynomial, gamma), &numbers.iter().cloned().map(plain).collect_vec())
        .ok()?;
    let back = Embedding::new(&small, &old_gamma)?;
    if !images.iter().zip(numbers).all(|(image, x)| back.lift(image) == *x) {
        return None;
    }
    if degree == 2 {
        // Adjoining the generator to the rationals finds the plain square root.
        let plain = Embedding::new(&small, &adjoin(None, &Root::generator(&small)).ok()?)?;
        return Some(images.iter().map(|x| plain.lift(x)).collect());
    }
    Some(images)
}
