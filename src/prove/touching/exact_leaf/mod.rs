//! Leaves with exact weights, for regions that have touching poses among their corners.
//!
//! At such a corner the coefficients of a leaf have to be exactly zero, which rounded weights cannot
//! achieve. So a leaf is made in three steps:
//!
//! 1. `propose` lists the terms that can take part, as `product`s of a monomial and a gap or rival.
//! 2. `facial` finds weights for them in floating point, and the coefficients that those leave at zero.
//! 3. `finish` has `settle` solve for the weights again in the number field, and asks the checker.

mod facial;
mod finish;
mod product;
mod propose;
mod settle;

pub use product::Weights;
pub use propose::Site;

use crate::algebra::number::Real;
use crate::algebra::number::vector::norm;
use crate::kernel::certificate::tree::{Atom, Monomial, Term};
use crate::kernel::check::Problem;
use crate::prove::games::{Mixture, WeightedContact};
use crate::prove::region::Corner;
use crate::prove::scene::Plug;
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
    pub fn new(plug: &Plug<'a>, touching_scale: &'a Real) -> Self {
        Self {
            problem: plug.problem,
            touching_scale,
            proposer: OnceLock::new(),
            finisher: OnceLock::new(),
        }
    }

    pub fn touching_scale(&self) -> &'a Real {
        self.touching_scale
    }

    /// The leaf of a mixture of pins, with the shift cancelled exactly.
    pub fn balanced(&self, site: Site, mixture: &Mixture) -> Option<Vec<Term>> {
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
    pub fn at_corners(&self, site: Site, touching: &[Corner], kind: Weights) -> Option<Vec<Term>> {
        [NearDraw::Lost, NearDraw::Drawn].into_iter().find_map(|near_draw| {
            self.finish(site, self.proposer().propose(site, touching, kind, near_draw)?)
        })
    }

    /// Whether there is such a leaf in floating point.
    pub fn may_close(&self, site: Site, touching: &[Corner], kind: Weights) -> bool {
        self.proposer().propose(site, touching, kind, NearDraw::Lost).is_some()
    }

    fn proposer(&self) -> &Proposer<'a> {
        self.proposer
            .get_or_init(|| Proposer::new(Problem { scale: self.touching_scale, ..self.problem }))
    }

    fn finish(&self, site: Site, proposal: Proposal) -> Option<Vec<Term>> {
        let finisher =
            self.finisher.get_or_init(|| Finisher::new(self.problem, self.touching_scale));
        finisher.finish(self.proposer(), site, proposal)
    }
}
