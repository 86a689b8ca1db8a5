//! No command loses a proof, or reports one as other than it is.

use super::{Folder, float};
use serde_json::{Value, json};
use std::fs::File;

const PROOF: &str = "decide snub-cube --scale 1.05 --certificate @proof";

/// Where each frame of a certificate begins.
fn frames(file: &[u8]) -> Vec<usize> {
    let next = |&at: &usize| {
        Some(at + 8 + u32::from_le_bytes(*file[at..].first_chunk()?) as usize)
            .filter(|next| *next < file.len())
    };
    std::iter::successors(file.iter().position(|&byte| byte == b'\n').map(|end| end + 1), next)
        .collect()
}

#[test]
fn every_writer_respects_the_lock() {
    let folder = Folder::new();
    folder.json("decide cube --certificate @part", 0);
    folder.write("held", "work");
    let held = File::open(folder.path("held")).unwrap();
    held.lock().unwrap();
    let writers = [
        "merge @part --output",
        "info cube --output",
        "export cube --output",
        "draw cube --output",
        "decide cube --certificate",
        "nieuwland cube --certificate",
    ];
    for writer in writers {
        folder.assert_refused(&format!("{writer} @held --force"), "another run is writing");
    }
    assert_eq!(folder.read("held"), b"work");
    held.unlock().unwrap();
    folder.json("merge @part --output @held --force", 0);
}

#[test]
fn a_run_whose_file_is_taken_away_saves_its_proof() {
    let (folder, solid) = (Folder::new(), rupert::Solid::load("j73").unwrap());
    let path = folder.path("proof");
    let question = rupert::Question::new(&solid)
        .certificate(&path)
        .timeout(std::time::Duration::from_secs(600));
    let token = rupert::CancelToken::new();
    let question = question.cancel(&token).progress(move |_| {
        drop(std::fs::remove_file(&path));
        token.cancel()
    });
    assert!(question.decide().unwrap_err().to_string().contains("proof.saved"));
    folder.json("check @proof.saved", 3);
}

#[test]
fn damage_in_the_middle_is_no_torn_end() {
    let folder = Folder::new();
    folder.json(PROOF, 0);
    let whole = folder.read("proof");
    let starts = frames(&whole);
    for (frame, bit) in [(1, 3), (2, 20), (2, 29), (starts.len() - 2, 22)] {
        let mut damaged = whole.clone();
        damaged[starts[frame] + bit / 8] ^= 1 << (bit % 8);
        folder.write("proof", &damaged);
        folder.assert_refused(
            &format!("{PROOF} --resume"),
            &format!("damaged at byte {}", starts[frame]),
        );
        assert_eq!(folder.run("merge @proof --output @merged").status, 1);
        assert_eq!(folder.read("proof"), damaged);
    }
    // A crash can also leave zeros in place of the last bytes.
    for padding in [0, 4096] {
        folder.write("proof", [&whole[..starts[2] + 20], &vec![0; padding]].concat());
        folder.json(&format!("{PROOF} --resume"), 0);
        assert_eq!(folder.read("proof"), whole);
    }
}

#[test]
fn a_resumed_enclosure_is_never_weaker() {
    let folder = Folder::new();
    // A file that asks for a width of 1e-9, and ends as a run that ran out of time does.
    let wide = folder.json("nieuwland dodecahedron --width 1e-3 --certificate @proof", 0);
    folder.forge("width=1/1000", "width=1/1000000000");
    let resumed = "nieuwland dodecahedron --width 1e-9 --certificate @forged --resume";
    let before = folder.read("forged");
    assert_eq!(folder.run(&format!("{resumed} --timeout 0")).status, 3);
    assert_eq!(folder.read("forged"), before);
    assert_eq!(folder.json("check @forged", 0)["upper"], wide["upper"]);

    let narrow = folder.json(resumed, 0);
    assert!(float(&narrow["upper"]) < float(&wide["upper"]));
    assert_eq!(folder.json("check @forged", 0)["upper"], narrow["upper"]);
    assert!(!std::path::Path::new(&folder.path("forged.resumed")).exists());
}

fn trusted(path: &str) -> (Option<i32>, String) {
    let output =
        std::process::Command::new(env!("CARGO_BIN_EXE_rupert-check")).arg(path).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn both_checkers_refuse_json_of_another_shape() {
    let folder = Folder::new();
    folder.json("decide cube --scale 1.2 --certificate @proof", 0);
    let edits: [(&str, Value); 3] = [
        ("/patch/at", json!([0, 0, ""])),
        ("/end", json!([])),
        ("/statement/goal", json!({ "decide": null })),
    ];
    for (place, value) in edits {
        folder.forge_records(|record| {
            record.pointer_mut(place).into_iter().for_each(|old| *old = value.clone())
        });
        assert!(
            folder.json("check @forged", 1)["reason"].as_str().unwrap().contains("malformed"),
            "{place}"
        );
        assert_eq!(trusted(&folder.path("forged")).0, Some(1), "{place}");
    }
}

#[test]
fn a_passage_names_no_cell_of_a_domain() {
    let folder = Folder::new();
    folder.json("decide cube --no-search --certificate @proof", 0);
    folder.forge_records(|record| {
        record.pointer_mut("/passage/cell").into_iter().for_each(|cell| *cell = json!(0))
    });
    folder.json("check @forged", 1);
}

#[test]
fn what_is_not_verified_is_quoted_with_its_plug_view() {
    let folder = Folder::new();
    for scale in ["1.06", "1.1"] {
        folder.json(
            &format!("decide cube --plug-view 0,0,1 --scale {scale} --certificate @proof --force"),
            0,
        );
        let (status, text) = trusted(&folder.path("proof"));
        let omitted = text.lines().find(|line| line.starts_with("not verified")).unwrap();
        assert!(status == Some(3) && omitted.contains("the plug seen along (0, 0, 1)"), "{text}");
    }
}

#[test]
fn the_best_pose_of_a_certificate_is_not_just_the_top_of_its_own_hill() {
    let folder = Folder::new();
    let best = float(&folder.json("nieuwland j1 --width 1e-9", 0)["lower"]);
    for silhouette in 0..3 {
        if folder
            .json(&format!("decide j1 --silhouette {silhouette} --certificate @proof --force"), 0)["verdict"]
            == "passage"
        {
            let picture = folder.run("draw @proof --picture contacts --output -").stdout;
            assert!(picture.contains(&format!("at scale {best:.12}")[..17]), "{picture:.400}");
        }
    }
}
