//! Leaves with exact weights, for regions that have touching poses among their corners.
//!
//! Where the gaps' terms of first order cancel, no constant mixture wins however small the region
//! is. Weights `a_i b_k` can differ with the direction from that corner, and a fold rules out the
//! directions that only lead to the mirror image of the same pose. The weights come from [`mix`],
//! and are then solved for again in the number field.

use super::exact::{self, Unknown};
use super::game::Mixture;
use super::mix;
use super::product::{Balance, Product, Weights, monomials};
use super::scene::{Contact, Plug, Scene};
use super::setting::SAME;
use super::split::Corner;
use crate::algebra::number::Real;
use crate::algebra::number::vector::{apply, cross, dot, norm, scaled, unit};
use crate::kernel::certificate::Number;
use crate::kernel::certificate::tree::{Atom, Leaf, MOST_TERMS, Monomial, Term, Weight};
use crate::kernel::check::{
    self, Arithmetic, Atoms, Expansion, Judge, Problem, Region, Scratch, Step,
};
use itertools::{Itertools, iproduct, repeat_n};
use std::collections::BTreeMap;

/// A weight below this share of the largest is rounding noise.
const NO_WEIGHT: f64 = 1e-11;
/// The slack of a coefficient of `κ`, beside that of the largest weight. It is solved for last.
const KAPPA_SLACK: f64 = 1e-6;
/// The least share of the weight that a corner of the region gets, unless it touches.
const LEAST_SHARE: f64 = 0.005;

type Weighted = Vec<(Product, f64)>;

/// A region, and the way to it from its triangle.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub scene: &'a Scene<'a>,
    pub region: &'a Region<f64>,
    pub root: usize,
    pub path: &'a [Step],
}

/// Makes the exact leaves of one anchor. They are made for the scale at which its poses touch, and
/// so hold at any larger one.
pub struct ExactLeaves<'a> {
    judge: Judge<'a>,
    exact: Atoms<'a, Real>,
    rough: Atoms<'a, f64>,
    /// `1 / μ` for that scale.
    shrink: f64,
}

/// The coefficients of one atom that are `wanted`.
fn coefficients<T: Arithmetic>(
    region: &Region<T>,
    add: impl FnOnce(&mut Expansion<T>),
    wanted: impl Fn(Monomial) -> bool,
) -> Vec<(Monomial, T)> {
    let (mut sum, mut entries) = (Expansion::default(), Vec::new());
    add(&mut sum);
    sum.drain(region, None, wanted, |key, value, _| entries.push((key, value)));
    entries
}

impl<'a> ExactLeaves<'a> {
    pub fn new(plug: &Plug<'a>, touching: &'a Real) -> Self {
        let problem = Problem { scale: touching, ..plug.problem };
        let (exact, rough) = (Atoms::new(problem), Atoms::new(problem));
        Self { judge: Judge::new(plug.problem), exact, rough, shrink: touching.to_f64().recip() }
    }

    /// The leaf of a mixture of pins, with the shift cancelled exactly.
    pub fn balanced(&self, site: Site, mixture: &Mixture) -> Option<Vec<Term>> {
        let term = |(&(contact, weights), i): (&(Contact, [f64; 3]), usize)| {
            let atom = Atom::Gap(site.scene.code(contact));
            let product = Product { monomial: Monomial::view(i), atom, contact: Some(contact) };
            (product, weights[i] * norm(&site.region.views[i]))
        };
        self.finish(site, iproduct!(mixture, 0..3).map(term).collect(), &[])
    }

    /// A leaf for a region with touching poses at these corners. The checker has the last word, so
    /// weights that only may be right are tried too.
    pub fn corner(&self, site: Site, touching: &[Corner], kind: Weights) -> Option<Vec<Term>> {
        [true, false].into_iter().find_map(|is_wary| {
            let (terms, tight) = self.weights(site, touching, kind, is_wary)?;
            self.finish(site, terms, &tight)
        })
    }

    /// Whether there is such a leaf in floating point.
    pub fn may_close(&self, site: Site, touching: &[Corner], kind: Weights) -> bool {
        self.weights(site, touching, kind, true).is_some()
    }

