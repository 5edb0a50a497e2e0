//! Branch and price: the trees, the heuristics, and the threads that share them.

pub(crate) mod root;
mod schedule;
mod semaphore;
mod shared;
mod worker;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

pub(crate) use shared::Shared;
use worker::Worker;

use crate::clock::Clock;
use crate::heuristics::Core;
use crate::incumbents::lock;
use crate::outcome::{OPTIMAL_GAP, relative_gap};
use crate::problem::{Goal, Problem};
use crate::request::REPORT_INTERVAL;
use crate::tree::Tree;
use crate::{CoverageRange, Monitor, Options, Outcome, Progress, SolveError, Status};

/// Roughly the counted work of a second.
pub(crate) const SECOND: f64 = 3e8;

struct Search<'a> {
    shared: &'a Shared<'a>,
    /// By goal. The second is searched only while there is no plan.
    trees: [Tree; 2],
    core: Mutex<Arc<Core>>,
    monitor: &'a Monitor<'a>,
    /// When progress was last reported, and with what plan.
    reported: Mutex<(Duration, Option<f64>)>,
}

impl Search<'_> {
    fn tree(&self, goal: Goal) -> &Tree {
        &self.trees[goal as usize]
    }

    fn is_exhausted(&self, goal: Goal) -> bool {
        self.tree(goal).is_exhausted(self.shared.incumbents.cutoff(goal))
    }

    /// A lower bound on the goal's value over all choices of placements that the goal allows.
    fn bound(&self, goal: Goal) -> f64 {
        // In this order, since a tree prunes by a cutoff that another thread may have lowered.
        self.tree(goal).bound().min(self.shared.incumbents.cutoff(goal)).max(0.0)
    }

    fn status(&self) -> Status {
        // Not `is_exhausted`, which overlooks a node that CBC failed to close.
        let is_empty = |goal| self.tree(goal).bound() >= self.shared.incumbents.cutoff(goal);
        let exhausted = is_empty(Goal::Cost) || is_empty(Goal::Shortfall);
        match self.shared.incumbents.best() {
            Some(best) if relative_gap(best, self.bound(Goal::Cost)) <= OPTIMAL_GAP => {
                Status::Optimal
            }
            Some(_) => Status::Feasible,
            None if exhausted => Status::Infeasible,
            None => Status::Unknown,
        }
    }

    fn is_over(&self) -> bool {
        let settled = self.is_exhausted(Goal::Cost) || self.status() == Status::Infeasible;
        settled || self.shared.must_stop()
    }

    fn report(&self) {
        let Some(callback) = self.monitor.progress else { return };
        let mut reported = lock(&self.reported);
        let (elapsed, objective) = (self.shared.clock.elapsed(), self.shared.incumbents.best());
        if elapsed >= reported.0 + REPORT_INTERVAL || objective != reported.1 {
            *reported = (elapsed, objective);
            let bound =
                Some(self.bound(Goal::Cost)).filter(|_| self.status() != Status::Infeasible);
            let leaves = lock(&self.shared.leaves).closed;
            callback(&Progress {
                leaves,
                elapsed,
                objective,
                bound,
                nodes: self.shared.nodes.load(Ordering::Relaxed),
            });
        }
    }

    fn outcome(&self, options: &Options) -> Outcome {
        let Shared { problem, incumbents, .. } = self.shared;
        let status = self.status();
        let mut shortfall = self.bound(Goal::Shortfall);
        if status == Status::Infeasible {
            let core = lock(&self.core).clone();
            shortfall = root::least_shortfall(self.shared, &core, options.seed)
                .max(problem.total - problem.required);
        }
        let mut plans = incumbents.elite().into_iter().map(|scored| scored.plan);
        let plan = plans.next();
        let percent = |weight: f64| (100.0 * weight / problem.total).clamp(0.0, 100.0);
        let found = percent(incumbents.widest());
        Outcome {
            status,
            objective: incumbents.best(),
            bound: (status != Status::Infeasible).then(|| self.bound(Goal::Cost)),
            alternatives: plans.take(options.alternatives).collect(),
            highest_coverage: plan.is_none().then(|| CoverageRange {
                found,
                bound: percent(problem.total - shortfall).max(found),
            }),
            nodes: self.shared.nodes.load(Ordering::Relaxed),
            leaves: *lock(&self.shared.leaves),
            notices: self.shared.failure.get().map(notice).into_iter().collect(),
            plan,
        }
    }
}

fn notice(error: &SolveError) -> String {
    format!("the search went on without an answer from CBC, and proves only what it says: {error}")
}

/// Ends the other threads' search when its own thread leaves, even by a panic.
struct EndOnDrop<'e>(&'e AtomicBool);

impl Drop for EndOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

pub(crate) fn solve(
    problem: &Problem<'_>,
    clock: &Clock<'_>,
    options: &Options,
    monitor: &Monitor<'_>,
) -> Outcome {
    let shared = Shared::new(problem, clock, options);
    let threads = options.threads.get();
    let (roots, core) = root::nodes(&shared);
    let search = Search {
        shared: &shared,
        trees: roots.map(|root| Tree::new(root, threads)),
        core: Mutex::new(Arc::new(core)),
        monitor,
        reported: Mutex::default(),
    };
    let work = |thread: usize| {
        let _end = EndOnDrop(&shared.ended);
        Worker::new(&search, thread, options).run();
    };
    std::thread::scope(|scope| {
        // A thread that cannot be started only makes the search slower.
        let spawn =
            |thread| std::thread::Builder::new().spawn_scoped(scope, move || work(thread)).ok();
        let others: Vec<_> = (1..threads).filter_map(spawn).collect();
        work(0);
        for other in others {
            other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
    search.outcome(options)
}
