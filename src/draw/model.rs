//! The solid with its tunnel cut, as a closed surface for printing.
//!
//! Rays from a point inside the tunnel's section, through its corners, cut the outside into convex
//! wedges, one for each side. Every face is clipped to every wedge, and the edges that this leaves
//! on a side's plane bound that wall of the tunnel. A new vertex is named by what made it and
//! computed once, so neighbouring pieces agree. A section in a bad position for that, or for single
//! precision, is noticed in the result and moved a little.

use super::nesting::Nesting;
use super::{between, stl};
use crate::algebra::number::vector::{add, dot, identity, norm, scaled, sub};
use crate::search::shadow::{Point, Shadow, around, flat, polar, wedge};
use crate::{Error, Result};
use std::collections::{BTreeMap, HashMap};

/// The share of the room between the plug and the rim that is cut away, so that the plug can slide.
const PLAY: f64 = 0.25;

/// The STL file of the hole, with the tunnel along `z`. The solid's radius becomes `radius`.
pub fn hole_model(nesting: &Nesting, radius: f64) -> Result<Vec<u8>> {
    let room = nesting.limit() - nesting.scale;
    // The least distance that the sides of the plug's shadow travel as it grows into that room.
    let travel = room * Shadow::new(&nesting.turned, &identity()).inradius();
    let attempt = |round: u32| {
        let jitter = |step: f64| (f64::from(round + 1) * step).fract();
        let section = section(nesting, room * PLAY * (0.9 + 0.2 * jitter(0.618_034)));
        let pick = |step: f64| section[(jitter(step) * section.len() as f64) as usize];
        let aside = add(&scaled(&pick(0.414_214), &0.031), &scaled(&pick(0.732_051), &0.017));
        let nudge = [0.236_068, 0.645_751].map(|step| (jitter(step) - 0.5) * travel * PLAY / 8.0);
        let cutter = Cutter {
            nesting,
            hub: add(&add(&flat(&nesting.centre), &nudge), &aside),
            section: section.iter().map(|corner| sub(corner, &aside)).collect(),
            made: HashMap::new(),
        };
        stl::encode(&cutter.surface()?, radius, 1)
    };
    // Rounding moves a point of either part by up to 8.5e-8, and over half of the play is certain.
    let mut rounds = if travel * PLAY > 3e-7 { 0..200 } else { 0..0 };
    rounds.find_map(attempt).ok_or_else(|| {
        Error::input(format!(
            "the walls of this passage are too thin for the single precision of STL (the plug has \
             {:.1e} to spare in scale); draw the solid at a smaller scale",
            room.max(0.0)
        ))
        .about("scale")
    })
}

/// About the least distance between the tunnel and the rim, when the solid's radius is `radius`.
pub fn thinnest_wall(nesting: &Nesting, radius: f64) -> f64 {
    let cut = nesting.plug(nesting.scale + PLAY * (nesting.limit() - nesting.scale));
    let cut = Shadow::new(&cut, &identity());
    let gap = |side: &Point| (1.0 - cut.support(side)) / norm(side);
    radius * nesting.rim().sides.iter().map(gap).fold(f64::INFINITY, f64::min)
}

/// The STL file of the plug, turned as it goes through the hole.
pub fn plug_model(nesting: &Nesting, radius: f64) -> Result<Vec<u8>> {
    let plug = nesting.plug(nesting.scale);
    let faces = nesting.solid.faces().iter();
    let faces: Vec<_> = faces.map(|face| face.iter().map(|&i| plug[i]).collect()).collect();
    stl::encode(&faces, radius, 0).ok_or_else(|| {
        Error::input("the solid has faces too small for the single precision of STL")
    })
}

/// The shadow of the plug about its centroid, with `play` added to its scale, and without the
/// corners that cost less than a fifth of that play.
fn section(nesting: &Nesting, play: f64) -> Vec<Point> {
    let plug = Shadow::new(&nesting.turned, &identity());
    let size = nesting.scale + play;
    let mut corners: Vec<Point> = plug.corners.iter().map(|p| scaled(p, &size)).collect();
    for i in (0..corners.len()).rev() {
        let count = corners.len();
        let (a, b) = (corners[(i + count - 1) % count], corners[(i + 1) % count]);
        if wedge(&a, &b) > 0.0 && plug.support(&polar(&a, &b)) * (size - play / 5.0) < 1.0 {
            corners.remove(i);
        }
    }
    corners
}

