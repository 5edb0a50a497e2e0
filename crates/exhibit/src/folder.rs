//! The output folder: replaces an earlier plan's files and leaves the user's alone.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

use calvaria_formats::{FileError, write_atomically};

use crate::checksum::checksum;
use crate::names::{
    BROKEN, COARSE_IDEAL, CUTS, FIXED, FIXED_SOLID, FULL_IDEAL, HEAD_AFTER, PAGE, PICTURE,
    PIECE_PREFIX, PIECES, PLAN,
};
use crate::swap::Swap;

/// The version of a plan's description.
pub const FORMAT: u32 = 1;

/// The checksum of each file of a plan, by its path within the folder.
pub type Checksums = BTreeMap<String, String>;

/// Makes the folder, and fails now if a plan could not be written there or would replace an input.
pub fn check_folder<'a>(
    folder: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), FileError> {
    let refuse = |path: &Path, why: &str| {
        Err(FileError::new(path, format!("{why}; choose another output folder")))
    };
    Draft::new(folder)?;
    earlier_files(folder)?;
    let names = [
        PLAN,
        PICTURE,
        PAGE,
        COARSE_IDEAL,
        FULL_IDEAL,
        FIXED,
        FIXED_SOLID,
        HEAD_AFTER,
        CUTS,
        BROKEN,
    ];
    if let Some(path) = names.iter().map(|name| folder.join(name)).find(|path| path.is_dir()) {
        return refuse(&path, "is a folder, where the plan needs a file");
    }
    let pieces = folder.join(PIECES);
    if pieces.exists() && tempfile::tempfile_in(&pieces).is_err() {
        return refuse(&pieces, "is not a folder that the plan's pieces can be written to");
    }
    let is_in = |file: &Path, folder: &Path| file.parent() == folder.canonicalize().ok().as_deref();
    for input in inputs {
        let Ok(file) = input.canonicalize() else { continue };
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        if is_in(&file, folder) && names.contains(&&*name)
            || is_in(&file, &pieces) && name.starts_with(PIECE_PREFIX)
        {
            return refuse(input, "is an input, and the plan would overwrite it");
        }
    }
    Ok(())
}

/// A new plan's files, kept aside until all are written so that a failure spoils nothing.
pub struct Draft {
    folder: PathBuf,
    swap: Swap,
    checksums: Checksums,
}

impl Draft {
    /// Makes the folder, and a hidden one inside it.
    pub fn new(folder: &Path) -> Result<Self, FileError> {
        let swap = Swap::new(folder).map_err(|error| {
            let kind = error.kind();
            FileError::new(folder, format!("cannot write here ({kind}); choose another folder"))
        })?;
        Ok(Self { folder: folder.to_owned(), swap, checksums: Checksums::new() })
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
        let path = self.swap.path_of_new(name);
        let meant = self.folder.join(name);
        write(&path).map_err(|error| FileError::new(&meant, error.cause()))?;
        let sum = checksum(&path).ok_or_else(|| FileError::new(&meant, "cannot be read back"))?;
        self.checksums.insert(name.to_owned(), sum);
        Ok(())
    }

    /// The files added so far.
    pub fn checksums(&self) -> &Checksums {
        &self.checksums
    }

    /// Puts this plan in the earlier one's place, all at once. Returns the earlier plan's files
    /// that were left because someone has changed them.
    pub fn commit(self) -> Result<Vec<PathBuf>, FileError> {
        let _turn = self.swap.take_turn();
        let earlier = earlier_files(&self.folder)?;
        let mut changed = Vec::new();
        let mut names: Vec<&str> = Vec::new();
        for (name, sum) in earlier.iter().filter(|(name, _)| !self.checksums.contains_key(*name)) {
            let path = self.folder.join(name);
            match checksum(&path) {
                Some(now) if now == *sum => names.push(name),
                Some(_) => changed.push(path),
                None => {}
            }
        }
        names.extend(self.checksums.keys().map(String::as_str).filter(|&name| name != PLAN));
        names.push(PLAN);
        self.swap.apply(&names, &mut || ()).map_err(|error| {
            let cause = format!("its plan cannot be replaced ({error}); choose another folder");
            FileError::new(&self.folder, cause)
        })?;
        // This succeeds only if the folder is now empty.
        let _ = fs::remove_dir(self.folder.join(PIECES));
        Ok(changed)
    }
}

/// The files that the plan already in `folder` lists. What is not a plan lists none.
fn earlier_files(folder: &Path) -> Result<Checksums, FileError> {
    #[derive(serde::Deserialize)]
    struct Earlier {
        format: u32,
        #[serde(default)]
        files: Checksums,
    }
    let path = folder.join(PLAN);
    let earlier = fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
    let Some(Earlier { format, mut files }) = earlier else { return Ok(Checksums::new()) };
    if format > FORMAT {
        let cause = format!(
            "is a plan of format {format}, newer than this program's {FORMAT}; \
             update Calvaria or choose another output folder"
        );
        return Err(FileError::new(&path, cause));
    }
    files.retain(|name, _| Path::new(name).components().all(|c| matches!(c, Component::Normal(_))));
    Ok(files)
}
