//! Exact numbers as text: the rational coefficients of `1, θ, θ², …`, with spaces between them.

use crate::kernel::arithmetic::{Field, Real};
use crate::{Error, ErrorKind, Result};
use itertools::Itertools;
use malachite::{Integer, Rational};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The longest rational that a certificate may hold, in characters.
const LONGEST_RATIONAL: usize = 100_000;

/// An element of the certificate's field, not yet read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NumberText(pub String);

/// The field `Q(θ)`: a polynomial, lowest power first, and an interval around its root `θ`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FieldText {
    pub polynomial: Vec<String>,
    pub interval: [String; 2],
}

/// Reads the numbers of one certificate.
#[derive(Clone)]
pub struct Numbers {
    /// `None` for the rationals.
    pub field: Option<Arc<Field>>,
}

impl Numbers {
    pub fn new(text: Option<&FieldText>) -> Result<Self> {
        let field = text.map(|text| {
            let integer = |text: &String| Integer::try_from(rational(text)?).map_err(|_| bad(text));
            let polynomial = text.polynomial.iter().map(integer).try_collect()?;
            let [low, high] = each(&text.interval, |end| rational(end))?;
            Field::new(polynomial, low, high)
                .map_err(|error| Error::new(ErrorKind::Rejected, format!("its field: {error}")))
        });
        Ok(Self { field: field.transpose()? })
    }

    pub fn read(&self, NumberText(text): &NumberText) -> Result<Real> {
        let coefficients: Vec<_> = text.split(' ').map(rational).try_collect()?;
        if coefficients.len() > self.field.as_ref().map_or(1, |field| field.degree()) {
            return Err(bad(text));
        }
        Ok(Real::from_coefficients(self.field.as_ref(), coefficients))
    }

    pub fn vector(&self, texts: &[NumberText; 3]) -> Result<[Real; 3]> {
        each(texts, |text| self.read(text))
    }

    pub fn matrix(&self, texts: &[[NumberText; 3]; 3]) -> Result<[[Real; 3]; 3]> {
        each(texts, |row| self.vector(row))
    }
}

fn bad(text: &str) -> Error {
    let start: String = text.chars().take(40).collect();
    Error::new(ErrorKind::Rejected, format!("{start:?} is not a number of its field"))
}

pub(super) fn rational(text: &str) -> Result<Rational> {
    let value = (text.len() <= LONGEST_RATIONAL).then(|| text.parse().ok());
    value.flatten().ok_or_else(|| bad(text))
}

/// Maps an array, stopping at the first failure.
pub(super) fn each<A, B, const N: usize>(
    items: &[A; N],
    read: impl Fn(&A) -> Result<B>,
) -> Result<[B; N]> {
    let values: Vec<B> = items.iter().map(read).try_collect()?;
    Ok(values.into_iter().collect_array().expect("one value for each item"))
}
