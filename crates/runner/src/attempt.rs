//! The file that exists while a cell is being run. It hands the worker its cell, so that a worker
//! need not read a long manifest. Left behind, it shows that the supervisor was killed.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use crate::folder::{cannot_write, open_to_append};
use crate::stored::{self, Stored};
use crate::{Cell, Digest, Folder, Interrupt, Manifest, RunError};

/// The pause between tries while another supervisor has the cell.
const RETRY: Duration = Duration::from_millis(100);

/// Holds the file's lock, and removes the file when dropped.
pub(crate) struct Attempt {
    path: PathBuf,
    _file: File,
}

impl Attempt {
    /// Waits for any other attempt at this cell to end. There is none if a signal comes first.
    pub fn begin(
        folder: &Folder,
        manifest: &Manifest,
        cell: &Cell,
        interrupt: &Interrupt,
    ) -> Result<Option<Self>, RunError> {
        let path = path(folder, cell.id);
        while interrupt.signal().is_none() {
            let mut file = open_to_append(&path)?;
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                std::thread::sleep(RETRY);
                continue;
            }
            // In place, since a rename would shed the lock. A worker that finds it damaged
            // reads the manifest.
            let text = stored::encode(&manifest.only(cell))?;
            let written = file.set_len(0).and_then(|()| file.write_all(text.as_bytes()));
            written.map_err(|error| cannot_write(&path, &error))?;
            return Ok(Some(Self { path, _file: file }));
        }
        Ok(None)
    }

    /// A manifest that has this cell, if the experiment does.
    pub fn manifest(folder: &Folder, cell: Digest) -> Result<Manifest, RunError> {
        match stored::read::<Manifest>(&path(folder, cell))? {
            Stored::Found(manifest) if manifest.is_consistent() => Ok(manifest),
            _ => folder.manifest(),
        }
    }

    pub fn was_abandoned(folder: &Folder, cell: Digest) -> bool {
        File::open(path(folder, cell)).is_ok_and(|file| file.try_lock_shared().is_ok())
    }
}

impl Drop for Attempt {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

fn path(folder: &Folder, cell: Digest) -> PathBuf {
    folder.scratch("attempts", &format!("{cell}.json"))
}
