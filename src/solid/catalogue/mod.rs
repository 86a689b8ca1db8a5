//! The solids that are built in, and their names.
//!
//! The definitions are the files under `polyhedra/`. A solid is built when it is asked for, and
//! goes through [`Solid::new`] as the vertices from a file do.

mod cap;
mod definition;
mod names;
mod orbit;
mod series;
#[cfg(test)]
mod tests;

pub use definition::is_step;
pub use names::is_synonym;
pub use orbit::circle;
pub use series::LONGEST_SERIES;

use super::Solid;
use crate::algebra::number::Vec3;
use crate::algebra::number::expression::{Scope, excerpt};
use crate::{Error, Result};
use definition::{Definition, Lookup};
use names::key;
use series::{Series, is_number};
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// The names that [`family`] knows, besides `all`.
const FAMILIES: [&str; 9] = [
    "platonic",
    "archimedean",
    "catalan",
    "johnson",
    "other",
    "prism",
    "antiprism",
    "dipyramid",
    "trapezohedron",
];

/// More mistakes than this make another word, and so another solid.
const MAX_MISTAKES: usize = 3;
/// As a family, a series ends here.
const LONGEST_IN_FAMILY: usize = 12;

static DEFINITIONS: LazyLock<Vec<Definition<'static>>> = LazyLock::new(|| {
    let files = [
        include_str!("../../../polyhedra/platonic.txt"),
        include_str!("../../../polyhedra/archimedean.txt"),
        include_str!("../../../polyhedra/catalan.txt"),
        include_str!("../../../polyhedra/johnson.txt"),
        include_str!("../../../polyhedra/other.txt"),
    ];
    let families = FAMILIES.into_iter().zip(files);
    families.flat_map(|(family, text)| Definition::all(family, text)).collect()
});

/// A line of the catalogue.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// What [`Solid::load`](crate::Solid::load) takes.
    pub name: String,
    /// What [`family`] takes.
    pub family: &'static str,
    /// A second name: `j1` to `j92` for the Johnson solids.
    pub alias: Option<&'static str>,
}

/// Every built-in solid, but for the series such as `prism-7`.
pub fn entries() -> Vec<Entry> {
    let entry = |definition: &Definition<'static>| Entry {
        name: definition.name.to_owned(),
        family: definition.family,
        alias: definition.alias,
    };
    DEFINITIONS.iter().map(entry).collect()
}

/// The solids of a family, such as `platonic` or `johnson`, or the first members of a series.
///
/// # Errors
/// If there is no such family. The message lists those that there are.
pub fn family(name: &str) -> Result<Vec<Entry>> {
    let key = key(name);
    let key = key.strip_suffix('s').unwrap_or(&key);
    if let Some(series) = Series::ALL.into_iter().find(|s| s.name() == key) {
        let entry =
            |sides| Entry { name: series.member(sides), family: series.name(), alias: None };
        return Ok((3..=LONGEST_IN_FAMILY).map(entry).collect());
    }
    let mut entries = entries();
    entries.retain(|entry| key == "all" || entry.family == key);
    Some(entries).filter(|entries| !entries.is_empty()).ok_or_else(|| {
        Error::input(format!("there is no family {name:?}; there are {}", FAMILIES.join(", ")))
    })
}

/// The solid of this name. `None` if the name has no form that the catalogue knows, and an error
/// if it has but its number is out of range.
pub fn get(name: &str) -> Option<Result<Solid>> {
    let found = points(name)?;
    Some(found.and_then(|(usual, points)| {
        let mut solid = Solid::new(&usual, points)?;
        names::caveat(name).into_iter().for_each(|note| solid.add_note(note));
        Ok(solid)
    }))
}

