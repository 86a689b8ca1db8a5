//! Each of the prover's remedies on a run that needs it, their counters, and the causes of stalls.

use crate::Folder;
use serde_json::Value;

/// The `tries` or the `successes` of a technique.
fn count(report: &Value, name: &str, key: &str) -> u64 {
    let counters = report["stats"].as_array().unwrap();
    counters.iter().find(|counter| counter["name"] == name).unwrap()[key].as_u64().unwrap()
}

/// Asserts that a remedy succeeds in a run that ends with this verdict.
#[track_caller]
fn assert_serves(remedy: &str, question: &str, verdict: &str) {
    assert_serves_in(&Folder::new(), remedy, question, verdict);
}

#[track_caller]
fn assert_serves_in(folder: &Folder, remedy: &str, question: &str, verdict: &str) {
    let report = folder.json(&format!("decide {question} --no-search --stats"), 0);
    assert_eq!(report["verdict"], verdict);
    let successes = count(&report, remedy, "successes");
    assert!(0 < successes && successes <= count(&report, remedy, "tries"));
}

/// The report of a run that stalls, and its first stall. A shard does not go on to larger scales.
#[track_caller]
fn stalled(folder: &Folder, question: &str) -> (Value, Value) {
    let report = folder.json(&format!("decide {question} --no-search --stats --shard 0/1"), 3);
    let stall = report["silhouettes"][0]["stalls"][0].clone();
    (report, stall)
}

#[test]
fn chords_close_a_hole_that_can_spin() {
    assert_serves("chords", "j2 --scale 1/sin(2*pi/5)", "no-passage");
}

#[test]
fn resting_copies_get_anchors() {
    assert_serves("resting-copies", "rhombicosidodecahedron", "no-passage");
}

#[test]
fn pins_close_the_identity() {
    assert_serves("pins", "tetrakis-hexahedron --silhouette 4", "no-passage");
}

#[test]
fn a_corner_leaf_closes_a_touching_corner() {
    assert_serves("corner-leaf", "tetrakis-hexahedron --silhouette 3", "no-passage");
}

#[test]
fn an_arc_leaf_closes_an_arc_whose_weights_are_quadratic() {
    assert_serves("arc-leaf", "diminished-rhombicosidodecahedron --silhouette 21", "no-passage");
}

#[test]
fn an_arc_of_touching_views_ends_at_a_chord_axis() {
    assert_serves("chord-axis", "diminished-rhombicosidodecahedron --silhouette 7", "no-passage");
}

#[test]
fn a_mirror_leaf_closes_the_view_of_a_mirror() {
    assert_serves("mirror-leaf", "j78 --silhouette 68", "no-passage");
}

#[test]
fn a_passage_is_found_beside_a_touching_corner() {
    assert_serves("corner-passage", "truncated-tetrahedron --silhouette 1", "passage");
}

#[test]
fn a_climb_finds_a_passage_in_an_open_region() {
    assert_serves("climb", "cube", "passage");
}

#[test]
fn a_special_view_becomes_a_corner() {
    assert_serves("special-view", "rhombicosidodecahedron", "no-passage");
}

#[test]
fn a_hilltop_becomes_an_anchor() {
    assert_serves("hilltop", "tetrakis-hexahedron --silhouette 3", "no-passage");
}

#[test]
fn a_general_leaf_closes_a_family_inside_a_region() {
    assert_serves("general-leaf", "bilunabirotunda --silhouette 4", "no-passage");
}

#[test]
fn a_remedy_that_is_off_is_not_tried_and_the_stall_names_what_is_missing() {
    let folder = Folder::new();
    for (remedy, cause) in [("corner-leaf", "narrow corner"), ("pins", "tiny region")] {
        let others = "--without general-leaf --without corner-passage";
        let question = format!("tetrakis-hexahedron --silhouette 3 --without {remedy} {others}");
        let (report, stall) = stalled(&folder, &question);
        assert_eq!(count(&report, remedy, "tries"), 0);
        assert!(stall["cause"].as_str().unwrap().contains(cause), "{stall}");
    }
    folder.assert_refused("decide cube --without luck", "the remedies are chords,");
}

#[test]
fn a_proof_that_grows_too_large_stalls_where_it_grows() {
    let folder = Folder::new();
    folder.write("box.txt", "(±1, ±1, ±3)");
    let slice = "--hole-view 1,1,0.3 --scale sqrt(2)+1e-12 --without climb";
    let (_, stall) = stalled(&folder, &format!("@box.txt {slice} --without general-leaf"));
    assert!(stall["cause"].as_str().unwrap().contains("too large"), "{stall}");
    assert!((stall["scale"].as_f64().unwrap() - 2f64.sqrt()).abs() < 1e-3, "{stall}");
}

#[test]
fn counters_are_there_only_on_request() {
    let folder = Folder::new();
    for command in ["decide cube --scale 1.1", "nieuwland cube"] {
        assert!(folder.json(command, 0).get("stats").is_none());
        let report = folder.json(&format!("{command} --stats --threads 1"), 0);
        assert!(count(&report, "rival", "successes") > 0);
        assert!(
            count(&report, "corner-game", "tries") > count(&report, "corner-game", "successes")
        );
        assert!(folder.run(&format!("{command} --stats")).stdout.contains("corner-game"));
    }
}
