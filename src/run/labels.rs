//! Verifies or replaces what a certificate merely states: the solid's name, the text of the
//! scale, the numbers of the silhouettes and the figures of stalls. None of it bears on the proof,
//! but all of it gets printed.

use crate::algebra::number::vector::{add, apply, cross, det, dot, norm, rotation, scaled, sub};
use crate::algebra::number::{self, Real, Vec3, floats};
use crate::budget::Budget;
use crate::kernel::certificate::{Goal, Shard, Stall};
use crate::kernel::check::{self, Checker, Verdict};
use crate::run::claim::{Conclusion, Finding, labelled};
use crate::search::{self, Shape};
use crate::silhouette::{ListedSolid, Silhouettes, estimated_classes};
use crate::solid::{self, Solid, catalogue};
use crate::{Error, ErrorKind, Result};
use itertools::{Itertools, iproduct};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

/// The most characters in an expression that is worth showing in place of its value.
const LONGEST_EXPRESSION: usize = 200;

/// So many silhouettes are listed in about a tenth of a second.
const CHEAP_CLASSES: usize = 2000;

/// A vertex touches an edge of a stall when it is this near, in units of the solid's radius. That
/// is twice what the prover allows, so that no contact of its own is lost to rounding.
const TOUCHING: f64 = 2e-5;

/// How a name stands to the catalogue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// The points are the catalogue's list for it.
    Catalogued,
    /// The catalogue has other points under this name.
    Taken,
    Unknown,
}

/// What a claim can call a solid.
#[derive(Clone, Debug)]
pub struct Title {
    pub standing: Standing,
    pub words: String,
}

impl Title {
    /// For points whose name is someone else's word.
    pub fn stated(name: &str, points: &[Vec3]) -> Self {
        let (standing, words) = match catalogue::points(name) {
            Some(Ok((usual, own))) if are_equal(own.as_flattened(), points.as_flattened()) => {
                (Standing::Catalogued, usual)
            }
            Some(Ok(_)) => {
                (Standing::Taken, format!("the hull of the {} given points", points.len()))
            }
            _ => (Standing::Unknown, labelled(points.len(), name)),
        };
        Self { standing, words }
    }

    /// For a solid that the user has named: by that name, unless it recalls one of the catalogue.
    pub fn given(solid: &Solid) -> Self {
        let name = solid.name();
        let stem = Path::new(name).file_stem().and_then(|stem| stem.to_str()).unwrap_or(name);
        if catalogue::has(stem)
            || catalogue::suggest(stem).is_some()
            || catalogue::points(stem).is_some()
        {
            return Self::stated(name, solid.vertices());
        }
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        let is_word = !name.is_empty() && name.chars().all(is_plain);
        let words = if is_word { name.into() } else { format!("{name:?}") };
        Self { standing: Standing::Unknown, words }
    }

    /// The same for a solid that was loaded. One that no file can have given is the catalogue's,
    /// and need not be built again.
    pub fn loaded(solid: &Solid) -> Self {
        let name = solid.name();
        let is_listed = catalogue::spelling(name).is_some_and(|usual| usual == name);
        match is_listed && !Path::new(name).exists() {
            true => Self { standing: Standing::Catalogued, words: name.into() },
            false => Self::given(solid),
        }
    }
}

pub fn is_shard(Shard { index, count }: Shard) -> bool {
    index < count && count <= Shard::MOST
}

/// Compares numbers of two fields.
pub fn are_equal(ours: &[Real], theirs: &[Real]) -> bool {
    let (mut ours, mut theirs) = (ours.to_vec(), theirs.to_vec());
    ours.len() == theirs.len()
        && Real::unify(ours.iter_mut().chain(&mut theirs)).is_ok()
        && ours == theirs
}

/// An expression on one line, unless it is too long to show.
pub fn expression(text: &str) -> Option<String> {
    Some(text.split_whitespace().join(" ")).filter(|text| text.len() <= LONGEST_EXPRESSION)
}

