//! Writes what [`certificate`](crate::kernel::certificate) reads, and has what else a writer needs to
//! know of files and records. No verdict rests on this.

use super::tuning::{PACKING_LEVEL, SHORTEST_PACKED};
use crate::algebra::number::{Field, Real};
use crate::kernel::certificate::file::{LARGEST_FRAME, MAGIC, VERSION, unpacked_limit};
use crate::kernel::certificate::tree::{
    Atom, MOST_CONTACTS, Monomial, SIDES, Square, Term, WITH_SQUARES, Weight,
};
use crate::kernel::certificate::tree::{
    BALANCED, GENERAL, INSERT_TURN, INSERT_VIEW, MIXTURE, RIVAL, SOLVED,
};
use crate::kernel::certificate::{Address, FieldText, NumberText, Numbers, Record, Shard};
use crate::{Error, Result};
use itertools::Itertools;
use malachite::Integer;
use std::fmt;
use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;

/// Writes records, each with a single call to the stream.
pub struct Writer<W>(W);

impl<W: Write> Writer<W> {
    /// Begins a certificate.
    pub fn new(mut out: W) -> Result<Self> {
        out.write_all(format!("{MAGIC}{VERSION}\n").as_bytes())?;
        Ok(Self(out))
    }

    /// Goes on with a certificate after a whole record.
    pub fn appending(out: W) -> Self {
        Self(out)
    }

    pub fn write(&mut self, record: &Record) -> Result<()> {
        let mut frame = vec![0; 4];
        serde_json::to_writer(&mut frame, record).map_err(std::io::Error::from)?;
        frame.push(b'\n');
        if let Record::Patch { trees, .. } = record {
            for tree in trees {
                put_varint(&mut frame, tree.len() as u64);
                frame.extend(tree);
            }
        }
        let length = u32::try_from(frame.len() - 4).ok().filter(|&n| n <= LARGEST_FRAME);
        let mut length = length.ok_or_else(|| Error::input("a record is larger than 1 GiB"))?;
        // The statement stays readable.
        if frame.len() > SHORTEST_PACKED && !matches!(record, Record::Statement(_)) {
            let packed = miniz_oxide::deflate::compress_to_vec(&frame[4..], PACKING_LEVEL);
            let serves =
                |&shorter: &u32| shorter < length && length as usize <= unpacked_limit(shorter);
            if let Some(shorter) = u32::try_from(packed.len() + 1).ok().filter(serves) {
                (frame, length) = ([&[0; 5], &packed[..]].concat(), shorter);
            }
        }
        frame[..4].copy_from_slice(&length.to_le_bytes());
        let checksum = crc32fast::hash(&frame[4..]);
        frame.extend(checksum.to_le_bytes());
        Ok(self.0.write_all(&frame)?)
    }

    pub fn stream(&mut self) -> &mut W {
        &mut self.0
    }
}

/// Whether the file begins as a certificate does, of any version.
pub fn is_certificate(path: &Path) -> bool {
    let mut start = [0; MAGIC.len()];
    path.is_file()
        && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == MAGIC.as_bytes()
}

impl Record {
    /// The triangle that the record is about.
    pub fn address(&self) -> Option<&Address> {
        match self {
            Self::Split { at, .. } | Self::Patch { at, .. } | Self::Stall { at, .. } => Some(at),
            _ => None,
        }
    }
}

impl Shard {
    pub const MOST: usize = 10_000;
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

impl Numbers {
    pub fn over(field: Option<Arc<Field>>) -> Self {
        Self { field }
    }

    pub fn field(&self) -> Option<&Arc<Field>> {
        self.field.as_ref()
    }
}

impl From<&Real> for NumberText {
    fn from(value: &Real) -> Self {
        let mut coefficients = value.coefficients();
        while coefficients.last().is_some_and(|last| *last == 0) {
            coefficients.pop();
        }
        if coefficients.is_empty() {
            return Self("0".into());
        }
        Self(coefficients.iter().join(" "))
    }
}

impl NumberText {
    pub fn matrix(matrix: &[[Real; 3]; 3]) -> [[Self; 3]; 3] {
        matrix.each_ref().map(Self::vector)
    }

