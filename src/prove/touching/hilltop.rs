//! Remedy: makes the top of a hill of the scale an anchor.
//!
//! If the claim's scale is that of a local best pose, or very near it, the regions around that pose
//! stay open. We find the top in high precision, and recognise it in exact numbers if it touches.
//! The tree then stops, the top gets an inner layer with its own number field, and guides make it a
//! corner there. The outer trees leave its neighbourhood to that layer.

use super::guide::Guide;
use super::height::{Height, compare, thin_passage, top_near};
use super::layers::{LayerWork, Layers};
use super::open_region::{Climbed, Cure, OpenRegion, Root};
use super::stop::{FoundTop, Stop};
use super::top::{Top, Touch};
use super::tuning::{
    CLIMB_SHORTFALL, FAMILY_DEPTH, HILL_REACH, LARGEST_FIELD, MOST_TOPS, ROUNDING, SMALL_REGION,
    SPARE_BITS, TIGHT, TOP_DEPTH, TOP_ERROR,
};
use crate::algebra::number::vector::{apply, cross, dot, norm, sub, unit};
use crate::algebra::number::{Embedding, Real, Vec3, floats};
use crate::kernel::certificate::Numbers;
use crate::kernel::check::{Anchor, Layer};
use crate::prove::orientation::{float_matrix, linear_anchor};
use crate::prove::scene::{Scene, near};
use crate::prove::setting::Setting;
use crate::prove::tuning::SAME;
use crate::search::Pose;
use itertools::{Itertools, iproduct};

pub fn applies(open: &OpenRegion) -> bool {
    let Some(climbed) = &open.findings.climbed else { return false };
    let Setting { excess, fixed_view, .. } = *open.root.scene.setting;
    let lack = 1.0 + excess - climbed.top.scale;
    // A climb stops short of shadows that coincide, and in a slice there has been none.
    let may_be_short = excess < TIGHT && lack < CLIMB_SHORTFALL || fixed_view.is_some();
    let anchor_touches = open.rests && excess < TIGHT;
    !anchor_touches && (lack < TIGHT || climbed.size < SMALL_REGION && may_be_short)
}

pub fn apply_to(open: &mut OpenRegion) -> Option<Cure> {
    let (root, climbed) = (open.root, open.findings.climbed.as_ref()?);
    let setting @ &Setting { fixed_view, scale, excess, budget, .. } = root.scene.setting;
    if climbed.top.scale - 1.0 > excess + ROUNDING
        && let Some(pose) = thin_passage(setting, &climbed.top)
    {
        return Some(Cure::Stop(Stop::Passage(pose)));
    }
    if !is_own_hill(root.scene, climbed, &climbed.top) || is_prepared_for(root, &climbed.top) {
        return None;
    }
    let refine = |start| top_near(setting, start);
    let mut top = refine(&climbed.top)?;
    let pose = top.pose();
    let height = compare(&mut top, scale);
    if matches!(height, Height::Above) {
        return Some(Cure::Stop(Stop::Passage(pose)));
    }
    let has_strayed = fixed_view.is_some() && !is_own_hill(root.scene, climbed, &pose);
    if is_prepared_for(root, &pose) || has_strayed || scale.to_f64() - pose.scale > TIGHT {
        return None;
    }
    let degree = LARGEST_FIELD.max(scale.field().map_or(0, |field| 2 * field.degree()));
    let exactly = |top: &mut Top| match height {
        Height::Below { agreeing_bits } => top.rounded(agreeing_bits + SPARE_BITS),
        _ => top.exact_up_to(degree, budget),
    };
    let Some(exact) = exactly(&mut top) else {
        let cause = "the shadows touch at this pose, which was not recognised in exact numbers";
        return Some(Cure::Stop(Stop::Stalled(pose, cause)));
    };
    // From well inside a curved family, its mirror image may turn out to be straight.
    let again = || refine(&pose).as_mut().and_then(exactly).filter(is_straight);
    Some(Cure::Stop(match Some(exact).filter(is_straight).or_else(again) {
        Some(exact) => request(root.scene, exact, pose),
        None => Stop::Stalled(pose, "the shadows touch along a curved family of poses"),
    }))
}

/// Whether a top is near enough to be the reason why the climb's region is open.
fn is_own_hill(scene: &Scene, climbed: &Climbed, top: &Pose) -> bool {
    let distance =
        norm(&sub(&top.view, &climbed.view)) + norm(&sub(&scene.turn_of(top), &climbed.turn));
    distance < HILL_REACH * climbed.size
}

/// Whether a turn is about this axis.
fn is_about(axis: &Vec3, &[_, x, y, z]: &[f64; 4]) -> bool {
    norm(&cross(&unit(&floats(axis)), &[x, y, z])) < TOP_ERROR
}

/// Whether a top is at an inner anchor already, or on an axis that the tree is guided along.
fn is_prepared_for(Root { scene, guides, .. }: Root, top: &Pose) -> bool {
    let turn @ [_, x, y, z] = scene.turn_of(top);
    let mut inner_rivals =
        scene.plug.rivals.iter().filter(|rival| scene.is_inner() || rival.nearness.is_some());
    let is_on = |guide: &Guide| matches!(guide, Guide::Axis(axis) if is_about(axis, &turn));
    inner_rivals.any(|rival| dot(&rival.at(&top.view), &turn).abs() > 1.0 - TOP_ERROR * TOP_ERROR)
        || scene.is_inner() && (norm(&[x, y, z]) < TOP_ERROR || guides.iter().any(is_on))
}

