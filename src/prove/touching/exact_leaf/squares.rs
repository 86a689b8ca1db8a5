//! Finds a leaf with squares, for a region in which the plug nearly fits along a family of poses.
//!
//! Beside such a family the scale may fall off like the square of the distance. The sum of gaps is then
//! like `s²` for a polynomial `s` that vanishes on the family, and has negative coefficients however
//! small the region is. So we subtract squares from it: each is a monomial times `s²`, with `s` linear
//! in the view, in the turn, or in both. Their Gram matrices and the weights make a semidefinite program.

use super::conic::{Block, Column, Iterate, Point, Program};
use super::product::{Balance, Product, monomials};
use super::propose::{Proposer, Site};
use crate::algebra::number::Real;
use crate::kernel::certificate::NumberText;
use crate::kernel::certificate::tree::{Leaf, Monomial, Square, Term, Weight};
use crate::prove::touching::tuning::{AMPLE_MARGIN, LEAST_MARGIN, MARGIN_OVER_ERROR};
use itertools::Itertools;

/// The degrees of the sum in the view and in the turn, for weights `a_i b_k`.
const DEGREES: [usize; 2] = [2, 3];
/// Those of each kind of `s`.
const KINDS: [[usize; 2]; 3] = [[1, 0], [0, 1], [1, 1]];

/// The squares `multiplier · s²` of all `s` that are made of these monomials.
struct Family {
    multiplier: Monomial,
    basis: Vec<Monomial>,
}

/// The weights and Gram matrices of a leaf, and the least that their sum is in the region.
struct Solution {
    point: Point,
    margin: f64,
}

/// A leaf of these products, if one has a margin.
pub fn leaf(proposer: &Proposer, site: Site, products: &[Product]) -> Option<Leaf> {
    let families = KINDS.into_iter().flat_map(|kind| {
        let multipliers = monomials([0, 1].map(|part| DEGREES[part] - 2 * kind[part]));
        multipliers.map(move |multiplier| Family { multiplier, basis: monomials(kind).collect() })
    });
    let families = families.collect_vec();
    let sum = monomials(DEGREES).sorted().collect_vec();
    let program = program(proposer, site, products, &families, &sum);
    let judge = |iterate: &Iterate| {
        if site.scene.setting.budget.is_spent()
            || iterate.lower_bound.is_some_and(|bound| AMPLE_MARGIN - bound < LEAST_MARGIN)
        {
            return Some(None);
        }
        // What the weights and the squares alone give.
        let mut own = iterate.primal.clone();
        own.scalars[products.len()..].fill(0.0);
        let values = program.apply(&own);
        let margin = sum
            .iter()
            .zip(&values)
            .map(|(m, value)| value / multinomial(*m))
            .fold(f64::MAX, f64::min);
        let unbalanced: f64 = values[sum.len() + 1..].iter().map(|value| value.abs()).sum();
        (margin > LEAST_MARGIN && margin > MARGIN_OVER_ERROR * unbalanced)
            .then_some(Some(Solution { point: own, margin }))
    };
    rounded(site, products, &families, program.solve(judge)??)
}

/// The coefficient of a monomial in `(Σ a)² (Σ b)³`, which is 1 throughout the region.
fn multinomial(monomial: Monomial) -> f64 {
    let factorial = |n: usize| (1..=n).product::<usize>() as f64;
    DEGREES.map(factorial).iter().product::<f64>()
        / monomial.exponents().map(factorial).iter().product::<f64>()
}

/// The equations say that each coefficient of the `sum`, less the squares and a slack, is that of a
/// constant margin; that the weights sum to 1; and that they cancel the shift. The cost is by how much
/// that margin falls short of an ample one.
fn program(
    proposer: &Proposer,
    site: Site,
    products: &[Product],
    families: &[Family],
    sum: &[Monomial],
) -> Program {
    let coefficients = proposer.rows(site, products);
    let balance =
        Balance::new(site.scene, products).eliminated(site.scene, site.region, products).equations;
    let ones = vec![1.0; products.len()];
    let rows = sum
        .iter()
        .map(|monomial| coefficients.get(monomial))
        .chain([Some(&ones)])
        .chain(balance.iter().map(Some));
    let rows = rows.enumerate().filter_map(|(number, row)| Some((number, row?))).collect_vec();
    let weight = |column: usize| {
        let entries = rows.iter().map(|&(number, row)| (number, row[column]));
        Column { cost: 0.0, entries: entries.filter(|&(_, entry)| entry != 0.0).collect() }
    };
    let slack = |row: usize| Column { cost: 0.0, entries: vec![(row, -1.0)] };
    let shortfall =
        Column { cost: 1.0, entries: sum.iter().copied().map(multinomial).enumerate().collect() };
    let block = |Family { multiplier, basis }: &Family| {
        let row = |(a, b): (&Monomial, &Monomial)| {
            sum.binary_search(&multiplier.times(*a).times(*b)).expect("it has the degrees")
        };
        Block { size: basis.len(), rows: basis.iter().cartesian_product(basis).map(row).collect() }
    };
    let margins = sum.iter().map(|&monomial| AMPLE_MARGIN * multinomial(monomial));
    Program {
        columns: (0..products.len())
            .map(weight)
            .chain((0..sum.len()).map(slack))
            .chain([shortfall])
            .collect(),
        blocks: families.iter().map(block).collect(),
        right_side: margins.chain([1.0]).chain(vec![0.0; balance.len()]).collect(),
    }
}

/// The solution in whole numbers that are as short as its margin allows.
fn rounded(
    site: Site,
    products: &[Product],
    families: &[Family],
    Solution { point, margin }: Solution,
) -> Option<Leaf> {
    let whole = |value: f64| value.is_finite().then(|| Real::from_f64(value.round()));
    // The error of each number is at most half of this. It is a power of two.
    let step = f64::from_bits(
        (margin / (MARGIN_OVER_ERROR * products.len() as f64)).to_bits() >> 52 << 52,
    );
    let radius = Real::from(site.scene.setting.shape.radius.clone());
    let mut leaf = Leaf::default();
    for (product, weight) in products.iter().zip(&point.scalars) {
        // The program has edges of length 1, and a solid of radius 1.
        let weight = whole(weight / (site.scene.edge(product.contact?).length * step))?;
        if !weight.is_zero() {
            leaf.terms.push(Term {
                weight: Weight::Exact(NumberText::from(&weight)),
                monomial: product.monomial,
                atom: product.atom,
            });
        }
    }
    let square_weight = NumberText::from(&(Real::from_f64(step) * &radius * &radius));
    for (Family { multiplier, basis }, gram) in families.iter().zip(point.matrices) {
        let factor = gram.cholesky()?;
        for column in 0..basis.len() {
            let coefficient = |row: usize| {
                Some((basis[row], NumberText::from(&whole(factor.row(row)[column] / step)?)))
            };
            let base = (column..basis.len()).map(coefficient).collect::<Option<_>>()?;
            leaf.squares.push(Square {
                weight: square_weight.clone(),
                multiplier: *multiplier,
                base,
            });
        }
    }
    Some(leaf)
}
