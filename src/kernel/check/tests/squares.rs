//! The squares that a leaf subtracts.

use super::cube::{Cube, near_the_anchor};
use super::*;
use crate::algebra::number::vector::identity;
use crate::kernel::certificate::tree::Square;
use crate::kernel::check::Rejection::*;
use crate::kernel::check::{Place, Step};
use itertools::{Itertools, iproduct};

const A0: Monomial = Monomial::view(0);
const B0: Monomial = Monomial::quaternion(0);
const B1: Monomial = Monomial::quaternion(1);

fn square(weight: &str, multiplier: Monomial, base: &[(Monomial, &str)]) -> Square {
    let base = base.iter().map(|&(monomial, text)| (monomial, number(text))).collect();
    Square { weight: number(weight), multiplier, base }
}

/// The verdict on a leaf of the cube at scale 2. With contact 5 alone, the sum has `1 · a_0 b_0²`.
fn judge(contacts: &[usize], square: Square) -> Result<(), Rejection> {
    let terms = contacts.iter().map(|&contact| term("1", Atom::Gap(contact))).collect();
    let leaf = Leaf { terms, squares: vec![square], kappa: None };
    Cube { scale: Real::from(2), ..Cube::default() }.judge(&near_the_anchor(3), &leaf)
}

#[test]
fn a_square_may_take_all_of_a_coefficient_and_no_more() {
    let above_one = &format!("1{}1/1{}0", "0".repeat(40), "0".repeat(40));
    for (weight, verdict) in [("1", Ok(())), (above_one, Err(NegativeCoefficient))] {
        let bases: [&[_]; 3] = [&[(B0, "1")], &[(B0, "-1")], &[(B0, "3/2"), (B0, "-1/2")]];
        for base in bases {
            assert_eq!(judge(&[5], square(weight, A0, base)), verdict);
        }
        let in_the_multiplier = square(weight, A0.times(B0).times(B0), &[(Monomial::ONE, "1")]);
        assert_eq!(judge(&[5], in_the_multiplier), verdict);
    }
}

#[test]
fn a_square_has_no_negative_weight_and_no_monomial_that_the_sum_lacks() {
    assert_eq!(judge(&[5], square("0", A0, &[(B0, "1")])), Ok(()));
    assert_eq!(judge(&[5], square("-1/1000000", A0, &[(B0, "1")])), Err(NegativeWeight));
    for (multiplier, base) in [(Monomial::ONE, B0), (A0, B0.times(B1))] {
        let of_another_degree = square("1/1000000", multiplier, &[(base, "1")]);
        assert_eq!(judge(&[5], of_another_degree), Err(NegativeCoefficient));
    }
    assert!(matches!(judge(&[5], square("1", A0, &[(B0, "1/0")])), Err(Malformed(_))));
    assert_eq!(judge(&[], square("0", A0, &[])), Err(NoWeight));
}

#[test]
fn a_square_is_read_in_the_field_of_its_layer() {
    let root = crate::algebra::number::parse("sqrt(2)").unwrap();
    assert_eq!(NumberText::from(&root), number("0 1"));
    let numbers = Numbers::over(root.field().cloned());
    let layers = vec![Layer { numbers, ..layer(0, [identity()]) }];
    let cube = Cube { layers, scale: Real::from(2), ..Cube::default() };
    let judge = |weight, coefficient| {
        let squares = vec![square(weight, A0, &[(B0, coefficient)])];
        let leaf = Leaf { terms: vec![term("1", Atom::Gap(5))], squares, kappa: None };
        cube.judge(&near_the_anchor(3), &leaf)
    };
    assert_eq!([judge("-1 1", "1"), judge("1 -1", "1")], [Ok(()), Err(NegativeWeight)]);
    assert_eq!([judge("1/2", "0 1"), judge("501/1000", "0 1")], [Ok(()), Err(NegativeCoefficient)]);
}

