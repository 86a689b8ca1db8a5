//! Solids in homogeneous coordinates, as cdd, lrs and polymake give them: rows of four numbers that
//! are points or half-spaces.
//!
//! Half-spaces are intersected exactly, by the double description method (Motzkin, Raiffa, Thompson
//! and Thrall, 1953): the cone of all `(w, wx, wy, wz)` is cut by one row after another.

use super::file::at_most;
use super::mesh::Mesh;
use crate::algebra::number::Real;
use crate::algebra::number::vector::{dot, neg, scaled, sub};
use crate::{Error, Result};
use itertools::{Itertools, iproduct};
use std::array::from_fn;

/// The most half-spaces in a file. The work grows with their square.
const MAX_HALF_SPACES: usize = 1000;

pub type Vec4 = [Real; 4];

fn unbounded() -> Error {
    Error::input("the polyhedron is unbounded: it has a ray")
}

/// The row of four words.
pub fn row(mesh: &mut Mesh, words: &[impl AsRef<str>]) -> Result<Vec4> {
    let numbers: Vec<_> = words.iter().map(|word| mesh.number(word.as_ref())).try_collect()?;
    numbers.try_into().map_err(|_| {
        Error::input(format!("a row has {} numbers, and three dimensions need 4", words.len()))
    })
}

/// The points `(x, y, z)/w` of rows `(w, x, y, z)`.
pub fn points(mut rows: Vec<Vec4>) -> Result<Mesh> {
    Real::unify(rows.iter_mut().flatten())?;
    let point = |[w, x, y, z]: Vec4| match w.recip() {
        _ if w.sign().is_lt() => Err(Error::input("the first number of a point is negative")),
        Some(factor) => Ok(scaled(&[x, y, z], &factor)),
        None => Err(unbounded()),
    };
    Mesh::of(rows.into_iter().map(point).try_collect()?)
}

/// An edge of the cone, and the rows so far that vanish on it, in ascending order.
struct Ray {
    direction: Vec4,
    tight: Vec<usize>,
}

/// `a` less the multiple of `b` that makes `row` vanish, with its largest coordinate 1 or −1.
fn eliminate(row: &Vec4, a: &Vec4, b: &Vec4) -> Vec4 {
    let rest = sub(&scaled(a, &dot(row, b)), &scaled(b, &dot(row, a)));
    let largest = rest.iter().map(Real::abs).max().and_then(|x| x.recip());
    scaled(&rest, &largest.expect("the two are independent"))
}

/// The corners of the set where `b + a·x ≥ 0` for all rows `(b, a)`, in descending order.
pub fn intersection(mut rows: Vec<Vec4>) -> Result<Mesh> {
    at_most(MAX_HALF_SPACES, "half-spaces", rows.len())?;
    Real::unify(rows.iter_mut().flatten())?;
    let axis = |i: usize| from_fn(|j| Real::from(i64::from(i == j)));
    let (mut lines, mut rays) = ((0..4).map(axis).collect_vec(), Vec::<Ray>::new());
    for (index, row) in [axis(0)].iter().chain(&rows).enumerate() {
        if let Some(at) = lines.iter().position(|line| !dot(row, line).is_zero()) {
            let line = lines.remove(at);
            let line = if dot(row, &line).sign().is_gt() { line } else { neg(&line) };
            let others = rays.iter_mut().map(|ray| &mut ray.direction).chain(&mut lines);
            others.for_each(|other| *other = eliminate(row, other, &line));
            rays.iter_mut().for_each(|ray| ray.tight.push(index));
            rays.push(Ray { direction: line, tight: (0..index).collect() });
        } else {
            rays = cut(rays, row, index, lines.len());
        }
    }
    if rays.iter().all(|ray| ray.direction[0].is_zero()) {
        return Err(Error::input("the solid is empty: no point lies in all the half-spaces"));
    }
    let mut mesh = points(rays.into_iter().map(|ray| ray.direction).collect())?;
    mesh.points.sort_by(|p, q| q.cmp(p));
    if lines.is_empty() { Ok(mesh) } else { Err(unbounded()) }
}

/// Keeps the rays within a half-space, and adds one between neighbours on its two sides.
fn cut(mut rays: Vec<Ray>, row: &Vec4, index: usize, lines: usize) -> Vec<Ray> {
    let signs = rays.iter().map(|ray| dot(row, &ray.direction).sign()).collect_vec();
    let holds = |ray: &Ray, row: &usize| ray.tight.binary_search(row).is_ok();
    let outside = signs.iter().positions(|sign| sign.is_lt());
    let inside = signs.iter().positions(|sign| sign.is_gt());
    let between = iproduct!(outside, inside).filter_map(|(i, j)| {
        let mut tight = rays[i].tight.iter().copied().filter(|k| holds(&rays[j], k)).collect_vec();
        let sharing = rays.iter().filter(|ray| tight.iter().all(|k| holds(ray, k)));
        (tight.len() + lines >= 2 && sharing.count() == 2).then(|| {
            tight.push(index);
            Ray { direction: eliminate(row, &rays[i].direction, &rays[j].direction), tight }
        })
    });
    let new = between.collect_vec();
    signs.iter().positions(|sign| sign.is_eq()).for_each(|i| rays[i].tight.push(index));
    let kept = rays.into_iter().zip(signs).filter(|(_, sign)| sign.is_ge());
    kept.map(|(ray, _)| ray).chain(new).collect()
}
