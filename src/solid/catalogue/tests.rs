//! The catalogue's solids have the shapes that their families promise.

use super::*;
use crate::algebra::number::Real;
use crate::algebra::number::vector::{cross, dot, sub};
use crate::solid::tests::named;
use itertools::Itertools;

/// The squared distances between the vertices of a face that are `step` apart.
fn chords(solid: &Solid, face: &[usize], step: usize) -> Vec<Real> {
    let vertex = |i: usize| &solid.vertices()[face[i % face.len()]];
    let chords = (0..face.len()).map(|i| sub(vertex(i), vertex(i + step)));
    chords.map(|chord| dot(&chord, &chord)).collect()
}

/// A convex polygon with equal sides and equal short diagonals has equal angles.
fn has_regular_faces(solid: &Solid) -> bool {
    let is_even = |face: &Vec<usize>, step| chords(solid, face, step).iter().all_equal();
    let mut faces = solid.faces().iter();
    faces.all(|face| is_even(face, 1) && is_even(face, 2))
}

fn is_vertex_transitive(solid: &Solid) -> bool {
    let images = solid.symmetries().iter().map(|g| g.permutation[0]);
    images.unique().count() == solid.vertices().len()
}

fn solids(of: &str) -> impl Iterator<Item = Solid> {
    family(of).unwrap().into_iter().map(|entry| named(&entry.name))
}

#[test]
fn the_johnson_solids_are_92_different_solids_with_exactly_regular_faces() {
    let mut shapes = std::collections::HashSet::new();
    for solid in solids("johnson") {
        assert!(has_regular_faces(&solid), "{}", solid.name());
        assert!(!is_vertex_transitive(&solid), "{}", solid.name());
        assert!(solid.notes().is_empty(), "{}", solid.name());
        let vertices = solid.vertices().iter().map(crate::algebra::number::floats);
        let pairs = vertices.collect_vec().into_iter().array_combinations();
        let edge = chords(&solid, &solid.faces()[0], 1)[0].to_f64();
        let squares = pairs.map(|[a, b]| dot(&sub(&a, &b), &sub(&a, &b)) / edge);
        let shape = squares.map(|x| (x * 1e4).round() as i64).sorted();
        shapes.insert(shape.collect_vec());
    }
    assert_eq!(shapes.len(), 92);
    assert!(!has_regular_faces(&named("rhombic-dodecahedron")));
}

#[test]
fn the_uniform_solids_have_regular_faces_and_one_kind_of_vertex() {
    let families = ["platonic", "archimedean", "prism", "antiprism"];
    for solid in families.into_iter().flat_map(solids) {
        assert!(has_regular_faces(&solid), "{}", solid.name());
        assert!(is_vertex_transitive(&solid), "{}", solid.name());
    }
}

#[test]
fn each_dual_has_its_vertices_at_the_poles_of_the_faces() {
    let pairs =
        [("archimedean", "catalan"), ("prism", "dipyramid"), ("antiprism", "trapezohedron")];
    for (primal, dual) in pairs.iter().flat_map(|(a, b)| solids(a).zip(solids(b))) {
        let (mut normals, mut vertices) = (primal.normals().to_vec(), primal.vertices().to_vec());
        let mut poles = dual.vertices().to_vec();
        let all = itertools::chain!(&mut normals, &mut vertices, &mut poles);
        Real::unify(all.flatten()).unwrap();
        assert_eq!(poles.len(), normals.len());
        let product = |(normal, face): (&Vec3, &Vec<usize>)| {
            let is_pole = |pole: &&Vec3| {
                dot(pole, normal).sign().is_gt() && cross(pole, normal).iter().all(Real::is_zero)
            };
            dot(poles.iter().find(is_pole).unwrap(), &vertices[face[0]])
        };
        let mut products = normals.iter().zip(primal.faces()).map(product);
        assert!(products.all_equal(), "{}", dual.name());
    }
}

