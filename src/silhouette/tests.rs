//! Cells and cycles against their definitions, and against a naive count.

use super::*;
use crate::algebra::number::vector::{add, cross, det, dot, neg, norm, sub};
use crate::algebra::number::{Real, floats};
use crate::solid::tests::{almost_a_cube, disguised, grid_points, named};
use std::collections::BTreeSet;
use std::time::Duration;

fn samples() -> Vec<Solid> {
    let names = ["tetrahedron", "cube", "j1", "j3", "j62", "j84", "prism-5"];
    let grid = |seed| Solid::new("grid", grid_points(seed, 10, [1, 2, 30][seed as usize % 3]));
    let random = (0..9).map(|seed| grid(seed).unwrap());
    let all = names.map(named).into_iter().chain(random);
    all.chain([almost_a_cube()]).collect()
}

/// Euler's formula: a crossing of `k` circles adds `k − 1` cells to the first two.
fn naive_total(solid: &Solid) -> usize {
    let direction = |v: &Vec3| {
        let v = cone::normalised(v);
        neg(&v).max(v)
    };
    let circles = BTreeSet::from_iter(solid.normals().iter().map(direction));
    let pairs = circles.iter().array_combinations();
    let crossings = BTreeSet::from_iter(pairs.map(|[a, b]| direction(&cross(a, b))));
    let through = |p: &Vec3| circles.iter().filter(|n| dot(n, p).is_zero()).count();
    2 + crossings.iter().map(|p| 2 * (through(p) - 1)).sum::<usize>()
}

fn assert_sound(solid: &Solid, silhouette: &Silhouette) {
    let Silhouette { cycle, view, corners, walls, .. } = silhouette;
    assert!(view.iter().all(|x| x.as_rational().is_some()));
    for [a, b] in solid::sides(cycle) {
        let vertices = solid.vertices();
        let outward = cross(&sub(&vertices[b], &vertices[a]), view);
        for (i, vertex) in vertices.iter().enumerate() {
            let side = dot(&outward, &sub(vertex, &vertices[a])).sign();
            assert!(side.is_lt() || i == a || i == b);
        }
    }
    assert_eq!(walls.len(), corners.len());
    for (i, (a, b, c)) in corners.iter().circular_tuple_windows().enumerate() {
        assert!(det(a, b, c).sign().is_gt());
        assert!((0.5..=2.0).contains(&norm(&floats(a))));
        assert!(dot(&walls[i], a).is_zero() && dot(&walls[i], b).is_zero());
        assert!(dot(&walls[i], view).sign().is_gt());
        // The cone is no smaller than the cell: each wall is a great circle of a face.
        let is_wall = |normal| cross(normal, &walls[i]).iter().all(Real::is_zero);
        assert!(solid.normals().iter().any(is_wall));
        // And no larger: no great circle parts a corner from the view.
        for normal in solid.normals() {
            assert_ne!(dot(normal, a).sign(), dot(normal, view).sign().reverse());
        }
    }
}

#[test]
fn every_cell_is_found_once_and_is_sound() {
    for solid in samples() {
        let silhouettes = Silhouettes::of(&solid);
        let every = silhouettes.every(&solid);
        assert_eq!(silhouettes.total, naive_total(&solid), "{}", solid.name());
        assert_eq!(silhouettes.total, every.len());
        assert!(every.iter().map(|(_, cell)| &cell.cycle).all_unique());
        let sizes = every.iter().counts_by(|(class, _)| *class);
        for (index, class) in silhouettes.classes.iter().enumerate() {
            assert_eq!(class.orbit_size, sizes[&index]);
        }
        for (class, cell) in &every {
            assert_sound(&solid, cell);
            assert_eq!(silhouettes.class_of(&solid, &cell.view), Some(*class));
        }
    }
}

#[test]
fn cells_are_sound_in_large_fields_and_at_any_size() {
    let tiny = disguised(&named("j85"), "10^(-400)");
    for solid in [named("j10"), named("antiprism-7"), tiny] {
        for class in &Silhouettes::of(&solid).classes {
            assert_sound(&solid, class);
        }
    }
}

#[test]
fn a_view_on_a_wall_has_no_class() {
    let solid = named("octahedron");
    let silhouettes = Silhouettes::of(&solid);
    for Silhouette { corners, .. } in &silhouettes.classes {
        let on_wall = add(&corners[0], &corners[1]);
        assert_eq!(silhouettes.class_of(&solid, &on_wall), None);
    }
}

#[test]
fn the_order_of_classes_does_not_depend_on_frame_size_or_order() {
    let turn = crate::algebra::number::vector::rotation(&[2, -1, 3, 5].map(Real::from));
    let names = ["snub-cube", "triakis-tetrahedron", "j7", "j44", "j64", "j78"];
    for name in names {
        let solid = named(name);
        let other = disguised(&solid, "5/3");
        let (before, after) = (Silhouettes::of(&solid), Silhouettes::of(&other));
        assert_eq!(before.total, after.total);
        assert_eq!(before.classes.len(), after.classes.len());
        for (index, class) in before.classes.iter().enumerate() {
            let view = crate::algebra::number::vector::apply(&turn, &class.view);
            assert_eq!(after.class_of(&other, &view), Some(index), "{name}");
        }
    }
}

#[test]
fn a_spent_budget_and_a_wrong_index_are_reported() {
    let solid = named("tetrahedron");
    assert!(Silhouettes::within(&solid, Budget::new(Some(Duration::ZERO))).is_none());
    let silhouettes = Silhouettes::within(&solid, Budget::default()).unwrap();
    assert!(silhouettes.get(1).is_ok());
    let message = silhouettes.get(2).unwrap_err().to_string();
    assert!(message.contains("2, from 0 to 1"), "{message}");
}

impl Silhouettes {
    /// The class of the cell that holds a view, or `None` if the view lies on a wall.
    pub fn class_of(&self, solid: &Solid, view: &Vec3) -> Option<usize> {
        let is_seen = |normal: &Vec3| {
            Some(dot(normal, view).sign()).filter(|sign| sign.is_ne()).map(|sign| sign.is_gt())
        };
        let seen: Option<Vec<bool>> = solid.normals().iter().map(is_seen).collect();
        let cycle = Arrangement::new(solid).cycle(&seen?);
        let image =
            |g: &solid::Symmetry| undirected(cycle.iter().map(|&i| g.permutation[i]).collect());
        let images = solid.symmetries().iter().map(image).collect_vec();
        self.classes.iter().position(|class| images.contains(&undirected(class.cycle.clone())))
    }
}
