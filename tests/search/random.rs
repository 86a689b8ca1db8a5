use crate::common::{assert_refused, json, reference_rows, rupert};
use crate::{number, pose_of, words};
use serde_json::Value;

#[test]
fn each_algorithm_finds_passages_whose_angles_hold() {
    let cases = [
        (1, "cube"),
        (1, "elongated-triangular-dipyramid"),
        (2, "dodecahedron"),
        (2, "tetrahedron"),
        (3, "truncated-icosidodecahedron"),
        (3, "truncated-tetrahedron"),
    ];
    for (algorithm, solid) in cases {
        let line = format!("search {solid} --algorithm {algorithm}");
        let result = json(&words(&format!("{line} --threads 1")));
        assert_eq!(result["verdict"], "passage");
        assert_eq!(result["passage"]["scale"], "1");
        assert!(number(&pose_of(solid, &result["passage"])["lower"]) > 1.0, "{result}");
        assert_eq!(json(&words(&format!("{line} --threads 3"))), result);

        let fewer = result["tries"].as_u64().unwrap() - 1;
        assert!(fewer == 0 || rupert(&words(&format!("{line} --tries {fewer}"))).status == 3);
    }
}

#[test]
fn a_search_that_finds_nothing_is_undecided() {
    for flags in ["--algorithm 1", "--algorithm 2", "--batch 7"] {
        let run =
            rupert(&words(&format!("search cube --scale 1.0607 --tries 5000 --json {flags}")));
        let result: Value = serde_json::from_str(&run.stdout).unwrap();
        assert_eq!((run.status, &result["verdict"]), (3, &"undecided".into()));
        assert_eq!(result["tries"], 5000);
    }
    assert_eq!(json(&words("search cube --scale 1.05"))["passage"]["scale"], "21/20");
    assert_eq!(rupert(&words("search snub-cube --timeout 0")).status, 3);
}

#[test]
fn an_improved_search_ends_at_the_optimum() {
    let result = json(&words("search cube --improve"));
    assert_eq!(number(&result["passage"]["scale"]), 1.060_660_171_779);
}

#[test]
fn bad_requests_are_refused() {
    let cases = [
        ("search cube --algorithm 4", "--algorithm"),
        ("search cube --batch 1", "--batch"),
        ("search cube --algorithm 2 --batch 9", "belongs to --algorithm 3"),
        ("search cube --scale -1", "positive"),
        ("search --family platonik", "platonic"),
        ("search", "SOLID"),
        ("rupertness tetrahedron", "not centrally symmetric"),
        ("rupertness cube --pairs 0", "whole number"),
        ("rupertness cube --pairs 2.5", "whole number"),
        ("rupertness cube --confidence 99", "such as 0.99"),
        ("rupertness cube --confidence 1", "such as 0.99"),
        ("rupertness cube --csv --json", "--json"),
    ];
    for (line, cause) in cases {
        assert_refused(&words(line), cause);
    }
}

#[test]
fn rupertness_depends_on_the_seed_and_not_on_the_threads() {
    let run = |flags: &str| json(&words(&format!("rupertness cube --pairs 1e5 {flags}")));
    let result = run("--threads 1 --confidence 99.9%");
    assert_eq!(result, run("--threads 3 --confidence 0.999"));
    assert_ne!(result["hits"], run("--seed 1")["hits"]);
    let [low, high] = [0, 1].map(|end| number(&result["interval"][end]));
    assert!(low < 0.0657 && 0.0657 < high && high - low < 0.006, "{result}");
}

#[test]
fn several_solids_give_a_table_csv_or_json_lines() {
    let run = |format: &str| {
        rupert(&words(&format!("rupertness --family platonic --pairs 1000 {format}")))
    };
    let (table, csv, lines) = (run(""), run("--csv"), run("--json"));
    assert_eq!((table.status, csv.status, lines.status), (0, 0, 0));
    assert!(table.stderr.contains("tetrahedron is left out"));
    let table: Vec<Vec<&str>> = table.stdout.lines().map(words).collect();
    let csv: Vec<Vec<&str>> = csv.stdout.lines().map(|line| line.split(',').collect()).collect();
    assert!(
        csv[0].ends_with(&["error"])
            && table.iter().zip(&csv).all(|(a, b)| a[..] == b[..b.len() - 1])
    );
    assert_eq!((table.len(), lines.stdout.lines().count()), (5, 4));
    for (row, line) in table[1..].iter().zip(lines.stdout.lines()) {
        let result: Value = serde_json::from_str(line).unwrap();
        assert_eq!(result["name"], row[0]);
        assert_eq!(result["hits"].to_string(), row[2]);
    }
}

#[test]
fn one_bad_solid_does_not_lose_the_others() {
    let run = rupert(&words("search cube kube octahedron"));
    assert_eq!((run.status, run.stdout.lines().count()), (2, 4));
    assert!(run.stderr.contains("kube"));
}

#[test]
#[ignore = "needs the reference material"]
fn the_papers_rupertness_is_reproduced() {
    let rows = reference_rows("paper-rupertness.tsv");
    assert_eq!(rows.len(), 14);
    for row in rows {
        let ours = json(&["rupertness", &row["name"], "--pairs", "300000"]);
        let [hits, pairs] = ["hits", "pairs"].map(|key| row[key].parse::<f64>().unwrap());
        let deviation = (hits / pairs * (1.0 / pairs + 1.0 / 3e5)).sqrt();
        assert!((number(&ours["estimate"]) - hits / pairs).abs() <= 3.5 * deviation, "{ours}");
    }
}
