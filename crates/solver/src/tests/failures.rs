//! What goes wrong around a solve costs no plan and fakes no proof.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::process::Command;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use calvaria_ip_model::{CutId, Model};
use fastrand::Rng;

use super::instances::{HARD, Instance, MEDIUM, Shape, table_of};
use super::{options, reference, solve, with_leaves};
use crate::packed::{Goal, PackedModel};
use crate::pricing::Pricer;
use crate::restrictions::Restriction;
use crate::simd::Simd;
use crate::{Enumeration, Heuristics, Method, Monitor, Progress, SolveError, Status};

/// Room for one more file, where the line to CBC takes two.
const NO_CBC: &str = "-n 4";

/// Runs `body` as the calling test, but in a process of its own under a `ulimit`.
fn under_limit(limit: &str, body: impl FnOnce()) {
    const LIMITED: &str = "CALVARIA_TEST_LIMITED";
    if std::env::var_os(LIMITED).is_some() {
        return body();
    }
    let output = Command::new("sh")
        .args(["-c", &format!("ulimit {limit} && exec \"$@\""), "sh"])
        .arg(std::env::current_exe().unwrap())
        .args(["--exact", std::thread::current().name().unwrap()])
        .env(LIMITED, "1")
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && said.contains(" 1 passed"), "{said}{output:?}");
}

#[test]
fn the_cbc_solver_branches_on_where_cbc_fails_and_says_so() {
    under_limit(NO_CBC, || {
        let instance = Instance::new(Shape { poses: 16, ..MEDIUM }, &mut Rng::with_seed(0));
        let model = instance.model("1", 72.0, false);
        let outcome = solve(&model, &with_leaves(usize::MAX));
        assert_eq!(outcome.objective, solve(&model, &options(Method::BranchAndPrice)).objective);
        assert_eq!(
            (outcome.status, outcome.leaves.closed, outcome.notices.len()),
            (Status::Optimal, 0, 1)
        );
    });
}

#[test]
#[cfg(target_os = "linux")]
fn the_whole_program_is_refused_where_a_limit_leaves_no_room_for_it() {
    under_limit("-v 500000", || {
        let instance = Instance::new(Shape { poses: 2000, ..HARD }, &mut Rng::with_seed(0));
        let model = instance.model("2", 80.0, false);
        let error = crate::solve(&model, &reference(), &Monitor::default()).unwrap_err();
        assert!(
            matches!(&error, SolveError::TooLarge(why) if why.contains("GB is free")),
            "{error}"
        );
    });
}

#[test]
fn a_thread_that_panics_stops_the_others() {
    const PATIENCE: usize = 8;
    let instance = Instance::new(HARD, &mut Rng::with_seed(1));
    let (stop, reports) = (AtomicBool::new(false), AtomicUsize::new(0));
    let progress = |_: &Progress| match reports.fetch_add(1, SeqCst) {
        0 => resume_unwind(Box::new("first report")),
        count => stop.store(count >= PATIENCE, SeqCst),
    };
    let monitor = Monitor { stop: Some(&stop), progress: Some(&progress) };
    let mut options = options(Method::BranchAndPrice);
    // With no plan in sight, reports come only a few times a second.
    (options.threads, options.techniques.heuristics) = (2.try_into().unwrap(), Heuristics::None);
    let model = instance.model("1", 95.0, false);
    let panic = catch_unwind(AssertUnwindSafe(|| crate::solve(&model, &options, &monitor)));
    assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"first report"));
    assert!(!stop.load(SeqCst), "the other thread went on");
}

#[test]
#[should_panic(expected = "not by region, cut and piece")]
fn a_list_out_of_order_is_never_priced() {
    let instance = Instance::new(MEDIUM, &mut Rng::with_seed(0));
    let model = instance.model("1", 76.0, false);
    let packed = PackedModel::new(&model, Simd::PORTABLE).unwrap();
    let mut list = packed.placements();
    list.rotate_right(1);
    Pricer::new(&packed, Goal::Cost).load(&Restriction::all(&packed, &[]), &list);
}

/// Three pieces of one cut are cheapest all on face 0, which no question can forbid at ω = 2.
/// Their best plan costs 4, and another region, if it is offered, 3.5.
fn solve_with_a_leaf(with_other: bool, seed: u64) -> crate::Solution {
    let cut = Some(CutId(0));
    let table = table_of(
        4,
        &[
            (0, cut, &[(1.0, 0b0011), (2.0, 0b0010)]),
            (0, cut, &[(1.0, 0b0101), (2.0, 0b0100)]),
            (0, cut, &[(1.0, 0b1001), (2.0, 0b1000)]),
            (1, None, if with_other { &[(3.5, 0b1111)] } else { &[] }),
        ],
    );
    let mut options = options(Method::BranchAndPrice);
    (options.techniques.enumeration, options.seed) = (Enumeration::None, seed);
    solve(&Model::new(&table, "2".parse().unwrap(), "100".parse().unwrap(), &[]), &options)
}

#[test]
fn cbc_settles_a_node_that_has_no_question_left() {
    let outcome = solve_with_a_leaf(false, 0);
    assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(4.0)));
}

#[test]
fn a_failed_leaf_keeps_the_best_plan_and_proves_nothing() {
    under_limit(NO_CBC, || {
        // Whether the plan is found before the leaf is reached depends on the seed.
        let mut outcomes = (0..20).map(|seed| solve_with_a_leaf(true, seed));
        let outcome = outcomes.find(|outcome| outcome.plan.is_some()).unwrap();
        assert_eq!((outcome.status, outcome.objective), (Status::Feasible, Some(3.5)));
        assert!(outcome.bound.unwrap() <= 3.0 && outcome.notices.len() == 1, "{outcome:?}");
        assert_eq!(solve_with_a_leaf(false, 0).status, Status::Unknown);
    });
}
