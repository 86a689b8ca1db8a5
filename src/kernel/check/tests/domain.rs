//! An atlas with a domain, whose edges need not support the shadow.

use super::cover::assert_covers;
use super::cube::{Cube, near_the_anchor};
use super::*;
use crate::algebra::number::vector::{apply, cross, identity, sub, transpose};
use crate::kernel::certificate::{Domain, Goal, Image};
use crate::kernel::check::Place;
use crate::kernel::check::Rejection::*;
use crate::kernel::check::{Atoms, Problem};
use itertools::iproduct;
use rand::RngExt;

fn domain(proof: &mut Proof) -> &mut Domain {
    let Record::Atlas { domain: Some(domain), .. } = &mut proof.records[0] else { panic!("none") };
    domain
}

#[test]
fn a_domain_proves_its_scale_and_not_one_that_has_a_passage() {
    let proof = Proof::read(DOMAIN);
    assert!(proof.check().unwrap().is_closed() && !atlas_of(DOMAIN).check().unwrap().is_closed());
    assert_eq!(proof.fault(|p| p.statement.scale = number("101/100")), NegativeCoefficient);
    // Without its maps the domain is the whole sphere.
    let whole = atlas_of(DOMAIN).with(|p| domain(p).maps.clear());
    assert_eq!(whole.checker().unwrap().open().len(), 8);
}

#[test]
fn a_domain_has_a_frame_and_edges_of_some_length() {
    let proof = atlas_of(DOMAIN);
    assert_eq!(proof.fault(|p| domain(p).edges.push([2, 2])), FalseDomain);
    assert!(matches!(proof.fault(|p| domain(p).edges.push([2, 4])), Malformed(_)));
    assert!(matches!(proof.fault(|p| domain(p).maps[0].symmetry = 24), Malformed(_)));
    for third in [[0; 3], [1, 3, 3], [-1, -1, -1]] {
        assert_eq!(proof.fault(|p| domain(p).frame[2] = vector(third)), FalseDomain);
    }
    // Two points of the list may be one, but then they make no edge.
    let repeated = proof.with(|p| {
        p.statement.vertices.extend_from_within(..1);
        p.atlas().0.clear();
        domain(p).maps.clear();
    });
    assert!(repeated.with(|p| domain(p).edges.push([1, 4])).check().is_ok());
    assert_eq!(repeated.fault(|p| domain(p).edges.push([0, 4])), FalseDomain);
}

#[test]
fn a_domain_is_for_one_verdict_on_all_views() {
    let proof = atlas_of(DOMAIN);
    assert!(proof.with(|p| p.statement.goal = Goal::Nieuwland).check().is_ok());
    let alterations: [fn(&mut Proof); 6] = [
        |p| p.statement.goal = Goal::Each,
        |p| p.statement.silhouette = Some(0),
        // An edge along the one view would have a gap of zero, and close everything.
        |p| p.statement.hole_view = Some(vector([0, 1, 1])),
        |p| p.statement.plug_view = Some(vector([0, 1, 1])),
        |p| *p.atlas().1 = Proof::read(BALANCED).atlas().1.clone(),
        |p| p.records.push(Record::Recompute { cell: 0, engine: "cad".into() }),
    ];
    for alter in alterations {
        assert!(matches!(proof.fault(alter), Malformed(_)));
    }
}

#[test]
fn the_triangles_hold_an_image_of_every_view_whatever_the_frame_the_maps_and_the_centre() {
    let mut random = random(8);
    for round in 0..60 {
        let mut proof = atlas_of(DOMAIN);
        let mut point = || vector([0; 3].map(|_| random.random_range(-2..=2)));
        (domain(&mut proof).frame, domain(&mut proof).centre) = ([0; 3].map(|_| point()), point());
        let map = |_| Image { symmetry: random.random_range(0..24), negate: random.random() };
        domain(&mut proof).maps = (0..round % 30).map(map).collect();
        if proof.checker().err() != Some(FalseDomain) {
            assert_covers(&proof, &mut random);
        }
    }
}

#[test]
fn a_gap_of_a_domain_is_measured_from_the_furthest_vertex() {
    // The edge runs along y at x = −1, and vertex 5 is beyond the hole's x = 1/μ for turns so small.
    let leaf = Leaf { terms: vec![term("1", Atom::Gap(4 * 8 + 5))], ..Leaf::default() };
    for (scale, verdict) in
        [(ratio(1001, 1000), Ok(())), (ratio(999, 1000), Err(NegativeCoefficient))]
    {
        let mut cube = Cube { scale, ..Cube::default() };
        cube.edges.ends.push([1, 3]);
        cube.edges.support = false;
        assert_eq!(cube.judge(&near_the_anchor(14), &leaf), verdict);
    }
}

#[test]
fn the_heights_at_the_corners_bound_the_support_between_them() {
    let checker = atlas_of(DOMAIN).checker().unwrap();
    let (atlas, scale, mut random) = (checker.atlas().unwrap(), ratio(7, 5), random(9));
    let (body, edges, layers) = (&atlas.body, &atlas.edges[0], [layer(0, [identity()])]);
    let atoms = Atoms::<Real>::new(Problem {
        body,
        scale: &scale,
        layers: &layers,
        place: Place { layer: 0, anchor: 0 },
    });
    let support = |n: &[Real; 3]| body.vertices.iter().map(|v| dot(n, v)).max().unwrap();
    for (edge, corner) in iproduct!(0..edges.ends.len(), 0..6) {
        let views = [0; 3].map(|_| [0; 3].map(|_| Real::from(random.random_range(-9..9))));
        let heights = atoms.contact((edges, &views), 4 * edge, &support).unwrap().heights;
        let inner = [0; 3].map(|_| Real::from(random.random_range(1..9)));
        let a = identity().get(corner).cloned().unwrap_or(inner);
        let [v, w] = edges.ends[edge].map(|end| &body.vertices[end]);
        let reach = support(&cross(&sub(w, v), &apply(&transpose(&views), &a))) / &scale;
        assert!(if corner < 3 { dot(&a, &heights) == reach } else { dot(&a, &heights) >= reach });
    }
}
