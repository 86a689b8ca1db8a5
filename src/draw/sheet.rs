//! A sheet with one view of the solid for each silhouette.

use super::nesting::level;
use super::svg::{Canvas, Captions, INK, Window, counted};
use super::{colour, label};
use crate::algebra::number::vector::{add, unit};
use crate::kernel::check::Verdict;
use crate::search::shadow::in_frame;
use crate::search::{Shape, direction};
use crate::silhouette::{Silhouette, Silhouettes};
use crate::solid::Solid;

/// Half the width of a drawing, in pixels: on a sheet of all, and alone.
const RADII: [f64; 2] = [70.0, 230.0];

/// `verdicts` has a verdict for each silhouette at `scale`, or is empty. `only` is the one to draw, if not all.
pub fn sheet(
    solid: &Solid,
    silhouettes: &Silhouettes,
    verdicts: &[Verdict],
    scale: &str,
    only: Option<usize>,
    captions: &Captions,
) -> String {
    let (shape, classes) = (Shape::new(solid), &silhouettes.classes);
    let shown =
        Vec::from_iter((0..classes.len()).filter(|index| only.is_none_or(|only| only == *index)));
    let (radius, least_columns) = if only.is_some() { (RADII[1], 1) } else { (RADII[0], 4) };
    let tile = [2.0 * radius + 20.0, 2.0 * radius + 48.0];
    let columns =
        ((shown.len() as f64 * 1.5).sqrt().ceil() as usize).min(shown.len()).max(least_columns);
    let rows = shown.len().div_ceil(columns);
    let size = [32.0 + tile[0] * columns as f64, 84.0 + tile[1] * rows as f64];
    let at = if verdicts.is_empty() { String::new() } else { format!(", at scale {scale}") };
    let all = counted(classes.len(), "silhouette", "silhouettes");
    let subject = match only {
        Some(index) => format!("Number {index} of {all} up to symmetry{at}"),
        None => format!("{all} up to symmetry, in {} cells of views{at}", silhouettes.total),
    };
    let mut canvas = Canvas::new(size, captions, &subject);
    for (place, &index) in shown.iter().enumerate() {
        let x = 16.0 + tile[0] * ((place % columns) as f64 + 0.5);
        let y = 76.0 + radius + tile[1] * (place / columns) as f64;
        let (class, window) = (&classes[index], Window { origin: [x, y], zoom: radius });
        let vertices = in_frame(&shape.vertices, &level(&shape, &middle(class)));
        let verdict = verdicts.get(index).copied();
        let seen =
            canvas.solid(window, &vertices, solid.faces(), verdict.map_or(INK.pale(0.3), colour));
        let cycle: Vec<_> = class.cycle.iter().map(|&i| window.at(&vertices[i])).collect();
        canvas.polygons(std::slice::from_ref(&cycle), None, (INK, 1.3));
        if cycle.len() <= 60 {
            for corner in cycle {
                canvas.circle(corner, 1.8, Some(INK), (INK, 0.0));
            }
        }
        seen.into_iter().for_each(|i| canvas.vertex_number(window.at(&vertices[i]), i, INK));
        let heading =
            verdict.map_or(index.to_string(), |verdict| format!("{index}: {}", label(verdict)));
        canvas.text([x, y + radius + 18.0], 13.0, "middle", &heading);
        let sizes = format!("{} sides, {} cells", class.cycle.len(), class.orbit_size);
        canvas.text([x, y + radius + 33.0], 11.0, "middle", &sizes);
    }
    canvas.finish()
}

/// The mean of the corners of a cell, which every symmetry of the cell fixes.
pub(super) fn middle(class: &Silhouette) -> [f64; 3] {
    let corners = class.corners.iter().map(direction);
    unit(&corners.fold([0.0; 3], |sum, corner| add(&sum, &corner)))
}
