//! A rigorous enclosure of the scale of a pose given by the paper's seven parameters: the largest
//! `μ` with `T(x, y) R(α) M(θ1, φ1) μV` inside `M(θ2, φ2) V` (arXiv:2112.13754, section 3.2).
//!
//! MPFR's correctly rounded sines give both shadows on an integer grid, each coordinate within
//! [`ERROR`] of the truth. The rest is exact. Every side of the rounded hole, moved in by the
//! error, bounds a polygon inside the true hole; moved out, one around it. So each side gives a
//! sufficient and a necessary linear condition on `μ`. The origin need not lie in the solid.

use super::angles::projection;
use super::contact::{Pose, fit};
use super::exact::bounds_within;
use super::shadow::{around, orientation};
use super::shape::Shape;
use super::tuning::MAX_ENCLOSURE_BITS;
use crate::algebra::number::vector::dot;
use crate::algebra::number::{self, Real, float_to_rational, rational_to_float};
use crate::kernel::check::outline;
use crate::solid::Solid;
use crate::{Error, Result};
use malachite::base::num::arithmetic::traits::{Abs, Ceiling, Floor, PowerOf2};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use rug::Float;
use rug::float::Constant;
use std::str::FromStr;

/// In units of `δS`, where `S` bounds the coordinates and each sine and cosine is within `δ` and in
/// `[−1, 1]`: a matrix entry has two terms of three factors, and is within `6δ`; a vertex is within
/// one unit; three products of the two are within 21 units, and rounding adds 1. The shift is
/// within 2.
const ERROR: i32 = 32;

/// An exact angle in radians: `plain + half_turns·π`.
#[derive(Clone, Debug)]
pub struct Angle {
    plain: Real,
    half_turns: Real,
}

impl FromStr for Angle {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let refusal = match number::parse(text) {
            Ok(plain) => {
                return Ok(Self { plain, half_turns: Real::zero() });
            }
            Err(refusal) => refusal,
        };
        let text = text.replace("Pi", "pi").replace('π', "pi");
        // With π named once, and in no power or root, the expression is affine in it or has a pole.
        let is_simple = text.matches("pi").count() == 1
            && text.replace("pi", "").chars().all(|c| "0123456789.eE+-*/() ".contains(c));
        let at = |value: &str| number::parse(&text.replace("pi", value)).ok();
        match (is_simple, at("(0)"), at("(1)"), at("(2)")) {
            (true, Some(plain), Some(one), Some(two)) if &one - &plain == &two - &one => {
                Ok(Self { half_turns: &one - &plain, plain })
            }
            _ => Err(refusal),
        }
    }
}

impl Angle {
    /// The cosine and the sine, within `2^−bits`.
    fn cos_sin(&self, bits: u64) -> [Rational; 2] {
        let width = Rational::power_of_2(-(bits as i64) - 6);
        let parts = [&self.plain, &self.half_turns].map(|part| bounds_within(part, &width).0);
        let whole_bits = |part: &Rational| part.floor().significant_bits();
        let precision = (bits + 16 + whole_bits(&parts[0]).max(whole_bits(&parts[1]))) as u32;
        let [plain, half_turns] = parts.map(|part| rational_to_float(&part, precision));
        let angle = Float::with_val(precision, Constant::Pi) * half_turns + plain;
        let (sin, cos) = angle.sin_cos(Float::new(precision));
        [cos, sin].map(|value| float_to_rational(&value).expect("a sine is finite"))
    }

    /// The nearest equivalent angle in `[−π, π]`.
    fn to_f64(&self) -> f64 {
        let [cos, sin] = self.cos_sin(64).map(|value| Real::from(value).to_f64());
        sin.atan2(cos)
    }
}

/// The paper's parameters, exactly. Index 1 is the plug and 2 the hole.
#[derive(Clone, Debug)]
pub struct Parameters {
    pub shift: [Real; 2],
    pub alpha: Angle,
    pub theta: [Angle; 2],
    pub phi: [Angle; 2],
}

type Grid = [Integer; 2];

impl Parameters {
    /// The pose with these angles and the best shift.
    pub fn fitted(&self, shape: &Shape) -> Pose {
        let [plug, hole] = [0, 1].map(|i| projection(self.theta[i].to_f64(), self.phi[i].to_f64()));
        let (sin, cos) = self.alpha.to_f64().sin_cos();
        fit(shape, hole[2], orientation(&plug, &hole, [cos, sin]))
    }

