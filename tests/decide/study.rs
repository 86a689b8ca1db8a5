//! The steps of a study: families, single silhouettes, streams, poses from elsewhere, and the referee.

use crate::{Folder, common, float};
use itertools::Itertools;
use rupert::{ErrorKind, Form, Number, Question, Solid, Sweep, Verdict};
use serde_json::Value;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

const STARS: &str = include_str!("../../examples/stars.txt");

fn rows(folder: &Folder, line: &str, status: i32) -> Vec<Value> {
    let run = folder.run(&format!("{line} --json"));
    assert_eq!(run.status, status, "{line}: {}{}", run.stdout, run.stderr);
    run.stdout.lines().map(|row| row.parse().unwrap()).collect()
}

fn is_like(text: &str, name: &str) -> bool {
    Solid::parse("made", text, &[]).unwrap().is_similar_to(&Solid::load(name).unwrap()).unwrap()
}

#[test]
fn a_constant_is_replaced_in_every_kind_of_file_and_the_claim_says_so() {
    let folder = Folder::new();
    folder.write("box", "h = 2\nd = 2*h - 1\n(±1, ±1, ±d)");
    folder.write("stars", STARS);
    folder.write("outer", "from stars\ndual");
    assert_eq!(folder.json("info @box", 0)["symmetries"], 16);
    assert_eq!(folder.json("info @box --let h=1", 0)["symmetries"], 48);
    assert_eq!(folder.json("info @outer --let a=1", 0)["vertices"], 6);
    let answer = folder.json("decide @stars --let a=sqrt(2)/2", 0);
    assert!(answer["claim"].as_str().unwrap().ends_with("(a = sqrt(2)/2)\" is Rupert"), "{answer}");
    for line in ["info @box --let a=1", "decide cube --let a=1", "export @stars --let b=1"] {
        folder.assert_refused(line, "defines no constant");
    }
    folder.assert_refused("info @box --let h=1 --let h=2", "two values");
}

#[test]
fn steps_and_duals_give_the_solids_that_they_should() {
    assert!(is_like("from tetrahedron\ntruncate", "truncated-tetrahedron"));
    assert!(is_like("from cube\ntruncate 1/2", "cuboctahedron"));
    assert!(is_like("from cube\ntruncate 1 - sqrt(2)/2", "truncated-cube"));
    assert!(!is_like("from cube\ntruncate 1 - sqrt(2)/2 + 1e-30", "truncated-cube"));
    assert!(is_like("(±1, ±2, ±3)\nstretch 6, 3, 2", "cube"));
    let folder = Folder::new();
    for (text, cause) in [
        ("from cube\nchamfer 1/3", "unknown step `chamfer`"),
        ("from cube\ntwist 1, 2, 3", "unknown step `twist`"),
        ("from cube\ntruncate 0.51", "at most 1/2"),
        ("from self", "deep"),
        ("from absent.txt", "no such solid or file"),
    ] {
        folder.write("self", text);
        folder.assert_refused("info @self", cause);
    }
    // The origin is outside, and the dual is about the centre.
    folder.write(
        "far",
        "(5, 5, 5)\n(7, 5, 5)\n(5, 7, 5)\n(5, 5, 7)\n(7, 7, 5)\n(7, 5, 7)\n(5, 7, 7)\n(7, 7, 7)",
    );
    assert_eq!(folder.json("info @far --dual", 0)["symmetries"], 48);
    assert_eq!(
        folder.json("decide noperthedron --dual", 0)["claim"],
        "the dual of noperthedron is Rupert"
    );
}

#[test]
fn a_sweep_has_a_row_for_each_value_and_narrows_a_change() {
    let folder = Folder::new();
    folder.write("stars", STARS);
    let line = "sweep @stars --over a=0.55..0.65 --steps 2 --refine 0.02 --width 1e-3 --plot @plot.svg --title <&>";
    let samples = rows(&folder, line, 0);
    assert!(samples.iter().tuple_windows().all(|(a, b)| float(&a["value"]) < float(&b["value"])));
    let (a, b) =
        samples.iter().tuple_windows().find(|(a, b)| a["verdict"] != b["verdict"]).unwrap();
    let (low, high) = (float(&a["value"]), float(&b["value"]));
    assert!(low < 3f64.sqrt().recip() && 3f64.sqrt().recip() < high && high - low <= 0.02);
    assert!(a["upper"] == "1" && float(&b["lower"]) > 1.0);
    let plot = String::from_utf8(folder.read("plot.svg")).unwrap();
    assert!(
        [">&lt;&amp;&gt;<", ">Nieuwland number<", ">a<", "not proved"]
            .iter()
            .all(|text| plot.contains(text))
    );

    folder.write("box", "h = 1\n(±1, ±1, ±h)");
    let samples = rows(&folder, "sweep @box --over h=0..1 --steps 2", 2);
    assert!(
        samples[0]["error"].as_str().unwrap().contains("flat")
            && samples[1]["verdict"] == "passage"
    );
    folder.assert_refused("sweep @box --over x=1..2", "defines no constant");
    folder.assert_refused("sweep @box --over h=2..1", "lower value");
    assert!(Sweep::new(1.into(), 2.into()).steps(1).run(|_| Solid::load("cube")).is_err());
}

