//! Walks the trees that close one triangle of views.
//!
//! The orientations `X g` and `S_u X g` all cast the plug's shadow. Take the first inner layer that
//! has an anchor near one of them, or else the outer one. In it take the nearest pair of an anchor
//! `A` and such an orientation `R(q) A`. Then `q` lies in one of that anchor's eight roots, no
//! rival of the layer is positive there, and no anchor of a prior layer is near.

use super::atlas::supporting;
use super::atoms::Edges;
use super::ball::Ball;
use super::body::Body;
use super::cone::{Cone, fan};
use super::filter::Scratch;
use super::layer::{Layer, Place, Problem};
use super::leaf::Judge;
use super::region::{Region, Step, Triangle};
use super::rejection::{Checked, Rejection, require};
use crate::kernel::arithmetic::{Real, Vec3};
use crate::kernel::certificate::tree::{Bytes, DEEPEST, Leaf, MOST_ANCHORS, Node, SIDES};
use crate::kernel::certificate::{self, NumberText, Numbers, Piece};
use itertools::Itertools;
use rayon::prelude::*;
use std::sync::Arc;

/// A triangle, with the evidence that it has no passage at `scale`.
#[derive(Clone)]
pub(super) struct Patch {
    pub triangle: Triangle,
    pub scale: Real,
    pub anchors: Vec<[[NumberText; 3]; 3]>,
    pub layers: Vec<certificate::Layer>,
    pub pieces: Vec<Piece>,
    pub trees: Vec<Vec<u8>>,
}

impl Patch {
    /// `edges` are those of the triangle's cell or domain. Returns the number of leaves.
    pub fn verify(&self, body: &Body, edges: &Edges, numbers: &Numbers) -> Checked<u64> {
        let count = self.anchors.len() + self.layers.iter().map(|l| l.anchors.len()).sum::<usize>();
        let too_many = Rejection::malformed("a patch has too many anchors");
        require(count.max(self.layers.len()) <= MOST_ANCHORS, too_many)?;
        let inner = self.layers.iter().map(|text| Layer::inner(numbers, text));
        let layers = [Layer::outer(numbers, &self.anchors)].into_iter().chain(inner);
        let layers: &Vec<Layer> = &layers.try_collect()?;
        let (pieces, whole) = (self.pieces(body)?, vec![(self.triangle.clone(), edges)]);
        let parts =
            pieces.iter().flat_map(|(polygon, edges)| fan(polygon).map(move |t| (t, edges)));
        let parts = if pieces.is_empty() { whole.clone() } else { parts.collect() };

        let (mut work, mut rest) = (Vec::new(), &self.trees[..]);
        for (n, layer) in layers.iter().enumerate() {
            let parts = if n == 0 { &whole } else { &parts };
            for anchor in 0..layer.anchors.len() {
                let trees = rest.split_off(..8 * parts.len()).ok_or(Rejection::MissingRoot)?;
                let problem =
                    Problem { body, scale: &self.scale, layers, place: Place { layer: n, anchor } };
                work.push((problem, parts, trees));
            }
        }
        require(rest.is_empty(), Rejection::MissingRoot)?;
        // A judge has room for every rival, so only those at work are kept.
        total(work.into_par_iter().map(|(problem, parts, trees)| {
            let judge = &Judge::new(problem);
            total(trees.par_iter().enumerate().map(|(index, tree)| {
                let ((triangle, edges), root, bytes) = (&parts[index / 8], index % 8, Bytes(tree));
                let (path, leaf, scratch) = Default::default();
                let mut walk = Walk { judge, edges, triangle, root, bytes, path, leaf, scratch };
                let leaves = walk.subtree(&problem.region(triangle, root, &[]))?;
                require(walk.bytes.0.is_empty(), Rejection::BrokenTree).map(|()| leaves)
            }))
        }))
    }

    /// Polygons that cover the triangle, each with edges that support the shadow throughout it; or
    /// none, if the triangle is not cut up.
    fn pieces(&self, body: &Body) -> Checked<Vec<(Vec<Vec3>, Edges)>> {
        if self.pieces.is_empty() {
            return Ok(Vec::new());
        }
        cut_into_pieces(body, &self.triangle, &self.pieces, |cycle, cone| {
            let (edges, _) = supporting(body, cycle, &cone)?;
            Ok((cone.corners, edges))
        })
    }
}

/// Follows a tree of cuts, and gives what `leaf` makes of each polygon and its cycle.
pub fn cut_into_pieces<T>(
    body: &Body,
    triangle: &Triangle,
    nodes: &[Piece],
    leaf: impl Fn(&[usize], Cone) -> Checked<T>,
) -> Checked<Vec<T>> {
    let (mut pending, mut pieces) = (vec![Cone::new(triangle.to_vec())], Vec::new());
    for node in nodes {
        let cone = pending.pop().ok_or(Rejection::FalsePieces)?;
        match node {
            Piece::Cut(vertices) => pending.extend(cone.cut(body, *vertices)?.into_iter().rev()),
            Piece::Cycle(cycle) => pieces.push(leaf(cycle, cone)?),
        }
    }
    require(pending.is_empty(), Rejection::FalsePieces).map(|()| pieces)
}

/// The sum of the counts, or the first rejection in their order.
fn total(counts: impl ParallelIterator<Item = Checked<u64>>) -> Checked<u64> {
    counts.collect::<Vec<_>>().into_iter().sum()
}

struct Walk<'a, 'j> {
    judge: &'a Judge<'j>,
    edges: &'a Edges,
    triangle: &'a Triangle,
    root: usize,
    bytes: Bytes<'a>,
    path: Vec<Step>,
    leaf: Leaf,
    scratch: Scratch,
}

impl Walk<'_, '_> {
    fn subtree(&mut self, region: &Region<Ball>) -> Checked<u64> {
        require(self.path.len() <= DEEPEST, Rejection::BrokenTree)?;
        match self.bytes.node(&mut self.leaf).ok_or(Rejection::BrokenTree)? {
            Node::Leaf => {
                let exactly = || self.judge.problem.region(self.triangle, self.root, &self.path);
                self.judge.leaf(&self.leaf, (self.edges, region), exactly, &mut self.scratch)?;
                Ok(1)
            }
            Node::Split(edge) => (0..2).map(|half| self.part(region, Step::Half(edge, half))).sum(),
            Node::Insert(texts) => {
                let numbers = &self.judge.problem.layer().numbers;
                let weights: Arc<[Real]> = texts.iter().map(|w| numbers.read(w)).try_collect()?;
                // Quaternions keep their length, on which the bound on the shift relies.
                let total = weights.iter().fold(Real::zero(), |sum, weight| &sum + weight);
                let is_whole =
                    if texts.len() == SIDES { !total.is_zero() } else { total == Real::one() };
                let is_inside = is_whole && weights.iter().all(|weight| weight.sign().is_ge());
                require(is_inside, Rejection::InsertedOutside)?;
                let moved = weights.iter().positions(|weight| weight.sign().is_gt());
                moved.map(|corner| self.part(region, Step::Insert(weights.clone(), corner))).sum()
            }
        }
    }

    fn part(&mut self, region: &Region<Ball>, step: Step) -> Checked<u64> {
        let part = region.after(&step);
        self.path.push(step);
        let leaves = self.subtree(&part);
        self.path.pop();
        leaves
    }
}
