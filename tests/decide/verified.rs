//! `elaborate`, `check --verified`, and `rupert-verify`, the checker that Lean has proved correct.
//!
//! The tests that run that program want it on the `PATH`. The rejections show that each of its rules is
//! at work, and that it says which one is broken.

use crate::trusted::fixture;
use crate::{Folder, common};
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The lines of an elaborated certificate, word by word.
#[derive(Clone)]
struct Elaborated(Vec<Vec<String>>);

impl Elaborated {
    fn of(certificate: &str) -> Self {
        let run = common::rupert(&["elaborate", certificate]);
        assert_eq!(run.status, 0, "{}", run.stderr);
        Self(run.stdout.lines().map(|line| line.split(' ').map(String::from).collect()).collect())
    }

    fn text(&self) -> String {
        self.0.iter().map(|words| words.join(" ") + "\n").collect()
    }

    /// The number of the line that is the `nth` to begin with this word.
    fn find(&self, first: &str, nth: usize) -> usize {
        self.0.iter().positions(|words| words[0] == first).nth(nth).expect(first)
    }

    /// A copy with other words in the first line that begins with `first`, from the place `at` on.
    fn set(&self, first: &str, at: usize, words: &str) -> Self {
        self.set_in(self.find(first, 0), at, words)
    }

    fn set_in(&self, line: usize, at: usize, words: &str) -> Self {
        let mut copy = self.clone();
        for (place, word) in (at..).zip(words.split(' ')) {
            copy.0[line][place] = word.into();
        }
        copy
    }

    /// A copy in which the first `old`, or each, has become `new`.
    fn replace(&self, old: &str, new: &str, count: usize) -> Self {
        let text = self.text();
        assert!(text.contains(old), "{old}");
        let lines = text.replacen(old, new, count);
        Self(lines.lines().map(|line| line.split(' ').map(String::from).collect()).collect())
    }

    fn without(&self, lines: std::ops::Range<usize>) -> Self {
        let mut copy = self.clone();
        copy.0.drain(lines);
        copy
    }

    /// The status, and what is printed besides the roots and points.
    fn verify(&self) -> (i32, String) {
        let folder = Folder::new();
        folder.write("text", self.text());
        verify(&folder.path("text"))
    }

    #[track_caller]
    fn assert_rejected(&self, reason: &str) {
        let (status, text) = self.verify();
        assert!(status == 1 && text.starts_with("rejected: ") && text.contains(reason), "{text}");
    }
}

fn verify(argument: &str) -> (i32, String) {
    let run =
        Command::new("rupert-verify").arg(argument).output().expect("see `scripts/setup lean`");
    let text = String::from_utf8([run.stdout, run.stderr].concat()).unwrap();
    let claims = text.lines().filter(|line| !line.starts_with("point ") && !line.starts_with('θ'));
    let claims = claims.map(|line| {
        line.split_once(" points ")
            .filter(|_| line.starts_with("proved"))
            .map_or(line, |(_, claim)| claim)
    });
    (run.status.code().expect("killed by a signal"), claims.collect_vec().join("\n"))
}

#[test]
fn what_rests_on_a_general_engine_is_refused_by_name() {
    let folder = Folder::new();
    common::assert_refused(&["elaborate", &fixture("v1-recompute")], "general engine \"auto\"");
    folder.json("decide cube --plug-view 0,0,1 --certificate @plug", 0);
    folder
        .assert_refused("elaborate @plug --output @text", "plug view rests on the general engines");
    assert!(!Path::new(&folder.path("text")).exists());
}

