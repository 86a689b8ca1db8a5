//! What a certificate or a file's name merely states is never printed as a fact.

use crate::Folder;
use crate::old_versions::fixture;
use serde_json::{Value, json};

const TETRAHEDRON: &str = "1 1 1\n1 -1 -1\n-1 1 -1\n-1 -1 1\n";

#[test]
fn a_claim_has_a_name_only_if_the_points_are_its_own() {
    let folder = Folder::new();
    folder.verdict("tetrahedron");
    for (name, claim) in [
        ("Tetra Hedron", "tetrahedron is Rupert"),
        ("rhombicosidodecahedron", "the hull of the 4 given points is Rupert"),
        ("J 73", "the hull of the 4 given points is Rupert"),
        ("the snub cube", r#"the hull of the 4 points labelled "the snub cube" is Rupert"#),
        ("mine.off", r#"the hull of the 4 points labelled "mine.off" is Rupert"#),
    ] {
        folder.forge("tetrahedron", name);
        assert_eq!(folder.json("check @forged", 0)["claim"], claim);
        assert!(folder.run("check @forged").stdout.starts_with(&format!("valid: {claim}\n")));
        assert_eq!(folder.json("merge @forged --output @merged --force", 0)["claim"], claim);
        assert_eq!(rupert::check(folder.path("forged")).unwrap().to_string(), claim);
    }
    folder.forge("tetrahedron", "snub-cube");
    assert!(!folder.run("draw @forged --output -").stdout.contains("snub-cube"));
}

#[test]
fn a_file_does_not_pass_for_the_solid_that_it_is_named_after() {
    let folder = Folder::new();
    folder.write("snub-cube.txt", TETRAHEDRON);
    folder.write("mine.txt", TETRAHEDRON);
    let claim = folder.json("decide @snub-cube.txt", 0)["claim"].to_string();
    assert!(claim.starts_with("\"the hull of the 4 points labelled"), "{claim}");
    let claim = format!("{:?} is Rupert", folder.path("mine.txt"));
    assert_eq!(folder.json("decide @mine.txt", 0)["claim"], claim);

    let corners = rupert::Solid::load("tetrahedron").unwrap().vertices();
    for (name, claim) in [
        ("snub-cube", "the hull of the 4 given points"),
        ("tetrahedron", "tetrahedron"),
        ("mine", "mine"),
    ] {
        let solid = rupert::Solid::new(name, corners.clone()).unwrap();
        let answer = rupert::Question::new(&solid).decide().unwrap();
        assert_eq!(answer.to_string(), format!("{claim} is Rupert"));
    }
}

#[test]
fn silhouettes_keep_their_numbers_in_whatever_order_the_cells_come() {
    let (folder, question) = (Folder::new(), "tetrahedron --scale 1.01 --all");
    folder.verdict(question);
    let honest = folder.json("check @proof", 0);
    assert_ne!(honest["silhouettes"][0]["verdict"], honest["silhouettes"][1]["verdict"]);
    fn swap(value: &mut Value) {
        match value {
            Value::Array(items) => items.iter_mut().for_each(swap),
            Value::Object(keys) => {
                for (key, value) in keys {
                    match (key.as_str(), &mut *value) {
                        ("cell", Value::Number(cell)) => *value = json!(1 - cell.as_u64().unwrap()),
                        ("cells", Value::Array(cells)) => cells.reverse(),
                        _ => {}
                    }
                    swap(value);
                }
            }
            _ => {}
        }
    }
    folder.forge_records(swap);
    assert_eq!(folder.json("check @forged", 0), honest);
    folder.assert_refused(&format!("decide {question} --certificate @forged --resume"), "numbered");
}

#[test]
fn a_silhouette_that_the_solid_lacks_is_never_named() {
    let folder = Folder::new();
    folder.verdict("cube --hole-view 0,0,1");
    folder.forge(r#""silhouette":0"#, r#""silhouette":99"#);
    assert_eq!(folder.json("check @forged", 0), folder.json("check @proof", 0));

    folder.json("decide cube --silhouette 0 --timeout 0 --certificate @proof --force", 3);
    folder.forge(r#""silhouette":0"#, r#""silhouette":99"#);
    assert_eq!(folder.json("check @forged", 1)["valid"], false);
}

#[test]
fn the_figures_of_a_stall_are_computed_again() {
    let folder = Folder::new();
    folder.write("proof", fixture("v1-stall"));
    let decided = folder.json("check @proof", 3);
    let honest = &decided["silhouettes"][0]["stalls"][0];
    let forged = |key: &str, value: Value| {
        folder.forge_records(|record| {
            if let Some(stall) = record.pointer_mut("/stall/stall") {
                stall[key] = value.clone();
            }
        });
        folder.json("check @forged", 3)["silhouettes"][0]["stalls"][0].clone()
    };
    let stall = forged("scale", json!(2.5));
    assert!((stall["scale"].as_f64().unwrap() - 0.75 * 2f64.sqrt()).abs() < 1e-6);
    assert!(stall["contacts"] == honest["contacts"] && stall["contacts"] != json!([]));
    assert_eq!(forged("contacts", json!([[0, 1, 99], [99, 1, 0]]))["contacts"], json!([]));
    for view in [[0, 0, 0], [1, 1, 1]] {
        assert!(forged("view", json!(view)).is_null());
    }
}

#[test]
fn a_shard_is_a_label_and_has_to_be_a_possible_one() {
    let folder = Folder::new();
    folder.json("decide cube --scale 1.1 --shard 0/3 --certificate @proof", 0);
    assert!(folder.run("check @proof").stdout.starts_with("incomplete (labelled shard 0/3)"));
    folder.forge(r#""index":0"#, r#""index":3"#);
    assert!(folder.json("check @forged", 1)["reason"].as_str().unwrap().contains("shard"));
}

#[test]
fn the_word_of_a_general_engine_is_no_certificate() {
    let folder = Folder::new();
    let square = "cube --hole-view 1,1,1 --plug-view 0,0,1";
    for (question, evidence) in [
        ("cube", "certificate"),
        ("cube --scale 1.1", "certificate"),
        (&format!("{square} --scale 1.03"), "recomputed"),
        (&format!("{square} --scale 1.04"), "recomputed"),
    ] {
        folder.verdict(question);
        assert_eq!(folder.json("check @proof", 0)["evidence"], evidence, "{question}");
    }
    folder.forge_records(|record| {
        if let Some(engine) = record.pointer_mut("/recompute/engine") {
            *engine = json!("lean");
        }
    });
    assert!(folder.json("check @forged", 1)["reason"].as_str().unwrap().contains("no engine"));
    assert!(folder.json("decide cube --scale 1.1 --timeout 0", 3)["evidence"].is_null());
}
