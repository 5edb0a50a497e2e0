//! A solve that is cut short claims no proof, and keeps what it has.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use calvaria_ip_model::{Coverage, Model, Overlap, Plan, Table, TableParts, check};
use fastrand::Rng;

use super::instances::{HARD, Instance, MEDIUM, Shape};
use super::{options, reference, solve};
use crate::clock::Clock;
use crate::packed::{Goal, PackedModel};
use crate::search::{Shared, root};
use crate::simd::Simd;
use crate::tree::{Explorer, Tree};
use crate::{Enumeration, Heuristics, Method, Monitor, Options, Progress, Status};

#[test]
fn a_time_out_is_no_proof() {
    let instance = Instance::new(HARD, &mut Rng::with_seed(1));
    for mut options in [options(Method::BranchAndPrice), options(Method::Cbc), reference()] {
        options.time_limit = Duration::ZERO;
        let outcome = solve(&instance.model("1", 85.0, false), &options);
        assert!(
            matches!(outcome.status, Status::Unknown | Status::Feasible),
            "{options:?}: {outcome:?}"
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
    let outcome = crate::solve(&model, &options(Method::BranchAndPrice), &monitor).unwrap();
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
    for options in [options(Method::BranchAndPrice), options(Method::Cbc), reference()] {
        let outcome = |percent| {
            solve(
                &Model::new(&table, Overlap::ONE, Coverage::percent(percent).unwrap(), &[]),
                &options,
            )
        };
        assert_eq!(
            (outcome(0.0).status, outcome(0.0).plan),
            (Status::Optimal, Some(Plan::default()))
        );
        assert_eq!(outcome(50.0).status, Status::Infeasible);
    }
}

/// Without heuristics the best plan comes late, so a bound cannot hide behind it.
fn with_a_tree() -> Options {
    let mut options = options(Method::BranchAndPrice);
    (options.techniques.enumeration, options.techniques.heuristics) =
        (Enumeration::Brief, Heuristics::None);
    options
}

#[test]
fn the_bound_holds_wherever_the_search_is_stopped() {
    let mut in_mid_search = 0;
    for seed in 0..4 {
        let instance = Instance::new(Shape { poses: 16, ..MEDIUM }, &mut Rng::with_seed(seed));
        let model = instance.model(["1", "2"][seed as usize % 2], 76.0, false);
        let (mut options, began) = (with_a_tree(), Instant::now());
        let optimum = solve(&model, &options).objective.unwrap();
        let whole = began.elapsed();
        for step in 0..12 {
            options.time_limit = whole.mul_f64(0.7f64.powi(step));
            options.threads = (1 + step as usize % 2).try_into().unwrap();
            options.budgets.node_memory = if step % 3 == 0 { 0 } else { usize::MAX };
            let outcome = solve(&model, &options);
            assert!(outcome.bound.unwrap() <= optimum, "seed {seed}: {outcome:?}");
            in_mid_search += usize::from(outcome.nodes > 1 && outcome.status != Status::Optimal);
        }
    }
    assert!(in_mid_search >= 4, "only {in_mid_search} stops were in mid-search");
}

#[test]
fn a_full_memory_turns_the_search_depth_first() {
    let instance = Instance::new(MEDIUM, &mut Rng::with_seed(0));
    let model = instance.model("1", 76.0, false);
    let (packed, clock) =
        (PackedModel::new(&model, Simd::PORTABLE).unwrap(), Clock::start(Duration::MAX, None));
    let peak_and_optimum = |node_memory| {
        let mut options = with_a_tree();
        options.budgets.node_memory = node_memory;
        let shared = Shared::new(&packed, &clock, &options);
        let ([root, _], _) = root::nodes(&shared);
        let (tree, mut peak) = (Tree::new(root, 1), 0);
        let mut explorer = Explorer::new(&shared, Goal::Cost);
        while explorer.step(&tree, 0, &mut |_, _| {}) {
            peak = shared.meter.bytes().max(peak);
        }
        (peak, shared.incumbents.best().unwrap())
    };
    let (free, optimum) = peak_and_optimum(usize::MAX);
    let (limited, same) = peak_and_optimum(free / 10);
    assert!(limited < free / 2, "{limited} bytes with a limit, {free} without");
    assert_eq!(same, optimum);
}
