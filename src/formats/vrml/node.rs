//! The nodes of a scene, from the text of VRML 1 or 2 or from X3D's XML.
//!
//! ```text
//! node  = [DEF name] Type { (field | node)* }  |  USE name  |  NULL
//! field = name (value* | node | [ (value | node)* ])
//! ```
//!
//! Commas are space, and `#` begins a comment outside strings (ISO/IEC 14772-1, annex A).

use crate::Result;
use crate::algebra::number::expression::excerpt;
use crate::formats::file::{fault, pattern};
use crate::formats::xml;
use itertools::Itertools;
use std::iter::Peekable;

const MAX_DEPTH: usize = 100;

/// A word, with its line.
pub type Word<'a> = (usize, &'a str);

#[derive(Default)]
pub struct Node<'a> {
    pub line: usize,
    /// Its type, or `USE` for a further instance of the node of that `name`.
    pub kind: &'a str,
    pub name: Option<&'a str>,
    /// The fields that hold values. The nodes in any field are its `children`.
    pub fields: Vec<(&'a str, Vec<Word<'a>>)>,
    pub children: Vec<Node<'a>>,
}

impl<'a> Node<'a> {
    pub fn field(&self, name: &str) -> &[Word<'a>] {
        self.fields.iter().find(|field| field.0 == name).map_or(&[], |field| &field.1)
    }

    pub fn of_xml(element: roxmltree::Node<'a, '_>, lines: &xml::Lines) -> Self {
        let line = lines.line(element);
        let words = |text: &'a str| {
            text.split([' ', '\t', '\n', ','])
                .filter(|word| !word.is_empty())
                .map(|word| (line, word))
                .collect()
        };
        let used = element.attribute("USE");
        Self {
            line,
            kind: used.map_or(element.tag_name().name(), |_| "USE"),
            name: used.or(element.attribute("DEF")),
            fields: element
                .attributes()
                .map(|field| (field.name(), words(field.value())))
                .collect(),
            children: element
                .children()
                .filter(|child| child.is_element())
                .map(|child| Self::of_xml(child, lines))
                .collect(),
        }
    }

    /// A group of all the nodes in a text.
    pub fn of_text(text: &'a str) -> Result<Self> {
        let mut scene = Self { line: 1, kind: "Group", ..Self::default() };
        let mut words = words(text).into_iter().peekable();
        while let Some(first) = words.next() {
            // X3D's classic encoding begins with these.
            match first.1 {
                "PROFILE" | "COMPONENT" => drop(words.next()),
                "META" => drop(words.nth(1)),
                _ => scene.children.extend(node(first, &mut words, 0)?),
            }
        }
        Ok(scene)
    }
}

fn words(text: &str) -> Vec<Word<'_>> {
    let (mut all, mut rest, mut line) = (Vec::new(), text, 1);
    while let Some(first) = rest.chars().next() {
        let is_end = |c: char| c.is_whitespace() || ",[]{}#\"".contains(c);
        let length = match first {
            '#' => rest.find('\n').unwrap_or(rest.len()),
            '"' => {
                pattern!(r#"^"(\\.|[^"\\])*""#).find(rest).map_or(rest.len(), |found| found.end())
            }
            _ if is_end(first) => first.len_utf8(),
            _ => rest.find(is_end).unwrap_or(rest.len()),
        };
        all.extend(
            (!first.is_whitespace() && !",#".contains(first)).then(|| (line, &rest[..length])),
        );
        (line, rest) = (line + rest[..length].matches('\n').count(), &rest[length..]);
    }
    all
}

type Words<'a> = Peekable<std::vec::IntoIter<Word<'a>>>;

fn next<'a>(words: &mut Words<'a>, line: usize) -> Result<Word<'a>> {
    words.next().map_or_else(|| fault(line, "the file ends within this node"), Ok)
}

/// Whether a word begins a node, given the one after it.
fn begins_node(word: &str, words: &mut Words) -> bool {
    ["DEF", "USE", "NULL"].contains(&word) || words.peek().is_some_and(|next| next.1 == "{")
}

/// The node that begins with the word `first`, unless that is `NULL`.
fn node<'a>(
    (line, first): Word<'a>,
    words: &mut Words<'a>,
    depth: usize,
) -> Result<Option<Node<'a>>> {
    let mut node = Node { line, kind: first, ..Node::default() };
    match first {
        "NULL" => return Ok(None),
        "USE" => return Ok(Some(Node { name: Some(next(words, line)?.1), ..node })),
        "DEF" => (node.name, node.kind) = (Some(next(words, line)?.1), next(words, line)?.1),
        _ => {}
    }
    if words.next().is_none_or(|brace| brace.1 != "{") || depth > MAX_DEPTH {
        return fault(
            line,
            format!(
                "`{}` is no node that is read; export the mesh as OFF or STL",
                excerpt(node.kind)
            ),
        );
    }
    let mut is_in_list = false;
    loop {
        let word @ (at, text) = next(words, line)?;
        let is_name =
            !is_in_list && text.starts_with(char::is_lowercase) && !["nan", "inf"].contains(&text);
        match (text, node.fields.last_mut()) {
            ("}", _) if !is_in_list => break,
            ("[", Some((_, values))) if !is_in_list && values.is_empty() => is_in_list = true,
            ("]", _) if is_in_list => {
                (is_in_list, node.fields) = (false, [node.fields, vec![("", Vec::new())]].concat())
            }
            _ if !"[]{}".contains(text) && begins_node(text, words) => {
                node.children.extend(self::node(word, words, depth + 1)?)
            }
            _ if is_name => node.fields.push((text, Vec::new())),
            (_, Some((name, values))) if !name.is_empty() && !"[]{}".contains(text) => {
                values.push(word)
            }
            _ => return fault(at, format!("`{}` belongs to no field", excerpt(text))),
        }
    }
    match node
        .fields
        .iter()
        .map(|field| field.0)
        .filter(|name| !name.is_empty())
        .duplicates()
        .next()
    {
        Some(name) => fault(line, format!("the node has `{}` twice", excerpt(name))),
        None => Ok(Some(node)),
    }
}
