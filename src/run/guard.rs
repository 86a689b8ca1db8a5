//! Keeps the work in a certificate file from being lost: to another writer, or by taking damage for a torn end.

use crate::{Error, Result};
use std::fs::{File, TryLockError};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

/// No record is shorter than `{"end":{}}`, nor packs to less than this.
const SHORTEST_PAYLOAD: usize = 8;

/// Takes the lock that every writer respects, until the file is closed. `file` was opened at `path`.
pub fn lock(file: &File, path: &Path) -> Result<()> {
    // The holder may also have replaced the file just now. A system with no locks cannot be helped.
    match matches!(file.try_lock(), Err(TryLockError::WouldBlock)) || !is_at(file, path) {
        true => Err(Error::input("another run is writing to the file")),
        false => Ok(()),
    }
}

/// Locks the file at a path, if there is one that can be opened.
pub fn lock_existing(path: &Path) -> Result<Option<File>> {
    let file = path.is_file().then(|| File::open(path).ok()).flatten();
    file.map(|file| lock(&file, path).map(|()| file).map_err(|error| error.at(path.display())))
        .transpose()
}

/// Whether an open file is still the one at this path.
pub fn is_at(file: &File, path: &Path) -> bool {
    #[cfg(unix)]
    let identity = |data: std::fs::Metadata| {
        use std::os::unix::fs::MetadataExt;
        (data.dev(), data.ino())
    };
    #[cfg(not(unix))]
    let identity = |_| ();
    path.metadata().map(identity).ok() == file.metadata().map(identity).ok()
}

/// The path with a further extension.
pub fn beside(path: &Path, extension: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(format!(".{extension}"));
    name.into()
}

/// Succeeds if the reading has failed at `position` only because a run was cut short there: no whole frame
/// begins there or later. Otherwise it gives that failure back.
pub fn require_torn_end(mut file: &File, position: u64, failure: Error) -> Result<()> {
    let mut rest = Vec::new();
    file.seek(SeekFrom::Start(position))?;
    file.read_to_end(&mut rest)?;
    let is_frame = |bytes: &[u8]| {
        let (length, after) = bytes.split_first_chunk()?;
        let (payload, after) = after.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        let is_record = payload.len() >= SHORTEST_PAYLOAD && matches!(payload[0], 0 | b'{');
        Some(is_record && crc32fast::hash(payload).to_le_bytes() == *after.first_chunk()?)
    };
    match (0..rest.len()).find(|&start| is_frame(&rest[start..]) == Some(true)) {
        None => Ok(()),
        Some(0) => Err(failure),
        Some(_) => Err(Error::new(
            failure.kind(),
            format!(
                "it is damaged at byte {position}, and whole records follow; to go on from before the damage, cut a copy to {position} bytes"
            ),
        )),
    }
}
