//! A variant's own program: its command, and the files that are frozen for it.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Component, Path, PathBuf};

use calvaria_formats::{FileError, write_atomically};
use calvaria_planner::CommandLine;
use serde_json::json;

use super::inputs::{CHANGED, read};
use crate::folder::{INPUTS, cannot_write};
use crate::{Digest, Folder, RunError};

#[derive(Clone, Debug)]
pub(super) struct Program {
    /// It names each file by the way there from the spec, so that it runs on the copies too.
    pub command: CommandLine,
    files: Vec<ListedFile>,
}

#[derive(Clone, Debug)]
struct ListedFile {
    original: PathBuf,
    from_spec: PathBuf,
    digest: Digest,
}

impl Program {
    /// The `listed` paths lead from `home`, the spec's folder.
    pub fn new(words: Vec<String>, listed: &[String], home: &Path) -> Result<Self, String> {
        let home = home.join(".").canonicalize().map_err(|error| error.to_string())?;
        let way_to = |name: &str| {
            let path = home.join(name);
            let folder = path.parent()?.canonicalize().ok()?;
            path.is_file().then_some(relative(&home, &folder.join(path.file_name()?)))
        };
        let mut files = Vec::new();
        for name in listed {
            let original = home.join(name);
            let missing = "there is no such file; list each file, relative to the spec";
            let from_spec =
                way_to(name).ok_or_else(|| FileError::new(&original, missing).to_string())?;
            let digest = Digest::of_bytes(&read(&original).map_err(|error| error.to_string())?);
            files.push(ListedFile { original, from_spec, digest });
        }
        files.sort_by(|a, b| a.from_spec.cmp(&b.from_spec));
        files.dedup_by(|a, b| a.from_spec == b.from_spec);

        let respell = |(place, word): (usize, String)| match way_to(&word) {
            Some(way) if files.iter().any(|file| file.from_spec == way) => {
                // A program without a slash would be sought on the PATH.
                let way = if place == 0 { Path::new(".").join(way) } else { way };
                Ok(way.to_string_lossy().into_owned())
            }
            Some(_) if Path::new(&word).is_relative() && (place > 0 || word.contains('/')) => {
                Err(format!(
                    "the command runs beside copies of its files, and `{word}` is not among them; \
                     add files = [{word:?}], or give its whole path"
                ))
            }
            _ => Ok(word),
        };
        let words = words.into_iter().enumerate().map(respell).collect::<Result<_, _>>()?;
        Ok(Self { command: CommandLine::new(words).map_err(|error| error.to_string())?, files })
    }

    /// Of the files' places and contents.
    pub fn digest(&self) -> Digest {
        let files = self.files.iter();
        Digest::of(
            &files.map(|file| json!([file.from_spec.to_string_lossy(), file.digest])).collect(),
        )
    }

    /// Where the command runs, from the experiment's folder. It lies as deep as any file lies above
    /// the spec.
    pub fn folder(&self) -> PathBuf {
        let rise = |file: &ListedFile| {
            file.from_spec.components().filter(|part| *part == Component::ParentDir).count()
        };
        let mut folder = Path::new(INPUTS).join(format!("program-{}", self.digest()));
        folder.extend(std::iter::repeat_n("_", self.files.iter().map(rise).max().unwrap_or(0)));
        folder
    }

    pub fn freeze(&self, folder: &Folder) -> Result<(), RunError> {
        folder.keep_out_of_git(INPUTS)?;
        let home = folder.path().join(self.folder());
        fs::create_dir_all(&home).map_err(|error| cannot_write(&home, &error))?;
        for file in &self.files {
            let copy = home.join(&file.from_spec);
            let bytes = read(&file.original)?;
            if Digest::of_bytes(&bytes) != file.digest {
                return Err(FileError::new(&file.original, CHANGED).into());
            }
            if !fs::read(&copy).is_ok_and(|old| old == bytes) {
                write_atomically(&copy, bytes).map_err(RunError::failed)?;
            }
            // A script must stay runnable.
            let mode = fs::metadata(&file.original).map(|facts| facts.permissions().mode() & 0o777);
            mode.and_then(|mode| fs::set_permissions(&copy, fs::Permissions::from_mode(mode)))
                .map_err(|error| cannot_write(&copy, &error))?;
        }
        Ok(())
    }
}

/// The way from a folder to a path. Both are absolute, and the folder's holds no link.
fn relative(folder: &Path, path: &Path) -> PathBuf {
    let shared = folder.components().zip(path.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Path::new(".."));
    up.chain(path.components().skip(shared).map(|part| Path::new(part.as_os_str()))).collect()
}
