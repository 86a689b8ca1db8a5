//! Whether one convex polygon fits inside another under some rotation, with or without a shift.
//!
//! Both tests rest on one fact: a plug corner `p` turned by `α` reaches `m·R(α)p = w·(cos α, sin α)`
//! towards a side `m·x = 1`, and that is 1 or more on an arc of `α` with known ends. Without a
//! shift, the plug fits exactly if those arcs leave a gap. With one, the dual of the linear program
//! for the best shift at one angle mixes three such contacts so that the shift cancels; the mixture
//! rules out a whole arc, and the sweep goes on from its end. No angle is sampled.

use super::shadow::{Point, Shadow, turned, wedge};
use super::simplex::{Affine, minimax};
use super::tuning::SWEEP_STRIDE;
use crate::algebra::number::vector::{add, dot, scaled, unit};
use std::f64::consts::TAU;

/// The vector `w` of a corner and a side.
fn phasor(corner: &Point, side: &Point) -> Point {
    [dot(corner, side), wedge(corner, side)]
}

/// A turn, as cosine and sine, that puts `plug` inside `hole` with some shift.
pub fn turn_with_shift(plug: &Shadow, hole: &Shadow) -> Option<Point> {
    let reach = hole.corners.iter().map(|p| dot(p, p)).fold(0.0, f64::max).sqrt();
    let mut angle = 0.0;
    // Each mixture is used once, so the count is only a guard against rounding.
    for _ in 0..16 * plug.corners.len() * hole.sides.len() {
        let (sin, cos) = f64::sin_cos(angle);
        let turn = [cos, sin];
        let leader = |side: &Point| {
            let phasors = plug.corners.iter().map(|corner| phasor(corner, side));
            phasors.fold([0.0; 2], |a, b| if dot(&b, &turn) > dot(&a, &turn) { b } else { a })
        };
        let phasors: Vec<Point> = hole.sides.iter().map(leader).collect();
        let rows = phasors
            .iter()
            .zip(&hole.sides)
            .map(|(w, side)| Affine { value: dot(w, &turn), slope: *side });
        let rows: Vec<_> = rows.collect();
        // The best shift lies in the hole enlarged by the need at no shift, well inside this box.
        let unshifted = rows.iter().map(|row| row.value).fold(1.0, f64::max);
        let best = minimax(&rows, rows.len(), &[2.0 * reach * unshifted; 2])?;
        if best.height < 1.0 {
            return Some(turn);
        }
        let terms = best.support.iter().map(|(i, weight)| scaled(&phasors[*i], weight));
        let mixture = terms.fold([0.0; 2], |sum, term| add(&sum, &term));
        let half_width = (dot(&mixture, &mixture) - 1.0).max(0.0).sqrt().atan();
        let to_centre = wedge(&turn, &mixture).atan2(dot(&turn, &mixture));
        angle += (to_centre + half_width).max(0.0) + SWEEP_STRIDE;
        if angle >= TAU {
            break;
        }
    }
    None
}

/// The test for polygons that are symmetric about the origin. It keeps its memory between calls.
#[derive(Default)]
pub struct Arcs(Vec<[f64; 2]>);

impl Arcs {
    /// A turn that puts the plug with these corners inside the hole with these sides. One of each
    /// opposite pair is enough.
    pub fn turn(&mut self, corners: &[Point], sides: &[Point]) -> Option<Point> {
        let (mut low, mut high) = (-1.0, 1.0);
        self.0.clear();
        for corner in corners {
            for side in sides {
                let w = phasor(corner, side);
                let excess = dot(&w, &w) - 1.0;
                if excess < 0.0 {
                    continue;
                }
                let tangent = excess.sqrt();
                let [start, end] = [-tangent, tangent].map(|t| rank(&turned(&w, &[1.0, t])));
                if start <= end {
                    self.0.push([start, end]);
                } else {
                    (low, high) = (end.max(low), start.min(high));
                }
            }
            if low >= high {
                return None;
            }
        }
        self.0.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        for &[start, end] in &self.0 {
            if start > low {
                high = high.min(start);
                break;
            }
            low = low.max(end);
        }
        let middle = (low + high) / 2.0;
        (low < high).then(|| unit(&[-middle, 1.0 - middle.abs()]))
    }
}

/// A number in `[−1, 1]` that grows with the angle of a point modulo π.
fn rank([x, y]: &Point) -> f64 {
    -x * y.signum() / (x.abs() + y.abs())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::sample::Sampler;
    use crate::search::shadow::frame;
    use crate::search::tests::shape;
    use crate::search::{fit, shadow::orientation};

    /// The plug is scaled to just below and just above the best that a fine scan of turns finds.
    #[test]
    fn the_sweeps_agree_with_a_scan_of_all_turns() {
        let mut random = Sampler::new(2, 0);
        for name in ["tetrahedron", "cube", "j1", "dodecahedron", "j63"] {
            let shape = shape(name);
            for _ in 0..8 {
                let frames = [frame(&random.direction()), frame(&random.direction())];
                let scale = |turn| {
                    let quaternion = orientation(&frames[0], &frames[1], turn);
                    fit(&shape, frames[1][2], quaternion).scale
                };
                let angles = (0..1500).map(|k| (f64::from(k) * TAU / 1500.0).sin_cos());
                let best = angles.map(|(sin, cos)| scale([cos, sin])).fold(0.0, f64::max);
                let hole = Shadow::new(&shape.vertices, &frames[1]);
                for (size, fits) in [(best - 1e-7, true), (best * 1.005, false)] {
                    let vertices: Vec<_> =
                        shape.vertices.iter().map(|v| scaled(v, &size)).collect();
                    let plug = Shadow::new(&vertices, &frames[0]);
                    let mut turns = vec![turn_with_shift(&plug, &hole)];
                    if shape.is_centrally_symmetric {
                        turns.push(Arcs::default().turn(&plug.corners, &hole.sides));
                    }
                    for turn in turns {
                        assert_eq!(turn.is_some(), fits, "{name}");
                        assert!(turn.is_none_or(|turn| scale(turn) > size - 1e-12), "{name}");
                    }
                }
            }
        }
    }
}