#[test]
fn the_table_of_silhouettes_accounts_for_all_views_and_leaves() {
    let (folder, question) = (Folder::new(), "decide tetrahedron --scale 1.01 --all");
    let table = rows(&folder, &format!("{question} --by-silhouette"), 0);
    let sum = |key: &str| table.iter().map(|row| row[key].as_f64().unwrap()).sum::<f64>();
    assert_eq!(
        table.iter().map(|row| row["verdict"].as_str().unwrap()).sorted().collect_vec(),
        ["no-passage", "passage"]
    );
    assert_eq!(
        (sum("cells"), sum("leaves")),
        (14.0, folder.json(question, 0)["leaves"].as_f64().unwrap())
    );
    // The eight triangles of the cuboctahedron's edges have angles of arccos(1/3).
    let triangles =
        8.0 * (3.0 * (1f64 / 3.0).acos() - std::f64::consts::PI) / (4.0 * std::f64::consts::PI);
    assert!(
        (sum("share") - 1.0).abs() < 1e-9
            && (table[0]["share"].as_f64().unwrap() - triangles).abs() < 1e-9
    );
    assert_eq!(folder.run(&format!("{question} --by-silhouette --csv")).stdout.lines().count(), 3);
}

#[test]
fn each_silhouette_has_its_largest_scale_alone_and_in_one_certificate() {
    let folder = Folder::new();
    for solid in ["tetrahedron", "j1"] {
        let all = folder.json(&format!("nieuwland {solid} --all --certificate @all --force"), 0);
        let checked = folder.json("check @all", 0);
        assert_eq!(
            all["silhouettes"].as_array().unwrap().len(),
            Solid::load(solid).unwrap().silhouette_classes()
        );
        for (index, own) in all["silhouettes"].as_array().unwrap().iter().enumerate() {
            let alone = folder.json(
                &format!("nieuwland {solid} --silhouette {index} --certificate @one --force"),
                0,
            );
            assert_eq!(folder.json("check @one", 0)["upper"], alone["upper"]);
            assert!(
                ["lower", "upper"].iter().all(|key| own[key] == checked["silhouettes"][index][key])
            );
            let [lower, upper] = ["lower", "upper"].map(|key| float(&own[key]));
            assert!(
                upper - lower < 1.0001e-6
                    && lower <= float(&alone["upper"])
                    && float(&alone["lower"]) <= upper
            );
            let verdict = |scale: f64| {
                folder.verdict(&format!("{solid} --silhouette {index} --scale {scale}"))
            };
            assert_eq!([verdict(lower - 1e-4), verdict(upper + 1e-4)], ["passage", "no-passage"]);
        }
        assert_eq!(
            folder.json(&format!("nieuwland {solid} --all --certificate @all --resume"), 0),
            all
        );
    }
    folder.assert_refused("nieuwland cube --silhouette 1", "silhouette");
    let exact = folder.json("nieuwland cube --silhouette 0 --exact --certificate @exact", 0);
    assert_eq!(exact["exact"]["expression"], "3*sqrt(2)/4");
    assert_eq!(folder.json("check @exact", 0)["silhouette"], 0);
}

