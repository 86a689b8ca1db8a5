//! Upper bounds on the Bernstein coefficients of a polynomial over a box, in 64-bit integers.
//!
//! On the box a polynomial is a convex combination of its Bernstein coefficients, so it is nowhere
//! positive if none of them is. Only upper bounds are needed for that. They are computed exactly,
//! scaled by a positive number and rounded up; halving takes averages, rounded up. An exact zero
//! stays zero while there are bits to spare, which closes some boxes that only touch.

use crate::algebra::number::Real;
use crate::algebra::polynomial::meter::{Meter, Metered};
use crate::algebra::polynomial::ring::Ring;
use crate::algebra::polynomial::sparse::Polynomial;
use crate::solver::formula::common_denominator;
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::{
    Abs, BinomialCoefficient, Ceiling, DivExact, Lcm, Pow, ShrRound,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural, Rational};

/// The length of the largest coefficient of a fresh form. Two of them add without overflow.
pub const BITS: i64 = 61;
/// The precision of irrational coefficients, after the point, once denominators are cleared.
const IRRATIONAL_BITS: u64 = 192;

/// The coefficients on one box, with the first variable varying fastest.
pub type BernsteinForm = Vec<i64>;

/// The degree of the forms in each variable.
pub struct Degrees(pub Vec<usize>);

/// A positive multiple of a polynomial, with coefficients rounded to integers.
pub struct Rounded {
    /// Each term's index in a form, its coefficient, and whether that is off, by less than 2.
    terms: Vec<(usize, Integer, bool)>,
}

impl Rounded {
    pub fn new(p: &Polynomial<Real>, shape: &Degrees, meter: &Meter) -> Metered<Self> {
        let is_rational = p.terms().all(|(_, c)| c.field().is_none());
        let bits = if is_rational { 0 } else { IRRATIONAL_BITS };
        let factor = common_denominator(p, meter)?;
        let mut terms = Vec::new();
        for (exponents, c) in p.terms() {
            meter.charge_product(c.words(), 2 * c.words())?;
            let index = (0..exponents.len()).map(|v| exponents[v] as usize * shape.stride(v));
            let (_, upper) = (c * &factor).bounds(bits);
            terms.push((index.sum(), (upper << bits).ceiling(), c.field().is_some()));
        }
        Ok(Self { terms })
    }
}

/// For each variable, the matrix from powers to Bernstein coefficients, times a positive number.
pub struct Conversion(Vec<Vec<Vec<Integer>>>);

impl Degrees {
    pub fn size(&self) -> usize {
        self.stride(self.0.len())
    }

    fn stride(&self, variable: usize) -> usize {
        let degrees = self.0[..variable].iter();
        degrees.fold(1, |size: usize, d| size.saturating_mul(d + 1))
    }

    /// The first index of each run of coefficients along a variable, and the step within a run.
    fn runs(&self, variable: usize) -> (impl Iterator<Item = usize> + use<>, usize) {
        let (step, block) = (self.stride(variable), self.stride(variable + 1));
        let blocks = (0..self.size()).step_by(block);
        (blocks.flat_map(move |start| start..start + step), step)
    }

    pub fn conversion(&self, ranges: &[[Rational; 2]], meter: &Meter) -> Metered<Conversion> {
        let matrices = self.0.iter().zip(ranges);
        let matrices = matrices.map(|(&degree, range)| matrix(degree, range, meter));
        Ok(Conversion(matrices.collect::<Metered<_>>()?))
    }

