//! Single files that a command writes where the user says. Such a file may replace only one that
//! Calvaria wrote and that nobody has touched since.
//!
//! Meshes, pictures and archives have no common place for a mark, so the mark is in the file's time:
//! its microseconds are set to a number that follows from its seconds and its length. Any program
//! that saves the file gives it another time.

use std::fs::{File, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::{Duration, SystemTime};

use crate::FileError;

/// Fails if writing here would destroy something.
pub fn check_output(path: &Path) -> Result<(), FileError> {
    let is_foreign =
        |file: Metadata| file.is_file() && file.len() > 0 && file.modified().ok() != mark(&file);
    if path.metadata().is_ok_and(is_foreign) {
        let cause = "it is there already, and is not a file as this Calvaria wrote it; remove it, \
                     or choose another name";
        return Err(FileError::new(path, cause));
    }
    Ok(())
}

/// Lets `write` make the file, unless that would destroy something.
pub fn write_output(
    path: &Path,
    write: impl FnOnce(&Path) -> Result<(), FileError>,
) -> Result<(), FileError> {
    check_output(path)?;
    write(path)?;
    let time = path.metadata().ok().filter(Metadata::is_file).and_then(|file| mark(&file));
    // Where a file system keeps no such time, the file is only spared by the next command.
    time.and_then(|time| File::open(path).ok()?.set_modified(time).ok());
    Ok(())
}

/// The time that a file of ours has, within the second in which it was written.
fn mark(file: &Metadata) -> Option<SystemTime> {
    let seconds = u64::try_from(file.mtime()).ok()?;
    let hash = blake3::hash(&[seconds.to_le_bytes(), file.len().to_le_bytes()].concat());
    // Never a whole second, which is all that some file systems keep.
    let micros = 1 + u64::from_le_bytes(*hash.as_bytes().first_chunk()?) % 999_999;
    Some(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds) + Duration::from_micros(micros))
}
