//! A passage as two nested shadows, with the tightest places enlarged beside them.

use super::clip;
use super::nesting::Nesting;
use super::svg::{BLUE, Canvas, Captions, INK, ORANGE, WHITE, Window, square};
use crate::algebra::number::vector::{add, dot, norm, scaled, sub};
use crate::search::shadow::{Point, flat, hull};

/// Half the side of an inset, in pixels.
const INSET: f64 = 56.0;

pub fn passage(nesting: &Nesting, captions: &Captions) -> String {
    let rim = nesting.rim();
    let plug = nesting.plug(nesting.scale);
    let outline: Vec<Point> = hull(&plug).iter().map(|&i| flat(&plug[i])).collect();
    let subject = format!(
        "A passage at scale {}: the plug (orange) inside the shadow of the hole (blue)",
        nesting.scale
    );
    let mut canvas = Canvas::new([800.0, 540.0], captions, &subject);

    let window @ Window { zoom, .. } = shadows(&mut canvas, nesting);
    for (index, (gap, corner, outward)) in tightest(&outline, &rim.sides).into_iter().enumerate() {
        let letter = char::from(b'A' + index as u8).to_string();
        canvas.circle(window.at(&corner), 7.0, None, (INK, 1.0));
        let [x, y] = window.at(&add(&corner, &scaled(&aside(&corner, outward), &(20.0 / zoom))));
        canvas.text([x, y + 4.5], 13.0, "middle", &letter);

        let centre = [570.0 + 140.0 * (index % 2) as f64, 136.0 + 150.0 * (index / 2) as f64];
        let times = round_down(INSET / 4.0 / (gap.max(1e-14) * zoom)).max(2.0);
        let inset = Window { origin: centre, zoom: zoom * times };
        let focus = add(&corner, &scaled(&outward, &(gap.min(INSET / inset.zoom) / 2.0)));
        for (polygon, colour) in [(&rim.corners, BLUE), (&outline, ORANGE)] {
            let mut part: Vec<Point> = polygon.iter().map(|p| sub(p, &focus)).collect();
            for axis in [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]] {
                part = clip(&part, |p| INSET / inset.zoom - dot(p, &axis));
            }
            let part = part.iter().map(|p| inset.at(p)).collect();
            canvas.polygons(&[part], Some(colour.pale(0.55)), (colour, 1.2));
        }
        canvas.polygons(&[square(centre, INSET)], None, (INK, 1.2));
        let badge = [centre[0] - INSET, centre[1] - INSET];
        canvas.circle(badge, 10.0, Some(WHITE), (INK, 1.0));
        canvas.text([badge[0], badge[1] + 4.5], 13.0, "middle", &letter);
        let times = if times < 1e4 { format!("{times}") } else { format!("{times:.0e}") };
        let caption = match gap {
            1e-14.. => format!("×{times}, gap {gap:.1e}"),
            _ => "gap below 1e-14".to_owned(),
        };
        canvas.text([centre[0], centre[1] + INSET + 16.0], 11.0, "middle", &caption);
    }
    canvas.text([640.0, 530.0], 11.0, "middle", "Gaps are in units of the solid's radius.");
    canvas.finish()
}

/// Draws the hole and the plug in the left part of the canvas.
pub(super) fn shadows(canvas: &mut Canvas, nesting: &Nesting) -> Window {
    let (solid, rim, plug) = (nesting.solid, nesting.rim(), nesting.plug(nesting.scale));
    let [left, right, bottom, top] =
        [[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]].map(|axis| rim.support(&axis));
    let zoom = 400.0 / (left + right).max(bottom + top);
    let origin = [255.0 - zoom * (right - left) / 2.0, 300.0 + zoom * (top - bottom) / 2.0];
    let window = Window { origin, zoom };
    let shown = |polygon: &[Point]| [polygon.iter().map(|p| window.at(p)).collect()];
    canvas.solid(window, &nesting.hole, solid.faces(), BLUE);
    canvas.solid(window, &plug, solid.faces(), ORANGE);
    canvas.polygons(&shown(&rim.corners), None, (BLUE, 1.2));
    // The numbers of the hole's corners stand outside the rim, and those of the plug's inside.
    for (vertices, colour, pixels) in [(&nesting.hole, BLUE, 11.0), (&plug, ORANGE, -15.0)] {
        for index in hull(vertices) {
            let corner = flat(&vertices[index]);
            let place = add(&corner, &scaled(&corner, &(pixels / zoom / norm(&corner).max(1e-9))));
            canvas.vertex_number(window.at(&place), index, colour);
        }
    }
    window
}

/// Up to six corners of the plug, tightest first and apart from each other, each with its gap and
/// the unit normal of the side that it faces.
fn tightest(corners: &[Point], sides: &[Point]) -> Vec<(f64, Point, Point)> {
    let nearest = |corner: &Point| {
        let gaps = sides.iter().map(|side| {
            let outward = scaled(side, &norm(side).recip());
            ((1.0 - dot(side, corner)) / norm(side), *corner, outward)
        });
        gaps.min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let mut all: Vec<_> = corners.iter().filter_map(nearest).collect();
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut chosen: Vec<(f64, Point, Point)> = Vec::new();
    for contact in all {
        let is_apart = |other: &(f64, Point, Point)| norm(&sub(&other.1, &contact.1)) > 0.1;
        if chosen.len() < 6 && chosen.iter().all(is_apart) {
            chosen.push(contact);
        }
    }
    chosen
}

/// The direction in which a label stands off: between the radius and the side's normal.
pub(super) fn aside(corner: &Point, outward: Point) -> Point {
    let between = add(corner, &outward);
    scaled(&between, &norm(&between).max(1e-9).recip())
}

/// The largest of 1, 2, 3 and 5 times a power of ten that is at most `value`.
fn round_down(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    let steps = [5.0, 3.0, 2.0].map(|step| step * power);
    steps.into_iter().find(|&step| step <= value).unwrap_or(power)
}