#[test]
fn elaborating_reads_a_pipe_keeps_the_certificate_and_rejects_a_false_one() {
    let folder = Folder::new();
    folder.write("proof", std::fs::read(fixture("v2-domain")).unwrap());
    assert_eq!(folder.run("elaborate @proof --output @text").status, 0);
    let mut piped = common::command();
    piped
        .args(["elaborate", "-", "--threads", "1"])
        .stdin(std::fs::File::open(folder.path("proof")).unwrap());
    assert_eq!(piped.output().unwrap().stdout, folder.read("text"));
    let mut written = Vec::new();
    rupert::Verifier::new()
        .elaborate(std::io::Cursor::new(folder.read("proof")), &mut written)
        .unwrap();
    assert_eq!(written, folder.read("text"));

    folder.assert_refused("elaborate @proof --output @proof", "would replace an input");
    folder.assert_refused("elaborate @none", "none");
    folder.forge("13/10", "1");
    let run = folder.run("elaborate @forged");
    assert!(run.status == 1 && run.stdout.is_empty(), "{}", run.stderr);
}

#[test]
#[cfg(unix)]
fn only_the_programs_own_acceptance_counts_as_verified() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    let check = || {
        let mut command = common::command();
        command
            .args(["check", &fixture("v2-domain"), "--verified", "--json"])
            .env("PATH", folder.path(""));
        let run = command.output().unwrap();
        (run.status.code().unwrap(), String::from_utf8([run.stdout, run.stderr].concat()).unwrap())
    };
    assert!(matches!(check(), (2, text) if text.contains("scripts/setup lean")));
    for (script, status, words) in [
        ("echo 'rejected: a reason'; exit 1", 1, "\"verified\":false"),
        ("exit 0", 2, "rupert-verify failed"),
        ("echo valid; exit 7", 2, "rupert-verify failed"),
    ] {
        folder.write("rupert-verify", format!("#!/bin/sh\n{script}\n"));
        std::fs::set_permissions(folder.path("rupert-verify"), PermissionsExt::from_mode(0o755))
            .unwrap();
        let (found, text) = check();
        assert!(found == status && text.contains(words), "{script}: {text}");
    }
}

#[test]
fn the_lean_source_has_no_way_around_the_kernel() {
    fn sources(folder: &Path) -> Vec<PathBuf> {
        let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
        let own = paths.filter(|path| !path.ends_with(".lake"));
        own.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
    }
    let banned = r"\b(sorry|admit|axiom|native_decide|native|bv_decide|implemented_by|extern|unsafe|partial|csimp|skipKernelTC)\b";
    let banned = regex_lite::Regex::new(banned).unwrap();
    let paths = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("lean"));
    assert!(paths.iter().any(|path| path.ends_with("Statement.lean")));
    for path in paths {
        let text = std::fs::read_to_string(&path).unwrap();
        assert_eq!(banned.find(&text).map(|word| word.as_str()), None, "{}", path.display());
    }
}

#[test]
#[ignore = "needs rupert-verify"]
fn it_proves_what_each_stored_certificate_says() {
    let (none, number) = ("has no passage at scale", "has a Nieuwland number of");
    let (z, cycle) = ("with the hole seen along (0, 0, 1)", "with the silhouette of points");
    for (name, claim) in [
        ("v1-passage", "is Rupert".into()),
        ("v1-balanced", format!("{none} 13/10")),
        ("v1-slice", format!("{none} 1 {z}")),
        (
            "v1-corner",
            format!("{none} 1 {cycle} 1 25 33 5 13 56 45 21 20 22 46 38 18 10 51 26 2 3"),
        ),
        (
            "v1-nieuwland",
            format!(
                "{number} at least 1010823060751/1000000000000\n{number} at most 1060823060751/1000000000000"
            ),
        ),
        ("v2-chords", format!("{none} 107/100")),
        ("v2-domain", format!("{none} 13/10")),
        ("v2-slice", format!("{none} 1 {z}")),
        ("v2-inserted", format!("{none} 1 {cycle} 0 1 5 10 9 13 11 8 3 4")),
        ("v2-field", format!("{none} 8*θ - 2*θ^3 with the hole seen along (1, 1, 1)")),
        ("v3-squares", format!("{none} 612373/500000")),
        ("v3-silhouette", format!("{number} exactly (3*θ)/4 {cycle} 1 5 4 6 2 3")),
    ] {
        assert_eq!(
            Elaborated::of(&fixture(name)).verify(),
            (0, format!("valid\n{claim}")),
            "{name}"
        );
    }
    for (name, rest) in
        [("v1-stall", ""), ("v2-touch", "\nhas a Nieuwland number of at least (3*θ)/4")]
    {
        assert_eq!(
            Elaborated::of(&fixture(name)).verify(),
            (3, format!("incomplete{rest}")),
            "{name}"
        );
    }
    let (status, each) = Elaborated::of(&fixture("v3-each")).verify();
    assert!(
        status == 0 && each.ends_with(&format!("at most 50901716993/50000000000 {cycle} 0 2 3 1")),
        "{each}"
    );
}

