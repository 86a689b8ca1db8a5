//! The argument by chords.

use super::*;
use crate::algebra::number::vector::sub;
use crate::kernel::certificate::{Chord, FieldText};
use crate::kernel::check::Rejection::*;
use crate::kernel::check::{Body, is_long, squared_diameter};
use itertools::iproduct;
use rand::RngExt;

fn nodes(proof: &mut Proof) -> &mut Vec<Chord> {
    let Some(Record::Chords(nodes)) = proof.records.last_mut() else { panic!("no chords") };
    nodes
}

/// The domain of the tetrahedron, which is one triangle, with these nodes.
fn by_chords(scale: &str, nodes: Vec<Chord>) -> Proof {
    atlas_of(DOMAIN).with(|p| {
        let interval = ["1", "2"].map(Into::into);
        p.statement.field =
            Some(FieldText { polynomial: ["-3", "0", "1"].map(Into::into).into(), interval });
        p.statement.scale = number(scale);
        p.records.push(Record::Chords(nodes));
    })
}

#[test]
fn a_chord_may_be_just_as_long_as_the_diameter() {
    // At one corner the best edge makes 60° with the view, so it serves from the scale 2/√3.
    let serves = |scale: &str| {
        let is_closed =
            |(v, w)| by_chords(scale, vec![Chord::Ends(v, w)]).check().is_ok_and(|c| c.is_closed());
        iproduct!(0..4, 0..4).any(is_closed)
    };
    assert!(serves("0 2/3") && !serves(&format!("-1/1{} 2/3", "0".repeat(50))));
    assert_eq!(by_chords("9", vec![Chord::Ends(1, 1)]).fault(|_| ()), ShortChord);
    assert!(matches!(by_chords("9", vec![Chord::Ends(1, 4)]).fault(|_| ()), Malformed(_)));
}

#[test]
fn a_chord_that_is_long_at_the_corners_may_be_short_between_them() {
    let (chord, one) = ([0, 0, 9].map(Real::from), Real::one());
    let views = |x| [[1, 0, 1], [x, 0, 1], [0, 1, 1]].map(|view| view.map(Real::from));
    assert!(!is_long(&chord, &views(-1), &one, &one));
    assert!(is_long(
        &chord,
        &[[1, 0, 1], [2, 0, 1], [1, 1, 1]].map(|u| u.map(Real::from)),
        &one,
        &one
    ));
}

#[test]
fn the_nodes_form_one_tree_for_each_triangle_of_a_domain() {
    let proof = Proof::read(CHORDS);
    assert!(proof.check().unwrap().is_closed());
    assert_eq!(proof.fault(|p| p.statement.scale = number("101/100")), ShortChord);
    assert_eq!(proof.fault(|p| drop(nodes(p).pop())), BrokenTree);
    assert_eq!(proof.fault(|p| nodes(p).clear()), BrokenTree);
    assert_eq!(proof.fault(|p| nodes(p).extend_from_within(..)), BrokenTree);
    assert_eq!(proof.fault(|p| nodes(p)[0] = Chord::Split(0, number("0"))), SplitOutside);
    assert!(matches!(proof.fault(|p| nodes(p)[0] = Chord::Split(3, number("1"))), Malformed(_)));
    // Cells have no triangles for it to close, and neither has a missing atlas.
    for atlas in [atlas_of(BALANCED).records, Vec::new()] {
        let records = [atlas, vec![Record::Chords(Vec::new())]].concat();
        assert!(matches!(proof.fault(|p| p.records = records), Malformed(_)));
    }
}

#[test]
fn a_tree_of_chords_is_at_most_500_deep() {
    let fault = |depth| {
        let splits = vec![Chord::Split(0, number("1")); depth];
        by_chords("9", [splits, vec![Chord::Ends(1, 1)]].concat()).fault(|_| ())
    };
    assert_eq!([500, 501].map(fault), [ShortChord, BrokenTree]);
}

#[test]
fn the_diameter_is_exact_where_balls_cannot_tell_the_chords_apart() {
    let (mut random, tiny) = (random(14), Real::from_f64(2f64.powi(-90)));
    for unit in [0, -600, 600].map(|power| Real::from_f64(2f64.powi(power))) {
        let mut moved =
            |x: i32| (Real::from(x) + &tiny * Real::from(random.random_range(0..9))) * &unit;
        let points = iproduct!(0..2, 0..2, 0..2).map(|(x, y, z)| [x, y, z].map(&mut moved));
        let points = Vec::from_iter(points);
        let lengths = iproduct!(&points, &points).map(|(v, w)| dot(&sub(v, w), &sub(v, w)));
        assert_eq!(Some(squared_diameter(&Body::new(&points, &[]).unwrap())), lengths.max());
    }
}
