//! Writes down the symmetries of a solid, and its cells or its domain, as the checker wants them.
//! Floating point finds the stabilisers, the neighbours and the walls; the checker verifies them exactly.

use super::polygon::behind;
use super::setting::{is_first, opposites};
use super::tuning::{CENTRES, CLOSE, FLATTEST_FRAME, LEAST_MOVE, SHORTEST_SIDE};
use crate::algebra::number::vector::{
    Matrix, add, apply, cross, det, dot, identity, neg, norm, scaled, sub, unit,
};
use crate::algebra::number::{Real, Vec3, floats};
use crate::kernel::certificate::{CellText, Domain, Image, Neighbour, NumberText, Record};
use crate::kernel::check::same_view;
use crate::silhouette::Silhouette;
use crate::solid::Solid;
use itertools::{Itertools, iproduct};
use rayon::prelude::*;

/// The maps `±g` of views, without repeats.
fn images(solid: &Solid) -> Vec<(Image, Matrix<f64>)> {
    let signs: &[bool] = if solid.is_centrally_symmetric() { &[false] } else { &[false, true] };
    let image = |((symmetry, g), &negate): ((usize, &crate::solid::Symmetry), &bool)| {
        let matrix = g.matrix.each_ref().map(floats);
        (Image { symmetry, negate }, if negate { matrix.each_ref().map(neg) } else { matrix })
    };
    iproduct!(solid.symmetries().iter().enumerate(), signs).map(image).collect()
}

fn record(solid: &Solid, cells: Vec<CellText>, domain: Option<Box<Domain>>) -> Record {
    let symmetries = solid.symmetries().iter().map(|g| g.permutation.clone()).collect();
    Record::Atlas { symmetries, cells, domain }
}

/// The atlas of a fundamental domain of the maps `±g`: the one with the shortest walls and cuts.
pub fn of_domain(solid: &Solid) -> Record {
    let (images, opposites) = (images(solid), opposites(solid));
    let sketches = CENTRES.iter().filter_map(|centre| Sketch::new(&images[1..], centre));
    let Sketch { centre, maps, frame, .. } =
        sketches.min_by(|a, b| a.perimeter.total_cmp(&b.perimeter)).unwrap_or_default();
    let centre = centre.map(Real::from);
    let wall = |map: Image| {
        let moved = apply(&solid.symmetries()[map.symmetry].matrix, &centre);
        if map.negate { add(&centre, &moved) } else { sub(&centre, &moved) }
    };
    let edges = solid.edges().iter().flat_map(|&[v, w]| [[v, w], [w, v]]);
    let domain = Domain {
        edges: edges.filter(|&ends| is_first(opposites.as_deref(), ends)).collect(),
        frame: NumberText::matrix(&frame.map_or_else(identity, |frame| dual(&frame.map(wall)))),
        centre: NumberText::vector(&centre),
        maps,
    };
    record(solid, Vec::new(), Some(Box::new(domain)))
}

/// The edges of the cone that three walls bound.
fn dual<T: crate::algebra::number::vector::Scalar>([a, b, c]: &Matrix<T>) -> Matrix<T> {
    [cross(b, c), cross(c, a), cross(a, b)]
}

/// A candidate for the domain, in floating point: the views that are nearer to `centre` than to any
/// image of it. The default is the whole sphere.
#[derive(Default)]
struct Sketch {
    centre: [i32; 3],
    /// The maps that give it a wall.
    maps: Vec<Image>,
    /// Three of them whose walls bound a cone, if there are such.
    frame: Option<[Image; 3]>,
    /// The length of its walls and of the cuts that the frame makes in it.
    perimeter: f64,
}

impl Sketch {
    fn new(images: &[(Image, Matrix<f64>)], centre: &[i32; 3]) -> Option<Self> {
        let z = unit(&centre.map(f64::from));
        let outward =
            images.iter().map(|(map, matrix)| (*map, sub(&apply(matrix, &z), &z))).collect_vec();
        let walls =
            outward.iter().map(|(map, wall)| (norm(wall) > LEAST_MOVE).then(|| (*map, unit(wall))));
        let mut walls: Vec<_> = walls.collect::<Option<_>>()?;
        let sides = |frame: Matrix<f64>, walls: &[(Image, [f64; 3])]| {
            let cone = |signs: i32| {
                [0, 1, 2].map(|k| scaled(&unit(&frame[k]), &f64::from(1 - 2 * (signs >> k & 1))))
            };
            let polygons =
                (0..8).map(|signs| behind(&cone(signs), walls.iter().map(|wall| wall.1)));
            let corners = polygons.map(|polygon| polygon.iter().map(unit).collect_vec());
            let sides =
                corners.map(|corners| corners.into_iter().circular_tuple_windows().collect_vec());
            let is_open = |sides: &Vec<(_, _)>| {
                sides.iter().filter(|(a, b)| norm(&sub(a, b)) > SHORTEST_SIDE).count() > 2
            };
            sides
                .filter(is_open)
                .flatten()
                .filter(|(a, b)| norm(&sub(a, b)) > SHORTEST_SIDE)
                .collect_vec()
        };
        let all = sides(identity(), &walls);
        walls.retain(|(_, wall)| {
            all.iter().any(|(a, b)| dot(wall, a).abs().max(dot(wall, b).abs()) < CLOSE)
        });
        let volume = |[a, b, c]: &[&(Image, [f64; 3]); 3]| det(&a.1, &b.1, &c.1).abs();
        let triples =
            walls.iter().array_combinations().filter(|triple| volume(triple) > FLATTEST_FRAME);
        let frame = triples.max_by(|a, b| volume(a).total_cmp(&volume(b)));
        let sides = frame.map_or(all, |frame| sides(dual(&frame.map(|wall| wall.1)), &walls));
        Some(Self {
            centre: *centre,
            maps: walls.iter().map(|wall| wall.0).collect(),
            frame: frame.map(|frame| frame.map(|wall| wall.0)),
            perimeter: sides.iter().map(|(a, b)| norm(&sub(a, b))).sum(),
        })
    }
}

