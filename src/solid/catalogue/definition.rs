//! The language of the files under `polyhedra/` and of users' definitions, which `docs/catalogue.md` describes.
//!
//! A definition is a heading, `[name]` or `[name] alias`, and then one step on each line. The steps
//! work on a list of points, which starts empty.

use super::cap::{self, Cap};
use super::orbit::orbit;
use crate::algebra::number::expression::{Scope, excerpt, is_name_part};
use crate::algebra::number::vector::{add, scaled, sub};
use crate::algebra::number::{Real, Vec3, floats};
use crate::solid::Solid;
use crate::{Error, Result};
use itertools::Itertools;

/// The first words of the steps.
const VERBS: &str = "let under orbit from dual truncate stretch face diminish gyrate pyramid prism antiprism cupola rotunda turned";

pub fn is_step(line: &str) -> bool {
    VERBS.split(' ').any(|verb| line.split_whitespace().next() == Some(verb))
}

pub struct Definition<'a> {
    pub name: &'a str,
    pub alias: Option<&'a str>,
    pub family: &'static str,
    /// Each with the number of its line.
    steps: Vec<(usize, String)>,
}

impl<'a> Definition<'a> {
    /// The definitions of a file, of which the first needs no heading. `#` starts a comment, and an
    /// indented line that is no step continues the last.
    pub fn all(family: &'static str, text: &'a str) -> Vec<Self> {
        let mut all = vec![Self { name: "", alias: None, family, steps: Vec::new() }];
        for (number, line) in (1..).zip(text.lines()) {
            let line = line.split_once('#').map_or(line, |(code, _)| code);
            if line.trim().is_empty() {
                continue;
            }
            let steps = &mut all.last_mut().expect("there is one from the start").steps;
            let is_step = is_step(line) || line.contains('=');
            if let Some((name, alias)) =
                line.trim().strip_prefix('[').and_then(|l| l.split_once(']'))
            {
                let alias = alias.split_whitespace().next();
                all.push(Self { name, alias, family, steps: Vec::new() });
            } else if let Some((_, step)) =
                steps.last_mut().filter(|_| line.starts_with([' ', '\t']) && !is_step)
            {
                step.push_str(line);
            } else {
                steps.push((number, line.trim().replace('\t', " ")));
            }
        }
        all.retain(|definition| !definition.steps.is_empty() || !definition.name.is_empty());
        all
    }

    /// The points, if they never number more than `limit`.
    pub fn points(&self, scope: Scope, others: Lookup, limit: usize) -> Result<Vec<Vec3>> {
        if self.steps.is_empty() {
            return Err(Error::input(format!(
                "the definition `{}` has no steps",
                excerpt(self.name)
            )));
        }
        run(&self.steps, Vec::new(), scope, others, limit)
    }
}

/// What the steps, each with the number of its line, make of some points.
pub fn run(
    steps: &[(usize, String)],
    points: Vec<Vec3>,
    scope: Scope,
    others: Lookup,
    limit: usize,
) -> Result<Vec<Vec3>> {
    let mut state = Interpreter { scope, group: "", points, others };
    for (at, (line, step)) in steps.iter().enumerate() {
        let place = || format!("line {line}: `{}`", excerpt(step));
        state.step(step).map_err(|error| error.at(place()))?;
        if step.starts_with("under ")
            && !steps[at..].iter().any(|(_, later)| later.starts_with("orbit"))
        {
            return Err(Error::input("a group acts only on the `orbit` steps after it").at(place()));
        }
        if state.points.len() > limit {
            let cause = format!("there are more points than the limit of {limit}");
            return Err(Error::input(cause).at(place()));
        }
    }
    Ok(state.points)
}

/// Gives the points of a name that follows `from`.
pub type Lookup<'a> = &'a dyn Fn(&str) -> Option<Result<Vec<Vec3>>>;

struct Interpreter<'a> {
    scope: Scope,
    group: &'a str,
    points: Vec<Vec3>,
    others: Lookup<'a>,
}

