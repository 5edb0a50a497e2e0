//! Branch and price and CBC for the remodelling integer program. Knows no geometry.

mod outcome;
mod request;

pub use outcome::{CoverageRange, Outcome, SolveError, Status};
pub use request::{Method, Monitor, Options, Progress};

/// Solves the model within the options' time limit.
pub fn solve(
    _model: &calvaria_ip_model::Model<'_>,
    _options: &Options,
    _monitor: &Monitor<'_>,
) -> Result<Outcome, SolveError> {
    Err(SolveError::Backend("the solver is being written".into()))
}