    /// Bounds on the scale, which is taken to be 0 if the plug fits at none. They are at most
    /// `width` apart, unless the plug only just touches at a single scale; only then, or for a
    /// solid too thin for the highest precision, can the upper bound be missing.
    pub fn enclose(&self, solid: &Solid, width: &Rational) -> (Rational, Option<Rational>) {
        let mut bits = 128;
        loop {
            let (lower, upper) = self.enclose_with(solid, bits);
            if bits >= MAX_ENCLOSURE_BITS
                || upper.as_ref().is_some_and(|upper| upper - &lower <= *width)
            {
                return (lower, upper);
            }
            bits *= 2;
        }
    }

    fn enclose_with(&self, solid: &Solid, bits: u64) -> (Rational, Option<Rational>) {
        let coordinates = solid.vertices().iter().flatten();
        let bounds = coordinates.flat_map(|x| <[Rational; 2]>::from(x.bounds(32)));
        let size = bounds.map(Abs::abs).max().unwrap_or(Rational::ONE);
        let unit = Rational::power_of_2(size.ceiling_log_base_2_abs() - bits as i64);
        let on_grid = |x: &Real| bounds_within(x, &unit).0 / &unit;
        let vertices = solid.vertices().iter().map(|v| v.each_ref().map(on_grid));
        let vertices: Vec<[Rational; 3]> = vertices.collect();

        let rows = |i: usize| {
            let ([c, s], [cos, sin]) = (self.theta[i].cos_sin(bits), self.phi[i].cos_sin(bits));
            [[-&s, c.clone(), Rational::ZERO], [-c * &cos, -s * cos, sin]]
        };
        let [cos, sin] = self.alpha.cos_sin(bits);
        let [first, second] = rows(0);
        let turned = [(&cos, &-&sin), (&sin, &cos)]
            .map(|(a, b)| std::array::from_fn(|k| a * &first[k] + b * &second[k]));
        let [plug, hole] = [turned, rows(1)].map(|rows| {
            let project = |v| rows.each_ref().map(|row| dot(row, v).floor());
            hull(vertices.iter().map(project).collect())
        });
        if hole.len() < 3 {
            return (Rational::ZERO, None);
        }
        let shift = self.shift.each_ref().map(|x| on_grid(x).ceiling());

        let (mut sufficient, mut necessary) = (Scales::default(), Scales::default());
        for (a, b) in around(&hole) {
            let normal = [&b[1] - &a[1], &a[0] - &b[0]];
            let along = |p: &Grid| &normal[0] * &p[0] + &normal[1] * &p[1];
            let error = Integer::from(ERROR) * ((&normal[0]).abs() + (&normal[1]).abs());
            let reach = plug.iter().map(along).max().unwrap_or_default();
            let room = along(a) - along(&shift);
            sufficient.require(&reach + &error, &room - &error);
            necessary.require(reach - &error, room + error);
        }
        (sufficient.largest().unwrap_or_default(), necessary.largest())
    }
}

/// An open interval of positive scales.
#[derive(Default)]
struct Scales {
    low: Rational,
    high: Option<Rational>,
}

impl Scales {
    /// Keeps the `μ` with `μ·reach < room`.
    fn require(&mut self, reach: Integer, room: Integer) {
        if reach < 0 {
            self.low = Rational::from_integers(room, reach).max(self.low.clone());
        } else if room <= 0 {
            self.high = Some(Rational::ZERO);
        } else if reach > 0 {
            let high = Rational::from_integers(room, reach);
            self.high = self.high.take().into_iter().chain([high]).min();
        }
    }

    /// The upper end, if there is one; 0 if the interval is empty.
    fn largest(self) -> Option<Rational> {
        self.high.map(|high| if high > self.low { high } else { Rational::ZERO })
    }
}

/// The corners of the convex hull, counter-clockwise.
fn hull(points: Vec<Grid>) -> Vec<Grid> {
    let in_space = |[x, y]: &Grid| [x.clone().into(), y.clone().into(), Real::zero()];
    let corners = outline(&Vec::from_iter(points.iter().map(in_space)), &[0, 0, 1].map(Real::from));
    corners.expect("the view is not zero").into_iter().map(|i| points[i].clone()).collect()
}
