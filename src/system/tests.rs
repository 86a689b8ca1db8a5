//! The systems against plain geometry, at random poses.

use super::compact::Pose;
use super::containment::Containment;
use super::expand::{Expansion, Size};
use super::inequalities::Inequalities;
use super::slice::main_axis;
use super::*;
use crate::algebra::number::expression::Scope;
use crate::algebra::number::vector::*;
use crate::algebra::number::{Real, Vec3, parse, parse_vector};
use crate::algebra::polynomial::meter::Meter;
use crate::kernel::check::outline;
use crate::silhouette::{Silhouette, Silhouettes};
use crate::solid::{Solid, catalogue};
use crate::solver::{Engine, Verdict, smtlib, solve};
use itertools::{Itertools, iproduct};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use std::array::from_fn;
use std::cmp::Ordering;

fn named(name: &str) -> Solid {
    catalogue::get(name).unwrap().unwrap()
}

fn from_points(text: &str) -> Solid {
    let points = text.split(' ').map(|point| parse_vector(point).unwrap());
    Solid::new("test", points.collect()).unwrap()
}

/// No symmetry, and away from the origin.
fn lopsided() -> Solid {
    from_points("1,1,1 6,2,1 2,7,2 3,2,6 6,6,5")
}

/// A centre of symmetry and no other, away from the origin.
fn sheared_box() -> Solid {
    from_points("1,1,1 5,1,1 2,4,1 6,4,1 2,3,6 6,3,6 3,6,6 7,6,6")
}

fn random(rng: &mut Rng, reach: i32) -> Real {
    Real::from(rng.random_range(-reach..=reach)) / Real::from(37)
}

fn slice(hole: Option<&str>, plug: Option<&str>) -> Slice {
    let view = |text| parse_vector(text).unwrap();
    Slice { hole_view: hole.map(view), plug_view: plug.map(view) }
}

fn question(solid: &Solid, silhouette: &Silhouette, scale: &Real, slice: &Slice) -> Containment {
    Containment::new(solid, silhouette, Reach::Class, scale, slice, false).unwrap()
}

/// The values of the polynomials as they are written out.
fn values(expansion: &Expansion, point: &[Real]) -> Vec<Real> {
    let power = |x: &Real, n: usize| (0..n).fold(Real::one(), |product, _| product * x);
    let generator = Real::from_coefficients(expansion.field.as_ref(), vec![0.into(), 1.into()]);
    let monomial = |exponents: &Vec<u32>| {
        let factors = point.iter().zip(exponents);
        factors.fold(Real::one(), |product, (x, &e)| product * power(x, e as usize))
    };
    let monomials = expansion.monomials.iter().map(monomial).collect_vec();
    let sum = |terms: Vec<expand::Term>| {
        terms.into_iter().fold(Real::zero(), |sum, term| {
            let factor = Real::from(term.coefficient) * &monomials[term.monomial];
            sum + factor * power(&generator, term.power)
        })
    };
    expansion.inequalities().map(sum).collect()
}

fn signs(values: &[Real]) -> Vec<Ordering> {
    values.iter().map(Real::sign).collect()
}

/// The rows of `M(θ, φ)` and then `X(θ, φ)`, from the tangents of the half angles.
fn frame(b: &Real, c: &Real) -> Matrix<Real> {
    let ([cos_t, sin_t], [cos_p, sin_p]) = (circle(b), circle(c));
    [
        [-&sin_t, cos_t.clone(), Real::zero()],
        [-(&cos_t * &cos_p), -(&sin_t * &cos_p), sin_p.clone()],
        [cos_t * &sin_p, sin_t * sin_p, cos_p],
    ]
}

fn circle(t: &Real) -> [Real; 2] {
    [Real::one() - t * t, t + t].map(|c| c / (Real::one() + t * t))
}

/// The two coordinates that a chart on the plane with this normal keeps.
fn kept(v: &Vec3, normal: &Vec3) -> Vec<Real> {
    let axes = (0..3).filter(|&k| k != main_axis(normal));
    axes.map(|k| v[k].clone()).collect()
}

fn export(
    solid: &Solid,
    options: &ExportOptions,
    out: &mut dyn std::io::Write,
) -> crate::Result<bool> {
    Export::of_class(solid, &Silhouettes::of(solid), options)?.write(out, Default::default())
}

