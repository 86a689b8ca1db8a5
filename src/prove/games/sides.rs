//! The hole edges that can be sides of the shadow in a region, and the search among their contacts.
//!
//! Against any strategy of the opponent, the pay of an edge `d` with a vertex `p` is bilinear in
//! the two. So no contact is ever listed: an edge's best vertex is the furthest in some direction.

use super::lanes::{Aligned, axpy};
use super::tuning::{EDGE_ON, SHORTEST_NORMAL};
use crate::algebra::number::vector::{Matrix, add, apply, cross, dot, unit};
use crate::prove::scene::{Contact, Scene};
use crate::prove::support::Support;
use itertools::Itertools;

/// The bits that the number of a vertex takes, and those that the number of a block takes above them.
const VERTEX_BITS: u32 = 16;
const BLOCK_BITS: u32 = 18;
/// So many blocks are priced together. Looking up their vertices takes branches that cannot be
/// predicted, and the arithmetic before should not have to wait for those.
const BATCH: usize = 4;
/// Stands in a place of a block that has no side.
const NO_EDGE: u32 = u32::MAX;

/// A hole edge that is a side of the shadow for some view of a region.
#[derive(Clone, Copy, Default)]
pub struct Side {
    /// How far the shadow of `V/μ` reaches along the normal, at each unit view corner.
    pub heights: [f64; 3],
    /// One over the longest that the normal gets. An edge that is nearly along the view would
    /// otherwise have gaps near zero, and crowd out the others in a lost game.
    pub stretch: f64,
}

/// Four sides, coordinate by coordinate.
#[derive(Clone, Copy)]
struct Block {
    edges: [u32; 4],
    directions: [[f64; 4]; 3],
    heights: [[f64; 4]; 3],
    stretch: [f64; 4],
}

const EMPTY: Block = Block {
    edges: [NO_EDGE; 4],
    directions: [[0.0; 4]; 3],
    heights: [[0.0; 4]; 3],
    stretch: [0.0; 4],
};

/// A block against some prices. The gain of a side with the vertex `p` is `along · p + rest`.
/// The parts lie apart, or the compiler would mix them in one wide vector, which is slower.
#[derive(Clone, Copy)]
struct Priced {
    along: [Aligned<4>; 3],
    rest: Aligned<4>,
    /// Those of the directions `along`, in the table of support vertices.
    cells: [u64; 4],
}

impl Block {
    #[inline(always)]
    fn priced(&self, support: &Support, turn: &Matrix<f64>, prices: &Prices, least: f64) -> Priced {
        let (mut along, mut rest) = ([[0.0; 4]; 3], [0.0; 4]);
        for (x, row) in turn.iter().enumerate() {
            for (along, entry) in along.iter_mut().zip(row) {
                axpy(along, *entry, &self.directions[x]);
            }
            axpy(&mut rest, prices.drift[x], &self.directions[x]);
            axpy(&mut rest, -prices.heights[x], &self.heights[x]);
        }
        for (lane, stretch) in self.stretch.into_iter().enumerate() {
            (0..3).for_each(|y| along[y][lane] *= stretch);
            rest[lane] =
                if self.edges[lane] == NO_EDGE { -1.0 } else { rest[lane] * stretch - least };
        }
        let [x, y, z] = along;
        Priced {
            along: [Aligned(x), Aligned(y), Aligned(z)],
            rest: Aligned(rest),
            cells: support.cells(&along),
        }
    }

    #[inline(always)]
    fn side(&self, lane: usize) -> Side {
        let [a, b, c] = &self.heights;
        Side { heights: [a[lane], b[lane], c[lane]], stretch: self.stretch[lane] }
    }
}

/// The edges that support the shadow somewhere in a triangle. They are in their order around the
/// shadow, and each lane of the blocks has a quarter of them.
pub struct Sides(Vec<Block>);

/// The pay of a contact is `d · (turn p + drift) − heights · h`.
#[derive(Default)]
pub struct Prices {
    pub turn: [[f64; 3]; 3],
    pub drift: [f64; 3],
    pub heights: [f64; 3],
}

