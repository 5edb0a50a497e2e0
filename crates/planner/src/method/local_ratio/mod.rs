//! Local ratio on the skull itself: placements are sets of faces, and a placement's profit is a
//! price λ times the weight it covers, less its cost. A quick heuristic with a certificate.
//! Knows no geometry and no linear programme.

mod candidates;
mod packing;
mod run;
mod search;
#[cfg(test)]
mod tests;

use std::sync::atomic::Ordering;

use calvaria_ip_model::Model;
use calvaria_solver::{CoverageRange, Status};
use calvaria_system::clock::Stopwatch;

use self::search::solve_until;
use super::start::note_start;
use super::table::{Answer, size_of};
use super::{Job, Method};
use crate::{Bounds, Evidence, Outcome, PlanError, Request};

pub(super) struct LocalRatio;

impl Method for LocalRatio {
    fn plan(&self, job: &Job<'_>) -> Result<Outcome, PlanError> {
        let request = &Request { start: None, ..job.request.clone() };
        let afresh = Job { request, ..*job };
        let mut outcome = afresh.on_table(&|model, _| search(request, model))?;
        if job.request.start.is_some() {
            note_start(&mut outcome, Err("the solver `local-ratio` takes none".to_owned()));
        }
        Ok(outcome)
    }
}

fn search(request: &Request<'_>, model: &Model<'_>) -> Result<Answer, PlanError> {
    let clock = Stopwatch::start();
    let limit = request.solver.options().time_limit;
    let is_stopped = || request.stop.is_some_and(|stop| stop.load(Ordering::Relaxed));
    let found = solve_until(model, || clock.elapsed() >= limit || is_stopped())?;
    let elapsed = clock.elapsed();
    let within_reach = CoverageRange { found: found.coverage, bound: 100.0 };
    let bounds = Bounds {
        objective: found.objective,
        bound: Some(found.bound),
        highest_coverage: found.plan.is_none().then_some(within_reach),
        ..size_of(model)
    };
    Ok(Answer {
        elapsed,
        status: if found.plan.is_some() { Status::Feasible } else { Status::Unknown },
        plans: found.plan.into_iter().collect(),
        evidence: Evidence::LocalRatio { bounds, certificate: found.certificate },
        notices: Vec::new(),
    })
}
