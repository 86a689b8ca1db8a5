//! Solids outside the catalogue, whose touching poses lie inside regions or form families.

use crate::solids::disguised;
use crate::{Folder, float};

const BOX: &str = "(±1, ±1, ±3)";
const BIFRUSTUM: &str = "under turns-6\norbit 1,0,0\norbit 1/2,0,3/4\norbit 1/2,0,-3/4\n";

/// Asserts that every silhouette gets a verdict, and that `check` finds the same.
#[track_caller]
fn assert_all_decided(points: &str) {
    let folder = Folder::new();
    folder.write("solid.txt", points);
    assert_eq!(folder.verdict("@solid.txt --all"), "passage");
    let checked = folder.json("check @proof", 0);
    let silhouettes = checked["silhouettes"].as_array().unwrap();
    assert!(silhouettes.iter().any(|found| found["verdict"] == "no-passage"));
    assert!(silhouettes.iter().all(|found| found["verdict"] != "undecided"));
}

#[test]
fn a_family_is_closed_in_the_field_of_the_solid() {
    assert_all_decided(BIFRUSTUM);
}

#[test]
fn a_family_is_closed_in_any_frame() {
    assert_all_decided(&disguised("bilunabirotunda"));
    assert_all_decided(&disguised("tetrakis-hexahedron"));
}

#[test]
fn a_family_is_closed_in_the_small_triangles_of_a_shard() {
    let folder = Folder::new();
    for index in 0..3 {
        folder.json(&format!("decide j91 --all --shard {index}/3 --certificate @{index}"), 0);
    }
    assert_eq!(folder.json("merge @0 @1 @2 --output @all", 0)["valid"], true);
}

#[test]
fn long_weights_in_a_field_of_high_degree_do_not_split_their_triangle_for_ever() {
    assert_all_decided(&disguised("disphenocingulum"));
}

#[test]
fn a_corner_that_sees_an_edge_as_a_point_is_closed() {
    assert_all_decided("0 0 1\n0 0 3\n0 1 0\n0 2 1\n0 2 3\n1 0 0\n2 3 3\n3 3 1\n");
}

#[test]
fn a_family_of_best_poses_is_closed_at_its_scale_and_no_lower() {
    let folder = Folder::new();
    folder.write("box.txt", BOX);
    for scale in ["1.414214", "sqrt(2)+1e-30", "sqrt(2)"] {
        assert_eq!(folder.verdict(&format!("@box.txt --scale {scale}")), "no-passage");
    }
    for scale in ["1.414213", "sqrt(2)-1e-30"] {
        assert_eq!(folder.verdict(&format!("@box.txt --scale {scale} --no-search")), "passage");
    }
}

#[test]
fn the_box_has_its_number_exactly() {
    let folder = Folder::new();
    folder.write("box.txt", BOX);
    let exact = &folder.json("nieuwland @box.txt --exact --certificate @proof", 0)["exact"];
    assert!(exact["proved"] == true && exact["expression"] == "sqrt(2)", "{exact}");
    assert_eq!(folder.json("check @proof", 0)["exact"]["proved"], true);
}

#[test]
fn a_flat_top_is_enclosed_to_the_default_width() {
    let folder = Folder::new();
    folder.write("flat.txt", "-5 9 -7\n-1 -6 6\n5 6 3\n-3 -6 6\n");
    let bounds = folder.json("nieuwland @flat.txt --certificate @proof", 0);
    assert!(float(&bounds["upper"]) - float(&bounds["lower"]) < 1.001e-6);
    assert_eq!(folder.json("check @proof", 0)["upper"], bounds["upper"]);
}

#[test]
fn a_passage_too_thin_for_floating_point_is_found_behind_a_stall() {
    let folder = Folder::new();
    // The star is Rupert from 1/√3 = 0.57735… on, and the room grows like the cube of the distance.
    for (a, room) in [("7391/12800", 1e-12), ("0.57737", 1e-14)] {
        let star = format!("let a = {a}\nunder even-signs\norbit 1,1,1\norbit -a,-a,-a\n");
        folder.write("star.txt", star);
        assert_eq!(folder.verdict("@star.txt --silhouette 2"), "passage");
        let report = folder.json("check @proof", 0);
        assert!(report["passage"]["room"]["growth"].as_f64().unwrap() < room, "{report}");
    }
}

#[test]
fn a_long_thin_solid_is_decided_or_its_stall_names_the_limit() {
    let folder = Folder::new();
    folder.write("long.txt", "(±1, ±1, ±1e4)");
    assert_eq!(folder.verdict("@long.txt --scale 1.5"), "no-passage");
    folder.write("longer.txt", "(±1, ±1, ±1e20)");
    let run = folder.run("decide @longer.txt --scale 1.5 --shard 0/1");
    assert!(run.status == 3 && run.stdout.contains("a million times as long"), "{}", run.stdout);
}
