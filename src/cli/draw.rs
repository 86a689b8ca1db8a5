//! The `draw` command: pictures and models of a solid or a certificate.

use super::check::verifier;
use super::common::{Reading, Status, note, positive};
use super::deadline::Limits;
use super::output::Force;
use crate::budget::Budget;
use crate::certificate::Passage;
use crate::draw::{self, Nesting};
use crate::number::Real;
use crate::search::{self, Shape};
use crate::silhouette::{ListedSolid, Silhouettes};
use crate::touch::Summit;
use crate::{Answer, Error, ErrorKind, Number, Question, Result, Solid, Verdict};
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

/// The cells grow with the square of the faces, and past this none would get a pixel.
const MAX_FACES: usize = 512;
const MAX_TILES: usize = 2000;

fn size(text: &str) -> Result<f64> {
    match positive(text)?.to_f64() {
        size if (1e-6..=1e9).contains(&size) => Ok(size),
        _ => Err(Error::input("expected a size from 1e-6 to 1e9")),
    }
}

impl Args {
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
            (Some("stl" | "svg") | None, picture) => Ok(picture),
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
    let is_certificate = crate::encode::is_certificate(Path::new(&args.source));
    let (solid, answer) = if is_certificate {
        if args.scale.is_some() {
            return Err(Error::input("a certificate has its own scale; leave out --scale"));
        }
        let answer = verifier(budget).file(&args.source)?;
        (Solid::new(&answer.conclusion.subject(), answer.vertices())?.listed, answer)
    } else {
        let solid = Solid::loaded(args.reading.load(&args.source)?);
        let mut question = Question::new(&solid).seed(args.limits.seed);
        match asked {
            Some(Picture::Silhouettes) => {
                let all = few_silhouettes(&solid.listed, budget)?;
                return Ok((sheet(&solid.listed, all, &[], "")?.into_bytes(), Status::Done));
            }
            Some(Picture::Views) => {
                few_silhouettes(&solid.listed, Budget::default())?;
                question = question.each_silhouette();
            }
            _ => {}
        }
        question = args.scale.iter().cloned().fold(question, Question::scale);
        let answer = budget.remaining().into_iter().fold(question, Question::timeout).decide()?;
        (solid.listed, answer)
    };

    let passage = answer.conclusion.passage.as_ref();
    let shows_views = passage.is_none() && solid.faces().len() <= MAX_FACES;
    let picture = asked.unwrap_or(if shows_views { Picture::Views } else { Picture::Passage });
    if matches!(picture, Picture::Views | Picture::Silhouettes) {
        // Running out of time while deciding still leaves something to draw.
        let silhouettes = few_silhouettes(&solid, Budget::default())?;
        let verdicts = verdicts(&answer, silhouettes.classes.len());
        let view = passage.map(|p| search::direction(&p.view.clone().map(Real::from)));
        let findings = answer.findings();
        let stalls =
            Vec::from_iter(findings.iter().flat_map(|f| f.stalls()).map(|stall| stall.view));
        let scale = answer.scale().words();
        let svg = match picture {
            Picture::Views => draw::sphere(&solid, silhouettes, &verdicts, &scale, &stalls, view),
            _ => sheet(&solid, silhouettes, &verdicts, &scale)?,
        };
        let is_open = !is_certificate && verdicts.contains(&Verdict::Undecided);
        return Ok((svg.into_bytes(), if is_open { Status::Undecided } else { Status::Done }));
    }
    let passage = passage.ok_or_else(|| no_passage(&answer, is_certificate))?;
    if picture == Picture::Contacts {
        let seed = (!is_certificate).then_some(args.limits.seed);
        return Ok((contacts(&solid, passage, seed, budget)?.into_bytes(), Status::Done));
    }
    let nesting = if is_certificate {
        Nesting::new(&solid, passage, None)
    } else {
        let widest = widest(&solid, passage, args.limits.seed, budget);
        Nesting::new(&solid, &widest, Some(&answer.scale().value))
    };
    let bytes = match picture {
        Picture::Hole => {
            let model = draw::hole_model(&nesting, args.size / 2.0)?;
            let wall = draw::thinnest_wall(&nesting, args.size / 2.0);
            let places = (1.0 - wall.log10().floor()).clamp(0.0, 15.0) as usize;
            note(format_args!("note: the thinnest wall is about {wall:.places$} mm"));
            model
        }
        Picture::Plug => draw::plug_model(&nesting, args.size / 2.0)?,
        _ => draw::passage(&nesting).into_bytes(),
    };
    Ok((bytes, Status::Done))
}

