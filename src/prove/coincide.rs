//! Lists, before any tree is grown, the copies of the solid that rest in its own shadow.
//!
//! A copy's shadow touches the hole's for a whole range of views when the two solids share some
//! vertices of the silhouette. So we lay every path of two edges on every congruent one, with either
//! handedness, and keep for each triangle the copies that nothing sticks out of.

use super::anchor::{mirror, rest};
use super::pieces::Polygon;
use super::scene::behind;
use super::setting::{SAME, Setting};
use crate::algebra::number::vector::{Matrix, Scalar, add, apply, compose, cross, det, dot, neg};
use crate::algebra::number::vector::{norm, scaled, sub, transpose, unit};
use crate::algebra::number::{Vec3, floats};
use crate::kernel::check::{Anchor, Isometry};
use crate::solid::Solid;
use itertools::{Itertools, iproduct};

/// Copies whose fingerprints are closer than this are the same.
const SAME_COPY: f64 = 1e-10;
/// Views at which a copy rests are one view if they are closer than this.
const ONE_VIEW: f64 = 1e-7;
/// How much the fingerprint of a mirror image can change with that error of its view.
const SAME_IMAGE: f64 = 1e2 * ONE_VIEW;
/// A copy that shares most vertices with the solid is worth an anchor if it sticks out by less than
/// this, times the length of an edge: the outer trees would have to come very near it.
const NEARLY: f64 = 1e-3;
/// The most points that are placed in all. Copies beyond that are left to be found as tops.
const MOST_POINTS: usize = 100_000_000;
/// A direction that no solid is likely to have.
const PROBE: [f64; 3] = [0.319_381_530, 0.781_477_937, 0.535_964_218];

type Path = [usize; 3];

/// The isometry that lays one path on another.
#[derive(Clone, Copy)]
struct Laying {
    from: Path,
    to: Path,
    is_rotation: bool,
}

impl Laying {
    /// Its matrix times a number, and that number.
    fn carry<T: Scalar>(&self, points: &[[T; 3]]) -> (Matrix<T>, T) {
        let arms = |path: Path| [0, 2].map(|end| sub(&points[path[end]], &points[path[1]]));
        let ([a, b], [p, q]) = (arms(self.from), arms(self.to));
        let (c, r) = (cross(&a, &b), cross(&p, &q));
        let images = [p, q, if self.is_rotation { r } else { neg(&r) }];
        (
            compose(&transpose(&images), &[cross(&b, &c), cross(&c, &a), cross(&a, &b)]),
            det(&a, &b, &c),
        )
    }

    /// Where it puts the centre and the points.
    fn place(&self, points: &[[f64; 3]]) -> ([f64; 3], impl Iterator<Item = [f64; 3]>) {
        let (matrix, volume) = self.carry(points);
        let matrix = matrix.map(|row| scaled(&row, &volume.recip()));
        let offset = sub(&points[self.to[1]], &apply(&matrix, &points[self.from[1]]));
        (offset, points.iter().map(move |p| add(&apply(&matrix, p), &offset)))
    }

    /// `None` if the paths are only nearly congruent.
    fn exactly(&self, points: &[Vec3]) -> Option<Anchor> {
        let (matrix, volume) = self.carry(points);
        let share = volume.recip()?;
        let isometry = Isometry::new(matrix.map(|row| scaled(&row, &share)))?;
        let shift = sub(&points[self.to[1]], &apply(&isometry.matrix, &points[self.from[1]]));
        Some(Anchor { isometry, shift })
    }
}

/// A number that tells sets of points with this mean apart, whatever the mean is.
fn fingerprint(points: impl Iterator<Item = [f64; 3]>, mean: &[f64; 3], probe: &[f64; 3]) -> f64 {
    let middle = dot(mean, probe) + 0.1;
    // A polygon and its turned image have the same low moments, so the bump has to be narrow.
    points.map(|p| dot(&p, probe) - middle).map(|x| x.abs() + 0.1 / (0.05 + x * x)).sum()
}

/// The copies of a solid that share a path with it, each with the vertices of all such paths.
pub struct Copies(Vec<(Laying, Vec<usize>)>);

