//! The rule for leaves.

use super::cube::{Cube, near_the_anchor, shortened};
use super::*;
use crate::algebra::number::vector::{apply, sub};
use crate::kernel::check::Rejection::*;
use crate::kernel::check::Step;

fn is_mixture(terms: &[Term]) -> bool {
    terms.len() > 1
}

fn is_corner(terms: &[Term]) -> bool {
    is_mixture(terms) && terms.iter().any(|term| matches!(term.atom, Atom::Rival(_)))
}

/// The fault of the balanced proof with its first mixture altered.
fn fault(alter: impl Fn(&mut Vec<Term>)) -> Rejection {
    Proof::read(BALANCED)
        .fault(|p| p.alter_leaf(|terms| is_mixture(terms).then(|| alter(terms)).is_some()))
}

#[test]
fn a_leaf_may_be_written_in_the_general_form() {
    let mut proof = Proof::read(BALANCED);
    let leaves = proof.check().unwrap().leaves;
    proof.alter_leaf(|terms| is_mixture(terms));
    assert!(leaves > 100 && proof.check().unwrap().leaves == leaves);
}

#[test]
fn weights_are_not_negative_and_not_all_zero() {
    assert_eq!(fault(|terms| terms.push(term("-1/1000000", Atom::Gap(0)))), NegativeWeight);
    assert_eq!(
        fault(|terms| terms.iter_mut().for_each(|term| term.weight = Weight::Whole(0))),
        NoWeight
    );
    assert_eq!(fault(Vec::clear), NoWeight);
    for tag in [16, 128] {
        let proof = Proof::read(BALANCED);
        assert_eq!(proof.fault(|p| p.patch().1[0] = vec![tag]), NoWeight);
        assert_eq!(proof.fault(|p| p.patch().1[0] = vec![tag + 1, 0, 0, 0, 0]), NoWeight);
    }
}

#[test]
fn atoms_are_in_range_and_not_too_many() {
    let contacts = 4 * Proof::read(BALANCED).cell().cycle.len();
    assert_eq!(fault(|terms| terms.push(term("1", Atom::Gap(contacts)))), BrokenTree);
    assert_eq!(fault(|terms| terms.push(term("1", Atom::Rival(24)))), BrokenTree);
    assert_eq!(fault(|terms| terms.resize(1001, term("0", Atom::Gap(0)))), BrokenTree);
    assert!(matches!(fault(|terms| terms.push(term("1/0", Atom::Gap(0)))), Malformed(_)));
}

#[test]
fn the_zero_domain_polynomial_proves_nothing() {
    assert_eq!(fault(|terms| *terms = vec![term("1", Atom::Rival(0))]), ZeroDomain);
    assert_eq!(fault(|terms| terms.push(term("1", Atom::Rival(0)))), ZeroDomain);
}

#[test]
fn corner_leaves_fail_when_a_weight_the_anchor_or_the_view_is_changed() {
    let proof = Proof::read(CORNER);
    let without_the_fold =
        |terms: &mut Vec<Term>| terms.retain(|term| matches!(term.atom, Atom::Gap(_)));
    let heavier = |terms: &mut Vec<Term>| terms[0].weight = Weight::Whole(1 << 60);
    for alter in [without_the_fold as fn(&mut Vec<Term>), heavier] {
        let fault =
            proof.fault(|p| p.alter_leaf(|terms| is_corner(terms).then(|| alter(terms)).is_some()));
        assert_eq!(fault, NegativeCoefficient);
    }
    // A turn by about 2e-9 about z.
    let [cos, sin] =
        ["999999999999999999", "2000000000"].map(|x| format!("{x}/1000000000000000001"));
    let minus_sin = format!("-{sin}");
    let turn =
        [[&*cos, &minus_sin, "0"], [&sin, &cos, "0"], ["0", "0", "1"]].map(|row| row.map(number));
    assert_eq!(proof.fault(|p| p.patch().0[0] = turn), NegativeCoefficient);
    // A split next to a corner leaves the same triangle, but for that corner.
    for side in 0..3 {
        let fault = proof.fault(|p| {
            let Record::Patch { at, .. } = &mut p.records[1] else { panic!("no patch") };
            let split = Record::Split { at: at.clone(), side, ratio: number("1/1000000000000") };
            *at = at.half(1);
            p.records.insert(1, split);
        });
        assert_eq!(fault, NegativeCoefficient);
    }
}

fn judge(is_central: bool, scale: &Real, path: &[Step], terms: &[Term]) -> Result<(), Rejection> {
    let cube = Cube { is_central, scale: scale.clone(), ..Cube::default() };
    cube.judge(path, &Leaf { terms: terms.to_vec(), ..Leaf::default() })
}

#[test]
fn a_shift_has_to_cancel_or_be_outweighed() {
    let (scale, path) = (Real::from(2), near_the_anchor(2));
    let (right, left) = (term("1", Atom::Gap(5)), term("1", Atom::Gap(2 * 8 + 2)));
    assert_eq!(judge(true, &scale, &path, std::slice::from_ref(&right)), Ok(()));
    assert_eq!(judge(false, &scale, &path, std::slice::from_ref(&right)), Err(Unbalanced));
    assert_eq!(judge(false, &scale, &path, &[right.clone(), left]), Ok(()));
    // Next to the anchor there is no room for a shift.
    assert_eq!(judge(false, &scale, &near_the_anchor(8), &[right]), Ok(()));
}

