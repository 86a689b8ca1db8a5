//! Polynomials in their highest variable, with polynomials in the lower ones as coefficients: the
//! form that elimination needs. All arithmetic is metered.
//!
//! This is a fast path. Elimination fills in nearly all terms, and with no exponent lists to build
//! and compare, products of such polynomials are several times faster than in `sparse`. That stays
//! the general type, as this one stores every power below the highest.

use super::dyadic::Dyadic;
use super::meter::{Meter, Metered};
use super::reduction::{Image, Reduction};
use super::ring::Ring;

#[derive(Clone, Debug, PartialEq)]
pub enum Recursive<C> {
    Constant(C),
    /// The main variable and its coefficients, low to high. There are at least two, the last is
    /// not zero, and all are in lower variables. So equal polynomials are stored alike.
    Main(usize, Vec<Recursive<C>>),
}

use Recursive::{Constant, Main};

impl<C: Ring> Default for Recursive<C> {
    fn default() -> Self {
        Constant(C::default())
    }
}

impl<C: Ring> Recursive<C> {
    pub fn one() -> Self {
        Constant(C::integer(1))
    }

    /// The polynomial with these coefficients, which are in lower variables.
    pub fn new(variable: usize, mut coefficients: Vec<Self>) -> Self {
        while coefficients.pop_if(|c| c.is_zero()).is_some() {}
        match coefficients.len() {
            0 | 1 => coefficients.pop().unwrap_or_default(),
            _ => Main(variable, coefficients),
        }
    }

    pub fn univariate(coefficients: &[C]) -> Self {
        Self::new(0, coefficients.iter().cloned().map(Constant).collect())
    }

    /// The coefficients of a polynomial in one variable.
    pub fn to_univariate(&self) -> Vec<C> {
        self.coefficients().iter().map(|c| c.leading_number().clone()).collect()
    }

    /// Adds `c·∏ xᵥᵉ` over the pairs `(v, e)`, which have ascending `v` and positive `e`.
    pub fn add_term(&mut self, powers: &[(usize, usize)], c: &C) {
        match (powers.split_last(), &mut *self) {
            (None, Constant(sum)) => sum.increase(c),
            (last, Main(main, coefficients)) if last.is_none_or(|((v, _), _)| v < main) => {
                coefficients[0].add_term(powers, c);
            }
            _ => {
                let ((variable, exponent), rest) = (powers[powers.len() - 1], powers.len() - 1);
                let mut coefficients = self.take_coefficients(variable, exponent + 1);
                coefficients[exponent].add_term(&powers[..rest], c);
                *self = Self::new(variable, coefficients);
            }
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Constant(c) if c.signum().is_eq())
    }

    /// The main variable; `None` for a constant.
    #[inline]
    pub fn variable(&self) -> Option<usize> {
        match self {
            Constant(_) => None,
            Main(variable, _) => Some(*variable),
        }
    }

    /// The coefficients in the main variable. A constant is its own.
    pub fn coefficients(&self) -> &[Self] {
        match self {
            Constant(_) => std::slice::from_ref(self),
            Main(_, coefficients) => coefficients,
        }
    }

    /// The coefficients in a variable that is not below the main one.
    pub fn coefficients_in(&self, variable: usize) -> &[Self] {
        match self {
            Main(main, coefficients) if *main == variable => coefficients,
            _ => std::slice::from_ref(self),
        }
    }

    /// The same by value, padded to `length`. It leaves zero behind.
    fn take_coefficients(&mut self, variable: usize, length: usize) -> Vec<Self> {
        let mut coefficients = match std::mem::take(self) {
            Main(main, coefficients) if main == variable => coefficients,
            lower => vec![lower],
        };
        coefficients.resize_with(length.max(coefficients.len()), Self::default);
        coefficients
    }

    /// The degree in the main variable.
    pub fn degree(&self) -> usize {
        self.coefficients().len() - 1
    }

    pub fn total_degree(&self) -> usize {
        let Main(_, coefficients) = self else {
            return 0;
        };
        let degrees = coefficients.iter().enumerate();
        degrees.fold(0, |most, (i, c)| most.max(i + c.total_degree()))
    }

