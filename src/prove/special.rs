//! Special views: those at which an anchor's pins do not hold the plug to first order.
//!
//! They fill arcs of natural great circles, or lie where two of those cross: a side of the triangle,
//! the views that see two pins at one depth, or the views at which a further vertex touches an edge.

use super::guide::Guide;
use super::payoff::frame;
use super::scene::{Contact, Plug, Scene};
use super::setting::SAME;
use super::tableau::Tableau;
use crate::algebra::number::vector::{
    Scalar, add, apply, cross, dot, identity, neg, norm, scaled, sub, unit,
};
use crate::algebra::number::{Real, floats};
use crate::kernel::certificate::tree::{EDGES, SIDES};
use crate::kernel::check::{Atoms, Region};
use itertools::{Itertools, iproduct};

/// The pins hold the plug if they push it out by more than this for each radian.
const LOOSE: f64 = 1e-10;
/// Circles whose normals differ by less than this are one, and a shorter normal gives no circle.
const ONE_CIRCLE: f64 = 1e-6;
/// How many of the nearest crossings are tried.
const MOST_CROSSINGS: usize = 24;

/// Whether, at this unit view, the plug can begin to turn towards the tetrahedron of these corners
/// with no pin moving outward. That is so if no mixture of pins moves outward for all three.
pub fn is_loose(scene: &Scene, corners: &[[f64; 4]; 4], view: &[f64; 3]) -> bool {
    let axes = [1, 2, 3].map(|k| unit(&[corners[k][1], corners[k][2], corners[k][3]]));
    let (across, shifts) = (frame(view), !scene.setting.body.is_central);
    let mut tableau = Tableau::<8>::new(3, 2 * usize::from(shifts));
    tableau.clear();
    for (name, &pin) in scene.pins.iter().enumerate() {
        let direction = &scene.edge(pin).direction;
        let [a, b, c] =
            apply(&axes, &cross(scene.point(pin), &cross(direction, view))).map(|x| 1.0 - 0.5 * x);
        let [x, y, _] = scaled(&apply(&across, direction), &f64::from(shifts));
        tableau.add(name, [a, b, c, x, y, 0.0, 0.0, 0.0]);
    }
    tableau.optimise(1.0 + LOOSE) && tableau.objective() <= 1.0 + LOOSE
}

/// A great circle of views.
#[derive(Clone, Copy)]
enum Locus {
    Side(usize),
    /// Two plug vertices are at one depth.
    Level(usize, usize),
    /// A plug vertex is on the shadow of an edge.
    Touch([usize; 2], usize),
}

impl Locus {
    fn normal<T: Scalar>(
        self,
        triangle: &[[T; 3]; 3],
        hole: impl Fn(usize) -> [T; 3],
        plug: impl Fn(usize) -> [T; 3],
    ) -> [T; 3] {
        match self {
            Self::Side(side) => cross(&triangle[EDGES[side].0], &triangle[EDGES[side].1]),
            Self::Level(a, b) => sub(&plug(a), &plug(b)),
            Self::Touch([v, w], p) => cross(&sub(&hole(w), &hole(v)), &sub(&plug(p), &hole(v))),
        }
    }
}