#[test]
fn a_lower_bound_for_a_cell_neither_closes_it_nor_counts_for_another() {
    let folder = Folder::new();
    let found = folder.json("nieuwland j1 --all --lower-only --certificate @proof", 0);
    assert!(found["upper"].is_null() && float(&found["lower"]) > 1.0);
    let checked = folder.json("check @proof", 3);
    assert!(checked["silhouettes"].as_array().unwrap().iter().all(|own| own["upper"].is_null()));
    let file = folder.read("proof");
    folder.write("older", [b"rupert-certificate 2", &file[20..]].concat());
    assert!(folder.json("check @older", 1)["reason"].as_str().unwrap().contains("needs version 3"));
    let count = found["silhouettes"].as_array().unwrap().len() as u64;
    folder.forge_records(|record| {
        if let Some(cell) = record.pointer_mut("/passage/cell") {
            *cell = ((cell.as_u64().unwrap() + 1) % count).into();
        }
    });
    assert_eq!(folder.json("check @forged", 1)["valid"], false);
}

#[test]
fn a_lower_bound_alone_is_the_best_passage() {
    let found = Folder::new().json("nieuwland cube --lower-only", 0);
    assert!(found["upper"].is_null() && (float(&found["lower"]) - 0.75 * 2f64.sqrt()).abs() < 1e-9);
    let none = Folder::new().json("nieuwland snub-cube --lower-only", 0);
    assert!(none["lower"] == "1" && none["upper"].is_null() && none["passage"].is_null());
}

