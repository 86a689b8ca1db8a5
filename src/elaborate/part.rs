//! Rewrites the eight trees of one anchor and one triangle, and lists the edges and atoms that they use.

use super::body::SmallBody;
use super::leaf::{self, Site, Weigher};
use super::text::Text;
use crate::Result;
use crate::algebra::number::vector::{apply, cross, dot, neg, norm, sub};
use crate::algebra::number::{Real, Vec3, floats};
use crate::kernel::certificate::tree::{Atom, Bytes, EDGES, Leaf, Node, SIDES};
use crate::kernel::check::{Ball, Edges, Problem, Region, Rejection, Step, Triangle};
use itertools::Itertools;
use std::collections::HashMap;
use std::sync::Arc;

/// Heights and points of the small body that differ by less than this may be equal.
const CLOSE: f64 = 1e-11;

pub struct Part<'a> {
    weigher: &'a Weigher<'a>,
    small: &'a SmallBody,
    triangle: &'a Triangle,
    edges: &'a Edges,
    /// The atoms in the order of their first use, and the number of each.
    atoms: Vec<Atom>,
    numbers: HashMap<Atom, Option<usize>>,
    path: Vec<Step>,
    leaf: Leaf,
}

impl<'a> Part<'a> {
    pub fn new(
        weigher: &'a Weigher<'a>,
        small: &'a SmallBody,
        triangle: &'a Triangle,
        edges: &'a Edges,
    ) -> Self {
        let (atoms, numbers, path, leaf) = Default::default();
        Self { weigher, small, triangle, edges, atoms, numbers, path, leaf }
    }

