//! Grows all the trees of one triangle, layer by layer.
//!
//! The outer layer has the identity and the whole triangle. Each inner layer answers for what is
//! near some touching poses, on the pieces of the triangle. The copies that rest in the hole are
//! known beforehand; the top of a hill gets its layer when a tree comes upon it.

use super::anchor::rest;
use super::guide::Guide;
use super::pieces::Pieces;
use super::scene::{Plug, Scene};
use super::setting::Setting;
use super::special;
use super::top_layer::TopLayer;
use super::tree::{self, Cancel};
use super::visit::Task;
use super::watch::Stop;
use crate::algebra::number::{Real, Vec3};
use crate::kernel::certificate::tree::{MOST_ANCHORS, MOST_TREES};
use crate::kernel::certificate::{self, Address, FieldText, Number, Numbers, Record};
use crate::kernel::check::{Anchor, Edges, Layer, Problem, Triangle, fan};
use itertools::Itertools;
use std::sync::OnceLock;

/// The depth of the layer of the resting copies. It reaches about 0.16 radians from their anchors.
const RESTING_DEPTH: usize = 3;
/// A patch that needs more tops than this, or a tree that needs more guides, is given up.
const MOST_TOPS: usize = 48;
const MOST_GUIDES: usize = 12;

/// What the prover knows of a layer beyond what the checker does.
struct Stage {
    /// The scale at which its poses touch.
    touching: Real,
    /// Those of each anchor.
    guides: Vec<Vec<Guide>>,
    /// The statement's generator in the layer's field, if that is its own.
    theta: Option<Real>,
    /// The trees that are grown so far.
    trees: Vec<Vec<u8>>,
}

pub struct Draft<'a> {
    setting: &'a Setting<'a>,
    numbers: &'a Numbers,
    whole: (&'a Triangle, &'a Edges),
    layers: Vec<Layer>,
    stages: Vec<Stage>,
    tops: usize,
    /// Empty until an inner layer needs them.
    pub pieces: Pieces,
}

impl<'a> Draft<'a> {
    pub fn new(
        setting: &'a Setting,
        numbers: &'a Numbers,
        whole: (&'a Triangle, &'a Edges),
    ) -> Self {
        let mut draft = Self {
            setting,
            numbers,
            whole,
            layers: Vec::new(),
            stages: Vec::new(),
            tops: 0,
            pieces: Pieces::default(),
        };
        draft.push(0, vec![rest()], Vec::new());
        draft
    }

    fn push(&mut self, depth: usize, anchors: Vec<Anchor>, guides: Vec<Guide>) {
        let guides = vec![guides; anchors.len()];
        self.layers.push(Layer { depth, anchors, numbers: self.numbers.clone(), embedding: None });
        self.stages.push(Stage { touching: Real::one(), guides, theta: None, trees: Vec::new() });
    }

    /// Adds the layer of the copies that rest in the hole.
    pub fn add_resting(&mut self, anchors: Vec<Anchor>, views: &[Vec3]) {
        self.push(RESTING_DEPTH, anchors, views.iter().cloned().map(Guide::View).collect());
    }

    /// Adds a top that a tree of layer `finder` came upon, this far from its anchor.
    pub fn add_top(&mut self, top: TopLayer, finder: usize, distance: f64) -> Option<()> {
        let TopLayer { mut layer, theta, guides, scale } = top;
        let place = if finder == 0 { self.layers.len() } else { finder };
        let is_alike = |own: &Layer| {
            own.numbers.field() == layer.numbers.field() && self.stages[finder].touching == scale
        };
        if self.layers.get(place).is_some_and(is_alike) {
            self.layers[place].anchors.extend(layer.anchors);
            self.stages[place].guides.push(guides);
        } else {
            // It goes before an inner finder, whose own touching poses its roots have to stay clear of.
            let clear = if finder == 0 { 0 } else { (3.0 - distance.log2()).min(20.0) as usize };
            layer.depth = layer.depth.max(clear);
            self.layers.insert(place, layer);
            self.stages.insert(
                place,
                Stage { touching: scale, guides: vec![guides], theta, trees: Vec::new() },
            );
        }
        // The anchors of later layers have new numbers, and the outer layer has them as rivals.
        let stale = (place + 1..self.layers.len()).collect_vec();
        stale.iter().chain(stale.first().map(|_| &0)).for_each(|&n| self.stages[n].trees.clear());
        self.tops += 1;
        (self.tops <= MOST_TOPS).then_some(())
    }

