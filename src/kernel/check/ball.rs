//! Intervals as a midpoint and a radius, rounded outward. They need no branch, and so are several
//! times faster than intervals with two ends.
//!
//! IEEE 754 rounds a result `x` by at most `2⁻⁵³ |x|`, and on underflow by far less than [`FLOOR`].
//! Each radius gets that much for the rounding of its midpoint, and is then enlarged by more than
//! the at most six roundings of its own formula can have taken off. Overflow leaves a radius that
//! is infinite or NaN, and such a ball has no sign.

use super::region::Arithmetic;
use crate::kernel::arithmetic::vector::{Scalar, dot};
use crate::kernel::arithmetic::{Interval, Real};
use std::cmp::Ordering;

const ROUNDING: f64 = f64::EPSILON / 2.0;
const GROWTH: f64 = 1.0 + 8.0 * f64::EPSILON;
/// The least radius of a result. Its square is still a normal number, which is quick to work with.
const FLOOR: f64 = 1e-150;

/// The real numbers within `radius` of `middle`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ball {
    pub middle: f64,
    pub radius: f64,
}

impl Ball {
    /// The ball around a result that was rounded to `middle`, from inputs that allow `spread`.
    #[inline(always)]
    fn rounded(middle: f64, spread: f64) -> Self {
        Self { middle, radius: (spread + ROUNDING * middle.abs()) * GROWTH + FLOOR }
    }

    #[inline(always)]
    pub fn is_positive(&self) -> bool {
        self.middle > self.radius
    }
}

impl Scalar for Ball {
    #[inline(always)]
    fn integer(value: i32) -> Self {
        Self { middle: value.into(), radius: 0.0 }
    }

    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        Self::rounded(self.middle + other.middle, self.radius + other.radius)
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        Self::rounded(self.middle - other.middle, self.radius + other.radius)
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        let spread =
            self.middle.abs() * other.radius + self.radius * (other.middle.abs() + other.radius);
        Self::rounded(self.middle * other.middle, spread)
    }

    #[inline(always)]
    fn negated(&self) -> Self {
        Self { middle: -self.middle, ..*self }
    }
}

impl Arithmetic for Ball {
    fn of(value: &Real) -> Self {
        let Interval { lo, hi } = value.enclosure();
        Self::rounded(lo, hi - lo)
    }

    #[inline(always)]
    fn whole(value: u64) -> Self {
        Self::rounded(value as f64, 0.0)
    }

    #[inline(always)]
    fn half() -> Self {
        Self { middle: 0.5, radius: 0.0 }
    }

    #[inline(always)]
    fn magnitude(&self) -> Self {
        Self { middle: self.middle.abs(), ..*self }
    }

    /// `|1/x − 1/m| ≤ r / (|m| (|m| − r))`.
    #[inline(always)]
    fn reciprocal(&self) -> Option<Self> {
        let size = self.middle.abs();
        let spread = self.radius / size / (size - self.radius);
        (size > self.radius).then(|| Self::rounded(1.0 / self.middle, spread))
    }

    #[inline(always)]
    fn known_sign(&self) -> Option<Ordering> {
        self.magnitude().is_positive().then(|| self.middle.total_cmp(&0.0))
    }
}

/// Points, laid out so that their support function is quick.
pub struct Cloud {
    /// The midpoints, eight at a time and coordinate by coordinate. The first fills up the last.
    blocks: Vec<[[f64; 8]; 3]>,
    /// For each coordinate, the largest absolute midpoint and the largest radius.
    extent: [Ball; 3],
}

impl Cloud {
    pub fn new(points: &[[Ball; 3]]) -> Self {
        let block = |some: &[[Ball; 3]]| {
            [0, 1, 2].map(|c| std::array::from_fn(|i| some.get(i).unwrap_or(&points[0])[c].middle))
        };
        // Unlike `f64::max`, this order keeps a NaN.
        let most = |c: usize, part: fn(&Ball) -> f64| {
            points.iter().map(|p| part(&p[c]).abs()).max_by(f64::total_cmp).unwrap_or(0.0)
        };
        let extent = |c| Ball { middle: most(c, |x| x.middle), radius: most(c, |x| x.radius) };
        Self { blocks: points.chunks(8).map(block).collect(), extent: [0, 1, 2].map(extent) }
    }

    /// The largest `normal · point`. Each product has the midpoint that is computed here, and since
    /// the formulas of radii are monotone, at most the radius of the product with the extent.
    #[inline(always)]
    pub fn support(&self, normal: &[Ball; 3]) -> Ball {
        let ([a, b, c], mut most) = (normal.map(|x| x.middle), [f64::MIN; 8]);
        for [x, y, z] in &self.blocks {
            for (i, most) in most.iter_mut().enumerate() {
                let product = a * x[i] + b * y[i] + c * z[i];
                *most = if product > *most { product } else { *most };
            }
        }
        Ball {
            middle: most.into_iter().fold(f64::MIN, |a, b| if a > b { a } else { b }),
            radius: dot(&normal.map(|x| x.magnitude()), &self.extent).radius,
        }
    }
}
