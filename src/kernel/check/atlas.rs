//! The views in question, as triangles: those of cells, or those of one domain.
//!
//! Each cell has the silhouette that it names. That their images cover the sphere is proved by
//! adjacency: if an image of a cell lies across every side of every cell, then the union of all
//! images has no boundary but finitely many corners. A domain needs no such proof, since it is
//! cut out of the whole sphere.

use super::atoms::Edges;
use super::body::{Body, enclose};
use super::cone::{Cone, fan, normalised, same_view};
use super::region::{Arithmetic, Triangle};
use super::rejection::{Checked, Rejection, item, require};
use crate::kernel::arithmetic::Vec3;
use crate::kernel::arithmetic::vector::{Scalar, apply, cross, det, dot, neg, sub};
use crate::kernel::certificate::{self, Domain, Image, Numbers};
use itertools::Itertools;
use rayon::prelude::*;
use std::cell::LazyCell;
use std::cmp::Ordering;

/// The verified symmetries, and triangles that cover the views in question.
pub struct Atlas {
    pub body: Body,
    /// None if the views are those of a domain.
    pub cells: Vec<AtlasCell>,
    /// Those of each cell, or of the domain.
    pub edges: Vec<Edges>,
    /// Those of each cell, or of the domain.
    pub triangles: Vec<Vec<Triangle>>,
}

impl Atlas {
    /// The triangles hold an image of all views but a nowhere dense set.
    pub(super) fn of_domain(body: Body, numbers: &Numbers, text: &Domain) -> Checked<Self> {
        for &[v, w] in &text.edges {
            require(item(&body.vertices, v)? != item(&body.vertices, w)?, Rejection::FalseDomain)?;
        }
        let (frame, centre) = (numbers.matrix(&text.frame)?, numbers.vector(&text.centre)?);
        require(!det(&frame[0], &frame[1], &frame[2]).is_zero(), Rejection::FalseDomain)?;
        let frame: Vec<Vec3> = frame.iter().map(normalised).try_collect()?;
        let mut triangles = Vec::new();
        for cone in 0..8 {
            let corner =
                |k: usize| if cone >> k & 1 == 1 { neg(&frame[k]) } else { frame[k].clone() };
            let octant = Cone::new((0..3).map(corner).collect());
            triangles.extend(fan(&nearest(&body, octant, &text.maps, &centre)?));
        }
        let edges = vec![Edges { ends: text.edges.clone(), support: false }];
        Ok(Self { body, cells: Vec::new(), edges, triangles: vec![triangles] })
    }

    /// Cells whose images cover the whole sphere, or else one cell, which may be that of one view.
    pub(super) fn of_cells(
        body: Body,
        numbers: &Numbers,
        texts: &[certificate::CellText],
        is_whole: bool,
        hole_view: Option<&Vec3>,
    ) -> Checked<Self> {
        require(texts.len() == 1 || (is_whole && !texts.is_empty()), Rejection::Uncovered(0))?;
        let read = |index: usize| match hole_view {
            Some(view) => AtlasCell::slice(&body, &texts[index].cycle, view),
            None => AtlasCell::read(&body, numbers, &texts[index]),
        };
        let (cells, triangles): (Vec<_>, _) = each_cell(texts.len(), read)?.into_iter().unzip();
        if is_whole {
            each_cell(cells.len(), |i| surrounded(&body, &cells, &cells[i], &texts[i].neighbours))?;
        }
        let edges = cells.iter().map(|cell| Edges::around(&cell.cycle)).collect();
        Ok(Self { body, cells, edges, triangles })
    }

    /// The triangles of the domain, if there is one.
    pub fn domain(&self) -> &[Triangle] {
        if self.cells.is_empty() { &self.triangles[0] } else { &[] }
    }
}

/// Verifies all cells in parallel, and reports the first that fails.
fn each_cell<T: Send>(
    count: usize,
    verify: impl Fn(usize) -> Checked<T> + Sync,
) -> Checked<Vec<T>> {
    let one = |index| verify(index).map_err(|cause| cause.at(format!("cell {index}")));
    (0..count).into_par_iter().map(one).collect::<Vec<_>>().into_iter().collect()
}

/// A convex cone of views, for all of which every edge of `cycle` supports the shadow.
pub struct AtlasCell {
    pub cycle: Vec<usize>,
    /// Counter-clockwise, or the one view of a slice.
    pub corners: Vec<Vec3>,
}

fn image(body: &Body, map: Image, view: &Vec3) -> Checked<Vec3> {
    let turned = apply(&item(&body.symmetries, map.symmetry)?.matrix, view);
    Ok(if map.negate { neg(&turned) } else { turned })
}

impl AtlasCell {
    /// The cell of a single view, and its one triangle.
    fn slice(body: &Body, cycle: &[usize], view: &Vec3) -> Checked<(Self, Vec<Triangle>)> {
        let cell = Self { cycle: cycle.to_vec(), corners: vec![view.clone()] };
        supporting(body, cycle, &Cone::new(cell.corners.clone()))?;
        Ok((cell, vec![[view.clone(), view.clone(), view.clone()]]))
    }