/// A contact, and by how much its pay exceeds the least that improves the mixture.
#[derive(Clone, Copy, Default)]
pub struct Offer {
    pub gain: f64,
    pub contact: Contact,
    pub side: Side,
}

impl Sides {
    /// The sides of a whole tree. The views are unit vectors.
    pub fn new(scene: &Scene, views: &[[f64; 3]; 3]) -> Self {
        let [x, y, _] = frame(&unit(&add(&add(&views[0], &views[1]), &views[2])));
        let direction = |edge: u32| &scene.edges[edge as usize].direction;
        // It grows with the angle around the view, and is the same on every processor.
        let bearing = |&edge: &u32| {
            let (x, y) = (dot(&x, direction(edge)), dot(&y, direction(edge)));
            (1.0 - x / (x.abs() + y.abs() + SHORTEST_NORMAL)).copysign(y)
        };
        let edges = scene.distinct_edges.iter().filter(|&&edge| can_support(scene, edge, views));
        let block = |&edge: &u32| Block {
            edges: [edge, NO_EDGE, NO_EDGE, NO_EDGE],
            directions: direction(edge).map(|x| [x; 4]),
            ..EMPTY
        };
        let sorted = edges.sorted_by(|a, b| bearing(a).total_cmp(&bearing(b)));
        let all = Self(sorted.map(block).collect());
        (0..3).fold(all, |sides, corner| sides.narrowed(scene, views, corner))
    }

    /// The sides of a part of the triangle, which has one new corner.
    pub fn narrowed(&self, scene: &Scene, views: &[[f64; 3]; 3], corner: usize) -> Self {
        narrowed(self, scene, views, corner)
    }

    #[inline(always)]
    fn narrow(&self, scene: &Scene, views: &[[f64; 3]; 3], corner: usize) -> Self {
        let mut sides = self.supporting(scene, views);
        let (shrink, [a, b, c]) = ((1.0 + scene.setting.excess).recip(), views[corner]);
        let support = scene.support;
        for block in &mut sides.0 {
            let (mut normals, [x, y, z]) = ([[0.0; 4]; 3], &block.directions);
            for i in 0..4 {
                normals[0][i] = y[i] * c - z[i] * b;
                normals[1][i] = z[i] * a - x[i] * c;
                normals[2][i] = x[i] * b - y[i] * a;
            }
            for (i, cell) in support.cells(&normals).into_iter().enumerate() {
                let normal = [normals[0][i], normals[1][i], normals[2][i]];
                block.heights[corner][i] = shrink * support.reach(cell, normal);
            }
            let mut least = [f64::MAX; 4];
            for view in views {
                let mut along = [0.0; 4];
                (0..3).for_each(|x| axpy(&mut along, view[x], &block.directions[x]));
                for (least, along) in least.iter_mut().zip(along) {
                    *least = if along * along < *least { along * along } else { *least };
                }
            }
            for (stretch, least) in block.stretch.iter_mut().zip(least) {
                *stretch = (1.0 + SHORTEST_NORMAL - least).sqrt().recip();
            }
        }
        sides
    }

    /// Those that can still support the shadow, divided into quarters again.
    #[inline(always)]
    fn supporting(&self, scene: &Scene, views: &[[f64; 3]; 3]) -> Self {
        let (mut kept, mut count) = (vec![(0, 0); 4 * self.0.len()], 0);
        for lane in 0..4 {
            for (number, block) in self.0.iter().enumerate() {
                let edge = block.edges[lane];
                kept[count] = (number, lane);
                count += usize::from(edge != NO_EDGE && can_support(scene, edge, views));
            }
        }
        let mut blocks = vec![EMPTY; count.div_ceil(4)];
        for (lane, quarter) in kept[..count].chunks(blocks.len().max(1)).enumerate() {
            for (block, &(number, place)) in blocks.iter_mut().zip(quarter) {
                let old = &self.0[number];
                block.edges[lane] = old.edges[place];
                for x in 0..3 {
                    block.directions[x][lane] = old.directions[x][place];
                    block.heights[x][lane] = old.heights[x][place];
                }
            }
        }
        Self(blocks)
    }

