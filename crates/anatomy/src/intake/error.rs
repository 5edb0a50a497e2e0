//! Bad input.

use std::fmt::Display;

use calvaria_formats::FileError;

/// A fault that the user can mend. The message names the file, the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct InputError {
    message: String,
    surfaceless: bool,
}

impl InputError {
    pub(crate) fn new(file: impl Display, problem: impl Display) -> Self {
        Self { message: format!("{file}: {problem}"), surfaceless: false }
    }

    /// Whether the file is known to be whole, and just holds points or lines but no faces.
    pub fn is_surfaceless(&self) -> bool {
        self.surfaceless
    }
}

impl From<FileError> for InputError {
    fn from(error: FileError) -> Self {
        // OBJ states no counts, so one without faces may as well have been cut short.
        let is_obj =
            error.path().extension().is_some_and(|ending| ending.eq_ignore_ascii_case("obj"));
        Self { message: error.to_string(), surfaceless: error.is_surfaceless() && !is_obj }
    }
}
