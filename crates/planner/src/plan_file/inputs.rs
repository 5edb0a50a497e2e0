//! Where a plan's heads are, and what their files held.

use std::path::{Path, PathBuf};

use calvaria_exhibit::checksum;
use calvaria_formats::{FileError, relative};
use calvaria_intake::{HeadInput, MeshSource};
use serde::{Deserialize, Serialize};

use crate::Heads;

#[derive(Serialize, Deserialize)]
pub(super) struct Inputs {
    /// With whole paths.
    pub skull: HeadInput,
    pub ideal: HeadInput,
    files: Vec<InputFile>,
}

#[derive(Serialize, Deserialize)]
struct InputFile {
    path: PathBuf,
    /// The way there from the plan's folder, in case the two have been moved together.
    from_plan: PathBuf,
    /// A pipe has none.
    checksum: Option<String>,
}

/// Those of the skull's files and then the ideal's. They are taken when the heads are loaded,
/// since a file may change during a long solve.
pub(crate) fn input_checksums(heads: &Heads) -> Vec<Option<String>> {
    heads.files().map(checksum).collect()
}

impl Inputs {
    pub fn new(heads: &Heads, checksums: &[Option<String>], folder: &Path) -> Self {
        let folder = whole(folder);
        let file = |(path, checksum): (&Path, &Option<String>)| InputFile {
            from_plan: relative(&folder, &whole(path)),
            path: whole(path),
            checksum: checksum.clone(),
        };
        let with_whole_paths = |head: &HeadInput| {
            let mut head = head.clone();
            paths(&mut head).for_each(|path| *path = whole(path));
            head
        };
        Self {
            skull: with_whole_paths(&heads.skull),
            ideal: with_whole_paths(&heads.ideal),
            files: heads.files().zip(checksums).map(file).collect(),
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
        for path in paths(&mut head) {
            let Some(file) = self.files.iter().find(|file| file.path == *path) else { continue };
            let places = [file.path.clone(), folder.join(&file.from_plan)];
            let is_same =
                |place: &&PathBuf| file.checksum.is_some() && checksum(place) == file.checksum;
            *path = places.iter().find(is_same).cloned().ok_or_else(|| {
                match places.iter().find(|place| place.is_file()) {
                    Some(changed) => FileError::new(changed, format!(
                        "this input has changed since the plan was made; put the old file back, \
                         give a copy of it with {flag}, or plan again"
                    )),
                    None => FileError::new(&file.path, format!(
                        "this input of the plan is no longer there; say where it is with {flag} \
                         and that head's other flags"
                    )),
                }
            })?;
        }
        Ok(head)
    }
}

fn paths(head: &mut HeadInput) -> impl Iterator<Item = &mut PathBuf> {
    let mesh = match &mut head.mesh {
        MeshSource::File(path) => Some(path),
        MeshSource::Synthetic(_) => None,
    };
    mesh.into_iter().chain(&mut head.landmarks).chain(&mut head.regions)
}

/// From the root, and as text, since JSON holds nothing else. A file's own name is kept even if it
/// is a link, because its extension can say what it holds.
fn whole(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = match (path.parent(), path.file_name()) {
        (Some(parent), Some(name)) if !path.is_dir() => parent.canonicalize().map(|p| p.join(name)),
        _ => path.canonicalize(),
    };
    resolved.unwrap_or(path).to_string_lossy().into_owned().into()
}
