//! The names in an expression: those of the scope, the golden ratio, and the functions.

use super::parser::{PI, Parser, Value, as_constant, fail};
use super::token::excerpt;
use crate::algebra::number::extension::adjoin;
use crate::algebra::number::root::{Root, Roots, isolated_roots};
use crate::kernel::arithmetic::Real;
use crate::{Error, Result};
use malachite::Rational;

impl Parser<'_> {
    pub fn named(&mut self, name: &str) -> Result<Value> {
        if let Some(value) = self.scope.names.get(name) {
            return Ok(Value::constant(self.scope.admit(value.clone())?));
        }
        let function = name.to_lowercase();
        let unknown: Option<&[&str]> = match function.as_str() {
            "phi" | "φ" | "ϕ" | "goldenratio" => {
                let root = self.scope.radical(&Real::from(5), 2)?;
                return Ok(Value::constant((root + Real::one()) / Real::from(2)));
            }
            "pi" | "π" => return fail("pi is not algebraic, so it can only be part of an angle"),
            "nan" | "inf" | "infinity" => return fail("not a finite number"),
            "cos" | "sin" | "tan" | "cot" | "sec" | "csc" => Some(PI),
            "root" => Some(&["x", "#"]),
            "sqrt" | "cbrt" | "cuberoot" | "abs" | "rational" | "fraction" | "pow" | "power"
            | "float64" | "float32" => Some(&[]),
            _ => None,
        };
        let Some(unknown) = unknown else {
            return fail(format!("unknown name `{}`", excerpt(name)));
        };
        let Some(bracket) = self.open() else {
            return fail(format!("`{name}` needs brackets, as in `{name}(…)`"));
        };
        let first = self.sum_in(unknown)?;
        let is_numbered = function == "root" && self.take('&');
        let others = self.further_arguments()?;
        self.close(bracket)?;
        let constant = |value| as_constant(value, "an argument");
        Ok(Value::constant(match (function.as_str(), &others[..]) {
            ("root", _) => self.root(first.to_univariate(), &others, is_numbered)?,
            ("sqrt", []) => self.scope.radical(&constant(first)?, 2)?,
            ("cbrt" | "cuberoot", []) => self.scope.radical(&constant(first)?, 3)?,
            ("abs", []) => constant(first)?.abs(),
            ("rational" | "fraction" | "float64" | "float32", []) => constant(first)?,
            ("rational" | "fraction", [divisor]) => {
                return self.times(first, Self::reciprocal(Value::constant(divisor.clone()))?);
            }
            ("pow" | "power", [exponent]) => return self.raise(first, exponent),
            (_, []) if unknown == PI => {
                return self.trigonometric(&function, &first.to_univariate());
            }
            _ => return fail(format!("`{name}` has the wrong number of arguments")),
        }))
    }

    fn trigonometric(&mut self, function: &str, angle: &[Real]) -> Result<Value> {
        let turns = match angle {
            [constant] if constant.is_zero() => Some(Rational::from(0)),
            [constant, slope] if constant.is_zero() => {
                slope.as_rational().map(|slope| slope >> 1u32)
            }
            _ => None,
        };
        let turns = turns.ok_or_else(|| {
            Error::input("an angle must be a rational multiple of pi, or in degrees as in `36°`")
        })?;
        let (Ok(k), Ok(n)) =
            (i64::try_from(turns.numerator_ref()), i64::try_from(turns.denominator_ref()))
        else {
            return fail("an angle has too many digits");
        };
        let k = if turns < 0 { -k } else { k };
        let mut part = |function: Option<fn(i64, i64) -> Result<Real>>| {
            let x = function.map_or(Ok(Real::one()), |function| function(k, n))?;
            self.scope.admit(x).map(Value::constant)
        };
        let (cos, sin) = (Some(Real::cos_turn as _), Some(Real::sin_turn as _));
        let (above, below) = match function {
            "cos" => (cos, None),
            "sin" => (sin, None),
            "tan" => (sin, cos),
            "cot" => (cos, sin),
            "sec" => (None, cos),
            _ => (None, sin),
        };
        let (above, below) = (part(above)?, part(below)?);
        self.times(above, Self::reciprocal(below)?)
    }

    fn root(
        &mut self,
        mut polynomial: Vec<Real>,
        arguments: &[Real],
        is_numbered: bool,
    ) -> Result<Real> {
        for c in &mut polynomial {
            *c = self.scope.admit(c.clone())?;
        }
        self.scope.align(&mut polynomial);
        let Roots { ascending: roots, has_repeats } = isolated_roots(&polynomial)?;
        if roots.is_empty() {
            return fail("the polynomial has no real root");
        }
        let root = match arguments {
            _ if is_numbered && has_repeats => {
                return fail("roots are only numbered in a polynomial without repeated ones");
            }
            [number] | [number, _] if is_numbered => numbered(&roots, number)?,
            [near] => nearest(&roots, near)?,
            [lo, hi] => {
                let inside: Vec<_> = roots
                    .iter()
                    .filter(|root| root.compare(lo).is_ge() && root.compare(hi).is_le())
                    .collect();
                match inside[..] {
                    [root] => root,
                    _ => {
                        return fail(format!(
                            "the interval holds {} roots of the polynomial, not one",
                            inside.len()
                        ));
                    }
                }
            }
            [] if roots.len() == 1 => &roots[0],
            _ => {
                return fail(
                    "say which root: `root(polynomial, near)` or `root(polynomial, from, to)`",
                );
            }
        };
        self.scope.admit(adjoin(self.scope.field.as_ref(), root)?)
    }
}

/// Mathematica's `Root[p &, k]`, which counts the real roots first, from the least.
fn numbered<'a>(roots: &'a [Root], number: &Real) -> Result<&'a Root> {
    let index = number.as_rational().and_then(|k| usize::try_from(&k).ok()?.checked_sub(1));
    index.and_then(|i| roots.get(i)).ok_or_else(|| {
        Error::input(format!("the real roots are numbered from 1 to {}", roots.len()))
    })
}

fn nearest<'a>(roots: &'a [Root], near: &Real) -> Result<&'a Root> {
    let above = roots.partition_point(|root| root.compare(near).is_lt());
    let (Some(lower), Some(upper)) = (above.checked_sub(1).map(|i| &roots[i]), roots.get(above))
    else {
        return Ok(&roots[above.min(roots.len() - 1)]);
    };
    let twice = near + near;
    for bits in [16, 128, 1024] {
        let (a, b) = (lower.bounds(bits), upper.bounds(bits));
        if twice < Real::from(a.0 + b.0) {
            return Ok(lower);
        }
        if twice > Real::from(a.1 + b.1) {
            return Ok(upper);
        }
    }
    fail("two roots of the polynomial are equally near")
}
