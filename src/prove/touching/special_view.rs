//! Remedy: makes the views at which the pins are loose corners and sides of the triangles.
//!
//! These *special views* fill arcs of a few natural great circles, or lie where two of those cross.
//! The circles are the sides of the triangle, the views that see two pinned vertices at one depth,
//! and the views at which a further vertex touches an edge. We list the circles that pass near the
//! open region, test them in floating point, and compute the first special one exactly.

use super::guide::{Guide, mirror_views};
use super::open_region::{Cure, OpenRegion};
use super::pins::{is_loose, pinned_vertices};
use super::tuning::{FIRST_CLIMB, MOST_CROSSINGS, ONE_CIRCLE, TIGHT};
use crate::algebra::number::vector::{Scalar, add, cross, dot, neg, norm, scaled, sub, unit};
use crate::algebra::number::{Real, floats};
use crate::kernel::certificate::tree::{EDGES, SIDES};
use crate::kernel::check::Atoms;
use crate::prove::scene::{Contact, Scene};
use crate::prove::tuning::SAME;
use itertools::Itertools;

/// The views within `reach` of a unit view.
#[derive(Clone, Copy)]
struct Disc {
    view: [f64; 3],
    reach: f64,
}

/// Where a special view has to be, if the region calls for one.
fn suspect_views(open: &OpenRegion) -> Option<Disc> {
    if let Some(corner) = open.ripe_corner() {
        // An arc that has to be this short has a view inside it at which the weights jump.
        let is_short_arc =
            corner.is_arc() && corner.size < FIRST_CLIMB && open.board.unit_region.at_anchor;
        return is_short_arc.then_some(Disc { view: corner.view, reach: 2.0 * corner.size });
    }
    let view = open.findings.climbed.as_ref()?.view;
    let touches = open.rests && open.root.scene.setting.excess < TIGHT;
    touches.then(|| Disc { view, reach: 4.0 * open.lengths.view() })
}

pub fn applies(open: &OpenRegion) -> bool {
    suspect_views(open).is_some()
}

pub fn apply_to(open: &mut OpenRegion) -> Option<Cure> {
    let (disc, turns) = (suspect_views(open)?, &open.board.unit_region.corners);
    let guide = new_guide(open.root.scene, turns, disc, open.root.guides)?;
    Some(open.ask_for(vec![guide], disc.view, &turns[0]))
}

/// A great circle of views.
#[derive(Clone, Copy)]
enum Locus {
    /// A side of the triangle.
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

/// A great circle with its unit normal.
struct Circle {
    locus: Locus,
    normal: [f64; 3],
}

/// The unit view at which two circles cross.
struct Crossing {
    loci: [Locus; 2],
    view: [f64; 3],
}

/// The distinct circles that pass through a disc. The triangle has unit corners.
fn circles_through(scene: &Scene, triangle: &[[f64; 3]; 3], disc: Disc) -> Vec<Circle> {
    let levels =
        pinned_vertices(scene).into_iter().array_combinations().map(|[a, b]| Locus::Level(a, b));
    let touch = |contact: &Contact| {
        Locus::Touch(scene.exact_edges.ends[contact.edge as usize], contact.vertex as usize)
    };
    let mut circles: Vec<Circle> = Vec::new();
    for locus in (0..SIDES).map(Locus::Side).chain(scene.threats.iter().map(touch)).chain(levels) {
        let normal =
            locus.normal(triangle, |v| scene.setting.shape.vertices[v], |p| scene.plug.placed(p));
        let is_proper =
            norm(&normal) > if matches!(locus, Locus::Side(_)) { 0.0 } else { ONE_CIRCLE };
        let normal = unit(&normal);
        let is_new =
            || circles.iter().all(|other| norm(&cross(&other.normal, &normal)) > ONE_CIRCLE);
        if is_proper && dot(&normal, &disc.view).abs() < disc.reach && is_new() {
            circles.push(Circle { locus, normal });
        }
    }
    circles
}

/// A guide, other than the `known`, to the views of a disc that are loose for some of the `turns`.
fn new_guide(scene: &Scene, turns: &[[f64; 4]; 4], disc: Disc, known: &[Guide]) -> Option<Guide> {
    let (plug, Disc { view, reach }) = (scene.plug, disc);
    let triangle = scene.triangle.each_ref().map(|u| unit(&floats(u)));
    let circles = circles_through(scene, &triangle, disc);
    let sides = [0, 1, 2].map(|side| unit(&cross(&triangle[side], &triangle[(side + 1) % 3])));
    let sense = dot(&sides[0], &triangle[2]).signum();
    let is_special = |point: &[f64; 3]| {
        sides.iter().all(|side| sense * dot(side, point) > -SAME)
            && scene.rests(&[*point])
            && is_loose(scene, turns, point)
    };
    let atoms = Atoms::<Real>::new(plug.problem);
    let exact = |locus: Locus| {
        let placed = |p| add(atoms.plug(p), &plug.problem.anchor().shift);
        locus.normal(&plug.problem.lift_all(scene.triangle), |v| atoms.hole(v).clone(), placed)
    };

    // A point of a circle that was chosen by chance is special only if a whole arc is.
    let aside = add(&view, &scaled(&[0.031, 0.017, -0.023], &reach));
    let foot = |normal: &[f64; 3]| unit(&sub(&aside, &scaled(normal, &dot(normal, &aside))));
    let arcs = circles
        .iter()
        .filter(|circle| {
            !matches!(circle.locus, Locus::Side(_)) && is_special(&foot(&circle.normal))
        })
        .map(|circle| Guide::Circle(exact(circle.locus)));

    let distance = |point: &[f64; 3]| norm(&sub(point, &view));
    let is_new = |point: &[f64; 3]| {
        distance(point) < reach && triangle.iter().all(|u| norm(&sub(u, point)) > SAME)
    };
    let crossing = |[a, b]: [&Circle; 2]| {
        let point = unit(&cross(&a.normal, &b.normal));
        Crossing {
            loci: [a.locus, b.locus],
            view: if dot(&point, &view) < 0.0 { neg(&point) } else { point },
        }
    };
    let nearest = (circles.iter().array_combinations().map(crossing))
        .filter(|crossing| is_new(&crossing.view))
        .sorted_by(|a, b| distance(&a.view).total_cmp(&distance(&b.view)))
        .dedup_by(|a, b| norm(&sub(&a.view, &b.view)) < SAME)
        .take(MOST_CROSSINGS);
    let points =
        nearest.filter(|crossing| is_special(&crossing.view)).map(|Crossing { loci, view }| {
            let point = cross(&exact(loci[0]), &exact(loci[1]));
            Guide::View(if dot(&floats(&point), &view) < 0.0 { neg(&point) } else { point })
        });

    let mirrors = mirror_views(plug, |point| is_new(point) && is_special(point));
    arcs.chain(mirrors).chain(points).find(|guide| !guide.is_among(known))
}
