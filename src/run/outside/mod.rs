//! Puts a silhouette's compact system to an outside solver.
//!
//! Nothing that the solver says is trusted. Its model counts only when it satisfies the system in
//! exact arithmetic and the checker accepts its passage; its `unsat` stays its own word.

pub mod process;
mod reply;

use super::algebraic::passage_near;
use crate::algebra::number::Real;
use crate::budget::Budget;
use crate::kernel::certificate::ExactPose;
use crate::silhouette::Silhouette;
use crate::solid::Solid;
use crate::system::{self, Export, ExportOptions, Format, QEPCAD_SIZES, Reach, Slice};
use crate::{Error, ErrorKind, Result};
use reply::Reply;
pub use reply::printed_model;
use std::io::Seek;

/// An outside program, found on `PATH`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// The SMT solver z3.
    Z3,
    /// The SMT solver cvc5.
    Cvc5,
    /// QEPCAD B.
    Qepcad,
}

impl Solver {
    /// The name of the program, and of its Debian package.
    pub fn name(self) -> &'static str {
        match self {
            Self::Z3 => "z3",
            Self::Cvc5 => "cvc5",
            Self::Qepcad => "qepcad",
        }
    }

    /// These make the solver read standard input, and print a model if there is one.
    fn arguments(self) -> &'static [&'static str] {
        match self {
            Self::Z3 => &["-smt2", "-model", "-in"],
            Self::Cvc5 => &["--lang=smt2", "--produce-models", "--dump-models"],
            Self::Qepcad => &[QEPCAD_SIZES[0], QEPCAD_SIZES[1], "-noecho"],
        }
    }

    fn format(self) -> Format {
        match self {
            Self::Z3 | Self::Cvc5 => Format::Smt2,
            Self::Qepcad => Format::Qepcad,
        }
    }

    fn missing(self) -> Error {
        let home = match self {
            Self::Z3 => "https://github.com/Z3Prover/z3",
            Self::Cvc5 => "https://cvc5.github.io",
            Self::Qepcad => "https://www.usna.edu/Users/cs/wcbrown/qepcad/B/QEPCAD.html",
        };
        Error::input(format!(
            "{self} is not on PATH; install it with `sudo apt install {self}`, or from {home}"
        ))
    }
}

impl std::fmt::Display for Solver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

/// What came of asking about all the views of a silhouette class that fit a slice.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant)] // There is one answer for each run of a solver.
pub enum Response {
    /// Accepted by the checker. Its numbers are rational, so where the slice needs others it is
    /// a rounding of a passage that lies in the slice exactly.
    Passage(ExactPose),
    /// The solver's word that there is no passage. It is no proof.
    Unsat,
    /// Why there is no answer.
    Unknown(String),
}

/// Runs `solver` until it answers or `budget` ends. A solver that is missing, reports an error or
/// crashes is an error.
pub fn ask(
    solver: Solver,
    solid: &Solid,
    silhouette: &Silhouette,
    scale: &Real,
    slice: &Slice,
    budget: Budget,
) -> Result<Response> {
    let stopped = || Ok(Response::Unknown(format!("{solver}: {}", budget.reason())));
    let options = ExportOptions {
        format: solver.format(),
        scale: scale.clone(),
        slice: slice.clone(),
        ..ExportOptions::default()
    };
    let export = Export::new(solid, silhouette, Reach::Class, &options)?;
    let mut input = tempfile::tempfile().map_err(|e| Error::from(e).at("a temporary file"))?;
    if !export.write(&mut input, budget)? {
        return stopped();
    }
    input.rewind()?;
    let run = match process::run(solver.name(), solver.arguments(), input, budget) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Err(solver.missing()),
        Err(error) => return Err(Error::from(error).at(solver)),
        Ok(None) => return stopped(),
        Ok(Some(run)) => run,
    };
    let read = match solver.format() {
        Format::Qepcad => reply::from_qepcad,
        _ => reply::from_smtlib,
    };
    let failed = |cause| Error::new(ErrorKind::Io, format!("{solver} failed: {cause}"));
    Ok(match read(&run, &export.variables()).map_err(failed)? {
        Reply::Unsat => Response::Unsat,
        Reply::Unknown(why) => Response::Unknown(format!("{solver} {why}")),
        Reply::Sat(model) => {
            let system = system::compact(solid, silhouette, scale, slice, true)?;
            let unknowns = &model[model.len() - system.variables.len()..];
            match passage_near(unknowns, &system, solid, silhouette, scale, slice) {
                Some(passage) => Response::Passage(passage),
                None => {
                    Response::Unknown(format!("{solver} said sat, but its model is no passage"))
                }
            }
        }
    })
}
