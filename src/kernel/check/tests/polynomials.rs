//! The expansion of a leaf, against the formulas of `docs/argument.md` evaluated at a point.

use super::*;
use crate::algebra::number::vector::{
    Matrix, add, apply, compose, cross, det, dot, identity, neg, rotation, scaled, sub, transpose,
};
use crate::algebra::number::{Real, floats};
use crate::kernel::check::Place;
use crate::kernel::check::{Atoms, Expansion, PAIRS, Problem, Region, Step};
use itertools::{Itertools, iproduct};
use rand::{RngExt, SeedableRng};
use std::array::from_fn;

fn combination<const N: usize>(corners: &[[Real; N]], weights: &[Real]) -> [Real; N] {
    let parts = corners.iter().zip(weights).map(|(corner, weight)| scaled(corner, weight));
    parts.reduce(|a, b| add(&a, &b)).unwrap()
}

fn value(monomial: Monomial, point: &[Real; 7]) -> Real {
    let factors = monomial.exponents().into_iter().zip(point).flat_map(|(power, x)| vec![x; power]);
    factors.fold(Real::one(), |product, x| product * x)
}

fn trace(m: &Matrix<Real>) -> Real {
    &m[0][0] + &m[1][1] + &m[2][2]
}

fn layers() -> [Layer; 1] {
    let turn = turn([1, 2, 3, 4]);
    [layer(0, [identity(), turn.each_ref().map(neg), transpose(&turn)])]
}

fn path(random: &mut Random) -> Vec<Step> {
    (0..12).map(|_| Step::Half(random.random_range(0..9), random.random_range(0..2))).collect()
}

#[test]
fn the_coefficients_are_those_of_the_gaps_and_the_rivals() {
    let checker = atlas_of(BALANCED).checker().unwrap();
    let (atlas, triangle) = (checker.atlas().unwrap(), checker.open().values().next().unwrap());
    let (body, cycle, layers) = (&atlas.body, &atlas.cells[0].cycle, layers());
    let anchors = layers[0].anchors.iter().map(|anchor| &anchor.isometry).collect_vec();
    let scale = Real::from(7) / Real::from(5);
    let mut random = Random::seed_from_u64(2);
    for round in 0..60 {
        let anchor = round % 3;
        let problem =
            Problem { body, scale: &scale, layers: &layers, place: Place { layer: 0, anchor } };
        let region = problem.region::<Real>(triangle, round % 8, &path(&mut random));
        let point: [Real; 7] = from_fn(|_| Real::from(random.random_range(1..50)));
        let (u, q) =
            (combination(&region.views, &point[..3]), combination(&region.corners, &point[3..]));
        let (turn, own) = (rotation(&q), &anchors[anchor].matrix);
        let direct = |atom| match atom {
            Atom::Gap(contact) => {
                let [v, w] =
                    [0, 1].map(|end| &body.vertices[cycle[(contact / 4 + end) % cycle.len()]]);
                let plug = apply(&turn, &apply(own, &body.vertices[contact % 4]));
                dot(&cross(&sub(w, v), &u), &sub(&plug, &scaled(v, &(dot(&q, &q) / &scale))))
            }
            Atom::Rival(rival) => {
                let y = compose(
                    &anchors[rival / 24].matrix,
                    &transpose(&compose(own, &body.symmetries[rival % 24].matrix)),
                );
                let other = compose(&turn, &transpose(&y));
                let lead = trace(&other) - trace(&turn);
                match det(&y[0], &y[1], &y[2]) == Real::one() {
                    true => lead,
                    false => dot(&u, &u) * lead - Real::from(2) * dot(&u, &apply(&other, &u)),
                }
            }
        };
        let monomials =
            [Monomial::ONE, Monomial::view(1), Monomial::view(2).times(Monomial::quaternion(3))];
        let mut term = |index: usize| {
            let atom = match index % 2 {
                0 => Atom::Gap(random.random_range(0..4 * cycle.len())),
                _ => Atom::Rival(random.random_range(0..72)),
            };
            (Real::from(random.random_range(1..9)), monomials[random.random_range(0..3)], atom)
        };
        let terms = (0..8).map(&mut term).collect_vec();
        let mut rest = terms.iter().fold(Real::zero(), |sum, (weight, m, atom)| {
            sum + weight * value(*m, &point) * direct(*atom)
        });

        // With T = (Σ b)², E is that times the length of each coefficient of N.
        let mut normals = std::collections::BTreeMap::<Monomial, [Real; 3]>::new();
        for ((weight, m, atom), i) in iproduct!(&terms, 0..3) {
            let Atom::Gap(contact) = atom else { continue };
            let [v, w] = [0, 1].map(|end| &body.vertices[cycle[(contact / 4 + end) % cycle.len()]]);
            let sum = normals.entry(m.times(Monomial::view(i))).or_default();
            *sum = add(sum, &scaled(&cross(&sub(w, v), &region.views[i]), weight));
        }
        let total = &point[3] + &point[4] + &point[5] + &point[6];
        let mut loss = normals.iter().fold(Real::zero(), |sum, (m, [x, y, z])| {
            sum + value(*m, &point) * (x.abs() + y.abs() + z.abs()) * &total * &total
        });

        let (mut sum, place) = (Expansion::default(), (&atlas.edges[0], &region.views));
        Atoms::new(problem).add(place, terms.iter(), |_| unreachable!(), &mut sum).unwrap();
        let bound = PAIRS.map(|(k, l)| Real::from(if k == l { 1 } else { 2 }));
        sum.drain(
            &region,
            Some(&bound),
            |_| true,
            |key, s, e| {
                (rest, loss) = (&rest - value(key, &point) * s, &loss - value(key, &point) * e);
            },
        );
        assert!(rest.is_zero() && loss.is_zero());
    }
}

