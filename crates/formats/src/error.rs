//! What went wrong with a file.

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// A file that cannot be read or written. It displays as "PATH, line N: cause; remedy".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct FileError {
    path: PathBuf,
    fault: Fault,
    is_disk_at_fault: bool,
}

impl FileError {
    /// An error about a whole file.
    pub fn new(path: &Path, cause: impl Into<String>) -> Self {
        Fault::new(cause).in_file(path)
    }

    /// An error about one line, counted from 1.
    pub fn at_line(path: &Path, line: usize, cause: impl Into<String>) -> Self {
        Fault::at_line(line, cause).in_file(path)
    }

    /// A failure to write a file, or into a folder.
    pub fn of_writing(path: &Path, error: &io::Error) -> Self {
        use io::ErrorKind::*;
        let is_path_at_fault = matches!(
            error.kind(),
            NotFound
                | PermissionDenied
                | AlreadyExists
                | NotADirectory
                | IsADirectory
                | ReadOnlyFilesystem
                | InvalidFilename
                | InvalidInput
        );
        let remedy = match is_path_at_fault {
            true => "choose a folder that you can write to",
            false => "check that the disk has room",
        };
        let error = Self::new(path, format!("cannot write it: {error}; {remedy}"));
        Self { is_disk_at_fault: !is_path_at_fault, ..error }
    }

    /// Whether the path was a good one, and the disk failed or is full.
    pub fn is_disk_at_fault(&self) -> bool {
        self.is_disk_at_fault
    }

    /// The same error, of the file that this one stood in for.
    pub fn meant_for(self, path: &Path) -> Self {
        Self { path: path.to_owned(), ..self }
    }

    /// The file at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The line at fault, from 1, where there is one.
    pub fn line(&self) -> Option<usize> {
        self.fault.line
    }

    /// Whether the file is a sound mesh file with points or lines, but no faces.
    pub fn is_surfaceless(&self) -> bool {
        self.fault.surfaceless
    }

    /// The message, without the path and line.
    pub fn cause(&self) -> &str {
        &self.fault.cause
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.path.display())?;
        if let Some(line) = self.line() {
            write!(formatter, ", line {line}")?;
        }
        write!(formatter, ": {}", self.cause())
    }
}

/// Text that names no [`crate::Axes`] or [`crate::Units`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseFrameError(pub(crate) String);

/// An error from a parser, which sees bytes and no path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub line: Option<usize>,
    cause: String,
    surfaceless: bool,
}

impl Fault {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into(), surfaceless: false }
    }

    pub fn at_line(line: usize, cause: impl Into<String>) -> Self {
        Self::new(cause).with_line(line)
    }

    /// A fault that only a fresh copy of the file can mend.
    pub fn damaged(cause: impl fmt::Display) -> Self {
        Self::new(format!("{cause}; the file is damaged or cut short, so export or copy it again"))
    }

    pub fn ends_early() -> Self {
        Self::damaged("it ends in the middle of its data")
    }

    /// Says which part of the file is at fault.
    pub fn about(self, part: &str) -> Self {
        Self { cause: format!("{} (for {})", self.cause, quoted(part)), ..self }
    }

    pub fn no_faces(points: usize) -> Self {
        let cause = format!(
            "it has no surface: {points} points but no triangles or polygons; export a surface \
             mesh, not points or lines"
        );
        Self { surfaceless: points > 0, ..Self::new(cause) }
    }

    pub fn with_line(self, line: impl Into<Option<usize>>) -> Self {
        Self { line: line.into(), ..self }
    }

    pub fn in_file(self, path: &Path) -> FileError {
        FileError { path: path.to_owned(), fault: self, is_disk_at_fault: false }
    }
}

/// A file's own words for a message: quoted, short, and harmless to a terminal.
pub(crate) fn quoted(text: impl AsRef<[u8]>) -> String {
    const LONGEST: usize = 60;
    let bytes = text.as_ref();
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST)])
        .replace(char::is_control, "\u{fffd}");
    format!("`{shown}{}`", if bytes.len() > LONGEST { "…" } else { "" })
}
