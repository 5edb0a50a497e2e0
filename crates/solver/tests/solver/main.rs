//! Branch and price against CBC on the literal program, and against brute force.

mod agreement;
mod brute_force;
mod instances;
mod limits;

use std::time::Duration;

use calvaria_ip_model::{Model, check};
use calvaria_solver::{Method, Monitor, Options, Outcome, Status};

fn options(method: Method) -> Options {
    let mut options = Options::default();
    options.method = method;
    options.time_limit = Duration::from_secs(600);
    options
}

/// Solves, and checks that the outcome is consistent in itself.
fn solve(model: &Model<'_>, options: &Options) -> Outcome {
    let outcome = calvaria_solver::solve(model, options, &Monitor::default()).unwrap();
    let objective = outcome.plan.as_ref().map(|plan| check(model, plan).unwrap().objective);
    assert_eq!(objective, outcome.objective);
    assert_eq!(objective.is_some(), matches!(outcome.status, Status::Optimal | Status::Feasible));
    assert!(outcome.bound <= objective || objective.is_none());
    assert!(outcome.status != Status::Optimal || outcome.gap().unwrap() <= 1e-4);
    outcome
}
