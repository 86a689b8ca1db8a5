//! Pictures in SVG and models in STL. They show results in floating point, and prove nothing.

mod best;
mod contacts;
mod model;
mod nesting;
mod passage;
mod plot;
mod sheet;
mod sphere;
mod stl;
mod svg;
#[cfg(test)]
mod tests;

pub use best::{best_pose, widest};
pub use model::{hole_model, plug_model, thinnest_wall};
pub use nesting::Nesting;
pub use passage::passage;
pub use plot::{Mark, plot};
pub use sheet::sheet;
pub use sphere::sphere;
pub use svg::Captions;

use crate::kernel::check::Verdict;

/// Blue, orange and grey stay apart for colour-blind readers.
fn colour(verdict: Verdict) -> svg::Colour {
    match verdict {
        Verdict::NoPassage => svg::BLUE,
        Verdict::Passage => svg::ORANGE,
        Verdict::Undecided => svg::GREY,
    }
}

fn label(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::NoPassage => "no passage",
        Verdict::Passage => "passage",
        Verdict::Undecided => "undecided",
    }
}

/// The part of a convex polygon where the affine function `height` is not negative.
fn clip<const N: usize>(polygon: &[[f64; N]], height: impl Fn(&[f64; N]) -> f64) -> Vec<[f64; N]> {
    let mut kept = Vec::new();
    for (a, b) in crate::search::shadow::around(polygon) {
        let (from, to) = (height(a), height(b));
        if from >= 0.0 {
            kept.push(*a);
        }
        if (from > 0.0 && to < 0.0) || (from < 0.0 && to > 0.0) {
            kept.push(between(a, b, from / (from - to)));
        }
    }
    kept
}

fn between<const N: usize>(a: &[f64; N], b: &[f64; N], share: f64) -> [f64; N] {
    std::array::from_fn(|i| a[i] + share * (b[i] - a[i]))
}
