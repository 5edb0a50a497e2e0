//! Bad input.

use std::fmt::Display;

use calvaria_formats::FileError;

/// A fault that the user can mend. The message names the file, the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InputError(String);

impl InputError {
    pub(crate) fn new(file: impl Display, problem: impl Display) -> Self {
        Self(format!("{file}: {problem}"))
    }
}

impl From<FileError> for InputError {
    fn from(error: FileError) -> Self {
        Self(error.to_string())
    }
}
