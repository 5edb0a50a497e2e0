//! The local-ratio experiment, which takes seconds and so needs no cells or workers.

use std::path::Path;

use calvaria_formats::{FileError, read_text, write_atomically};
use calvaria_local_ratio::experiment::{self, TrialSpec, Trials};
use calvaria_runner::{Folder, SpecText};

use crate::exit::Failure;

const RECORD: &str = "record.json";

pub fn spec(path: &Path, text: &SpecText) -> Result<TrialSpec, Failure> {
    // For its messages, which have the line and the nearest key.
    text.parse::<TrialSpec>()?;
    let spec = TrialSpec::from_toml(text.as_str());
    Ok(spec.map_err(|error| FileError::new(path, error.to_string()))?)
}

pub fn run(spec: &TrialSpec, folder: &Path) -> Result<(), Failure> {
    let path = folder.join(RECORD);
    let is_ours = |text: String| Trials::from_json(&text).is_ok();
    if path.exists() && !std::fs::read_to_string(&path).is_ok_and(is_ours) {
        let cause = "this is not an experiment's record, and would be replaced; move it away";
        return Err(FileError::new(&path, cause).into());
    }
    let record = experiment::run(spec).map_err(Failure::failed)?;
    write_atomically(&path, record.to_json()).map_err(Failure::failed)
}

pub fn is_in(folder: &Path) -> bool {
    folder.join(RECORD).exists() && !Folder::new(folder).has_manifest()
}

/// The folder's record, if this is the experiment that it holds.
pub fn read(folder: &Path) -> Result<Option<Trials>, Failure> {
    if !is_in(folder) {
        return Ok(None);
    }
    let path = folder.join(RECORD);
    let record = Trials::from_json(&read_text(&path).map_err(Failure::bad_input)?);
    Ok(Some(record.map_err(|error| FileError::new(&path, error.to_string()))?))
}
