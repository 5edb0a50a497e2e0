//! One skull to one checked plan: joins anatomy, placement, the solver, refinement and the audit.
//! Knows no command line and no experiments.
//!
//! The steps are separate so that many cells can share one table: [`prepare`], then
//! [`Prepared::build_table`], [`Prepared::plan`] and [`Prepared::write`]. The continuous solver
//! needs no table: [`prepare_for`], then [`Prepared::plan_continuous`].

mod continuous;
mod error;
mod heuristic;
mod layout;
mod output;
mod plan;
mod prepare;
mod refine;
mod settings;
mod show;
mod summary;
#[cfg(test)]
mod tests;

pub use calvaria_anatomy::Scaling as Scale;
pub use calvaria_audit::Audit;
pub use calvaria_continuous::Progress as ContinuousProgress;
pub use calvaria_placement::{CostRule, Targets};
pub use error::PlanError;
pub use output::{check_folder, write_model};
pub use prepare::{Prepared, prepare, prepare_for};
pub use settings::{
    Fit, Heads, Limits, ModelSettings, RefineSettings, Refinement, Settings, Sinus, SolverMethod,
    SolverSettings,
};
pub use show::Picture;
pub use summary::{
    Audits, Candidate, Certificate, Continuous, IdealTried, PlacedPiece, Refined, Seconds, Summary,
};
