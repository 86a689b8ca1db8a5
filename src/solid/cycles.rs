//! Cycles of vertices, by their indices.

use itertools::Itertools;
use std::collections::HashMap;

/// The directed sides of a cycle of vertices.
pub fn sides(cycle: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    (0..cycle.len()).map(|i| [cycle[i], cycle[(i + 1) % cycle.len()]])
}

/// The cycle in which each vertex is followed by its successor, from its least index on.
pub fn cycle(successor: &HashMap<usize, usize>) -> Vec<usize> {
    let first = successor.keys().min().copied();
    let walk = std::iter::successors(first, |vertex| successor.get(vertex).copied());
    walk.take(successor.len()).collect()
}

/// Rotates a cycle so that its least index comes first.
pub fn start_at_least(cycle: &mut [usize]) {
    let least = cycle.iter().position_min().unwrap_or(0);
    cycle.rotate_left(least);
}