#[test]
fn every_form_has_the_signs_of_the_determinants() {
    let mut rng = Rng::seed_from_u64(3);
    let solids = ["tetrahedron", "cube", "icosahedron"].map(named);
    for solid in solids.into_iter().chain([lopsided(), sheared_box()]) {
        let silhouette = Silhouettes::of(&solid).classes.remove(0);
        let scale = Real::from(rng.random_range(1..3));
        let question = question(&solid, &silhouette, &scale, &Slice::default());
        let [paper, reduced] = [false, true].map(|reduced| {
            Expansion::new(paper::build(question.clone(), reduced).unwrap(), reduced)
        });
        let compact = Expansion::new(compact::build(question.clone()).unwrap().0, true);
        let shifts = question.needs_shift;
        let points = if shifts { solid.vertices() } else { solid.centred() };
        let mut poses = 0;
        while poses < 3 {
            let point: [Real; 7] = from_fn(|i| random(&mut rng, 90 * i32::from(shifts || i > 1)));
            let [x, y, a, b1, b2, c1, c2] = &point;
            let ([cos, sin], plug, hole) = (circle(a), frame(b1, c1), frame(b2, c2));
            let height = dot(&hole[2], &question.pole);
            if height.sign().is_le() {
                continue;
            }
            poses += 1;
            let spin = [[cos.clone(), -&sin, 0.into()], [sin, cos, 0.into()], slice::axis(2)];
            let (turn, shift) = (compose(&spin, &plug), [x.clone(), y.clone(), Real::zero()]);
            let determinant = |(&[a, b], &j): (&[usize; 2], &usize)| {
                let p = add(&scaled(&apply(&turn, &points[j]), &scale), &shift);
                let [a, b] = [a, b].map(|i| sub(&apply(&hole, &points[i]), &p));
                &a[0] * &b[1] - &a[1] * &b[0]
            };
            let [all, needed] = [question.all_pairs(), question.needed_pairs()]
                .map(|(edges, plug)| iproduct!(&edges, &plug).map(determinant).collect_vec());

            let given = &point[if shifts { 0 } else { 2 }..];
            let found = values(&paper, given);
            assert_eq!(signs(&found), signs(&all));
            let mut coordinates = points.iter().flatten();
            if coordinates.all(|c| c.as_rational().is_some_and(|c| *c.denominator_ref() == 1u32)) {
                let factor = point[2..].iter().fold(Real::one(), |d, t| &d + &d * t * t);
                assert_eq!(found, all.iter().map(|d| d * &factor * &factor).collect_vec());
            }
            assert_eq!(signs(&values(&reduced, given)), signs(&needed));
            // What the reduced form leaves out are repeats.
            assert!(all.iter().all(|value| needed.contains(value)));

            let (turn, view) = (compose(&transpose(&hole), &turn), &hole[2]);
            let [quaternion, ..] = quaternion_square(&turn);
            let quaternion = scaled(&quaternion, &quaternion[0].recip().unwrap());
            let mut given = kept(&scaled(view, &height.recip().unwrap()), &question.pole);
            given.extend_from_slice(&quaternion[1..]);
            if shifts {
                let drift = sub(&scaled(&apply(&turn, solid.centroid()), &scale), solid.centroid());
                let shift = add(&apply(&transpose(&hole), &shift), &drift);
                let shift = sub(&shift, &scaled(view, &(dot(&shift, &question.pole) / height)));
                given.extend(kept(&scaled(&shift, &dot(&quaternion, &quaternion)), &question.pole));
            }
            assert_eq!(signs(&values(&compact, &given)), signs(&needed));
        }
    }
}

#[test]
fn a_paper_slice_is_the_whole_system_at_its_angles() {
    let (solid, mut rng) = (lopsided(), Rng::seed_from_u64(4));
    let [b1, b2, c1, c2] = ["1/2", "-3", "2/3", "1/5"].map(|t| parse(t).unwrap());
    let [[.., plug], [.., hole]] = [frame(&b1, &c1), frame(&b2, &c2)];
    let views = Slice { hole_view: Some(scaled(&hole, &7.into())), plug_view: Some(plug) };
    let mut classes = Silhouettes::of(&solid).classes.into_iter();
    let silhouette = classes.find(|s| views.meets(&solid, s).unwrap()).unwrap();
    let sliced = question(&solid, &silhouette, &Real::one(), &views);
    let mut whole = sliced.clone();
    whole.slice = Slice::default();
    let [sliced, whole] =
        [sliced, whole].map(|q| Expansion::new(paper::build(q, false).unwrap(), false));
    for _ in 0..5 {
        let free: [Real; 3] = from_fn(|_| random(&mut rng, 90));
        let all = [&free[..], &[b1.clone(), b2.clone(), c1.clone(), c2.clone()]].concat();
        assert_eq!(signs(&values(&sliced, &free)), signs(&values(&whole, &all)));
    }
}

fn same_direction(a: &Vec3, b: &Vec3) -> bool {
    cross(a, b).iter().all(Real::is_zero) && dot(a, b).sign().is_gt()
}

