//! The solid, its symmetries, and the cells that cover the views.

use super::*;
use crate::algebra::number::vector::{add, apply, det, neg};
use crate::algebra::number::{Real, floats};
use crate::kernel::certificate::Image;
use crate::kernel::check::Rejection::*;
use crate::kernel::check::body::Body;
use crate::kernel::check::same_view;
use itertools::{Itertools, iproduct};
use rand::{RngExt, SeedableRng};

#[test]
fn a_moved_vertex_breaks_the_symmetries() {
    for vertex in 0..12 {
        let moved =
            atlas_of(NIEUWLAND).fault(|p| p.statement.vertices[vertex][1] = number("1/1000000"));
        assert!(matches!(moved, FalseSymmetry(_)));
    }
}

#[test]
fn a_symmetry_is_an_isometry_that_permutes_the_vertices() {
    let proof = atlas_of(NIEUWLAND);
    assert!(matches!(proof.fault(|p| p.atlas().0.extend_from_within(..1)), Malformed(_)));
    for index in [0, 1, 119] {
        assert_eq!(proof.fault(|p| p.atlas().0[index].swap(10, 11)), FalseSymmetry(index));
        assert_eq!(proof.fault(|p| p.atlas().0[index].swap(0, 1)), FalseSymmetry(index));
        assert_eq!(proof.fault(|p| p.atlas().0[index].truncate(11)), FalseSymmetry(index));
        assert_eq!(proof.fault(|p| p.atlas().0[index][11] = 12), FalseSymmetry(index));
    }
}

#[test]
fn a_flat_or_empty_solid_is_refused() {
    let proof = atlas_of(BALANCED);
    assert_eq!(
        proof.fault(|p| p.statement.vertices.iter_mut().for_each(|v| v[2] = number("5"))),
        Flat
    );
    assert_eq!(proof.fault(|p| p.statement.vertices.clear()), Flat);
}

#[test]
fn a_body_is_centred_and_knows_its_reach_and_its_centre_of_symmetry() {
    let points = [[1, 2, 3], [-1, -2, -3], [1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0]];
    let moved = points.map(|point| point.map(|x| Real::from(x + 7)));
    let body = Body::new(&moved, &[(0..6).collect()]).unwrap();
    assert_eq!(body.vertices, points.map(|point| point.map(Real::from)));
    assert!(body.radius == Real::from(6) && !body.is_central);
    let body = Body::new(&moved, &[vec![1, 0, 3, 2, 5, 4]]).unwrap();
    assert!(body.is_central && !body.symmetries[0].is_rotation);
}

#[test]
fn every_edge_supports_the_shadow() {
    for bytes in [NIEUWLAND, SLICE] {
        let proof = atlas_of(bytes);
        let alterations: [fn(&mut Vec<usize>); 5] = [
            |cycle| cycle.reverse(),
            |cycle| cycle.truncate(cycle.len() - 1),
            |cycle| cycle.extend_from_within(..),
            |cycle| cycle.truncate(2),
            Vec::clear,
        ];
        for alter in alterations {
            assert!(matches!(proof.fault(|p| alter(&mut p.cell().cycle)), Unsupported(_)));
        }
        assert!(matches!(proof.fault(|p| p.cell().cycle[1] = 1000), Malformed(_)));
    }
}

#[test]
fn a_cell_is_convex_and_reaches_its_walls() {
    let proof = atlas_of(BALANCED);
    assert_eq!(proof.fault(|p| p.cell().corners.reverse()), CellNotConvex);
    assert_eq!(proof.fault(|p| p.cell().corners.truncate(2)), CellNotConvex);
    assert_eq!(proof.fault(|p| p.cell().corners.extend_from_within(..)), CellNotConvex);
    assert!(matches!(proof.fault(|p| p.cell().corners[0] = vector([0; 3])), Malformed(_)));
    let numbers = proof.checker().unwrap().numbers().clone();
    let count = proof.clone().cell().corners.len();
    for (corner, step) in iproduct!(0..count, [1, count - 1]) {
        // The corner slides along one of its sides, so the other is no wall.
        let shrunk = proof.fault(|p| {
            let corners = &mut p.cell().corners;
            let [here, there] =
                [corner, (corner + step) % count].map(|i| numbers.vector(&corners[i]).unwrap());
            corners[corner] = NumberText::vector(&add(&here, &there));
        });
        assert_eq!(shrunk, NotAWall(if step == 1 { (corner + count - 1) % count } else { corner }));
    }
    // A point in the middle of an edge is on that edge's line for every view, which makes no wall.
    let mut cube = Proof::read(PASSAGE);
    let (corners, centre) = ([[1, 1, 9], [2, 1, 9], [1, 2, 9]].map(vector).into(), vector([0; 3]));
    let points = iproduct!([-1, 1], [-1, 0, 1], [-1, 1]).map(|(x, y, z)| vector([x, y, z]));
    (cube.statement.vertices, cube.statement.silhouette) = (points.collect(), Some(0));
    let cell = certificate::CellText {
        cycle: vec![7, 6, 10, 4, 5, 1],
        corners,
        stabiliser: Vec::new(),
        centre,
        neighbours: Vec::new(),
    };
    assert_eq!(
        cube.fault(|p| p.records =
            vec![Record::Atlas { symmetries: Vec::new(), cells: vec![cell], domain: None }]),
        NotAWall(0)
    );
}

