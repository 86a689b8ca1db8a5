//! The library's interface, as another crate uses it.

use crate::Folder;
use rupert::{CancelToken, Engine, ErrorKind, Evidence, Form, IfExists, Number, Outcome};
use rupert::{Question, Solid, Verdict, Verifier};
use std::time::Duration;

#[test]
fn a_certificate_is_written_and_checked() {
    let (folder, solid) = (Folder::new(), Solid::load("octahedron").unwrap());
    let question =
        Question::new(&solid).scale("11/10".parse().unwrap()).certificate(folder.path("proof"));
    assert_eq!(
        question.clone().timeout(Duration::ZERO).decide().unwrap().verdict(),
        Verdict::Undecided
    );
    assert_eq!(rupert::check(folder.path("proof")).unwrap().verdict(), Verdict::Undecided);
    assert_eq!(
        question.decide().unwrap().silhouettes(),
        [(0, Verdict::NoPassage), (1, Verdict::NoPassage)]
    );
    assert_eq!(
        rupert::check(folder.path("proof")).unwrap().to_string(),
        "octahedron has no passage at scale 1.1"
    );
    folder.write("cut", &folder.read("proof")[..500]);
    assert_eq!(rupert::check(folder.path("cut")).unwrap_err().kind(), ErrorKind::Rejected);
}