#[test]
#[ignore = "needs rupert-verify"]
fn one_command_verifies_each_kind_of_claim() {
    let folder = Folder::new();
    folder.write("far", "7000001 0 0\n7000000 1 0\n7000000 0 1\n6999999 -1 -1\n7000001 1 1\n");
    folder.write("tiny", "1e-9 0 0\n0 2e-9 0\n0 0 3e-9\n-1e-9 -1e-9 -1e-9\n");
    for (question, claim) in [
        ("decide rhombicosidodecahedron", "60 points is not Rupert"),
        ("decide snub-cube", "24 points is not Rupert"),
        ("decide triakis-tetrahedron", "8 points is Rupert"),
        ("decide cube --scale 1.06", "has a passage at scale 53/50"),
        ("decide cube --scale 1.061", "has no passage at scale 1061/1000"),
        (
            "decide cube --hole-view 0,0,-2",
            "no passage at scale 1 with the hole seen along (0, 0, -2)",
        ),
        (
            "decide cube --hole-view 2,4,4",
            "a passage at scale 1 with the hole seen along (2, 4, 4)",
        ),
        ("decide octahedron --all", "has a passage at scale 1 with the silhouette"),
        ("decide octahedron --all", "has no passage at scale 1 with the silhouette"),
        ("decide @far --scale 2 --all", "has no passage at scale 2"),
        ("nieuwland @tiny --width 0.1", "Nieuwland number of at most"),
        ("nieuwland rhombicosidodecahedron", "Nieuwland number of exactly 1"),
        ("nieuwland prism-12 --width 1e-2", "Nieuwland number of at most"),
        ("nieuwland tetrahedron --exact", "Nieuwland number of exactly"),
        ("nieuwland icosahedron --exact", "Nieuwland number of exactly"),
    ] {
        folder.json(&format!("{question} --certificate @proof --force"), 0);
        let report = folder.json("check @proof --verified", 0);
        let lines = report["verified_statement"].as_array().unwrap();
        let has = |words: &str| lines.iter().any(|line| line.as_str().unwrap().contains(words));
        assert!(
            report["verified"] == true && has(claim) && has("point 3: ("),
            "{question}: {report}"
        );
    }
    let partial = folder.json(&format!("check {} --verified", fixture("v2-touch")), 3);
    assert!(partial["verified"] == false && partial["valid"] == false);
}

#[test]
#[ignore = "needs rupert-verify"]
fn a_field_with_a_reducible_polynomial_is_verified() {
    let folder = Folder::new();
    folder.json("decide cube --scale sqrt(2) --certificate @proof", 0);
    folder.forge_records(|record| {
        if let Some(polynomial) = record.pointer_mut("/statement/field/polynomial") {
            // (x² − 2)(x + 5)
            *polynomial = serde_json::json!(["-10", "-2", "5", "1"]);
        }
    });
    assert_eq!(
        Elaborated::of(&folder.path("forged")).verify(),
        (0, "valid\nhas no passage at scale θ".into())
    );
}

