//! Parses XML, for the formats that are written in it.

use crate::{Error, Result};
use roxmltree::{Document, Node, ParsingOptions};

/// The deepest nesting of elements. The parser recurses.
const MAX_DEPTH: usize = 100;

pub fn parse(text: &str) -> Result<Document<'_>> {
    let mut depth = 0usize;
    for tag in text.split('<').skip(1).filter(|tag| !tag.starts_with(['!', '?'])) {
        let is_empty = tag.rsplit_once('>').is_some_and(|(inside, _)| inside.ends_with('/'));
        depth = if tag.starts_with('/') {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!is_empty)
        };
        super::file::at_most(MAX_DEPTH, "levels of XML", depth)?;
    }
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(text.trim_start(), options)
        .map_err(|error| Error::input(format!("the XML is malformed: {error}")))
}

/// Finds the lines of a document's nodes.
pub struct Lines(Vec<usize>);

impl Lines {
    pub fn of(document: &Document) -> Self {
        Self(document.input_text().match_indices('\n').map(|(at, _)| at).collect())
    }

    pub fn line(&self, node: Node) -> usize {
        self.0.partition_point(|&at| at < node.range().start) + 1
    }
}
