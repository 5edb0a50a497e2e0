//! Versioned JSON files.

use std::io::ErrorKind;
use std::path::Path;

use calvaria_formats::{FileError, write_atomically};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Digest, RunError};

/// The version of specs, manifests, records and cached tables.
pub(crate) const FORMAT: u32 = 1;

#[derive(Serialize)]
struct Versioned<T> {
    format: u32,
    /// Of all the rest. Only records have one, and not those of older releases.
    #[serde(skip_serializing_if = "Option::is_none")]
    checksum: Option<Digest>,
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
    let bytes = match std::fs::read(path) {
        Ok(bytes) => bytes,
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            return Ok(Stored::Missing);
        }
        Err(error) => return Ok(Stored::Damaged(error.to_string())),
    };
    let all: Value = match serde_json::from_slice(&bytes) {
        Ok(all) => all,
        Err(error) => return Ok(Stored::Damaged(error.to_string())),
    };
    let is_altered = |sum| Digest::deserialize(sum).ok() != Some(checksum(all.clone()));
    Ok(match u32::deserialize(&all["format"]) {
        Ok(format) if format > FORMAT => return Err(newer_format(path, format).into()),
        Err(_) => Stored::Damaged("it has no `format`".into()),
        Ok(_) if all.get("checksum").is_some_and(is_altered) => {
            Stored::Damaged("its contents do not match its checksum".into())
        }
        Ok(_) => T::deserialize(all)
            .map_or_else(|error| Stored::Damaged(error.to_string()), Stored::Found),
    })
}

/// Refuses a file of a newer format, and any whole JSON file that lacks `key`: that is someone
/// else's. One that is cut short is ours, and damaged.
pub(crate) fn check_replaceable(path: &Path, key: &str) -> Result<(), RunError> {
    if let Stored::Found(Value::Object(fields)) = read::<Value>(path)?
        && fields.contains_key(key)
    {
        return Ok(());
    }
    if std::fs::read(path).is_ok_and(|bytes| serde_json::from_slice::<Value>(&bytes).is_ok()) {
        let cause = "this is not an experiment's, and would be replaced; choose another folder";
        return Err(FileError::new(path, cause).into());
    }
    Ok(())
}

/// It does not depend on spacing, on the order of keys, or on whether 1.0 is written as 1.
fn checksum(mut all: Value) -> Digest {
    fn normalise(value: &mut Value) {
        match value {
            Value::Array(items) => items.iter_mut().for_each(normalise),
            Value::Object(fields) => fields.values_mut().for_each(normalise),
            Value::Number(number) if number.is_f64() => {
                let whole = number.as_f64().filter(|x| *x == *x as i64 as f64);
                whole.into_iter().for_each(|whole| *value = (whole as i64).into());
            }
            _ => {}
        }
    }
    all.as_object_mut().map(|fields| fields.remove("checksum"));
    normalise(&mut all);
    Digest::of(&all)
}

pub(crate) fn write_with_checksum(path: &Path, content: &impl Serialize) -> Result<(), RunError> {
    let mut all = Versioned { format: FORMAT, checksum: None, content };
    all.checksum = Some(checksum(serde_json::to_value(&all).map_err(RunError::failed)?));
    let text = serde_json::to_string(&all).map_err(RunError::failed)?;
    write_atomically(path, text + "\n").map_err(RunError::failed)
}

pub(crate) fn encode(content: &impl Serialize) -> Result<String, RunError> {
    let text = serde_json::to_string(&Versioned { format: FORMAT, checksum: None, content });
    Ok(text.map_err(RunError::failed)? + "\n")
}

pub(crate) fn write(path: &Path, content: &impl Serialize) -> Result<(), RunError> {
    write_atomically(path, encode(content)?).map_err(RunError::failed)
}
