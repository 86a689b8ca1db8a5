//! The compact system: Algorithm 4's determinants with the plug turned by a quaternion, after the
//! gap polynomials of Bence Hervay's proof for the rhombicosidodecahedron.
//!
//! | Fixed | View | Quaternion | Degree |
//! | --- | --- | --- | --- |
//! | nothing | `u1, u2` on a plane | `(1, q1, q2, q3)` | 3 |
//! | hole view `h` | `h` | `(1, q1, q2, q3)` | 2 |
//! | plug view `p` | `R(q) p` | `(1, q1, q2, q3)` | 2, or 3 with a shift |
//! | both | `h` | `(1, q1 h) m`, where `m` turns `p` to `h` | 2 |
//!
//! A solid with no centre of symmetry adds the shift `t1, t2`. Each chart misses a nowhere dense
//! set of poses, which loses nothing: the passages of a slice are an open set in it.

use super::containment::{Containment, Reach};
use super::expand::Expansion;
use super::inequalities::{Functions, Inequalities, Names, Poly, constants};
use super::slice::{Slice, axis, main_axis};
use crate::Result;
use crate::algebra::number::vector::{
    Matrix, Scalar, add, apply, compose, cross, dot, quaternion_product, rotation, scaled, sub,
    transpose,
};
use crate::algebra::number::{Real, Vec3};
use crate::silhouette::Silhouette;
use crate::solid::Solid;
use std::array::from_fn;

/// A pose of the plug, in the frame of the solid's own vertices, with the meaning of a passage's.
#[derive(Clone, Debug)]
pub struct Pose {
    pub view: Vec3,
    pub quaternion: [Real; 4],
    pub shift: Vec3,
}

impl Pose {
    /// The plug is scaled and turned about `origin`, and then moved by `offset`.
    pub(super) fn about(
        origin: &Vec3,
        scale: &Real,
        view: Vec3,
        quaternion: [Real; 4],
        offset: &Vec3,
    ) -> Self {
        let shrink = scale / dot(&quaternion, &quaternion);
        let moved = scaled(&apply(&rotation(&quaternion), origin), &shrink);
        Self { view, quaternion, shift: sub(&add(offset, origin), &moved) }
    }
}

/// The compact system of a silhouette class. Its coefficients lie in one field.
pub struct Compact {
    pub variables: Vec<String>,
    /// Polynomials that must all be positive.
    pub inequalities: Vec<Poly>,
    chart: Chart,
}

/// The system whose solutions are passages at `scale` that fit `slice`. If the class of
/// `silhouette` has such a passage there is a solution; with `confine`, only then.
pub fn compact(
    solid: &Solid,
    silhouette: &Silhouette,
    scale: &Real,
    slice: &Slice,
    confine: bool,
) -> Result<Compact> {
    let question = Containment::new(solid, silhouette, Reach::Class, scale, slice, confine)?;
    let (inequalities, chart) = build(question)?;
    Ok(Compact {
        inequalities: inequalities.polynomials().collect(),
        variables: inequalities.variables,
        chart,
    })
}

impl Compact {
    /// The pose for one value of each variable, rational or in the field of the coefficients.
    pub fn pose(&self, values: &[Real]) -> Pose {
        self.chart.pose(values)
    }
}

/// The pose as a function of the variables. About `origin`, the shift is `shift / weight`.
pub(super) struct Chart {
    view: [Poly; 3],
    quaternion: [Poly; 4],
    shift: [Poly; 3],
    weight: Poly,
    origin: Vec3,
    scale: Real,
}

/// A chart in words: each coordinate as an expression in the variables of a written system.
#[derive(serde::Serialize)]
pub(super) struct Formulas {
    view: [String; 3],
    quaternion: [String; 4],
    centre: [String; 3],
    offset: [String; 3],
}

impl Chart {
    pub fn pose(&self, values: &[Real]) -> Pose {
        let at = |p: &Poly| p.evaluate(values);
        let quaternion = self.quaternion.each_ref().map(at);
        let weight = at(&self.weight);
        let offset = self.shift.each_ref().map(|p| at(p) / &weight);
        Pose::about(&self.origin, &self.scale, self.view.each_ref().map(at), quaternion, &offset)
    }

    pub fn formulas(&self, expansion: &Expansion) -> Formulas {
        let text = |p: &Poly| expansion.expression(p);
        let offset = |p: &Poly| match p.terms().len() {
            0 => text(p),
            _ => format!("({})/({})", text(p), text(&self.weight)),
        };
        Formulas {
            view: self.view.each_ref().map(text),
            quaternion: self.quaternion.each_ref().map(text),
            centre: constants(&self.origin).each_ref().map(text),
            offset: self.shift.each_ref().map(offset),
        }
    }
}

