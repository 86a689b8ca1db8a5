//! Rounded coordinates describe another solid than the one that was meant. This notices that, from
//! the shape alone, and [`snap`] builds an exact solid in its place. The digits tell nothing, since rounded
//! values are often scaled, turned or printed long afterwards.
//!
//! What is noticed here is found in floating point. It only ever adds to what is said of a verdict,
//! or proposes a solid to decide.

mod group;
mod matching;
mod outline;
mod snap;
#[cfg(test)]
mod tests;

pub use outline::{unit_normals, unit_vertices};
pub use snap::snap;

use super::Solid;
use crate::algebra::number::Vec3;
use crate::algebra::number::vector::dot;
use itertools::Itertools;
use matching::Match;
use outline::Outline;

/// How the note on a rounded solid begins.
pub const LOOKS_ROUNDED: &str = "the coordinates look rounded";
/// What follows a claim that rounding could have made true.
pub const WITHIN_ROUNDING: &str =
    " (within the rounding: this may not hold for the solid that was meant)";

/// Symmetries are looked for among at most this many vertices.
const MAX_VERTICES: usize = 2000;
/// The distances, in radii, within which a more symmetric solid is looked for.
const TOLERANCES: [f64; 4] = [2e-5, 3e-4, 3e-3, 3e-2];
/// One that is this near always counts. One that is farther counts if so many coordinates agree with it
/// that chance would do that less often than the second.
const ALWAYS_NEAR: f64 = 2e-3;
const CHANCE: f64 = 1e-12;
/// What floating point cannot tell from 0, in radii.
const NOISE: f64 = 1e-13;
/// With a larger tolerance, flat edges alone tell nothing: any fine mesh has them.
const MAX_TOLERANCE_OF_FLAT: f64 = 1e-3;
/// Vertices this close, in radii, are a sign of rounding on their own.
const COINCIDENT: f64 = 1e-9;

/// That a solid looks rounded.
#[derive(Clone, Debug)]
pub struct Rounding {
    /// An estimate from above of how far a vertex is from the one that was meant, in radii.
    pub size: f64,
    /// The same in the unit of the coordinates.
    pub distance: f64,
    /// What it shows in.
    pub note: String,
}

/// What a solid is near to.
struct Likeness {
    outline: Outline,
    symmetries: Vec<Match>,
    in_catalogue: Option<(Solid, Match)>,
    rounding: Rounding,
    /// The numbers of symmetries of the solids that are nearer, and less symmetric.
    nearer: Vec<usize>,
}

impl Rounding {
    /// `None` if nothing suggests that another solid was meant.
    pub fn of(solid: &Solid) -> Option<Self> {
        Likeness::of(solid).map(|likeness| likeness.rounding)
    }

    /// The same for the hull of some points.
    pub fn of_hull(points: &[Vec3]) -> Option<Self> {
        let points = (points.len() <= MAX_VERTICES).then(|| points.to_vec())?;
        Self::of(&Solid::new("", points).ok()?)
    }
}

/// A distance to one digit, rounded up.
pub fn about(distance: f64) -> String {
    let distance = distance.max(1e-15);
    let power = 10f64.powf(distance.log10().floor());
    format!("{:.0e}", (distance / power - 1e-9).ceil() * power)
}

/// A solid as it looks within a tolerance.
struct Look {
    tolerance: f64,
    outline: Outline,
    symmetries: Vec<Match>,
}

impl Look {
    fn new(solid: &Solid, tolerance: f64) -> Self {
        let outline = Outline::of(solid, tolerance);
        Self { tolerance, symmetries: matching::symmetries(&outline.points, tolerance), outline }
    }

    /// How far it is from having its symmetries.
    fn gap(&self) -> f64 {
        self.symmetries.last().map_or(0.0, |worst| worst.gap).max(self.outline.warp)
    }

    /// How far it may be from that, for it to be no accident, if it has `exact` of them exactly.
    fn allowance(&self, exact: usize) -> f64 {
        let free = |symmetries: usize| 3.0 * self.outline.points.len() as f64 / symmetries as f64;
        let agreeing = free(exact)
            - free(self.symmetries.len())
            - 3.0 * f64::from(exact <= 2)
            - 3.0 * f64::from(exact == 1);
        if agreeing > 0.0 { CHANCE.powf(agreeing.recip()).max(ALWAYS_NEAR) } else { ALWAYS_NEAR }
    }

