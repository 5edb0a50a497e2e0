//! The output folder. A new plan replaces only what Calvaria wrote there and nobody has changed.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use calvaria_formats::{FileError, checksum, checksum_of, write_atomically};

use crate::names::{FILES, IDEAL_VAULT, PIECES, PLAN, SKULL_VAULT, is_of_piece};
use crate::staging::{Replacement, Staging};

/// The version of a plan's description.
pub const FORMAT: u32 = 1;
/// What a description gives as its `checksum`, until [`Draft::commit`] puts in the true one.
pub const UNSEALED: &str = "unsealed";

/// The checksum of each file of a plan, by its path within the folder.
pub type Checksums = BTreeMap<String, String>;

/// What a folder holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Worth {
    /// No plan.
    Nothing,
    /// The verdict on a plan that is kept elsewhere.
    CheckedPlan,
    /// A plan that a search found.
    FoundPlan,
}

/// Makes the folder, and fails now if a plan could not be written there or would destroy something.
pub fn check_folder<'a>(
    folder: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), FileError> {
    let _turn = Draft::new(folder)?.staging.take_turn();
    let pieces = folder.join(PIECES);
    if pieces.exists() && tempfile::tempfile_in(&pieces).is_err() {
        return Err(refusal(&pieces, "is not a folder that the plan's pieces can be written to"));
    }
    // The vaults have been read by now, and the new plan has its own.
    let mut replaced = taken_names(folder);
    replaced.retain(|name| name != SKULL_VAULT && name != IDEAL_VAULT);
    let replaced =
        Vec::from_iter(replaced.iter().flat_map(|name| folder.join(name).canonicalize()));
    let is_replaced =
        |input: &&Path| input.canonicalize().is_ok_and(|file| replaced.contains(&file));
    if let Some(input) = inputs.into_iter().find(is_replaced) {
        return Err(refusal(input, "is an input, and the plan would overwrite it"));
    }
    replaceable_files(folder).map(drop)
}

/// What would be lost if the folder's plan were replaced.
pub fn folder_worth(folder: &Path) -> Worth {
    match Earlier::read(folder) {
        Some(Earlier { keeps_limits: Some(_), checked: true, .. }) => Worth::CheckedPlan,
        Some(Earlier { keeps_limits: Some(_), .. }) => Worth::FoundPlan,
        _ => Worth::Nothing,
    }
}

/// A new plan's files, kept aside until all are written so that a failure spoils nothing.
pub struct Draft {
    folder: PathBuf,
    staging: Staging,
    checksums: Checksums,
}

impl Draft {
    /// Makes the folder, and a hidden one inside it.
    pub fn new(folder: &Path) -> Result<Self, FileError> {
        let staging =
            Staging::new(folder).map_err(|error| FileError::of_writing(folder, &error))?;
        Ok(Self { folder: folder.to_owned(), staging, checksums: Checksums::new() })
    }

    /// Adds a file with these contents.
    pub fn add(&mut self, name: &str, contents: impl AsRef<[u8]>) -> Result<(), FileError> {
        self.add_with(name, |path| write_atomically(path, contents))
    }

    /// `write` is given the path to write to.
    pub(crate) fn add_with(
        &mut self,
        name: &str,
        write: impl FnOnce(&Path) -> Result<(), FileError>,
    ) -> Result<(), FileError> {
        let path = self.staging.path_of_new(name);
        let meant = self.folder.join(name);
        write(&path).map_err(|error| error.meant_for(&meant))?;
        let sum = checksum(&path).ok_or_else(|| FileError::new(&meant, "cannot be read back"))?;
        self.checksums.insert(name.to_owned(), sum);
        Ok(())
    }

    /// The files added so far.
    pub fn checksums(&self) -> &Checksums {
        &self.checksums
    }

