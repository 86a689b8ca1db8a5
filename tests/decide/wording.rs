//! What is printed for people says what it means, in the user's own terms.

use crate::{Folder, float};
use serde_json::Value;

fn largest(numbers: &Value) -> f64 {
    numbers.as_array().unwrap().iter().map(|x| float(x).abs()).fold(0.0, f64::max)
}

#[test]
fn a_passage_is_short_and_comes_with_its_meaning_and_its_room() {
    let folder = Folder::new();
    for solid in ["cube", "octahedron", "tetrahedron", "dodecahedron", "icosahedron"] {
        let passage = &folder.json(&format!("decide {solid}"), 0)["passage"];
        assert!(
            largest(&passage["view"]).max(largest(&passage["quaternion"])) < 200.0,
            "{passage}"
        );
    }
    let best = &folder.json("nieuwland cube --width 1e-3", 0)["passage"];
    assert!(largest(&best["view"]).max(largest(&best["quaternion"])) < 1e12, "{best}");
    let text = folder.run("decide cube").stdout;
    assert!(text.contains("Turn a copy by the quaternion") && text.contains("room to spare"));
}

#[test]
fn the_room_is_that_of_the_passage_printed() {
    // Seen along (0, 0, 1), a box of half the size that is 1/4 off centre leaves 1/4.
    let folder = Folder::new();
    let corners = itertools::iproduct!([-1, 1], [-2, 2], [-3, 3]);
    folder.write("box", String::from_iter(corners.map(|(x, y, z)| format!("{x} {y} {z}\n"))));
    folder.verdict("@box --scale 1/2");
    folder.forge_records(|record| {
        if let Some(passage) = record.pointer_mut("/passage/passage") {
            *passage = serde_json::json!({
                "view": ["0", "0", "7"], "quaternion": ["3", "0", "0", "0"],
                "shift": ["1/4", "0", "5"], "scale": "1/2",
            });
        }
    });
    let room = &folder.json("check @forged", 0)["passage"]["room"];
    assert!(room["gap"] == 0.25 && room["growth"] == 0.5, "{room}");
}

#[test]
fn a_scale_is_printed_as_it_was_typed_and_only_if_that_is_its_value() {
    let folder = Folder::new();
    let claim = "cube has a passage at scale sqrt(6)-sqrt(2) (about 1.03527618041)";
    folder.verdict("cube --scale sqrt(6)-sqrt(2)");
    let checked = folder.json("check @proof", 0);
    assert!(checked["claim"] == claim && checked["scale"] == "sqrt(6)-sqrt(2)", "{checked}");
    for text in ["sqrt(6)", "2 and is not Rupert"] {
        folder.forge("sqrt(6)-sqrt(2)", text);
        let checked = folder.json("check @forged", 0);
        assert!(!checked.to_string().contains(text) && float(&checked["scale"]) < 1.04);
    }
}

#[test]
fn no_number_is_spelled_in_the_field_of_the_others() {
    let (folder, question) =
        (Folder::new(), "cube --scale sqrt(6)-sqrt(2) --hole-view 1,1,sqrt(2)");
    let decided = folder.json(&format!("decide {question}"), 0);
    assert!(decided["hole_view"][2] == "sqrt(2)" && !decided.to_string().contains("root("));
    assert!(
        folder.run(&format!("export {question}")).stdout.contains("; Scale: sqrt(6)-sqrt(2)\n")
    );
}

#[test]
fn a_partial_proof_does_not_read_as_its_opposite() {
    let folder = Folder::new();
    folder.verdict("octahedron --scale 1.1 --all");
    let whole = folder.read("proof");
    let claims = (1..8).map(|eighths| {
        folder.write("cut", &whole[..whole.len() * eighths / 8]);
        folder.run("merge @cut --output @part --force").stdout
    });
    let said = "undecided at scale 1.1: passages are ruled out in 1 of 2 silhouettes\n";
    assert!(claims.into_iter().any(|claim| claim.contains(said)));
}

#[test]
fn a_part_of_a_proof_for_the_whole_solid_says_why_every_silhouette_is_open() {
    for (flag, is_said) in [("", true), ("--all", false)] {
        let folder = Folder::new();
        folder
            .json(&format!("decide octahedron --scale 1.1 {flag} --shard 0/2 --certificate @p"), 0);
        let text = folder.run("check @p").stdout;
        assert!(text.contains("  open: silhouettes 0-1"), "{text}");
        assert_eq!(text.contains("count towards the whole solid"), is_said, "{text}");
    }
}

#[test]
fn the_help_of_decide_is_about_its_own_engines() {
    let help = Folder::new().run("decide --help").stdout;
    assert!(help.contains("The prover") && !help.contains("Both engines"));
}

#[test]
fn the_notes_are_in_the_json_too() {
    let folder = Folder::new();
    folder.write("solid", "0 0 0\n3 0 0\n0 2 0\n0 0 2\n0 0 2\n");
    for command in ["decide", "nieuwland --width 1"] {
        let notes = &folder.json(&format!("{command} @solid"), 0)["notes"];
        assert_eq!(*notes, serde_json::json!(["dropped 1 repeated point"]));
    }
}
