//! The account of open triangles, and the claims made from it.

use super::*;
use crate::algebra::number::Real;
use crate::kernel::certificate::{Address, Goal, Stall};
use crate::kernel::check::Rejection::*;
use crate::kernel::check::{Verdict, halves};

fn first() -> Address {
    Address { cell: 0, triangle: 0, path: String::new() }
}

fn stall(at: Address) -> Record {
    let stall = Stall {
        view: [0.0, 0.0, 1.0],
        quaternion: [1.0, 0.0, 0.0, 0.0],
        scale: 1.0,
        contacts: Vec::new(),
        cause: None,
    };
    Record::Stall { at, stall }
}

#[test]
fn the_stored_certificates_prove_their_claims() {
    let claims = [
        (PASSAGE, "cube is Rupert"),
        (BALANCED, "tetrahedron has no passage at scale 1.3"),
        (
            SLICE,
            "rhombicosidodecahedron has no passage at scale 1 with the hole seen along (0, 0, 1); nothing is claimed for other views",
        ),
        (
            NIEUWLAND,
            "the Nieuwland number of icosahedron is at least 1.010823060751 and at most 1.060823060751",
        ),
    ];
    for (bytes, claim) in claims {
        let conclusion = Proof::read(bytes).check().unwrap();
        assert_eq!(conclusion.answer().to_string(), claim);
        assert!(conclusion.proved.complete);
        assert_eq!(conclusion.answer().is_rupert(), conclusion.proved.passage.map(|_| true));
    }
}

#[test]
fn the_degenerate_corner_is_closed() {
    assert!(Proof::read(CORNER).check().unwrap().is_closed());
}

#[test]
fn each_anchor_has_its_own_eight_roots() {
    let mut proof = Proof::read(BALANCED);
    proof.patch().0.extend_from_within(..);
    proof.patch().1.extend_from_within(..);
    assert!(proof.check().unwrap().is_closed());
    for roots in [4, 8, 10, 15] {
        assert_eq!(proof.fault(|p| p.patch().1.truncate(roots)), MissingRoot);
    }
    // The trees of the identity do not serve for a quarter turn.
    proof.fault(|p| p.patch().0[1] = [[0, -1, 0], [1, 0, 0], [0, 0, 1]].map(vector));
}

#[test]
fn a_proof_holds_at_a_higher_scale_and_not_at_a_lower() {
    let mut proof = Proof::read(BALANCED);
    assert_eq!(proof.fault(|p| p.statement.scale = number("101/100")), NegativeCoefficient);
    for scale in ["0", "-13/10"] {
        assert_eq!(proof.fault(|p| p.statement.scale = number(scale)), ScaleNotPositive);
    }
    proof.statement.scale = number("14/10");
    assert_eq!(proof.check().unwrap().answer().verdict(), Verdict::NoPassage);
}

#[test]
fn exact_zeros_do_not_survive_the_least_lowering() {
    let just_below = format!("{}/1{}", "9".repeat(30), "0".repeat(30));
    assert_eq!(
        Proof::read(SLICE).fault(|p| p.statement.scale = number(&just_below)),
        NegativeCoefficient
    );
}

#[test]
fn a_missing_patch_leaves_its_silhouette_open() {
    for bytes in [BALANCED, NIEUWLAND] {
        let mut proof = Proof::read(bytes);
        proof.records.pop();
        let conclusion = proof.check().unwrap();
        assert_eq!(conclusion.answer().verdict(), Verdict::Undecided);
        assert_eq!(conclusion.with(Verdict::Undecided), [conclusion.cells().len() - 1]);
        assert!(!conclusion.proved.complete && !conclusion.is_closed());
        assert!(
            !conclusion.answer().to_string().contains("has no passage")
                && !conclusion.answer().to_string().contains("at most")
        );
    }
}

#[test]
fn no_evidence_proves_nothing() {
    for goal in [Goal::Decide, Goal::Each, Goal::Nieuwland] {
        let mut proof = Proof::read(BALANCED);
        proof.statement.goal = goal;
        for records in [1, 0] {
            proof.records.truncate(records);
            let conclusion = proof.check().unwrap();
            assert_eq!(conclusion.answer().verdict(), Verdict::Undecided);
            assert!(!conclusion.proved.complete);
        }
    }
}

