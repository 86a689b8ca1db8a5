//! Rounded coordinates describe another solid than the one that was meant. This notices that, from
//! the vertices alone, and [`snap`] builds an exact solid in its place.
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
use crate::algebra::number::vector::{dot, sub};
use crate::algebra::number::{Real, Vec3, parse};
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
/// The distance, in radii, within which solids count as alike: however many digits they have, and
/// however few.
const TOLERANCES: [f64; 2] = [2e-5, 0.02];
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

/// The value of the last digit of the largest coordinate, if all are decimals or binary floats;
/// otherwise 0. Numbers of one or two digits are taken to be meant as they are.
pub fn last_place(points: &[Vec3]) -> f64 {
    let digits = |x: &Real| {
        let text = x.as_rational().map(|_| x.decimal(17))?;
        let is_short = parse(&text).is_ok_and(|short| short == *x);
        Some(if is_short { text.replace(['-', '.'], "").trim_matches('0').len() } else { 17 })
    };
    let numbers = points.iter().flatten().sorted().dedup().collect_vec();
    let most = numbers.iter().try_fold(0, |most, x| Some(digits(x)?.max(most)));
    let largest = numbers.iter().map(|x| x.to_f64().abs()).fold(0.0, f64::max);
    let is_single =
        |x: &&Real| Real::from_f64(f64::from(x.to_f64().clamp(-1e38, 1e38) as f32)) == **x;
    match most {
        Some(9..) if numbers.iter().all(is_single) => largest * f64::from(f32::EPSILON),
        Some(most @ 3..) => 10f64.powi(largest.log10().floor() as i32 + 1 - most as i32),
        _ => 0.0,
    }
}

/// A distance to one digit, rounded up.
pub fn about(distance: f64) -> String {
    let distance = distance.max(1e-15);
    let power = 10f64.powf(distance.log10().floor());
    format!("{:.0e}", (distance / power - 1e-9).ceil() * power)
}

impl Likeness {
    fn of(solid: &Solid) -> Option<Self> {
        if solid.vertices().len() > MAX_VERTICES {
            return None;
        }
        let place = last_place(solid.vertices()) / outline::radius(solid);
        let tolerance = (3.0 * place).clamp(TOLERANCES[0], TOLERANCES[1]);
        let outline = Outline::of(solid, tolerance);
        let symmetries = matching::symmetries(&outline.points, tolerance);
        let (exact, flat, (merged, apart)) =
            (solid.symmetries().len(), outline.flat_edges, outline.merged);
        let is_whole = symmetries.len() <= exact && flat == 0 && merged == 0;
        if is_whole && solid.vertices().iter().flatten().any(|x| x.field().is_some()) {
            return None;
        }
        let in_catalogue = matching::in_catalogue(&outline.points, symmetries.len(), tolerance);
        let (mut findings, mut size) = (Vec::new(), place.max(outline.warp).max(apart));
        if let Some((other, found)) = &in_catalogue {
            if found.gap < NOISE && is_similar(solid, other) {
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
        (!findings.is_empty()).then_some(Self { outline, symmetries, in_catalogue, rounding })
    }
}

/// Whether two solids that agree in floating point are most likely the same up to similarity: their
/// counts agree, and so do the ratios of their edges to 1,000 bits.
fn is_similar(solid: &Solid, other: &Solid) -> bool {
    let ratios = |solid: &Solid| {
        let square = |[a, b]: &[usize; 2]| {
            let edge = sub(&solid.vertices()[*a], &solid.vertices()[*b]);
            dot(&edge, &edge)
        };
        let squares = solid
            .edges()
            .iter()
            .map(square)
            .sorted()
            .dedup()
            .map(|x| x.to_float(1024))
            .collect_vec();
        squares.iter().map(|x| x.clone() / &squares[0]).collect_vec()
    };
    let counts = |solid: &Solid| (solid.faces().len(), solid.symmetries().len());
    let (ours, theirs) = (ratios(solid), ratios(other));
    counts(solid) == counts(other)
        && ours.len() == theirs.len()
        && ours.into_iter().zip(theirs).all(|(a, b)| (a - b).abs() < 1e-300)
}