#[test]
fn a_stream_is_answered_line_by_line_and_every_input_has_its_row() {
    for command in ["decide", "nieuwland", "search", "info"] {
        let mut child = common::command();
        child.args([command, "--lines", "--json"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = child.stderr(Stdio::null()).spawn().unwrap();
        let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let mut answers = BufReader::new(output).lines();
        for (line, name, is_error) in [
            ("0 0 0; 2 0 0; 0 2 0; 0 0 2", "line 1", false),
            ("[[0,0,0],[1,0,0],[0,1,0],[1,1,0]]", "line 2", true),
            ("\n# no solid\ncube", "cube", false),
            (
                r#"{"name": "mine", "vertices": [[1,1,1],[1,-1,-1],[-1,1,-1],[-1,-1,1]]}"#,
                "mine",
                false,
            ),
        ] {
            writeln!(input, "{line}").unwrap();
            let row: Value = answers.next().unwrap().unwrap().parse().unwrap();
            assert!(row["name"] == name && row["error"].is_string() == is_error, "{row}");
        }
        drop(input);
        assert!(answers.next().is_none() && child.wait().unwrap().code() == Some(2));
    }
    let folder = Folder::new();
    folder.write("twice", "0 0 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1");
    let run = folder.run("decide cube @absent @twice --csv");
    assert!(
        run.stdout.lines().count() == 4
            && run.stdout.lines().nth(2).unwrap().contains("no such file")
    );
    assert!(run.stderr.contains("twice: dropped 1 repeated point"), "{}", run.stderr);
}

#[test]
fn a_printed_pose_is_verified_at_its_scale_and_not_above() {
    let folder = Folder::new();
    let best = &folder.json("nieuwland j1 --width 1e-9", 0)["passage"];
    let list =
        |key: &str| best[key].as_array().unwrap().iter().map(|x| x.as_str().unwrap()).join(",");
    let pose = format!(
        "pose j1 --view {} --quaternion {} --shift {}",
        list("view"),
        list("quaternion"),
        list("shift")
    );
    let scale = best["scale"].as_str().unwrap();
    assert_eq!(
        folder.json(&format!("{pose} --scale {scale}+1e-8 --certificate @proof"), 1)["verdict"],
        "undecided"
    );
    assert_eq!(
        folder.json(&format!("{pose} --scale {scale} --certificate @proof"), 0)["verdict"],
        "passage"
    );
    assert_eq!(folder.json("check @proof", 0)["passage"], *best);
    folder.assert_refused("pose cube --view 0,0,0 --quaternion 1,0,0,0", "zero");
}

#[test]
fn a_model_gives_a_passage_in_every_form() {
    // Neither has its centre at the origin, and only the second has a centre of symmetry.
    for text in [
        "1 1 1\n3 1 1\n1 3 1\n1 1 3",
        "orbit 0, 1, 1\norbit 2, 1, 1\norbit 1, 0, 1\norbit 1, 2, 1\norbit 1, 1, 0\norbit 1, 1, 2",
    ] {
        let solid = Solid::parse("moved", text, &[]).unwrap();
        let view = solid.silhouettes().unwrap()[0].cell.view.clone();
        let whole = Question::new(&solid).scale("0.3".parse().unwrap()).silhouette(0);
        let sliced =
            [whole.clone().hole_view(view), whole.clone().plug_view([0, 3, 4].map(Number::from))];
        for (question, form) in itertools::iproduct!(
            sliced.iter().chain([&whole]),
            [Form::Compact, Form::Paper, Form::Reduced]
        ) {
            let system = question.system(form).unwrap();
            let mut random =
                <rand::rngs::Xoshiro256PlusPlus as rand::SeedableRng>::seed_from_u64(1);
            let mut draw = || {
                Number::from(rand::RngExt::random_range(&mut random, -12..=12i64)) / Number::from(8)
            };
            let points =
                std::iter::repeat_with(|| system.variables.iter().map(|_| draw()).collect_vec());
            let point = points
                .take(20_000)
                .find(|point| system.holds_at(point).unwrap())
                .expect("a small plug fits");
            let values = system
                .variables
                .iter()
                .zip(&point)
                .map(|(name, x)| format!("(define-fun {name} () Real {})", x.to_f64()));
            let answer =
                question.verify_model(form, &format!("sat\n({})", values.format("\n"))).unwrap();
            assert!(answer.verdict() == Verdict::Passage && answer.certified().is_some());
        }
    }
    let cube = Solid::load("cube").unwrap();
    let kind = |text| Question::new(&cube).verify_model(Form::Compact, text).unwrap_err().kind();
    assert_eq!(kind("((u1 1) (u2 1) (q1 0))"), ErrorKind::Rejected);
    assert!(["unsat", "sat", "((define-fun b1 () Real 1.0))"].map(kind) == [ErrorKind::Input; 3]);
}

#[test]
fn a_referee_sees_the_points_and_compares_them_up_to_similarity() {
    let folder = Folder::new();
    folder.write("solid", "0 0 0\n3 0 0\n0 sqrt(2) 0\n0 0 5");
    folder.json("decide @solid --certificate @proof", 0);
    assert!(folder.run("info @proof").stdout.contains("2  0, sqrt(2), 0"));
    assert_eq!(folder.json("info @proof", 0)["exact_coordinates"][2][1], "sqrt(2)");
    assert_eq!(folder.json("decide @proof", 0)["verdict"], "passage");
    // Mirrored, moved, shuffled, and enlarged by the square root of 3.
    for (height, status) in [("5", 0), ("5.00000000000000000001", 1), ("4", 1)] {
        folder.write(
            "paper",
            format!("s = sqrt(3)\n1, -{height}*s, 0\n1, 0, 3*s\n1 + sqrt(6), 0, 0\n1, 0, 0"),
        );
        assert_eq!(folder.json("check @proof --solid @paper", status)["valid"], status == 0);
    }
    assert_eq!(folder.run("check @proof --solid cube").status, 1);
    folder.assert_refused("check @proof --solid @absent", "no such file");
}

#[test]
fn a_picture_takes_one_silhouette_a_title_and_numbers_and_labels_all_views() {
    let folder = Folder::new();
    folder.write("stars", STARS);
    let views = folder.run("draw @stars --picture views --output -").stdout;
    assert!((0..6).all(|index| views.contains(&format!(">{index}</text>"))));
    let one = folder
        .run("draw tetrahedron --silhouette 1 --title <mine> --vertex-numbers --output -")
        .stdout;
    assert!(one.contains(">&lt;mine&gt;<") && one.contains("4 sides") && !one.contains("3 sides"));
    let has_numbers =
        |picture: &str| [2, 3].iter().all(|index| picture.contains(&format!(">{index}</text>")));
    assert!(
        has_numbers(&one)
            && !has_numbers(&folder.run("draw tetrahedron --silhouette 1 --output -").stdout)
    );
    folder.assert_refused("draw tetrahedron --silhouette 2 --output -", "silhouette");
}

#[test]
fn the_stored_bounds_of_each_silhouette_still_open() {
    let answer =
        rupert::check(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v3-each.cert")).unwrap();
    let bounds = answer.findings().into_iter().map(|finding| finding.bounds.unwrap()).collect_vec();
    let number: Number = "2*sqrt(3) - sqrt(6)".parse().unwrap();
    let holds = |own: &rupert::Bounds, value: &Number| {
        own.lower <= *value && Some(value) <= own.upper.as_ref()
    };
    assert!(answer.is_finished() && bounds.len() == 2);
    assert!(holds(&bounds[0], &number) && bounds[1].lower < bounds[0].lower);
    assert!(
        !holds(&bounds[1], &"1.02".parse().unwrap()) && holds(&bounds[0], &"1.02".parse().unwrap())
    );
}
