//! Passages, and the questions that they answer.

use super::*;
use crate::algebra::number::{Real, Vec3};
use crate::kernel::certificate::{ExactPose, Goal};
use crate::kernel::check::Rejection::*;
use crate::kernel::check::{self, Verdict};
use itertools::iproduct;
use malachite::Rational;

fn fraction(numerator: i64, denominator: i64) -> Rational {
    Rational::from_signeds(numerator, denominator)
}

/// The plug at this scale, not turned and not shifted.
fn resting(view: [i32; 3], scale: Rational) -> ExactPose {
    let (quaternion, shift) = ([3, 0, 0, 0].map(Rational::from), [0; 3].map(Rational::from));
    ExactPose { view: view.map(Rational::from), quaternion, shift, scale }
}

fn record(passage: ExactPose, cell: Option<usize>) -> Record {
    Record::Passage { passage: Box::new(passage), cell }
}

fn cube() -> Vec<Vec3> {
    iproduct!([-1, 1], [-1, 1], [-1, 1]).map(|(x, y, z)| [x, y, z].map(Real::from)).collect()
}

#[test]
fn a_shadow_that_touches_the_rim_is_no_passage() {
    let tiny = fraction(1, 1 << 62) * fraction(1, 1 << 62);
    for view in [[0, 0, 1], [1, 0, 0], [1, 2, 3]] {
        assert_eq!(check::passage(&cube(), &resting(view, fraction(1, 1) - &tiny)), Ok(()));
        assert!(matches!(
            check::passage(&cube(), &resting(view, fraction(1, 1))),
            Err(SticksOut(_))
        ));
    }
    for (axis, sign) in iproduct!(0..2, [-1, 1]) {
        let mut passage = resting([0, 0, 1], fraction(1, 2));
        passage.shift[axis] = fraction(sign, 2);
        assert!(matches!(check::passage(&cube(), &passage), Err(SticksOut(_))));
        passage.shift[axis] -= fraction(sign, 1) * &tiny;
        assert_eq!(check::passage(&cube(), &passage), Ok(()));
    }
}

#[test]
fn a_passage_has_a_pose_a_scale_and_a_hole() {
    let half = resting([0, 0, 1], fraction(1, 2));
    let refusal = |passage| check::passage(&cube(), &passage).unwrap_err();
    assert_eq!(
        refusal(ExactPose { quaternion: [0; 4].map(Rational::from), ..half.clone() }),
        NoPose
    );
    assert_eq!(refusal(resting([0; 3], fraction(1, 2))), NoPose);
    assert_eq!(refusal(resting([0, 0, 1], fraction(0, 1))), ScaleNotPositive);
    assert_eq!(refusal(resting([0, 0, 1], fraction(-1, 2))), ScaleNotPositive);
    assert_eq!(check::passage(&cube()[..2], &half), Err(Flat));
    assert_eq!(check::passage(&[], &half), Err(Flat));
}

#[test]
fn a_passage_answers_only_the_question_that_it_fits() {
    let proof = Proof::read(PASSAGE);
    assert_eq!(proof.fault(|p| p.statement.scale = number("1001/1000")), OtherQuestion);
    assert_eq!(proof.fault(|p| p.statement.silhouette = Some(0)), OtherQuestion);
    assert!(matches!(
        proof.fault(|p| p.statement.hole_view = Some(vector([0, 0, 1]))),
        SticksOut(_)
    ));
    assert_eq!(proof.fault(|p| p.statement.plug_view = Some(vector([0, 0, 1]))), OtherQuestion);
    assert_eq!(
        proof.fault(|p| p.statement.vertices.iter_mut().for_each(|v| v[2] = number("1"))),
        Flat
    );
}

#[test]
fn a_passage_settles_only_the_cell_of_its_view() {
    let mut proof = Proof::read(BALANCED);
    (proof.statement.scale, proof.statement.goal) = (number("1/2"), Goal::Each);
    proof.records.truncate(1);
    let corners = proof.checker().unwrap().atlas().unwrap().cells[1].corners.clone();
    let view = std::array::from_fn(|c| corners.iter().map(|u| u[c].as_rational().unwrap()).sum());
    let passage = ExactPose { view, ..resting([0; 3], fraction(1, 2)) };
    assert_eq!(proof.fault(|p| p.records.push(record(passage.clone(), Some(0)))), OtherQuestion);
    assert!(matches!(
        proof.fault(|p| p.records.push(record(passage.clone(), Some(2)))),
        Malformed(_)
    ));
    let opposite = ExactPose { view: passage.view.clone().map(|x| -x), ..passage.clone() };
    assert_eq!(proof.fault(|p| p.records.push(record(opposite.clone(), Some(0)))), OtherQuestion);
    assert!(proof.with(|p| p.records.push(record(opposite, Some(1)))).check().is_ok());
    proof.records.push(record(passage, Some(1)));
    let conclusion = proof.check().unwrap();
    assert_eq!(
        (conclusion.with(Verdict::Undecided), conclusion.with(Verdict::Passage)),
        (vec![0], vec![1])
    );
    assert!(!conclusion.proved.complete);
}

