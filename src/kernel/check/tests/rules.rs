//! Whole files that break one rule each, for the rules that the other modules test on a part of a
//! certificate or not at all.

use super::*;
use crate::kernel::certificate::{Address, ExactPose, FieldText, Goal};
use crate::kernel::check::Rejection::*;
use crate::{ErrorKind, prove::encode::put_solved};
use itertools::Itertools;

#[track_caller]
fn assert_rejected(file: &[u8], cause: &str) {
    let error = conclusion(file).err().expect("the file was accepted");
    assert!(error.kind() == ErrorKind::Rejected && error.to_string().contains(cause), "{error}");
}

/// The payloads of a stored certificate, its statement and its end included.
fn payloads(bytes: &[u8]) -> Vec<Vec<u8>> {
    let mut reader = Reader::new(bytes).unwrap();
    std::iter::from_fn(|| reader.read().unwrap()).map(|record| payload(&record)).collect()
}

#[test]
fn a_file_is_a_statement_then_evidence_then_an_end() {
    let parts = payloads(PASSAGE);
    let file = |order: &[usize]| framed(&order.iter().map(|&i| parts[i].clone()).collect_vec());
    assert!(conclusion(&file(&[0, 1, 2])).is_ok());
    assert_rejected(&file(&[]), "does not begin with a statement");
    assert_rejected(&file(&[1, 0, 2]), "does not begin with a statement");
    assert_rejected(&file(&[0, 0, 1, 2]), "out of place");
    assert_rejected(&file(&[0, 1]), "no end record");
    assert_rejected(&file(&[0, 2, 1, 2]), "goes on after its end");
    let claiming = |length: u32| [file(&[0]), length.to_le_bytes().into()].concat();
    assert_rejected(&claiming(1 << 30), "cut short after byte");
    assert_rejected(&claiming((1 << 30) + 1), "larger than 1 GiB");
}

#[test]
fn only_whole_trees_follow_a_line_and_only_that_of_a_patch() {
    for (record, extra) in [(0, [0]), (1, [0]), (2, [1])] {
        let mut parts = payloads(BALANCED);
        parts[record].extend(extra);
        assert_rejected(&framed(&parts), "bytes left over");
    }
}

#[test]
fn no_object_has_an_unknown_or_a_repeated_key() {
    let at = Address { cell: 0, triangle: 0, path: String::new() };
    let stall = certificate::Stall {
        view: [0.0; 3],
        quaternion: [0.0; 4],
        scale: 1.0,
        contacts: Vec::new(),
        cause: None,
    };
    let stalled = atlas_of(BALANCED).with(|p| {
        p.statement.shard = Some(certificate::Shard { index: 0, count: 1 });
        p.records.push(Record::Stall { at, stall });
    });
    for bytes in [PASSAGE, DOMAIN, FIELD, TOUCH, CHORDS, &stalled.bytes()] {
        for part in payloads(bytes) {
            let line = part.split_inclusive(|&byte| byte == b'\n').next().unwrap();
            let is_read = |line: Vec<u8>| Reader::new(&framed(&[line])[..]).unwrap().read().is_ok();
            assert!(is_read(line.to_vec()));
            for start in line.windows(2).positions(|pair| pair == b"{\"") {
                let (head, rest) = line.split_at(start + 1);
                let key = rest.split_inclusive(|&byte| byte == b':').next().unwrap();
                let mut values =
                    serde_json::Deserializer::from_slice(&rest[key.len()..]).into_iter();
                let value: serde_json::Value = values.next().unwrap().unwrap();
                for pair in [b"\"more\":0".to_vec(), [key, value.to_string().as_bytes()].concat()] {
                    assert!(!is_read([head, &pair, b",", rest].concat()));
                }
            }
        }
    }
}