#[test]
fn the_bound_on_the_shift_is_the_one_that_is_proved() {
    let checker = atlas_of(BALANCED).checker().unwrap();
    let (atlas, triangle) = (checker.atlas().unwrap(), checker.open().values().next().unwrap());
    let (body, layers) = (&atlas.body, layers());
    let mut random = Random::seed_from_u64(3);
    for (anchor, quarters) in iproduct!(0..3, 3..6) {
        let scale = Real::from(quarters) / Real::from(4);
        let problem =
            Problem { body, scale: &scale, layers: &layers, place: Place { layer: 0, anchor } };
        let region = problem.region::<Real>(triangle, 5, &path(&mut random));
        let b: [Real; 4] = from_fn(|_| Real::from(random.random_range(1..50)));
        let (total, w) =
            (&b[0] + &b[1] + &b[2] + &b[3], combination(&region.corners, &b)[0].clone());
        let expected = match anchor == 0 && quarters >= 4 {
            true => Real::from(2) * &body.radius * &total * (&total - w),
            false => &body.radius / &scale * &total * &total,
        };
        let bound = Atoms::new(problem).shift_bound(&Leaf::default(), &region).unwrap();
        assert_eq!(dot(&bound, &PAIRS.map(|(k, l)| &b[k] * &b[l])), expected);
    }
}

#[test]
fn the_roots_are_the_eight_octants_and_halves_keep_one_end_each() {
    let root = Region::<Real>::root(identity(), 0, 0);
    let roots =
        (0..8).map(|root| Region::<Real>::root(identity(), root, 0).corners.each_ref().map(floats));
    let signs = roots.map(|corners| [0, 1, 2, 3].map(|k| corners[k][k] as i32)).sorted();
    assert!(signs.eq(iproduct!([-1, 1], [-1, 1], [-1, 1]).map(|(x, y, z)| [1, x, y, z])));

    let mut random = Random::seed_from_u64(4);
    for (edge, (i, j)) in tree::EDGES.into_iter().enumerate() {
        let region = path(&mut random).iter().fold(root.clone(), |region, step| region.after(step));
        let points = |region: &Region<Real>| match edge < tree::SIDES {
            true => region.views.iter().map(|u| u.to_vec()).collect_vec(),
            false => region.corners.iter().map(|q| q.to_vec()).collect_vec(),
        };
        let middle = points(&region)[i]
            .iter()
            .zip(&points(&region)[j])
            .map(|(a, b)| (a + b) / Real::from(2))
            .collect_vec();
        for (half, moved) in [(0, j), (1, i)] {
            let (mut expected, part) = (points(&region), region.half(edge, half));
            expected[moved].clone_from(&middle);
            assert_eq!(points(&part), expected);
            let root = root.half(edge, half);
            assert_eq!(root.at_anchor, root.corners[0][0] == Real::one());
            assert_eq!(part.at_anchor, part.corners[0][0] == Real::one());
        }
    }
}
