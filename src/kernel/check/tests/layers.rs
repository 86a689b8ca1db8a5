//! Inner layers: what is near them, who may defer to whom, their fields, and their pieces.

use super::cube::{Cube, near_the_anchor};
use super::*;
use crate::algebra::number::vector::identity;
use crate::kernel::certificate::Piece;
use crate::kernel::check::Place;
use crate::kernel::check::Rejection::*;
use crate::kernel::check::{Body, Cone, Judge, Problem, Region, Step};
use itertools::iproduct;

fn deferring(rival: usize) -> Leaf {
    let only = Term { weight: Weight::Whole(1), ..term("1", Atom::Rival(rival)) };
    Leaf { terms: vec![only], ..Leaf::default() }
}

#[test]
fn the_stored_layers_close_their_triangles() {
    for bytes in [LAYER, FIELD, INSERTED] {
        assert!(conclusion(bytes).unwrap().is_closed());
    }
    assert!(conclusion(PIECES).unwrap().leaves > 0);
}

#[test]
fn exact_zeros_of_a_layer_do_not_survive_the_least_lowering() {
    let tiny = format!("1/1{}", "0".repeat(50));
    for proof in [LAYER, FIELD, PIECES, INSERTED].map(Proof::read) {
        let numbers = Numbers::new(proof.statement.field.as_ref()).unwrap();
        let [scale, tiny] =
            [&proof.statement.scale, &number(&tiny)].map(|x| numbers.read(x).unwrap());
        let [lower, higher] = [&scale - &tiny, &scale + &tiny].each_ref().map(NumberText::from);
        assert_eq!(proof.fault(|p| p.statement.scale = lower), NegativeCoefficient);
        assert!(proof.with(|p| p.statement.scale = higher).check().is_ok());
    }
}

#[test]
fn what_is_near_an_anchor_just_fits_in_its_roots() {
    for depth in [1, 2, 7, 60] {
        // The outer face of a root is where w = s (|x| + |y| + |z|), and comes nearest at its centre.
        let s = Real::from((1i64 << depth) - 1);
        for root in 0..8 {
            let Region { corners: [first, others @ ..], at_anchor, .. } =
                Region::<Real>::root(identity(), root, depth);
            assert!(at_anchor && first == [1, 0, 0, 0].map(Real::from));
            assert!(others.iter().all(|[w, x, y, z]| *w == &s * (x.abs() + y.abs() + z.abs())));
        }
        let centre = [Real::from(3) * &s, Real::one(), Real::one(), Real::one()];
        assert_eq!(&centre[0] * &centre[0], layer(depth, []).nearness() * dot(&centre, &centre));
    }
}

#[test]
fn a_leaf_defers_only_what_is_near_the_prior_anchor() {
    // At depth 1, the corner (1 − h, h, 0, 0) is near for h < 1 / (1 + √3) = 0.366025403784.
    let cube =
        Cube { layers: vec![layer(0, [identity()]), layer(1, [identity()])], ..Cube::default() };
    for (corner, rival) in iproduct!(1..4, [3, 4]) {
        for (share, verdict) in [(366_025_403_784, Ok(())), (366_025_403_785, Err(NotNear))] {
            let mut weights = [0; 4].map(Real::from);
            weights[corner] = ratio(share, 1_000_000_000_000);
            weights[0] = Real::one() - &weights[corner];
            let others =
                (1..4).filter(|&k| k != corner).flat_map(|k| vec![Step::Half(2 + k, 0); 2]);
            let path = Vec::from_iter(others.chain([Step::Insert(weights.into(), corner)]));
            assert_eq!(cube.judge(&path, &deferring(rival)), verdict);
        }
    }
}

