//! Local ratio as a third way to a plan.

use std::sync::atomic::Ordering;

use calvaria_ip_model::Model;
use calvaria_solver::{CoverageRange, Status};
use calvaria_system::clock::Stopwatch;

use super::answer::{Answer, bounds};
use super::request::Request;
use crate::{Bounds, Certificate, Evidence, PlanError};

pub(super) fn search(model: &Model<'_>, request: &Request<'_>) -> Result<Answer, PlanError> {
    let clock = Stopwatch::start();
    let limit = request.solver.options().time_limit;
    let is_stopped = || request.stop.is_some_and(|stop| stop.load(Ordering::Relaxed));
    let found =
        crate::run::skull_ratio::solve_until(model, || clock.elapsed() >= limit || is_stopped())?;
    let elapsed = clock.elapsed();
    let proof = found.certificate;
    let certificate = Certificate {
        price: proof.price,
        omega: proof.omega,
        alpha: proof.alpha,
        profit: proof.profit,
        upper_bound: proof.upper_bound,
        ratio: proof.ratio,
    };
    let within_reach = CoverageRange { found: found.coverage, bound: 100.0 };
    let bounds = Bounds {
        objective: found.objective,
        bound: Some(found.bound),
        highest_coverage: found.plan.is_none().then_some(within_reach),
        ..bounds(model)
    };
    Ok(Answer {
        elapsed,
        status: if found.plan.is_some() { Status::Feasible } else { Status::Unknown },
        plans: found.plan.into_iter().collect(),
        widest: None,
        evidence: Evidence::LocalRatio { bounds, certificate },
        notices: Vec::new(),
    })
}