    /// The weighted products, and the coefficients that they leave at zero.
    fn weights(
        &self,
        site: Site,
        touching: &[Corner],
        kind: Weights,
        is_wary: bool,
    ) -> Option<(Weighted, Vec<Monomial>)> {
        let products = self.products(site, touching, kind);
        let (keys, mut inequalities): (Vec<_>, Vec<_>) =
            self.rows(site, &products).into_iter().unzip();
        // Weights that fade by degrees towards a corner make a lost game look drawn. So only the
        // touching corners may go without.
        let counts =
            |corner: &Corner| !touching.contains(corner) && kind != Weights::ZeroAt(corner.0);
        for (i, k) in iproduct!(0..3, 0..4).filter(|corner| is_wary && counts(corner)) {
            let view = unit(&site.region.views[i]);
            let power = repeat_n(Monomial::view(i), kind.degree())
                .fold(Monomial::quaternion(k), Monomial::times);
            let there = |product: &Product| product.contact.filter(|_| product.monomial == power);
            let normal = |contact| norm(&cross(&site.scene.edge(contact).direction, &view));
            inequalities.push(
                products.iter().map(|p| there(p).map_or(0.0, normal) - LEAST_SHARE).collect(),
            );
        }
        let [equations, _] =
            Balance::new(site.scene, &products).eliminated(site.scene, site.region, &products);
        let solution = mix::solve(&inequalities, &equations, (is_wary, site.scene.setting.budget))?;
        let tight = solution.tight.iter().filter_map(|&row| keys.get(row).copied()).collect_vec();
        Some((products.into_iter().zip(solution.weights).collect(), tight))
    }

