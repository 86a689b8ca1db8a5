//! The `draw` command: pictures and models of a solid or a certificate.

use super::check::verifier;
use super::common::{Status, note, positive};
use super::deadline::Limits;
use super::input::{Input, Reading};
use super::output::Force;
use crate::api::{self, Drawing};
use crate::budget::Budget;
use crate::{Answer, Error, ErrorKind, Number, Question, Result, Verdict};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// A catalogue name, a file with a solid, or a certificate
    #[arg(value_name = "SOLID|CERTIFICATE")]
    source: String,
    #[command(flatten)]
    reading: Reading,
    /// The .svg or .stl file to write; `-` is standard output
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    force: Force,
    /// What to draw [default: hole for .stl; for .svg the passage, or the views if there is none]
    #[arg(long, value_enum)]
    picture: Option<Picture>,
    /// Only this silhouette: alone and large, or with --picture passage or an STL, a passage that has it
    #[arg(long, value_name = "K")]
    silhouette: Option<usize>,
    /// The heading of an SVG [default: the solid's name]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    /// Write their numbers at the vertices, as `info` lists them
    #[arg(long)]
    vertex_numbers: bool,
    /// Enlarge the plug by this exact factor [default: 1, or the certificate's]
    #[arg(long, value_name = "MU", value_parser = positive, allow_hyphen_values = true)]
    scale: Option<Number>,
    /// Twice the radius of an STL model, in millimetres
    #[arg(long, value_name = "MM", default_value = "100", value_parser = size, allow_hyphen_values = true)]
    size: f64,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Picture {
    /// SVG: the two shadows, with the tightest places enlarged
    Passage,
    /// SVG: the best pose, with the places where the two shadows touch
    Contacts,
    /// SVG: the sphere of views, with its cells coloured by verdict
    Views,
    /// SVG: one view of the solid for each silhouette
    Silhouettes,
    /// STL: the solid with its tunnel cut
    Hole,
    /// STL: the copy that goes through the tunnel
    Plug,
}

fn size(text: &str) -> Result<f64> {
    match positive(text)?.to_f64() {
        size if (1e-6..=1e9).contains(&size) => Ok(size),
        _ => Err(Error::input("expected a size from 1e-6 to 1e9")),
    }
}

impl Args {
    fn captions(&self) -> crate::Picture {
        let picture = self.title.iter().fold(crate::Picture::new(), crate::Picture::title);
        let picture = self.silhouette.into_iter().fold(picture, crate::Picture::silhouette);
        if self.vertex_numbers { picture.vertex_numbers() } else { picture }
    }

    /// The picture that the flag or the file's extension asks for.
    fn picture(&self) -> Result<Option<Picture>> {
        let extension = self.output.extension().map(|text| text.to_string_lossy().to_lowercase());
        let is_model = matches!(self.picture, Some(Picture::Hole | Picture::Plug));
        match (extension.as_deref(), self.picture) {
            (Some("stl"), None) => Ok(Some(Picture::Hole)),
            (Some("stl"), _) if !is_model => {
                Err(Error::input("that --picture is an SVG, but the file ends in .stl"))
            }
            (Some("svg"), _) if is_model => {
                Err(Error::input("that --picture is an STL, but the file ends in .svg"))
            }
            (_, Some(Picture::Views | Picture::Contacts)) if self.silhouette.is_some() => {
                Err(Error::input("that --picture is of all views; leave out --silhouette"))
            }
            (Some("stl" | "svg") | None, picture) => {
                Ok(picture.or(self.silhouette.map(|_| Picture::Silhouettes)))
            }
            (Some(other), _) => {
                Err(Error::input(format!("`draw` writes .svg and .stl, not .{other}")))
            }
        }
    }
}

pub fn run(args: &'static Args) -> Result<Status> {
    let (asked, target) = (args.picture()?, args.force.target(&args.output, &args.source)?);
    let (bytes, status) = args.limits.run(move |budget| render(args, asked, budget))?;
    target.offer(|out| Ok(out.write_all(&bytes)?))?;
    if status == Status::Undecided {
        note("note: the grey silhouettes are undecided");
    }
    Ok(status)
}

fn render(args: &Args, asked: Option<Picture>, budget: Budget) -> Result<(Vec<u8>, Status)> {
    let is_certificate = api::is_certificate(Path::new(&args.source)) && args.reading.is_plain();
    let drawing = if is_certificate {
        if args.scale.is_some() {
            return Err(Error::input("a certificate has its own scale; leave out --scale"));
        }
        Drawing::of_answer(
            verifier(budget).file(&args.source)?,
            args.captions(),
            args.limits.seed,
            budget,
        )?
    } else {
        let (solid, scale) = (
            args.reading.load(&Input::named(&args.source))?,
            args.scale.clone().unwrap_or(1.into()),
        );
        if asked == Some(Picture::Silhouettes) {
            return Ok((args.captions().sheet(&solid, &[], &scale, budget)?.into(), Status::Done));
        }
        let is_each = asked == Some(Picture::Views);
        if is_each {
            solid.drawable(Budget::default())?;
        }
        let question = args.limits.question(&solid, budget).scale(scale);
        let question = args.silhouette.into_iter().fold(question, Question::silhouette);
        let answer = if is_each { question.each_silhouette() } else { question }.decide()?;
        Drawing {
            solid,
            answer,
            picture: args.captions(),
            keeps_passage: args.silhouette.is_some(),
            seed: args.limits.seed,
            budget,
        }
    };
    let Drawing { solid, answer, .. } = &drawing;
    let shows_views = answer.passage().is_none() && solid.has_few_faces();
    let picture = asked.unwrap_or(if shows_views { Picture::Views } else { Picture::Passage });
    let passage = match args.silhouette {
        Some(index) => {
            answer.findings().iter().find(|f| f.index == index).and_then(|f| f.passage().cloned())
        }
        None => answer.passage(),
    };
    let passage = || passage.ok_or_else(|| no_passage(answer, is_certificate));
    let no_contacts =
        "the contacts of the best pose were not found; `--picture passage` shows its gaps";
    let bytes = match picture {
        Picture::Views => drawing.views()?.into(),
        Picture::Silhouettes => {
            drawing.picture.sheet(solid, &drawing.verdicts()?, &answer.scale(), budget)?.into()
        }
        Picture::Passage => drawing.passage(&passage()?).into(),
        Picture::Contacts => drawing
            .contacts(&passage()?)
            .ok_or(Error::new(ErrorKind::Unfinished, no_contacts))?
            .into(),
        Picture::Plug => drawing.plug(&passage()?, args.size / 2.0)?,
        Picture::Hole => {
            let (model, wall) = drawing.hole(&passage()?, args.size / 2.0)?;
            let places = (1.0 - wall.log10().floor()).clamp(0.0, 15.0) as usize;
            note(format_args!("note: the thinnest wall is about {wall:.places$} mm"));
            model
        }
    };
    let is_open = picture == Picture::Views
        && !is_certificate
        && drawing.verdicts()?.contains(&Verdict::Undecided);
    Ok((bytes, if is_open { Status::Undecided } else { Status::Done }))
}

fn no_passage(answer: &Answer, is_certificate: bool) -> Error {
    let (kind, cause) = match answer.verdict() {
        _ if is_certificate => {
            (ErrorKind::Input, "the certificate holds no passage for these views".into())
        }
        Verdict::Undecided => {
            (ErrorKind::Unfinished, format!("{answer}, so there is no passage to draw"))
        }
        _ => (ErrorKind::Input, answer.to_string()),
    };
    Error::new(kind, format!("{cause}; `--picture views` shows what is known, as SVG"))
}
