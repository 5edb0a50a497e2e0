//! Every bound against an exact optimum, and every fast path against a slow one.

mod bounds;
mod corrections;
mod inputs;
mod numbers;
mod oracle;
mod stars;
mod stored;
mod twins;

use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};

use crate::gallery::Activities;
use crate::{Answer, Order, Problem, Settings, schedule};

const MINUTE: Duration = Duration::from_secs(60);

/// 256 seeded cases, or as many as `PROPTEST_CASES` says, divided by `cost`.
fn runner(cost: u32) -> TestRunner {
    let defaults = Config::default();
    TestRunner::new(Config {
        cases: defaults.cases.div_ceil(cost),
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..defaults
    })
}

#[track_caller]
fn for_all<S: Strategy>(cost: u32, cases: S, test: impl Fn(S::Value) -> Result<(), TestCaseError>) {
    match runner(cost).run(&cases, test) {
        Ok(()) => {}
        Err(TestError::Fail(why, case)) => panic!("{why}\nfor {case:?}"),
        Err(TestError::Abort(why)) => panic!("{why}"),
    }
}

fn problem(activities: Activities) -> Problem {
    Problem::new(activities).unwrap()
}

fn in_order(order: Order) -> Settings {
    Settings { order: Some(order), ..Settings::default() }
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-12 * a.abs().max(b.abs())
}

/// Schedules, and checks the whole certificate against brute force. Returns the optimum too.
fn certified(problem: &Problem, settings: &Settings) -> Result<(Answer, f64), TestCaseError> {
    let answer = schedule(problem, settings).unwrap();
    let best = oracle::optimum(problem);
    prop_assert!(oracle::feasible(problem, &answer.chosen), "infeasible: {answer:?}");
    prop_assert_eq!(problem.check(&answer.chosen), Ok(answer.profit));
    prop_assert!(answer.upper_bound >= best, "the optimum {best} is above the bound: {answer:?}");
    // From the runs, since the answer's own ratio is capped at what the bound certifies.
    let ratio = 1.0 / answer.runs.iter().map(|run| 1.0 / run.ratio).sum::<f64>().max(1.0);
    prop_assert!(close(ratio, answer.ratio), "{answer:?}");
    prop_assert!(answer.profit >= ratio * answer.upper_bound * (1.0 - 1e-12), "{answer:?}");
    prop_assert!(answer.profit >= ratio * best * (1.0 - 1e-12), "optimum {best}: {answer:?}");
    Ok((answer, best))
}
