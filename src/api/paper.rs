//! The searches and measures of Steininger and Yurkevich (arXiv:2112.13754).

use super::solid::Solid;
use crate::algebra::number::Number;
use crate::budget::Budget;
use crate::run::report::Passage;
use crate::search::{self, Algorithm, Angle, Angles, Parameters, Shape, Tally};
use crate::solid::rounding::Rounding;
use crate::{Error, Result};
use malachite::base::num::arithmetic::traits::{Ceiling, Floor, Pow};
use malachite::{Integer, Rational};

impl Solid {
    /// Makes up to `limit` tries, and gives their number and any passage, at the top of its hill if
    /// it is to `improve`.
    pub(crate) fn search(
        &self,
        scale: &Number,
        (algorithm, limit, improve): (Algorithm, u64, bool),
        seed: u64,
        budget: Budget,
    ) -> (u64, Option<Passage>) {
        let outcome =
            search::random_search(&self.listed, &scale.value, algorithm, limit, seed, budget);
        let passage = outcome.found.map(|(pose, found)| {
            let found = Passage::new(&found, self.listed.vertices().into());
            let top = improve.then(|| self.climb(&Shape::new(&self.listed), &pose)).flatten();
            top.filter(|top| top.scale > found.scale).unwrap_or(found)
        });
        (outcome.tries, passage)
    }

    fn climb(&self, shape: &Shape, pose: &search::Pose) -> Option<Passage> {
        let top = search::exact_at_top(&self.listed, &search::improve(shape, pose, &[]))?;
        Some(Passage::new(&top, self.listed.vertices().into()))
    }

    /// Whether the coordinates look rounded, by more than the passage has to spare.
    pub(crate) fn within_rounding(&self, passage: &Passage) -> bool {
        Rounding::of(&self.listed).is_some_and(|rounding| !passage.outlasts(rounding.distance))
    }

    /// Tries so many pairs of shadows, or as many as the budget allows.
    pub(crate) fn rupertness(&self, pairs: u64, seed: u64, budget: Budget) -> Result<Tally> {
        if !self.is_centrally_symmetric() {
            return Err(Error::input(format!(
                "{} is not centrally symmetric, so its Rupertness is not defined: the measure \
                 counts pairs of shadows that fit by a turn about their common centre, with no shift",
                self.name()
            )));
        }
        Ok(Tally::sample(&Shape::new(&self.listed), pairs, seed, budget))
    }
}

/// A solid in a pose that is given by the paper's seven parameters.
pub(crate) struct Placement<'a>(&'a Solid, Parameters);

impl<'a> Placement<'a> {
    pub fn new(solid: &'a Solid, shift: [Number; 2], angles: [Angle; 5]) -> Self {
        let (shift, [alpha, theta1, phi1, theta2, phi2]) = (shift.map(|x| x.value), angles);
        Self(solid, Parameters { shift, alpha, theta: [theta1, theta2], phi: [phi1, phi2] })
    }

    fn too_thin(&self) -> Error {
        Error::input("the shadows of this pose are too thin to compare").at(self.0.name())
    }

    /// Bounds on the scale, rounded outward to so many places, and what they say of a passage.
    pub fn scale(&self, places: usize) -> Result<([String; 2], &'static str)> {
        let unit = Rational::from(10).pow(places as u64);
        let (lower, upper) =
            self.1.enclose(&self.0.listed, &(Rational::from_signeds(1, 100) / &unit));
        let upper = upper.ok_or_else(|| self.too_thin())?;
        let verdict = match () {
            () if lower > 1 => "it is a passage",
            () if upper <= 0 => "the plug fits at no scale",
            () if upper <= 1 => "it is not a passage",
            () => "that is too close to 1 to tell whether it is a passage",
        };
        let decimal = |units: Integer| {
            let digits = format!("{:0>1$}", units.to_string(), places + 1);
            let (whole, fraction) = digits.split_at(digits.len() - places);
            format!("{whole}.{fraction}")
        };
        Ok(([(lower * &unit).floor(), (upper * &unit).ceiling()].map(decimal), verdict))
    }

    /// The passage at the top of the hill, and the pose of its angles exactly as they are printed.
    pub fn improved(&self) -> Result<(Passage, Self)> {
        let shape = &Shape::new(&self.0.listed);
        let passage = self.0.climb(shape, &self.1.fitted(shape)).ok_or_else(|| self.too_thin())?;
        let Angles { x, y, alpha, theta1, phi1, theta2, phi2 } = passage.angles();
        let [Ok(x), Ok(y)] = [x, y].map(|length| length.to_string().parse()) else {
            return Err(Error::input("the improved shift is too large to print as x and y"));
        };
        let [a, b, c, d, e] = [alpha, theta1, phi1, theta2, phi2].map(|a| a.to_string().parse());
        Ok((passage, Self::new(self.0, [x, y], [a?, b?, c?, d?, e?])))
    }
}
