//! The filter changes no verdict: on stored leaves and on random changes of them, a judge agrees
//! with the rule in exact numbers.

use super::*;
use crate::algebra::number::vector::{add, cross, scaled};
use crate::kernel::check::ball::Ball;
use crate::kernel::check::{Atoms, Judge, Problem, Scratch, Step};
use itertools::Itertools;
use rand::RngExt;

/// The leaves of a tree, each with its path.
fn leaves(bytes: &mut Bytes, path: &[Step], numbers: &Numbers) -> Vec<(Vec<Step>, Leaf)> {
    let mut leaf = Leaf::default();
    let steps = match bytes.node(&mut leaf).unwrap() {
        Node::Leaf => return vec![(path.to_vec(), leaf)],
        Node::Split(edge) => vec![Step::Half(edge, 0), Step::Half(edge, 1)],
        Node::Insert(texts) => {
            let weights = texts.iter().map(|text| numbers.read(text).unwrap()).collect_vec();
            let moved = weights.iter().positions(|weight| !weight.is_zero());
            moved.map(|corner| Step::Insert(weights.clone().into(), corner)).collect()
        }
    };
    steps.into_iter().flat_map(|step| leaves(bytes, &[path, &[step]].concat(), numbers)).collect()
}

/// Calls `visit` for the leaves of the one patch of a certificate.
fn each_leaf(bytes: &[u8], mut visit: impl FnMut(Problem, &Checker, usize, Vec<Step>, Leaf)) {
    let (mut proof, checker) = (Proof::read(bytes), atlas_of(bytes).checker().unwrap());
    let mut layers = vec![Layer::outer(checker.numbers(), proof.patch().0).unwrap()];
    layers
        .extend(proof.inner().0.iter().map(|text| Layer::inner(checker.numbers(), text).unwrap()));
    assert!(layers.iter().all(|layer| layer.anchors.len() == 1));
    for (index, tree) in proof.patch().1.iter().enumerate() {
        let (body, place) =
            (&checker.atlas().unwrap().body, super::super::Place { layer: index / 8, anchor: 0 });
        let problem = Problem { body, scale: checker.scale(), layers: &layers, place };
        for (path, leaf) in leaves(&mut Bytes(tree), &[], &problem.layer().numbers) {
            visit(problem, &checker, index % 8, path, leaf);
        }
    }
}

#[test]
fn a_judge_agrees_with_the_exact_rule() {
    let mut random = random(11);
    for bytes in [DOMAIN, LAYER, FIELD, INSERTED] {
        let mut verdicts = Vec::new();
        each_leaf(bytes, |problem, checker, root, mut path, mut leaf| {
            let (edges, triangle) =
                (&checker.atlas().unwrap().edges[0], &checker.open().values().next().unwrap());
            // The leaves at an anchor have the exact zeros.
            let is_at_anchor = problem.region::<Ball>(triangle, root, &path).at_anchor;
            let defers = matches!(leaf.terms[0].atom, Atom::Rival(r) if problem.rival(r).unwrap().0 != problem.place.layer);
            if defers || !(is_at_anchor || random.random_ratio(1, 12)) {
                return;
            }
            let (mut scale, which) =
                (problem.scale.clone(), random.random_range(0..leaf.terms.len()));
            match (random.random_range(0..6), &mut leaf.terms[which]) {
                (0, _) => scale = scale - ratio(1, 1 << random.random_range(2..62)),
                (1, _) => drop(path.pop()),
                (2, Term { atom: Atom::Gap(contact), .. }) => *contact ^= 1,
                (3, Term { weight: Weight::Whole(weight), .. }) => *weight += 1,
                (4, Term { weight: Weight::Exact(_), monomial, .. }) => *monomial = Monomial::ONE,
                _ => {}
            }
            let judge = Judge::new(Problem { scale: &scale, ..problem });
            let (rough, exact) =
                (problem.region(triangle, root, &path), problem.region(triangle, root, &path));
            let verdict =
                judge.leaf(&leaf, (edges, &rough), || exact.clone(), &mut Scratch::default());
            assert_eq!(
                verdict.is_ok(),
                judge.decide(&leaf, edges, &exact, None).is_ok(),
                "{leaf:?}"
            );
            verdicts.push(verdict.is_ok());
        });
        let counts = verdicts.into_iter().counts();
        assert!(counts[&true] >= 5 && counts[&false] >= 5, "{counts:?}");
    }
}

#[test]
fn solved_weights_cancel_the_shift_for_every_view() {
    let (mut random, mut count) = (random(12), 0);
    each_leaf(DOMAIN, |problem, checker, root, path, leaf| {
        let (edges, triangle) =
            (&checker.atlas().unwrap().edges[0], checker.open().values().next().unwrap());
        if leaf.kappa.is_none() {
            return;
        }
        let (atoms, views) =
            (Atoms::<Real>::new(problem), problem.region(triangle, root, &path).views);
        let (a, mut terms) = ([0; 3].map(|_| Real::from(random.random_range(1..99))), Vec::new());
        atoms.weigh((edges, &views), &leaf, &mut terms).unwrap();
        let view = (0..3).map(|i| scaled(&views[i], &a[i])).reduce(|x, y| add(&x, &y)).unwrap();
        let normals = terms.iter().map(|(weight, monomial, atom)| {
            let (Atom::Gap(contact), corner) =
                (atom, monomial.exponents().iter().position(|&e| e == 1))
            else {
                panic!("a rival")
            };
            scaled(
                &cross(&atoms.direction(edges, *contact).unwrap(), &view),
                &(weight * &a[corner.unwrap()]),
            )
        });
        assert!(normals.reduce(|x, y| add(&x, &y)).unwrap().iter().all(Real::is_zero));
        count += 1;
    });
    assert!(count > 100);
}
