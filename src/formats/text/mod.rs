//! Free text: rows of coordinates, lists in brackets, sentences, and definitions of constants.
//!
//! One reader takes all of them, since files mix them. It accounts for every token: what it does not
//! understand is refused, unless it cannot affect the points. It goes in stages:
//!
//! 1. `token` cuts the text up, as far as its `language` is certain, and `syntax` makes statements.
//! 2. The definitions of `constants` are taken and evaluated, in our `spelling`.
//! 3. Each other statement is a line of a `table`, or goes to `script`, which reads a `list` to a `value`
//!    and finds the rows in that `record`. Or `stated` spells out signs and permutations.
//! 4. `choice` picks a block of rows, `vertices` the rows, and each `cell` is evaluated.

mod cell;
mod choice;
mod constants;
mod faces;
mod function;
mod language;
mod list;
mod record;
mod roots;
mod row;
mod scad;
mod script;
mod spelling;
mod stated;
mod syntax;
mod table;
mod token;
mod value;
mod vertices;

pub use value::Value;

use super::file::{File, at_line, fault, line_at, pattern};
use super::mesh::{MAX_POINTS, Mesh};
use crate::algebra::number::Real;
use crate::algebra::number::expression::excerpt;
use crate::solid::catalogue;
use crate::{Error, Result};
use constants::Constants;
use itertools::Itertools;
use language::Language;
use list::Lists;
use script::{CONTROL, Script};
use spelling::Speller;
use syntax::{any, line, not_run, refusal, shown, trimmed};
use table::{ABRIDGED, Table};
use token::{Kind, Token, Tokens};

/// The first word of the exact format that `info` writes. Its version follows.
pub const SIGNATURE: &str = "rupert-solid";
pub const VERSION: &str = "1";

/// Calls `read` with the tree of a text that is one list, such as JSON.
pub fn with_tree<T>(text: &str, read: impl FnOnce(&Value) -> Result<T>) -> Result<T> {
    let (language, tokens) = (Language::default(), token::tokens(text, None)?);
    read(&Lists::new(&language).value(trimmed(&tokens, ""))?)
}

pub fn read(file: &File) -> Result<Mesh> {
    if let Some(error) = &file.not_text {
        return Err(error.clone());
    }
    let language = &Language::of(&file.text, &file.extension);
    let tokens = &token::tokens(&file.text, Some(language))?;
    let scene = language.is_openscad.then(|| scad::Scene::of(tokens)).transpose()?;
    let statements = match &scene {
        Some(scene) => [&scene.statements[..], &scene.solids].concat(),
        None => syntax::statements(tokens),
    };
    let (mut script, mut names) =
        (Script::new(Lists::new(language)), Constants::new(Speller { language }));
    let (mut mesh, mut others) =
        (Mesh { scope: file.scope.clone(), ..Mesh::default() }, Vec::new());
    for statement in statements {
        if !is_preamble(statement)? && !script.declare(statement, &mut names)? {
            others.push(statement);
        }
    }
    names.evaluate(&mut mesh.scope)?;
    mesh.notes.append(&mut names.notes);
    let mut others = printed(others, &file.text)?;
    let count =
        others.iter().skip(1).rev().take_while(|line| catalogue::is_step(&shown(line))).count();
    let steps = others.split_off(others.len() - count);

    let mut reader = Reader { text: &file.text, script, names, mesh };
    let has_list = if stated::recognises(&others) {
        reader.sentences(&others)?
    } else {
        reader.rows(&others)?
    };
    let Reader { mut script, names, mut mesh, .. } = reader;
    script.pass_over(&names, has_list, &mut mesh)?;
    if let Some(scene) = scene {
        for (call, factor) in scene.factors(&mut script.lists)? {
            cell::number(&factor, line(call), &names, &mut mesh)?
                .recip()
                .ok_or_else(|| not_run(call))?;
        }
        let note = |call: &Tokens| {
            format!("line {}: `{}` keeps the shape, and was left out", line(call), call[0].text)
        };
        mesh.notes.extend(scene.transforms.iter().map(note));
    }
    if !steps.is_empty() {
        let steps = steps.iter().map(|step| (line(step), shown(step))).collect_vec();
        mesh.points = catalogue::apply(&steps, mesh.points, mesh.scope.clone(), MAX_POINTS)?;
        mesh.faces.clear();
    }
    Ok(mesh)
}

