//! The file that exists while a cell is being run. It hands the worker its cell, so that a worker
//! need not read a long manifest. Left behind, it shows that the supervisor was killed.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::folder::{cannot_write, open_to_append};
use crate::stored::{self, Stored};
use crate::{Cell, Digest, Folder, Interrupt, Manifest, RunError};

/// The pause between tries while another supervisor has the cell.
const RETRY: Duration = Duration::from_millis(100);

/// How a supervisor was started.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Launch {
    Direct,
    SlurmTask,
}

/// What the cells of one run share.
pub(crate) struct Run<'a> {
    pub folder: &'a Folder,
    pub manifest: &'a Manifest,
    pub program: &'a Path,
    pub launch: Launch,
    pub interrupt: &'a Interrupt,
}

/// Who makes an attempt.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Runner {
    pub host: String,
    pub launch: Launch,
}

#[derive(Serialize, Deserialize)]
struct Contents {
    /// Earlier releases did not say.
    runner: Option<Runner>,
    #[serde(flatten)]
    manifest: Manifest,
}

/// What is known of an attempt that seems to have no supervisor.
pub(crate) enum Unattended {
    Abandoned,
    /// Some file systems keep a lock on the machine that took it, so this one may be going on.
    Elsewhere(Runner),
}

/// Holds the file's lock, and removes the file when dropped.
pub(crate) struct Attempt {
    path: PathBuf,
    _file: File,
}

impl Attempt {
    /// Waits for any other attempt at this cell to end. There is none if a signal comes first.
    pub fn begin(run: &Run<'_>, cell: &Cell) -> Result<Option<Self>, RunError> {
        let Run { folder, manifest, launch, interrupt, .. } = *run;
        let path = path(folder, cell.id);
        while interrupt.signal().is_none() {
            let mut file = open_to_append(&path)?;
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                std::thread::sleep(RETRY);
                continue;
            }
            // In place, since a rename would shed the lock. A worker that finds it damaged
            // reads the manifest.
            let runner = Some(Runner { host: this_host(), launch });
            let text = stored::encode(&Contents { runner, manifest: manifest.only(cell) })?;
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

    /// There is none if the cell has no attempt, or one whose lock is held.
    pub fn unattended(folder: &Folder, cell: Digest) -> Option<Unattended> {
        let path = path(folder, cell);
        let file = File::open(&path).ok()?;
        let lock = file.try_lock_shared();
        if let Err(TryLockError::WouldBlock) = lock {
            return None;
        }
        // By name and after the lock: an attempt that is just beginning or ending has no contents.
        let Ok(Stored::Found(Contents { runner, .. })) = stored::read(&path) else { return None };
        match runner {
            Some(runner) if runner.host != this_host() => Some(Unattended::Elsewhere(runner)),
            _ => lock.is_ok().then_some(Unattended::Abandoned),
        }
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

fn this_host() -> String {
    fs::read_to_string("/proc/sys/kernel/hostname").unwrap_or_default().trim().to_owned()
}
