//! Decides a silhouette class, or a slice of it, by giving its compact system to the general
//! engines. A passage goes through the checker. "No passage" leaves no certificate; it is the same
//! in every run that finishes, so it is checked by computing it again.

use crate::Result;
use crate::algebra::number::Real;
use crate::algebra::number::vector::dot;
use crate::algebra::number::words::{precisions, rounded};
use crate::algebra::polynomial::meter::{DEFAULT_MEGABYTES, Meter};
use crate::budget::Budget;
use crate::kernel::certificate::ExactPose;
use crate::kernel::check;
use crate::silhouette::Silhouette;
use crate::solid::Solid;
use crate::solver::formula::StrictSystem;
use crate::solver::{self, Engine, Verdict};
use crate::system::{Compact, Slice, compact};

#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "there is one answer for a long computation")]
pub enum Ruling {
    /// Accepted by the checker. Its numbers are rational, so where the slice needs others it is a
    /// rounding of a passage that lies in the slice exactly.
    Passage(ExactPose),
    NoPassage,
    /// Why there is no answer.
    Unknown(String),
}

/// The answer for all the views of the silhouette's class that fit the slice.
pub fn decide(
    engine: Engine,
    solid: &Solid,
    silhouette: &Silhouette,
    scale: &Real,
    slice: &Slice,
    budget: Budget,
) -> Result<Ruling> {
    if budget.is_spent() {
        return Ok(Ruling::Unknown(budget.reason().into()));
    }
    let meter = Meter::new(budget, DEFAULT_MEGABYTES);
    let mut compact = compact(solid, silhouette, scale, slice, true)?;
    let inequalities = std::mem::take(&mut compact.inequalities);
    let system = StrictSystem::conjunction(compact.variables.len(), inequalities);
    Ok(match solver::solve(&system, engine, &meter) {
        Verdict::Unsat => Ruling::NoPassage,
        Verdict::Unknown(reason) => Ruling::Unknown(reason.into()),
        Verdict::Sat(model) => {
            let model: Vec<Real> = model.into_iter().map(Real::from).collect();
            let unchecked = || Ruling::Unknown("the checker refused the passage found".into());
            let passage = passage_near(&model, &compact, solid, silhouette, scale, slice);
            passage.map_or_else(unchecked, Ruling::Passage)
        }
    })
}

/// Rounds a model of the system, ever more finely, until it meets all that the checker asks of a
/// passage for this question. Those are open conditions, so a true model meets them in the end.
pub fn passage_near(
    model: &[Real],
    system: &Compact,
    solid: &Solid,
    silhouette: &Silhouette,
    scale: &Real,
    slice: &Slice,
) -> Option<ExactPose> {
    precisions().find_map(|bits| {
        let round = |number: &Real| rounded(number, bits);
        let values: Vec<Real> = model.iter().map(|value| round(value).into()).collect();
        if !system.inequalities.iter().all(|p| p.evaluate(&values).sign().is_gt()) {
            return None;
        }
        let pose = system.pose(&values);
        let passage = ExactPose {
            view: pose.view.each_ref().map(round),
            quaternion: pose.quaternion.each_ref().map(round),
            shift: pose.shift.each_ref().map(round),
            scale: scale.bounds(bits).1,
        };
        let view = passage.view.clone().map(Real::from);
        let keeps_side = |wall| dot(wall, &view).sign() == dot(wall, &pose.view).sign();
        let fits = match &slice.hole_view {
            Some(view) => check::along(view, solid.vertices(), &passage).is_ok(),
            None => silhouette.walls.iter().all(keeps_side),
        };
        (fits && check::passage(solid.vertices(), &passage).is_ok()).then_some(passage)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::number::{parse, parse_vector};
    use crate::formats::load;
    use crate::silhouette::Silhouettes;

    fn has_passage(engine: Engine, name: &str, views: [Option<&str>; 2], scale: &str) -> bool {
        let (solid, scale) = (load(name).unwrap(), parse(scale).unwrap());
        let [hole_view, plug_view] = views.map(|view| view.map(|v| parse_vector(v).unwrap()));
        let slice = Slice { hole_view, plug_view };
        Silhouettes::of(&solid).classes.iter().any(|class| {
            match decide(engine, &solid, class, &scale, &slice, Budget::default()).unwrap() {
                Ruling::Passage(passage) => {
                    assert!(Real::from(passage.scale) >= scale);
                    true
                }
                Ruling::NoPassage => false,
                Ruling::Unknown(reason) => panic!("{reason}"),
            }
        })
    }

    #[test]
    fn the_square_leaves_the_hexagon_at_its_exact_threshold() {
        let views = [Some("1,1,1"), Some("0,0,1")];
        for engine in [Engine::Cad, Engine::Auto] {
            assert!(has_passage(engine, "cube", views, "sqrt(6)-sqrt(2)-1/10^30"));
            assert!(!has_passage(engine, "cube", views, "sqrt(6)-sqrt(2)"));
        }
    }

    #[test]
    fn every_engine_decides_the_cube_seen_along_an_axis() {
        for engine in [Engine::Cad, Engine::Auto, Engine::Interval] {
            assert!(has_passage(engine, "cube", [None, Some("0,0,1")], "1.06"));
            assert!(!has_passage(engine, "cube", [None, Some("0,0,1")], "1.061"));
        }
    }

    #[test]
    fn a_shadow_does_not_pass_through_itself_with_any_shift() {
        let views = [Some("1,1,1"); 2];
        assert!(has_passage(Engine::Cad, "tetrahedron", views, "0.999999"));
        assert!(!has_passage(Engine::Cad, "tetrahedron", views, "1"));
    }
}