/// Whether a statement is there only for the program that reads the file, or is a string on its own.
fn is_preamble(statement: Tokens) -> Result<bool> {
    if statement[0].kind == Kind::Number || statement[0].kind == Kind::Group {
        return Ok(false);
    }
    let text = shown(statement);
    if let Some(version) = text.strip_prefix(SIGNATURE).map(str::trim).filter(|v| *v != VERSION) {
        let cause = format!(
            "this is version `{}` of the format, and this program reads version {VERSION}",
            excerpt(version)
        );
        return fault(line(statement), cause);
    }
    let marks = pattern!(
        r#"(?s)^(rupert-solid|import [A-Za-z]|from \S+ import |using [A-Za-z]|use application|(library|with)\(\w+\):?$|```\w*$|""".*"""$|'''.*'''$|(?i:where:?;?$|"?sep=.?"?$))"#
    );
    Ok(marks.is_match(&text))
}

/// The statements that count. In a transcript those are what the program printed, if it printed anything.
/// That has to be whole.
fn printed<'a>(mut statements: Vec<Tokens<'a>>, text: &str) -> Result<Vec<Tokens<'a>>> {
    let has_number = |statement: &Tokens| any(statement, &|token| token.kind == Kind::Number);
    if let Some(last) =
        statements.iter().rposition(|statement| !statement[0].is_input && has_number(statement))
        && statements.iter().any(|statement| statement[0].is_input)
    {
        let later = statements.split_off(last + 1);
        if let Some(input) =
            later.iter().find(|statement| statement[0].is_input && has_number(statement))
        {
            return Err(not_run(input));
        }
        statements.retain(|statement| !statement[0].is_input);
    }
    let admission = pattern!(
        r"(?i)\d (more rows|rows? omitted)|reached .?getOption|output (is |was )?truncated|truncated output|<<\d+>>"
    );
    let may_admit = ["rows", "getOption", "utput", "<<"].iter().any(|mark| text.contains(mark));
    if let Some(found) = may_admit.then(|| admission.find(text)).flatten() {
        return fault(line_at(text, found.start()), format!("`{}` {ABRIDGED}", found.as_str()));
    }
    // A title may trail off in dots.
    for statement in statements.iter().skip_while(|statement| !has_number(statement)) {
        if let Some(dots) = dots(statement) {
            return Err(refusal(std::slice::from_ref(dots), ABRIDGED));
        }
    }
    Ok(statements)
}

fn dots<'a>(tokens: Tokens<'a>) -> Option<&'a Token<'a>> {
    tokens
        .iter()
        .find_map(|token| if token.is("... … ⋮ ⋯") { Some(token) } else { dots(&token.inner) })
}

struct Reader<'a> {
    text: &'a str,
    script: Script<'a>,
    names: Constants<'a>,
    mesh: Mesh,
}