#[test]
fn a_missing_silhouette_is_noticed() {
    let proof = atlas_of(NIEUWLAND);
    assert!(matches!(proof.fault(|p| p.atlas().1.truncate(2)), Uncovered(_)));
    assert!(matches!(proof.fault(|p| p.atlas().1.clear()), Uncovered(_)));
    assert!(matches!(proof.fault(|p| p.cell().neighbours.truncate(2)), Uncovered(2)));
    // A claim about one silhouette or one view has one cell.
    assert!(matches!(atlas_of(BALANCED).fault(|p| p.statement.silhouette = Some(0)), Uncovered(_)));
    assert!(matches!(atlas_of(SLICE).fault(|p| p.atlas().1.extend_from_within(..)), Uncovered(_)));
}

#[test]
fn only_the_true_neighbour_passes() {
    let mut proof = atlas_of(BALANCED);
    let checker = proof.checker().unwrap();
    let atlas = checker.atlas().unwrap();
    let corners = |cell: usize, Image { symmetry, negate }| {
        let turned = atlas.cells[cell]
            .corners
            .iter()
            .map(|u| apply(&atlas.body.symmetries[symmetry].matrix, u));
        turned.map(|u| if negate { neg(&u) } else { u }).sorted().collect_vec()
    };
    let right = proof.cell().neighbours[0];
    for (cell, symmetry, negate) in iproduct!(0..2, 0..24, [false, true]) {
        let image = Image { symmetry, negate };
        proof.cell().neighbours[0] = certificate::Neighbour { cell, image };
        assert_eq!(proof.check().is_ok(), corners(cell, image) == corners(right.cell, right.image));
    }
}

#[test]
fn a_stabiliser_keeps_its_cell() {
    let proof = atlas_of(BALANCED);
    assert_eq!(
        proof.fault(|p| p.cell().stabiliser.push(Image { symmetry: 0, negate: true })),
        FalseStabiliser
    );
    assert!(matches!(proof.fault(|p| p.cell().stabiliser[0].symmetry = 24), Malformed(_)));
    let [u, opposite] = [[1, 2, 3], [-2, -4, -6]].map(|view| view.map(Real::from));
    assert!(same_view(&u, &neg(&opposite)) && !same_view(&u, &opposite));
}

#[test]
fn the_triangles_hold_an_image_of_every_view_whatever_the_centre() {
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    for round in 0..12 {
        let mut proof = atlas_of(if round < 10 { BALANCED } else { NIEUWLAND });
        for cell in proof.atlas().1.iter_mut().filter(|_| round % 11 != 0) {
            cell.centre = vector([0; 3].map(|_| random.random_range(-3..=3)));
        }
        assert_covers(&proof, &mut random);
    }
}

/// Asserts that the open triangles hold an image of each of many views.
pub fn assert_covers(proof: &Proof, random: &mut Random) {
    let checker = proof.checker().unwrap();
    let symmetries = &checker.atlas().unwrap().body.symmetries;
    let matrices = symmetries.iter().map(|g| g.matrix.each_ref().map(floats)).collect_vec();
    let triangles = checker.open().values().map(|t| t.each_ref().map(floats)).collect_vec();
    for _ in 0..200 {
        let view = [0; 3].map(|_| random.random_range(-1.0..1.0));
        assert!(iproduct!(&matrices, [view, neg(&view)], &triangles).any(
            |(g, view, [a, b, c])| {
                let (u, sense) = (apply(g, &view), det(a, b, c));
                [det(a, b, &u), det(b, c, &u), det(c, a, &u)].iter().all(|side| side * sense > 0.0)
            }
        ));
    }
}

#[test]
fn a_symmetry_is_tested_however_many_generators_come_before_it() {
    // Twelve copies of one point have more independent symmetries than are kept as generators.
    let corners = [[1, 0, 0], [0, 2, 0], [0, 0, 3], [1, 1, 1]].into_iter().chain([[0; 3]; 12]);
    let points = corners.map(|point| point.map(Real::from)).collect_vec();
    let swap = |a: usize, b: usize| {
        (0..16)
            .map(|i| {
                if i == a {
                    b
                } else if i == b {
                    a
                } else {
                    i
                }
            })
            .collect()
    };
    let mut swaps = (5..16).map(|i| swap(4, i)).collect_vec();
    assert!(Body::new(&points, &swaps).is_ok());
    swaps.push(swap(3, 4));
    assert_eq!(Body::new(&points, &swaps).err(), Some(FalseSymmetry(11)));
}
