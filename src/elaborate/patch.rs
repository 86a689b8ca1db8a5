//! Rewrites one patch: its layers in the order in which they answer, and each anchor's parts.

use super::body::SmallBody;
use super::cover::{Content, Coverer, Polygon, Tile};
use super::leaf::Weigher;
use super::part::Part;
use super::roots::Roots;
use super::survey::{Closure, Survey};
use super::text::{Text, power_of_two};
use crate::Result;
use crate::algebra::number::Real;
use crate::algebra::number::vector::{det, identity};
use crate::budget::Budget;
use crate::kernel::certificate::{self, NumberText, Piece};
use crate::kernel::check::{
    Body, Edges, Layer, Place, Problem, Rejection, Triangle, cut_into_pieces, fan,
};
use itertools::Itertools;
use rayon::prelude::*;
use std::io::Write;

/// So many parts for each thread are rewritten before any is written out.
const PARTS_PER_THREAD: usize = 4;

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
    /// Writes the patch's line, and then the lines of each part.
    pub fn write(
        &self,
        survey: &Survey,
        small: &SmallBody,
        roots: &Roots,
        out: &mut dyn Write,
        budget: Budget,
    ) -> Result<()> {
        let (numbers, Closure { cell, triangle, scale }) =
            (&survey.account().numbers, self.closure);
        let atlas = survey.account().atlas.as_ref().ok_or(Rejection::NotOpen)?;
        let inner = self.layers.iter().map(|layer| Layer::inner(numbers, layer));
        let layers: Vec<Layer> =
            [Layer::outer(numbers, &self.anchors)].into_iter().chain(inner).try_collect()?;
        let whole = vec![(triangle.clone(), atlas.edges[*cell].clone())];
        let pieces = if self.pieces.is_empty() { whole.clone() } else { self.pieces(&atlas.body)? };
        let (whole_text, pieces_text) =
            (self.cover(&whole, Text::new(roots))?, self.cover(&pieces, Text::new(roots))?);

        let (mut trees, mut texts, mut work) = (self.trees.chunks(8), Vec::new(), Vec::new());
        for (n, layer) in layers.iter().enumerate() {
            let (parts, cover) =
                if n == 0 { (&whole, &whole_text) } else { (&pieces, &pieces_text) };
            let (mut text, threshold) =
                (Text::new(roots), Real::from(4) * layer.nearness() - Real::one());
            text.word("layer").number(&power_of_two(-(layer.depth as i64))).number(&threshold);
            text.list(&layer.anchors, |text, anchor| {
                text.word("anchor").matrix(&anchor.isometry.matrix).word(cover)
            });
            texts.push(text);
            for (anchor, part) in (0..layer.anchors.len()).cartesian_product(parts) {
                let problem = Problem {
                    body: &atlas.body,
                    scale,
                    layers: &layers,
                    place: Place { layer: n, anchor },
                };
                let trees = trees.next().ok_or(Rejection::MissingRoot)?;
                work.extend(self.needs(part).then_some((problem, part, trees)));
            }
        }
        // The outer layer answers last.
        texts.rotate_left(1);
        work.rotate_left(layers[0].anchors.len());
        writeln!(out, "{}", Text::new(roots).word("patch").words(PROBE).list_of_words(texts))?;
        for batch in work.chunks(PARTS_PER_THREAD * rayon::current_num_threads()) {
            if budget.is_spent() {
                return Err(budget.stopped());
            }
            let lines = batch.par_iter().map(|&(problem, (triangle, edges), trees)| {
                Part::new(&Weigher::new(problem), small, triangle, edges)
                    .rewrite(Text::new(roots), trees)
            });
            for line in lines.collect::<Result<Vec<_>>>()?.iter().flatten() {
                writeln!(out, "{line}")?;
            }
        }
        Ok(())
    }

    /// A flat part covers nothing, unless it is the whole of a slice.
    fn needs(&self, (triangle @ [a, b, c], _): &(Triangle, Edges)) -> bool {
        *triangle == self.closure.triangle || !det(a, b, c).is_zero()
    }

    fn pieces(&self, body: &Body) -> Result<Parts> {
        let pieces = cut_into_pieces(body, &self.closure.triangle, &self.pieces, |cycle, cone| {
            Ok(fan(&cone.corners).map(|triangle| (triangle, Edges::around(cycle))).collect_vec())
        })?;
        Ok(pieces.concat())
    }

    /// The triangles of the parts, and their cover unless one is the whole triangle.
    fn cover<'t>(&self, parts: &Parts, mut text: Text<'t>) -> Result<Text<'t>> {
        let parts = parts.iter().filter(|part| self.needs(part)).collect_vec();
        text.list(&parts, |text, (triangle, _)| text.matrix(triangle));
        if parts.iter().any(|(triangle, _)| *triangle == self.closure.triangle) {
            text.word(0);
            return Ok(text);
        }
        let tile = |(number, (triangle, _)): (usize, &(Triangle, _))| Tile {
            triangle: triangle.clone(),
            content: Content::Target(number),
        };
        let (tiles, maps) = (parts.into_iter().enumerate().map(tile).collect_vec(), [identity()]);
        let polygon = Polygon::of_triangle(&self.closure.triangle).ok_or(Rejection::FalsePieces)?;
        Coverer::new(&maps).write(text.word(1), polygon, 3, &tiles)?;
        Ok(text)
    }
}