impl<'a> Reader<'a> {
    /// Reads statements with signs and permutations. They are no one list.
    fn sentences(&mut self, statements: &[Tokens<'a>]) -> Result<bool> {
        let Self { text, script, names, mesh } = self;
        let rows = stated::rows(statements, &mut script.lists, names, mesh)?;
        cell::add_points(&rows, names, mesh)?;
        if let Some(at) = text
            .find("ermut")
            .filter(|_| !statements.iter().any(|line| shown(line).contains("ermut")))
        {
            mesh.notes.push(format!(
                "line {}: permutations in a comment are not applied",
                line_at(text, at)
            ));
        }
        let mut seen = std::collections::BTreeSet::new();
        Real::unify(mesh.points.iter_mut().flatten())?;
        mesh.points.retain(|point| seen.insert(point.clone()));
        Ok(false)
    }

    /// Reads tables and lists, and says whether the vertices are one list.
    fn rows(&mut self, statements: &[Tokens<'a>]) -> Result<bool> {
        let mut table = Table::default();
        for &statement in statements {
            if table.layout(statement, &self.names)? {
            } else if matches!(statement, [dash, next, ..] if dash.is("-") && next.is_spaced) {
                return Err(refusal(
                    statement,
                    "may have a bullet or a minus sign; drop the dash, or the space",
                ));
            } else if self.is_title(statement, &table) {
                self.title(statement)?;
            } else if !table.claims(statement) && self.script.claims(statement) {
                self.script.statement(statement, &mut table, &mut self.mesh)?;
            } else {
                table.row(statement, &self.names)?;
            }
        }
        let Self { text, names, mesh, .. } = self;
        let (block, faces) = choice::one_block(table.blocks, mesh)?;
        if let Some(first) = statements.first().filter(|_| block.rows.is_empty()) {
            let cause =
                format!("no vertices were found; the text begins `{}`", excerpt(&shown(first)));
            return Err(at_line(line(first))(Error::input(cause)));
        }
        let (is_list, mut chooser) = (block.is_list, vertices::Chooser { text, mesh, faces });
        let (rows, faces) = (chooser.vertices(block, names)?, chooser.faces);
        cell::add_points(&rows, names, mesh)?;
        // Faces count from 1 if they name the last vertex by the number of vertices.
        let count = mesh.points.len();
        let start = usize::from(faces.iter().flatten().max() == Some(&count));
        for face in faces {
            mesh.add_face(face.iter().map(|index| index.wrapping_sub(start)).collect(), count)?;
        }
        Ok(is_list)
    }

    /// Whether a line is words. It may have brackets, but no coordinates in them unless it describes
    /// the list below by its signs or permutations.
    fn is_title(&self, line: Tokens, table: &Table) -> bool {
        let has_triple = |group: &Token| {
            group
                .inner
                .iter()
                .filter(|token| matches!(token.kind, Kind::Number | Kind::Group))
                .count()
                > 2
        };
        let is_code = line.iter().any(|token| token.is(syntax::ASSIGNING))
            && self.script.claims(line)
            || line.len() == 2 && line[1].is("( [") && !line[1].is_spaced;
        !table.has_rows
            && !is_code
            && table.is_title(line, &self.names)
            && (!any(line, &has_triple) || stated::is_marked(&shown(line)))
    }

    /// Passes over a title, unless it may be an instruction.
    fn title(&mut self, title: Tokens) -> Result<()> {
        let text = shown(title);
        let is_control = title[0].is(CONTROL)
            && (text.ends_with(':')
                || any(title, &|token| !matches!(token.kind, Kind::Word | Kind::Number)));
        let is_step = title[0].is("under orbit")
            || text == "dual"
            || text.strip_prefix("from ").is_some_and(catalogue::has);
        if is_step
            || pattern!(r"(?i)^(the )?(dual|polar)( \w+)? of( (this|these|the following)\b.*)?:?$")
                .is_match(&text)
        {
            return Err(refusal(
                title,
                "is a step before the points; write `orbit` before each point, and other steps after them",
            ));
        } else if is_control
            || pattern!(
                r"(?i)\b(and|plus|with) (the|their|its) (antipod|negati|opposite|reflection|mirror)"
            )
            .is_match(&text)
        {
            return Err(not_run(title));
        }
        // It may be a vertex gone wrong, if it has three cells or more, one short or no word.
        let cells = syntax::cells(title)
            .into_iter()
            .map(shown)
            .filter(|cell| !cell.is_empty())
            .collect_vec();
        let is_odd = |cell: &String| {
            cell.len() <= 2 || !cell.starts_with(|c: char| c.is_alphabetic() || c == '(')
        };
        if cells.len() >= 3 && cells.iter().any(is_odd)
            || pattern!(r"(?i)^(scale|stretch|multiply)\b").is_match(&text)
        {
            self.mesh.skip(line(title), &text, "as a title");
        }
        Ok(())
    }
}
