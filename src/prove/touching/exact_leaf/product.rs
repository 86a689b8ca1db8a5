//! The terms of a leaf with exact weights, and the equations with which they cancel the shift.

use crate::kernel::certificate::tree::{Atom, Monomial};
use crate::kernel::check::{Arithmetic, Region};
use crate::prove::scene::{Contact, Scene};
use itertools::{Itertools, iproduct};

/// What the gaps of an exact leaf are multiplied by.
#[derive(Clone, Copy, PartialEq)]
pub enum Weights {
    /// `a_i b_k`.
    Linear,
    /// `a_i a_j b_k`.
    Quadratic,
    /// The same, for the pins alone, and zero at this view corner.
    ZeroAt(usize),
    /// `a_i b_k b_l`.
    QuadraticInTurn,
}

impl Weights {
    /// Their degree in the view.
    pub fn degree(self) -> usize {
        if matches!(self, Self::Linear | Self::QuadraticInTurn) { 1 } else { 2 }
    }

    pub fn degree_in_turn(self) -> usize {
        if self == Self::QuadraticInTurn { 2 } else { 1 }
    }
}

/// A gap or a rival, times a monomial.
#[derive(Clone, Copy)]
pub struct Product {
    pub monomial: Monomial,
    pub atom: Atom,
    /// That of a gap.
    pub contact: Option<Contact>,
}

/// The monomials with these degrees in the `a_i` and in the `b_k`.
pub fn monomials([views, turns]: [usize; 2]) -> impl Iterator<Item = Monomial> {
    let all = iproduct!(
        (0..3).map(Monomial::view).combinations_with_replacement(views),
        (0..4).map(Monomial::quaternion).combinations_with_replacement(turns)
    );
    all.map(|(a, b)| a.into_iter().chain(b).fold(Monomial::ONE, Monomial::times))
}

/// The equations that cancel the shift: the weighted edges sum to `κ u`, for a polynomial `κ` whose
/// coefficients are further unknowns.
#[derive(Default)]
pub struct Balance {
    pub rows: Vec<Equation>,
    pub kappas: Vec<Monomial>,
}

/// One coordinate of the coefficient of one monomial in that sum.
#[derive(Clone, Copy)]
pub struct Equation {
    monomial: Monomial,
    coordinate: usize,
}

/// A balance in floating point, as rows of entries for the products.
pub struct Eliminated {
    /// The equations that are left without `κ`.
    pub equations: Vec<Vec<f64>>,
    /// Each coefficient of `κ`, as a linear function of the weights.
    pub kappas: Vec<Vec<f64>>,
}

impl Balance {
    pub fn new(scene: &Scene, products: &[Product]) -> Self {
        let gap = products.iter().find(|p| p.contact.is_some() && !scene.setting.body.is_central);
        gap.map_or_else(Self::default, |gap| {
            let exponents = gap.monomial.exponents();
            let [views, turns] = [&exponents[..3], &exponents[3..]].map(|part| part.iter().sum());
            let rows = monomials([views, turns]).cartesian_product(0..3);
            let rows =
                rows.map(|(monomial, coordinate)| Equation { monomial, coordinate }).collect();
            Self { rows, kappas: monomials([views - 1, turns]).collect() }
        })
    }

    /// An equation's entries for the products, and then for the coefficients of `κ`.
    pub fn row<T: Arithmetic>(
        &self,
        Equation { monomial, coordinate: x }: Equation,
        products: &[Product],
        views: &[[T; 3]; 3],
        direction: impl Fn(Contact) -> [T; 3],
    ) -> Vec<T> {
        let edge = |product: &Product| {
            Some(direction(product.contact.filter(|_| product.monomial == monomial)?)[x].clone())
        };
        let view = |kappa: &Monomial| {
            (0..3)
                .find(|&i| kappa.times(Monomial::view(i)) == monomial)
                .map(|i| views[i][x].negated())
        };
        let entries = products.iter().map(edge).chain(self.kappas.iter().map(view));
        entries.map(|entry| entry.unwrap_or(T::integer(0))).collect()
    }

    pub fn eliminated(
        &self,
        scene: &Scene,
        region: &Region<f64>,
        products: &[Product],
    ) -> Eliminated {
        let direction = |contact| scene.edge(contact).direction;
        let mut rows = self
            .rows
            .iter()
            .map(|&row| self.row(row, products, &region.views, direction))
            .collect_vec();
        let mut solved: Vec<Vec<f64>> = Vec::new();
        for column in (0..self.kappas.len()).map(|kappa| products.len() + kappa) {
            let largest =
                rows.iter().position_max_by(|a, b| a[column].abs().total_cmp(&b[column].abs()));
            let row =
                rows.swap_remove(largest.expect("there are more equations than coefficients"));
            let pivot = row.iter().map(|entry| -entry / row[column]).collect_vec();
            for other in rows.iter_mut().chain(&mut solved) {
                let factor = other[column];
                other.iter_mut().zip(&pivot).for_each(|(entry, by)| *entry += factor * by);
            }
            solved.push(pivot);
        }
        Eliminated { equations: rows, kappas: solved }
    }
}
