//! Sets up the game of an exact leaf, and solves it in floating point.

use super::facial::{self, NearDraw};
use super::product::{Balance, Product, Weights, monomials};
use crate::algebra::number::vector::{cross, dot, norm, scaled, unit};
use crate::kernel::certificate::tree::{Atom, Monomial};
use crate::kernel::check::{self, Arithmetic, Atoms, Expansion, Problem, Region, Step};
use crate::prove::region::Corner;
use crate::prove::scene::{Contact, Scene};
use crate::prove::touching::tuning::LEAST_SHARE;
use crate::prove::tuning::SAME;
use itertools::{Itertools, iproduct, repeat_n};
use std::collections::BTreeMap;

/// A region, and the way to it from its triangle.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub scene: &'a Scene<'a>,
    pub region: &'a Region<f64>,
    pub root: usize,
    pub path: &'a [Step],
}

/// A leaf in floating point.
pub struct Proposal {
    pub products: Vec<Product>,
    /// That of each product.
    pub weights: Vec<f64>,
    /// The coefficients of their sum that have to be exactly zero.
    pub zeros: Vec<Monomial>,
}

/// The contacts and rivals that vanish at some touching poses, or nearly do.
#[derive(Default)]
pub struct Near {
    pub contacts: Vec<Contact>,
    /// Each with whether it is a fold.
    rivals: Vec<(usize, bool)>,
}

impl Near {
    /// For a pose that just fits the hole of size `shrink`. The view and the turn have length 1.
    pub fn new(
        scene: &Scene,
        view: &[f64; 3],
        turn: &[f64; 4],
        shrink: f64,
        tolerance: f64,
    ) -> Self {
        let own = scene.plug.rivals.iter().filter(|rival| rival.nearness.is_none());
        let ties =
            own.filter(|rival| (dot(&rival.at(view), turn).abs() - turn[0]).abs() < tolerance);
        let rivals = ties.map(|rival| (rival.code, rival.is_fold)).collect();
        Self { contacts: scene.touching_contacts(view, turn, shrink, tolerance), rivals }
    }

    /// Other contacts, with the same rivals.
    pub fn with_contacts(&self, contacts: Vec<Contact>) -> Self {
        Self { contacts, rivals: self.rivals.clone() }
    }

    pub fn without_rivals(&self) -> Self {
        Self { contacts: self.contacts.clone(), rivals: Vec::new() }
    }

    /// Each of them with its multipliers.
    pub fn products(&self, scene: &Scene, kind: Weights) -> Vec<Product> {
        let (mut contacts, rivals) = (self.contacts.clone(), self.rivals.clone());
        contacts.retain(|pin| !matches!(kind, Weights::ZeroAt(_)) || scene.pins.contains(pin));
        let degree = kind.degree();
        // A gap is linear in the view, a fold is quadratic, and any other rival is constant.
        let gaps = contacts
            .into_iter()
            .sorted()
            .dedup()
            .map(|c| (Atom::Gap(scene.code(c)), Some(c), degree));
        let rivals = rivals.into_iter().sorted().dedup();
        let rivals = rivals.map(|(code, is_fold)| {
            (Atom::Rival(code), None, if is_fold { degree - 1 } else { degree + 1 })
        });
        let multiples = |(atom, contact, views)| {
            monomials([views, kind.degree_in_turn()]).map(move |monomial| Product {
                monomial,
                atom,
                contact,
            })
        };
        let is_wanted = |product: &Product| match kind {
            Weights::ZeroAt(i) => product.contact.is_none() || product.monomial.exponents()[i] < 2,
            _ => true,
        };
        gaps.chain(rivals).flat_map(multiples).filter(is_wanted).collect()
    }
}

pub struct Proposer<'a> {
    rough: Atoms<'a, f64>,
    /// `1 / μ`, for the scale at which the poses touch.
    shrink: f64,
}

/// The coefficients of one atom that are `wanted`.
pub fn coefficients<T: Arithmetic>(
    region: &Region<T>,
    add: impl FnOnce(&mut Expansion<T>),
    wanted: impl Fn(Monomial) -> bool,
) -> Vec<(Monomial, T)> {
    let (mut sum, mut entries) = (Expansion::default(), Vec::new());
    add(&mut sum);
    sum.drain(region, None, wanted, |key, value, _| entries.push((key, value)));
    entries
}

