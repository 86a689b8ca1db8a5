//! A certificate as a stream: one line that names the format, then one frame for each record.
//!
//! A frame is its length, its payload and the payload's CRC-32. The checksum is no part of the
//! proof: it lets a run that was cut short find the last record that it wrote whole. A
//! payload that begins with a zero byte is packed with DEFLATE, which about halves it.

use super::tree::{Bytes, MOST_TREES};
use super::{Goal, Record, Statement, versions};
use crate::{Error, ErrorKind, Result};
use miniz_oxide::inflate::decompress_to_vec_with_limit;
use serde_json::Value;
use std::io::{BufRead, Read};

pub const MAGIC: &str = "rupert-certificate ";
/// Each version only adds to the one before, so one set of rules reads all.
pub const VERSION: u32 = 3;
pub const LARGEST_FRAME: u32 = 1 << 30;

/// The most bytes that a payload of this length may unpack to, so that a small file cannot claim
/// much memory.
pub fn unpacked_limit(length: u32) -> usize {
    length.saturating_mul(64).min(LARGEST_FRAME) as usize
}

fn rejected(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Rejected, message)
}

/// Whether some JSON has its objects and lists just where the record that it was read as has them. Serde
/// alone would also take a list for an object, and `{"word":null}` for a word.
fn has_shape(given: &Value, usual: &Value) -> bool {
    match (given, usual) {
        (Value::Object(given), Value::Object(usual)) => given
            .iter()
            .all(|(key, value)| usual.get(key).is_none_or(|usual| has_shape(value, usual))),
        (Value::Array(given), Value::Array(usual)) => {
            given.iter().zip(usual).all(|(a, b)| has_shape(a, b))
        }
        _ => !given.is_object() && !given.is_array(),
    }
}

/// Reads records one at a time.
pub struct Reader<R> {
    input: R,
    /// The offset after the last record that was read whole.
    pub position: u64,
    version: u32,
    /// That of the statement, once it is read.
    goal: Option<Goal>,
}

impl<R: BufRead> Reader<R> {
    pub fn new(mut input: R) -> Result<Self> {
        let mut line = Vec::new();
        let position = input.by_ref().take(64).read_until(b'\n', &mut line)? as u64;
        let line = String::from_utf8_lossy(&line);
        let version = line.strip_prefix(MAGIC).and_then(|rest| rest.strip_suffix('\n'));
        let plain =
            |text: &str| text.parse::<u32>().ok().filter(|number| number.to_string() == text);
        match version.and_then(plain) {
            Some(version @ 1..=VERSION) => Ok(Self { input, position, version, goal: None }),
            Some(other) => Err(rejected(format!(
                "it has format version {other}, and this release reads up to version {VERSION}"
            ))),
            None => Err(rejected("it does not begin as a rupert certificate does")),
        }
    }

    pub fn is_exhausted(&mut self) -> Result<bool> {
        Ok(self.input.fill_buf()?.is_empty())
    }

    fn take(&mut self, count: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.input.by_ref().take(count).read_to_end(&mut bytes)?;
        if (bytes.len() as u64) < count {
            return Err(rejected(format!("it is cut short after byte {}", self.position)));
        }
        Ok(bytes)
    }

    fn word(&mut self) -> Result<u32> {
        let bytes = self.take(4)?;
        Ok(u32::from_le_bytes(std::array::from_fn(|i| bytes[i])))
    }

    /// The next record, or `None` at the end of the stream.
    pub fn read(&mut self) -> Result<Option<Record>> {
        if self.is_exhausted()? {
            return Ok(None);
        }
        let start = self.position;
        let damaged = |cause: &str| rejected(format!("the record at byte {start} {cause}"));
        let length = self.word()?;
        if length > LARGEST_FRAME {
            return Err(damaged("is larger than 1 GiB"));
        }
        let mut payload = self.take(length.into())?;
        if self.word()? != crc32fast::hash(&payload) {
            return Err(damaged("is damaged: its checksum is wrong"));
        }
        let is_packed = payload.first() == Some(&0);
        if is_packed {
            payload = decompress_to_vec_with_limit(&payload[1..], unpacked_limit(length))
                .map_err(|_| damaged("cannot be unpacked within 64 times its length and 1 GiB"))?;
        }
        let line = payload.iter().position(|&byte| byte == b'\n');
        let (text, rest) = payload.split_at(line.ok_or_else(|| damaged("has no line"))? + 1);
        let mut record = serde_json::from_slice(text)
            .map_err(|error| damaged(&format!("is malformed: {error}")))?;
        let trees = serde_json::from_slice(text)
            .and_then(|given| Ok((given, serde_json::to_value(&record)?)));
        if !trees.is_ok_and(|(given, usual)| has_shape(&given, &usual)) {
            return Err(damaged(
                "is malformed: a list or an object stands where the format has none",
            ));
        }
        let mut rest = Bytes(rest);
        while !rest.0.is_empty() {
            let (Record::Patch { trees, .. }, Some(tree)) = (&mut record, rest.counted()) else {
                return Err(damaged("has bytes left over"));
            };
            if trees.len() == MOST_TREES {
                return Err(damaged("has too many trees"));
            }
            trees.push(tree.to_vec());
        }
        if let Record::Statement(statement) = &record {
            self.goal = Some(statement.goal);
        }
        if self.version < VERSION {
            let (needed, stated) =
                (versions::least(&record, self.goal).max(1 + u32::from(is_packed)), self.version);
            if needed > stated {
                return Err(damaged(&format!(
                    "needs version {needed} of the format, and the file says {stated}"
                )));
            }
        }
        self.position += u64::from(length) + 8;
        Ok(Some(record))
    }

    /// The first record.
    pub fn statement(&mut self) -> Result<Statement> {
        match self.read()? {
            Some(Record::Statement(statement)) => Ok(*statement),
            _ => Err(rejected("it does not begin with a statement")),
        }
    }

    /// The next record after the statement, or `None` if the certificate ends as it should.
    pub fn evidence(&mut self) -> Result<Option<Record>> {
        match self.read()? {
            None => Err(rejected("it is cut short: it has no end record")),
            Some(Record::End {}) if self.is_exhausted()? => Ok(None),
            Some(Record::End {}) => Err(rejected("it goes on after its end record")),
            record => Ok(record),
        }
    }
}
