//! `rupert-check`, which is built from the trusted code alone.

use crate::Folder;
use std::process::Command;

/// The status, and what is printed about the solid.
fn check(arguments: &[&str]) -> (i32, String) {
    let run = Command::new(env!("CARGO_BIN_EXE_rupert-check")).args(arguments).output().unwrap();
    let text = String::from_utf8([run.stdout, run.stderr].concat()).unwrap();
    (run.status.code().unwrap(), text.trim_end().replace("the hull of the file's ", ""))
}

pub fn fixture(name: &str) -> String {
    format!("{}/tests/fixtures/{name}.cert", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn it_prints_what_each_stored_certificate_proves() {
    let none = "has no passage at scale";
    let (top, z) = ("1010823060751/1000000000000", "with the hole seen along (0, 0, 1)");
    let (cycle, root) = ("with the silhouette of points", "root(1 - 4*x^2 + x^4, 3/2, 9/4)");
    for (name, points, claim) in [
        ("v1-passage", 8, "has a passage at scale 1".into()),
        ("v1-balanced", 4, format!("{none} 13/10")),
        ("v1-slice", 60, format!("{none} 1 {z}")),
        (
            "v1-corner",
            60,
            format!("{none} 1 {cycle} 1 25 33 5 13 56 45 21 20 22 46 38 18 10 51 26 2 3"),
        ),
        (
            "v1-nieuwland",
            12,
            format!(
                "has a passage at scale {top}\nproved: 12 points {none} 1060823060751/1000000000000"
            ),
        ),
        ("v2-chords", 4, format!("{none} 107/100")),
        ("v2-domain", 4, format!("{none} 13/10")),
        ("v3-squares", 8, format!("{none} 612373/500000")),
        (
            "v3-silhouette",
            8,
            format!(
                "has a passage at every scale below 3*sqrt(2)/4 {cycle} 1 5 4 6 2 3\n\
                 proved: 8 points {none} 3*sqrt(2)/4 {cycle} 1 5 4 6 2 3"
            ),
        ),
        ("v2-slice", 8, format!("{none} 1 {z}")),
        ("v2-inserted", 14, format!("{none} 1 {cycle} 0 1 5 10 9 13 11 8 3 4")),
        ("v2-field", 8, format!("{none} 8*{root} - 2*{root}^3 with the hole seen along (1, 1, 1)")),
    ] {
        assert_eq!(
            check(&[&fixture(name)]),
            (0, format!("valid\nproved: {points} points {claim}"))
        );
    }
    for (name, rest) in [
        (
            "v1-recompute",
            format!(
                "\nnot verified here: a general engine's word that there is no passage at scale 1 {z} and the plug seen along (0, 0, 1)"
            ),
        ),
        ("v2-pieces", String::new()),
        ("v2-touch", "\nproved: 8 points has a passage at every scale below 3*sqrt(2)/4".into()),
    ] {
        assert_eq!(check(&[&fixture(name)]), (3, format!("incomplete{rest}")));
    }
}

#[test]
fn it_vouches_for_no_plug_view_and_for_each_silhouette_on_its_own() {
    let folder = Folder::new();
    folder.json("decide cube --plug-view 0,0,1 --certificate @plug", 0);
    let (status, text) = check(&[&folder.path("plug")]);
    assert!(
        status == 3
            && text.contains(
                "\nnot verified here: that there is a passage with the plug seen along (0, 0, 1)"
            ),
        "{text}"
    );

    folder.json("decide tetrahedron --scale 1.01 --all --certificate @each", 0);
    let (status, text) = check(&[&folder.path("each")]);
    let count =
        |words| text.matches(&format!("has {words} at scale 101/100 with the silhouette")).count();
    assert_eq!((status, count("a passage"), count("no passage")), (0, 1, 1), "{text}");
}

#[test]
fn it_tells_a_bad_certificate_from_a_bad_command() {
    let (folder, whole) = (Folder::new(), std::fs::read(fixture("v2-slice")).unwrap());
    for bytes in [&whole[..whole.len() - 19], &whole[1..], &whole.repeat(2), &[]] {
        std::fs::write(folder.path("bad"), bytes).unwrap();
        let (status, text) = check(&[&folder.path("bad")]);
        assert!(status == 1 && text.starts_with("rejected: it "), "{text}");
    }
    assert!(matches!(check(&[&folder.path("none")]), (2, text) if text.contains("none: ")));
    assert_eq!([check(&[]).0, check(&["a", "b"]).0, check(&["--help"]).0], [2, 2, 0]);
}
