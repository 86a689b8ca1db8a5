//! OpenSCAD: what stands around `polyhedron(…)`.
//!
//! A transform that keeps the shape is left out, so the solid stays in the frame of its points.
//! Anything else that makes or changes a shape is refused.

use super::list::Lists;
use super::syntax::{refusal, trimmed};
use super::token::{Kind, Tokens};
use crate::Result;
use itertools::Itertools;

const KEEPING: &str = "rotate translate mirror color hull render union scale";
const ADVICE: &str = "export the mesh as OFF or STL";

#[derive(Default)]
pub struct Scene<'a> {
    /// The assignments, and the calls of `polyhedron`.
    pub statements: Vec<Tokens<'a>>,
    pub solids: Vec<Tokens<'a>>,
    /// The calls that were left out.
    pub transforms: Vec<Tokens<'a>>,
    /// The bodies of the modules that have not been called.
    modules: Vec<(&'a str, Tokens<'a>)>,
}

impl<'a> Scene<'a> {
    pub fn of(tokens: Tokens<'a>) -> Result<Self> {
        let mut scene = Self::default();
        scene.block(tokens)?;
        // A library only defines its solid.
        if scene.solids.is_empty()
            && let [(_, body)] = scene.modules[..]
        {
            scene.block(body)?;
        }
        match scene.solids[..] {
            [_, second, ..] => Err(refusal(second, &format!("is a second solid; {ADVICE}"))),
            _ => Ok(scene),
        }
    }

    fn block(&mut self, tokens: Tokens<'a>) -> Result<()> {
        let statements =
            tokens.split_inclusive(|token| token.is("; {")).map(|part| trimmed(part, ";"));
        let (modules, others): (Vec<_>, Vec<_>) =
            statements.filter(|part| !part.is_empty()).partition(|part| part[0].is("module"));
        for module in modules {
            match module {
                [_, name, parameters, body @ ..]
                    if parameters.is("(") && parameters.inner.is_empty() =>
                {
                    self.modules.push((name.text, body))
                }
                _ => return Err(refusal(module, &format!("has parameters; {ADVICE}"))),
            }
        }
        others.into_iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, mut tokens: Tokens<'a>) -> Result<()> {
        while let [name, arguments, child @ ..] = tokens
            && name.is(KEEPING)
            && arguments.is("(")
        {
            self.transforms.push(&tokens[..2]);
            tokens = trimmed(child, ";");
        }
        match trimmed(tokens, ";") {
            [] => {}
            [block] if block.is("{") => self.block(&block.inner)?,
            [name, sign, ..] if name.kind == Kind::Word && sign.is("=") => {
                self.statements.push(tokens)
            }
            [name, _] if name.is("echo") => {}
            call @ [name, _] if name.is("polyhedron") => self.solids.push(call),
            call => {
                let is_called = |(name, _): &(&str, _)| matches!(call, [own, none] if own.is(name) && none.inner.is_empty());
                let unread = || {
                    refusal(call, &format!("is a part of OpenSCAD that is not applied; {ADVICE}"))
                };
                let (_, body) = self
                    .modules
                    .remove(self.modules.iter().position(is_called).ok_or_else(unread)?);
                self.block(body)?
            }
        }
        Ok(())
    }

    /// The factors of the calls of `scale`, which have to turn out to be numbers.
    pub fn factors(&self, lists: &mut Lists<'a>) -> Result<Vec<(Tokens<'a>, String)>> {
        let factor = |call: &Tokens<'a>| {
            let arguments = lists.items(&call[1])?;
            let cells = arguments.iter().flat_map(|argument| argument.cells()).collect_vec();
            match cells.iter().map(|cell| &cell.text).all_equal_value() {
                Ok(text) if arguments.len() == 1 && cells.len() != 2 => Ok((*call, text.clone())),
                _ => {
                    Err(refusal(call, &format!("changes the shape, and is not applied; {ADVICE}")))
                }
            }
        };
        self.transforms.iter().filter(|call| call[0].is("scale")).map(factor).collect()
    }
}