#[test]
fn what_a_square_takes_no_longer_outweighs_the_shift() {
    let cube = Cube { is_central: false, scale: Real::from(2), ..Cube::default() };
    let judge = |weight| {
        let squares = vec![square(weight, A0.times(B0).times(B1), &[(Monomial::ONE, "1")])];
        let leaf = Leaf { terms: vec![term("1", Atom::Gap(5))], squares, kappa: None };
        cube.judge(&near_the_anchor(8), &leaf)
    };
    // That monomial has nearly 2 in the sum, and about 0.05 in the bound of the shift.
    assert_eq!([judge("19/10"), judge("197/100")], [Ok(()), Err(Unbalanced)]);
}

#[test]
fn squares_have_to_leave_something_of_a_sum_of_rivals() {
    // With every corner at the half-turn about the view, the fold of −I is 4 (Σ a)² (Σ b)².
    let half_turn = |corner| Step::Insert([0, 0, 0, 1].map(Real::from).into(), corner);
    let base = iproduct!(0..3, 0..4).map(|(i, k)| Monomial::view(i).times(Monomial::quaternion(k)));
    let base = base.map(|monomial| (monomial, "1")).collect_vec();
    for (weight, verdict) in [("399/100", Ok(())), ("4", Err(ZeroDomain))] {
        let squares = vec![square(weight, Monomial::ONE, &base)];
        let leaf = Leaf { terms: vec![term("1", Atom::Rival(2))], squares, kappa: None };
        assert_eq!(Cube::default().judge(&[0, 1, 2].map(half_turn), &leaf), verdict);
    }
}

#[test]
fn squares_admit_no_rival_that_other_leaves_may_not_have() {
    let layers = [0, 1].map(|depth| layer(depth, [identity()])).to_vec();
    let place = Place { layer: 0, anchor: 0 };
    let cube = Cube { layers, place, scale: Real::from(2), ..Cube::default() };
    for (rival, verdict) in [(2, Ok(())), (0, Err(ZeroDomain)), (5, Err(ForeignRival))] {
        let terms = vec![term("1", Atom::Gap(5)), term("0", Atom::Rival(rival))];
        let leaf = Leaf { terms, squares: vec![square("1", A0, &[(B0, "1")])], kappa: None };
        assert_eq!(cube.judge(&near_the_anchor(3), &leaf), verdict);
    }
}

/// The fault of the stored proof with the squares of one leaf altered.
fn fault(alter: impl Fn(&mut Vec<Square>)) -> Rejection {
    let alter = |leaf: &mut Leaf| (!leaf.squares.is_empty()).then(|| alter(&mut leaf.squares));
    Proof::read(SQUARES).fault(|p| p.alter_whole_leaf(|leaf| alter(leaf).is_some()))
}

#[test]
fn a_family_of_best_poses_needs_its_squares_as_they_are() {
    let proof = Proof::read(SQUARES);
    assert!(proof.check().unwrap().is_closed());
    assert_eq!(fault(Vec::clear), NegativeCoefficient);
    assert_eq!(fault(|squares| squares.extend_from_within(..)), NegativeCoefficient);
    let below_the_family = number("1224744/1000000");
    assert_eq!(proof.fault(|p| p.statement.scale = below_the_family), NegativeCoefficient);
}

#[test]
fn squares_are_limited_in_number_length_and_degree() {
    let is_read = |squares: Vec<Square>| {
        let (mut bytes, mut leaf) = (Vec::new(), Leaf::default());
        encode::put_leaf(&mut bytes, &[], &squares);
        Bytes(&bytes).node(&mut leaf).is_some() && leaf.squares == squares
    };
    let power = |exponent| (0..exponent).fold(Monomial::ONE, |power, _| power.times(B1));
    for excess in [0, 1] {
        let read = [
            is_read(vec![square("1", A0, &[]); 1000 + excess]),
            is_read([256, excess].map(|count| square("1", A0, &vec![(B0, "1"); count])).into()),
            is_read(vec![square(&"1".repeat(128 + excess), A0, &[(B0, "1"); 256])]),
            is_read(vec![square("1", A0, &[(B0, &*"1".repeat(128 + excess)); 256])]),
            is_read(vec![square("1", A0, &[(power(3 + excess), "1")])]),
            is_read(vec![square("1", power(7 + excess), &[])]),
        ];
        assert_eq!(read, [excess == 0; 6]);
    }
    assert!(Bytes(&[tree::WITH_SQUARES, 0, 0]).node(&mut Leaf::default()).is_none());
}
