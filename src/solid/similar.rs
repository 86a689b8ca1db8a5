//! Decides exactly whether two solids are the same up to position, size and reflection.
//!
//! Three vertices in a row on a face are a basis, seen from the centre. The products of all vertices with
//! these, in the unit of the solid's mean square radius, describe the shape and nothing else.

use super::Solid;
use crate::Result;
use crate::algebra::number::Real;
use crate::algebra::number::vector::dot;
use itertools::Itertools;

/// Numbers that floating point shows to differ by this share are not compared exactly.
const APART: f64 = 1e-9;

type Basis = [usize; 3];

/// A solid with the unit of its products.
struct Measured<'a> {
    solid: &'a Solid,
    per_unit: Real,
}

impl<'a> Measured<'a> {
    fn new(solid: &'a Solid) -> Self {
        let squares = solid.centred().iter().fold(Real::zero(), |sum, v| sum + dot(v, v));
        Self { solid, per_unit: Real::one() / squares }
    }

    fn bases(&self) -> impl Iterator<Item = Basis> {
        let corners =
            self.solid.faces().iter().flat_map(|face| face.iter().circular_tuple_windows());
        corners.flat_map(|(&a, &b, &c)| [[a, b, c], [c, b, a]])
    }

    fn products(&self, basis: Basis, vertex: usize) -> [Real; 3] {
        let points = self.solid.centred();
        basis.map(|i| dot(&points[i], &points[vertex]) * &self.per_unit)
    }

    /// The products within the basis.
    fn gram(&self, basis: Basis) -> impl Iterator<Item = Real> {
        basis.into_iter().flat_map(move |vertex| self.products(basis, vertex))
    }

    /// Those, and then the products of all vertices in ascending order.
    fn description(&self, basis: Basis) -> Vec<Real> {
        let all = (0..self.solid.vertices().len()).map(|vertex| self.products(basis, vertex));
        self.gram(basis).chain(all.sorted().flatten()).collect()
    }
}

fn are_near(ours: &[Real], theirs: impl IntoIterator<Item = Real>) -> bool {
    let floats = ours.iter().zip(theirs).map(|(a, b)| (a.to_f64(), b.to_f64()));
    floats.into_iter().all(|(a, b)| (a - b).abs() <= APART * (1.0 + a.abs()))
}

/// # Errors
/// If they agree in floating point, and no field within the limits holds the numbers of both.
pub fn are_similar(one: &Solid, other: &Solid) -> Result<bool> {
    let counts = |s: &Solid| (s.vertices().len(), s.faces().len(), s.symmetries().len());
    if counts(one) != counts(other) {
        return Ok(false);
    }
    let (one, other) = (Measured::new(one), Measured::new(other));
    let ours = one.description(one.bases().next().expect("a solid has a face"));
    for basis in other.bases().filter(|basis| are_near(&ours, other.gram(*basis))) {
        let (mut ours, mut theirs) = (ours.clone(), other.description(basis));
        if !are_near(&ours, theirs.iter().cloned()) {
            continue;
        }
        // The frames may need square roots that the shapes do not.
        Real::tighten(&mut ours)?;
        Real::tighten(&mut theirs)?;
        Real::unify(ours.iter_mut().chain(&mut theirs))?;
        if ours == theirs {
            return Ok(true);
        }
    }
    Ok(false)
}
