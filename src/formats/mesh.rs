//! What every reader gives, and the solid that it makes.

use super::file::{at_most, expected, with_decimal_point};
use super::surfaces::closed_surfaces;
use crate::algebra::number::expression::{Scope, excerpt};
use crate::algebra::number::vector::{add, dot, norm, scaled, sub};
use crate::algebra::number::{Real, Vec3, floats, parse};
use crate::solid::Solid;
use crate::solid::rounding::{Rounding, unit_normals, unit_vertices};
use crate::{Error, Result};
use itertools::Itertools;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;

/// The most points in a file.
pub const MAX_POINTS: usize = 20_000;
/// The most faces in a file.
const MAX_FACES: usize = 10 * MAX_POINTS;
/// The most bits in one integer of a coordinate.
const MAX_HEIGHT: u64 = 1 << 14;
/// The width of a solid lies within this many powers of ten of 1, and so do coordinates from above.
const MAX_MAGNITUDE: i64 = 100;

/// A shallower dent, in radii, is lost in the floating point that measures it.
const LEAST_DENT: f64 = 1e-12;
/// Few digits alone excuse no deeper dent, as they may be meant exactly.
const DENT_BY_DIGITS: f64 = 1e-3;
/// The most notes on how a file was read.
const MAX_NOTES: usize = 10;

#[derive(Default)]
pub struct Mesh {
    /// The names and the field of the numbers so far.
    pub scope: Scope,
    pub points: Vec<Vec3>,
    /// Indices into `points`.
    pub faces: Vec<Vec<usize>>,
    pub notes: Vec<String>,
}

impl Mesh {
    pub fn of(points: Vec<Vec3>) -> Result<Self> {
        let mut mesh = Self::default();
        points.into_iter().try_for_each(|point| mesh.add_point(point))?;
        Ok(mesh)
    }

    /// A number that is past a limit only in the field so far is left in its own. Whether all fit in
    /// one field is then found out, and said, at the end.
    pub fn number(&mut self, word: &str) -> Result<Real> {
        let word = with_decimal_point(word);
        // Without the file's definitions, a name could mean something else.
        let mut names = word.split(|c: char| !c.is_alphabetic()).filter(|name| !name.is_empty());
        let is_closed = names.all(|name| name.eq_ignore_ascii_case("sqrt"));
        let alone = |error| is_closed.then(|| parse(&word).ok()).flatten().ok_or(error);
        self.scope.evaluate(&word).or_else(alone)
    }

    /// Notes that a line was left out, and why.
    pub fn skip(&mut self, line: usize, text: &str, reason: &str) {
        self.notes.push(format!("line {line} was skipped {reason}: `{}`", excerpt(text.trim())));
    }

    /// Notes that a line was taken for a vertex, and what else it could be.
    pub fn doubt(&mut self, line: usize, text: &str, other: &str) {
        let text = excerpt(text.trim());
        self.notes
            .push(format!("line {line} was read as a vertex, but could be {other}: `{text}`"));
    }

    pub fn add_point(&mut self, point: Vec3) -> Result<()> {
        at_most(MAX_POINTS, "points", self.points.len() + 1)?;
        let past = |limit: String| Err(Error::input(format!("a coordinate is {limit}")));
        if point.iter().any(|x| x.to_f64().abs() > 10f64.powi(MAX_MAGNITUDE as i32)) {
            return past(format!("larger than the limit of 1e{MAX_MAGNITUDE}"));
        }
        if point.iter().any(|x| x.height() > MAX_HEIGHT) {
            return past(format!("longer than the limit of {MAX_HEIGHT} bits"));
        }
        self.points.push(point);
        Ok(())
    }