/// Whether the family of a pose is a product of lines, as the faces of regions are.
fn is_straight(touch: &Touch) -> bool {
    touch.slides.len() + touch.axes.len() >= touch.freedom
}

/// What the tree needs in order to have a top on the rims of its regions.
fn request(scene: &Scene, exact: Touch, pose: Pose) -> Stop {
    let turn @ [_, x, y, z] = scene.turn_of(&pose);
    // A family of turns through the anchor needs no layer of its own.
    if scene.is_inner()
        && exact.theta.is_none()
        && exact.axes.iter().any(|axis| is_about(axis, &turn))
    {
        let lifted = |guide: &Guide| guide.map(|x| scene.plug.problem.lift(x));
        return Stop::NeedsGuides(guides(&exact).iter().map(lifted).collect(), pose);
    }
    let (finder, distance) = (scene.plug.problem.place.layer, norm(&[x, y, z]));
    Stop::NeedsAnchor(Box::new(FoundTop { exact, pose, finder, distance }))
}

/// The guides that put a touching pose and its family on the faces of regions.
fn guides(touch: &Touch) -> Vec<Guide> {
    let views = match &touch.slides[..] {
        [] => vec![Guide::View(touch.view.clone())],
        [slide] => vec![Guide::Circle(cross(&touch.view, slide))],
        _ => Vec::new(),
    };
    views.into_iter().chain(touch.axes.iter().cloned().map(Guide::Axis)).collect()
}

/// Gives a top an anchor: in the layer that found it if that has its field and scale, or else in a
/// new layer.
pub fn add_anchor(found: FoundTop, layers: &mut Layers) -> Result<(), Stop> {
    let FoundTop { exact, pose, finder, distance } = found;
    layers.cut_into_pieces(&pose)?;
    let (mut layer, work) = layer_of(layers.setting, layers.numbers, exact).ok_or(Stop::Stalled(
        pose,
        "the shadows touch at this pose, whose number field does not fit with that of the claim",
    ))?;
    let place = if finder == 0 { layers.layers.len() } else { finder };
    let is_alike = |own: &Layer| {
        own.numbers.field() == layer.numbers.field()
            && layers.work[finder].touching_scale == work.touching_scale
    };
    if layers.layers.get(place).is_some_and(is_alike) {
        layers.layers[place].anchors.extend(layer.anchors);
        layers.work[place].guides.extend(work.guides);
    } else {
        // It goes before an inner finder, and has to be too deep to reach that one's own anchor.
        let clear = if finder == 0 { 0 } else { (3.0 - distance.log2()).min(20.0) as usize };
        layer.depth = layer.depth.max(clear);
        layers.layers.insert(place, layer);
        layers.work.insert(place, work);
    }
    // The anchors of later layers have new numbers, so the trees that can name them as rivals are
    // grown again. A new last anchor changes no number.
    if place + 1 < layers.work.len() {
        for stale in (place + 1..layers.work.len()).chain([0]) {
            layers.work[stale].trees.clear();
        }
    }
    layers.tops += 1;
    if layers.tops > MOST_TOPS {
        return Err(Stop::Stalled(pose, "the shadows touch at too many poses like this one"));
    }
    layers.check_size(&pose)
}

/// A layer that has a touching pose as its one anchor.
fn layer_of(
    setting: &Setting,
    statement: &Numbers,
    mut touch: Touch,
) -> Option<(Layer, LayerWork)> {
    // The pose knows only the field of the vertices, and the statement's may be larger.
    let mut theta = touch.theta.take().or(statement.field().map(Real::generator));
    let Touch { view, turn, shift, scale, slides, axes, .. } = &mut touch;
    let vectors = turn.iter_mut().chain([view, shift]).chain(slides).chain(axes);
    Real::unify(theta.iter_mut().chain(vectors.flatten()).chain([scale])).ok()?;
    let vectors = touch.turn.iter().chain([&touch.view]).chain(&touch.slides).chain(&touch.axes);
    let field = theta.iter().chain(vectors.flatten()).chain([&touch.scale]).find_map(Real::field);
    let own = field.filter(|&field| Some(field) != statement.field()).cloned();
    let theta = theta.filter(|_| own.is_some());
    let embedding = match statement.field().zip(theta.as_ref()) {
        Some((small, theta)) => Some(Embedding::new(small, theta)?),
        None => None,
    };
    let shift = landing(setting, &touch, embedding.as_ref());
    let layer = Layer {
        depth: if touch.freedom == 0 { TOP_DEPTH } else { FAMILY_DEPTH },
        anchors: vec![Anchor { shift, ..linear_anchor(touch.turn.clone())? }],
        numbers: if own.is_some() { Numbers::over(own) } else { statement.clone() },
        embedding,
    };
    let guides = vec![guides(&touch)];
    Some((layer, LayerWork { touching_scale: touch.scale, guides, theta, trees: Vec::new() }))
}

/// The shift of a touching pose, moved along its view to where the most vertices of the plug land
/// on vertices of the hole. Those become pins.
fn landing(setting: &Setting, touch: &Touch, embedding: Option<&Embedding>) -> Vec3 {
    let (Setting { shape, body, .. }, view) = (setting, unit(&floats(&touch.view)));
    let radius = Real::from(shape.radius.clone());
    let (turn, shift) =
        (float_matrix(&touch.turn), floats(&touch.shift.each_ref().map(|x| x / &radius)));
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
