//! Looks up the few vertices of the solid that can be the furthest in a direction.
//!
//! Games ask that for every side of the hole in every round. So the directions are divided into small
//! cells once, and each cell gets the list of the vertices that lead somewhere in it. A direction is
//! taken to the octahedron `|x| + |y| + |z| = 1`, and a cell is a square of `(x, y)` with a sign of `z`.

use super::tuning::{CELLS_PER_ROOT, MOST_CELLS_ACROSS, SAME};
use crate::algebra::number::vector::{dot, sub};
use itertools::{Itertools, iproduct};
use std::collections::HashMap;

/// Adding this to a small number rounds it, and leaves that in the last bits of the sum.
const ROUNDER: f64 = (3u64 << 51) as f64;
/// This keeps the zero vector in a cell, too.
const TINY: f64 = 1e-300;

/// Four vertices, coordinate by coordinate. The last of a list fills up its last four.
#[repr(align(64))]
pub struct Four {
    pub points: [[f64; 4]; 3],
    pub numbers: [u64; 4],
}

pub struct Support {
    /// How many cells lie along each axis. It is even, so that no cell crosses an axis.
    across: usize,
    /// Where the list of each cell begins and ends. Cells with the same list share it.
    cells: Vec<[u32; 2]>,
    lists: Vec<Four>,
}

impl Support {
    pub fn new(vertices: &[[f64; 3]]) -> Self {
        let wanted = CELLS_PER_ROOT * (vertices.len().saturating_sub(4) as f64).sqrt();
        let across = (wanted as usize).clamp(2, MOST_CELLS_ACROSS).next_multiple_of(2);
        let (mut lists, mut known) = (Vec::new(), HashMap::new());
        let half_width = 1.0 / across as f64;
        let middle = |cell: usize| (2 * cell + 1) as f64 * half_width - 1.0;
        let cells = iproduct!([1.0, -1.0], 0..across, 0..across).map(|(sign, i, j)| {
            let list = leaders(vertices, [middle(i), middle(j)], half_width, sign);
            *known.entry(list).or_insert_with_key(|list: &Vec<usize>| {
                let start = lists.len() as u32;
                lists.extend(list.chunks(4).map(|some| {
                    let numbers = [0, 1, 2, 3].map(|lane| some[lane.min(some.len() - 1)]);
                    let points = [0, 1, 2].map(|x| numbers.map(|number| vertices[number][x]));
                    Four { points, numbers: numbers.map(|number| number as u64) }
                }));
                [start, lists.len() as u32]
            })
        });
        Self { across, cells: cells.collect(), lists }
    }

    /// The cells of four directions, which are given coordinate by coordinate.
    #[inline(always)]
    pub fn cells(&self, [x, y, z]: &[[f64; 4]; 3]) -> [u64; 4] {
        let (across, mut cells) = (self.across as f64, [0; 4]);
        for (lane, cell) in cells.iter_mut().enumerate() {
            let length = x[lane].abs() + y[lane].abs() + (z[lane].abs() + TINY);
            let share = (0.5 - f64::EPSILON * 64.0) * across / length;
            let place = |x: f64| x * share + 0.5 * (across - 1.0) + ROUNDER - ROUNDER;
            let below = if z[lane] < 0.0 { across } else { 0.0 };
            *cell = ((below + place(x[lane])) * across + place(y[lane]) + ROUNDER).to_bits();
        }
        cells
    }

    /// The vertices that can lead in a cell. There are none for a direction that is not finite.
    #[inline(always)]
    pub fn leaders(&self, cell: u64) -> &[Four] {
        let [start, end] = self.cells.get(cell as u32 as usize).copied().unwrap_or_default();
        &self.lists[start as usize..end as usize]
    }

    /// The largest product of a vertex with a direction of this cell.
    #[inline(always)]
    pub fn reach(&self, cell: u64, [a, b, c]: [f64; 3]) -> f64 {
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let mut most = [f64::MIN; 4];
        for Four { points: [x, y, z], .. } in self.leaders(cell) {
            for (i, most) in most.iter_mut().enumerate() {
                *most = larger(a * x[i] + b * y[i] + c * z[i], *most);
            }
        }
        larger(larger(most[0], most[2]), larger(most[1], most[3]))
    }
}

/// The vertices that can be as far as the leader of its middle, somewhere in a cell.
fn leaders(vertices: &[[f64; 3]], [x, y]: [f64; 2], half_width: f64, sign: f64) -> Vec<usize> {
    let height = 1.0 - x.abs() - y.abs();
    if height < -2.0 * half_width - SAME {
        return Vec::new();
    }
    let middle = [x, y, sign * height];
    let (mut leader, mut most) = (&vertices[0], f64::MIN);
    for vertex in vertices {
        let reach = dot(&middle, vertex);
        (leader, most) = if reach > most { (vertex, reach) } else { (leader, most) };
    }
    // Within a cell, the point of the octahedron is linear in `x` and `y`.
    let slopes = [[1.0, 0.0, -sign * x.signum()], [0.0, 1.0, -sign * y.signum()]];
    let can_lead = |vertex: &[f64; 3]| {
        let apart = sub(leader, vertex);
        let change = dot(&slopes[0], &apart).abs() + dot(&slopes[1], &apart).abs();
        dot(&middle, &apart) <= (half_width + SAME) * change
    };
    vertices.iter().positions(can_lead).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::number::vector::unit;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn the_reach_is_that_of_all_vertices_also_on_the_rims_of_cells() {
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for count in [4, 5, 12, 60, 500] {
            let mut point = || [(); 3].map(|()| random.random_range(-1.0..1.0));
            let vertices = (0..count).map(|_| unit(&point())).collect_vec();
            let support = Support::new(&vertices);
            let lattice =
                iproduct!(-3..=3, -3..=3, -3..=3).map(|(x, y, z)| [x, y, z].map(f64::from));
            for direction in lattice.chain(std::iter::repeat_with(point).take(2000)) {
                let cell = support.cells(&direction.map(|x| [x; 4]))[0];
                let most = vertices.iter().map(|v| dot(&direction, v)).fold(f64::MIN, f64::max);
                assert_eq!(support.reach(cell, direction), most);
            }
        }
    }
}