/// A guide, other than the `known`, to the special views within `reach` of `view` for the turns
/// towards `corners`.
pub fn guide(
    scene: &Scene,
    corners: &[[f64; 4]; 4],
    (view, reach): (&[f64; 3], f64),
    known: &[Guide],
) -> Option<Guide> {
    let (plug, hole) = (scene.plug, &scene.setting.shape.vertices);
    let levels = pinned(scene).into_iter().array_combinations().map(|[a, b]| Locus::Level(a, b));
    let touch = |contact: &Contact| {
        Locus::Touch(scene.exact_edges.ends[contact.edge as usize], contact.vertex as usize)
    };
    let triangle = scene.triangle.each_ref().map(|u| unit(&floats(u)));
    let mut circles: Vec<(Locus, [f64; 3])> = Vec::new();
    for locus in (0..SIDES).map(Locus::Side).chain(scene.threats.iter().map(touch)).chain(levels) {
        let normal = locus.normal(&triangle, |v| hole[v], |p| plug.placed(p));
        let is_new =
            || circles.iter().all(|(_, other)| norm(&cross(other, &unit(&normal))) > ONE_CIRCLE);
        let is_proper =
            norm(&normal) > if matches!(locus, Locus::Side(_)) { 0.0 } else { ONE_CIRCLE };
        if is_proper && dot(&unit(&normal), view).abs() < reach && is_new() {
            circles.push((locus, unit(&normal)));
        }
    }
    let sides = (0..SIDES)
        .map(|side| unit(&cross(&triangle[side], &triangle[(side + 1) % 3])))
        .collect_vec();
    let sense = dot(&sides[0], &triangle[2]).signum();
    let is_special = |point: &[f64; 3]| {
        sides.iter().all(|side| sense * dot(side, point) > -SAME)
            && scene.rests(&[*point])
            && is_loose(scene, corners, point)
    };
    let atoms = Atoms::<Real>::new(plug.problem);
    let exact = |locus: Locus| {
        let placed = |p| add(atoms.plug(p), &plug.problem.anchor().shift);
        locus.normal(&plug.problem.lift_all(scene.triangle), |v| atoms.hole(v).clone(), placed)
    };
    // A point of a circle that was chosen by chance is special only if a whole arc is.
    let aside = add(view, &scaled(&[0.031, 0.017, -0.023], &reach));
    let foot = |normal: &[f64; 3]| unit(&sub(&aside, &scaled(normal, &dot(normal, &aside))));
    let arcs = circles
        .iter()
        .filter(|(locus, normal)| !matches!(locus, Locus::Side(_)) && is_special(&foot(normal)));
    let arcs = arcs.map(|(locus, _)| Guide::Circle(exact(*locus)));

    let towards = |point: [f64; 3]| if dot(&point, view) < 0.0 { neg(&point) } else { point };
    let crossings = circles
        .iter()
        .array_combinations()
        .map(|[a, b]| (a.0, b.0, towards(unit(&cross(&a.1, &b.1)))));
    let distance = |point: &[f64; 3]| norm(&sub(point, view));
    let is_new = |point: &[f64; 3]| {
        distance(point) < reach && triangle.iter().all(|u| norm(&sub(u, point)) > SAME)
    };
    let crossings = crossings
        .filter(|crossing| is_new(&crossing.2))
        .sorted_by(|a, b| distance(&a.2).total_cmp(&distance(&b.2)));
    let crossings = crossings.dedup_by(|a, b| norm(&sub(&a.2, &b.2)) < SAME).take(MOST_CROSSINGS);
    let points = crossings.filter(|crossing| is_special(&crossing.2)).map(|(a, b, point)| {
        let crossing = cross(&exact(a), &exact(b));
        Guide::View(if dot(&floats(&crossing), &point) < 0.0 { neg(&crossing) } else { crossing })
    });
    let ties = ties(plug, |point| is_new(point) && is_special(point));
    arcs.chain(ties).chain(points).find(|guide| !guide.is_among(known))
}

/// Guides for a chord between two vertices that touch at the anchor, if it is the axis of a turn of
/// the region, and is across one of its views. That turn keeps both vertices in place, so the plug
/// is held there only to the third order, or not at all.
pub fn chord(scene: &Scene, region: &Region<f64>, known: &[Guide]) -> Option<Vec<Guide>> {
    let arms = [1, 2, 3].map(|k| [1, 2, 3].map(|c| region.corners[k][c]));
    let walls = [0, 1, 2].map(|k| unit(&cross(&arms[k], &arms[(k + 1) % 3])));
    let has_signs =
        |values: [f64; 3]| [1.0, -1.0].map(|sign| values.iter().any(|x| sign * x > SAME));
    let atoms = Atoms::<Real>::new(scene.plug.problem);
    pinned(scene).into_iter().array_combinations().find_map(|[a, b]| {
        let chord = unit(&sub(&scene.plug.points[a], &scene.plug.points[b]));
        let is_axis = has_signs(apply(&walls, &chord)) != [true; 2];
        let depths = apply(&region.views, &chord);
        let is_across = has_signs(depths) == [true; 2] || depths.iter().any(|x| x.abs() < SAME);
        let chord = (is_axis && is_across).then(|| sub(atoms.plug(a), atoms.plug(b)))?;
        let guides = vec![Guide::Axis(chord.clone()), Guide::Circle(chord)];
        (!guides[0].is_among(known)).then_some(guides)
    })
}

/// The plug's vertices that are pins, each once.
fn pinned(scene: &Scene) -> Vec<usize> {
    let pins = scene.pins.iter().map(|pin| pin.vertex as usize);
    pins.flat_map(|pin| [Some(pin), scene.setting.outline.opposite(pin)])
        .flatten()
        .sorted()
        .dedup()
        .collect()
}

/// The `wanted` views at which the anchor's mirror image is another anchor of its layer. The rival
/// is then the reflection in the plane across the view.
pub fn ties(plug: &Plug, wanted: impl Fn(&[f64; 3]) -> bool) -> Vec<Guide> {
    let atoms = Atoms::<Real>::new(plug.problem);
    let own = plug.rivals.iter().filter(|rival| rival.nearness.is_none());
    let reflections = own.filter(|rival| rival.is_fold && rival.quaternion[0].abs() < SAME);
    let views = iproduct!(reflections, [1.0, -1.0]).filter_map(|(rival, sign)| {
        let view = [1, 2, 3].map(|c| sign * rival.quaternion[c]);
        let (y, _) = wanted(&view).then(|| atoms.rival(rival.code).ok())??;
        let row = (0..3).max_by(|&a, &b| view[a].abs().total_cmp(&view[b].abs()))?;
        let normal = sub(&identity()[row], &y[row]);
        Some(Guide::View(if view[row] < 0.0 { neg(&normal) } else { normal }))
    });
    views.collect()
}