#[test]
fn names_ignore_case_and_separators() {
    let cases = [
        ("Snub Cube", "snub-cube"),
        ("TRUNCATED_cube", "truncated-cube"),
        ("J1", "square-pyramid"),
        ("j 92", "triangular-hebesphenorotunda"),
        ("Triangular Bipyramid", "triangular-dipyramid"),
        ("Prism 7", "prism-7"),
        ("antiprism_04", "antiprism-4"),
        ("hexagonal prism", "prism-6"),
        ("square antiprism", "antiprism-4"),
        ("Hexahedron", "cube"),
        ("hexakis icosahedron", "disdyakis-triacontahedron"),
        ("strombic hexacontahedron", "deltoidal-hexecontahedron"),
        ("small rhombicuboctahedron", "rhombicuboctahedron"),
        ("great rhombicosidodecahedron", "truncated-icosidodecahedron"),
        ("trigonal trapezohedron", "trapezohedron-3"),
        ("Johnson 1", "square-pyramid"),
    ];
    for (typed, name) in cases {
        assert_eq!(named(typed).name(), name);
    }
    for unknown in ["", "cube.txt", "j", "prism", "prism-5.off", "./cube"] {
        assert!(get(unknown).is_none(), "{unknown}");
    }
}

#[test]
fn every_synonym_names_a_solid_and_stars_are_explained() {
    for synonym in names::synonyms() {
        assert!(is_synonym(&synonym) && points(&synonym).unwrap().is_ok(), "{synonym}");
    }
    assert!(entries().iter().all(|entry| !is_synonym(&entry.name)));
    assert!(named("great-rhombicuboctahedron").notes()[0].contains("nonconvex"));
    let message = get("great dodecahedron").unwrap().unwrap_err().to_string();
    assert!(message.contains("not convex"), "{message}");
}

#[test]
fn numbers_out_of_range_are_refused() {
    let past = format!("antiprism-{}", LONGEST_SERIES + 1);
    let huge = format!("prism-{}", "9".repeat(30));
    for name in ["prism-2", "dipyramid-0", "prism-N", &past, &huge] {
        let message = get(name).unwrap().unwrap_err().to_string();
        assert!(message.contains("from 3 to the limit"), "{message}");
    }
    for name in ["j0", "j93"] {
        let message = get(name).unwrap().unwrap_err().to_string();
        assert!(message.contains("j1 to j92"), "{message}");
    }
    let longest = named(&format!("prism-{LONGEST_SERIES}"));
    assert_eq!(longest.symmetries().len(), 4 * LONGEST_SERIES);
}

#[test]
fn near_misses_get_a_suggestion() {
    let cases = [
        ("cbue", Some("cube")),
        ("snub dodecahedran", Some("snub-dodecahedron")),
        ("antiprsm-7", Some("antiprism-7")),
        ("prism", Some("prism-5")),
        ("nopert", Some("noperthedron")),
        ("great rhombicosidodecahedran", Some("great-rhombicosidodecahedron")),
        ("truncated rhombicosidodecahedron", None),
        ("teapot", None),
        ("", None),
    ];
    for (typed, meant) in cases {
        assert_eq!(suggest(typed).as_deref(), meant, "{typed}");
    }
}

#[test]
fn families_have_their_sizes() {
    let sizes = FAMILIES.map(|name| family(name).unwrap().len());
    assert_eq!(sizes, [5, 13, 13, 92, 7, 10, 10, 10, 10]);
    assert_eq!(family("All").unwrap().len(), 130);
    assert_eq!(family("prisms").unwrap(), family("prism").unwrap());
    assert!(family("keplerian").is_err());
}

#[test]
fn the_points_of_a_name_are_the_vertices_of_its_solid() {
    for solid in
        ["all", "prism", "antiprism", "dipyramid", "trapezohedron"].into_iter().flat_map(solids)
    {
        assert_eq!(points(solid.name()).unwrap().unwrap().1.len(), solid.vertices().len());
    }
}
