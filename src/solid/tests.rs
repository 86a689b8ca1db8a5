//! The hull and the symmetries against naive twins, and in awkward frames.

use super::*;
use crate::algebra::number::parse;
use crate::algebra::number::vector::{apply, compose, det, dot, identity, rotation, transpose};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub fn named(name: &str) -> Solid {
    catalogue::get(name).unwrap().unwrap()
}

/// Points of a grid; a small one gives repeated, collinear and coplanar points.
pub fn grid_points(seed: u64, count: usize, reach: i32) -> Vec<Vec3> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let point = |_| [(); 3].map(|()| Real::from(random.random_range(-reach..=reach)));
    (0..count).map(point).collect()
}

/// The solid shuffled, turned, scaled by `factor` and moved.
pub fn disguised(solid: &Solid, factor: &str) -> Solid {
    let turn = rotation(&[2, -1, 3, 5].map(Real::from));
    let (factor, shift) = (parse(factor).unwrap(), [700, -11, 13].map(Real::from));
    let moved = |v: &Vec3| add(&scaled(&apply(&turn, v), &factor), &shift);
    let mut points = solid.vertices().iter().map(moved).collect_vec();
    points.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(1));
    Solid::new("disguised", points).unwrap()
}

/// The cube with one corner pulled out along its diagonal by 10⁻⁴⁰.
pub fn almost_a_cube() -> Solid {
    let mut points = named("cube").vertices().to_vec();
    points[0] = scaled(&points[0], &parse("1 + 10^(-40)").unwrap());
    Solid::new("almost", points).unwrap()
}

fn counts(solid: &Solid) -> [usize; 5] {
    [
        solid.vertices().len(),
        solid.edges().len(),
        solid.faces().len(),
        solid.symmetries().len(),
        usize::from(solid.is_centrally_symmetric()),
    ]
}

fn integer_solid(points: &[[i32; 3]]) -> Result<Solid> {
    Solid::new("test", points.iter().map(|p| p.map(Real::from)).collect())
}

/// Tries the plane through every three points. A vertex lies in three supporting planes.
fn naive_faces(points: &[Vec3]) -> BTreeSet<BTreeSet<&Vec3>> {
    let mut planes = BTreeSet::new();
    for [a, b, c] in points.iter().array_combinations() {
        let normal = cross(&sub(b, a), &sub(c, a));
        let side = |p: &Vec3| dot(&normal, &sub(p, a)).sign();
        if points.iter().map(side).unique().count() == 2 {
            planes.insert(BTreeSet::from_iter(points.iter().filter(|p| side(p).is_eq())));
        }
    }
    let is_vertex = |p: &&Vec3| planes.iter().filter(|plane| plane.contains(p)).count() >= 3;
    let faces = planes.iter().map(|plane| plane.iter().copied());
    faces.map(|face| face.filter(is_vertex).collect()).collect()
}

#[test]
fn the_hull_equals_its_naive_twin() {
    for seed in 0..60 {
        let points = grid_points(seed, 16, [1, 2, 50][seed as usize % 3]);
        let solid = Solid::new("grid", points.clone()).unwrap();
        let corners = |face: &Vec<usize>| face.iter().map(|&i| &solid.vertices()[i]).collect();
        let faces: BTreeSet<_> = solid.faces().iter().map(corners).collect();
        assert_eq!(faces, naive_faces(&points), "seed {seed}");
        let [vertices, edges, faces, ..] = counts(&solid);
        assert_eq!(vertices + faces, edges + 2);
        for (face, normal) in solid.faces().iter().zip(solid.normals()) {
            let ring = face.iter().map(|&i| &solid.centred()[i]);
            for (a, b, c) in ring.circular_tuple_windows() {
                assert!(dot(normal, a).sign().is_gt());
                assert!(det(normal, &sub(b, a), &sub(c, b)).sign().is_gt());
            }
        }
    }
}

/// Tries every image of a basis of vertices.
fn naive_symmetry_count(solid: &Solid) -> usize {
    let vertices = solid.centred();
    let basis = solid.faces()[0][..3].iter().map(|&i| &vertices[i]);
    let profile = |basis: &[&Vec3], of: &Vec3| basis.iter().map(|b| dot(b, of)).collect_vec();
    let describe = |basis: Vec<&Vec3>| {
        let gram = basis.iter().map(|b| profile(&basis, b)).collect_vec();
        let all = BTreeSet::from_iter(vertices.iter().map(|v| profile(&basis, v)));
        (gram, all)
    };
    let original = describe(basis.collect());
    let images = vertices.iter().permutations(3).map(describe);
    images.filter(|image| *image == original).count()
}

