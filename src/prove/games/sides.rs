//! The hole edges and plug vertices that can matter in a region, and the search among their pairs.
//!
//! Against any strategy of the opponent, the pay of an edge `d` with a vertex `p` is bilinear in
//! the two. So no contact is ever listed: one pass finds the best vertex for eight edges at a time.

use super::lanes::{axpy, greatest};
use super::tuning::{EDGE_ON, OFFERS, SHORTEST_NORMAL};
use crate::algebra::number::vector::{add, apply, cross, dot, rotation, transpose, unit};
use crate::kernel::check::Region;
use crate::prove::scene::{Contact, Scene};

/// The bits that the number of a vertex takes.
const NUMBER: u64 = u16::MAX as u64;

/// A hole edge that is a side of the shadow for some view of a region.
#[derive(Clone, Copy)]
pub struct Side {
    pub edge: u32,
    /// How far the shadow of `V/μ` reaches along the normal, at each unit view corner.
    pub heights: [f64; 3],
    /// One over the longest that the normal gets. An edge that is nearly along the view would
    /// otherwise have gaps near zero, and crowd out the others in a lost game.
    pub stretch: f64,
}

/// The edges that support the shadow somewhere in a triangle, in ascending order.
pub struct Sides {
    pub list: Vec<Side>,
    /// Eight at a time, their stretched directions and heights.
    blocks: Vec<[[f64; 8]; 6]>,
}

/// The pay of a contact is `d · (turn p + drift) − heights · h`.
#[derive(Default)]
pub struct Prices {
    pub turn: [[f64; 3]; 3],
    pub drift: [f64; 3],
    pub heights: [f64; 3],
}

impl Sides {
    /// The sides of a whole tree. The views are unit vectors.
    pub fn new(scene: &Scene, views: &[[f64; 3]; 3]) -> Self {
        let side = |&edge: &u32| Side { edge, heights: [0.0; 3], stretch: 0.0 };
        let all =
            Self { list: scene.distinct_edges.iter().map(side).collect(), blocks: Vec::new() };
        (0..3).fold(all, |sides, corner| sides.narrowed(scene, views, corner))
    }

    /// The sides of a part of the triangle, which has one new corner.
    pub fn narrowed(&self, scene: &Scene, views: &[[f64; 3]; 3], corner: usize) -> Self {
        narrowed(self, scene, views, corner)
    }

    #[inline(always)]
    fn narrow(&self, scene: &Scene, views: &[[f64; 3]; 3], corner: usize) -> Self {
        let (mut list, u) = (Vec::with_capacity(self.list.len()), &views[corner]);
        let shrink = (1.0 + scene.setting.excess).recip();
        for mut side in self.list.iter().copied() {
            let edge = &scene.edges[side.edge as usize];
            let mut height = dot(&edge.moment, u);
            if !scene.exact_edges.support {
                let [left, right] = [apply(views, &edge.faces[0]), apply(views, &edge.faces[1])];
                if left.iter().all(|&x| x < EDGE_ON) || right.iter().all(|&x| x > -EDGE_ON) {
                    continue;
                }
                if left[corner] < 0.0 || right[corner] > 0.0 {
                    height = support(&scene.setting.skeleton.blocks, &cross(&edge.direction, u));
                }
            }
            side.heights[corner] = height * shrink;
            let [a, b, c] = apply(views, &edge.direction).map(|x| x * x);
            side.stretch = (1.0 + SHORTEST_NORMAL - a.min(b).min(c)).sqrt().recip();
            list.push(side);
        }
        let mut blocks = vec![[[0.0; 8]; 6]; list.len().div_ceil(8)];
        for (position, side) in list.iter().enumerate() {
            let direction = &scene.edges[side.edge as usize].direction;
            for (lanes, x) in
                blocks[position / 8].iter_mut().zip(direction.iter().chain(&side.heights))
            {
                lanes[position % 8] = x * side.stretch;
            }
        }
        Self { list, blocks }
    }

    #[inline(always)]
    pub fn get(&self, edge: u32) -> Option<&Side> {
        self.list.binary_search_by_key(&edge, |side| side.edge).ok().map(|at| &self.list[at])
    }