/// The certificate's own expression for the scale, if it has that value.
pub fn scale_text(conclusion: &Conclusion) -> Option<String> {
    let text = expression(conclusion.statement.scale_text.as_ref()?)?;
    are_equal(&[number::parse(&text).ok()?], std::slice::from_ref(&conclusion.scale))
        .then_some(text)
}

/// Gives each finding the number of its silhouette, and leaves one finding for each, in order.
pub fn number(conclusion: &mut Conclusion, solid: &Solid, all: &Silhouettes) -> Result<()> {
    let rejected = |cause: String| Error::new(ErrorKind::Rejected, cause);
    let Conclusion { statement, numbers, vertices, findings, closed, .. } = conclusion;
    if let Some(view) = &statement.hole_view {
        let holders = all.with_view(solid, &numbers.vector(view)?);
        let stated = statement.silhouette.filter(|index| holders.contains(index));
        let index = stated.or(holders.first().copied()).expect("the cells cover the sphere");
        findings.iter_mut().for_each(|finding| finding.index = index);
        return Ok(());
    }
    // The certificate may list points that are no corners of the hull.
    let places: BTreeMap<&Vec3, usize> = solid.vertices().iter().zip(0..).collect();
    let corners = vertices.iter().map(|point| places.get(point).copied()).collect_vec();
    let class_of = all.by_cycle(solid);
    for finding in findings.iter_mut() {
        let cycle = finding.cycle.iter().filter_map(|&i| corners[i]).dedup().collect_vec();
        let cause = || rejected(format!("cell {} is not one of the solid's", finding.index));
        finding.index = class_of(&cycle).ok_or_else(cause)?;
    }
    // Of several cells of one class, a passage speaks for all, and else the one that shows least.
    findings.sort_by_key(|f| {
        (f.index, f.passage.is_none(), f.verdict == Verdict::NoPassage, f.recomputation.is_none())
    });
    findings.dedup_by_key(|finding| finding.index);
    match (statement.silhouette, findings.first()) {
        (Some(_), Some(finding)) => Arc::make_mut(statement).silhouette = Some(finding.index),
        (Some(index), None) if *closed => {
            return Err(rejected(format!("it does not say which views silhouette {index} has")));
        }
        (Some(index), None) => drop(all.get(index).map_err(|cause| rejected(cause.to_string()))?),
        (None, _) => {}
    }
    Ok(())
}

/// Whether the checker's views are those of a domain, which has no findings of its own.
pub fn has_domain(checker: &Checker) -> bool {
    checker.atlas().is_some_and(|atlas| atlas.cells.is_empty())
}

pub fn is_cheap_to_list(solid: &Solid) -> bool {
    estimated_classes(solid) <= CHEAP_CLASSES
}

/// Gives a proof in a domain a finding for each silhouette, if they are cheap to list or a stall
/// has to be reported. The passage and the stalls go to the silhouettes of their views.
pub fn divide(conclusion: &mut Conclusion, solid: &ListedSolid, budget: Budget) {
    let is_wanted = is_cheap_to_list(solid) || !conclusion.stalls.is_empty();
    let Some(Ok(all)) = is_wanted.then(|| solid.silhouettes(budget)) else { return };
    let Conclusion { statement, vertices, findings, closed, passage, stalls, .. } = conclusion;
    // The certificate may list points that are no corners of the hull.
    let has_same_indices = vertices.len() == solid.vertices().len();
    let place = |i: usize| match has_same_indices {
        true => i,
        false => vertices.iter().position(|v| *v == solid.vertices()[i]).expect("it is a point"),
    };
    findings.extend(all.classes.iter().enumerate().map(|(index, class)| Finding {
        index,
        cycle: class.cycle.iter().copied().map(place).collect(),
        verdict: if *closed { Verdict::NoPassage } else { Verdict::Undecided },
        passage: None,
        stalls: Vec::new(),
        recomputation: None,
    }));
    if let Some(passage) = passage.as_ref().filter(|_| statement.goal == Goal::Decide) {
        // Only on a wall is the outline no silhouette's cycle.
        let view = passage.view.clone().map(Real::from);
        let outline = check::outline(solid.vertices(), &view).unwrap_or_default();
        let index = all.by_cycle(solid)(&outline).unwrap_or_else(|| all.with_view(solid, &view)[0]);
        (findings[index].verdict, findings[index].passage) =
            (Verdict::Passage, Some(passage.clone()));
    }
    let placed = stalls.iter().filter(|_| has_same_indices).filter_map(|s| in_class(s, solid, all));
    placed.for_each(|(index, stall)| findings[index].stalls.push(stall));
}

