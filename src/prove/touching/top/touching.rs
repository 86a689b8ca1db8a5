//! A solution of the contact equations in exact numbers: rounded to rationals, or recognised.

use super::approach::largest;
use super::condition::{COORDINATES, Condition, NEED, Point, QUATERNION, SHIFT, VIEW};
use super::condition::{half_turned, part};
use super::family::Lines;
use super::lagrange::Stance;
use super::linear::smallness;
use super::recognise::recognise;
use super::site::Site;
use crate::algebra::number::vector::{
    Matrix, Scalar, add, apply, cross, dot, rotation, scaled, sub,
};
use crate::algebra::number::{Embedding, Real, Vec3, float_to_rational, floats};
use crate::budget::Budget;
use crate::kernel::certificate::Passage;
use crate::solid::Solid;
use itertools::Itertools;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;
use malachite::base::num::conversion::traits::ExactFrom;
use rug::Float;
use std::array::from_fn;

/// The bits by which coordinates are more accurate than the pose that is made of them.
const SPARE_BITS: u32 = 12;
/// A vector that is further from a plane is plainly not in it, and is spared the precise test.
const MAYBE_IN_PLANE: f64 = 1e-12;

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
    /// The generator of the field of the vertices and walls, if this field is a larger one.
    pub theta: Option<Real>,
    /// The dimension of the family of views and turns around this pose that have the same scale.
    pub freedom: usize,
    /// Directions `d` such that `view + s·d` stays in the family, with the same turn.
    pub slides: Vec<Vec3>,
    /// Axes `w` such that `R(1, s·w)·turn` stays in the family, with the same view.
    pub axes: Vec<Vec3>,
}

/// An isolated solution, which is refined as needed.
pub struct Touching<'a> {
    pub site: &'a Site,
    pub stance: &'a mut Stance,
    /// The coordinates that were pinned to isolate it.
    pub loose: &'a [usize],
}

/// The nearest multiple of `2^-bits`.
fn cut(x: &Float, bits: u32) -> Rational {
    float_to_rational(&((x.clone() << bits).round() >> bits)).unwrap_or_default()
}