    #[inline(always)]
    pub fn get(&self, edge: u32) -> Option<Side> {
        // A search with no branch is quicker than one that stops early. This is 1 + 4 · block + lane.
        let mut found = [0; 4];
        for (block, first) in self.0.iter().zip((1..).step_by(4)) {
            for (lane, found) in found.iter_mut().enumerate() {
                *found |= if block.edges[lane] == edge { first + lane as u32 } else { 0 };
            }
        }
        let place = (found[0] | found[1] | found[2] | found[3]).checked_sub(1)? as usize;
        Some(self.0[place / 4].side(place % 4))
    }

    /// The best contact in each quarter of the shadow, if it pays more than `least`.
    #[inline(always)]
    pub fn offers(&self, scene: &Scene, prices: &Prices, least: f64) -> [Offer; 4] {
        const LABEL: u64 = (1 << (VERTEX_BITS + BLOCK_BITS)) - 1;
        let (mut turn, support) = ([[0.0; 3]; 3], scene.support);
        for (row, prices) in turn.iter_mut().zip(&prices.turn) {
            (0..3).for_each(|k| axpy(row, prices[k], &scene.plug.turn[k]));
        }
        // The block and the vertex go in the last bits of a gain, so that one maximum finds all three.
        let mut best = [[0.0; 4]; 4];
        let zero = Aligned([0.0; 4]);
        let mut batch = [Priced { along: [zero; 3], rest: zero, cells: [0; 4] }; BATCH];
        for (blocks, first) in self.0.chunks(BATCH).zip((0u64..).step_by(BATCH)) {
            for (priced, block) in batch.iter_mut().zip(blocks) {
                *priced = block.priced(support, &turn, prices, least);
            }
            for (Priced { along, rest, cells }, number) in batch[..blocks.len()].iter().zip(first..)
            {
                for (lane, &cell) in cells.iter().enumerate() {
                    let [a, b, c] = [along[0][lane], along[1][lane], along[2][lane]];
                    for four in support.leaders(cell) {
                        let [x, y, z] = &four.points;
                        for (i, best) in best[lane].iter_mut().enumerate() {
                            let gain = a * x[i] + b * y[i] + (c * z[i] + rest[lane]);
                            let label = number << VERTEX_BITS | four.numbers[i];
                            let gain = f64::from_bits(gain.to_bits() & !LABEL | label);
                            *best = if gain > *best { gain } else { *best };
                        }
                    }
                }
            }
        }
        let mut offers = [Offer::default(); 4];
        for (lane, (offer, best)) in offers.iter_mut().zip(best).enumerate() {
            let bits = best.into_iter().fold(0, |most, gain| gain.to_bits().max(most));
            let block = self.0.get(((bits & LABEL) >> VERTEX_BITS) as usize).unwrap_or(&EMPTY);
            let contact = Contact { edge: block.edges[lane], vertex: bits as u16 as u32 };
            *offer = Offer { gain: f64::from_bits(bits & !LABEL), contact, side: block.side(lane) };
        }
        offers
    }
}

/// Two unit vectors across a unit view, and the view.
#[inline(always)]
pub fn frame(u: &[f64; 3]) -> Matrix<f64> {
    let axis = if u[0].abs() < 0.5 { [1.0, 0.0, 0.0] } else { [0.0, 1.0, 0.0] };
    let first = unit(&cross(u, &axis));
    [first, cross(u, &first), *u]
}

/// Whether some view of a triangle sees the first face of an edge, and some view does not see the second.
#[inline(always)]
fn can_support(scene: &Scene, edge: u32, views: &[[f64; 3]; 3]) -> bool {
    let [left, right] = &scene.edges[edge as usize].faces;
    let ([a, b, c], [d, e, f]) = (apply(views, left), apply(views, right));
    let is_seen = (a >= EDGE_ON) | (b >= EDGE_ON) | (c >= EDGE_ON);
    scene.exact_edges.support | (is_seen & ((d <= -EDGE_ON) | (e <= -EDGE_ON) | (f <= -EDGE_ON)))
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn narrowed(sides: &Sides, scene: &Scene<'_>, views: &[[f64; 3]; 3], corner: usize) -> Sides {
    sides.narrow(scene, views, corner)
}