#[test]
fn having_no_open_triangle_is_not_enough() {
    // The cube is Rupert, and has no open triangle without an atlas, or with one of no cells.
    let mut cube = Proof::read(PASSAGE);
    let Some(Record::Passage { passage, .. }) = cube.records.pop() else { panic!("no passage") };
    cube.records.clear();
    assert!(!cube.check().unwrap().is_closed());
    let empty = Record::Atlas { symmetries: Vec::new(), cells: Vec::new(), domain: None };
    assert_eq!(cube.fault(|p| p.records.push(empty)), Uncovered(0));
    // A passage that is too small to settle a cell must not close its triangles.
    let mut proof = atlas_of(NIEUWLAND);
    let (view, scale) = ([0, 0, 1].map(Into::into), malachite::Rational::from_signeds(1, 9));
    let passage = Box::new(certificate::ExactPose { view, scale, ..*passage });
    proof.records.push(Record::Passage { passage: passage.clone(), cell: None });
    assert!(proof.check().is_ok());
    let open = |proof: &Proof| proof.check().unwrap().with(Verdict::Undecided);
    let mut accepted = 0;
    for cell in (0..3).map(Some) {
        let named =
            proof.with(|p| p.records.push(Record::Passage { passage: passage.clone(), cell }));
        if named.check().is_ok() {
            assert_eq!(open(&named), open(&proof));
            accepted += 1;
        }
    }
    assert!(accepted > 0 && !open(&proof).is_empty());
}

#[test]
fn a_patch_needs_all_its_roots_and_whole_trees() {
    let proof = Proof::read(BALANCED);
    assert_eq!(proof.fault(|p| p.patch().1.truncate(7)), MissingRoot);
    assert_eq!(
        proof.fault(|p| (*p.patch().0, *p.patch().1) = (Vec::new(), Vec::new())),
        MissingRoot
    );
    assert_eq!(proof.fault(|p| p.patch().0.extend_from_within(..)), MissingRoot);
    for root in 0..8 {
        assert_eq!(proof.fault(|p| p.patch().1[root].clear()), BrokenTree);
    }
    assert_eq!(proof.fault(|p| p.patch().1[3].push(0)), BrokenTree);
    // A split in front of a whole tree lacks its second half.
    assert!(matches!(
        proof.fault(|p| p.patch().1[3].insert(0, 0)),
        BrokenTree | Unbalanced | NegativeCoefficient
    ));
    assert_eq!(proof.fault(|p| p.patch().1[3] = vec![0; 100_000]), BrokenTree);
    assert_eq!(proof.fault(|p| p.patch().1[3] = vec![15]), BrokenTree);
}

#[test]
fn one_tree_does_not_serve_for_another_root() {
    let proof = Proof::read(BALANCED);
    for root in 1..8 {
        proof.fault(|p| p.patch().1[root] = p.patch().1[0].clone());
    }
}

#[test]
fn anchors_are_orthogonal_and_few() {
    let repeat =
        |p: &mut Proof| *p.patch().0 = vec![p.patch().0[0].clone(); tree::MOST_ANCHORS + 1];
    assert!(matches!(Proof::read(BALANCED).fault(repeat), Malformed(_)));
    assert_eq!(Proof::read(BALANCED).fault(|p| p.patch().0[0][0][0] = number("2")), FalseAnchor(0));
}

#[test]
fn records_are_about_open_triangles() {
    let proof = Proof::read(BALANCED);
    assert_eq!(proof.fault(|p| p.records.extend_from_within(1..2)), NotOpen);
    assert_eq!(proof.fault(|p| p.records.push(stall(first()))), NotOpen);
    assert_eq!(proof.fault(|p| drop(p.records.remove(0))), NotOpen);
    assert!(matches!(proof.fault(|p| p.records.extend_from_within(..1)), Malformed(_)));
}