fn few_silhouettes(solid: &ListedSolid, budget: Budget) -> Result<&Silhouettes> {
    match solid.faces().len() {
        ..=MAX_FACES => solid.silhouettes(budget),
        faces => Err(Error::input(format!(
            "{} has {faces} faces; silhouettes are drawn for at most {MAX_FACES}",
            solid.name()
        ))),
    }
}

fn sheet(
    solid: &ListedSolid,
    silhouettes: &Silhouettes,
    verdicts: &[Verdict],
    scale: &str,
) -> Result<String> {
    match silhouettes.classes.len() {
        ..=MAX_TILES => Ok(draw::sheet(solid, silhouettes, verdicts, scale)),
        count => Err(Error::input(format!(
            "{} has {count} silhouettes; a sheet holds {MAX_TILES}",
            solid.name()
        ))),
    }
}

/// The verdict on all the views of each silhouette.
fn verdicts(answer: &Answer, count: usize) -> Vec<Verdict> {
    if answer.verdict() == Verdict::NoPassage && answer.is_about_all_views() {
        return vec![Verdict::NoPassage; count];
    }
    // A slice with no passage says nothing about a whole cell.
    let is_sliced = answer.scope().hole_view.is_some() || answer.scope().plug_view.is_some();
    let mut verdicts = vec![Verdict::Undecided; count];
    for (index, verdict) in answer.silhouettes() {
        if verdict == Verdict::Passage || !is_sliced {
            verdicts[index] = verdict;
        }
    }
    verdicts
}

fn no_passage(answer: &Answer, is_certificate: bool) -> Error {
    let (kind, cause) = match answer.verdict() {
        _ if is_certificate => (ErrorKind::Input, "the certificate holds no passage".into()),
        Verdict::Undecided => {
            (ErrorKind::Unfinished, format!("{answer}, so there is no passage to draw"))
        }
        _ => (ErrorKind::Input, answer.to_string()),
    };
    Error::new(kind, format!("{cause}; `--picture views` shows what is known, as SVG"))
}

/// The top of the passage's hill, and with a seed the tops of higher and higher hills that a short
/// search finds. Each is higher by at least this share of its distance from scale 1.
fn tops(
    shape: &Shape,
    passage: &Passage,
    (seed, share): (Option<u64>, f64),
    budget: Budget,
) -> impl Iterator<Item = search::Pose> {
    let view = search::direction(&passage.view.clone().map(Real::from));
    let quaternion = search::direction(&passage.quaternion.clone().map(Real::from));
    let start = search::improve(shape, &search::fit(shape, view, quaternion), &[]);
    let better = move |best: &search::Pose| {
        let goal = best.scale + share * (best.scale - 1.0).abs() + 1e-12;
        search::prefilter(shape, goal, &[], seed?, budget)
    };
    std::iter::successors(Some(start), better)
}

/// The passage of the largest scale that a short search finds: it leaves the thickest walls.
fn widest(solid: &ListedSolid, passage: &Passage, seed: u64, budget: Budget) -> Passage {
    let best = tops(&Shape::new(solid), passage, (Some(seed), 0.01), budget).take(8).last();
    let top = best.and_then(|best| search::exact_at_top(solid, &best));
    top.filter(|top| top.scale > passage.scale).unwrap_or_else(|| passage.clone())
}

/// The picture of the highest of the [`tops`].
fn contacts(
    solid: &ListedSolid,
    passage: &Passage,
    seed: Option<u64>,
    budget: Budget,
) -> Result<String> {
    let shape = Shape::new(solid);
    let picture = tops(&shape, passage, (seed, 0.0), budget).last().and_then(|top| {
        let mut summit = Summit::near(solid.centred(), &shape, &[], None, &top, Budget::default())?;
        let below = Real::from_f64(summit.pose().scale * (1.0 - 1e-15));
        let nesting = Nesting::new(solid, &summit.passage(solid, &below)?, None);
        Some(draw::contacts(&nesting, &summit.contacts()))
    });
    let cause = "the contacts of the best pose were not found; `--picture passage` shows its gaps";
    picture.ok_or_else(|| Error::new(ErrorKind::Unfinished, cause))
}
