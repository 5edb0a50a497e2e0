//! Versioned JSON files.

use std::io::ErrorKind;
use std::path::Path;

use calvaria_formats::{FileError, write_atomically};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::RunError;

/// The version of specs, manifests, records and cached tables.
pub(crate) const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    format: u32,
    #[serde(flatten)]
    content: T,
}

/// What was found at a path.
pub(crate) enum Stored<T> {
    Missing,
    Damaged(String),
    Found(T),
}

pub(crate) fn newer_format(path: &Path, format: u32) -> FileError {
    let cause = format!("this is format {format}, and this Calvaria reads format {FORMAT}");
    FileError::new(path, format!("{cause}; install a newer Calvaria"))
}

/// A newer format is an error and not damage, so that nothing overwrites the file.
pub(crate) fn read<T: DeserializeOwned>(path: &Path) -> Result<Stored<T>, RunError> {
    #[derive(Deserialize)]
    struct Version {
        format: u32,
    }
    let bytes = match std::fs::read(path) {
        Ok(bytes) => bytes,
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            return Ok(Stored::Missing);
        }
        Err(error) => return Ok(Stored::Damaged(error.to_string())),
    };
    let content = match serde_json::from_slice(&bytes) {
        Ok(Version { format }) if format > FORMAT => return Err(newer_format(path, format).into()),
        Ok(_) => serde_json::from_slice::<Versioned<T>>(&bytes),
        Err(error) => Err(error),
    };
    Ok(content
        .map_or_else(|error| Stored::Damaged(error.to_string()), |v| Stored::Found(v.content)))
}

pub(crate) fn encode(content: &impl Serialize) -> Result<String, RunError> {
    let text = serde_json::to_string(&Versioned { format: FORMAT, content });
    Ok(text.map_err(RunError::failed)? + "\n")
}

pub(crate) fn write(path: &Path, content: &impl Serialize) -> Result<(), RunError> {
    write_atomically(path, encode(content)?).map_err(RunError::failed)
}
