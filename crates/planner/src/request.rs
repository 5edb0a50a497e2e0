//! What a caller asks of the planner, and what it hears on the way.

use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use calvaria_continuous::{OwnLimit, Tuning};
use calvaria_ip_model::Table;

use crate::{
    ContinuousProgress, Limits, Outcome, PlanError, RefineSettings, SolverSettings, StoredPlan,
};

/// One cell to plan, by any method. Start from [`Self::new`].
#[derive(Clone)]
pub struct Request<'a> {
    /// What the plan must keep to.
    pub limits: Limits,
    /// What else it must keep to. Only the continuous solver can.
    pub own_limits: &'a [&'a dyn OwnLimit],
    /// How to search.
    pub solver: SolverSettings,
    /// What follows the search.
    pub refine: RefineSettings,
    /// An earlier plan to improve on.
    pub start: Option<Start<'a>>,
    /// For experiments on the continuous solver itself.
    pub tuning: Tuning,
    /// Where the table comes from, if the method needs one.
    pub table: TableSource<'a>,
    /// Where the solver `external` runs its command; here, if unset.
    pub command_folder: Option<&'a Path>,
    /// Set this, from a signal handler say, to end the search as the time limit would.
    pub stop: Option<&'a AtomicBool>,
    /// Called from any thread.
    pub observer: &'a (dyn Fn(Event<'_>) + Sync),
}

impl Request<'_> {
    /// A request with the default refinement, which nobody watches.
    pub fn new(limits: Limits, solver: SolverSettings) -> Self {
        Self {
            limits,
            own_limits: &[],
            solver,
            refine: RefineSettings::default(),
            start: None,
            tuning: Tuning::default(),
            table: TableSource::Build,
            command_folder: None,
            stop: None,
            observer: &|_| (),
        }
    }
}

/// An earlier plan. If it keeps the limits, the result is no worse. [`Outcome::start`]
/// says what became of it.
#[derive(Clone, Copy)]
pub enum Start<'a> {
    /// From its folder. It may have been made with other settings.
    Plan(&'a StoredPlan),
    /// One that was made with the same heads and model settings.
    Outcome(&'a Outcome),
}

/// A table, and the seconds that building it took.
#[derive(Debug, PartialEq)]
pub struct TimedTable {
    /// The table.
    pub table: Table,
    /// The seconds.
    pub seconds: f64,
}

/// Builds a table.
pub type Build<'a> = &'a dyn Fn() -> Result<TimedTable, PlanError>;

/// Where a method that needs a table gets it.
#[derive(Clone, Copy)]
pub enum TableSource<'a> {
    /// The planner builds it.
    Build,
    /// It is this one, from [`Prepared::build_table`](crate::Prepared::build_table).
    Given(&'a Table),
    /// This function is handed the means to build it, so that it can cache or export the table.
    Through(&'a dyn Fn(Build<'_>) -> Result<TimedTable, PlanError>),
}

/// What happens while a cell is planned.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// The table is being built.
    Building {
        /// The work done.
        done: u64,
        /// The work in all.
        total: u64,
    },
    /// The search begins, on this table if one was built for it.
    Searching(Option<&'a TimedTable>),
    /// An exact solver goes on.
    Tree(&'a calvaria_solver::Progress),
    /// The continuous solver goes on.
    Descents(&'a ContinuousProgress),
    /// The user's own solver wrote this line to its standard error.
    Said(&'a str),
    /// Any solver has a better plan than before.
    BetterPlan {
        /// The time since the search began.
        elapsed: Duration,
        /// What the solver minimises: the cost, or the mean distance.
        objective: f64,
    },
}