#[test]
fn corners_that_are_near_with_opposite_signs_do_not_make_the_region_near() {
    // The reflection across the view undoes the one across z near z and near −z, but not between.
    let body = atlas_of(LAYER).checker().unwrap().atlas().unwrap().clone();
    let (body, layers) = (&body.body, [layer(0, [identity()]), layer(1, [identity()])]);
    let problem = Problem {
        body,
        scale: &Real::one(),
        layers: &layers,
        place: Place { layer: 0, anchor: 0 },
    };
    let mirror = [[1, 0, 0], [0, 1, 0], [0, 0, -1]].map(|row| row.map(Real::from));
    let rival = 48 + body.symmetries.iter().position(|g| g.matrix == mirror).unwrap();
    for (z, verdict) in [(99, Ok(())), (-99, Err(NotNear))] {
        let views = [[1, 0, 99], [0, 1, 99], [1, 1, z]].map(|view| view.map(Real::from));
        let region = problem.region(&views, 0, &near_the_anchor(4));
        let place = (&Cube::default().edges, &region);
        let outcome = Judge::new(problem).leaf(
            &deferring(rival),
            place,
            || unreachable!(),
            &mut Default::default(),
        );
        assert_eq!(outcome, verdict);
    }
}

#[test]
fn a_layer_defers_to_those_before_it_and_the_outer_one_to_all() {
    let layers = [0, 1, 1].map(|depth| layer(depth, [identity()])).to_vec();
    for (own, other) in iproduct!(0..3, 0..3) {
        let cube = Cube {
            layers: layers.clone(),
            place: Place { layer: own, anchor: 0 },
            ..Cube::default()
        };
        let verdict = match (own, other) {
            (0, 1 | 2) | (2, 1) => Ok(()),
            _ if own == other => Err(ZeroDomain),
            _ => Err(ForeignRival),
        };
        assert_eq!(cube.judge(&near_the_anchor(3), &deferring(3 * other)), verdict);
        // No sum has a rival of another layer, even with no weight.
        let terms = vec![term("1", Atom::Gap(5)), term("0", Atom::Rival(3 * other + 2))];
        let sum = Cube { scale: Real::from(2), ..cube }
            .judge(&near_the_anchor(3), &Leaf { terms, ..Leaf::default() });
        assert_eq!(sum, if own == other { Ok(()) } else { Err(ForeignRival) });
    }
    let cube = Cube { layers, ..Cube::default() };
    assert_eq!(cube.judge(&near_the_anchor(3), &deferring(9)), Err(BrokenTree));
}

#[test]
fn a_layer_has_a_depth_orthogonal_anchors_and_all_its_trees() {
    let proof = Proof::read(LAYER);
    assert_eq!(proof.fault(|p| p.inner().0[0].depth += 1), NotNear);
    assert_eq!(proof.fault(|p| p.inner().0[0].depth = 1), NegativeCoefficient);
    assert_eq!(
        proof.fault(|p| p.inner().0[0].anchors[0].matrix[0][0] = number("2")),
        FalseAnchor(0)
    );
    assert_eq!(proof.fault(|p| p.patch().1.truncate(15)), MissingRoot);
    assert_eq!(proof.fault(|p| p.patch().1.extend_from_within(15..)), MissingRoot);
    assert_eq!(proof.fault(|p| p.inner().0.clear()), MissingRoot);
    let without = |p: &mut Proof| (p.inner().0[0].anchors.clear(), p.patch().1.truncate(8)).0;
    assert_eq!(proof.fault(without), BrokenTree);
    let only_inner = |p: &mut Proof| (p.patch().0.clear(), p.patch().1.drain(..8)).0;
    assert_eq!(proof.fault(only_inner), MissingRoot);

    let is_valid = |depth, count| {
        let empty = certificate::Layer { depth, field: None, theta: None, anchors: Vec::new() };
        proof.with(|p| p.inner().0.resize(count, empty)).check().is_ok()
    };
    assert_eq!(
        [0, 1, 60, 61, 64].map(|depth| is_valid(depth, 2)),
        [false, true, true, false, false]
    );
    assert!(is_valid(1, tree::MOST_ANCHORS) && !is_valid(1, tree::MOST_ANCHORS + 1));
    let anchor = proof.clone().inner().0[0].anchors[0].clone();
    let crowded = proof.fault(|p| p.inner().0[0].anchors.resize(tree::MOST_ANCHORS, anchor));
    assert!(matches!(crowded, Malformed(_)));
}

