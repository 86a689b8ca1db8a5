//! A top in exact numbers, in one of three forms.
//!
//! It can be *rounded* to nearby rationals, which is enough for a proof at a larger scale. It can
//! be *recognised*: its digits suggest algebraic numbers, which are accepted if every tight
//! condition vanishes exactly. Or it can be made a rational *passage* at a slightly smaller scale.

use super::approach::largest;
use super::condition::{COORDINATES, Condition, INVERSE_SCALE, Point, QUATERNION, SHIFT, VIEW};
use super::condition::{half_turned, part};
use super::family::{FamilyLines, Isolated};
use super::lagrange::Candidate;
use super::linear::smallness;
use super::recognise::recognise;
use super::tuning::{MAYBE_IN_PLANE, ROUNDING_GUARD_BITS};
use crate::algebra::number::vector::{
    Matrix, Scalar, add, apply, cross, dot, rotation, scaled, sub,
};
use crate::algebra::number::{Embedding, Real, Vec3, float_to_rational, floats};
use crate::budget::Budget;
use crate::kernel::certificate::ExactPose;
use crate::solid::Solid;
use itertools::Itertools;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;
use malachite::base::num::conversion::traits::ExactFrom;
use rug::Float;
use std::array::from_fn;

/// The pose of a top, in which the two shadows touch.
///
/// With `V` the centred vertices, the shadow along `view` of `turn·V + shift` fits in that of
/// `V / scale`, and touches it. All numbers are rational or lie in one field.
#[derive(Clone, Debug)]
pub struct Touch {
    /// Its length is between 1/2 and 2.
    pub view: Vec3,
    /// Orthogonal, with either determinant.
    pub turn: Matrix<Real>,
    /// It need not be perpendicular to the view. It is zero for a centrally symmetric solid.
    pub shift: Vec3,
    pub scale: Real,
    /// If the pose needs a larger field than the vertices and walls do: the generator of their
    /// field, as a number of the larger one.
    pub theta: Option<Real>,
    /// The dimension of the family of views and turns around this pose that have the same scale.
    pub freedom: usize,
    /// Directions `d` such that `view + s·d` stays in the family, with the same turn.
    pub slides: Vec<Vec3>,
    /// Axes `w` such that `R(1, s·w)·turn` stays in the family, with the same view.
    pub axes: Vec<Vec3>,
}

/// The nearest multiple of `2^-bits`.
fn round_to_bits(x: &Float, bits: u32) -> Rational {
    float_to_rational(&((x.clone() << bits).round() >> bits)).unwrap_or_default()
}

impl Isolated {
    /// The pose with the coordinates `x`. `vectors` are exact values of [`FamilyLines::vectors`].
    fn touch(&self, x: &Point<Real>, lines: &FamilyLines, vectors: &[Vec3]) -> Option<Touch> {
        let q = part(x, QUATERNION);
        let factor =
            dot(&q, &q).recip()? * Real::from(if self.problem.is_mirrored { -1 } else { 1 });
        let (slides, axes) = vectors.split_at_checked(lines.slides.len())?;
        Some(Touch {
            view: part(x, VIEW),
            turn: rotation(&q).map(|row| scaled(&row, &factor)),
            shift: scaled(&part(x, SHIFT), &self.problem.geometry.magnification.recip()?),
            scale: x[INVERSE_SCALE].recip()?,
            theta: None,
            freedom: lines.freedom,
            slides: slides.to_vec(),
            axes: axes.to_vec(),
        })
    }

    /// The walls and face planes that contain the vector.
    fn planes_through(&self, vector: &[Float; 3]) -> Vec<&Vec3> {
        let (rough, zero_bits) = (vector.each_ref().map(Float::to_f64), self.candidate.zero_bits());
        let contains = |plane: &&Vec3| {
            let precise = || plane.each_ref().map(|x| x.to_float(zero_bits as u32 + 16));
            dot(&floats(plane), &rough).abs() < MAYBE_IN_PLANE
                && smallness(&dot(&precise(), vector)) > zero_bits
        };
        self.problem.geometry.planes.iter().filter(contains).collect()
    }

    /// See [`super::Top::rounded`].
    pub fn rounded(&mut self, bits: u32) -> Option<Touch> {
        let bits = bits + ROUNDING_GUARD_BITS;
        self.candidate.refine(&self.problem, bits + ROUNDING_GUARD_BITS, Budget::default())?;
        let Candidate { x, fixed, .. } = &self.candidate;
        let mut point: Point<Real> =
            from_fn(|i| fixed[i].clone().unwrap_or_else(|| round_to_bits(&x[i], bits).into()));
        point[INVERSE_SCALE] =
            Real::from(round_to_bits(&x[INVERSE_SCALE].clone().recip(), bits)).recip()?;
        let planes = self.planes_through(&part(x, VIEW));
        let view = onto(part(&point, VIEW), &planes)?;
        point[VIEW].clone_from_slice(&view);
        let lines = self.lines();
        let round = |(i, vector): (usize, &[Float; 3])| {
            let mut along = self.planes_through(vector);
            along.retain(|plane| i < lines.slides.len() && planes.contains(plane));
            onto(vector.each_ref().map(|x| round_to_bits(x, bits).into()), &along)
        };
        let vectors: Vec<_> = lines.vectors().enumerate().map(round).collect::<Option<_>>()?;
        self.touch(&point, &lines, &vectors)
    }