    /// A cell, and triangles that hold an image of each of its views.
    fn read(
        body: &Body,
        numbers: &Numbers,
        text: &certificate::CellText,
    ) -> Checked<(Self, Vec<Triangle>)> {
        let corners = text.corners.iter().map(|corner| normalised(&numbers.vector(corner)?));
        let cell = Self { cycle: text.cycle.clone(), corners: corners.try_collect()? };
        let count = cell.corners.len();
        require(count >= 3, Rejection::CellNotConvex)?;
        for (side, wall) in cell.walls().enumerate() {
            let mut others = (2..count).map(|step| &cell.corners[(side + step) % count]);
            require(others.all(|u| dot(&wall, u).sign().is_gt()), Rejection::CellNotConvex)?;
        }
        // A vertex that is on an edge's line all along a side, but not everywhere, is beyond it
        // across that side. So the cell holds all the views that have this silhouette.
        let cone = Cone::new(cell.corners.clone());
        let (_, contacts) = supporting(body, &cell.cycle, &cone)?;
        for side in 0..count {
            let on_side =
                |at: &Vec<bool>| at[side] && at[(side + 1) % count] && at.contains(&false);
            require(contacts.iter().any(on_side), Rejection::NotAWall(side))?;
        }
        let centre = numbers.vector(&text.centre)?;
        for (&map, corner) in text.stabiliser.iter().cartesian_product(&cell.corners) {
            let moved = image(body, map, corner)?;
            let kept = cell.corners.iter().any(|other| same_view(&moved, other));
            require(kept, Rejection::FalseStabiliser)?;
        }
        let polygon = nearest(body, cone, &text.stabiliser, &centre)?;
        require(polygon.len() >= 3, Rejection::FalseStabiliser)?;
        Ok((cell, fan(&polygon).collect()))
    }

    /// The inward normal of each side.
    pub fn walls(&self) -> impl Iterator<Item = Vec3> {
        self.corners.iter().circular_tuple_windows().map(|(a, b)| cross(a, b))
    }

    /// Whether the closed cell holds `view`.
    pub fn holds(&self, view: &Vec3) -> bool {
        self.walls().all(|wall| dot(&wall, view).sign().is_ge())
    }
}

impl Edges {
    /// The pairs of consecutive vertices of a cycle that is known to support the shadow.
    pub fn around(cycle: &[usize]) -> Self {
        let ends = cycle.iter().circular_tuple_windows().map(|(&v, &w)| [v, w]);
        Self { ends: ends.collect(), support: true }
    }
}

/// Verifies that at each corner no vertex is beyond an edge of the cycle, and that each edge has a
/// vertex strictly behind it at some corner, so that its normal is not zero between them.
/// Also returns, for each edge and vertex that ever touch, the corners at which they do.
pub(super) fn supporting(
    body: &Body,
    cycle: &[usize],
    cone: &Cone,
) -> Checked<(Edges, Vec<Vec<bool>>)> {
    require(cycle.len() >= 3 && cycle.iter().all_unique(), Rejection::Unsupported(0))?;
    let (edges, rough) = (Edges::around(cycle), cone.corners.iter().map(enclose).collect_vec());
    let (near, mut contacts, mut signs) = (&body.enclosures, Vec::new(), Vec::new());
    for (edge, &[a, b]) in edges.ends.iter().enumerate() {
        item(near, a.max(b))?;
        let normals = rough.iter().map(|u| cross(&sub(&near[b], &near[a]), u));
        let lines = normals.map(|normal| (normal, dot(&normal, &near[a]))).collect_vec();
        let mut proper = false;
        for v in (0..near.len()).filter(|&v| v != a && v != b) {
            let wall = LazyCell::new(|| body.wall([a, v, b]));
            signs.clear();
            signs.extend(lines.iter().enumerate().map(|(corner, (normal, height))| {
                let rough = dot(normal, &near[v]).minus(height).known_sign();
                let known =
                    rough.or_else(|| cone.is_cut_by(corner, [a, v, b]).then_some(Ordering::Equal));
                known.unwrap_or_else(|| dot(&wall, &cone.corners[corner]).sign())
            }));
            require(!signs.contains(&Ordering::Greater), Rejection::Unsupported(edge))?;
            proper |= signs.contains(&Ordering::Less);
            if signs.contains(&Ordering::Equal) {
                contacts.push(signs.iter().map(|sign| sign.is_eq()).collect());
            }
        }
        require(proper, Rejection::Unsupported(edge))?;
    }
    Ok((edges, contacts))
}

/// The views of a cone that no map takes nearer to `centre`. Of the images of a view under the
/// group that the maps generate, the nearest is such a view.
fn nearest(body: &Body, cone: Cone, maps: &[Image], centre: &Vec3) -> Checked<Vec<Vec3>> {
    let clip = |cone: Cone, &map| cone.clip(sub(centre, &image(body, map, centre)?));
    Ok(maps.iter().try_fold(cone, clip)?.corners)
}

/// Verifies that an image of a cell lies across each side of `cell` and shares all of that side.
fn surrounded(
    body: &Body,
    cells: &[AtlasCell],
    cell: &AtlasCell,
    neighbours: &[certificate::Neighbour],
) -> Checked {
    for (side, (a, b)) in cell.corners.iter().circular_tuple_windows().enumerate() {
        let uncovered = || Rejection::Uncovered(side);
        let neighbour = neighbours.get(side).ok_or_else(uncovered)?;
        let other = cells.get(neighbour.cell).ok_or_else(uncovered)?;
        let corners = other.corners.iter().map(|corner| image(body, neighbour.image, corner));
        let corners: Vec<_> = corners.try_collect()?;
        let across = corners.iter().circular_tuple_windows().any(|(p, q, r)| {
            let shared = |p, q| same_view(a, p) && same_view(b, q);
            (shared(p, q) || shared(q, p)) && det(a, b, r).sign().is_lt()
        });
        require(across, uncovered())?;
    }
    Ok(())
}
