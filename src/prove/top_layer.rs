//! Makes the top of a hill into an anchor, with its field and its guides.

use super::anchor::{linear, matrix};
use super::guide::Guide;
use super::scene::near;
use super::setting::{SAME, Setting};
use crate::algebra::number::vector::{apply, cross, norm, sub, unit};
use crate::algebra::number::{Embedding, Real, Vec3, floats};
use crate::kernel::certificate::Numbers;
use crate::kernel::check::{Anchor, Layer};
use crate::prove::touching::top::Touch;
use itertools::{Itertools, iproduct};

/// The depths of the layer of a top, and of a family of tops. They reach about 0.04 and 0.16
/// radians from their anchors.
const TOP_DEPTH: usize = 5;
const FAMILY_DEPTH: usize = 3;

/// A layer with one anchor, and the statement's generator in its field if that is its own.
pub struct TopLayer {
    pub layer: Layer,
    pub theta: Option<Real>,
    pub guides: Vec<Guide>,
    /// The scale at which it touches.
    pub scale: Real,
}

/// The guides that put a touching pose and its family on the faces of regions.
pub fn guides(touch: &Touch) -> Vec<Guide> {
    let views = match &touch.slides[..] {
        [] => vec![Guide::View(touch.view.clone())],
        [slide] => vec![Guide::Circle(cross(&touch.view, slide))],
        _ => Vec::new(),
    };
    views.into_iter().chain(touch.axes.iter().cloned().map(Guide::Axis)).collect()
}

impl TopLayer {
    pub fn new(setting: &Setting, statement: &Numbers, mut touch: Touch) -> Option<Self> {
        // The pose knows only the field of the vertices, and the statement's may be larger.
        let mut theta = touch.theta.take().or(statement.field().map(Real::generator));
        let Touch { view, turn, shift, scale, slides, axes, .. } = &mut touch;
        let vectors = turn.iter_mut().chain([view, shift]).chain(slides).chain(axes);
        Real::unify(theta.iter_mut().chain(vectors.flatten()).chain([scale])).ok()?;
        let vectors =
            touch.turn.iter().chain([&touch.view]).chain(&touch.slides).chain(&touch.axes);
        let field =
            theta.iter().chain(vectors.flatten()).chain([&touch.scale]).find_map(Real::field);
        let own = field.filter(|&field| Some(field) != statement.field()).cloned();
        let theta = theta.filter(|_| own.is_some());
        let embedding = match statement.field().zip(theta.as_ref()) {
            Some((small, theta)) => Some(Embedding::new(small, theta)?),
            None => None,
        };
        let shift = landing(setting, &touch, embedding.as_ref());
        let layer = Layer {
            depth: if touch.freedom == 0 { TOP_DEPTH } else { FAMILY_DEPTH },
            anchors: vec![Anchor { shift, ..linear(touch.turn.clone())? }],
            numbers: if own.is_some() { Numbers::over(own) } else { statement.clone() },
            embedding,
        };
        Some(Self { layer, theta, guides: guides(&touch), scale: touch.scale })
    }
}

/// The shift of a touching pose, moved along its view to where the most vertices coincide.
fn landing(setting: &Setting, touch: &Touch, embedding: Option<&Embedding>) -> Vec3 {
    let (Setting { shape, body, .. }, view) = (setting, unit(&floats(&touch.view)));
    let radius = Real::from(shape.radius.clone());
    let (turn, shift) = (matrix(&touch.turn), floats(&touch.shift.each_ref().map(|x| x / &radius)));
    let offset =
        |(p, v): (usize, usize)| sub(&shape.vertices[v], &apply(&turn, &shape.vertices[p]));
    let lands =
        |&pair: &_| !body.is_central && norm(&cross(&sub(&offset(pair), &shift), &view)) < SAME;
    let pairs =
        iproduct!(0..shape.vertices.len(), 0..shape.vertices.len()).filter(lands).collect_vec();
    let company =
        |&&pair: &&_| pairs.iter().filter(|&&other| near(&offset(pair), &offset(other))).count();
    let vertex = |v: usize| {
        body.vertices[v].each_ref().map(|x| embedding.map_or_else(|| x.clone(), |e| e.lift(x)))
    };
    let best = pairs.iter().max_by_key(company);
    best.map(|&(p, v)| sub(&vertex(v), &apply(&touch.turn, &vertex(p)))).unwrap_or_default()
}
