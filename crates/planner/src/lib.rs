//! One skull to one checked plan: joins anatomy, placement, the solver, refinement and the audit.
//! Knows no command line and no experiments.
//!
//! [`prepare_for`] loads two heads, [`Prepared::run`] plans one cell by any method, and
//! [`Prepared::write_outcome`] writes its files.
//!
//! ```
//! use calvaria_planner::{HeadInput, Heads, Limits, Request, Settings, prepare_for};
//!
//! let skull = HeadInput::new("synthetic:metopic".parse()?);
//! let ideal = HeadInput::new("synthetic:normal".parse()?);
//! let mut settings = Settings::default();
//! settings.model.cuts = 4;
//! settings.model.sites = 100;
//! let mut limits = Limits::default();
//! limits.coverage = "60".parse()?;
//!
//! let prepared = prepare_for(&Heads::new(skull, ideal), &settings.model, settings.solver.method)?;
//! let outcome = prepared.run(&Request::new(limits, settings.solver))?;
//! let plan = outcome.plan.ok_or("no plan")?;
//! assert!(plan.audit.mean_distance < plan.unmoved.mean_distance);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Cells that differ only in their limits can share one table: see [`TableSource`].
//!
//! A [`StoredPlan`] can be tested and measured again by [`Prepared::check_plan`], or be the
//! [`Start`] of a search.
//!
//! For a cost or a solver of your own, take [`Prepared::model`], solve it, and give the plan to
//! [`Prepared::audit_plan`], as `examples/own_cost.rs` does. `examples/own_limit.rs` gives the
//! continuous solver a limit of its own.

mod advice;
mod assembly;
mod bones;
mod check;
mod error;
mod export;
mod kerfs;
mod listing;
mod method;
mod own_table;
mod plan_file;
mod prepare;
mod refine;
mod request;
mod sawing;
mod shape_score;
mod show;
mod staying;
mod steps;
#[cfg(test)]
mod tests;
mod write;

pub use calvaria_anatomy::intake::{HeadInput, PieceFiles};
pub use calvaria_anatomy::{Advance, IdealShape, Operate, OwnScores, Scaling as Scale};
pub use calvaria_audit::{Advancement, Audit, Bending, HeadMeasures};
pub use calvaria_continuous::{
    Breach, ContinuousProgress, Limit, LimitKind, Loosening, OwnLimit, Remedy, Tuning,
};
pub use calvaria_geometry::Point;
pub use calvaria_placement::{CostRule, Targets};
pub use calvaria_plan::*;
pub use calvaria_views::{Page, Thickness, page_html};
pub use error::PlanError;
pub use export::{table_checksum, write_model};
pub use listing::ListedPlan;
pub use plan_file::StoredPlan;
pub use prepare::{Prepared, prepare, prepare_for};
pub use request::{Build, Event, Request, Start, TableSource, TimedTable};
pub use show::Illustration;
pub use write::{Written, check_folder, check_folder_keeps};
