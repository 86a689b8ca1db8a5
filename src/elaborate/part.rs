//! Rewrites the eight trees of one anchor and one triangle, and lists the edges and atoms that they use.

use super::body::SmallBody;
use super::leaf::{self, Site, Weigher};
use super::subtree::Subtree;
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
    /// Where the walk is.
    root: usize,
    bytes: Bytes<'a>,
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
        Self {
            weigher,
            small,
            triangle,
            edges,
            atoms,
            numbers,
            root: 0,
            bytes: Bytes(&[]),
            path,
            leaf,
        }
    }

    fn problem(&self) -> Problem<'a> {
        self.weigher.judge.problem
    }

    /// The part's line, and then one for each of its small trees.
    pub fn rewrite<'t>(
        mut self,
        mut text: Text<'t>,
        trees: &'a [Vec<u8>],
    ) -> Result<Vec<Text<'t>>> {
        let mut roots = Vec::new();
        for (root, tree) in trees.iter().enumerate() {
            (self.root, self.bytes) = (root, Bytes(tree));
            let region = self.problem().region(self.triangle, root, &[]);
            roots.push(self.subtree(text.aside(), &region)?);
        }
        self.write_atoms(text.word("part"));
        text.list(&roots, |text, root| root.write_outline(text));
        Ok([text].into_iter().chain(roots.into_iter().flat_map(Subtree::into_lines)).collect())
    }

    fn subtree<'t>(&mut self, mut text: Text<'t>, region: &Region<Ball>) -> Result<Subtree<'t>> {
        let numbers = &self.problem().layer().numbers;
        // The part for each corner, if that has weight.
        let parts = match self.bytes.node(&mut self.leaf).ok_or(Rejection::BrokenTree)? {
            Node::Leaf => {
                let (edges, triangle, root, path) =
                    (self.edges, self.triangle, self.root, &self.path);
                let terms = self
                    .weigher
                    .terms(&self.leaf, &Site { edges, triangle, root, path, region })?;
                let terms = terms
                    .into_iter()
                    .filter_map(|term| Some((self.number(term.atom)?, term)))
                    .collect();
                leaf::write(&mut text, terms, &self.leaf.squares, numbers, self.small.exponent)?;
                return Ok(Subtree::Small(text));
            }
            // To bisect is to insert the middle. Half 0 has that in place of the second end.
            Node::Split(edge) => {
                let ((i, j), corners) = (EDGES[edge], if edge < SIDES { 3 } else { 4 });
                let mut parts = (0..corners).map(|_| None).collect_vec();
                for (half, corner) in [j, i].into_iter().enumerate() {
                    parts[corner] =
                        Some(self.descend(text.aside(), region, Step::Half(edge, half))?);
                }
                text.word(if edge < SIDES { 'v' } else { 't' });
                text.words(parts.iter().map(|part| if part.is_some() { "1p1" } else { "0p0" }));
                parts
            }
            Node::Insert(weights) => {
                let weights: Arc<[Real]> =
                    weights.iter().map(|weight| numbers.read(weight)).try_collect()?;
                text.word(if weights.len() == SIDES { 'v' } else { 't' });
                weights.iter().fold(&mut text, |text, weight| text.weight(weight, 0));
                let part = |corner: usize| {
                    let step =
                        (!weights[corner].is_zero()).then(|| Step::Insert(weights.clone(), corner));
                    step.map(|step| self.descend(text.aside(), region, step)).transpose()
                };
                (0..weights.len()).map(part).try_collect()?
            }
        };
        Ok(Subtree::join(text, parts))
    }

    fn descend<'t>(
        &mut self,
        text: Text<'t>,
        region: &Region<Ball>,
        step: Step,
    ) -> Result<Subtree<'t>> {
        let part = region.after(&step);
        self.path.push(step);
        let subtree = self.subtree(text, &part);
        self.path.pop();
        subtree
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
                    // The end on which the plug vertex lands, if it does, has to be the first leader.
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
            let leaders =
                if self.edges.support { vec![end] } else { self.leaders(&vertices, ends, end) };
            text.words(ends).word(leaders[0]).list_of_words(&leaders[1..])
        });
        text.word(self.atoms.len()).word(atoms);
    }

    /// Vertices such that each other one is behind one of them at all three corners. Of the edge's ends it
    /// has at most `end`, and that first.
    fn leaders(&self, vertices: &[[f64; 3]], ends: [usize; 2], end: usize) -> Vec<usize> {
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
        let mut leaders = Vec::new();
        for (v, _) in candidates.map(|v| (v, height(v))).sorted_by(|a, b| b.1.total_cmp(&a.1)) {
            if !leaders.iter().any(|&other| is_behind(v, other)) {
                leaders.push(v);
            }
        }
        leaders.sort_by_key(|&v| v != end);
        leaders
    }
}