    /// See [`super::Top::exact_up_to`].
    pub fn exact(&mut self, degree: usize, budget: Budget) -> Option<Touch> {
        let (problem, parameters, lines) = (&self.problem, &self.parameters, self.lines());
        let (tight, fixed) = (self.candidate.survey(problem).tight, self.candidate.fixed.clone());
        // The inverse scale comes first, since it is the likeliest to have a short polynomial.
        let unknown = self.candidate.free().into_iter().rev().collect_vec();
        let given = problem.geometry.vertices.iter().chain(&problem.geometry.planes).flatten();
        let field = given.chain(fixed.iter().flatten()).find_map(Real::field);
        let approximate = |bits: u32| {
            self.candidate.refine(problem, bits, budget)?;
            let mut values = unknown.iter().map(|&i| self.candidate.x[i].clone()).collect_vec();
            values.extend(
                FamilyLines::new(problem, &self.candidate, parameters).vectors().flatten().cloned(),
            );
            Some(values)
        };
        let accept = |theta: Option<Real>, values: Vec<Real>| {
            let embedding = match field.zip(theta.as_ref()) {
                Some((field, theta)) => Some(Embedding::new(field, theta)?),
                None => None,
            };
            let lift = |x: &Real| embedding.as_ref().map_or_else(|| x.clone(), |e| e.lift(x));
            let mut point: Point<Real> =
                from_fn(|i| fixed[i].as_ref().map(lift).unwrap_or_default());
            unknown.iter().zip(&values).for_each(|(&i, value)| point[i] = value.clone());
            let conditions = tight.iter().map(|&i| problem.exact(i, |v| v.each_ref().map(lift)));
            let vectors = values[unknown.len()..].chunks(3).map(|v| part(v, 0..3)).collect_vec();
            all_vanish(conditions, &point).then_some((theta, point, vectors))
        };
        let (theta, point, vectors) = recognise(field, degree, approximate, accept, budget)?;
        Some(Touch { theta, ..self.touch(&point, &lines, &vectors)? })
    }

    /// The pose as a passage at `scale`, with its view moved by `2^-bits` along `inward`.
    pub fn passage(
        &mut self,
        solid: &Solid,
        scale: &Rational,
        inward: &[f64; 3],
        bits: u32,
    ) -> Option<ExactPose> {
        let fine = bits + 64;
        self.candidate.refine(&self.problem, fine, Budget::default())?;
        let Candidate { x, fixed, .. } = &self.candidate;
        let rational = |i: usize| fixed[i].as_ref().and_then(Real::as_rational);
        let x: [_; COORDINATES] =
            from_fn(|i| rational(i).unwrap_or_else(|| round_to_bits(&x[i], fine)));
        let view = add(&part(&x, VIEW), &inward.map(|x| Rational::exact_from(x) >> bits));
        let mut quaternion = part(&x, QUATERNION);
        if self.problem.is_mirrored {
            quaternion = half_turned(&view, &quaternion);
        }
        // In the frame of the input, the plug turns about the centroid and shrinks towards it.
        let size = self.problem.geometry.magnification.as_rational()?;
        let within =
            |x: &Real| x.bounds(u64::from(fine) + self.problem.geometry.magnification.height()).0;
        let centre = solid.centroid().each_ref().map(within);
        let factor = scale / dot(&quaternion, &quaternion);
        let image = scaled(&apply(&rotation(&quaternion), &centre), &factor);
        let shift = add(&scaled(&part(&x, SHIFT), &(scale / &size)), &sub(&centre, &image));
        let shift = shift.map(|x| (Rational::from(((x * &size) << fine).floor()) >> fine) / &size);
        Some(ExactPose { view, quaternion, shift, scale: scale.clone() })
    }
}

/// Moves a vector that is very near the planes exactly onto them.
fn onto(mut vector: Vec3, planes: &[&Vec3]) -> Option<Vec3> {
    let Some(first) = planes.first() else { return Some(vector) };
    let mut lines = planes.iter().map(|plane| cross(first, plane));
    if let Some(line) = lines.find(|line| !line.iter().all(Real::is_zero)) {
        let axis = largest(&floats(&vector));
        return Some(scaled(&line, &(&vector[axis] * line[axis].recip()?)));
    }
    let axis = largest(&floats(first));
    vector[axis] = &vector[axis] - dot(first, &vector) * first[axis].recip()?;
    Some(vector)
}

/// Whether all conditions are zero at `x`. The rotation is computed only once, since in a large
/// field it is most of the cost.
fn all_vanish(mut conditions: impl Iterator<Item = Condition<Real>>, x: &Point<Real>) -> bool {
    let (view, q) = (part(x, VIEW), part(x, QUATERNION));
    let (turn, length) = (rotation(&q), dot(&q, &q));
    let (shift, inverse_scale) =
        (scaled(&part(x, SHIFT), &length), x[INVERSE_SCALE].times(&length));
    conditions.all(|condition| match &condition {
        Condition::Wall(_) => condition.value(x).is_zero(),
        Condition::Contact { edge, corner, vertex } => {
            let arm = add(&apply(&turn, vertex), &sub(&shift, &scaled(corner, &inverse_scale)));
            dot(&cross(edge, &view), &arm).is_zero()
        }
    })
}
