//! The uniform prisms and antiprisms, and their polar duals.
//!
//! Each has its axis along z, and its rings of vertices on the cylinder of radius 1.

use super::orbit;
use crate::algebra::number::{Field, Real, Vec3};
use crate::{Error, Result};
use malachite::{Integer, Rational};

/// The most sides that the base of a member of a series may have.
pub const LONGEST_SERIES: usize = 60;

/// The words for 3, 4, … sides, as in "pentagonal prism".
const ADJECTIVES: [&str; 10] = [
    "triangular",
    "square",
    "pentagonal",
    "hexagonal",
    "heptagonal",
    "octagonal",
    "enneagonal",
    "decagonal",
    "hendecagonal",
    "dodecagonal",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Series {
    Prism,
    Antiprism,
    Dipyramid,
    Trapezohedron,
}

impl Series {
    pub const ALL: [Self; 4] = [Self::Prism, Self::Antiprism, Self::Dipyramid, Self::Trapezohedron];

    pub fn name(self) -> &'static str {
        match self {
            Self::Prism => "prism",
            Self::Antiprism => "antiprism",
            Self::Dipyramid => "dipyramid",
            Self::Trapezohedron => "trapezohedron",
        }
    }

    pub fn member(self, sides: usize) -> String {
        format!("{}-{sides}", self.name())
    }

    /// Reads `prism5` or `pentagonalprism`. The number may be out of range; `prismn` gives 0.
    pub fn parse(key: &str) -> Option<(Self, usize)> {
        Self::ALL.into_iter().find_map(|series| {
            let sides = match key.split_once(series.name())? {
                ("", "n") => 0,
                ("", digits) if is_number(digits) => digits.parse().unwrap_or(usize::MAX),
                (word, "") => 3 + ADJECTIVES.iter().position(|&known| known == word)?,
                _ => return None,
            };
            Some((series, sides))
        })
    }

    pub fn points(self, sides: usize) -> Result<Vec<Vec3>> {
        if !(3..=LONGEST_SERIES).contains(&sides) {
            return Err(Error::input(format!(
                "{}-N needs a number N from 3 to the limit of {LONGEST_SERIES}",
                self.name()
            )));
        }
        let (circle, height) = match self {
            Self::Prism | Self::Dipyramid => prism(sides)?,
            _ if sides % 2 == 1 && sides >= 7 => odd_antiprism(sides)?,
            _ => antiprism(sides)?,
        };
        let (one, half) = (Real::one(), Real::one() / Real::from(2));
        let cos = &circle[1][0];
        let ring = |first: usize, z: &Real| {
            let angles = circle[first..].iter().step_by(2);
            Vec::from_iter(angles.map(|[x, y]| [x.clone(), y.clone(), z.clone()]))
        };
        let poles = |z: Real| Vec::from([z.clone(), -z].map(|z| [Real::zero(), Real::zero(), z]));
        Ok(match self {
            Self::Prism => [ring(0, &height), ring(0, &-&height)].concat(),
            Self::Antiprism => [ring(0, &height), ring(1, &-&height)].concat(),
            Self::Dipyramid => [ring(1, &Real::zero()), poles(cos / &height)].concat(),
            Self::Trapezohedron => {
                let factor = half / height;
                let (z, pole) = ((&one - cos) * &factor, (&one + cos) * &factor);
                [ring(1, &z), ring(0, &-&z), poles(pole)].concat()
            }
        })
    }
}

/// The cosines and sines of the multiples of `π/N`, and half the height of the solid.
type Measures = (Vec<[Real; 2]>, Real);

fn prism(sides: usize) -> Result<Measures> {
    let circle = orbit::circle(2 * sides)?;
    let height = circle[1][1].clone();
    Ok((circle, height))
}

fn antiprism(sides: usize) -> Result<Measures> {
    let mut circle = orbit::circle(2 * sides)?;
    let mut height = ((&circle[1][0] - &circle[2][0]) / Real::from(2)).sqrt()?;
    Real::unify(circle.iter_mut().flatten().chain([&mut height]))?;
    Ok((circle, height))
}

/// The same numbers as [`antiprism`] gives, written far shorter.
///
/// With `γ = 2cos(π/2N)` and `w = √(γ² − 1)`, the height is `w·sin(π/2N)`. It does not generate
/// the field when `N` is odd, and a generator chosen blindly makes every coordinate very long. The
/// unit `θ = γ + w` has `1/θ = γ − w`, so it does generate it, and its polynomial is
/// `(2x)^d P((x² + 1)/2x)`, where `P` of degree `d` is that of `γ`. This is irreducible from `N = 7`
/// on: the conjugate `2sin(π/N)` of `γ` is below 1, so `w` is not in the totally real field `Q(γ)`.
fn odd_antiprism(sides: usize) -> Result<Measures> {
    let cosine = Real::cos_turn(1, 4 * sides as i64)?;
    let of_gamma = cosine.field().expect("the cosine is irrational");
    let mut polynomial = Vec::<Integer>::new();
    for (power, coefficient) in of_gamma.polynomial().iter().rev().enumerate() {
        polynomial.resize(2 * power + 1, Integer::from(0));
        for i in (2..polynomial.len()).rev() {
            polynomial[i] = &polynomial[i] + &polynomial[i - 2];
        }
        polynomial[power] += coefficient << power;
    }
    // θ is the largest root. The next belongs to the angle 3π/2N, so the angle π/N parts them.
    let between = 2.0 * (std::f64::consts::PI / sides as f64).cos();
    let lo = (between + (between * between - 1.0).sqrt()) * 65536.0;
    let field = Field::new(polynomial, Rational::from(lo as i64) >> 16, 4.into())?;
    let theta = Real::from_coefficients(Some(&field), vec![0.into(), 1.into()]);
    let gamma = (&theta + Real::one() / &theta) / Real::from(2);
    let fine = orbit::circle_in_steps(4 * sides, &gamma / Real::from(2));
    let height = (theta - gamma) * &fine[1][1];
    Ok((fine.into_iter().step_by(2).collect(), height))
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