#[test]
fn an_anchor_s_shift_changes_no_verdict() {
    let shifted = Proof::read(LAYER).with(|p| p.inner().0[0].anchors[0].shift = vector([2, 0, 0]));
    assert!(shifted.check().unwrap().is_closed());
    assert_eq!(
        shifted.fault(|p| p.statement.scale = number("999999/1000000")),
        NegativeCoefficient
    );
}

#[test]
fn a_layer_s_field_holds_the_statement_s_generator_and_not_a_conjugate() {
    // With η² = θ: the other roots of θ's polynomial are −θ and ±(4θ − θ³).
    let proof = Proof::read(FIELD);
    let near = format!("1/1{} 0 1", "0".repeat(50));
    for theta in ["0 0 -1", "0 0 4 0 0 0 -1", &near, "19/10"]
        .map(|x| Some(number(x)))
        .into_iter()
        .chain([None])
    {
        assert_eq!(proof.fault(|p| p.inner().0[0].theta = theta), FalseEmbedding);
    }
    assert!(matches!(proof.fault(|p| p.inner().0[0].field = None), Malformed(_)));
    let interval = |ends: [&str; 2]| {
        proof
            .with(|p| p.inner().0[0].field.as_mut().unwrap().interval = ends.map(Into::into))
            .check()
            .err()
    };
    assert_eq!(interval(["-3/2", "-4/3"]), None);
    assert!(interval(["1/2", "1"]).unwrap().to_string().ends_with(&FalseEmbedding.to_string()));
    assert!(interval(["1/2", "2"]).unwrap().to_string().contains("isolate"));
}

#[test]
fn pieces_form_one_tree_and_each_has_its_own_silhouette() {
    let proof = Proof::read(PIECES);
    assert_eq!(proof.fault(|p| p.inner().1.truncate(4)), FalsePieces);
    assert_eq!(proof.fault(|p| p.inner().1.extend_from_within(4..)), FalsePieces);
    assert_eq!(proof.fault(|p| p.inner().1.clear()), MissingRoot);
    assert!(matches!(proof.fault(|p| p.inner().1.swap(3, 4)), Unsupported(_)));
    assert!(matches!(proof.fault(|p| drop(p.inner().1.drain(..4))), Unsupported(_)));
    assert!(matches!(proof.fault(|p| p.inner().1[0] = Piece::Cut([0, 1, 60])), Malformed(_)));
    assert!(matches!(proof.fault(|p| p.inner().1[1] = Piece::Cycle(vec![0, 60, 1])), Malformed(_)));
    // The second cut would follow a side of its piece.
    assert_eq!(proof.fault(|p| p.inner().1[2] = p.inner().1[0].clone()), FalsePieces);

    // One view is one piece.
    let mut slice = Proof::read(LAYER);
    let cycle = Piece::Cycle(slice.cell().cycle.clone());
    assert!(slice.with(|p| p.inner().1.push(cycle.clone())).check().unwrap().is_closed());
    for wall in [[0, 1, 2], [0, 2, 4]] {
        let pieces = vec![Piece::Cut(wall), cycle.clone(), cycle.clone()];
        assert_eq!(slice.fault(|p| *p.inner().1 = pieces), FalsePieces);
    }
}

#[test]
fn a_cut_gives_the_positive_side_first() {
    let points = |rows: &[[i32; 3]]| Vec::from_iter(rows.iter().map(|row| row.map(Real::from)));
    let body = Body::new(&points(&[[0; 3], [1, 0, 0], [0, 1, 0], [0, 0, 1]]), &[]).unwrap();
    let triangle = Cone::new(points(&[[1, 0, 1], [1, 0, -1], [0, 1, 0]]));
    let cut = |wall| triangle.cut(&body, wall).map(|parts| parts.map(|part| part.corners));
    let parts = [[[1, 0, 1], [1, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 0, -1], [0, 1, 0]]];
    assert_eq!(cut([0, 1, 2]), Ok(parts.map(|part| points(&part))));
    for wall in [[0, 1, 1], [0, 1, 3], [0, 2, 3]] {
        assert_eq!(cut(wall), Err(FalsePieces));
    }
}
