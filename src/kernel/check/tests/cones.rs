//! Cutting cones, against the recipe of `docs/certificate.md` in exact numbers alone.

use super::*;
use crate::algebra::number::Vec3;
use crate::algebra::number::vector::{add, neg, scaled};
use crate::kernel::check::cone::normalised;
use crate::kernel::check::{Body, Cone};
use itertools::{Itertools, iproduct};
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
        for _ in 0..5 {
            let wall = vector();
            let (expected, kept) = (part(&cone.corners, &wall), cone.clip(wall));
            assert_eq!(kept.as_ref().map(|part| &part.corners), expected.as_ref());
            let Ok(kept) = kept else { break };
            cone = kept;
            sizes.push(cone.corners.len());
        }
    }
    assert!((0..=5).all(|size| sizes.contains(&size)));
}

#[test]
fn a_cut_leaves_the_parts_of_the_recipe_and_knows_only_walls_that_a_corner_is_on() {
    let (mut random, mut known) = (random(15), 0);
    for _ in 0..200 {
        let mut vector = || [0; 3].map(|_| Real::from(random.random_range(-3..=3)));
        let Ok(body) = Body::new(&[0; 6].map(|_| vector()), &[]) else { continue };
        let mut cone = Cone::new(vec![vector(), vector(), vector()]);
        for _ in 0..12 {
            let vertices = [0; 3].map(|_| random.random_range(0..6));
            let Ok(parts) = cone.cut(&body, vertices) else { continue };
            let walls = [body.wall(vertices), neg(&body.wall(vertices))];
            let expected = walls.map(|wall| part(&cone.corners, &wall).unwrap());
            assert_eq!(parts.each_ref().map(|part| part.corners.clone()), expected);
            cone = parts.into_iter().nth(random.random_range(0..2)).unwrap();
            for ((corner, u), a, b, c) in
                iproduct!(cone.corners.iter().enumerate(), 0..6, 0..6, 0..6)
            {
                if cone.is_cut_by(corner, [a, b, c]) {
                    assert!(dot(&body.wall([a, b, c]), u).is_zero());
                    known += 1;
                }
            }
        }
    }
    assert!(known > 1000);
}
