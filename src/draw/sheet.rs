//! A sheet with one view of the solid for each silhouette.

use super::nesting::level;
use super::svg::{Canvas, INK, Window, counted};
use super::{colour, label};
use crate::algebra::number::vector::{add, unit};
use crate::kernel::check::Verdict;
use crate::search::shadow::in_frame;
use crate::search::{Shape, direction};
use crate::silhouette::{Silhouette, Silhouettes};
use crate::solid::Solid;

const TILE: [f64; 2] = [160.0, 188.0];

/// `verdicts` has a verdict for each silhouette at `scale`, or is empty.
pub fn sheet(
    solid: &Solid,
    silhouettes: &Silhouettes,
    verdicts: &[Verdict],
    scale: &str,
) -> String {
    let (shape, classes) = (Shape::new(solid), &silhouettes.classes);
    let columns = ((classes.len() as f64 * 1.5).sqrt().ceil() as usize).max(4);
    let rows = classes.len().div_ceil(columns);
    let size = [32.0 + TILE[0] * columns as f64, 84.0 + TILE[1] * rows as f64];
    let at = if verdicts.is_empty() { String::new() } else { format!(", at scale {scale}") };
    let subject = format!(
        "{} up to symmetry, in {} cells of views{at}",
        counted(classes.len(), "silhouette", "silhouettes"),
        silhouettes.total
    );
    let mut canvas = Canvas::new(size, solid.name(), &subject);
    for (index, class) in classes.iter().enumerate() {
        let x = 16.0 + TILE[0] * ((index % columns) as f64 + 0.5);
        let y = 146.0 + TILE[1] * (index / columns) as f64;
        let window = Window { origin: [x, y], zoom: 70.0 };
        let vertices = in_frame(&shape.vertices, &level(&shape, &middle(class)));
        let verdict = verdicts.get(index).copied();
        canvas.solid(window, &vertices, solid.faces(), verdict.map_or(INK.pale(0.3), colour));
        let cycle: Vec<_> = class.cycle.iter().map(|&i| window.at(&vertices[i])).collect();
        canvas.polygons(std::slice::from_ref(&cycle), None, (INK, 1.3));
        if cycle.len() <= 60 {
            for corner in cycle {
                canvas.circle(corner, 1.8, Some(INK), (INK, 0.0));
            }
        }
        let heading =
            verdict.map_or(index.to_string(), |verdict| format!("{index}: {}", label(verdict)));
        canvas.text([x, y + 88.0], 13.0, "middle", &heading);
        let sizes = format!("{} sides, {} cells", class.cycle.len(), class.orbit_size);
        canvas.text([x, y + 103.0], 11.0, "middle", &sizes);
    }
    canvas.finish()
}

/// The mean of the corners of a cell, which every symmetry of the cell fixes.
pub(super) fn middle(class: &Silhouette) -> [f64; 3] {
    let corners = class.corners.iter().map(direction);
    unit(&corners.fold([0.0; 3], |sum, corner| add(&sum, &corner)))
}
