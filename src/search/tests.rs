use super::contact::Scene;
use super::sample::Sampler;
use super::views::Views;
use super::*;
use crate::algebra::number::vector::{dot, scaled};
use crate::algebra::number::{Real, Vec3, floats};
use crate::budget::Budget;
use crate::silhouette::Silhouettes;
use crate::solid::{Solid, catalogue};

pub fn solid(name: &str) -> Solid {
    catalogue::get(name).unwrap().unwrap()
}

pub fn shape(name: &str) -> Shape {
    Shape::new(&solid(name))
}

const SEED: u64 = 0;

fn quick(shape: &Shape, scale: f64, walls: &[[f64; 3]]) -> Option<Pose> {
    prefilter(shape, scale, walls, SEED, Budget::default())
}

fn exactly(text: &str) -> Real {
    text.parse().unwrap()
}

fn random_start(shape: &Shape, random: &mut Sampler) -> Pose {
    fit(shape, random.direction(), random.direction())
}

#[test]
fn derivatives_of_a_need_match_differences() {
    let (shape, mut random) = (shape("j1"), Sampler::new(3, 0));
    let scene = Scene::fitted(&shape, random.direction(), random.direction());
    let place = scene.place;
    for contact in scene.contacts(0.3).0 {
        let (need, curvature) = (place.need(&shape, &contact), place.curvature(&shape, &contact));
        let by: [f64; 7] = scaled(&random.direction(), &1e-4);
        let moved = place.moved(&by, &Views::default()).need(&shape, &contact).value;
        let second = dot(&by, &curvature.map(|row| dot(&row, &by))) / 2.0;
        assert!((moved - need.at(&by) - second).abs() < 1e-10, "{moved} {} {second}", need.at(&by));
    }
}

#[test]
fn climbs_reach_the_known_optima_to_the_last_digits() {
    let known = [
        ("cube", "3*sqrt(2)/4"),
        ("tetrahedron", "sqrt(6)/(1+sqrt(2))"),
        ("square-pyramid", "4-2*sqrt(2)"),
    ];
    for (name, best) in known {
        let (shape, best, mut random) = (shape(name), exactly(best).to_f64(), Sampler::new(4, 0));
        let climb = |_| improve(&shape, &random_start(&shape, &mut random), &[]).scale;
        let near: Vec<f64> = (0..100).map(climb).filter(|top| *top > best - 1e-5).collect();
        assert!(near.len() > 5, "{name}");
        assert!(near.iter().all(|top| (top - best).abs() < 1e-14), "{name}: {near:?}");
    }
}

#[test]
fn a_climb_stays_inside_its_walls_and_ends_at_a_local_optimum() {
    let mut random = Sampler::new(5, 0);
    for name in ["cube", "triakis-tetrahedron", "snub-cube", "j77"] {
        let shape = shape(name);
        for _ in 0..25 {
            let walls = [(); 3].map(|_| random.direction());
            let top = improve(&shape, &random_start(&shape, &mut random), &walls);
            assert!(walls.iter().all(|wall| dot(wall, &top.view) > 0.0));
            assert!((fit(&shape, top.view, top.quaternion).scale - top.scale).abs() < 1e-14);
            let again = improve(&shape, &top, &walls).scale;
            assert!(
                again - top.scale < 1e-13 || (top.scale - 1.0).abs() < 2e-7,
                "{name} {} {again}",
                top.scale
            );
        }
    }
    let (cube, no_room) = (shape("cube"), [[1.0, 0.0, 0.0], [-1.0, 0.0, 0.0]]);
    assert_eq!(improve(&cube, &random_start(&cube, &mut random), &no_room).scale, 0.0);
    assert_eq!(quick(&cube, 1.0, &no_room), None);
}

#[test]
fn the_prefilter_finds_thin_passages_and_none_past_the_optimum() {
    for name in ["triakis-tetrahedron", "trapezohedron-6", "gyroelongated-square-bicupola"] {
        let pose = quick(&shape(name), 1.0, &[]).expect(name);
        assert!(exact(&solid(name), &pose, &Real::one()).is_some(), "{name}");
        assert_eq!(quick(&shape(name), 1.0, &[]), Some(pose));
    }
    assert!(quick(&shape("cube"), 1.060_660_171_779, &[]).is_some());
    assert!(quick(&shape("cube"), 1.060_660_171_780, &[]).is_none());
}

#[test]
fn passages_are_made_exact_at_thin_margins_and_any_size_or_place() {
    let moves = [("1", "0"), ("10^400", "0"), ("1/10^400", "1"), ("sqrt(2)", "10^40/3")];
    for (size, offset) in moves.map(|(size, offset)| (exactly(size), exactly(offset))) {
        let place = |v: &Vec3| v.each_ref().map(|x| x * &size + &offset);
        let points = solid("tetrahedron").vertices().iter().map(place).collect();
        let moved = Solid::new("moved", points).unwrap();
        let pose = quick(&Shape::new(&moved), 1.0146, &[]).unwrap();
        for (scale, fits) in
            [("1", true), ("sqrt(6)/(1+sqrt(2))-1e-13", true), ("1.0146118723545766", false)]
        {
            let passage = exact(&moved, &pose, &exactly(scale));
            assert_eq!(passage.is_some(), fits, "{size} {scale}");
            assert!(passage.is_none_or(|passage| Real::from(passage.scale) >= exactly(scale)));
        }
    }
}

#[test]
fn an_exact_passage_keeps_the_silhouette_of_its_pose() {
    for name in ["octahedron", "triakis-octahedron", "square-pyramid"] {
        let (solid, shape) = (solid(name), shape(name));
        let silhouettes = Silhouettes::of(&solid);
        let mut found = 0;
        for (index, class) in silhouettes.classes.iter().enumerate() {
            let walls: Vec<_> = class.walls.iter().map(floats).collect();
            let Some(pose) = quick(&shape, 0.99, &walls) else {
                continue;
            };
            for scale in [0.99, pose.scale - 1e-13].map(Real::from_f64) {
                let view = exact(&solid, &pose, &scale).unwrap().view.map(Real::from);
                assert_eq!(silhouettes.class_of(&solid, &view), Some(index), "{name}");
                found += 1;
            }
        }
        assert_eq!(found, 2 * silhouettes.classes.len());
    }
}

#[test]
fn a_random_hull_of_a_thousand_vertices_gets_a_passage() {
    let mut random = Sampler::new(6, 0);
    let point = |_| {
        let [x, y, z] = random.direction();
        [1.05 * x, y, z].map(|x| Real::from((x * 1e9) as i64))
    };
    let solid = Solid::new("random", (0..1000).map(point).collect()).unwrap();
    assert_eq!(solid.vertices().len(), 1000);
    let pose = quick(&Shape::new(&solid), 1.0, &[]).unwrap();
    assert!(exact(&solid, &pose, &Real::one()).is_some());
}
