//! What the queue of boxes asks of a method that bounds polynomials on them.

use crate::algebra::number::Real;
use crate::algebra::polynomial::meter::Metered;
use crate::algebra::polynomial::sparse::Polynomial;
use crate::solver::formula::{Model, Truth};
use malachite::Rational;

pub enum Step<P> {
    /// The box holds no solution.
    Closed,
    /// A verified solution.
    Solution(Model),
    Split([P; 2]),
    Stalled,
}

/// A way to bound polynomials on boxes. A box has coordinates of its own.
pub trait Method {
    type Piece;
    /// After a stop, the piece still has all its solutions, and can be examined again.
    fn examine(&mut self, piece: &mut Self::Piece) -> Metered<Step<Self::Piece>>;
    fn cache_bytes(_: &Self::Piece) -> usize {
        0
    }
    fn drop_cache(_: &mut Self::Piece) {}
    fn truths(piece: &Self::Piece) -> &[Truth];
    fn bounds(&self, piece: &Self::Piece) -> Vec<[Option<Rational>; 2]>;
    /// An open inequality, in the coordinates of the box.
    fn inequality(&self, piece: &Self::Piece, index: usize) -> Polynomial<Real>;
    /// The values of the variables at a point inside the box.
    fn model(&self, piece: &Self::Piece, point: Model) -> Model;
}

/// The value of a finite floating-point number.
pub fn exact(x: f64) -> Option<Rational> {
    Rational::try_from(x).ok()
}