#[test]
fn a_slice_keeps_its_views() {
    let cube = Solid::load("cube").unwrap();
    let along = |view: [i64; 3]| Question::new(&cube).hole_view(view.map(Number::from));
    let passage = along([1, 1, 1])
        .plug_view([0, 0, 1].map(Number::from))
        .decide()
        .unwrap()
        .passage()
        .unwrap();
    assert_eq!(passage.view.map(|x| x.to_f64()), [1.0; 3]);
    let none = along([0, 0, 1]).decide().unwrap();
    assert_eq!(
        (none.verdict(), none.is_about_all_views(), none.is_rupert()),
        (Verdict::NoPassage, false, None)
    );
    assert_eq!((none.scale().to_f64(), none.vertices().len()), (1.0, 8));
    assert_eq!(along([0, 0, 0]).decide().unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn it_runs_inside_a_pool_of_one_thread() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let cube = Solid::load("cube").unwrap();
    let answer = pool.install(|| Question::new(&cube).scale(2.into()).decide());
    assert_eq!(answer.unwrap().verdict(), Verdict::NoPassage);
}

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

#[test]
fn numbers_compare_and_compute_exactly() {
    let [two, three] = [2, 3].map(|n| Number::from(n).sqrt().unwrap());
    assert_eq!(&two * &three - &two, number("sqrt(6)-sqrt(2)"));
    assert_eq!((-(&two + &three) / (&three - &two)).abs(), number("5+2*sqrt(6)"));
    assert!(number("1.4142135623730950488") < two && two < number("1.4142135623730950489"));
    assert_eq!(two.to_decimal(5), "1.4142");
    assert!(
        Number::from_f64(0.1).unwrap() > number("1/10") && Number::from_f64(f64::NAN).is_none()
    );
    assert_eq!(Number::from(-1).sqrt().unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn every_cell_of_an_orbit_holds_its_own_view_and_no_other() {
    let names = rupert::family("platonic").unwrap();
    assert!(names.len() == 5 && names.iter().all(|entry| rupert::catalogue().contains(entry)));
    assert!(rupert::family("nordic").unwrap_err().to_string().contains("johnson"));
    let solid = Solid::load("tetrahedron").unwrap();
    assert_eq!((solid.edges().len(), solid.faces().len(), solid.symmetries().len()), (6, 4, 24));
    let mut cells = Vec::new();
    for silhouette in solid.silhouettes().unwrap() {
        let orbit = solid.orbit(silhouette.index).unwrap();
        assert!(orbit.len() == silhouette.orbit_size && orbit[0].cycle == silhouette.cell.cycle);
        cells.extend(orbit);
    }
    let dot = |a: &[Number; 3], b: &[Number; 3]| &a[0] * &b[0] + &a[1] * &b[1] + &a[2] * &b[2];
    for (cell, other) in itertools::iproduct!(&cells, &cells) {
        let holds = cell.walls.iter().all(|wall| dot(wall, &other.view) > 0.into());
        assert_eq!(holds, cell.cycle == other.cycle);
        assert_eq!(dot(&cell.walls[0], &cell.corners[1]), 0.into());
    }
    assert!(cells.len() == 14 && solid.orbit(2).is_err());
}

#[test]
fn each_finding_says_what_it_rests_on() {
    let solid = Solid::load("tetrahedron").unwrap();
    let answer = Question::new(&solid).scale(number("1.01")).each_silhouette().decide().unwrap();
    let [first, second] = &answer.findings()[..] else { panic!("{answer}") };
    assert!(matches!(&first.outcome, Outcome::Passage(passage) if passage.room().growth < 0.005));
    assert!(matches!(second.outcome, Outcome::Proved) && answer.certified().is_some());

    let solid = Solid::load("octahedron").unwrap();
    let along = Question::new(&solid).hole_view([0, 0, 1].map(Number::from));
    let threshold = along.scale(number("3*sqrt(2)/4"));
    let settled = threshold.plug_view([0, 0, 1].map(Number::from)).engine(Engine::Cad);
    let settled = settled.decide().unwrap();
    assert!(matches!(settled.findings()[0].outcome, Outcome::Recomputed(Engine::Cad)));
    assert!(settled.evidence() == Some(Evidence::Recomputed) && settled.certified().is_none());
    let stalled = Verifier::new().stream(&crate::old_versions::fixture("v1-stall")[..]).unwrap();
    let Outcome::Open { reason, stalls, .. } = &stalled.findings()[0].outcome else { panic!() };
    assert!(reason.contains("stalled") && (stalls[0].scale - 0.75 * 2f64.sqrt()).abs() < 1e-6);
    assert!(stalled.evidence().is_none() && !stalled.is_finished());
}

#[test]
#[ignore = "needs z3"]
fn the_word_of_an_outside_solver_is_no_verdict() {
    let cube = Solid::load("cube").unwrap();
    let view = || [0, 0, 1].map(Number::from);
    let slice = Question::new(&cube).hole_view(view()).plug_view(view());
    let answer = slice.solver(rupert::Solver::Z3).decide().unwrap();
    assert_eq!(
        (answer.verdict(), answer.evidence()),
        (Verdict::Undecided, Some(Evidence::Outside))
    );
    assert!(
        matches!(answer.findings()[0].outcome, Outcome::Outside(_)) && answer.certified().is_none()
    );
}

#[test]
fn a_system_has_solutions_below_the_threshold_and_not_at_it() {
    let cube = Solid::load("cube").unwrap();
    let [hole, plug] = [[1, 1, 1], [0, 0, 1]].map(|view| view.map(Number::from));
    let slice = Question::new(&cube).hole_view(hole).plug_view(plug);
    for (form, (scale, has_solution)) in itertools::iproduct!(
        [Form::Compact, Form::Reduced, Form::Paper],
        [("1.03", true), ("sqrt(6)-sqrt(2)", false)]
    ) {
        let system = slice.clone().scale(number(scale)).system(form).unwrap();
        let mut turns = (0..100).map(|step| Number::from(step) / Number::from(300));
        assert_eq!(turns.any(|turn| system.holds_at(&[turn]).unwrap()), has_solution, "{form:?}");
        assert_eq!(system.holds_at(&[]).unwrap_err().kind(), ErrorKind::Input);
    }
    let system = Question::new(&cube).system(Form::Compact).unwrap();
    assert_eq!(system.inequalities.iter().map(|p| p.degree()).max(), Some(3));
}

#[test]
fn cancelling_stops_one_run_and_no_other() {
    let (large, cube) = (Solid::load("j77").unwrap(), Solid::load("cube").unwrap());
    let token = CancelToken::new();
    let handle = token.clone();
    let question =
        Question::new(&large).without_search().cancel(&token).progress(move |progress| {
            assert!((0.0..=1.0).contains(&progress.fraction));
            handle.cancel();
        });
    let answer = question.decide().unwrap();
    assert_eq!((answer.verdict(), answer.reason()), (Verdict::Undecided, Some("interrupted")));
    let fixture = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v1-balanced.cert");
    let stopped = Verifier::new().cancel(&token).file(fixture).unwrap_err();
    assert!(stopped.kind() == ErrorKind::Unfinished && token.is_cancelled());
    drop((question, token));
    let next = Question::new(&cube).scale(2.into()).cancel(&CancelToken::new());
    assert_eq!(next.decide().unwrap().verdict(), Verdict::NoPassage);
}

#[test]
fn shards_are_no_proof_until_they_are_merged() {
    let (folder, cube) = (Folder::new(), Solid::load("cube").unwrap());
    let paths = ["0", "1"].map(|name| folder.path(name));
    let question = Question::new(&cube).scale(number("1.1")).seed(5);
    for (index, path) in paths.iter().enumerate() {
        let part = question.clone().shard(index, 2).certificate(path).decide().unwrap();
        assert!(part.is_finished() && !part.is_about_all_views());
    }
    assert_eq!(Verifier::new().merge(&paths[..1], Vec::new()).unwrap().missing, [(1, 2)]);
    let mut whole = Vec::new();
    Verifier::new().merge(&paths, &mut whole).unwrap();
    let answer = Verifier::new().stream(&whole[..]).unwrap();
    assert_eq!((answer.verdict(), answer.catalogue_name()), (Verdict::NoPassage, Some("cube")));
    let again = question.clone().certificate(&paths[0]).if_exists(IfExists::Refuse);
    for error in [again.decide(), question.shard(2, 2).decide()].map(Result::unwrap_err) {
        assert!(error.kind() == ErrorKind::Input && !error.to_string().contains("--"));
    }
}

#[test]
fn a_nieuwland_number_comes_with_its_passage_and_its_certificate() {
    let (folder, cube) = (Folder::new(), Solid::load("cube").unwrap());
    let (question, width) =
        (Question::new(&cube).certificate(folder.path("proof")), number("0.01"));
    let found = question.nieuwland(&width).unwrap();
    let checked = rupert::check(folder.path("proof")).unwrap().enclosure().unwrap();
    assert!(found.lower == checked.lower && found.upper == checked.upper);
    assert!(found.passage.unwrap().scale == found.lower && found.answer.is_finished());
    assert!(found.upper.unwrap() - found.lower <= width);
    assert_eq!(question.silhouette(0).nieuwland(&width).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn reports_serialise_to_what_the_commands_print() {
    let (folder, cube) = (Folder::new(), Solid::load("cube").unwrap());
    let question = Question::new(&cube);
    assert!(format!("{question:?}").contains("cube"));
    let answer = question.clone().each_silhouette().decide().unwrap();
    assert_eq!(
        serde_json::json!(answer).to_string(),
        folder.run("decide cube --all --json").stdout.trim()
    );
    let enclosure = question.nieuwland(&"1e-6".parse().unwrap()).unwrap();
    assert_eq!(
        serde_json::json!(enclosure).to_string(),
        folder.run("nieuwland cube --json").stdout.trim()
    );
}

#[test]
fn an_error_of_the_system_is_the_source() {
    use std::error::Error;
    let error = rupert::check(Folder::new().path("absent")).unwrap_err();
    let source = error.source().and_then(|source| source.downcast_ref::<std::io::Error>());
    assert_eq!(source.unwrap().kind(), std::io::ErrorKind::NotFound);
    assert!("1/0".parse::<Number>().unwrap_err().source().is_none());
}

#[test]
fn numbers_with_no_common_field_are_compared() {
    let number = |text: &str| text.parse::<Number>().unwrap();
    let tiny = |text: &str| number(text) * number("1/10^400") + Number::from(1);
    let mut pair = [tiny("root(x^31-2,1,2)"), tiny("root(x^37-3,1,2)")];
    assert!(Number::unify(&mut pair).is_err());
    assert!(pair[0] < pair[1]);
    assert!(pair[1] > pair[0]);
    assert!(pair[0] != pair[1]);
}

#[test]
fn the_scope_of_a_shard_names_it_unless_it_has_a_passage() {
    let cube = Solid::load("cube").unwrap();
    let shard = |scale: &str| {
        Question::new(&cube).scale(scale.parse().unwrap()).shard(1, 3).decide().unwrap()
    };
    assert_eq!(shard("1.1").scope().shard, Some((1, 3)));
    assert_eq!(shard("1").scope().shard, None);
}

#[test]
fn a_cancelled_question_lists_no_silhouettes_and_exports_nothing() {
    // Points of a paraboloid, with no symmetry and many thousands of silhouettes.
    let point = |k: i64| {
        let (x, y) = (k * k % 101, k * k * k % 103);
        [x, y, x * x + y * y].map(Number::from)
    };
    let (solid, token) = (Solid::new("bowl", (1..90).map(point)).unwrap(), CancelToken::new());
    token.cancel();
    let question = Question::new(&solid).cancel(&token).silhouette(usize::MAX);
    // Had they been listed, that number would have been refused.
    assert_eq!(question.decide().unwrap().reason(), Some("interrupted"));
    assert_eq!(question.system(Form::Compact).unwrap_err().kind(), ErrorKind::Unfinished);
    let written = question.export(Form::Compact, rupert::Format::Smt2, std::io::sink());
    assert_eq!(written.unwrap_err().kind(), ErrorKind::Unfinished);
}
