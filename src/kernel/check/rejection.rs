//! The reasons for which the checker refuses evidence: one for each rule.

use crate::{Error, ErrorKind};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    #[error("{0}")]
    Malformed(String),
    #[error("the vertices lie in one plane")]
    Flat,
    #[error("the scale is not positive")]
    ScaleNotPositive,
    #[error("the scale is lowered after work was done at a higher one")]
    ScaleLowered,
    #[error("symmetry {0} is not an isometry of the vertices")]
    FalseSymmetry(usize),
    #[error("the corners are not those of a convex cell")]
    CellNotConvex,
    #[error("edge {0} does not support the shadow")]
    Unsupported(usize),
    #[error("the silhouette goes on beyond side {0}")]
    NotAWall(usize),
    #[error("a symmetry of its stabiliser moves the cell")]
    FalseStabiliser,
    #[error("no cell lies across side {0}, so a silhouette is missing")]
    Uncovered(usize),
    #[error("the domain needs three independent vectors, and edges with two different ends")]
    FalseDomain,
    #[error("a cut misses its piece, or the pieces do not form one tree")]
    FalsePieces,
    #[error("a layer's field does not hold the statement's")]
    FalseEmbedding,
    #[error("a new corner is not a convex combination of the old ones")]
    InsertedOutside,
    #[error("a leaf leaves to a prior layer what does not surely lie near its anchor")]
    NotNear,
    #[error("a leaf has a rival of a later layer, or mixes in one of a prior layer")]
    ForeignRival,
    #[error("a leaf does not solve for three independent edges at each corner")]
    Unsolvable,
    #[error("the touching pose leaves plug vertex {0} outside the hole")]
    TouchSticksOut(usize),
    #[error("the shadow of a chord can be shorter than the hole")]
    ShortChord,
    #[error("that triangle is not open")]
    NotOpen,
    #[error("the point of a split is not on its side")]
    SplitOutside,
    #[error("anchor {0} is not orthogonal")]
    FalseAnchor(usize),
    #[error("a patch needs an anchor, and eight roots for each")]
    MissingRoot,
    #[error("a tree is cut short or malformed")]
    BrokenTree,
    #[error("a leaf has a negative weight")]
    NegativeWeight,
    #[error("a leaf has no positive weight")]
    NoWeight,
    #[error("a leaf uses the zero domain polynomial")]
    ZeroDomain,
    #[error("a leaf does not balance the shift")]
    Unbalanced,
    #[error("a leaf has a negative coefficient")]
    NegativeCoefficient,
    #[error("the passage has a zero view or quaternion")]
    NoPose,
    #[error("the passage leaves plug vertex {0} outside the hole or on its rim")]
    SticksOut(usize),
    #[error("the passage is not one for the scale and the views in question")]
    OtherQuestion,
    #[error("{0}: {1}")]
    At(String, Box<Rejection>),
}

impl Rejection {
    pub fn at(self, place: impl ToString) -> Self {
        Self::At(place.to_string(), Box::new(self))
    }

    pub(super) fn malformed(cause: &str) -> Self {
        Self::Malformed(cause.into())
    }
}

impl From<Error> for Rejection {
    fn from(error: Error) -> Self {
        Self::Malformed(error.to_string())
    }
}

impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Self {
        Self::new(ErrorKind::Rejected, rejection.to_string())
    }
}

pub(super) type Checked<T = ()> = Result<T, Rejection>;

pub(super) fn require(holds: bool, otherwise: Rejection) -> Checked {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// The item with an index that the certificate gave.
pub(super) fn item<T>(items: &[T], index: usize) -> Checked<&T> {
    items.get(index).ok_or_else(|| Rejection::malformed("an index is out of range"))
}
