//! The exact solid that a rounded one approximates.
//!
//! If that is none of the catalogue's, the vertices are averaged over the approximate symmetries.
//! One vertex of each orbit gets short coordinates, and the exact group makes the others. That may
//! split faces. Then the planes of the faces get short coordinates first, and each vertex is put on its
//! planes. That keeps the faces whole wherever no vertex has more conditions than three.

use super::matching::Match;
use super::outline::{Outline, Point, unit_vertices};
use super::{Likeness, MAX_VERTICES, about, group};
use crate::algebra::number::vector::{
    Matrix, add, apply, cross, det, dot, identity, norm, scaled, sub, transpose, unit,
};
use crate::algebra::number::{Real, Vec3, floats};
use crate::solid::Solid;
use crate::{Error, Result};
use itertools::Itertools;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;
use std::collections::HashMap;

/// Coordinates get no finer than this, in radii, unless the solid would lose a vertex. Whatever
/// coincides in the solid that was meant is parted by about this much, and a proof has to tell the
/// parts from each other.
const FINEST: f64 = 5e-5;
/// A result is dropped if a vertex moves by this many times the rounding.
const MAX_MOVE: f64 = 100.0;
/// Unit normals that span less volume than this do not fix a vertex.
const INDEPENDENT: f64 = 1e-3;

/// The solid that was meant, with a note on what was done. One that does not look rounded is kept.
///
/// # Errors
/// If the solid is too large, or no exact solid with its symmetries is near it or within the limits.
pub fn snap(solid: &Solid) -> Result<Solid> {
    if solid.vertices().len() > MAX_VERTICES {
        return Err(Error::input(format!(
            "only a solid of up to {MAX_VERTICES} vertices is snapped"
        )));
    }
    let kept = solid.notes().iter().cloned();
    let Some(Likeness { outline, symmetries, in_catalogue, rounding, nearer }) =
        Likeness::of(solid)
    else {
        let mut same = solid.clone();
        same.add_note("nothing was snapped: the coordinates do not look rounded".into());
        return Ok(same);
    };
    let (mut snapped, what, laid) = match in_catalogue {
        Some((other, found)) => {
            let image = if found.is_rotation() { "" } else { ", a mirror image" };
            let what =
                format!("the catalogue's {}{image}, in its own size and frame", other.name());
            let laid = unit_vertices(&other).iter().map(|p| apply(&found.matrix, p)).collect_vec();
            (other, what, laid)
        }
        None => {
            let mut builder = Builder::new(&outline, &symmetries, rounding.size)?;
            let name = format!("{} (snapped)", solid.name());
            let mut built = builder.solid(&name);
            if built.is_none() {
                builder.allowance = rounding.size;
                built = builder.solid(&name);
            }
            let (built, laid) = built
                .ok_or_else(|| Error::input("no exact solid with its symmetries is near it"))?;
            let is_turned = (0..3).any(|i| {
                norm(&sub(&builder.frame[i], &identity()[i])) > builder.allowance.max(FINEST)
            });
            let frame = if is_turned { "centred and turned" } else { "centred" };
            let count = built.symmetries().len();
            let noun = if count == 1 { "symmetry" } else { "symmetries" };
            (built, format!("an exact solid with {count} {noun}, {frame}"), laid)
        }
    };
    let nearest = |p| laid.iter().map(|q| norm(&sub(p, q))).fold(f64::INFINITY, f64::min);
    // A vertex that is dropped moves into its twin, its face or its edge first.
    let dropped =
        if solid.vertices().len() > laid.len() { outline.warp.max(outline.merged.1) } else { 0.0 };
    let moved = outline.points.iter().map(nearest).fold(0.0, f64::max) + dropped;
    let count = |what: &str, before: usize, after: usize| {
        (before != after).then(|| format!("{before} {what} became {after}"))
    };
    let faces = snapped.faces().len();
    let changes = [
        count("vertices", solid.vertices().len(), snapped.vertices().len()),
        count("faces", solid.faces().len(), faces)
            .or_else(|| Some(format!("it still has {faces} faces"))),
        (faces > outline.faces.len())
            .then(|| format!("some are split, as {} seem to be meant", outline.faces.len())),
        (!nearer.is_empty()).then(|| format!("of several solids that are near it is the most symmetric, but one with {} symmetries is nearer", nearer.iter().join(" and "))),
    ];
    kept.filter(|note| *note != rounding.note).for_each(|note| snapped.add_note(note));
    snapped.add_note(format!(
        "snapped {} to {what}: no vertex moved by more than {} radii, and {}",
        solid.name(),
        about(moved),
        changes.into_iter().flatten().join("; ")
    ));
    Ok(snapped)
}

