//! Replaces many files of a folder, so that a crash loses neither the old set nor the new.
//!
//! The new files are written into a hidden folder, and then a list of them. Once the list is there
//! they are moved into place, and whoever next opens the folder finishes that if it was cut short.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

const PREFIX: &str = ".calvaria-";
/// Tells a hidden folder of ours from anything else with such a name.
const MARK: &str = "calvaria-draft";
const NEW: &str = "new";
const LIST: &str = "replacement.json";

/// Paths within the folder.
#[derive(Serialize, Deserialize)]
pub(crate) struct Replacement {
    /// The files that only the old set has.
    pub removed: Vec<String>,
    /// The last describes the rest, so it is away while the folder holds some of each set.
    pub written: Vec<String>,
}

/// A hidden folder inside the one whose files are replaced.
pub(crate) struct Staging {
    folder: PathBuf,
    aside: PathBuf,
    /// Tells others that this one is in use.
    _lock: Option<File>,
}

/// Finishes what any process that was killed in `folder` had begun to move, and drops its drafts.
pub fn finish_replacing(folder: &Path) {
    // The folder of a bare file name is the empty path.
    let folder = &Path::new(".").join(folder);
    let _turn = lock(folder);
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let aside = entry.path();
        let is_ours = entry.file_name().to_string_lossy().starts_with(PREFIX)
            && entry.file_type().is_ok_and(|kind| kind.is_dir())
            && aside.join(MARK).is_file();
        if is_ours && File::open(&aside).is_ok_and(|file| file.try_lock().is_ok()) {
            let staging = Staging { folder: folder.to_owned(), aside, _lock: None };
            let _ = staging.move_in(&mut || ());
        }
    }
}

impl Staging {
    pub fn new(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        finish_replacing(folder);
        let aside = tempfile::Builder::new().prefix(PREFIX).tempdir_in(folder)?.keep();
        let staging = Self { _lock: lock(&aside), folder: folder.to_owned(), aside };
        File::create(staging.aside.join(MARK))?;
        Ok(staging)
    }

    /// Keeps other writers out of the folder until it is dropped.
    pub fn take_turn(&self) -> Option<File> {
        lock(&self.folder)
    }

    /// Where to write the new contents of a file.
    pub fn path_of_new(&self, name: &str) -> PathBuf {
        self.aside.join(NEW).join(name)
    }

    /// `after_step` is called wherever a crash could come.
    pub fn apply(&self, replacement: &Replacement, after_step: &mut dyn FnMut()) -> io::Result<()> {
        let mut list = tempfile::NamedTempFile::new_in(&self.aside)?;
        serde_json::to_writer(&mut list, replacement)?;
        list.as_file().sync_all()?;
        after_step();
        list.persist(self.aside.join(LIST))?;
        after_step();
        self.move_in(after_step)
    }

    /// It may be run again from any point.
    fn move_in(&self, after_step: &mut dyn FnMut()) -> io::Result<()> {
        let list = self.aside.join(LIST);
        let Replacement { removed, mut written } = serde_json::from_slice(&fs::read(&list)?)?;
        written.retain(|name| is_inside(name) && self.path_of_new(name).exists());
        for name in written.last().into_iter().chain(removed.iter().filter(|name| is_inside(name)))
        {
            match fs::remove_file(self.folder.join(name)) {
                Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
                _ => after_step(),
            }
        }
        for name in written {
            let path = self.folder.join(&name);
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            fs::rename(self.path_of_new(&name), path)?;
            after_step();
        }
        fs::remove_file(list)
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        // While the list is there, some of the folder's files are still in here.
        if !self.aside.join(LIST).exists() {
            let _ = fs::remove_dir_all(&self.aside);
        }
    }
}

/// Whether a path that a file gives stays within the folder.
fn is_inside(name: &str) -> bool {
    Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}

/// Some cluster file systems have no locks.
fn lock(folder: &Path) -> Option<File> {
    File::open(folder).ok().filter(|file| file.lock().is_ok())
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use calvaria_formats::write_atomically;

    use super::*;

    const NAMES: [&str; 4] = ["pieces/only-old", "pieces/both", "only-new", "description"];
    const BEFORE: [&str; 4] = ["old", "old", "", "old"];
    const AFTER: [&str; 4] = ["", "new", "new", "new"];

    fn seen(folder: &Path) -> [String; 4] {
        NAMES.map(|name| fs::read_to_string(folder.join(name)).unwrap_or_default())
    }

    #[test]
    fn a_plain_copy_after_a_crash_at_any_step_gives_all_the_old_or_all_the_new() {
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().join("plan");
        let staging = Staging::new(&folder).unwrap();
        for (index, name) in NAMES.into_iter().enumerate() {
            let old = (folder.join(name), BEFORE[index]);
            let new = (staging.path_of_new(name), AFTER[index]);
            for (path, text) in [old, new].into_iter().filter(|(_, text)| !text.is_empty()) {
                write_atomically(&path, text).unwrap();
            }
        }
        let mut crashes = Vec::new();
        let mut crash = || {
            let copy = root.path().join(crashes.len().to_string());
            assert!(
                Command::new("cp").arg("-r").args([&folder, &copy]).status().unwrap().success()
            );
            crashes.push(copy);
        };
        let [removed, written @ ..] = NAMES.map(String::from);
        let replacement = Replacement { removed: vec![removed], written: written.into() };
        staging.apply(&replacement, &mut crash).unwrap();
        assert_eq!(seen(&folder), AFTER);

        for (step, copy) in crashes.iter().enumerate() {
            let state = seen(copy);
            assert!(state == BEFORE || state == AFTER || state[3].is_empty(), "{state:?}");
            assert!(NAMES.iter().all(|name| !copy.join(name).is_symlink()));
            finish_replacing(copy);
            assert_eq!(seen(copy), if step == 0 { BEFORE } else { AFTER });
            let mut names = fs::read_dir(copy).unwrap().map(|entry| entry.unwrap().file_name());
            assert!(names.all(|name| !name.to_string_lossy().starts_with(PREFIX)));
        }
    }

    #[test]
    fn another_writers_draft_and_a_strangers_folder_are_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let first = Staging::new(folder.path()).unwrap();
        let files = [first.path_of_new("file"), folder.path().join(".calvaria-backup/file")];
        files.iter().for_each(|file| write_atomically(file, "").unwrap());
        drop(Staging::new(folder.path()).unwrap());
        assert!(files.iter().all(|file| file.exists()));
    }
}
