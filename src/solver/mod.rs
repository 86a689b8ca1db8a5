//! The general solver: `formula` states any strict polynomial system, `smtlib` reads one, and the
//! engines `decomposition` and `subdivision` decide it.
//!
//! The cylindrical decomposition is complete, but its cost is doubly exponential in the number of
//! variables. Subdivision is far cheaper where the inequalities fail or hold with some room, and
//! never ends where they just touch. Together they take turns, and subdivision hands the
//! decomposition those boxes on which few inequalities are left. Turns are measured in counted
//! work, not time, so a finished run always gives the same answer and the same model.

mod decomposition;
pub mod formula;
pub mod smtlib;
mod subdivision;
#[cfg(test)]
mod tests;

use crate::algebra::polynomial::meter::{Meter, Metered, Stop};
use formula::{Model, Search, StrictSystem};
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Integer, Rational};
use subdivision::Subdivision;

/// The work of the first turn of each engine.
const FIRST_TURN: u64 = 1 << 22;

/// What decides the views that the random search leaves, or a system on its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The prover, which leaves a certificate. Both general engines take a plug view or a system.
    #[default]
    Auto,
    /// The same, with no use of the cylindrical decomposition.
    Interval,
    /// The cylindrical decomposition alone. It suits slices, and leaves no certificate.
    Cad,
}

impl Engine {
    pub(crate) const ALL: [Self; 3] = [Self::Auto, Self::Interval, Self::Cad];

    /// Its name in a certificate and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Interval => "interval",
            Self::Cad => "cad",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|engine| engine.name() == name)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The model has been verified in exact arithmetic.
    Sat(Model),
    Unsat,
    Unknown(&'static str),
}

pub fn solve(system: &StrictSystem, engine: Engine, meter: &Meter) -> Verdict {
    let answer = match engine {
        Engine::Auto => together(system, meter),
        Engine::Interval => Subdivision::new(system, false, meter).run(),
        Engine::Cad => decomposition::start(system, meter).run(),
    };
    match answer.and_then(|model| model.map(|m| accept(system, m, meter)).transpose()) {
        Ok(Some(model)) => Verdict::Sat(model),
        Ok(None) => Verdict::Unsat,
        Err(stop) => Verdict::Unknown(meter.explain(stop)),
    }
}

fn together(system: &StrictSystem, meter: &Meter) -> Metered<Option<Model>> {
    let mut engines: Vec<Box<dyn Search>> =
        vec![Box::new(Subdivision::new(system, true, meter)), decomposition::start(system, meter)];
    for turn in 0.. {
        let engine = turn % 2;
        let units = FIRST_TURN << (turn / 2).min(40);
        match meter.within(units, || engines[engine].run()) {
            Ok(Some(answer)) => return Ok(answer),
            Ok(None) => {}
            Err(Stop::Unable(_) | Stop::Memory) => {
                engines.remove(engine);
                break;
            }
            Err(stop) => return Err(stop),
        }
    }
    engines[0].run()
}

/// The model, or a rounding of it to few decimals, once it is verified.
fn accept(system: &StrictSystem, model: Model, meter: &Meter) -> Metered<Model> {
    for decimals in [0, 1, 2, 3, 4, 6, 9, 14, 20_u64] {
        let unit = Rational::from(10).pow(decimals);
        let round = |x| Rational::from(Integer::rounding_from(x * &unit, Nearest).0) / &unit;
        let rounded: Model = model.iter().map(round).collect();
        if system.is_solution(&rounded, meter)? {
            return Ok(rounded);
        }
    }
    let fault = Stop::Unable("internal error: a model failed its verification");
    system.is_solution(&model, meter)?.then_some(model).ok_or(fault)
}