/// The points `x` with `normal · x = offset`.
type Plane = (Vec3, Real);

struct Builder<'a> {
    outline: &'a Outline,
    symmetries: &'a [Match],
    frame: Matrix<f64>,
    matrices: Vec<Matrix<Real>>,
    /// The averaged vertices in the frame, in the units of the input.
    points: Vec<Point>,
    /// How far a vertex may be off for the sake of short coordinates, in radii.
    allowance: f64,
}

/// The nearest multiple of the largest power of ten that is within the allowance, or equal to it.
fn short(x: f64, allowance: f64) -> Real {
    let exponent = (allowance.log10() + 1e-9).floor() as i64;
    let multiple = (x / 10f64.powi(exponent as i32)).round() as i64;
    (Rational::from(multiple) * Rational::from(10).pow(exponent)).into()
}

impl<'a> Builder<'a> {
    fn new(outline: &'a Outline, symmetries: &'a [Match], rounding: f64) -> Result<Self> {
        let (frame, matrices) = group::exact(symmetries)?;
        let inverses = matrices.iter().map(|m| transpose(&m.each_ref().map(floats))).collect_vec();
        let mean = |i: usize| {
            let images = symmetries.iter().map(|g| apply(&frame, &outline.points[g.images[i]]));
            let back = inverses.iter().zip(images).map(|(inverse, image)| apply(inverse, &image));
            let sum = back.fold([0.0; 3], |sum, p| add(&sum, &p));
            scaled(&sum, &(outline.radius / symmetries.len() as f64))
        };
        let points = (0..outline.points.len()).map(mean).collect();
        Ok(Self { outline, symmetries, frame, matrices, points, allowance: rounding.max(FINEST) })
    }

    /// The solid, and its vertices in the frame and the units of the outline.
    fn solid(&self, name: &str) -> Option<(Solid, Vec<Point>)> {
        let build = |faces: &[usize]| {
            let vertices = self.vertices(&self.planes(faces))?;
            let back = |v: &Vec3| {
                scaled(&apply(&transpose(&self.frame), &floats(v)), &self.outline.radius.recip())
            };
            let laid = vertices.iter().map(back).collect_vec();
            let is_near = laid
                .iter()
                .zip(&self.outline.points)
                .all(|(p, q)| norm(&sub(p, q)) < MAX_MOVE * self.allowance);
            let solid = Solid::new(name, vertices).ok()?;
            (is_near
                && solid.vertices().len() == laid.len()
                && solid.symmetries().len() >= self.symmetries.len())
            .then_some((solid, laid))
        };
        let plain = build(&[])?;
        let sorted = |face: &Vec<usize>| face.iter().copied().sorted().collect_vec();
        let (whole, meant) =
            (plain.0.faces().iter().map(sorted).collect_vec(), &self.outline.faces);
        let polygons = meant.iter().positions(|(corners, _)| corners.len() > 3).collect_vec();
        let split =
            polygons.iter().copied().filter(|i| !whole.contains(&meant[*i].0)).collect_vec();
        let choices = [&split, &polygons].into_iter().filter(|_| !split.is_empty());
        let mut better = choices.filter_map(|faces| build(faces));
        better.find(|(solid, _)| solid.faces().len() <= self.outline.faces.len()).or(Some(plain))
    }

