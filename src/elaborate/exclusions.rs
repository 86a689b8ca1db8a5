//! The evidence for the upper bounds: how the closed triangles cover the views of each claim.

use super::body::SmallBody;
use super::claims::{Claims, Goals, Views};
use super::cover::{Content, Coverer, Polygon, Tile};
use super::survey::Survey;
use super::text::{Text, power_of_two};
use crate::algebra::number::vector::{
    Matrix, apply, cross, dot, identity, neg, scaled, sub, transpose,
};
use crate::algebra::number::{Real, Vec3, floats};
use crate::kernel::certificate::{Address, Chord};
use crate::kernel::check::{Atlas, Triangle, halves, squared_diameter};
use crate::{Error, Result};
use itertools::Itertools;

pub struct Exclusions<'a> {
    survey: &'a Survey,
    body: &'a SmallBody,
    goals: &'a Goals<'a>,
    /// Each symmetry and its negative, as the checker numbers them.
    maps: Vec<Matrix<Real>>,
}

impl<'a> Exclusions<'a> {
    pub fn new(survey: &'a Survey, body: &'a SmallBody, goals: &'a Goals<'a>) -> Self {
        let maps = body.group.iter().flat_map(|g| [g.matrix.clone(), g.matrix.each_ref().map(neg)]);
        Self { survey, body, goals, maps: maps.collect() }
    }

    pub fn write(&self, text: &mut Text, claims: &Claims) -> Result<()> {
        let bounds =
            claims.bounds.iter().filter_map(|bounds| Some((&bounds.views, bounds.upper.as_ref()?)));
        let bounds = bounds.collect_vec();
        text.line(bounds.len());
        for (views, scale) in bounds {
            let atlas = self.survey.account().atlas.as_ref().expect("what is closed has an atlas");
            text.line("exclusion").number(scale);
            match (views, &self.survey.chords) {
                (Views::Along(view), _) => {
                    // The triangle's corners are the view, divided by its largest coordinate.
                    let largest = view.iter().map(Real::abs).max().unwrap_or_default();
                    text.word("slice").vector(view).word(0).number(&largest);
                }
                (Views::Cell(index, _), _) => self.cell(views.write(text), atlas, *index)?,
                (Views::All, Some(nodes)) => self.chords(text.word("chords"), atlas, nodes)?,
                (Views::All, None) => {
                    let tiles = (0..atlas.triangles.len()).flat_map(|cell| self.tiles(atlas, cell));
                    self.everywhere(text.word("everywhere"), &tiles.collect_vec())?;
                }
            }
        }
        Ok(())
    }

    fn tiles(&self, atlas: &Atlas, cell: usize) -> Vec<Tile> {
        let first = |(triangle, corners)| {
            self.tile(Address { cell, triangle, path: String::new() }, corners)
        };
        atlas.triangles[cell].iter().enumerate().filter_map(first).collect()
    }

    /// A triangle of the atlas with its splits, down to the goals.
    fn tile(&self, at: Address, triangle: &Triangle) -> Option<Tile> {
        let content = match self.survey.halves.get(&at) {
            Some(halves) => Content::Tiles(
                (0..2).filter_map(|half| self.tile(at.half(half), &halves[half])).collect(),
            ),
            None => Content::Target(self.goals.get(&self.survey.closure_number(&at).ok()?)?.0),
        };
        Some(Tile { triangle: triangle.clone(), content })
    }

