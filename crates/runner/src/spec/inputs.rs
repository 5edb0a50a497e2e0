//! Hashes a head's files and freezes copies of them in the experiment's folder.

use std::path::{Path, PathBuf};

use calvaria_formats::{FileError, write_atomically};
use calvaria_intake::{HeadInput, MeshSource};
use serde_json::json;

use crate::folder::INPUTS;
use crate::{Digest, Folder, RunError};

/// A head as the spec gives it, and as the folder will hold it.
#[derive(Clone, Debug)]
pub(super) struct Input {
    pub original: HeadInput,
    pub frozen: HeadInput,
    /// Of the contents and the options, not of the files' names.
    pub digest: Digest,
}

impl Input {
    pub fn hash(original: HeadInput) -> Result<Self, FileError> {
        let (mut frozen, mut nameless) = (original.clone(), original.clone());
        for (path, anonymous) in paths(&mut frozen).zip(paths(&mut nameless)) {
            let digest = Digest::of_bytes(&read(path)?).to_string();
            *path = Path::new(INPUTS).join(&digest).join(path.file_name().unwrap_or_default());
            *anonymous = digest.into();
        }
        let generated = match &original.mesh {
            MeshSource::Synthetic(skull) => Some(Digest::of_meshes([&skull.mesh()])),
            MeshSource::File(_) => None,
        };
        Ok(Self { digest: Digest::of(&json!([nameless, generated])), original, frozen })
    }

    pub fn freeze(&self, folder: &Folder) -> Result<(), RunError> {
        for (original, frozen) in self.original.files().into_iter().zip(self.frozen.files()) {
            // Scans are personal data, and must not reach a repository along with the results.
            folder.keep_out_of_git(INPUTS)?;
            let is_hashed =
                |digest: Digest| frozen.starts_with(Path::new(INPUTS).join(digest.to_string()));
            freeze_file(original, &folder.path().join(frozen), is_hashed)?;
        }
        Ok(())
    }
}

/// Copies a file, which must still be what was hashed.
pub(super) fn freeze_file(
    original: &Path,
    copy: &Path,
    is_hashed: impl Fn(Digest) -> bool,
) -> Result<(), RunError> {
    let bytes = read(original)?;
    if !is_hashed(Digest::of_bytes(&bytes)) {
        return Err(FileError::new(original, "it changed while being read; run again").into());
    }
    if !std::fs::read(copy).is_ok_and(|old| old == bytes) {
        write_atomically(copy, bytes).map_err(RunError::failed)?;
    }
    Ok(())
}

fn paths(head: &mut HeadInput) -> impl Iterator<Item = &mut PathBuf> {
    let mesh = match &mut head.mesh {
        MeshSource::File(path) => Some(path),
        MeshSource::Synthetic(_) => None,
    };
    mesh.into_iter().chain(&mut head.landmarks).chain(&mut head.regions)
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    std::fs::read(path).map_err(|error| {
        FileError::new(path, format!("cannot read it ({error}); paths are relative to the spec"))
    })
}