impl<'a> Interpreter<'a> {
    fn step(&mut self, step: &'a str) -> Result<()> {
        let turned = step.strip_prefix("turned ");
        let step = turned.unwrap_or(step).trim();
        let (verb, rest) =
            step.split_once(' ').map_or((step, ""), |(verb, rest)| (verb, rest.trim()));
        let cap = match verb {
            "pyramid" => Some(Cap::Pyramid),
            "prism" => Some(Cap::Prism),
            "antiprism" => Some(Cap::Antiprism),
            "cupola" => Some(Cap::Cupola),
            "rotunda" => Some(Cap::Rotunda),
            _ => None,
        };
        match (verb, step.strip_prefix("let ").unwrap_or(step).split_once('=')) {
            (_, Some((name, text))) if name.trim().chars().all(is_name_part) => {
                let value = self
                    .scope
                    .replacement(name.trim())
                    .unwrap_or_else(|| self.scope.evaluate(text))?;
                self.scope.define(name.trim(), value);
            }
            ("under", _) => self.group = orbit([0, 0, 0].map(Real::from), rest).map(|_| rest)?,
            ("orbit", _) => {
                let point = self.vector(rest)?;
                self.points.extend(orbit(point, self.group)?);
                Real::unify(self.points.iter_mut().flatten())?;
            }
            ("from", _) if !self.points.is_empty() => {
                return Err(Error::input("`from` must come before any point"));
            }
            ("from", _) => {
                let found = (self.others)(rest);
                self.points =
                    found.ok_or_else(|| Error::input("there is no such solid or file"))??;
            }
            ("dual", _) if rest.is_empty() => self.points = self.hull()?.poles(),
            ("dual", _) => return Err(Error::input("nothing may follow `dual`")),
            ("truncate", _) => self.truncate(if rest.is_empty() { "1/3" } else { rest })?,
            ("stretch", _) => {
                let mut factors = self.vector(rest)?;
                self.hull()?;
                Real::unify(self.points.iter_mut().flatten().chain(&mut factors))?;
                for point in &mut self.points {
                    *point = [0, 1, 2].map(|i| &point[i] * &factors[i]);
                }
            }
            _ if cap.is_some() || ["face", "diminish", "gyrate"].contains(&verb) => {
                let (direction, points) = (floats(&self.vector(rest)?), &mut self.points);
                if points.is_empty() || direction == [0.0; 3] {
                    return Err(Error::input(
                        "this step needs points, and a direction that is not zero",
                    ));
                }
                match (cap, verb) {
                    (Some(cap), _) => cap::attach(points, direction, cap, turned.is_some())?,
                    (_, "face") => *points = cap::take_farthest(points, direction),
                    (_, "gyrate") => cap::gyrate(points, direction),
                    _ => drop(cap::take_farthest(points, direction)),
                }
            }
            _ => {
                let verbs = VERBS.replace(' ', ", ");
                return Err(Error::input(format!(
                    "unknown step `{}`; the steps begin with {verbs}",
                    excerpt(verb)
                )));
            }
        }
        Ok(())
    }

    fn hull(&self) -> Result<Solid> {
        Solid::new("", self.points.clone())
    }

    /// Cuts a share off each end of each edge.
    fn truncate(&mut self, share: &str) -> Result<()> {
        let mut share = self.scope.evaluate(share)?;
        if share.sign().is_le() || &share + &share > Real::one() {
            return Err(Error::input("the share of an edge must be above 0 and at most 1/2"));
        }
        Real::unify(self.points.iter_mut().flatten().chain([&mut share]))?;
        let solid = self.hull()?;
        let cut = |[a, b]: [usize; 2]| {
            let [a, b] = [a, b].map(|i| &solid.vertices()[i]);
            add(a, &scaled(&sub(b, a), &share))
        };
        let ends = solid.edges().iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
        self.points = ends.map(cut).dedup().collect();
        Ok(())
    }

    fn vector(&mut self, text: &str) -> Result<Vec3> {
        let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let numbers = self.scope.evaluate_list(text);
        let numbers = numbers
            .or_else(|error| inner.map_or(Err(error), |inner| self.scope.evaluate_list(inner)))?;
        numbers
            .try_into()
            .map_err(|_| Error::input("expected three coordinates, with commas between them"))
    }
}
