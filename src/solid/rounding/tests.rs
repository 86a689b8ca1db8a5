//! Solids that are moved, turned and rounded come back with their symmetries and faces.

use super::{Rounding, matching, snap};
use crate::algebra::number::floats;
use crate::algebra::number::vector::{apply, rotation, unit};
use crate::formats::from_bytes;
use crate::solid::tests::named;
use crate::solid::{Solid, catalogue};
use itertools::Itertools;

fn read(text: &str) -> Solid {
    from_bytes("test", text.as_bytes()).unwrap()
}

/// The rows of a solid in general position, with so many decimals.
fn rows(solid: &Solid, decimals: usize) -> String {
    let turn = rotation(&unit(&[0.3, -0.5, 0.7, 0.4]));
    let row = |v| {
        apply(&turn, &floats(v))
            .iter()
            .zip([1.0 / 3.0, -1.0 / 7.0, 2.0 / 11.0])
            .map(|(x, shift)| format!("{:.decimals$}", x + shift))
            .join(" ")
    };
    solid.vertices().iter().map(row).join("\n")
}

fn counts(solid: &Solid) -> [usize; 3] {
    [solid.vertices().len(), solid.faces().len(), solid.symmetries().len()]
}

#[test]
fn no_solid_of_the_catalogue_looks_rounded_and_its_sizes_are_current() {
    let size = |name: String| {
        let solid = named(&name);
        assert!(Rounding::of(&solid).is_none(), "{name}");
        format!("{}:{}", solid.vertices().len(), solid.symmetries().len())
    };
    let sizes = catalogue::entries().into_iter().map(|entry| size(entry.name)).join(" ");
    assert_eq!(matching::SIZES.split_whitespace().join(" "), sizes);
    assert!(
        ["prism-60", "dipyramid-60", "trapezohedron-12"]
            .iter()
            .all(|name| Rounding::of(&named(name)).is_none())
    );
}

#[test]
fn a_rounded_solid_of_the_catalogue_snaps_to_it() {
    for (name, decimals) in [
        ("rhombicosidodecahedron", 6),
        ("snub-cube", 3),
        ("pentagonal-cupola", 14),
        ("antiprism-7", 5),
    ] {
        let snapped = snap(&read(&rows(&named(name), decimals))).unwrap();
        assert_eq!((snapped.name(), snapped.vertices()), (name, named(name).vertices()));
        let [note] = snapped.notes() else { panic!("{:?}", snapped.notes()) };
        assert!(
            note.starts_with(&format!("snapped test to the catalogue's {name},"))
                && !note.contains("mirror"),
            "{note}"
        );
    }
    let mirrored =
        rows(&named("snub-cube"), 6).lines().map(|row| row.split(' ').rev().join(" ")).join("\n");
    assert!(snap(&read(&mirrored)).unwrap().notes()[0].contains("mirror image"));
}

#[test]
fn every_kind_of_group_is_made_exact() {
    let two = "orbit 0.9, 0.31, 0.23\norbit 0.4, 0.57, -0.71\norbit -0.13, 0.1, 0.97\norbit 0.2, -0.8, -0.52";
    let groups = [
        "inversion",
        "xy-signs",
        "even-signs",
        "signs",
        "turns-2",
        "turns-3",
        "turns-5 inversion",
        "turns-4 inversion",
        "turns-7 swap-and-flip",
        "turns-3 signs",
        "turns-5 xy-signs",
        "cyclic",
        "cyclic even-signs",
        "cyclic signs",
        "permutations",
        "permutations even-signs",
        "cyclic quarter-turn",
        "permutations signs",
    ];
    let mut definitions = groups.map(|group| format!("under {group}\n{two}")).to_vec();
    definitions.extend(
        [
            // A mirror alone, a fourfold rotary reflection, and the group of the icosahedron.
            "orbit 1, 0, 1\norbit 1, 0, -1\norbit -2, 1, 0.5\norbit -2, 1, -0.5\norbit 0, 3, 0\norbit 0, -2, 0",
            "under turns-2\norbit 1, 0.2, 1\norbit -0.2, 1, -1\norbit 0.9, 1, 0.3\norbit -1, 0.9, -0.3",
            "from icosahedron\nunder cyclic signs\norbit 1, 1, 1\norbit 0, phi, 1/phi\norbit 0, 0, 1.8\norbit 0.9*phi, 0.9, 0.9/phi",
            // Its pentagons are whole by no symmetry.
            "under cyclic even-signs\norbit 0.9, 0.31, 0.23\ndual",
        ]
        .map(String::from),
    );
    for (definition, decimals) in definitions.iter().zip([4, 6, 15].into_iter().cycle()) {
        let exact = read(definition);
        let snapped = snap(&read(&rows(&exact, decimals))).unwrap();
        assert_eq!(counts(&snapped), counts(&exact), "{definition}: {:?}", snapped.notes());
        let note = snapped.notes().last().unwrap();
        let moved: f64 =
            note.split("more than ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
        assert!(moved < 20.0 * 0.1f64.powi(decimals.min(5) as i32), "{definition}: {note}");
        assert!(Rounding::of(&snapped).is_none(), "{definition}");
    }
}

#[test]
fn twins_and_points_within_faces_are_wiped_off() {
    let cube = rows(&named("cube"), 7);
    let corner = read("1 1 1.0000004\n1.0000004 1 1\n0 0 1.0000003\n0 -1.0000002 -1.0000002");
    let rounded = read(&format!("{cube}\n{}", rows(&corner, 7)));
    assert!(rounded.vertices().len() > 10);
    let snapped = snap(&rounded).unwrap();
    assert_eq!(snapped.name(), "cube");
    assert!(snapped.notes().last().unwrap().contains("vertices became 8"));
}

#[test]
fn an_exact_solid_is_kept() {
    let solid = read("0 0 0\n3 0 0\n0 5 0\n1 1 7");
    let same = snap(&solid).unwrap();
    assert_eq!((same.name(), same.vertices()), (solid.name(), solid.vertices()));
    assert!(same.notes()[0].contains("nothing was snapped"));
}

#[test]
fn rounding_shows_whatever_was_done_to_the_digits_afterwards() {
    let exact = named("rhombicosidodecahedron");
    for decimals in [2, 3] {
        let rounded = read(&rows(&exact, decimals));
        let each = |spell: &dyn Fn(&crate::algebra::number::Real) -> String| {
            rounded.vertices().iter().map(|v| v.iter().map(spell).join(", ")).join("\n")
        };
        let texts = [
            rows(&rounded, 7),
            each(&|x| format!("{:.18e}", x.to_f64())),
            each(&|x| format!("1000*({x})/7 + 1/3")),
            each(&|x| format!("sqrt(2)*({x})")),
        ];
        for text in texts {
            assert_eq!(snap(&read(&text)).unwrap().name(), exact.name(), "{text:.80}");
        }
    }
}

#[test]
fn the_most_symmetric_of_several_near_solids_is_taken_and_that_is_said() {
    let snapped = |height: f64| {
        let solid = read(&rows(&read(&format!("(±1, ±1, ±{height})")), 7));
        snap(&solid).unwrap()
    };
    let (near, far) = (snapped(1.001), snapped(1.1));
    assert_eq!((near.name(), far.symmetries().len()), ("cube", 16));
    assert!(near.notes()[0].contains("one with 16 symmetries is nearer"), "{:?}", near.notes());
    assert!(!far.notes()[0].contains("several"));
}
