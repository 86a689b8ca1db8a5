//! The `info` command, on names and on files.

#[path = "../common/mod.rs"]
mod common;
mod rounding;

use common::{assert_refused, command, json, reference, reference_rows, rupert};
use std::process::Stdio;

const FIXTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/version-1.txt");

#[test]
fn info_has_the_keys_of_the_interface() {
    let info = json(&["info", "Truncated_Tetrahedron"]);
    let counts =
        ["vertices", "edges", "faces", "symmetries"].map(|key| info[key].as_u64().unwrap());
    assert_eq!(counts, [12, 18, 8, 24]);
    assert_eq!(info["centrally_symmetric"], false);
    assert!(rupert(&["info", "cube"]).stdout.contains("6 with 4 sides"));
}

#[test]
fn a_name_of_several_words_needs_no_quotes() {
    assert_eq!(json(&["decide", "truncated", "cube"])["claim"], "truncated-cube is Rupert");
    let run = rupert(&["decide", "truncted", "cube"]);
    assert_eq!((run.status, run.stdout.as_str()), (2, ""));
    assert!(run.stderr.contains("did you mean truncated-cube?"), "{}", run.stderr);
}

#[test]
fn version_1_of_the_exact_format_is_read() {
    let info = json(&["info", FIXTURE]);
    assert_eq!(info["field_degree"], 3);
    let coordinates = &info["coordinates"];
    assert_eq!(coordinates[1][0], "1.3247179572447460259609088544780973407344040569017");
    assert!(coordinates[2][1].as_str().unwrap().starts_with("1.37743883312334638"));
    assert_eq!(coordinates[3][2], format!("-0.75{}", "0".repeat(48)));
}

#[test]
fn a_written_solid_is_read_from_a_file_and_from_standard_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name).to_str().unwrap().to_owned();
    let exact = rupert(&["info", "icosahedron", "--output", &path("a.TXT")]);
    assert_eq!((exact.status, exact.stderr.as_str()), (0, ""));
    assert_eq!(
        json(&["info", &path("a.TXT")])["coordinates"],
        json(&["info", "icosahedron"])["coordinates"]
    );

    assert!(
        rupert(&["info", "icosahedron", "-o", &path("a.OFF")])
            .stderr
            .contains("rounded to 17 digits")
    );
    let input = Stdio::from(std::fs::File::open(path("a.OFF")).unwrap());
    let output = command().args(["info", "-"]).stdin(input).output().unwrap();
    assert!(output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("catalogue's icosahedron"));

    assert!(rupert(&["info", "cube", "--format", "off"]).stdout.starts_with("OFF\n8 6 12\n"));
    assert_refused(&["info", "cube", "-o", &path("a.png")], "--format");
    assert_refused(&["info", "cube", "--format", "off", "--json"], "--output");
}

#[test]
fn what_cannot_be_read_is_refused() {
    assert_refused(&["info", "dodecahedorn"], "did you mean dodecahedron?");
    assert_refused(&["info", "missing/cube.off"], "no such file");
    assert_refused(&["info", "-"], "empty");
    assert_refused(&["info", env!("CARGO_MANIFEST_DIR")], env!("CARGO_MANIFEST_DIR"));
    let large = tempfile::NamedTempFile::new().unwrap();
    large.as_file().set_len((16 << 20) + 1).unwrap();
    assert_refused(&["info", large.path().to_str().unwrap()], "limit of 16 MiB");
}

#[test]
#[ignore = "needs the reference material"]
fn the_files_of_mccooey_give_the_counts_of_the_table() {
    let mut read = 0;
    for row in reference_rows("solids.tsv") {
        let name = &row["name"];
        let path = reference(&format!("mccooey/{name}.txt"));
        if !path.exists() {
            continue;
        }
        let info = json(&["info", path.to_str().unwrap()]);
        for key in ["vertices", "edges", "faces", "symmetries"] {
            assert_eq!(info[key].to_string(), row[key], "{key} of {name}");
        }
        assert_eq!(info["centrally_symmetric"], row["centrally_symmetric"] == "yes", "{name}");
        assert!(info["field_degree"].as_u64().unwrap() <= 32, "{name}");
        // In this one file, an expression is 1 more than its decimal.
        assert_eq!(
            info["notes"].as_array().unwrap().len(),
            usize::from(name == "pentagonal-pyramid"),
            "{name}"
        );
        read += 1;
    }
    assert_eq!(read, 105);
}

#[test]
#[ignore = "needs the reference material"]
fn the_files_of_other_programs_give_their_counts_or_their_message() {
    let rows = reference_rows("files/INDEX.tsv");
    assert!(rows.len() >= 33);
    for row in rows {
        let path = reference(&format!("files/{}", row["file"]));
        let run = rupert(&["info", path.to_str().unwrap(), "--json"]);
        let info: serde_json::Value = serde_json::from_str(&run.stdout).unwrap_or_default();
        let counts = ["vertices", "edges", "faces", "symmetries"].map(|key| info[key].to_string());
        match &*row["vertices/edges/faces/symmetries"] {
            "" => {
                assert_eq!(run.status, 2, "{}", row["file"]);
                let cause = run.stderr.replace(&row["file"], "");
                assert!(cause.contains(&row["or_a_message_with"]), "{}", run.stderr);
            }
            expected => assert_eq!(counts.join("/"), expected, "{}: {}", row["file"], run.stderr),
        }
    }
}

#[test]
#[ignore = "needs the reference material"]
fn the_files_that_were_misread_give_their_vertices_or_are_refused() {
    let rows = reference_rows("misreads/INDEX.tsv");
    assert!(rows.len() >= 37);
    for row in rows {
        let path = reference(&format!("misreads/{}", row["file"]));
        let Ok(solid) = rupert::Solid::load(path.to_str().unwrap()) else {
            assert_eq!(row["may_refuse"], "yes", "{}", row["file"]);
            continue;
        };
        let is_vertex = |text: &str| {
            let point = || text.split(' ').map(|x| x.parse::<f64>().unwrap());
            solid
                .vertices()
                .iter()
                .any(|v| v.iter().zip(point()).all(|(a, b)| (a.to_f64() - b).abs() < 1e-5))
        };
        let expected = Vec::from_iter(row["vertices"].split_terminator("; "));
        assert!(
            expected.len() == solid.vertices().len() && expected.into_iter().all(is_vertex),
            "{}",
            row["file"]
        );
    }
}
