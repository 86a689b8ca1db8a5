//! A pose of locally largest scale: the two shadows, and the places where they touch.

use super::nesting::Nesting;
use super::passage::{aside, shadows};
use super::svg::{Canvas, Captions, INK, RED, counted};
use crate::algebra::number::vector::{add, norm, scaled, sub, unit};
use crate::search::shadow::{Point, flat, polar};
use itertools::Itertools;

/// Shadows nearer than this, in units of the radius, get one mark.
const SAME_PLACE: f64 = 1e-3;
/// The most places that get a letter, and a line in the list.
const MAX_LETTERS: usize = 20;
/// The most indices of one kind in a line of the list.
const MAX_INDICES: usize = 3;

/// `contacts` are edges of the hole and vertices of the plug that touch at the nesting's scale.
pub fn contacts(
    nesting: &Nesting,
    contacts: &[([usize; 2], usize)],
    captions: &Captions,
) -> String {
    let subject = format!(
        "The plug (orange) touches the shadow of the hole (blue) at scale {:.12}",
        nesting.scale
    );
    let mut canvas = Canvas::new([800.0, 540.0], captions, &subject);
    let window = shadows(&mut canvas, nesting);
    let plug = nesting.plug(nesting.scale);

    let mut places: Vec<(Point, Vec<_>)> = Vec::new();
    for &(side, vertex) in contacts {
        let point = flat(&plug[vertex]);
        match places.iter_mut().find(|(other, _)| norm(&sub(other, &point)) < SAME_PLACE) {
            Some((_, here)) => here.push((side, vertex)),
            None => places.push((point, vec![(side, vertex)])),
        }
    }
    let angle = |[x, y]: &Point| (-x).atan2(-y);
    places.sort_by(|a, b| angle(&a.0).total_cmp(&angle(&b.0)));

    canvas.text([520.0, 96.0], 13.0, "start", &counted(places.len(), "contact", "contacts"));
    for (index, (point, here)) in places.iter().enumerate() {
        canvas.circle(window.at(point), 4.5, Some(RED), (INK, 1.0));
        if index >= MAX_LETTERS {
            continue;
        }
        let letter = char::from(b'A' + index as u8).to_string();
        let [a, b] = here[0].0.map(|i| flat(&nesting.hole[i]));
        let label = add(point, &scaled(&aside(point, unit(&polar(&a, &b))), &(17.0 / window.zoom)));
        let [x, y] = window.at(&label);
        canvas.text([x, y + 4.5], 13.0, "middle", &letter);

        let vertices = listed(["vertex", "vertices"], here.iter().map(|(_, i)| i.to_string()));
        let edges = listed(["edge", "edges"], here.iter().map(|([a, b], _)| format!("{a}–{b}")));
        let y = 120.0 + 19.0 * index as f64;
        canvas.text([520.0, y], 11.0, "start", &letter);
        canvas.text([538.0, y], 11.0, "start", &format!("{vertices} on {edges}"));
    }
    canvas.text([640.0, 530.0], 11.0, "middle", "Vertices of the plug, on edges of the hole.");
    canvas.finish()
}

/// The distinct items after their noun, cut short if they are many.
fn listed([one, many]: [&str; 2], items: impl Iterator<Item = String>) -> String {
    let items = items.unique().collect_vec();
    let rest = if items.len() > MAX_INDICES { ", …" } else { "" };
    let noun = if items.len() == 1 { one } else { many };
    format!("{noun} {}{rest}", items.iter().take(MAX_INDICES).join(", "))
}
