//! Makes a proposed leaf exact, and has the checker judge it.

use super::product::{Balance, Product};
use super::propose::{Proposal, Proposer, Site, coefficients};
use super::settle::{Unknown, settle};
use crate::algebra::number::Real;
use crate::kernel::certificate::NumberText;
use crate::kernel::certificate::tree::{
    Leaf, MOST_TERMS, Monomial, Term, Weight, are_within_limits,
};
use crate::kernel::check::{Atoms, Judge, Problem, Region, Scratch};
use crate::prove::scene::Scene;
use crate::prove::touching::tuning::{KAPPA_SLACK, NO_WEIGHT};
use itertools::{Itertools, iproduct};

pub struct Finisher<'a> {
    judge: Judge<'a>,
    /// The gaps and rivals at the scale at which the poses touch.
    atoms: Atoms<'a, Real>,
}

impl<'a> Finisher<'a> {
    pub fn new(problem: Problem<'a>, touching_scale: &'a Real) -> Self {
        Self {
            judge: Judge::new(problem),
            atoms: Atoms::new(Problem { scale: touching_scale, ..problem }),
        }
    }

    /// The leaf near a proposal that cancels the shift and has its zeros exactly, if the checker
    /// accepts it.
    pub fn finish(&self, proposer: &Proposer, site: Site, proposal: Proposal) -> Option<Leaf> {
        let Site { scene, region, root, path } = site;
        let largest = proposal.weights.iter().copied().fold(0.0, f64::max);
        let terms = proposal.products.into_iter().zip(proposal.weights);
        let (products, weights): (Vec<_>, Vec<_>) =
            terms.filter(|&(_, weight)| weight > NO_WEIGHT * largest).unzip();
        let balance = Balance::new(scene, &products);
        let unknowns = unknowns(site, &balance, &products, &weights);

        // The equations in floating point: those of the balance, and then the zeros, sparsest first.
        let direction = |contact| scene.edge(contact).direction;
        let balances =
            balance.rows.iter().map(|&row| balance.row(row, &products, &region.views, direction));
        let (zeros, zero_rows): (Vec<_>, Vec<_>) = (proposer.rows(site, &products).into_iter())
            .filter(|(monomial, _)| proposal.zeros.contains(monomial))
            .sorted_by_key(|(_, row)| row.iter().filter(|entry| **entry != 0.0).count())
            .map(|(monomial, row)| (monomial, [row, vec![0.0; balance.kappas.len()]].concat()))
            .unzip();

        let exact = self.judge.problem.region::<Real>(scene.triangle, root, path);
        let exact_rows = |chosen: &[usize]| {
            let count = balance.rows.len();
            let (of_balance, of_zeros) =
                chosen.split_at(chosen.partition_point(|&row| row < count));
            let direction = |contact| {
                let direction = self.atoms.direction(scene.exact_edges, scene.code(contact));
                direction.expect("the contact is the scene's").clone()
            };
            let balances = of_balance
                .iter()
                .map(|&row| balance.row(balance.rows[row], &products, &exact.views, direction));
            let monomials = of_zeros.iter().map(|row| zeros[row - count]).collect_vec();
            balances
                .chain(self.coefficient_rows(scene, &exact, &products, &monomials, unknowns.len()))
                .collect()
        };
        let weights = settle(
            &unknowns,
            balances.chain(zero_rows).collect(),
            exact_rows,
            scene.setting.budget,
        )?;

        let term = |(product, weight): (&Product, &Real)| Term {
            weight: Weight::Exact(NumberText::from(weight)),
            monomial: product.monomial,
            atom: product.atom,
        };
        let leaf =
            Leaf { terms: products.iter().zip(&weights).map(term).collect(), ..Leaf::default() };
        self.accepted(site, leaf)
    }

    /// The leaf, if the checker accepts it.
    pub fn accepted(&self, Site { scene, root, path, .. }: Site, leaf: Leaf) -> Option<Leaf> {
        let (problem, scratch) = (self.judge.problem, &mut Scratch::default());
        let (enclosed, exactly) = (problem.region(scene.triangle, root, path), || {
            problem.region(scene.triangle, root, path)
        });
        let verdict = self.judge.leaf(&leaf, (scene.exact_edges, &enclosed), exactly, scratch);
        let is_readable = leaf.terms.len() <= MOST_TERMS && are_within_limits(&leaf.squares);
        (verdict.is_ok() && is_readable).then_some(leaf)
    }

    /// For each of the `monomials`, its exact coefficient in each product, padded to `width` entries.
    fn coefficient_rows(
        &self,
        scene: &Scene,
        region: &Region<Real>,
        products: &[Product],
        monomials: &[Monomial],
        width: usize,
    ) -> Vec<Vec<Real>> {
        let mut rows = vec![vec![Real::zero(); width]; monomials.len()];
        let row_of = |product: &Product, factor: Monomial| {
            monomials.iter().position(|&m| m == factor.times(product.monomial))
        };
        let support = |normal: &[Real; 3]| self.atoms.support(normal);
        let mut first_column = 0;
        // The products of one atom share its expansion.
        for same in products.chunk_by(|a, b| a.atom == b.atom) {
            if iproduct!(same, monomials)
                .any(|(product, &monomial)| product.monomial.divides(monomial))
            {
                let term = [(Real::one(), Monomial::ONE, same[0].atom)];
                let add = |sum: &mut _| {
                    let added = self.atoms.add(
                        (scene.exact_edges, &region.views),
                        term.iter(),
                        support,
                        sum,
                    );
                    added.expect("the atom is the scene's");
                };
                let is_wanted =
                    |factor| same.iter().any(|product| row_of(product, factor).is_some());
                let entries = coefficients(region, add, is_wanted);
                for ((column, product), (factor, entry)) in
                    iproduct!(same.iter().enumerate(), &entries)
                {
                    if let Some(row) = row_of(product, *factor) {
                        rows[row][first_column + column] = entry.clone();
                    }
                }
            }
            first_column += same.len();
        }
        rows
    }
}

/// The weights of the products, and then the coefficients of `κ`.
fn unknowns(
    Site { scene, region, .. }: Site,
    balance: &Balance,
    products: &[Product],
    weights: &[f64],
) -> Vec<Unknown> {
    let radius = Real::from(scene.setting.shape.radius.clone()).to_f64();
    let weight = |(product, &value): (&Product, &f64)| {
        let length = |contact| scene.edge(contact).length * radius * radius;
        Unknown { value, factor: 1.0 / product.contact.map_or(1.0, length), slack: value.sqrt() }
    };
    let slack = KAPPA_SLACK * weights.iter().copied().fold(0.0, f64::max).sqrt();
    let kappa = |row: &Vec<f64>| {
        let value = row.iter().zip(weights).map(|(entry, weight)| entry * weight).sum();
        Unknown { value, factor: radius.recip(), slack }
    };
    let kappas = balance.eliminated(scene, region, products).kappas;
    products.iter().zip(weights).map(weight).chain(kappas.iter().map(kappa)).collect()
}
