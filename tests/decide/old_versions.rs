//! Certificates of versions 1 and 2 are checked, resumed and merged.

use crate::{Folder, float};

const SHARDS: &str = "decide icosahedron --scale 3";

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/{name}.cert", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn they_still_open() {
    let folder = Folder::new();
    for name in ["passage", "balanced", "nieuwland", "slice", "corner", "recompute"] {
        folder.write("old", fixture(&format!("v1-{name}")));
        let checked = folder.json("check @old", 0);
        assert!(checked["valid"] == true && checked["in_catalogue"] == true, "{name}");
        assert_eq!(checked["verdict"], if name == "passage" { name } else { "no-passage" });
    }
}

#[test]
fn a_part_of_one_goes_on_as_version_3() {
    for name in ["v1-balanced", "v2-domain"] {
        let (folder, whole) = (Folder::new(), fixture(name));
        let resume = "decide tetrahedron --scale 1.3 --certificate @old --resume";
        for length in [30, 400, whole.len() / 2] {
            folder.write("old", &whole[..length]);
            assert_eq!(folder.json(resume, 0)["verdict"], "no-passage");
            assert!(folder.read("old").starts_with(b"rupert-certificate 3\n"));
            assert_eq!(folder.json("check @old", 0)["silhouettes"][1]["verdict"], "no-passage");
        }
        folder.write("old", &whole);
        folder.json(resume, 0);
        assert!(folder.read("old") == whole);
    }
}

#[test]
fn a_shard_of_version_2_merges_with_one_of_today() {
    let (folder, whole) = (Folder::new(), fixture("v2-shard-0"));
    let question = "decide tetrahedron --scale 1.1";
    folder.json(&format!("{question} --shard 1/2 --certificate @1"), 0);
    for length in [whole.len() / 2, whole.len()] {
        folder.write("0", &whole[..length]);
        folder.json(&format!("{question} --shard 0/2 --certificate @0 --resume"), 0);
        let merged = folder.json("merge @0 @1 --output @all --force", 0);
        assert_eq!(merged["claim"], "tetrahedron has no passage at scale 1.1");
    }
}

#[test]
fn an_enclosure_goes_on() {
    let (folder, whole) = (Folder::new(), fixture("v1-nieuwland"));
    folder.write("old", &whole);
    let bounds = folder.json("check @old", 0);
    let width = 1.001 * (float(&bounds["upper"]) - float(&bounds["lower"]));
    folder.write("old", &whole[..whole.len() / 2]);
    folder.json(&format!("nieuwland icosahedron --width {width} --certificate @old --resume"), 0);
    assert_eq!(folder.json("check @old", 0)["lower"], bounds["lower"]);
}

#[test]
fn a_shard_keeps_its_cuts_and_its_share() {
    let (folder, whole) = (Folder::new(), fixture("v1-shard-0"));
    folder.write("1", fixture("v1-shard-1"));
    // In its statement, in its atlas, and among its patches.
    for length in [30, 900, whole.len() / 2] {
        folder.write("0", &whole[..length]);
        folder.json(&format!("{SHARDS} --shard 0/2 --certificate @0 --resume"), 0);
        assert_eq!(folder.json("check @0", 3)["valid"], false);
        let merged = folder.json("merge @0 @1 --output @all --force", 0);
        assert_eq!(merged["claim"], "icosahedron has no passage at scale 3");
    }
    folder.json(&format!("{SHARDS} --shard 0/2 --certificate @new"), 0);
    folder.assert_refused("merge @new @1 --output @mixed", "in another way");
}
