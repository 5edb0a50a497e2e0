//! A solve that is cut short claims no proof, and keeps what it has.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use calvaria_ip_model::{Coverage, Model, Overlap, Plan, Table, TableParts, check};
use calvaria_solver::{Method, Monitor, Progress, Status};
use fastrand::Rng;

use crate::instances::{Instance, Shape};
use crate::{options, solve};

const HARD: Shape =
    Shape { columns: 14, rows: 10, regions: 5, cuts: 6, pieces_a_cut: 2, poses: 150, bone: 1.0 };

#[test]
fn a_time_out_is_no_proof() {
    let instance = Instance::new(HARD, &mut Rng::with_seed(1));
    for method in [Method::BranchAndPrice, Method::Cbc] {
        let mut options = options(method);
        options.time_limit = Duration::ZERO;
        let outcome = solve(&instance.model("1", 85.0, false), &options);
        assert!(
            matches!(outcome.status, Status::Unknown | Status::Feasible),
            "{method:?}: {outcome:?}"
        );
    }
}

#[test]
fn a_stop_returns_the_plan_that_was_last_reported() {
    let instance = Instance::new(HARD, &mut Rng::with_seed(1));
    let model = instance.model("1", 78.0, false);
    let (stop, reported) = (AtomicBool::new(false), std::sync::Mutex::new(None));
    let progress = |progress: &Progress| {
        *reported.lock().unwrap() = progress.objective;
        stop.store(progress.objective.is_some(), Ordering::Relaxed);
    };
    let monitor = Monitor { stop: Some(&stop), progress: Some(&progress) };
    let outcome =
        calvaria_solver::solve(&model, &options(Method::BranchAndPrice), &monitor).unwrap();
    assert_eq!(outcome.status, Status::Feasible);
    assert_eq!(
        Some(check(&model, &outcome.plan.unwrap()).unwrap().objective),
        *reported.lock().unwrap()
    );
    assert!(outcome.bound.unwrap() > 0.0);
}

#[test]
fn too_little_bone_is_proved_without_a_tree() {
    let instance = Instance::new(Shape { bone: 0.5, poses: 20, ..HARD }, &mut Rng::with_seed(2));
    let outcome = solve(&instance.model("2", 90.0, false), &options(Method::BranchAndPrice));
    assert_eq!((outcome.status, outcome.nodes), (Status::Infeasible, 0));
    let range = outcome.highest_coverage.unwrap();
    assert!(45.0 < range.found && range.found <= range.bound && range.bound < 65.0, "{range:?}");
}

#[test]
fn a_table_without_placements_has_only_the_empty_plan() {
    let table =
        Table::new(TableParts { weights: vec![1.0; 3], starts: vec![0], ..TableParts::default() })
            .unwrap();
    for method in [Method::BranchAndPrice, Method::Cbc] {
        let outcome = |percent| {
            solve(
                &Model::new(&table, Overlap::ONE, Coverage::percent(percent).unwrap(), &[]),
                &options(method),
            )
        };
        assert_eq!(
            (outcome(0.0).status, outcome(0.0).plan),
            (Status::Optimal, Some(Plan::default()))
        );
        assert_eq!(outcome(50.0).status, Status::Infeasible);
    }
}
