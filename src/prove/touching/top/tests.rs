use super::condition::{COORDINATES, Condition, Point};
use super::recognise::recognise;
use super::{Top, Touch, minimal_polynomial, radicals};
use crate::algebra::number::vector::{
    add, apply, compose, cross, dot, identity, norm, rotation, scaled,
};
use crate::algebra::number::vector::{sub, transpose};
use crate::algebra::number::{Embedding, Real, Vec3, floats, parse, parse_vector};
use crate::budget::Budget;
use crate::search::{self, Shape};
use crate::silhouette::Silhouettes;
use crate::solid::Solid;
use crate::solid::tests::{disguised, named};
use itertools::{Itertools, iproduct};
use malachite::Integer;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use std::array::from_fn;
use std::cmp::Ordering;

fn number(text: &str) -> Real {
    parse(text).unwrap()
}

fn integers(p: &[i64]) -> Vec<Integer> {
    p.iter().copied().map(Integer::from).collect()
}

/// The top of the first pose that the search finds above this scale.
fn top_above(solid: &Solid, scale: f64) -> Top {
    let (shape, budget) = (Shape::new(solid), Budget::default());
    let pose = (0..30).find_map(|seed| search::prefilter(&shape, scale, &[], seed, budget));
    Top::near(solid.centred(), &shape, &[], None, &pose.unwrap(), budget).unwrap()
}

fn top_in(solid: &Solid, walls: &[Vec3], view: [f64; 3], quaternion: [f64; 4]) -> Top {
    let shape = Shape::new(solid);
    let start = search::fit(&shape, view, quaternion);
    Top::near(solid.centred(), &shape, walls, None, &start, Budget::default()).unwrap()
}

/// How the plug's shadow reaches against the hole's, from the definition: `Equal` if it fits and
/// touches. Every pair of vertices with all others on one side bounds the hole.
fn reach(solid: &Solid, touch: &Touch) -> Ordering {
    let field = solid.centred().iter().flatten().find_map(Real::field);
    let embedding = field.zip(touch.theta.as_ref()).map(|(f, x)| Embedding::new(f, x).unwrap());
    let lift = |x: &Real| embedding.as_ref().map_or_else(|| x.clone(), |e| e.lift(x));
    let hole = solid.centred().iter().map(|v| v.each_ref().map(lift)).collect_vec();
    assert_eq!(compose(&touch.turn, &transpose(&touch.turn)), identity());
    let place = |v| scaled(&add(&apply(&touch.turn, v), &touch.shift), &touch.scale);
    let plug = hole.iter().map(place).collect_vec();
    let sides = solid.edges().iter().flat_map(|&[a, b]| [[a, b], [b, a]]).filter_map(|[a, b]| {
        let normal = cross(&sub(&hole[b], &hole[a]), &touch.view);
        let height = dot(&normal, &hole[a]);
        let bounds = !height.is_zero() && hole.iter().all(|v| dot(&normal, v) <= height);
        bounds.then(|| plug.iter().map(|p| dot(&normal, p).cmp(&height)).max().unwrap())
    });
    sides.max().unwrap()
}

/// The exact pose, checked to fit and touch.
fn exact(solid: &Solid, top: &mut Top) -> Touch {
    let touch = top.exact(Budget::default()).unwrap();
    assert_eq!(reach(solid, &touch), Ordering::Equal, "{}", solid.name());
    assert!((0.5..=2.0).contains(&norm(&floats(&touch.view))));
    touch
}

/// The rotation by the quaternion `(1, w / 256)`.
fn small_turn(axis: &Vec3) -> [Vec3; 3] {
    let q = from_fn(|i| if i == 0 { Real::from(256) } else { axis[i - 1].clone() });
    rotation(&q).map(|row| scaled(&row, &dot(&q, &q).recip().unwrap()))
}

#[test]
fn derivatives_are_the_exact_differences_of_a_condition() {
    // A condition is at most quadratic in each coordinate, so central differences are exact.
    let mut random = Random::seed_from_u64(1);
    let mut draw = || f64::from(random.random_range(-9..10));
    let [edge, corner, vertex] = from_fn(|_| from_fn(|_| draw()));
    let x: Point<f64> = from_fn(|_| draw());
    let moved = |i: usize, by: f64| from_fn(|j| x[j] + if i == j { by } else { 0.0 });
    for condition in [Condition::Contact { edge, corner, vertex }, Condition::Wall(edge)] {
        let mut curvature = [[0.0; COORDINATES]; COORDINATES];
        condition.add_curvature(&x, &2.0, &mut curvature);
        for (i, j) in iproduct!(0..COORDINATES, 0..COORDINATES).filter(|(i, j)| i <= j) {
            let [ahead, behind] = [moved(i, 1.0), moved(i, -1.0)];
            let slope = (condition.value(&ahead) - condition.value(&behind)) / 2.0;
            assert_eq!(condition.gradient(&x)[i], slope);
            let change = condition.gradient(&ahead)[j] - condition.gradient(&behind)[j];
            assert_eq!(curvature[i][j], change);
        }
    }
}

