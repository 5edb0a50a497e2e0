//! The layout of an experiment's folder, and its locks.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

use calvaria_formats::{FileError, write_atomically};
use calvaria_planner::{Heads, Prepared, prepare_for};

use crate::stored::{self, Stored};
use crate::{Cell, Digest, Manifest, RunError};

/// The heads as they were read, and copies of the solvers' files, lie in this subfolder.
pub(crate) const INPUTS: &str = "inputs";
/// Caches, locks and logs: whatever can be deleted without losing a result.
pub(crate) const SCRATCH: &str = "scratch";

/// Where an experiment is kept.
#[derive(Clone, Debug)]
pub struct Folder(PathBuf);

impl Folder {
    /// The folder need not exist yet.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Whether an experiment has been started here.
    pub fn has_manifest(&self) -> bool {
        self.manifest_path().exists()
    }

    /// Keeps other runners out until the file is dropped, or this process ends in any way.
    /// Calls `waiting` first if one is at work.
    pub fn lock(&self, waiting: impl FnOnce()) -> Result<File, RunError> {
        self.keep_out_of_git(SCRATCH)?;
        self.lock_named("runner", waiting)
    }

    /// The heads, regions and pieces of a cell, from the frozen inputs.
    pub fn prepare(&self, manifest: &Manifest, cell: &Cell) -> Result<Prepared, RunError> {
        let skull = &manifest.skulls[cell.skull];
        let ideal = &manifest.ideals[cell.ideal];
        let heads = Heads::new(skull.input.relative_to(&self.0), ideal.input.relative_to(&self.0));
        let mut prepared = prepare_for(&heads, &cell.settings.model, cell.settings.solver.method)?;
        if !heads.skull.files().is_empty() {
            prepared.name_skull(&skull.name);
        }
        if !heads.ideal.files().is_empty() {
            prepared.name_ideal(&ideal.name);
        }
        Ok(prepared)
    }

    pub(crate) fn lock_named(&self, name: &str, waiting: impl FnOnce()) -> Result<File, RunError> {
        let path = self.scratch("locks", &format!("{name}.lock"));
        let file = open_to_append(&path)?;
        // Some cluster file systems have no locks. Writes are atomic, so at worst work is repeated.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            waiting();
            file.lock().map_err(|error| cannot_write(&path, &error))?;
        }
        Ok(file)
    }

    pub(crate) fn manifest(&self) -> Result<Manifest, RunError> {
        let path = self.manifest_path();
        let cause = match stored::read::<Manifest>(&path)? {
            Stored::Found(manifest) if manifest.is_consistent() => return Ok(manifest),
            Stored::Found(_) => "a cell names a skull that is not listed".to_owned(),
            Stored::Damaged(cause) => format!("the manifest is damaged ({cause})"),
            Stored::Missing => "there is no experiment here".to_owned(),
        };
        let remedy = "`calvaria run SPEC --out DIR` writes it, and keeps the finished cells";
        Err(FileError::new(&path, format!("{cause}; {remedy}")).into())
    }

    pub(crate) fn keep_out_of_git(&self, subfolder: &str) -> Result<(), RunError> {
        let path = self.0.join(subfolder).join(".gitignore");
        if path.exists() { Ok(()) } else { Ok(write_atomically(&path, "*\n")?) }
    }

    pub(crate) fn manifest_path(&self) -> PathBuf {
        self.0.join("manifest.json")
    }

    pub(crate) fn records(&self) -> PathBuf {
        self.0.join("records")
    }

    pub(crate) fn record_path(&self, cell: Digest) -> PathBuf {
        self.records().join(format!("{cell}.json"))
    }

    pub(crate) fn failures(&self) -> PathBuf {
        self.0.join("failures")
    }

    pub(crate) fn failure_path(&self, cell: Digest) -> PathBuf {
        self.failures().join(format!("{cell}.json"))
    }

    pub(crate) fn scratch(&self, kind: &str, name: &str) -> PathBuf {
        self.0.join(SCRATCH).join(kind).join(name)
    }
}

pub(crate) fn open_to_append(path: &Path) -> Result<File, RunError> {
    let parent = path.parent().map_or(Ok(()), std::fs::create_dir_all);
    let file = parent.and_then(|()| File::options().append(true).create(true).open(path));
    file.map_err(|error| cannot_write(path, &error))
}

pub(crate) fn cannot_write(path: &Path, error: &std::io::Error) -> RunError {
    let remedy = "check the folder's permissions and free space";
    RunError::failed(FileError::new(path, format!("cannot write it ({error}); {remedy}")))
}
