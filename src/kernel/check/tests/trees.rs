//! Nodes that insert a corner, and the depth of a tree.

use super::*;
use crate::algebra::number::vector::{add, identity, scaled};
use crate::kernel::check::Rejection::*;
use crate::kernel::check::{Region, Step};
use itertools::Itertools;
use rand::RngExt;

/// The stored domain with a node put above the root of its first tree, `times` times.
fn inserted(weights: &[&str], times: usize) -> Proof {
    let mut node = Vec::new();
    encode::put_insertion(&mut node, &weights.iter().map(|text| number(text)).collect_vec());
    Proof::read(DOMAIN).with(|p| drop(p.patch().1[0].splice(..0, node.repeat(times))))
}

#[test]
fn a_new_corner_is_a_convex_combination_and_a_quaternion_keeps_its_length() {
    let tiny = format!("-1/1{}", "0".repeat(400));
    for weights in [&["0", "1", "0"][..], &["1", "0", "0", "0"], &["0", "0", "0", "1"]] {
        assert!(inserted(weights, 1).check().unwrap().is_closed());
    }
    for weights in [
        &["0", "0", "0"][..],
        &["0", "1", &tiny],
        &["-1", "0", "0"],
        &["0", "0", "0", "0"],
        &["2", "-1", "0", "0"],
        &["0", "1000001/1000000", "0", "0"],
        &["0", "999999/1000000", "0", "0"],
    ] {
        assert_eq!(inserted(weights, 1).fault(|_| ()), InsertedOutside);
    }
    assert!(matches!(inserted(&["0", "1 1", "0"], 1).fault(|_| ()), Malformed(_)));
}

#[test]
fn each_positive_weight_has_its_part_in_the_order_of_the_corners() {
    // However small the second weight is, its part has to follow.
    let tiny = format!("1/1{}", "0".repeat(400));
    assert_eq!(inserted(&["1", &tiny, "0"], 1).fault(|_| ()), BrokenTree);
    // Bisecting side (2, 0) is the same as inserting its midpoint.
    let (mut proof, mut count) = (Proof::read(DOMAIN), 0);
    let leaves = proof.check().unwrap().leaves;
    for tree in proof.patch().1 {
        let (mut rest, mut rewritten) = (Bytes(tree), Vec::new());
        while let (before, Some(node)) = (rest.0, rest.node(&mut Leaf::default())) {
            if matches!(node, Node::Split(2)) {
                encode::put_insertion(&mut rewritten, &["1/2", "0", "1/2"].map(number));
                count += 1;
            } else {
                rewritten.extend(&before[..before.len() - rest.0.len()]);
            }
        }
        *tree = rewritten;
    }
    assert!(count > 0 && proof.check().unwrap().leaves == leaves);
}

#[test]
fn a_tree_is_at_most_500_deep() {
    // The tree has one leaf, whose fault is found only if the leaf is reached.
    let fault = |depth| {
        inserted(&["1", "0", "0"], depth).fault(|p| {
            p.patch().1[0].truncate(7 * depth);
            encode::put_leaf(&mut p.patch().1[0], &[], &[]);
        })
    };
    assert_eq!([500, 501].map(fault), [NoWeight, BrokenTree]);
}

#[test]
fn a_new_corner_replaces_one_and_leaves_the_others() {
    let (root, mut random) = (Region::<Real>::root(identity(), 5, 2), random(10));
    for moved in 0..4 {
        let parts = [0; 4].map(|_| random.random_range(1..9));
        let weights = parts.map(|part| ratio(part, parts.iter().sum()));
        let shares = root.corners.iter().zip(&weights).map(|(q, weight)| scaled(q, weight));
        let mut corners = root.corners.clone();
        corners[moved] = shares.reduce(|a, b| add(&a, &b)).unwrap();
        let part = root.after(&Step::Insert(weights.clone().into(), moved));
        assert!(part.corners == corners && part.views == root.views);
        assert_eq!(part.at_anchor, moved != 0);

        let mut views = identity();
        views[moved % 3] = [0, 1, 2].map(|i| weights[i].clone());
        let part = root.after(&Step::Insert(weights[..3].into(), moved % 3));
        assert!(part.views == views && part.corners == root.corners && part.at_anchor);
    }
}
