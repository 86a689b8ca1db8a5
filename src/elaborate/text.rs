//! The elaborated form is words and numbers with spaces between them. A list is a count and its items.

use super::roots::Roots;
use crate::algebra::number::vector::Matrix;
use crate::algebra::number::{Real, Vec3};
use itertools::Itertools;
use std::fmt::{self, Display, Write};

/// Each method adds to the text, and returns it for the next.
pub struct Text<'a> {
    roots: &'a Roots,
    written: String,
}

impl<'a> Text<'a> {
    pub fn new(roots: &'a Roots) -> Self {
        Self { roots, written: String::new() }
    }

    /// An empty text, for something that is known before its place is reached.
    pub fn aside(&self) -> Self {
        Self::new(self.roots)
    }

    pub fn len(&self) -> usize {
        self.written.len()
    }

    pub fn word(&mut self, word: impl Display) -> &mut Self {
        if !self.written.is_empty() && !self.written.ends_with('\n') {
            self.written.push(' ');
        }
        write!(self.written, "{word}").expect("a string takes any text");
        self
    }

    pub fn words(&mut self, words: impl IntoIterator<Item: Display>) -> &mut Self {
        words.into_iter().fold(self, |text, word| text.word(word))
    }

    /// Begins a line with this word.
    pub fn line(&mut self, word: impl Display) -> &mut Self {
        self.written.push('\n');
        self.word(word)
    }

    pub fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
        mut write: impl for<'t> FnMut(&'t mut Self, T) -> &'t mut Self,
    ) -> &mut Self {
        let items = items.into_iter();
        self.word(items.len());
        items.fold(self, &mut write)
    }

    pub fn list_of_words(
        &mut self,
        words: impl IntoIterator<Item: Display, IntoIter: ExactSizeIterator>,
    ) -> &mut Self {
        self.list(words, |text, word| text.word(word))
    }

    /// A list with its count on a line, and each item on one that begins with `noun`.
    pub fn lines<T>(
        &mut self,
        noun: &str,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
        mut write: impl for<'t> FnMut(&'t mut Self, T) -> &'t mut Self,
    ) -> &mut Self {
        self.line("").list(items, |text, item| write(text.line(noun), item))
    }

    /// `c₀,c₁,…/denominator@root`, without a denominator of 1 or the root 0.
    pub fn number(&mut self, x: &Real) -> &mut Self {
        let (root, numerator, denominator) = self.roots.parts(x);
        self.word(numerator.iter().format(","));
        if denominator != 1 {
            self.written += &format!("/{denominator}");
        }
        if root != 0 {
            self.written += &format!("@{root}");
        }
        self
    }

    /// `x · 2^exponent` as the weight of a tree, which has a short form `npe` for `n / 2^e`.
    pub fn weight(&mut self, x: &Real, exponent: i64) -> &mut Self {
        let scaled = x * power_of_two(exponent);
        match scaled.as_rational().and_then(|value| u64::try_from(&(value << FRACTION_BITS)).ok()) {
            Some(units) => self.whole_weight(units, -FRACTION_BITS),
            None => self.number(&scaled),
        }
    }

    /// The same, and far quicker, for a whole number.
    pub fn whole_weight(&mut self, n: u64, exponent: i64) -> &mut Self {
        let zeros = i64::from(n.trailing_zeros()).min(-exponent).clamp(0, 63);
        match -exponent - zeros {
            places @ 0..=FRACTION_BITS => self.word(format_args!("{}p{places}", n >> zeros)),
            _ => self.number(&(Real::Rational(n.into()) * power_of_two(exponent))),
        }
    }

    pub fn vector(&mut self, vector: &Vec3) -> &mut Self {
        vector.iter().fold(self, Self::number)
    }

    pub fn matrix(&mut self, matrix: &Matrix<Real>) -> &mut Self {
        matrix.iter().fold(self, Self::vector)
    }
}

impl Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.written)
    }
}

/// The checker's machine words have this many bits after the point.
const FRACTION_BITS: i64 = 52;

pub fn power_of_two(exponent: i64) -> Real {
    Real::Rational(malachite::Rational::from(1) << exponent)
}

/// An `e` with `|x| ≤ 2^e < 4 |x|`, or 0 for zero.
pub fn exponent_above(x: &Real) -> i64 {
    let size = match x {
        Real::Rational(value) => value.clone(),
        Real::Algebraic(element) => element.bounds(4).1.max(-element.bounds(4).0),
    };
    if size == 0 { 0 } else { size.ceiling_log_base_2_abs() }
}
