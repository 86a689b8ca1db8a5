//! Remedy: before any tree is grown, gives an anchor to each copy of the solid that rests in its
//! own shadow. At scale 1 the identity always does, and often many others.
//!
//! A copy's shadow touches the hole's for a whole range of views when the two solids share some
//! vertices of the silhouette. So we lay every path of two edges on every congruent one, with either
//! handedness, and keep for each triangle the copies that nothing sticks out of.

use super::guide::Guide;
use super::layers::Layers;
use super::pieces::Polygon;
use super::stop::Stop;
use super::tuning::{
    FEW_PIECES, MOST_PLACED_POINTS, NEARLY_RESTS, ONE_VIEW, PROBE, RESTING_DEPTH, RESTING_EXCESS,
    SAME_COPY, SAME_IMAGE,
};
use crate::algebra::number::vector::{Matrix, Scalar, add, apply, compose, cross, det, dot, neg};
use crate::algebra::number::vector::{norm, scaled, sub, transpose, unit};
use crate::algebra::number::{Vec3, floats};
use crate::kernel::check::{Anchor, Isometry};
use crate::prove::orientation::{identity_anchor, mirror};
use crate::prove::polygon::behind;
use crate::prove::setting::Setting;
use crate::prove::technique::Remedy;
use crate::prove::tuning::SAME;
use crate::search;
use crate::solid::Solid;
use itertools::{Itertools, iproduct};
use std::cell::LazyCell;
use std::sync::OnceLock;

/// Anchors and special views that the user supplies.
#[derive(Clone, Default)]
pub struct Advice {
    pub anchors: Vec<Anchor>,
    pub views: Vec<Vec3>,
}

/// The copies of one solid that may rest, for all its triangles.
pub struct RestingCopies {
    /// Listed when the first triangle needs them.
    candidates: OnceLock<Vec<Candidate>>,
    advice: Advice,
}

impl RestingCopies {
    pub fn new(advice: Advice) -> Self {
        Self { candidates: OnceLock::new(), advice }
    }

    /// Adds the layer of the copies that rest for some view of the triangle, if the scale is near 1.
    pub fn add_layer(&self, layers: &mut Layers) -> Result<(), Stop> {
        let Layers { setting, solid, triangle, .. } = *layers;
        if !(0.0..RESTING_EXCESS).contains(&setting.excess) {
            return Ok(());
        }
        let identity =
            search::fit(setting.shape, unit(&floats(&triangle[0])), [1.0, 0.0, 0.0, 0.0]);
        layers.cut_into_pieces(&identity)?;
        let other_copies = setting.techniques.remedy(Remedy::RestingCopies, || {
            let candidates =
                self.candidates.get_or_init(|| candidates(solid, &setting.shape.vertices));
            let resting = resting(candidates, setting, &layers.pieces.polygons);
            Some(distinct_anchors(resting, setting)).filter(|anchors| !anchors.is_empty())
        });
        let mut anchors = [vec![identity_anchor()], other_copies.unwrap_or_default()].concat();
        let image = |anchor: &Anchor| {
            let vertices = setting.body.vertices.iter();
            vertices.map(|v| apply(&anchor.isometry.matrix, v)).sorted().collect_vec()
        };
        for advised in &self.advice.anchors {
            if !anchors.iter().map(image).contains(&image(advised)) {
                anchors.push(advised.clone());
            }
        }
        let guides = self.advice.views.iter().cloned().map(Guide::View).collect();
        let is_wide = layers.pieces.polygons.len() <= FEW_PIECES && !setting.has_stalled;
        layers.push(RESTING_DEPTH - usize::from(is_wide), anchors, guides);
        layers.check_size(&identity)
    }
}

/// The three vertices along two edges.
type Path = [usize; 3];

/// The isometry that lays one path on another.
#[derive(Clone, Copy)]
struct Laying {
    from: Path,
    to: Path,
    is_rotation: bool,
}