#[test]
fn the_lower_bound_is_the_best_passage_and_closes_no_cell() {
    let mut proof = Proof::read(NIEUWLAND);
    let best = proof.check().unwrap().proved.lower_bound();
    let small = resting([1, 2, 3], fraction(1, 2));
    proof.records.insert(0, record(small.clone(), None));
    proof.records.push(record(small.clone(), None));
    let conclusion = proof.check().unwrap();
    assert_eq!(
        (conclusion.proved.lower_bound(), conclusion.answer().verdict()),
        (best, Verdict::NoPassage)
    );
    proof.records = vec![record(small, None)];
    assert_eq!(proof.check().unwrap().proved.lower_bound(), Real::one());
}

/// The tetrahedron's proof for its first silhouette, as one of a Nieuwland number, and a view of
/// each of its two cells.
fn bound_for_one_silhouette() -> (Proof, [[Rational; 3]; 2]) {
    let mut proof = Proof::read(BALANCED);
    let checker = proof.checker().unwrap();
    let views = [0, 1].map(|cell| {
        let corners = &checker.atlas().unwrap().cells[cell].corners;
        std::array::from_fn(|c| corners.iter().map(|u| u[c].as_rational().unwrap()).sum())
    });
    proof.atlas().1.truncate(1);
    proof.records.retain(|record| record.address().is_none_or(|at| at.cell == 0));
    (proof.statement.silhouette, proof.statement.goal) = (Some(0), Goal::Nieuwland);
    (proof, views)
}

#[test]
fn a_passage_bounds_the_number_of_one_silhouette_only_from_its_cell() {
    let (proof, [inside, outside]) = bound_for_one_silhouette();
    let along = |view| record(ExactPose { view, ..resting([0; 3], fraction(1, 2)) }, None);
    assert_eq!(proof.fault(|p| p.records.push(along(outside))), OtherQuestion);
    assert_eq!(proof.fault(|p| p.records.insert(0, along(inside.clone()))), OtherQuestion);
    let named =
        record(ExactPose { view: inside.clone(), ..resting([0; 3], fraction(1, 2)) }, Some(0));
    assert_eq!(proof.fault(|p| p.records.push(named)), OtherQuestion);
    for view in [inside.clone().map(|x| -x), inside] {
        let answer = proof.with(|p| p.records.push(along(view))).check().unwrap().answer();
        let claim = answer.to_string();
        assert!(claim.contains("with silhouette 0") && claim.contains("at most 1.3"), "{claim}");
        assert_eq!(answer.is_rupert(), None);
    }
}