    /// Adds the plan's description, and puts this plan in the earlier one's place.
    pub fn commit(mut self, description: &str) -> Result<(), FileError> {
        let written = self.checksums.keys().cloned().chain([PLAN.to_owned()]).collect();
        let seal = entry(&checksum_of(description.as_bytes()));
        self.add(PLAN, description.replacen(&entry(UNSEALED), &seal, 1))?;
        let _turn = self.staging.take_turn();
        let mut removed = replaceable_files(&self.folder)?;
        removed.retain(|name| !self.checksums.contains_key(name));
        let replaced = self.staging.apply(&Replacement { removed, written }, &mut || ());
        replaced.map_err(|error| FileError::of_writing(&self.folder, &error))?;
        // This succeeds only if the folder is now empty.
        let _ = fs::remove_dir(self.folder.join(PIECES));
        Ok(())
    }
}

/// What the description that is already in a folder says.
#[derive(serde::Deserialize)]
struct Earlier {
    format: u32,
    #[serde(default)]
    version: String,
    checksum: Option<String>,
    #[serde(default)]
    files: Checksums,
    keeps_limits: Option<bool>,
    #[serde(default)]
    checked: bool,
}

impl Earlier {
    fn read(folder: &Path) -> Option<Self> {
        serde_json::from_slice(&fs::read(folder.join(PLAN)).ok()?).ok()
    }

    /// What its own file and each of the others held when they were written.
    fn checksums(self, folder: &Path) -> Result<Checksums, FileError> {
        let path = folder.join(PLAN);
        let Self { format, version, checksum: seal, mut files, .. } = self;
        if format > FORMAT {
            let cause = format!(
                "is a plan of format {format}, newer than this program's {FORMAT}; \
                 update Calvaria or choose another output folder"
            );
            return Err(FileError::new(&path, cause));
        }
        if version.starts_with("0.1.") {
            let cause = "is a plan of Calvaria 0.1, which cannot show that it has not been edited";
            return Err(refusal(&path, cause));
        }
        let seal = seal.unwrap_or_default();
        let text = fs::read_to_string(&path).unwrap_or_default();
        let unsealed = text.replacen(&entry(&seal), &entry(UNSEALED), 1);
        let is_intact = checksum_of(unsealed.as_bytes()) == seal;
        files.insert(PLAN.into(), if is_intact { checksum_of(text.as_bytes()) } else { seal });
        Ok(files)
    }
}

/// The files of the earlier plan. It is an error if a new plan could destroy any other.
fn replaceable_files(folder: &Path) -> Result<Vec<String>, FileError> {
    let earlier = Earlier::read(folder).map(|earlier| earlier.checksums(folder));
    let earlier = earlier.transpose()?.unwrap_or_default();
    let names = taken_names(folder);
    for name in &names {
        let path = folder.join(name);
        let cause = match earlier.get(name) {
            _ if path.is_dir() => "is a folder, where the plan needs a file",
            Some(sum) if checksum(&path).as_ref() == Some(sum) => continue,
            Some(_) => "has been edited, and the new plan would replace it",
            None => "is not a file as Calvaria wrote it, and the new plan would replace it",
        };
        return Err(refusal(&path, cause));
    }
    Ok(names)
}

/// The paths within a folder that a plan can have, and at which there is something now.
fn taken_names(folder: &Path) -> Vec<String> {
    let pieces = fs::read_dir(folder.join(PIECES)).into_iter().flatten().flatten();
    let pieces = pieces.flat_map(|entry| entry.file_name().into_string());
    let pieces = pieces.filter(|name| is_of_piece(name)).map(|name| format!("{PIECES}/{name}"));
    let names = FILES.into_iter().map(String::from).chain(pieces);
    names.filter(|name| folder.join(name).symlink_metadata().is_ok()).collect()
}

/// The line of a description that holds its own checksum.
fn entry(checksum: &str) -> String {
    format!("\"checksum\": \"{checksum}\"")
}

fn refusal(path: &Path, cause: &str) -> FileError {
    FileError::new(path, format!("{cause}; move it away, or choose another output folder"))
}
