//! Cuts a tree into small ones, each on a line, so that the checker needs little memory and can share
//! them among its threads. What is above them is the tree's outline.

use super::text::Text;

/// A tree is small while its text has at most this many bytes.
const SMALL_BYTES: usize = 1 << 16;

pub enum Subtree<'t> {
    Small(Text<'t>),
    /// An outline, and the small trees at its ends.
    Large(Text<'t>, Vec<Text<'t>>),
}

impl<'t> Subtree<'t> {
    /// The tree of a node, with a part for each corner that has weight.
    pub fn join(mut node: Text<'t>, parts: Vec<Option<Self>>) -> Self {
        let bytes = |part: &Self| match part {
            Self::Small(text) => Some(text.len()),
            Self::Large(..) => None,
        };
        let total: Option<usize> = parts.iter().flatten().map(bytes).sum();
        let is_small = total.is_some_and(|total| total <= SMALL_BYTES);
        for part in &parts {
            match part {
                Some(Self::Small(text)) if is_small => node.word(text),
                Some(part) => part.write_outline(&mut node),
                None => node.word('.'),
            };
        }
        match is_small {
            true => Self::Small(node),
            false => {
                Self::Large(node, parts.into_iter().flatten().flat_map(Self::into_lines).collect())
            }
        }
    }

    pub fn write_outline<'a, 'r>(&self, text: &'a mut Text<'r>) -> &'a mut Text<'r> {
        match self {
            Self::Small(_) => text.word('.'),
            Self::Large(outline, _) => text.word(outline),
        }
    }

    pub fn into_lines(self) -> Vec<Text<'t>> {
        match self {
            Self::Small(text) => vec![text],
            Self::Large(_, lines) => lines,
        }
    }
}