    /// The projection on what those symmetries fix that pass a test.
    fn projection(&self, fixes: impl Fn(&Match) -> bool) -> Matrix<Real> {
        let pairs = self.matrices.iter().zip(self.symmetries);
        let fixing = pairs.filter(|(_, g)| fixes(g)).map(|pair| pair.0).collect_vec();
        let share = Real::one() / Real::from(fixing.len().max(1) as i64);
        [0, 1, 2].map(|i| {
            scaled(&fixing.iter().fold(Vec3::default(), |sum, m| add(&sum, &m[i])), &share)
        })
    }

    /// Exact planes for these faces and their images, by their corners.
    fn planes(&self, faces: &[usize]) -> Vec<(Vec<usize>, Plane)> {
        let mut planes = HashMap::new();
        for (corners, normal) in faces.iter().map(|i| &self.outline.faces[*i]) {
            if planes.contains_key(corners) {
                continue;
            }
            let image = |g: &Match| corners.iter().map(|i| g.images[*i]).sorted().collect_vec();
            let normal = apply(&self.frame, normal).map(|x| short(x, self.allowance));
            let normal = apply(&self.projection(|g| image(g) == *corners), &normal);
            let offset =
                corners.iter().map(|i| dot(&floats(&normal), &self.points[*i])).sum::<f64>()
                    / corners.len() as f64;
            let offset = short(offset, self.allowance * self.outline.radius);
            let pairs = self.symmetries.iter().zip(&self.matrices);
            planes.extend(pairs.map(|(g, m)| (image(g), (apply(m, &normal), offset.clone()))));
        }
        planes.into_iter().sorted_by(|a, b| a.0.cmp(&b.0)).collect()
    }

    /// The vertices, each on those of the planes that it belongs to, if that can be.
    fn vertices(&self, planes: &[(Vec<usize>, Plane)]) -> Option<Vec<Vec3>> {
        let mut vertices = vec![None; self.points.len()];
        for i in 0..vertices.len() {
            if vertices[i].is_some() {
                continue;
            }
            // It lies on the mirrors and axes of the symmetries that fix it.
            let projection = self.projection(|g| g.images[i] == i);
            let mirrors = (0..3).map(|k| (sub(&identity()[k], &projection[k]), Real::zero()));
            let own = planes.iter().filter(|face| face.0.contains(&i)).map(|face| face.1.clone());
            let slack = self.allowance * self.outline.radius;
            let coordinate = |k: usize| (identity()[k].clone(), short(self.points[i][k], slack));
            let vertex = meet(mirrors.chain(own).collect(), [0, 1, 2].map(coordinate))?;
            for (g, matrix) in self.symmetries.iter().zip(&self.matrices) {
                vertices[g.images[i]] = Some(apply(matrix, &vertex));
            }
        }
        vertices.into_iter().collect()
    }
}

/// The point on all the `required` planes, and on as many `spare` ones as it takes to fix it.
fn meet(required: Vec<Plane>, spare: [Plane; 3]) -> Option<Vec3> {
    let mut chosen: Vec<&Plane> = Vec::new();
    for planes in [&required[..], &spare] {
        while chosen.len() < 3 {
            let direction = |plane: &Plane| unit(&floats(&plane.0));
            let volume = |plane: &Plane| match chosen[..] {
                [] => 1.0,
                [a] => norm(&cross(&direction(a), &direction(plane))),
                [a, b, ..] => det(&direction(a), &direction(b), &direction(plane)).abs(),
            };
            let proper = planes.iter().filter(|plane| !plane.0.iter().all(Real::is_zero));
            let best = proper.max_by(|p, q| volume(p).total_cmp(&volume(q)));
            let Some(best) = best.filter(|best| volume(best) > INDEPENDENT) else { break };
            chosen.push(best);
        }
    }
    let [(a, p), (b, q), (c, r)] = chosen[..] else { return None };
    let sum =
        add(&add(&scaled(&cross(b, c), p), &scaled(&cross(c, a), q)), &scaled(&cross(a, b), r));
    let point = scaled(&sum, &det(a, b, c).recip()?);
    required.iter().all(|(normal, offset)| dot(normal, &point) == *offset).then_some(point)
}