impl Laying {
    /// Its matrix as a fraction: a numerator, and a denominator.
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

/// A number that tells sets of points apart, and is the same for sets that differ by a shift.
fn fingerprint(points: impl Iterator<Item = [f64; 3]>, mean: &[f64; 3], probe: &[f64; 3]) -> f64 {
    let middle = dot(mean, probe) + 0.1;
    // A polygon and its turned image have the same low moments, so the bump has to be narrow.
    points.map(|p| dot(&p, probe) - middle).map(|x| x.abs() + 0.1 / (0.05 + x * x)).sum()
}

/// A copy of the solid that shares a path with it.
struct Candidate {
    laying: Laying,
    /// The vertices of all the paths that it shares.
    shared: Vec<usize>,
}

/// A path, with the distance between its ends and the lengths of its edges.
struct Measured {
    path: Path,
    lengths: [f64; 3],
}

/// All such copies but the solid itself, each once.
fn candidates(solid: &Solid, points: &[[f64; 3]]) -> Vec<Candidate> {
    let neighbours = solid.edges().iter().flat_map(|&[v, w]| [(v, w), (w, v)]).into_group_map();
    let paths = neighbours
        .iter()
        .flat_map(|(&b, ends)| iproduct!(ends, ends).map(move |(&a, &c)| [a, b, c]));
    let measured = |path: Path| {
        let distance = |(i, j): (usize, usize)| norm(&sub(&points[path[i]], &points[path[j]]));
        Measured { path, lengths: [(0, 2), (0, 1), (1, 2)].map(distance) }
    };
    let paths = paths.filter(|path| path[0] != path[2]).sorted().map(measured);
    let paths = paths.sorted_by(|a, b| a.lengths[0].total_cmp(&b.lengths[0])).collect_vec();
    // Paths that a symmetry exchanges give the same copies.
    let is_least =
        |path: &Path| solid.symmetries().iter().all(|g| path.map(|v| g.permutation[v]) >= *path);
    let layings = paths.chunk_by(|a, b| b.lengths[0] - a.lengths[0] < SAME).flat_map(|alike| {
        let sources = alike.iter().filter(|source| is_least(&source.path));
        let targets = alike.iter().filter(|target| target.path[0] < target.path[2]);
        let congruent =
            iproduct!(sources, targets).filter(|(a, b)| norm(&sub(&a.lengths, &b.lengths)) < SAME);
        iproduct!(congruent, [true, false]).map(|((a, b), is_rotation)| Laying {
            from: a.path,
            to: b.path,
            is_rotation,
        })
    });
    let is_central = solid.is_centrally_symmetric();
    let own = fingerprint(points.iter().copied(), &[0.0; 3], &PROBE);
    let printed = layings.take(MOST_PLACED_POINTS / points.len().max(100)).filter_map(|laying| {
        let (offset, placed) = laying.place(points);
        let print = (!is_central || norm(&offset) < SAME)
            .then(|| fingerprint(placed, &offset, &PROBE) + dot(&offset, &PROBE))?;
        ((print - own).abs() > SAME_COPY).then_some((print, laying))
    });
    let printed = printed.sorted_by(|(a, _), (b, _)| a.total_cmp(b)).collect_vec();
    let candidate = |same: &[(f64, Laying)]| Candidate {
        laying: same[0].1,
        shared: same.iter().flat_map(|(_, laying)| laying.to).sorted().dedup().collect(),
    };
    printed.chunk_by(|(a, _), (b, _)| b - a < SAME_COPY).map(candidate).collect()
}

/// A copy that rests in the hole.
struct Resting {
    laying: Laying,
    /// The view at which it does, if there is but one.
    only_view: Option<[f64; 3]>,
}

/// A polygon of views, in floating point.
struct Piece<'a> {
    cycle: &'a [usize],
    corners: Vec<[f64; 3]>,
    is_on_cycle: Vec<bool>,
}

/// The candidates that rest for some view of the polygons.
fn resting(candidates: &[Candidate], setting: &Setting, polygons: &[Polygon]) -> Vec<Resting> {
    let hole = &setting.shape.vertices;
    let pieces = polygons.iter().map(|Polygon { corners, cycle }| {
        let mut is_on_cycle = vec![false; hole.len()];
        cycle.iter().for_each(|&v| is_on_cycle[v] = true);
        Piece { cycle, corners: corners.iter().map(|u| unit(&floats(u))).collect(), is_on_cycle }
    });
    let pieces = pieces.collect_vec();
    let rests = |&Candidate { laying, ref shared }: &Candidate| {
        let has_three_pins =
            |piece: &&Piece| shared.iter().filter(|&&v| piece.is_on_cycle[v]).count() > 2;
        let plug = LazyCell::new(|| laying.place(hole).1.collect_vec());
        let slack = if 2 * shared.len() > hole.len() { NEARLY_RESTS } else { 0.0 };
        let fitting_views = |Piece { cycle, corners, .. }: &Piece| {
            let contacts = iproduct!(cycle.iter().circular_tuple_windows(), &*plug);
            let gaps =
                contacts.map(|((&v, &w), p)| cross(&sub(p, &hole[v]), &sub(&hole[w], &hole[v])));
            behind(corners, gaps.map(|gap| sub(&gap, &scaled(&corners[0], &slack))))
        };
        let mut views =
            pieces.iter().filter(has_three_pins).flat_map(fitting_views).map(|u| unit(&u));
        let view = views.next()?;
        let only_view = views.all(|other| norm(&sub(&other, &view)) < ONE_VIEW).then_some(view);
        Some(Resting { laying, only_view })
    };
    candidates.iter().take_while(|_| !setting.budget.is_spent()).filter_map(rests).collect()
}

/// The anchors of the copies, less those that the identity or an earlier one stands for.
fn distinct_anchors(mut copies: Vec<Resting>, setting: &Setting) -> Vec<Anchor> {
    let hole = &setting.shape.vertices;
    let print = |laying: Laying, probe: &[f64; 3]| {
        let (offset, placed) = laying.place(hole);
        fingerprint(placed, &offset, probe)
    };
    let mut anchors = Vec::new();
    let mut prints = vec![fingerprint(hole.iter().copied(), &[0.0; 3], &PROBE)];
    copies.sort_by_key(|copy| copy.only_view.is_some());
    for Resting { laying, only_view } in copies {
        // At a single view, a copy is mostly the mirror image of one that is known.
        let shown = print(laying, &only_view.map_or(PROBE, |view| apply(&mirror(&view), &PROBE)));
        let tolerance = only_view.map_or(SAME_COPY, |_| SAME_IMAGE);
        if prints.iter().all(|known| (known - shown).abs() > tolerance) {
            anchors.extend(laying.exactly(&setting.body.vertices));
            prints.push(print(laying, &PROBE));
        }
    }
    anchors
}