    /// Puts forward the best contact of each side among `vertices`.
    #[inline(always)]
    pub fn offer(&self, prices: &Prices, vertices: &[PlugVertex], offers: &mut Offers) {
        let Prices { turn, drift, heights } = prices;
        for (block, sides) in self.blocks.iter().zip(self.list.chunks(8)) {
            let (mut along, mut rest) = ([[0.0; 8]; 3], [0.0; 8]);
            for x in 0..3 {
                for (y, along) in along.iter_mut().enumerate() {
                    axpy(along, turn[x][y], &block[x]);
                }
                axpy(&mut rest, drift[x], &block[x]);
                axpy(&mut rest, -heights[x], &block[3 + x]);
            }
            // A vertex's number goes in the last bits of its pay, so that one maximum finds both.
            let mut best = [f64::MIN; 8];
            for &PlugVertex { point: [x, y, z], number } in vertices {
                for (i, best) in best.iter_mut().enumerate() {
                    let pay = along[0][i] * x + along[1][i] * y + (along[2][i] * z + rest[i]);
                    let pay = f64::from_bits(pay.to_bits() & !NUMBER | number);
                    *best = if pay > *best { pay } else { *best };
                }
            }
            for (pay, side) in best.into_iter().zip(sides) {
                offers.consider(
                    pay,
                    Contact { edge: side.edge, vertex: (pay.to_bits() & NUMBER) as u32 },
                );
            }
        }
    }
}

/// A contact, and what it pays against the opponent's strategy.
#[derive(Clone, Copy)]
pub struct Offer {
    pub pay: f64,
    pub contact: Contact,
}

/// The contacts that pay most, the best first. Places that are not taken have the least pay.
#[derive(Clone, Copy)]
pub struct Offers(pub [Offer; OFFERS]);

impl Offers {
    #[inline(always)]
    pub fn above(least: f64) -> Self {
        Self([Offer { pay: least, contact: Contact::default() }; OFFERS])
    }

    #[inline(always)]
    pub fn consider(&mut self, pay: f64, contact: Contact) {
        if pay > self.0[OFFERS - 1].pay {
            let mut offer = Offer { pay, contact };
            for slot in &mut self.0 {
                (*slot, offer) = if offer.pay > slot.pay { (offer, *slot) } else { (*slot, offer) };
            }
        }
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn narrowed(sides: &Sides, scene: &Scene<'_>, views: &[[f64; 3]; 3], corner: usize) -> Sides {
    sides.narrow(scene, views, corner)
}

#[inline(always)]
fn support(blocks: &[[[f64; 8]; 3]], [a, b, c]: &[f64; 3]) -> f64 {
    let mut most = [f64::MIN; 8];
    for [x, y, z] in blocks {
        for (i, most) in most.iter_mut().enumerate() {
            let product = a * x[i] + b * y[i] + c * z[i];
            *most = if product > *most { product } else { *most };
        }
    }
    greatest::<8>(|i| most[i])
}

/// A vertex of the plug, turned by the anchor.
#[derive(Clone, Copy)]
pub struct PlugVertex {
    pub point: [f64; 3],
    pub number: u64,
}

/// Those of `vertices` that can be on the plug's silhouette in a region with unit corners, all of
/// whose poses are within the angle `radius` of its middle.
pub fn on_rim(
    scene: &Scene,
    region: &Region<f64>,
    radius: f64,
    vertices: &[PlugVertex],
) -> Vec<PlugVertex> {
    let view = unit(&region.views.iter().fold([0.0; 3], |sum, u| add(&sum, u)));
    let turn = unit(&region.corners.iter().fold([0.0; 4], |sum, q| add(&sum, q)));
    let seen = apply(&transpose(&scene.plug.turn), &apply(&transpose(&rotation(&turn)), &view));
    let is_near = |vertex: &&PlugVertex| {
        let cone = &scene.setting.skeleton.cones[vertex.number as usize];
        dot(&cone.axis, &seen).abs() < cone.angle + radius
    };
    vertices.iter().filter(is_near).copied().collect()
}
