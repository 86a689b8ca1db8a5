//! The sphere of views, cut into the cells of the silhouettes and coloured by verdict.
//!
//! Opposite views cast the same shadow, so the half with `z ≥ 0` is all there is to see. Lambert's
//! azimuthal projection keeps areas: a cell's share of the disc is its share of the views.

use super::sheet::middle;
use super::svg::{Canvas, Captions, INK, RED, WHITE, Window, counted, square};
use super::{clip, colour, label};
use crate::algebra::number::floats;
use crate::algebra::number::vector::{Matrix, add, apply, dot, neg, norm, scaled, sub, unit};
use crate::kernel::check::Verdict;
use crate::search::direction;
use crate::search::shadow::{Point, around, wedge};
use crate::silhouette::{Silhouette, Silhouettes};
use crate::solid::Solid;
use itertools::Itertools;

const DISC: Window = Window { origin: [290.0, 330.0], zoom: 245.0 };
/// A cell has room for a number if its spot has this many pixels, and one more for each digit.
const LEAST_ROOM: f64 = 2.0;
/// The most labels around the rim.
const MOST_OUTSIDE: usize = 40;

/// `verdicts` has a verdict for each silhouette at `scale`. `stalls` and `passage` are views, of any length.
pub fn sphere(
    solid: &Solid,
    silhouettes: &Silhouettes,
    verdicts: &[Verdict],
    scale: &str,
    stalls: &[[f64; 3]],
    passage: Option<[f64; 3]>,
    captions: &Captions,
) -> String {
    let subject = format!(
        "At scale {scale}, the views with z ≥ 0 in equal area: {} in {} cells",
        counted(verdicts.len(), "silhouette", "silhouettes"),
        silhouettes.total
    );
    let mut canvas = Canvas::new([760.0, 600.0], captions, &subject);
    let group = solid.symmetries().iter().map(|g| g.matrix.each_ref().map(floats));
    let group: Vec<Matrix<f64>> = group.flat_map(|g| [g, g.map(|row| neg(&row))]).collect();
    let line = (12.0 / (silhouettes.total as f64).sqrt()).clamp(0.1, 1.2);
    let mut labels = Vec::new();
    for (index, (class, &verdict)) in silhouettes.classes.iter().zip(verdicts).enumerate() {
        let cells = orbit(class, &group);
        // Multiples of the golden ratio give neighbouring classes different tints.
        let fill = colour(verdict).pale(0.1 + 0.55 * (0.5 + index as f64 * 0.618_034).fract());
        canvas.polygons(&cells, Some(fill), (WHITE, (line * 100.0).round() / 100.0));
        labels.push(
            cells.iter().map(|cell| spot(cell)).filter(|(room, _)| *room > 0.0).collect_vec(),
        );
    }
    canvas.circle(DISC.origin, DISC.zoom, None, (INK, 1.2));
    write_numbers(&mut canvas, &labels);
    canvas.text(DISC.at(&[1.04, -0.015]), 13.0, "middle", "x");
    canvas.text(DISC.at(&[0.0, 1.03]), 13.0, "middle", "y");

    let mut rows = (0..).map(|row| [590.0, 110.0 + 26.0 * f64::from(row)]);
    let mut entry = |canvas: &mut Canvas, text: &str| {
        let [x, y] = rows.next().unwrap_or_default();
        canvas.text([x + 16.0, y + 4.5], 13.0, "start", text);
        [x, y]
    };
    for verdict in [Verdict::NoPassage, Verdict::Passage, Verdict::Undecided] {
        let count = verdicts.iter().filter(|&&other| other == verdict).count();
        let at = entry(&mut canvas, &format!("{}: {count}", label(verdict)));
        canvas.polygons(&[square(at, 8.0)], Some(colour(verdict).pale(0.3)), (WHITE, 0.0));
    }
    let markers =
        [(stalls, RED, "stall of the prover"), (passage.as_slice(), INK, "view of a passage")];
    for (views, colour, text) in markers.into_iter().filter(|(views, ..)| !views.is_empty()) {
        let upper = |view: &[f64; 3]| project(&scaled(&unit(view), &view[2].signum()));
        let points = views.iter().map(upper).unique_by(|at| at.map(|x| x.round() as i32));
        for at in points.chain([entry(&mut canvas, text)]) {
            canvas.circle(at, 4.5, Some(colour), (WHITE, 1.2));
        }
    }
    canvas.finish()
}