/// The class of a stall's view, and the stall's image in the cell that stands for that class.
fn in_class(stall: &Stall, solid: &Solid, all: &Silhouettes) -> Option<(usize, Stall)> {
    let maps = iproduct!(solid.symmetries(), [1.0, -1.0]).map(|(symmetry, sign)| {
        let matrix = symmetry.matrix.each_ref().map(floats);
        (scaled(&apply(&matrix, &stall.view), &sign), symmetry, matrix, sign)
    });
    let maps = maps.collect_vec();
    let depths = all.classes.iter().enumerate().flat_map(|(index, class)| {
        let walls = class.walls.iter().map(search::direction).collect_vec();
        let depth = move |view| walls.iter().map(|wall| dot(wall, view)).fold(f64::MAX, f64::min);
        maps.iter().map(move |map| (depth(&map.0), index, map))
    });
    let (_, index, &(view, symmetry, matrix, sign)) = depths.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let ([w, x, y, z], hand) = (stall.quaternion, det(&matrix[0], &matrix[1], &matrix[2]).signum());
    let [x, y, z] = scaled(&apply(&matrix, &[x, y, z]), &hand);
    let contacts = stall.contacts.iter().filter_map(|contact| {
        let [a, b, plug] = contact.map(|v| symmetry.permutation.get(v).copied());
        Some(if hand == sign { [a?, b?, plug?] } else { [b?, a?, plug?] })
    });
    Some((index, Stall { view, quaternion: [w, x, y, z], contacts: contacts.collect(), ..*stall }))
}

/// Computes the scale of each stall again, and keeps the contacts that it has. A stall whose view
/// does not have its silhouette is dropped.
pub fn measure_stalls(conclusion: &mut Conclusion, solid: &Solid) {
    let has_same_indices = conclusion.vertices.len() == solid.vertices().len();
    let shape = std::cell::LazyCell::new(|| Shape::new(solid));
    for Finding { cycle, stalls, .. } in &mut conclusion.findings {
        stalls.retain_mut(|stall| has_same_indices && measure(stall, cycle, &shape));
    }
}

fn measure(stall: &mut Stall, cycle: &[usize], shape: &Shape) -> bool {
    if !norm(&stall.view).is_normal() || !norm(&stall.quaternion).is_normal() {
        return false;
    }
    let (pose, vertices) = (search::fit(shape, stall.view, stall.quaternion), &shape.vertices);
    let height = |[a, b]: [usize; 2], point: &[f64; 3]| {
        dot(&cross(&sub(&vertices[b], &vertices[a]), &pose.view), &sub(point, &vertices[a]))
    };
    let slack = |[a, b]: [usize; 2]| TOUCHING * norm(&sub(&vertices[b], &vertices[a]));
    let supports = |edge| vertices.iter().all(|vertex| height(edge, vertex) <= slack(edge));
    let turn = rotation(&pose.quaternion);
    stall.scale = pose.scale;
    stall.contacts.retain(|&[a, b, plug]| {
        let placed = |vertex| add(&scaled(&apply(&turn, vertex), &pose.scale), &pose.shift);
        solid::sides(cycle).contains(&[a, b])
            && vertices.get(plug).is_some_and(|v| height([a, b], &placed(v)) >= -slack([a, b]))
    });
    pose.scale.is_finite() && solid::sides(cycle).all(supports)
}
