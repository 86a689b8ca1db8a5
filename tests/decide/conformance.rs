//! Verdicts against the reference table.

use crate::common::reference_rows;
use crate::{Folder, float};

#[test]
#[ignore = "needs the reference material"]
fn the_uniform_solids_are_decided_on_both_sides_of_their_numbers() {
    let folder = Folder::new();
    for row in reference_rows("solids.tsv") {
        if row["rupert"] == "yes" && ["platonic", "archimedean"].contains(&&*row["family"]) {
            let (name, nu) = (&row["name"], &row["nu"]);
            assert_eq!(folder.verdict(&format!("{name} --no-search --scale {nu}-1e-6")), "passage");
            assert_eq!(
                folder.verdict(&format!("{name} --no-search --scale {nu}+1e-6")),
                "no-passage"
            );
        }
    }
}

#[test]
#[ignore = "needs the reference material"]
fn enclosures_hold_the_reference_values() {
    let folder = Folder::new();
    for row in reference_rows("solids.tsv") {
        if row["family"] == "catalan" && row["vertices"].parse::<usize>().unwrap() <= 14 {
            let bounds = folder.json(&format!("nieuwland {} --width 1e-7", row["name"]), 0);
            let nu: f64 = row["nu"].parse().unwrap();
            assert!(
                float(&bounds["lower"]) <= nu && nu <= float(&bounds["upper"]),
                "{}",
                row["name"]
            );
        }
    }
}

#[test]
#[ignore = "needs the reference material"]
fn the_small_solids_that_once_stalled_get_all_their_verdicts() {
    let folder = Folder::new();
    for row in reference_rows("zoo.tsv").iter().filter(|row| !row["stalled"].is_empty()) {
        folder.write("solid.txt", row["points"].replace("; ", "\n"));
        assert_eq!(folder.json("decide @solid.txt --all", 0)["open"], 0, "{}", row["number"]);
    }
}