#[test]
fn best_poses_are_exact_and_have_the_known_polynomials() {
    for (name, scale, polynomial) in [
        ("cube", 1.06, &[-9, 0, 8][..]),
        ("tetrahedron", 1.0146, &[36, 0, -36, 0, 1]),
        ("truncated-cube", 1.0306, &[17, -8, 4, -16, 4]),
        ("icosahedron", 1.0108, &[2000, 0, -9000, 0, 17009, 0, -11970, 0, 2025]),
        // Here the multipliers are not unique, and most make Newton's method slow.
        ("elongated-square-dipyramid", 1.2247, &[-3, 0, 2]),
    ] {
        let solid = named(name);
        let mut top = top_above(&solid, scale);
        let touch = exact(&solid, &mut top);
        assert_eq!(minimal_polynomial(&touch.scale).unwrap(), integers(polynomial), "{name}");
        assert_eq!(touch.freedom, 0, "{name}");
        let conjecture = top.polynomial(Budget::default()).unwrap();
        assert_eq!(minimal_polynomial(&conjecture.value).unwrap(), integers(polynomial), "{name}");
        assert_eq!(conjecture.value.decimal(60), touch.scale.decimal(60), "{name}");
        let [found, pose] = [top.pose(), {
            let search::Pose { view, quaternion, .. } = top.pose();
            search::fit(&Shape::new(&solid), view, quaternion)
        }];
        assert!((found.scale - pose.scale).abs() < 1e-13, "{name}");
        assert!(norm(&sub(&found.shift, &pose.shift)) < 1e-9, "{name}");
    }
}

#[test]
fn the_size_and_the_place_of_a_solid_do_not_matter() {
    for factor in ["10^40", "3/10^30", "sqrt(2)"] {
        let solid = disguised(&named("tetrahedron"), factor);
        let mut top = top_above(&solid, 1.0146);
        let scale = exact(&solid, &mut top).scale;
        assert_eq!(radicals(&scale).unwrap(), "2*sqrt(3)-sqrt(6)");
        assert!(top.passage(&solid, &number("2*sqrt(3)-sqrt(6)-1/10^30")).is_some());
    }
}

#[test]
fn contacts_that_nearly_tie_are_told_apart() {
    for (name, scale, digits) in
        [("cube", 1.06, 9), ("cube", 1.06, 12), ("square-cupola", 1.082, 9)]
    {
        let (mut random, unit) = (Random::seed_from_u64(4), number(&format!("1/10^{digits}")));
        let mut jolt = |x: &Real| x + &unit * Real::from(random.random_range(-9..10));
        let points = named(name).vertices().iter().map(|v| v.each_ref().map(&mut jolt)).collect();
        let solid = Solid::new(name, points).unwrap();
        let touch = top_above(&solid, scale).rounded(400).unwrap();
        for (by, expected) in [("-1/2^390", Ordering::Less), ("1/2^390", Ordering::Greater)] {
            let scale = &touch.scale + number(by);
            assert_eq!(reach(&solid, &Touch { scale, ..touch.clone() }), expected, "{name}");
        }
    }
}

#[test]
fn a_rounded_pose_is_as_near_as_asked() {
    let solid = named("tetrahedron");
    let touch = top_above(&solid, 1.0146).rounded(400).unwrap();
    assert!(touch.view.iter().chain(touch.turn.iter().flatten()).all(|x| x.field().is_none()));
    assert!((&touch.scale - number("2*sqrt(3)-sqrt(6)")).abs() < number("1/2^400"));
    for (by, expected) in [("-1/2^396", Ordering::Less), ("1/2^396", Ordering::Greater)] {
        let scale = &touch.scale + number(by);
        assert_eq!(reach(&solid, &Touch { scale, ..touch.clone() }), expected);
    }
}

