//! The `cbc` solver: CBC closes the leaves of the tree, or gets the whole program.

use std::sync::atomic::{AtomicBool, Ordering};

use calvaria_ip_model::check;
use fastrand::Rng;

use super::agreement::{assert_proves, seeds};
use super::instances::{HARD, Instance, MEDIUM, Shape};
use super::{options, reference, solve, with_leaves};
use crate::{Enumeration, Heuristics, Method, Monitor, Progress, SolveError, Status};

#[test]
fn cbc_closes_the_leaves_of_a_tree_that_enumeration_would_close_at_its_root() {
    let mut leaves = 0;
    for seed in seeds(4) {
        let instance = Instance::new(Shape { poses: 16, ..MEDIUM }, &mut Rng::with_seed(seed));
        let model = instance.model(["1", "2"][seed as usize % 2], 72.0, seed % 3 == 2);
        let plain = solve(&model, &options(Method::BranchAndPrice));
        // With nothing else to find plans, a leaf that is closed wrongly loses the optimum.
        let mut unaided = with_leaves(80);
        (unaided.techniques.enumeration, unaided.techniques.heuristics) =
            (Enumeration::None, Heuristics::None);
        assert_proves(&solve(&model, &unaided), plain.objective, seed);
        let outcome = solve(&model, &with_leaves(80));
        assert_proves(&outcome, plain.objective, seed);
        assert_eq!(outcome.leaves.seconds > 0.0, outcome.leaves.closed > 0);
        if plain.nodes == 1 && outcome.nodes > 1 {
            leaves += outcome.leaves.closed;
        }
    }
    assert!(leaves >= 10, "CBC closed only {leaves} leaves");
}

#[test]
fn a_stop_among_the_leaves_keeps_the_best_plan() {
    let instance = Instance::new(HARD, &mut Rng::with_seed(1));
    let model = instance.model("1", 70.0, false);
    let stop = AtomicBool::new(false);
    let progress = |progress: &Progress| stop.store(progress.leaves > 0, Ordering::Relaxed);
    let monitor = Monitor { stop: Some(&stop), progress: Some(&progress) };
    let outcome = crate::solve(&model, &with_leaves(400), &monitor).unwrap();
    assert_eq!(outcome.status, Status::Feasible);
    assert_eq!(outcome.objective, Some(check(&model, &outcome.plan.unwrap()).unwrap().objective));
    assert!(outcome.leaves.closed > 0);
}

#[test]
fn the_whole_program_reports_progress_and_stops_on_request() {
    let instance = Instance::new(HARD, &mut Rng::with_seed(1));
    let stop = AtomicBool::new(false);
    let progress = |_: &Progress| stop.store(true, Ordering::Relaxed);
    let monitor = Monitor { stop: Some(&stop), progress: Some(&progress) };
    let outcome = crate::solve(&instance.model("1", 85.0, false), &reference(), &monitor).unwrap();
    assert_eq!((outcome.status, outcome.leaves.closed), (Status::Unknown, 0));
    assert!(stop.load(Ordering::Relaxed));
}

#[test]
fn cbc_takes_more_pieces_from_a_cut_than_the_tree_can() {
    let shape = Shape { regions: 1, pieces_a_cut: 5, poses: 4, ..MEDIUM };
    let instance = Instance::new(shape, &mut Rng::with_seed(0));
    let model = instance.model("2", 60.0, false);
    let refused = crate::solve(&model, &options(Method::BranchAndPrice), &Monitor::default());
    assert!(matches!(refused, Err(SolveError::TooLarge(_))));
    assert_eq!(solve(&model, &options(Method::Cbc)).status, Status::Optimal);
}