#[test]
fn a_pin_is_zero_at_scale_one_and_negative_below() {
    // Vertex (1, −1, 1) leaves through the edge x = 1 under the turns about y and z of root 0.
    // The tetrahedron is narrowed until each corner has a share of those.
    let path = [vec![Step::Half(6, 1)], near_the_anchor(6)].concat();
    let tiny = Real::from_f64(2f64.powi(-200));
    for (vertex, scale, verdict) in [
        (5, Real::one(), Ok(())),
        (5, Real::one() - &tiny, Err(NegativeCoefficient)),
        (1, Real::one(), Err(NegativeCoefficient)),
    ] {
        assert_eq!(judge(true, &scale, &path, &[term("1", Atom::Gap(vertex))]), verdict);
    }
}

#[test]
fn weights_beyond_floating_point_are_judged_exactly() {
    let (scale, path) = (Real::from(2), near_the_anchor(2));
    let huge = format!("1{}", "0".repeat(400));
    for weight in [&huge, &format!("1/{huge}")] {
        for is_central in [false, true] {
            let pair = |a: usize, b: usize| {
                [term(weight, Atom::Gap(a)), term(weight, Atom::Gap(2 * 8 + b))]
            };
            assert_eq!(judge(is_central, &scale, &path, &pair(5, 2)), Ok(()));
            assert_eq!(judge(is_central, &scale, &path, &pair(2, 5)), Err(NegativeCoefficient));
        }
    }
}

#[test]
fn a_fold_that_vanishes_for_the_one_view_proves_nothing() {
    assert_eq!(judge(true, &Real::one(), &[], &[term("1", Atom::Rival(1))]), Err(ZeroDomain));
}

#[test]
fn what_is_left_of_the_shift_adds_up_across_multipliers() {
    // Only corner 1 is far from the anchor. Each coefficient in which b₀ · gap cannot outweigh
    // its shift has the factor b₁, and so gets a share of the balanced pair.
    let path = shortened(&[[4, 5].repeat(8), vec![3; 2]].concat());
    let times = |k, weight, contact| Term {
        monomial: Monomial::quaternion(k),
        ..term(weight, Atom::Gap(contact))
    };
    for (weight, verdict) in [("1/1000", Err(Unbalanced)), ("1000", Ok(()))] {
        let mut terms = [times(0, "1", 5), times(1, weight, 5), times(1, weight, 2 * 8 + 2)];
        for _ in 0..2 {
            assert_eq!(judge(false, &Real::from(2), &path, &terms), verdict);
            terms.reverse();
        }
    }
}

#[test]
fn an_anchor_s_shift_makes_no_pin_of_a_vertex_that_is_inside() {
    // The anchor moves vertex 5 out through the edge x = 1, or in, by less than rounding can see.
    let path = [vec![Step::Half(6, 1)], near_the_anchor(6)].concat();
    for (sense, verdict) in [(1, Ok(())), (-1, Err(NegativeCoefficient))] {
        let (matrix, vertex) = (turn([1 << 62, 0, 0, sense]), [1, -1, 1].map(Real::from));
        let mut layers = vec![layer(0, [matrix.clone()])];
        layers[0].anchors[0].shift = sub(&vertex, &apply(&matrix, &vertex));
        let leaf = Leaf { terms: vec![term("1", Atom::Gap(5))], ..Leaf::default() };
        assert_eq!(Cube { layers, ..Cube::default() }.judge(&path, &leaf), verdict);
    }
}

/// The verdict on solved weights at scale 2, with these edges after the four of the cycle.
fn solved(
    kappa: i32,
    edges: &[[usize; 2]],
    gaps: &[(usize, [Option<u64>; 3])],
) -> Result<(), Rejection> {
    let mut cube = Cube { is_central: false, scale: Real::from(2), ..Cube::default() };
    cube.edges.ends.extend(edges);
    cube.edges.support = false;
    let (mut bytes, mut leaf) = (Vec::new(), Leaf::default());
    encode::put_solved(&mut bytes, kappa, gaps);
    Bytes(&bytes).node(&mut leaf).ok_or(BrokenTree)?;
    cube.judge(&near_the_anchor(2), &leaf)
}

#[test]
fn solved_weights_are_three_independent_ones_and_not_negative() {
    // The given edge runs along −y, and the solved ones along y, −x and the view z.
    let (given, open) = ((2 * 8 + 2, [Some(1); 3]), |contact| (contact, [None; 3]));
    let (gaps, up) = ([given, open(5), open(8 + 7), open(4 * 8)], [[0, 1]]);
    assert_eq!(
        [1, 0, -1].map(|kappa| solved(kappa, &up, &gaps)),
        [Ok(()), Ok(()), Err(NegativeWeight)]
    );
    assert_eq!([1, -1].map(|kappa| solved(kappa, &[[1, 0]], &gaps)), [Err(NegativeWeight), Ok(())]);
    assert_eq!(solved(0, &up, &gaps[1..]), Err(NoWeight));
    assert_eq!(
        solved(0, &up, &[(2 * 8 + 5, given.1), open(2), gaps[2], gaps[3]]),
        Err(NegativeCoefficient)
    );
    assert_eq!(solved(0, &up, &gaps[..3]), Err(Unsolvable));
    assert_eq!(solved(0, &up, &[&gaps[..], &[open(3 * 8)]].concat()), Err(Unsolvable));
    assert_eq!(
        solved(0, &up, &[given, gaps[1], gaps[2], (4 * 8, [None, None, Some(0)])]),
        Err(Unsolvable)
    );
    assert_eq!(solved(0, &[[0, 6]], &gaps), Err(Unsolvable));
    assert_eq!(solved(0, &[], &gaps), Err(BrokenTree));
    let padded = |count| [gaps.to_vec(), vec![(0, [Some(0); 3]); count]].concat();
    assert_eq!([107, 108].map(|count| solved(0, &up, &padded(count))), [Ok(()), Err(BrokenTree)]);
}
