//! Tables and figures from experiment records. Never solves, and reads no clock:
//! the same records always give the same bytes.

mod chart;
mod contents;
mod contradictions;
mod experiment;
mod figures;
mod findings;
mod local_ratio;
mod output;
mod page;
mod pictures;
mod published;
mod rows;
mod tables;

pub use contents::contents;
pub use experiment::experiment;
pub use local_ratio::local_ratio;
pub use output::Report;
pub use published::published;

/// Why a report could not be made or written.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ReportError(String);

impl ReportError {
    pub(crate) fn new(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}
