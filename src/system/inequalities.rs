//! A system, kept as a few polynomials and the weights that combine them into each inequality.
//!
//! Seen from `u`, the plug's vertex `p = X v + t` is inside the hole's edge from `a` to `b` when
//! the determinant of Steininger and Yurkevich (arXiv:2112.13754, section 3.3) is positive. With
//! `e = b − a` that determinant is
//!
//! ```text
//! u · ((a − p) × (b − p))  =  (a × b) · u  +  Σ_j v_j e · (X_j × u)  +  e · (t × u),
//! ```
//!
//! where `X_j` is a column of `X`. It is linear in 15 functions of the pose that do not depend on
//! the vertices. The forms of the system differ only in how they write those as polynomials.

use super::containment::Containment;
use crate::algebra::number::vector::{Scalar, cross, dot, scaled, sub};
use crate::algebra::number::{Field, Real, Vec3};
use crate::algebra::polynomial::sparse::Polynomial;
use itertools::iproduct;
use std::array::from_fn;
use std::sync::Arc;

pub type Poly = Polynomial<Real>;

/// The weights of one inequality, in the order of [`Inequalities::basis`].
pub type Weights = [Vec3; 6];

/// The functions of the pose, as polynomials. The last three fields share one positive factor.
pub struct Functions {
    pub variables: Vec<String>,
    /// `u`, times a positive factor of its own, for the walls.
    pub view: [Poly; 3],
    /// `u`.
    pub hole: [Poly; 3],
    /// `X_j × u`.
    pub turn: [[Poly; 3]; 3],
    /// `t × u`.
    pub shift: [Poly; 3],
}

/// Names variables in the order in which they are asked for.
#[derive(Default)]
pub struct Names(pub Vec<String>);

impl Names {
    pub fn fresh(&mut self, name: &str) -> Poly {
        self.0.push(name.to_owned());
        Poly::variable(self.0.len() - 1)
    }
}

pub fn constants<const N: usize>(numbers: &[Real; N]) -> [Poly; N] {
    numbers.clone().map(Poly::constant)
}

/// Polynomials that must all be positive: first the walls, then edge by edge the vertices.
pub struct Inequalities {
    pub variables: Vec<String>,
    pub basis: Vec<Poly>,
    walls: Vec<Vec3>,
    /// `a × b` and `b − a`.
    edges: Vec<[Vec3; 2]>,
    /// The scaled vertices.
    plug: Vec<Vec3>,
}

impl Inequalities {
    pub fn new(
        question: &Containment,
        functions: Functions,
        (edges, plug): (Vec<[usize; 2]>, Vec<usize>),
    ) -> Self {
        let height = |vector: &Vec3| dot(&constants(vector), &functions.view);
        let always = |wall: &Vec3| (height(wall).as_constant()).is_some_and(|c| c.sign().is_gt());
        let walls = question.walls.iter().filter(|wall| !always(wall));
        let walls = walls.cloned().collect();
        // This factor is positive on the cell and negative on its opposite.
        let side = question.opposite_too.then(|| height(&question.pole));
        let [x, y, z] = functions.turn;
        let basis = [functions.view, functions.hole, functions.shift, x, y, z];
        let basis = basis.into_iter().flatten().map(|p| match &side {
            Some(side) => p.times(side),
            None => p,
        });
        let points = &question.points;
        let edge =
            |[a, b]: [usize; 2]| [cross(&points[a], &points[b]), sub(&points[b], &points[a])];
        let vertex = |j: usize| scaled(&points[j], &question.scale);
        Self {
            variables: functions.variables,
            basis: basis.collect(),
            walls,
            edges: edges.into_iter().map(edge).collect(),
            plug: plug.into_iter().map(vertex).collect(),
        }
    }

    /// The field of the weights, unless they are all rational.
    pub fn field(&self) -> Option<&Arc<Field>> {
        let vectors = self.edges.iter().flatten().chain(&self.plug);
        vectors.chain(&self.walls).flatten().find_map(Real::field)
    }

    pub fn weights(&self) -> impl Iterator<Item = Weights> {
        let zero = || from_fn(|_| Real::zero());
        let walls = self.walls.iter();
        let walls = walls.map(move |wall| from_fn(|i| if i == 0 { wall.clone() } else { zero() }));
        let gaps = iproduct!(&self.edges, &self.plug).map(move |([moment, edge], vertex)| {
            let [x, y, z] = vertex.each_ref().map(|c| scaled(edge, c));
            [zero(), moment.clone(), edge.clone(), x, y, z]
        });
        walls.chain(gaps)
    }

    pub fn polynomials(&self) -> impl Iterator<Item = Poly> {
        self.weights().map(|weights| {
            let parts = self.basis.iter().zip(weights.as_flattened());
            parts.fold(Poly::zero(), |sum, (p, weight)| sum.plus(&p.scaled(weight)))
        })
    }
}
