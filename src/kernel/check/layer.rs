//! The anchors of a patch, layer by layer, and what one anchor's trees are about.

use super::body::{Body, Isometry};
use super::region::{Arithmetic, Region, Step, Triangle};
use super::rejection::{Checked, Rejection, require};
use crate::kernel::arithmetic::vector::{Matrix, Scalar, identity};
use crate::kernel::arithmetic::{Embedding, Real, Vec3};
use crate::kernel::certificate::{self, NumberText, Numbers};
use itertools::Itertools;

/// The deepest layer. Its roots are about 10⁻¹⁸ wide.
const DEEPEST: usize = 60;

#[derive(Clone)]
pub struct Anchor {
    pub isometry: Isometry,
    /// Where the centre goes when vertices are compared, to find the pins. It proves nothing.
    pub shift: Vec3,
}

/// Anchors that answer for the orientations near them, or at depth 0 for all.
#[derive(Clone)]
pub struct Layer {
    pub depth: usize,
    pub anchors: Vec<Anchor>,
    pub numbers: Numbers,
    /// Takes the statement's numbers to the layer's field, if that is another.
    pub embedding: Option<Embedding>,
}

fn anchor(
    numbers: &Numbers,
    index: usize,
    text: &[[NumberText; 3]; 3],
    shift: Vec3,
) -> Checked<Anchor> {
    let isometry = Isometry::new(numbers.matrix(text)?).ok_or(Rejection::FalseAnchor(index))?;
    Ok(Anchor { isometry, shift })
}

impl Layer {
    /// The first layer of a patch.
    pub fn outer(numbers: &Numbers, anchors: &[[[NumberText; 3]; 3]]) -> Checked<Self> {
        require(!anchors.is_empty(), Rejection::MissingRoot)?;
        let read = |(index, text)| anchor(numbers, index, text, [0; 3].map(Real::integer));
        let anchors = anchors.iter().enumerate().map(read).try_collect()?;
        Ok(Self { depth: 0, anchors, numbers: numbers.clone(), embedding: None })
    }

    pub fn inner(statement: &Numbers, text: &certificate::Layer) -> Checked<Self> {
        let depths = Rejection::malformed("a layer's depth is not from 1 to 60");
        require((1..=DEEPEST).contains(&text.depth), depths)?;
        let own = text.field.as_ref().map(|field| Numbers::new(Some(field))).transpose()?;
        let mut embedding = None;
        if let Some((own, small)) = own.as_ref().zip(statement.field.as_ref()) {
            let image = own.read(text.theta.as_ref().ok_or(Rejection::FalseEmbedding)?)?;
            embedding = Some(Embedding::new(small, &image).ok_or(Rejection::FalseEmbedding)?);
        }
        let numbers = own.unwrap_or_else(|| statement.clone());
        let read = |(index, text): (usize, &certificate::Anchor)| {
            anchor(&numbers, index, &text.matrix, numbers.vector(&text.shift)?)
        };
        let anchors = text.anchors.iter().enumerate().map(read).try_collect()?;
        Ok(Self { depth: text.depth, anchors, numbers, embedding })
    }

    /// The `c` for which an orientation `R(q) A` is near the anchor `A` if `w² > c |q|²`.
    ///
    /// With `s = 2^depth − 1`, that says `√3 |Im q| < |w| / s`. So `|x| + |y| + |z| < |w| / s`,
    /// and that is what the eight roots cover.
    pub fn nearness(&self) -> Real {
        let steps = Real::whole((1 << self.depth) - 1);
        let thrice = &Real::integer(3) * &(&steps * &steps);
        &thrice / &(&thrice + &Real::one())
    }
}

/// An anchor of a patch: the number of its layer, and its number in that.
#[derive(Clone, Copy)]
pub struct Place {
    pub layer: usize,
    pub anchor: usize,
}

/// What the trees of one anchor are about.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub body: &'a Body,
    pub scale: &'a Real,
    pub layers: &'a [Layer],
    pub place: Place,
}

impl<'a> Problem<'a> {
    pub fn layer(&self) -> &'a Layer {
        &self.layers[self.place.layer]
    }

    pub fn anchor(&self) -> &'a Anchor {
        &self.layer().anchors[self.place.anchor]
    }

    /// Whether the shift is known to vanish with the rotation.
    pub fn shift_vanishes(&self) -> bool {
        *self.scale >= Real::one() && self.anchor().isometry.matrix == identity()
    }

    /// Whether that layer answers for what is near it, so that this one need not. The outer layer
    /// comes after all others.
    pub fn comes_after(&self, layer: usize) -> bool {
        layer > 0 && (self.place.layer == 0 || layer < self.place.layer)
    }

    /// The number of the layer, the anchor `B` and the symmetry `g` of a rival.
    pub fn rival(&self, index: usize) -> Option<(usize, &'a Isometry, &'a Isometry)> {
        let symmetries = &self.body.symmetries;
        let layers = self.layers.iter().enumerate();
        let mut anchors = layers.flat_map(|(n, layer)| layer.anchors.iter().map(move |a| (n, a)));
        let (layer, anchor) = anchors.nth(index.checked_div(symmetries.len())?)?;
        Some((layer, &anchor.isometry, &symmetries[index % symmetries.len()]))
    }

    /// A number of the statement, in the layer's arithmetic.
    pub fn lift<T: Arithmetic>(&self, value: &Real) -> T {
        T::lifted(value, self.layer().embedding.as_ref())
    }

    pub fn lift_all<T: Arithmetic>(&self, vectors: &Matrix<Real>) -> Matrix<T> {
        vectors.each_ref().map(|vector| vector.each_ref().map(|x| self.lift(x)))
    }

    /// The region that `path` leads to from a root.
    pub fn region<T: Arithmetic>(&self, views: &Triangle, root: usize, path: &[Step]) -> Region<T> {
        let root = Region::root(self.lift_all(views), root, self.layer().depth);
        path.iter().fold(root, |region, step| region.after(step))
    }
}