    /// The contacts and rivals that vanish at a touching corner, each with its multipliers.
    fn products(
        &self,
        Site { scene, region, .. }: Site,
        touching: &[Corner],
        kind: Weights,
    ) -> Vec<Product> {
        let (mut contacts, mut rivals) = (Vec::new(), Vec::new());
        for &(i, k) in touching {
            let (view, turn) = (unit(&region.views[i]), unit(&region.corners[k]));
            contacts.extend(scene.touching(&view, &turn, self.shrink));
            let own = scene.plug.rivals.iter().filter(|rival| rival.nearness.is_none());
            let ties =
                own.filter(|rival| (dot(&rival.at(&view), &turn).abs() - turn[0]).abs() < SAME);
            rivals.extend(ties.map(|rival| (rival.code, rival.is_fold)));
        }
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
            monomials([views, 1]).map(move |monomial| Product { monomial, atom, contact })
        };
        let is_wanted = |product: &Product| match kind {
            Weights::ZeroAt(i) => product.contact.is_none() || product.monomial.exponents()[i] < 2,
            _ => true,
        };
        gaps.chain(rivals).flat_map(multiples).filter(is_wanted).collect()
    }

    /// The coefficients of the products, for edges of length 1 and a solid of radius 1.
    fn rows(
        &self,
        Site { scene, region, .. }: Site,
        products: &[Product],
    ) -> BTreeMap<Monomial, Vec<f64>> {
        let (mut rows, mut column) = (BTreeMap::new(), 0);
        for same in products.chunk_by(|a, b| a.atom == b.atom) {
            let add = |sum: &mut Expansion<f64>| match (same[0].contact, same[0].atom) {
                (Some(contact), _) => {
                    let (edge, point) = (scene.edge(contact), *scene.point(contact));
                    let heights = scaled(&apply(&region.views, &edge.moment), &self.shrink);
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

    /// The leaf near these weights that cancels the shift and the `tight` coefficients exactly, if
    /// the checker accepts it.
    fn finish(&self, site: Site, mut terms: Weighted, tight: &[Monomial]) -> Option<Vec<Term>> {
        let Site { scene, region, root, path } = site;
        let largest = terms.iter().map(|term| term.1).fold(0.0, f64::max);
        terms.retain(|term| term.1 > NO_WEIGHT * largest);
        let products = terms.iter().map(|term| term.0).collect_vec();
        let radius = Real::from(scene.setting.shape.radius.clone()).to_f64();
        let unknown = |&(product, value): &(Product, f64)| {
            let length = |contact| scene.edge(contact).length * radius * radius;
            Unknown {
                value,
                factor: 1.0 / product.contact.map_or(1.0, length),
                slack: value.sqrt(),
            }
        };
        let mut unknowns = terms.iter().map(unknown).collect_vec();

        let balance = Balance::new(scene, &products);
        for row in &balance.eliminated(site.scene, site.region, &products)[1] {
            let value = row.iter().zip(&terms).map(|(entry, term)| entry * term.1).sum();
            unknowns.push(Unknown {
                value,
                factor: radius.recip(),
                slack: KAPPA_SLACK * largest.sqrt(),
            });
        }
        let shifts = &balance.rows;
        let shift_row =
            |&row: &_| balance.row(row, &products, &region.views, |c| scene.edge(c).direction);
        let zeros = self.rows(site, &products).into_iter().filter(|(key, _)| tight.contains(key));
        let zeros =
            zeros.sorted_by_key(|(_, row)| row.iter().filter(|entry| **entry != 0.0).count());
        let (keys, zeros): (Vec<_>, Vec<_>) =
            zeros.map(|(key, row)| (key, [row, vec![0.0; balance.kappas.len()]].concat())).unzip();

        let problem = self.judge.problem;
        let exact = problem.region::<Real>(scene.triangle, root, path);
        let exactly = |chosen: &[usize]| {
            let mut rows = vec![vec![Real::zero(); unknowns.len()]; chosen.len()];
            let balances = chosen.partition_point(|&row| row < shifts.len());
            let direction = |contact| {
                let direction = self.exact.direction(scene.exact_edges, scene.code(contact));
                direction.expect("the contact is the scene's").clone()
            };
            for (row, &number) in rows.iter_mut().zip(&chosen[..balances]) {
                *row = balance.row(shifts[number], &products, &exact.views, direction);
            }
            let keys = chosen[balances..].iter().map(|row| keys[row - shifts.len()]).collect_vec();
            let mut first = 0;
            for same in products.chunk_by(|a, b| a.atom == b.atom) {
                let row = |product: &Product, key: Monomial| {
                    keys.iter().position(|&k| k == key.times(product.monomial))
                };
                if same.iter().any(|product| keys.iter().any(|&key| product.monomial.divides(key)))
                {
                    let term = [(Real::one(), Monomial::ONE, same[0].atom)];
                    let add = |sum: &mut _| {
                        let added = self.exact.add(
                            (scene.exact_edges, &exact.views),
                            term.iter(),
                            |_| Real::zero(),
                            sum,
                        );
                        added.expect("the atom is the scene's");
                    };
                    let entries =
                        coefficients(&exact, add, |key| same.iter().any(|p| row(p, key).is_some()));
                    for ((column, product), (key, entry)) in
                        iproduct!(same.iter().enumerate(), &entries)
                    {
                        row(product, *key)
                            .into_iter()
                            .for_each(|r| rows[balances + r][first + column] = entry.clone());
                    }
                }
                first += same.len();
            }
            Some(rows)
        };
        let rows = shifts.iter().map(shift_row).chain(zeros).collect();
        let weights = exact::settle(&unknowns, rows, exactly, scene.setting.budget)?;
        let term = |(product, weight): (&Product, &Real)| Term {
            weight: Weight::Exact(Number::from(weight)),
            monomial: product.monomial,
            atom: product.atom,
        };
        let leaf = Leaf { terms: products.iter().zip(&weights).map(term).collect(), kappa: None };
        let enclosed = problem.region(scene.triangle, root, path);
        let verdict = self.judge.leaf(
            &leaf,
            (scene.exact_edges, &enclosed),
            || exact.clone(),
            &mut Scratch::default(),
        );
        (verdict.is_ok() && leaf.terms.len() <= MOST_TERMS).then_some(leaf.terms)
    }
}
