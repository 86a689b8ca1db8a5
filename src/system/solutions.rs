//! The solutions that the paper prints, put into the paper's systems.

use super::containment::{Containment, Reach};
use super::{Slice, paper};
use crate::algebra::number::{Real, parse};
use crate::formats::load;
use crate::silhouette::Silhouettes;
use std::path::{Path, PathBuf};

#[test]
#[ignore = "needs the reference material"]
fn the_papers_solutions_satisfy_their_systems() {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/reference");
    let folder = std::env::var_os("RUPERT_REFERENCE").map_or(beside, PathBuf::from);
    let table = std::fs::read_to_string(folder.join("paper-solutions.tsv")).unwrap();
    assert_eq!(table.lines().skip(1).count(), 24);
    for row in table.lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        // The paper takes its Catalan solids from McCooey.
        let file = folder.join(format!("mccooey/{}.txt", cells[0]));
        let solid = load(if file.exists() { file.to_str().unwrap() } else { cells[0] }).unwrap();
        let [x, y, alpha, theta1, phi1, theta2, phi2] =
            std::array::from_fn(|i| cells[i + 1].parse::<f64>().unwrap());
        let [a, b1, b2, c1, c2] = [alpha, theta1, theta2, phi1, phi2].map(|t| (t / 2.0).tan());
        let point = [x, y, a, b1, b2, c1, c2].map(Real::from_f64);
        let view = [theta2.cos() * phi2.sin(), theta2.sin() * phi2.sin(), phi2.cos()];
        let seen = Slice { hole_view: Some(view.map(Real::from_f64)), plug_view: None };
        let mut cells_of_views =
            Silhouettes::of(&solid).every(&solid).into_iter().map(|(_, cell)| cell);
        let cell = cells_of_views.find(|cell| seen.meets_cell(cell).unwrap()).unwrap();
        let whole = Slice::default();
        let mut question =
            Containment::new(&solid, &cell, Reach::Cell, &1.into(), &whole, true).unwrap();
        let point = &point[if question.needs_shift { 0 } else { 2 }..];
        let system = paper::build(question.clone(), false).unwrap();
        let basis: Vec<Real> = system.basis.iter().map(|p| p.evaluate(point)).collect();
        // The printed scale, and one just above the scale that the pose really has.
        let above = format!("{} + 0.00000001", cells[9]);
        for (scale, holds) in [(cells[8], true), (&above, false)] {
            question.scale = parse(scale).unwrap();
            let system = paper::build(question.clone(), false).unwrap();
            let mut values = system.weights().map(|weights| {
                let parts = weights.as_flattened().iter().zip(&basis);
                parts.fold(Real::zero(), |sum, (weight, value)| sum + weight * value)
            });
            assert_eq!(values.all(|value| value.sign().is_gt()), holds, "{} at {scale}", cells[0]);
        }
    }
}
