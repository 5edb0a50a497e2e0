//! Local ratio as a third way to a plan.

use std::sync::atomic::Ordering;

use calvaria_clock::Stopwatch;
use calvaria_ip_model::{Model, Plan};
use calvaria_solver::{CoverageRange, Monitor, Status};

use crate::{Certificate, PlanError, Summary};

/// Records what the heuristic found, and returns its plan if it reached the coverage.
pub(crate) fn search(
    model: &Model<'_>,
    monitor: &Monitor<'_>,
    summary: &mut Summary,
) -> Result<Vec<Plan>, PlanError> {
    let (clock, limit) = (Stopwatch::start(), summary.solver.options().time_limit);
    let interrupted = || monitor.stop.is_some_and(|stop| stop.load(Ordering::Relaxed));
    let outcome =
        calvaria_skull_ratio::solve_until(model, || clock.elapsed() >= limit || interrupted())?;
    let proof = outcome.certificate;
    summary.certificate = Some(Certificate {
        price: proof.price,
        omega: proof.omega,
        alpha: proof.alpha,
        profit: proof.profit,
        upper_bound: proof.upper_bound,
        ratio: proof.ratio,
    });
    summary.objective = outcome.objective;
    summary.bound = Some(outcome.bound);
    if let Some(objective) = outcome.objective {
        summary.status = Status::Feasible;
        summary.gap =
            Some(if outcome.bound < objective { 1.0 - outcome.bound / objective } else { 0.0 });
    } else {
        summary.highest_coverage = Some(CoverageRange { found: outcome.coverage, bound: 100.0 });
    }
    Ok(outcome.plan.into_iter().collect())
}
