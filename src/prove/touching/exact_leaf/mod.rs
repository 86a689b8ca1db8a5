//! Leaves with polynomial weights, for regions that have touching poses.
//!
//! There some coefficients of a leaf have to be exactly zero, which rounded weights cannot
//! achieve. So a leaf is made in three steps:
//!
//! 1. `propose` lists the terms that can take part, as `product`s of a monomial and a gap or rival.
//! 2. `facial` finds weights for them in floating point, and the coefficients that those leave at zero.
//!    Each of its steps is a `large_game`.
//! 3. `finish` has `settle` solve for the weights again in the number field, by `elimination`, and
//!    asks the checker.
//!
//! Poses that only nearly touch leave a margin. Then `squares` can find a leaf with rounded numbers, by
//! a `conic` program on `dense` matrices.

mod conic;
mod dense;
mod elimination;
mod facial;
mod finish;
mod large_game;
mod product;
mod propose;
mod settle;
mod squares;

pub use product::Weights;
pub use propose::{Near, Site};

use crate::algebra::number::Real;
use crate::algebra::number::vector::norm;
use crate::kernel::certificate::tree::{Atom, Leaf, Monomial};
use crate::kernel::check::Problem;
use crate::prove::games::{Mixture, WeightedContact};
use crate::prove::region::Corner;
use crate::prove::touching::tuning::MOST_ACTIVE;
use facial::NearDraw;
use finish::Finisher;
use itertools::iproduct;
use product::Product;
use propose::{Proposal, Proposer};
use std::sync::OnceLock;

/// Makes the exact leaves of one anchor. They are made for the scale at which its poses touch, and
/// so hold at any larger one.
pub struct ExactLeaves<'a> {
    problem: Problem<'a>,
    touching_scale: &'a Real,
    /// These are set up when first needed, since most anchors have no exact leaf.
    proposer: OnceLock<Proposer<'a>>,
    finisher: OnceLock<Finisher<'a>>,
}

impl<'a> ExactLeaves<'a> {
    pub fn new(problem: Problem<'a>, touching_scale: &'a Real) -> Self {
        let (proposer, finisher) = Default::default();
        Self { problem, touching_scale, proposer, finisher }
    }

    /// A leaf for a region that has touching poses anywhere, with these contacts.
    pub fn around(&self, site: Site, near: &Near, kind: Weights) -> Option<Leaf> {
        (near.contacts.len() <= MOST_ACTIVE).then_some(())?;
        self.finish(site, self.proposer().propose(site, near, &[], kind, NearDraw::Drawn)?)
    }

    /// The same for poses that only nearly touch.
    pub fn with_squares(&self, site: Site, near: &Near) -> Option<Leaf> {
        (near.contacts.len() <= MOST_ACTIVE).then_some(())?;
        let products = near.without_rivals().products(site.scene, Weights::Linear);
        self.finisher().accepted(site, squares::leaf(self.proposer(), site, &products)?)
    }

    pub fn touching_scale(&self) -> &'a Real {
        self.touching_scale
    }

    /// The leaf of a mixture of pins, with the shift cancelled exactly.
    pub fn balanced(&self, site: Site, mixture: &Mixture) -> Option<Leaf> {
        let term = |(&WeightedContact { contact, weights }, i): (&WeightedContact, usize)| {
            let atom = Atom::Gap(site.scene.code(contact));
            let product = Product { monomial: Monomial::view(i), atom, contact: Some(contact) };
            (product, weights[i] * norm(&site.region.views[i]))
        };
        let (products, weights) = iproduct!(mixture, 0..3).map(term).unzip();
        self.finish(site, Proposal { products, weights, zeros: Vec::new() })
    }

    /// A leaf for a region with touching poses at these corners. The checker has the last word, so
    /// weights that only may be right are tried too.
    pub fn at_corners(&self, site: Site, touching: &[Corner], kind: Weights) -> Option<Leaf> {
        let near = &self.proposer().at_corners(site, touching);
        [NearDraw::Lost, NearDraw::Drawn].into_iter().find_map(|near_draw| {
            self.finish(site, self.proposer().propose(site, near, touching, kind, near_draw)?)
        })
    }

    /// Whether there is such a leaf in floating point.
    pub fn may_close(&self, site: Site, touching: &[Corner], kind: Weights) -> bool {
        let near = &self.proposer().at_corners(site, touching);
        self.proposer().propose(site, near, touching, kind, NearDraw::Lost).is_some()
    }

    fn proposer(&self) -> &Proposer<'a> {
        self.proposer
            .get_or_init(|| Proposer::new(Problem { scale: self.touching_scale, ..self.problem }))
    }

    fn finisher(&self) -> &Finisher<'a> {
        self.finisher.get_or_init(|| Finisher::new(self.problem, self.touching_scale))
    }

    fn finish(&self, site: Site, proposal: Proposal) -> Option<Leaf> {
        self.finisher().finish(self.proposer(), site, proposal)
    }
}