fn is_passage(vertices: &[Vec3], pose: &Pose, scale: &Real) -> bool {
    let factor = scale / dot(&pose.quaternion, &pose.quaternion);
    let turn = rotation(&pose.quaternion).map(|row| scaled(&row, &factor));
    let plug = vertices.iter().map(|v| add(&apply(&turn, v), &pose.shift));
    let edges = outline(vertices, &pose.view).unwrap().into_iter().circular_tuple_windows();
    iproduct!(plug, edges.collect_vec()).all(|(p, (a, b))| {
        let [a, b] = [a, b].map(|i| sub(&vertices[i], &p));
        det(&pose.view, &a, &b).sign().is_gt()
    })
}

#[test]
fn the_solutions_of_a_slice_are_its_passages() {
    let (mut rng, scale) = (Rng::seed_from_u64(5), parse("0.62").unwrap());
    let holes = [None, Some("1,2,2"), Some("0,0,-1"), Some("-1,1,0")];
    let plugs = [None, Some("0,0,1"), Some("2,-3,6")];
    let solids = [named("cube"), named("tetrahedron"), lopsided(), sheared_box()];
    let mut seen = [0; 3];
    for (solid, hole, plug) in iproduct!(&solids, holes, plugs) {
        let slice = slice(hole, plug);
        let mut classes = Silhouettes::of(solid).classes.into_iter();
        let silhouette = classes.find(|s| slice.meets(solid, s).unwrap()).unwrap();
        let system = compact(solid, &silhouette, &scale, &slice, true).unwrap();
        let both = slice.needs_opposite_cell(solid, &silhouette).unwrap();
        for _ in 0..60 {
            let reach = |name: &String| if name.starts_with('t') { 12 } else { 120 };
            let point = system.variables.iter().map(|name| random(&mut rng, reach(name)));
            let point = point.collect_vec();
            let pose = system.pose(&point);
            let hole_fits = |view: &Vec3| same_direction(view, &pose.view);
            let plug_fits = |view: &Vec3| hole_fits(&apply(&rotation(&pose.quaternion), view));
            assert!(
                slice.hole_view.iter().all(&hole_fits) && slice.plug_view.iter().all(plug_fits)
            );
            let on = |side| silhouette.walls.iter().all(|w| dot(w, &pose.view).sign() == side);
            let allowed = hole.is_some() || on(Ordering::Greater) || (both && on(Ordering::Less));
            let solves = system.inequalities.iter().all(|p| p.evaluate(&point).sign().is_gt());
            let passes = allowed && is_passage(solid.vertices(), &pose, &scale);
            assert_eq!(solves, passes, "{hole:?} {plug:?} {pose:?}");
            seen[usize::from(solves) + usize::from(solves && both && on(Ordering::Less))] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 0), "{seen:?}");
}

#[test]
fn the_opposite_cell_is_added_only_when_nothing_mirrors_it() {
    let needs = |solid: &Solid, plug| {
        let slice = slice(None, Some(plug));
        let classes = Silhouettes::of(solid).classes;
        classes.iter().map(|s| slice.needs_opposite_cell(solid, s).unwrap()).all_equal_value().ok()
    };
    assert_eq!(needs(&named("cube"), "1,2,3"), Some(false));
    assert_eq!(needs(&lopsided(), "1,2,3"), Some(true));
    assert_eq!(needs(&sheared_box(), "1,2,3"), Some(true));
    // Its only symmetry is the mirror z = 0: a view in that plane has a symmetric shadow.
    let mirrored = from_points("0,0,1 0,0,-1 5,1,0 2,7,0");
    assert_eq!(needs(&mirrored, "1,2,0"), Some(false));
    assert_ne!(needs(&mirrored, "1,2,3"), Some(false));
}

#[test]
fn a_hole_view_belongs_to_the_classes_that_touch_it() {
    for solid in &["truncated-tetrahedron", "cuboctahedron"].map(named) {
        let all = Silhouettes::of(solid);
        for (class, cell) in all.every(solid) {
            let touching = |view: &Vec3| {
                let slice = Slice { hole_view: Some(view.clone()), plug_view: None };
                all.classes.iter().positions(|s| slice.meets(solid, s).unwrap()).collect_vec()
            };
            assert_eq!(touching(&cell.view), [class]);
            assert!(touching(&cell.corners[0]).contains(&class));
        }
    }
}

#[test]
fn a_view_of_another_class_makes_a_false_system() {
    let solid = lopsided();
    let classes = Silhouettes::of(&solid).classes;
    let slice = Slice { hole_view: Some(classes[1].view.clone()), plug_view: None };
    let system = compact(&solid, &classes[0], &parse("0.1").unwrap(), &slice, true).unwrap();
    assert!(system.inequalities[0].as_constant().unwrap().sign().is_lt());
}

