//! Enclosures of Nieuwland numbers.

use crate::{Folder, float};
use rupert::Number;
use serde_json::json;

#[test]
fn the_cube_is_enclosed_to_twelve_digits() {
    let folder = Folder::new();
    let bounds = folder.json("nieuwland cube --width 1e-12 --certificate @proof", 0);
    let (lower, upper, exact) =
        (float(&bounds["lower"]), float(&bounds["upper"]), 0.75 * 2f64.sqrt());
    assert!(lower < exact && exact < upper && upper - lower < 1.001e-12);
    assert_eq!(float(&bounds["passage"]["scale"]), lower);
    let checked = folder.json("check @proof", 0);
    assert!(checked["lower"] == bounds["lower"] && checked["upper"] == bounds["upper"]);
}

#[test]
fn the_bounds_are_exact_decimals_down_to_a_hundred_places() {
    let folder = Folder::new();
    folder.json("nieuwland tetrahedron --width 1e-100 --certificate @proof", 0);
    let bounds = folder.json("check @proof", 0);
    let texts = ["lower", "upper"].map(|key| bounds[key].as_str().unwrap());
    assert!(texts.iter().all(|text| text.starts_with("1.0146118") && text.len() <= 104));
    let [lower, upper, exact, width] =
        [texts[0], texts[1], "2*sqrt(3)-sqrt(6)", "1e-100"].map(|x| x.parse::<Number>().unwrap());
    assert!(lower < exact && exact < upper && upper - lower == width);
    assert!(bounds["claim"].as_str().unwrap().ends_with(texts[1]) && bounds["exact"].is_null());
}

#[test]
fn of_two_hills_that_nearly_tie_the_higher_is_enclosed() {
    let folder = Folder::new();
    let corner = |(x, y, z)| format!("{x} {y} {z}*(1+1e-20)\n");
    let corners = itertools::iproduct!([1, -1], [1, -1], [1, -1]);
    folder.write("box.txt", String::from_iter(corners.map(corner)));
    let bounds = folder.json("nieuwland @box.txt --width 1e-30", 0);
    let [lower, cube] =
        [bounds["lower"].as_str().unwrap(), "3*sqrt(2)/4"].map(|x| x.parse::<Number>().unwrap());
    assert!((1e-22..1e-19).contains(&(lower - cube).to_f64()));
}

#[test]
fn an_enclosure_resumes_to_the_same_bytes() {
    let (folder, question) = (Folder::new(), "nieuwland tetrahedron --width 1e-4 --certificate");
    folder.json(&format!("{question} @proof"), 0);
    let whole = folder.read("proof");
    for length in [0, 400, 600, whole.len() / 2, whole.len()] {
        folder.write("cut", &whole[..length]);
        folder.json(&format!("{question} @cut --resume"), 0);
        assert!(folder.read("cut") == whole, "cut at {length}");
    }
    // A run that is out of time goes on at a larger scale, which a resumed run takes back.
    let mut patches = 0;
    folder.forge_records(|record| {
        patches += usize::from(record.get("patch").is_some());
        if patches == 1 && record.get("patch").is_some() {
            *record = json!({ "raise": { "scale": "2" } });
        }
    });
    folder.json(&format!("{question} @forged --resume"), 0);
    assert_eq!(folder.json("check @forged", 0), folder.json("check @proof", 0));
    folder.assert_refused("nieuwland tetrahedron --certificate @proof --resume", "width");
    assert!(folder.read("proof") == whole);
}

#[test]
fn a_solid_that_is_not_rupert_gets_exactly_one() {
    let bounds = Folder::new().json("nieuwland rhombicosidodecahedron", 0);
    assert!(bounds["lower"] == "1" && bounds["upper"] == "1");
}

#[test]
fn out_of_time_it_prints_what_it_has() {
    let bounds = Folder::new().json("nieuwland tetrahedron --width 1e-9 --timeout 0", 3);
    assert!(float(&bounds["lower"]) <= 1.0146119);
    assert!(bounds["upper"].is_null() || float(&bounds["upper"]) > 1.0146119);
}

#[test]
fn several_solids_make_a_table() {
    let folder = Folder::new();
    let csv = folder.run("nieuwland cube octahedron --width 0.1 --csv").stdout;
    let names: Vec<_> = csv.lines().map(|line| line.split(',').next().unwrap()).collect();
    assert_eq!(names, ["name", "cube", "octahedron"]);
    for width in ["0", "-1", "9e-101", "1001"] {
        folder.assert_refused(&format!("nieuwland cube --width {width}"), "width");
    }
}

#[test]
fn the_number_of_one_silhouette_is_not_taken_for_that_of_the_solid() {
    let folder = Folder::new();
    folder.json("decide tetrakis-hexahedron --silhouette 4 --certificate @proof", 0);
    folder.forge(r#""goal":"decide""#, r#""goal":"nieuwland""#);
    let checked = folder.json("check @forged", 0);
    let claim = checked["claim"].as_str().unwrap();
    assert!(checked["upper"] == "1" && checked["silhouette"] == 4, "{checked}");
    assert!(checked["rupert"].is_null() && !claim.contains("not Rupert"), "{checked}");
    assert!(claim.contains("with silhouette 4"), "{claim}");
    folder.assert_refused("merge @proof @forged --output @all", "another question");
    folder.assert_refused("merge @forged @proof --output @all", "cannot be merged");
    let resume = "nieuwland tetrakis-hexahedron --certificate @forged --resume";
    folder.assert_refused(resume, "other views");
    folder.assert_refused(&format!("{resume} --exact"), "other views");
}

#[test]
fn the_exact_number_of_one_silhouette_is_not_resumed_as_that_of_the_solid() {
    let (folder, stored) = (Folder::new(), include_bytes!("../fixtures/v3-silhouette.cert"));
    folder.write("proof", stored);
    let claim = folder.json("check @proof", 0)["claim"].to_string();
    assert!(claim.contains("(about 1.06066017178); nothing is claimed for other views"), "{claim}");
    folder.assert_refused("nieuwland cube --exact --certificate @proof --resume", "other views");
    assert!(folder.read("proof") == stored);
}
