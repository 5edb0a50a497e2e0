//! Where a plan's heads are, and what their files held.

use std::path::{Path, PathBuf};

use calvaria_anatomy::intake::HeadInput;
use calvaria_formats::{FileError, checksum};
use calvaria_views::Checksums;
use calvaria_views::names::{IDEAL_VAULT, SKULL_VAULT};
use serde::{Deserialize, Serialize};

use crate::Heads;

/// The vaults in the plan's folder. A plan of version 0.1 has the scans, by their whole paths.
#[derive(Serialize, Deserialize)]
pub(super) struct Inputs {
    pub skull: HeadInput,
    pub ideal: HeadInput,
    files: Vec<InputFile>,
}

#[derive(Serialize, Deserialize)]
struct InputFile {
    /// From the plan's folder.
    path: PathBuf,
    /// The way to a scan from there, in case the two have been moved together.
    #[serde(skip_serializing_if = "Option::is_none")]
    from_plan: Option<PathBuf>,
    /// A pipe has none.
    checksum: Option<String>,
}

impl Inputs {
    /// `files` are those of the plan.
    pub fn new(heads: &Heads, files: &Checksums) -> Self {
        let file = |name: &str| InputFile {
            path: name.into(),
            from_plan: None,
            checksum: files.get(name).cloned(),
        };
        Self {
            skull: heads.skull.stored_at(Path::new(SKULL_VAULT)),
            ideal: heads.ideal.stored_at(Path::new(IDEAL_VAULT)),
            files: vec![file(SKULL_VAULT), file(IDEAL_VAULT)],
        }
    }

    /// One of the two heads, with its files where they are now. `flag` gives that head anew.
    pub fn locate(
        &self,
        head: &HeadInput,
        folder: &Path,
        flag: &str,
    ) -> Result<HeadInput, FileError> {
        let mut head = head.clone();
        for path in head.files_mut() {
            let Some(file) = self.files.iter().find(|file| file.path == *path) else { continue };
            let places = std::iter::once(&file.path).chain(&file.from_plan);
            let places: Vec<PathBuf> = places.map(|place| folder.join(place)).collect();
            let is_same =
                |place: &&PathBuf| file.checksum.is_some() && checksum(place) == file.checksum;
            *path = places.iter().find(is_same).cloned().ok_or_else(|| {
                match places.iter().find(|place| place.is_file()) {
                    Some(changed) => FileError::new(changed, format!(
                        "this input has changed since the plan was made; put the old file back, \
                         give a copy of it with {flag}, or plan again"
                    )),
                    None => FileError::new(&places[0], format!(
                        "this input of the plan is no longer there; say where it is with {flag} \
                         and that head's other flags"
                    )),
                }
            })?;
        }
        Ok(head)
    }
}
