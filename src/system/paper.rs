//! Steps 1 to 3 of Algorithm 4 in Steininger and Yurkevich, arXiv:2112.13754, section 3.3.
//!
//! The plug's shadow is `T(x, y) R(α) M(θ1, φ1) v` and the hole's is `M(θ2, φ2) v`. Each angle
//! becomes the tangent of its half (`a`, `b1`, `c1`, `b2`, `c2`), and each determinant is
//! multiplied by `D²`, where `D = (1+a²)(1+b1²)(1+b2²)(1+c1²)(1+c2²)`. One factor `D` already
//! clears the denominators; the reduced form stops there. A fixed view puts the exact sines and
//! cosines of its two angles in place of their variables.

use super::compact::Pose;
use super::containment::Containment;
use super::inequalities::{Functions, Inequalities, Names, Poly};
use crate::Result;
use crate::algebra::number::vector::{
    Scalar, add, compose, dot, quaternion_square, scaled, sub, transpose,
};
use crate::algebra::number::{Real, Vec3};
use std::array::from_fn;

/// An angle whose cosine and sine are `cos / over` and `sin / over`.
struct Angle {
    cos: Poly,
    sin: Poly,
    over: Poly,
}

impl Angle {
    fn free(tangent: Poly) -> Self {
        let (one, square) = (Poly::integer(1), tangent.times(&tangent));
        Self { cos: one.minus(&square), sin: tangent.plus(&tangent), over: one.plus(&square) }
    }

    /// The angle of the vector `(x, y)`, whose length is given; 0 for the zero vector.
    fn fixed(x: &Real, y: &Real, length: &Real) -> Self {
        let [cos, sin] = match length.recip() {
            Some(shrink) => [x * &shrink, y * &shrink],
            None => [Real::one(), Real::zero()],
        };
        Self { cos: Poly::constant(cos), sin: Poly::constant(sin), over: Poly::integer(1) }
    }
}

/// The two rows of `M(θ, φ)` and the view `X(θ, φ)`, each times `over`.
struct Frame {
    across: [Poly; 3],
    up: [Poly; 3],
    view: [Poly; 3],
    over: Poly,
}

impl Frame {
    fn new(theta: &Angle, phi: &Angle) -> Self {
        let outward = [theta.cos.clone(), theta.sin.clone(), Poly::zero()];
        let across = [theta.sin.negated(), theta.cos.clone(), Poly::zero()];
        let vertical = [Poly::zero(), Poly::zero(), theta.over.clone()];
        Self {
            across: scaled(&across, &phi.over),
            up: sub(&scaled(&vertical, &phi.sin), &scaled(&outward, &phi.cos)),
            view: add(&scaled(&vertical, &phi.cos), &scaled(&outward, &phi.sin)),
            over: theta.over.times(&phi.over),
        }
    }
}

/// The lengths of a view's first two coordinates, and of all three.
fn lengths(view: &Option<Vec3>) -> Result<[Real; 2]> {
    let Some(view @ [x, y, _]) = view else {
        return Ok([Real::zero(), Real::zero()]);
    };
    Ok([(x * x + y * y).sqrt()?, dot(view, view).sqrt()?])
}

/// The paper's parameters, as functions of the variables.
struct Parameters {
    names: Names,
    shift: [Poly; 2],
    alpha: Angle,
    plug: Frame,
    hole: Frame,
}

fn parameters(question: &mut Containment) -> Result<Parameters> {
    if question.needs_shift {
        // The paper turns the plug about the origin of the coordinates, not about the centroid.
        let origin = std::mem::replace(&mut question.origin, from_fn(|_| Real::zero()));
        question.points.iter_mut().for_each(|p| *p = add(p, &origin));
    }
    let slice = &question.slice;
    let mut roots = [lengths(&slice.plug_view)?, lengths(&slice.hole_view)?];
    question.adjoin(roots.as_flattened_mut())?;
    let views = [&question.slice.plug_view, &question.slice.hole_view];

    let mut names = Names::default();
    let shift = match question.needs_shift {
        true => ["x", "y"].map(|name| names.fresh(name)),
        false => [Poly::zero(), Poly::zero()],
    };
    let alpha = Angle::free(names.fresh("a"));
    let thetas = [0, 1].map(|i| match views[i] {
        Some([x, y, _]) => Angle::fixed(x, y, &roots[i][0]),
        None => Angle::free(names.fresh(["b1", "b2"][i])),
    });
    let phis = [0, 1].map(|i| match views[i] {
        Some([_, _, z]) => Angle::fixed(z, &roots[i][0], &roots[i][1]),
        None => Angle::free(names.fresh(["c1", "c2"][i])),
    });
    let [plug, hole] = [0, 1].map(|i| Frame::new(&thetas[i], &phis[i]));
    Ok(Parameters { names, shift, alpha, plug, hole })
}

/// The pose for one rational value of each variable.
pub fn pose(mut question: Containment, values: &[Real]) -> Result<Pose> {
    let Parameters { shift: [x, y], alpha, plug, hole, .. } = parameters(&mut question)?;
    let at = |p: &Poly| p.evaluate(values);
    let [plug, hole] = [plug, hole].map(|Frame { across, up, view, over }| {
        [across, up, view].map(|row| row.map(|p| at(&p) / at(&over)))
    });
    let ([cos, sin], zero) =
        ([&alpha.cos, &alpha.sin].map(|p| at(p) / at(&alpha.over)), Real::zero);
    let spin = [[cos.clone(), -&sin, zero()], [sin, cos, zero()], [zero(), zero(), Real::one()]];
    let turn = compose(&transpose(&hole), &compose(&spin, &plug));
    let rows = quaternion_square(&turn).into_iter();
    let quaternion = rows.max_by_key(|row| dot(row, row)).expect("there are four");
    let offset = add(&scaled(&hole[0], &at(&x)), &scaled(&hole[1], &at(&y)));
    Ok(Pose::about(&question.origin, &question.scale, hole[2].clone(), quaternion, &offset))
}

/// The paper's system, or with `reduced` the same less its positive factor and its duplicates.
pub fn build(mut question: Containment, reduced: bool) -> Result<Inequalities> {
    let Parameters { names, shift: [x, y], alpha, plug, hole } = parameters(&mut question)?;
    let over = alpha.over.times(&plug.over);
    let factor = match reduced {
        true => Poly::integer(1),
        false => over.times(&hole.over),
    };
    // The point of the hole's plane with these coordinates, crossed with the view.
    let crossed = |x: &Poly, y: &Poly| {
        let product = sub(&scaled(&hole.across, y), &scaled(&hole.up, x));
        scaled(&product, &factor)
    };
    let turned = |first: &Poly, second: &Poly| {
        let x = alpha.cos.times(first).minus(&alpha.sin.times(second));
        let y = alpha.sin.times(first).plus(&alpha.cos.times(second));
        crossed(&x, &y)
    };
    let functions = Functions {
        variables: names.0,
        hole: scaled(&hole.view, &over.times(&factor)),
        turn: from_fn(|j| turned(&plug.across[j], &plug.up[j])),
        shift: crossed(&x.times(&over), &y.times(&over)),
        view: hole.view.clone(),
    };
    let pairs = match reduced {
        true => question.needed_pairs(),
        false => question.all_pairs(),
    };
    Ok(Inequalities::new(&question, functions, pairs))
}
