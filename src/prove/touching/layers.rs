//! The layers of a patch while it is being made.
//!
//! The outer layer has the identity as its anchor, and the whole triangle. An inner layer has
//! anchors at touching poses, and answers for the orientations near them, piece by piece. The copies
//! that rest in the hole are known beforehand. The top of a hill gets an anchor when a tree comes
//! upon it.

use super::guide::{Guide, mirror_views};
use super::pieces::{Pieces, Polygon};
use super::stop::Stop;
use super::tuning::MOST_PIECES;
use crate::algebra::number::Real;
use crate::kernel::certificate::tree::{MOST_ANCHORS, MOST_TREES};
use crate::kernel::certificate::{self, Address, FieldText, NumberText, Numbers, Record};
use crate::kernel::check::{Anchor, Edges, Layer, Place, Problem, Triangle};
use crate::prove::orientation::identity_anchor;
use crate::prove::scene::Plug;
use crate::prove::setting::Setting;
use crate::search::Pose;
use crate::solid::Solid;
use itertools::Itertools;

/// The number of roots of an anchor on one triangle.
pub const ROOTS: usize = 8;

/// What the prover knows of a layer beyond what the checker does.
pub struct LayerWork {
    /// The scale at which the plug just fits at the anchors.
    pub touching_scale: Real,
    /// Those of each anchor.
    pub guides: Vec<Vec<Guide>>,
    /// The generator of the statement's field as a number of the layer's, if that is another.
    pub theta: Option<Real>,
    /// The trees that are grown so far, in the order of the format.
    pub trees: Vec<Vec<u8>>,
}

pub struct Layers<'a> {
    pub setting: &'a Setting<'a>,
    pub solid: &'a Solid,
    /// Those of the statement.
    pub numbers: &'a Numbers,
    pub triangle: &'a Triangle,
    pub edges: &'a Edges,
    /// The outer layer, and then the inner ones.
    pub layers: Vec<Layer>,
    /// That of each layer.
    pub work: Vec<LayerWork>,
    /// Empty until an inner layer needs them.
    pub pieces: Pieces,
    /// How many of the anchors are tops.
    pub tops: usize,
}

impl<'a> Layers<'a> {
    /// The outer layer alone.
    pub fn new(
        setting: &'a Setting,
        solid: &'a Solid,
        numbers: &'a Numbers,
        triangle: &'a Triangle,
        edges: &'a Edges,
    ) -> Self {
        let (layers, work, pieces) = Default::default();
        let mut new =
            Self { setting, solid, numbers, triangle, edges, layers, work, pieces, tops: 0 };
        new.push(0, vec![identity_anchor()], Vec::new());
        new
    }

    /// Adds a layer in the statement's field, whose anchors touch at scale 1 and share their guides.
    pub fn push(&mut self, depth: usize, anchors: Vec<Anchor>, guides: Vec<Guide>) {
        let guides = vec![guides; anchors.len()];
        self.layers.push(Layer { depth, anchors, numbers: self.numbers.clone(), embedding: None });
        self.work.push(LayerWork {
            touching_scale: Real::one(),
            guides,
            theta: None,
            trees: Vec::new(),
        });
    }

    /// Cuts the triangle into pieces, unless that is done, for an inner layer at this pose.
    pub fn cut_into_pieces(&mut self, pose: &Pose) -> Result<(), Stop> {
        if !self.pieces.polygons.is_empty() {
            return Ok(());
        }
        if self.edges.support {
            // The triangle lies in a cell, and so has one silhouette.
            let cycle = self.edges.ends.iter().map(|edge| edge[0]).collect();
            self.pieces.polygons.push(Polygon { corners: self.triangle.to_vec(), cycle });
            return Ok(());
        }
        let faces = self.solid.faces().iter().map(|face| [face[0], face[1], face[2]]).collect_vec();
        let cause = "the views around this touching pose have too many silhouettes";
        self.pieces = Pieces::new(self.setting, &faces, self.triangle, MOST_PIECES)
            .ok_or_else(|| Stop::too_large(self.setting, cause, || *pose))?;
        Ok(())
    }

    /// Stops if the anchors, the last of which is at this pose, are more than a patch can hold.
    pub fn check_size(&self, pose: &Pose) -> Result<(), Stop> {
        let anchors: usize = self.layers.iter().map(|layer| layer.anchors.len()).sum();
        let triangles: usize = self.pieces.polygons.iter().map(|p| p.corners.len() - 2).sum();
        if anchors > MOST_ANCHORS || ROOTS * (1 + anchors * triangles) > MOST_TREES {
            let cause = "the touching poses here need more anchors than a patch can hold";
            return Err(Stop::too_large(self.setting, cause, || *pose));
        }
        Ok(())
    }

    /// The trees of one anchor, as the checker sees them.
    pub fn problem(&self, place: Place) -> Problem<'_> {
        Problem { body: self.setting.body, scale: self.setting.scale, layers: &self.layers, place }
    }

    /// The guides with which the trees of a plug's anchor begin.
    pub fn guides(&self, plug: &Plug) -> Vec<Guide> {
        let Place { layer, anchor } = plug.problem.place;
        let mut guides = self.work[layer].guides[anchor].clone();
        // Where an arc of tops crosses its own mirror image, the two have to meet in a corner.
        if guides.iter().any(|guide| matches!(guide, Guide::Circle(_))) {
            guides.extend(mirror_views(plug, |_| true));
        }
        guides
    }

    /// The patch, once all its trees are grown.
    pub fn into_record(self, at: Address) -> Record {
        let matrix = |anchor: &Anchor| NumberText::matrix(&anchor.isometry.matrix);
        let anchor = |anchor: &Anchor| certificate::Anchor {
            matrix: matrix(anchor),
            shift: NumberText::vector(&anchor.shift),
        };
        let layer = |(layer, work): (&Layer, &LayerWork)| {
            let own_field = layer.numbers.field().filter(|&own| Some(own) != self.numbers.field());
            certificate::Layer {
                depth: layer.depth,
                field: own_field.map(|own| FieldText::from(&**own)),
                theta: work.theta.as_ref().map(NumberText::from),
                anchors: layer.anchors.iter().map(anchor).collect(),
            }
        };
        Record::Patch {
            at,
            anchors: self.layers[0].anchors.iter().map(matrix).collect(),
            layers: self.layers.iter().zip(&self.work).skip(1).map(layer).collect(),
            pieces: self.pieces.record,
            trees: self.work.into_iter().flat_map(|work| work.trees).collect(),
        }
    }
}
