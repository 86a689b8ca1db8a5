//! Each kind of touching pose that a proof at scale 1 meets, next to a passage that is barely there.

use crate::Folder;
use crate::solids::disguised;

/// Murphy's Septopert M18, with its apex at `(apex, apex, apex)`.
fn m18(apex: &str) -> String {
    format!("-18 9 9\n9 -18 9\n9 9 -18\n3 3 17\n3 17 3\n17 3 3\n{apex} {apex} {apex}\n")
}

/// Asserts that the silhouette has no passage at scale 1, and one just below.
#[track_caller]
fn assert_closed(solid: &str, silhouette: usize) {
    let (folder, question) = (Folder::new(), format!("{solid} --silhouette {silhouette}"));
    assert_eq!(folder.verdict(&format!("{question} --no-search")), "no-passage");
    assert_eq!(folder.verdict(&format!("{question} --no-search --scale 1-1e-9")), "passage");
}

#[test]
fn an_arc_of_special_views_is_closed_until_the_apex_moves() {
    let folder = Folder::new();
    folder.write("m18.txt", m18("-9"));
    folder.write("turned.txt", disguised(&folder.path("m18.txt")));
    assert_eq!(folder.verdict("@turned.txt"), "no-passage");
    folder.write("moved.txt", m18("-9.01"));
    assert_eq!(folder.verdict("@moved.txt --no-search"), "passage");
}

#[test]
fn an_isolated_touching_pose_is_closed_at_a_corner_on_a_wall_and_inside_a_cell() {
    assert_closed("tetrakis-hexahedron", 3);
    assert_closed("tetrakis-hexahedron", 4);
    assert_closed("gyroelongated-square-dipyramid", 4);
}

#[test]
fn a_family_of_views_that_ends_in_the_identity_is_closed() {
    assert_closed("tetrakis-hexahedron", 0);
}

#[test]
fn a_family_of_views_times_turns_is_closed() {
    assert_closed("bilunabirotunda", 4);
    assert_closed("triangular-orthobicupola", 2);
}

#[test]
fn a_copy_that_moves_the_centre_is_closed() {
    assert_eq!(Folder::new().verdict("j77 --silhouette 5 --no-search"), "no-passage");
}

#[test]
fn a_passage_that_begins_at_the_identity_is_found() {
    for (solid, silhouette) in [("truncated-icosahedron", 0), ("truncated-tetrahedron", 1)] {
        let question = format!("{solid} --silhouette {silhouette} --no-search");
        assert_eq!(Folder::new().verdict(&question), "passage");
    }
}

#[test]
fn a_hole_that_can_spin_about_its_diameter_is_closed_at_its_threshold() {
    let folder = Folder::new();
    assert_eq!(folder.verdict("j2 --scale 1/sin(2*pi/5)"), "no-passage");
    assert_eq!(folder.verdict("j2 --scale 1/sin(2*pi/5)-1e-30"), "passage");
}

#[test]
fn a_rounded_top_on_the_side_of_a_triangle_is_closed() {
    // The dodecahedron's best view lies in a mirror plane, which bounds the domain.
    let number = "root(2025*x^8-11970*x^6+17009*x^4-9000*x^2+2000,1,1.02)";
    let folder = Folder::new();
    assert_eq!(folder.verdict(&format!("dodecahedron --scale {number}+1e-40")), "no-passage");
    assert_eq!(folder.verdict(&format!("dodecahedron --scale {number}-1e-40")), "passage");
}

#[test]
fn a_corner_whose_games_are_all_but_singular_is_closed() {
    assert_closed("pentagonal-gyrobicupola", 3);
    assert_closed("metabidiminished-icosahedron", 6);
}

#[test]
fn shadows_that_coincide_where_the_solids_share_no_edges_are_closed() {
    assert_closed("deltoidal-hexecontahedron", 0);
}

#[test]
fn an_arc_whose_loose_turns_vary_with_the_view_and_end_at_a_chord_is_closed() {
    assert_closed("diminished-rhombicosidodecahedron", 7);
}

#[test]
fn a_family_that_ends_in_a_point_is_closed() {
    assert_closed("ruperthedron", 96);
}

#[test]
fn an_arc_with_a_special_view_inside_is_closed() {
    assert_closed("j78", 47);
}

#[test]
fn a_resting_copy_that_is_loose_at_the_view_of_its_mirror_is_closed() {
    assert_closed("j78", 68);
}

#[test]
fn a_triangle_with_two_resting_corners_is_not_cut_into_slivers() {
    assert_closed("tridiminished-icosahedron", 4);
}
