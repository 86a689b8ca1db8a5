//! From the cells of the vertices to numbers.

use super::constants::Constants;
use super::row::{Meaning, Row};
use super::syntax::line;
use crate::algebra::number::Real;
use crate::algebra::number::expression::excerpt;
use crate::formats::file::{at_line, has_decimal_comma, unquoted, with_decimal_point};
use crate::formats::homogeneous;
use crate::formats::mesh::Mesh;
use crate::{Error, Result};
use std::collections::HashMap;

/// The number in a cell, which may be a string of JSON.
pub fn number(cell: &str, line: usize, names: &Constants, mesh: &mut Mesh) -> Result<Real> {
    names.require(cell)?;
    let unescaped = serde_json::from_str::<String>(cell);
    let spelt = names.speller.spell(&with_decimal_point(unescaped.as_deref().unwrap_or(cell)));
    spelt.and_then(|text| mesh.number(&text)).map_err(at_line(line))
}

/// Evaluates rows that all have the same meaning, and as many cells as that takes.
pub fn add_points(rows: &[Row], names: &Constants, mesh: &mut Mesh) -> Result<()> {
    let (mut values, mut commas) = (HashMap::<&str, Real>::new(), Commas::default());
    let mut quadruples = Vec::new();
    for row in rows {
        let line = line(row.source);
        if row.is_bare {
            refuse_spreadsheet_forms(row).map_err(at_line(line))?;
        }
        for cell in &row.cells {
            if !values.contains_key(cell.as_str()) {
                commas.watch(cell);
                values.insert(cell, number(cell, line, names, mesh)?);
            }
        }
        let value = |at: usize| values[row.cells[at].as_str()].clone();
        match row.meaning {
            Meaning::Point => mesh.add_point([0, 1, 2].map(value)).map_err(at_line(line))?,
            _ => quadruples.push([0, 1, 2, 3].map(value)),
        }
    }
    mesh.notes.extend(commas.finish()?);
    match rows.first().map(|row| row.meaning) {
        Some(Meaning::Homogeneous) => mesh.points = homogeneous::points(quadruples)?.points,
        Some(Meaning::HalfSpace) => mesh.points = homogeneous::intersection(quadruples)?.points,
        _ => {}
    }
    Ok(())
}

/// Refuses what a spreadsheet writes and an expression would mistake or could not explain.
fn refuse_spreadsheet_forms(row: &Row) -> Result<()> {
    let is_figure = |text: &str| {
        text.starts_with(|c: char| c.is_ascii_digit())
            && text.chars().all(|c| c.is_ascii_digit() || ".,' ".contains(c))
    };
    for cell in row.cells.iter().map(|cell| unquoted(cell)) {
        let size = cell.trim_start_matches('-');
        let in_brackets = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let cause = if in_brackets.is_some_and(is_figure) {
            "may be an accountant's negative number; write a minus sign, or drop the brackets"
        } else if is_figure(size)
            && (size.matches(['.', ',']).count() > 1 || size.contains([' ', '\'']))
        {
            "is not one number; write it without marks of thousands"
        } else if cell.starts_with('#')
            || ["n/a", "na", "null", "none"].contains(&cell.to_lowercase().as_str())
        {
            "marks a missing value"
        } else {
            continue;
        };
        return Err(Error::input(format!("`{}` {cause}", excerpt(cell))));
    }
    Ok(())
}

/// Watches for commas that could be marks of thousands.
#[derive(Default)]
struct Commas {
    /// The first cell that reads either way, such as `1,618`.
    doubtful: Option<String>,
    is_settled: bool,
    /// The first number such as `1.618`, which reads either way in a file with decimal commas.
    grouped: Option<String>,
    has_point: bool,
}

impl Commas {
    fn watch(&mut self, cell: &str) {
        let cell = unquoted(cell);
        let could_group = |mark| {
            let parts = cell.trim_start_matches(['-', '+']).split_once(mark);
            parts.is_some_and(|(high, low)| {
                (1..=3).contains(&high.len())
                    && !high.starts_with('0')
                    && low.len() == 3
                    && format!("{high}{low}").parse::<u32>().is_ok()
            })
        };
        if has_decimal_comma(cell) && could_group(',') {
            self.doubtful.get_or_insert_with(|| cell.into());
        } else if has_decimal_comma(cell) {
            self.is_settled = true;
        } else if could_group('.') {
            self.grouped.get_or_insert_with(|| cell.into());
        }
        self.has_point |= cell.contains('.');
    }

    /// A note if the commas are in doubt, and an error if the file contradicts itself.
    fn finish(self) -> Result<Option<String>> {
        let mixed = |cell| {
            Error::input(format!(
                "`{cell}` is ambiguous, as the file has both decimal points and commas; write numbers without marks of thousands"
            ))
        };
        match (self.doubtful, self.grouped) {
            (Some(cell), _) if self.has_point => Err(mixed(cell)),
            (_, Some(cell)) if self.is_settled => Err(mixed(cell)),
            (Some(cell), _) if !self.is_settled => {
                Ok(Some(format!("the comma in `{cell}` was read as a decimal mark")))
            }
            _ => Ok(None),
        }
    }
}