/// What an edge of a piece lies on: an edge of the solid, or an upright plane.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Carrier {
    Edge(usize, usize),
    Side(usize),
    Ray(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Name {
    Vertex(usize),
    /// An edge of the solid meets a plane.
    Crossing(Carrier, Carrier),
    /// A face meets the upright line through a corner of the section.
    Corner {
        face: usize,
        corner: usize,
    },
}

/// Each vertex with the carrier of the edge that leaves it.
type Piece = Vec<(Name, Carrier)>;

struct Cutter<'a> {
    nesting: &'a Nesting<'a>,
    /// Where the rays start. The section is relative to it.
    hub: Point,
    section: Vec<Point>,
    made: HashMap<Name, [f64; 3]>,
}

impl Cutter<'_> {
    fn surface(mut self) -> Option<Vec<Vec<[f64; 3]>>> {
        let mut polygons: Vec<Vec<Name>> = Vec::new();
        for k in 0..self.section.len() {
            let next = (k + 1) % self.section.len();
            let (from, to) = (self.section[k], self.section[next]);
            let side = polar(&from, &to);
            let mut wall = BTreeMap::new();
            for (face, cycle) in self.nesting.solid.faces().iter().enumerate() {
                let edge = |(&a, &b): (&usize, &usize)| {
                    (Name::Vertex(a), Carrier::Edge(a.min(b), a.max(b)))
                };
                let piece = around(cycle).map(edge).collect();
                let piece = self.clip(face, piece, Carrier::Side(k), |p| dot(&side, p) - 1.0);
                let piece = self.clip(face, piece, Carrier::Ray(k), |p| wedge(&from, p));
                let piece = self.clip(face, piece, Carrier::Ray(next), |p| wedge(p, &to));
                let on_wall = around(&piece).filter(|(a, _)| a.1 == Carrier::Side(k));
                wall.extend(on_wall.map(|(a, b)| (b.0, a.0)));
                if !piece.is_empty() {
                    polygons.push(piece.iter().map(|(name, _)| *name).collect());
                }
            }
            polygons.push(join(wall)?);
        }
        let placed = |polygon: &Vec<Name>| polygon.iter().map(|&name| self.at(name)).collect();
        Some(polygons.iter().map(placed).collect())
    }

    fn at(&self, name: Name) -> [f64; 3] {
        match name {
            Name::Vertex(i) => self.nesting.hole[i],
            _ => self.made[&name],
        }
    }

    /// The part of a piece of `face` where `height`, which is 0 on `plane`, is positive.
    fn clip(
        &mut self,
        face: usize,
        piece: Piece,
        plane: Carrier,
        height: impl Fn(&Point) -> f64,
    ) -> Piece {
        let mut kept = Vec::new();
        for (&(a, carrier), &(b, _)) in around(&piece) {
            let ends = [a, b].map(|name| self.at(name));
            let [from, to] = ends.map(|end| height(&sub(&flat(&end), &self.hub)));
            if from > 0.0 {
                kept.push((a, carrier));
            }
            if (from > 0.0) != (to > 0.0) {
                let name = match (carrier, plane) {
                    (Carrier::Side(_), Carrier::Ray(corner)) => Name::Corner { face, corner },
                    _ => Name::Crossing(carrier, plane),
                };
                let point = between(&ends[0], &ends[1], from / (from - to));
                self.made.entry(name).or_insert(point);
                kept.push((name, if from > 0.0 { plane } else { carrier }));
            }
        }
        kept
    }
}

/// The polygon of a wall, from the edges of its upper and its lower chain.
fn join(mut edges: BTreeMap<Name, Name>) -> Option<Vec<Name>> {
    let is_start = |name: &&Name| edges.values().all(|end| end != *name);
    let starts: Vec<Name> = edges.keys().filter(is_start).copied().collect();
    let mut polygon = Vec::new();
    for start in <[Name; 2]>::try_from(starts).ok()? {
        polygon.extend(std::iter::successors(Some(start), |name| edges.remove(name)));
    }
    edges.is_empty().then_some(polygon)
}
