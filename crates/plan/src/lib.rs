//! What is asked of the planner, and what comes back: a cell's [`Settings`] and [`Limits`], and its
//! [`Outcome`]. Pictures, pages, files, tables and the terminal all read that one type.
//! This crate finds no plan, and touches no file.
//!
//! Internal to Calvaria. The planner hands these types on.

mod evidence;
mod figures;
mod outcome;
mod plan;
mod settings;
mod summary;
mod trace;
mod words;

pub use evidence::{Bounds, Certificate, Evidence, Widest};
pub use figures::Figures;
pub use outcome::{IdealTried, InForce, Outcome, Seconds, ShapeScores};
pub use plan::{Candidate, Choice, Chosen, Named, Origin, PlacedPiece, Plan, Sawing, Tally};
pub use settings::{
    CommandLine, Fit, Heads, Limits, ModelSettings, RefineSettings, Refinement, SettingError,
    Settings, Sinus, SolverMethod, SolverSettings, StartUse,
};
pub use summary::Summary;
pub use trace::{Moment, Trace};
pub use words::{Fact, Grid};
