//! Why an experiment could not go on.

use calvaria_formats::FileError;
use calvaria_planner::PlanError;

/// Why an experiment could not be read, run or submitted.
#[derive(Debug, thiserror::Error)]
pub enum RunError {
    /// The user can mend it by changing a file or a flag.
    #[error("{0}")]
    Input(String),
    /// The input was fine, but the work could not be done.
    #[error("{0}")]
    Failed(String),
}

impl RunError {
    pub(crate) fn failed(error: impl ToString) -> Self {
        Self::Failed(error.to_string())
    }
}

impl From<FileError> for RunError {
    fn from(error: FileError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<PlanError> for RunError {
    fn from(error: PlanError) -> Self {
        if error.is_bad_input() { Self::Input(error.to_string()) } else { Self::failed(error) }
    }
}
