//! Branch and price against CBC on the literal program, and against brute force.

mod agreement;
mod brute_force;
mod example;
mod failures;
pub(crate) mod instances;
mod leaves;
mod limits;
mod sweep;

use std::time::Duration;

use calvaria_ip_model::{Model, check};

use crate::{Method, Monitor, Options, Solution, Splitting, Status};

fn options(method: Method) -> Options {
    Options { method, time_limit: Duration::from_secs(600), ..Options::default() }
}

/// CBC on the whole program, which shares no search with the others.
fn reference() -> Options {
    let mut options = options(Method::Cbc);
    options.techniques.splitting = Splitting::None;
    options
}

/// The `cbc` solver, with leaves small enough that a small model needs a tree.
fn with_leaves(leaf_size: usize) -> Options {
    let mut options = options(Method::Cbc);
    options.budgets.leaf_size = leaf_size;
    options
}

/// Solves, and checks that the outcome is consistent in itself.
fn solve(model: &Model<'_>, options: &Options) -> Solution {
    let outcome = crate::solve(model, options, &Monitor::default()).unwrap();
    let objective = outcome.plan.as_ref().map(|plan| check(model, plan).unwrap().objective);
    assert_eq!(objective, outcome.objective);
    assert_eq!(objective.is_some(), matches!(outcome.status, Status::Optimal | Status::Feasible));
    assert!(outcome.bound <= objective || objective.is_none());
    assert!(outcome.status != Status::Optimal || outcome.gap().unwrap() <= 1e-4);
    outcome
}