    /// Grows what is missing, the outer layer last. A stop comes with its layer.
    pub fn grow(&mut self, cancel: &Cancel) -> Result<(), (Stop, usize)> {
        let edges =
            self.pieces.polygons.iter().map(|polygon| Edges::around(&polygon.cycle)).collect_vec();
        let polygons = self.pieces.polygons.iter().zip(&edges);
        let parts = polygons.flat_map(|(polygon, edges)| {
            fan(&polygon.corners).map(move |triangle| (triangle, edges))
        });
        let (parts, whole) = (parts.collect_vec(), [(self.whole.0.clone(), self.whole.1)]);
        let anchors: usize = self.layers.iter().map(|layer| layer.anchors.len()).sum();
        if anchors > MOST_ANCHORS || 8 * (1 + anchors * parts.len()) > MOST_TREES {
            return Err((Stop::TooLarge, 0));
        }
        for n in (1..self.layers.len()).chain([0]) {
            let (parts, Stage { touching, guides, trees, .. }) =
                (if n == 0 { &whole[..] } else { &parts }, &mut self.stages[n]);
            for anchor in trees.len() / (8 * parts.len())..self.layers[n].anchors.len() {
                let Setting { body, scale, .. } = *self.setting;
                let plug = Plug::new(
                    self.setting,
                    Problem { body, scale, layers: &self.layers, place: (n, anchor) },
                );
                // Where the family of a top crosses another, the two have to meet in a corner.
                let ties = guides[anchor]
                    .iter()
                    .any(|guide| matches!(guide, Guide::Circle(_)))
                    .then(|| special::ties(&plug, |_| true));
                let guides =
                    &guides[anchor].iter().cloned().chain(ties.into_iter().flatten()).collect_vec();
                let (exact, scenes) =
                    (OnceLock::new(), parts.iter().map(|_| OnceLock::new()).collect_vec());
                let grow = |index: usize, cancel: &Cancel| {
                    let (triangle, edges) = &parts[index / 8];
                    let scene = scenes[index / 8]
                        .get_or_init(|| Scene::new(self.setting, &plug, triangle, edges));
                    guided(Task { scene, guides, root: index % 8, touching, exact: &exact }, cancel)
                };
                let (grown, stop) =
                    in_order(trees.len() % (8 * parts.len())..8 * parts.len(), cancel, &grow);
                trees.extend(grown);
                stop.map_or(Ok(()), |stop| Err((stop, n)))?;
            }
        }
        Ok(())
    }

    pub fn record(self, at: Address) -> Record {
        let text = |anchor: &Anchor| Number::matrix(&anchor.isometry.matrix);
        let layer = |(layer, stage): (&Layer, &Stage)| certificate::Layer {
            depth: layer.depth,
            field: layer
                .numbers
                .field()
                .filter(|&own| Some(own) != self.numbers.field())
                .map(|own| FieldText::from(&**own)),
            theta: stage.theta.as_ref().map(Number::from),
            anchors: layer
                .anchors
                .iter()
                .map(|a| certificate::Anchor { matrix: text(a), shift: Number::vector(&a.shift) })
                .collect(),
        };
        Record::Patch {
            at,
            anchors: self.layers[0].anchors.iter().map(text).collect(),
            layers: self.layers.iter().zip(&self.stages).skip(1).map(layer).collect(),
            pieces: self.pieces.record,
            trees: self.stages.into_iter().flat_map(|stage| stage.trees).collect(),
        }
    }
}

/// Grows a tree, again with each guide that it asks for.
fn guided(task: Task, cancel: &Cancel) -> Result<Vec<u8>, Stop> {
    let mut guides = task.guides.to_vec();
    loop {
        match tree::grow(Task { guides: &guides, ..task }, cancel) {
            Err(Stop::Guides(more)) if guides.len() < task.guides.len() + MOST_GUIDES => {
                guides.extend(more)
            }
            outcome => return outcome,
        }
    }
}

/// Grows the trees with these numbers side by side, and gives those before the first that stops.
fn in_order(
    numbers: std::ops::Range<usize>,
    cancel: &Cancel,
    grow: &(impl Fn(usize, &Cancel) -> Result<Vec<u8>, Stop> + Sync),
) -> (Vec<Vec<u8>>, Option<Stop>) {
    if numbers.len() == 1 || cancel.is_set() {
        return grow(numbers.start, cancel)
            .map_or_else(|stop| (Vec::new(), Some(stop)), |tree| (vec![tree], None));
    }
    let (middle, later) = (numbers.start + numbers.len() / 2, cancel.inner());
    let first = || {
        let outcome = in_order(numbers.start..middle, cancel, grow);
        outcome.1.iter().for_each(|_| later.set());
        outcome
    };
    match rayon::join(first, || in_order(middle..numbers.end, &later, grow)) {
        (stopped @ (_, Some(_)), _) => stopped,
        ((early, None), (late, stop)) => (early.into_iter().chain(late).collect(), stop),
    }
}