    /// The look with the most symmetries, and the numbers of symmetries of the nearer ones that have some.
    fn most_symmetric(solid: &Solid) -> (Self, Vec<usize>) {
        let exact = solid.symmetries().len();
        let (mut best, mut nearer) = (Self::new(solid, TOLERANCES[0]), Vec::new());
        for &tolerance in TOLERANCES[1..].iter().filter(|_| has_rational_shape(solid)) {
            let look = Self::new(solid, tolerance);
            let (count, known) = (look.symmetries.len(), best.symmetries.len());
            if count > known.max(exact) && look.gap() <= look.allowance(exact) {
                // Within the same rounding, some symmetries may just happen to fit better.
                nearer.extend((known > exact && 10.0 * best.gap() < look.gap()).then_some(known));
                best = look;
            } else if count == known
                && tolerance < MAX_TOLERANCE_OF_FLAT
                && look.outline.faces.len() < best.outline.faces.len()
            {
                best = look;
            }
        }
        // The faces are warped by about as much as the symmetries are off.
        let off = best.symmetries.last().filter(|_| best.symmetries.len() > exact);
        let tolerance = off.map_or((4.0 * best.gap()).max(best.tolerance), |worst| 2.0 * worst.gap);
        let fitted = (tolerance.max(TOLERANCES[0]) != best.tolerance)
            .then(|| Self::new(solid, tolerance.max(TOLERANCES[0])));
        (
            fitted
                .filter(|fitted| fitted.symmetries.len() == best.symmetries.len())
                .unwrap_or(best),
            nearer,
        )
    }
}

/// Whether the solid is similar to one that rounding can have made: its squared lengths have rational ratios.
fn has_rational_shape(solid: &Solid) -> bool {
    let centred = solid.centred();
    let unit = dot(&centred[0], &centred[0]);
    let mut products = centred.iter().tuple_windows().map(|(a, b)| dot(a, b));
    solid.field().is_none() || products.all(|product| (product / &unit).as_rational().is_some())
}

impl Likeness {
    fn of(solid: &Solid) -> Option<Self> {
        if solid.vertices().len() > MAX_VERTICES {
            return None;
        }
        let (look, nearer) = Look::most_symmetric(solid);
        let (exact, flat, (merged, apart)) =
            (solid.symmetries().len(), look.outline.flat_edges, look.outline.merged);
        let is_whole = look.symmetries.len() <= exact && flat == 0 && merged == 0;
        if is_whole && !has_rational_shape(solid) {
            return None;
        }
        let reach = look.allowance(exact).min(TOLERANCES[3]);
        let Look { tolerance, outline, symmetries } = look;
        let in_catalogue = matching::in_catalogue(
            &outline.points,
            symmetries.len(),
            reach.min(ALWAYS_NEAR.max(tolerance)),
        );
        let (mut findings, mut size) = (Vec::new(), outline.warp.max(apart));
        if let Some((other, found)) = &in_catalogue {
            if found.gap < NOISE && super::are_similar(solid, other).unwrap_or(true) {
                return None;
            }
            size = size.max(found.gap);
            let (gap, name) = (about(found.gap.max(apart)), other.name());
            findings.push(format!(
                "up to size and position it is within {gap} radii of the catalogue's {name}"
            ));
        }
        if let Some(worst) = symmetries.last().filter(|_| symmetries.len() > exact) {
            size = size.max(worst.gap);
            let (count, gap) = (symmetries.len(), about(worst.gap.max(apart)));
            findings.push(format!(
                "it has {count} symmetries to within {gap} radii, but only {exact} exactly"
            ));
        }
        if !nearer.is_empty() {
            let counts = nearer.iter().join(" and ");
            findings.push(format!("several solids are near: one with only {counts} symmetries is nearer, and the most symmetric is taken"));
        }
        let is_telling = tolerance < MAX_TOLERANCE_OF_FLAT && flat * 10 > solid.edges().len();
        if flat > 0 && (is_telling || !findings.is_empty()) {
            findings.push(format!("{flat} of its edges are almost flat, as when faces are split"));
        }
        if merged > 0 && (apart < COINCIDENT || !findings.is_empty()) {
            findings.push(format!("{merged} of its vertices almost coincide with others"));
        }
        let note = format!(
            "{LOOKS_ROUNDED}: {}. Any verdict is about the rounded solid, and may take longer",
            findings.join("; ")
        );
        let size = size.max(NOISE);
        let rounding = Rounding { size, distance: size * outline.radius, note };
        (!findings.is_empty()).then_some(Self {
            outline,
            symmetries,
            in_catalogue,
            rounding,
            nearer,
        })
    }
}