#[test]
fn there_is_a_passage_just_below_a_top_and_none_at_it() {
    let solid = named("cube");
    let mut top = top_above(&solid, 1.06);
    for below in ["1", "3*sqrt(2)/4-1/10^30", "3*sqrt(2)/4-1/10^100"].map(number) {
        let passage = top.passage(&solid, &below).unwrap();
        assert!(crate::kernel::check::passage(solid.vertices(), &passage).is_ok());
        assert!(Real::from(passage.scale) >= below);
    }
    for scale in ["3*sqrt(2)/4", "3*sqrt(2)/4+1/10^100"] {
        assert!(top.passage(&solid, &number(scale)).is_none());
    }
}

#[test]
fn the_flat_optimum_of_the_pentagonal_pyramid_is_a_curve() {
    let solid = named("pentagonal-pyramid");
    let touch = exact(&solid, &mut top_above(&solid, 1.0514));
    // 1 / sin 72°.
    assert_eq!(minimal_polynomial(&touch.scale).unwrap(), integers(&[16, 0, -20, 0, 5]));
    assert_eq!([touch.freedom, touch.slides.len(), touch.axes.len()], [1, 0, 0]);
}

#[test]
fn a_family_on_a_wall_is_the_product_of_its_lines() {
    let solid = named("bilunabirotunda");
    let walls = &Silhouettes::of(&solid).classes[4].walls;
    let mut top = top_in(&solid, walls, [0.32, 0.885, 0.3381], [0.829, 0.0, -0.1995, 0.5223]);
    let touch = exact(&solid, &mut top);
    assert_eq!((&touch.scale, touch.freedom), (&Real::one(), 2));
    let ([slide], [axis]) = (&touch.slides[..], &touch.axes[..]) else { panic!("{touch:?}") };
    for sign in [-1, 1].map(Real::from) {
        let view = add(&touch.view, &scaled(slide, &(&sign / Real::from(256))));
        let turn = compose(&small_turn(&scaled(axis, &sign)), &touch.turn);
        assert_eq!(reach(&solid, &Touch { view, turn, ..touch.clone() }), Ordering::Equal);
    }
    let rounded = top.rounded(100).unwrap();
    let wall = walls.iter().find(|wall| dot(wall, &touch.view).is_zero()).unwrap();
    assert!(dot(wall, &rounded.view).is_zero() && dot(wall, &rounded.slides[0]).is_zero());
}

#[test]
fn a_mirror_image_is_taken_where_it_stays_put() {
    let solid = named("gyroelongated-square-pyramid");
    let walls = &Silhouettes::of(&solid).classes[10].walls;
    let start = ([0.2635, 0.6363, 0.7251], [0.9824, -0.1725, 0.0714, 0.0]);
    let mut top = top_in(&solid, walls, start.0, start.1);
    let Touch { turn: [a, b, c], slides, freedom, .. } = exact(&solid, &mut top);
    assert_eq!((dot(&a, &cross(&b, &c)), slides.len(), freedom), (Real::from(-1), 1, 1));
    assert!(top.passage(&solid, &number("1-1/10^30")).is_some());
}

#[test]
fn a_maximum_at_a_corner_of_a_cell_has_passages_inside_the_cell() {
    let solid = named("tetrakis-hexahedron");
    let walls = &Silhouettes::of(&solid).classes[3].walls;
    let mut top = top_in(&solid, walls, [0.3333, 0.6666, 0.6667], [3.0, -1.0, 1.0, 1.0]);
    let touch = exact(&solid, &mut top);
    assert_eq!((touch.view, touch.scale), (parse_vector("1/2,1,1").unwrap(), Real::one()));
    let view = top.passage(&solid, &number("1-1/10^50")).unwrap().view.map(Real::from);
    assert!(walls.iter().all(|wall| dot(wall, &view).sign().is_gt()));
}

#[test]
fn a_fixed_view_stays_as_it_is() {
    // A square in the regular hexagon that the cube casts along a diagonal: Wallis's √6 − √2.
    let (solid, view) = (named("cube"), parse_vector("1,1,1").unwrap());
    let (shape, budget) = (Shape::new(&solid), Budget::default());
    let mut random = Random::seed_from_u64(2);
    let tops = (0..12).filter_map(|_| {
        let start = search::fit(&shape, floats(&view), from_fn(|_| random.random_range(-1.0..1.0)));
        Top::near(solid.centred(), &shape, &[], Some(&view), &start, budget)
    });
    let mut best = tops.max_by(|a, b| a.pose().scale.total_cmp(&b.pose().scale)).unwrap();
    let touch = exact(&solid, &mut best);
    assert_eq!((touch.view, radicals(&touch.scale).unwrap()), (view, "sqrt(6)-sqrt(2)".into()));
}