#[test]
fn the_group_equals_its_naive_twin() {
    let points = |seed| {
        let points = grid_points(seed, 4 + seed as usize % 3, 1);
        let images = points.iter().map(|p| match seed % 4 {
            0 => p.clone(),
            1 => neg(p),
            2 => [&p[1], &p[0], &p[2]].map(Real::clone),
            _ => [-&p[0], -&p[1], p[2].clone()],
        });
        images.chain(points.clone()).collect()
    };
    let solids = (0..48).filter_map(|seed| Solid::new("", points(seed)).ok());
    let mut orders = BTreeSet::new();
    for solid in solids {
        assert_eq!(solid.symmetries().len(), naive_symmetry_count(&solid));
        orders.insert(solid.symmetries().len());
    }
    assert!(orders.len() >= 3, "{orders:?}");
}

#[test]
fn symmetries_are_what_they_claim() {
    for name in ["tetrahedron", "snub-cube", "icosahedron", "j10", "j84"] {
        let solid = disguised(&named(name), "1/7");
        let group = solid.symmetries();
        assert_eq!(group[0].matrix, identity());
        assert!(group.iter().map(|g| &g.permutation).all_unique());
        for g in group {
            let [a, b, c] = &g.matrix;
            assert_eq!(compose(&g.matrix, &transpose(&g.matrix)), identity());
            assert_eq!(det(a, b, c).sign().is_gt(), g.is_rotation);
            for (vertex, &image) in solid.centred().iter().zip(&g.permutation) {
                assert_eq!(apply(&g.matrix, vertex), solid.centred()[image]);
            }
        }
    }
}

#[test]
fn counts_do_not_depend_on_frame_size_or_order() {
    for name in ["cube", "truncated-tetrahedron", "snub-cube", "j64", "j86"] {
        let solid = named(name);
        for factor in ["3/7", "-1", "10^(-400)", "10^400"] {
            assert_eq!(counts(&disguised(&solid, factor)), counts(&solid), "{name}");
        }
    }
}

#[test]
fn a_change_far_below_rounding_splits_faces_and_breaks_symmetry() {
    assert_eq!(counts(&named("cube")), [8, 12, 6, 48, 1]);
    assert_eq!(counts(&almost_a_cube()), [8, 15, 9, 6, 0]);
}

#[test]
fn repeated_and_inner_points_go_with_a_note_and_the_order_stays() {
    let corners = [[0, 0, 6], [6, 0, 0], [0, 0, 0], [0, 6, 0]];
    let others = [[1, 1, 1], [3, 0, 0], [2, 2, 2]];
    let solid = integer_solid(&[&others[..], &corners, &corners[..1]].concat()).unwrap();
    assert_eq!(solid.vertices(), corners.map(|p| p.map(Real::from)));
    assert_eq!(solid.notes()[0], "dropped 1 repeated point");
    assert!(solid.notes()[1].starts_with("dropped 3 points in the interior"));
    assert!(integer_solid(&corners).unwrap().notes().is_empty());
}

#[test]
fn input_without_volume_is_refused() {
    let cases: [(&[[i32; 3]], &str); 4] = [
        (&[], "empty"),
        (&[[1, 2, 3], [1, 2, 3]], "single point"),
        (&[[0, 0, 0], [1, 1, 1], [2, 2, 2], [5, 5, 5]], "one line"),
        (&[[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, -1]], "one plane"),
    ];
    for (points, cause) in cases {
        let message = integer_solid(points).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_thousand_points_of_a_sphere_are_all_vertices() {
    let on_sphere = |q: &Vec3| {
        let [x, y, z] = q.clone();
        let q = [Real::from(500_000), x, y, z];
        scaled(&rotation(&q)[0], &(Real::one() / dot(&q, &q)))
    };
    let points = grid_points(0, 1000, 1_000_000);
    let solid = Solid::new("sphere", points.iter().map(on_sphere).collect()).unwrap();
    assert_eq!(counts(&solid), [1000, 2994, 1996, 1, 0]);
}

#[test]
fn numbers_join_the_field_of_a_solid() {
    let solid = named("icosahedron");
    let mut numbers = [parse("sqrt(2)").unwrap()];
    let joined = solid.with_numbers(&mut numbers).unwrap();
    let stretched = scaled(&joined.normals()[0], &numbers[0]);
    let square = |v: &Vec3| dot(v, v);
    let doubled = square(&joined.normals()[0]) * Real::from(2);
    assert_eq!(square(&stretched), doubled);
    assert_eq!(joined.faces(), solid.faces());
}
