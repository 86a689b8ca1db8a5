//! The Nieuwland number along a family of solids.

use super::svg::{Canvas, Captions, GREY, INK, WHITE};
use super::{colour, label};
use crate::kernel::check::Verdict;
use itertools::Itertools;

/// The ends of the two axes, in pixels, from the least value to the largest.
const ACROSS: [f64; 2] = [96.0, 600.0];
const UP: [f64; 2] = [400.0, 84.0];

/// A value of the constant, the verdict there, and the bounds on the Nieuwland number.
pub struct Mark {
    pub value: f64,
    pub verdict: Verdict,
    pub lower: f64,
    pub upper: Option<f64>,
}

/// The values that an axis shows, and where.
struct Axis {
    range: [f64; 2],
    pixels: [f64; 2],
}

impl Axis {
    /// It holds the values, with a margin.
    fn new(values: impl Iterator<Item = f64>, pixels: [f64; 2]) -> Self {
        let (low, high) = values.minmax().into_option().unwrap_or((0.0, 1.0));
        let margin = if high > low { 0.04 * (high - low) } else { 0.01 * low.abs().max(1.0) };
        Self { range: [low - margin, high + margin], pixels }
    }

    fn at(&self, value: f64) -> f64 {
        let ([low, high], [from, to]) = (self.range, self.pixels);
        from + (to - from) * (value - low) / (high - low)
    }

    /// The places and the texts of some round values.
    fn ticks(&self) -> Vec<(f64, String)> {
        let [low, high] = self.range;
        let power = ((high - low) / 7.0).log10().floor();
        let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * 10f64.powf(power));
        let step = steps.into_iter().find(|step| (high - low) / step <= 7.0).unwrap_or(steps[3]);
        let places = (-step.log10().floor()).max(0.0) as usize;
        let values = (0..8).map(|count| ((low / step).ceil() + f64::from(count)) * step + 0.0);
        values
            .filter(|value| *value <= high)
            .map(|value| (self.at(value), format!("{value:.places$}")))
            .collect()
    }
}

/// `marks` are in the order of their values, which are those of the constant `name`.
pub fn plot(marks: &[Mark], name: &str, captions: &Captions) -> String {
    let subject = "Each dot is a sample. Values between the samples are not proved.";
    let mut canvas = Canvas::new([760.0, 460.0], captions, subject);
    let across = Axis::new(marks.iter().map(|mark| mark.value), ACROSS);
    let heights = marks.iter().flat_map(|mark| [mark.lower].into_iter().chain(mark.upper));
    let up = Axis::new(heights.chain([1.0]), UP);
    for (x, text) in across.ticks() {
        canvas.line(&[[x, UP[0] + 5.0], [x, UP[1]]], (GREY.pale(0.7), 1.0));
        canvas.text([x, UP[0] + 19.0], 12.0, "middle", &text);
    }
    for (y, text) in up.ticks() {
        canvas.line(&[[ACROSS[0] - 5.0, y], [ACROSS[1], y]], (GREY.pale(0.7), 1.0));
        canvas.text([ACROSS[0] - 9.0, y + 4.0], 12.0, "end", &text);
    }
    canvas.line(&[[ACROSS[0], UP[1]], [ACROSS[0], UP[0]], [ACROSS[1], UP[0]]], (INK, 1.2));
    canvas.text([ACROSS[0].midpoint(ACROSS[1]), UP[0] + 42.0], 14.0, "middle", name);
    canvas.upright_text([24.0, UP[0].midpoint(UP[1])], 14.0, "Nieuwland number");

    let place = |mark: &Mark| [across.at(mark.value), up.at(mark.lower)];
    canvas.line(&marks.iter().map(place).collect_vec(), (GREY, 1.0));
    for mark in marks {
        // A bar goes up to the upper bound, or to the top if there is none.
        let [x, y] = place(mark);
        canvas.line(
            &[[x, y], [x, mark.upper.map_or(UP[1], |upper| up.at(upper))]],
            (colour(mark.verdict), 1.0),
        );
        canvas.circle([x, y], 3.5, Some(colour(mark.verdict)), (WHITE, 0.6));
    }
    canvas.text([624.0, 104.0], 13.0, "start", "At scale 1:");
    for (row, verdict) in (1..).zip([Verdict::Passage, Verdict::NoPassage, Verdict::Undecided]) {
        let y = 100.0 + 24.0 * f64::from(row);
        canvas.circle([630.0, y], 4.5, Some(colour(verdict)), (WHITE, 0.6));
        canvas.text([644.0, y + 4.5], 13.0, "start", label(verdict));
    }
    canvas.finish()
}
