//! Tables and figures from experiment records. Never solves, and reads no clock:
//! the same records always give the same bytes.
//!
//! Internal to Calvaria.

mod answer;
mod cases;
mod chart;
mod contents;
mod contest;
mod contradictions;
mod error;
mod experiment;
mod figures;
mod findings;
mod local_ratio;
mod measures;
mod output;
mod page;
mod pictures;
mod published;
mod rows;
mod seeds;
mod sweep;
mod tables;
mod terms;

pub use contents::contents;
pub use error::ReportError;
pub use experiment::experiment;
pub use local_ratio::local_ratio;
pub use output::Report;
pub use published::published;