/// Numbers each silhouette in its largest cell. If that is too small, the number stands outside the rim
/// while there is room, with a line to a cell. `spots` has those of each silhouette's cells.
fn write_numbers(canvas: &mut Canvas, spots: &[Vec<(f64, Point)>]) {
    let distance = |a: &Point, b: &Point| norm(&sub(a, b));
    let outward =
        |at: &Point, reach: f64| add(&DISC.origin, &scaled(&unit(&sub(at, &DISC.origin)), &reach));
    // The letters of the axes are there already.
    let mut taken = vec![DISC.at(&[1.05, 0.0]), DISC.at(&[0.0, 1.05])];
    for (index, spots) in spots.iter().enumerate() {
        let number = index.to_string();
        let Some(&(room, [x, y])) = spots.iter().max_by(|a, b| a.0.total_cmp(&b.0)) else {
            continue;
        };
        if room > LEAST_ROOM + number.len() as f64 {
            let size = (2.0 * room).clamp(8.0, 11.0).floor();
            canvas.text([x, y + 0.36 * size], size, "middle", &number);
            continue;
        }
        let to_rim = |at: &Point| DISC.zoom - distance(at, &DISC.origin);
        let mut outermost =
            spots.iter().map(|spot| spot.1).sorted_by(|a, b| to_rim(a).total_cmp(&to_rim(b)));
        let is_free = |at: &Point| {
            taken.iter().all(|other| distance(&outward(at, DISC.zoom + 13.0), other) > 20.0)
        };
        let Some(at) = outermost.find(is_free).filter(|_| taken.len() < MOST_OUTSIDE) else {
            continue;
        };
        let [x, y] = outward(&at, DISC.zoom + 13.0);
        canvas.line(&[at, outward(&at, DISC.zoom + 5.0)], (INK, 0.6));
        canvas.circle(at, 1.3, Some(INK), (INK, 0.0));
        canvas.text([x, y + 3.6], 10.0, "middle", &number);
        taken.push([x, y]);
    }
}

/// The outlines of the cells of a class.
fn orbit(class: &Silhouette, group: &[Matrix<f64>]) -> Vec<Vec<Point>> {
    let corners: Vec<[f64; 3]> = class.corners.iter().map(direction).collect();
    let centre = middle(class);
    let distinct = group.iter().unique_by(|g| apply(g, &centre).map(|x| (x * 1e9).round() as i64));
    let cells = distinct.map(|g| corners.iter().map(|corner| apply(g, corner)).collect_vec());
    let outline = |cell: Vec<[f64; 3]>| {
        let upper = clip(&cell, |view| view[2]).iter().map(unit).collect_vec();
        let mut points = Vec::new();
        for (a, b) in around(&upper) {
            trace(a, b, 8, &mut points);
        }
        points
    };
    let is_upper = |cell: &Vec<[f64; 3]>| cell.iter().any(|corner| corner[2] > 1e-9);
    cells.filter(is_upper).map(outline).collect()
}

/// The arc from `a` up to `b`, in pieces of at most about 5 degrees.
fn trace(a: &[f64; 3], b: &[f64; 3], depth: u32, points: &mut Vec<Point>) {
    if depth == 0 || !(-1.0 + 1e-15..0.996).contains(&dot(a, b)) {
        return points.push(project(a));
    }
    let half = unit(&add(a, b));
    trace(a, &half, depth - 1, points);
    trace(&half, b, depth - 1, points);
}

fn project([x, y, z]: &[f64; 3]) -> Point {
    DISC.at(&scaled(&[*x, *y], &(1.0 + z).sqrt().recip()))
}

/// About how far the centre of an outline is from its edge, and that centre.
fn spot(outline: &[Point]) -> (f64, Point) {
    let (mut area, mut length, mut moment) = (0.0, 0.0, [0.0; 2]);
    for (a, b) in around(outline) {
        area += wedge(a, b);
        length += (a[0] - b[0]).hypot(a[1] - b[1]);
        moment = add(&moment, &scaled(&add(a, b), &wedge(a, b)));
    }
    (area.abs() / length, scaled(&moment, &(3.0 * area).recip()))
}