impl Formulas {
    pub fn lines(&self) -> [String; 7] {
        let line = |name: &str, parts: &[String]| format!("  {name} = ({})", parts.join(", "));
        [
            "A solution is a pose: each vertex v goes to centre + offset + scale*R*(v - centre),"
                .into(),
            "where R is the rotation of the quaternion (w, x, y, z), once that has length 1."
                .into(),
            "Seen along the view, these points lie strictly inside the solid's shadow.".into(),
            line("view", &self.view),
            line("quaternion", &self.quaternion),
            line("centre", &self.centre),
            line("offset", &self.offset),
        ]
    }
}

pub(super) fn build(mut question: Containment) -> Result<(Inequalities, Chart)> {
    let half_turn = half_turn(&mut question)?;
    let mut names = Names::default();
    let (hole_view, plug_view) = (&question.slice.hole_view, &question.slice.plug_view);
    let free_view = match (hole_view, plug_view) {
        (None, None) => Some(on_plane(&question.pole, names.fresh("u1"), names.fresh("u2"))),
        _ => hole_view.as_ref().map(constants),
    };
    let [x, y, z] = match (hole_view, plug_view) {
        (Some(view), Some(_)) => {
            let direction = view.each_ref().map(|c| c / view[main_axis(view)].abs());
            scaled(&constants(&direction), &names.fresh("q1"))
        }
        _ => ["q1", "q2", "q3"].map(|name| names.fresh(name)),
    };
    let mut quaternion = [Poly::integer(1), x, y, z];
    let weight = dot(&quaternion, &quaternion);
    let mut turned = rotation(&quaternion);
    if let Some(first) = half_turn {
        let shrink = Real::one() / dot(&first, &first);
        let matrix = rotation(&first).map(|row| constants(&scaled(&row, &shrink)));
        turned = compose(&turned, &matrix);
        quaternion = quaternion_product(&quaternion, &constants(&first));
    }
    let mut shift = from_fn(|_| Poly::zero());
    if question.needs_shift {
        // Any plane will do that no view lies in.
        let fixed = hole_view.as_ref().or(plug_view.as_ref());
        let normal = fixed.map_or_else(|| question.pole.clone(), |view| axis(main_axis(view)));
        let offset = on_plane(&normal, Poly::zero(), Poly::zero());
        let point = on_plane(&normal, names.fresh("t1"), names.fresh("t2"));
        shift = sub(&point, &offset);
    }
    let functions = match (free_view, plug_view) {
        (None, Some(view)) => {
            let functions = seen_by_the_plug(names, view, &turned, &shift);
            shift = apply(&turned, &shift);
            functions
        }
        (view, _) => {
            let view = view.expect("only a plug view leaves the view to the quaternion");
            Functions {
                variables: names.0,
                hole: scaled(&view, &weight),
                turn: transpose(&turned).map(|column| cross(&column, &view)),
                shift: cross(&shift, &view),
                view,
            }
        }
    };
    let chart = Chart {
        view: functions.view.clone(),
        quaternion,
        shift,
        weight,
        origin: question.origin.clone(),
        scale: question.scale.clone(),
    };
    let inequalities = Inequalities::new(&question, functions, question.needed_pairs());
    Ok((inequalities, chart))
}

/// With `u = R p`, the product `R v × u` is `R (v × p)`, which is linear in `R`. Here the shift is
/// in the plug's frame.
fn seen_by_the_plug(names: Names, p: &Vec3, turned: &Matrix<Poly>, shift: &[Poly; 3]) -> Functions {
    let view = apply(turned, &constants(p));
    Functions {
        variables: names.0,
        hole: view.clone(),
        turn: from_fn(|j| apply(turned, &constants(&cross(&axis(j), p)))),
        shift: apply(turned, &cross(shift, &constants(p))),
        view,
    }
}

/// The point of the plane `normal · u = 1` that has two given coordinates.
fn on_plane(normal: &Vec3, first: Poly, second: Poly) -> [Poly; 3] {
    let k = main_axis(normal);
    let mut point = vec![first, second];
    point.insert(k, Poly::zero());
    let mut point: [Poly; 3] = from_fn(|i| point[i].clone());
    let rest = Poly::integer(1).minus(&dot(&constants(normal), &point));
    point[k] = rest.scaled(&(Real::one() / &normal[k]));
    point
}

/// With both views fixed, the quaternion of a half-turn from the plug's view to the hole's. Its
/// axis bisects them, which takes one square root: the ratio of their lengths.
fn half_turn(question: &mut Containment) -> Result<Option<[Real; 4]>> {
    let views = |question: &Containment| {
        let slice = question.slice.clone();
        slice.hole_view.zip(slice.plug_view)
    };
    let Some((hole, plug)) = views(question) else {
        return Ok(None);
    };
    let mut ratio = [(dot(&hole, &hole) / dot(&plug, &plug)).sqrt()?];
    question.adjoin(&mut ratio)?;
    Ok(views(question).map(|(hole, plug)| {
        let mut bisector = add(&hole, &scaled(&plug, &ratio[0]));
        if bisector.iter().all(Real::is_zero) {
            bisector = cross(&hole, &axis((main_axis(&hole) + 1) % 3));
        }
        let [x, y, z] = bisector;
        [Real::zero(), x, y, z]
    }))
}
