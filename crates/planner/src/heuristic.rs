//! Local ratio as a third way to a plan.

use calvaria_ip_model::{Model, Plan};
use calvaria_solver::{CoverageRange, Status};

use crate::{Certificate, PlanError, Summary};

/// Records what the heuristic found, and returns its plan if it reached the coverage.
pub(crate) fn search(model: &Model<'_>, summary: &mut Summary) -> Result<Vec<Plan>, PlanError> {
    let outcome = calvaria_skull_ratio::solve(model)?;
    let proof = outcome.certificate;
    summary.certificate = Some(Certificate {
        price: proof.price,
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