#[test]
fn the_size_is_that_of_the_expansion_and_nothing_repeats() {
    let slices = [slice(None, None), slice(Some("1,1,1"), Some("0,1,1"))];
    for (name, slice) in iproduct!(["tetrahedron", "icosahedron"], &slices) {
        let solid = named(name);
        let mut classes = Silhouettes::of(&solid).classes.into_iter();
        let silhouette = classes.find(|s| slice.meets(&solid, s).unwrap()).unwrap();
        let question = question(&solid, &silhouette, &Real::one(), slice);
        let systems: [Inequalities; 2] =
            [paper::build(question.clone(), true).unwrap(), compact::build(question).unwrap().0];
        for expansion in systems.map(|system| Expansion::new(system, true)) {
            for (terms, size) in expansion.inequalities().zip_eq(expansion.sizes()) {
                let degrees = terms.iter().map(|t| expansion.monomials[t.monomial].iter().sum());
                let (degree, terms) = (degrees.max().unwrap(), terms.len());
                assert_eq!(size, Size { inequalities: 1, degree, terms });
            }
            let key = |t: expand::Term| (t.coefficient, t.power, t.monomial);
            let mut keys = expansion.inequalities().map(|p| p.into_iter().map(key).collect_vec());
            assert!(keys.all_unique());
        }
    }
}

#[test]
fn the_library_writes_a_system() {
    let mut text = Vec::new();
    export(&named("cube"), &ExportOptions::default(), &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert_eq!(text.matches("(declare-fun").count(), 5);
    assert!(text.ends_with("(check-sat)\n"));
    let mut small = [0; 100];
    assert!(export(&named("cube"), &ExportOptions::default(), &mut &mut small[..]).is_err());
}

/// Reads the four lines of the header as a user would, at a solution that the solver finds.
#[test]
fn following_the_header_turns_a_model_into_a_passage() {
    let holes = [None, Some("1,1,1")];
    let plugs = [None, Some("0,1,1")];
    let solids = [named("cube"), lopsided(), from_points("0,0,0 2,0,0 0,sqrt(2),0 1,1,sqrt(3)")];
    for (solid, hole, plug) in iproduct!(&solids, holes, plugs) {
        let (slice, scale) = (slice(hole, plug), parse("0.3").unwrap());
        let silhouette = hole.is_none().then_some(0);
        let written = |format| {
            let (slice, scale, mut text) = (slice.clone(), scale.clone(), Vec::new());
            let options = ExportOptions { silhouette, slice, scale, format, ..Default::default() };
            export(solid, &options, &mut text).unwrap();
            String::from_utf8(text).unwrap()
        };
        let (script, meter) = (written(Format::Smt2), &Meter::default());
        let problem = smtlib::read(&script, meter).unwrap();
        let Verdict::Sat(model) = solve(&problem.system, Engine::Auto, meter) else {
            panic!("no model for {hole:?} {plug:?}");
        };
        let mut scope = Scope::new();
        for (declaration, value) in problem.declarations.iter().zip(problem.point(&model)) {
            scope.define(&declaration.name, value);
        }
        let others = Format::ALL.map(written);
        let json: serde_json::Value = serde_json::from_str(&written(Format::Json)).unwrap();
        let [view, quaternion, centre, offset] =
            ["view", "quaternion", "centre", "offset"].map(|name| {
                let line = script.lines().find_map(|line| line.split_once(&format!(" {name} = (")));
                let list = line.unwrap().1.strip_suffix(')').unwrap();
                assert!(others.iter().all(|text| text.contains(&format!("{name} = ({list})"))));
                assert_eq!(json["pose"][name], serde_json::json!(list.split(", ").collect_vec()));
                scope.evaluate_list(list).unwrap()
            });
        let mut numbers = [view, quaternion, centre, offset].concat();
        let solid = solid.with_numbers(&mut numbers).unwrap();
        let [view, centre, offset]: [Vec3; 3] =
            [0, 7, 10].map(|at| from_fn(|i| numbers[at + i].clone()));
        let quaternion: [Real; 4] = from_fn(|i| numbers[3 + i].clone());
        let factor = &scale / dot(&quaternion, &quaternion);
        let moved = scaled(&apply(&rotation(&quaternion), &centre), &factor);
        let pose = Pose { view, quaternion, shift: sub(&add(&centre, &offset), &moved) };
        assert!(is_passage(solid.vertices(), &pose, &scale), "{hole:?} {plug:?} {pose:?}");
        let seen = |p: &Vec3| same_direction(&apply(&rotation(&pose.quaternion), p), &pose.view);
        assert!(slice.plug_view.iter().all(seen));
    }
}
