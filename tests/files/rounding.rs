//! What is said of a verdict on rounded coordinates, and `--snap`.

use super::common::{json, reference, rupert};

/// Writes a solid of the catalogue with so many digits, and gives the path.
fn rounded(folder: &tempfile::TempDir, name: &str, digits: &str) -> String {
    let path = folder.path().join(format!("{digits}-digits-{}.off", name.len()));
    let path = path.to_str().unwrap().to_owned();
    assert_eq!(rupert(&["info", name, "--digits", digits, "--output", &path]).status, 0);
    path
}

#[test]
fn a_passage_holds_for_the_meant_solid_only_if_it_has_the_room() {
    let folder = tempfile::tempdir().unwrap();
    let file = rounded(&folder, "dodecahedron", "7");
    assert_eq!(json(&["decide", &file])["within_rounding"], false);
    let text = rupert(&["decide", &file]).stdout;
    assert!(text.lines().next().unwrap().ends_with("is Rupert"), "{text}");
    assert!(text.contains("holds for the solid that was meant too"), "{text}");

    // Rounded to four digits, the largest plug has scale 1.0108, and leaves little room at 1.01075.
    let file = rounded(&folder, "dodecahedron", "4");
    let certificate = format!("{file}.cert");
    let tight = json(&["decide", &file, "--scale", "1.01075", "--certificate", &certificate]);
    assert_eq!((&tight["verdict"], &tight["within_rounding"]), (&"passage".into(), &true.into()));
    assert_eq!(json(&["check", &certificate])["within_rounding"], true);
    let text = rupert(&["check", &certificate]).stdout;
    assert!(text.lines().next().unwrap().contains("within the rounding"), "{text}");
    assert!(!text.contains("meant too"), "{text}");
}

#[test]
fn no_passage_is_within_the_rounding_until_the_solid_is_snapped() {
    let folder = tempfile::tempdir().unwrap();
    let file = rounded(&folder, "prism-3", "6");
    let table = rupert(&["decide", &file, "cube", "--scale", "2", "--csv"]).stdout;
    let last = table.lines().map(|line| line.rsplit(',').nth(1).unwrap()).collect::<Vec<_>>();
    assert_eq!(last, ["within_rounding", "true", "false"]);
    assert_eq!(json(&["nieuwland", &file, "--width", "0.1"])["within_rounding"], true);

    let snapped = json(&["decide", &file, "--scale", "2", "--snap"]);
    assert_eq!(snapped["claim"], "prism-3 has no passage at scale 2");
    assert_eq!(snapped["within_rounding"], false);
    assert!(snapped["notes"][0].as_str().unwrap().contains("no vertex moved by more than"));

    let saved = format!("{file}.txt");
    assert_eq!(rupert(&["info", &file, "--snap", "--output", &saved]).status, 0);
    assert_eq!(json(&["info", &saved])["coordinates"], json(&["info", "prism-3"])["coordinates"]);
}

#[test]
#[ignore = "needs the reference material"]
fn the_rounded_meshes_snap_to_their_solids() {
    for (file, symmetries) in
        [("6-digits.obj", 120), ("15-digits.off", 120), ("not-in-catalogue.off", 24)]
    {
        let path = reference(&format!("files/rounded-{file}"));
        let info = json(&["info", path.to_str().unwrap(), "--snap"]);
        let counts = ["vertices", "faces", "symmetries"].map(|key| info[key].as_u64().unwrap());
        assert_eq!(counts, [60, 62, symmetries], "{file}");
        assert_eq!(info["name"] == "rhombicosidodecahedron", symmetries == 120);
        assert!(!info["notes"].to_string().contains("not convex"));
    }
}

#[test]
#[ignore = "needs the reference material"]
fn rounded_values_that_were_changed_afterwards_are_seen_through() {
    for file in ["long-format", "then-turned", "two-decimals"] {
        let path = reference(&format!("faults/rounded-{file}.txt"));
        let path = path.to_str().unwrap();
        assert_eq!(json(&["decide", path, "--scale", "1.2"])["within_rounding"], true, "{file}");
        assert_eq!(json(&["info", path, "--snap"])["name"], "rhombicosidodecahedron", "{file}");
    }
}
