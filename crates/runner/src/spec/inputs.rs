//! Hashes a head's files, and stores the head in the experiment's folder: as it was read, so that
//! the folder holds neither a scan nor its name.

use std::path::{Path, PathBuf};

use calvaria_anatomy::intake::HeadInput;
use calvaria_formats::{FileError, write_atomically};
use serde_json::json;

use crate::folder::INPUTS;
use crate::{Digest, Folder, RunError};

pub(super) const CHANGED: &str = "it changed while being read; run again";

/// A head as the spec gives it, and as the folder will hold it.
#[derive(Clone, Debug)]
pub(super) struct Input {
    pub original: HeadInput,
    pub frozen: HeadInput,
    /// Of the contents and the options, not of the files' names.
    pub digest: Digest,
    copies: Vec<PathBuf>,
}

impl Input {
    pub fn hash(original: HeadInput) -> Result<Self, FileError> {
        let mut nameless = original.clone();
        let mut copies = Vec::new();
        for path in nameless.files_mut() {
            let digest = Digest::of_bytes(&read(path)?).to_string();
            copies.push(Path::new(INPUTS).join(&digest).join(path.file_name().unwrap_or_default()));
            *path = digest.into();
        }
        let generated = original.mesh.synthetic().map(|skull| Digest::of_meshes([&skull.mesh()]));
        let digest = Digest::of(&json!([nameless, generated]));
        let frozen = match copies.is_empty() {
            true => original.clone(),
            false => original.stored_at(&Path::new(INPUTS).join(format!("{digest}.json"))),
        };
        Ok(Self { digest, original, frozen, copies })
    }

    pub fn freeze(&self, folder: &Folder) -> Result<(), RunError> {
        let frozen = self.frozen.relative_to(folder.path());
        let Some(&path) = frozen.files().first() else { return Ok(()) };
        // Vaults are personal data, and must not reach a repository along with the results.
        folder.keep_out_of_git(INPUTS)?;
        if frozen.load().is_err() {
            let head = self.original.load().map_err(|error| RunError::Input(error.to_string()))?;
            if Self::hash(self.original.clone())?.digest != self.digest {
                return Err(FileError::new(self.original.files()[0], CHANGED).into());
            }
            write_atomically(path, head.stored()).map_err(RunError::failed)?;
        }
        Ok(())
    }

    /// Removes the copies that version 0.1 kept under the files' own names.
    pub fn remove_copies(&self, folder: &Folder) {
        for (copy, original) in self.copies.iter().zip(self.original.files()) {
            let copy = folder.path().join(copy);
            let is_original = copy.canonicalize().ok() == original.canonicalize().ok();
            if !is_original && read(&copy).is_ok_and(|bytes| read(original) == Ok(bytes)) {
                let _ = std::fs::remove_file(&copy);
                let _ = copy.parent().map(std::fs::remove_dir);
            }
        }
    }
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    std::fs::read(path).map_err(|error| {
        FileError::new(path, format!("cannot read it ({error}); paths are relative to the spec"))
    })
}