#[test]
#[ignore = "needs rupert-verify"]
fn a_smaller_scale_is_rejected_wherever_it_is_put() {
    let proof = Elaborated::of(&fixture("v2-domain"));
    assert_eq!(proof.set("claim", 3, "1301/1000").verify().0, 0);
    let claimed = proof.set("claim", 3, "1299/1000");
    claimed.assert_rejected("claim 0: no pose or exclusion reaches it");
    claimed.set("exclusion", 1, "1299/1000").assert_rejected("do not cover its views");
    proof
        .replace("13/10", "1", 2)
        .set("goal", 10, "1")
        .assert_rejected("does not exclude a passage");
    proof.set("goal", 10, "-1").assert_rejected("do not cover its views");
    proof.replace("13/10", "-1", 2).set("goal", 10, "-1").assert_rejected("scale is not positive");

    let chords = Elaborated::of(&fixture("v2-chords"));
    chords.replace("107/100", "1", 2).assert_rejected("it is too short");
    chords.replace("107/100", "-2", 2).assert_rejected("not positive");
    chords.set("exclusion", 3, "499/1000").assert_rejected("further apart than the diameter");
    chords.replace("within 2", "within 0", 1).assert_rejected("chords do not cover");
}

#[test]
#[ignore = "needs rupert-verify"]
fn a_moved_vertex_or_a_false_body_is_rejected() {
    let proof = Elaborated::of(&fixture("v2-domain"));
    let moved = proof.set("point", 1, "999/1000");
    moved.assert_rejected("point 0: its centred vertex is not a copy");
    let moved = moved.set("vertex", 1, "999/4000");
    moved.assert_rejected("not centred");
    let balanced = moved.set_in(proof.find("point", 2), 1, "-999/1000").set_in(
        proof.find("vertex", 2),
        1,
        "-999/4000",
    );
    balanced.assert_rejected("no symmetry of the vertices");

    let numbers = proof.find("vertex", 3) + 1;
    proof.set_in(numbers, 0, "0").assert_rejected("not a copy of the points");
    proof.set_in(numbers, 4, "43/100").assert_rejected("beyond the radius");
    proof.set_in(numbers, 5, "0 1 1").assert_rejected("not independent");
    proof.set("symmetry", 1, "-1").assert_rejected("symmetry 0: it is no symmetry");
    let product =
        proof.0.iter().position(|words| words[0] == "symmetry" && words[10] == "1").unwrap();
    proof.set_in(product, 11, "0 0").assert_rejected("no symmetry");
    proof
        .set_in(product, 11, &format!("{} 0", product - proof.find("symmetry", 0)))
        .assert_rejected("no symmetry");
}

#[test]
#[ignore = "needs rupert-verify"]
fn a_dropped_triangle_or_tree_is_rejected() {
    let proof = Elaborated::of(&fixture("v1-balanced"));
    let goals = proof.0.iter().filter(|words| words[0] == "goal").count();
    let (goal, patch, end) =
        (proof.find("goal", goals - 1), proof.find("patch", goals - 1), proof.find("end", 0));
    proof.without(patch..end).assert_rejected("expected the word `patch`");
    let fewer = proof.without(patch..end).without(goal..goal + 1);
    fewer
        .set_in(proof.find("goal", 0) - 1, 0, &(goals - 1).to_string())
        .assert_rejected("do not cover its views");
    proof.without(end - 1..end).assert_rejected("expected a node of a tree");
    let mut empty = proof.clone();
    empty.0[end - 1] = vec![".".into()];
    empty.assert_rejected("it is missing");

    let slice = Elaborated::of(&fixture("v2-slice"));
    slice
        .set("claim", 3, "0 1 1")
        .set("exclusion", 3, "0 1 1")
        .assert_rejected("do not cover its views");
    slice
        .set("claim", 3, "0 0 0")
        .set("exclusion", 3, "0 0 0 0 0")
        .assert_rejected("its view is zero");
    let cell = Elaborated::of(&fixture("v3-silhouette"));
    for cycle in ["0", "3 2 2 2", "6 1 5 4 6 2 99", "8 1 5 4 6 2 3 0 7", "6 3 2 6 4 5 1"] {
        cell.replace("6 1 5 4 6 2 3", cycle, 3).assert_rejected("its cycle is no silhouette");
    }
    cell.set("pose", 10, "1 2 -50").assert_rejected("not one of those in question");
}