#[test]
fn a_number_is_short_enough_and_in_its_field() {
    let scaled = |text: &str| atlas_of(BALANCED).with(|p| p.statement.scale = number(text)).bytes();
    assert!(conclusion(&scaled(&"1".repeat(100_000))).is_ok());
    for text in [&"1".repeat(100_001), "", "1 0", "1.5", "1/0", "1/-1", " 1"] {
        assert_rejected(&scaled(text), "is not a number");
    }
    let mut parts = payloads(PASSAGE);
    let text = String::from_utf8(parts[1].clone()).unwrap();
    parts[1] = text.replace(r#""scale":""#, r#""scale":"0 "#).into();
    assert_rejected(&framed(&parts), "is not a number");
}

#[test]
fn a_field_is_one_simple_root_within_the_limits() {
    let over = |polynomial: &[&str], interval: [&str; 2]| {
        let polynomial = polynomial.iter().map(|c| c.to_string()).collect();
        let field = FieldText { polynomial, interval: interval.map(Into::into) };
        Proof::read(PASSAGE).with(|p| p.statement.field = Some(field)).bytes()
    };
    let root = |degree: usize| [vec!["-2"], vec!["0"; degree - 1], vec!["1"]].concat();
    assert!(conclusion(&over(&root(128), ["1", "2"])).is_ok());
    assert_rejected(&over(&root(129), ["1", "2"]), "has degree 129");
    assert_rejected(&over(&["1", "0"], ["1", "2"]), "has degree 0");
    assert_rejected(&over(&root(128), ["1", &"9".repeat(2000)]), "the limit is");
    assert_rejected(&over(&["-3/2", "0", "1"], ["1", "2"]), "is not a number");
    assert_rejected(&over(&root(2), ["1", "two"]), "is not a number");
    for interval in [["2", "1"], ["1", "1"], ["0", "1"], ["-2", "2"]] {
        assert_rejected(&over(&root(2), interval), "does not isolate");
    }
    // A root at either end, and a double and a triple one.
    assert_rejected(&over(&["-1", "0", "1"], ["1", "2"]), "does not isolate");
    assert_rejected(&over(&["-1", "0", "1"], ["0", "1"]), "does not isolate");
    assert_rejected(&over(&["4", "0", "-4", "0", "1"], ["1", "2"]), "does not isolate");
    assert_rejected(&over(&["-1", "9", "-27", "27"], ["0", "1"]), "does not isolate");
}

#[test]
fn no_view_is_zero_and_a_passage_has_a_pose_and_a_scale() {
    let (proof, zero) = (Proof::read(PASSAGE), Some(vector([0; 3])));
    assert_rejected(&proof.with(|p| p.statement.hole_view = zero.clone()).bytes(), "view is zero");
    assert_rejected(&proof.with(|p| p.statement.plug_view = zero).bytes(), "view is zero");
    let fault = |alter: fn(&mut ExactPose)| {
        proof.fault(|p| {
            p.statement.goal = Goal::Nieuwland;
            let Record::Passage { passage, .. } = &mut p.records[0] else { panic!("no passage") };
            alter(passage);
        })
    };
    assert_eq!(fault(|passage| passage.view = Default::default()), NoPose);
    assert_eq!(fault(|passage| passage.quaternion = Default::default()), NoPose);
    assert_eq!(fault(|passage| passage.scale = 0.into()), ScaleNotPositive);
}

#[test]
fn a_linear_symmetry_is_not_enough() {
    // Every permutation of the corners of any tetrahedron is linear.
    let mut proof = atlas_of(DOMAIN);
    proof.statement.vertices = [[0; 3], [1, 0, 0], [0, 2, 0], [0, 0, 3]].map(vector).into();
    assert_eq!(proof.fault(|p| *p.atlas().0 = vec![vec![1, 0, 2, 3]]), FalseSymmetry(0));
}

#[test]
fn no_edge_of_a_slice_runs_along_its_view() {
    // Its gaps would be zero, and close everything.
    let mut proof = atlas_of(LAYER);
    let cycle = proof.cell().cycle.clone();
    let behind = |v: usize| {
        let vertices = &proof.statement.vertices;
        (0..8).find(|&w| w != v && vertices[w][..2] == vertices[v][..2]).unwrap()
    };
    assert_eq!(proof.fault(|p| p.cell().cycle.insert(1, behind(cycle[0]))), Unsupported(0));
}

#[test]
fn neighbours_and_splits_name_what_there_is() {
    let proof = atlas_of(BALANCED);
    assert_eq!(proof.fault(|p| p.cell().neighbours[0].cell = 2), Uncovered(0));
    assert!(matches!(proof.fault(|p| p.cell().neighbours[0].image.symmetry = 24), Malformed(_)));
    let at = Address { cell: 0, triangle: 0, path: "0".into() };
    let split = Record::Split { at, side: 0, ratio: number("1") };
    assert_eq!(proof.fault(|p| p.records.push(split)), NotOpen);
}

#[test]
fn each_item_of_a_tree_has_its_form_and_its_range() {
    // Each leaf has no weight, which is found only if it has been read.
    let fault = |tree: &[&[u8]]| Proof::read(DOMAIN).fault(|p| p.patch().1[0] = tree.concat());
    let general = |monomial: &[u8], weight: &[u8]| fault(&[&[10, 1], monomial, &[0], weight]);
    for (monomial, rule) in [
        (&[7][..], NoWeight),
        (&[8], BrokenTree),
        (&[0x80, 0x80, 0x80, 0x38], NoWeight),
        (&[0x80, 0x80, 0x80, 0x40], BrokenTree),
        (&[0x80, 0x80, 0x80, 0x80, 1], BrokenTree),
    ] {
        assert_eq!(general(monomial, b"\x010"), rule);
    }
    assert_eq!(general(&[0], b"\x01\xff"), BrokenTree);
    assert_eq!(general(&[0], b"\x020"), BrokenTree);
    assert_eq!([8, 9].map(|n| fault(&[&[10], &vec![0x80; n], &[0]])), [NoWeight, BrokenTree]);
    assert_eq!([14, 15].map(|tag| fault(&[&[tag]])), [BrokenTree, BrokenTree]);
    // The last byte of κ has its bits from 28 up.
    let solved = |top| fault(&[&[11, 0], &[0x80; 4], &[top]]);
    assert_eq!([15, 16].map(solved), [Unsolvable, BrokenTree]);
}

#[test]
fn the_rules_for_leaves_hold_in_a_whole_certificate() {
    let mut tree = Vec::new();
    put_solved(&mut tree, 0, &[(0, [None; 3]); 3]);
    assert_eq!(Proof::read(DOMAIN).fault(|p| p.patch().1[0] = tree), Unsolvable);

    // The inner layer names the outer anchor.
    let mut tree = Vec::new();
    encode::put_rival(&mut tree, 1);
    assert_eq!(Proof::read(LAYER).fault(|p| p.patch().1[8] = tree), ForeignRival);

    // Of the cube's symmetries, the identity and the reflection across the view have zero rivals.
    let proof = Proof::read(LAYER);
    let alone = |rival| {
        let mut tree = Vec::new();
        encode::put_rival(&mut tree, rival);
        proof.fault(|p| p.patch().1[0] = tree)
    };
    assert_eq!((0..48).map(alone).filter(|fault| *fault == ZeroDomain).count(), 2);

    // At this scale one gap is positive on a small region, but a shift could make up for it.
    let proof = Proof::read(BALANCED).with(|p| p.statement.scale = number("100"));
    let lone = |contact| {
        let mut tree = [3, 4, 5].repeat(3);
        encode::put_leaf(&mut tree, &[term("1", Atom::Gap(contact))], &[]);
        proof.fault(|p| p.patch().1[0] = tree)
    };
    assert!((0..4).map(lone).contains(&Unbalanced));
}
