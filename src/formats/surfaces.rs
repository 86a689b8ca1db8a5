//! Counts the solids that the faces of a mesh enclose.

use crate::algebra::number::Vec3;
use crate::solid::sides;
use itertools::Itertools;
use std::collections::{BTreeMap, HashSet};

/// How many sets of faces have no rim, and no corner in common. Points in one place count as one.
pub fn closed_surfaces(points: &[Vec3], faces: &[Vec<usize>]) -> usize {
    if faces.is_empty() {
        return 0;
    }
    let mut places = BTreeMap::new();
    let first = (0..points.len()).map(|at| *places.entry(&points[at]).or_insert(at)).collect_vec();
    let faces = faces
        .iter()
        .filter(|face| face.len() > 2)
        .map(|face| face.iter().map(|&at| first[at]).collect_vec());
    let faces = faces.unique_by(|face| face.iter().copied().sorted().collect_vec()).collect_vec();

    // Each point leads to another of its set, and one of them to itself.
    let mut leads = first;
    let root = |leads: &mut [usize], mut at: usize| {
        while leads[at] != at {
            (leads[at], at) = (leads[leads[at]], leads[at]);
        }
        at
    };
    let edges =
        faces.iter().flat_map(|face| sides(face)).map(|[a, b]| [a.min(b), a.max(b)]).counts();
    for &[a, b] in edges.keys() {
        let (a, b) = (root(&mut leads, a), root(&mut leads, b));
        leads[a] = b;
    }
    let mut closed: HashSet<_> = edges.keys().map(|edge| root(&mut leads, edge[0])).collect();
    for (edge, _) in edges.iter().filter(|(_, count)| **count == 1) {
        closed.remove(&root(&mut leads, edge[0]));
    }
    closed.len()
}
