//! A tree of lists with numbers as text, and the ways in which a matrix can be laid out.

use super::row::{Meaning, Row, is_among};
use super::token::Tokens;
use crate::formats::file::unquoted;
use itertools::Itertools;

#[derive(Clone, Default)]
pub struct Value<'a> {
    pub source: Tokens<'a>,
    /// Its name among the items of its list, or empty.
    pub key: String,
    /// Those of a list. Anything else is a cell, with a `text`.
    pub items: Option<Vec<Value<'a>>>,
    pub text: String,
    /// What it stands for, if it is a row.
    pub meaning: Meaning,
}

impl<'a> Value<'a> {
    pub fn cell(source: Tokens<'a>, text: String) -> Self {
        Self { source, text, ..Self::default() }
    }

    pub fn list(source: Tokens<'a>, items: Vec<Self>) -> Self {
        Self { source, items: Some(items), ..Self::default() }
    }

    pub fn is_list(&self) -> bool {
        self.items.is_some()
    }

    /// Whether it is a list of cells.
    pub fn is_flat(&self) -> bool {
        self.is_list() && !self.items().iter().any(Self::is_list)
    }

    pub fn items(&self) -> &[Self] {
        self.items.as_deref().unwrap_or_default()
    }

    /// The item with one of these keys.
    pub fn item(&self, keys: &str) -> Option<&Self> {
        self.items().iter().find(|item| is_among(&item.key, keys))
    }

    /// All its cells, in their order.
    pub fn cells(&self) -> Vec<&Self> {
        if self.is_list() {
            self.items().iter().flat_map(Self::cells).collect()
        } else {
            vec![self]
        }
    }

    pub fn is_whole_numbers(&self) -> bool {
        self.cells().iter().all(|cell| cell.text.trim_end_matches('L').parse::<i64>().is_ok())
    }

    /// About how many bytes it takes.
    pub fn size(&self) -> usize {
        size_of::<Self>() + self.text.len() + self.items().iter().map(Self::size).sum::<usize>()
    }

    /// Its cells as one row.
    pub fn row(&self) -> Row<'a> {
        let cells = self.cells().into_iter().map(|cell| cell.text.clone());
        Row { meaning: self.meaning, ..Row::new(self.source, cells) }
    }

    /// With every cell in brackets between two texts, such as `2*` and `/3`. Only a plain list can be.
    pub fn multiplied(mut self, before: &str, after: &str) -> Option<Self> {
        match self.items.take() {
            items if before.is_empty() && after.is_empty() => self.items = items,
            _ if self.meaning != Meaning::Point => return None,
            Some(items) => {
                let each =
                    |item: Self| item.key.is_empty().then(|| item.multiplied(before, after))?;
                self.items = Some(items.into_iter().map(each).collect::<Option<_>>()?);
            }
            None => self.text = format!("{before}({}){after}", unquoted(&self.text)),
        }
        Some(self)
    }

    /// Its cells in rows of this width, if they fill them.
    pub fn folded(&self, width: usize) -> Option<Self> {
        let cells = self.cells().into_iter().cloned().collect_vec();
        (width > 0 && cells.len().is_multiple_of(width)).then_some(())?;
        let rows = cells.chunks(width).map(|row| Self::list(row[0].source, row.to_vec()));
        Some(Self::list(self.source, rows.collect()))
    }

    /// `None` unless it is a vector or a matrix.
    pub fn transposed(self) -> Option<Self> {
        if self.is_flat() {
            return Some(self);
        }
        let width = |row: &Self| {
            (row.is_flat() && row.meaning == Meaning::Point).then(|| row.items().len())
        };
        let width = self.items().iter().map(width).all_equal_value().ok()??;
        let column = |at: usize| {
            Self::list(
                self.source,
                self.items().iter().map(|row| row.items()[at].clone()).collect(),
            )
        };
        Some(Self::list(self.source, (0..width).map(column).collect()))
    }
}
