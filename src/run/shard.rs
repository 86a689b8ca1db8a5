//! Divides a proof into independent parts.
//!
//! Every shard bisects the same triangles, largest first, until there are many more than shards,
//! and the pieces are dealt out in turn. Neighbours cost about the same, so the parts are even.
//! A stored shard is resumed by the same plan, so the plan of an atlas of cells must never change.

use crate::Result;
use crate::algebra::number::Real;
use crate::kernel::certificate::{Address, NumberText, Record, Shard};
use crate::kernel::check::{Triangle, halves};
use crate::prove::{Prover, longest_side};
use std::collections::{BTreeMap, BinaryHeap, HashMap};

/// How many pieces each shard gets at least.
const PIECES: usize = 24;
/// Small pieces repeat work, which tells in a short proof. So a shard of a domain gets only this many
/// for each orbit of vertices, up to [`PIECES`].
const PIECES_PER_ORBIT: usize = 6;

/// The default plan gives everything to one run.
#[derive(Default)]
pub struct Plan {
    /// The side of each triangle that is bisected before any work is done.
    cuts: HashMap<Address, usize>,
    /// Whether each piece belongs to another shard.
    is_foreign: HashMap<Address, bool>,
}

impl Plan {
    /// `triangles` are those that the atlas opens.
    pub fn new(
        mut triangles: BTreeMap<Address, Triangle>,
        shard: Shard,
        prover: &Prover,
        is_domain: bool,
    ) -> Result<Self> {
        let rank = |at: &Address, triangle: &Triangle| {
            (longest_side(triangle).length.to_bits(), at.clone())
        };
        let mut largest: BinaryHeap<_> = triangles.iter().map(|(at, t)| rank(at, t)).collect();
        let mut cuts = HashMap::new();
        let orbits = prover.shape.vertices.len().div_ceil(prover.shape.symmetries);
        let pieces = if is_domain { PIECES.min(PIECES_PER_ORBIT * orbits) } else { PIECES };
        // A single view cannot be cut.
        while let Some((_, at)) = largest.pop().filter(|(length, _)| *length != 0) {
            let is_few = shard.count > 1 && triangles.len() < pieces * shard.count;
            if !is_few && prover.first_split(&at, &triangles[&at]).is_none() {
                break;
            }
            let triangle = triangles.remove(&at).expect("each address is queued once");
            let side = longest_side(&triangle).index;
            for (index, half) in halves(&triangle, side, &Real::one())?.into_iter().enumerate() {
                largest.push(rank(&at.half(index), &half));
                triangles.insert(at.half(index), half);
            }
            cuts.insert(at, side);
        }
        // Each round of dealing starts one shard on, so no shard always gets the same kind of half.
        let owner = |place: usize| (place + place / shard.count) % shard.count;
        let pieces = triangles.into_keys().enumerate();
        Ok(Self {
            cuts,
            is_foreign: pieces.map(|(place, at)| (at, owner(place) != shard.index)).collect(),
        })
    }

    pub fn cut(&self, at: &Address) -> Option<Record> {
        let ratio = NumberText::from(&Real::one());
        self.cuts.get(at).map(|&side| Record::Split { at: at.clone(), side, ratio })
    }

    /// Whether any of the triangle is this shard's to do.
    pub fn is_ours(&self, at: &Address) -> bool {
        self.is_foreign.get(at) != Some(&true)
    }
}
