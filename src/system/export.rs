//! Chooses a system, says what it means, and hands it to a writer.

use super::containment::{Containment, Reach};
use super::expand::{Expansion, GENERATOR, Size};
use super::format::Format;
use super::inequalities::Poly;
use super::slice::Slice;
use super::write::{self, Document};
use super::{compact, paper};
use crate::algebra::number::{Real, Vec3};
use crate::budget::Budget;
use crate::silhouette::{Silhouette, Silhouettes};
use crate::solid::Solid;
use crate::{Error, Result};
use itertools::Itertools;
use serde_json::json;
use std::io::Write;

/// The variables in which a system is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Form {
    /// Steps 1 to 3 of the paper's Algorithm 4, in x y a b1 b2 c1 c2: degree 21
    Paper,
    /// The same without its positive factor and its duplicates: degree 11
    Reduced,
    /// A view and a quaternion: degree 3
    #[default]
    Compact,
}

/// Which system an [`Export`] writes, and how. The default is the compact system at scale 1 in
/// SMT-LIB.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The index of a silhouette class. It can be left out if the solid has only one, or if the
    /// slice fixes the hole's view.
    pub silhouette: Option<usize>,
    /// The variables.
    pub form: Form,
    /// The language.
    pub format: Format,
    /// The size of the plug, with that of the hole as 1.
    pub scale: Real,
    /// An expression for the scale, to show in place of the usual one.
    pub scale_text: Option<String>,
    /// The views to hold fixed.
    pub slice: Slice,
    /// Whether inequalities keep the view in the silhouette's cell. By default they do in every
    /// form but the paper's.
    pub confine: Option<bool>,
}

impl Default for ExportOptions {
    fn default() -> Self {
        Self {
            silhouette: None,
            form: Form::default(),
            format: Format::default(),
            scale: Real::one(),
            scale_text: None,
            slice: Slice::default(),
            confine: None,
        }
    }
}

impl ExportOptions {
    fn scale_words(&self) -> String {
        self.scale_text.clone().unwrap_or_else(|| self.scale.to_string())
    }
}

/// A system that is ready to be written.
pub struct Export {
    document: Document,
    format: Format,
    form: Form,
    question: Containment,
    /// Whether no view of the silhouette fits the slice, so that the system is plainly false.
    pub is_void: bool,
}

impl Export {
    /// The system of the class that the options name or imply.
    pub fn of_class(solid: &Solid, all: &Silhouettes, options: &ExportOptions) -> Result<Self> {
        options.slice.validate()?;
        let class = match options.silhouette {
            Some(class) => class,
            None => implied_class(solid, all, &options.slice)?,
        };
        let options = ExportOptions { silhouette: Some(class), ..options.clone() };
        Self::new(solid, all.get(class)?, Reach::Class, &options)
    }

    /// The system of `silhouette`. The index in the options serves only to name it.
    pub fn new(
        solid: &Solid,
        silhouette: &Silhouette,
        reach: Reach,
        options: &ExportOptions,
    ) -> Result<Self> {
        let ExportOptions { form, slice, .. } = options;
        let confine = options.confine.unwrap_or(*form != Form::Paper);
        let question = Containment::new(solid, silhouette, reach, &options.scale, slice, confine)?;
        let (cycle, opposite_too) = (question.cycle.clone(), question.opposite_too);
        let (inequalities, chart) = match form {
            Form::Compact => {
                compact::build(question.clone()).map(|(system, chart)| (system, Some(chart)))?
            }
            _ => (paper::build(question.clone(), *form == Form::Reduced)?, None),
        };
        let sliced = slice.hole_view.is_some() || slice.plug_view.is_some();
        let expansion = Expansion::new(inequalities, *form != Form::Paper || sliced);
        let words = |view: &Option<Vec3>| view.as_ref().map(|v| v.each_ref().map(Real::to_string));
        let pose = chart.map(|chart| chart.formulas(&expansion));
        let facts = json!({
            "solid": solid.name(),
            "silhouette": options.silhouette,
            "cycle": cycle,
            "form": form,
            "scale": options.scale_words(),
            "hole_view": words(&slice.hole_view),
            "plug_view": words(&slice.plug_view),
            "confined": confine,
            "pose": pose,
        });
        let mut header = asked(solid, options, &cycle);
        header.extend(legend(*form, &expansion, opposite_too));
        header.extend(pose.iter().flat_map(compact::Formulas::lines));
        header.extend(meaning(reach, slice, confine));
        let document = Document { expansion, facts, header };
        Ok(Self {
            document,
            format: options.format,
            form: *form,
            question,
            is_void: cycle.is_empty(),
        })
    }

    /// Writes the system. Returns `false`, with only a part written, if the budget ran out.
    pub fn write(&self, out: &mut dyn Write, budget: Budget) -> Result<bool> {
        Ok(write::system(&self.document, self.format, out, budget)?)
    }

