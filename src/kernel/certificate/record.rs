//! The records of a certificate: first what is claimed, then the evidence.

use super::{ExactPose, FieldText, NumberText};
use serde::{Deserialize, Serialize};
use std::fmt;

/// One record. A certificate is a statement, at most one atlas, any evidence, and an end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Record {
    Statement(Box<Statement>),
    /// The symmetries, as permutations of the vertices, and the views: in cells, or in one domain.
    Atlas {
        symmetries: Vec<Vec<usize>>,
        cells: Vec<CellText>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        domain: Option<Box<Domain>>,
    },
    /// Cuts an open triangle in two at `u_i + ratio · u_j`, where `side` is `(i, j)`.
    Split {
        at: Address,
        side: usize,
        ratio: NumberText,
    },
    /// Closes an open triangle: with eight trees for each of `anchors`, and eight for each anchor
    /// of a layer and each triangle of the pieces.
    Patch {
        at: Address,
        anchors: Vec<[[NumberText; 3]; 3]>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        layers: Vec<Layer>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pieces: Vec<Piece>,
        /// These follow the JSON of the record, in binary.
        #[serde(skip)]
        trees: Vec<Vec<u8>>,
    },
    /// Notes why a triangle stays open. It proves nothing.
    Stall {
        at: Address,
        stall: Stall,
    },
    /// A passage; with `cell`, one whose view lies in that cell.
    Passage {
        passage: Box<ExactPose>,
        cell: Option<usize>,
    },
    /// Closes all triangles of a domain, by showing that every shadow of the plug is too long.
    Chords(Vec<Chord>),
    /// A pose that fits at the scale in question, with touching allowed.
    Touch(Box<Touch>),
    /// Raises the scale at which no passage is claimed.
    Raise {
        scale: NumberText,
    },
    /// Leaves a cell to a general engine, whose work has to be done again to be believed.
    Recompute {
        cell: usize,
        engine: String,
    },
    End {},
}

/// The solid and the question.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Statement {
    /// A label, which means nothing to the checker.
    pub name: String,
    pub goal: Goal,
    pub scale: NumberText,
    /// The scale as it was typed. It means nothing to the checker.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scale_text: Option<String>,
    /// The one silhouette that the question is about, if not all.
    pub silhouette: Option<usize>,
    pub hole_view: Option<[NumberText; 3]>,
    pub plug_view: Option<[NumberText; 3]>,
    pub field: Option<FieldText>,
    pub vertices: Vec<[NumberText; 3]>,
    /// Which part of the work this file was to do. It means nothing to the checker.
    pub shard: Option<Shard>,
    /// The settings that a resumed run must share. They mean nothing to the checker.
    pub settings: String,
}

impl Statement {
    /// Whether the question is about less than all views.
    pub fn is_confined(&self) -> bool {
        self.silhouette.is_some() || self.hole_view.is_some() || self.plug_view.is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Goal {
    /// One passage, or none for any view.
    Decide,
    /// A verdict for each silhouette.
    Each,
    /// An enclosure of the Nieuwland number.
    Nieuwland,
}

/// Part `index` of `count`, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

/// The views that have one silhouette.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CellText {
    pub cycle: Vec<usize>,
    pub corners: Vec<[NumberText; 3]>,
    /// Symmetries of the cell, and the point whose nearest views are kept.
    pub stabiliser: Vec<Image>,
    pub centre: [NumberText; 3],
    /// For each side, the image of a cell that lies across it.
    pub neighbours: Vec<Neighbour>,
}

/// Views that hold an image of every view, with no regard to silhouettes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Domain {
    /// The pairs of vertices that gaps are made of.
    pub edges: Vec<[usize; 2]>,
    /// Three independent vectors, whose eight cones are clipped.
    pub frame: [[NumberText; 3]; 3],
    /// Maps of views, and the point whose nearest views are kept.
    pub maps: Vec<Image>,
    pub centre: [NumberText; 3],
}

/// Anchors whose trees answer only for the orientations near them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Layer {
    /// How often the roots are halved towards their anchor.
    pub depth: usize,
    /// The field of the layer's numbers, if it is not the statement's, and the statement's
    /// generator in it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub field: Option<FieldText>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub theta: Option<NumberText>,
    pub anchors: Vec<Anchor>,
}

/// The isometry `p ↦ matrix · p + shift`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Anchor {
    pub matrix: [[NumberText; 3]; 3],
    pub shift: [NumberText; 3],
}

/// A node, in pre-order, of the tree that cuts a triangle into polygons with one silhouette each.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Piece {
    /// Cuts along the views that see these three vertices on a line.
    Cut([usize; 3]),
    Cycle(Vec<usize>),
}

/// A node, in pre-order, of a tree of views in the plug's frame.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Chord {
    /// A side and a ratio, as in [`Record::Split`].
    Split(usize, NumberText),
    Ends(usize, usize),
}

/// The shadow along `view` of `turn · v + shift`, over the centred vertices `v`, lies in that of
/// `v / μ`, its rim included.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Touch {
    pub view: [NumberText; 3],
    pub turn: [[NumberText; 3]; 3],
    pub shift: [NumberText; 3],
}

/// The map of views `u ↦ ±g u`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Image {
    pub symmetry: usize,
    pub negate: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Neighbour {
    pub cell: usize,
    pub image: Image,
}

/// The place of a triangle: its cell, its number in the cell, and the half taken at each split.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Address {
    pub cell: usize,
    pub triangle: usize,
    pub path: String,
}

impl Address {
    pub fn half(&self, half: usize) -> Self {
        let path = format!("{}{half}", self.path);
        Self { path, ..*self }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "cell {}, triangle {}", self.cell, self.triangle)?;
        match self.path.as_str() {
            "" => Ok(()),
            path => write!(out, ".{}", path.escape_debug()),
        }
    }
}

/// A pose, in floating point, around which the prover could not close its regions. Where its
/// scale is the one in question, the shadows touch.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Stall {
    /// The direction of the hole.
    pub view: [f64; 3],
    /// The turn of the plug: w, x, y, z.
    pub quaternion: [f64; 4],
    /// The largest scale at which the plug fits in this pose.
    pub scale: f64,
    /// The ends of a hole edge, and the plug vertex that touches it.
    pub contacts: Vec<[usize; 3]>,
    /// Why the prover gave up, in words. Only the run that stalled knows: a file does not keep it.
    #[serde(skip)]
    pub cause: Option<&'static str>,
}