    /// Each side of a cell is where some vertex comes onto the line of some edge.
    fn cell(&self, text: &mut Text, atlas: &Atlas, index: usize) -> Result<()> {
        let (cell, vertices) = (&atlas.cells[index], &self.body.vertices);
        let rough = vertices.iter().map(floats).collect_vec();
        let wall = |(a, b): (&Vec3, &Vec3)| {
            let rough_ends = [floats(a), floats(b)];
            let edges = atlas.edges[index].ends.iter().enumerate();
            edges.cartesian_product(0..vertices.len()).find_map(|((edge, &[v, w]), p)| {
                let near = cross(&sub(&rough[w], &rough[v]), &sub(&rough[p], &rough[v]));
                let may_be =
                    p != v && p != w && rough_ends.iter().all(|u| dot(&near, u).abs() < 1e-9);
                let normal =
                    may_be.then(|| cross(&self.body.chord([v, w]), &self.body.chord([v, p])))?;
                let is_wall =
                    normal != Vec3::default() && [a, b].iter().all(|u| dot(&normal, u).is_zero());
                is_wall.then_some(([edge, p], normal))
            })
        };
        let walls: Option<Vec<_>> =
            cell.corners.iter().circular_tuple_windows().map(wall).collect();
        let walls = walls.ok_or_else(|| Error::input("a side of a cell is not a wall"))?;
        text.list(&walls, |text, (contact, _)| text.words(contact));
        let (count, tiles) = (walls.len(), self.tiles(atlas, index));
        let polygon = Polygon::new(walls.into_iter().map(|(_, normal)| normal).enumerate());
        Coverer::new(&self.maps).write(text, polygon, count, &tiles)
    }

    /// Covers the views that no map takes nearer to a centre. Two cuts through that make four polygons
    /// of them, however few the symmetries are.
    fn everywhere(&self, text: &mut Text, tiles: &[Tile]) -> Result<()> {
        let walls_of =
            |z: &Vec3| self.maps.iter().map(|map| sub(z, &apply(&transpose(map), z))).collect_vec();
        let is_fixed_by_none =
            |z: &Vec3| self.maps.iter().all(|map| *map == identity() || apply(map, z) != *z);
        let centres = (3..).map(|n: i64| {
            scaled(&[1, n, n * n].map(Real::from), &(Real::one() / Real::from(n * n)))
        });
        let centre = centres
            .into_iter()
            .find(is_fixed_by_none)
            .expect("few points are on a mirror or an axis");
        let first = cross(&centre, &identity()[0]);
        let (second, walls) = (cross(&centre, &first), walls_of(&centre));
        let (coverer, count) = (Coverer::new(&self.maps), walls.len());
        text.vector(&centre).word("cut").vector(&first);
        for first in [first.clone(), neg(&first)] {
            text.word("cut").vector(&second);
            for second in [second.clone(), neg(&second)] {
                // Map 1 is `−I`, whose wall is the centre itself.
                let quadrant = Polygon::new([
                    (1, centre.clone()),
                    (count, first.clone()),
                    (count + 1, second),
                ]);
                let clip = |polygon, (number, wall)| Polygon::clipped(polygon, number, wall);
                coverer.write(
                    text,
                    walls.iter().cloned().enumerate().fold(quadrant, clip),
                    count + 2,
                    tiles,
                )?;
            }
        }
        Ok(())
    }

    fn chords(&self, text: &mut Text, atlas: &Atlas, nodes: &[Chord]) -> Result<()> {
        let (mut nodes, mut leaves) = (nodes.iter(), Vec::new());
        let tiles = atlas
            .domain()
            .iter()
            .map(|triangle| self.chord_tile(triangle, &mut nodes, &mut leaves));
        let tiles: Vec<Tile> = tiles.try_collect()?;
        text.number(&(squared_diameter(&atlas.body) * power_of_two(2 * self.body.exponent)));
        text.list(leaves, |text, (triangle, ends)| text.matrix(&triangle).words(ends));
        self.everywhere(text, &tiles)
    }

    fn chord_tile(
        &self,
        triangle: &Triangle,
        nodes: &mut std::slice::Iter<Chord>,
        leaves: &mut Vec<(Triangle, [usize; 2])>,
    ) -> Result<Tile> {
        let content = match nodes.next().expect("the checker has walked the tree") {
            Chord::Split(side, ratio) => {
                let halves = halves(triangle, *side, &self.survey.account().numbers.read(ratio)?)?;
                Content::Tiles(
                    halves.iter().map(|half| self.chord_tile(half, nodes, leaves)).try_collect()?,
                )
            }
            &Chord::Ends(v, w) => {
                leaves.push((triangle.clone(), [v, w]));
                Content::Target(leaves.len() - 1)
            }
        };
        Ok(Tile { triangle: triangle.clone(), content })
    }
}
