//! Replaces many files of a folder at one instant, so that a crash leaves all the old or all the new.
//!
//! Each file first becomes a link through one switch, which leads to the old contents. The switch
//! is turned to the new, and then each link gives way to the file behind it.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use calvaria_formats::relative;

const PREFIX: &str = ".calvaria-";
const OLD: &str = "old";
const NEW: &str = "new";
const SWITCH: &str = "switch";

/// A hidden folder inside the one whose files are replaced.
pub(crate) struct Swap {
    folder: PathBuf,
    aside: PathBuf,
    /// Tells others that this one is in use.
    _lock: Option<File>,
}

impl Swap {
    /// Also tidies up after any process that was killed here.
    pub fn new(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let folder = folder.canonicalize()?;
        let _turn = lock(&folder);
        for entry in fs::read_dir(&folder)?.flatten() {
            let is_ours = entry.file_name().to_string_lossy().starts_with(PREFIX)
                && entry.file_type().is_ok_and(|kind| kind.is_dir());
            if is_ours && File::open(entry.path()).is_ok_and(|file| file.try_lock().is_ok()) {
                drop(Self { folder: folder.clone(), aside: entry.path(), _lock: None });
            }
        }
        let aside = tempfile::Builder::new().prefix(PREFIX).tempdir_in(&folder)?.keep();
        Ok(Self { _lock: lock(&aside), folder, aside })
    }

    /// Keeps other writers out of the folder until it is dropped.
    pub fn take_turn(&self) -> Option<File> {
        lock(&self.folder)
    }

    /// Where to write the new contents of a file.
    pub fn path_of_new(&self, name: &str) -> PathBuf {
        self.aside.join(NEW).join(name)
    }

    /// Gives each of these files its new contents, and removes those that have none.
    /// `after_step` is called wherever a crash could come.
    pub fn apply(&self, names: &[&str], after_step: &mut dyn FnMut()) -> io::Result<()> {
        if symlink(OLD, self.aside.join(SWITCH)).is_err() {
            return self.apply_without_links(names);
        }
        for name in names {
            let path = self.folder.join(name);
            let parent = make_parent(&path)?.canonicalize()?;
            if let Ok(file) = path.canonicalize() {
                let old = self.aside.join(OLD).join(name);
                make_parent(&old)?;
                fs::hard_link(&file, &old).or_else(|_| fs::copy(&file, &old).map(drop))?;
            }
            self.link(&relative(&parent, &self.aside.join(SWITCH).join(name)), &path)?;
            after_step();
        }
        self.link(Path::new(NEW), &self.aside.join(SWITCH))?;
        after_step();
        self.resolve_links(after_step)
    }

    /// Some file systems have none. There a crash can leave a mixture.
    fn apply_without_links(&self, names: &[&str]) -> io::Result<()> {
        names.iter().try_for_each(|name| {
            let path = self.folder.join(name);
            make_parent(&path)?;
            match self.path_of_new(name) {
                new if new.exists() => fs::rename(new, path),
                _ => fs::remove_file(path),
            }
        })
    }

    /// Puts a link in the place of whatever is at `path`, in one step.
    fn link(&self, target: &Path, path: &Path) -> io::Result<()> {
        let link = self.aside.join("link");
        symlink(target, &link)?;
        fs::rename(link, path)
    }

    /// Replaces each link through the switch by the file that it shows, if any.
    fn resolve_links(&self, after_step: &mut dyn FnMut()) -> io::Result<()> {
        let own_name = self.aside.file_name().unwrap_or_default();
        for name in [OLD, NEW].iter().flat_map(|side| files_under(&self.aside.join(side))) {
            let path = self.folder.join(name);
            if fs::read_link(&path).is_ok_and(|target| target.iter().any(|part| part == own_name)) {
                match path.canonicalize() {
                    Ok(file) => fs::rename(file, &path)?,
                    Err(_) => fs::remove_file(&path)?,
                }
                after_step();
            }
        }
        Ok(())
    }
}

impl Drop for Swap {
    fn drop(&mut self) {
        // While a link is left, its file is still in here.
        if self.resolve_links(&mut || ()).is_ok() {
            let _ = fs::remove_dir_all(&self.aside);
        }
    }
}

/// Some cluster file systems have no locks.
fn lock(folder: &Path) -> Option<File> {
    File::open(folder).ok().filter(|file| file.lock().is_ok())
}

fn make_parent(path: &Path) -> io::Result<&Path> {
    let parent = path.parent().unwrap_or(path);
    fs::create_dir_all(parent).map(|()| parent)
}

/// Their paths from `folder`.
fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let files = entries.flat_map(|entry| {
        let name = PathBuf::from(entry.file_name());
        match entry.file_type() {
            Ok(kind) if kind.is_dir() => {
                files_under(&entry.path()).iter().map(|file| name.join(file)).collect()
            }
            _ => vec![name],
        }
    });
    files.collect()
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use calvaria_formats::write_atomically;

    use super::*;

    const NAMES: [&str; 4] = ["both", "pieces/both", "pieces/only-old", "only-new"];
    const BEFORE: [&str; 4] = ["old", "old", "old", ""];
    const AFTER: [&str; 4] = ["new", "new", "", "new"];

    fn seen(folder: &Path) -> [String; 4] {
        NAMES.map(|name| fs::read_to_string(folder.join(name)).unwrap_or_default())
    }

    #[test]
    fn a_crash_at_any_step_leaves_all_the_old_or_all_the_new() {
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().join("plan");
        let swap = Swap::new(&folder).unwrap();
        for index in 0..NAMES.len() {
            let old = folder.join(NAMES[index]);
            for (path, text) in
                [(old, BEFORE[index]), (swap.path_of_new(NAMES[index]), AFTER[index])]
            {
                if !text.is_empty() {
                    write_atomically(&path, text).unwrap();
                }
            }
        }
        let mut crashes = Vec::new();
        let mut crash = || {
            let copy = root.path().join(crashes.len().to_string());
            assert!(
                Command::new("cp").arg("-a").args([&folder, &copy]).status().unwrap().success()
            );
            crashes.push(copy);
        };
        swap.apply(&NAMES, &mut crash).unwrap();
        assert_eq!(seen(&folder), AFTER);

        let states: Vec<_> = crashes.iter().map(|copy| seen(copy)).collect();
        assert!(states.iter().all(|state| *state == BEFORE || *state == AFTER), "{states:?}");
        assert!(states[0] == BEFORE && states[states.len() - 1] == AFTER);
        for (copy, state) in crashes.iter().zip(states) {
            // The next writer keeps what was seen, and leaves no link and nothing hidden.
            drop(Swap::new(copy).unwrap());
            assert_eq!(seen(copy), state);
            let files = files_under(copy);
            assert!(files.len() == 3 && files.iter().all(|file| !copy.join(file).is_symlink()));
        }
    }

    #[test]
    fn another_writers_draft_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let first = Swap::new(folder.path()).unwrap();
        write_atomically(&first.path_of_new("file"), "").unwrap();
        drop(Swap::new(folder.path()).unwrap());
        assert!(first.path_of_new("file").exists());
    }
}
