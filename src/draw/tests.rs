//! The models are read back from their bytes, and judged without the code that wrote them.

use super::*;
use crate::algebra::number::Real;
use crate::algebra::number::vector::{cross, det, dot, sub};
use crate::budget::Budget;
use crate::search::shadow::{flat, wedge};
use crate::search::{self, Shape};
use crate::solid::{Solid, catalogue};
use itertools::Itertools;
use std::collections::{HashMap, HashSet};

type Triangle = [[f64; 3]; 3];

fn nesting(solid: &Solid) -> Nesting<'_> {
    let pose = search::prefilter(&Shape::new(solid), 1.0, &[], 0, Budget::default()).unwrap();
    Nesting::new(solid, &search::exact_at_top(solid, &pose).unwrap(), Some(&Real::one()))
}

fn read(file: &[u8]) -> Vec<Triangle> {
    let count = u32::from_le_bytes(file[80..84].try_into().unwrap());
    assert_eq!(file.len(), 84 + 50 * count as usize);
    let triangle = |record: &[u8]| {
        let number =
            |i: usize| f64::from(f32::from_le_bytes(record[4 * i..][..4].try_into().unwrap()));
        let [normal, a, b, c] = [0, 3, 6, 9].map(|i| [i, i + 1, i + 2].map(number));
        assert!(dot(&normal, &cross(&sub(&b, &a), &sub(&c, &a))) > 0.0);
        [a, b, c]
    };
    file[84..].chunks(50).map(triangle).collect()
}

/// The genus of a surface, which must be closed, oriented, connected, and a disc at each vertex.
fn genus(triangles: &[Triangle]) -> usize {
    let mut links: HashMap<_, HashMap<_, _>> = HashMap::new();
    for triangle in triangles {
        let [a, b, c] = triangle.map(|vertex| vertex.map(f64::to_bits));
        for [a, b, c] in [[a, b, c], [b, c, a], [c, a, b]] {
            assert!(links.entry(a).or_default().insert(b, c).is_none());
        }
    }
    for link in links.values() {
        let first = link.keys().next().unwrap();
        let mut walk =
            std::iter::successors(link.get(first), |next| link.get(*next)).take(link.len());
        assert_eq!(walk.position(|next| next == first), Some(link.len() - 1));
    }
    let (mut seen, mut open) = (HashSet::new(), links.keys().take(1).collect_vec());
    while let Some(vertex) = open.pop() {
        open.extend(links[vertex].keys().filter(|next| seen.insert(*next)));
    }
    assert_eq!(seen.len(), links.len());
    (2 + triangles.len() / 2 - links.len()) / 2
}

fn volume(triangles: &[Triangle]) -> f64 {
    triangles.iter().map(|[a, b, c]| det(a, b, c) / 6.0).sum()
}

/// Whether the upright line through a point meets a triangle.
fn is_blocked(triangles: &[Triangle], point: &[f64; 3]) -> bool {
    triangles.iter().any(|triangle| {
        let [a, b, c] = triangle.map(|vertex| flat(&sub(&vertex, point)));
        [wedge(&a, &b), wedge(&b, &c), wedge(&c, &a)].iter().all(|area| *area > 0.0)
    })
}

#[test]
fn models_are_closed_rings_that_let_the_plug_through() {
    let families = ["platonic", "archimedean", "catalan"].into_iter();
    let names = families.flat_map(|family| catalogue::family(family).unwrap()).map(|e| e.name);
    let closed = ["rhombicosidodecahedron", "snub", "hexecontahedron"];
    let names = names.filter(|name| !closed.iter().any(|part| name.contains(part)));
    for name in names.chain(["j1", "j26", "j84", "prism-3", "prism-40"].map(String::from)) {
        let solid = catalogue::get(&name).unwrap().unwrap();
        let nesting = nesting(&solid);
        let hole = read(&hole_model(&nesting, 50.0).expect(&name));
        let plug = read(&plug_model(&nesting, 50.0).unwrap());
        assert_eq!((genus(&hole), genus(&plug)), (1, 0), "{name}");
        assert!(0.0 < volume(&hole) && volume(&hole) < volume(&plug), "{name}");
        assert!(plug.as_flattened().iter().all(|vertex| !is_blocked(&hole, vertex)), "{name}");
        let larger = nesting.plug((1.0 + nesting.limit()) / 2.0);
        assert!(larger.iter().any(|vertex| is_blocked(&hole, &vertex.map(|x| 50.0 * x))), "{name}");
    }
}

#[test]
fn walls_that_single_precision_cannot_hold_are_refused() {
    let solid = catalogue::get("cube").unwrap().unwrap();
    let mut nesting = nesting(&solid);
    for (room, is_built) in [(3e-6, true), (1e-6, false), (1e-13, false)] {
        nesting.scale = nesting.limit() - room;
        match hole_model(&nesting, 50.0) {
            Ok(file) => assert!(is_built && genus(&read(&file)) == 1, "{room}"),
            Err(error) => assert!(!is_built && error.to_string().contains("too thin"), "{room}"),
        }
    }
}