    pub fn form(
        &self,
        p: &Rounded,
        conversion: &Conversion,
        meter: &Meter,
    ) -> Metered<BernsteinForm> {
        let mut values = vec![Integer::ZERO; self.size()];
        for (index, c, _) in &p.terms {
            values[*index] = c.clone();
        }
        self.convert(&mut values, conversion, false, meter)?;
        if p.terms.iter().any(|(.., is_off)| *is_off) {
            let mut errors = vec![Integer::ZERO; self.size()];
            for (index, _, is_off) in &p.terms {
                errors[*index] = Integer::from(2 * i32::from(*is_off));
            }
            self.convert(&mut errors, conversion, true, meter)?;
            values.iter_mut().zip(errors).for_each(|(c, error)| *c += error);
        }
        let excess = values.iter().map(Ring::magnitude).max().unwrap_or(0) - BITS;
        let is_mixed = values.iter().any(|c| *c > 0);
        let round = |c: Integer| {
            let rounded = i64::try_from(&(&c).shr_round(excess, RoundingMode::Ceiling).0);
            match rounded.expect("it was scaled to fit") {
                // A small negative number must not pass for an exact zero.
                0 if is_mixed && c < 0 => 1,
                rounded => rounded,
            }
        };
        Ok(values.into_iter().map(round).collect())
    }

    /// Applies the matrices, or their absolute values, along each variable.
    fn convert(
        &self,
        values: &mut [Integer],
        conversion: &Conversion,
        absolute: bool,
        meter: &Meter,
    ) -> Metered<()> {
        for (variable, matrix) in conversion.0.iter().enumerate().filter(|(_, m)| m.len() > 1) {
            let (starts, step) = self.runs(variable);
            let mut run = Vec::new();
            for start in starts {
                run.clear();
                run.extend(
                    (0..matrix.len()).map(|j| std::mem::take(&mut values[start + j * step])),
                );
                for (c, column) in run.iter().zip(matrix).filter(|(c, _)| **c != 0) {
                    for (k, entry) in column.iter().enumerate() {
                        meter.charge_product(c.words(), entry.words())?;
                        values[start + k * step].add_product(c, entry, absolute && *entry < 0);
                    }
                }
            }
        }
        Ok(())
    }

    /// The forms on the lower and upper half of the box, by de Casteljau's triangle.
    pub fn halves(&self, form: &BernsteinForm, variable: usize) -> [BernsteinForm; 2] {
        let (mut lower, mut upper) = (form.clone(), form.clone());
        let ((starts, step), degree) = (self.runs(variable), self.0[variable]);
        for start in starts {
            for row in 1..=degree {
                for i in (0..=degree - row).map(|i| start + i * step) {
                    upper[i] = (upper[i] + upper[i + step] + 1) >> 1;
                }
                lower[start + row * step] = upper[start];
            }
        }
        [lower, upper]
    }

    /// About the value at a point, given as fractions of the box's sides.
    pub fn value(&self, form: &BernsteinForm, fractions: &[f64]) -> f64 {
        let mut values = form.iter().map(|&c| c as f64).collect_vec();
        for (variable, &degree) in self.0.iter().enumerate().rev() {
            let step = self.stride(variable);
            for row in (1..=degree).rev() {
                for i in 0..row * step {
                    values[i] += fractions[variable] * (values[i + step] - values[i]);
                }
            }
        }
        values[0]
    }

    /// The weighted mean of the points that coefficients stand for, as fractions of the box's
    /// sides, strictly inside it. With no weights it is the centre.
    pub fn mean_point(&self, weights: &[(usize, f64)]) -> Vec<f64> {
        const GRID: f64 = (1 << 20) as f64;
        let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
        let fraction = |(variable, &degree): (usize, &usize)| {
            let place = |index: usize| (index / self.stride(variable) % (degree + 1)) as f64;
            let sum: f64 = weights.iter().map(|&(i, weight)| weight * place(i)).sum();
            match sum / (total * degree as f64) {
                mean if mean.is_nan() => 0.5,
                mean => (mean * GRID).round().clamp(1.0, GRID - 1.0) / GRID,
            }
        };
        self.0.iter().enumerate().map(fraction).collect()
    }