impl Copies {
    pub fn new(solid: &Solid, points: &[[f64; 3]]) -> Self {
        let neighbours = solid.edges().iter().flat_map(|&[v, w]| [(v, w), (w, v)]).into_group_map();
        let paths = neighbours
            .iter()
            .flat_map(|(&b, ends)| iproduct!(ends, ends).map(move |(&a, &c)| [a, b, c]));
        let measures = |path: Path| {
            [(0, 2), (0, 1), (1, 2)].map(|(i, j)| norm(&sub(&points[path[i]], &points[path[j]])))
        };
        let paths =
            paths.filter(|path| path[0] != path[2]).sorted().map(|path| (measures(path), path));
        let paths = paths.sorted_by(|a, b| a.0[0].total_cmp(&b.0[0])).collect_vec();
        let is_least = |path: &Path| {
            solid.symmetries().iter().all(|g| path.map(|v| g.permutation[v]) >= *path)
        };
        let is_central = solid.is_centrally_symmetric();
        let layings = paths.chunk_by(|a, b| b.0[0] - a.0[0] < SAME).flat_map(|alike| {
            let (sources, targets) = (
                alike.iter().filter(|entry| is_least(&entry.1)),
                alike.iter().filter(|entry| entry.1[0] < entry.1[2]),
            );
            let pairs = iproduct!(sources, targets).filter(|(a, b)| norm(&sub(&a.0, &b.0)) < SAME);
            iproduct!(pairs, [true, false]).map(|((a, b), is_rotation)| Laying {
                from: a.1,
                to: b.1,
                is_rotation,
            })
        });
        let own = fingerprint(points.iter().copied(), &[0.0; 3], &PROBE);
        let printed = layings.take(MOST_POINTS / points.len().max(100)).filter_map(|laying| {
            let (offset, placed) = laying.place(points);
            let print = (!is_central || norm(&offset) < SAME)
                .then(|| fingerprint(placed, &offset, &PROBE) + dot(&offset, &PROBE))?;
            ((print - own).abs() > SAME_COPY).then_some((print, laying))
        });
        let printed = printed.sorted_by(|a, b| a.0.total_cmp(&b.0)).collect_vec();
        let copy = |same: &[(f64, Laying)]| {
            (same[0].1, same.iter().flat_map(|entry| entry.1.to).sorted().dedup().collect())
        };
        Self(printed.chunk_by(|a, b| b.0 - a.0 < SAME_COPY).map(copy).collect())
    }

    /// The identity, and the anchors of all other copies that rest for some view of the polygons.
    pub fn resting(&self, setting: &Setting, polygons: &[Polygon]) -> Vec<Anchor> {
        let hole = &setting.shape.vertices;
        let rough = |polygon: &Polygon| {
            let mut is_on_rim = vec![false; hole.len()];
            polygon.cycle.iter().for_each(|&v| is_on_rim[v] = true);
            (polygon.corners.iter().map(|u| unit(&floats(u))).collect_vec(), is_on_rim)
        };
        let rough = polygons.iter().map(rough).collect_vec();
        // Each copy that rests, after the only view at which it does, if there is but one.
        let mut resting = Vec::new();
        for (laying, shared) in self.0.iter().take_while(|_| !setting.budget.is_spent()) {
            let is_pinned = |(_, (_, is_on_rim)): &(_, &(_, Vec<bool>))| {
                shared.iter().filter(|&&v| is_on_rim[v]).count() > 2
            };
            let plug = std::cell::LazyCell::new(|| laying.place(hole).1.collect_vec());
            let slack = if 2 * shared.len() > hole.len() { NEARLY } else { 0.0 };
            let inside = |(polygon, (corners, _)): (&Polygon, &(Vec<_>, _))| {
                let contacts = iproduct!(polygon.cycle.iter().circular_tuple_windows(), &*plug);
                let walls = contacts
                    .map(|((&v, &w), p)| cross(&sub(p, &hole[v]), &sub(&hole[w], &hole[v])));
                behind(corners, walls.map(|wall| sub(&wall, &scaled(&corners[0], &slack))))
            };
            let mut views =
                polygons.iter().zip(&rough).filter(is_pinned).flat_map(inside).map(|u| unit(&u));
            if let Some(view) = views.next() {
                resting.push((
                    views.all(|other| norm(&sub(&other, &view)) < ONE_VIEW).then_some(view),
                    laying,
                ));
            }
        }
        resting.sort_by_key(|copy| copy.0.is_some());
        let print = |laying: &Laying, probe: &[f64; 3]| {
            let (offset, placed) = laying.place(hole);
            fingerprint(placed, &offset, probe)
        };
        let (mut anchors, mut prints) =
            (vec![rest()], vec![fingerprint(hole.iter().copied(), &[0.0; 3], &PROBE)]);
        for (only_view, laying) in resting {
            // At a single view, a copy is mostly the mirror image of one that is known.
            let shown =
                print(laying, &only_view.map_or(PROBE, |view| apply(&mirror(&view), &PROBE)));
            let tolerance = only_view.map_or(SAME_COPY, |_| SAME_IMAGE);
            if prints.iter().all(|known| (known - shown).abs() > tolerance) {
                anchors.extend(laying.exactly(&setting.body.vertices));
                prints.push(print(laying, &PROBE));
            }
        }
        anchors
    }
}