/// The atlas of one view, whose shadow has the corners `cycle`.
pub fn of_view(solid: &Solid, cycle: Vec<usize>) -> Record {
    let centre = NumberText::vector(&[0; 3].map(Real::from));
    record(
        solid,
        vec![CellText {
            cycle,
            corners: Vec::new(),
            stabiliser: Vec::new(),
            centre,
            neighbours: Vec::new(),
        }],
        None,
    )
}

/// The atlas of these classes. With `whole`, they are all there are, and get their neighbours.
pub fn of_classes(solid: &Solid, classes: &[Silhouette], whole: bool) -> Record {
    let images = images(solid);
    let outlines =
        classes.iter().map(|class| class.corners.iter().map(floats).collect()).collect_vec();
    let finder = NeighbourFinder::new(solid, &outlines, &images);
    let cell = |(class, outline): (&Silhouette, &Vec<[f64; 3]>)| {
        let fixes = |(image, _): &&(Image, Matrix<f64>)| {
            let permutation = &solid.symmetries()[image.symmetry].permutation;
            let moved = apply(&solid.symmetries()[image.symmetry].matrix, &class.view);
            let moved = if image.negate { neg(&moved) } else { moved };
            class.cycle.iter().all(|&v| class.cycle.contains(&permutation[v]))
                && class.walls.iter().all(|wall| dot(wall, &moved).sign().is_gt())
        };
        let sides = (0..outline.len()).filter(|_| whole);
        CellText {
            cycle: class.cycle.clone(),
            corners: class.corners.iter().map(NumberText::vector).collect(),
            stabiliser: images.iter().skip(1).filter(fixes).map(|(image, _)| *image).collect(),
            centre: NumberText::vector(&centre(&class.corners)),
            neighbours: sides.filter_map(|side| finder.across(classes, class, side)).collect(),
        }
    };
    record(solid, classes.par_iter().zip(&outlines).map(cell).collect(), None)
}

/// A point of the cell that none of its symmetries is likely to fix.
fn centre(corners: &[Vec3]) -> Vec3 {
    let weighted =
        corners.iter().zip([61, 17, 7]).map(|(corner, weight)| scaled(corner, &Real::from(weight)));
    weighted.fold([0; 3].map(Real::from), |sum, corner| add(&sum, &corner))
}

/// Looks up sides of cells by their middles, which are sorted by their first coordinate.
struct NeighbourFinder<'a> {
    solid: &'a Solid,
    images: &'a [(Image, Matrix<f64>)],
    sides: Vec<CellSide>,
}

struct CellSide {
    middle: [f64; 3],
    cell: usize,
    side: usize,
}

fn middle(a: &[f64; 3], b: &[f64; 3]) -> [f64; 3] {
    add(&unit(a), &unit(b))
}

impl<'a> NeighbourFinder<'a> {
    fn new(
        solid: &'a Solid,
        outlines: &[Vec<[f64; 3]>],
        images: &'a [(Image, Matrix<f64>)],
    ) -> Self {
        let mut sides = Vec::new();
        for (cell, outline) in outlines.iter().enumerate() {
            let ends = outline.iter().circular_tuple_windows().enumerate();
            sides.extend(ends.map(|(side, (a, b))| CellSide { middle: middle(a, b), cell, side }));
        }
        sides.sort_by(|a, b| a.middle[0].total_cmp(&b.middle[0]));
        Self { solid, images, sides }
    }

    /// Cells can be thinner than floating point resolves, so each candidate is tested exactly.
    fn across(&self, classes: &[Silhouette], class: &Silhouette, side: usize) -> Option<Neighbour> {
        let (a, b) = (&class.corners[side], &class.corners[(side + 1) % class.corners.len()]);
        let target = middle(&floats(a), &floats(b));
        self.images.iter().find_map(|&(image, ref matrix)| {
            let source = apply(&crate::algebra::number::vector::transpose(matrix), &target);
            let start = self.sides.partition_point(|side| side.middle[0] < source[0] - CLOSE);
            let window =
                self.sides[start..].iter().take_while(|side| side.middle[0] < source[0] + CLOSE);
            let mut near = window.filter(|side| norm(&sub(&side.middle, &source)) < CLOSE);
            let &CellSide { cell, .. } = near.find(|&&CellSide { cell, side, .. }| {
                let corner = |step: usize| {
                    let corners = &classes[cell].corners;
                    let moved = apply(
                        &self.solid.symmetries()[image.symmetry].matrix,
                        &corners[(side + step) % corners.len()],
                    );
                    if image.negate { neg(&moved) } else { moved }
                };
                let (p, q) = (corner(0), corner(1));
                let shared = |p, q| same_view(a, p) && same_view(b, q);
                det(a, b, &corner(2)).sign().is_lt() && (shared(&p, &q) || shared(&q, &p))
            })?;
            Some(Neighbour { cell, image })
        })
    }
}