    pub fn vector(vector: &[Real; 3]) -> [Self; 3] {
        vector.each_ref().map(Self::from)
    }
}

impl From<&Field> for FieldText {
    fn from(field: &Field) -> Self {
        let (low, high) = field.isolating_interval();
        Self {
            polynomial: field.polynomial().iter().map(Integer::to_string).collect(),
            interval: [low.to_string(), high.to_string()],
        }
    }
}

fn put_varint(out: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

pub fn put_split(out: &mut Vec<u8>, edge: usize) {
    out.push(edge as u8);
}

pub fn put_insertion(out: &mut Vec<u8>, weights: &[NumberText]) {
    out.push(if weights.len() == SIDES { INSERT_VIEW } else { INSERT_TURN });
    weights.iter().for_each(|NumberText(text)| put_text(out, text));
}

fn put_text(out: &mut Vec<u8>, text: &str) {
    put_varint(out, text.len() as u64);
    out.extend(text.bytes());
}

/// Writes a leaf of gaps with a weight for each of `a₀ a₁ a₂`, where `None` is solved for.
pub fn put_solved(out: &mut Vec<u8>, kappa: i32, contacts: &[(usize, [Option<u64>; 3])]) {
    out.push(SOLVED);
    put_varint(out, contacts.len() as u64);
    put_varint(out, ((kappa << 1) ^ (kappa >> 31)) as u32 as u64);
    for (contact, weights) in contacts {
        put_varint(out, *contact as u64);
        weights.iter().for_each(|weight| put_varint(out, weight.map_or(0, |weight| weight + 1)));
    }
}

/// Writes a leaf of one domain polynomial.
pub fn put_rival(out: &mut Vec<u8>, rival: usize) {
    out.push(RIVAL);
    put_varint(out, rival as u64);
}

/// Writes a leaf of gaps, each contact with one weight or with one for each of `a₀ a₁ a₂`.
pub fn put_contacts(out: &mut Vec<u8>, contacts: &[(usize, [u64; 3])], balanced: bool) {
    assert!(contacts.len() <= MOST_CONTACTS);
    out.push(if balanced { BALANCED } else { MIXTURE } + contacts.len() as u8);
    for (contact, weights) in contacts {
        put_varint(out, *contact as u64);
        for &weight in &weights[..if balanced { 3 } else { 1 }] {
            put_varint(out, weight);
        }
    }
}

fn put_monomial(out: &mut Vec<u8>, monomial: Monomial) {
    put_varint(out, monomial.exponents().iter().rev().fold(0, |code, &e| code << 4 | e as u64));
}

/// Writes any leaf.
pub fn put_leaf(out: &mut Vec<u8>, terms: &[Term], squares: &[Square]) {
    out.push(if squares.is_empty() { GENERAL } else { WITH_SQUARES });
    put_varint(out, terms.len() as u64);
    for term in terms {
        put_monomial(out, term.monomial);
        let atom = match term.atom {
            Atom::Gap(contact) => 2 * contact,
            Atom::Rival(rival) => 2 * rival + 1,
        };
        put_varint(out, atom as u64);
        match &term.weight {
            Weight::Whole(weight) => put_text(out, &weight.to_string()),
            Weight::Exact(NumberText(text)) => put_text(out, text),
            Weight::Solved => panic!("a general leaf has no solved weights"),
        }
    }
    if !squares.is_empty() {
        put_varint(out, squares.len() as u64);
    }
    for Square { weight, multiplier, base } in squares {
        put_monomial(out, *multiplier);
        put_text(out, &weight.0);
        put_varint(out, base.len() as u64);
        for (monomial, NumberText(coefficient)) in base {
            put_monomial(out, *monomial);
            put_text(out, coefficient);
        }
    }
}