#[test]
fn a_split_opens_both_halves_and_a_stall_closes_nothing() {
    let mut proof = Proof::read(BALANCED);
    proof.records.truncate(1);
    let before = proof.checker().unwrap().open().len();
    let split = |side, ratio| Record::Split { at: first(), side, ratio: number(ratio) };
    assert_eq!(proof.fault(|p| p.records.push(split(0, "0"))), SplitOutside);
    assert_eq!(proof.fault(|p| p.records.push(split(0, "-1/2"))), SplitOutside);
    assert!(matches!(proof.fault(|p| p.records.push(split(3, "1"))), Malformed(_)));
    proof.records.extend([split(1, "2"), stall(first().half(1))]);
    let checker = proof.checker().unwrap();
    assert_eq!(checker.open().len(), before + 1);
    assert!(checker.has_stalled(&first().half(1)) && !checker.has_stalled(&first().half(0)));
    assert_eq!([0, 1].map(|cell| checker.account().open_stalls(cell).count()), [1, 0]);
}

#[test]
fn the_halves_of_a_triangle_meet_on_its_side() {
    let triangle = |rows: [[i32; 3]; 3]| rows.map(|row| row.map(Real::from));
    let [low, high] =
        halves(&triangle([[1, 0, 0], [0, 1, 0], [0, 0, 1]]), 1, &Real::one()).unwrap();
    assert_eq!(low, triangle([[1, 0, 0], [0, 1, 0], [0, 1, 1]]));
    assert_eq!(high, triangle([[1, 0, 0], [0, 1, 1], [0, 0, 1]]));
}

#[test]
fn only_a_nieuwland_proof_changes_its_scale_and_only_upward() {
    let raise = |scale| Record::Raise { scale: number(scale) };
    assert_eq!(Proof::read(NIEUWLAND).fault(|p| p.records.push(raise("1"))), ScaleLowered);
    assert!(matches!(Proof::read(BALANCED).fault(|p| p.records.push(raise("2"))), Malformed(_)));
    let mut proof = Proof::read(NIEUWLAND);
    let unraised =
        proof.fault(|p| p.records.retain(|record| !matches!(record, Record::Raise { .. })));
    assert_eq!(unraised, NegativeCoefficient);
    proof.records.push(raise("2"));
    assert!(proof.check().unwrap().answer().to_string().ends_with("at most 2"));
}

#[test]
fn a_nieuwland_number_is_not_about_a_slice_and_needs_evidence() {
    let proof = Proof::read(NIEUWLAND);
    let alterations: [fn(&mut Proof); 3] = [
        |p| p.statement.hole_view = Some(vector([0, 0, 1])),
        |p| p.statement.plug_view = Some(vector([0, 0, 1])),
        |p| p.records.push(Record::Recompute { cell: 0, engine: "cad".into() }),
    ];
    for alter in alterations {
        assert!(matches!(proof.fault(alter), Malformed(_)));
    }
}

#[test]
fn a_recomputation_is_marked_and_closes_only_its_cell() {
    let mut proof = Proof::read(BALANCED);
    let recompute = |cell| Record::Recompute { cell, engine: "cad".into() };
    proof.records.truncate(1);
    assert!(matches!(proof.fault(|p| p.records.push(recompute(2))), Malformed(_)));
    proof.records.push(recompute(1));
    let conclusion = proof.check().unwrap();
    assert_eq!(conclusion.with(Verdict::Undecided), [0]);
    assert_eq!(conclusion.recomputations[&1], "cad");
}

#[test]
fn a_checker_that_has_refused_refuses_everything() {
    let mut checker = Proof::read(BALANCED).checker().unwrap();
    assert!(checker.accept(stall(first())).is_err());
    assert!(checker.proved().is_err());
}

#[test]
fn a_narrow_claim_names_its_scope_and_a_name_cannot_pose_as_a_claim() {
    let mut proof = Proof::read(BALANCED);
    proof.atlas().1.truncate(1);
    proof.records.retain(|record| record.address().is_none_or(|at| at.cell == 0));
    proof.statement.silhouette = Some(0);
    proof.statement.name = "cube is not Rupert\n".into();
    let claim = proof.check().unwrap().answer().to_string();
    assert!(claim.starts_with(
        r#"the hull of the 4 points labelled "cube is not Rupert\n" has no passage at scale 1.3 with silhouette 0 (vertices "#
    ), "{claim}");
    assert!(claim.ends_with("nothing is claimed for other views"));
}