/// The points of the last definition in a text, at most `limit`, and a note if there are several.
/// `files` gives the points for a name that is no solid's.
pub fn follow(
    text: &str,
    scope: &Scope,
    files: Lookup,
    limit: usize,
) -> Result<(Vec<Vec3>, Option<String>)> {
    let (all, mut solids) = (Definition::all("", text), BTreeMap::new());
    for definition in &all {
        let from = |name: &str| {
            solids.get(name).cloned().map(Ok).or_else(|| built_in(name)).or_else(|| files(name))
        };
        let points = definition.points(scope.clone(), &from, limit)?;
        solids.insert(definition.name, points);
    }
    let last = all.last().map_or("", |definition| definition.name);
    let note = (all.len() > 1)
        .then(|| format!("of {} definitions, the last was taken: `{}`", all.len(), excerpt(last)));
    Ok((solids.remove(last).unwrap_or_default(), note))
}

/// What some steps of a definition, each with the number of its line, make of the points of a file.
pub fn apply(
    steps: &[(usize, String)],
    points: Vec<Vec3>,
    scope: Scope,
    limit: usize,
) -> Result<Vec<Vec3>> {
    definition::run(steps, points, scope, &built_in, limit)
}

/// Whether the name is one that [`get`] builds a solid for.
pub fn has(name: &str) -> bool {
    spelling(name).is_some()
}

/// The name of the solid that [`get`] builds for this one.
pub fn spelling(name: &str) -> Option<String> {
    let wanted = names::usual(name);
    definition(&wanted).map(|definition| definition.name.into()).or_else(|| {
        let (series, sides) = Series::parse(&wanted)?;
        (3..=LONGEST_SERIES).contains(&sides).then(|| series.member(sides))
    })
}

fn definition(wanted: &str) -> Option<&'static Definition<'static>> {
    DEFINITIONS.iter().find(|d| key(d.name) == wanted || d.alias == Some(wanted))
}

fn built_in(name: &str) -> Option<Result<Vec<Vec3>>> {
    Some(points(name)?.map(|found| found.1))
}

/// The usual spelling of a name, and the points that it stands for, which are all vertices.
pub fn points(name: &str) -> Option<Result<(String, Vec<Vec3>)>> {
    let wanted = names::usual(name);
    if let Some(definition) = definition(&wanted) {
        let points = definition.points(Scope::new(), &built_in, usize::MAX);
        return Some(points.map(|points| (definition.name.to_owned(), points)));
    }
    if wanted.strip_prefix('j').is_some_and(is_number) {
        let cause = format!("there is no solid {name}: the Johnson solids are j1 to j92");
        return Some(Err(Error::input(cause)));
    }
    if let Some(cause) = names::not_convex(name) {
        return Some(Err(Error::input(cause)));
    }
    let (series, sides) = Series::parse(&wanted)?;
    let points = series.points(sides).map_err(|error| error.at(name));
    Some(points.map(|points| (series.member(sides), points)))
}

/// The name in the catalogue that was most likely meant, if one is close.
pub fn suggest(name: &str) -> Option<String> {
    let wanted = key(name);
    if wanted.is_empty() || wanted.len() > 100 {
        return None;
    }
    let digits = String::from_iter(wanted.chars().filter(char::is_ascii_digit));
    let sides = digits.parse().unwrap_or(5).clamp(3, LONGEST_SERIES);
    let series = Series::ALL.map(|series| series.member(sides));
    let names = DEFINITIONS.iter().map(|d| d.name.to_owned()).chain(series);
    let mistakes = |name: &String| strsim::damerau_levenshtein(&key(name), &wanted);
    let nearest = names.clone().chain(names::synonyms()).min_by_key(mistakes);
    let misspelt =
        nearest.filter(|name| mistakes(name) <= MAX_MISTAKES.min((wanted.len() + 1) / 4));
    misspelt.or_else(|| {
        let longer = names.filter(|name| wanted.len() >= 4 && key(name).contains(&wanted));
        longer.min_by_key(|name| (!key(name).starts_with(&wanted), name.len()))
    })
}
