//! Bounded reads and atomic writes.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use crate::error::{Fault, FileError};

/// Writes a file so that a crash leaves the old contents or the new, never a part.
/// Missing parent folders are made.
pub fn write_atomically(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), FileError> {
    write_atomically_with(path, |file| file.write_all(contents.as_ref()))
}

/// The same, for contents that are too large to hold in memory.
pub fn write_atomically_with(
    path: &Path,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> Result<(), FileError> {
    replace(path, write).map_err(|error| FileError::of_writing(path, &error))
}

fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    // Renaming would replace a link, or a device such as /dev/null, with a plain file.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(&path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return write(&mut File::options().write(true).open(&path)?);
    }
    let folder = path.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Opened by hand, because a temporary file's default permissions would hide it from others.
    let mut temporary = tempfile::Builder::new()
        .prefix(".")
        .suffix(".tmp")
        .make_in(folder, |name| File::create_new(name))?;
    if let Some(metadata) = existing {
        // Some file systems have no permissions to set.
        temporary.as_file().set_permissions(metadata.permissions()).ok();
    }
    write(temporary.as_file_mut())?;
    temporary.as_file().sync_all()?;
    temporary.persist(&path).map(drop).map_err(|failure| failure.error)
}

/// A file whose beginning can be judged before the rest is read.
pub(crate) struct OpenFile {
    file: File,
    pub head: Vec<u8>,
    /// The size in bytes, which a pipe does not have.
    pub length: Option<u64>,
}

impl OpenFile {
    const HEAD_BYTES: u64 = 4096;

    pub fn open(path: &Path) -> Result<Self, Fault> {
        let file = File::open(path).map_err(unreadable)?;
        let metadata = file.metadata().map_err(unreadable)?;
        let mut head = Vec::new();
        (&file).take(Self::HEAD_BYTES).read_to_end(&mut head).map_err(unreadable)?;
        Ok(Self { file, head, length: metadata.is_file().then_some(metadata.len()) })
    }

    pub fn read_all(self, limit: u64) -> Result<Vec<u8>, Fault> {
        let too_large = || {
            let mebibytes = limit >> 20;
            Fault::new(format!(
                "it is larger than the limit of {mebibytes} MiB; check that it is the right \
                 file, or make it smaller"
            ))
        };
        let length = self.length.unwrap_or(0);
        if length > limit {
            return Err(too_large());
        }
        let mut bytes = self.head;
        bytes
            .try_reserve_exact((length as usize).saturating_sub(bytes.len()))
            .map_err(|_| Fault::new("there is not enough memory to read it; make it smaller"))?;
        self.file.take(limit).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
    }
}

fn unreadable(error: io::Error) -> Fault {
    Fault::new(match error.kind() {
        ErrorKind::NotFound => "there is no such file; check the path".to_owned(),
        ErrorKind::IsADirectory => "it is a folder; name a file inside it".to_owned(),
        _ => format!("cannot read it: {error}; check the path and its permissions"),
    })
}

/// The extension in lower case, or nothing.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
