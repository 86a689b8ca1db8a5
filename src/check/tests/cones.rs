//! Cutting cones, against the recipe of `docs/certificate.md` in exact numbers alone.

use super::*;
use crate::check::Cone;
use crate::check::cone::normalised;
use crate::number::Vec3;
use crate::number::vector::{add, neg, scaled};
use itertools::Itertools;
use rand::RngExt;

fn part(polygon: &[Vec3], wall: &Vec3) -> Result<Vec<Vec3>, Rejection> {
    let mut part = Vec::new();
    for (a, b) in polygon.iter().circular_tuple_windows() {
        let (here, there) = (dot(wall, a), dot(wall, b));
        if here.sign().is_ge() {
            part.push(a.clone());
        }
        if (&here * &there).sign().is_lt() {
            part.push(normalised(&add(&scaled(a, &there.abs()), &scaled(b, &here.abs())))?);
        }
    }
    Ok(part)
}

#[test]
fn the_parts_of_a_cone_are_those_of_the_recipe() {
    // Small coordinates give flat cones, opposite corners and corners on walls. The others are too
    // close, too large or too small for balls.
    let (mut random, mut sizes) = (random(13), Vec::new());
    let units = [0, 0, 0, -70, -600, 600].map(|power| Real::from_f64(2f64.powi(power)));
    for round in 0..3000 {
        let mut vector = || {
            let mut small = || Real::from(random.random_range(-2..=2));
            [0; 3].map(|_| small() + small() * &units[round % units.len()])
        };
        let mut cone = Cone::new(vec![vector(), vector(), vector()]);
        for step in 0..5 {
            let wall = vector();
            let expected = [&wall, &neg(&wall)].map(|wall| part(&cone.corners, wall));
            let Ok(parts) = cone.clip(&wall) else {
                assert!(expected[0].is_err());
                break;
            };
            assert_eq!(parts.each_ref().map(|part| Ok(part.corners.clone())), expected);
            cone = parts.into_iter().nth((round / 7 + step) % 2).unwrap();
            sizes.push(cone.corners.len());
        }
    }
    assert!((0..=5).all(|size| sizes.contains(&size)));
}