    pub fn leading(&self) -> &Self {
        &self.coefficients()[self.degree()]
    }

    /// Calls `visit` with each number stored, the leading one last, and the pairs `(v, e)` of its
    /// monomial in descending `v`.
    pub fn for_each_term<'a>(&'a self, visit: &mut impl FnMut(&[(usize, usize)], &'a C)) {
        self.walk(&mut Vec::new(), visit);
    }

    fn walk<'a>(
        &'a self,
        powers: &mut Vec<(usize, usize)>,
        visit: &mut impl FnMut(&[(usize, usize)], &'a C),
    ) {
        match self {
            Constant(c) => visit(powers, c),
            Main(variable, coefficients) => {
                for (exponent, c) in coefficients.iter().enumerate() {
                    powers.push((*variable, exponent));
                    c.walk(powers, visit);
                    powers.pop();
                }
            }
        }
    }

    /// The last number stored, which is not zero unless the polynomial is.
    pub fn leading_number(&self) -> &C {
        match self {
            Constant(c) => c,
            Main(..) => self.leading().leading_number(),
        }
    }

    /// Adds or subtracts `a·b`. After a stop, `self` is worthless.
    pub fn add_product(
        &mut self,
        a: &Self,
        b: &Self,
        subtract: bool,
        meter: &Meter,
    ) -> Metered<()> {
        let top = a.variable().max(b.variable());
        match (&mut *self, a, b) {
            (Constant(sum), Constant(a), Constant(b)) => {
                meter.charge_product(a.words(), b.words())?;
                sum.add_product(a, b, subtract);
            }
            _ if a.is_zero() || b.is_zero() => meter.charge(4)?,
            (Main(main, coefficients), ..) if Some(*main) > top => {
                coefficients[0].add_product(a, b, subtract, meter)?;
            }
            _ => {
                let top = top.expect("a factor is not constant");
                let (a, b) = (a.coefficients_in(top), b.coefficients_in(top));
                meter.charge(20 * (a.len() + b.len()) as u64)?;
                let mut sum = self.take_coefficients(top, a.len() + b.len() - 1);
                for (i, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
                    for (sum, b) in sum[i..].iter_mut().zip(b) {
                        sum.add_product(a, b, subtract, meter)?;
                    }
                }
                *self = Self::new(top, sum);
            }
        }
        Ok(())
    }

    pub fn times(&self, other: &Self, meter: &Meter) -> Metered<Self> {
        let mut product = Self::default();
        product.add_product(self, other, false, meter)?;
        Ok(product)
    }

    pub fn power(&self, exponent: usize, meter: &Meter) -> Metered<Self> {
        match exponent {
            0 => Ok(Self::one()),
            _ => (1..exponent).try_fold(self.clone(), |power, _| power.times(self, meter)),
        }
    }

    /// The derivative in the main variable.
    pub fn derivative(&self, meter: &Meter) -> Metered<Self> {
        let terms = self.coefficients().iter().zip(0..).skip(1);
        let terms = terms.map(|(c, i)| c.times(&Constant(C::integer(i)), meter));
        let terms = terms.collect::<Metered<_>>()?;
        Ok(Self::new(self.variable().unwrap_or(0), terms))
    }

    /// The quotient by a polynomial other than zero, if there is no remainder.
    pub fn quotient(&self, divisor: &Self, meter: &Meter) -> Metered<Option<Self>> {
        // In a field, one inversion serves all the divisions of numbers.
        let Some(inverse) = divisor.leading_number().inverse().map(Constant) else {
            return self.divide(divisor, meter);
        };
        let monic = divisor.times(&inverse, meter)?;
        self.times(&inverse, meter)?.divide(&monic, meter)
    }