#[test]
fn so_does_a_touching_pose() {
    let (mut proof, [inside, outside]) = bound_for_one_silhouette();
    proof.records.truncate(1);
    proof.statement.scale = number("1");
    let along = |view: [Rational; 3]| {
        let (turn, shift) = ([[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(vector), vector([0; 3]));
        let view = view.map(|x| NumberText(x.to_string()));
        Record::Touch(certificate::Touch { view, turn, shift }.into())
    };
    assert_eq!(proof.fault(|p| p.records.push(along(outside))), OtherQuestion);
    assert_eq!(proof.fault(|p| p.records.insert(0, along(inside.clone()))), OtherQuestion);
    let corner = proof.checker().unwrap().atlas().unwrap().cells[0].corners[0].clone();
    for view in [inside, corner.map(|x| x.as_rational().unwrap().clone())] {
        assert!(proof.with(|p| p.records.push(along(view))).check().is_ok());
    }
}

#[test]
fn the_number_of_one_silhouette_needs_just_its_cell_and_says_so() {
    let (proof, [view, _]) = bound_for_one_silhouette();
    let pose = ExactPose { view, ..resting([0; 3], fraction(1, 2)) };
    assert_eq!(proof.fault(|p| p.records.push(record(pose, Some(0)))), OtherQuestion);
    for other_atlas in [BALANCED, DOMAIN] {
        let records = Proof::read(other_atlas).records;
        assert!(proof.with(|p| p.records = records).check().is_err());
    }
    let enclosure = proof.check().unwrap().answer().enclosure().unwrap();
    assert_eq!(serde_json::json!(enclosure)["silhouette"], 0);
}

fn touch(proof: &mut Proof) -> &mut certificate::Touch {
    let Record::Touch(touch) = &mut proof.records[0] else { panic!("no touching pose") };
    touch
}

#[test]
fn a_touching_pose_may_not_stick_out_by_the_least_amount() {
    let (proof, tiny) = (Proof::read(TOUCH), format!("1/1{}", "0".repeat(50)));
    let conclusion = proof.check().unwrap();
    assert!(conclusion.touching == Some(conclusion.scale.clone()) && !conclusion.is_closed());
    let scaled = |sign: &str| number(&format!("{sign}{tiny} 3/4"));
    assert!(proof.with(|p| p.statement.scale = scaled("-")).check().is_ok());
    assert!(matches!(proof.fault(|p| p.statement.scale = scaled("")), TouchSticksOut(_)));
    for axis in 0..3 {
        assert!(matches!(proof.fault(|p| touch(p).shift[axis] = number(&tiny)), TouchSticksOut(_)));
    }
    assert!(proof.with(|p| touch(p).shift = vector([4, 4, 2])).check().is_ok());
    assert!(proof.with(|p| touch(p).view = vector([-2, -2, -1])).check().is_ok());
    // The pose is about the centred vertices, and may be a reflection.
    let moved = |p: &mut Proof| {
        let step = |x: &NumberText| number(if x.0 == "1" { "7" } else { "5" });
        p.statement.vertices.iter_mut().for_each(|v| v[0] = step(&v[0]));
        touch(p).turn.iter_mut().for_each(|row| row.swap(0, 1));
    };
    assert!(proof.with(moved).check().is_ok());
}

#[test]
fn a_touching_pose_is_a_pose_and_keeps_the_scale_at_which_it_came() {
    let proof = Proof::read(TOUCH);
    assert_eq!(proof.fault(|p| touch(p).turn = [[0; 3]; 3].map(vector)), FalseAnchor(0));
    assert_eq!(proof.fault(|p| touch(p).view = vector([0; 3])), NoPose);
    assert!(matches!(proof.fault(|p| p.statement.goal = Goal::Decide), Malformed(_)));
    let raise = Record::Raise { scale: number("2") };
    assert!(matches!(proof.fault(|p| p.records.insert(0, raise.clone())), TouchSticksOut(_)));
    let conclusion = proof.with(|p| p.records.push(raise)).check().unwrap();
    assert_eq!(conclusion.touching, proof.check().unwrap().touching);
}

#[test]
fn the_field_s_root_is_the_one_in_its_interval() {
    // With θ = −√2 the scale is negative. With θ = √3 the turn is not orthogonal.
    let proof = Proof::read(TOUCH);
    let conjugate = |p: &mut Proof| {
        p.statement.field.as_mut().unwrap().interval = ["-2".into(), "-1".into()];
    };
    assert_eq!(proof.fault(conjugate), ScaleNotPositive);
    let other = |p: &mut Proof| p.statement.field.as_mut().unwrap().polynomial[0] = "-3".into();
    assert_eq!(proof.fault(other), FalseAnchor(0));
}

#[test]
fn a_cell_with_a_passage_is_not_closed_by_raising_the_scale() {
    let (_, [view, _]) = bound_for_one_silhouette();
    for (goal, raised) in [(Goal::Each, Verdict::Passage), (Goal::Nieuwland, Verdict::Undecided)] {
        let mut proof = Proof::read(BALANCED);
        (proof.statement.goal, proof.statement.scale) = (goal, number("1/2"));
        proof.records.truncate(1);
        let passage = ExactPose { view: view.clone(), ..resting([0; 3], fraction(1, 2)) };
        proof.records.push(record(passage, Some(0)));
        let mut checker = proof.checker().unwrap();
        assert_eq!(checker.proved().unwrap().verdicts[0], Verdict::Passage);
        checker.raise(Real::one()).unwrap();
        assert_eq!(checker.proved().unwrap().verdicts[0], raised);
    }
}