    /// The pose for one rational value of each unknown.
    pub fn pose(&self, values: &[Real]) -> Result<compact::Pose> {
        match self.form {
            Form::Compact => Ok(compact::build(self.question.clone())?.1.pose(values)),
            _ => paper::pose(self.question.clone(), values),
        }
    }

    pub fn variables(&self) -> Vec<&str> {
        self.document.expansion.variables()
    }

    /// The variables without the field's generator.
    pub fn unknowns(&self) -> &[String] {
        self.document.expansion.unknowns()
    }

    /// The inequalities in the unknowns, each a positive multiple of the one that is written.
    pub fn polynomials(&self) -> impl Iterator<Item = Poly> {
        self.document.expansion.system.polynomials()
    }

    /// The degree of the coefficients' field over the rationals.
    pub fn field_degree(&self) -> usize {
        let field = self.document.expansion.field.as_ref();
        field.map_or(1, |field| field.degree())
    }

    /// The size, without what defines the generator; `None` if the budget ran out.
    pub fn size(&self, budget: Budget) -> Option<Size> {
        let add = |sum: Size, size| (!budget.is_spent()).then(|| sum.and(size));
        self.document.expansion.sizes().try_fold(Size::default(), add)
    }
}

/// On a wall several classes share a hole view, and they all have the same system there.
fn implied_class(solid: &Solid, all: &Silhouettes, slice: &Slice) -> Result<usize> {
    let count = all.classes.len();
    if slice.hole_view.is_some() || count == 1 {
        for (class, silhouette) in all.classes.iter().enumerate() {
            if slice.meets(solid, silhouette)? {
                return Ok(class);
            }
        }
    }
    Err(Error::input(format!(
        "the solid has {count} silhouettes: choose one, from 0 to {}",
        count - 1
    )))
}

fn asked(solid: &Solid, options: &ExportOptions, cycle: &[usize]) -> Vec<String> {
    let form = match options.form {
        Form::Paper => "paper, steps 1 to 3 of Algorithm 4 in arXiv:2112.13754",
        Form::Reduced => "reduced, from Algorithm 4 in arXiv:2112.13754",
        Form::Compact => "compact",
    };
    // Python looks for an encoding in the first two lines, so the user's text comes later.
    let mut lines = vec![
        "Rupert's problem as strict polynomial inequalities, written by rupert.".to_owned(),
        format!("Form: {form}"),
        format!("Solid: {}", solid.name()),
        format!("Scale: {}", options.scale_words()),
    ];
    lines.extend(options.silhouette.map(|k| format!("Silhouette class: {k}")));
    let slice = &options.slice;
    for (name, view) in [("Hole", &slice.hole_view), ("Plug", &slice.plug_view)] {
        let line = |view: &Vec3| format!("{name} view: {}", view.iter().join(", "));
        lines.extend(view.as_ref().map(line));
    }
    lines.push(match cycle {
        [] => "The hole view does not have this silhouette, so the system is false.".to_owned(),
        _ => format!("Cycle: {}", cycle.iter().join(" ")),
    });
    lines
}

fn legend(form: Form, expansion: &Expansion, opposite_too: bool) -> Vec<String> {
    let has = |name: &str| expansion.unknowns().iter().any(|known| known == name);
    let lines = [
        (has("x"), "x, y: the shift of the plug's shadow"),
        (form != Form::Compact, "a: tan(alpha/2)"),
        (has("b1"), "b1, c1: tan(theta1/2), tan(phi1/2), of the plug"),
        (has("b2"), "b2, c2: tan(theta2/2), tan(phi2/2), of the hole"),
        (opposite_too, "A common factor lets the view be in the opposite cell too."),
    ];
    let shown = lines.into_iter().filter(|(shown, _)| *shown);
    let mut lines: Vec<_> = shown.map(|(_, line)| line.to_owned()).collect();
    if let Some(field) = &expansion.field {
        let value = Real::from_coefficients(Some(field), vec![0.into(), 1.into()]).decimal(12);
        lines.push(format!("{GENERATOR}: an algebraic number, about {value}"));
    }
    lines
}

fn meaning(reach: Reach, slice: &Slice, confine: bool) -> Vec<String> {
    let whose = match reach {
        Reach::Class => "this silhouette class",
        Reach::Cell => "this cycle",
    };
    let views = match (&slice.hole_view, &slice.plug_view) {
        (None, None) => "",
        (Some(_), Some(_)) => " and these views",
        _ => " and this view",
    };
    let sat = match confine || slice.hole_view.is_some() {
        true => format!("with {whose}{views}"),
        false if views.is_empty() => "perhaps with another silhouette".to_owned(),
        false => "with this view, perhaps with another silhouette".to_owned(),
    };
    vec![
        format!("sat: there is a passage at this scale, {sat}."),
        format!("unsat: there is no passage at this scale with {whose}{views}."),
        "dReal's delta-sat shows neither: it weakens strict inequalities.".to_owned(),
    ]
}
