//! Rewrites one patch: its layers in the order in which they answer, and each anchor's parts.

use super::body::SmallBody;
use super::cover::{Content, Coverer, Polygon, Tile};
use super::leaf::Weigher;
use super::part::Part;
use super::survey::{Closure, Survey};
use super::text::{Text, power_of_two};
use crate::Result;
use crate::algebra::number::Real;
use crate::algebra::number::vector::{det, identity};
use crate::kernel::certificate::{self, NumberText, Piece};
use crate::kernel::check::{Body, Cone, Edges, Layer, Place, Problem, Rejection, Triangle, fan};
use itertools::Itertools;

/// The weights of the corners in the view at which the checker looks for ties. Any will do that have no
/// relation to the solid.
const PROBE: [&str; 3] =
    ["314159265358/1099511627776", "271828182845/1099511627776", "577215664901/1099511627776"];

pub struct Patch<'a> {
    pub closure: &'a Closure,
    pub anchors: Vec<[[NumberText; 3]; 3]>,
    pub layers: Vec<certificate::Layer>,
    pub pieces: Vec<Piece>,
    pub trees: Vec<Vec<u8>>,
}

/// Triangles that cover a patch's, each with the edges of its trees.
type Parts = Vec<(Triangle, Edges)>;

impl Patch<'_> {
    pub fn rewrite<'t>(
        &self,
        survey: &Survey,
        small: &SmallBody,
        mut text: Text<'t>,
    ) -> Result<Text<'t>> {
        let (numbers, Closure { cell, triangle, scale }) =
            (&survey.account().numbers, self.closure);
        let atlas = survey.account().atlas.as_ref().ok_or(Rejection::NotOpen)?;
        let inner = self.layers.iter().map(|layer| Layer::inner(numbers, layer));
        let layers: Vec<Layer> =
            [Layer::outer(numbers, &self.anchors)].into_iter().chain(inner).try_collect()?;
        let whole = vec![(triangle.clone(), atlas.edges[*cell].clone())];
        let pieces = if self.pieces.is_empty() { whole.clone() } else { self.pieces(&atlas.body)? };
        let [whole_cover, pieces_cover] =
            [&whole, &pieces].map(|parts| self.cover(parts, text.aside()));
        let (whole_cover, pieces_cover) = (whole_cover?, pieces_cover?);

        let (mut trees, mut written) = (self.trees.chunks(8), Vec::new());
        for (n, layer) in layers.iter().enumerate() {
            let (parts, cover) =
                if n == 0 { (&whole, &whole_cover) } else { (&pieces, &pieces_cover) };
            let mut own = text.aside();
            let threshold = Real::from(4) * layer.nearness() - Real::one();
            own.word("layer").number(&power_of_two(-(layer.depth as i64))).number(&threshold);
            own.word(layer.anchors.len());
            for anchor in 0..layer.anchors.len() {
                let problem = Problem {
                    body: &atlas.body,
                    scale,
                    layers: &layers,
                    place: Place { layer: n, anchor },
                };
                own.word("anchor").matrix(&problem.anchor().isometry.matrix);
                own.word(parts.iter().filter(|part| self.needs(part)).count());
                let weigher = Weigher::new(problem);
                for part @ (triangle, edges) in parts {
                    let trees = trees.next().ok_or(Rejection::MissingRoot)?;
                    if self.needs(part) {
                        Part::new(&weigher, small, triangle, edges).write(&mut own, trees)?;
                    }
                }
                own.word(cover);
            }
            written.push(own);
        }
        // The outer layer answers last.
        written.rotate_left(1);
        text.word("patch").words(PROBE).list_of_words(written);
        Ok(text)
    }

    /// A flat part covers nothing, unless it is the whole of a slice.
    fn needs(&self, (triangle @ [a, b, c], _): &(Triangle, Edges)) -> bool {
        *triangle == self.closure.triangle || !det(a, b, c).is_zero()
    }

    fn pieces(&self, body: &Body) -> Result<Parts> {
        let (mut pending, mut parts) =
            (vec![Cone::new(self.closure.triangle.to_vec())], Vec::new());
        for piece in &self.pieces {
            let cone = pending.pop().ok_or(Rejection::FalsePieces)?;
            match piece {
                Piece::Cut(vertices) => {
                    pending.extend(cone.cut(body, *vertices)?.into_iter().rev())
                }
                Piece::Cycle(cycle) => {
                    parts.extend(fan(&cone.corners).map(|t| (t, Edges::around(cycle))))
                }
            }
        }
        Ok(parts)
    }

    /// No cover if one part is the whole triangle, and otherwise one.
    fn cover<'t>(&self, parts: &Parts, mut text: Text<'t>) -> Result<Text<'t>> {
        if parts.iter().any(|(triangle, _)| *triangle == self.closure.triangle) {
            text.word(0);
            return Ok(text);
        }
        let tile = |(number, (triangle, _)): (usize, &(Triangle, _))| Tile {
            triangle: triangle.clone(),
            content: Content::Target(number),
        };
        let (tiles, maps) = (
            parts.iter().filter(|part| self.needs(part)).enumerate().map(tile).collect_vec(),
            [identity()],
        );
        let polygon = Polygon::of_triangle(&self.closure.triangle).ok_or(Rejection::FalsePieces)?;
        Coverer::new(&maps).write(text.word(1), polygon, 3, &tiles)?;
        Ok(text)
    }
}
