//! The names by which the command line chooses among the library's engines, solvers and formats.

use crate::api::FileFormat;
use crate::{Engine, Form, Format, Solver};
use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

/// The same names mean less in `solve`, which has no prover.
pub fn general_engine() -> impl TypedValueParser<Value = Engine> {
    let described = |engine: Engine| {
        PossibleValue::new(engine.name()).help(match engine {
            Engine::Auto => "Both engines together",
            Engine::Interval => {
                "Subdivision alone, which cannot finish where inequalities just touch"
            }
            Engine::Cad => "Cylindrical algebraic decomposition alone, which suits few variables",
        })
    };
    let names = PossibleValuesParser::new(Engine::ALL.map(described));
    names.map(|name| Engine::named(&name).expect("it is one of the names"))
}

impl ValueEnum for Engine {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(match self {
            Self::Auto => "The prover, which leaves a certificate; for --plug-view, the general engines",
            Self::Interval => "The same, with no use of the cylindrical decomposition",
            Self::Cad => "The cylindrical decomposition alone: it suits slices, and leaves no proof to verify",
        }))
    }
}

impl ValueEnum for Solver {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Z3, Self::Cvc5, Self::Qepcad]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()))
    }
}

impl ValueEnum for FileFormat {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let help = (*self == Self::Txt).then_some("Exact vertices, one on a line");
        Some(help.into_iter().fold(PossibleValue::new(self.extension()), PossibleValue::help))
    }
}

impl ValueEnum for Form {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Paper, Self::Reduced, Self::Compact]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Paper => PossibleValue::new("paper")
                .help("Steps 1 to 3 of the paper's Algorithm 4, in x y a b1 b2 c1 c2: degree 21"),
            Self::Reduced => PossibleValue::new("reduced")
                .help("The same without its positive factor and its duplicates: degree 11"),
            Self::Compact => {
                PossibleValue::new("compact").help("A view and a quaternion: degree 3")
            }
        })
    }
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let named = PossibleValue::new;
        Some(match self {
            Self::Smt2 => named("smt2").alias("smtlib").help("SMT-LIB 2, in the logic QF_NRA"),
            Self::Qepcad => named("qepcad").help("Input for QEPCAD B"),
            Self::Mathematica => named("mathematica").help("The Wolfram Language"),
            Self::Maple => named("maple").help("Maple"),
            Self::Python => named("python").alias("sage").help("Python, which Sage also runs"),
            Self::Json => named("json").help("JSON"),
        })
    }
}