#[test]
#[ignore = "needs rupert-verify"]
fn a_gap_in_the_cover_of_a_cell_or_of_a_patch_is_rejected() {
    let cell = Elaborated::of(&fixture("v3-silhouette"));
    cell.replace("within 0 25", "within 0 0", 1).assert_rejected("do not cover its views");
    // The first wall is now one that bounds nothing.
    cell.set("exclusion", 12, "1").assert_rejected("do not cover its views");
    for claim in ["exactly 1", "exactly 11/10", "at-least 11/10", "at-most 1"] {
        let (kind, number) = claim.split_once(' ').unwrap();
        cell.set("claim", 1, kind).set("claim", 10, number).assert_rejected("reaches it");
    }

    let folder = Folder::new();
    folder.json("decide rhombicosidodecahedron --certificate @proof", 0);
    let proof = Elaborated::of(&folder.path("proof"));
    let pieces = &proof.0[proof.find("patch", 0)];
    let target = 1 + pieces.iter().position(|word| word == "within").unwrap();
    let other = if pieces[target] == "0" { "1" } else { "0" };
    proof.set("patch", target, other).assert_rejected("parts do not cover");
}

#[test]
#[ignore = "needs rupert-verify"]
fn altered_leaves_and_nodes_are_rejected() {
    let (proof, leaf) = (Elaborated::of(&fixture("v2-domain")), "does not exclude a passage");
    for altered in
        ["l 1 11 1 0 1p2 0", "l 1 999 1 0 1p2 0", "l 1 10 1 0 0p0 0", "l 1 10 0 0", "l 0 0"]
    {
        proof.replace("l 1 10 1 0 1p2 0", altered, 1).assert_rejected(leaf);
    }
    // The weights of this leaf balance the shift.
    proof.replace("l 5 2 3 1 3p4", "l 5 2 3 1 6p4", 1).assert_rejected(leaf);
    // A negative weight, or a negative square, would close any region.
    proof.replace("l 1 10 1 0 1p2 0", "l 2 10 1 0 1p2 10 1 0 -1/8 0", 1).assert_rejected(leaf);
    proof.replace("l 1 10 1 0 1p2 0", "l 1 10 1 0 1p2 1 -1 0 1 0 1", 1).assert_rejected(leaf);
    proof.replace("l 1 10 1 0 1p2 0", "l 1 10 1 0 1p2 1 1 0 1 0 1", 1).assert_rejected(leaf);
    assert_eq!(proof.replace("l 1 10 1 0 1p2 0", "l 1 10 1 0 1p2 1 0 0 1 0 1", 1).verify().0, 0);
    for weights in ["t 1p1 0p0 0p0 -1/2", "t 0p0 0p0 0p0 0p0", "t 1p1 1p1 0p0 1p1"] {
        proof.replace("\nt 1p1 0p0 0p0 1p1", &format!("\n{weights}"), 1).assert_rejected("leaf");
    }
}

#[test]
#[ignore = "needs rupert-verify"]
fn a_false_patch_is_rejected() {
    let (proof, atom) = (
        Elaborated::of(&fixture("v2-domain")),
        "beyond the leaders of an edge, or an atom is false",
    );
    proof.set("patch", 1, "-1").assert_rejected("probe is outside");
    proof.set("patch", 1, "0 0 0").assert_rejected(atom);
    proof.replace("layer 1 -1", "layer 1 -99/100", 1).assert_rejected("no layer answers for all");
    proof.replace("layer 1 -1", "layer 99/100 -1", 1).assert_rejected("cones do not hold");
    proof.replace("anchor 1 0 0", "anchor 99/100 0 0", 1).assert_rejected("not orthogonal");
    proof.set("patch", 20, "1/2").assert_rejected("parts do not cover");
    proof.replace("part 10 1 2 1 1 0", "part 10 1 2 1 0", 1).assert_rejected(atom);
    proof.replace("part 10 1 2 1", "part 10 1 1 1", 1).assert_rejected(atom);
    proof.replace(" r 0 7 ", " r 0 0 ", 1).assert_rejected(atom);
    proof.replace(" r 0 7 ", " d 0 7 ", 1).assert_rejected(atom);
}