    /// A bound on how much the polynomial changes along a variable, across the box.
    pub fn variation(&self, form: &BernsteinForm, variable: usize) -> f64 {
        let ((starts, step), degree) = (self.runs(variable), self.0[variable]);
        let indices = starts.flat_map(|start| (0..degree).map(move |i| start + i * step));
        let steepest = indices.map(|i| form[i].abs_diff(form[i + step])).max();
        steepest.unwrap_or(0) as f64 * degree as f64
    }
}

/// Row `j` holds the Bernstein coefficients of `xʲ` on the range. With `x = (a·s + b·t) / d` and
/// `s + t = 1`, those are the coefficients of `(a·s + b·t)ʲ (d·s + d·t)ⁿ⁻ʲ` over binomials and `dⁿ`.
fn matrix(n: usize, [lo, hi]: &[Rational; 2], meter: &Meter) -> Metered<Vec<Vec<Integer>>> {
    let d = Integer::from(lo.denominator_ref().lcm(hi.denominator_ref()));
    let [a, b] = [lo, hi].map(|x| (x * Rational::from(&d)).ceiling());
    let binomial = |k: usize| Natural::binomial_coefficient(Natural::from(n), Natural::from(k));
    let binomials = (0..=n).map(binomial).collect_vec();
    let common = binomials.iter().fold(Natural::ONE, |lcm, c| lcm.lcm(c));
    let longest = (&a).abs().max((&b).abs()).max(d.clone()).words();
    let mut rows = Vec::new();
    let mut power = vec![Integer::ONE];
    for j in 0..=n {
        let mut row = power.clone();
        for _ in j..n {
            meter.charge(row.len() as u64 * (30 + longest * j as u64))?;
            row.push(Integer::ZERO);
            for k in (1..row.len()).rev() {
                let (low, high) = row.split_at_mut(k);
                high[0] += &low[k - 1];
            }
        }
        let scale = (&d).pow((n - j) as u64);
        for (c, binomial) in row.iter_mut().zip(&binomials) {
            meter.charge_product(c.words() + 8, scale.words() + 8)?;
            *c *= &scale * Integer::from((&common).div_exact(binomial));
        }
        rows.push(row);
        power.push(Integer::ZERO);
        for k in (0..power.len()).rev() {
            power[k] = &power[k] * &a + k.checked_sub(1).map_or(Integer::ZERO, |k| &power[k] * &b);
        }
    }
    Ok(rows)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::number::vector::Scalar;

    /// `(x − root)·(y + 3)²` on `[0, 2] × [−1/3, 1]`.
    fn form_with(root: Real) -> (Degrees, BernsteinForm) {
        let (shape, meter) = (Degrees(vec![2, 2]), Meter::default());
        let y = Polynomial::variable(1).plus(&Polynomial::integer(3));
        let p = Polynomial::variable(0).minus(&Polynomial::constant(root));
        let p = Rounded::new(&p.times(&y).times(&y), &shape, &meter).unwrap();
        let ranges = [["0", "2"], ["-1/3", "1"]].map(|ends| ends.map(|x| x.parse().unwrap()));
        let conversion = shape.conversion(&ranges, &meter).unwrap();
        let form = shape.form(&p, &conversion, &meter).unwrap();
        (shape, form)
    }

    #[test]
    fn a_touching_half_closes_and_the_least_excess_keeps_it_open() {
        let tiny = Real::from(Rational::ONE >> 300u32);
        let irrational = &tiny * Real::from(2).sqrt().unwrap();
        for (excess, closes) in [(Real::zero(), true), (tiny, false), (irrational, false)] {
            let (shape, form) = form_with(Real::one() - excess);
            let [lower, upper] = shape.halves(&form, 0);
            assert_eq!(lower.iter().all(|&c| c <= 0), closes);
            let centre = shape.mean_point(&[]);
            assert!(shape.value(&lower, &centre) < 0.0 && shape.value(&upper, &centre) > 0.0);
        }
    }
}
