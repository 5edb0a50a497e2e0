//! The released ways to plan, as wrappers round [`Prepared::run`].

use std::sync::atomic::AtomicBool;

use calvaria_ip_model::Table;
use calvaria_solver::Monitor;

use crate::{
    ContinuousProgress, Event, Limits, PlanError, Prepared, RefineSettings, Request, SolverMethod,
    SolverSettings, Summary, TableSource,
};

impl Prepared {
    /// Plans one cell on a table from [`Self::build_table`]. Prefer [`Self::run`].
    pub fn plan(
        &self,
        table: &Table,
        limits: &Limits,
        solver: &SolverSettings,
        refine: &RefineSettings,
        monitor: &Monitor<'_>,
    ) -> Result<Summary, PlanError> {
        let observer = |event: Event<'_>| {
            if let (Event::Tree(progress), Some(report)) = (event, monitor.progress) {
                report(progress);
            }
        };
        let request = Request {
            refine: refine.clone(),
            table: TableSource::Given(table),
            stop: monitor.stop,
            observer: &observer,
            ..Request::new(*limits, solver.clone())
        };
        Ok(self.run(&request)?.summary())
    }

    /// Plans one cell with the continuous solver, whatever method `solver` names. Prefer
    /// [`Self::run`].
    pub fn plan_continuous(
        &self,
        limits: &Limits,
        solver: &SolverSettings,
        refine: &RefineSettings,
        stop: Option<&AtomicBool>,
        progress: &(dyn Fn(&ContinuousProgress) + Sync),
    ) -> Result<Summary, PlanError> {
        let observer = |event: Event<'_>| {
            if let Event::Descents(state) = event {
                progress(state);
            }
        };
        let solver = SolverSettings { method: SolverMethod::Continuous, ..solver.clone() };
        let request = Request {
            refine: refine.clone(),
            stop,
            observer: &observer,
            ..Request::new(*limits, solver)
        };
        Ok(self.run(&request)?.summary())
    }
}