    /// Adds the point whose coordinates are the first three words. Any others have to be numbers too.
    pub fn add_words<'a>(&mut self, mut words: impl Iterator<Item = &'a str>) -> Result<()> {
        let mut next = || {
            let word =
                words.next().ok_or_else(|| Error::input("a vertex needs three coordinates"))?;
            self.number(word)
        };
        let point = [next()?, next()?, next()?];
        match words.find(|word| with_decimal_point(word).parse::<f64>().is_err()) {
            Some(word) => Err(expected("a number", word)),
            None => self.add_point(point),
        }
    }

    /// Adds a face of a mesh that has, or will have, `count` points.
    pub fn add_face(&mut self, face: Vec<usize>, count: usize) -> Result<()> {
        if face.iter().any(|index| *index >= count) {
            return Err(Error::input(format!(
                "a face names a vertex that is not among the {count}"
            )));
        }
        at_most(MAX_FACES, "faces", self.faces.len() + 1)?;
        self.faces.push(face);
        Ok(())
    }

    pub fn into_solid(mut self, name: &str) -> Result<Solid> {
        Real::tighten(self.points.iter_mut().flatten())?;
        if closed_surfaces(&self.points, &self.faces) > 1 {
            return Err(Error::input(
                "the mesh is several solids; give one in a file, or their points as a table",
            ));
        }
        let least = Real::from(Rational::from(10).pow(-MAX_MAGNITUDE));
        let offsets = self.points.iter().flat_map(|p| sub(p, &self.points[0]));
        let mut offsets = offsets.filter(|x| !x.is_zero()).peekable();
        if offsets.peek().is_some() && offsets.all(|x| x.abs() < least) {
            let cause = format!("the solid is smaller than the limit of 1e-{MAX_MAGNITUDE}");
            return Err(Error::input(cause));
        }
        let mut solid = Solid::new(name, self.points.clone())?;
        if self.notes.len() > MAX_NOTES + 1 {
            let more = self.notes.drain(MAX_NOTES..).count();
            self.notes.push(format!("there are {more} more notes on how the file was read"));
        }
        let rounding = Rounding::of(&solid);
        let remarks = [self.dent_warning(&solid, rounding.as_ref()), rounding.map(|r| r.note)];
        for note in self.notes.into_iter().chain(remarks.into_iter().flatten()) {
            solid.add_note(note);
        }
        Ok(solid)
    }

    /// A mesh is convex if its faces lie on its hull, so that none has its middle deeper inside
    /// than rounding could have put it.
    fn dent_warning(&self, solid: &Solid, rounding: Option<&Rounding>) -> Option<String> {
        let faces: Vec<_> = self.faces.iter().filter(|face| face.len() >= 3).collect();
        faces.first()?;
        let points: Vec<_> =
            self.points.iter().map(|p| floats(&sub(p, solid.centroid()))).collect();
        let radius = points.iter().map(norm).fold(0.0, f64::max);
        let points: Vec<_> = points.iter().map(|p| scaled(p, &radius.recip())).collect();
        let (corners, normals) = (unit_vertices(solid), unit_normals(solid));
        let planes = normals.iter().zip(solid.faces());
        let planes = Vec::from_iter(planes.map(|(n, face)| (n, dot(n, &corners[face[0]]))));
        let depth = |face: &&Vec<usize>| {
            let sum = face.iter().fold([0.0; 3], |sum, i| add(&sum, &points[*i]));
            let middle = scaled(&sum, &(face.len() as f64).recip());
            let depths = planes.iter().map(|(normal, offset)| offset - dot(normal, &middle));
            depths.fold(f64::INFINITY, f64::min)
        };
        let deepest = faces.iter().map(depth).fold(0.0, f64::max);
        let by_digits = || (3.0 * last_place(&self.points) / radius).min(DENT_BY_DIGITS);
        let is_dent = deepest > LEAST_DENT
            && deepest > rounding.map_or(0.0, |r| 2.0 * r.size).max(by_digits());
        is_dent.then(|| {
            format!("the mesh is not convex: a face lies {deepest:.1e} of the radius inside it. Its convex hull is what is decided")
        })
    }
}

/// The value of the last digit of the largest coordinate, if all are decimals or binary floats;
/// otherwise 0. Numbers of one or two digits are taken to be meant as they are.
fn last_place(points: &[Vec3]) -> f64 {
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

/// The exact value of a binary coordinate.
pub fn finite(value: f64) -> Result<Real> {
    let exact = value.is_finite().then(|| Real::from_f64(value));
    exact.ok_or_else(|| Error::input("a coordinate is not a finite number"))
}
