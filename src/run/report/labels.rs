//! Verifies what a certificate merely states: the solid's name and the text of the scale. Neither
//! bears on the proof, but both get printed.

use crate::algebra::number::{self, Real, Vec3, words};
use crate::kernel::certificate::Shard;
use crate::kernel::check::account::Account;
use crate::solid::{Solid, catalogue};
use std::path::Path;

/// How a name stands to the catalogue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// The points are the catalogue's list for it.
    Catalogued,
    /// The catalogue has other points under this name.
    Taken,
    Unknown,
}

/// What a claim can call a solid.
#[derive(Clone, Debug)]
pub struct Title {
    pub standing: Standing,
    pub words: String,
}

impl Title {
    /// For points whose name is someone else's word.
    pub fn stated(name: &str, points: &[Vec3]) -> Self {
        let (standing, words) = match catalogue::points(name) {
            Some(Ok((usual, own))) if are_equal(own.as_flattened(), points.as_flattened()) => {
                (Standing::Catalogued, usual)
            }
            Some(Ok(_)) => {
                (Standing::Taken, format!("the hull of the {} given points", points.len()))
            }
            _ => (Standing::Unknown, labelled(points.len(), name)),
        };
        Self { standing, words }
    }

    /// For a solid that the user has named: by that name, unless it recalls one of the catalogue.
    pub fn given(solid: &Solid) -> Self {
        let name = solid.name();
        let stem = Path::new(name).file_stem().and_then(|stem| stem.to_str()).unwrap_or(name);
        if catalogue::has(stem)
            || catalogue::suggest(stem).is_some()
            || catalogue::points(stem).is_some()
        {
            return Self::stated(name, solid.vertices());
        }
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        let is_word = !name.is_empty() && name.chars().all(is_plain);
        let words = if is_word { name.into() } else { format!("{name:?}") };
        Self { standing: Standing::Unknown, words }
    }

    /// The same for a solid that was loaded. One that no file can have given is the catalogue's,
    /// and need not be built again.
    pub fn loaded(solid: &Solid) -> Self {
        let name = solid.name();
        let is_listed = catalogue::spelling(name).is_some_and(|usual| usual == name);
        match is_listed && !Path::new(name).exists() {
            true => Self { standing: Standing::Catalogued, words: name.into() },
            false => Self::given(solid),
        }
    }
}

/// Whether a shard's label names a part of some division.
pub fn is_valid_shard(Shard { index, count }: Shard) -> bool {
    index < count && count <= Shard::MOST
}

/// Compares numbers of two fields.
pub fn are_equal(ours: &[Real], theirs: &[Real]) -> bool {
    let (mut ours, mut theirs) = (ours.to_vec(), theirs.to_vec());
    ours.len() == theirs.len()
        && Real::unify(ours.iter_mut().chain(&mut theirs)).is_ok()
        && ours == theirs
}

/// The certificate's own expression for the scale, if it has that value.
pub fn scale_text(account: &Account) -> Option<String> {
    let text = words::expression(account.statement.scale_text.as_ref()?)?;
    are_equal(&[number::parse(&text).ok()?], std::slice::from_ref(&account.scale)).then_some(text)
}

/// A solid whose name is only a label. The quotes keep that from passing for a part of a claim.
fn labelled(points: usize, label: &str) -> String {
    format!("the hull of the {points} points labelled {label:?}")
}