#[test]
fn a_spent_budget_ends_the_work() {
    let (solid, spent) = (named("icosahedron"), Budget::new(Some(std::time::Duration::ZERO)));
    let mut top = top_above(&solid, 1.0108);
    assert!(top.exact(spent).is_none() && top.polynomial(spent).is_none());
    let (shape, pose) = (Shape::new(&solid), top.pose());
    assert!(Top::near(solid.centred(), &shape, &[], None, &pose, spent).is_none());
    assert!(top.exact_up_to(4, Budget::default()).is_none());
}

#[test]
fn numbers_are_recognised_in_the_field_that_they_generate_together() {
    let theta = number("sqrt(5)");
    let numbers = ["sqrt(2)", "7/3", "(1+sqrt(5))/2", "cbrt(3)/1000+sqrt(10)"].map(number);
    let approximate = |bits| Some(numbers.iter().map(|x| x.to_float(bits + 8)).collect());
    let keep = |theta: Option<Real>, values| Some((theta?, values));
    let (image, found) =
        recognise(theta.field(), 24, approximate, keep, Budget::default()).unwrap();
    assert_eq!(image.field().unwrap().degree(), 12);
    assert_eq!((image, &found[..]), (theta, &numbers[..]));
}

#[test]
fn a_minimal_polynomial_does_not_depend_on_the_field() {
    let mut numbers = ["sqrt(2)+sqrt(3)", "cbrt(2)", "5/3"].map(number);
    Real::unify(&mut numbers).unwrap();
    let found = numbers.each_ref().map(|x| minimal_polynomial(x).unwrap());
    assert_eq!(found, [&[1, 0, -10, 0, 1][..], &[-2, 0, 0, 1], &[-5, 3]].map(integers));
    // Here θ = √2, but its polynomial is (x² − 2)(x − 3).
    let field =
        crate::algebra::number::Field::new(integers(&[6, -2, -3, 1]), 1.into(), 2.into()).unwrap();
    assert_eq!(minimal_polynomial(&Real::generator(&field)).unwrap(), integers(&[-2, 0, 1]));
}

#[test]
fn radicals_are_short_or_absent() {
    for text in [
        "-7/5",
        "3*sqrt(2)/4",
        "1/2-sqrt(5)/2",
        "sqrt(7188-864*sqrt(6))/67",
        "2*sqrt(3)-sqrt(6)",
        "1+sqrt(2)-sqrt(1/2+sqrt(2))",
        "sqrt(2-2*sqrt(5)/5)",
        "sqrt(2+sqrt(2+sqrt(2)))",
    ] {
        assert_eq!(radicals(&number(text)).as_deref(), Some(text));
    }
    for text in ["cbrt(2)+1", "root(x^4-x-1, 1, 2)"] {
        assert_eq!(radicals(&number(text)), None);
    }
}

/// The rows of a table of the reference material, by column name.
fn reference(name: &str) -> Vec<std::collections::HashMap<String, String>> {
    let beside = || concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/reference").into();
    let folder =
        std::path::PathBuf::from(std::env::var_os("RUPERT_REFERENCE").unwrap_or_else(beside));
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.delimiter(b'\t').flexible(true).from_path(folder.join(name));
    reader.unwrap().deserialize().map(Result::unwrap).collect()
}

#[test]
#[ignore = "reads the reference material"]
fn the_best_poses_have_the_reference_values() {
    let solids = reference("solids.tsv");
    for row in reference("nieuwland-exact.tsv") {
        let (name, degree) = (&row["name"], row["degree"].parse::<usize>().unwrap());
        let nu = number(&solids.iter().find(|solid| solid["name"] == *name).unwrap()["nu"]);
        let solid = named(name);
        let mut top = top_above(&solid, nu.to_f64() - 1e-11);
        let excess = top.rounded(400).unwrap().scale - nu;
        assert!(excess.sign().is_ge() && excess < number("1/10^20"), "{name}");
        if degree <= 24 {
            let polynomial = minimal_polynomial(&exact(&solid, &mut top).scale).unwrap();
            assert_eq!(polynomial.len(), degree + 1, "{name}");
            if let Some(text) = row.get("minimal_polynomial").filter(|text| !text.is_empty()) {
                // Two polynomials with coefficients so much smaller agree if they do at this point.
                let expected = number(&text.replace('x', "(10^30)"));
                let value = crate::algebra::number::evaluate(&polynomial, &number("10^30"));
                assert_eq!(value, expected, "{name}");
            }
        }
    }
}