impl<'a> Proposer<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        Self { rough: Atoms::new(problem), shrink: problem.scale.to_f64().recip() }
    }

    /// Weights of this kind for a region with touching poses at these corners.
    pub fn propose(
        &self,
        site: Site,
        near: &Near,
        touching: &[Corner],
        kind: Weights,
        near_draw: NearDraw,
    ) -> Option<Proposal> {
        let products = near.products(site.scene, kind);
        let (monomials, mut inequalities): (Vec<_>, Vec<_>) =
            self.rows(site, &products).into_iter().unzip();
        if near_draw == NearDraw::Lost {
            // Require some weight at each corner that does not touch. Otherwise the solver can bring
            // a negative margin arbitrarily near zero by moving the weight away from it.
            let corners = iproduct!(0..3, 0..4).map(|(view, turn)| Corner { view, turn });
            let needy =
                corners.filter(|c| !touching.contains(c) && kind != Weights::ZeroAt(c.view));
            inequalities.extend(needy.map(|corner| least_share_row(site, &products, kind, corner)));
        }
        let balance =
            Balance::new(site.scene, &products).eliminated(site.scene, site.region, &products);
        // No equation has products with two different monomials in the turn.
        let columns = (0..products.len()).sorted_by_key(|&n| products[n].monomial).collect();
        let budget = site.scene.setting.budget;
        let solution =
            facial::solve(&inequalities, &balance.equations, columns, near_draw, budget)?;
        let zeros = solution.tight.iter().filter_map(|&row| monomials.get(row).copied()).collect();
        Some(Proposal { products, weights: solution.weights, zeros })
    }

    /// What vanishes at these touching corners.
    pub fn at_corners(&self, Site { scene, region, .. }: Site, touching: &[Corner]) -> Near {
        let mut all = Near::default();
        for corner in touching {
            let (view, turn) =
                (unit(&region.views[corner.view]), unit(&region.corners[corner.turn]));
            let near = Near::new(scene, &view, &turn, self.shrink, SAME);
            all.contacts.extend(near.contacts);
            all.rivals.extend(near.rivals);
        }
        all
    }

    /// Each monomial's coefficient in each product, for edges of length 1 and a solid of radius 1.
    pub fn rows(
        &self,
        Site { scene, region, .. }: Site,
        products: &[Product],
    ) -> BTreeMap<Monomial, Vec<f64>> {
        let (mut rows, mut column) = (BTreeMap::new(), 0);
        for same in products.chunk_by(|a, b| a.atom == b.atom) {
            let add = |sum: &mut Expansion<f64>| match (same[0].contact, same[0].atom) {
                (Some(contact), _) => {
                    let (edge, point) = (scene.edge(contact), *scene.point(contact));
                    let heights = scaled(
                        &region.views.each_ref().map(|u| scene.height(edge, u)),
                        &self.shrink,
                    );
                    sum.add_gap(
                        &1.0,
                        Monomial::ONE,
                        &check::Contact { direction: edge.direction, point, heights },
                    );
                }
                (None, Atom::Rival(code) | Atom::Gap(code)) => {
                    let rival = self.rough.rival(code).expect("the rival is the plug's");
                    sum.add_rival(&1.0, Monomial::ONE, &rival, &region.views);
                }
            };
            let entries = coefficients(region, add, |_| true);
            for product in same {
                for (key, entry) in &entries {
                    let row = rows.entry(key.times(product.monomial));
                    row.or_insert_with(|| vec![0.0; products.len()])[column] = *entry;
                }
                column += 1;
            }
        }
        rows
    }
}

/// The inequality that gives a corner at least [`LEAST_SHARE`] of the weight.
fn least_share_row(site: Site, products: &[Product], kind: Weights, corner: Corner) -> Vec<f64> {
    let view = unit(&site.region.views[corner.view]);
    // The one monomial of the weights that is not zero at the corner.
    let power = repeat_n(Monomial::view(corner.view), kind.degree())
        .fold(Monomial::quaternion(corner.turn), Monomial::times);
    let there = |product: &Product| product.contact.filter(|_| product.monomial == power);
    let normal = |contact| norm(&cross(&site.scene.edge(contact).direction, &view));
    products.iter().map(|product| there(product).map_or(0.0, normal) - LEAST_SHARE).collect()
}