    fn divide(&self, divisor: &Self, meter: &Meter) -> Metered<Option<Self>> {
        let (variable, mut rest) = match (self, divisor) {
            (Constant(a), Constant(b)) => {
                meter.charge_product(a.words(), b.words())?;
                return Ok(a.quotient(b).map(Constant));
            }
            (Main(main, rest), _) if Some(*main) >= divisor.variable() => (*main, rest.clone()),
            _ => return Ok(self.is_zero().then(Self::default)),
        };
        let (leading, lower) = divisor.coefficients_in(variable).split_last().unwrap();
        let mut quotient = Vec::new();
        while rest.len() > lower.len() {
            let Some(digit) = rest.pop().unwrap().divide(leading, meter)? else {
                return Ok(None);
            };
            for (c, d) in rest.iter_mut().rev().zip(lower.iter().rev()) {
                c.add_product(&digit, d, true, meter)?;
            }
            quotient.push(digit);
        }
        quotient.reverse();
        let is_exact = rest.iter().all(Self::is_zero);
        Ok(is_exact.then(|| Self::new(variable, quotient)))
    }

    /// Each number stored, the leading one last.
    fn gather<'a>(&'a mut self, list: &mut Vec<&'a mut C>) {
        match self {
            Constant(c) => list.push(c),
            Main(_, coefficients) => coefficients.iter_mut().for_each(|c| c.gather(list)),
        }
    }

    /// The chosen one among its multiples by a number other than zero.
    pub fn normalised(mut self, meter: &Meter) -> Metered<Self> {
        if !self.is_zero() {
            let mut list = Vec::new();
            self.gather(&mut list);
            C::normalise(&mut list, meter)?;
        }
        Ok(self)
    }

    /// `(c, e)` such that the value at the point is `c / 2^e`.
    fn evaluate(&self, point: &[Dyadic], meter: &Meter) -> Metered<(C, u64)> {
        let (variable, coefficients) = match self {
            Constant(c) => return Ok((c.clone(), 0)),
            Main(variable, coefficients) => (*variable, coefficients),
        };
        let x = &point[variable];
        let (mut sum, mut bits) = self.leading().evaluate(point, meter)?;
        for c in coefficients.iter().rev().skip(1) {
            meter.charge_product(sum.words(), x.numerator().words() + 3)?;
            let (mut term, term_bits) = c.evaluate(point, meter)?;
            sum.multiply(x.numerator());
            bits += x.bits();
            sum.double(term_bits.saturating_sub(bits));
            term.double(bits.saturating_sub(term_bits));
            bits = bits.max(term_bits);
            sum.increase(&term);
        }
        Ok((sum, bits))
    }

    /// The coefficients in the main variable at a point of the lower ones, all times one positive
    /// number. The last may be zero.
    pub fn above(&self, point: &[Dyadic], meter: &Meter) -> Metered<Vec<C>> {
        let values = self.coefficients().iter().map(|c| c.evaluate(point, meter));
        let values: Vec<_> = values.collect::<Metered<_>>()?;
        let most = values.iter().map(|(_, bits)| *bits).max().unwrap_or(0);
        let align = |(mut value, bits): (C, u64)| {
            meter.charge_product(value.words() + most / 64, 1)?;
            value.double(most - bits);
            Ok(value)
        };
        values.into_iter().map(align).collect()
    }

    /// The same modulo a prime, at one fixed arbitrary point; `None` if the degree might drop.
    pub fn image(&self, reduction: &Reduction) -> Option<Image> {
        let mut image = vec![0; self.coefficients().len() * reduction.width()];
        for (sum, c) in image.chunks_mut(reduction.width()).zip(self.coefficients()) {
            c.add_image(sum, reduction.prime.one, reduction)?;
        }
        reduction.keeps_degree(&image).then_some(image)
    }

    fn add_image(&self, sum: &mut [u64], mut factor: u64, reduction: &Reduction) -> Option<()> {
        let (x, coefficients) = match self {
            Constant(c) => return c.add_image(sum, factor, reduction),
            Main(variable, list) => (reduction.prime.word(scramble(*variable as u64)), list),
        };
        for c in coefficients {
            c.add_image(sum, factor, reduction)?;
            factor = reduction.prime.mul(factor, x);
        }
        Some(())
    }
}

/// A word with no visible relation to `seed`.
pub fn scramble(seed: u64) -> u64 {
    let round = |x: u64, _| (x ^ (x >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (0..3).fold(!seed, round)
}
