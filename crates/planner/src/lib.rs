//! One skull to one checked plan: joins anatomy, placement, the solver, refinement and the audit.
//! Knows no command line and no experiments.
//!
//! The steps are separate so that many cells can share one table: [`prepare`], then
//! [`Prepared::build_table`], [`Prepared::plan`] and [`Prepared::write`]. The continuous solver
//! needs no table: [`prepare_for`], then [`Prepared::plan_continuous`].
//!
//! ```
//! use calvaria_planner::{HeadInput, Heads, Limits, Settings, prepare};
//!
//! let skull = HeadInput::new("synthetic:metopic".parse()?);
//! let ideal = HeadInput::new("synthetic:normal".parse()?);
//! let Settings { mut model, solver, refine, .. } = Settings::default();
//! (model.cuts, model.sites) = (4, 100);
//! let mut limits = Limits::default();
//! limits.coverage = "60".parse()?;
//!
//! let prepared = prepare(&Heads::new(skull, ideal), &model)?;
//! let table = prepared.build_table(&|_done, _total| ())?;
//! let summary = prepared.plan(&table, &limits, &solver, &refine, &Default::default())?;
//! assert!(summary.coverage >= Some(60.0));
//! let audits = summary.audit.ok_or("no plan")?;
//! println!("{:.2} mm from the ideal", audits.refined.mean_distance);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For a cost or a solver of your own, take [`Prepared::model`], solve it, and give the plan to
//! [`Prepared::audit_plan`]. `examples/own_cost.rs` does so.

mod assembly;
mod bones;
mod continuous;
mod error;
mod facts;
mod heuristic;
mod plan;
mod plan_file;
mod prepare;
mod refine;
mod settings;
mod show;
mod summary;
#[cfg(test)]
mod tests;
mod write;

pub use calvaria_anatomy::Scaling as Scale;
pub use calvaria_audit::Audit;
pub use calvaria_continuous::Progress as ContinuousProgress;
pub use calvaria_intake::HeadInput;
pub use calvaria_placement::{CostRule, Targets};
pub use error::PlanError;
pub use prepare::{Prepared, prepare, prepare_for};
pub use settings::{
    Fit, Heads, Limits, ModelSettings, RefineSettings, Refinement, Settings, Sinus, SolverMethod,
    SolverSettings,
};
pub use show::Picture;
pub use summary::{
    Audits, Candidate, Certificate, Continuous, IdealTried, PlacedPiece, Refined, Seconds, Summary,
};
pub use write::{check_folder, write_model};