    fn problem(&self) -> Problem<'a> {
        self.weigher.judge.problem
    }

    pub fn write(mut self, text: &mut Text, trees: &[Vec<u8>]) -> Result<()> {
        let mut written = text.aside();
        for (root, tree) in trees.iter().enumerate() {
            let region = self.problem().region(self.triangle, root, &[]);
            self.subtree(&mut written, &mut Bytes(tree), root, &region)?;
        }
        self.write_atoms(text.word("part").matrix(self.triangle));
        text.word(trees.len()).word(written);
        Ok(())
    }

    fn subtree(
        &mut self,
        text: &mut Text,
        bytes: &mut Bytes,
        root: usize,
        region: &Region<Ball>,
    ) -> Result<()> {
        match bytes.node(&mut self.leaf).ok_or(Rejection::BrokenTree)? {
            Node::Leaf => {
                let site = Site {
                    edges: self.edges,
                    triangle: self.triangle,
                    root,
                    path: &self.path,
                    region,
                };
                let terms = self.weigher.terms(&self.leaf, &site)?;
                let terms = terms
                    .into_iter()
                    .filter_map(|term| Some((self.number(term.atom)?, term)))
                    .collect();
                leaf::write(
                    text,
                    terms,
                    &self.leaf.squares,
                    &self.problem().layer().numbers,
                    self.small.exponent,
                )
            }
            // A bisection is an insertion of the middle. Its parts come in the order of their corners.
            Node::Split(edge) => {
                let ((i, j), corners) = (EDGES[edge], if edge < SIDES { 3 } else { 4 });
                let is_end = |corner| corner == i || corner == j;
                text.word(if edge < SIDES { 'v' } else { 't' });
                text.words((0..corners).map(|corner| if is_end(corner) { "1p1" } else { "0p0" }));
                let mut halves = [text.aside(), text.aside()];
                for (half, text) in halves.iter_mut().enumerate() {
                    self.descend(text, bytes, root, region, Step::Half(edge, half))?;
                }
                for corner in 0..corners {
                    if is_end(corner) {
                        text.word(&halves[usize::from(corner == i)])
                    } else {
                        text.word('.')
                    };
                }
                Ok(())
            }
            Node::Insert(weights) => {
                let numbers = &self.problem().layer().numbers;
                let weights: Arc<[Real]> =
                    weights.iter().map(|weight| numbers.read(weight)).try_collect()?;
                text.word(if weights.len() == SIDES { 'v' } else { 't' });
                weights.iter().fold(&mut *text, |text, weight| text.weight(weight, 0));
                for (corner, weight) in weights.iter().enumerate() {
                    if weight.is_zero() {
                        text.word('.');
                    } else {
                        self.descend(
                            text,
                            bytes,
                            root,
                            region,
                            Step::Insert(weights.clone(), corner),
                        )?;
                    }
                }
                Ok(())
            }
        }
    }

    fn descend(
        &mut self,
        text: &mut Text,
        bytes: &mut Bytes,
        root: usize,
        region: &Region<Ball>,
        step: Step,
    ) -> Result<()> {
        let part = region.after(&step);
        self.path.push(step);
        let written = self.subtree(text, bytes, root, &part);
        self.path.pop();
        written
    }

    /// The number of an atom, or `None` for one that is zero throughout and so is left out.
    fn number(&mut self, atom: Atom) -> Option<usize> {
        if let Some(&known) = self.numbers.get(&atom) {
            return known;
        }
        let number = (!self.vanishes(atom)).then_some(self.atoms.len());
        self.atoms.extend(number.map(|_| atom));
        self.numbers.insert(atom, number);
        number
    }

    /// Whether this is the fold in the mirror across the one view of a slice.
    fn vanishes(&self, atom: Atom) -> bool {
        let (Atom::Rival(rival), [view, second, third]) = (atom, self.triangle) else {
            return false;
        };
        let is_own = self
            .problem()
            .rival(rival)
            .is_some_and(|(layer, ..)| layer == self.problem().place.layer);
        let is_mirror = |(y, is_rotation): ([Vec3; 3], bool)| {
            let view = &self.problem().lift_all(self.triangle)[0];
            !is_rotation
                && &y[0][0] + &y[1][1] + &y[2][2] == Real::one()
                && apply(&y, view) == neg(view)
        };
        view == second
            && view == third
            && is_own
            && self.weigher.exact.rival(rival).is_ok_and(is_mirror)
    }

    fn write_atoms(&self, text: &mut Text) {
        let (problem, vertices) =
            (self.problem(), self.small.vertices.iter().map(floats).collect_vec());
        let anchor = problem.anchor().isometry.matrix.each_ref().map(floats);
        let (mut edges, mut atoms) = (Vec::new(), text.aside());
        for atom in &self.atoms {
            match *atom {
                Atom::Gap(contact) => {
                    // The end on which the plug vertex lands, if it does, has to be the first of the rim.
                    let (ends @ [start, finish], p) =
                        (self.edges.ends[contact / vertices.len()], contact % vertices.len());
                    let lands =
                        norm(&sub(&apply(&anchor, &vertices[p]), &vertices[finish])) < CLOSE;
                    let edge = (ends, if lands { finish } else { start });
                    let number =
                        edges.iter().position(|known| *known == edge).unwrap_or_else(|| {
                            edges.push(edge);
                            edges.len() - 1
                        });
                    atoms.word('g').words([number, p]);
                }
                Atom::Rival(rival) => {
                    let (anchor, symmetry) =
                        (rival / self.small.places.len(), rival % self.small.places.len());
                    let before = |layer| {
                        problem.layers[..layer].iter().map(|l| l.anchors.len()).sum::<usize>()
                    };
                    match problem.rival(rival) {
                        Some((layer, ..)) if layer == problem.place.layer => {
                            atoms.word('r').word(anchor - before(layer))
                        }
                        _ => atoms.word('d').word(anchor - before(1)),
                    };
                    atoms.word(self.small.places[symmetry]);
                }
            }
        }
        text.list(edges, |text, (ends, end)| {
            let rim = if self.edges.support { vec![end] } else { self.rim(&vertices, ends, end) };
            text.words(ends).word(rim[0]).list_of_words(&rim[1..])
        });
        text.word(self.atoms.len()).word(atoms);
    }

    /// Vertices such that each other one is behind one of them at all three corners. Of the edge's ends it
    /// has at most `end`, and that first.
    fn rim(&self, vertices: &[[f64; 3]], ends: [usize; 2], end: usize) -> Vec<usize> {
        let direction = self.small.chord(ends);
        let normal = |corner: &Vec3| {
            let normal = cross(&floats(&direction), &floats(corner));
            (norm(&normal) > CLOSE || cross(&direction, corner) != Vec3::default())
                .then_some(normal)
        };
        let normals = self.triangle.iter().filter_map(normal).collect_vec();
        let height = |v: usize| normals.iter().map(|normal| dot(normal, &vertices[v])).sum::<f64>();
        let is_behind = |v: usize, other: usize| {
            normals.iter().all(|normal| dot(normal, &sub(&vertices[other], &vertices[v])) > CLOSE)
        };
        let candidates = (0..vertices.len()).filter(|v| *v == end || !ends.contains(v));
        let mut rim = Vec::new();
        for (v, _) in candidates.map(|v| (v, height(v))).sorted_by(|a, b| b.1.total_cmp(&a.1)) {
            if !rim.iter().any(|&other| is_behind(v, other)) {
                rim.push(v);
            }
        }
        rim.sort_by_key(|&v| v != end);
        rim
    }
}
