//! Grows all the trees of one triangle: for each layer, each anchor, each piece and each root.

use super::cancel::Cancel;
use super::tree;
use super::tuning::MOST_GUIDES;
use crate::kernel::check::{Edges, Place, Triangle, fan};
use crate::prove::scene::{Plug, Scene};
use crate::prove::touching::{ExactLeaves, Layers, ROOTS, Root, Stop};
use itertools::Itertools;
use std::ops::Range;
use std::sync::OnceLock;

/// A triangle of views, with the edges that its trees may use.
struct Part<'a> {
    triangle: Triangle,
    edges: &'a Edges,
}

/// Some trees that follow each other, and why the next one was not finished.
struct Grown {
    trees: Vec<Vec<u8>>,
    stop: Option<Stop>,
}

/// Grows the trees that the layers still lack. The outer layer comes last, since it leaves to the
/// inner ones whatever is near their anchors.
pub fn grow(layers: &mut Layers, cancel: &Cancel) -> Result<(), Stop> {
    let polygons = &layers.pieces.polygons;
    let edges = polygons.iter().map(|polygon| Edges::around(&polygon.cycle)).collect_vec();
    let pieces = polygons.iter().zip(&edges).flat_map(|(polygon, edges)| {
        fan(&polygon.corners).map(move |triangle| Part { triangle, edges })
    });
    let pieces = pieces.collect_vec();
    let whole = [Part { triangle: layers.triangle.clone(), edges: layers.edges }];
    for layer in (1..layers.work.len()).chain([0]) {
        let parts = if layer == 0 { &whole[..] } else { &pieces };
        let per_anchor = ROOTS * parts.len();
        while layers.work[layer].trees.len() < per_anchor * layers.work[layer].guides.len() {
            let done = layers.work[layer].trees.len();
            let place = Place { layer, anchor: done / per_anchor };
            let grown = grow_anchor(layers, place, parts, done % per_anchor..per_anchor, cancel);
            layers.work[layer].trees.extend(grown.trees);
            grown.stop.map_or(Ok(()), Err)?;
        }
    }
    Ok(())
}

/// Grows the trees with these numbers among those of one anchor.
fn grow_anchor(
    layers: &Layers,
    place: Place,
    parts: &[Part],
    numbers: Range<usize>,
    cancel: &Cancel,
) -> Grown {
    let plug = &Plug::new(layers.setting, layers.problem(place));
    let guides = &layers.guides(plug);
    let exact = &ExactLeaves::new(plug.problem, &layers.work[place.layer].touching_scale);
    let scenes = parts.iter().map(|_| OnceLock::new()).collect_vec();
    let grow_tree = |number: usize, cancel: &Cancel| {
        let Part { triangle, edges } = &parts[number / ROOTS];
        let scene = scenes[number / ROOTS]
            .get_or_init(|| Scene::new(layers.setting, plug, triangle, edges));
        grow_with_guides(Root { scene, index: number % ROOTS, guides, exact }, cancel)
    };
    let mut grown = in_order(numbers.clone(), cancel, &grow_tree);
    // A thin passage can begin at the very pose of a stall, in a direction that another tree has.
    let mut next = numbers.start + grown.trees.len() + 1;
    while matches!(grown.stop, Some(Stop::Stalled(..)))
        && place.layer > 0
        && layers.setting.has_stalled
        && next < numbers.end
    {
        let later = in_order(next..numbers.end, cancel, &grow_tree);
        next += later.trees.len() + 1;
        grown.stop = later
            .stop
            .filter(|stop| matches!(stop, Stop::Passage(_) | Stop::Halted))
            .or(grown.stop);
    }
    grown
}

/// Grows a tree, and starts it again whenever a remedy asks for further guides.
fn grow_with_guides(root: Root, cancel: &Cancel) -> Result<Vec<u8>, Stop> {
    let mut guides = root.guides.to_vec();
    loop {
        match tree::grow(Root { guides: &guides, ..root }, cancel) {
            Err(Stop::NeedsGuides(_, pose)) if guides.len() >= root.guides.len() + MOST_GUIDES => {
                return Err(Stop::Stalled(pose, "the touching poses here need too many guides"));
            }
            Err(Stop::NeedsGuides(more, _)) => guides.extend(more),
            finished => return finished,
        }
    }
}

/// Grows the trees with these numbers side by side, and gives those before the first that stops.
fn in_order(
    numbers: Range<usize>,
    cancel: &Cancel,
    grow_tree: &(impl Fn(usize, &Cancel) -> Result<Vec<u8>, Stop> + Sync),
) -> Grown {
    if numbers.len() == 1 || cancel.is_set() {
        return match grow_tree(numbers.start, cancel) {
            Ok(tree) => Grown { trees: vec![tree], stop: None },
            Err(stop) => Grown { trees: Vec::new(), stop: Some(stop) },
        };
    }
    let (middle, cancel_late) = (numbers.start + numbers.len() / 2, cancel.inner());
    let grow_early = || {
        let grown = in_order(numbers.start..middle, cancel, grow_tree);
        if grown.stop.is_some() {
            cancel_late.set();
        }
        grown
    };
    let (mut early, late) =
        rayon::join(grow_early, || in_order(middle..numbers.end, &cancel_late, grow_tree));
    if early.stop.is_none() {
        early.trees.extend(late.trees);
        early.stop = late.stop;
    }
    early
}