#[test]
#[ignore = "needs rupert-verify"]
fn a_false_pose_or_root_is_rejected() {
    let passage = Elaborated::of(&fixture("v1-passage"));
    passage.set("pose", 2, "107/100").assert_rejected("it sticks out");
    passage.set("pose", 2, "1").assert_rejected("no pose or exclusion reaches it");
    passage.set("pose", 3, "0 0 0").assert_rejected("its view is zero");
    passage.set("pose", 6, "354/549").assert_rejected("not a rotation");
    passage.set("pose", 6, "-355/549 -400/549 -124/549").assert_rejected("not a rotation");
    passage.set("claim", 1, "not-rupert").assert_rejected("no pose or exclusion reaches it");
    let touch = Elaborated::of(&fixture("v2-touch"));
    touch
        .replace("0,3/4", "1,3000000000000000000000000/4000000000000000000000000", 2)
        .assert_rejected("it sticks out");
    touch.set("claim", 1, "passage").assert_rejected("no pose or exclusion reaches it");

    let (proof, root) = (Elaborated::of(&fixture("v2-field")), "does not plainly rise or fall");
    proof.set("root", 2, "2").assert_rejected(root);
    // From −1 to 2 the polynomial changes sign, but three times.
    proof.set("root", 7, "-100000000000000000 200000000000000000").assert_rejected(root);
    proof
        .set("root", 11, "94737729382092563915757242542464619620207373588862459916")
        .assert_rejected("its digits are wrong");
    let layer = proof.find("root", 1);
    proof
        .set_in(layer, proof.0[layer].len() - 1, "0,0,-1")
        .assert_rejected("root 1: it does not have root 0");
}

#[test]
#[ignore = "needs rupert-verify"]
fn damage_is_rejected_with_its_line_and_never_changes_the_claim() {
    let proof = Elaborated::of(&fixture("v2-chords"));
    let (honest, folder) = (proof.verify(), Folder::new());
    assert_eq!(
        proof.replace("\n", "\r\n", usize::MAX).replace("complete", "complete\n \n", 1).verify(),
        honest
    );
    for lines in 0..proof.0.len() {
        proof.without(lines..proof.0.len()).assert_rejected("cut short");
    }
    proof.set("point", 2, "x").assert_rejected("line 4: expected a number");
    proof.set("point", 2, &["1"; 130].join(",")).assert_rejected("at most 129 coefficients");
    proof.set("point", 2, "1/0").assert_rejected("denominator other than 0");
    proof
        .replace("end complete\n", "end complete\nend complete\n", 1)
        .assert_rejected("does not end");
    assert!(
        matches!(verify(&fixture("v2-chords")), (1, text) if text.contains("rupert elaborate"))
    );
    assert_eq!([verify(&folder.path("none")).0, verify("--help").0], [2, 0]);

    let mut random = Random::seed_from_u64(1);
    let mut rejections = 0;
    for _ in 0..150 {
        let line = random.random_range(1..proof.0.len());
        let word = ["0", "1", "-1", "7", "1/3", "0,1", "1@5", "99999999999999999999", "."]
            [random.random_range(0..9)];
        let damaged = proof.set_in(line, random.random_range(0..proof.0[line].len()), word);
        match damaged.verify() {
            (1, _) => rejections += 1,
            verdict => {
                assert!(verdict == honest || proof.0[line][0] == "claim", "{}", damaged.text())
            }
        }
    }
    assert!(rejections > 100);
}