impl Touching<'_> {
    fn lines(&self) -> Lines {
        Lines::new(self.site, self.stance, self.loose)
    }

    /// `vectors` are those of `lines`, in their order.
    fn touch(&self, x: &Point<Real>, lines: &Lines, vectors: &[Vec3]) -> Option<Touch> {
        let q = part(x, QUATERNION);
        let factor = dot(&q, &q).recip()? * Real::from(if self.site.is_mirrored { -1 } else { 1 });
        let (slides, axes) = vectors.split_at_checked(lines.slides.len())?;
        Some(Touch {
            view: part(x, VIEW),
            turn: rotation(&q).map(|row| scaled(&row, &factor)),
            shift: scaled(&part(x, SHIFT), &self.site.body.size.recip()?),
            scale: x[NEED].recip()?,
            theta: None,
            freedom: lines.freedom,
            slides: slides.to_vec(),
            axes: axes.to_vec(),
        })
    }

    /// The walls and face planes that hold the vector.
    fn planes_through(&self, vector: &[Float; 3]) -> Vec<&Vec3> {
        let (rough, noise) = (vector.each_ref().map(Float::to_f64), self.stance.noise());
        let holds = |plane: &&Vec3| {
            let precise = || plane.each_ref().map(|x| x.to_float(noise as u32 + 16));
            dot(&floats(plane), &rough).abs() < MAYBE_IN_PLANE
                && smallness(&dot(&precise(), vector)) > noise
        };
        self.site.body.planes.iter().filter(holds).collect()
    }

    pub fn rounded(&mut self, bits: u32) -> Option<Touch> {
        let bits = bits + SPARE_BITS;
        self.stance.refine(self.site, bits + SPARE_BITS, Budget::default())?;
        let Stance { x, pins, .. } = &*self.stance;
        let mut point: Point<Real> =
            from_fn(|i| pins[i].clone().unwrap_or_else(|| cut(&x[i], bits).into()));
        point[NEED] = Real::from(cut(&x[NEED].clone().recip(), bits)).recip()?;
        let planes = self.planes_through(&part(x, VIEW));
        let view = onto(part(&point, VIEW), &planes)?;
        point[VIEW].clone_from_slice(&view);
        let lines = self.lines();
        let round = |(i, vector): (usize, &[Float; 3])| {
            let mut along = self.planes_through(vector);
            along.retain(|plane| i < lines.slides.len() && planes.contains(plane));
            onto(vector.each_ref().map(|x| cut(x, bits).into()), &along)
        };
        let vectors: Vec<_> = lines.vectors().enumerate().map(round).collect::<Option<_>>()?;
        self.touch(&point, &lines, &vectors)
    }

    pub fn exact(&mut self, degree: usize, budget: Budget) -> Option<Touch> {
        let (site, loose, lines) = (self.site, self.loose, self.lines());
        let (tight, pins) = (self.stance.survey(site).0, self.stance.pins.clone());
        // The need comes first, since it is the likeliest to be short.
        let unknown = self.stance.free().into_iter().rev().collect_vec();
        let given = site.body.vertices.iter().chain(&site.body.planes).flatten();
        let field = given.chain(pins.iter().flatten()).find_map(Real::field);
        let approximate = |bits: u32| {
            self.stance.refine(site, bits, budget)?;
            let mut values = unknown.iter().map(|&i| self.stance.x[i].clone()).collect_vec();
            values.extend(Lines::new(site, self.stance, loose).vectors().flatten().cloned());
            Some(values)
        };
        let accept = |theta: Option<Real>, values: Vec<Real>| {
            let embedding = match field.zip(theta.as_ref()) {
                Some((field, theta)) => Some(Embedding::new(field, theta)?),
                None => None,
            };
            let lift = |x: &Real| embedding.as_ref().map_or_else(|| x.clone(), |e| e.lift(x));
            let mut point: Point<Real> =
                from_fn(|i| pins[i].as_ref().map(lift).unwrap_or_default());
            unknown.iter().zip(&values).for_each(|(&i, value)| point[i] = value.clone());
            let conditions = tight.iter().map(|&i| site.exact(i, |v| v.each_ref().map(lift)));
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
    ) -> Option<Passage> {
        let fine = bits + 64;
        self.stance.refine(self.site, fine, Budget::default())?;
        let Stance { x, pins, .. } = &*self.stance;
        let pinned = |i: usize| pins[i].as_ref().and_then(Real::as_rational);
        let x: [_; COORDINATES] = from_fn(|i| pinned(i).unwrap_or_else(|| cut(&x[i], fine)));
        let view = add(&part(&x, VIEW), &inward.map(|x| Rational::exact_from(x) >> bits));
        let mut quaternion = part(&x, QUATERNION);
        if self.site.is_mirrored {
            quaternion = half_turned(&view, &quaternion);
        }
        // In the frame of the input, the plug turns about the centroid and shrinks towards it.
        let size = self.site.body.size.as_rational()?;
        let within = |x: &Real| x.bounds(u64::from(fine) + self.site.body.size.height()).0;
        let centre = solid.centroid().each_ref().map(within);
        let factor = scale / dot(&quaternion, &quaternion);
        let image = scaled(&apply(&rotation(&quaternion), &centre), &factor);
        let shift = add(&scaled(&part(&x, SHIFT), &(scale / &size)), &sub(&centre, &image));
        let shift = shift.map(|x| (Rational::from(((x * &size) << fine).floor()) >> fine) / &size);
        Some(Passage { view, quaternion, shift, scale: scale.clone() })
    }
}

/// The vector, which is very near the planes, moved onto them.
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

/// Whether all conditions are zero. In a large field, the rotation is most of their cost.
fn all_vanish(mut conditions: impl Iterator<Item = Condition<Real>>, x: &Point<Real>) -> bool {
    let (view, q) = (part(x, VIEW), part(x, QUATERNION));
    let (turn, length) = (rotation(&q), dot(&q, &q));
    let (shift, need) = (scaled(&part(x, SHIFT), &length), x[NEED].times(&length));
    conditions.all(|condition| match &condition {
        Condition::Wall(_) => condition.value(x).is_zero(),
        Condition::Contact { edge, corner, vertex } => {
            let arm = add(&apply(&turn, vertex), &sub(&shift, &scaled(corner, &need)));
            dot(&cross(edge, &view), &arm).is_zero()
        }
    })
}
