//! A triangle of views times a tetrahedron of quaternions, in any kind of number.

use crate::kernel::arithmetic::vector::{Scalar, add, scaled};
use crate::kernel::arithmetic::{Embedding, Real, Vec3};
use crate::kernel::certificate::tree::{self, EDGES, SIDES};
use malachite::Rational;
use malachite::base::num::basic::traits::OneHalf;
use std::cmp::Ordering;
use std::sync::Arc;

/// The views that are non-negative combinations of three corners.
pub type Triangle = [Vec3; 3];

/// Numbers in which the rule for leaves can be evaluated. Only balls and exact numbers are used to
/// accept one.
pub trait Arithmetic: Scalar {
    fn of(value: &Real) -> Self;
    fn whole(value: u64) -> Self;
    fn half() -> Self;
    fn magnitude(&self) -> Self;
    /// `None` if the number may be zero.
    fn reciprocal(&self) -> Option<Self>;
    /// `None` if it is in doubt.
    fn known_sign(&self) -> Option<Ordering>;

    /// A number of the statement, for use beside those of a layer with this embedding.
    fn lifted(value: &Real, _: Option<&Embedding>) -> Self {
        Self::of(value)
    }
}

impl Arithmetic for Real {
    fn of(value: &Real) -> Self {
        value.clone()
    }

    fn whole(value: u64) -> Self {
        Self::Rational(value.into())
    }

    fn half() -> Self {
        Self::Rational(Rational::ONE_HALF)
    }

    fn magnitude(&self) -> Self {
        self.abs()
    }

    fn reciprocal(&self) -> Option<Self> {
        self.recip()
    }

    fn known_sign(&self) -> Option<Ordering> {
        Some(self.sign())
    }

    fn lifted(value: &Real, embedding: Option<&Embedding>) -> Self {
        embedding.map_or_else(|| value.clone(), |embedding| embedding.lift(value))
    }
}

/// The views `u = Σ a_i views[i]` with the quaternions `q = Σ b_k corners[k]`, for positive `a`
/// and `b`. Every quaternion corner has `w ≥ 0` and `w + |x| + |y| + |z| = 1`.
#[derive(Clone, Copy)]
pub struct Region<T> {
    pub views: [[T; 3]; 3],
    pub corners: [[T; 4]; 4],
    /// Whether `corners[0]` is still the quaternion 1.
    pub at_anchor: bool,
}

/// One step down a tree.
#[derive(Clone)]
pub enum Step {
    /// An index into [`EDGES`], and the half that is kept.
    Half(usize, usize),
    /// Weights of the three views or of the four quaternions, and the corner that their sum replaces.
    Insert(Arc<[Real]>, usize),
}

impl<T: Arithmetic> Region<T> {
    /// Root `index`, with each edge at the anchor halved `depth` times.
    pub fn root(views: [[T; 3]; 3], index: usize, depth: usize) -> Self {
        let corners = tree::root(index).map(|corner| corner.map(T::integer));
        let root = Self { views, corners, at_anchor: true };
        (0..3 * depth).fold(root, |region, step| region.half(SIDES + step % 3, 0))
    }

    #[inline(always)]
    pub fn half(&self, edge: usize, half: usize) -> Self {
        let (i, j) = EDGES[edge];
        let moved = if half == 0 { j } else { i };
        let mut region = self.clone();
        if edge < SIDES {
            region.views[moved] = scaled(&add(&self.views[i], &self.views[j]), &T::half());
        } else {
            region.corners[moved] = scaled(&add(&self.corners[i], &self.corners[j]), &T::half());
            region.at_anchor &= moved != 0;
        }
        region
    }

    pub fn after(&self, step: &Step) -> Self {
        let mut region = self.clone();
        match *step {
            Step::Half(edge, half) => return self.half(edge, half),
            Step::Insert(ref weights, moved) if weights.len() == SIDES => {
                region.views[moved] = combination(&self.views, weights);
            }
            Step::Insert(ref weights, moved) => {
                region.corners[moved] = combination(&self.corners, weights);
                region.at_anchor &= moved != 0;
            }
        }
        region
    }
}

fn combination<T: Arithmetic, const N: usize>(points: &[[T; N]; N], weights: &[Real]) -> [T; N] {
    let parts = points.iter().zip(weights).map(|(point, weight)| scaled(point, &T::of(weight)));
    parts.fold([0; N].map(T::integer), |sum, part| add(&sum, &part))
}
