//! Small random solids that no one tuned for: how many get each kind of answer in time.
//!
//! Half are hulls of a few lattice points. The others are hulls of orbits under a random group of the
//! cube's symmetries. Both kinds have many more touching poses than a solid in general position.

use crate::measure::{figure, measure_once};
use crate::proofs::finished;
use crate::{Bench, Result, row, say, table};
use itertools::Itertools;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use std::collections::BTreeSet;
use std::time::Duration;

/// A run that takes longer does not count as finished.
const LIMIT: Duration = Duration::from_secs(10);
const MOST_POINTS: usize = 24;

type Point = [i32; 3];

/// One of the cube's 48 symmetries.
struct Symmetry {
    axes: [usize; 3],
    signs: [i32; 3],
}

impl Symmetry {
    fn random(random: &mut Random) -> Self {
        let mut axes = [0, 1, 2];
        axes.shuffle(random);
        Self { axes, signs: [(); 3].map(|()| if random.random() { 1 } else { -1 }) }
    }

    fn image(&self, point: &Point) -> Point {
        [0, 1, 2].map(|k| self.signs[k] * point[self.axes[k]])
    }
}

fn lattice_points(random: &mut Random) -> BTreeSet<Point> {
    let (count, side) = (random.random_range(4..=8), random.random_range(1..=3));
    (0..count).map(|_| [(); 3].map(|()| random.random_range(0..=side))).collect()
}

fn orbits(random: &mut Random) -> BTreeSet<Point> {
    let generators =
        (0..random.random_range(1..=3)).map(|_| Symmetry::random(random)).collect_vec();
    let (count, reach) = (random.random_range(1..=3), random.random_range(2..=5));
    let mut new =
        (0..count).map(|_| [(); 3].map(|()| random.random_range(-reach..=reach))).collect_vec();
    let mut points = BTreeSet::new();
    while let Some(point) = new.pop() {
        if points.insert(point) {
            new.extend(generators.iter().map(|symmetry| symmetry.image(&point)));
        }
    }
    points
}

fn spans_space(points: &BTreeSet<Point>) -> bool {
    points.iter().array_combinations().any(|[origin, a, b, c]| {
        let [a, b, c] = [a, b, c].map(|point| [0, 1, 2].map(|k| point[k] - origin[k]));
        let minor = |k: usize| b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3];
        (0..3).map(|k| a[k] * minor(k)).sum::<i32>() != 0
    })
}

/// The solid with this number, as a table of points.
fn solid(number: u64) -> String {
    let mut random = Random::seed_from_u64(number);
    let kind = if number.is_multiple_of(2) { lattice_points } else { orbits };
    loop {
        let points = kind(&mut random);
        if points.len() <= MOST_POINTS && spans_space(&points) {
            return points.iter().map(|point| point.iter().join(" ")).join("\n");
        }
    }
}

pub fn shares(bench: &mut Bench) -> Result<()> {
    let numbers = bench.options.seed..bench.options.seed.saturating_add(bench.options.solids);
    let title = format!("Random solids {numbers:?}, with {} s for each", LIMIT.as_secs());
    table(&title, &["command", "finished", "median", "slowest of those", "sum"])?;
    let mut left_open = Vec::new();
    for line in ["decide solid.txt --all", "nieuwland solid.txt"] {
        let mut times = Vec::new();
        for number in numbers.clone() {
            let points = solid(number);
            std::fs::write(bench.scratch.path().join("solid.txt"), &points)?;
            let run = measure_once(bench.rupert(&bench.threaded(line)), LIMIT)?;
            if finished(bench, &format!("{line}, on solid {number}"), &run) {
                times.push(run.seconds);
            } else {
                left_open.push(format!("- `{line}` on {number}: {}", points.replace('\n', "; ")));
            }
        }
        times.sort_by(f64::total_cmp);
        let sum = times.iter().sum();
        let seconds = [times.get(times.len() / 2), times.last(), Some(&sum)]
            .map(|time| time.map(|&time| format!("{} s", figure(time))).unwrap_or_default());
        row(&[&[format!("`{line}`"), times.len().to_string()], &seconds[..]].concat())?;
    }
    say(&format!("\n{}", left_open.join("\n")))
}
